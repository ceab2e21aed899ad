//! Stored text: a macro, a string, a diversion, or the piece of a file that is being read.

use std::cell;

use crate::nroff::vocabulary::Cell;

/// What the cache of compiled macros knows of a body. It is forgotten when the body changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cached {
    /// It has been called so many times.
    NotYet(u32),
    /// It has been compiled, and has this place in the cache.
    At(u32),
    Never,
}

impl Default for Cached {
    fn default() -> Self {
        Self::NotYet(0)
    }
}

#[derive(Clone, Default)]
pub struct Body {
    cells: Vec<Cell>,
    cached: cell::Cell<Cached>,
}

impl Body {
    pub fn new(cells: Vec<Cell>) -> Self {
        Self { cells, ..Self::default() }
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub fn cells_mut(&mut self) -> &mut Vec<Cell> {
        self.cached.take();
        &mut self.cells
    }

    pub fn cached(&self) -> Cached {
        self.cached.get()
    }

    pub fn set_cached(&self, cached: Cached) {
        self.cached.set(cached);
    }
}
