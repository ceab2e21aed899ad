//! tbl's input and output, and how it gives up.

use std::io;

use super::losses::{Loss, Losses};
use crate::host::limits::{Limit, Limits, Work};
use crate::host::message::{Message, Place, Status};
use crate::host::{Asker, Host};
use crate::source::input::{Alphabet, Input, Sink, Source};
use crate::source::scan::is_continued;
use crate::source::script::Script;

pub enum Quit {
    /// The document is at fault.
    Rejected(Fault),
    Limit(Limit),
    Output(io::Error),
}

#[derive(Clone, Copy)]
pub struct Fault {
    /// The words of the original program.
    words: &'static str,
    /// Our own words, which differ where the original's would mislead.
    summary: &'static str,
}

impl Quit {
    pub const fn error(words: &'static str) -> Self {
        Self::reworded(words, words)
    }

    pub const fn reworded(words: &'static str, summary: &'static str) -> Self {
        Self::Rejected(Fault { words, summary })
    }
}

pub struct Lines<'a> {
    /// What is still to be written.
    pub script: Script,
    pub is_later: bool,
    host: &'a mut dyn Host,
    output: &'a mut dyn Sink,
    waiting: std::slice::Iter<'a, Input>,
    source: Source,
    status: Status,
    limits: Limits,
    work: Work,
    /// The file's name and the line count as the original kept them, for its messages and its output.
    /// Quirk (tbl/te.c, `gets1`): the count is mostly one ahead.
    pub file: String,
    pub count: i32,
    lines_read: u32,
    /// The count at the start of the table that is being read.
    table_start: Option<i32>,
    stored: usize,
    /// A line that is to be read again.
    unread: Option<Vec<u8>>,
    losses: Losses,
    /// Where in the script the output for each of these places begins.
    origins: Vec<(usize, Place)>,
}

impl<'a> Lines<'a> {
    pub fn new(
        inputs: &'a [Input],
        is_later: bool,
        host: &'a mut dyn Host,
        output: &'a mut dyn Sink,
    ) -> Self {
        let limits = host.policy().limits;
        Self {
            script: Script::default(),
            is_later,
            host,
            output,
            waiting: if inputs.is_empty() { &[Input::Standard] } else { inputs }.iter(),
            source: Source::empty(),
            status: Status::SUCCESS,
            limits,
            work: Work::new(&limits),
            file: "Input".into(),
            count: 1,
            lines_read: 0,
            table_start: None,
            stored: 0,
            unread: None,
            losses: Losses::default(),
            origins: Vec::new(),
        }
    }

    pub fn begin(&mut self) -> Result<(), Quit> {
        self.open_next().map(drop)
    }

    fn open_next(&mut self) -> Result<bool, Quit> {
        if self.source.has_failed() {
            self.status = Status::UNREADABLE;
        }
        let Some(input) = self.waiting.next() else { return Ok(false) };
        (self.count, self.lines_read) = (1, 0);
        if !matches!(input, Input::Standard) {
            self.file = input.name();
            self.script.put(format!(".ds f. {}\n", self.file));
        }
        self.source = if self.is_later {
            Source::open_as(Alphabet::Utf8, input, self.host, Asker::User).unwrap_or_else(|status| {
                self.status = status;
                Source::empty()
            })
        } else {
            Source::open(input, self.host, Asker::User).map_err(|_| Quit::error("Can't open file"))?
        };
        Ok(true)
    }

    /// Appends a line as it stands, without its newline and without counting it. False at the end.
    pub fn read_uncounted(&mut self, line: &mut Vec<u8>) -> Result<bool, Quit> {
        let start = line.len();
        while !self.source.read_line(self.host, line) {
            if !self.open_next()? {
                return Ok(false);
            }
        }
        self.lines_read = self.lines_read.saturating_add(1);
        self.work.earn(line.len() - start);
        let end = memchr::memchr2(b'\n', 0, &line[start..]);
        let end = end.map_or(line.len(), |end| start + end);
        if line.get(end) == Some(&0) {
            self.lose(Loss::AfterNul, &line[end + 1..]);
        }
        line.truncate(end);
        Ok(true)
    }

    /// Reads the next line in place of `line`, which stays as it is at the end. In a table, an odd
    /// number of backslashes joins two lines. Quirk (tbl/te.c, `gets1`): all the backslashes are
    /// dropped, unless no line follows.
    pub fn read(&mut self, line: &mut Vec<u8>) -> Result<bool, Quit> {
        let old = line.len();
        let (mut start, mut backslashes) = (old, 0);
        loop {
            self.count = self.count.wrapping_add(1);
            if !self.read_uncounted(line)? {
                break;
            }
            backslashes = line[start..].iter().skip(1).rev().take_while(|&&byte| byte == b'\\').count();
            if self.table_start.is_none() || backslashes % 2 == 0 {
                line.drain(..old);
                return Ok(true);
            }
            start = line.len() - backslashes;
            line.truncate(start);
            if start - old > self.limits.longest_line() {
                return Err(Quit::Limit(Limit::StoredText));
            }
        }
        line.resize(line.len() + backslashes, b'\\');
        line.drain(..if start > old { old } else { 0 });
        Ok(start > old)
    }

