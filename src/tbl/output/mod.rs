//! Writes a table for nroff: text blocks as they are read, then the columns' measures, then the rows.

mod blocks;
mod columns;
mod horizontal;
mod rows;
mod vertical;

pub use blocks::{begin_block, clear_block_macros, end_block, restore_after_blocks};

use super::lines::{Lines, Quit};
use super::names::{self, Block, SETTINGS};
use super::table::{Format, Key, Table};
use crate::script::{Script, Verbatim};

/// Makes the string `#d` name the register that tells how far down the page or the diversion we are.
const FIND_POSITION: &str = ".ds #d .d\n.if \\(ts\\n(.z\\(ts\\(ts .ds #d nl\n";
/// The original looks only this far down for the marks that it resets.
const RESET_MARKS: usize = 30;

pub fn save_settings(script: &mut Script) {
    writeln!(script, ".if \\n+(b.=1 .nr d. \\n(.c-\\n(c.-1\n.de {SETTINGS}");
    script
        .put(".ps \\n(.s\n.vs \\n(.vu\n.in \\n(.iu\n.if \\n(.u .fi\n.if \\n(.j .ad\n.if \\n(.j=0 .na\n..\n");
    writeln!(script, ".nf\n.nr #~ 0\n.if n .nr #~ 0.6n\n{FIND_POSITION}.fc");
}

/// Which parts of a column have anything in them. nroff complains of a field that has no width.
#[derive(Clone, Copy, Default)]
struct Usage {
    whole: bool,
    before_point: bool,
    after_point: bool,
}

pub struct Writer<'w, 'a> {
    pub lines: &'w mut Lines<'a>,
    table: &'w mut Table,
    is_for_line_printer: bool,
    /// Characters that the table does not use, to delimit and to pad fields.
    delimiter: char,
    padding: char,
    usage: Vec<Usage>,
    rule_marks: Vec<usize>,
    carried: rows::Carried,
}

impl<'w, 'a> Writer<'w, 'a> {
    pub fn new(
        lines: &'w mut Lines<'a>,
        table: &'w mut Table,
        is_for_line_printer: bool,
    ) -> Result<Self, Quit> {
        let [delimiter, padding] =
            unused_characters(table).ok_or(Quit::Error("couldn't find characters to use for delimiters"))?;
        let usage = (0..table.column_count).map(|column| usage(table, column)).collect();
        table.span_rows.resize(table.span_rows.len().max(table.column_count + 1), 0);
        let (rule_marks, carried) = (table.rule_marks(), rows::Carried::default());
        Ok(Self { lines, table, is_for_line_printer, delimiter, padding, usage, rule_marks, carried })
    }

    fn write_fmt(&mut self, arguments: std::fmt::Arguments) {
        self.lines.script.write_fmt(arguments);
    }

    pub fn begin_rows(&mut self) {
        if self.table.has_frame() {
            let rules = (0..self.table.row_count).filter(|&row| self.table.is_rule(row)).count();
            let (lines, points) = (self.table.data_rows().count(), 2 * rules);
            writeln!(self, ".ne {lines}v+{points}p");
        }
        if self.table.options.is_centred {
            writeln!(self, ".nr #I \\n(.i\n.in +(\\n(.lu-\\n(TWu-\\n(.iu)/2u");
        }
        let (delimiter, padding) = (self.delimiter, self.padding);
        writeln!(self, ".fc {delimiter} {padding}\n.nr #T 0-1");
        self.define_closing_macro();
    }

    /// `last_line` is the document's `.TE`.
    pub fn end(&mut self, last_line: &[u8]) {
        writeln!(self, ".fc\n.nr T. 1\n.T# 1");
        if self.table.options.is_centred {
            writeln!(self, ".in \\n(#Iu");
        }
        let script = &mut self.lines.script;
        writeln!(script, ".{SETTINGS}");
        for (row, _) in self.rule_marks.iter().enumerate().take(RESET_MARKS).filter(|(_, mark)| **mark != 0) {
            writeln!(script, ".nr {} 0", names::rule_top(row + 1));
        }
        for block in (0..self.table.block_count).filter_map(Block::new) {
            writeln!(script, ".rm {}", block.diversion());
        }
        let length = self.lines.leave_table();
        writeln!(self, "{}\n.if \\n-(b.=0 .nr c. \\n(.c-\\n(d.-{length}", Verbatim(last_line));
    }

    fn select_font(&mut self, font: &[u8]) {
        match font {
            [] => {}
            [_] => write!(self, "\\f{}", Verbatim(font)),
            _ => write!(self, "\\f({}", Verbatim(font)),
        }
    }

    /// Text in a format's font and size. `old_font` names the font to go back to.
    fn styled(&mut self, text: &[u8], format: &Format, old_font: &str) {
        let (resize, restore) = if format.size.is_empty() { ("", "") } else { ("\\s", "\\s0") };
        self.select_font(&format.font);
        write!(self, "{resize}{}{}", Verbatim(&format.size), Verbatim(text));
        if !format.font.is_empty() {
            write!(self, "\\f{old_font}");
        }
        write!(self, "{restore}");
    }

    /// Moves to the middle of the gap before a column.
    fn go_to_gap(&mut self, column: usize) {
        match column {
            0 => write!(self, "\\h'|0'"),
            _ => write!(self, "\\h'(|\\n({}u+|\\n({}u)/2u'", names::left(column), names::before(column)),
        }
    }
}

fn rows_with_data(table: &Table, column: usize) -> impl Iterator<Item = usize> {
    table.data_rows().filter(move |&row| !matches!(table.key(row, column), Some(Key::Rule(_))))
}

fn usage(table: &Table, column: usize) -> Usage {
    let mut usage = Usage::default();
    for row in rows_with_data(table, column) {
        let (entry, is_split) = (table.entry(row, column), table.format(row, column).key.is_split());
        usage.whole |= entry.has_main() && !(is_split && entry.has_tail());
        usage.before_point |= is_split && entry.has_main() && entry.tail.is_some();
        usage.after_point |= is_split && entry.has_tail();
    }
    usage
}

fn unused_characters(table: &Table) -> Option<[char; 2]> {
    const DELIMITERS: &[u8] =
        b"\x02\x03\x05\x06\x07!%&#/?,:;<=>@`^~_{}+-*ABCDEFGHIJKMNOPQRSTUVWXYZabcdefgjkoqrstwxyz";
    const PADDINGS: &[u8] =
        b"\x02\x03\x05\x06\x07:_~^`@;,<=>#%&!/?{}+-*ABCDEFGHIJKMNOPQRSTUVWXZabcdefgjkoqrstuwxyz";
    let mut is_used = [false; 256];
    for column in 0..table.column_count {
        for entry in rows_with_data(table, column).map(|row| table.entry(row, column)) {
            entry
                .text()
                .iter()
                .chain(entry.tail.iter().flatten())
                .for_each(|&byte| is_used[usize::from(byte)] = true);
        }
    }
    let mut take = |choices: &[u8]| {
        choices.iter().copied().find(|&byte| !std::mem::replace(&mut is_used[usize::from(byte)], true))
    };
    Some([take(DELIMITERS)?, take(PADDINGS)?].map(char::from))
}
