//! Runs the binary as a user would, with the clock stopped and no settings from the environment.

#![allow(dead_code, reason = "each test program uses its own part")]

use std::io::Write;
use std::process::{Command, Output, Stdio};

/// 10 January 1979, noon at Murray Hill.
pub const EPOCH: &str = "284835600";

pub fn platen() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_platen"));
    command.env("SOURCE_DATE_EPOCH", EPOCH).env_remove("PLATEN_ROOT");
    command
}

/// Runs `command` to its end with `input` on its standard input.
pub fn feed(command: &mut Command, input: &[u8]) -> Output {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // A command may well end without reading its input.
        scope.spawn(move || pipe.write_all(input));
        child.wait_with_output().unwrap()
    })
}

/// Runs `platen` with blank-separated `arguments` on `input`.
pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Output {
    feed(platen().args(arguments.split_whitespace()), input.as_ref())
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}
