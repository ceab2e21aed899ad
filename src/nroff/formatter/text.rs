//! Carries a line of text from the reader to the filler.
//!
//! An input line has an opening and a body. Opening it may begin the first page, or break the line before; the
//! body may fill any number of output lines. Any of those may spring a trap, and the input line then waits, with
//! the rest of it unread, until the main loop comes back to it. Only a line whose body has been read to its end
//! counts for `.ul` and `.it`: a blank one makes space instead.

use super::Formatter;
use crate::host::message::Message;
use crate::nroff::fill::{Fit, Gathered, Overflow};
use crate::nroff::read::Reader;
use crate::nroff::stores::{Class, Measure};
use crate::nroff::vocabulary::{Cell, Flow, Room, Stop};

/// Where the work on an input line has got to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    /// A trap must run first.
    Waiting,
    Blank,
    /// Its body is next.
    Opened,
    Read,
}

impl Formatter<'_> {
    /// Takes a line of text. Its `first` cell has been peeked at, and is still to be read.
    #[inline]
    pub(super) fn text_line(&mut self, first: Cell, reader: &mut Reader) -> Flow {
        reader.keep_line(true);
        let fills = self.stores.env.fills_text();
        let begins_with_word = !first.is(b' ') && !reader.is_at_line_end();
        let mut progress = if begins_with_word && self.is_ready_for_words() {
            self.filler.prepare_line(&self.stores);
            reader.input_mut().set_mid_line(true);
            Progress::Opened
        } else {
            self.open_line(reader)?
        };
        if progress == Progress::Opened {
            progress = if fills { self.fill_body(reader)? } else { self.unfilled_body(reader)? };
        }
        match progress {
            Progress::Blank => self.blank_line(reader),
            Progress::Read => self.count_text_line(reader),
            Progress::Waiting | Progress::Opened => Ok(()),
        }
    }

    /// Whether a word could be gathered now, with nothing left over to be done before it.
    #[inline]
    pub(super) fn is_ready_for_words(&self) -> bool {
        self.stores.env.fills_text()
            && self.filler.is_between_words()
            && self.control.leading_spaces == 0
            && !self.page.is_before_first_page()
    }

    #[inline(never)]
    fn open_line(&mut self, reader: &mut Reader) -> Flow<Progress> {
        // The first character keeps this font, whatever a trap does before it is taken (V7 n1.c, main).
        reader.read_ahead(self)?;
        if self.page.is_before_first_page() {
            return self.begin_page(reader).map(|()| Progress::Waiting);
        }
        self.filler.prepare_line(&self.stores);
        match self.stores.env.fills_text() {
            true if self.filler.has_open_word() => Ok(Progress::Opened),
            false if self.filler.is_line_continued() => Ok(Progress::Opened),
            true => self.open_filled_line(reader),
            false => self.open_unfilled_line(reader),
        }
    }

    /// Spaces at the start of a line make a break and an indent, unless they are all that it has.
    fn open_filled_line(&mut self, reader: &mut Reader) -> Flow<Progress> {
        let is_new = !reader.input().is_mid_line() && self.control.leading_spaces == 0;
        reader.input_mut().set_mid_line(true);
        if is_new {
            self.count_leading_spaces(reader)?;
        }
        let progress = match self.control.leading_spaces {
            _ if is_new && reader.is_at_line_end() => Progress::Blank,
            0 => Progress::Opened,
            _ => self.indent_by_leading_spaces(reader)?,
        };
        if progress == Progress::Blank {
            self.control.leading_spaces = 0;
            reader.input_mut().set_mid_line(false);
        }
        Ok(progress)
    }

    fn count_leading_spaces(&mut self, reader: &mut Reader) -> Flow {
        loop {
            match reader.next_text(self)? {
                space if space.is(b' ') => {
                    self.control.leading_spaces = self.control.leading_spaces.wrapping_add(1)
                }
                other => {
                    reader.unread(other);
                    return Ok(());
                }
            }
        }
    }

    /// The spaces wait until all the text before them is out, which may take more than one break. They are kept
    /// for all environments together, so the text of a trap may take them (V7 n7.c, text).
    fn indent_by_leading_spaces(&mut self, reader: &mut Reader) -> Flow<Progress> {
        self.break_line(reader)?;
        if self.filler.has_text() {
            return Ok(Progress::Waiting);
        }
        self.filler.indent_further(std::mem::take(&mut self.control.leading_spaces), &self.stores);
        Ok(self.progress_after_break(reader))
    }

    fn open_unfilled_line(&mut self, reader: &mut Reader) -> Flow<Progress> {
        self.filler.forget_overflow();
        self.break_line(reader)?;
        let progress = self.progress_after_break(reader);
        if progress == Progress::Opened {
            self.filler.begin_unfilled_line();
        }
        Ok(progress)
    }

    fn progress_after_break(&self, reader: &Reader) -> Progress {
        match (self.control.trap_has_sprung, reader.is_at_line_end()) {
            (true, _) => Progress::Waiting,
            (false, true) => Progress::Blank,
            (false, false) => Progress::Opened,
        }
    }

    fn blank_line(&mut self, reader: &mut Reader) -> Flow {
        reader.input_mut().take_unread();
        reader.keep_line(false);
        match (reader.take_diverted_spacing(), self.control.blank_line_macro) {
            (None, Some(name)) => self.spring(name, reader).map(drop),
            (spacing, _) => {
                self.space(spacing.unwrap_or(self.stores.env.get(Measure::VerticalSpacing)), reader)
            }
        }
    }

    /// Fills one output line after another. A trap makes the input line wait, unless all of it has been read.
    #[inline(never)]
    fn fill_body(&mut self, reader: &mut Reader) -> Flow<Progress> {
        while self.fill_line(reader)? {
            if reader.is_at_line_end() {
                reader.input_mut().set_mid_line(false);
            }
            self.filler.end_full_line(&self.stores);
            self.break_line(reader)?;
            self.filler.cancel_spread();
            match self.progress_after_break(reader) {
                Progress::Waiting if reader.is_at_line_end() => break,
                Progress::Waiting => return Ok(Progress::Waiting),
                _ => {}
            }
        }
        reader.input_mut().set_mid_line(false);
        Ok(Progress::Read)
    }

    /// Adds words to the output line. Returns true if that is full, and false if the input line has ended first.
    fn fill_line(&mut self, reader: &mut Reader) -> Flow<bool> {
        while !self.filler.is_spread_due() {
            if self.fill_plain_words(reader) || !self.filler.has_whole_word() && !self.gather_word(reader)? {
                return Ok(false);
            }
            let fit = self.filler.fit_word(&mut self.stores, || self.page.distance_to_trap());
            self.report_overflow(reader)?;
            if fit == Fit::LineIsFull {
                break;
            }
        }
        Ok(true)
    }

    /// Offers the filler's fast path what comes next. True if that has taken the rest of the input line.
    fn fill_plain_words(&mut self, reader: &mut Reader) -> bool {
        while self.filler.is_between_words()
            && let Some(words) = self.filler.add_words(reader.upcoming(), 1, &self.stores)
        {
            reader.pass(words.cells, words.width, words.last_width, &mut self.stores.effects());
            reader.take_plain_cell(&mut self.stores.effects());
            if reader.is_at_line_end() || !words.may_have_more {
                return reader.is_at_line_end();
            }
        }
        false
    }

    /// Gathers the next word. Returns false if the input line has no more words, or has left this one open.
    fn gather_word(&mut self, reader: &mut Reader) -> Flow<bool> {
        self.filler.begin_word(&self.stores);
        loop {
            let Self { filler, stores, .. } = self;
            reader.take_run(Class::IN_WORD, filler.room_in_word(stores), &mut stores.effects(), |run| {
                filler.extend_word(run.cells(), run.width, run.stores)
            });
            let cell = reader.next_text(self).or_else(|stop| self.cut_word_short(stop, reader))?;
            let gathered = self.filler.add_to_word(cell, reader.last_width(), &self.stores);
            self.report_overflow(reader)?;
            match gathered {
                Gathered::Part => {}
                Gathered::Continued => return self.leave_continued_line(reader).map(|()| false),
                Gathered::Whole | Gathered::Nothing => return Ok(gathered == Gathered::Whole),
            }
        }
    }

    /// If the input ends in a word, the original prints as many cells of stale memory in its place (V7 n7.c, getword).
    /// Our troff does the same. Our nroff leaves the word blank, as the stale memory most often is; but if an escape
    /// has hidden the newline, it keeps the word and supplies the newline.
    #[cold]
    fn cut_word_short(&mut self, stop: Stop, reader: &mut Reader) -> Flow<Cell> {
        let is_to_blame = reader.is_cut_short_by_escape() && self.stores.metrics().is_terminal;
        let is_kept = stop == Stop::EndOfInput
            && self.filler.is_in_new_word()
            && (is_to_blame || self.stores.dialect().keeps_unfinished_word);
        if !is_kept {
            self.filler.lose_word();
            return Err(stop);
        }
        reader.recover();
        reader.end_line();
        reader.input_mut().drop_waiting_files();
        Ok(Cell::NEWLINE)
    }

    #[inline(never)]
    fn unfilled_body(&mut self, reader: &mut Reader) -> Flow<Progress> {
        let gathered = loop {
            let cell = reader.next_text(self)?;
            let gathered = self.filler.add_unfilled(cell, &mut self.stores);
            self.report_overflow(reader)?;
            if gathered != Gathered::Part {
                break gathered;
            }
            let Self { filler, stores, .. } = self;
            reader.take_run(Class::IN_LINE, filler.room_in_line(stores), &mut stores.effects(), |run| {
                filler.extend_line(run.cells(), run.width)
            });
        };
        if gathered == Gathered::Continued {
            self.filler.set_line_continued(true);
            self.leave_continued_line(reader)?;
        } else {
            self.filler.end_unfilled_line(&mut self.stores);
            self.break_line(reader)?;
            self.filler.set_line_continued(false);
        }
        Ok(Progress::Read)
    }

    /// What follows a `\c` is lost.
    fn leave_continued_line(&mut self, reader: &mut Reader) -> Flow {
        reader.keep_line(false);
        reader.discard_line(self)
    }

    #[inline]
    pub(super) fn count_text_line(&mut self, reader: &mut Reader) -> Flow {
        let due = self.stores.count_text_line(|| self.filler.is_continued());
        due.map_or(Ok(()), |name| self.spring(name, reader).map(drop))
    }

    #[inline]
    pub(super) fn report_overflow(&mut self, reader: &Reader) -> Flow {
        self.filler.take_overflow().map_or(Ok(()), |overflow| {
            reader.input().interrupt_with(message(overflow, &self.stores.dialect().room), self)
        })
    }
}

#[cold]
fn message(overflow: Overflow, room: &Room) -> Message {
    let message = match overflow {
        Overflow::Word => Message::new("a word is too long, and is cut short").worded("Word overflow.\n"),
        Overflow::Line => Message::new("a line is too long, and is cut short").worded("Line overflow.\n"),
    };
    message.hinted(format!("a word holds {} characters and motions, and a line {}", room.word, room.line))
}
