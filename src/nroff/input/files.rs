//! The files being read: the macro package, the user's inputs in turn, and those that `.so` and `.nx` name.

use std::collections::VecDeque;
use std::io;
use std::mem;
use std::rc::Rc;

use super::stack::Passage;
use super::{InputStack, System};
use crate::host::Asker;
use crate::host::limits::Work;
use crate::host::message::{Message, Place, Status};
use crate::nroff::vocabulary::{Cell, Flow, Stop, code};
use crate::source::edition::Edition;
use crate::source::input::{Alphabet, Input, Source};

struct OpenFile {
    source: Source,
    /// The line on which the piece now in the input stack begins.
    first_line: u32,
    /// How many lines end in that piece.
    lines_in_piece: u32,
    /// That piece, while `.so` or the end of the document keeps it out of the stack.
    set_aside: Option<Passage>,
    /// The macro that asked for this file.
    interrupted: Option<Passage>,
    was_sourced: bool,
}

pub(super) struct Files {
    waiting: VecDeque<Input>,
    open: Vec<OpenFile>,
    has_document: bool,
    is_closed: bool,
    lines_read: i32,
    alphabet: Alphabet,
}

impl Files {
    pub(super) fn new(inputs: impl IntoIterator<Item = Input>, edition: Edition) -> Self {
        let waiting = inputs.into_iter().collect();
        Self {
            waiting,
            open: Vec::new(),
            has_document: false,
            is_closed: false,
            lines_read: 0,
            alphabet: Alphabet::of(edition),
        }
    }

    fn push(&mut self, source: Source, was_sourced: bool, interrupted: Option<Passage>) {
        let source = source.decoded_to(self.alphabet);
        self.open.push(OpenFile {
            source,
            first_line: 1,
            lines_in_piece: 0,
            set_aside: None,
            interrupted,
            was_sourced,
        });
    }
}

impl InputStack {
    /// Puts a macro package before the inputs.
    pub fn begin_with(&mut self, package: Source) {
        self.files.push(package, false, None);
    }

    /// Whether anything but a macro package has been opened.
    pub fn has_document(&self) -> bool {
        self.files.has_document
    }

    pub fn lines_read(&self) -> i32 {
        self.files.lines_read
    }

    pub fn set_lines_read(&mut self, lines: i32) {
        self.files.lines_read = lines;
    }

    /// Counts a newline, unless a macro is being read.
    #[inline]
    pub fn count_line(&mut self) {
        self.files.lines_read = self.files.lines_read.wrapping_add(self.is_reading_file().into());
    }

    /// Whether the files have been closed, so that any read from them meets the end of the input.
    pub fn is_closed(&self) -> bool {
        self.files.is_closed
    }

    pub fn close(&mut self) {
        self.set_file_aside();
        self.files.is_closed = true;
    }

    /// Makes the end of this file the end of the input.
    pub fn drop_waiting_files(&mut self) {
        self.files.waiting.clear();
    }

    /// Undoes [`Self::close`], so that whatever was left of the files can be read after all.
    pub fn reopen(&mut self) {
        self.files.is_closed = false;
    }

    /// The line of the user's file that has been reached.
    pub fn place(&self) -> Option<Place> {
        let file = self.files.open.last()?;
        let passage = file.set_aside.as_ref().unwrap_or(self.file_passage());
        let before_last =
            &passage.body.cells()[..passage.at.saturating_sub(1).min(passage.body.cells().len())];
        Some(file.source.place(file.first_line.saturating_add(count_lines(before_last))))
    }

    /// Tells the user about the line that has been reached.
    #[cold]
    pub fn report(&self, message: Message, system: &mut dyn System) -> Flow {
        let place = message.summary.as_ref().and_then(|_| self.place());
        let length = message.original.as_ref().map_or(0, Vec::len);
        system.host().report(message.at(place));
        system.budget().spend(Work::SYSTEM_CALL + length)
    }

    /// Reports after sending what has been printed, so that a terminal shows the two in order.
    pub fn interrupt_with(&self, message: Message, system: &mut dyn System) -> Flow {
        system.flush()?;
        self.report(message, system)
    }

    /// Ends the input because of trouble, without finishing the macros that are being read.
    pub fn abandon(&mut self, status: Status, system: &mut dyn System) -> Stop {
        self.unwind();
        system.fail(status);
        Stop::EndOfInput
    }

    /// Finds more to read when the file's passage has run out.
    #[cold]
    pub(super) fn read_on(&mut self, system: &mut dyn System) -> Flow {
        if self.files.is_closed {
            return Err(Stop::EndOfInput);
        }
        while !self.refill(system)? {
            self.end_file(system)?;
            if !self.is_reading_file() {
                break;
            }
        }
        Ok(())
    }

