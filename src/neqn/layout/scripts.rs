//! Subscripts and superscripts.

use super::{BoxName, LINE, Layout, LayoutResult, at_least_six, em, in_steps, narrow_space_if};
use crate::charset::units::Length;
use crate::neqn::lexer::Kind;
use crate::neqn::tree::{Form, Node};

/// Where a script goes.
#[derive(Clone, Copy)]
struct Placed {
    name: BoxName,
    /// How far it is moved from the baseline of its base.
    down: Length,
    /// How far it reaches beyond its base.
    overhang: Length,
}

impl Layout {
    pub(super) fn smaller(&mut self, node: &Node, step: impl Fn(&Self) -> i16) -> LayoutResult {
        self.apply_events(node.start)?;
        self.size = self.size.wrapping_sub(step(self));
        self.set_with_lookahead(node)
    }

    /// Gives back one step of size. Quirk (neqn/shift.c): neqn gives back one step too few for any base, so an
    /// equation's type shrinks as it goes.
    fn larger(&mut self) {
        self.size = self.size.wrapping_add(self.global.size_step);
    }

    /// The size that is one step larger, as it is written.
    fn next_size(&self) -> i16 {
        at_least_six(self.size.wrapping_add(self.global.size_step))
    }

    pub(super) fn scripts(&mut self, base: &Node, low: Option<&Node>, high: Option<&Node>) -> LayoutResult {
        let name = self.set_with_lookahead(base)?;
        let mut lay = |script: Option<&Node>| {
            script.map(|node| self.smaller(node, |this| this.global.size_step)).transpose()
        };
        let (low, high) = (lay(low)?, lay(high)?);
        if self.is_typeset() && matches!(base.form, Form::Atom(sign) if sign.kind == Kind::Integral) {
            self.follow_slope_of_integral(low, high);
        }
        if let (Some(_), Some(high)) = (low, high) {
            self.even_up_pair(high);
        }
        let lower = low.map(|low| self.place_subscript(name, low));
        let upper = high.map(|high| self.place_superscript(name, high));
        if let (Some(lower), Some(upper)) = (lower, upper) {
            self.stack_scripts(name, lower, upper)?;
        } else if let Some(script) = lower.or(upper) {
            self.append_script(name, script, upper.is_some());
        }
        if self.is_typeset() {
            self.larger();
        }
        let [below, above] =
            [lower, upper].map(|script| script.map_or(Length::ZERO, |script| script.overhang));
        self.boxes[name].height += below + above;
        self.boxes[name].depth += below;
        self.boxes.release(low.into_iter().chain(high));
        Ok(name)
    }

    fn follow_slope_of_integral(&mut self, low: Option<BoxName>, high: Option<BoxName>) {
        if let Some(low) = low {
            writeln!(self.script, ".ds {low} \\h'-0.4m'\\v'0.4m'\\*({low}\\v'-0.4m'");
        }
        if let Some(high) = high {
            writeln!(self.script, ".ds {high} \\v'-0.3m'\\*({high}\\v'0.3m'");
        }
    }

    /// The second script of a pair has been set two steps smaller, and is to be printed in the size of the first.
    fn even_up_pair(&mut self, second: BoxName) {
        if self.is_typeset() {
            self.boxes[second].height =
                in_steps(self.boxes[second].height * self.next_size() / at_least_six(self.size));
        }
        self.larger();
    }

    /// Its top is half a line or half an em above the baseline. A small one drops to the bottom of its base.
    fn place_subscript(&self, base: BoxName, name: BoxName) -> Placed {
        let (base, script) = (self.boxes[base], self.boxes[name]);
        let top =
            if self.is_typeset() { in_steps(em(self.next_size()) / 2) } else { LINE - self.least_rise() };
        let down =
            if top + base.depth > script.height { base.depth - script.depth } else { script.above() - top };
        Placed { name, down, overhang: (script.height - base.depth - top).max(Length::ZERO) }
    }

    /// Its bottom is part of the way up its base. A small one rises to the top.
    fn place_superscript(&self, base: BoxName, name: BoxName) -> Placed {
        if self.has_only_whole_lines() {
            let (up, overhang) = self.superscript_of_whole_lines(base, name);
            return Placed { name, down: -up, overhang };
        }
        let (base, script, device) = (self.boxes[base], self.boxes[name], self.global.device);
        let bottom = device.distance(1, 4, base.above());
        let up = if bottom + script.height < base.above() {
            base.above() - script.above() + device.distance(1, 2, em(at_least_six(self.size)))
        } else {
            bottom + script.depth
        };
        let overhang = (script.height - device.distance(1, 6, base.above())).max(Length::ZERO);
        Placed { name, down: -up, overhang }
    }

    fn append_script(&mut self, base: BoxName, Placed { name, down, .. }: Placed, is_above: bool) {
        let u = self.vertical_unit();
        write!(self.script, ".as {base} \\v'{down}{u}'");
        if self.is_typeset() {
            let (left, script, step) = (self.boxes[base], self.boxes[name], self.global.size_step);
            let before =
                narrow_space_if(self.leans_into(left, script) || is_above && self.ends_in_italic(left));
            let after = self.room_to_lean(script);
            write!(self.script, "\\s-{step}{before}\\*({name}\\s+{step}{after}");
            self.boxes[base].last = script.last.filter(|_| after.is_empty());
        } else {
            write!(self.script, "\\*({name}");
        }
        writeln!(self.script, "\\v'{}{u}'", -down);
    }

    fn stack_scripts(&mut self, base: BoxName, lower: Placed, upper: Placed) -> LayoutResult<()> {
        let u = self.vertical_unit();
        let (low, drop, high, lift) = (lower.name, lower.down, upper.name, upper.down);
        let widest = self.boxes.take()?;
        let (mut small, mut large) = (String::new(), String::new());
        if self.is_typeset() {
            self.measure_with_room_to_lean(base, low, high);
            (small, large) = (format!("\\s{}", at_least_six(self.size)), format!("\\s{}", self.next_size()));
        } else {
            self.measure(low, self.size);
            self.measure(high, self.size);
        }
        writeln!(self.script, ".nr {widest} \\n({high}");
        self.widen(widest, low);
        writeln!(
            self.script,
            ".as {base} \\v'{drop}{u}'{small}\\*({low}\\h'-\\n({low}u'\\v'{}{u}'\\",
            lift - drop
        );
        writeln!(self.script, "{small}\\*({high}\\h'-\\n({high}u+\\n({widest}u'{large}\\v'{}{u}'", -lift);
        self.boxes.release([widest]);
        Ok(())
    }

    fn measure_with_room_to_lean(&mut self, base: BoxName, low: BoxName, high: BoxName) {
        if self.leans_into(self.boxes[base], self.boxes[low]) {
            writeln!(self.script, ".ds {low} \\|\\*({low}");
        }
        let more = narrow_space_if(self.leans_into(self.boxes[base], self.boxes[high]));
        if self.ends_in_italic(self.boxes[low]) {
            writeln!(self.script, ".as {low} \\|");
            self.boxes[base].last = None;
        }
        self.measure(low, self.size);
        writeln!(self.script, ".ds {high} \\|{more}\\*({high}");
        self.measure(high, self.size);
    }
}
