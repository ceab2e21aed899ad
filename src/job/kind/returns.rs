//! How a text uses the carriage return, as far as its start shows.

use super::formatted::codes_of_start;
use crate::machine::text::LoneReturn;

#[derive(Default)]
pub struct Returns {
    lines: usize,
    /// The lines that end in CR LF or LF CR.
    ended_for_machine: usize,
    /// The lines in which the carriage returns between two runs of text.
    overprinted: usize,
}

impl Returns {
    /// `bytes` have not been decoded, which would take away the returns at the ends of lines.
    pub fn of(bytes: &[u8]) -> Self {
        let (codes, mut returns) = (codes_of_start(bytes), Self::default());
        let mut lines = codes.split(|&code| code == b'\n').peekable();
        while let (Some(line), Some(next)) = (lines.next(), lines.peek()) {
            returns.lines += 1;
            returns.ended_for_machine += usize::from(line.ends_with(b"\r") || next.starts_with(b"\r"));
            returns.overprinted += usize::from(line.trim_ascii().contains(&b'\r'));
        }
        returns
    }

    pub fn lone(&self) -> LoneReturn {
        if self.ended_for_machine * 2 > self.lines { LoneReturn::Overprints } else { LoneReturn::EndsLine }
    }

    /// Whether it is a picture for a Teletype, which margins and folded lines would spoil.
    pub fn make_picture(&self) -> bool {
        self.lone() == LoneReturn::Overprints && self.overprinted * 10 >= self.lines
    }
}
