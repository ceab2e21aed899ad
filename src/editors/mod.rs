//! The editors ed and sed, which stand apart from the formatters, and the patterns that they share.

pub mod ed;
mod editing;
mod regex;
pub mod sed;
