//! An open input, decoded and read a piece at a time.

use std::io::{self, Read};
use std::mem;
use std::path::PathBuf;
use std::sync::Arc;

use super::compression::Garbage;
use super::encoding::{self, LineEnds, Wrapping};
use super::typography::{Transliterator, name_by_number};
use super::{Input, Rest, Text, built_in};
use crate::host::bounded::{self, Bound};
use crate::host::limits::{ENDLESS_INPUT, LONGEST_LINE, Limit};
use crate::host::message::{Message, Place, Status};
use crate::host::{self, Asker, Encoding, Host};
use crate::source::edition::Edition;

/// How much is read at once. A line is cut only if it is much longer.
const PIECE: usize = 16 << 10;
/// Most files are short, and room for a read has to be cleared first.
const FIRST_READ: usize = 4 << 10;
const DOS_END_MARK: u8 = 0o32;

/// What text is decoded to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alphabet {
    /// The ASCII of 1979, with roff's escapes for other characters.
    Roff,
    /// ASCII, with other characters named by their numbers, as in `\[u2014]`.
    LaterRoff,
    Utf8,
}

impl Alphabet {
    pub fn of(edition: Edition) -> Self {
        if edition == Edition::Later { Self::LaterRoff } else { Self::Roff }
    }
}

/// Reads and decodes all of `input`, and takes its length from `room`. On failure the host has been told why.
///
/// A last line gets its newline, without which the 1979 programs would lose some of it, unless input is raw.
pub fn read_text(
    edition: Edition,
    input: &Input,
    asker: Asker,
    host: &mut dyn Host,
    room: &mut usize,
) -> Result<Arc<Text>, Status> {
    // Decoding would not change a text like this, so a second copy of it is not made.
    if let Input::Text(text) = input
        && let bytes @ [.., b'\n'] = text.bytes()
        && bytes.len() <= *room
        && host.policy().encoding.is_none()
        && bytes.is_ascii()
        && memchr::memchr3(0, b'\r', DOS_END_MARK, bytes).is_none()
    {
        *room -= bytes.len();
        return Ok(text.clone());
    }
    let mut bytes = Source::open_as(Alphabet::of(edition), input, host, asker)?.read_to_end(host, room)?;
    if bytes.last().is_some_and(|&last| last != b'\n') && !host.policy().is_raw {
        bytes.push(b'\n');
    }
    Ok(Arc::new(Text::new(&input.name(), bytes)))
}

pub struct Source {
    input: Input,
    reader: Box<dyn Read>,
    line_bound: Bound,
    /// The user's own files may stream for ever, but not one that a document names.
    whole_bound: Option<Bound>,
    garbage: Garbage,
    /// The encoding that the user has named, or the one that the text is in once it has been unwrapped.
    encoding: Option<Encoding>,
    /// Known once the first bytes have been seen.
    line_ends: Option<LineEnds>,
    /// Whole lines, ready to be taken from `taken` on.
    piece: Vec<u8>,
    taken: usize,
    next_read: usize,
    /// The start of a line whose end has not been read yet.
    unfinished: Vec<u8>,
    lines_before: u32,
    alphabet: Alphabet,
    transliterator: Transliterator,
    /// Made at the first line that is not UTF-8.
    guess: Option<Encoding>,
    /// The originals keep silent about Windows-1252, which most such files are in.
    names_every_guess: bool,
    /// Whether the text has shown itself to be no clean 1979 file.
    was_changed: bool,
    is_new: bool,
    has_failed: bool,
    built_in: Option<&'static str>,
}

impl Source {
    fn new(input: Input, reader: Box<dyn Read>, line_ends: Option<LineEnds>) -> Self {
        Self {
            input,
            reader,
            line_bound: Bound::on_lines(LONGEST_LINE),
            whole_bound: None,
            garbage: Garbage::default(),
            encoding: None,
            line_ends,
            piece: Vec::new(),
            taken: 0,
            next_read: FIRST_READ,
            unfinished: Vec::new(),
            lines_before: 0,
            alphabet: Alphabet::Roff,
            transliterator: Transliterator::default(),
            guess: None,
            names_every_guess: false,
            was_changed: false,
            is_new: true,
            has_failed: false,
            built_in: None,
        }
    }