    /// Puts the next piece of the current file in the stack. Returns false at the end of the file.
    fn refill(&mut self, system: &mut dyn System) -> Flow<bool> {
        let Some(file) = self.files.open.last_mut() else { return Ok(false) };
        let passage = self.file.as_mut().unwrap_or(&mut self.current);
        if let Some(set_aside) = file.set_aside.take() {
            *passage = set_aside;
        }
        if !passage.rest().is_empty() {
            return Ok(true);
        }
        let bytes = file.source.upcoming(system.host());
        if bytes.is_empty() {
            if file.source.has_failed() {
                system.fail(Status::UNREADABLE);
            }
            return Ok(false);
        }
        file.first_line = file.first_line.saturating_add(file.lines_in_piece);
        passage.at = 0;
        file.lines_in_piece = to_cells(bytes, Rc::make_mut(&mut passage.body).cells_mut());
        let length = bytes.len();
        file.source.advance(length);
        if file.source.is_new() {
            system.budget().earn(length);
        }
        system.budget().spend(length).map(|()| true)
    }

    /// Goes back to the file or macro that sourced this file, or on to the next.
    pub fn end_file(&mut self, system: &mut dyn System) -> Flow {
        let Some(sourced) = self.files.open.pop_if(|file| file.was_sourced) else {
            let input = self.files.waiting.pop_front().ok_or(Stop::EndOfInput)?;
            let source = Source::open(&input, system.host(), Asker::User);
            return self.replace_file(source.map_err(|error| (input.name(), error, None)), system);
        };
        self.switch_to(sourced.interrupted);
        // If a macro sourced the file from the last line of this one, the rest of the macro waits for the next file, or
        // is lost (V7 n1.c, popf).
        let is_piped =
            self.files.open.last().is_some_and(|file| matches!(file.source.input(), Input::Standard));
        if self.refill(system)? || is_piped { Ok(()) } else { self.end_file(system) }
    }

    fn replace_file(
        &mut self,
        source: Result<Source, (String, io::Error, Option<Place>)>,
        system: &mut dyn System,
    ) -> Flow {
        *self.file_passage_mut() = Passage::default();
        let old = self.files.open.pop();
        let (was_sourced, interrupted) = old.map_or((false, None), |old| (old.was_sourced, old.interrupted));
        match source {
            Ok(source) => {
                self.files.push(source, was_sourced, interrupted);
                (self.files.has_document, self.files.lines_read) = (true, 0);
                Ok(())
            }
            Err((name, error, place)) => {
                self.files.push(Source::empty(), was_sourced, interrupted);
                let message = Message::new(format!("cannot open {name}: {error}")).at(place);
                system.host().report(worded_unless_ours(message, &error, format!("Cannot open {name}\n")));
                system.fail(Status::UNREADABLE);
                Err(Stop::EndOfInput)
            }
        }
    }

    pub fn sourced_files(&self) -> usize {
        self.files.open.iter().filter(|file| file.was_sourced).count()
    }

    /// Reads `source`, then goes on from here.
    pub fn nest_file(&mut self, source: Source) {
        let interrupted = self.switch_to(None);
        self.set_file_aside();
        self.files.push(source, true, interrupted);
    }

    /// Reads the file called `name` in place of this one's rest.
    pub fn switch_file(&mut self, name: &str, system: &mut dyn System) -> Flow {
        let (place, mut source) = (self.place(), open_named(name, system)?);
        if name == "-" && !system.host().policy().is_safe {
            source = Source::open(&Input::Standard, system.host(), Asker::Document);
        }
        self.replace_file(source.map_err(|error| (name.to_owned(), error, place)), system)
    }

    /// Takes the file's rest out of the stack, so that the next read from it comes to [`Self::read_on`].
    fn set_file_aside(&mut self) {
        let passage = self.file.as_mut().unwrap_or(&mut self.current);
        if let Some(file) = self.files.open.last_mut() {
            file.set_aside.get_or_insert(mem::take(passage));
        }
    }
}

/// Opens a file that the document names. Only the first reading of a file earns it work to do.
pub fn open_named(name: &str, system: &mut dyn System) -> Flow<io::Result<Source>> {
    system.budget().spend_on_system_call()?;
    let source = Source::open(&Input::File(name.into()), system.host(), Asker::Document);
    Ok(source.map(|source| source.seen_before(!system.budget().is_first_reading(name))))
}

/// Gives a failure to open a file its 1979 words, if it is one that the original knew.
pub fn worded_unless_ours(message: Message, error: &io::Error, original: String) -> Message {
    let is_old = error.raw_os_error().is_some() || error.kind() == io::ErrorKind::NotFound;
    if is_old { message.worded(original) } else { message }
}

fn count_lines(cells: &[Cell]) -> u32 {
    cells.iter().filter(|&&cell| cell == Cell::NEWLINE).count() as u32
}

/// Strips the eighth bit, and drops the control codes that nroff keeps for itself (V7 n1.c, getch0).
/// Returns how many newlines there are.
fn to_cells(bytes: &[u8], cells: &mut Vec<Cell>) -> u32 {
    let is_kept = |byte: u8| matches!(byte, 1..=b'\n' | b' '..=0o177) && byte != code::GAP;
    cells.clear();
    if bytes.iter().fold(true, |all, &byte| all & is_kept(byte)) {
        cells.extend(bytes.iter().map(|&byte| Cell::bare(byte)));
        memchr::memchr_iter(b'\n', bytes).count() as u32
    } else {
        cells.extend(bytes.iter().map(|byte| byte & 0o177).filter(|&byte| is_kept(byte)).map(Cell::bare));
        count_lines(cells)
    }
}
