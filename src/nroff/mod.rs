//! nroff: text and requests in, a terminal's bytes out.
//!
//! The engine is in layers, each of which uses only those above it. `docs/architecture.md` follows a word through them.
//!
//! | Layer | Owns | Gives |
//! |---|---|---|
//! | `vocabulary` | lengths, cells, names, the dialect, the limits | |
//! | `device` | resolution, sizes, the mounted fonts | bytes |
//! | `stores` | macros and strings, registers, environments, characters | |
//! | `input` | files, and the stack of macros and arguments | raw cells |
//! | `read` | copy mode, escapes, expressions, tabs and fields | cells, numbers and names |
//! | `fill` | the word and the line in hand, and hyphenation | finished lines |
//! | `page` | the place on the page, traps and diversions | placed lines, and what is due |
//! | `options`, `packages` | the flags, and where `-m` looks | |
//! | `formatter` | the main loop, and the table of requests | |

pub(crate) mod device;
mod fill;
mod formatter;
mod input;
mod options;
mod packages;
mod page;
mod read;
mod stores;
#[cfg(test)]
mod tests;
pub(crate) mod vocabulary;

use std::io::{self, Write};

pub use crate::host::date::Date;
pub use crate::source::edition::Edition;
pub use options::{FlagError, Options};

use self::device::{Device, Fitter, Terminal};
pub(crate) use self::formatter::{is_later_request, is_request};
pub(crate) use self::packages::open as open_package;
use crate::host::Host;
use crate::host::message::Status;
use crate::source::input::Input;
use crate::termtab::Termtab;

/// Whether `-mNAME` would find a macro package, the host's or one that is built in.
pub fn has_package(name: &str, host: &mut dyn Host) -> bool {
    open_package(name, Edition::V7, host).is_ok()
}

/// Formats `inputs` one after another, or the standard input if there are none.
///
/// What is wrong with the document goes to the host and into the status. Only a failure to write is an error.
pub fn run(
    inputs: &[Input],
    table: &Termtab,
    options: &Options,
    host: &mut dyn Host,
    output: &mut dyn Write,
) -> io::Result<Status> {
    run_noting_codes(inputs, table, options, host, output).map(|(status, _)| status)
}

/// Does what [`run`] does. If the options have bounds, it also returns the codes of the characters that were printed.
pub(crate) fn run_noting_codes(
    inputs: &[Input],
    table: &Termtab,
    options: &Options,
    host: &mut dyn Host,
    output: &mut dyn Write,
) -> io::Result<(Status, Vec<u8>)> {
    run_on(inputs, &mut Terminal::new(table, options.for_terminal()), options, host, output)
}

/// Does what [`run_noting_codes`] does, for any device.
pub(crate) fn run_on(
    inputs: &[Input],
    device: &mut dyn Device,
    options: &Options,
    host: &mut dyn Host,
    output: &mut dyn Write,
) -> io::Result<(Status, Vec<u8>)> {
    let Some(bounds) = options.bounds else {
        return formatter::run(inputs, device, options, host, output).map(|status| (status, Vec::new()));
    };
    let mut fitter = Fitter::new(device, bounds);
    let status = formatter::run(inputs, &mut fitter, options, host, output)?;
    Ok((status, fitter.used_codes()))
}
