//! Takes the steps of the macros being read, for as long as one follows another.

use std::mem;
use std::rc::Rc;

use super::step::{Action, Branch, Choice, Expression, Piece, Signed, Step, Word};
use super::values::{Values, pass_on_arguments, supply_arguments};
use crate::nroff::formatter::Formatter;
use crate::nroff::formatter::requests::{layout, pages};
use crate::nroff::input::Call;
use crate::nroff::read::{Reader, Unit};
use crate::nroff::stores::{InputTrap, Meaning, Measure, TabAlignment};
use crate::nroff::vocabulary::{Cell, Flow, Length, Name};

/// Where a step has left the input.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    /// The input is at the next step.
    Next,
    /// The input is past a branch that was not taken.
    Further,
    /// The input is in another macro, which the step has called or a trap has sprung.
    Elsewhere,
    /// The input may be anywhere, because the reader has had to finish the line.
    Unknown,
    Declined,
}

/// Unwraps a value that a step needs. If there is none, the step declines.
macro_rules! known {
    ($value:expr) => {
        match $value {
            Some(value) => value,
            None => return Ok(Outcome::Declined),
        }
    };
}

impl<'a> Formatter<'a> {
    /// Returns at the start of a line that the reader must take.
    #[inline]
    pub(in crate::nroff::formatter) fn run_compiled_lines(&mut self, reader: &mut Reader) -> Flow {
        if reader.input().is_at_line_in_macro() && self.has_usual_syntax(reader) {
            self.run_macros(reader)
        } else {
            Ok(())
        }
    }

    #[inline(never)]
    fn run_macros(&mut self, reader: &mut Reader) -> Flow {
        loop {
            let outcome =
                if reader.input().is_at_end_of_macro() { Outcome::Next } else { self.run_macro(reader)? };
            let goes_on = match outcome {
                // An ejection goes on when its macro ends, which the main loop sees to.
                Outcome::Next | Outcome::Further => {
                    self.control.ejection.is_none() && reader.input_mut().leave_finished_macro()
                }
                Outcome::Elsewhere => true,
                Outcome::Unknown => self.has_usual_syntax(reader),
                Outcome::Declined => false,
            };
            if !(goes_on && reader.input().is_at_line_in_macro()) {
                return Ok(());
            }
        }
    }

    /// Whether lines would be read as they were parsed.
    fn has_usual_syntax(&self, reader: &Reader) -> bool {
        self.stores.characters.has_usual_syntax()
            && self.stores.env.has_usual_controls()
            && self.control.literal_lines == 0
            && reader.has_usual_scale()
            && !reader.input().is_scratch_in_use()
    }

