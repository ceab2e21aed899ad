//! The tests that use platen from outside. They are one program, which is far quicker to build than many.
//!
//! Its modules mirror those of `src/`. `golden` and `properties` go through all of the programs.

mod check;
mod cli;
mod editors;
mod golden;
mod host;
mod job;
mod machine;
mod neqn;
mod nroff;
mod paper;
mod project;
mod properties;
mod source;
mod support;
mod tbl;
mod termtab;