    /// For a path at which a file is built in, an old system's file is tried first, then ours, and never this machine's.
    pub fn open(input: &Input, host: &mut dyn Host, asker: Asker) -> io::Result<Self> {
        let policy = host.policy();
        let line_ends = policy.is_raw.then_some(LineEnds::Raw);
        let ours = if let Input::File(path) = input { built_in::text(path) } else { None };
        match (input.open(host, if ours.is_some() { Asker::System } else { asker }), ours) {
            (Err(_), Some(text)) => {
                let source = Self::new(input.clone(), Box::new(text.as_bytes()), Some(LineEnds::Raw));
                Ok(Self { built_in: ours, ..source })
            }
            (reader, _) => Ok(Self {
                line_bound: Bound::on_lines(policy.limits.longest_line()),
                whole_bound: (asker != Asker::User).then(|| Bound::on_whole(policy.limits.largest_file())),
                encoding: policy.encoding,
                ..Self::new(input.clone(), reader?, line_ends)
            }),
        }
    }

    /// Opens `input` for our own commands, which name any encoding that they guess.
    /// On failure the host has been told why.
    pub fn open_as(
        alphabet: Alphabet,
        input: &Input,
        host: &mut dyn Host,
        asker: Asker,
    ) -> Result<Self, Status> {
        let source = Self::open(input, host, asker).map_err(|error| {
            host.report(Message::new(format!("cannot open {}: {error}", input.name())));
            Status::UNREADABLE
        })?;
        Ok(Self { alphabet, names_every_guess: true, ..source })
    }

    /// Decodes to UTF-8 an input of which `start` has been read. Unless it `may_have_no_end`, its length is bounded.
    pub fn resume(input: &Input, start: &[u8], rest: Rest, may_have_no_end: bool, host: &dyn Host) -> Self {
        let (policy, reader) = (host.policy(), io::Cursor::new(start.to_vec()).chain(rest.reader));
        Self {
            line_bound: Bound::on_lines(policy.limits.longest_line()),
            whole_bound: (!may_have_no_end).then(|| Bound::on_whole(policy.limits.largest_file())),
            garbage: rest.garbage,
            encoding: policy.encoding,
            alphabet: Alphabet::Utf8,
            names_every_guess: true,
            ..Self::new(input.clone(), Box::new(reader), policy.is_raw.then_some(LineEnds::Raw))
        }
    }

    /// All the rest of the text, whose length is taken from `room`. On failure the host has been told why.
    pub fn read_to_end(mut self, host: &mut dyn Host, room: &mut usize) -> Result<Vec<u8>, Status> {
        let mut bytes = Vec::new();
        while let piece @ [_, ..] = self.upcoming(host) {
            let length = piece.len();
            bytes.extend(piece);
            self.advance(length);
            let rest = room.checked_sub(length);
            *room = rest.unwrap_or(0);
            rest.ok_or_else(|| host::stop_at(Limit::StoredText, host))?;
        }
        if self.has_failed { Err(Status::UNREADABLE) } else { Ok(bytes) }
    }

    pub fn empty() -> Self {
        Self::new(Input::File(PathBuf::new()), Box::new(io::empty()), Some(LineEnds::Raw))
    }

    /// Must come before any of it is read.
    pub fn decoded_to(self, alphabet: Alphabet) -> Self {
        Self { alphabet, ..self }
    }

    pub fn seen_before(self, is_seen: bool) -> Self {
        Self { is_new: !is_seen, ..self }
    }

    /// Whether this text is more input, and not the same again.
    pub fn is_new(&self) -> bool {
        self.is_new
    }

