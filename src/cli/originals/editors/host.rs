//! The real files and shell, as the editors' host.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::Ordering;

use platen::host::{Asker, Host, Policy, Signals};
use platen::message::Message;

use super::keyboard::Keyboard;
use crate::cli::host::{System, output_file};

pub struct EditorSystem {
    policy: Policy,
    explains: bool,
    keyboard: Option<Keyboard>,
    /// The files on the command line, which `--safe` allows wherever they are.
    named: Vec<PathBuf>,
}

impl EditorSystem {
    pub fn new(policy: Policy, explains: bool) -> Self {
        Self { policy, explains, keyboard: None, named: Vec::new() }
    }

    pub fn with_keyboard(self, keyboard: Keyboard) -> Self {
        Self { keyboard: Some(keyboard), ..self }
    }

    /// A refusal is told even without `--explain`, since the editors would make it look like a missing file.
    fn allowed(&self, path: &Path) -> io::Result<PathBuf> {
        if !self.policy.is_safe || self.named.iter().any(|named| named == path) {
            return Ok(path.to_owned());
        }
        in_current_folder(path).inspect_err(|error| {
            if !self.explains {
                crate::cli::process::complain(format_args!("{}: {error}", path.display()), None);
            }
        })
    }
}

impl Host for EditorSystem {
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        if asker == Asker::User && self.policy.is_safe {
            self.named.push(path.to_owned());
        }
        Ok(Box::new(File::open(self.allowed(path)?)?))
    }

    fn standard_input(&mut self) -> Box<dyn Read> {
        match &self.keyboard {
            Some(keyboard) => Box::new(keyboard.clone()),
            None => Box::new(io::stdin()),
        }
    }

    fn report(&mut self, message: Message) {
        let mut system = System::new(self.policy, None, &[]);
        system.explains = self.explains;
        system.show(message);
    }

    fn policy(&self) -> Policy {
        self.policy
    }

    fn create(&mut self, path: &Path) -> io::Result<Box<dyn Write>> {
        Ok(Box::new(File::create(self.allowed(path)?)?))
    }

    fn save(&mut self, path: &Path, contents: &[u8]) -> io::Result<()> {
        output_file::save(&self.allowed(path)?, contents)
    }

    fn append(&mut self, path: &Path, contents: &[u8]) -> io::Result<()> {
        output_file::append(&self.allowed(path)?, contents)
    }

    fn run_shell(&mut self, command: &[u8]) -> io::Result<()> {
        self.keyboard.iter().for_each(Keyboard::give_back);
        let ended = shell(command).status();
        // An interrupt was meant for the command.
        self.signals().interrupt.store(false, Ordering::Relaxed);
        ended.map(drop)
    }

    fn abandon_script(&mut self) -> bool {
        self.keyboard.as_ref().is_some_and(Keyboard::go_to_end)
    }

    fn signals(&mut self) -> Signals {
        self.keyboard.as_ref().map(|keyboard| keyboard.signals.clone()).unwrap_or_default()
    }
}

#[cfg(unix)]
fn shell(line: &[u8]) -> Command {
    use std::os::unix::ffi::OsStrExt;
    let mut shell = Command::new("/bin/sh");
    shell.arg("-c").arg(std::ffi::OsStr::from_bytes(line));
    shell
}

#[cfg(not(unix))]
fn shell(line: &[u8]) -> Command {
    let mut shell = Command::new("cmd");
    shell.arg("/C").arg(&*String::from_utf8_lossy(line));
    shell
}

/// Where `path` leads, if that is a plain file in the current folder or below it, or a place for a new one there.
pub fn in_current_folder(path: &Path) -> io::Result<PathBuf> {
    let folder = Path::new(".").canonicalize()?;
    // Whatever is wrong, the answer is the same, so that a script cannot learn what lies outside.
    let refusal = || io::Error::other("--safe allows only plain files in the current folder");
    destination(path).filter(|real| real.starts_with(&folder)).ok_or_else(refusal)
}

fn destination(path: &Path) -> Option<PathBuf> {
    if path.symlink_metadata().is_ok() {
        return path.canonicalize().ok().filter(|real| real.is_file());
    }
    Some(Path::new(".").join(path).parent()?.canonicalize().ok()?.join(path.file_name()?))
}
