//! The output line being gathered.

use crate::nroff::cell::Cell;
use crate::termtab::Metrics;
use crate::units::Length;

#[derive(Clone, Debug, Default)]
pub struct Line {
    pub(super) cells: Vec<Cell>,
    pub(super) words: i16,
    /// Places where a word could have broken, which have no cell but take the room of one.
    pub(super) unmarked_breaks: usize,
    pub indent: Length,
    pub width: Length,
    /// What is left of the line length that was in force when the line began.
    pub room: Length,
    /// Added to every gap between words.
    pub(super) padding: Length,
    /// Shared out, a step each, among the gaps at one end.
    pub(super) odd_padding: Length,
    /// An unfilled line was interrupted by `\c`.
    pub is_continued: bool,
    /// `\p` has asked for a break after this word.
    pub is_to_spread: bool,
}

impl Line {
    const CAPACITY: usize = 679;

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// How many more cells it can hold.
    pub(super) fn spare_cells(&self) -> usize {
        Self::CAPACITY.saturating_sub(self.cells.len() + self.unmarked_breaks)
    }

    pub fn reset(&mut self, indent: Length, line_length: Length) {
        (self.indent, self.width, self.room) = (indent, Length::ZERO, line_length - indent);
        self.clear_padding();
    }

    pub(super) fn clear_padding(&mut self) {
        (self.padding, self.odd_padding) = (Length::ZERO, Length::ZERO);
    }

    pub(super) fn widen(&mut self, by: Length) {
        self.width += by;
        self.room -= by;
    }

    /// Plans the padding that takes up the room.
    pub(super) fn justify(&mut self, step: Length) {
        let gaps = self.words.wrapping_sub(1);
        self.padding = if gaps == 0 { self.room } else { self.room / gaps }.truncated_to(step);
        self.odd_padding = self.room - self.padding * gaps;
    }
}

/// Deals a line's padding out to its gaps, from left to right.
#[derive(Default)]
pub struct Padding {
    for_each: Length,
    odd: Length,
    step: Length,
    gaps_left: i16,
    from_right: bool,
}

impl Padding {
    pub fn of(line: &Line, metrics: &Metrics, from_right: bool) -> Self {
        let is_whole_steps = line.odd_padding.is_zero() || (line.odd_padding % metrics.adjust_step).is_zero();
        let step = if is_whole_steps { metrics.adjust_step } else { metrics.horizontal_step };
        Self { for_each: line.padding, odd: line.odd_padding, step, gaps_left: line.words, from_right }
    }

    pub fn is_none(&self) -> bool {
        self.for_each.is_zero() && self.odd.is_zero()
    }

    #[inline(always)]
    pub fn for_next_gap(&mut self) -> Length {
        self.gaps_left = self.gaps_left.wrapping_sub(1);
        let is_enough_for_all =
            || i32::from(self.odd.0) >= i32::from(self.step.0) * i32::from(self.gaps_left);
        let share = match self.odd {
            Length::ZERO => Length::ZERO,
            excess if excess.is_negative() => -self.step,
            _ if !self.from_right || is_enough_for_all() => self.step,
            _ => Length::ZERO,
        };
        self.odd -= share;
        self.for_each + share
    }
}
