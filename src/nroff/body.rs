//! Stored text: a macro, a string, a diversion, or the piece of a file that is being read.

use super::cell::Cell;
use super::prepared::Steps;

#[derive(Default)]
pub struct Body {
    cells: Vec<Cell>,
    /// What has been learnt about the cells, until they change.
    pub steps: Steps,
}

impl Body {
    pub fn new(cells: Vec<Cell>) -> Self {
        Self { cells, steps: Steps::default() }
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub fn cells_mut(&mut self) -> &mut Vec<Cell> {
        self.steps = Steps::default();
        &mut self.cells
    }
}

impl Clone for Body {
    fn clone(&self) -> Self {
        Self::new(self.cells.clone())
    }
}
