//! What goes through the host: limits, input that has no end, and the searches for files.

mod endless;
mod limits;
mod searches;
