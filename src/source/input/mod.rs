//! What a stage reads.

pub(crate) mod built_in;
mod compression;
mod encoding;
mod source;
mod text;
pub(crate) mod typography;

use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use source::{Alphabet, Source, read_text};
pub use text::{Sink, Text};

use self::compression::{Compression, Garbage};
use self::text::SharedText;
use crate::host::bounded::{Bound, read_at_most};
use crate::host::limits::LARGEST_FILE;
use crate::host::message::{Message, Place};
use crate::host::{Asker, Host};

/// One input of tbl, neqn or nroff.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// A file, opened through the [`Host`] when its turn comes.
    File(PathBuf),
    /// The host's standard input.
    Standard,
    /// Text in memory, such as the output of an earlier stage.
    Text(Arc<Text>),
}

/// The part of an input that has not been read yet. It is expanded as it is read, but not decoded.
pub(crate) struct Rest {
    reader: Box<dyn Read>,
    garbage: Garbage,
}

impl Input {
    /// Reads a command-line operand, where `-` is the standard input.
    pub fn from_operand(operand: impl Into<PathBuf>) -> Self {
        let path = operand.into();
        if path.as_os_str() == "-" { Self::Standard } else { Self::File(path) }
    }

    fn open(&self, host: &mut dyn Host, asker: Asker) -> io::Result<Box<dyn Read>> {
        match self {
            Self::File(path) => host.open(path, asker),
            Self::Standard => Ok(host.standard_input()),
            Self::Text(text) => Ok(Box::new(Cursor::new(SharedText(text.clone())))),
        }
    }

    /// All of its bytes, expanded if they were compressed but not decoded, as is right for formatted output.
    pub fn read_bytes(&self, host: &mut dyn Host) -> Result<Vec<u8>, Message> {
        let (start, rest) = self.read_start(1 << 20, host)?;
        if let Some(rest) = rest { self.read_rest(&start, rest, host) } else { Ok(start) }
    }

    /// Its first `length` bytes, as [`Self::read_bytes`] gives them, and the rest if there may be any.
    pub(crate) fn read_start(
        &self,
        length: usize,
        host: &mut dyn Host,
    ) -> Result<(Vec<u8>, Option<Rest>), Message> {
        // With no room to begin with, a short file would take nine reads.
        const FIRST_READ: usize = 32 << 10;
        let (garbage, mut start) = (Garbage::default(), Vec::with_capacity(length.min(FIRST_READ)));
        let reader = self.open(host, Asker::User).and_then(|mut reader| {
            reader.by_ref().take(length as u64).read_to_end(&mut start)?;
            if let Some(kind) = Compression::detect(&start) {
                let file = Cursor::new(std::mem::take(&mut start)).chain(reader);
                reader = kind.expand(Box::new(Bound::on_whole(LARGEST_FILE).around(file)), &garbage);
                reader.by_ref().take(length as u64).read_to_end(&mut start)?;
            }
            Ok(reader)
        });
        let (reader, has_more) = (reader.map_err(|error| self.unreadable(&error))?, start.len() == length);
        self.warn_of(&garbage, host);
        start.shrink_to_fit();
        encoding::mark_utf16(&mut start, host.policy().encoding);
        Ok((start, has_more.then_some(Rest { reader, garbage })))
    }

    /// All of its bytes, of which `start` have been read.
    pub(crate) fn read_rest(
        &self,
        start: &[u8],
        rest: Rest,
        host: &mut dyn Host,
    ) -> Result<Vec<u8>, Message> {
        let bytes = read_at_most(start.chain(rest.reader), LARGEST_FILE);
        self.warn_of(&rest.garbage, host);
        bytes.map_err(|error| self.unreadable(&error))
    }

    fn unreadable(&self, error: &io::Error) -> Message {
        Message::new(format!("cannot open {}: {}", self.name(), reason(error)))
    }

    fn warn_of(&self, garbage: &Garbage, host: &mut dyn Host) {
        if garbage.take() {
            let name = self.name();
            host.report(Message::new(format!(
                "warning: {name} has other bytes after its compressed text; they are ignored"
            )));
        }
    }

    /// What a message calls it.
    pub fn name(&self) -> String {
        self.place(1).file().to_owned()
    }

    /// Where the user wrote this input's `line`, counted from one.
    pub(crate) fn place(&self, line: u32) -> Place {
        match self {
            Self::File(path) => Place::new(path.to_string_lossy().into(), line),
            Self::Standard => Place::new("standard input".into(), line),
            Self::Text(text) => text.place(line),
        }
    }
}

fn reason(error: &io::Error) -> String {
    if error.kind() == io::ErrorKind::IsADirectory { "it is a folder".into() } else { error.to_string() }
}
