//! A pattern is a row of pieces: it has no alternatives, and a star repeats only a character or a back-reference.

use std::ops::RangeInclusive;

/// The groups that `\1` to `\9` can name.
pub const NAMED_GROUPS: usize = 9;

/// Whose pattern it is. The two editors differ in small ways, in reading one and in matching it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Ed,
    Sed,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub(super) dialect: Dialect,
    /// It began with `^`.
    pub(super) is_anchored: bool,
    pub(super) pieces: Vec<Piece>,
    pub(super) groups: usize,
}

/// Groups are counted from one, by their `\(`.
#[derive(Clone, Debug)]
pub(super) enum Piece {
    One(Atom),
    Star(Atom),
    Open(usize),
    Close(usize),
    BackReference(usize),
    StarredBackReference(usize),
    /// A back-reference to a group that has not ended.
    Premature,
    End,
}

/// What matches one character.
#[derive(Clone, Debug)]
pub(super) enum Atom {
    Literal(char),
    Class(Class),
}

impl Atom {
    #[inline]
    pub fn matches(&self, character: char) -> bool {
        match self {
            Self::Literal(literal) => *literal == character,
            Self::Class(class) => class.lists(character) != class.is_negated,
        }
    }
}

/// The set of a `[...]`. A `.` is the negation of the empty set.
#[derive(Clone, Debug, Default)]
pub(super) struct Class {
    pub is_negated: bool,
    ranges: Vec<RangeInclusive<char>>,
    /// A bit for each ASCII character in the ranges.
    ascii: u128,
}

impl Class {
    pub fn any() -> Self {
        Self { is_negated: true, ..Self::default() }
    }

    /// A range that runs backward adds nothing.
    pub fn add(&mut self, range: RangeInclusive<char>) {
        for character in range.clone().take_while(char::is_ascii) {
            self.ascii |= 1 << u32::from(character);
        }
        self.ranges.extend((!range.is_empty()).then_some(range));
    }

    pub fn ranges(&self) -> &[RangeInclusive<char>] {
        &self.ranges
    }

    #[inline]
    fn lists(&self, character: char) -> bool {
        match character.is_ascii() {
            true => self.ascii >> u32::from(character) & 1 != 0,
            false => self.ranges.iter().any(|range| range.contains(&character)),
        }
    }
}
