//! What `y` makes of each character.

use std::collections::BTreeMap;

use crate::editors::regex::character;

pub enum Translation {
    /// From ASCII to ASCII, which can be done in place, as no other character has such a byte in it.
    Bytes(Box<[u8; 256]>),
    Characters(BTreeMap<char, char>),
}

impl Translation {
    pub fn new(pairs: BTreeMap<char, char>) -> Self {
        if !pairs.iter().all(|(old, new)| old.is_ascii() && new.is_ascii()) {
            return Self::Characters(pairs);
        }
        let new = |byte: u8| pairs.get(&byte.into()).map_or(byte, |&new| new as u8);
        Self::Bytes(Box::new(std::array::from_fn(|byte| new(byte as u8))))
    }

    pub fn apply(&self, text: &mut Vec<u8>) {
        match self {
            Self::Bytes(table) => text.iter_mut().for_each(|byte| *byte = table[usize::from(*byte)]),
            Self::Characters(pairs) => {
                for old in character::all(&std::mem::take(text)) {
                    character::push(text, pairs.get(&old).copied().unwrap_or(old));
                }
            }
        }
    }
}
