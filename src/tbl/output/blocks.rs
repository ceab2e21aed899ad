//! Text blocks. Each is added to its column's macro, which fills it into a diversion once the column's
//! other entries have been measured.

use super::Writer;
use crate::source::script::{Script, Verbatim};
use crate::tbl::names::{self, Block, FIRST, INDENT, LINE_LENGTH, SCRATCH, SECOND, SETTINGS};
use crate::tbl::rules::VerticalRule;
use crate::tbl::table::{Format, Key, RowIndex, Table};

pub fn clear_block_macros(script: &mut Script, table: &Table) {
    script.put(".rm");
    (0..table.column_count).for_each(|column| write!(script, " {}", names::right(column)));
    script.put("\n");
}

pub fn begin_block(script: &mut Script, table: &Table, block: Block, row: usize, column: usize) {
    let (format, width) = (table.format(row, column), names::right(column));
    if table.block_count == 0 {
        writeln!(script, ".nr {LINE_LENGTH} \\n(.lu");
    }
    writeln!(script, ".eo\n.am {width}\n.br\n.di {}\n.{SETTINGS}", block.diversion());
    if !format.font.is_empty() {
        // Quirk (tbl/tg.c, `gettext`): a name of two letters runs on into those of the next columns.
        let fonts = (column..=table.column_count).map(|column| &table.format(row, column).font);
        let length = fonts.clone().take_while(|font| font.len() == 2).count() + 1;
        writeln!(
            script,
            ".nr {FIRST} \\n(.f\n.ft {}",
            Verbatim(&fonts.take(length).flatten().copied().collect::<Vec<u8>>())
        );
    }
    script.put(".ft \\n(.f\n");
    if !(format.size.is_empty() && format.spacing.is_empty()) {
        writeln!(script, ".nr {SECOND} \\n(.v");
        if !format.size.is_empty() {
            writeln!(script, ".ps {}", Verbatim(&format.size));
        }
        writeln!(
            script,
            ".vs {}",
            Verbatim(if format.spacing.is_empty() { b"\\n(.s+2" } else { &format.spacing })
        );
        writeln!(script, ".if \\n({SECOND}u>\\n(.vu .sp \\n({SECOND}u-\\n(.vu");
    }
    match table.least_width(column) {
        None => writeln!(
            script,
            ".ll \\n({LINE_LENGTH}u*{}u/{}u",
            table.columns_covered(row, column),
            table.column_count + 1
        ),
        Some(given) => writeln!(script, ".ll {given}"),
    }
    writeln!(script, ".if \\n(.l<\\n{width:#} .ll \\n{width:#}u");
    script.put(if format.key == Key::Alphabetic { ".ll -2n\n.in 0\n" } else { ".in 0\n" });
}

pub fn end_block(script: &mut Script, format: &Format, block: Block) {
    if !format.font.is_empty() {
        writeln!(script, ".ft \\n({FIRST}");
    }
    if !format.size.is_empty() {
        script.put(".br\n.ps\n.vs\n");
    }
    writeln!(script, ".br\n.di\n.nr {} \\n(dn\n.nr {} \\n(dl\n..\n.ec \\", block.height(), block.width());
}

pub fn restore_after_blocks(script: &mut Script) {
    writeln!(script, ".{SETTINGS}\n.nf\n.ll \\n({LINE_LENGTH}u");
}

impl Writer<'_, '_> {
    /// Sets a row's blocks side by side, going back up for each, and then goes down to the end of the longest.
    ///
    /// `rules` are drawn from there.
    pub(super) fn row_blocks(&mut self, row: RowIndex, rules: &[VerticalRule]) {
        writeln!(self, ".mk ##\n.nr {FIRST} \\n(##");
        for (column, entry) in self.table.entries(row.data).enumerate() {
            if let Some(block) = entry.block() {
                self.place_block(block, row.format, column);
            }
        }
        writeln!(self, ".sp |\\n({FIRST}u");
        if !rules.is_empty() {
            writeln!(self, ".sp -1");
            rules.iter().for_each(|&rule| self.vertical_rule_in_gap(rule));
            writeln!(self);
        }
    }

    pub(super) fn place_block(&mut self, block: Block, row: usize, column: usize) {
        let (table, width) = (self.table, block.width());
        let format_row = table.span_start(row, column).filter(|_| table.is_later).unwrap_or(row);
        let format = table.format(format_row, column);
        let (left, far_right) =
            (names::left(column), names::right(column + table.columns_covered(format_row, column) - 1));
        let right = if table.is_later { far_right } else { names::right(column) };
        // The block was given its font when it was diverted, so none is selected here.
        let font = if table.is_later { &[][..] } else { &format.font };
        let rows = std::iter::successors(Some(row), |&row| table.data_above(row));
        let indent = match rows.filter_map(|row| table.key(row, column)).find(|key| key.takes_data()) {
            Some(Key::Numeric | Key::Centre) => {
                format!("(\\n{left:#}u+\\n{far_right:#}u-\\n{width:#}u)/2u\n")
            }
            Some(Key::Left) => format!("\\n{left:#}u\n"),
            Some(Key::Alphabetic) => format!("\\n{:#}u\n", names::middle(column)),
            Some(Key::Right) => format!("\\n{right:#}u-\\n{width:#}u\n"),
            _ => String::new(),
        };
        writeln!(self, ".sp |\\n(##u-1v\n.nr {INDENT} {indent}.in +\\n({INDENT}u");
        self.select_font(font);
        if self.table.continues_span(row, column) {
            let top = names::span_top(column);
            writeln!(self, ".sp |\\n{top:#}u");
            if !format.stays_at_top {
                let share = if format.later.stays_at_bottom { "" } else { "/2u" };
                writeln!(self, ".nr {SCRATCH} \\n(#-u-\\n{top:#}-\\n{:#}+1v", block.height());
                writeln!(self, ".if \\n({SCRATCH}>0 .sp \\n({SCRATCH}u{share}");
            }
        }
        let old_font = if font.is_empty() { "" } else { "\\fP" };
        writeln!(self, ".{}\n.in -\\n({INDENT}u\n{old_font}.mk {SECOND}", block.diversion());
        writeln!(self, ".if \\n({SECOND}>\\n({FIRST} .nr {FIRST} \\n({SECOND}");
    }
}
