//! The Seventh Edition Unix document toolchain, byte for byte, and the machines it printed on.
//!
#![doc = include_str!("../docs/library.md")]

mod bounded;
mod captions;
mod charset;
mod code_page;
pub mod col;
pub mod compare;
pub mod ed;
mod editing;
mod edition;
pub mod eqn;
mod fonts;
pub mod format;
pub mod host;
pub mod input;
pub mod job;
pub mod limits;
pub mod line;
pub mod lint;
mod loss;
mod markdown;
pub mod message;
pub mod neqn;
pub mod nroff;
pub mod paper;
pub mod printer;
mod refer;
mod regex;
pub mod render;
mod script;
pub mod sed;
pub mod tbl;
pub mod termtab;
mod text;
pub mod troff;
mod units;
pub mod verify;

pub use captions::caption;
