//! From paper back to bytes. It works a model of the machine, so it always knows where the head is.

use std::collections::BTreeMap;

use super::profile::Profile;
use crate::machine::printer::{Action, FINE_ACROSS, FINE_DOWN, Mode, Printer, type_box_key};
use crate::paper::{Distance, Ink, Letter, Position, Strike, letters};
use crate::termtab::TtyModes;

/// The modes that can be left on.
const MODES: [Mode; 7] =
    [Mode::Plot, Mode::Backward, Mode::Greek, Mode::Red, Mode::Bold, Mode::Shadow, Mode::Underline];
/// Operands that would be taken for fill, ETX or flow control, or that a driver would drop or change.
const UNSAFE_OPERANDS: [i32; 6] = [0o3, 0o4, 0o11, 0o12, 0o21, 0o23];
/// The longest step that is set at once.
const LONGEST_STEP: Distance = Distance(180);

/// A way of typing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method {
    pub order: Order,
    /// Sets tab stops first, and uses them.
    pub tabs: bool,
    /// Sets the Diablo's step for each character, so that it carries the head to the next.
    pub stretches: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Forward,
    /// Each line begins at whichever end is nearer.
    BothWays,
    /// The carriage goes over the line again in place of backspacing.
    Passes,
}

impl Method {
    pub const PLAIN: Self = Self { order: Order::Forward, tabs: false, stretches: false };
    pub const PASSES: Self = Self { order: Order::Passes, ..Self::PLAIN };

    /// Those that the machine and its line allow.
    pub fn all(profile: &Profile) -> Vec<Self> {
        if profile.model.is_diablo() {
            return [false, true]
                .map(|stretches| Self { order: Order::BothWays, tabs: false, stretches })
                .into();
        }
        let can_tab = profile.model.can(Action::SetTab) && !profile.modes().contains(TtyModes::XTABS);
        let with_tabs = [Self::PLAIN, Self::PASSES].map(|method| Self { tabs: true, ..method });
        [Self::PLAIN, Self::PASSES].into_iter().chain(with_tabs.into_iter().filter(|_| can_tab)).collect()
    }
}

struct Retypist<'a> {
    profile: &'a Profile,
    method: Method,
    printer: Printer,
    bytes: Vec<u8>,
}

/// Bytes that make `strikes`, and leave the paper at `end`. What the machine cannot do comes out wrong: check it.
pub fn retype(strikes: &[Strike], end: Distance, profile: &Profile, method: Method) -> Vec<u8> {
    let mut typist = Retypist { profile, method, printer: Printer::new(&profile.model), bytes: Vec::new() };
    typist.send(&profile.table.controls.start);
    let mut lines: BTreeMap<Distance, Vec<Letter>> = BTreeMap::new();
    letters(strikes).for_each(|letter| lines.entry(letter.at.y).or_default().push(letter));
    if method.tabs {
        typist.set_tabs(strikes.iter().map(|strike| strike.at.x).max().unwrap_or_default());
    }
    lines.into_values().for_each(|line| typist.type_line(line));
    typist.feed_to(end);
    typist.reset_modes();
    typist.send(profile.table.finish_codes());
    typist.bytes
}

/// Brings a machine that has been broken off to the margin of a fresh line, with its modes off.
pub fn reset_codes(printer: Printer, profile: &Profile) -> Vec<u8> {
    let mut typist = Retypist { profile, method: Method::PLAIN, printer, bytes: Vec::new() };
    let is_mid_line = typist.printer.head().x != Distance::ZERO;
    typist.reset_modes();
    typist.repeat(Action::LineFeed, is_mid_line.into());
    typist.send(profile.table.finish_codes());
    typist.bytes
}

/// The start codes, and those that switch on the modes that `model` is in.
pub fn setup_codes(model: &Printer, profile: &Profile) -> Vec<u8> {
    let printer = Printer::new(&profile.model);
    let mut typist = Retypist { profile, method: Method::PLAIN, printer, bytes: Vec::new() };
    typist.send(&profile.table.controls.start);
    MODES.into_iter().for_each(|mode| typist.switch(mode, model.mechanism.is(mode)));
    typist.set_pitch(model.mechanism.pitch);
    if typist.printer.mechanism.line_height != model.mechanism.line_height {
        typist.ask_with(Action::SetLineHeight, model.mechanism.line_height / FINE_DOWN + 1);
    }
    typist.bytes
}

