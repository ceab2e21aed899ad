//! tbl: turns tables into the nroff requests that measure and set them.
//!
//! `options`, `format` and `data` read the three parts of a table into a `table`; `rules` works out
//! where its lines run; and `output` writes it. Only nroff can measure text, so every position is a register.
//! `later` reads the tables of the later edition into the same model.

mod data;
mod format;
mod later;
mod lines;
mod losses;
mod names;
mod options;
mod output;
mod overlay;
mod rules;
mod table;

use std::io;

use self::data::Next;
pub(crate) use self::later::needs_later;
use self::lines::{Lines, Quit};
use self::losses::Loss;
use self::output::{Layout, Spans, Writer};
use self::table::{RowIndex, Table};
use crate::host::Host;
use crate::host::message::Status;
use crate::source::edition::Edition;
use crate::source::input::{Input, Sink};
use crate::source::scan::is_call_of;

/// tbl's flags.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    is_for_line_printer: bool,
    edition: Edition,
}

impl Options {
    /// The same flags, for the language of `edition`.
    #[must_use]
    pub fn for_edition(self, edition: Edition) -> Self {
        Self { edition, ..self }
    }

    /// Takes the original's one flag, `-TX`, which avoids half lines. False for any other.
    #[must_use]
    pub fn apply_flag(&mut self, flag: &str) -> bool {
        self.is_for_line_printer |= flag == "-TX";
        flag == "-TX"
    }
}

/// Sets the tables of `inputs`, or of the standard input if there are none.
///
/// What is wrong with the document goes to the host and into the status. Only a failure to write is an error.
pub fn run(
    inputs: &[Input],
    options: &Options,
    host: &mut dyn Host,
    output: &mut dyn Sink,
) -> io::Result<Status> {
    let mut lines = Lines::new(inputs, options.edition == Edition::Later, host, output);
    let outcome = translate(&mut lines, options, false);
    lines.finish(outcome)
}

/// The same, but a table that is rejected does not end the run, so that the host hears of them all.
///
/// The later edition rejects none, so `run` is its check.
pub(crate) fn check(inputs: &[Input], host: &mut dyn Host, output: &mut dyn Sink) -> io::Result<Status> {
    let mut lines = Lines::new(inputs, false, host, output);
    let outcome = translate(&mut lines, &Options::default(), true);
    lines.finish(outcome)
}

fn translate(lines: &mut Lines, options: &Options, goes_on: bool) -> Result<(), Quit> {
    // One table is used over and over, because what each leaves in it shows in the next one's output.
    let (mut table, mut spans, mut line) = (Table::default(), Spans::default(), Vec::new());
    lines.begin()?;
    while lines.read(&mut line)? {
        lines.copy(&line)?;
        if lines.is_later {
            if is_call_of(b".TS", &line) {
                later::translate_table(lines, options.is_for_line_printer)?;
            }
        } else if line.starts_with(b".TS") {
            match translate_table(lines, &mut table, &mut spans, options) {
                Err(Quit::Rejected(fault)) if goes_on => {
                    lines.reject(fault);
                    lines.abandon_table();
                }
                outcome => outcome?,
            }
        }
    }
    Ok(())
}

fn translate_table(
    lines: &mut Lines,
    table: &mut Table,
    spans: &mut Spans,
    options: &Options,
) -> Result<(), Quit> {
    let start = lines.place();
    lines.enter_table();
    output::save_settings(&mut lines.script);
    table.begin(options::read(lines)?);
    format::read(lines, table)?;
    output::clear_block_macros(&mut lines.script, table);
    let mut next = data::read(lines, table, &start)?;

    let layout = &Layout::new(table, options.is_for_line_printer)?;
    overlay::set_delimiter(table, layout.delimiter as u8);
    let mut writer = Writer { lines, table, layout };
    writer.columns();
    writer.begin_rows();
    spans.begin_table(table);
    for (index, row) in table.rows[..table.row_count].iter().enumerate() {
        writer.lines.trace_to(&row.place)?;
        writer.row(RowIndex::measured(index), spans);
    }
    while let Next::Row(line) = &next {
        if let Some(row) = data::take_unmeasured_row(lines, table, line)? {
            Writer { lines, table, layout }.row(row, spans);
        }
        next = Next::read(lines)?;
    }
    if matches!(next, Next::EndOfInput(_)) {
        lines.lose_at(Loss::UnclosedTable, b".TS", start);
    }
    Writer { lines, table, layout }.end(next.line());
    Ok(())
}
