//! The input, a byte at a time, with the text of definitions put back in front of it.

use std::sync::Arc;

use crate::host::limits::{Limit, Limits, Work};
use crate::host::message::{Message, Place, Status};
use crate::host::{Asker, Host};
use crate::source::input::{Alphabet, Input, Source};
use crate::source::scan::{is_call_of, is_comment};

/// How far the input had been read when something was noticed.
#[derive(Clone, Debug)]
pub struct Position {
    /// What the original called the file.
    pub file: Arc<str>,
    pub line: u32,
    input: usize,
    /// A newline has just been read, so the count is already that of the next line.
    is_at_line_end: bool,
}

/// What ends the run.
#[derive(Clone, Debug)]
pub enum Fatal {
    /// An error, with the original's words for it.
    Error(Vec<u8>),
    Limit(Limit),
}

/// What ends the run, and where it was met if that is not where the input now is.
pub type FatalAt = (Fatal, Option<Position>);

pub struct Reader<'a> {
    pub host: &'a mut dyn Host,
    pub limits: Limits,
    pub status: Status,
    inputs: Vec<Input>,
    source: Source,
    next_input: usize,
    position: Position,
    /// The last byte that came from a file; `None` at the end of all.
    pub last_read: Option<u8>,
    /// The bytes that have been put back, with the next to be read at the end.
    put_back: Vec<u8>,
    /// Where in `put_back` each definition that is being read ends, and its number.
    expansions: Vec<(usize, usize)>,
    /// A line `.EN` is treated as the end of the input, so that nothing can run past it. Comment lines are skipped.
    pub stops_at_end_of_display: bool,
    is_later: bool,
    work: Work,
    /// The bytes that have been read since the last [`Self::spend`], which a word or a definition may be holding.
    unaccounted: usize,
}

impl<'a> Reader<'a> {
    pub fn new(inputs: &[Input], is_later: bool, host: &'a mut dyn Host) -> Self {
        let limits = host.policy().limits;
        Self {
            host,
            limits,
            status: Status::SUCCESS,
            inputs: if inputs.is_empty() { vec![Input::Standard] } else { inputs.to_vec() },
            source: Source::empty(),
            next_input: 0,
            position: Position { file: "-".into(), line: 1, input: 0, is_at_line_end: false },
            last_read: None,
            put_back: Vec::new(),
            expansions: Vec::new(),
            stops_at_end_of_display: false,
            is_later,
            work: Work::new(&limits),
            unaccounted: 0,
        }
    }

    pub fn position(&self) -> Position {
        self.position.clone()
    }

    pub fn line(&self) -> u32 {
        self.position.line
    }

    pub fn place(&self, position: &Position) -> Place {
        self.inputs[position.input].place(position.line - u32::from(position.is_at_line_end))
    }

    pub fn report_at(&mut self, position: &Position, message: Message) {
        self.host.report(message.at(self.place(position)));
    }

    #[inline]
    pub fn next(&mut self) -> Result<Option<u8>, Fatal> {
        if let Some(byte) = self.put_back.pop() {
            while self.expansions.pop_if(|(end, _)| *end > self.put_back.len()).is_some() {}
            return Ok(Some(byte));
        }
        self.expansions.clear();
        if self.stops_at_end_of_display && self.is_at_end_of_display() {
            return Ok(None);
        }
        self.last_read = loop {
            if let Some(&byte) = self.source.upcoming(self.host).first() {
                self.source.advance(1);
                // Where there are no delimiters a NUL begins an equation. NULs earn no work, so an endless stream is stopped.
                self.work.earn((byte != 0).into());
                self.unaccounted += 1;
                if self.unaccounted > self.limits.longest_line() {
                    return Err(Fatal::Limit(Limit::StoredText));
                }
                self.position.is_at_line_end = byte == b'\n';
                self.position.line = self.position.line.saturating_add(self.position.is_at_line_end.into());
                break Some(byte);
            } else if !self.open_next()? {
                break None;
            }
        };
        Ok(self.last_read)
    }

    /// Whether `.EN` comes next. Any lines of comment before it are passed over.
    #[cold]
    pub fn is_at_end_of_display(&mut self) -> bool {
        while self.last_read == Some(b'\n') {
            let upcoming = self.source.upcoming(self.host);
            let Some(end) = memchr::memchr(b'\n', upcoming).filter(|_| is_comment(upcoming)) else {
                return is_call_of(b".EN", upcoming);
            };
            self.source.advance(end + 1);
            self.position.line = self.position.line.saturating_add(1);
        }
        false
    }

    /// Appends in one step the bytes already read that come before the next newline or `delimiter`.
    pub fn take_until(&mut self, delimiter: u8, text: &mut Vec<u8>) {
        if self.put_back.is_empty() {
            let upcoming = self.source.upcoming(self.host);
            let length = memchr::memchr2(b'\n', delimiter, upcoming).unwrap_or(upcoming.len());
            self.position.is_at_line_end &= length == 0;
            text.extend(&upcoming[..length]);
            self.source.advance(length);
            self.work.earn(length);
        }
    }

    #[cold]
    fn open_next(&mut self) -> Result<bool, Fatal> {
        if self.source.has_failed() {
            self.status = Status::UNREADABLE;
        }
        let Some(input) = self.inputs.get(self.next_input) else {
            // Quirk (neqn/lex.c, `gtc`): after the last file, messages name the argument that would follow it.
            if matches!(self.inputs.last(), Some(Input::File(_))) {
                self.position.file = "(null)".into();
            }
            return Ok(false);
        };
        let file = if let Input::File(_) = input { input.name() } else { "-".into() };
        self.position =
            Position { file: file.as_str().into(), line: 1, input: self.next_input, is_at_line_end: false };
        self.next_input += 1;
        self.source = if self.is_later {
            Source::open_as(Alphabet::Utf8, input, self.host, Asker::User).unwrap_or_else(|status| {
                self.status = status;
                Source::empty()
            })
        } else {
            let source = Source::open(input, self.host, Asker::User);
            source.map_err(|_| Fatal::Error(format!("can't open file {file}").into()))?
        };
        Ok(true)
    }

    pub fn put_back(&mut self, byte: u8) {
        self.put_back.push(byte);
    }

    /// Whether the definition with this number is being read.
    pub fn is_expanding(&self, number: usize) -> bool {
        self.expansions.iter().any(|&(_, other)| other == number)
    }

    /// Reads `definition` next, with a space on each side.
    pub fn expand(&mut self, definition: &[u8], number: usize) -> Result<(), Fatal> {
        self.expansions.push((self.put_back.len(), number));
        self.put_back.extend([b' '].iter().chain(definition).chain(b" ").rev());
        if self.expansions.len() > self.limits.nesting {
            return Err(Fatal::Limit(Limit::Nesting));
        }
        self.spend(definition.len() + 2, 0)
    }

    /// Accounts for work, and checks that there is room for `stored` bytes.
    pub fn spend(&mut self, steps: usize, stored: usize) -> Result<(), Fatal> {
        self.unaccounted = 0;
        if stored + self.put_back.len() > self.limits.stored_text {
            return Err(Fatal::Limit(Limit::StoredText));
        }
        if self.work.spend(steps) { Ok(()) } else { Err(Fatal::Limit(Limit::Work)) }
    }
}
