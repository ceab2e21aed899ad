//! The stack of macros and strings being read, each with its arguments.

use std::mem;
use std::rc::Rc;

use super::InputStack;
use super::arguments::{Argument, Arguments, Call};
use super::pending::{Pending, Waiting};
use crate::nroff::stores::{BLOCK, Body, Character};
use crate::nroff::vocabulary::{Budget, Cell, Flow, Name};

/// Stored text, or a piece of a file, and how far it has been read.
#[derive(Clone, Default)]
pub(super) struct Passage {
    pub body: Rc<Body>,
    pub at: usize,
    is_cut_off: bool,
}

impl Passage {
    pub fn new(body: Rc<Body>) -> Self {
        Self { body, at: 0, is_cut_off: false }
    }

    pub fn rest(&self) -> &[Cell] {
        self.body.cells().get(self.at..).unwrap_or_default()
    }
}

/// What is being read, other than a file. All but a macro have the arguments of whoever called them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A macro. In 1979 a string is read as a macro that has no arguments.
    Macro(Name),
    String,
    Loop,
    /// The text that a character is printed as.
    Character(Character),
}

/// The arguments that can be named: a stretch of the list.
#[derive(Clone, Copy, Default)]
pub(super) struct Given {
    first: u32,
    count: u32,
}

pub(super) struct Frame {
    kind: Kind,
    /// What the caller was reading, or `None` if that was the file.
    caller: Option<Passage>,
    pending: Pending,
    call: Call,
    callers_arguments: Given,
    /// The caller, or one before it, has yet to finish reading from the scratch buffer.
    is_scratch_in_use: bool,
}

impl InputStack {
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    pub(super) fn is_reading_file(&self) -> bool {
        self.file.is_none()
    }

    #[inline]
    pub fn is_at_end_of_macro(&self) -> bool {
        !self.is_reading_file()
            && self.current.at >= self.current.body.cells().len()
            && !self.current.is_cut_off
    }

    /// Whether the next thing to be read is the start of a line in a macro, or its end.
    #[inline]
    pub fn is_at_line_in_macro(&self) -> bool {
        !self.is_reading_file() && self.pending.waiting.is_empty() && !self.is_mid_line()
    }

    pub fn body(&self) -> &Rc<Body> {
        &self.current.body
    }

    pub fn place_in_body(&self) -> usize {
        self.current.at
    }

    pub fn go_to(&mut self, place_in_body: usize) {
        self.current.at = place_in_body;
    }

