//! Runs the binary as a user would, with the clock stopped and no settings from the environment.

pub mod library;
pub mod random;
#[cfg(target_os = "linux")]
pub mod terminal;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

/// 10 January 1979, noon at Murray Hill.
pub const EPOCH: &str = "284835600";

pub fn platen() -> Command {
    isolated(Command::new(env!("CARGO_BIN_EXE_platen")))
}

pub fn isolated(mut command: Command) -> Command {
    command.env("SOURCE_DATE_EPOCH", EPOCH).env("XDG_CONFIG_HOME", env!("CARGO_TARGET_TMPDIR"));
    command.env("LC_ALL", "C.UTF-8");
    command.env_remove("PLATEN_ROOT").env_remove("PLATEN_SETTINGS").env_remove("NO_COLOR");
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

/// What a command came to, as text.
#[derive(Debug, PartialEq)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let status = output.status.code().expect("it was not killed");
        Self { status, out: text(&output.stdout), err: text(&output.stderr) }
    }
}

impl Ran {
    /// The output of a command that has succeeded without a word.
    #[track_caller]
    pub fn quiet(self) -> String {
        assert_eq!((self.status, &*self.err), (0, ""));
        self.out
    }

    #[track_caller]
    pub fn says(self, status: i32, words: &[&str]) -> Self {
        let has_words = words.iter().all(|word| self.err.contains(word) || self.out.contains(word));
        assert!(self.status == status && has_words, "wanted status {status} and {words:?}, not {self:#?}");
        self
    }
}

/// Runs `platen` with blank-separated `arguments` on `input`.
pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    feed(platen().args(arguments.split_whitespace()), input.as_ref()).into()
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// The files below `folder`, in order.
pub fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

/// A scratch folder, in which commands are run.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, contents)| folder.write(name, contents));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = platen();
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        feed(&mut self.command(arguments), b"").into()
    }
}

/// A paper with a cover sheet, equations, a boxed table and a footnote.
pub const PAPER: &str = include_str!("../../examples/paper.ms");
pub const MANUAL_PAGE: &str = include_str!("../../examples/ribbon.1");
