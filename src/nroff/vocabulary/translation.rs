//! What each character is printed as, which `.tr` sets.

use super::code;
use crate::charset::UNPADDABLE_SPACE;

pub struct Translation {
    codes: [u8; 256],
    changed_ascii: Vec<u8>,
}

impl Default for Translation {
    fn default() -> Self {
        let mut codes = std::array::from_fn(|code| code as u8);
        codes[usize::from(UNPADDABLE_SPACE)] = b' ';
        codes[usize::from(code::TYPESET_SPACE)] = b' ';
        Self { codes, changed_ascii: Vec::new() }
    }
}

impl Translation {
    #[inline]
    pub fn get(&self, code: u8) -> u8 {
        self.codes[usize::from(code)]
    }

    pub fn set(&mut self, from: u8, to: u8) {
        self.codes[usize::from(from)] = to;
        self.changed_ascii.retain(|&code| code != from);
        if from != to && from.is_ascii_graphic() {
            self.changed_ascii.push(from);
        }
    }

    /// The visible ASCII characters that are printed as others.
    pub fn changed_ascii(&self) -> &[u8] {
        &self.changed_ascii
    }
}
