//! Gathers a word from the input, with the spaces before it and the places where it may break.

use std::ops::RangeInclusive;

use crate::message::Message;
use crate::nroff::alphabet::Plain;
use crate::nroff::cell::{Cell, code};
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::hyphenation::MAX_MARKED_BREAKS;
use crate::units::Length;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Breaks {
    #[default]
    NotSought,
    /// By hyphens and `\%`, or by hyphenation.
    Known,
    /// By a `\%` before the word.
    Forbidden,
}

#[derive(Clone, Debug, Default)]
pub struct Word {
    pub(super) cells: Vec<Cell>,
    /// How many of the cells have gone onto lines.
    pub(super) taken: usize,
    /// Of the cells that are left.
    pub(super) width: Length,
    pub(super) breaks: Breaks,
    /// The cells before which it may break.
    pub(super) break_points: Vec<usize>,
    /// Where its letters lie, once it has been hyphenated.
    pub(super) letters: Option<RangeInclusive<usize>>,
    /// `\c` has left it for the next line to finish.
    pub(super) is_open: bool,
    pub(super) follows_sentence: bool,
}

impl Word {
    pub(super) const CAPACITY: usize = 169;

    pub fn is_empty(&self) -> bool {
        self.taken >= self.cells.len()
    }

    fn clear(&mut self) {
        self.cells.clear();
        self.break_points.clear();
        (self.taken, self.width, self.breaks) = (0, Length::ZERO, Breaks::NotSought);
    }

    fn allow_break_at(&mut self, cell: usize) {
        self.breaks = Breaks::Known;
        if self.break_points.len() < MAX_MARKED_BREAKS {
            self.break_points.push(cell);
        }
    }
}

pub(super) fn ends_sentence(last: Cell) -> bool {
    matches!(last.code(), Some(b'.' | b'!' | b'?'))
}

impl Formatter<'_> {
    /// False if the input line has no more words, or has left this one open.
    pub(super) fn read_word(&mut self) -> Flow<bool> {
        let is_read = self.read_word_cells();
        if is_read.is_err() && !self.env.word.is_open {
            // V7 loses a word that the end of the input cuts short, but keeps a place for it.
            self.env.word.cells.fill(Cell::NOTHING);
        }
        is_read
    }

    #[inline]
    fn read_word_cells(&mut self) -> Flow<bool> {
        let mut next = if self.env.word.is_open { None } else { self.begin_word()? };
        if next.is_some_and(|first| first.is(b'\n')) {
            self.env.word.clear();
            self.finish_word();
            return Ok(false);
        }
        loop {
            let cell = match next.take() {
                Some(first) => first,
                None => self.next_in_word()?,
            };
            match cell.code() {
                Some(b' ') => break,
                Some(b'\n') => {
                    self.env.word.follows_sentence |=
                        self.env.word.cells.last().copied().is_some_and(ends_sentence);
                    break;
                }
                Some(code::CONTINUED) => {
                    (self.env.word.is_open, self.reader.keeps_line) = (true, false);
                    return self.discard_line().map(|()| false);
                }
                _ => self.add_to_word(cell)?,
            }
        }
        self.finish_word();
        Ok(true)
    }

    /// Stores the spaces before the word, and gives its first cell if that has had to be read.
    #[inline]
    fn begin_word(&mut self) -> Flow<Option<Cell>> {
        self.env.word.clear();
        self.filler.has_overflowed = false;
        let first = loop {
            if self.peek(Plain::IN_WORD).is_some() {
                break None;
            }
            let cell = self.next_text()?;
            if cell.is(b'\n') {
                return Ok(Some(cell));
            } else if cell.is(self.env.optional_hyphen) {
                self.env.word.breaks = Breaks::Forbidden;
            } else if cell.is(b' ') {
                self.store_in_word(cell, self.reader.last_width)?;
            } else {
                break Some(cell);
            }
        };
        let space = Cell::new(b' ', self.env.fonts.style());
        for _ in 0..=u8::from(std::mem::take(&mut self.env.word.follows_sentence)) {
            self.store_in_word(space, self.alphabet.width_of_code(b' '))?;
        }
        Ok(first)
    }

    /// Adds what needs no thought to the word, and gives the first cell that does.
    #[inline]
    fn next_in_word(&mut self) -> Flow<Cell> {
        let room = Word::CAPACITY.saturating_sub(self.env.word.cells.len());
        let width = self.take_plain(Plain::IN_WORD, room, |this| &mut this.env.word.cells);
        self.env.word.width += width;
        self.next_text()
    }

    #[inline]
    fn add_to_word(&mut self, cell: Cell) -> Flow {
        let word = &mut self.env.word;
        if word.breaks != Breaks::Forbidden {
            if cell.is(self.env.optional_hyphen) {
                word.allow_break_at(word.cells.len());
                return Ok(());
            }
            if (cell.is(b'-') || cell.is(code::EM_DASH)) && word.cells.len() > 1 {
                word.allow_break_at(word.cells.len() + 1);
            }
        }
        self.store_in_word(cell, self.reader.last_width)
    }

    #[inline]
    fn store_in_word(&mut self, mut cell: Cell, mut width: Length) -> Flow {
        if self.env.word.cells.len() >= Word::CAPACITY {
            let message = || Message::new("a word is too long, and is cut short").worded("Word overflow.\n");
            let Some(sign) = self.overflow(message)? else { return Ok(()) };
            (cell, width) = (sign, self.width(sign));
        }
        self.env.word.cells.push(cell);
        self.env.word.width += width;
        Ok(())
    }

    /// The first time that a word or line overflows, reports it and gives the sign to end it with.
    #[cold]
    pub(super) fn overflow(&mut self, message: fn() -> Message) -> Flow<Option<Cell>> {
        if std::mem::replace(&mut self.filler.has_overflowed, true) {
            return Ok(None);
        }
        let hint = "a word holds 169 characters and motions, and a line 679";
        self.interrupt_with(message().hinted(hint)).map(|()| Some(Cell::bare(code::OVERFLOW)))
    }

    #[inline]
    fn finish_word(&mut self) {
        (self.env.word.letters, self.env.word.is_open) = (None, false);
        self.env.prepare_line();
    }

    /// Ends a word that `\c` left open.
    pub fn close_word(&mut self) {
        if self.env.word.is_open {
            self.finish_word();
        }
    }

    /// The next cell of text. `.ul` underlines only what the terminal's table allows; `.cu` spaces too.
    #[inline]
    pub(super) fn next_text(&mut self) -> Flow<Cell> {
        let (cell, underline) = (self.next()?, self.alphabet.underline_font.bits());
        Ok(match cell.code().filter(|_| cell.style().intersects(underline)) {
            Some(code) if self.env.underlines_spaces && self.alphabet.translated(code) == b' ' => {
                cell.without(underline).with_code(b'_')
            }
            Some(code) if !self.env.underlines_spaces && !self.alphabet.can_underline(code) => {
                cell.without(underline)
            }
            _ => cell,
        })
    }
}
