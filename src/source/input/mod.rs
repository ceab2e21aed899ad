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

pub(crate) use source::{Alphabet, Source};
pub use text::{Sink, Text};

use self::compression::{Compression, Garbage};
use self::text::SharedText;
use crate::host::bounded::read_at_most;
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

    /// All of its bytes, expanded if they were compressed but not decoded: for output that has been formatted.
    pub fn read_bytes(&self, host: &mut dyn Host) -> Result<Vec<u8>, Message> {
        let garbage = Garbage::default();
        let bytes = self.open(host, Asker::User).and_then(|file| read_at_most(file, LARGEST_FILE));
        let expanded = bytes.and_then(|bytes| match Compression::detect(&bytes) {
            Some(kind) => read_at_most(kind.expand(Box::new(Cursor::new(bytes)), &garbage), LARGEST_FILE),
            None => Ok(bytes),
        });
        let mut bytes = expanded
            .map_err(|error| Message::new(format!("cannot open {}: {}", self.name(), reason(&error))))?;
        self.warn_of(&garbage, host);
        encoding::mark_utf16(&mut bytes, host.policy().encoding);
        Ok(bytes)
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
