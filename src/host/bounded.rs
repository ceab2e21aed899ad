//! Reads what may have no end: a device, a pipe, or a small file that expands.
//!
//! Input that is held whole has a bound on its size. Input that streams has a bound only on each line, and so may go
//! on for ever.

use std::io::{self, ErrorKind, Read};

/// All that `reader` has. If that is more than `most_bytes`, the error is [`ErrorKind::FileTooLarge`].
pub fn read_at_most(reader: impl Read, most_bytes: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    Bound::on_whole(most_bytes).around(reader).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Whether a read has failed because it passed its bound.
pub fn is_passed(error: &io::Error) -> bool {
    error.kind() == ErrorKind::FileTooLarge
}

/// Counts bytes as they are read.
#[derive(Clone, Copy)]
pub struct Bound {
    most_bytes: usize,
    counted: usize,
    /// The byte after which the count begins again.
    line_end: Option<u8>,
}

impl Bound {
    pub fn on_whole(most_bytes: usize) -> Self {
        Self { most_bytes, counted: 0, line_end: None }
    }

    pub fn on_lines(most_bytes: usize) -> Self {
        Self::on_whole(most_bytes).on_lines_ending_in(b'\n')
    }

    pub fn on_lines_ending_in(self, line_end: u8) -> Self {
        Self { line_end: Some(line_end), ..self }
    }

    pub fn count(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.counted = match self.line_end.and_then(|end| memchr::memrchr(end, bytes)) {
            Some(last) => bytes.len() - last - 1,
            None => self.counted.saturating_add(bytes.len()),
        };
        if self.counted > self.most_bytes { Err(self.refusal()) } else { Ok(()) }
    }

    #[cold]
    fn refusal(&self) -> io::Error {
        const MEGABYTE: usize = 1 << 20;
        let what = if self.line_end.is_some() { "a line is longer" } else { "it is larger" };
        let words = match self.most_bytes {
            most if most >= MEGABYTE => format!("{what} than {} MB", most / MEGABYTE),
            most => format!("{what} than {most} bytes"),
        };
        io::Error::new(ErrorKind::FileTooLarge, words)
    }

    pub fn around<R: Read>(self, reader: R) -> Bounded<R> {
        Bounded { reader, bound: self }
    }
}

/// A reader that fails when its bound is passed.
pub struct Bounded<R> {
    reader: R,
    bound: Bound,
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.reader.read(buffer)?;
        self.bound.count(&buffer[..length]).map(|()| length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_may_be_just_as_large_as_its_bound() {
        assert_eq!(read_at_most(&b"abc"[..], 3).unwrap(), b"abc");
        assert_eq!(read_at_most(&b"abcd"[..], 3).unwrap_err().to_string(), "it is larger than 3 bytes");
        assert!(is_passed(&read_at_most(io::repeat(0), 100_000).unwrap_err()));
    }

    #[test]
    fn a_stream_may_have_any_number_of_lines() {
        let mut bound = Bound::on_lines(4);
        assert!((0..100).all(|_| bound.count(b"ab").and_then(|()| bound.count(b"c\nd")).is_ok()));
        assert_eq!(bound.count(b"efgh").unwrap_err().to_string(), "a line is longer than 4 bytes");
    }
}
