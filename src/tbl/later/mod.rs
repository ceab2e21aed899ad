//! Tables as they are written now, for groff and mandoc.
//!
//! Nothing is rejected: what cannot be understood is reported and passed over. All the rows are measured, however
//! many there are, and one table leaves nothing behind for the next.

mod data;
mod format;
mod survey;

pub use self::survey::needs_later;
use super::lines::{Lines, Quit};
use super::losses::Loss;
use super::names::RULE_SIZE;
use super::options::{self, TableOptions};
use super::output::{self, Layout, Writer};
use super::table::Table;
use crate::source::scan::{is_call_of, pieces};

pub fn translate_table(lines: &mut Lines, is_for_line_printer: bool) -> Result<(), Quit> {
    let start = lines.place();
    lines.enter_table();
    output::save_settings(&mut lines.script);
    let mut table = Table { is_later: true, options: read_options(lines)?, ..Table::default() };
    format::read(lines, &mut table)?;
    output::later::clear_block_macros(&mut lines.script, &table);
    let last_line = data::read(lines, &mut table, &start)?;
    if last_line.is_none() {
        lines.lose_at(Loss::UnclosedTable, b".TS", start);
    }
    format::finish(&mut table);
    let layout = &Layout::new(&table, is_for_line_printer)?;
    Writer { lines, table: &table, layout }.later_table(last_line.as_deref().unwrap_or(b".TE"))
}

/// The later tbl also takes `\#` for a comment, and finds none within an escape's operand.
fn without_comment(line: &[u8]) -> &[u8] {
    &line[..pieces(line)
        .find(|(_, piece)| matches!(piece, [b'\\', b'"' | b'#']))
        .map_or(line.len(), |(at, _)| at)]
}

/// Whether a line among the options and formats is for the formatter. A full stop alone ends the formats.
fn is_request(line: &[u8]) -> bool {
    matches!(line, [b'.' | b'\'', rest @ ..] if !rest.trim_ascii().is_empty())
}

/// The next line that is options or formats. Requests are passed on, and `.TE` is left to be read again.
fn next_heading_line(lines: &mut Lines) -> Result<Option<Vec<u8>>, Quit> {
    while let Some(line) = lines.next_in_table()? {
        if is_call_of(b".TE", &line) {
            lines.unread(line);
            break;
        } else if !is_request(&line) {
            return Ok(Some(line));
        }
        lines.copy(&line)?;
    }
    Ok(None)
}

fn read_options(lines: &mut Lines) -> Result<TableOptions, Quit> {
    writeln!(lines.script, ".nr {RULE_SIZE} \\n(.s");
    let mut options = TableOptions { separator: b'\t', decimal_point: b'.', ..TableOptions::default() };
    let Some(line) = next_heading_line(lines)? else { return Ok(options) };
    let given = options::words(without_comment(&line));
    let Ok((rest, given)) = given else {
        lines.unread(line);
        return Ok(options);
    };
    for (word, argument) in given {
        let (name, argument) = (String::from_utf8_lossy(word).to_lowercase(), argument.unwrap_or_default());
        match name.as_str() {
            "centre" => options.is_centred = true,
            "decimalpoint" => options.decimal_point = argument.first().copied().unwrap_or(b'.'),
            "nospaces" => options.trims_entries = true,
            "nokeep" => options.may_break = true,
            "nowarn" => options.is_quiet = true,
            "experimental" => {}
            _ if options.set(&name, argument, &mut lines.script) => {}
            _ => lines.lose(Loss::UnknownOption, word),
        }
    }
    if !rest.trim_ascii().is_empty() {
        lines.unread(rest.to_vec());
    }
    Ok(options)
}
