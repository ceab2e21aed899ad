//! The stack of macros and strings being read, each with its arguments.

mod pending;

use std::mem;
use std::rc::Rc;

use self::pending::{Pending, SCRATCH_SIZE, Waiting};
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

/// The arguments of one call, each ended by [`Cell::NOTHING`].
#[derive(Default)]
pub struct Arguments {
    pub cells: Vec<Cell>,
    pub count: usize,
    bounds: [u32; USABLE_ARGUMENTS + 1],
}

impl Arguments {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.count = 0;
    }

    /// Counts an argument whose last cell has been pushed.
    #[inline]
    pub fn count_one(&mut self) {
        self.count += 1;
        if let Some(bound) = self.bounds.get_mut(self.count) {
            *bound = self.cells.len() as u32;
        }
    }
}

/// Only so many can be named.
const USABLE_ARGUMENTS: usize = 9;

struct Frame {
    /// `None` if the caller was the file.
    caller: Option<Passage>,
    pending: Pending,
    arguments_at: usize,
    argument_count: usize,
    /// Where each argument begins, and where the last ends, counted from `arguments_at`.
    bounds: [u32; USABLE_ARGUMENTS + 1],
}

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

    pub fn argument_count(&self) -> usize {
        self.frames.last().map_or(0, |frame| frame.argument_count)
    }

    /// Makes an argument, counted from one, the next thing to be read. Returns its length.
    #[inline]
    pub fn interpolate_argument(&mut self, number: usize) -> usize {
        let frame = self.frames.last().filter(|frame| number <= frame.argument_count);
        let Some((frame, &[start, end])) =
            frame.and_then(|frame| Some((frame, frame.bounds.get(number.wrapping_sub(1)..=number)?)))
        else {
            return 0;
        };
        self.pending.argument_at = frame.arguments_at as u32 + start;
        self.pending.waiting.set(Waiting::ARGUMENT, end - start > 1);
        (end - start) as usize
    }

    pub fn stored_cells(&self) -> usize {
        self.arguments.len()
    }

    pub fn push(&mut self, body: Body, arguments: &Arguments) {
        let caller = self.switch_to(Some(Passage::new(body)));
        let (pending, arguments_at) = (mem::take(&mut self.pending), self.arguments.len());
        self.frames.push(Frame {
            caller,
            pending,
            arguments_at,
            argument_count: arguments.count,
            bounds: arguments.bounds,
        });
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
        self.take_unread().unwrap_or_default()
    }

    /// Drops every macro and string, and goes back to the file.
    pub fn unwind(&mut self) {
        self.switch_to(None);
        self.frames.clear();
        self.arguments.truncate(1);
        self.pending.waiting.remove(Waiting::ARGUMENT);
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
