//! The files being read: the macro package, the user's inputs in turn, and those that `.so` and `.nx` name.

use std::collections::VecDeque;
use std::io;
use std::mem;
use std::rc::Rc;

use super::Passage;
use crate::host::Asker;
use crate::input::{Input, Source};
use crate::message::{Message, Place, Status};
use crate::nroff::cell::{Cell, code};
use crate::nroff::formatter::{Flow, Formatter, Stop};
use crate::nroff::packages;

struct OpenFile {
    source: Source,
    /// The line on which the piece now in the input stack begins.
    first_line: u32,
    /// That piece, while `.so` or the end of the document keeps it out of the stack.
    set_aside: Option<Passage>,
    /// The macro that asked for this file.
    interrupted: Option<Passage>,
    was_sourced: bool,
}

pub struct Files {
    waiting: VecDeque<Input>,
    open: Vec<OpenFile>,
    has_document: bool,
}

impl Files {
    const MAX_SOURCED: usize = 5;

    pub fn new(inputs: &[Input], then_standard_input: bool) -> Self {
        let last = (inputs.is_empty() || then_standard_input).then_some(Input::Standard);
        Self { waiting: inputs.iter().cloned().chain(last).collect(), open: Vec::new(), has_document: false }
    }

    /// Whether anything but a macro package has been opened.
    pub fn has_document(&self) -> bool {
        self.has_document
    }

    pub fn can_nest(&self) -> bool {
        self.open.iter().filter(|file| file.was_sourced).count() < Self::MAX_SOURCED
    }

    fn push(&mut self, source: Source, was_sourced: bool, interrupted: Option<Passage>) {
        self.open.push(OpenFile { source, first_line: 1, set_aside: None, interrupted, was_sourced });
    }
}