    fn values<'s>(&'s self, reader: &'s Reader) -> Values<'s, 'a> {
        Values { formatter: self, reader }
    }

    /// The outcome of the last step. If that is still within the macro, the macro has ended.
    fn run_macro(&mut self, reader: &mut Reader) -> Flow<Outcome> {
        let script = known!(self.compiled.script(reader.input().body(), &self.stores.macros));
        let mut steps = script.steps_from(reader.input().place_in_body());
        while let Some(step) = steps.split_off_first() {
            match self.run_step(step, reader)? {
                Outcome::Next => {}
                Outcome::Further => steps = script.steps_from(reader.input().place_in_body()),
                outcome => return Ok(outcome),
            }
        }
        Ok(if reader.input().is_at_end_of_macro() { Outcome::Next } else { Outcome::Declined })
    }

    fn run_step(&mut self, step: &Step, reader: &mut Reader) -> Flow<Outcome> {
        let values = self.values(reader);
        match &step.action {
            Action::Nothing(skipped) => known!(values.is_harmless(skipped).then_some(())),
            Action::Font(name) => self.stores.select_font(*name),
            Action::Size(None) => self.stores.select_size(self.stores.env.fonts().points().previous()),
            Action::Size(Some(number)) => {
                let change = known!(values.change(number, Unit::Count));
                self.stores.select_size(change.applied_to_count(self.stores.env.fonts().points().get()));
            }
            &Action::InputTrap { ref lines, name, skips_continued } => {
                let lines = known!(values.length(lines, Unit::Count)).0;
                self.stores.env.plant_input_trap(Some(InputTrap { lines, name, skips_continued }));
            }
            Action::SetRegister(name, Signed(sign, terms)) => {
                let number = known!(values.number(terms));
                reader.change_register(*name, *sign, number, self);
            }
            Action::Divert(None) if !self.page.has_diversions() => {}
            Action::LineLength(number) => {
                let (present, least) =
                    (self.stores.env.get(Measure::LineLength), layout::shortest_line(self));
                let length = known!(values.setting(number.as_ref(), present, least));
                layout::set_line_length(self, length);
            }
            Action::TabStops(stops) => known!(self.set_tab_stops(stops, reader)),
            Action::Branch(choice, branch) => {
                let holds = known!(self.choose(choice, reader));
                return self.follow(step, branch, holds, reader);
            }
            Action::Call(name, words) => return self.call(step, *name, words, reader),
            Action::CallWithSameArguments(name) => {
                let call = reader.input().arguments().begin_call();
                return self.enter(step, *name, (call, pass_on_arguments(reader)), reader);
            }
            _ => return self.run_step_with_effects(step, reader),
        }
        self.pass_to(step.next, reader);
        Ok(Outcome::Next)
    }

    fn pass_to(&mut self, place: usize, reader: &mut Reader) {
        reader.pass_line(place, Length::ZERO, &mut self.stores.effects());
    }

    fn choose(&mut self, choice: &Choice, reader: &Reader) -> Option<bool> {
        let (test, has_else) = match choice {
            Choice::If(test) => (test, false),
            Choice::IfElse(test) => (
                (self.control.alternatives.len() < self.stores.dialect().room.alternatives)
                    .then_some(test)?,
                true,
            ),
            Choice::Else => return Some(self.control.alternatives.pop().unwrap_or(false)),
        };
        let holds = self.values(reader).holds(&test.condition)? != test.is_negated;
        if test.condition.compares_texts() {
            // The reader puts the fonts back after comparing, which also measures the space anew.
            self.stores.restore_fonts(*self.stores.env.fonts());
        }
        if has_else {
            self.control.alternatives.push(!holds);
        }
        Some(holds)
    }

    /// The steps that may spring a trap, or change a macro that is being read.
    fn run_step_with_effects(&mut self, step: &Step, reader: &mut Reader) -> Flow<Outcome> {
        let (values, indent, depth) =
            (self.values(reader), self.stores.env.get(Measure::Indent), reader.input().depth());
        match &step.action {
            Action::Simple(request, skipped) if values.is_harmless(skipped) => {
                request(self.at_end_of(step, reader), reader)?
            }
            Action::Divert(name) if name.is_none() || self.page.can_divert(&self.stores) => {
                pages::divert_to(self.at_end_of(step, reader), reader, *name, false)?
            }
            Action::Indent(number) => {
                let indent = known!(values.setting(number.as_ref(), indent, Length::ZERO));
                layout::set_indent(self.at_end_of(step, reader), reader, indent)?;
            }
            Action::TemporaryIndent(number) => {
                let indent = known!(values.setting(Some(number), indent, Length::ZERO));
                layout::set_temporary_indent(self.at_end_of(step, reader), reader, indent)?;
            }
            Action::Space(terms) => {
                let distance = known!(values.distance(terms.as_ref()));
                self.at_end_of(step, reader).space(distance, reader)?;
            }
            Action::Need(terms) => {
                let distance = known!(values.distance(terms.as_ref()));
                pages::make_room(self.at_end_of(step, reader), reader, distance)?;
            }
            Action::DefineString(name, pieces) => {
                let length = known!(self.expand(pieces, reader));
                self.budget.spend(length)?;
                reader.check_storage(length, self)?;
                self.at_end_of(step, reader);
                self.stores.macros.define(*name, &self.compiled.text);
            }
            Action::Text(pieces) if self.is_ready_for_words() => {
                let length = known!(self.expand(pieces, reader));
                self.budget.spend(length)?;
                known!(self.fill_expanded_line());
                self.at_end_of(step, reader).count_text_line(reader)?;
            }
            _ => return Ok(Outcome::Declined),
        }
        let is_undisturbed = !self.cut_off_removed_macros(reader) && reader.input().depth() == depth;
        self.begin_line(reader);
        Ok(if is_undisturbed { Outcome::Next } else { Outcome::Elsewhere })
    }

    /// Puts the reader in the state in which a request leaves it after reading the whole of its line.
    fn at_end_of(&mut self, step: &Step, reader: &mut Reader) -> &mut Self {
        self.pass_to(step.next, reader);
        reader.end_line();
        self.control.suppresses_break = step.suppresses_break;
        self
    }

    #[inline(never)]
    fn set_tab_stops(&mut self, stops: &[Expression], reader: &Reader) -> Option<()> {
        let mut set = self.stores.env.tab_stops_mut().clone();
        for (index, stop) in stops.iter().enumerate() {
            set.set(
                index,
                self.values(reader).length(stop, Unit::Ems)?.max(Length::ZERO),
                TabAlignment::Left,
            );
        }
        set.end_at(stops.len());
        *self.stores.env.tab_stops_mut() = set;
        Some(())
    }

    /// Makes the cache's text of `pieces`, and gives its length.
    #[inline(never)]
    fn expand(&mut self, pieces: &[Piece], reader: &Reader) -> Option<usize> {
        let mut text = mem::take(&mut self.compiled.text);
        let contents = self.values(reader).expand(pieces, &mut text);
        self.compiled.text = text;
        contents.map(|_| self.compiled.text.len())
    }

    /// All the words of that text go on the line by the filler's fast path, or none do.
    fn fill_expanded_line(&mut self) -> Option<()> {
        let text = &mut self.compiled.text;
        let length = text.iter().rposition(|&cell| cell != Cell::SPACE)? + 1;
        text.push(Cell::NEWLINE);
        self.filler.prepare_line(&self.stores);
        self.filler.add_words(text, length, &self.stores).map(drop)
    }

    fn follow(&mut self, step: &Step, branch: &Branch, holds: bool, reader: &mut Reader) -> Flow<Outcome> {
        match &branch.otherwise {
            _ if holds && !branch.begins_with_escape => {
                let last_width = self.stores.characters.plain_width(Cell::bare(branch.opener));
                reader.pass_line(step.next, last_width, &mut self.stores.effects());
                Ok(Outcome::Next)
            }
            Some((skipped, next)) if !holds && self.values(reader).is_harmless(skipped) => {
                self.pass_to(*next, reader);
                Ok(Outcome::Further)
            }
            _ => self.read_branch(branch, holds, reader).map(|()| Outcome::Unknown),
        }
    }

    #[inline(never)]
    fn read_branch(&mut self, branch: &Branch, holds: bool, reader: &mut Reader) -> Flow {
        self.pass_to(branch.start, reader);
        reader.branch(holds, self)?;
        reader.discard_line(self).map(|()| self.begin_line(reader))
    }

    fn call(&mut self, step: &Step, name: Name, words: &[Word], reader: &mut Reader) -> Flow<Outcome> {
        let (call, mut length) = (reader.input().arguments().begin_call(), Some(0));
        if !words.is_empty() {
            let mut text = mem::take(&mut self.compiled.text);
            length = supply_arguments(words, call, &mut text, self, reader);
            self.compiled.text = text;
        }
        self.enter(step, name, (call, length), reader)
    }

    /// The call comes with the length of its arguments, unless the step is to decline.
    #[inline(always)]
    fn enter(
        &mut self,
        step: &Step,
        name: Name,
        (call, length): (Call, Option<usize>),
        reader: &mut Reader,
    ) -> Flow<Outcome> {
        match (self.stores.macros.meaning(name), length) {
            (Some(Meaning::Text(body)), Some(length))
                if !self.page.is_in_long_diversion(name, &self.stores.macros) =>
            {
                let body = Rc::clone(body);
                self.pass_to(step.next, reader);
                reader.account_for_arguments(length, self)?;
                self.enter_macro(name, body, call, reader).map(|()| Outcome::Elsewhere)
            }
            (None, Some(length)) => {
                reader.input_mut().arguments_mut().forget(call);
                self.pass_to(step.next, reader);
                self.budget.spend(length).map(|()| Outcome::Next)
            }
            _ => {
                reader.input_mut().arguments_mut().forget(call);
                Ok(Outcome::Declined)
            }
        }
    }
}
