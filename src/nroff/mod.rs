//! nroff: text and requests in, a terminal's bytes out.
//!
//! A document passes through these modules in order:
//!
//! | Module | Job |
//! |---|---|
//! | `input` | files, and the stack of macros and strings |
//! | `read` | escapes, tabs and expressions; gives one cell at a time |
//! | `formatter` | tells control lines from text |
//! | `requests` | the table of requests, and each one's effect |
//! | `prepared` | a short cut past those three, for the lines of macros that are called often |
//! | `fill`, `hyphenation` | gathers words, fits them on lines, and adjusts the lines |
//! | `page` | moves down the page or a diversion, and springs traps |
//! | `output` | turns lines into the terminal's codes |

mod alphabet;
mod body;
mod budget;
mod cell;
mod ending;
mod environment;
mod fill;
mod formatter;
mod hyphenation;
mod input;
mod macros;
mod name;
mod numerals;
mod options;
mod output;
mod packages;
mod page;
mod prepared;
mod read;
mod registers;
mod requests;
mod window;

use std::io::{self, Write};

pub use options::{Date, Edition, FlagError, Options};

pub(crate) use self::packages::open as open_package;
pub(crate) use self::requests::is_request;
use crate::host::Host;
use crate::input::Input;
use crate::message::Status;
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
    formatter::Formatter::new(inputs, table, options, host, output).run()
}
