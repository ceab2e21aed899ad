//! How a command speaks to the user on standard error, and how it ends.

pub mod restore;
pub mod threads;

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::path::Path;

use platen::message::{Message, Status};

/// The result of a command.
pub type Outcome = Result<Status, Failure>;

/// The status of every failure of our own; the 1979 programs keep theirs.
pub const TROUBLE: Status = Status(2);

/// The status of a check that has found something.
pub const DIFFERENT: Status = Status(1);

/// Why a command could not do its job.
#[derive(Debug)]
pub enum Failure {
    /// The program that read our output has gone, so there is nothing to report.
    ClosedPipe,
    /// The user has been told already.
    Reported(Status),
    Explained {
        what: String,
        hint: Option<String>,
    },
}

impl Failure {
    pub fn new(what: impl Display) -> Self {
        Self::Explained { what: what.to_string(), hint: None }
    }

    pub fn hinted(what: impl Display, hint: impl Display) -> Self {
        Self::Explained { what: what.to_string(), hint: Some(hint.to_string()) }
    }

    pub fn about(path: &Path, what: impl Display) -> Self {
        Self::new(format_args!("{}: {what}", path.display()))
    }

    /// Tells the user, and gives the status to exit with.
    pub fn report(self) -> Status {
        match self {
            Self::ClosedPipe => Status::SUCCESS,
            Self::Reported(status) => status,
            Self::Explained { what, hint } => {
                complain(what, hint.as_deref());
                TROUBLE
            }
        }
    }
}

/// On one line, for a report of many.
impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ClosedPipe => f.write_str("the output was closed"),
            Self::Reported(status) => write!(f, "it ended with status {}", status.0),
            Self::Explained { what, hint: None } => f.write_str(what),
            Self::Explained { what, hint: Some(hint) } => write!(f, "{what} ({hint})"),
        }
    }
}

impl From<Message> for Failure {
    fn from(message: Message) -> Self {
        let place = message.place.map(|place| format!("{place}: ")).unwrap_or_default();
        Self::Explained { what: place + &message.summary.unwrap_or_default(), hint: message.hint }
    }
}

impl From<Status> for Failure {
    fn from(status: Status) -> Self {
        Self::Reported(status)
    }
}

impl From<platen::job::Error> for Failure {
    fn from(error: platen::job::Error) -> Self {
        match error {
            platen::job::Error::Reported(status) => status.into(),
            platen::job::Error::Output(error) => error.into(),
            error => Self::new(error),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe { Self::ClosedPipe } else { Self::new(error) }
    }
}

/// Text that may come from a document, with its control codes spelled out so that no screen obeys them.
pub fn escape_controls(text: impl Display) -> String {
    let spell = |character: char| match character {
        _ if character.is_control() => character.escape_default().collect(),
        _ => String::from(character),
    };
    text.to_string().chars().map(spell).collect()
}

/// Writes a message of our own on standard error.
pub fn complain(what: impl Display, hint: Option<&str>) {
    let (what, hint) = (
        escape_controls(what),
        hint.map(|hint| format!("  hint: {}\n", escape_controls(hint))).unwrap_or_default(),
    );
    let write = move || io::stderr().write_all(format!("platen: {what}\n{hint}").as_bytes());
    // With standard error gone there is nobody left to tell.
    let _ = if restore::is_putting_off_signals() { restore::unless_stalled(write) } else { write() };
}

/// As in "1 page" and "2 pages".
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
