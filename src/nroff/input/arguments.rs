//! The arguments of all the macros being read, those of the latest call last.

use super::Contents;
use crate::nroff::vocabulary::Cell;

/// Where an argument's cells lie. [`Cell::NOTHING`] follows them.
#[derive(Clone, Copy, Default)]
pub struct Argument {
    pub(super) start: u32,
    end: u32,
    contents: Contents,
}

impl Argument {
    pub fn contents(self) -> Contents {
        self.contents
    }

    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// Where the arguments of one call begin.
#[derive(Clone, Copy)]
pub struct Call {
    cells: u32,
    pub(super) first: u32,
}

#[derive(Default)]
pub struct Arguments {
    cells: Vec<Cell>,
    pub(super) list: Vec<Argument>,
}

impl Arguments {
    /// One digit can name so many arguments, and every edition takes at least that many.
    pub const USABLE: usize = 9;

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// Adds to the argument in hand.
    #[inline]
    pub fn push(&mut self, cell: Cell) {
        self.cells.push(cell);
    }

    #[inline]
    pub fn extend(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.cells.extend(cells);
    }

    /// Empties the argument that lies across `place`, from there on.
    pub fn blank_out_from(&mut self, place: usize) {
        let rest = self.cells.iter_mut().skip(place).take_while(|cell| !cell.is_nothing());
        rest.for_each(|cell| *cell = Cell::GAP);
    }

    pub fn begin_call(&self) -> Call {
        Call { cells: self.cells.len() as u32, first: self.list.len() as u32 }
    }

    pub fn forget(&mut self, call: Call) {
        self.cells.truncate(call.cells as usize);
        self.list.truncate(call.first as usize);
    }

    pub fn clear(&mut self) {
        self.forget(Call { cells: 0, first: 0 });
    }

    pub fn count_in(&self, call: Call) -> usize {
        self.list.len() - call.first as usize
    }

    pub fn text(&self, argument: Argument) -> &[Cell] {
        &self.cells[argument.start as usize..argument.end as usize]
    }

    /// Makes an argument of the cells from `start` on.
    #[inline]
    pub fn end_argument(&mut self, start: usize, contents: Contents) {
        self.list.push(Argument { start: start as u32, end: self.cells.len() as u32, contents });
        self.cells.push(Cell::NOTHING);
    }

    /// Adds one of the caller's arguments, whose cells outlast the call and so need no copy.
    #[inline]
    pub fn pass_on(&mut self, argument: Argument) {
        self.list.push(argument);
    }

    #[inline]
    pub fn add(&mut self, text: &[Cell], contents: Contents) {
        let start = self.cells.len();
        self.cells.extend_from_slice(text);
        self.end_argument(start, contents);
    }

    /// Adds arguments that were gathered in another buffer, as those of a new call.
    pub fn add_all(&mut self, gathered: &Self) -> Call {
        let call = self.begin_call();
        for &argument in &gathered.list {
            let text = gathered.text(argument);
            self.add(text, Contents::of(text));
        }
        call
    }
}
