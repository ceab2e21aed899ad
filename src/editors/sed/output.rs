//! All that sed writes: its standard output, and the files of `w`.

use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use super::program::{FileId, FileWritten};
use super::script::Fault;
use crate::editors::editing::path_of;
use crate::editors::regex::character;
use crate::host::Host;
use crate::host::bounded;
use crate::host::message::Message;

const BUFFER: usize = 64 << 10;
/// The characters that `l` puts on a line before its backslash.
const LISTED_WIDTH: usize = 71;

pub struct Output<'a> {
    standard: &'a mut dyn Write,
    unsent: Vec<u8>,
    /// `None` is the standard output.
    files: Vec<Option<File>>,
}

struct File {
    path: PathBuf,
    writer: BufWriter<Box<dyn Write>>,
}

impl File {
    fn attempt(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        write(&mut self.writer)
            .map_err(|error| io::Error::other(format!("cannot write {}: {error}", self.path.display())))
    }
}

impl<'a> Output<'a> {
    pub fn new(standard: &'a mut dyn Write) -> Self {
        Self { standard, unsent: Vec::new(), files: Vec::new() }
    }

    /// Makes the file with the next [`FileId`].
    pub fn create(&mut self, file: &FileWritten, host: &mut dyn Host) -> Result<(), Fault> {
        let path = path_of(&file.name);
        let writer = (!file.name.is_empty()).then(|| host.create(&path)).transpose().map_err(|error| {
            let original = [file.complaint.as_bytes(), b" ", &file.name, b"\n"].concat();
            Message::new(format!("cannot make {}: {error}", path.display()))
                .worded(original)
                .at(file.place.clone())
        })?;
        self.files.push(writer.map(|writer| File { path, writer: BufWriter::new(writer) }));
        Ok(())
    }

    /// Adds bytes to the output without sending them yet.
    pub fn keep(&mut self, bytes: &[u8]) {
        self.unsent.extend_from_slice(bytes);
    }

    #[inline]
    pub fn line(&mut self, text: &[u8]) -> io::Result<()> {
        self.unsent.extend_from_slice(text);
        self.unsent.push(b'\n');
        if self.unsent.len() < BUFFER { Ok(()) } else { self.send() }
    }

    pub fn line_to(&mut self, file: FileId, text: &[u8]) -> io::Result<()> {
        match &mut self.files[file.0] {
            Some(file) => {
                file.attempt(|writer| writer.write_all(text).and_then(|()| writer.write_all(b"\n")))
            }
            None => self.line(text),
        }
    }

    /// Prints `text` for `l`. A tab is shown as an arrow, struck in two parts, and a backspace as the opposite arrow.
    pub fn list(&mut self, text: &[u8]) -> io::Result<()> {
        let mut spelled = String::new();
        for character in character::all(text) {
            match (character, character::stray_byte(character)) {
                (_, Some(byte)) => spelled += &format!("\\{byte:o}"),
                ('\t', _) => spelled += ">\x08-",
                ('\x08', _) => spelled += "<\x08-",
                ('\0'..='\t' | '\x0b'..='\x1f', _) => spelled += &format!("\\{:02o}", u32::from(character)),
                _ => spelled.push(character),
            }
        }
        let mut rest = spelled.as_str();
        while let Some((at, last)) = rest.char_indices().nth(LISTED_WIDTH - 1) {
            let full;
            (full, rest) = rest.split_at(at + last.len_utf8());
            self.keep(full.as_bytes());
            self.line(b"\\")?;
        }
        self.line(rest.as_bytes())
    }

    /// Copies a file to the output, for `r`. An error in reading just ends the copy, unless the file has passed its
    /// bound.
    pub fn copy(&mut self, path: &Path, mut file: impl Read) -> io::Result<()> {
        loop {
            match file.by_ref().take(BUFFER as u64).read_to_end(&mut self.unsent) {
                Ok(1..) => self.send()?,
                Err(error) if bounded::is_passed(&error) => {
                    return Err(io::Error::new(
                        error.kind(),
                        format!("cannot read {}: {error}", path.display()),
                    ));
                }
                _ => return Ok(()),
            }
        }
    }

    fn send(&mut self) -> io::Result<()> {
        let sent = self.standard.write_all(&self.unsent);
        self.unsent.clear();
        sent
    }

    pub fn flush_files(&mut self) -> io::Result<()> {
        self.files.iter_mut().flatten().try_for_each(|file| file.attempt(|writer| writer.flush()))
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let sent = self.send().and_then(|()| self.standard.flush());
        self.flush_files().and(sent)
    }
}
