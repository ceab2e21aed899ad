//! Checks of a document: what the programs of 1979 will misread in it, and whether it made a given printout.

pub mod lint;
pub mod verify;
