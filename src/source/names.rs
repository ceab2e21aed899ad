//! A set of the names of macros, strings or registers.

use std::collections::BTreeSet;

/// Nearly every control line adds a name or looks one up, so the names of one or two characters are bits.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// A word for each first character, with a bit for each second character, or for zero if there is none.
    short: Vec<u128>,
    long: BTreeSet<Vec<u8>>,
}

fn word_and_bit(name: &[u8]) -> Option<(usize, u128)> {
    match *name {
        [first @ ..128] => Some((first.into(), 1)),
        [first @ ..128, second @ 1..128] => Some((first.into(), 1 << second)),
        _ => None,
    }
}

impl Names {
    pub fn insert(&mut self, name: &[u8]) {
        match word_and_bit(name) {
            Some((word, bit)) => {
                self.short.resize(128, 0);
                self.short[word] |= bit;
            }
            None if self.long.contains(name) => {}
            None => _ = self.long.insert(name.to_vec()),
        }
    }

    pub fn contains(&self, name: &[u8]) -> bool {
        word_and_bit(name).map_or_else(
            || self.long.contains(name),
            |(word, bit)| self.short.get(word).is_some_and(|bits| bits & bit != 0),
        )
    }

    pub fn any(&self, is_wanted: impl Fn(&[u8]) -> bool) -> bool {
        let has_wanted = |(first, word): (u8, &u128)| {
            let mut seconds = (0..128).take_while(|second| word >> second != 0);
            seconds.any(|second| {
                word >> second & 1 == 1 && is_wanted(&[first, second][..1 + usize::from(second != 0)])
            })
        };
        (0..).zip(self.short.iter()).any(has_wanted) || self.long.iter().any(|name| is_wanted(name))
    }
}

impl<'a> Extend<&'a [u8]> for Names {
    fn extend<T: IntoIterator<Item = &'a [u8]>>(&mut self, names: T) {
        names.into_iter().for_each(|name| self.insert(name));
    }
}
