//! Writes a table for nroff: text blocks as they are read, then the columns' measures, then the rows.
//!
//! | Module | Job |
//! |---|---|
//! | `blocks` | text blocks |
//! | `columns` | has nroff measure the columns |
//! | `cells`, `spans` | decide what is set in each place, and how high; they write nothing |
//! | `rows` | writes each row |
//! | `horizontal`, `vertical`, `closing` | draw the rules |
//! | `later` | what the later edition does otherwise |

mod blocks;
mod cells;
mod closing;
mod columns;
mod horizontal;
pub mod later;
mod rows;
mod spans;
mod vertical;

pub use blocks::{begin_block, clear_block_macros, end_block, restore_after_blocks};
pub use spans::Spans;

use self::cells::Usage;
use super::lines::{Lines, Quit};
use super::names::{self, Block, Name, SETTINGS, SPACING};
use super::rules::{VerticalRule, VerticalRules};
use super::table::{Format, Table};
use crate::source::script::{Script, Verbatim};

/// Makes the string `#d` name the register that tells how far down the page or the diversion we are.
const FIND_POSITION: &str = ".ds #d .d\n.if \\(ts\\n(.z\\(ts\\(ts .ds #d nl\n";

pub fn save_settings(script: &mut Script) {
    writeln!(script, ".if \\n+(b.=1 .nr d. \\n(.c-\\n(c.-1\n.de {SETTINGS}");
    script
        .put(".ps \\n(.s\n.vs \\n(.vu\n.in \\n(.iu\n.if \\n(.u .fi\n.if \\n(.j .ad\n.if \\n(.j=0 .na\n..\n");
    writeln!(script, ".nf\n.nr #~ 0\n.if n .nr #~ 0.6n\n{FIND_POSITION}.fc");
}

/// What is decided for the whole table, once its measured rows have been read.
pub struct Layout {
    is_for_line_printer: bool,
    /// Characters that the table does not use, to delimit and to pad fields.
    pub delimiter: char,
    padding: char,
    usage: Vec<Usage>,
    vertical_rules: VerticalRules,
}

impl Layout {
    pub fn new(table: &Table, is_for_line_printer: bool) -> Result<Self, Quit> {
        let [delimiter, padding] =
            unused_characters(table).ok_or(Quit::error("couldn't find characters to use for delimiters"))?;
        let (mut usage, mut vertical_rules) = Default::default();
        if !table.is_later {
            usage = (0..table.column_count).map(|column| Usage::of(table, column)).collect();
            vertical_rules = VerticalRules::of(table);
        }
        Ok(Self { is_for_line_printer, delimiter, padding, usage, vertical_rules })
    }
}

pub struct Writer<'w, 'a> {
    pub lines: &'w mut Lines<'a>,
    pub table: &'w Table,
    pub layout: &'w Layout,
}

impl Writer<'_, '_> {
    fn write_fmt(&mut self, arguments: std::fmt::Arguments) {
        self.lines.script.write_fmt(arguments);
    }

    /// The register that holds where a rule starts.
    fn mark_of(&self, rule: VerticalRule) -> Name {
        match self.table.is_later {
            true if rule.joins.above => names::LAST_ROW_END,
            true => names::NEW_RULES_TOP,
            false => self
                .layout
                .vertical_rules
                .mark(rule.first_row)
                .expect("the first row of every rule has a mark"),
        }
    }

    /// Asks for room for a box, so that it is on one page.
    fn keep_box(&mut self) {
        if self.table.has_frame() {
            let rules = (0..self.table.row_count).filter(|&row| self.table.is_rule(row)).count();
            let (lines, points) = (self.table.data_rows().count(), 2 * rules);
            writeln!(self, ".ne {lines}v+{points}p");
        }
    }

    fn centre_table(&mut self) {
        if self.table.options.is_centred {
            writeln!(self, ".nr #I \\n(.i\n.in +(\\n(.lu-\\n(TWu-\\n(.iu)/2u");
        }
    }

    pub fn begin_rows(&mut self) {
        self.keep_box();
        self.centre_table();
        let (delimiter, padding) = (self.layout.delimiter, self.layout.padding);
        writeln!(self, ".fc {delimiter} {padding}\n.nr #T 0-1");
        self.define_closing_macro();
    }

