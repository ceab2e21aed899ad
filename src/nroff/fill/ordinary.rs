//! Most words are plain characters, and fit. A run of those goes from the input straight onto the line.

use super::word::{Word, ends_sentence};
use crate::nroff::alphabet::{Alphabet, Plain};
use crate::nroff::cell::{Cell, Style};
use crate::nroff::environment::Environment;
use crate::nroff::formatter::Formatter;
use crate::nroff::window::{self, Window};
use crate::units::Length;

/// Whole words, with the spaces before and between them.
#[derive(Clone, Copy)]
struct Run {
    cells: usize,
    width: Length,
    words: i16,
}

impl Run {
    /// The longest that `text` begins with, of ordinary characters and within `room`.
    #[inline(always)]
    fn within(
        text: &[Cell; Window::CELLS],
        room: Length,
        column: Length,
        alphabet: &Alphabet,
    ) -> Option<Self> {
        let window = Window::new(text, Style::empty());
        let most = window
            .printable_start(alphabet.irregular())
            .min(usize::try_from(room / column).ok()?)
            .min(Window::CELLS - 1);
        let spaces = window.spaces();
        let gaps = spaces | u64::from(text[most] == Cell::NEWLINE) << most;
        let ends = gaps & !spaces << 1 & window::first(most + 1);
        let cells = ends.checked_ilog2()? as usize;
        Some(Self { cells, width: column * cells as i16, words: ends.count_ones() as i16 })
    }

    /// All of `text`, if no character of it needs a second look.
    #[inline(always)]
    fn of(text: &[Cell], alphabet: &Alphabet) -> Option<Self> {
        let (mut width, mut words, mut was_space) = (0, 0, true);
        for &cell in text {
            let code = cell.bare_code().filter(|_| alphabet.is_plain(cell, Plain::ORDINARY))?;
            width += i32::from(alphabet.width_of_code(code).0);
            words += i16::from(was_space & (cell != Cell::SPACE));
            was_space = cell == Cell::SPACE;
        }
        Some(Self { cells: text.len(), width: Length(width.try_into().ok()?), words })
    }
}

impl Environment {
    /// The spaces that go before the next word, which are none at the start of a line.
    #[inline(always)]
    fn gap(&self) -> i16 {
        if self.line.words == 0 { 0 } else { 1 + i16::from(self.word.follows_sentence) }
    }

    /// The room for a run that begins with `first`, unless its words must be taken one by one.
    #[inline(always)]
    fn room_for_run(&self, first: Cell, alphabet: &Alphabet) -> Option<Length> {
        let is_usual = self.line.words > 0 || self.line.words == 0 && first != Cell::SPACE;
        let is_far_from_full = self.line.spare_cells() >= Word::CAPACITY;
        let room = self.line.room - alphabet.width_of_code(b' ') * self.gap();
        (is_usual
            && is_far_from_full
            && !self.underlines_spaces
            && (Length::ZERO..=self.line.room).contains(&room))
        .then_some(room)
    }

    /// `text` begins with the run, and with what ends it.
    #[inline(always)]
    fn add_run(&mut self, run: Run, text: &[Cell], alphabet: &Alphabet) {
        let (style, gap, line) = (self.fonts.style(), self.gap(), &mut self.line);
        let start = line.cells.len() + gap as usize;
        line.cells.extend([Cell::SPACE.with(style); 2]);
        line.cells.truncate(start);
        line.cells.extend(text.iter().map(|cell| cell.with(style)));
        line.cells.truncate(start + run.cells);
        let underline = alphabet.underline_font.bits();
        if style.intersects(underline) {
            for cell in &mut line.cells[start..] {
                *cell = if alphabet.can_underline(cell.low_byte()) { *cell } else { cell.without(underline) };
            }
        }
        line.widen(alphabet.width_of_code(b' ') * gap + run.width);
        line.words = line.words.wrapping_add(run.words);
        self.word.follows_sentence = text[run.cells] == Cell::NEWLINE && ends_sentence(text[run.cells - 1]);
    }
}

impl Formatter<'_> {
    /// Does for as many words as it can just what reading and fitting each would do. True if the line has ended.
    #[inline(always)]
    pub(super) fn fill_ordinary_words(&mut self) -> bool {
        if self.env.word.is_open || !self.env.word.is_empty() || !self.alphabet.has_usual_syntax() {
            return false;
        }
        let column = self.metrics.char_width;
        while !self.reader.at_line_end
            && let Some(&first) = self.input.upcoming().first()
            && self.alphabet.is_plain(first, Plain::ORDINARY)
            && let Some(room) = self.env.room_for_run(first, &self.alphabet)
        {
            let (upcoming, mut spare) = (self.input.upcoming(), None);
            let text = upcoming.first_chunk().unwrap_or_else(|| {
                let text = spare.insert([Cell::NOTHING; Window::CELLS]);
                text[..upcoming.len()].copy_from_slice(upcoming);
                text
            });
            let Some(run) = Run::within(text, room, column, &self.alphabet) else { break };
            self.env.add_run(run, text, &self.alphabet);
            self.filler.has_overflowed = false;
            self.pass_run(run.cells, run.width, column);
            self.take_simple_cell();
            if self.reader.at_line_end {
                return true;
            }
            // A short run has ended at a word that is not ordinary, or does not fit.
            if run.cells < Window::CELLS * 3 / 4 {
                break;
            }
        }
        false
    }

    /// Likewise for all the words of an input line that has been made in `control.text`, or else for none.
    #[inline(always)]
    pub fn fill_whole_line(&mut self) -> bool {
        let text = &mut self.control.text;
        let length = text.iter().rposition(|&cell| cell != Cell::SPACE).map_or(0, |last| last + 1);
        text.push(Cell::NEWLINE);
        self.env.prepare_line();
        if length != 0
            && text.len() < Word::CAPACITY
            && let Some(room) = self.env.room_for_run(text[0], &self.alphabet)
            && let Some(run) = Run::of(&text[..length], &self.alphabet).filter(|run| run.width <= room)
        {
            self.env.add_run(run, &text[..=length], &self.alphabet);
            self.filler.has_overflowed = false;
            return true;
        }
        false
    }
}
