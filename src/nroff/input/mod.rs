//! Where the text comes from: files, and the macros, strings and arguments stacked on top of them.

mod files;
mod stack;
mod traits;

pub use files::{Files, worded_unless_ours};
pub use stack::{Arguments, Call, InputStack, Passage};
pub use traits::{Traits, is_left_for_later};
