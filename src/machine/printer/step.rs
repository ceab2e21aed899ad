//! One line of a trace.

use crate::paper::{Position, Units};

/// A code, a run of the same code, or a run of text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Where it begins in the stream.
    pub offset: usize,
    /// Its bytes, spelled in printable ASCII.
    pub codes: String,
    /// What the machine does.
    pub meaning: String,
    /// Where the head is afterward.
    pub head: Position,
    /// The same on the typesetter, in its own units: the page from zero, how far down that, and how far across.
    pub typeset_at: Option<(usize, Units, Units)>,
}
