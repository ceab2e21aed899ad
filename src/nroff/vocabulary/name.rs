//! The names of requests, macros, strings, registers and fonts.

use std::collections::HashMap;
use std::rc::Rc;

/// A name of any length, as a small number.
///
/// One or two seven-bit characters are their own number, so need no hashing. [`Names`] numbers the longer ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u32);

impl Name {
    /// How many names there are of one or two characters.
    pub const SHORT: usize = 1 << 14;

    pub const fn single(letter: u8) -> Self {
        Self::pair([letter, 0])
    }

    pub const fn pair([first, second]: [u8; 2]) -> Self {
        Self((first as u32 & 0x7f) << 7 | second as u32 & 0x7f)
    }

    /// Its characters, or `None` for a long name. The second is zero in a name of one character.
    #[inline]
    pub const fn letters(self) -> Option<[u8; 2]> {
        if self.index() < Self::SHORT { Some([(self.0 >> 7) as u8, self.0 as u8 & 0x7f]) } else { None }
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Interns names.
#[derive(Default)]
pub struct Names {
    numbers: HashMap<Rc<[u8]>, Name>,
    spellings: Vec<Rc<[u8]>>,
    /// The long names that were used last, by the sum of their letters. A package uses a few over and over, and this
    /// spares them the cost of hashing.
    recent: [Option<Name>; 32],
    stored_cells: usize,
}

impl Names {
    #[inline]
    pub fn intern(&mut self, spelling: &[u8]) -> Name {
        match *spelling {
            [only @ 1..0x80] => Name::single(only),
            [first @ 1..0x80, second @ 1..0x80] => Name::pair([first, second]),
            _ => self.intern_long(spelling),
        }
    }

    fn intern_long(&mut self, spelling: &[u8]) -> Name {
        let slot = usize::from(spelling.iter().copied().fold(0, u8::wrapping_add)) % self.recent.len();
        let known = self.recent[slot].filter(|&name| self.long_spelling(name) == Some(spelling));
        let name = known
            .or_else(|| self.numbers.get(spelling).copied())
            .unwrap_or_else(|| self.add(spelling.into()));
        *self.recent[slot].insert(name)
    }

    #[cold]
    fn add(&mut self, spelling: Rc<[u8]>) -> Name {
        // The name is also charged for the entry that it may get in each of the stores.
        const CELLS_FOR_ENTRIES: usize = 64;
        let name = Name((Name::SHORT + self.spellings.len()) as u32);
        self.stored_cells += CELLS_FOR_ENTRIES + spelling.len();
        self.numbers.insert(Rc::clone(&spelling), name);
        self.spellings.push(spelling);
        name
    }

    /// What the long names count for against the limit on stored text.
    pub fn stored_cells(&self) -> usize {
        self.stored_cells
    }

    /// The spelling of a long name, or `None` for a name of one or two characters.
    #[inline]
    pub fn long_spelling(&self, name: Name) -> Option<&[u8]> {
        Some(self.spellings.get(name.index().checked_sub(Name::SHORT)?)?)
    }

    pub fn spelling(&self, name: Name) -> Vec<u8> {
        match name.letters() {
            Some([only, 0]) => vec![only],
            Some(pair) => pair.into(),
            None => self.spellings[name.index() - Name::SHORT].to_vec(),
        }
    }
}

/// Where each name has its entry in a store.
///
/// It is kept in rows, each for the names with one first character, so that it is small to begin with.
pub struct NameIndex {
    /// Where each row begins in `places`. The first row there stands for all that have no entries.
    rows: Vec<u32>,
    /// Each entry is one more than the name's place, or zero if the name has none.
    places: Vec<u32>,
}

impl Default for NameIndex {
    fn default() -> Self {
        let mut places = Vec::with_capacity(64 * Self::ROW);
        places.resize(Self::ROW, 0);
        Self { rows: vec![0; Name::SHORT / Self::ROW], places }
    }
}

impl NameIndex {
    const ROW: usize = 128;

    #[inline]
    pub fn get(&self, name: Name) -> Option<usize> {
        let start = *self.rows.get(name.index() / Self::ROW)? as usize;
        (*self.places.get(start + name.index() % Self::ROW)? as usize).checked_sub(1)
    }

    #[inline]
    pub fn set(&mut self, name: Name, place: Option<usize>) {
        let row = name.index() / Self::ROW;
        if self.rows.get(row).is_none_or(|&start| start == 0) {
            self.add_row(row);
        }
        self.places[self.rows[row] as usize + name.index() % Self::ROW] =
            place.map_or(0, |place| place as u32 + 1);
    }

    #[cold]
    fn add_row(&mut self, row: usize) {
        self.rows.resize(self.rows.len().max(row + 1), 0);
        self.rows[row] = self.places.len() as u32;
        self.places.resize(self.places.len() + Self::ROW, 0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_of_any_length_has_one_number_and_keeps_its_spelling() {
        let (mut names, mut index) = (Names::default(), NameIndex::default());
        let spellings: [&[u8]; 5] = [b"a", b"ab", b"abc", b"an-trap", b"\xe1"];
        for (place, spelling) in spellings.iter().enumerate() {
            index.set(names.intern(spelling), Some(place));
        }
        for (place, spelling) in spellings.iter().enumerate() {
            let name = names.intern(spelling);
            assert_eq!((index.get(name), &names.spelling(name)[..]), (Some(place), *spelling));
        }
        assert_eq!(names.intern(b"ab"), Name::pair(*b"ab"));
        assert_eq!([&b"abcd"[..], b"cba"].map(|spelling| index.get(names.intern(spelling))), [None; 2]);
    }
}
