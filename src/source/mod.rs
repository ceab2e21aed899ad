//! A document before it is formatted: how its files are decoded, and what can be told of it without formatting it.

pub mod edition;
pub mod input;
pub mod script;
