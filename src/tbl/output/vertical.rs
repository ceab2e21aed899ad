//! Draws vertical rules, each upward from its bottom to a mark that was left at its top.

use super::horizontal::Extent;
use super::{FIND_POSITION, RESET_MARKS, Writer};
use crate::tbl::names::{self, EM, RULE_SIZE};
use crate::tbl::rules::{Doubled, Upright};
use crate::tbl::table::Weight;

/// Where an end of a rule lies, from the baseline of its row.
#[derive(Default)]
struct End {
    /// It meets a rule that runs through the middle of a row of text.
    is_in_row: bool,
    points: i32,
}

/// The points by which a stroke goes further to make a neat corner with a double horizontal rule.
fn overshoot(meets: Doubled, stroke: usize, strokes: usize) -> i32 {
    match meets {
        Doubled::Neither => 0,
        Doubled::Both => -1,
        _ if strokes == 1 => 1,
        side if stroke == usize::from(side == Doubled::Before) => 1,
        _ => -1,
    }
}

impl Writer<'_, '_> {
    /// A rule that ends before the last row. The others are drawn by the closing macro.
    pub(super) fn inner_upright(&self, row: usize, column: usize) -> Option<Upright> {
        (row + 1 < self.table.row_count).then(|| self.table.upright_ending(row, column))?
    }

    /// `T#` closes the table, and a page's footer may call it to close the part that is on that page.
    pub(super) fn define_closing_macro(&mut self) {
        let marks: Vec<_> = self
            .rule_marks
            .iter()
            .take(RESET_MARKS)
            .filter(|&&mark| mark != 0)
            .map(|&mark| names::rule_top(mark))
            .collect();
        marks.iter().for_each(|mark| writeln!(self, ".nr {mark} 0-1"));
        writeln!(self, ".nr #a 0-1\n.eo\n.de T#\n{FIND_POSITION}.mk ##\n.nr ## -1v\n.ls 1");
        marks.iter().for_each(|mark| writeln!(self, ".if \\n(#T>=0 .nr {mark} \\n(#T"));

        let (rows, columns) = (self.table.row_count, self.table.column_count);
        let last_row = rows.saturating_sub(1);
        if self.table.has_frame() && !self.table.is_rule(last_row) {
            if !self.is_for_line_printer {
                writeln!(self, ".if \\n(T. .vs \\n(.vu-\\n(.sp");
            }
            write!(self, ".if \\n(T. ");
            self.draw_rule(rows, 0..columns + 1, self.table.frame_weight(), Extent::Alone);
            writeln!(self, "\n.if \\n(T. .vs");
        }
        for column in 0..columns {
            let Some(upright) = self.table.upright_ending(last_row, column).filter(|_| rows != 0) else {
                continue;
            };
            let top = names::rule_top(self.rule_marks[upright.first_row]);
            write!(self, ".if \\n({top}>=0 .sp -1\n.if \\n({top}>=0 ");
            self.draw_upright_in_gap(upright);
            writeln!(self, "\\h'|\\n(TWu'");
        }
        if self.table.has_frame() {
            write!(self, ".if \\n(#a>=0 .sp -1\n.if \\n(#a>=0 \\h'|\\n(TWu'");
            let strokes = if self.table.frame_weight() == Weight::Double { 2 } else { 1 };
            self.draw_upright(Upright { first_row: 0, last_row, column: columns, strokes });
            writeln!(self);
        }
        writeln!(self, ".ls\n..\n.ec");
    }

    pub(super) fn draw_upright_in_gap(&mut self, upright: Upright) {
        self.go_to_gap(upright.column);
        self.draw_upright(upright);
    }

    fn bottom_end(&self, row_below: usize, column: usize) -> End {
        match self.table.rule_beside(row_below, column) {
            _ if row_below >= self.table.row_count => End::default(),
            _ if self.table.is_all_rules(row_below) => End { is_in_row: false, points: 2 },
            weight => End { is_in_row: weight.is_some(), points: (weight == Some(Weight::Double)).into() },
        }
    }

    /// The top end, and whether it is an em above its row and not a whole line.
    fn top_end(&self, row: usize, column: usize) -> (End, bool) {
        match (0..row).rfind(|&above| !self.table.is_request(above)) {
            None if row == 0 => (End::default(), self.table.is_all_rules(0)),
            None => (End { is_in_row: false, points: -4 }, false),
            Some(above) if self.table.is_all_rules(above) => (End::default(), false),
            Some(above) => {
                let weight = self.table.rule_beside(above, column);
                (
                    End { is_in_row: weight.is_some(), points: -i32::from(weight == Some(Weight::Double)) },
                    weight.is_none(),
                )
            }
        }
    }

    fn draw_upright(&mut self, Upright { first_row, last_row, column, strokes }: Upright) {
        let row_below = (last_row + 1..).find(|&row| !self.table.is_request(row)).unwrap_or(last_row);
        let (bottom, (top, is_em)) = (self.bottom_end(row_below, column), self.top_end(first_row, column));
        let (meets_top, meets_bottom) = (
            self.table.doubled_horizontally(first_row, column),
            self.table.doubled_horizontally(row_below, column),
        );
        let mark = names::rule_top(self.rule_marks[first_row]);
        let height = if is_em { format!("\\n({EM}u") } else { "1v".into() };
        let in_row = |end: &End, text| if end.is_in_row { text } else { "" };
        let points = |points: i32| if points == 0 { String::new() } else { format!("{points:+}p") };
        for stroke in 0..strokes {
            let below = bottom.points + overshoot(meets_bottom, stroke, strokes);
            let above = top.points - overshoot(meets_top, stroke, strokes);
            if strokes > 1 {
                write!(self, "\\h'{}p'", if stroke == 0 { 1 - strokes as i64 } else { 2 });
            }
            write!(self, "{}", in_row(&bottom, "\\v'1v-.5m'"));
            if below != 0 {
                write!(self, "\\v'{below}p'");
            }
            write!(self, "\\s\\n({RULE_SIZE}");
            self.shift_for_rule_size("-");
            write!(
                self,
                "\\h'-\\n(#~u'\\L'|\\n({mark}u-{height}{}{}",
                in_row(&top, "-(.5m)"),
                in_row(&bottom, "-(1v-.5m)")
            );
            write!(self, "{}'\\s0\\v'\\n(\\*(#du-\\n({mark}u+{height}", points(above - below));
            write!(self, "{}{}'", in_row(&top, "+.5m"), points(-above));
            self.shift_for_rule_size("");
        }
    }
}
