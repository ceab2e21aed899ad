//! The world outside: the library opens no file and prints no message except through a [`Host`].

use std::io::{self, Read};
use std::path::Path;

use crate::message::Message;

/// Who wants a file. A host may trust the user further than a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Asker {
    /// The user named it as input.
    User,
    /// A document named it, with `.so` for example.
    Document,
}

/// Files and messages for the formatting programs.
pub trait Host {
    /// Opens a file for reading.
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>>;

    /// The standard input. It may be asked for more than once.
    fn standard_input(&mut self) -> Box<dyn Read> {
        Box::new(io::empty())
    }

    /// Takes a message for the user.
    fn report(&mut self, message: Message);
}
