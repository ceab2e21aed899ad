//! The files of gzip, bzip2, xz and zstd: any number of members, each of which may be followed by zeros.

use std::io::{self, BufReader, Cursor, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use super::member::{File, Member};
use super::{Format, Garbage, cut_short, damaged, skip_padding};
use crate::host::bounded;

impl Member for GzDecoder<File> {
    fn finish(self: Box<Self>) -> io::Result<File> {
        Ok(self.into_inner())
    }
}

pub struct Decoder {
    format: Format,
    /// The file, until its first member is begun.
    unread: Option<File>,
    member: Option<Box<dyn Member>>,
    garbage: Garbage,
}

impl Decoder {
    pub fn new(format: Format, file: BufReader<Box<dyn Read>>, garbage: Garbage) -> Self {
        Self { format, unread: Some(Cursor::default().chain(file)), member: None, garbage }
    }

    fn begin(&self, file: File) -> io::Result<Box<dyn Member>> {
        match self.format {
            Format::Gzip => Ok(Box::new(GzDecoder::new(file))),
            #[cfg(feature = "compression")]
            Format::Bzip2 => Ok(super::later::bzip2(file)),
            #[cfg(feature = "compression")]
            Format::Xz => Ok(super::later::xz(file)),
            #[cfg(feature = "compression")]
            Format::Zstd => super::later::zstd(file),
            #[cfg(not(feature = "compression"))]
            _ => Err(io::Error::new(
                ErrorKind::Unsupported,
                "it is compressed with bzip2, xz or zstd, which this build of platen cannot read; expand it first",
            )),
        }
    }

    /// Whatever is neither zeros nor another member ends the file, as it does for gzip.
    fn begin_next(&self, mut file: File) -> io::Result<Option<Box<dyn Member>>> {
        if !skip_padding(&mut file)? {
            return Ok(None);
        }
        let mut start = Vec::new();
        file.by_ref().take(Format::LONGEST_SIGNATURE).read_to_end(&mut start)?;
        if Format::of(&start) != Some(self.format) {
            self.garbage.set(true);
            return Ok(None);
        }
        let (mut seen, rest) = file.into_inner();
        seen.read_to_end(&mut start)?;
        self.begin(Cursor::new(start).chain(rest)).map(Some)
    }

    fn read_members(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(file) = self.unread.take() {
            self.member = Some(self.begin(file)?);
        }
        while let Some(member) = self.member.as_mut().filter(|_| !buffer.is_empty()) {
            if let length @ 1.. = member.read(buffer)? {
                return Ok(length);
            }
            if let Some(member) = self.member.take() {
                self.member = self.begin_next(member.finish()?)?;
            }
        }
        Ok(0)
    }
}

impl Read for Decoder {
    /// Each decoder has its own words for damage, and few of them would help the user.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.read_members(buffer).map_err(|error| match error.kind() {
            _ if error.raw_os_error().is_some() || bounded::is_passed(&error) => error,
            ErrorKind::Interrupted | ErrorKind::Unsupported => error,
            ErrorKind::UnexpectedEof => cut_short(),
            ErrorKind::OutOfMemory => damaged("asks for too much memory; expand it first"),
            _ => damaged("is damaged"),
        })
    }
}
