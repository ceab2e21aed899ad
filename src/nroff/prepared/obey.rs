//! Takes the steps of the macros being read, for as long as one follows another.

use std::mem;
use std::rc::Rc;

use super::step::{Action, Branch, Choice, Expression, Piece, Signed, Step, Word};
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::macros::Meaning;
use crate::nroff::name::Name;
use crate::nroff::read::{Scale, TabAlignment, Unit};
use crate::nroff::requests::{conditions, definitions, layout, pages};
use crate::units::Length;

/// Where a step has left the input.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    /// At the next step.
    Next,
    /// Past a branch that is not taken.
    Further,
    /// In another macro, which it has called or a trap has sprung.
    Elsewhere,
    /// Anywhere, for the reader has had to finish its line.
    Unsettled,
    Declined,
}

/// The value, or else the step declines.
macro_rules! known {
    ($value:expr) => {
        match $value {
            Some(value) => value,
            None => return Ok(Outcome::Declined),
        }
    };
}

impl Formatter<'_> {
    /// Returns at the start of a line that the reader must take.
    #[inline(always)]
    pub fn obey_prepared_lines(&mut self) -> Flow {
        if self.input.is_at_line_in_macro() && self.is_as_steps_suppose() {
            self.obey_macros()
        } else {
            Ok(())
        }
    }

    #[inline(never)]
    fn obey_macros(&mut self) -> Flow {
        loop {
            let outcome = if self.input.is_at_end_of_macro() { Outcome::Next } else { self.obey_macro()? };
            let goes_on = match outcome {
                // An ejection goes on when its macro ends, which the main loop sees to.
                Outcome::Next | Outcome::Further => {
                    !self.page.is_ejecting() && self.input.leave_finished_macro()
                }
                Outcome::Elsewhere => true,
                Outcome::Unsettled => self.is_as_steps_suppose(),
                Outcome::Declined => false,
            };
            if !(goes_on && self.input.is_at_line_in_macro()) {
                return Ok(());
            }
        }
    }

    #[inline(always)]
    fn is_as_steps_suppose(&self) -> bool {
        self.alphabet.has_usual_syntax()
            && (self.env.control, self.env.no_break_control) == (b'.', b'\'')
            && !self.control.has_literal_lines()
            && self.reader.scale == Scale::default()
            && !self.input.is_scratch_in_use()
    }

    /// The outcome of the last step. If that is still within the macro, the macro has ended.
    #[inline(always)]
    fn obey_macro(&mut self) -> Flow<Outcome> {
        let body = Rc::clone(self.input.body());
        let script =
            known!(body.steps.script.get().filter(|script| !script.requests.meets(self.macros.displaced)));
        let mut steps = script.steps_from(self.input.place_in_body());
        while let Some(step) = steps.split_off_first() {
            match self.obey(step)? {
                Outcome::Next => {}
                Outcome::Further => steps = script.steps_from(self.input.place_in_body()),
                outcome => return Ok(outcome),
            }
        }
        Ok(if self.input.is_at_end_of_macro() { Outcome::Next } else { Outcome::Declined })
    }

    #[inline(always)]
    fn obey(&mut self, step: &Step) -> Flow<Outcome> {
        match &step.action {
            Action::Nothing(passed) => known!(self.is_idle(passed).then_some(())),
            Action::Font(name) => self.select_font(*name),
            Action::InputTrap(lines, name) => {
                let lines = known!(self.length(lines, Unit::Count)).0;
                self.env.input_trap = (lines != 0).then_some((lines, *name));
            }
            Action::SetRegister(name, number) => {
                let change = known!(self.change(number, Unit::Basic));
                let value = self.register(*name);
                *value = change.applied_to_count(*value);
            }
            Action::Divert(None) if self.levels.is_only_page() => {}
            Action::LineLength(number) => {
                let length =
                    known!(self.setting(number.as_ref(), self.env.line_length.get(), layout::SHORTEST_LINE));
                layout::set_line_length(self, length);
            }
            Action::TabStops(stops) => known!(self.set_tab_stops(stops)),
            Action::Branch(choice, branch) => {
                let holds = known!(self.choose(choice));
                return self.follow(step, branch, holds);
            }
            Action::Call(name, words) => return self.call(step, *name, words),
            _ => return self.obey_far_reaching(step),
        }
        self.pass_line(step.next);
        Ok(Outcome::Next)
    }

    #[inline(always)]
    fn choose(&mut self, choice: &Choice) -> Option<bool> {
        let (test, has_else) = match choice {
            Choice::If(test) => (test, false),
            Choice::IfElse(test) => (self.control.has_room_for_alternative().then_some(test)?, true),
            Choice::Else => return Some(self.control.alternatives.pop().unwrap_or(false)),
        };
        let holds = self.holds(test)?;
        if has_else {
            self.control.alternatives.push(!holds);
        }
        Some(holds)
    }

    /// The steps that may spring a trap, or change a macro that is being read.
    #[inline(always)]
    fn obey_far_reaching(&mut self, step: &Step) -> Flow<Outcome> {
        let (indent, depth) = (self.env.indent.get(), self.input.depth());
        match &step.action {
            Action::Simple(request, passed) if self.is_idle(passed) => request(self.at_end_of(step))?,
            Action::Divert(name) if name.is_none() || !self.levels.is_full() => {
                pages::divert_to(self.at_end_of(step), *name, false)?
            }
            Action::Indent(number) => {
                let indent = known!(self.setting(number.as_ref(), indent, Length::ZERO));
                layout::set_indent(self.at_end_of(step), indent)?;
            }
            Action::TemporaryIndent(number) => {
                let indent = known!(self.setting(Some(number), indent, Length::ZERO));
                layout::set_temporary_indent(self.at_end_of(step), indent)?;
            }
            Action::Space(terms) => {
                let distance = known!(self.distance(terms.as_ref()));
                self.at_end_of(step).space(Some(distance))?;
            }
            Action::Need(terms) => {
                let distance = known!(self.distance(terms.as_ref()));
                pages::make_room(self.at_end_of(step), distance)?;
            }
            Action::DefineString(name, pieces) => {
                known!(self.expand_to_text(pieces));
                self.spend(self.control.text.len())?;
                self.check_storage(self.control.text.len())?;
                definitions::replace(self.at_end_of(step), *name);
            }
            Action::Text(pieces) if self.is_ready_for_words() => {
                known!(self.expand_to_text(pieces));
                self.spend(self.control.text.len())?;
                known!(self.fill_whole_line().then_some(()));
                self.at_end_of(step).count_input_line()?;
            }
            _ => return Ok(Outcome::Declined),
        }
        let is_undisturbed = !self.cut_off_orphans() && self.input.depth() == depth;
        self.begin_line();
        Ok(if is_undisturbed { Outcome::Next } else { Outcome::Elsewhere })
    }

    /// As a request leaves things once it has read the whole of its line.
    #[inline(always)]
    fn at_end_of(&mut self, step: &Step) -> &mut Self {
        self.pass_line(step.next);
        (self.reader.at_line_end, self.control.suppresses_break) = (true, step.suppresses_break);
        self
    }

    #[inline(never)]
    fn distance(&self, terms: Option<&Expression>) -> Option<Length> {
        let Some(terms) = terms else { return Some(self.env.vertical_spacing.get()) };
        self.length(terms, Unit::Lines)
    }

    #[inline(never)]
    fn set_tab_stops(&mut self, stops: &[Expression]) -> Option<()> {
        let mut set = self.env.tab_stops.clone();
        for (index, stop) in stops.iter().enumerate() {
            set.set(index, self.length(stop, Unit::Ems)?.max(Length::ZERO), TabAlignment::Left);
        }
        set.end_at(stops.len());
        self.env.tab_stops = set;
        Some(())
    }

    /// The inner `None` is for a request without an operand.
    #[inline(never)]
    fn setting(&self, number: Option<&Signed>, present: Length, least: Length) -> Option<Option<Length>> {
        let Some(number) = number else { return Some(None) };
        Some(Some(self.change(number, Unit::Ems)?.applied_to(present).max(least)))
    }

    #[inline(never)]
    fn expand_to_text(&mut self, pieces: &[Piece]) -> Option<()> {
        let mut text = mem::take(&mut self.control.text);
        text.clear();
        let traits = self.expand(pieces, &mut text);
        self.control.text = text;
        traits.map(drop)
    }

    #[inline(always)]
    fn follow(&mut self, step: &Step, branch: &Branch, holds: bool) -> Flow<Outcome> {
        match &branch.otherwise {
            _ if holds && !branch.begins_unclearly => {
                self.pass_line(step.next);
                self.reader.last_width = self.alphabet.width_of_code(branch.opener);
                Ok(Outcome::Next)
            }
            Some((passed, next)) if !holds && self.is_idle(passed) => {
                self.pass_line(*next);
                Ok(Outcome::Further)
            }
            _ => self.read_branch(branch, holds).map(|()| Outcome::Unsettled),
        }
    }

    #[inline(never)]
    fn read_branch(&mut self, branch: &Branch, holds: bool) -> Flow {
        self.pass_line(branch.start);
        conditions::branch(self, holds)?;
        self.discard_line().map(|()| self.begin_line())
    }

    #[inline(always)]
    fn call(&mut self, step: &Step, name: Name, words: &[Word]) -> Flow<Outcome> {
        let (call, mut length) = (self.input.arguments.begin_call(), Some(0));
        if !words.is_empty() {
            let mut text = mem::take(&mut self.control.text);
            length = self.supply(words, call, &mut text);
            self.control.text = text;
        }
        match (self.macros.meaning(name), length) {
            (Some(Meaning::Text(body)), Some(length)) => {
                let body = Rc::clone(body);
                self.pass_line(step.next);
                self.account_for_arguments(length)?;
                self.enter_macro(body, call).map(|()| Outcome::Elsewhere)
            }
            (None, Some(length)) => {
                self.input.arguments.forget(call);
                self.pass_line(step.next);
                self.spend(length).map(|()| Outcome::Next)
            }
            _ => {
                self.input.arguments.forget(call);
                Ok(Outcome::Declined)
            }
        }
    }
}
