//! The stack of macros and strings being read, and the small interpolations in front of them.

use std::mem;
use std::rc::Rc;

use crate::nroff::cell::Cell;
use crate::nroff::macros::{BLOCK, Body};

/// Stored text, or a piece of a file, and how far it has been read.
#[derive(Clone, Default)]
pub struct Passage {
    pub cells: Body,
    pub at: usize,
    is_cut_off: bool,
}

impl Passage {
    pub fn new(cells: Body) -> Self {
        Self { cells, at: 0, is_cut_off: false }
    }

    pub fn rest(&self) -> &[Cell] {
        self.cells.get(self.at..).unwrap_or_default()
    }
}

/// What comes before the rest of the current passage, in this order. Zero stands for none.
///
/// There is one of each, not a stack: an argument named inside an argument drops the rest of the first.
#[derive(Clone, Copy, Default)]
struct Pending {
    /// Already interpreted, and put back.
    unread: Cell,
    /// Not yet interpreted.
    ahead: Cell,
    repeats: i16,
    scratch_at: u16,
    argument_at: u32,
    repeated: Cell,
    /// A text line has begun, so what comes next is not the start of one.
    is_mid_line: bool,
}

/// The arguments of one call, each ended by [`Cell::NOTHING`].
#[derive(Default)]
pub struct Arguments {
    pub cells: Vec<Cell>,
    pub count: usize,
}

struct Frame {
    /// `None` if the caller was the file.
    caller: Option<Passage>,
    pending: Pending,
    arguments_at: usize,
    argument_count: usize,
}

/// Numbers, drawn lines and the like share one buffer, and fields another. A trap that uses a buffer
/// overwrites what the line that it interrupted had yet to read there, as it did in 1979.
const SCRATCH_SIZE: usize = 260;

pub struct InputStack {
    current: Passage,
    /// The file's passage, while a macro's is current.
    file: Option<Passage>,
    pending: Pending,
    frames: Vec<Frame>,
    arguments: Vec<Cell>,
    scratch: [Cell; 2 * SCRATCH_SIZE],
    /// Goes up at each string and down at the end of any string or macro.
    pub strings_entered: usize,
    pub has_entered_string: bool,
}

