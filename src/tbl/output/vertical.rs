//! Draws vertical rules.
//!
//! Only at its bottom is a rule's length known, so it is drawn from there up to a mark that was left at its top,
//! and the pen then goes back down. What each end runs into says how far it lies from its row's baseline:
//!
//! | It runs into | The top is above the baseline by | The bottom is below it by |
//! |---|---|---|
//! | the table's edge | a line; an em if the first row has only rules | nothing |
//! | a row of rules | a line | two points |
//! | a rule among text | a line and half an em | a line less half an em |
//! | text | an em | nothing |
//! | the next piece of itself | a line | nothing |
//!
//! If the rule among text is double, the end goes a point further. Strokes are two points apart, and each is
//! trimmed by a point where it meets a double rule: see [`trim`].

use std::fmt;

use super::Writer;
use crate::tbl::names::{EM, RULE_SIZE};
use crate::tbl::rules::{DoubleArms, Neighbour, VerticalRule};
use crate::tbl::table::Weight;

/// A distance down the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Points(i32);

/// Writes it as a term of an expression for nroff.
impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0 { Ok(()) } else { write!(f, "{:+}p", self.0) }
    }
}

/// The two ends of a rule. Each has the sign of the direction in which the rule grows at that end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Top = -1,
    Bottom = 1,
}

/// How far beyond its usual place an end lies, on account of what it runs into.
fn extension(end: End, neighbour: Neighbour) -> Points {
    Points(match neighbour {
        Neighbour::RuleRow if end == End::Bottom => 2,
        Neighbour::RuleAmongText(Weight::Double) => end as i32,
        _ => 0,
    })
}

/// How a stroke, counted from the left, ends at a double rule.
///
/// If the double rule passes by, the stroke stops at its nearer line. At a corner a lone stroke goes on to the further line,
/// and of two the outer one does. Quirk (tbl/tv.c, `drawvert`): a third or later stroke takes the upper line.
fn trim(end: End, arms: DoubleArms, stroke: usize, strokes: usize) -> Points {
    let (nearer, further) = (Points(-(end as i32)), Points(end as i32));
    let outer_stroke = match arms {
        DoubleArms(false, false) => return Points(0),
        DoubleArms(true, true) => return nearer,
        DoubleArms(true, false) => strokes.min(2) - 1,
        DoubleArms(false, true) => 0,
    };
    match stroke {
        2.. => Points(-1),
        _ if stroke == outer_stroke => further,
        _ => nearer,
    }
}

/// One line of a rule.
struct Stroke {
    /// Its distance from the stroke before it. The first stroke is measured from the middle of the gap.
    points_right: i64,
    top: Points,
    bottom: Points,
}

/// The parts of a rule's ends that only nroff can work out.
struct Reach {
    /// How far its top is above its mark.
    rise: String,
    /// The rule goes on into the middle of the row above or below.
    is_into_row_above: bool,
    is_into_row_below: bool,
}

impl Writer<'_, '_> {
    /// Draws a rule where the pen stands.
    pub(super) fn vertical_rule(&mut self, rule: VerticalRule) {
        let table = self.table;
        let ((above, top_crossing), (below, bottom_crossing)) = (rule.top(table), rule.bottom(table));
        let rises_an_em = above == Neighbour::Text || above == Neighbour::Edge && table.is_all_rules(0);
        let reach = Reach {
            rise: if rises_an_em { format!("\\n({EM}u") } else { "1v".into() },
            is_into_row_above: matches!(above, Neighbour::RuleAmongText(_)),
            is_into_row_below: matches!(below, Neighbour::RuleAmongText(_)),
        };
        let ends = [
            (End::Top, above, top_crossing.left_and_right()),
            (End::Bottom, below, bottom_crossing.left_and_right()),
        ];
        for stroke in 0..rule.strokes {
            let [top, bottom] = ends.map(|(end, neighbour, arms)| {
                let arms = if neighbour == Neighbour::Piece { DoubleArms(false, false) } else { arms };
                Points(extension(end, neighbour).0 + trim(end, arms, stroke, rule.strokes).0)
            });
            let points_right = if stroke == 0 { 1 - rule.strokes as i64 } else { 2 };
            self.stroke(rule, &reach, Stroke { points_right, top, bottom });
        }
    }

    /// Moves to the middle of a rule's gap, and draws the rule there.
    pub(super) fn vertical_rule_in_gap(&mut self, rule: VerticalRule) {
        self.go_to_gap(rule.gap);
        self.vertical_rule(rule);
    }

    fn stroke(&mut self, rule: VerticalRule, reach: &Reach, Stroke { points_right, top, bottom }: Stroke) {
        let (mark, rise) = (self.mark_of(rule), &reach.rise);
        let [less_above, plus_above] = if reach.is_into_row_above { ["-(.5m)", "+.5m"] } else { [""; 2] };
        let [go_below, less_below] =
            if reach.is_into_row_below { ["\\v'1v-.5m'", "-(1v-.5m)"] } else { [""; 2] };

        // Move to the bottom of the stroke.
        if points_right != 0 {
            write!(self, "\\h'{points_right}p'");
        }
        write!(self, "{go_below}");
        if bottom != Points(0) {
            write!(self, "\\v'{}p'", bottom.0);
        }
        write!(self, "\\s\\n({RULE_SIZE}");
        self.shift_for_rule_size("-");
        // Draw up to its top.
        let length = Points(top.0 - bottom.0);
        write!(self, "\\h'-\\n(#~u'\\L'|\\n({mark}u-{rise}{less_above}{less_below}{length}'\\s0");
        // Move back to the baseline.
        write!(self, "\\v'\\n(\\*(#du-\\n({mark}u+{rise}{plus_above}{}'", Points(-top.0));
        self.shift_for_rule_size("");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_outer_stroke_of_a_corner_is_the_longer() {
        let pair = |end, arms| [0, 1].map(|stroke| trim(end, arms, stroke, 2).0);
        assert_eq!(pair(End::Top, DoubleArms(false, true)), [-1, 1]);
        assert_eq!(pair(End::Top, DoubleArms(true, false)), [1, -1]);
        assert_eq!(pair(End::Bottom, DoubleArms(false, true)), [1, -1]);
        assert_eq!(pair(End::Bottom, DoubleArms(true, true)), [-1, -1]);
    }
}
