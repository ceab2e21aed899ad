//! Where output is going: to the page, or to one of the diversions stacked on it.

use crate::nroff::cell::Cell;
use crate::nroff::macros::Handle;
use crate::nroff::name::Name;
use crate::units::Length;

#[derive(Clone, Copy)]
pub struct DiversionTrap {
    pub position: Length,
    pub name: Name,
    pub has_sprung: bool,
}

/// The page or a diversion.
#[derive(Default)]
pub struct Level {
    pub name: Option<Name>,
    pub position: Length,
    /// The lowest that text has reached.
    pub high_water: Length,
    pub widest: Length,
    /// Where `.rt` returns to.
    pub mark: Length,
    /// No-space mode.
    pub ignores_space: bool,
    pub trap: Option<DiversionTrap>,
    /// What `\x` has asked for, for the line being sent.
    pub extra_before: Length,
    pub extra_after: Length,
    /// Diverted text that is still to be added to the macro.
    pub text: Vec<Cell>,
    pub destination: Option<Handle>,
}

impl Level {
    pub fn take_extra_space(&mut self) -> (Length, Length) {
        (std::mem::take(&mut self.extra_before), std::mem::take(&mut self.extra_after))
    }

    pub fn set_trap(&mut self, position: Length, name: Option<Name>) {
        self.trap = name.map(|name| DiversionTrap { position, name, has_sprung: false });
    }
}

pub struct Levels {
    /// The page comes first.
    levels: Vec<Level>,
    /// The last, except that the ending goes back to the page without closing the others.
    current: usize,
    pub last_extra_space: Length,
    /// The first cell of a `\x`, waiting for the second.
    pub extra_space_begun: Cell,
}

impl Levels {
    pub const BEFORE_FIRST_PAGE: Length = Length(-1);
    const MAX: usize = 5;

    pub fn new() -> Self {
        let page = Level { position: Self::BEFORE_FIRST_PAGE, ..Level::default() };
        Self {
            levels: vec![page],
            current: 0,
            last_extra_space: Length::ZERO,
            extra_space_begun: Cell::NOTHING,
        }
    }

    pub fn is_diverting(&self) -> bool {
        self.current != 0
    }

    pub fn is_only_page(&self) -> bool {
        self.levels.len() == 1
    }

    pub fn is_full(&self) -> bool {
        self.levels.len() >= Self::MAX
    }

    pub fn current(&self) -> &Level {
        &self.levels[self.current]
    }

    pub fn current_mut(&mut self) -> &mut Level {
        &mut self.levels[self.current]
    }

    pub fn page(&self) -> &Level {
        &self.levels[0]
    }

    pub fn page_mut(&mut self) -> &mut Level {
        &mut self.levels[0]
    }

    pub fn push(&mut self, level: Level) {
        self.current = self.levels.len();
        self.levels.push(level);
    }

    pub fn pop(&mut self) -> Option<Level> {
        self.current = self.levels.len().checked_sub(2)?;
        self.levels.pop()
    }

    pub fn return_to_page(&mut self) {
        self.current = 0;
    }

    pub fn stored_cells(&self) -> usize {
        self.current().text.len()
    }
}
