//! Pictures of paper.

mod looks;
mod render;
