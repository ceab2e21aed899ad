//! What ed reads its commands from: the standard input, or for a while the list of a `g`.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::rc::Rc;
use std::sync::atomic::Ordering;

use crate::editors::editing::ScriptTidier;
use crate::editors::regex::{Source, character};
use crate::host::bounded::Bound;
use crate::host::message::Place;
use crate::host::{Host, Signals};

/// The source of ed's commands. It gives `None` at the end of a list, at the end of the input, and when a signal has
/// come. A terminal can still be read after any of these.
pub struct Input {
    reader: BufReader<Box<dyn Read>>,
    pub signals: Signals,
    /// Cleans up a script from Windows. There is none if the input is to be taken byte by byte, as in 1979.
    tidier: Option<ScriptTidier>,
    line: Vec<u8>,
    at: usize,
    lines_read: u32,
    /// The end of the input has been seen, and not yet taken.
    is_at_end: bool,
    list: Option<(Rc<[u8]>, usize)>,
    longest_command: usize,
    /// Limits the length of a command, including the lines that backslashes have joined to it.
    bound: Bound,
    /// Why the input has been given up.
    pub overflow: Option<io::Error>,
}

impl Input {
    pub fn new(host: &mut dyn Host) -> Self {
        let longest_command = host.policy().limits.longest_line();
        Self {
            signals: host.signals(),
            reader: BufReader::new(host.standard_input()),
            tidier: (!host.policy().is_raw).then(ScriptTidier::default),
            line: Vec::new(),
            at: 0,
            lines_read: 0,
            is_at_end: false,
            list: None,
            longest_command,
            bound: Bound::on_whole(longest_command),
            overflow: None,
        }
    }

    pub fn is_signalled(&self) -> bool {
        self.signals.interrupt.load(Ordering::Relaxed) || self.signals.hang_up.load(Ordering::Relaxed)
    }

    /// Ends an input that seems to have no end, as a hang-up would.
    pub fn give_up(&mut self, reason: io::Error) {
        (self.overflow, self.line, self.at) = (Some(reason), Vec::new(), 0);
        self.signals.hang_up.store(true, Ordering::Relaxed);
    }

    /// The line that was read last.
    pub fn place(&self) -> Option<Place> {
        (self.lines_read != 0).then(|| Place::new("standard input".into(), self.lines_read))
    }

    pub fn play(&mut self, list: Rc<[u8]>) {
        self.list = Some((list, 0));
    }

    pub fn is_in_list(&self) -> bool {
        self.list.is_some()
    }

    /// The rest of the line, without its newline. If no newline follows, this is `None`, and a list is left at its end.
    pub fn take_line(&mut self) -> Option<Vec<u8>> {
        self.fill();
        let (text, at) = self.current();
        let Some(length) = memchr::memchr(b'\n', &text[*at..]) else {
            *at = text.len();
            self.is_at_end = false;
            return None;
        };
        *at += length + 1;
        Some(text[*at - length - 1..*at - 1].to_vec())
    }

    /// Drops the list, and the rest of a line that has been begun.
    pub fn drop_command(&mut self) {
        self.list = None;
        self.at = self.line.len();
    }

    /// Drops all that has been read ahead, too.
    pub fn drop_all(&mut self) {
        self.drop_command();
        self.reader.consume(self.reader.buffer().len());
    }

    fn current(&mut self) -> (&[u8], &mut usize) {
        match &mut self.list {
            Some((list, at)) => (list, at),
            None => (&self.line, &mut self.at),
        }
    }

    fn fill(&mut self) {
        if self.list.is_some() || self.at < self.line.len() || self.is_at_end {
            return;
        }
        if !self.line.ends_with(b"\\\n") {
            self.bound = Bound::on_whole(self.longest_command);
        }
        self.line.clear();
        self.at = 0;
        self.read_line();
        match &mut self.tidier {
            Some(_) if self.line.is_empty() => {}
            Some(tidier) => tidier.tidy(&mut self.line),
            None => self.line.retain_mut(|byte| {
                *byte &= 0o177;
                *byte != 0
            }),
        }
        self.is_at_end = self.line.is_empty();
        self.lines_read = self.lines_read.saturating_add((!self.is_at_end).into());
    }

    /// Reads a line piece by piece, because `read_until` would go on waiting when a signal came.
    fn read_line(&mut self) {
        while !self.line.ends_with(b"\n") && !self.is_signalled() {
            match self.reader.fill_buf() {
                Ok([]) if self.line.is_empty() || self.tidier.is_none() => break,
                Ok([]) => self.line.push(b'\n'),
                Ok(waiting) => {
                    let length = memchr::memchr(b'\n', waiting).map_or(waiting.len(), |newline| newline + 1);
                    if let Err(error) = self.bound.count(&waiting[..length]) {
                        return self.give_up(error);
                    }
                    self.line.extend_from_slice(&waiting[..length]);
                    self.reader.consume(length);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(_) => self.signals.hang_up.store(true, Ordering::Relaxed),
            }
        }
    }
}

impl Source for Input {
    fn peek(&mut self) -> Option<char> {
        self.fill();
        let (text, at) = self.current();
        character::at(text, *at).map(|(character, _)| character)
    }

    fn take(&mut self) -> Option<char> {
        self.fill();
        let (text, at) = self.current();
        let Some((character, end)) = character::at(text, *at) else {
            (self.list, self.is_at_end) = (None, false);
            return None;
        };
        *at = end;
        Some(character)
    }
}
