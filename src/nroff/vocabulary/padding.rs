//! The space that is added between the words of an adjusted line.

use super::window::{self, Window};
use super::{Axis, Cell, Length, Translation};

/// Deals a line's padding out to its gaps, from left to right.
#[derive(Clone, Copy, Debug, Default)]
pub struct Padding {
    for_each: Length,
    remainder: Length,
    step: Length,
    words_left: i16,
    from_right: bool,
}

impl Padding {
    /// Every gap between the `words` gets `for_each`. Those at one end get a `step` more, while `remainder` lasts.
    pub fn new(for_each: Length, remainder: Length, step: Length, words: i16, from_right: bool) -> Self {
        Self { for_each, remainder, step, words_left: words, from_right }
    }

    pub fn is_none(&self) -> bool {
        self.for_each.is_zero() && self.remainder.is_zero()
    }

    #[inline]
    fn only_widens(&self) -> bool {
        !self.for_each.is_negative() && !self.remainder.is_negative()
    }

    #[inline]
    pub fn for_next_gap(&mut self) -> Length {
        self.words_left = self.words_left.wrapping_sub(1);
        let is_enough_for_all =
            || i32::from(self.remainder.0) >= i32::from(self.step.0) * i32::from(self.words_left);
        let share = match self.remainder {
            Length::ZERO => Length::ZERO,
            excess if excess.is_negative() => -self.step,
            _ if !self.from_right || is_enough_for_all() => self.step,
            _ => Length::ZERO,
        };
        self.remainder -= share;
        self.for_each + share
    }
}

/// For the fast paths: the gaps of a line that is being put.
pub struct Gaps {
    pub padding: Padding,
    /// The space of the current font and its width, if spaces are to become motions and that is positive.
    pub space: Option<(Cell, Length)>,
}

impl Gaps {
    /// Does [`Device::put_words`](crate::nroff::device::Device::put_words) for a device that only keeps its cells in
    /// `line`. It takes the untranslated ASCII that is in the style of the first cell, and the single spaces within that.
    pub fn copy_words(&mut self, cells: &[Cell], translation: &Translation, line: &mut Vec<Cell>) -> usize {
        let Some(words) = cells.first_chunk().filter(|words| words[0].low_byte().is_ascii()) else {
            return 0;
        };
        let (window, start) = (Window::new(words, words[0].style()), line.len());
        let mut length = window.printable([translation.changed_ascii()]).trailing_ones() as usize;
        let mut spaces = window.spaces() & window::first(length);
        let usual = self.space.filter(|_| self.padding.only_widens());
        line.extend_from_slice(words);
        while spaces != 0 {
            let at = spaces.trailing_zeros() as usize;
            let Some((_, width)) = usual.filter(|&(space, _)| words[at] == space && !cells[at + 1].is(b' '))
            else {
                length = at;
                break;
            };
            line[start + at] = Cell::motion(Axis::Across, width + self.padding.for_next_gap());
            spaces &= spaces - 1;
        }
        line.truncate(start + length);
        length
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_remainder_goes_to_the_gaps_at_one_end() {
        let gaps = |from_right| {
            let mut padding = Padding::new(Length(10), Length(2), Length(1), 4, from_right);
            [(); 3].map(|()| padding.for_next_gap().0)
        };
        assert_eq!([gaps(false), gaps(true)], [[11, 11, 10], [10, 11, 11]]);
    }
}
