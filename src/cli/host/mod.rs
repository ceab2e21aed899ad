//! The real files, programs and standard error, as the library's host.

pub mod input_file;
pub mod inputs;
pub mod keyboard;
pub mod output_file;
mod root;
pub mod tables;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;

use platen::host::{Asker, Filter, Host, Policy, read_at_most};
use platen::input::Input;
use platen::message::Message;
use platen::nroff::Edition;

use super::process::{Failure, complain, escape_controls};

/// Of the output of a program that `.pi` names.
const MOST_FILTERED_BYTES: usize = 256 << 20;

pub struct System {
    policy: Policy,
    root: Option<PathBuf>,
    /// Whether `.pi` may run any program.
    pub is_unsafe: bool,
    document_folders: Vec<PathBuf>,
    /// A file that is not in the current folder is looked for beside the document.
    pub looks_beside_document: bool,
    /// Messages are in our own words, with file and line, and a document's own cannot drive the screen.
    pub explains: bool,
    /// If set, messages are gathered here and not shown.
    pub gathered: Option<Vec<Message>>,
    /// Whether `-s` waits here; it does not where the pages are printed later.
    pub waits_for_paper: bool,
    /// Nobody is there to answer `.rd`, or to change the sheet.
    pub is_unattended: bool,
    /// Files are opened only to see what they are, and so do not count as inputs.
    pub is_peeking: bool,
}

impl System {
    pub fn new(policy: Policy, root: Option<&Path>, inputs: &[Input]) -> Self {
        let folder = |input: &Input| match input {
            Input::File(path) => Some(Path::new(".").join(path).parent()?.to_owned()),
            _ => None,
        };
        let mut document_folders: Vec<PathBuf> = inputs.iter().filter_map(folder).collect();
        document_folders.dedup();
        Self {
            policy,
            root: root.map(Path::to_owned),
            is_unsafe: false,
            document_folders,
            explains: false,
            looks_beside_document: false,
            gathered: None,
            waits_for_paper: true,
            is_unattended: false,
            is_peeking: false,
        }
    }

    /// Runs `work` on a stack that is deep enough for the nesting that is allowed.
    pub fn run<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        let stack = self.policy().limits.stack_needed();
        if stack <= own_stack() {
            return work(self);
        }
        thread::scope(|scope| {
            let too_deep =
                |error| Failure::hinted(format_args!("no room for a stack: {error}"), "lower --max-nesting");
            let worker = thread::Builder::new()
                .stack_size(stack)
                .spawn_scoped(scope, || work(self))
                .map_err(too_deep)?;
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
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

    /// Where the old system's tree has the file that was at `path`.
    fn under_root(&self, path: &Path) -> Option<PathBuf> {
        let mut places = root::places(self.root.as_deref()?, path).into_iter();
        places.find(|place| place.exists() && !place.is_dir() && self.confined(place).is_ok())
    }

    /// With a root, the error says where the file was sought.
    fn system_file(&self, path: &Path) -> io::Result<PathBuf> {
        let tree = self.root.as_deref().ok_or(io::ErrorKind::NotFound)?;
        self.under_root(path).ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, root::sought(tree, path)))
    }

    fn with_root_named(&self, error: io::Error, path: &Path) -> io::Error {
        match self.root.as_deref() {
            Some(tree) if error.kind() == io::ErrorKind::NotFound && path.has_root() => io::Error::new(
                error.kind(),
                format!("it is neither under {} nor on this machine", tree.display()),
            ),
            _ => error,
        }
    }

    /// For `--verbose`: whose package `-mNAME` loads. `None` if there is none, or no root to make it a question.
    pub fn package_origin(&mut self, name: &str, edition: Edition) -> Option<String> {
        let tree = self.root.clone()?;
        match self.under_root(&package_path(name, edition)).filter(|file| File::open(file).is_ok()) {
            Some(file) => Some(format!("-m{name} is {}", file.display())),
            None => platen::nroff::has_package(name, self)
                .then(|| format!("-m{name} is built in: {} has no tmac.{name}", tree.display())),
        }
    }

    /// Where the file is that a document names. A manual page names another from the folder above its own.
    fn locate(&self, path: &Path) -> PathBuf {
        let beside =
            self.document_folders.iter().filter(|_| self.looks_beside_document || self.policy.is_safe);
        let beside = beside.flat_map(|folder| [folder.join(path), folder.join("..").join(path)]);
        let mut places = self.under_root(path).into_iter().chain([path.to_owned()]).chain(beside);
        let is_there = |place: &PathBuf| place.exists() && self.confined(place).is_ok();
        // Installed pages are compressed, and still name each other as they were.
        let mut compressed =
            places.clone().filter(|_| self.looks_beside_document).flat_map(inputs::with_compressed_names);
        places.find(is_there).or_else(|| compressed.find(is_there)).unwrap_or_else(|| path.to_owned())
    }

    /// With `--safe`, only a plain file inside the allowed folders, once all links have been followed.
    fn confined(&self, path: &Path) -> io::Result<PathBuf> {
        if !self.policy.is_safe {
            return Ok(path.to_owned());
        }
        let allowed = self.document_folders.iter().map(PathBuf::as_path).chain(self.root.as_deref());
        let is_inside =
            |real: &PathBuf| allowed.flat_map(Path::canonicalize).any(|folder| real.starts_with(folder));
        // A file that is missing gets the same answer, so that a document cannot learn what lies outside.
        let refusal = || io::Error::other("--safe allows only files in the document's folder or the root");
        path.canonicalize().ok().filter(|real| real.is_file()).filter(is_inside).ok_or_else(refusal)
    }
}

/// Where an edition's nroff looks first.
fn package_path(name: &str, edition: Edition) -> PathBuf {
    let folder = if edition == Edition::Bsd { "/usr/share/tmac" } else { "/usr/lib/tmac" };
    Path::new(folder).join(format!("tmac.{name}"))
}

/// What the main thread can count on. A new thread costs as much as a short page.
fn own_stack() -> usize {
    #[cfg(unix)]
    if let Some(limit) = rustix::process::getrlimit(rustix::process::Resource::Stack).current {
        return limit.min(8 << 20) as usize / 8 * 7;
    }
    0
}

impl Host for System {
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        let file = match asker {
            _ if self.is_peeking => File::open(path)?,
            Asker::User => input_file::open(path)?,
            Asker::System => input_file::open(&self.confined(&self.system_file(path)?)?)?,
            _ => input_file::open(&self.confined(&self.locate(path))?)
                .map_err(|error| self.with_root_named(error, path))?,
        };
        Ok(Box::new(file))
    }

    fn system_files(&mut self, folder: &Path) -> Vec<PathBuf> {
        let places = self.root.as_deref().map(|tree| root::places(tree, folder)).unwrap_or_default();
        let entries =
            places.iter().find_map(|place| fs::read_dir(place).ok()).into_iter().flatten().flatten();
        let mut files: Vec<PathBuf> = entries.map(|entry| folder.join(entry.file_name())).collect();
        files.retain(|file| self.under_root(file).is_some());
        files.sort();
        files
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
    Ok(input.read_bytes(&mut System::new(Policy::default(), None, &[]))?)
}

/// The same without a word, of a file that may be no input at all.
pub fn peek(path: &Path) -> Option<Vec<u8>> {
    let mut host = System::new(Policy::default(), None, &[]);
    (host.is_peeking, host.gathered) = (true, Some(Vec::new()));
    Input::File(path.into()).read_bytes(&mut host).ok()
}
