//! Boxes centred above and below others: limits and fractions.

use super::boxes::Shape;
use super::{BoxName, LINE, Layout, LayoutResult, at_least_six};
use crate::charset::units::Length;
use crate::neqn::tree::Node;

/// How much smaller a limit is. Quirk (neqn/e.y, `from` and `to`): `-p` does not change it.
const LIMIT_SIZE_STEP: i16 = 3;

impl Layout {
    pub(super) fn limits(&mut self, base: &Node, low: Option<&Node>, high: Option<&Node>) -> LayoutResult {
        let base = self.set_with_lookahead(base)?;
        self.is_in_lower_limit |= low.is_some();
        let low = low.map(|node| self.smaller(node, |_| LIMIT_SIZE_STEP)).transpose()?;
        let step = |this: &Self| if this.is_in_lower_limit { 0 } else { LIMIT_SIZE_STEP };
        let high = high.map(|node| self.smaller(node, step)).transpose()?;
        self.is_in_lower_limit &= low.is_none();
        self.stack_limits(base, low, high)
    }

    fn stack_limits(&mut self, base: BoxName, low: Option<BoxName>, high: Option<BoxName>) -> LayoutResult {
        let u = self.vertical_unit();
        let (all, middle, small) = (self.boxes.take()?, self.boxes[base], at_least_six(self.size));
        self.size = self.size.wrapping_add(LIMIT_SIZE_STEP);
        let (size, mut height) = (at_least_six(self.size), middle.height);
        self.measure(base, size);
        writeln!(self.script, ".nr {all} \\n({base}");
        for limit in low.into_iter().chain(high) {
            self.measure(limit, small);
            self.widen(all, limit);
            height += self.boxes[limit].height;
        }
        write!(self.script, ".ds {all} ");
        if let Some(low) = low {
            let down = self.boxes[low].above() + middle.depth;
            write!(self.script, "\\v'{down}{u}'\\h'\\n({all}u-\\n({low}u/2u'\\s{small}\\*({low}\\s{size}");
            writeln!(self.script, "\\h'-\\n({all}u-\\n({low}u/2u'\\v'{}{u}'\\", -down);
        }
        let rounding = if self.is_typeset() { "" } else { "+2u" };
        writeln!(
            self.script,
            "\\h'\\n({all}u-\\n({base}u/2u'\\*({base}\\h'\\n({all}u-\\n({base}u{rounding}/2u'\\"
        );
        if let Some(high) = high {
            let up = middle.above() + self.boxes[high].depth;
            write!(
                self.script,
                "\\v'{}{u}'\\h'-\\n({all}u-\\n({high}u/2u'\\s{small}\\*({high}\\s{size}",
                -up
            );
            writeln!(self.script, "\\h'\\n({all}u-\\n({high}u/2u'\\v'{up}{u}'\\");
        }
        self.script.put("\n");
        self.boxes[all] =
            Shape::built_up(height, middle.depth + low.map_or(Length::ZERO, |low| self.boxes[low].height));
        self.boxes.release([base].into_iter().chain(low).chain(high));
        Ok(all)
    }

    pub(super) fn fraction(&mut self, over: BoxName, under: BoxName) -> LayoutResult {
        let u = self.vertical_unit();
        let (bar, upper, lower) = (self.boxes.take()?, self.boxes[over], self.boxes[under]);
        // The bar is so far above the baseline, and the numerator so far above the bar.
        let (axis, clearance, pen) = match self.has_only_whole_lines() {
            true => (Length::ZERO, LINE, r"\(mi"),
            false => (self.distance(1, 3), self.distance(0, 3), ""),
        };
        self.measure(over, self.size);
        self.measure(under, self.size);
        writeln!(self.script, ".nr {bar} \\n({over}");
        self.widen(bar, under);
        let (to_bar, length, after_bar) = if self.is_typeset() {
            writeln!(self.script, ".nr {bar} \\n({bar}+\\s{}.5m\\s0", at_least_six(self.size));
            ("/2u+.1m", "-.2m", r"\h'.1m'")
        } else if self.has_only_whole_lines() {
            // The bar must not look like a minus sign, or run into one.
            writeln!(self.script, ".if \\n({bar}<2m .nr {bar} +2m");
            ("-2u/2u", "", r"\ ")
        } else {
            ("-2u/2u", "", "")
        };
        let (down, up) = (lower.above() - axis, lower.above() + clearance + upper.depth);
        writeln!(self.script, ".ds {over} \\v'{down}{u}'\\h'\\n({bar}u-\\n({under}u/2u'\\*({under}\\");
        writeln!(self.script, "\\h'-\\n({under}u-\\n({over}u/2u'\\v'{}{u}'\\*({over}\\", -up);
        write!(self.script, "\\h'-\\n({bar}u-\\n({over}u{to_bar}'\\v'{}{u}'", upper.depth + clearance);
        writeln!(self.script, "\\l'\\n({bar}u{length}{pen}'{after_bar}\\v'{axis}{u}'");
        if self.has_only_whole_lines() {
            writeln!(self.script, ".ds {over} \\ \\*({over}");
        }
        self.boxes[over] = Shape::built_up(upper.height + lower.height + clearance, lower.height - axis);
        self.boxes.release([under, bar]);
        Ok(over)
    }
}
