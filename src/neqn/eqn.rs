//! eqn: turns equations into the troff strings and motions that set them.
//!
//! It is [`neqn`] with the typesetter's sizes, fonts and fine motions.

use std::io;

use crate::host::Host;
use crate::host::message::Status;
use crate::neqn;
use crate::source::edition::Edition;
use crate::source::input::{Input, Sink};

/// eqn's flags.
#[derive(Clone, Copy, Debug)]
pub struct Options(neqn::Options);

impl Default for Options {
    fn default() -> Self {
        Self(neqn::Options::for_typesetter())
    }
}

impl Options {
    /// The same flags, for the language of `edition`.
    #[must_use]
    pub fn for_edition(self, edition: Edition) -> Self {
        Self(self.0.for_edition(edition))
    }

    /// Takes one of the original's flags: `-dxy`, `-sN`, `-pN`, `-fX` or `-e`. False for any other.
    #[must_use]
    pub fn apply_flag(&mut self, flag: &str) -> bool {
        self.0.apply_flag(flag)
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
    neqn::run(inputs, &options.0, host, output)
}
