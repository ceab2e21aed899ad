//! The formatter, where the goldens cannot reach.

mod later_man;
mod later_roff;
