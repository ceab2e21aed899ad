//! The fonts of the typesetter: where each character lies on a film strip, and how wide it is.
//!
//! A character is known by its slot, as in `charset`. `build.rs` compiles the widths of `fonts/` in.

mod strips;

pub use strips::{Half, Position, Strip, name, unicode};

/// The typesetter's units in an inch. An em is six of them for each point of the size.
pub const INCH: i16 = 432;

/// The sizes that there are lenses for, in points.
pub const SIZES: [u8; 15] = [6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 22, 24, 28, 36];

/// The fonts in the four positions, until `.fp` mounts others.
pub const USUAL: [&str; 4] = ["R", "I", "B", "S"];

static BUILT_IN: &[(&str, Font)] = &include!(concat!(env!("OUT_DIR"), "/fonts.rs"));

/// The widths of one font.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Font([u8; 256]);

impl Font {
    /// One of the Seventh Edition's, by the name that `.fp` gives it.
    pub fn built_in(name: &str) -> Option<&'static Self> {
        BUILT_IN.iter().find(|(known, _)| *known == name).map(|(_, font)| font)
    }

    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// From a file of `/usr/lib/font`: an object file's header, then an entry for each slot from the space on.
    pub fn from_compiled(file: &[u8]) -> Option<Self> {
        // A VAX's header is of long words, so it has zeros where a PDP-11's gives the size of the data.
        let header = if matches!(file, [7, 1, 0, 0, 0, 0, 0, 0, 0o340, ..]) { 32 } else { 16 };
        let mut entries = [0; 256];
        entries[32..].copy_from_slice(file.get(header..header + 224)?);
        Some(Self(entries))
    }

    /// A character's width, in 36ths of an em.
    pub fn width(&self, slot: u8) -> u8 {
        self.0[usize::from(slot)] & 0o77
    }

    /// A character's shape, as the register `ct` tells it: 1 for a descender, 2 for an ascender, 3 for both.
    pub fn character_type(&self, slot: u8) -> u8 {
        self.0[usize::from(slot)] >> 6
    }
}

/// Whether a size is made by doubling a smaller one.
pub const fn needs_doubler(size: u8) -> bool {
    size >= 16 && size != 18
}

/// A width in 36ths of an em, in the typesetter's units at a size in points. A half is rounded up.
pub const fn scale(width: u8, size: u8) -> i16 {
    ((width as u16 * size as u16 + 3) / 6) as i16
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::charset::slot_of;

    #[test]
    fn widths_are_those_that_troff_measures() {
        let [roman, special] = ["R", "S"].map(|name| Font::built_in(name).unwrap());
        assert_eq!(scale(roman.width(b'm'), 10), 53);
        assert_eq!(scale(special.width(slot_of(*b"sr").unwrap()), 12), 60);
        assert_eq!(b"abgj".map(|letter| roman.character_type(letter)), [0, 2, 1, 3]);
        assert_eq!(Font::built_in_names().count(), 25);
    }

    #[test]
    fn a_compiled_font_must_be_whole() {
        assert_eq!(Font::from_compiled(&[0o222; 240]).unwrap().width(b'x'), 18);
        assert_eq!(Font::from_compiled(&[0; 239]), None);
    }
}
