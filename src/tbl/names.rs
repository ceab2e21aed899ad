//! The nroff registers and macros that hold a table's measures.
//!
//! Up to the limits of the 1979 program they have the names that it gave them. Further ones are spelled with signs.
//! When those run out too, which only the later edition allows, they get long names.

use std::fmt;

use crate::source::script::Verbatim;

const LETTERS: &[u8; 62] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWYXZ0123456789";
const NUMBERED_COLUMNS: usize = 20;
pub const MAX_COLUMNS: usize = NUMBERED_COLUMNS + LETTERS.len() - 2;

/// `{:#}` writes it as it follows `\n`, with its parenthesis or brackets.
#[derive(Clone, Copy)]
pub enum Name {
    Short([u8; 2]),
    Long(&'static str, usize),
}

use Name::{Long, Short};

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, f.alternate()) {
            (Short(name), false) => Verbatim(name).fmt(f),
            (Short(name), true) => f.write_str("(").and_then(|()| Verbatim(name).fmt(f)),
            (Long(stem, number), false) => write!(f, "tbl.{stem}{number}"),
            (Long(stem, number), true) => write!(f, "[tbl.{stem}{number}]"),
        }
    }
}

const fn number(value: usize) -> Name {
    Short([b'0' + (value / 10) as u8, b'0' + (value % 10) as u8])
}

/// The widest left and right parts of a numerical column, among other uses.
pub const FIRST: Name = number(31);
pub const SECOND: Name = number(32);
pub const RULE_SIZE: Name = number(33);
pub const LINE_LENGTH: Name = number(34);
/// The macro that restores the document's settings, and the register that holds an em.
pub const SETTINGS: Name = number(35);
pub const EM: Name = number(35);
pub const SPACING: Name = number(36);
pub const INDENT: Name = number(37);
pub const SCRATCH: Name = number(38);
/// How far down the page the row is.
pub const ROW_TOP: Name = Short(*b"#^");
/// In the later edition: where the last row of data ended, and where the next one's new vertical rules begin.
pub const LAST_ROW_END: Name = Short(*b"#a");
pub const NEW_RULES_TOP: Name = Short(*b"#b");
/// In the later edition: the strings that a single and a double rule are drawn with, how far above the baseline one among text
/// lies, and how far the rule of a box goes on to meet its right side.
pub const PENS: [Name; 2] = [Short(*b"#1"), Short(*b"#2")];
pub const RULE_RISE: Name = Short(*b"#h");
pub const SIDE_WIDTH: Name = Short(*b"#e");
/// In the later edition: the macros that set the blocks which span columns, without and with one that expands.
pub const SPANNING_BLOCKS: Name = Short(*b"#s");
pub const EXPANDING_BLOCKS: Name = Short(*b"#x");

fn lettered(sign: u8, beyond: usize, stem: &'static str) -> Name {
    LETTERS.get(beyond).map_or(Long(stem, beyond), |&letter| Short([sign, letter]))
}

fn of_column(column: usize, first: usize, numbered: usize, sign: u8, stem: &'static str) -> Name {
    column.checked_sub(numbered).map_or_else(|| number(first + column), |beyond| lettered(sign, beyond, stem))
}

pub fn left(column: usize) -> Name {
    of_column(column, 40, NUMBERED_COLUMNS, b'<', "left")
}

/// Where a column's numbers are aligned. The twentieth would be the name of the table's left edge.
pub fn middle(column: usize) -> Name {
    of_column(column, 60, NUMBERED_COLUMNS - 1, b'=', "middle")
}

/// The column's width, and later its right edge. It is also the macro that sets the column's text blocks.
pub fn right(column: usize) -> Name {
    of_column(column, 80, NUMBERED_COLUMNS, b'>', "right")
}

/// The right edge of what comes before the column.
pub fn before(column: usize) -> Name {
    column.checked_sub(1).map_or(number(79), right)
}

/// How far down the page a vertical span in this column began.
pub fn span_top(column: usize) -> Name {
    column
        .checked_sub(NUMBERED_COLUMNS)
        .map_or_else(|| Short([b'^', LETTERS[column]]), |beyond| lettered(b'~', beyond, "top"))
}

/// How far down the page some vertical rules began; counted from one.
pub fn rule_top(mark: usize) -> Name {
    Short([b'#', (usize::from(b'a') + mark - 1) as u8])
}

/// A text block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Block {
    /// A block that is known by its number within the table.
    Numbered(usize),
    /// What a small number looks like when it is taken for a block: see `overlay`.
    Mistaken(u8),
}

impl Block {
    const SIGNS: [&[u8; 3]; 8] = [b"+-|", b"<=>", b"!$%", b"*,/", b":;?", b"@^_", b"{}~", b"[]`"];

    /// `None` if it would need a long name.
    pub fn new(index: usize) -> Option<Self> {
        (index < LETTERS.len() * Self::SIGNS.len()).then_some(Self::Numbered(index))
    }

    fn name(self, which: usize) -> Name {
        match self {
            Self::Mistaken(code) => Short([code, Self::SIGNS[0][which]]),
            Self::Numbered(index) => match Self::SIGNS.get(index / LETTERS.len()) {
                Some(signs) => Short([LETTERS[index % LETTERS.len()], signs[which]]),
                None => Long(["block", "width", "height"][which], index),
            },
        }
    }

    pub fn diversion(self) -> Name {
        self.name(0)
    }

    pub fn width(self) -> Name {
        self.name(1)
    }

    pub fn height(self) -> Name {
        self.name(2)
    }
}
