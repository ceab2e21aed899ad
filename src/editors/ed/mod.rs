//! ed, the text editor.
//!
//! | Part | Job |
//! |---|---|
//! | `input` | what is typed, and the list of commands that `g` plays back |
//! | `buffer`, `sequence` | the lines, with their marks |
//! | `output` | lines as `p` and `l` show them |
//! | `editor` | the loop, and what follows a `?` or a signal |
//! | `address`, `commands`, `patterns`, `files` | a command's lines, and the commands |
//!
//! A command is obeyed as it is read. The order of its checks matters, since it decides what is left to be read next.

mod address;
mod buffer;
mod commands;
mod editor;
mod files;
mod input;
mod output;
mod patterns;
mod sequence;
mod stop;

use std::ffi::OsStr;
use std::io::{self, Write};

use self::editor::Editor;
use crate::editors::editing::explanation;
use crate::host::Host;
use crate::host::message::Status;

/// Runs ed on the commands in the host's standard input. The `arguments` are those of its command line: `-` for no
/// counts and no warnings, and a file to begin with.
///
/// The reason for each `?` is reported as a message with no words of 1979. It fails only if `output` does, which
/// is flushed after each command.
pub fn run(
    arguments: &[impl AsRef<OsStr>],
    host: &mut dyn Host,
    output: &mut dyn Write,
) -> io::Result<Status> {
    let mut words = arguments.iter().map(|word| word.as_ref().as_encoded_bytes()).peekable();
    let mut is_verbose = true;
    while let Some(flag) = words.next_if(|word| word.starts_with(b"-")) {
        match flag.get(1) {
            None => is_verbose = false,
            Some(b'q') => is_verbose = true,
            Some(b'x') => {
                host.report(stop::no_encryption());
                return Ok(Status(2));
            }
            Some(_) => {
                host.report(explanation(format!("ed had no flag {}; it is ignored", flag.escape_ascii())))
            }
        }
    }
    Editor::new(host, output, is_verbose).run(words.next())
}
