//! Reads a printout, for the commands that compare them.

use std::path::Path;

use platen::input::Input;

use super::failure::Failure;
use super::system::System;
use super::system_flags::SystemFlags;

/// All of an input's bytes, expanded if they were compressed.
pub fn read(input: &Input) -> Result<Vec<u8>, Failure> {
    Ok(input.read_bytes(&mut System::new(&SystemFlags::none(), &[]))?)
}

/// The same without a word, of a file that may be no input at all.
pub fn peek(path: &Path) -> Option<Vec<u8>> {
    let flags = SystemFlags::none();
    let mut host = System::new(&flags, &[]);
    (host.is_peeking, host.gathered) = (true, Some(Vec::new()));
    Input::File(path.into()).read_bytes(&mut host).ok()
}
