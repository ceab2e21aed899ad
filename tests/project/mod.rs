//! The project as a whole: its layout, its docs and its package.

mod docs;
mod engine;
mod package;
