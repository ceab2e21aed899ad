//! Finds where a word may be hyphenated: by the document's exceptions, by its suffixes, and then by
//! how likely a break is between each pair of letters.

mod digrams;
mod exceptions;
mod suffixes;

use std::ops::RangeInclusive;

pub use exceptions::Exception;

use self::exceptions::Exceptions;
use crate::nroff::vocabulary::Cell;

const SHORTEST_HYPHENATED: usize = 5;

pub struct Hyphenator {
    /// The score that a break between two letters must beat.
    threshold: i16,
    exceptions: Exceptions,
    /// The word in hand, in small letters. The buffer is reused for each word.
    letters: Vec<u8>,
}

impl Default for Hyphenator {
    fn default() -> Self {
        Self { threshold: Self::USUAL_THRESHOLD, exceptions: Exceptions::default(), letters: Vec::new() }
    }
}

impl Hyphenator {
    const USUAL_THRESHOLD: i16 = 160;

    pub fn set_threshold(&mut self, threshold: Option<i16>) {
        self.threshold = threshold.unwrap_or(Self::USUAL_THRESHOLD);
    }

    pub fn exceptions_mut(&mut self) -> &mut Exceptions {
        &mut self.exceptions
    }

    /// Lists in order the cells before which the word that begins at `start` may break, and tells where its
    /// letters lie. A word is hyphenated only if it is one run of letters, with nothing but punctuation around.
    pub fn hyphenate(
        &mut self,
        cells: &[Cell],
        start: usize,
        breaks: &mut Vec<usize>,
    ) -> Option<RangeInclusive<usize>> {
        let letter = |cell: &Cell| cell.code().filter(u8::is_ascii_alphabetic);
        let first = start + cells[start..].iter().position(|cell| letter(cell).is_some())?;
        self.letters.clear();
        self.letters
            .extend(cells[first..].iter().map_while(letter).map(|letter| letter.to_ascii_lowercase()));
        let end = first + self.letters.len();
        if self.letters.len() < SHORTEST_HYPHENATED || cells[end..].iter().any(|cell| letter(cell).is_some())
        {
            return None;
        }
        breaks.clear();
        self.find_breaks(breaks);
        breaks.sort_unstable();
        breaks.iter_mut().for_each(|at| *at += first);
        Some(first..=end - 1)
    }

    /// Suffixes come off one by one, and what is left after each may be an exception.
    fn find_breaks(&self, breaks: &mut Vec<usize>) {
        let (word, mut stem) = (self.letters.as_slice(), self.letters.len());
        while !self.exceptions.apply(word, stem, breaks) {
            if !suffixes::strip(word, &mut stem, breaks) {
                return digrams::apply(word, stem, self.threshold, breaks);
            }
        }
    }
}

fn last_vowel(letters: &[u8]) -> Option<usize> {
    letters.iter().rposition(|letter| matches!(letter, b'a' | b'e' | b'i' | b'o' | b'u' | b'y'))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hyphenated(word: &str) -> String {
        let (cells, mut breaks): (Vec<Cell>, _) = (word.bytes().map(Cell::bare).collect(), Vec::new());
        Hyphenator::default().hyphenate(&cells, 0, &mut breaks);
        word.char_indices()
            .map(|(at, c)| if breaks.contains(&at) { format!("-{c}") } else { c.into() })
            .collect()
    }

    #[test]
    fn only_a_single_run_of_five_letters_or_more_is_hyphenated() {
        assert_eq!(["(paper),", "pa2per", "into"].map(hyphenated), ["(pa-per),", "pa2per", "into"]);
    }
}
