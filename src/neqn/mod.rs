//! neqn: turns equations into the nroff strings and motions that set them.
//!
//! `reader` and `lexer` cut an equation into tokens, `grammar` makes a `tree` of them, and `layout`
//! writes a string for each box of the tree. `document` finds the equations and passes the rest through.
//! [`eqn`](crate::neqn::eqn) is all of this for the other `device`.

mod check;
mod device;
mod document;
pub(crate) mod eqn;
mod grammar;
mod layout;
mod lexer;
mod losses;
mod names;
mod reader;
mod tree;
mod words;

use std::io;

pub use check::check;

use self::device::{Device, Font};
use crate::host::Host;
use crate::host::message::Status;
use crate::source::edition::Edition;
use crate::source::input::{Input, Sink};

/// neqn's flags.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    delimiters: [u8; 2],
    size: i16,
    size_step: i16,
    font: Font,
    device: Device,
    /// The terminal has no half lines, and no Greek.
    has_only_whole_lines: bool,
    prints_displays: bool,
    edition: Edition,
}

impl Default for Options {
    fn default() -> Self {
        Self::for_device(Device::Terminal)
    }
}

impl Options {
    fn for_device(device: Device) -> Self {
        Self {
            delimiters: [0; 2],
            size: 10,
            size_step: 3,
            font: device.italic(),
            device,
            has_only_whole_lines: false,
            prints_displays: true,
            edition: Edition::V7,
        }
    }

    /// eqn's options, before any flag has been taken.
    pub(crate) fn for_typesetter() -> Self {
        Self::for_device(Device::Typesetter)
    }

    /// For a terminal that has neither half lines nor Greek letters. The original had no such mode.
    pub(crate) fn for_whole_lines() -> Self {
        Self { has_only_whole_lines: true, ..Self::default() }
    }

    fn is_later(&self) -> bool {
        self.edition == Edition::Later
    }

    /// The same flags, for the language of `edition`.
    #[must_use]
    pub fn for_edition(self, edition: Edition) -> Self {
        Self { edition, ..self }
    }

    /// Takes one of the original's flags: `-dxy`, `-sN`, `-pN`, `-fX` or `-e`. False for any other.
    #[must_use]
    pub fn apply_flag(&mut self, flag: &str) -> bool {
        let byte = |at: usize| flag.as_bytes().get(at).copied().unwrap_or(0);
        match flag.as_bytes() {
            [b'-', b'd', ..] => self.delimiters = [byte(2), byte(3)],
            [b'-', b's', number @ ..] => self.size = crate::charset::units::leading_number(number),
            [b'-', b'p', number @ ..] => self.size_step = crate::charset::units::leading_number(number),
            [b'-', b'f', ..] => self.font = Font::of(byte(2)),
            [b'-', b'e', ..] => self.prints_displays = false,
            _ => return false,
        }
        true
    }
}

/// Sets the equations of `inputs`, or of the standard input if there are none.
///
/// What is wrong with the document goes to the host and into the status. Only a failure to write is an error.
pub fn run(
    inputs: &[Input],
    options: &Options,
    host: &mut dyn Host,
    output: &mut dyn Sink,
) -> io::Result<Status> {
    document::Document::new(inputs, options, host).translate(output)
}
