//! Makes lines of text. It is given cells, and gives finished lines; it neither reads nor prints.
//!
//! `word` gathers each word, `fit` puts it on the `line` or splits it, and `adjust` finishes the line.
//! `fast` has their fast paths.

mod adjust;
mod fast;
mod fit;
mod hyphenation;
mod line;
#[cfg(test)]
mod tests;
mod word;

use std::mem;

pub use self::adjust::FinishedLine;
pub use self::fit::Fit;
pub use self::hyphenation::{Exception, Hyphenator};
use self::line::OutputLine;
pub use self::word::Gathered;
use self::word::Word;
use super::stores::{Measure, Stores};
use super::vocabulary::{Cell, Length, code};

/// Why a line is being broken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Cause {
    #[default]
    Request,
    LineIsFull,
    UnfilledLineEnded,
}

/// What has been cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overflow {
    Word,
    Line,
}

/// The first cell that there is no room for is replaced by a pointing hand, and the rest are lost
/// (V7 n7.c, storeword).
#[derive(Default)]
struct Overflows {
    has_signed: bool,
    unreported: Option<Overflow>,
}

impl Overflows {
    #[cold]
    fn sign(&mut self, what: Overflow) -> Option<Cell> {
        (!mem::replace(&mut self.has_signed, true)).then(|| {
            self.unreported = Some(what);
            Cell::bare(code::OVERFLOW)
        })
    }
}

#[derive(Default)]
pub struct Filler {
    line: OutputLine,
    word: Word,
    /// The lines and words of the other environments. The entry at the current one's number is only a spare to swap
    /// with.
    parked: Vec<(OutputLine, Word)>,
    environment: usize,
    /// Why the line is being broken. If a break finds nothing to send, its cause counts for the next break
    /// (V7 n7.c, tbreak).
    cause: Cause,
    /// On a terminal, padding changes sides from one full line to the next, so that it makes no rivers.
    pads_from_right: bool,
    overflows: Overflows,
    hyphenator: Hyphenator,
    /// The cells of the line that was finished last.
    finished: Vec<Cell>,
}

impl Filler {
    /// Takes up the line and the word of another environment.
    pub fn switch_to(&mut self, environment: usize) {
        if self.parked.len() <= environment.max(self.environment) {
            self.parked.resize_with(environment.max(self.environment) + 1, Default::default);
        }
        for place in [mem::replace(&mut self.environment, environment), environment] {
            let (line, word) = &mut self.parked[place];
            mem::swap(&mut self.line, line);
            mem::swap(&mut self.word, word);
        }
    }

    pub fn hyphenator_mut(&mut self) -> &mut Hyphenator {
        &mut self.hyphenator
    }

    /// Takes the overflow that the user is yet to be told of, if there is one.
    #[inline]
    pub fn take_overflow(&mut self) -> Option<Overflow> {
        self.overflows.unreported.take()
    }

    /// Whether any text is waiting for a break.
    pub fn has_text(&self) -> bool {
        !self.line.is_empty() || !self.word.is_empty()
    }

    /// Whether the next thing to do is to gather a new word.
    #[inline]
    pub fn is_between_words(&self) -> bool {
        !self.word.is_open() && self.word.is_empty() && !self.line.is_to_spread
    }

    /// `\c` has left a word for the next input line to finish.
    pub fn has_open_word(&self) -> bool {
        self.word.is_open()
    }

    /// Whether the last line of text, filled or not, ended in `\c`.
    pub fn is_continued(&self) -> bool {
        self.has_open_word() || self.is_line_continued()
    }

    /// Whether there is a word, or the rest of one, that is ready to be fitted.
    pub fn has_whole_word(&self) -> bool {
        !self.word.is_open() && !self.word.is_empty()
    }

    /// `\p` asks for the line to be ended after this word, as if it were full.
    pub fn spread(&mut self) {
        self.line.is_to_spread = true;
    }

    pub fn is_spread_due(&self) -> bool {
        self.line.is_to_spread && !self.word.is_open()
    }

    pub fn cancel_spread(&mut self) {
        self.line.is_to_spread = false;
    }

    pub fn width(&self) -> Length {
        self.line.width
    }

    pub fn room(&self) -> Length {
        self.line.room
    }

    pub fn indent(&self) -> Length {
        self.line.indent
    }

    pub fn last_line_width(&self) -> Length {
        self.line.last_width
    }

    /// Gives a line that has nothing in it yet its indent and its room. They then hold until it is finished.
    #[inline]
    pub fn prepare_line(&mut self, stores: &Stores) {
        self.line.prepare(stores.within_carriage(stores.env.get(Measure::LineLength)));
    }

    /// Follows a change of the environment's indent, unless the line has begun.
    pub fn follow_indent(&mut self, stores: &Stores) {
        if self.line.is_empty() {
            self.line.indent = stores.env.get(Measure::Indent);
            self.prepare_line(stores);
        }
    }

    /// Sets the indent of the next line that is begun, and of that line only.
    pub fn indent_temporarily(&mut self, indent: Length, stores: &Stores) {
        self.line.temporary_indent = Some(indent);
        self.prepare_line(stores);
    }

    /// Adds the spaces that begin an input line to the indent.
    pub fn indent_further(&mut self, spaces: i16, stores: &Stores) {
        self.line.indent += stores.env.space_width() * spaces;
        self.prepare_line(stores);
    }
}

/// Lines that are not filled.
impl Filler {
    /// Whether `\c` has left an unfilled line for the next input line to finish.
    pub fn is_line_continued(&self) -> bool {
        self.line.is_continued
    }

    pub fn set_line_continued(&mut self, is_continued: bool) {
        self.line.is_continued = is_continued;
    }

    pub fn forget_overflow(&mut self) {
        self.overflows.has_signed = false;
    }

    pub fn begin_unfilled_line(&mut self) {
        self.line.clear_padding();
        // If filling resumes after `\c`, the line's gaps get next to no padding each (V7 n7.c, nofill).
        self.line.words = 10_000;
    }

    /// Adds a cell to the line, unless it ends the input line.
    #[inline]
    pub fn add_unfilled(&mut self, cell: Cell, stores: &mut Stores) -> Gathered {
        match cell.code() {
            Some(b'\n') => return Gathered::Whole,
            Some(code) if code == stores.env.optional_hyphen() => {}
            Some(code::CONTINUED) => return Gathered::Continued,
            _ => self.line.add(cell, stores, &mut self.overflows),
        }
        Gathered::Part
    }

    /// How many characters that are kept as they are can be [added at once](Self::extend_line).
    #[inline]
    pub fn room_in_line(&self, stores: &Stores) -> usize {
        self.line.spare_cells(stores)
    }

    #[inline]
    pub fn extend_line(&mut self, cells: impl Iterator<Item = Cell>, width: Length) {
        self.line.cells.extend(cells);
        self.line.widen(width);
    }
}
