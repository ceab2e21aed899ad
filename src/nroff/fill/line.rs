//! The output line being gathered.

use super::{Overflow, Overflows};
use crate::nroff::stores::{Characters, Stores};
use crate::nroff::vocabulary::{Cell, Length, Name, code};

/// What is kept from line to line of one environment, and the cells of the line in hand.
#[derive(Clone, Debug, Default)]
pub(super) struct OutputLine {
    /// A [`Cell::GAP`] marks each place where a word could have broken.
    pub(super) cells: Vec<Cell>,
    pub(super) words: i16,
    pub(super) indent: Length,
    pub(super) temporary_indent: Option<Length>,
    pub(super) width: Length,
    /// What is left of the line length that was in force when the line began.
    pub(super) room: Length,
    /// This is added to every gap between words.
    pub(super) padding: Length,
    /// This is shared out, a step each, among the gaps at one end.
    pub(super) odd_padding: Length,
    pub(super) is_continued: bool,
    pub(super) is_to_spread: bool,
    /// The width of the line before.
    pub(super) last_width: Length,
}

/// Some cells at the end of a line.
#[derive(Clone, Copy, Default)]
pub(super) struct Tail {
    /// The marks of breaks.
    pub(super) marks: usize,
    /// The other cells.
    pub(super) text: usize,
    pub(super) width: Length,
    pub(super) begins_at_mark: bool,
}

impl OutputLine {
    pub(super) fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// How many more cells it can hold.
    pub(super) fn spare_cells(&self, stores: &Stores) -> usize {
        stores.dialect().room.line.saturating_sub(self.cells.len())
    }

    #[inline]
    pub(super) fn prepare(&mut self, line_length: Length) {
        if self.is_empty() {
            self.indent = self.temporary_indent.take().unwrap_or(self.indent);
            (self.width, self.room) = (Length::ZERO, line_length - self.indent);
            self.clear_padding();
        }
    }

    pub(super) fn clear_padding(&mut self) {
        (self.padding, self.odd_padding) = (Length::ZERO, Length::ZERO);
    }

    pub(super) fn widen(&mut self, by: Length) {
        self.width += by;
        self.room -= by;
    }

    pub(super) fn count_words(&mut self, words: i16) {
        self.words = self.words.wrapping_add(words);
    }

    /// A `\j` is not kept: it sets its register to the width so far (V7 n7.c, storeline).
    #[inline]
    pub(super) fn add(&mut self, cell: Cell, stores: &mut Stores, overflows: &mut Overflows) {
        if cell.is(code::MARK_PLACE) {
            stores.registers.entry(Name::single(cell.marked_register())).value = self.width.0.into();
        } else if self.spare_cells(stores) != 0 {
            self.push(cell, &stores.characters);
        } else if let Some(sign) = overflows.sign(Overflow::Line) {
            self.push(sign, &stores.characters);
        }
    }

    #[inline]
    pub(super) fn push(&mut self, cell: Cell, characters: &Characters) {
        self.cells.push(cell);
        self.widen(characters.width(cell));
    }

    /// The shortest tail, from the empty one on, that is `wanted`; or else the whole line.
    #[inline]
    pub(super) fn shortest_tail(&self, characters: &Characters, wanted: impl Fn(&Tail) -> bool) -> Tail {
        let (mut tail, mut cells) = (Tail::default(), self.cells.iter().rev());
        while !wanted(&tail)
            && let Some(&cell) = cells.next()
        {
            tail = match cell {
                Cell::GAP => Tail { marks: tail.marks + 1, begins_at_mark: true, ..tail },
                _ => Tail {
                    text: tail.text + 1,
                    width: tail.width + characters.width(cell),
                    begins_at_mark: false,
                    ..tail
                },
            };
        }
        tail
    }

    pub(super) fn remove(&mut self, tail: Tail) {
        self.cells.truncate(self.cells.len() - tail.marks - tail.text);
        self.widen(-tail.width);
    }
}
