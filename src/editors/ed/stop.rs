//! Why a command does not run to its end.

use std::io;

use crate::editors::editing::explanation;
use crate::editors::regex::Trouble;
use crate::host::limits::Limit;
use crate::host::message::Message;

pub type Flow<T = ()> = Result<T, Stop>;

pub enum Stop {
    /// ed prints `reply`, which is most often a bare `?`.
    Refused {
        reply: Vec<u8>,
        reason: Box<Message>,
    },
    Limit(Limit),
    /// A file seems to have no end.
    Endless(Box<Message>),
    /// One of the host's signals has been raised.
    Signal,
    Quit,
    OutputFailed(io::Error),
}

impl Stop {
    pub fn because(reason: impl Into<String>) -> Self {
        explanation(reason).into()
    }

    pub fn hinted(reason: impl Into<String>, hint: &str) -> Self {
        explanation(reason).hinted(hint).into()
    }
}

pub fn ensure(holds: bool, otherwise: &str) -> Flow {
    if holds { Ok(()) } else { Err(Stop::because(otherwise)) }
}

pub fn no_encryption() -> Message {
    Message::new("ed's encryption is not offered, as it is easily broken")
        .hinted("to read an old encrypted file, put it through crypt(1) first")
}

impl From<Message> for Stop {
    fn from(reason: Message) -> Self {
        Self::Refused { reply: b"?".into(), reason: reason.into() }
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<Trouble> for Stop {
    fn from(trouble: Trouble) -> Self {
        match trouble {
            Trouble::OpenGroup => Self::because("a back-reference comes before the end of its group"),
            Trouble::Limit(limit) => Self::Limit(limit),
        }
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::OutputFailed(error)
    }
}
