//! The one way from marks to a machine's codes. It works a model of the machine, so it knows where the head is.
//!
//! Plain text, retyped paper and adapted roff all come here as lines of [`Mark`]s. The coder orders the marks of a
//! line, moves the head to each, and asks for it. A new kind of mark is a variant of `Mark`; a shift that the machine
//! must be in is a `Mode`, which [`Coder::switch`] changes only when it has to.

use std::collections::BTreeMap;

use super::profile::Profile;
use crate::machine::printer::{Action, FINE_ACROSS, FINE_DOWN, Mode, Model, Printer, type_box_key};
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
    /// Sends the Diablo's carriage straight to a distant column.
    pub jumps: bool,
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
    pub const PLAIN: Self = Self { order: Order::Forward, tabs: false, jumps: true, stretches: false };
    pub const PASSES: Self = Self { order: Order::Passes, ..Self::PLAIN };

    /// For text, which is typed with spaces, and with backspaces if the machine has them.
    pub fn for_text(profile: &Profile) -> Self {
        Self { jumps: false, ..if profile.can_backspace() { Self::PLAIN } else { Self::PASSES } }
    }

    /// The methods that the machine and its line allow.
    pub fn all(profile: &Profile) -> Vec<Self> {
        if profile.model.is_diablo() {
            return [false, true]
                .map(|stretches| Self { order: Order::BothWays, stretches, ..Self::PLAIN })
                .into();
        }
        let can_tab = profile.model.can(Action::SetTab) && !profile.modes().contains(TtyModes::XTABS);
        let with_tabs = [Self::PLAIN, Self::PASSES].map(|method| Self { tabs: true, ..method });
        [Self::PLAIN, Self::PASSES].into_iter().chain(with_tabs.into_iter().filter(|_| can_tab)).collect()
    }
}

/// Something to be put on the paper.
#[derive(Clone, Copy)]
pub enum Mark<'a> {
    /// A slot of the machine's table, which has the codes for it.
    Key { at: Position, slot: u8 },
    /// The strikes of one letter on another paper, which are to be made again in the same places.
    Letter(Letter<'a>),
}

impl Mark<'_> {
    fn at(&self) -> Position {
        match *self {
            Self::Key { at, .. } | Self::Letter(Letter { at, .. }) => at,
        }
    }

    /// Where the head has to be for its first strike.
    fn first_place(&self) -> Position {
        if let Self::Letter(letter) = self { letter.strikes[0].at } else { self.at() }
    }
}

pub struct Coder<'a> {
    profile: &'a Profile,
    model: Model,
    method: Method,
    printer: Printer,
    /// For each slot of the table, the one code that types it, or zero if it takes more. Slot 0 is a space.
    single_codes: [u8; 256],
    bytes: Vec<u8>,
}

/// Bytes that make `strikes`, and leave the paper at `end`. What the machine cannot do comes out wrong: check it.
pub fn retype(strikes: &[Strike], end: Distance, profile: &Profile, method: Method) -> Vec<u8> {
    let mut coder = Coder::for_model(profile.model, profile, method);
    coder.start();
    if method.tabs {
        coder.set_tabs(strikes.iter().map(|strike| strike.at.x).max().unwrap_or_default());
    }
    coder.type_strikes(strikes);
    coder.finish(end);
    coder.bytes
}

/// Brings a machine that has been broken off to the margin of a fresh line, with its modes off.
pub fn reset_codes(printer: Printer, profile: &Profile) -> Vec<u8> {
    let mut coder = Coder { printer, ..Coder::for_model(profile.model, profile, Method::PLAIN) };
    let is_mid_line = coder.head().x != Distance::ZERO;
    coder.reset_modes();
    coder.repeat(Action::LineFeed, is_mid_line.into());
    coder.send(profile.table.finish_codes());
    coder.bytes
}

/// The start codes, and those that switch on the modes that `model` is in.
pub fn setup_codes(model: &Printer, profile: &Profile) -> Vec<u8> {
    let mut coder = Coder::for_model(profile.model, profile, Method::PLAIN);
    coder.start();
    MODES.into_iter().for_each(|mode| coder.switch(mode, model.mechanism.is(mode)));
    coder.set_pitch(model.mechanism.pitch);
    if coder.printer.mechanism.line_height != model.mechanism.line_height {
        coder.ask_with(Action::SetLineHeight, model.mechanism.line_height / FINE_DOWN + 1);
    }
    coder.bytes
}

impl<'a> Coder<'a> {
    /// A coder that uses the codes of `model`, with the table and the line of `profile`.
    pub fn for_model(model: Model, profile: &'a Profile, method: Method) -> Self {
        let single_codes = std::array::from_fn(|slot| match profile.table.glyphs.get(slot as u8).codes {
            _ if slot == 0 => b' ',
            &[code @ b'!'..=b'~'] => code,
            _ => 0,
        });
        Self { profile, model, method, printer: Printer::new(&model), single_codes, bytes: Vec::new() }
    }

