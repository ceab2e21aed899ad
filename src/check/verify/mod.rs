//! Finds out whether a source made an archived printout, and with which settings.
//!
//! | Module | Job |
//! |---|---|
//! | `folders`, `files` | which printout goes with which source, and whether a file may be written over |
//! | `settings`, `command` | one way of formatting, and how it is typed to a shell |
//! | `archive` | the printout, and what it shows of its making |
//! | `source`, `host` | the document, read once and formatted in any number of ways |
//! | `choices` | what the user has left open, and the likeliest guess |
//! | `exact` | tries every combination for the archive's bytes |
//! | `nearest` | failing that, changes one thing at a time to come near its marks |
//!
//! ```
//! # use std::{io, path::Path};
//! # use platen::{host::{Asker, Host}, message::Message};
//! # struct Sealed;
//! # impl Host for Sealed {
//! #     fn open(&mut self, _: &Path, _: Asker) -> io::Result<Box<dyn io::Read>> {
//! #         Err(io::ErrorKind::NotFound.into())
//! #     }
//! #     fn report(&mut self, _: Message) {}
//! # }
//! use platen::input::{Input, Text};
//! use platen::nroff::Date;
//! use platen::termtab::Termtab;
//! use platen::verify::{self, Request};
//!
//! let source = Text::new("note", ".pl 1\n.in 8\nSent \\n(mo/\\n(dy/\\n(yr\n");
//! let request = Request::new(vec![Input::Text(source.into())], Date::new(2001, 2, 3).unwrap());
//! let tables = |name: &str| Termtab::builtin(name).cloned().ok_or(format!("there is no table {name}"));
//!
//! let finding = verify::search(&request, b"\tSent 5/1/80\n", &mut Sealed, &tables).unwrap();
//! assert!(finding.is_exact);
//! assert_eq!(finding.command.for_shell(&[]), "platen format --date 1980-05-01 -h note");
//! ```

mod archive;
mod choices;
mod command;
mod exact;
mod files;
mod folders;
mod host;
mod nearest;
mod settings;
mod source;

use self::archive::Archive;
use self::choices::Choices;
pub use self::command::Command;
pub use self::files::Pair;
pub use self::folders::Pairs;
use self::settings::Settings;
use self::source::Source;
use crate::host::Host;
use crate::host::message::Message;
use crate::job::format::Overrides;
use crate::nroff::{Date, Edition};
use crate::paper::compare::Difference;
use crate::source::input::Input;
use crate::termtab::Termtab;

/// Gives the table that `-T` calls by a name, or says why there is none. Berkeley's usual table is `lpr`.
pub type Tables<'a> = dyn Fn(&str) -> Result<Termtab, String> + 'a;

/// A source, and what is known of how it was formatted. What is given here is never searched away.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// The files of the one document, in order.
    pub sources: Vec<Input>,
    /// nroff's flags, such as `-ms` and `-T450`.
    pub flags: Vec<String>,
    /// The date of printing.
    pub date: Option<Date>,
    /// The date to use if none is given, and the archive shows none.
    pub today: Date,
    /// The edition of nroff that made the printout.
    pub edition: Option<Edition>,
    /// The edition to try first if none is given. [`Edition::of_tree`] tells it for an old system.
    pub likely_edition: Edition,
    /// The stages that must run, or must not.
    pub overrides: Overrides,
    /// The lines on a sheet, which say how far a form feed goes. `None` is eleven inches of them.
    pub page_lines: Option<u16>,
    /// Whether the printout is for the typesetter. [`search`] tells that from the archive, so only [`record`] needs to be told.
    pub is_typeset: bool,
}

impl Request {
    /// A request that leaves everything open.
    pub fn new(sources: Vec<Input>, today: Date) -> Self {
        let (flags, likely_edition, overrides) = Default::default();
        Self {
            sources,
            flags,
            date: None,
            today,
            edition: None,
            likely_edition,
            overrides,
            page_lines: None,
            is_typeset: false,
        }
    }
}

/// The way of formatting that comes nearest to an archive.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The command that formats the source in that way.
    pub command: Command,
    /// Whether it gives the archive byte for byte.
    pub is_exact: bool,
    /// The differences between its marks, which come first, and the archive's.
    pub differences: Vec<Difference>,
    /// The first few things that the formatter said, which may explain the differences.
    pub remarks: Vec<String>,
}

impl Finding {
    /// How near the command comes.
    pub fn outcome(&self) -> Outcome {
        match self.differences[..] {
            _ if self.is_exact => Outcome::SameBytes,
            [] => Outcome::SameMarks,
            _ => Outcome::Different,
        }
    }
}

/// What has come of a pair. The order is from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Outcome {
    /// A baseline has been written in place of the archive.
    Recorded,
    /// The archive is reproduced byte for byte.
    SameBytes,
    /// Its marks on paper are reproduced, from different bytes.
    SameMarks,
    /// It is not reproduced.
    Different,
    /// The pair could not be judged.
    Trouble,
}

impl Outcome {
    /// Whether the pair is in order. The same marks will do, unless the caller `needs_bytes`.
    pub fn passes(self, needs_bytes: bool) -> bool {
        self <= if needs_bytes { Self::SameBytes } else { Self::SameMarks }
    }

    /// What a report calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Recorded => "recorded",
            Self::SameBytes => "same bytes",
            Self::SameMarks => "same marks",
            Self::Different => "different",
            Self::Trouble => "trouble",
        }
    }
}

/// Looks for the settings that make `archive`. If any of those that are searched give its bytes, they are found.
///
/// The host supplies files. It is given no message, and is never asked to wait for the user.
pub fn search(
    request: &Request,
    archive: &[u8],
    host: &mut dyn Host,
    tables: &Tables,
) -> Result<Finding, Message> {
    let mut archive = Archive::new(archive, request.page_lines);
    let request = &Request { is_typeset: archive.likely_model.is_typesetter(), ..request.clone() };
    let mut source = Source::read(request, host, tables)?;
    let guess = choices::guess(&source, &archive);
    if source.format(guess).is_ok_and(|run| *run.bytes == *archive.bytes) {
        return exactly(&mut source, guess);
    }
    let choices = Choices::new(guess, &mut source, &archive);
    if let Some(settings) = exact::find(&mut source, archive.bytes, &choices) {
        return exactly(&mut source, settings);
    }
    let nearest = nearest::find(&mut source, &mut archive, &choices)?;
    let command = Command::new(&mut source, nearest.settings)?;
    Ok(Finding { command, is_exact: false, differences: nearest.differences, remarks: nearest.remarks })
}

fn exactly(source: &mut Source, settings: Settings) -> Result<Finding, Message> {
    let command = Command::new(source, settings)?;
    Ok(Finding { command, is_exact: true, differences: Vec::new(), remarks: Vec::new() })
}

/// Formats the source just as `request` says, for a baseline: the bytes, and the command that gives them.
pub fn record(
    request: &Request,
    host: &mut dyn Host,
    tables: &Tables,
) -> Result<(Vec<u8>, Command), Message> {
    let (mut source, settings) = (Source::read(request, host, tables)?, Settings::as_told(request));
    Ok((source.format(settings)?.bytes.to_vec(), Command::new(&mut source, settings)?))
}
