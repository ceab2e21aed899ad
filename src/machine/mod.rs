//! The machines: their emulators, the line to a real one, and text typed on one with no formatter between.

pub mod captions;
mod faces;
pub mod line;
pub mod printer;
pub mod stored;
pub mod text;
