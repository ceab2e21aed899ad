//! The lines of sed's files, one after another.

use std::io::{self, BufRead, BufReader, Read};
use std::path::PathBuf;
use std::vec;

use super::output::Output;
use crate::editors::editing::caution;
use crate::host::bounded::{Bound, Bounded};
use crate::host::message::Message;
use crate::host::{Asker, Host};

const BUFFER: usize = 64 << 10;

pub struct Input {
    /// `None` is the standard input.
    unopened: vec::IntoIter<Option<PathBuf>>,
    file: Option<BufReader<Bounded<Box<dyn Read>>>>,
    name: String,
    is_raw: bool,
    /// The lines that have been read, from all the files.
    pub line_number: u64,
}

impl Input {
    pub fn new(files: Vec<PathBuf>) -> Self {
        let unopened = if files.is_empty() { vec![None] } else { files.into_iter().map(Some).collect() };
        Self {
            unopened: unopened.into_iter(),
            file: None,
            name: String::new(),
            is_raw: false,
            line_number: 0,
        }
    }

    /// Opens the next file, and returns false if there is none. A file that cannot be read counts as empty.
    pub fn open_next(&mut self, host: &mut dyn Host) -> bool {
        let Some(path) = self.unopened.next() else { return false };
        self.name = path.as_ref().map_or("standard input".into(), |path| path.display().to_string());
        self.is_raw = host.policy().is_raw;
        let file = match &path {
            Some(path) => host.open(path, Asker::User),
            None => Ok(host.standard_input()),
        };
        let begun = file.and_then(|file| {
            let file = Bound::on_lines(host.policy().limits.largest_file()).around(file);
            let mut file = BufReader::with_capacity(BUFFER, file);
            let start = file.fill_buf()?;
            caution(&self.name, start).into_iter().for_each(|message| host.report(message));
            Ok((!start.is_empty()).then_some(file))
        });
        self.file = begun.unwrap_or_else(|error| {
            let name = path.as_ref().map_or(self.name.as_bytes(), |path| path.as_os_str().as_encoded_bytes());
            let message = Message::new(format!("cannot open {}: {error}", self.name));
            host.report(message.worded([b"Can't open ", name, b"\n"].concat()));
            None
        });
        true
    }

    /// Adds this file's next line to `space`, without its newline. False at the file's end.
    pub fn read_line(&mut self, space: &mut Vec<u8>, output: &mut Output) -> io::Result<bool> {
        let (start, mut is_ended) = (space.len(), false);
        while !is_ended
            && self.has_more(output)?
            && let Some(file) = &mut self.file
        {
            let waiting = file.buffer();
            let newline = memchr::memchr(b'\n', waiting);
            let length = newline.unwrap_or(waiting.len());
            space.extend_from_slice(&waiting[..length]);
            is_ended = newline.is_some();
            file.consume(length + usize::from(is_ended));
        }
        let is_line = is_ended || space.len() > start && !self.is_raw;
        if self.is_raw {
            // V7 lost NULs, and a last line that had no newline.
            let line = space.split_off(start);
            space.extend(line.into_iter().filter(|&byte| is_line && byte != 0));
        }
        self.line_number += u64::from(is_line);
        Ok(is_line)
    }

    /// Whether `$` matches. If the last file is empty, `$` matches no line at all.
    pub fn is_at_last_line(&mut self, output: &mut Output) -> io::Result<bool> {
        Ok(self.unopened.len() == 0 && !self.has_more(output)?)
    }

    #[inline]
    fn has_more(&mut self, output: &mut Output) -> io::Result<bool> {
        if self.file.as_ref().is_some_and(|file| file.buffer().is_empty()) {
            self.refill(output)?;
        }
        Ok(self.file.is_some())
    }

    /// Reads more input. That may mean a wait, so all the output so far is sent first.
    fn refill(&mut self, output: &mut Output) -> io::Result<()> {
        output.flush()?;
        while let Some(file) = self.file.as_mut().filter(|file| file.buffer().is_empty()) {
            match file.fill_buf() {
                Ok([]) => self.file = None,
                Err(error) if error.kind() != io::ErrorKind::Interrupted => {
                    return Err(io::Error::new(error.kind(), format!("cannot read {}: {error}", self.name)));
                }
                _ => {}
            }
        }
        Ok(())
    }
}
