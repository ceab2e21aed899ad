//! What the host guards: limits, and input that has no end.

mod endless;
mod limits;