    /// The next line of a table in the later edition, where a backslash joins two lines and only it is dropped.
    pub fn next_in_table(&mut self) -> Result<Option<Vec<u8>>, Quit> {
        if self.unread.is_some() {
            return Ok(self.unread.take());
        }
        let (mut line, mut start) = (Vec::new(), 0);
        while self.read_uncounted(&mut line)? {
            self.count = self.count.wrapping_add(1);
            self.store(line.len() - start)?;
            if !is_continued(&line[start..]) {
                return Ok(Some(line));
            }
            line.pop();
            start = line.len();
        }
        Ok((start != 0).then_some(line))
    }

    pub fn unread(&mut self, line: Vec<u8>) {
        self.unread = Some(line);
    }

    /// Passes the line that has just been read through.
    pub fn copy(&mut self, line: &[u8]) -> Result<(), Quit> {
        self.send()?;
        self.output.trace_to(&|| self.source.place(self.lines_read));
        self.output.write_all(line).and_then(|()| self.output.write_all(b"\n")).map_err(Quit::Output)
    }

    /// Says that what is written next stands for `place`.
    pub fn trace_to(&mut self, place: &Place) -> Result<(), Quit> {
        self.send().map(|()| self.output.trace_to(&|| place.clone()))
    }

    /// Does as [`Self::trace_to`] does, but writes nothing out yet, and so cannot fail.
    pub fn trace_later(&mut self, place: Place) {
        self.origins.push((self.script.0.len(), place));
    }

    fn write_script(&mut self) -> io::Result<()> {
        let mut written = 0;
        for (start, place) in self.origins.drain(..) {
            self.output.write_all(&self.script.0[std::mem::replace(&mut written, start)..start])?;
            self.output.trace_to(&|| place.clone());
        }
        self.output.write_all(&self.script.0[written..])
    }

    pub fn send(&mut self) -> Result<(), Quit> {
        let (written, length) = (self.write_script(), self.script.0.len());
        self.script.0.clear();
        written.map_err(Quit::Output)?;
        // Accounts for work, since a row of empty cells makes a great deal of output from very little input.
        self.spend(length / 16)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Quit> {
        if self.work.spend(steps) { Ok(()) } else { Err(Quit::Limit(Limit::Work)) }
    }

    /// Accounts for memory that the table holds.
    pub fn store(&mut self, bytes: usize) -> Result<(), Quit> {
        self.stored += bytes;
        if self.stored > self.limits.stored_text { Err(Quit::Limit(Limit::StoredText)) } else { Ok(()) }
    }

    pub fn place(&self) -> Place {
        self.source.place(self.lines_read.max(1))
    }

    pub fn enter_table(&mut self) {
        (self.table_start, self.stored) = (Some(self.count), 0);
    }

    /// Gives the number of lines that the table took.
    pub fn leave_table(&mut self) -> i32 {
        self.report_losses();
        self.table_start.take().map_or(0, |start| self.count.wrapping_sub(start))
    }

    pub fn report(&mut self, message: Message) {
        self.host.report(message);
    }

    /// Notes that `text`, of the line just read, is lost.
    pub fn lose(&mut self, loss: Loss, text: &[u8]) {
        self.lose_at(loss, text, self.place());
    }

    pub fn lose_at(&mut self, loss: Loss, text: &[u8], place: Place) {
        self.losses.note(loss, text, place);
    }

    fn report_losses(&mut self) {
        self.losses.take().for_each(|message| self.host.report(message));
    }

    pub fn reject(&mut self, Fault { words, summary }: Fault) {
        let original = format!("\n{}: line {}: {words}\ntbl quits\n", self.file, self.count);
        let message = match self.lines_read {
            0 => Message::new(format!("cannot open {}", self.file)),
            _ => Message::new(format!("table: {summary}")).at(self.place()).hinted(HINT),
        };
        self.report(message.worded(original));
    }

    /// Drops what has been made of a table that was rejected.
    pub fn abandon_table(&mut self) {
        self.script.0.clear();
        self.origins.clear();
        self.leave_table();
    }

    pub fn finish(mut self, outcome: Result<(), Quit>) -> io::Result<Status> {
        let sent = self.write_script().and_then(|()| self.output.flush());
        self.report_losses();
        match outcome {
            Ok(()) => {}
            Err(Quit::Output(error)) => return Err(error),
            Err(Quit::Limit(limit)) => {
                self.report(self.limits.exceeded(limit).at(self.place()));
                self.status = Status::LIMIT;
            }
            Err(Quit::Rejected(fault)) => {
                self.reject(fault);
                self.status = Status(1);
            }
        }
        sent.map(|()| self.status)
    }
}

const HINT: &str = "after .TS come options ending in `;`, if any, then formats ending in `.`, then the data";
