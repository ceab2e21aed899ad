//! Fits a word on the line.
//!
//! A word that fits goes on whole. Otherwise the line ends at the last of the word's breaks that leaves room for
//! a hyphen, and the rest of the word waits for the next line. If no break does, all of it waits; except that the
//! first word on a line ends it at its earliest break, or without any stays whole, however far it sticks out.

use super::line::Tail;
use super::word::{Breaks, Word};
use super::{Cause, Filler};
use crate::nroff::stores::{Characters, HyphenationMode, Measure, Stores};
use crate::nroff::vocabulary::{Cell, Length, Style, code};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// There may be room for another.
    Fits,
    LineIsFull,
}

impl Word {
    fn drop_leading_spaces(&mut self, characters: &Characters) {
        for &space in self.cells[self.taken..].iter().take_while(|cell| cell.is(b' ')) {
            self.width -= characters.width(space);
            self.taken += 1;
        }
    }

    /// The width of a hyphen in the font that the word ends in.
    fn hyphen_width(&self, stores: &Stores) -> Length {
        let has_font = |cell: &&Cell| {
            cell.code().is_some_and(|code| code < code::FIRST_CARRIER) && cell.font().is_some()
        };
        let style = self.cells.iter().rfind(has_font).map(|cell| cell.style());
        stores.characters.width_in(code::HYPHEN, style.unwrap_or_default())
    }

    /// The places within what is left of it where it may break, in order.
    ///
    /// Hyphenation leaves two letters at each end, or three if `mode` says so; the author's breaks are free.
    /// A place that is listed twice hides all those after it (V7 n7.c, movword).
    pub(super) fn open_breaks(&self, mode: HyphenationMode) -> impl Iterator<Item = usize> {
        let least = move |flag| 2 + usize::from(mode.contains(flag));
        let allowed = self.letters.as_ref().map_or(0..self.cells.len(), |letters| {
            letters.start() + least(HyphenationMode::NOT_FIRST_TWO_LETTERS)
                ..letters.end() + 2 - least(HyphenationMode::NOT_LAST_TWO_LETTERS)
        });
        let (ahead, mut last) = (self.break_points.iter().copied().skip_while(|&at| at <= self.taken), 0);
        ahead
            .take_while(move |&at| std::mem::replace(&mut last, at) < at)
            .filter(move |at| allowed.contains(at))
    }
}

impl Filler {
    /// Moves as much of the word to the line as fits. `room_below` gives the distance to the next trap.
    #[inline]
    pub fn fit_word(&mut self, stores: &mut Stores, room_below: impl FnOnce() -> Length) -> Fit {
        self.forget_overflow();
        if self.line.words == 0 {
            self.word.drop_leading_spaces(&stores.characters);
        }
        if self.word.width > self.line.room && self.may_hyphenate(stores, room_below) {
            self.hyphenate(stores);
        }
        if self.is_word_sure_to_wait(stores) {
            return Fit::LineIsFull;
        }
        let marks = self.add_word_fast(stores).unwrap_or_else(|| self.add_word(stores));
        if self.line.room.is_negative() {
            self.split_word(marks, stores);
            return Fit::LineIsFull;
        }
        self.word.taken = self.word.cells.len();
        self.line.count_words(1);
        Fit::Fits
    }

    /// Makes the line ready for a break that has been asked for. False if there is nothing to send.
    ///
    /// A word goes with it only if it is open or the line is empty: the rest of a split one keeps waiting.
    #[inline]
    pub fn flush(&mut self, stores: &mut Stores, room_below: impl FnOnce() -> Length) -> bool {
        self.prepare_line(stores);
        let takes_word = match self.line.is_empty() {
            true if self.word.is_empty() => return false,
            true => true,
            false => self.word.is_open() && self.cause == Cause::Request,
        };
        if takes_word {
            self.close_word(stores);
            self.fit_word(stores, room_below);
        }
        true
    }

    /// Whether to hyphenate the word. A line that has words is left as it is if no more than three spaces would fit on
    /// it.
    fn may_hyphenate(&self, stores: &Stores, room_below: impl FnOnce() -> Length) -> bool {
        let env = &stores.env;
        let spares_last_line = env.hyphenation().contains(HyphenationMode::NOT_ON_LAST_LINE);
        self.word.breaks == Breaks::NotSought
            && !env.hyphenation().is_empty()
            && (self.line.words == 0 || self.line.room > env.space_width() * 3)
            && !(spares_last_line && room_below() <= env.get(Measure::VerticalSpacing))
    }

    fn hyphenate(&mut self, stores: &mut Stores) {
        let (word, is_terminal) = (&mut self.word, stores.metrics().is_terminal);
        word.letters = self.hyphenator.hyphenate(&word.cells, word.taken, &mut word.break_points);
        if word.letters.is_some() {
            word.breaks = Breaks::Known;
            if let Some(spilled) = word.break_points.get(stores.dialect().room.marked_breaks + 1..) {
                stores.env.tab_stops_mut().overwrite_with_breaks(spilled, is_terminal);
            }
        }
    }

    /// Adds what is left of the word to the line, and counts the marks that it puts between its syllables.
    #[inline(never)]
    fn add_word(&mut self, stores: &mut Stores) -> usize {
        let Self { line, word, overflows, .. } = self;
        let breaks: Vec<usize> = word.open_breaks(stores.env.hyphenation()).collect();
        for (at, &cell) in word.cells.iter().enumerate().skip(word.taken) {
            if breaks.contains(&at) {
                line.add(Cell::GAP, stores, overflows);
            }
            word.width -= stores.characters.width(cell);
            line.add(cell, stores, overflows);
        }
        word.measured_at = None;
        breaks.len()
    }

    /// Gives the word back the tail that must wait. It gets back as many cells as leave the line, so a `\j` or
    /// an overflow, which the line has not kept, makes it lose its place (V7 n7.c, movword).
    #[inline(never)]
    fn split_word(&mut self, marks: usize, stores: &mut Stores) {
        let Self { line, word, .. } = self;
        let hyphen = if stores.metrics().is_terminal {
            stores.width_of(code::HYPHEN)
        } else {
            word.hyphen_width(stores)
        };
        let is_first = line.words == 0;
        let taken_without = |tail: &Tail| word.cells.len().saturating_sub(tail.text);
        let is_break = |tail: &Tail| {
            tail.begins_at_mark && (line.room + tail.width >= hyphen || is_first && tail.marks == marks)
        };
        let is_longest = |tail: &Tail| tail.marks == marks && (is_first || taken_without(tail) == word.taken);
        let tail = line.shortest_tail(&stores.characters, |tail| is_break(tail) || is_longest(tail));

        let is_split = is_break(&tail);
        (word.taken, word.width) = (taken_without(&tail), word.width + tail.width);
        line.remove(tail);
        line.count_words((is_split || is_first).into());
        if is_split {
            // The hyphen is in the font of what it follows, and a dash needs none.
            let last = line.cells.last().copied().unwrap_or_default();
            let is_dash = last.is(b'-')
                || last.is(code::EM_DASH)
                || last.is(code::INERT) && stores.dialect().has_more_escapes;
            let hyphen = last.with_code(code::HYPHEN);
            let hyphen = if hyphen.font().is_some() { hyphen } else { hyphen.without(Style::FONT) };
            if last.is_motion() || last.low_byte() >= code::FIRST_CARRIER {
                stores.characters.prepare_to_measure(hyphen.style());
            }
            line.push(if is_dash { Cell::GAP } else { hyphen }, &stores.characters);
        }
    }
}
