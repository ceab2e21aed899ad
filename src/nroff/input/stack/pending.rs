//! The small things that can stand in front of a passage, and the taking of cells past them.

use super::{Arguments, InputStack};
use crate::nroff::cell::Cell;

bitflags::bitflags! {
    /// What comes before the rest of the current passage, in this order.
    ///
    /// There is one of each, not a stack: an argument named inside an argument drops the rest of the first.
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub struct Waiting: u8 {
        /// A cell that has been interpreted, and put back.
        const UNREAD = 16;
        /// A cell that has not been interpreted yet.
        const AHEAD = 8;
        const REPEATS = 4;
        const SCRATCH = 2;
        const ARGUMENT = 1;
    }
}

#[derive(Clone, Copy, Default)]
pub struct Pending {
    pub waiting: Waiting,
    unread: Cell,
    ahead: Cell,
    repeats: i16,
    repeated: Cell,
    scratch_at: u16,
    pub argument_at: u32,
    /// A text line has begun, so what comes next is not the start of one.
    is_mid_line: bool,
}

impl Pending {
    #[inline]
    fn take(&mut self, what: Waiting) -> bool {
        let was_waiting = self.waiting.intersects(what);
        if was_waiting {
            self.waiting.remove(what);
        }
        was_waiting
    }
}

/// Numbers, drawn lines and the like share one buffer, and fields another. A trap that uses a buffer
/// overwrites what the line that it interrupted had yet to read there, as it did in 1979.
pub const SCRATCH_SIZE: usize = 260;

/// The room that is left in one of those buffers.
pub struct Scratch<'a>(&'a mut [Cell]);

impl Scratch<'_> {
    /// What there is no room for is lost.
    #[inline]
    pub fn push(&mut self, cell: Cell) {
        if let [place, end, ..] = self.0 {
            (*place, *end) = (cell, Cell::NOTHING);
            self.0.split_off_first_mut();
        }
    }
}

impl InputStack {
    pub fn is_mid_line(&self) -> bool {
        self.pending.is_mid_line
    }

    pub fn set_mid_line(&mut self, is_mid_line: bool) {
        self.pending.is_mid_line = is_mid_line;
    }

    /// The cells that come next from one place, for taking many at once; it may stop short anywhere.
    #[inline(always)]
    pub fn upcoming(&self) -> &[Cell] {
        let Pending { waiting, scratch_at, argument_at, .. } = &self.pending;
        if waiting.is_empty() {
            self.current.rest()
        } else if *waiting == Waiting::ARGUMENT {
            self.arguments.cells.get(*argument_at as usize..).unwrap_or_default()
        } else if waiting.difference(Waiting::ARGUMENT) == Waiting::SCRATCH {
            self.scratch.get(usize::from(*scratch_at)..).unwrap_or_default()
        } else {
            &[]
        }
    }

    /// The rest of the current passage, if nothing comes before it.
    #[inline(always)]
    pub fn stored(&self) -> &[Cell] {
        if self.pending.waiting.is_empty() { self.current.rest() } else { &[] }
    }

    /// [`Self::stored`], to make arguments of.
    #[inline(always)]
    pub fn stored_and_arguments(&mut self) -> (&[Cell], &mut Arguments) {
        (if self.pending.waiting.is_empty() { self.current.rest() } else { &[] }, &mut self.arguments)
    }

    /// Passes over the first cells of [`Self::stored`].
    #[inline(always)]
    pub fn advance_stored(&mut self, cells: usize) {
        self.current.at += cells;
    }

    /// Passes over the first cells of [`Self::upcoming`].
    #[inline(always)]
    pub fn advance(&mut self, cells: usize) {
        if self.pending.waiting.is_empty() {
            self.current.at += cells;
        } else if self.pending.waiting == Waiting::ARGUMENT {
            self.pending.argument_at += cells as u32;
        } else {
            self.pending.scratch_at += cells as u16;
        }
    }

    #[inline]
    pub fn unread(&mut self, cell: Cell) {
        self.pending.unread = cell;
        self.pending.waiting.set(Waiting::UNREAD, !cell.is_nothing());
    }

    #[inline]
    pub fn take_unread(&mut self) -> Option<Cell> {
        self.pending.take(Waiting::UNREAD).then_some(self.pending.unread)
    }

    pub fn put_ahead(&mut self, cell: Cell) {
        self.pending.ahead = cell;
        self.pending.waiting.set(Waiting::AHEAD, !cell.is_nothing());
    }

    #[inline]
    pub fn take_ahead(&mut self) -> Option<Cell> {
        self.pending.take(Waiting::AHEAD).then_some(self.pending.ahead)
    }

    pub fn repeat(&mut self, cell: Cell, times: i16) {
        (self.pending.repeated, self.pending.repeats) = (cell, times);
        self.pending.waiting.set(Waiting::REPEATS, times != 0);
    }

    pub fn repeated(&self) -> Cell {
        self.pending.repeated
    }

    #[inline]
    pub fn take_repeat(&mut self) -> Option<Cell> {
        self.pending.waiting.contains(Waiting::REPEATS).then(|| {
            self.repeat(self.pending.repeated, self.pending.repeats.wrapping_sub(1));
            self.pending.repeated
        })
    }

    /// The next stored cell, or `None` at the end of the current passage.
    #[inline(always)]
    pub fn take(&mut self) -> Option<Cell> {
        let pending = &mut self.pending;
        if pending.waiting.contains(Waiting::SCRATCH) {
            match self.scratch.get(usize::from(pending.scratch_at)) {
                Some(&cell) if !cell.is_nothing() => {
                    pending.scratch_at += 1;
                    return Some(cell);
                }
                _ => pending.waiting.remove(Waiting::SCRATCH),
            }
        }
        if pending.waiting.contains(Waiting::ARGUMENT) {
            match self.arguments.cells.get(pending.argument_at as usize) {
                Some(&cell) if !cell.is_nothing() => {
                    pending.argument_at += 1;
                    return Some(cell);
                }
                _ => pending.waiting.remove(Waiting::ARGUMENT),
            }
        }
        let cell = *self.current.body.cells().get(self.current.at)?;
        self.current.at += 1;
        Some(cell)
    }

    /// Goes back to what a number or an argument was put in front of, if that has been read. False if not.
    #[inline(always)]
    pub fn drop_finished_interpolation(&mut self) -> bool {
        let is_finished = !self.pending.waiting.is_empty() && self.upcoming().first() == Some(&Cell::NOTHING);
        is_finished && (self.pending.take(Waiting::SCRATCH) || self.pending.take(Waiting::ARGUMENT))
    }

    /// What is pushed onto the result is the next thing to be read.
    #[inline]
    pub fn scratch(&mut self) -> Scratch<'_> {
        self.scratch_from(1)
    }

    pub fn interpolate(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let mut scratch = self.scratch();
        cells.into_iter().for_each(|cell| scratch.push(cell));
    }

    pub fn interpolate_field(&mut self, cells: &[Cell]) {
        let mut scratch = self.scratch_from(SCRATCH_SIZE);
        cells.iter().for_each(|&cell| scratch.push(cell));
    }

    #[inline]
    fn scratch_from(&mut self, start: usize) -> Scratch<'_> {
        (self.pending.scratch_at, self.scratch[start]) = (start as u16, Cell::NOTHING);
        self.pending.waiting.insert(Waiting::SCRATCH);
        Scratch(&mut self.scratch[start..][..SCRATCH_SIZE - 1])
    }
}
