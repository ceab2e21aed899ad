//! Draws horizontal rules.

use std::ops::Range;

use super::Writer;
use crate::tbl::names::{self, PENS, RULE_RISE, RULE_SIZE, SIDE_WIDTH};
use crate::tbl::rules::{Crossing, DoubleArms};
use crate::tbl::table::{Face, Weight};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// The rule is on a line of its own.
    Alone,
    /// The rule is among entries, and reaches to the middle of the gaps.
    ToGaps,
    /// The rule is among entries, and is no wider than their text.
    Short,
}

/// Whether a stroke stops a point short of the middle of the gap, or goes a point beyond, to make a neat
/// corner with a double vertical rule.
fn stops_short(arms: DoubleArms, stroke: usize, strokes: usize) -> Option<bool> {
    match arms {
        DoubleArms(false, false) => None,
        DoubleArms(true, true) => Some(true),
        DoubleArms(true, false) => Some(strokes > 1 && stroke == 0),
        DoubleArms(false, true) => Some(stroke == 1),
    }
}

impl Writer<'_, '_> {
    /// A rule above `row`, broken where an entry spans through it.
    pub(super) fn rule_across(&mut self, row: usize, weight: Weight) {
        self.in_line(true, |this| this.pieces_of_rule(row, weight));
    }

    fn pieces_of_rule(&mut self, row: usize, weight: Weight) {
        let (count, above) = (self.table.column_count, self.table.data_above(row));
        let entry_above = |column| above.map(|above| self.table.entry(above, column));
        let is_crossed =
            |column| entry_above(column).is_some_and(|entry| entry.is_span() && entry.tail.is_none());
        let crossed: Vec<bool> = (0..count).map(is_crossed).collect();
        let mut start = 0;
        for run in crossed.chunk_by(|left, right| left == right) {
            // Quirk (tbl/tu.c, `fullwide`): a rule that reaches the right edge counts one column more.
            let end = start + run.len();
            if !run[0] {
                self.horizontal_rule(row, start..end + usize::from(end == count), weight, Extent::Alone);
            }
            start = end;
        }
        writeln!(self);
    }

    /// A rule that an entry asks for. Those of neighbouring entries are drawn as one, by the first.
    pub(super) fn rule_in_columns(&mut self, row: usize, column: usize, weight: Weight) {
        let (table, face) = (self.table, self.table.face(row, column));
        if face == Face::Text {
            return;
        }
        if table.entry(row, column).text().starts_with(b"\\") {
            self.horizontal_rule(
                row,
                column..column + table.columns_covered(row, column),
                weight,
                Extent::Short,
            );
        } else if column == 0 || table.face(row, column - 1) != face {
            let alike =
                (column..table.column_count).take_while(|&next| table.face(row, next) == face).count();
            self.horizontal_rule(row, column..column + alike, weight, Extent::ToGaps);
        }
    }

    pub(super) fn horizontal_rule(
        &mut self,
        row: usize,
        columns: Range<usize>,
        weight: Weight,
        extent: Extent,
    ) {
        let strokes = if self.layout.is_for_line_printer { 1 } else { weight.strokes() };
        let is_among_text = extent != Extent::Alone && !self.table.is_all_rules(row);
        let (mut rise, mut pen, mut to_side) = (".5m".into(), r"\(ul".into(), String::new());
        if self.table.is_later {
            rise = format!("\\n({RULE_RISE}u");
            pen = format!("\\&\\*({}", PENS[weight.strokes() - 1]);
            to_side = format!("+\\n({SIDE_WIDTH}u");
        } else if self.layout.is_for_line_printer {
            pen = r"\(ru".into();
        }
        if is_among_text {
            write!(self, "\\v'-{rise}'");
        }
        for stroke in 0..strokes {
            if strokes > 1 {
                write!(self, "{}", ["\\v'-1p'", "\\v'2p'"][stroke]);
            }
            let ends = [columns.start, columns.end];
            let [start, end] = ends.map(|gap| {
                stops_short(Crossing { table: self.table, row, gap }.up_and_down(), stroke, strokes)
            });
            if extent == Extent::Short {
                write!(self, "\\h'|\\n{:#}u'", names::left(columns.start));
            } else {
                self.go_to_gap(columns.start);
                write!(
                    self,
                    "{}",
                    start.map_or("", |is_short| if is_short { "\\h'1p'" } else { "\\h'-1p'" })
                );
            }
            write!(self, "\\s\\n({RULE_SIZE}");
            self.shift_for_rule_size("-");
            let nudge = end.map_or("", |is_short| if is_short { "-1p" } else { "+1p" });
            match (extent, columns.end) {
                (Extent::Short, end) if self.table.is_later => {
                    write!(self, "\\l'|\\n{:#}u{pen}'", names::before(end))
                }
                (Extent::Short, end) => write!(self, "\\l'|\\n{:#}u'", names::before(end)),
                (_, end) if end >= self.table.column_count => {
                    write!(self, "\\l'|\\n(TWu{to_side}{nudge}{pen}'")
                }
                (_, end) if self.table.is_later => {
                    let middle = self.middle_of_gap(end);
                    write!(self, "\\l'{middle}{nudge}{pen}'");
                }
                (_, end) => write!(
                    self,
                    "\\l'(|\\n{:#}u+|\\n{:#}u)/2u{nudge}{pen}'",
                    names::before(end),
                    names::left(end)
                ),
            }
            self.shift_for_rule_size("");
            write!(self, "\\s0");
        }
        if strokes > 1 {
            write!(self, "\\v'-1p'");
        }
        if is_among_text {
            write!(self, "\\v'+{rise}'");
        }
    }

    pub(super) fn shift_for_rule_size(&mut self, sign: &str) {
        if self.table.options.has_rule_size {
            write!(self, "\\v'{sign}\\n({RULE_SIZE}p/6u'");
        }
    }
}
