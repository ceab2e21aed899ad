//! The world outside: the library opens no file and prints no message except through a [`Host`].

pub(crate) mod bounded;
pub(crate) mod code_page;
pub(crate) mod date;
mod files;
pub(crate) mod limits;
pub(crate) mod loss;
pub(crate) mod message;
pub(crate) mod places;
pub(crate) mod tree;

use std::ffi::OsString;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use self::bounded::read_at_most;
pub use self::code_page::Encoding;
pub use self::files::Files;
use self::limits::{Limit, Limits};
use self::message::{Message, Status};
pub use self::places::Places;

/// Who wants a file. A host may trust the user further than a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Asker {
    /// The user named it as input.
    User,
    /// A document named it, with `.so` for example, or an editor's command did.
    Document,
    /// It is one of an old system's own, such as a macro package. Without it, the built-in one is used.
    System,
}

/// What a path names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A plain file.
    File,
    /// A folder.
    Folder,
    /// A device, a pipe, or a link that has not been followed.
    Other,
}

/// How documents are to be taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Policy {
    /// Where a runaway is stopped.
    pub limits: Limits,
    /// Input is taken byte by byte as in 1979, and not decoded.
    pub is_raw: bool,
    /// The encoding of input. Without it, text that is not Unicode has its encoding guessed.
    pub encoding: Option<Encoding>,
    /// `.rd` and `.pi` do nothing, and ed's `!` is refused.
    pub is_safe: bool,
    /// A character that the roff of 1979 cannot name is spelled in ASCII, and not printed as `?`.
    pub(crate) spells_unknown_characters: bool,
}

/// A program that `.pi` names: it takes all of nroff's output, and gives its own.
pub type Filter = Box<dyn FnOnce(Vec<u8>) -> io::Result<Vec<u8>>>;

/// Flags that a host raises, from any thread, to get ed's attention.
///
/// A standard input that is waiting should then fail with [`io::ErrorKind::Interrupted`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Signals {
    /// ed abandons the command that it is running, clears this flag, and reads another command.
    pub interrupt: Arc<AtomicBool>,
    /// ed saves its text as `ed.hup`, and ends.
    pub hang_up: Arc<AtomicBool>,
}

/// Room for bytes that are written once and read again, such as a temporary file.
pub trait Scratch: Read + Write + Seek + Send {}

impl<T: Read + Write + Seek + Send> Scratch for T {}

/// Files and messages for the formatting programs and the editors.
pub trait Host {
    /// Opens a file for reading.
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>>;

    /// The files in one of an old system's folders, by the paths that [`Asker::System`] opens them with.
    fn system_files(&mut self, _folder: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    /// What is at `path` once links have been followed, or `None` if nothing is.
    ///
    /// This method and the next two serve books of folders, and the searches for an old system's files, manual pages and archives.
    fn kind_of(&self, _path: &Path) -> Option<FileKind> {
        None
    }

    /// The names in a folder, in any order, each with its kind. Links are not followed.
    fn entries(&self, _folder: &Path) -> io::Result<Vec<(OsString, FileKind)>> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// The absolute path of something that exists, with all links followed.
    fn real_path(&self, _path: &Path) -> io::Result<PathBuf> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Empty room in which a job's codes wait to be drawn. It is in memory, unless the host has a better place.
    fn scratch(&mut self) -> Box<dyn Scratch> {
        Box::new(io::Cursor::new(Vec::new()))
    }

    /// The standard input. It may be asked for more than once.
    fn standard_input(&mut self) -> Box<dyn Read> {
        Box::new(io::empty())
    }

    /// Takes a message for the user.
    fn report(&mut self, message: Message);

    /// How documents are to be taken.
    fn policy(&self) -> Policy {
        Policy::default()
    }

    /// For `.rd`: the standard input, up to but without the newline of the next empty line. It may stop as soon as it
    /// has more than [`Limits::stored_text`].
    fn insertion(&mut self, _prompt: &str, _is_hidden: bool) -> Vec<u8> {
        Vec::new()
    }

    /// For `-s`: returns when the next sheet is in.
    fn wait_for_paper(&mut self) {}

    /// For `.pi` to any program but col.
    fn filter(&mut self, _program: &Path) -> io::Result<Filter> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// For sed's `w`: makes or empties a file, to be written as the lines come.
    fn create(&mut self, _path: &Path) -> io::Result<Box<dyn Write>> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// For ed's `w`: gives a file these contents. If that fails, the file should stay as it was.
    fn save(&mut self, path: &Path, contents: &[u8]) -> io::Result<()> {
        let mut file = self.create(path)?;
        file.write_all(contents).and_then(|()| file.flush())
    }

    /// For ed's `W`: adds to the end of a file, which is made if need be.
    fn append(&mut self, _path: &Path, _contents: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// For ed's `!`: runs a line of the shell, and waits for it.
    fn run_shell(&mut self, _command: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// After ed's `?`: goes to the end of the standard input if that is a file, and says whether it was.
    fn abandon_script(&mut self) -> bool {
        false
    }

    /// The flags that ed watches for an interrupt or a hang-up.
    fn signals(&mut self) -> Signals {
        Signals::default()
    }
}

impl dyn Host + '_ {
    pub(crate) fn has_file(&self, path: &Path) -> bool {
        self.kind_of(path) == Some(FileKind::File)
    }

    pub(crate) fn has_folder(&self, path: &Path) -> bool {
        self.kind_of(path) == Some(FileKind::Folder)
    }

    /// The names in a folder, or none if it cannot be read.
    pub(crate) fn names_in(&self, folder: &Path) -> impl Iterator<Item = OsString> + use<> {
        self.entries(folder).into_iter().flatten().map(|(name, _)| name)
    }
}

/// Tells the user that a document has passed `limit`, and gives the status for that.
pub(crate) fn stop_at(limit: Limit, host: &mut dyn Host) -> Status {
    host.report(host.policy().limits.exceeded(limit));
    Status::LIMIT
}

/// Reads a host's files, and keeps the messages for the caller to pass on or drop.
pub(crate) struct Recorder<'a> {
    host: &'a mut dyn Host,
    pub messages: Vec<Message>,
}

impl<'a> Recorder<'a> {
    pub fn new(host: &'a mut dyn Host) -> Self {
        Self { host, messages: Vec::new() }
    }
}

impl Host for Recorder<'_> {
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        self.host.open(path, asker)
    }

    fn system_files(&mut self, folder: &Path) -> Vec<PathBuf> {
        self.host.system_files(folder)
    }

    fn standard_input(&mut self) -> Box<dyn Read> {
        self.host.standard_input()
    }

    fn report(&mut self, message: Message) {
        self.messages.push(message);
    }

    fn policy(&self) -> Policy {
        self.host.policy()
    }
}
