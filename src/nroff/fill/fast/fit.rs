//! Most words were measured as they were gathered, and need not be measured again to be put on the line.

use std::mem;

use crate::nroff::fill::Filler;
use crate::nroff::stores::Stores;
use crate::nroff::vocabulary::Cell;

impl Filler {
    /// Whether the line would keep all of the word, with a mark before each cell, and be wider by its width.
    #[inline]
    fn is_word_measured(&self, stores: &Stores) -> bool {
        self.word.measured_at == Some(stores.characters.width_changes())
            && self.line.spare_cells(stores) >= 2 * self.word.cells.len()
    }

    /// Whether the word neither fits nor can be split, so that there is no need to try it on the line.
    #[inline]
    pub(in crate::nroff::fill) fn is_word_sure_to_wait(&self, stores: &Stores) -> bool {
        let Self { line, word, .. } = self;
        (line.room - word.width).is_negative()
            && word.break_points.is_empty()
            && line.words != 0
            && self.is_word_measured(stores)
    }

    /// Does what [`Self::add_word`] does, a syllable at a time.
    #[inline(always)]
    pub(in crate::nroff::fill) fn add_word_fast(&mut self, stores: &Stores) -> Option<usize> {
        self.is_word_measured(stores).then_some(())?;
        let Self { line, word, .. } = self;
        let (mut start, mut marks) = (word.taken, 0);
        for end in word.open_breaks(stores.env.hyphenation()) {
            line.cells.extend_from_slice(&word.cells[start..end]);
            line.cells.push(Cell::GAP);
            (start, marks) = (end, marks + 1);
        }
        line.cells.extend_from_slice(&word.cells[start..]);
        line.widen(mem::take(&mut word.width));
        Some(marks)
    }
}