    /// A coder for lines of keys, which have been folded to fit the carriage.
    pub fn for_text(profile: &'a Profile) -> Self {
        Self::for_model(profile.model.without_right_stop(), profile, Method::for_text(profile))
    }

    pub fn profile(&self) -> &'a Profile {
        self.profile
    }

    pub fn head(&self) -> Position {
        self.printer.mechanism.head
    }

    /// The codes that have been made since this was last asked.
    pub fn take_bytes(&mut self) -> Vec<u8> {
        self.printer.forget_strikes();
        std::mem::take(&mut self.bytes)
    }

    /// Adds codes that leave the head and the modes as they are, as far as the coder need know.
    pub fn put(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
    }

    pub fn start(&mut self) {
        self.send(&self.profile.table.controls.start);
    }

    /// Leaves the paper at `end`, and the machine as it should be found.
    pub fn finish(&mut self, end: Distance) {
        self.feed_to(end);
        self.reset_modes();
        self.send(self.profile.table.finish_codes());
    }

    /// Makes `strikes` again, a line at a time from the top.
    pub fn type_strikes(&mut self, strikes: &[Strike]) {
        let mut lines: BTreeMap<Distance, Vec<Mark>> = BTreeMap::new();
        letters(strikes).for_each(|letter| lines.entry(letter.at.y).or_default().push(Mark::Letter(letter)));
        lines.into_values().for_each(|line| self.type_line(line));
    }

    /// Feeds the paper to `y`, and says whether that has left the head at the margin with the usual type box.
    pub fn go_to_margin_of(&mut self, y: Distance) -> bool {
        self.feed_to(y);
        self.head().x == Distance::ZERO && !self.printer.mechanism.is(Mode::Greek)
    }

    /// Adds codes, and has the model of the machine obey them.
    pub fn send(&mut self, bytes: &[u8]) {
        let is_newline = bytes == b"\n" && self.profile.modes().contains(TtyModes::CRMOD);
        self.printer.feed(if is_newline { b"\r\n" } else { bytes });
        self.bytes.extend(bytes);
    }

    /// False if the machine has no such code.
    fn ask(&mut self, action: Action) -> bool {
        let dialect = self.model.dialect;
        let code_for =
            |action| if action == Action::Space { Some(&b" "[..]) } else { dialect.code_for(action) };
        let code =
            code_for(action).or_else(|| code_for(Action::Newline).filter(|_| action == Action::LineFeed));
        code.inspect(|code| self.send(code)).is_some()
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
        self.set_pitch(self.model.ruling.pitch);
        self.return_carriage();
    }

    fn return_carriage(&mut self) {
        if self.printer.head().x != Distance::ZERO {
            self.switch(Mode::Plot, false);
            self.ask(Action::Return);
        }
    }

    /// Sets a stop at every eighth column. The old stops may be anywhere, so if the machine cannot clear them all at
    /// once, each is cleared as the carriage passes it.
    fn set_tabs(&mut self, width: Distance) {
        let are_cleared = self.ask(Action::ClearTabs);
        if are_cleared {
            self.send(&vec![0; self.model.tab_clearing_fill]);
        }
        for column in 1..=width / (self.model.ruling.pitch * 8) * 8 {
            self.ask(Action::Space);
            if column % 8 == 0 {
                self.ask(Action::SetTab);
            } else if !are_cleared {
                self.ask(Action::ClearTab);
            }
        }
        self.return_carriage();
    }

    /// Types marks that belong to one line. Those that share a place are struck in the order in which they are given.
    pub fn type_line(&mut self, mut line: Vec<Mark>) {
        if line.is_empty() {
            return;
        }
        let (head, pitch) = (self.printer.head().x, self.model.ruling.pitch);
        line.sort_by_key(|mark| mark.at().x);
        let (left, right) = (line[0].at(), line[line.len() - 1].at());
        let is_backward = self.method.order == Order::BothWays && right.x - head < head - left.x;
        if is_backward {
            line.sort_by_key(|mark| -mark.at().x);
        } else if self.method.order == Order::Passes {
            let passes =
                line.chunk_by(|one, other| one.at() == other.at()).flat_map(|pile| pile.iter().enumerate());
            let mut passes: Vec<(usize, &Mark)> = passes.collect();
            passes.sort_by_key(|&(pass, _)| pass);
            line = passes.into_iter().map(|(_, mark)| *mark).collect();
        }
        // The carriage comes home while the paper moves. It is not asked to if a line feed brings it anyway.
        let is_far = self.method.order == Order::Passes || head - left.x > left.x.min(pitch * 8);
        let comes_home = self.model.can(Action::Newline) || self.profile.modes().contains(TtyModes::CRMOD);
        if self.method.order != Order::BothWays && is_far && !comes_home {
            self.return_carriage();
        }
        self.feed_to(left.y);
        self.switch(Mode::Backward, is_backward);
        for (index, mark) in line.iter().enumerate() {
            match *mark {
                Mark::Key { at, slot } => self.press(at.x, slot),
                Mark::Letter(Letter { strikes, .. }) => {
                    let following = line.get(index + 1).map(Mark::first_place);
                    for (index, &strike) in strikes.iter().enumerate() {
                        self.strike(strike, strikes.get(index + 1).map(|next| next.at).or(following));
                    }
                }
            }
        }
    }

    /// The fast path of [`Self::type_line`], for a line that begins at the margin and has one key or none in each
    /// column, where none is slot 0. If a column is `None`, or a key needs more than one code, it types nothing and gives
    /// false.
    pub fn type_plain_line(&mut self, slots: impl Iterator<Item = Option<u8>>) -> bool {
        let start = self.bytes.len();
        self.bytes.extend(slots.map(|slot| slot.map_or(0, |slot| self.single_codes[usize::from(slot)])));
        let is_plain = !self.bytes[start..].contains(&0);
        if !is_plain {
            self.bytes.truncate(start);
        }
        self.printer.mechanism.head.x = self.model.ruling.pitch * (self.bytes.len() - start) as i32;
        is_plain
    }

    /// Strikes a slot of the table. Its codes are trusted to move the head on by one column.
    fn press(&mut self, x: Distance, slot: u8) {
        self.carry_to(x);
        let table = &self.profile.table;
        table.controls.spell(table.glyphs.get(slot).codes, &mut self.bytes);
        self.printer.mechanism.head.x = x + self.model.ruling.pitch;
    }

    /// Feeds so many half lines with the table's codes, for a line of keys to be typed from the margin.
    pub fn next_line(&mut self, half_lines: usize) {
        let controls = &self.profile.table.controls;
        if half_lines < 2 && self.head().x != Distance::ZERO {
            self.put(b"\r");
        }
        (0..half_lines / 2).for_each(|_| self.put(&controls.newline));
        if half_lines % 2 == 1 {
            self.put(&controls.half_down);
        }
        self.printer.mechanism.head.x = Distance::ZERO;
    }

    fn strike(&mut self, strike: Strike, next: Option<Position>) {
        self.feed_to(strike.at.y);
        self.carry_to(strike.at.x);
        if let Some(next) = next {
            let step = self.ahead(next.x);
            let is_plotted =
                step.abs() < self.model.ruling.pitch && (step != Distance::ZERO || next.y != strike.at.y);
            self.switch(Mode::Plot, is_plotted);
            if self.method.stretches && !is_plotted && !self.set_pitch(step) {
                self.set_pitch(self.model.ruling.pitch);
            }
        }
        let key = type_box_key(strike.glyph).filter(|_| self.model.can(Action::Switch(Mode::Greek, true)));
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
        if steps != 0 && (!is_plotted || self.model.can_plot()) {
            self.switch(Mode::Plot, is_plotted);
            self.repeat(action, steps);
        }
    }

    fn feed_to(&mut self, y: Distance) {
        if y == self.head().y {
            return;
        }
        let line = self.printer.mechanism.line_height;
        let rest = |coder: &Self| y - coder.printer.head().y;
        self.go(rest(self), line, [Action::LineFeed, Action::LineUp], false);
        if self.model.can(Action::HalfDown) && !self.printer.mechanism.is(Mode::Plot) {
            self.go(rest(self), line / 2, [Action::HalfDown, Action::HalfUp], false);
        }
        self.go(rest(self), FINE_DOWN, [Action::LineFeed, Action::LineUp], true);
    }

    fn carry_to(&mut self, x: Distance) {
        const ACROSS: [Action; 2] = [Action::Space, Action::Backspace];
        let (head, pitch) = (self.printer.head().x, self.model.ruling.pitch);
        if x == head {
            return;
        }
        let is_worth_a_tab = (x - head).abs() >= pitch * if self.method.stretches { 1 } else { 3 };
        if self.method.jumps && is_worth_a_tab && self.model.is_diablo() {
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
        let (head, pitch) = (self.printer.head().x, self.model.ruling.pitch);
        let stop = pitch * 8 * (head / (pitch * 8) + 1);
        if stop > x || stop - head < pitch * 3 {
            return false;
        }
        self.switch(Mode::Plot, false);
        self.ask(Action::Tab) && self.printer.head().x > head
    }
}
