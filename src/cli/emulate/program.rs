//! A program that has the machine for its terminal.

use std::ffi::OsStr;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{env, io};

use platen::line::Profile;
use platen::message::Status;

use super::FarEnd;
use super::driver::Driver;
use crate::cli::process::{Failure, Outcome};

pub struct Program {
    command: String,
    driver: Driver,
    child: Child,
    /// Once it has ended, and all that it wrote has been taken.
    status: Option<ExitStatus>,
}

impl Program {
    /// Safe Rust cannot give a child a session of its own, so it begins as platen, in [`become_program`].
    pub fn start(command: &OsStr, profile: &Profile, is_half_duplex: bool) -> Result<Self, Failure> {
        let (driver, platen) = (Driver::open(profile, is_half_duplex)?, env::current_exe()?);
        let mut child = Command::new(&platen);
        child
            .args(["emulate", "--become"])
            .arg(command)
            .env("TERM", "dumb")
            .env_remove("COLUMNS")
            .env_remove("LINES");
        // So that the command finds platen, even if that has not been installed.
        if let (Some(path), Some(folder)) = (env::var_os("PATH"), platen.parent())
            && let Ok(path) = env::join_paths(env::split_paths(&path).chain([folder.to_owned()]))
        {
            child.env("PATH", path);
        }
        let child =
            child.stdin(driver.terminal()?).stdout(driver.terminal()?).stderr(driver.terminal()?).spawn()?;
        Ok(Self { command: command.to_string_lossy().into(), driver, child, status: None })
    }
}

/// Makes the standard input the terminal of a new session, and gives the process to `command`.
pub fn become_program(command: &OsStr) -> Outcome {
    rustix::process::setsid()
        .and_then(|_| rustix::process::ioctl_tiocsctty(io::stdin()))
        .map_err(io::Error::from)?;
    Err(Command::new("/bin/sh").arg("-c").arg(command).exec().into())
}

/// The driver fails only when a queue is full or nobody is there, and then V7's lost the key too.
impl FarEnd for Program {
    fn description(&self) -> String {
        format!("the terminal of {}", self.command)
    }

    fn next(&mut self, wait: Duration) -> Option<(u8, Instant)> {
        let status = self.child.try_wait().ok().flatten();
        let byte = self.driver.next(wait).ok().flatten();
        if byte.is_none() {
            self.status = status;
        }
        Some((byte?, Instant::now()))
    }

    fn send(&mut self, byte: u8) {
        let _ = self.driver.press(byte);
    }

    fn leave_keyboard(&mut self) {
        let _ = self.driver.end_input();
    }

    fn take_line_up(&mut self) -> bool {
        false
    }

    fn is_finished(&self) -> bool {
        self.status.is_some()
    }

    /// A program that is still running gets a hang-up, when the driver goes.
    fn close(self: Box<Self>) -> Outcome {
        let code =
            self.status.and_then(|status| status.code().or(status.signal().map(|signal| 128 + signal)));
        Ok(Status(code.unwrap_or(0) as u8))
    }
}
