//! The small things that can stand in front of a passage, and the taking of cells past them.

use std::ops::Range;

use super::{Arguments, InputStack, System};
use crate::nroff::vocabulary::{Cell, Flow};

bitflags::bitflags! {
    /// What comes before the rest of the current passage, in this order.
    ///
    /// There is one of each, not a stack: an argument named inside an argument drops the rest of the first
    /// (V7 n3.c, seta).
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub(super) struct Waiting: u8 {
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
pub(super) struct Pending {
    pub(super) waiting: Waiting,
    unread: Cell,
    ahead: Cell,
    repeats: i16,
    repeated: Cell,
    scratch_at: u16,
    pub(super) argument_at: u32,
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

/// Numbers, drawn lines and the like are read from one buffer, and fields from another. Whatever is written
/// there replaces what was yet to be read, be it by a line that a trap has interrupted, or by the escape that is
/// writing (V7 n4.c, setn1).
pub(super) const SCRATCH_SIZE: usize = 520;
const FOR_ESCAPES: Range<usize> = 0..260;
const FOR_FIELDS: Range<usize> = 260..SCRATCH_SIZE;

/// The room that is left in one of those buffers.
pub struct Scratch<'a>(&'a mut [Cell]);

impl Scratch<'_> {
    /// Adds a cell, unless the buffer is full.
    #[inline]
    pub fn push(&mut self, cell: Cell) {
        if let [place, end, ..] = self.0 {
            (*place, *end) = (cell, Cell::NOTHING);
            self.0.split_off_first_mut();
        }
    }
}

impl Extend<Cell> for Scratch<'_> {
    fn extend<Cells: IntoIterator<Item = Cell>>(&mut self, cells: Cells) {
        cells.into_iter().for_each(|cell| self.push(cell));
    }
}

impl InputStack {
    pub fn is_mid_line(&self) -> bool {
        self.pending.is_mid_line
    }

    pub fn set_mid_line(&mut self, is_mid_line: bool) {
        self.pending.is_mid_line = is_mid_line;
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

    /// A cell that has been put ahead or is being repeated, and so has its font already.
    #[inline]
    pub fn take_queued(&mut self) -> Option<Cell> {
        if !self.pending.waiting.intersects(Waiting::AHEAD | Waiting::REPEATS) {
            return None;
        }
        self.take_ahead().or_else(|| {
            self.repeat(self.pending.repeated, self.pending.repeats.wrapping_sub(1));
            Some(self.pending.repeated)
        })
    }

    /// The next cell after those. At the end of a macro it is the cell that its caller had put back, if any.
    #[inline]
    pub fn take(&mut self, system: &mut impl System) -> Flow<Cell> {
        self.take_from_passage().map_or_else(|| self.take_beyond_passage(system), Ok)
    }

    #[inline(never)]
    fn take_beyond_passage(&mut self, system: &mut dyn System) -> Flow<Cell> {
        while self.is_reading_file() {
            self.read_on(system)?;
            if let Some(cell) = self.take_from_passage() {
                return Ok(cell);
            }
        }
        Ok(self.pop())
    }

    #[inline]
    fn take_from_passage(&mut self) -> Option<Cell> {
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
            match self.arguments.cells().get(pending.argument_at as usize) {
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

    /// The buffer for escapes. Its text ends at the first [`Cell::NOTHING`].
    pub fn scratch(&mut self) -> &mut [Cell] {
        &mut self.scratch[FOR_ESCAPES]
    }

    /// Begins new text in that buffer, without changing what is read next.
    #[inline]
    pub fn write_scratch(&mut self) -> Scratch<'_> {
        self.clear(FOR_ESCAPES)
    }

    /// Makes the text in that buffer the next thing to be read.
    #[inline]
    pub fn read_scratch(&mut self) {
        self.read_from(FOR_ESCAPES);
    }

    pub fn interpolate(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.write_scratch().extend(cells);
        self.read_scratch();
    }

    /// Adds to the text of that buffer, if it is still to be read.
    pub fn end_scratch_with(&mut self, cell: Cell) -> bool {
        let start = usize::from(self.pending.scratch_at);
        let rest = self
            .scratch
            .get_mut(start..FOR_ESCAPES.end)
            .filter(|_| self.pending.waiting.contains(Waiting::SCRATCH));
        let Some(rest) = rest.filter(|rest| rest.first().is_some_and(|cell| !cell.is_nothing())) else {
            return false;
        };
        let length =
            rest.iter().take_while(|cell| !cell.is_nothing()).count().min(rest.len().saturating_sub(2));
        Scratch(&mut rest[length..]).push(cell);
        true
    }

    pub fn interpolate_field(&mut self, cells: &[Cell]) {
        self.clear(FOR_FIELDS).extend(cells.iter().copied());
        self.read_from(FOR_FIELDS);
    }

    #[inline]
    fn clear(&mut self, buffer: Range<usize>) -> Scratch<'_> {
        self.scratch[buffer.start] = Cell::NOTHING;
        Scratch(&mut self.scratch[buffer])
    }

    #[inline]
    fn read_from(&mut self, buffer: Range<usize>) {
        self.pending.scratch_at = buffer.start as u16;
        self.pending.waiting.insert(Waiting::SCRATCH);
    }
}

/// These methods look ahead, for the fast paths that take many cells at once.
impl InputStack {
    /// The cells that come next from one place. They may stop short anywhere.
    #[inline]
    pub fn upcoming(&self) -> &[Cell] {
        let Pending { waiting, scratch_at, argument_at, .. } = &self.pending;
        if waiting.is_empty() {
            self.current.rest()
        } else if *waiting == Waiting::ARGUMENT {
            self.arguments.cells().get(*argument_at as usize..).unwrap_or_default()
        } else if waiting.difference(Waiting::ARGUMENT) == Waiting::SCRATCH {
            self.scratch.get(usize::from(*scratch_at)..).unwrap_or_default()
        } else {
            &[]
        }
    }

    /// Passes over the first cells of [`Self::upcoming`].
    #[inline]
    pub fn advance(&mut self, cells: usize) {
        if self.pending.waiting.is_empty() {
            self.current.at += cells;
        } else if self.pending.waiting == Waiting::ARGUMENT {
            self.pending.argument_at += cells as u32;
        } else {
            self.pending.scratch_at += cells as u16;
        }
    }

    /// The rest of the current passage, if nothing comes before it.
    #[inline]
    pub fn stored(&self) -> &[Cell] {
        if self.pending.waiting.is_empty() { self.current.rest() } else { &[] }
    }

    /// Returns [`Self::stored`], together with the list that its arguments are to be added to.
    #[inline]
    pub fn stored_and_arguments(&mut self) -> (&[Cell], &mut Arguments) {
        (if self.pending.waiting.is_empty() { self.current.rest() } else { &[] }, &mut self.arguments)
    }

    /// Goes back to what a number or an argument was put in front of, if that has been read. False if not.
    #[inline]
    pub fn drop_finished_interpolation(&mut self) -> bool {
        let is_finished = !self.pending.waiting.is_empty() && self.upcoming().first() == Some(&Cell::NOTHING);
        is_finished && (self.pending.take(Waiting::SCRATCH) || self.pending.take(Waiting::ARGUMENT))
    }
}
