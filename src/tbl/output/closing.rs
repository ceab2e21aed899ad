//! The macro `T#`, which draws the bottom of the box and the vertical rules that reach the last row.
//!
//! A page's footer may call it too, to close the part of the table that is on that page. Then the register `T.` is
//! zero, and after it `#T` says where on the new page the rules start again. A mark is negative until it is set.

use super::horizontal::Extent;
use super::{FIND_POSITION, Writer};
use crate::tbl::rules::{self, VerticalRule};

impl Writer<'_, '_> {
    pub(super) fn define_closing_macro(&mut self) {
        let (table, vertical_rules) = (self.table, &self.layout.vertical_rules);
        let marks = vertical_rules.marks_to_reset();
        marks.clone().for_each(|(_, mark)| writeln!(self, ".nr {mark} 0-1"));
        writeln!(self, ".nr #a 0-1\n.eo\n.de T#\n{FIND_POSITION}.mk ##\n.nr ## -1v\n.ls 1");
        marks.for_each(|(_, mark)| writeln!(self, ".if \\n(#T>=0 .nr {mark} \\n(#T"));
        self.bottom_of_box();
        for &rule in vertical_rules.ending_in(table.last_row()) {
            self.go_back_if_started(rule);
            self.vertical_rule_in_gap(rule);
            writeln!(self, "\\h'|\\n(TWu'");
        }
        if let Some(rule) = rules::right_side(table) {
            self.go_back_if_started(rule);
            write!(self, "\\h'|\\n(TWu'");
            self.vertical_rule(rule);
            writeln!(self);
        }
        writeln!(self, ".ls\n..\n.ec");
    }

    /// A rule in the last row serves as the bottom of the box.
    /// Quirk (tbl/t7.c, `deftail`): a table with no rows gets no bottom.
    fn bottom_of_box(&mut self) {
        let table = self.table;
        if !table.has_frame() || table.row_count == 0 || table.is_rule(table.last_row()) {
            return;
        }
        if !self.layout.is_for_line_printer {
            writeln!(self, ".if \\n(T. .vs \\n(.vu-\\n(.sp");
        }
        write!(self, ".if \\n(T. ");
        self.horizontal_rule(table.row_count, 0..table.column_count + 1, table.frame_weight(), Extent::Alone);
        writeln!(self, "\n.if \\n(T. .vs");
    }

    /// Begins a line that lies on the last one, and is obeyed only once the rule's first row has been set.
    fn go_back_if_started(&mut self, rule: VerticalRule) {
        let mark = self.mark_of(rule);
        write!(self, ".if \\n({mark}>=0 .sp -1\n.if \\n({mark}>=0 ");
    }
}
