//! Tells from a file's first bytes how it was saved.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use memchr::memchr;

use super::compression::{Compression, Garbage};
use crate::host::code_page;

const RUBOUT: u8 = 0o177;

/// What stands between a file's bytes and its text.
#[derive(Clone, Copy)]
pub enum Wrapping {
    Compressed(Compression),
    Utf16(&'static Encoding),
    /// Each byte has a parity bit, and blank tape and rubouts mean nothing.
    PaperTape,
}

/// How the lines of the text end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineEnds {
    /// Nothing is to be decoded.
    Raw,
    LineFeeds,
    Returns,
}

fn is_plain(start: &[u8]) -> bool {
    start.is_ascii() && memchr(0, start).is_none()
}

pub fn is_plain_line(start: &[u8]) -> bool {
    start.ends_with(b"\n") && is_plain(start)
}

/// Whether a file is not UTF-16, whatever the user has said. A macro package is not, nor is an earlier stage's output.
fn has_utf8_lines(start: &[u8]) -> bool {
    start.is_empty() || is_utf8(start) && start.contains(&b'\n') && !start.contains(&0)
}

/// The last character may have been cut.
fn is_utf8(start: &[u8]) -> bool {
    std::str::from_utf8(start).map_or_else(|error| error.error_len().is_none(), |_| true)
}

/// The order of bytes in a file that has no mark, but is UTF-16 because the user has `named` that.
fn named_utf16(start: &[u8], named: Option<code_page::Encoding>) -> Option<&'static Encoding> {
    named?.as_utf16().filter(|_| Encoding::for_bom(start).is_none() && !has_utf8_lines(start))
}

/// Gives such a file its mark, so that its bytes are not taken for a printer's codes.
pub fn mark_utf16(file: &mut Vec<u8>, named: Option<code_page::Encoding>) {
    if let Some(order) = named_utf16(file, named) {
        file.splice(..0, if order == UTF_16LE { [0xff, 0xfe] } else { [0xfe, 0xff] });
    }
}

/// An error for a file that is no text at all.
pub fn wrapping(start: &[u8], named: Option<code_page::Encoding>) -> io::Result<Option<Wrapping>> {
    let refuse = |what: &str| Err(io::Error::new(io::ErrorKind::InvalidData, what));
    if let Some(compression) = Compression::detect(start) {
        return Ok(Some(Wrapping::Compressed(compression)));
    }
    if let Some(order) = named_utf16(start, named) {
        return Ok(Some(Wrapping::Utf16(order)));
    }
    Ok(match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return refuse("it is in UTF-32; save it as UTF-8");
        }
        [0xff, 0xfe, ..] => Some(Wrapping::Utf16(UTF_16LE)),
        [0xfe, 0xff, ..] => Some(Wrapping::Utf16(UTF_16BE)),
        _ if is_plain(start) => None,
        _ if has_zero_high_bytes(start, 1) => Some(Wrapping::Utf16(UTF_16LE)),
        _ if has_zero_high_bytes(start, 0) => Some(Wrapping::Utf16(UTF_16BE)),
        _ if is_paper_tape(start) => Some(Wrapping::PaperTape),
        _ if is_binary(start) => return refuse("it is a binary file, not a document"),
        _ => None,
    })
}

/// UTF-16 without its mark: mostly ASCII, each letter with a zero beside it.
fn has_zero_high_bytes(start: &[u8], high: usize) -> bool {
    let letters = start.chunks_exact(2).filter(|pair| pair[high] == 0 && is_typed(pair[1 - high])).count();
    letters >= 2 && letters * 4 >= start.len() / 2 * 3
}

fn is_typed(byte: u8) -> bool {
    matches!(byte, 0o7..=b'\r' | b' '..=b'~')
}

fn is_paper_tape(start: &[u8]) -> bool {
    let punched: Vec<u8> = start.iter().copied().filter(|byte| !matches!(byte & 0o177, 0 | RUBOUT)).collect();
    let all = |test: fn(&u8) -> bool| punched.iter().all(test);
    let count = |test: fn(&u8) -> bool| punched.iter().filter(|byte| test(byte)).count();
    let has_parity = all(|byte| byte.count_ones() % 2 == 0) || all(|byte| byte.count_ones() % 2 == 1);
    // Text in a code page has some line end or space with the wrong parity, unless it is a word or two.
    (has_parity || all(|byte| !byte.is_ascii()))
        && count(|byte| !byte.is_ascii()) * 8 > punched.len()
        && count(|byte| is_typed(byte & 0o177)) * 10 > punched.len() * 9
        && count(|byte| matches!(byte & 0o177, b'\n' | b'\r' | b' ')) > 0
        && std::str::from_utf8(start).is_err()
}

/// Seven-bit input is never refused, because the originals define what becomes of it.
fn is_binary(start: &[u8]) -> bool {
    let strange = start.iter().filter(|&&byte| byte < b' ' && !is_typed(byte)).count();
    !is_utf8(start) && (strange * 20 > start.len() || start.contains(&0))
        || !start.is_ascii() && strange * 4 > start.len()
}

pub fn line_ends(start: &[u8]) -> LineEnds {
    if memchr(b'\n', start).is_none() && memchr(b'\r', start).is_some() {
        LineEnds::Returns
    } else {
        LineEnds::LineFeeds
    }
}

impl Wrapping {
    /// This is a function of its own, because a decoder takes many pages of stack.
    #[inline(never)]
    pub fn remove(self, file: Box<dyn Read>, garbage: &Garbage) -> Box<dyn Read> {
        match self {
            Self::Compressed(compression) => compression.expand(file, garbage),
            Self::Utf16(encoding) => {
                Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(file))
            }
            Self::PaperTape => Box::new(TapeReader(file)),
        }
    }
}

struct TapeReader(Box<dyn Read>);

impl Read for TapeReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (length, mut kept) = (self.0.read(buffer)?, 0);
            for at in 0..length {
                buffer[kept] = buffer[at] & 0o177;
                kept += usize::from(!matches!(buffer[kept], 0 | RUBOUT));
            }
            if kept != 0 || length == 0 {
                return Ok(kept);
            }
        }
    }
}
