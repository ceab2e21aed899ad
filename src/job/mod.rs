//! From whatever files a user brings to the bytes for a machine: all that `view`, `render` and `print` decide.
//!
//! [`Book`] is the way in: it takes files and [`Settings`], and gives a PDF, sheets, or the codes for a real machine.
//! Within it, each document is a [`Part`], which knows its [`Kind`], and a [`Job`] turns each part into codes. The codes
//! are handed on in pieces as they are made. The host is told what each file was taken for, and of any character that
//! does not reach the paper.
//!
//! | Module | Job |
//! |---|---|
//! | `book`, `order` | the way in, and the order of a book's files |
//! | `kind`, `part` | what a file is, and which files make one document |
//! | `source` | roff and Markdown, which go through nroff |
//! | `best_page` | what nroff is told of the machine, so that it spoils no page |
//! | `retype`, `origin` | plain and formatted text, which do not |
//! | `binder` | puts documents one after another, each on a new sheet |
//! | `emulation`, `spool` | type the codes on an emulated machine, and keep them to be drawn |
//! | `printout`, `bookmarks` | the result, and where its documents and headings are |

mod best_page;
mod binder;
mod book;
mod bookmarks;
mod emulation;
pub(crate) mod format;
mod kind;
mod machine;
mod markdown;
mod order;
mod origin;
mod part;
mod printout;
mod retype;
mod settings;
mod source;
mod spool;

use std::borrow::Cow;
use std::io;

use self::binder::Binder;
pub use self::book::Book;
pub use self::emulation::PageList;
pub use self::kind::{Kind, is_formatted};
pub use self::machine::Machine;
pub use self::part::Part;
pub use self::printout::{Printout, Receipt};
pub use self::settings::Settings;
pub use self::source::{checked_plan, read_as_roff, read_as_roff_for};
pub use self::spool::Spool;
use crate::host::Host;
use crate::host::message::{Message, Status};
use crate::machine::line::{Profile, Typescript};
use crate::source::input::Rest;
use crate::termtab::{SearchError, Termtab};

/// Takes the codes for a machine, a piece at a time.
type Output<'a> = &'a mut dyn FnMut(&Typescript) -> io::Result<()>;

/// Why a job has not been done.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The host has been told why.
    #[error("the job ended with status {}; the host has been told why", .0.0)]
    Reported(Status),
    /// The terminal table cannot be had.
    #[error(transparent)]
    Table(#[from] SearchError),
    /// The output could not be written.
    #[error(transparent)]
    Output(#[from] io::Error),
}

impl From<Status> for Error {
    fn from(status: Status) -> Self {
        Self::Reported(status)
    }
}

/// Tells the user why a job cannot be done, and gives the status for that.
fn refuse(message: Message, host: &mut dyn Host) -> Status {
    host.report(message);
    Status::UNREADABLE
}

/// A machine, and the settings by which files are to be typed on it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// The machine, its table and its line.
    pub profile: Profile,
    settings: Settings,
    /// The table that formatted input was made with, if `-T` has named one that is not for this machine.
    made_with: Option<Termtab>,
    /// `-T` has been given alone, and so the page is that of 1979, faults and all.
    is_as_in_1979: bool,
}

impl Job {
    /// Chooses the table for `parts`, which `find_table` gives by its name.
    pub fn new<E>(
        mut settings: Settings,
        parts: &[Part],
        mut find_table: impl FnMut(&str) -> Result<Cow<'static, Termtab>, E>,
    ) -> Result<Self, E> {
        let is_formatted = |part| settings.kind_of(part) == Kind::Formatted;
        let formatted = parts.first().filter(|_| parts.iter().all(is_formatted));
        if let Some(first) = formatted.filter(|_| !settings.options.names_table()) {
            settings.machine = settings.machine.or_typesetter_for(first.files[0].bytes());
        }
        let Settings { machine, options, .. } = &settings;
        let own_name = machine.table_name().unwrap_or(options.table_name()).to_owned();

        let named = options.names_table().then(|| find_table(options.table_name())).transpose()?;
        let (table, made_with) = match (named, formatted) {
            (Some(named), Some(_)) if !settings.as_is && !machine.is_driven_by(&named) => {
                (find_table(&own_name)?, Some(named.into_owned()))
            }
            (Some(named), _) => (named, None),
            // The table that made them knows their pitch.
            (None, Some(first)) if machine.table.is_none() => {
                let likely = Profile::likely_table(first.files[0].bytes());
                let suits = Termtab::builtin(likely).is_some_and(|table| machine.is_driven_by(table));
                (find_table(if suits { likely } else { &own_name })?, None)
            }
            (None, _) => (find_table(&own_name)?, None),
        };
        let profile = machine.profile(&table);
        let is_as_in_1979 = options.names_table() && machine.model.is_none();
        if !options.names_table() && machine.table_name().is_some() {
            settings.options.set_table(&own_name);
        }
        Ok(Self { profile, settings, made_with, is_as_in_1979 })
    }

    /// The settings, with the table that was chosen among nroff's flags.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Makes all of `part` ready for the machine, in memory. On failure the host has been told why.
    pub fn print(&self, part: &Part, host: &mut dyn Host) -> Result<Printout, Status> {
        Printout::collect(self.typescript(Vec::new()), |output| self.send(part, None, host, output))
    }

    /// Hands on the codes for `part` as they are made. `rest` is what has not been read yet of a long plain text.
    fn send(
        &self,
        part: &Part,
        rest: Option<Rest>,
        host: &mut dyn Host,
        output: Output,
    ) -> Result<Receipt, Error> {
        if self.settings.kind.is_none() {
            if let Some(foreign) = part.foreign.filter(|_| !self.settings.as_is) {
                let refusal = foreign.message(&part.name(), "which is not typed unless --text is given");
                return Err(refuse(refusal, host).into());
            }
            // One of nroff's flags says as much as --source does.
            part.guesses
                .iter()
                .filter(|_| !self.settings.expects_roff)
                .for_each(|guess| host.report(guess.clone()));
        }
        match self.settings.kind_of(part) {
            Kind::Roff if self.is_as_in_1979 => self.roff(part, host, output),
            Kind::Roff => self.roff(part, &mut best_page::Spelling(host), output),
            Kind::Markdown => self.markdown(part, host, output),
            Kind::Text => self.plain(part, rest, host, output),
            Kind::Formatted => self.formatted(part, host, output),
        }
    }

    /// Binds the printouts of several parts into one, with a bookmark for each.
    pub fn book(&self, printouts: Vec<Printout>) -> Printout {
        let empty = || self.typescript(Vec::new());
        let book = Printout::collect(empty(), |output| {
            let mut binder = Binder::new(&self.profile, output);
            for printout in printouts {
                binder.add(|output| printout.send(output))?;
            }
            Ok(binder.receipt)
        });
        book.unwrap_or_else(|status| Printout::new(empty(), Receipt { status, ..Receipt::default() }))
    }

    fn typescript(&self, bytes: Vec<u8>) -> Typescript {
        Typescript::new(bytes, self.profile.clone())
    }

    /// Says what a file is taken for, unless the user has said so.
    fn announce(&self, part: &Part, taken_for: &str, host: &mut dyn Host) {
        if self.settings.kind.is_none() {
            host.report(Message::new(format!("{} is {taken_for}", part.name())));
        }
    }
}
