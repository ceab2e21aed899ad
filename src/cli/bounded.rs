//! Reads what may have no end: a device, a pipe, or a small file that expands.

use std::io::{self, Read};

/// All that `reader` has, or the error `too_large` if that is more than `most_bytes`.
pub fn read(reader: impl Read, most_bytes: usize, too_large: &'static str) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(most_bytes as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > most_bytes { Err(io::Error::other(too_large)) } else { Ok(bytes) }
}