    /// Whether reading ended in an error, which the host has been told of.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// The whole text, if it is one of our own files, which need not be read or decoded.
    pub fn built_in(&self) -> Option<&'static str> {
        self.built_in
    }

    pub fn input(&self) -> &Input {
        &self.input
    }

    /// The text that comes next. Empty only at the end.
    #[inline]
    pub fn upcoming(&mut self, host: &mut dyn Host) -> &[u8] {
        if self.taken == self.piece.len()
            && let Err(error) = self.refill(host)
        {
            self.fail(&error, host);
        }
        &self.piece[self.taken..]
    }

    #[inline]
    pub fn advance(&mut self, bytes: usize) {
        self.taken += bytes;
    }

    /// Appends the next line, with its newline if it has one. False at the end.
    pub fn read_line(&mut self, host: &mut dyn Host, line: &mut Vec<u8>) -> bool {
        let start = line.len();
        while let upcoming @ [_, ..] = self.upcoming(host) {
            let end = memchr::memchr(b'\n', upcoming);
            let length = end.map_or(upcoming.len(), |end| end + 1);
            line.extend(&upcoming[..length]);
            self.advance(length);
            if end.is_some() {
                break;
            }
        }
        line.len() > start
    }

    /// The next bytes of the file just as they are, for a source that is read in no other way.
    pub fn next_undecoded(&mut self, host: &mut dyn Host) -> &[u8] {
        (self.line_ends, self.taken) = (Some(LineEnds::Raw), self.piece.len());
        self.upcoming(host)
    }

    #[cold]
    fn fail(&mut self, error: &io::Error, host: &mut dyn Host) {
        let message = Message::new(format!("cannot read {}: {}", self.input.name(), super::reason(error)));
        host.report(if bounded::is_passed(error) { message.hinted(ENDLESS_INPUT) } else { message });
        (self.reader, self.taken, self.has_failed) = (Box::new(io::empty()), 0, true);
        (self.line_bound, self.whole_bound) = (Bound::on_lines(LONGEST_LINE), None);
        self.piece.clear();
    }

    fn refill(&mut self, host: &mut dyn Host) -> io::Result<()> {
        self.taken = 0;
        self.piece.clear();
        self.piece.append(&mut self.unfinished);
        let mut is_last = !self.read_more()?;
        let line_ends = match self.line_ends {
            Some(line_ends) => line_ends,
            None => self.recognise(&mut is_last)?,
        };
        if line_ends == LineEnds::Raw {
            return Ok(());
        }
        let line_end = if line_ends == LineEnds::Returns { b'\r' } else { b'\n' };
        let mut whole = memchr::memrchr(line_end, &self.piece);
        while whole.is_none() && !is_last && self.piece.len() < 64 * PIECE {
            let searched = self.piece.len();
            is_last = !self.read_more()?;
            whole = memchr::memrchr(line_end, &self.piece[searched..]).map(|end| searched + end);
        }
        self.input.warn_of(&self.garbage, host);
        // A line that has to be cut is cut between characters.
        let last_character = || self.piece.iter().rposition(|byte| byte & 0xc0 != 0x80).filter(|&at| at != 0);
        if let Some(cut) = whole.map(|end| end + 1).or_else(last_character).filter(|_| !is_last) {
            self.unfinished.extend(self.piece.drain(cut..));
        }
        if !self.piece.is_ascii() || memchr::memchr2(b'\r', DOS_END_MARK, &self.piece).is_some() {
            self.decode(line_ends, is_last, host);
        }
        let needs_newline = self.was_changed || self.alphabet == Alphabet::LaterRoff;
        if is_last && needs_newline && self.piece.last().is_some_and(|&last| last != b'\n') {
            self.piece.push(b'\n');
        }
        self.lines_before = self.lines_before.saturating_add(super::text::count_lines(&self.piece));
        if self.piece.is_empty() && !is_last { self.refill(host) } else { Ok(()) }
    }

    /// False at the end, after which a terminal is not asked again.
    fn read_more(&mut self) -> io::Result<bool> {
        let start = self.piece.len();
        self.piece.resize(start + self.next_read, 0);
        let length = loop {
            match self.reader.read(&mut self.piece[start..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                length => break length?,
            }
        };
        self.piece.truncate(start + length);
        self.line_bound.count(&self.piece[start..])?;
        self.whole_bound.iter_mut().try_for_each(|bound| bound.count(&self.piece[start..]))?;
        if length == self.next_read {
            self.next_read = PIECE;
        } else if length == 0 {
            self.reader = Box::new(io::empty());
        }
        Ok(length != 0)
    }

    /// Takes off one wrapping after another, until the first bytes are text.
    fn recognise(&mut self, is_last: &mut bool) -> io::Result<LineEnds> {
        const MAX_WRAPPINGS: usize = 4;
        for _ in 0..MAX_WRAPPINGS {
            // A line of plain text is enough to go on, and is all that someone at a keyboard has typed.
            while !*is_last && self.piece.len() < PIECE && !encoding::is_plain_line(&self.piece) {
                *is_last = !self.read_more()?;
            }
            let Some(wrapping) = encoding::wrapping(&self.piece, self.encoding)? else { break };
            if let Wrapping::Utf16(_) = wrapping {
                self.encoding = Some(Encoding::UTF_8);
            }
            // The wrapping has a bound of its own, because its padding gives no text and may have no end.
            let rest = self.line_bound.around(mem::replace(&mut self.reader, Box::new(io::empty())));
            let wrapped = Box::new(io::Cursor::new(mem::take(&mut self.piece)).chain(rest));
            self.reader = wrapping.remove(wrapped, &self.garbage);
            (*is_last, self.was_changed) = (!self.read_more()?, true);
        }
        self.encoding = self.encoding.map(|named| named.as_utf16().map_or(named, |_| Encoding::UTF_8));
        let line_ends = encoding::line_ends(&self.piece);
        if line_ends == LineEnds::Returns {
            self.line_bound = self.line_bound.on_lines_ending_in(b'\r');
        }
        Ok(*self.line_ends.insert(line_ends))
    }

    fn decode(&mut self, line_ends: LineEnds, is_last: bool, host: &mut dyn Host) {
        let mut bytes = mem::take(&mut self.piece);
        if line_ends == LineEnds::Returns {
            bytes.retain(|&byte| byte != b'\n');
            bytes.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
        }
        let padding =
            bytes.iter().rev().take_while(|byte| matches!(**byte, DOS_END_MARK | 0 | b'\r' | b'\n')).count();
        let end_mark = (bytes.len() - padding..bytes.len()).find(|&at| bytes[at] == DOS_END_MARK);
        bytes.truncate(end_mark.filter(|_| is_last).unwrap_or(bytes.len()));

        let given = self.encoding;
        if given.is_none() && self.guess.is_none() && str::from_utf8(&bytes).is_err() {
            self.make_guess(&bytes, host);
        }
        for (line, number) in bytes.split_inclusive(|&byte| byte == b'\n').zip(1..) {
            let end = line.iter().rev().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
            let (text, end) = line.split_at(line.len() - end);
            let text = match given {
                Some(encoding) => encoding.decode(text),
                None => self.guess.unwrap_or(Encoding::WESTERN).decode_unless_utf8(text),
            };
            let text = text.trim_start_matches('\u{feff}');
            if self.alphabet == Alphabet::Utf8 || text.is_ascii() {
                self.piece.extend(text.bytes());
            } else if self.alphabet == Alphabet::LaterRoff {
                name_by_number(text, &mut self.piece);
            } else {
                for warning in self.transliterator.write(text, host.policy(), &mut self.piece) {
                    host.report(warning.at(self.place(self.lines_before.saturating_add(number))));
                }
            }
            self.piece.extend(end.first().map(|_| b'\n'));
        }
        self.was_changed |= self.piece != bytes || line_ends == LineEnds::Returns || end_mark.is_some();
    }

    fn make_guess(&mut self, text: &[u8], host: &mut dyn Host) {
        let guess = *self.guess.insert(Encoding::guess(text));
        if self.names_every_guess || guess != Encoding::WESTERN {
            let name = self.input.name();
            host.report(Message::new(format!(
                "{name} is not UTF-8, and is read as {guess}; --encoding names another"
            )));
        }
    }

    pub fn place(&self, line: u32) -> Place {
        self.input.place(line)
    }
}
