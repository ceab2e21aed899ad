//! Gathers a word, with the spaces before it and the places where its author lets it break.

use std::ops::RangeInclusive;
use std::{iter, mem};

use super::{Filler, Overflow};
use crate::charset::{HALF_NARROW_SPACE, NARROW_SPACE};
use crate::nroff::stores::Stores;
use crate::nroff::vocabulary::{Cell, Length, code};

/// How far a cell has brought the word, or the unfilled line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gathered {
    /// More is wanted.
    Part,
    Whole,
    /// `\c` has left it for the next input line to finish.
    Continued,
    /// The input line has ended before a word began.
    Nothing,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Breaks {
    #[default]
    NotSought,
    /// The breaks are known from hyphens and `\%`, or from hyphenation.
    Known,
    /// A `\%` before the word has forbidden any break.
    Forbidden,
}

/// In troff, what earlier words have left where a word is gathered.
#[derive(Clone, Debug, Default)]
pub(super) struct Stale(Vec<Cell>);

impl Stale {
    /// Writes a word over what earlier ones have left. If the word is whole, an end mark follows it.
    #[inline(never)]
    pub(super) fn write(&mut self, word: &[Cell], is_whole: bool) {
        if self.0.len() <= word.len() {
            self.0.resize(word.len() + 1, Cell::NOTHING);
        }
        self.0[..word.len()].copy_from_slice(word);
        if is_whole {
            self.0[word.len()] = Cell::NOTHING;
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Word {
    pub(super) cells: Vec<Cell>,
    /// How many of the cells have gone onto lines.
    pub(super) taken: usize,
    /// The width of the cells that are left.
    pub(super) width: Length,
    /// For the fast path: the count of changes to the widths when `width` was measured. It is `None` unless `width` is
    /// exactly what the cells would add to a line.
    pub(super) measured_at: Option<u64>,
    pub(super) breaks: Breaks,
    /// The cells before which it may break.
    pub(super) break_points: Vec<usize>,
    /// Where its letters lie, once it has been hyphenated.
    pub(super) letters: Option<RangeInclusive<usize>>,
    pub(super) follows_sentence: bool,
    /// Something other than a space has come.
    has_begun: bool,
    is_open: bool,
    /// How many cells it had at its last `\c`.
    continued_at: usize,
    pub(super) stale: Stale,
}

impl Word {
    pub(super) fn is_empty(&self) -> bool {
        self.taken >= self.cells.len()
    }

    pub(super) fn is_open(&self) -> bool {
        self.is_open
    }

    fn clear(&mut self) {
        self.cells.clear();
        self.break_points.clear();
        self.continued_at = 0;
        (self.taken, self.width, self.breaks, self.has_begun) = (0, Length::ZERO, Breaks::NotSought, false);
    }

    #[inline]
    fn leave_stale(&mut self, is_whole: bool, stores: &Stores) {
        if !stores.metrics().is_terminal {
            self.stale.write(&self.cells, is_whole);
        }
    }

    /// Whether its last cell is a printed character of this input line, which a hyphen could follow.
    fn ends_in_character(&self, stores: &Stores) -> bool {
        let blanks = [code::TIE, NARROW_SPACE, HALF_NARROW_SPACE, stores.characters.unpaddable_space()];
        let is_printed = |code| code > b' ' && !blanks.contains(&code) || code == code::PRINTED_ESCAPE;
        let last = self.cells.last().filter(|_| self.cells.len() > self.continued_at);
        last.and_then(|cell| cell.code()).is_some_and(is_printed)
    }

    fn allow_break_at(&mut self, cell: usize, stores: &Stores) {
        self.breaks = Breaks::Known;
        if self.break_points.len() < stores.dialect().room.marked_breaks {
            self.break_points.push(cell);
        }
    }
}

/// Whether `text` ends with a stop. In the later edition, quotes and brackets may follow the stop.
#[inline]
pub(super) fn ends_sentence(text: &[Cell], stores: &Stores) -> bool {
    let last = if stores.dialect().sentence_may_end_in_quotes {
        last_before_closing(text, stores)
    } else {
        text.last().copied()
    };
    matches!(last.and_then(Cell::code), Some(b'.' | b'!' | b'?'))
}

#[inline(never)]
fn last_before_closing(text: &[Cell], stores: &Stores) -> Option<Cell> {
    let is_closing =
        |code| matches!(code, b')' | b']' | b'\'' | b'"' | b'*' | code::QUOTE | code::APOSTROPHE);
    text.iter()
        .copied()
        .rfind(|cell| !cell.code().is_some_and(is_closing))
        .filter(|_| stores.env.spaces_sentences())
}

impl Filler {
    /// Goes on with an open word, or else begins a new one.
    #[inline]
    pub fn begin_word(&mut self, stores: &Stores) {
        if !self.word.is_open {
            self.word.clear();
            self.word.measured_at =
                stores.characters.has_fast_paths().then(|| stores.characters.width_changes());
            self.forget_overflow();
        }
    }

    /// `width` is what the reader last measured, which is the cell's own unless it is being read again
    /// (V7 n7.c, getword).
    #[inline]
    pub fn add_to_word(&mut self, cell: Cell, width: Length, stores: &Stores) -> Gathered {
        let is_optional_hyphen = cell.is(stores.env.optional_hyphen());
        if !self.word.has_begun {
            match cell.code() {
                Some(b'\n') => {
                    self.word.leave_stale(false, stores);
                    self.word.clear();
                    self.end_word(stores);
                    return Gathered::Nothing;
                }
                _ if is_optional_hyphen => self.word.breaks = Breaks::Forbidden,
                Some(b' ') => self.store_read(cell, width, stores),
                _ => self.separate_from_last_word(stores),
            }
            if !self.word.has_begun {
                return Gathered::Part;
            }
        }
        let word = &mut self.word;
        let may_break = word.breaks != Breaks::Forbidden;
        match cell.code() {
            Some(end @ (b' ' | b'\n')) => {
                word.follows_sentence |= end == b'\n' && ends_sentence(&word.cells, stores);
                self.end_word(stores);
                return Gathered::Whole;
            }
            Some(code::CONTINUED) => {
                (word.is_open, word.continued_at) = (true, word.cells.len());
                return Gathered::Continued;
            }
            // In the later edition a `\%` that follows no character is as good as one before the word.
            _ if is_optional_hyphen
                && stores.dialect().optional_hyphen_needs_letter
                && !word.ends_in_character(stores) =>
            {
                word.breaks = Breaks::Forbidden;
            }
            _ if is_optional_hyphen && may_break => word.allow_break_at(word.cells.len(), stores),
            Some(b'-' | code::EM_DASH) if may_break && word.cells.len() > 1 => {
                word.allow_break_at(word.cells.len() + 1, stores);
                self.store_read(cell, width, stores);
            }
            // It holds even after a `\%`, which is how an address is kept from being hyphenated.
            Some(code::INERT) if stores.dialect().has_more_escapes => {
                let breaks = word.breaks;
                word.allow_break_at(word.cells.len() + 1, stores);
                word.breaks = if may_break { Breaks::Known } else { breaks };
                self.store_read(cell, width, stores);
            }
            _ if is_optional_hyphen && stores.dialect().optional_hyphen_needs_letter => {}
            _ => self.store_read(cell, width, stores),
        }
        Gathered::Part
    }

    /// Begins the word with one space, or with two after a sentence that ended its input line.
    #[inline(always)]
    fn separate_from_last_word(&mut self, stores: &Stores) {
        let space = Cell::new(b' ', stores.env.fonts().style());
        if mem::take(&mut self.word.follows_sentence) {
            self.store(space, stores.width_of(b' '), stores);
        }
        self.store(space, stores.width_of(b' '), stores);
        self.word.has_begun = true;
    }

    #[inline(always)]
    fn store_read(&mut self, cell: Cell, width: Length, stores: &Stores) {
        let may_change = cell.is(code::BACKSPACE) || cell.bare_code().is_some();
        if width != stores.characters.width(cell) || cell.is(code::MARK_PLACE) || may_change {
            self.word.measured_at = None;
        }
        self.store(cell, width, stores);
    }

    #[inline]
    fn store(&mut self, cell: Cell, width: Length, stores: &Stores) {
        if self.word.cells.len() < stores.dialect().room.word {
            self.word.cells.push(cell);
            self.word.width += width;
        } else if let Some(sign) = self.overflows.sign(Overflow::Word) {
            self.word.cells.push(sign);
            self.word.measured_at = None;
            self.word.width += stores.characters.width(sign);
        }
    }

    #[inline]
    fn end_word(&mut self, stores: &Stores) {
        (self.word.letters, self.word.is_open) = (None, false);
        if self.word.has_begun {
            self.word.leave_stale(true, stores);
        }
        self.prepare_line(stores);
    }

    /// Ends a word that `\c` left open.
    pub fn close_word(&mut self, stores: &Stores) {
        if self.word.is_open {
            self.end_word(stores);
        }
    }

    /// Whether a word has begun that no `\c` has left open.
    pub fn is_in_new_word(&self) -> bool {
        self.word.has_begun && !self.word.is_open
    }

    /// Replaces the word's cells with the stale ones that lay beyond it in the original's memory, which in nroff are
    /// blank. A word that `\c` has left open is kept.
    pub fn lose_word(&mut self) {
        let word = &mut self.word;
        if !word.is_open {
            let beyond =
                word.stale.0.iter().copied().skip(word.cells.len()).chain(iter::repeat(Cell::NOTHING));
            word.cells.iter_mut().zip(beyond).for_each(|(cell, stale)| *cell = stale);
            word.measured_at = None;
        }
    }

    /// How many characters that neither end a word nor allow a break can be [added at once](Self::extend_word).
    #[inline]
    pub fn room_in_word(&self, stores: &Stores) -> usize {
        const MOST_SEPARATORS: usize = 2;
        stores.dialect().room.word.saturating_sub(self.word.cells.len() + MOST_SEPARATORS)
    }

    #[inline]
    pub fn extend_word(&mut self, cells: impl Iterator<Item = Cell>, width: Length, stores: &Stores) {
        if !self.word.has_begun {
            self.separate_from_last_word(stores);
        }
        self.word.cells.extend(cells);
        self.word.width += width;
    }
}