    /// `last_line` is the document's `.TE`.
    pub fn end(&mut self, last_line: &[u8]) {
        writeln!(self, ".fc\n.nr T. 1\n.T# 1");
        self.restore_settings(last_line);
    }

    fn restore_settings(&mut self, last_line: &[u8]) {
        if self.table.options.is_centred {
            writeln!(self, ".in \\n(#Iu");
        }
        let script = &mut self.lines.script;
        writeln!(script, ".{SETTINGS}");
        // Quirk (tbl/tf.c, `endoff`): a mark is named here by its row, and so is mostly not the one that was set.
        for (row, _) in self.layout.vertical_rules.marks_to_reset() {
            writeln!(script, ".nr {} 0", names::rule_top(row + 1));
        }
        for block in (0..self.table.block_count).map(Block::Numbered) {
            writeln!(script, ".rm {}", block.diversion());
        }
        let length = self.lines.leave_table();
        writeln!(self, "{}\n.if \\n-(b.=0 .nr c. \\n(.c-\\n(d.-{length}", Verbatim(last_line));
    }

    /// Has `write_line` write a line, which is given next to no height if it `is_thin` and the printer can do that.
    fn in_line(&mut self, is_thin: bool, write_line: impl FnOnce(&mut Self)) {
        if !is_thin || self.layout.is_for_line_printer {
            return write_line(self);
        }
        let condition = if self.table.is_later { ".if t " } else { "" };
        writeln!(self, ".nr {SPACING} \\n(.v\n{condition}.vs \\n(.vu-\\n(.sp");
        write_line(self);
        writeln!(self, ".vs \\n({SPACING}u");
    }

    fn select_font(&mut self, font: &[u8]) {
        match font {
            [] => {}
            [_] => write!(self, "\\f{}", Verbatim(font)),
            [_, _] => write!(self, "\\f({}", Verbatim(font)),
            _ => write!(self, "\\f[{}]", Verbatim(font)),
        }
    }

    /// Text in a format's font and size. `old_font` names the font to go back to.
    fn styled(&mut self, text: &[u8], format: &Format, old_font: &str) {
        let (resize, end, restore) = match format.size[..] {
            [] => ("", "", ""),
            _ if self.table.is_later => ("\\s[", "]", "\\s0"),
            _ => ("\\s", "", "\\s0"),
        };
        self.select_font(&format.font);
        write!(self, "{resize}{}{end}{}", Verbatim(&format.size), Verbatim(text));
        if !format.font.is_empty() {
            write!(self, "\\f{old_font}");
        }
        write!(self, "{restore}");
    }

    /// Moves to the middle of the gap before a column.
    fn go_to_gap(&mut self, column: usize) {
        match column {
            0 => write!(self, "\\h'|0'"),
            _ if column == self.table.column_count => write!(self, "\\h'|\\n(TWu'"),
            _ => {
                let middle = self.middle_of_gap(column);
                write!(self, "\\h'{middle}'");
            }
        }
    }

    /// How far off the middle of an inner gap is. The later edition takes a place just short of it, so that a
    /// terminal rounds to the same column from either side.
    fn middle_of_gap(&self, column: usize) -> String {
        let short = if self.table.is_later { "-2u" } else { "" };
        format!("(|\\n{:#}u+|\\n{:#}u{short})/2u", names::left(column), names::before(column))
    }
}

fn unused_characters(table: &Table) -> Option<[char; 2]> {
    const DELIMITERS: &[u8] =
        b"\x02\x03\x05\x06\x07!%&#/?,:;<=>@`^~_{}+-*ABCDEFGHIJKMNOPQRSTUVWXYZabcdefgjkoqrstwxyz";
    const PADDINGS: &[u8] =
        b"\x02\x03\x05\x06\x07:_~^`@;,<=>#%&!/?{}+-*ABCDEFGHIJKMNOPQRSTUVWXZabcdefgjkoqrstuwxyz";
    let mut is_used = [false; 256];
    for column in 0..table.column_count {
        for entry in table.rows_with_entry(column).map(|row| table.entry(row, column)) {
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
