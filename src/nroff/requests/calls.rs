//! Calling macros: with arguments, after so many lines, and at the end; and not calling them.

use std::rc::Rc;

use crate::message::{Message, Status};
use crate::nroff::alphabet::Plain;
use crate::nroff::body::Body;
use crate::nroff::cell::Cell;
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::input::Traits;
use crate::nroff::options::Edition;
use crate::nroff::read::Unit;

impl Formatter<'_> {
    /// The original keeps its place in a string this far into the arguments. Further on, an empty string cuts
    /// off the argument that lies across this place, and any other string is an error.
    pub fn argument_room(&self) -> usize {
        if self.options.edition == Edition::Bsd { 200 } else { 71 }
    }

    #[inline(always)]
    pub fn account_for_arguments(&mut self, cells: usize) -> Flow {
        self.spend(cells)?;
        if cells < self.argument_room() { Ok(()) } else { self.check_storage(0) }
    }

    #[inline]
    pub fn call_macro(&mut self, body: Rc<Body>) -> Flow {
        match self.take_plain_arguments() {
            Some((call, cells)) => {
                self.account_for_arguments(cells).and_then(|()| self.enter_macro(body, call))
            }
            None => self.call_with_arguments(|_| Ok(body)),
        }
    }

    /// Gathers the rest of the line as arguments, and then begins to read `body` with them.
    #[inline(never)]
    pub fn call_with_arguments(&mut self, body: impl FnOnce(&mut Self) -> Flow<Rc<Body>>) -> Flow {
        self.control.arguments.clear();
        self.copying(Self::gather_arguments)?;
        self.discard_line()?;
        let (body, call) = (body(self)?, self.input.arguments.begin_call());
        self.input.arguments.add_all(&self.control.arguments);
        self.enter_macro(body, call)
    }

    /// V7 counts up to nineteen in `\n(.$`, although only nine can be used.
    fn gather_arguments(&mut self) -> Flow {
        let (most, depth) = (if self.options.edition == Edition::Bsd { 9 } else { 19 }, self.input.depth());
        if !self.has_operand()? {
            return Ok(());
        }
        let began_with_string = self.input.depth() > depth;
        (self.input.strings_entered, self.input.has_entered_string) = (0, false);
        let (call, room) = (self.control.arguments.begin_call(), self.argument_room());
        while self.control.arguments.count_in(call) < most && self.has_operand()? {
            let start = self.control.arguments.cells.len();
            self.gather_argument()?;
            self.forget_string_within_room();
            self.control.arguments.end_argument(start, Traits::UNRULY);
        }
        if self.input.has_entered_string && !began_with_string {
            let beyond = self.control.arguments.cells.iter_mut().skip(room);
            beyond.take_while(|cell| !cell.is_nothing()).for_each(|cell| *cell = Cell::GAP);
        }
        Ok(())
    }

    /// In a quoted argument, two quotes stand for one.
    fn gather_argument(&mut self) -> Flow {
        let mut cell = self.next()?;
        let is_quoted = cell.is(b'"');
        if is_quoted {
            cell = self.next()?;
        }
        while !self.reader.at_line_end && (is_quoted || !cell.is(b' ')) {
            if is_quoted && cell.is(b'"') {
                cell = self.next()?;
                if !cell.is(b'"') {
                    self.input.unread(cell);
                    break;
                }
            }
            self.forget_string_within_room();
            self.control.arguments.cells.push(cell);
            self.take_plain(Plain::IN_ARGUMENT, usize::MAX, |this| &mut this.control.arguments.cells);
            self.check_argument_room()?;
            cell = self.next()?;
        }
        Ok(())
    }

    #[inline]
    fn forget_string_within_room(&mut self) {
        self.input.has_entered_string &= self.control.arguments.cells.len() > self.argument_room();
    }

    #[inline]
    fn check_argument_room(&mut self) -> Flow {
        const TOO_LONG: Status = Status(4);
        let length = self.control.arguments.cells.len();
        let room = self.argument_room();
        if length < room {
            return Ok(());
        }
        if self.input.strings_entered == 0 {
            return self.check_storage(length);
        }
        let message = Message::new(format!("a string reaches past character {room} of a macro's arguments"));
        let hint = "write the string as \\\\*x, so that it is read inside the macro";
        self.interrupt_with(message.worded("Macro argument too long.\n").hinted(hint))?;
        Err(self.abandon_with(TOO_LONG))
    }
}

pub fn input_trap(f: &mut Formatter) -> Flow {
    f.env.input_trap = None;
    let lines = f.count_operand()?;
    if f.has_operand()? && lines.is_some() {
        f.env.input_trap = lines.zip(f.read_name()?).filter(|&(lines, _)| lines != 0);
    }
    Ok(())
}

pub fn end_macro(f: &mut Formatter) -> Flow {
    f.ending.end_macro = f.name_operand()?;
    Ok(())
}

pub fn literal(f: &mut Formatter) -> Flow {
    f.control.literal_lines = f.length_operand(Unit::Basic)?.map_or(1, |lines| lines.0.max(1));
    f.control.literal_depth = f.input.depth();
    if f.is_before_first_page() { f.begin_page() } else { Ok(()) }
}
