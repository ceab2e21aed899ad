//! Expands what gzip, bzip2, xz, zstd, compress and pack have made. Each is read as a stream, so a small file that
//! expands without end costs no memory.

mod huffman;
#[cfg(feature = "compression")]
mod later;
mod lzw;
mod member;
mod members;

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Read};
use std::rc::Rc;

/// Set by a decoder that has ignored what follows the compressed text.
pub type Garbage = Rc<Cell<bool>>;

/// A way in which a file has been compressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    /// `.gz`, `.bz2`, `.xz` or `.zst`
    Members(Format),
    /// `.Z`
    Compress,
    /// `.z`
    Pack,
}

/// A format whose files may be joined end to end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Format {
    const LONGEST_SIGNATURE: u64 = 7;

    fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // After the header comes a block, or the end of an empty file.
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, 0x45, ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }
}

impl Compression {
    /// `start` is the whole file, or its first few thousand bytes.
    pub fn detect(start: &[u8]) -> Option<Self> {
        let compression = match start {
            [0x1f, 0x9d, ..] => Some(Self::Compress),
            [0x1f, 0x1e, ..] => Some(Self::Pack),
            _ => Format::of(start).map(Self::Members),
        };
        // Some signatures are ASCII, and the originals define what becomes of any seven-bit file.
        compression.filter(|_| !start.is_ascii())
    }

    /// `file` is read from its first byte. Damage is an error of the read that meets it.
    pub fn expand(self, file: Box<dyn Read>, garbage: &Garbage) -> Box<dyn Read> {
        let file = BufReader::new(file);
        match self {
            Self::Members(format) => Box::new(members::Decoder::new(format, file, garbage.clone())),
            Self::Compress => Box::new(lzw::Decoder::new(file)),
            Self::Pack => Box::new(huffman::Decoder::new(file)),
        }
    }
}

fn damaged(how: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("it is compressed, and {how}"))
}

fn cut_short() -> io::Error {
    damaged("has been cut short")
}

fn next_byte(file: &mut impl BufRead) -> io::Result<u8> {
    file.bytes().next().unwrap_or_else(|| Err(cut_short()))
}

/// Passes the zeros that fill a tape's last block. False if nothing follows them.
fn skip_padding(file: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let upcoming = file.fill_buf()?;
        match upcoming.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!upcoming.is_empty()),
            zeros => file.consume(zeros),
        }
    }
}

#[cfg(test)]
mod tests;
