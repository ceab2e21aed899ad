//! Text in memory, and how a line of it is traced back to the user's own file.

use std::io::{self, Write};
use std::sync::Arc;

use crate::host::message::Place;

/// Where a preprocessor writes. A sink may care where each line came from; a plain writer does not.
pub trait Sink: Write {
    /// Says that what is written next, up to the next call, stands for the line at `place`.
    fn trace_to(&mut self, _place: &dyn Fn() -> Place) {}
}

impl Sink for Vec<u8> {}
impl<W: Write> Sink for io::BufWriter<W> {}

/// Text in memory that remembers where each of its lines came from.
#[derive(Clone, Debug, Default)]
pub struct Text {
    bytes: Vec<u8>,
    lines: u32,
    origins: Vec<Origin>,
    most_bytes: Option<usize>,
}

/// The source of a stretch of lines: `copied` lines follow `place` one for one, and the rest stand for the last of those.
#[derive(Clone, Debug)]
struct Origin {
    first_line: u32,
    copied: u32,
    place: Place,
}

impl Text {
    /// Text that messages will call `name`.
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        let origin = Origin { first_line: 1, copied: u32::MAX, place: Place::new(name.into(), 1) };
        Self { lines: count_lines(&bytes), bytes, origins: vec![origin], most_bytes: None }
    }

    /// An empty text, to which no more than so many bytes can be written.
    pub(crate) fn within(most_bytes: usize) -> Self {
        Self { most_bytes: Some(most_bytes), ..Self::default() }
    }

    /// Its lines without their newlines, each with its number.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (&[u8], u32)> {
        let text = self.bytes.strip_suffix(b"\n").unwrap_or(&self.bytes);
        let ends = memchr::memchr_iter(b'\n', text).chain((!self.bytes.is_empty()).then_some(text.len()));
        ends.scan(0, |start, end| Some(&text[std::mem::replace(start, end + 1)..end])).zip(1..=u32::MAX)
    }

    /// Appends a line that stands for the one at `place`.
    pub(crate) fn push_line(&mut self, line: &[u8], place: &dyn Fn() -> Place) -> io::Result<()> {
        self.trace_to(place);
        self.write_all(line).and_then(|()| self.write_all(b"\n"))
    }

    /// The text itself.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn place(&self, line: u32) -> Place {
        let after = self.origins.partition_point(|origin| origin.first_line <= line);
        match self.origins[..after].last() {
            Some(origin) => origin.place.lines_on((line - origin.first_line).min(origin.copied - 1)),
            None => Place::new("input".into(), line),
        }
    }
}

impl Write for Text {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.most_bytes.is_some_and(|most| self.bytes.len() + bytes.len() > most) {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.lines = self.lines.saturating_add(count_lines(bytes));
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Sink for Text {
    fn trace_to(&mut self, place: &dyn Fn() -> Place) {
        let (first_line, place) = (self.lines.saturating_add(1), place());
        match self.origins.last_mut() {
            Some(last)
                if first_line - last.first_line == last.copied
                    && last.place.lines_on(last.copied) == place =>
            {
                last.copied += 1;
            }
            _ => self.origins.push(Origin { first_line, copied: 1, place }),
        }
    }
}

pub(super) fn count_lines(bytes: &[u8]) -> u32 {
    memchr::memchr_iter(b'\n', bytes).count().try_into().unwrap_or(u32::MAX)
}

pub(super) struct SharedText(pub Arc<Text>);

impl AsRef<[u8]> for SharedText {
    fn as_ref(&self) -> &[u8] {
        self.0.bytes()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::input::Input;

    #[test]
    fn generated_lines_stand_for_the_line_that_made_them() {
        let source = Input::File("paper".into());
        let mut text = Text::default();
        for (line, output) in [(1, "a\n"), (2, "b\n"), (3, "c\nc\nc\n"), (9, "d\n"), (10, "e\n")] {
            text.trace_to(&|| source.place(line));
            text.write_all(output.as_bytes()).unwrap();
        }
        let lines: Vec<u32> = (1..=7).map(|line| text.place(line).line()).collect();
        assert_eq!(lines, [1, 2, 3, 3, 3, 9, 10]);
        assert_eq!(text.place(4).to_string(), "paper:3");
    }
}
