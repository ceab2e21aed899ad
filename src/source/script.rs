//! The nroff input that the preprocessors write.

use std::fmt::{self, Write};

/// Text being written for nroff. Writing to it cannot fail, so `write!` on it gives nothing to check.
#[derive(Default)]
pub struct Script(pub Vec<u8>);

impl Script {
    pub fn write_fmt(&mut self, arguments: fmt::Arguments) {
        let _ = Latin1(&mut self.0).write_fmt(arguments);
    }

    pub fn put(&mut self, bytes: impl AsRef<[u8]>) {
        self.0.extend(bytes.as_ref());
    }
}

/// Lets a byte that has been written as a `char` come out as that byte.
struct Latin1<'a>(&'a mut Vec<u8>);

impl Write for Latin1<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if text.is_ascii() {
            self.0.extend(text.as_bytes());
        } else {
            self.0.extend(text.chars().map(|character| character as u8));
        }
        Ok(())
    }
}

/// A document's bytes, for writing to a [`Script`] unchanged.
#[derive(Clone, Copy)]
pub struct Verbatim<'a>(pub &'a [u8]);

impl fmt::Display for Verbatim<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match std::str::from_utf8(self.0) {
            Ok(text) if text.is_ascii() => f.write_str(text),
            _ => self.0.iter().try_for_each(|&byte| f.write_char(byte.into())),
        }
    }
}
