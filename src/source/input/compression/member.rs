//! One member of a compressed file that may have several.

use std::io::{self, BufReader, Chain, Cursor, Read};

/// The bytes that have been looked at, and then the rest.
pub type File = Chain<Cursor<Vec<u8>>, BufReader<Box<dyn Read>>>;

/// The decoder of one member, which reads no further than its end.
pub trait Member: Read {
    fn finish(self: Box<Self>) -> io::Result<File>;
}
