//! One character as the typesetter has exposed it.

use std::fmt;
use std::ops::{Add, Sub};

use crate::charset::fonts;
use crate::paper::{Distance, Ink};

/// A distance in the typesetter's own units: 432 to the inch, and so 6 to the point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Units(pub i32);

impl Units {
    /// In points.
    pub fn points(self) -> f32 {
        self.0 as f32 / 6.0
    }

    pub(crate) fn of(distance: Distance) -> Self {
        Self(rescale(distance.0, Distance::INCH.0, fonts::INCH.into()))
    }

    pub(crate) fn distance(self) -> Distance {
        Distance(rescale(self.0, fonts::INCH.into(), Distance::INCH.0))
    }
}

fn rescale(length: i32, old_inch: i32, new_inch: i32) -> i32 {
    let scaled =
        (i64::from(length) * i64::from(new_inch) + i64::from(old_inch / 2)).div_euclid(old_inch.into());
    scaled.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

impl Add for Units {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Units {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

/// A font, by the one or two letters that `.fp` calls it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Face([u8; 2]);

impl Face {
    /// `None` unless `name` is one or two printable ASCII characters.
    pub fn named(name: &str) -> Option<Self> {
        let letters = match *name.as_bytes() {
            [only] => [only, b' '],
            [first, second] => [first, second],
            _ => return None,
        };
        name.bytes().all(|letter| letter.is_ascii_graphic()).then_some(Self(letters))
    }

    /// Such as `R`, `I`, `B`, `S` or `PA`.
    pub fn name(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default().trim_end()
    }

    /// Whether it is one of the Seventh Edition's italics.
    pub fn is_italic(self) -> bool {
        matches!(self.name(), "I" | "GI" | "LI" | "CI" | "CK" | "PI" | "SI")
    }

    /// Whether it is one of the Seventh Edition's bold or medium fonts.
    pub fn is_bold(self) -> bool {
        matches!(self.name(), "B" | "BC" | "GM" | "CK" | "PB" | "SB" | "UD")
    }
}

impl fmt::Debug for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// One exposure of a character. Flashes are ordered from the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Flash {
    /// Its baseline, down from the top of its own page.
    pub y: Units,
    /// Its left side, from the paper's left edge. The doubler has been allowed for.
    pub x: Units,
    /// In points.
    pub size: u8,
    /// The font that was mounted there.
    pub face: Face,
    /// Its place on the film strip: the flash code, plus 64 in the upper half.
    pub position: u8,
    /// The nearest Unicode to what is on the strip there.
    pub character: char,
    /// What troff allows for it in this font and size.
    pub width: Units,
    /// Black, except in an overlay.
    pub ink: Ink,
    /// As in `charset`. It tells apart the characters that Unicode does not, such as `\(ul` and `\(ru`.
    pub(crate) slot: u8,
}

impl Flash {
    /// How a document writes it, such as `a` or `\(*a`.
    pub fn name(&self) -> String {
        fonts::name(self.slot)
    }

    /// What it spells: a ligature's letters, and the keyboard's own hyphen, minus and straight quote, so that text
    /// can be searched.
    pub fn text(&self) -> impl Iterator<Item = char> + use<> {
        let spelling = match self.character {
            'ﬁ' => "fi",
            'ﬂ' => "fl",
            'ﬀ' => "ff",
            'ﬃ' => "ffi",
            'ﬄ' => "ffl",
            '‐' | '−' => "-",
            '′' => "'",
            // In a program, these characters stand for the ones on the keyboard.
            '‘' if self.face.name() == "CW" => "`",
            '’' if self.face.name() == "CW" => "'",
            _ => "",
        };
        spelling.chars().chain(spelling.is_empty().then_some(self.character))
    }

    pub(crate) fn em(&self) -> i32 {
        i32::from(self.size) * 6
    }

    pub(crate) fn right(&self) -> Units {
        self.x + self.width
    }
}
