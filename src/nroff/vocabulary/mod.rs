//! The kinds of value that all the other layers use.

mod budget;
mod cell;
mod dialect;
mod name;
mod numerals;
mod padding;
mod revertible;
mod translation;
pub mod window;

pub use self::budget::Budget;
pub use self::cell::{Axis, Cell, Font, Style, code};
pub use self::dialect::{Dialect, Room};
pub use self::name::{Name, NameIndex, Names};
pub use self::numerals::Format;
pub use self::padding::{Gaps, Padding};
pub use self::revertible::Revertible;
pub use self::translation::Translation;
pub use crate::charset::units::Length;
use crate::host::limits::Limit;

/// Why the work in hand was dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The input has ended, or is to be taken as ended. The last page is still to be finished.
    EndOfInput,
    /// The last page is out.
    Finished,
    /// The document has given up in the middle of a page.
    Aborted,
    /// Nothing more is to be printed.
    Halted,
    /// The document has run away, and the user is yet to be told.
    Exceeded(Limit),
}

pub type Flow<T = ()> = Result<T, Stop>;

/// Cells without a font, as a file gives them.
#[cfg(test)]
pub fn cells(text: &str) -> Vec<Cell> {
    text.bytes().map(Cell::bare).collect()
}

/// Shows a motion as `<across>` or `[down]`, and leaves out the marks of breaks.
#[cfg(test)]
pub fn shown(cells: &[Cell]) -> String {
    let show = |cell: &Cell| match (cell.as_motion(), cell.low_byte()) {
        (Some((Axis::Across, distance)), _) => format!("<{distance}>"),
        (Some((Axis::Down, distance)), _) => format!("[{distance}]"),
        (None, code::GAP) => String::new(),
        (None, code::HYPHEN) => "-".into(),
        (None, code) => char::from(code).into(),
    };
    cells.iter().map(show).collect()
}
