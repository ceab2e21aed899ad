//! The Seventh Edition Unix document toolchain, byte for byte, and the machines it printed on.
//!
#![doc = include_str!("../docs/library.md")]

// Each group may use only the groups above it, and within a group the order is that of `tests/project/layout.rs`.
pub mod host;

mod charset;

pub mod termtab;

mod source;

pub mod col;
pub mod neqn;
pub mod nroff;
mod refer;
pub mod tbl;
pub mod troff;

mod editors;

pub mod paper;

mod machine;

pub mod job;

mod check;

pub use check::{lint, verify};
pub use editors::{ed, sed};
pub use machine::captions::caption;
pub use machine::{line, printer};
pub use source::{input, manual};

/// Finds where two papers differ, and what kind of difference each is.
pub mod compare {
    pub use crate::machine::stored::paper_of;
    pub use crate::paper::compare::*;
}

/// eqn: equations for the typesetter.
pub mod eqn {
    pub use crate::neqn::eqn::*;
}

/// The whole pipeline in one process: soelim, refer, tbl, neqn, nroff and col, as far as a document needs them.
pub mod format {
    pub use crate::job::format::*;
}

/// The bounds at which a runaway document is stopped.
pub mod limits {
    pub use crate::host::limits::*;
}

/// What the programs tell the user, and the statuses that they end with.
pub mod message {
    pub use crate::host::message::*;
}

/// Paper as text, PDF, SVG or PNG.
pub mod render {
    pub use crate::paper::render::*;
}
