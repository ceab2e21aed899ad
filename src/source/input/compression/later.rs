//! The members of bzip2, xz and zstd, as their crates read them.

use std::error::Error;
use std::io::{self, ErrorKind, Read};
use std::iter;

use bzip2::bufread::BzDecoder;
use lzma_rust2::XzReader;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::member::{File, Member};

/// The memory that a header may ask for: enough for the highest levels of xz and zstd. bzip2 never takes over 4 MB.
const LARGEST_WINDOW: u32 = 128 << 20;

pub fn bzip2(file: File) -> Box<dyn Member> {
    Box::new(BzDecoder::new(file))
}

impl Member for BzDecoder<File> {
    fn finish(self: Box<Self>) -> io::Result<File> {
        Ok(self.into_inner())
    }
}

pub fn xz(file: File) -> Box<dyn Member> {
    Box::new(XzReader::new_mem_limit(file, false, LARGEST_WINDOW >> 10))
}

impl Member for XzReader<File> {
    fn finish(self: Box<Self>) -> io::Result<File> {
        Ok(self.into_inner())
    }
}

struct ZstdFrame {
    file: File,
    decoder: FrameDecoder,
}

pub fn zstd(mut file: File) -> io::Result<Box<dyn Member>> {
    let mut decoder = FrameDecoder::new();
    decoder.set_max_window_size(LARGEST_WINDOW.into());
    match decoder.init(&mut file) {
        // Such a frame holds another program's notes. A decoder that has not begun gives no text.
        Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
            if io::copy(&mut file.by_ref().take(length.into()), &mut io::sink())? < length.into() {
                return Err(ErrorKind::UnexpectedEof.into());
            }
        }
        outcome => outcome.map_err(zstd_error)?,
    }
    Ok(Box::new(ZstdFrame { file, decoder }))
}

fn zstd_error(error: FrameDecoderError) -> io::Error {
    let mut causes = iter::successors(Some(&error as &dyn Error), |&error| error.source());
    match error {
        FrameDecoderError::WindowSizeTooBig { .. } => ErrorKind::OutOfMemory,
        _ => causes.find_map(|cause| cause.downcast_ref()).map_or(ErrorKind::InvalidData, io::Error::kind),
    }
    .into()
}

impl Read for ZstdFrame {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoder.can_collect() == 0 && !self.decoder.is_finished() {
            self.decoder
                .decode_blocks(&mut self.file, BlockDecodingStrategy::UptoBlocks(1))
                .map_err(zstd_error)?;
        }
        self.decoder.read(buffer)
    }
}

impl Member for ZstdFrame {
    /// The crate leaves the checksum to its caller.
    fn finish(self: Box<Self>) -> io::Result<File> {
        match self.decoder.get_checksum_from_data() {
            Some(sum) if Some(sum) != self.decoder.get_calculated_checksum() => {
                Err(ErrorKind::InvalidData.into())
            }
            _ => Ok(self.file),
        }
    }
}
