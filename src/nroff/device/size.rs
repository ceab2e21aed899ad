//! Sizes of type.

use crate::charset::fonts::SIZES;
use crate::nroff::vocabulary::{Length, Style};

#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub points: u8,
    /// What marks a cell as being of this size.
    pub style: Style,
    pub em: Length,
    pub en: Length,
    /// How far `\u` and `\d` move: half the height of a character.
    pub half_height: Length,
}

impl Size {
    /// The typesetter's least size that is not below `points`, or else its greatest.
    pub const fn at_least(points: i16) -> Self {
        let mut index = 0;
        while index + 1 < SIZES.len() && (SIZES[index] as i16) < points {
            index += 1;
        }
        let half = Length(3 * SIZES[index] as i16);
        let style = Style::size(index as u8 + 1);
        Self { points: SIZES[index], style, em: Length(2 * half.0), en: half, half_height: half }
    }

    /// The typesetter's size that `style` has been given, if any.
    #[inline]
    pub fn points_in(style: Style) -> Option<u8> {
        SIZES.get(usize::from(style.size_number()).wrapping_sub(1)).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_that_has_no_lens_is_rounded_up() {
        let sizes = [-3, 6, 13, 29, 99].map(Size::at_least);
        assert_eq!(sizes.map(|size| size.points), [6, 6, 14, 36, 36]);
        assert!(sizes.iter().all(|size| Size::points_in(size.style) == Some(size.points)));
    }
}
