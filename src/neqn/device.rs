//! What equations are set on, and the measures and fonts that follow from it.

use std::fmt;

use crate::charset::units::Length;

/// neqn writes for a terminal, and eqn for the typesetter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    /// One size of type, and motions of half a line.
    Terminal,
    /// 432 units to the inch, so six to the point.
    Typesetter,
}

/// Half a line of a terminal.
pub const HALF_LINE: Length = Length(20);

/// The typesetter's em at a size, before any rounding.
pub fn em(size: i16) -> Length {
    Length(size) * 6
}

/// A distance that the typesetter can move down the page.
pub fn in_steps(distance: Length) -> Length {
    (distance + Length(1)) / 3 * 3
}

impl Device {
    /// A distance that is given in half lines for a terminal, and in tenths of `length` for the typesetter.
    pub fn distance(self, half_lines: i16, tenths: i16, length: Length) -> Length {
        match self {
            Self::Terminal => HALF_LINE * half_lines,
            Self::Typesetter => in_steps(length * tenths / 10),
        }
    }

    /// The font of letters. neqn has one font for all, and so takes any text to lean into its neighbour.
    pub fn italic(self) -> Font {
        match self {
            Self::Terminal => Font::ROMAN,
            Self::Typesetter => Font::ITALIC,
        }
    }

    /// The font that counts for the spacing of a letter in `font`.
    pub fn slant(self, font: Font) -> Font {
        if font == self.italic() { font } else { Font::ROMAN }
    }
}

/// A font's name or number, filled out with zeros.
///
/// Quirk (neqn/font.c, `setfont` and `globfont`): an empty name is written as nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Font(pub [u8; 2]);

impl Font {
    pub const ROMAN: Self = Self::of(b'1');
    pub const ITALIC: Self = Self::of(b'2');
    pub const BOLD: Self = Self::of(b'3');

    pub const fn of(letter: u8) -> Self {
        Self([letter, 0])
    }

    /// R, I or B, in either case, as its position.
    pub fn usual(letter: u8) -> Option<Self> {
        match letter.to_ascii_uppercase() {
            b'R' => Some(Self::ROMAN),
            b'I' => Some(Self::ITALIC),
            b'B' => Some(Self::BOLD),
            _ => None,
        }
    }

    /// The escape that selects it.
    pub fn escape(self) -> String {
        if self.0[1] == 0 { format!("\\f{self}") } else { format!("\\f({self}") }
    }
}

impl fmt::Display for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().take_while(|&&byte| byte != 0).try_for_each(|&byte| char::from(byte).fmt(f))
    }
}
