//! The names of requests, macros, strings, registers and fonts.

/// One or two seven-bit characters, which index a table directly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name([u8; 2]);

impl Name {
    /// How many values [`Self::index`] has.
    pub const COUNT: usize = 1 << 14;

    pub const fn single(letter: u8) -> Self {
        Self([letter, 0])
    }

    pub const fn pair(letters: [u8; 2]) -> Self {
        Self(letters)
    }

    /// The second is zero in a name of one character.
    pub const fn letters(self) -> [u8; 2] {
        self.0
    }

    pub const fn index(self) -> usize {
        (self.0[0] as usize & 0x7f) << 7 | self.0[1] as usize & 0x7f
    }
}

/// A zeroed table with a place for each name. The system supplies its pages as they are touched.
pub fn table() -> Box<[u16; Name::COUNT]> {
    vec![0; Name::COUNT].try_into().expect("the length is right")
}
