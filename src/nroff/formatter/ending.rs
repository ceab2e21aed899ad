//! How a document ends.
//!
//! Three things are owed when the input ends: the end macro, the text that is waiting for a break, and the rest of
//! the last page with its traps. Any of them may call a macro, at whose end the input ends again, so each end of
//! the input settles the first that is still owed. The document is finished when a page is, unless text is still
//! waiting then: that earns one more page, on which the files can be read again (V7 n2.c, done).

use std::mem;

use super::Formatter;
use crate::nroff::read::Reader;
use crate::nroff::vocabulary::{Flow, Name, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Owed {
    EndMacro(Name),
    LastLine,
    RestOfPage,
}

#[derive(Default)]
pub struct Ending {
    end_macro: Option<Name>,
    has_sent_last_line: bool,
    has_added_page: bool,
}

impl Ending {
    pub fn set_end_macro(&mut self, name: Option<Name>) {
        self.end_macro = name;
    }

    /// An end macro may leave text, so the last line is owed again after it.
    fn take_owed(&mut self) -> Owed {
        let end_macro = self.end_macro.take();
        let had_sent_last_line = mem::replace(&mut self.has_sent_last_line, end_macro.is_none());
        match end_macro {
            Some(name) => Owed::EndMacro(name),
            None if had_sent_last_line => Owed::RestOfPage,
            None => Owed::LastLine,
        }
    }

    /// Allows one more page for the waiting text. Returns false if one has been added already.
    fn add_page(&mut self) -> bool {
        self.has_sent_last_line = false;
        !mem::replace(&mut self.has_added_page, true)
    }
}

impl Formatter<'_> {
    /// Settles the first thing that is still owed. It is called at each end of the input.
    pub(super) fn wind_up(&mut self, reader: &mut Reader) -> Flow {
        reader.recover();
        reader.input_mut().close();
        match self.ending.take_owed() {
            Owed::EndMacro(name) => {
                if self.spring(name, reader)? {
                    Ok(())
                } else {
                    Err(Stop::EndOfInput)
                }
            }
            _ if !reader.input().has_document() => {
                self.outlet.discard_unsent();
                Err(Stop::Halted)
            }
            Owed::LastLine => self.send_last_line(reader),
            Owed::RestOfPage => self.finish_page(reader),
        }
    }

    /// The macros being read are dropped. A page that is already being ejected takes no more text.
    fn send_last_line(&mut self, reader: &mut Reader) -> Flow {
        self.close_what_is_open();
        reader.input_mut().unwind();
        if self.control.ejection.is_none() {
            self.break_line(reader)?;
        }
        reader.keep_line(true);
        self.eject(reader.input().depth(), reader)
    }

    fn finish_page(&mut self, reader: &mut Reader) -> Flow {
        self.close_what_is_open();
        if self.page.position().is_zero() {
            return Err(Stop::Finished);
        }
        self.control.trap_has_sprung = false;
        self.eject(reader.input().depth(), reader)
    }

    fn close_what_is_open(&mut self) {
        self.page.abandon_diversions(&mut self.stores.macros);
        self.filler.close_word(&self.stores);
        self.filler.set_line_continued(false);
    }

    /// Between two pages, this ends the document if its input has ended and no text is waiting.
    pub(super) fn stop_if_finished(&mut self, reader: &mut Reader) -> Flow {
        let may_go_on = self.stores.dialect().end_macro_turns_pages && !self.ending.has_sent_last_line;
        if may_go_on || !reader.input().is_closed() {
            return Ok(());
        }
        if !(self.filler.has_text() && self.ending.add_page()) {
            return Err(Stop::Finished);
        }
        reader.input_mut().reopen();
        if reader.input().depth() == 0 {
            reader.keep_line(true);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_line_is_owed_again_after_an_end_macro_or_an_added_page() {
        let (mut ending, name) = (Ending::default(), Name::single(b'E'));
        assert_eq!([ending.take_owed(), ending.take_owed()], [Owed::LastLine, Owed::RestOfPage]);
        ending.set_end_macro(Some(name));
        assert_eq!([ending.take_owed(), ending.take_owed()], [Owed::EndMacro(name), Owed::LastLine]);
        assert_eq!((ending.add_page(), ending.take_owed(), ending.add_page()), (true, Owed::LastLine, false));
    }
}