impl InputStack {
    pub fn new() -> Self {
        Self {
            current: Passage::default(),
            file: None,
            pending: Pending::default(),
            frames: Vec::new(),
            arguments: vec![Cell::NOTHING],
            scratch: [Cell::NOTHING; 2 * SCRATCH_SIZE],
            strings_entered: 0,
            has_entered_string: false,
        }
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    pub fn is_reading_file(&self) -> bool {
        self.file.is_none()
    }

    pub fn is_at_end_of_macro(&self) -> bool {
        !self.is_reading_file() && self.current.rest().is_empty() && !self.current.is_cut_off
    }

    pub fn is_mid_line(&self) -> bool {
        self.pending.is_mid_line
    }

    pub fn set_mid_line(&mut self, is_mid_line: bool) {
        self.pending.is_mid_line = is_mid_line;
    }

    /// The cells that come next from one place, for taking many at once; it may stop short anywhere.
    #[inline]
    pub fn upcoming(&self) -> &[Cell] {
        let Pending { unread, ahead, repeats, scratch_at, argument_at, .. } = self.pending;
        if !unread.is_nothing() | !ahead.is_nothing() | (repeats != 0) | (scratch_at != 0) {
            &[]
        } else if argument_at != 0 {
            self.arguments.get(argument_at as usize..).unwrap_or_default()
        } else {
            self.current.rest()
        }
    }

    /// Passes over the first cells of [`Self::upcoming`].
    #[inline]
    pub fn advance(&mut self, cells: usize) {
        if self.pending.argument_at != 0 {
            self.pending.argument_at += cells as u32;
        } else {
            self.current.at += cells;
        }
    }

    pub fn unread(&mut self, cell: Cell) {
        self.pending.unread = cell;
    }

    #[inline]
    pub fn take_unread(&mut self) -> Option<Cell> {
        Some(mem::take(&mut self.pending.unread)).filter(|cell| !cell.is_nothing())
    }

    pub fn put_ahead(&mut self, cell: Cell) {
        self.pending.ahead = cell;
    }

    pub fn take_ahead(&mut self) -> Option<Cell> {
        Some(mem::take(&mut self.pending.ahead)).filter(|cell| !cell.is_nothing())
    }

    pub fn repeat(&mut self, cell: Cell, times: i16) {
        (self.pending.repeated, self.pending.repeats) = (cell, times);
    }

    pub fn repeated(&self) -> Cell {
        self.pending.repeated
    }

    pub fn take_repeat(&mut self) -> Option<Cell> {
        (self.pending.repeats != 0).then(|| {
            self.pending.repeats = self.pending.repeats.wrapping_sub(1);
            self.pending.repeated
        })
    }

    /// The next stored cell, or `None` at the end of the current passage.
    #[inline]
    pub fn take(&mut self) -> Option<Cell> {
        let pending = &mut self.pending;
        if pending.scratch_at != 0 {
            match self.scratch.get(usize::from(pending.scratch_at)) {
                Some(&cell) if !cell.is_nothing() => {
                    pending.scratch_at += 1;
                    return Some(cell);
                }
                _ => pending.scratch_at = 0,
            }
        }
        if pending.argument_at != 0 {
            match self.arguments.get(pending.argument_at as usize) {
                Some(&cell) if !cell.is_nothing() => {
                    pending.argument_at += 1;
                    return Some(cell);
                }
                _ => pending.argument_at = 0,
            }
        }
        let cell = *self.current.cells.get(self.current.at)?;
        self.current.at += 1;
        Some(cell)
    }

    /// Makes what `write` produces the next thing to be read.
    pub fn interpolate_with(&mut self, write: impl FnOnce(&mut dyn FnMut(Cell))) {
        self.fill_scratch(1, write);
    }

    pub fn interpolate(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.fill_scratch(1, |put| cells.into_iter().for_each(put));
    }

    pub fn interpolate_field(&mut self, cells: &[Cell]) {
        self.fill_scratch(SCRATCH_SIZE, |put| cells.iter().copied().for_each(put));
    }

    #[inline]
    fn fill_scratch(&mut self, start: usize, write: impl FnOnce(&mut dyn FnMut(Cell))) {
        let (buffer, mut length) = (&mut self.scratch[start..][..SCRATCH_SIZE - 1], 0);
        write(&mut |cell| {
            if length + 1 < buffer.len() {
                buffer[length] = cell;
                length += 1;
            }
        });
        buffer[length] = Cell::NOTHING;
        self.pending.scratch_at = start as u16;
    }

    pub fn argument_count(&self) -> usize {
        self.frames.last().map_or(0, |frame| frame.argument_count)
    }

    /// Makes an argument, counted from one, the next thing to be read. Returns how far it had to look.
    pub fn interpolate_argument(&mut self, number: usize) -> usize {
        let Some(frame) = self.frames.last().filter(|frame| (1..=frame.argument_count).contains(&number))
        else {
            return 0;
        };
        let mut arguments = self.arguments[frame.arguments_at..].split_inclusive(|cell| cell.is_nothing());
        let skipped: usize = arguments.by_ref().take(number - 1).map(<[Cell]>::len).sum();
        self.pending.argument_at = (frame.arguments_at + skipped) as u32;
        skipped + arguments.next().map_or(0, <[Cell]>::len)
    }

    pub fn stored_cells(&self) -> usize {
        self.arguments.len()
    }

    pub fn push(&mut self, body: Body, arguments: &Arguments) {
        let caller = self.switch_to(Some(Passage::new(body)));
        let (pending, arguments_at) = (mem::take(&mut self.pending), self.arguments.len());
        self.frames.push(Frame { caller, pending, arguments_at, argument_count: arguments.count });
        self.arguments.extend_from_slice(&arguments.cells);
    }

    /// Returns to the caller, and gives the cell that it had put back, to be interpreted anew.
    pub fn pop(&mut self) -> Cell {
        let Some(frame) = self.frames.pop_if(|_| !self.current.is_cut_off) else {
            self.switch_to(None);
            return Cell::NOTHING;
        };
        self.strings_entered = self.strings_entered.saturating_sub(1);
        self.arguments.truncate(frame.arguments_at);
        self.switch_to(frame.caller);
        self.pending = frame.pending;
        mem::take(&mut self.pending.unread)
    }

    /// Drops every macro and string, and goes back to the file.
    pub fn unwind(&mut self) {
        self.switch_to(None);
        self.frames.clear();
        self.arguments.truncate(1);
        self.pending.argument_at = 0;
    }

    /// Reads on in a macro's passage, or with `None` in the file. Returns what was being read, likewise.
    pub fn switch_to(&mut self, passage: Option<Passage>) -> Option<Passage> {
        match passage {
            Some(passage) if self.is_reading_file() => {
                self.file = Some(mem::replace(&mut self.current, passage));
                None
            }
            Some(passage) => Some(mem::replace(&mut self.current, passage)),
            None => self.file.take().map(|file| mem::replace(&mut self.current, file)),
        }
    }

    pub fn file_passage(&self) -> &Passage {
        self.file.as_ref().unwrap_or(&self.current)
    }

    pub fn file_passage_mut(&mut self) -> &mut Passage {
        self.file.as_mut().unwrap_or(&mut self.current)
    }

    fn passages_of(&mut self, body: *const Vec<Cell>) -> impl Iterator<Item = &mut Passage> {
        let callers = self.frames.iter_mut().filter_map(|frame| frame.caller.as_mut());
        callers.chain([&mut self.current]).filter(move |passage| Rc::as_ptr(&passage.cells) == body)
    }

    /// Lets whoever is reading `old` go on into what has been appended to it.
    pub fn follow_append(&mut self, old: *const Vec<Cell>, new: &Body) {
        self.passages_of(old).for_each(|passage| passage.cells = new.clone());
    }

    /// A macro that is removed while it runs goes on to the end of its block, where the chain is now broken.
    /// Reading then drops straight back to the file, and the macros that called it are never finished.
    pub fn cut_off(&mut self, removed: &Body) {
        for passage in self.passages_of(Rc::as_ptr(removed)) {
            let start = passage.at.min(removed.len());
            if let Some(rest) = removed.get(start..(start + 1).next_multiple_of(BLOCK)) {
                *passage = Passage { cells: Rc::new(rest.to_vec()), at: 0, is_cut_off: true };
            }
        }
    }
}
