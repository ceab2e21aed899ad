//! Gathers the arguments of a call.

use super::{Context, Delimiter, Reader};
use crate::host::message::{Message, Status};
use crate::nroff::input::{Call, Contents};
use crate::nroff::stores::Class;
use crate::nroff::vocabulary::{Cell, Flow};

const TOO_LONG: Status = Status(4);
/// Arguments shorter than this take so little memory, however deep the calls, that the limit is not checked.
const FEW_CELLS: usize = 70;

impl Reader {
    /// Takes the rest of the line as the arguments of a macro that is about to be entered.
    #[inline]
    pub fn arguments(&mut self, cx: &mut impl Context) -> Flow<Call> {
        match self.arguments_fast(&mut cx.effects()) {
            Some((call, cells)) => self.account_for_arguments(cells, cx).map(|()| call),
            None => self.arguments_plain(cx),
        }
    }

    #[inline]
    pub fn account_for_arguments(&self, cells: usize, cx: &mut impl Context) -> Flow {
        cx.budget().spend(cells)?;
        if cells < FEW_CELLS { Ok(()) } else { self.check_storage(0, cx) }
    }

    /// The arguments are gathered in a buffer of their own, because the strings among them come and go on the stack.
    #[inline(never)]
    fn arguments_plain(&mut self, cx: &mut impl Context) -> Flow<Call> {
        self.arguments.clear();
        self.copying(|reader| reader.gather_arguments(cx))?;
        self.discard_line(cx)?;
        Ok(self.input.arguments_mut().add_all(&self.arguments))
    }

    /// The original saves its place in a string in the same memory as the arguments, a fixed distance from their start.
    /// If the arguments reach further than that, an empty string cuts off the argument that lies across that point, and
    /// any other string is an error (V7 n3.c, collect).
    fn gather_arguments(&mut self, cx: &mut impl Context) -> Flow {
        let (dialect, depth) = (*cx.dialect(), self.input.depth());
        if !self.has_operand(cx)? {
            return Ok(());
        }
        let began_with_string = self.input.depth() > depth;
        self.input.watch_strings();
        let call = self.arguments.begin_call();
        while self.arguments.count_in(call) < dialect.most_arguments && self.has_operand(cx)? {
            let start = self.arguments.cells().len();
            self.gather_argument(dialect.argument_room, cx)?;
            self.forgive_string_within(dialect.argument_room);
            self.arguments.end_argument(start, Contents::SPECIAL);
        }
        if self.input.has_entered_string() && !began_with_string {
            self.arguments.blank_out_from(dialect.argument_room);
        }
        Ok(())
    }

    /// In a quoted argument, two quotes stand for one.
    fn gather_argument(&mut self, room: usize, cx: &mut impl Context) -> Flow {
        let quote = self.take_if(b'"', cx)?.then(|| self.delimiter(b'"', cx.stores()));
        while let Some(cell) = self.next_in_argument(quote, cx)? {
            self.forgive_string_within(room);
            let mut arguments = std::mem::take(&mut self.arguments);
            arguments.push(cell);
            self.take_run(Class::IN_ARGUMENT, usize::MAX, &mut cx.effects(), |run| {
                arguments.extend(run.cells())
            });
            self.arguments = arguments;
            if self.arguments.cells().len() >= room {
                self.check_long_arguments(room, cx)?;
            } else if self.arguments.cells().len() >= FEW_CELLS {
                self.check_storage(self.arguments.cells().len(), cx)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn next_in_argument(&mut self, quote: Option<Delimiter>, cx: &mut impl Context) -> Flow<Option<Cell>> {
        let cell = self.next(cx)?;
        Ok(match cell.code() {
            _ if self.is_at_line_end => None,
            Some(b' ') if quote.is_none() => None,
            Some(b'"') if quote.is_some_and(|quote| self.closes(cell, quote)) => {
                let next = self.read_ahead(cx)?;
                let is_doubled = quote.is_some_and(|quote| self.closes(next, quote));
                if is_doubled { self.take_unread() } else { None }
            }
            _ => Some(cell),
        })
    }

    #[inline]
    fn forgive_string_within(&mut self, room: usize) {
        if self.arguments.cells().len() <= room {
            self.input.forget_entered_string();
        }
    }

    fn check_long_arguments(&mut self, room: usize, cx: &mut impl Context) -> Flow {
        if !self.input.is_in_watched_string() {
            return self.check_storage(self.arguments.cells().len(), cx);
        }
        let message = Message::new(format!("a string reaches past character {room} of a macro's arguments"));
        let hint = "write the string as \\\\*x, so that it is read inside the macro";
        self.input.interrupt_with(message.worded("Macro argument too long.\n").hinted(hint), cx)?;
        Err(self.input.abandon(TOO_LONG, cx))
    }
}