    pub fn is_scratch_in_use(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.is_scratch_in_use)
    }

    pub fn arguments(&self) -> &Arguments {
        &self.arguments
    }

    pub fn arguments_mut(&mut self) -> &mut Arguments {
        &mut self.arguments
    }

    pub fn argument_count(&self) -> usize {
        self.given.count as usize
    }

    /// The arguments of the macro being read.
    #[inline]
    pub fn given(&self) -> &[Argument] {
        &self.arguments.list[self.given.first as usize..][..self.argument_count()]
    }

    /// One of those arguments, counted from one. An argument that was not given is empty.
    #[inline]
    pub fn argument(&self, number: usize) -> Argument {
        match number.wrapping_sub(1) {
            index if index < self.argument_count() => self.arguments.list[self.given.first as usize + index],
            _ => Argument::default(),
        }
    }

    /// Makes an argument the next thing to be read, and returns its length.
    #[inline]
    pub fn interpolate_argument(&mut self, number: usize) -> usize {
        let argument = self.argument(number);
        if (1..=self.argument_count()).contains(&number) {
            self.pending.argument_at = argument.start;
            self.pending.waiting.set(Waiting::ARGUMENT, !argument.is_empty());
        }
        argument.len()
    }

    /// Drops the first arguments.
    pub fn shift(&mut self, count: usize) {
        let count = count.min(self.argument_count()) as u32;
        self.given = Given { first: self.given.first + count, count: self.given.count - count };
    }

    /// The name that the macro being read was called by.
    pub fn macro_name(&self) -> Option<Name> {
        self.frames
            .iter()
            .rev()
            .find_map(|frame| if let Kind::Macro(name) = frame.kind { Some(name) } else { None })
    }

    /// How deep in macros, strings and arguments the last cell was.
    #[inline]
    pub fn level(&self) -> usize {
        2 * self.depth() + usize::from(self.pending.waiting.contains(Waiting::ARGUMENT))
    }

    pub fn kind(&self) -> Option<Kind> {
        self.frames.last().map(|frame| frame.kind)
    }

    pub fn is_within(&self, kind: Kind) -> bool {
        self.frames.iter().any(|frame| frame.kind == kind)
    }

    /// Leaves all that is being read within the latest text that is `wanted`. False if this file has called none.
    pub fn return_to(&mut self, wanted: impl Fn(Kind) -> bool) -> bool {
        let since_file =
            self.frames.iter().rposition(|frame| frame.caller.is_none()).filter(|_| !self.is_reading_file());
        let found = self.frames.iter().rposition(|frame| wanted(frame.kind));
        let Some((found, _)) = found.zip(since_file).filter(|(found, since_file)| found >= since_file) else {
            return false;
        };
        while self.depth() > found + 1 {
            self.pop();
        }
        self.pending = Pending::default();
        true
    }

    /// Goes back to the caller at once.
    pub fn leave(&mut self) {
        let unread = self.pop();
        self.unread(unread);
    }

    pub fn stored_cells(&self) -> usize {
        self.arguments.cells().len()
    }

    /// Begins to read `body`, with the arguments that have been added since `call` began.
    #[inline(always)]
    pub fn enter(&mut self, kind: Kind, body: Rc<Body>, call: Call, budget: &mut Budget) -> Flow {
        const STEPS_FOR_CALL: usize = 10;
        budget.check_nesting(self.depth() + 1)?;
        budget.spend(STEPS_FOR_CALL + body.cells().len())?;
        let is_scratch_in_use = self.is_scratch_in_use() || self.pending.waiting.contains(Waiting::SCRATCH);
        let (caller, pending) = (self.switch_to(Some(Passage::new(body))), mem::take(&mut self.pending));
        let callers_arguments = self.given;
        if let Kind::Macro(_) = kind {
            self.given = Given { first: call.first, count: self.arguments.count_in(call) as u32 };
        }
        self.frames.push(Frame { kind, caller, pending, call, callers_arguments, is_scratch_in_use });
        Ok(())
    }

    /// Begins to read text that is given no arguments of its own.
    pub fn enter_text(&mut self, kind: Kind, body: Rc<Body>, budget: &mut Budget) -> Flow {
        self.strings_entered += 1;
        self.has_entered_string = true;
        self.enter(kind, body, self.arguments.begin_call(), budget)
    }

    /// Begins to note the strings that are entered, which matter to a call's arguments.
    pub fn watch_strings(&mut self) {
        (self.strings_entered, self.has_entered_string) = (0, false);
    }

    pub fn is_in_watched_string(&self) -> bool {
        self.strings_entered != 0
    }

    pub fn has_entered_string(&self) -> bool {
        self.has_entered_string
    }

    pub fn forget_entered_string(&mut self) {
        self.has_entered_string = false;
    }

    /// Returns to the caller if a macro has been read to its end, and neither has anything put back.
    #[inline]
    pub fn leave_finished_macro(&mut self) -> bool {
        let is_due = self.is_at_end_of_macro()
            && self.pending.waiting.is_empty()
            && self.frames.last().is_some_and(|frame| frame.pending.waiting.is_empty());
        if is_due {
            self.pop();
        }
        is_due
    }

    /// Returns to the caller, and gives the cell that it had put back, to be interpreted anew (V7 n3.c, popi).
    #[inline(never)]
    pub(super) fn pop(&mut self) -> Cell {
        let Some(frame) = self.frames.pop_if(|_| !self.current.is_cut_off) else {
            self.switch_to(None);
            return Cell::NOTHING;
        };
        self.strings_entered = self.strings_entered.saturating_sub(1);
        self.arguments.forget(frame.call);
        if let Kind::Macro(_) = frame.kind {
            self.given = frame.callers_arguments;
        }
        self.switch_to(frame.caller);
        self.pending = frame.pending;
        self.take_unread().unwrap_or_default()
    }

    /// Drops every macro and string, and goes back to the file.
    pub fn unwind(&mut self) {
        self.switch_to(None);
        self.frames.clear();
        self.arguments.clear();
        self.given = Given::default();
        self.pending.waiting.remove(Waiting::ARGUMENT);
    }

    /// Reads on in a macro's passage, or with `None` in the file. Returns what was being read, likewise.
    #[inline]
    pub(super) fn switch_to(&mut self, passage: Option<Passage>) -> Option<Passage> {
        match passage {
            Some(passage) if self.is_reading_file() => {
                self.file = Some(mem::replace(&mut self.current, passage));
                None
            }
            Some(passage) => Some(mem::replace(&mut self.current, passage)),
            None => self.file.take().map(|file| mem::replace(&mut self.current, file)),
        }
    }

    pub(super) fn file_passage(&self) -> &Passage {
        self.file.as_ref().unwrap_or(&self.current)
    }

    pub(super) fn file_passage_mut(&mut self) -> &mut Passage {
        self.file.as_mut().unwrap_or(&mut self.current)
    }

    fn passages_of(&mut self, body: *const Body) -> impl Iterator<Item = &mut Passage> {
        let callers = self.frames.iter_mut().filter_map(|frame| frame.caller.as_mut());
        callers.chain([&mut self.current]).filter(move |passage| Rc::as_ptr(&passage.body) == body)
    }

    /// Lets whoever is reading `old` go on into what has been appended to it.
    pub fn follow_append(&mut self, old: *const Body, new: &Rc<Body>) {
        self.passages_of(old).for_each(|passage| passage.body = new.clone());
    }

    /// A macro that is removed while it runs goes on to the end of its block, where the chain is now broken.
    /// Reading then drops straight back to the file, and the macros that called it are never finished
    /// (V7 n3.c, incoff).
    #[cold]
    pub fn cut_off(&mut self, removed: &Rc<Body>) {
        for passage in self.passages_of(Rc::as_ptr(removed)) {
            let start = passage.at.min(removed.cells().len());
            if let Some(rest) = removed.cells().get(start..(start + 1).next_multiple_of(BLOCK)) {
                *passage = Passage { body: Rc::new(Body::new(rest.to_vec())), at: 0, is_cut_off: true };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nroff::input::testing::{Bare, document};
    use crate::nroff::input::{Contents, System};
    use crate::nroff::vocabulary::{Stop, cells, shown};
    use crate::source::edition::Edition;

    fn take(input: &mut InputStack, count: usize, system: &mut Bare) -> String {
        let all = std::iter::repeat_with(|| input.take(system).unwrap());
        shown(&Vec::from_iter(all.filter(|cell| !cell.is_nothing()).take(count)))
    }

    #[test]
    fn a_macro_and_its_argument_come_before_the_rest_of_the_files() {
        let (mut input, system) =
            (InputStack::new([document("ab\n"), document("c\n")], Edition::V7), &mut Bare::default());
        assert_eq!(take(&mut input, 1, system), "a");
        let call = input.arguments().begin_call();
        input.arguments_mut().add(&cells("12"), Contents::empty());
        input
            .enter(Kind::Macro(Name::single(b'M')), Rc::new(Body::new(cells("MN"))), call, system.budget())
            .unwrap();
        assert_eq!(take(&mut input, 1, system), "M");
        input.interpolate_argument(1);
        assert_eq!(take(&mut input, 7, system), "12Nb\nc\n");
        assert_eq!(input.take(system), Err(Stop::EndOfInput));
    }

    #[test]
    fn closed_files_can_be_reopened_where_they_were() {
        let (mut input, system) = (InputStack::new([document("ab\n")], Edition::V7), &mut Bare::default());
        take(&mut input, 1, system);
        input.close();
        assert_eq!(input.take(system), Err(Stop::EndOfInput));
        input.reopen();
        assert_eq!(take(&mut input, 1, system), "b");
    }
}
