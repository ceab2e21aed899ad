//! Writes a table of the later edition, with the same measures and rules as one of 1979.
//!
//! The differences let any table be set without loss. Entries are placed by motions and not in fields, so they need no
//! tab stops and may be wider than their columns. Vertical rules are drawn a row at a time, so a page may end
//! between any two rows with no help from the macro package. On a terminal a horizontal rule is dashes on a line
//! of its own, and not underscores struck under the text, among which those of a name would vanish.

mod blocks;
mod columns;
mod rows;

pub use self::blocks::{begin_block, clear_block_macros, end_block};
use super::Writer;
use crate::tbl::lines::Quit;
use crate::tbl::names::{FIRST, PENS, RULE_RISE, SECOND, SIDE_WIDTH};

/// A taller box is not worth starting a page for.
const MOST_LINES_KEPT: usize = 30;

impl Writer<'_, '_> {
    /// `last_line` is the document's `.TE`.
    pub fn later_table(&mut self, last_line: &[u8]) -> Result<(), Quit> {
        let table = self.table;
        self.choose_pens();
        self.later_columns()?;
        if table.has_frame() && !table.options.may_break && table.row_count <= MOST_LINES_KEPT {
            self.keep_short_box();
        }
        self.centre_table();
        // A footer may call this macro to close a box, and must not draw the box of an earlier table.
        writeln!(self, ".de T#\n..");
        self.later_rows()?;
        self.restore_settings(last_line);
        Ok(())
    }

    /// Adds up the box's height, and asks for room for it.
    fn keep_short_box(&mut self) {
        let table = self.table;
        let rules = (0..table.row_count)
            .filter(|&row| table.is_rule(row) || table.is_data(row) && self.has_allbox_rule_above(row))
            .count();
        // The frame adds two more rules. On a terminal each rule takes a line.
        writeln!(self, ".nr {FIRST} {0}v\n.if t .nr {FIRST} {0}*(1v-\\n(.sp)", rules + 2);
        for row in table.data_rows() {
            writeln!(self, ".nr {SECOND} 1v");
            for block in table.entries(row).filter_map(|entry| entry.block()) {
                writeln!(self, ".nr {SECOND} \\n({SECOND}>?\\n{:#}", block.height());
            }
            writeln!(self, ".nr {FIRST} +\\n({SECOND}");
        }
        writeln!(self, ".if \\n({FIRST}<={MOST_LINES_KEPT}v .ne \\n({FIRST}u+1v");
    }

    fn choose_pens(&mut self) {
        let [single, double] = PENS;
        let side = match self.table.has_frame() {
            true => self.table.frame_weight().strokes(),
            false => self.table.has_right_bar.into(),
        };
        writeln!(self, ".ds {single} \\(ul\n.ds {double} \\(ul\n.nr {RULE_RISE} .5m\n.nr {SIDE_WIDTH} 0");
        writeln!(self, ".if n .ds {single} \\-\n.if n .ds {double} =\n.if n .nr {RULE_RISE} 0");
        writeln!(self, ".if n .nr {SIDE_WIDTH} {side}n\n.nr #~ 0");
    }
}
