//! sed, the stream editor.
//!
//! | Part | Job |
//! |---|---|
//! | `arguments` | flags, scripts and the names of the inputs |
//! | `script` | a script as lines, and a place in one |
//! | `parse`, `operands` | lines as a `Program` |
//! | `input`, `output` | the lines of the files, one after another; all that is written |
//! | `run`, `translation` | the program at work on each line; `y` |

mod arguments;
mod input;
mod operands;
mod output;
mod parse;
mod program;
mod run;
mod script;
mod translation;

use std::ffi::OsStr;
use std::io::{self, Write};

use self::input::Input;
use self::output::Output;
use self::parse::Parser;
use crate::host::Host;
use crate::host::message::Status;

/// The status for a script that cannot be run.
const BAD_SCRIPT: Status = Status(2);

/// Runs sed. The `arguments` are those of its command line, as in `["-n", "/^\\.SH/p", "paper"]`.
///
/// It fails only if `output` does, or a file that is being read or written.
pub fn run(
    arguments: &[impl AsRef<OsStr>],
    host: &mut dyn Host,
    output: &mut dyn Write,
) -> io::Result<Status> {
    let arguments: Vec<&OsStr> = arguments.iter().map(AsRef::as_ref).collect();
    if arguments.is_empty() {
        return Ok(Status::SUCCESS);
    }
    let (mut parser, mut output) = (Parser::new(host.policy()), Output::new(output));
    let files = arguments::read(&arguments, &mut parser, host, &mut output);
    // The files of `w` are made even if a later command is at fault.
    let made = parser.files_written().iter().try_for_each(|file| output.create(file, host));
    let status = match made.and(files).and_then(|files| Ok((parser.finish()?, files))) {
        Ok((program, files)) => run::edit(program, Input::new(files), &mut output, host),
        Err(message) => {
            host.report(*message);
            Ok(BAD_SCRIPT)
        }
    };
    let flushed = output.flush();
    status.and_then(|status| flushed.map(|()| status))
}