impl Formatter<'_> {
    /// The line of the user's file that has been reached.
    pub fn place(&self) -> Option<Place> {
        let file = self.files.open.last()?;
        let passage = file.set_aside.as_ref().unwrap_or(self.input.file_passage());
        let before_last =
            &passage.body.cells()[..passage.at.saturating_sub(1).min(passage.body.cells().len())];
        Some(file.source.place(file.first_line.saturating_add(count_lines(before_last))))
    }

    /// Finds more to read when the file's passage has run out.
    #[cold]
    pub fn read_on(&mut self) -> Flow {
        if self.ending.has_begun() {
            return Err(Stop::EndOfInput);
        }
        while !self.refill()? {
            if self.close_file()? {
                break;
            }
        }
        Ok(())
    }

    /// False at the end of the current file.
    fn refill(&mut self) -> Flow<bool> {
        let Some(file) = self.files.open.last_mut() else { return Ok(false) };
        let passage = self.input.file_passage_mut();
        if let Some(set_aside) = file.set_aside.take() {
            *passage = set_aside;
        }
        if !passage.rest().is_empty() {
            return Ok(true);
        }
        let bytes = file.source.upcoming(self.host);
        if bytes.is_empty() {
            self.ending.status.0 |= if file.source.has_failed() { Status::UNREADABLE.0 } else { 0 };
            return Ok(false);
        }
        file.first_line = file.first_line.saturating_add(count_lines(passage.body.cells()));
        passage.at = 0;
        to_cells(bytes, Rc::make_mut(&mut passage.body).cells_mut());
        let length = bytes.len();
        file.source.advance(length);
        if file.source.is_new() {
            self.budget.earn(length);
        }
        self.spend(length).map(|()| true)
    }

    /// Goes back to the file that sourced this one, or on to the next. True if a macro is then current.
    fn close_file(&mut self) -> Flow<bool> {
        match self.files.open.last() {
            Some(file) if file.was_sourced => {
                self.input.switch_to(self.files.open.pop().and_then(|file| file.interrupted));
                // A macro's rest waits for the next file, or is lost, if its call ended this one.
                let is_piped =
                    self.files.open.last().is_some_and(|file| matches!(file.source.input(), Input::Standard));
                if !self.refill()? && !is_piped {
                    self.close_file()?;
                }
            }
            _ => {
                let input = self.files.waiting.pop_front().ok_or(Stop::EndOfInput)?;
                let source = Source::open(&input, self.host, Asker::User);
                self.replace_file(source.map_err(|error| (input.name(), error, None)))?;
            }
        }
        Ok(!self.input.is_reading_file())
    }

    fn replace_file(&mut self, source: Result<Source, (String, io::Error, Option<Place>)>) -> Flow {
        *self.input.file_passage_mut() = Passage::default();
        let old = self.files.open.pop();
        let (was_sourced, interrupted) = old.map_or((false, None), |old| (old.was_sourced, old.interrupted));
        match source {
            Ok(source) => {
                self.files.push(source, was_sourced, interrupted);
                self.files.has_document = true;
                self.reader.lines_read = 0;
                Ok(())
            }
            Err((name, error, place)) => {
                self.files.push(Source::empty(), was_sourced, interrupted);
                let message = Message::new(format!("cannot open {name}: {error}")).at(place);
                self.host.report(worded_unless_ours(message, &error, format!("Cannot open {name}\n")));
                Err(self.end_with(Status::UNREADABLE))
            }
        }
    }

    pub fn load_package(&mut self, name: &str) -> Flow {
        match packages::open(name, self.options.edition, self.host) {
            Ok(source) => self.files.push(source, false, None),
            Err(message) => {
                self.host.report(message);
                self.ending.status = Status::UNREADABLE;
                return Err(Stop::Halted);
            }
        }
        Ok(())
    }

    /// Opens a file that the document names. Only the first reading of a file earns it work to do.
    pub fn open_named(&mut self, name: &str) -> Flow<io::Result<Source>> {
        self.spend_on_system_call()?;
        let source = Source::open(&Input::File(name.into()), self.host, Asker::Document);
        Ok(source.map(|source| source.seen_before(!self.budget.is_first_reading(name))))
    }

    /// Reads `source`, then goes on from here.
    pub fn nest_file(&mut self, source: Source) {
        let interrupted = self.input.switch_to(None);
        self.set_file_aside();
        self.files.push(source, true, interrupted);
    }

    /// Reads the file called `name`, or without one the next input, in place of this one's rest.
    pub fn switch_file(&mut self, name: &str) -> Flow {
        if name.is_empty() {
            return self.close_file().map(drop);
        }
        let (place, mut source) = (self.place(), self.open_named(name)?);
        if name == "-" && !self.policy.is_safe {
            source = Source::open(&Input::Standard, self.host, Asker::Document);
        }
        self.replace_file(source.map_err(|error| (name.to_owned(), error, place)))
    }

    /// Takes the file's rest out of the stack, so that the next read from it comes to [`Self::read_on`].
    pub fn set_file_aside(&mut self) {
        if let Some(file) = self.files.open.last_mut() {
            file.set_aside.get_or_insert(mem::take(self.input.file_passage_mut()));
        }
    }
}

/// Gives a failure to open a file its 1979 words, if it is one that the original knew.
pub fn worded_unless_ours(message: Message, error: &io::Error, original: String) -> Message {
    let is_old = error.raw_os_error().is_some() || error.kind() == io::ErrorKind::NotFound;
    if is_old { message.worded(original) } else { message }
}

fn count_lines(cells: &[Cell]) -> u32 {
    // Sums of sixteen bits are done eight at a step.
    let count =
        |cells: &[Cell]| cells.iter().fold(0u16, |lines, &cell| lines + u16::from(cell == Cell::NEWLINE));
    cells.chunks(u16::MAX.into()).map(|cells| u32::from(count(cells))).sum()
}

/// Strips the eighth bit, and drops the control codes that nroff keeps for itself.
fn to_cells(bytes: &[u8], cells: &mut Vec<Cell>) {
    let is_kept = |byte: u8| matches!(byte, 1..=b'\n' | b' '..=0o177) && byte != code::GAP;
    cells.clear();
    if bytes.iter().fold(true, |all, &byte| all & is_kept(byte)) {
        cells.extend(bytes.iter().map(|&byte| Cell::bare(byte)));
    } else {
        cells.extend(bytes.iter().map(|byte| byte & 0o177).filter(|&byte| is_kept(byte)).map(Cell::bare));
    }
}
