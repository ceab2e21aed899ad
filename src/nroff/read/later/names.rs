//! A name is any number of visible characters. A tab or a `\}` ends it as a space does.

use std::mem;

use crate::nroff::read::{Context, Reader};
use crate::nroff::stores::Class;
use crate::nroff::vocabulary::{Cell, Flow, Name, code};

impl Reader {
    /// Reads where neither a tab nor a ligature is to be made.
    #[inline]
    pub(super) fn in_name<T>(&mut self, read: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        let outer = (mem::replace(&mut self.is_in_name, true), mem::replace(&mut self.is_in_field, true));
        let result = read(self);
        (self.is_in_name, self.is_in_field) = outer;
        result
    }

    /// Skips the blanks before an operand. In copy mode a tab is text, and is not skipped.
    pub(in crate::nroff::read) fn skip_blanks(&mut self, cx: &mut impl Context) -> Flow {
        let skips_tabs = !self.is_copying;
        let is_blank = |code| matches!(code, b' ' | code::CLOSE_BLOCK) || code == b'\t' && skips_tabs;
        while self.in_name(|reader| reader.next_if(is_blank, cx))?.is_some() {}
        Ok(())
    }

    pub(in crate::nroff::read) fn later_name_letter(&mut self, cx: &mut impl Context) -> Flow<Option<u8>> {
        let cell = self.in_name(|reader| reader.next(cx))?;
        let letter = cell.code().filter(u8::is_ascii_graphic);
        if letter.is_none() {
            self.input.unread(cell);
        }
        Ok(letter)
    }

    /// Reads a name, up to `end` or a blank. The buffer is taken out of the reader meanwhile, because an escape within
    /// the name may read a name too.
    pub(super) fn name_before(&mut self, end: Option<u8>, cx: &mut impl Context) -> Flow<Option<Name>> {
        let mut spelling = mem::take(&mut self.spelling);
        spelling.clear();
        while let Some(letter) = self.later_name_letter(cx)?.filter(|&letter| Some(letter) != end) {
            spelling.push(letter);
            self.take_run_if(
                Class::IN_NAME,
                usize::MAX,
                |letter| Some(letter) != end,
                &mut cx.effects(),
                |run| spelling.extend(run.cells().map(Cell::low_byte)),
            );
            self.check_storage(spelling.len(), cx)?;
        }
        let name = (!spelling.is_empty()).then(|| cx.effects().intern(&spelling));
        self.spelling = spelling;
        Ok(name)
    }

    pub(in crate::nroff::read) fn long_name(&mut self, cx: &mut impl Context) -> Flow<Option<Name>> {
        let name = self.name_before(None, cx)?;
        if let Some(end) = self.input.take_unread() {
            self.input.unread(if end.is(b'\t') { Cell::SPACE } else { end });
        }
        Ok(name)
    }

    /// Reads a name whose `[` has been read. Anything between a space and the `]` is skipped.
    pub(in crate::nroff::read) fn bracketed_name(&mut self, cx: &mut impl Context) -> Flow<Option<Name>> {
        let name = self.name_before(Some(b']'), cx)?;
        if self.has_more_in_brackets() {
            self.skip_within_line(b']'.into(), cx)?;
        }
        Ok(name)
    }

    /// Whether the name that has just been read was ended by a space, and not by its `]`.
    pub(super) fn has_more_in_brackets(&mut self) -> bool {
        self.input.take_unread().is_some_and(|end| {
            self.input.unread(end);
            end.is(b' ')
        })
    }
}
