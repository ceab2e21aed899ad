//! Tab stops.

use crate::nroff::vocabulary::{Dialect, Length};

/// The values are the bits that V7 stored beside a stop's position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i16)]
pub enum TabAlignment {
    Left = 0,
    Centre = 0o40000,
    Right = i16::MIN,
}

/// A stop at zero ends the list. Those beyond it stay, and a tab in the operands of `.ta` may come upon them.
#[derive(Clone, Debug)]
pub struct TabStops([(Length, TabAlignment); TabStops::MAX + 1]);

impl TabStops {
    pub const MAX: usize = 34;
    const FURTHEST: Length = Length(0o37777);

    pub fn evenly((count, interval): (usize, Length)) -> Self {
        let stop = |index| if index < count { interval * (index as i16 + 1) } else { Length::ZERO };
        Self(std::array::from_fn(|index| (stop(index), TabAlignment::Left)))
    }

    pub fn set(&mut self, index: usize, position: Length, alignment: TabAlignment) {
        if let Some(stop) = self.0.get_mut(index) {
            *stop = (Length(position.0 & Self::FURTHEST.0), alignment);
        }
    }

    /// Keeps the first `count` stops, and repeats `pattern` after them for as long as there is room.
    pub fn repeat_after(&mut self, count: usize, pattern: &[Length]) {
        let start = count.checked_sub(1).map_or(Length::ZERO, |last| self.0[last].0);
        let period = pattern.last().copied().unwrap_or_default();
        let repeated =
            (0..).flat_map(|turn| pattern.iter().map(move |&offset| start + period * turn + offset));
        let room = if period.is_positive() { Self::MAX - count } else { 0 };
        let mut end = count;
        for position in repeated.take(room).take_while(|&position| position <= Self::FURTHEST) {
            self.set(end, position, TabAlignment::Left);
            end += 1;
        }
        self.end_at(end);
    }

    pub fn end_at(&mut self, index: usize) {
        self.set(index, Length::ZERO, TabAlignment::Left);
    }

    /// V7's list of a word's breaks has room for nine and an end mark, and the tab stops come next in memory.
    /// Each further break replaces a stop with the address of its letter, and the end mark ends the stops
    /// (V7 n8.c, hyphen).
    pub fn overwrite_with_breaks(&mut self, cells: &[usize], is_terminal: bool) {
        let address_of_word = if is_terminal { 45204 } else { 45552 };
        for (index, cell) in cells.iter().enumerate() {
            self.set(index, Length((address_of_word + 2 * cell) as i16), TabAlignment::Right);
        }
        self.end_at(cells.len());
    }

    /// What a `+` adds to in setting the stop at `index`. The alignment may be taken for part of the position
    /// (V7 n5.c, caseta).
    pub fn base_for(&mut self, index: usize, dialect: &Dialect) -> Length {
        let (position, alignment) = self.0[index.saturating_sub(1)];
        if dialect.adds_tab_alignment {
            return position + Length(alignment as i16);
        }
        self.set(index, position, TabAlignment::Left);
        position
    }

    /// The distance to the first stop beyond `position`.
    pub fn after(&self, position: Length) -> Option<(Length, TabAlignment)> {
        let stops = self.0.iter().take_while(|(stop, _)| !stop.is_zero());
        stops
            .map(|&(stop, alignment)| (stop - position, alignment))
            .find(|(distance, _)| distance.is_positive())
    }
}
