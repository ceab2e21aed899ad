//! Fits a word on the line, hyphenating it if it is too long.

use super::word::Breaks;
use crate::message::Message;
use crate::nroff::alphabet::Plain;
use crate::nroff::cell::{Cell, Style, code};
use crate::nroff::environment::HyphenationMode;
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::hyphenation::MAX_MARKED_BREAKS;
use crate::nroff::name::Name;
use crate::units::Length;

impl Formatter<'_> {
    /// Moves as much of the word to the line as fits. False if the line is then full.
    pub(super) fn fit_word(&mut self) -> Flow<bool> {
        self.filler.has_overflowed = false;
        if self.env.line.words == 0 {
            self.drop_spaces_before_word();
        }
        if self.env.word.width > self.env.line.room && self.may_hyphenate() {
            self.hyphenate_word();
        }
        if let Some(fits) = self.fit_plain_word() {
            return Ok(fits);
        }
        let start = self.env.word.taken;
        let break_points = self.move_word_to_line()?;
        if self.env.line.room.is_negative() {
            self.take_back_to_break(start, break_points);
            return Ok(false);
        }
        self.count_word();
        Ok(true)
    }

    fn count_word(&mut self) {
        self.env.line.words = self.env.line.words.wrapping_add(1);
    }

    fn drop_spaces_before_word(&mut self) {
        while let Some(&space) = self.env.word.cells.get(self.env.word.taken).filter(|cell| cell.is(b' ')) {
            let width = self.width(space);
            self.env.word.width -= width;
            self.env.word.taken += 1;
        }
    }

    fn may_hyphenate(&self) -> bool {
        let env = &self.env;
        let is_last_line = || self.distance_to_trap() <= env.vertical_spacing.get();
        env.word.breaks == Breaks::NotSought
            && !env.hyphenation.is_empty()
            && (env.line.words == 0 || env.line.room > env.space_width * 3)
            && !(env.hyphenation.contains(HyphenationMode::NOT_ON_LAST_LINE) && is_last_line())
    }

    fn hyphenate_word(&mut self) {
        let word = &mut self.env.word;
        word.letters = self.hyphenator.hyphenate(&word.cells, word.taken, &mut word.break_points);
        if word.letters.is_some() {
            word.breaks = Breaks::Known;
            if let Some(spilled) = word.break_points.get(MAX_MARKED_BREAKS + 1..) {
                self.env.tab_stops.overwrite_with_breaks(spilled);
            }
        }
    }

    /// Hyphenation leaves two letters at each end, or three if `.hy` says so. The author's breaks are free.
    fn is_break_allowed(&self, at: usize) -> bool {
        let least = |mode| 2 + usize::from(self.env.hyphenation.contains(mode));
        self.env.word.letters.as_ref().is_none_or(|letters| {
            at >= letters.start() + least(HyphenationMode::NOT_FIRST_TWO_LETTERS)
                && at + least(HyphenationMode::NOT_LAST_TWO_LETTERS) <= letters.end() + 1
        })
    }

    /// Moves the whole word, with a gap at each place where it may break, and counts those.
    #[inline]
    fn move_word_to_line(&mut self) -> Flow<i32> {
        let (start, end) = (self.env.word.taken, self.env.word.cells.len());
        let mut next_point = self.env.word.break_points.iter().take_while(|&&at| at <= start).count();
        let mut gaps = 0;
        for at in start..end {
            // A point that is listed twice hides all those after it.
            if self.env.word.break_points.get(next_point) == Some(&at) {
                next_point += 1;
                if self.is_break_allowed(at) {
                    gaps += 1;
                    self.store_in_line(Cell::GAP, Length::ZERO)?;
                }
            }
            let cell = self.env.word.cells[at];
            let width = self.width(cell);
            self.env.word.width -= width;
            self.store_in_line(cell, width)?;
        }
        self.env.word.taken = end;
        Ok(gaps)
    }

    /// A short cut for a word, or the rest of one, that is all plain characters. `None` if it is not such.
    #[inline]
    fn fit_plain_word(&mut self) -> Option<bool> {
        let (word, line, alphabet) = (&self.env.word, &self.env.line, &self.alphabet);
        let cells = word.cells.get(word.taken..)?;
        let (mut length, mut width) = alphabet.plain_start(cells, Plain::TO_READ, Style::empty());
        if length < cells.len()
            || line.spare_cells() < 2 * length
            || !word.break_points.is_sorted_by(|a, b| a < b)
        {
            return None;
        }
        let fits = !(line.room - width).is_negative();
        let is_open = |&&at: &&usize| at > word.taken && at < word.cells.len() && self.is_break_allowed(at);
        let mut points = word.break_points.iter().rev().filter(is_open).map(|at| at - word.taken).peekable();
        let is_split = !fits && points.peek().is_some();
        if !fits && !is_split && line.words != 0 {
            return Some(false);
        }
        while !fits && let Some(point) = points.next() {
            width -= cells[point..length].iter().map(|cell| alphabet.width_of_code(cell.low_byte())).sum();
            length = point;
            if line.room - width >= alphabet.width_of_code(code::HYPHEN) {
                break;
            }
            if points.peek().is_none() && line.words != 0 {
                return Some(false);
            }
        }
        self.env.line.unmarked_breaks += points.count();
        self.env.line.cells.extend_from_slice(&cells[..length]);
        self.env.line.widen(width);
        self.env.word.taken += length;
        self.env.word.width -= width;
        if is_split {
            self.add_hyphen();
        }
        self.count_word();
        Some(fits)
    }

    /// Takes the word back, from its end, as far as a break that leaves room for a hyphen.
    /// The first word on a line breaks at its first chance whether that fits or not.
    fn take_back_to_break(&mut self, start: usize, mut break_points: i32) {
        let is_first = self.env.line.words == 0;
        while break_points != 0 || !is_first && self.env.word.taken != start {
            let Some(cell) = self.env.line.cells.pop() else { break };
            if cell == Cell::GAP {
                break_points -= 1;
                if is_first && break_points == 0
                    || self.env.line.room >= self.alphabet.width_of_code(code::HYPHEN)
                {
                    self.add_hyphen();
                    return self.count_word();
                }
            } else {
                let width = self.width(cell);
                self.env.line.widen(-width);
                self.env.word.width += width;
                self.env.word.taken = self.env.word.taken.saturating_sub(1);
            }
        }
        if is_first {
            self.count_word();
        }
    }

    fn add_hyphen(&mut self) {
        let last = self.env.line.cells.last().copied().unwrap_or_default();
        let hyphen =
            if last.is(b'-') || last.is(code::EM_DASH) { Cell::GAP } else { last.with_code(code::HYPHEN) };
        self.env.line.widen(self.width(hyphen));
        self.env.line.cells.push(hyphen);
    }

    #[inline]
    pub(super) fn store_in_line(&mut self, mut cell: Cell, mut width: Length) -> Flow {
        if cell.is(code::MARK_PLACE) {
            *self.register(Name::single(cell.marked_register())) = self.env.line.width.0;
            return Ok(());
        }
        if self.env.line.spare_cells() == 0 {
            let message = || Message::new("a line is too long, and is cut short").worded("Line overflow.\n");
            let Some(sign) = self.overflow(message)? else { return Ok(()) };
            (cell, width) = (sign, self.width(sign));
        }
        self.env.line.cells.push(cell);
        self.env.line.widen(width);
        Ok(())
    }
}
