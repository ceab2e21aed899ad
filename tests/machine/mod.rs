//! The emulated machines, and the line to a real one.

mod intent;
mod line;
mod printers;
mod typesetter;
