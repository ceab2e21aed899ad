//! The project as a whole: its layout, its docs and its package.

mod docs;
mod layout;
mod package;
mod quirks;
