//! Where the text comes from: files, and the macros, strings and arguments stacked on top of them.

mod files;
mod stack;

pub use files::{Files, worded_unless_ours};
pub use stack::{Arguments, InputStack, Passage};