impl Retypist<'_> {
    fn send(&mut self, bytes: &[u8]) {
        let is_newline = bytes == b"\n" && self.profile.modes().contains(TtyModes::CRMOD);
        self.printer.feed(if is_newline { b"\r\n" } else { bytes });
        self.bytes.extend(bytes);
    }

    /// False if the machine has no such code.
    fn ask(&mut self, action: Action) -> bool {
        let code_for = |action| self.profile.model.dialect.code_for(action);
        let code =
            code_for(action).or_else(|| code_for(Action::Newline).filter(|_| action == Action::LineFeed));
        code.or((action == Action::Space).then_some(b" ")).inspect(|code| self.send(code)).is_some()
    }

    fn repeat(&mut self, action: Action, times: i32) {
        (0..times).for_each(|_| _ = self.ask(action));
    }

    fn ask_with(&mut self, action: Action, operand: i32) -> bool {
        let can = (1..0o140).contains(&operand) && !UNSAFE_OPERANDS.contains(&operand) && self.ask(action);
        can.then(|| self.send(&[operand as u8])).is_some()
    }

    fn switch(&mut self, mode: Mode, is_on: bool) {
        if self.printer.mechanism.is(mode) == is_on {
            return;
        }
        // The DASI 300 can be switched off outright, but only by ringing its bell.
        if !self.ask(Action::Toggle(mode)) && !self.ask(Action::Switch(mode, is_on)) && !is_on {
            self.ask(Action::EndEmphasis);
        }
    }

    fn set_pitch(&mut self, pitch: Distance) -> bool {
        self.printer.mechanism.pitch == pitch || self.ask_with(Action::SetPitch, pitch / FINE_ACROSS + 1)
    }

    fn reset_modes(&mut self) {
        MODES.into_iter().for_each(|mode| self.switch(mode, false));
        self.set_pitch(self.profile.model.ruling.pitch);
        self.return_carriage();
    }

    fn return_carriage(&mut self) {
        if self.printer.head().x != Distance::ZERO {
            self.switch(Mode::Plot, false);
            self.ask(Action::Return);
        }
    }

    /// The stops may be anywhere at first. A machine that cannot clear them all has each column cleared in passing.
    fn set_tabs(&mut self, width: Distance) {
        let are_cleared = self.ask(Action::ClearTabs);
        if are_cleared {
            self.send(&vec![0; self.profile.model.tab_clearing_fill]);
        }
        for column in 1..=width / (self.profile.model.ruling.pitch * 8) * 8 {
            self.ask(Action::Space);
            if column % 8 == 0 {
                self.ask(Action::SetTab);
            } else if !are_cleared {
                self.ask(Action::ClearTab);
            }
        }
        self.return_carriage();
    }

    fn type_line(&mut self, mut line: Vec<Letter>) {
        let (head, pitch) = (self.printer.head().x, self.profile.model.ruling.pitch);
        line.sort_by_key(|letter| letter.at.x);
        let (left, right) = (line[0].at, line[line.len() - 1].at);
        let is_backward = self.method.order == Order::BothWays && right.x - head < head - left.x;
        if is_backward {
            line.sort_by_key(|letter| -letter.at.x);
        } else if self.method.order == Order::Passes {
            let passes =
                line.chunk_by(|one, other| one.at == other.at).flat_map(|pile| pile.iter().enumerate());
            let mut passes: Vec<(usize, &Letter)> = passes.collect();
            passes.sort_by_key(|&(pass, _)| pass);
            line = passes.into_iter().map(|(_, letter)| *letter).collect();
        }
        // The carriage comes home while the paper moves. Where a line feed brings it, it needs no asking.
        let is_far = self.method.order == Order::Passes || head - left.x > left.x.min(pitch * 8);
        let comes_home =
            self.profile.model.can(Action::Newline) || self.profile.modes().contains(TtyModes::CRMOD);
        if self.method.order != Order::BothWays && is_far && !comes_home {
            self.return_carriage();
        }
        self.feed_to(left.y);
        self.switch(Mode::Backward, is_backward);
        let mut strikes = line.iter().flat_map(|letter| letter.strikes).peekable();
        while let Some(&strike) = strikes.next() {
            self.strike(strike, strikes.peek().map(|next| next.at));
        }
    }

    fn strike(&mut self, strike: Strike, next: Option<Position>) {
        self.feed_to(strike.at.y);
        self.carry_to(strike.at.x);
        if let Some(next) = next {
            let step = self.ahead(next.x);
            let is_plotted = step.abs() < self.profile.model.ruling.pitch
                && (step != Distance::ZERO || next.y != strike.at.y);
            self.switch(Mode::Plot, is_plotted);
            if self.method.stretches && !is_plotted && !self.set_pitch(step) {
                self.set_pitch(self.profile.model.ruling.pitch);
            }
        }
        let key =
            type_box_key(strike.glyph).filter(|_| self.profile.model.can(Action::Switch(Mode::Greek, true)));
        self.switch(Mode::Greek, key.is_some());
        self.switch(Mode::Red, strike.ink == Ink::Red);
        match key.or(u8::try_from(strike.glyph).ok().filter(u8::is_ascii)) {
            Some(key) => self.send(&[key]),
            None => _ = self.ask(Action::Spoke(strike.glyph)),
        }
    }

    /// How far `x` lies beyond the head, in the direction of typing.
    fn ahead(&self, x: Distance) -> Distance {
        let distance = x - self.printer.head().x;
        if self.printer.mechanism.is(Mode::Backward) { -distance } else { distance }
    }

    /// Takes whole `step`s toward a place that is `distance` away, in plot mode or out of it.
    fn go(&mut self, distance: Distance, step: Distance, actions: [Action; 2], is_plotted: bool) {
        let (steps, action) = (distance.abs() / step, actions[usize::from(distance < Distance::ZERO)]);
        if steps != 0 && (!is_plotted || self.profile.model.can_plot()) {
            self.switch(Mode::Plot, is_plotted);
            self.repeat(action, steps);
        }
    }

    fn feed_to(&mut self, y: Distance) {
        let line = self.printer.mechanism.line_height;
        let rest = |typist: &Self| y - typist.printer.head().y;
        self.go(rest(self), line, [Action::LineFeed, Action::LineUp], false);
        if self.profile.model.can(Action::HalfDown) && !self.printer.mechanism.is(Mode::Plot) {
            self.go(rest(self), line / 2, [Action::HalfDown, Action::HalfUp], false);
        }
        self.go(rest(self), FINE_DOWN, [Action::LineFeed, Action::LineUp], true);
    }

    fn carry_to(&mut self, x: Distance) {
        const ACROSS: [Action; 2] = [Action::Space, Action::Backspace];
        let (head, pitch) = (self.printer.head().x, self.profile.model.ruling.pitch);
        let is_worth_a_tab = (x - head).abs() >= pitch * if self.method.stretches { 1 } else { 3 };
        if self.profile.model.is_diablo() && is_worth_a_tab {
            let column = x.in_steps_of(pitch).max(0);
            self.switch(Mode::Plot, false);
            let is_there = self.set_pitch(pitch) && (x % pitch == Distance::ZERO || !self.method.stretches);
            let _ = is_there
                && (self.ask_with(Action::GoToColumn, column + 1)
                    || self.ask_with(Action::GoToColumn, column));
        } else if x < head && (self.method.order == Order::Passes || x < head - x - pitch * 4) {
            self.return_carriage();
        }
        while self.method.tabs && self.tab_toward(x) {}
        while self.method.stretches
            && let distance = self.ahead(x).clamp(-LONGEST_STEP, LONGEST_STEP)
            && distance.abs() >= pitch
            && let from = self.printer.head().x
        {
            let step =
                if self.set_pitch(distance.abs()) { distance.abs() } else { self.printer.mechanism.pitch };
            self.go(distance, step, ACROSS, false);
            if self.printer.head().x == from {
                break;
            }
        }
        if self.ahead(x).abs() >= pitch {
            self.set_pitch(pitch);
            self.go(self.ahead(x), pitch, ACROSS, false);
        }
        self.go(self.ahead(x), Distance::PLOT_ACROSS, ACROSS, true);
    }

    /// False if the next stop is beyond `x`, or too near to save anything.
    fn tab_toward(&mut self, x: Distance) -> bool {
        let (head, pitch) = (self.printer.head().x, self.profile.model.ruling.pitch);
        let stop = pitch * 8 * (head / (pitch * 8) + 1);
        if stop > x || stop - head < pitch * 3 {
            return false;
        }
        self.switch(Mode::Plot, false);
        self.ask(Action::Tab) && self.printer.head().x > head
    }
}
