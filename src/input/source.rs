//! An open input, read a piece at a time.

use std::io::{self, Read};
use std::path::PathBuf;

use super::Input;
use crate::host::{Asker, Host};
use crate::message::{Message, Place};

pub struct Source {
    input: Input,
    reader: Box<dyn Read>,
    piece: Vec<u8>,
    is_new: bool,
}

impl Source {
    const PIECE: usize = 16 << 10;

    fn new(input: Input, reader: Box<dyn Read>) -> Self {
        Self { input, reader, piece: Vec::new(), is_new: true }
    }

    pub fn open(input: &Input, host: &mut dyn Host, asker: Asker) -> io::Result<Self> {
        Ok(Self::new(input.clone(), input.open(host, asker)?))
    }

    pub fn built_in(name: &str, text: &'static str) -> Self {
        Self::new(Input::File(name.into()), Box::new(text.as_bytes()))
    }

    pub fn empty() -> Self {
        Self::new(Input::File(PathBuf::new()), Box::new(io::empty()))
    }

    pub fn seen_before(self, is_seen: bool) -> Self {
        Self { is_new: !is_seen, ..self }
    }

    /// Whether this text is more input, and not the same again.
    pub fn is_new(&self) -> bool {
        self.is_new
    }

    pub fn is_standard_input(&self) -> bool {
        matches!(self.input, Input::Standard | Input::Text(_))
    }

    pub fn place(&self, line: u32) -> Place {
        self.input.place(line)
    }

    /// Empty at the end, and after an error.
    pub fn next_piece(&mut self, _host: &mut dyn Host) -> io::Result<&[u8]> {
        self.piece.resize(Self::PIECE, 0);
        let length = self.reader.read(&mut self.piece);
        if !matches!(length, Ok(1..)) {
            self.reader = Box::new(io::empty());
        }
        Ok(&self.piece[..length?])
    }

    pub fn undecoded(&mut self) -> &mut dyn Read {
        &mut self.reader
    }

    pub fn unreadable(&self, error: &io::Error) -> Message {
        Message::new(format!("cannot read {}: {error}", self.input.name()))
    }
}
