//! The real files, programs and standard error, as the library's host.

pub mod input_file;
pub mod keyboard;
pub mod output_file;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;

use platen::host::{Asker, FileKind, Files, Filter, Host, Places, Policy, Scratch, read_at_most};
use platen::input::Input;
use platen::message::Message;
use platen::nroff::Edition;

use super::process::{Failure, complain, escape_controls, threads};

/// Of the output of a program that `.pi` names.
const MOST_FILTERED_BYTES: usize = 256 << 20;

pub struct System {
    policy: Policy,
    pub places: Places,
    /// Whether `.pi` may run any program.
    pub is_unsafe: bool,
    /// Messages are in our own words, with file and line, and a document's own cannot drive the screen.
    pub explains: bool,
    /// If set, messages are gathered here and not shown.
    pub gathered: Option<Vec<Message>>,
    /// Whether `-s` waits here; it does not where the pages are printed later.
    pub waits_for_paper: bool,
    /// Nobody is there to answer `.rd`, or to change the sheet.
    pub is_unattended: bool,
    is_peeking: bool,
}

impl System {
    pub fn new(policy: Policy, root: Option<&Path>, inputs: &[Input]) -> Self {
        let mut places = Places::around(inputs.iter().filter_map(|input| match input {
            Input::File(path) => Some(path.as_path()),
            _ => None,
        }));
        (places.root, places.looks_beside_document) = (root.map(Path::to_owned), false);
        Self {
            policy,
            places,
            is_unsafe: false,
            explains: false,
            gathered: None,
            waits_for_paper: true,
            is_unattended: false,
            is_peeking: false,
        }
    }

    /// A host with no flags, for files that are not documents.
    pub fn plain() -> Self {
        Self::new(Policy::default(), None, &[])
    }

    /// A host whose files are opened only to see what they are, and so may still be replaced by an output.
    pub fn peeking() -> Self {
        Self { is_peeking: true, ..Self::plain() }
    }

    /// Runs `work` on a stack that is deep enough for the nesting that is allowed.
    pub fn run<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        let (limits, mut work, mut result) = (self.policy.limits, Some(work), None);
        threads::with_deep_stack(limits, &mut || result = work.take().map(|work| work(self)))?;
        result.expect("the work has been run")
    }

    pub fn show(&self, message: Message) {
        let place = message.place.map(|place| format!("{place}: ")).unwrap_or_default();
        match (message.original, message.summary) {
            (original, Some(summary)) if self.explains || original.is_none() => {
                complain(format_args!("{place}{summary}"), message.hint.as_deref());
            }
            (Some(words), _) if self.explains => {
                let lines = String::from_utf8_lossy(&words).lines().map(escape_controls).collect::<Vec<_>>();
                lines.iter().for_each(|line| drop(writeln!(io::stderr(), "{line}")));
            }
            (original, _) => drop(io::stderr().write_all(&original.unwrap_or_default())),
        }
    }

    /// The last thing that has been said, for a failure whose messages were gathered.
    pub fn last_error(&mut self) -> Failure {
        let mut messages = self.gathered.iter_mut().flat_map(|messages| messages.drain(..).rev());
        match messages.find(|message| message.summary.is_some()) {
            Some(Message { summary: Some(summary), hint, .. }) => Failure::Explained { what: summary, hint },
            _ => Failure::new("it cannot be formatted"),
        }
    }

    /// For `--verbose`: whose package `-mNAME` loads. `None` if there is none, or no root to make it a question.
    pub fn package_origin(&mut self, name: &str, edition: Edition) -> Option<String> {
        let tree = self.places.root.clone()?;
        match self
            .places
            .under_root(&package_path(name, edition), self)
            .filter(|file| File::open(file).is_ok())
        {
            Some(file) => Some(format!("-m{name} is {}", file.display())),
            None => platen::nroff::has_package(name, self)
                .then(|| format!("-m{name} is built in: {} has no tmac.{name}", tree.display())),
        }
    }
}

/// Where an edition's nroff looks first.
fn package_path(name: &str, edition: Edition) -> PathBuf {
    let folder = if edition == Edition::Bsd { "/usr/share/tmac" } else { "/usr/lib/tmac" };
    Path::new(folder).join(format!("tmac.{name}"))
}

impl Host for System {
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        let path = self.places.locate(path, asker, self)?;
        Ok(Box::new(if self.is_peeking { File::open(path)? } else { input_file::open(&path)? }))
    }

    fn system_files(&mut self, folder: &Path) -> Vec<PathBuf> {
        self.places.system_files(folder, self)
    }

    fn kind_of(&self, path: &Path) -> Option<FileKind> {
        Files::default().kind_of(path)
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<(OsString, FileKind)>> {
        Files::default().entries(folder)
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize()
    }

    fn scratch(&mut self) -> Box<dyn Scratch> {
        match tempfile::tempfile() {
            Ok(file) => Box::new(file),
            Err(_) => Box::new(io::Cursor::new(Vec::new())),
        }
    }

    fn standard_input(&mut self) -> Box<dyn Read> {
        Box::new(input_file::standard_input())
    }

    fn report(&mut self, message: Message) {
        match &mut self.gathered {
            Some(gathered) => gathered.push(message),
            None => self.show(message),
        }
    }

    fn policy(&self) -> Policy {
        self.policy
    }

    fn insertion(&mut self, prompt: &str, is_hidden: bool) -> Vec<u8> {
        if self.is_unattended {
            Vec::new()
        } else {
            keyboard::insertion(prompt, is_hidden, self.policy().limits.stored_text)
        }
    }

    fn wait_for_paper(&mut self) {
        if self.waits_for_paper && !self.is_unattended {
            keyboard::wait_for_key();
        }
    }

    fn filter(&mut self, program: &Path) -> io::Result<Filter> {
        if !self.is_unsafe {
            return Err(io::Error::other("any program but col needs --unsafe"));
        }
        input_file::note(program);
        let mut child = Command::new(program).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        Ok(Box::new(move |input| {
            let pipe = child.stdin.take();
            thread::scope(|scope| {
                // The program is free to stop reading.
                scope.spawn(|| pipe.map(|mut pipe| pipe.write_all(&input)));
                let output = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
                let output = read_at_most(output, MOST_FILTERED_BYTES).map_err(|error| {
                    let _ = child.kill();
                    io::Error::new(error.kind(), format!("cannot read the output of .pi: {error}"))
                });
                child.wait().and(output)
            })
        }))
    }
}

/// All of an input's bytes, expanded if they were compressed.
pub fn read_printout(input: &Input) -> Result<Vec<u8>, Failure> {
    Ok(input.read_bytes(&mut System::plain())?)
}
