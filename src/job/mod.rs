//! From whatever files a user brings to the bytes for a machine: all that `view`, `render` and `print` decide.
//!
//! Each file is read as a [`Part`], which knows its [`Kind`]. A [`Job`] holds the machine and the user's
//! [`Settings`], and makes a [`Printout`] of each part. Parts do not depend on each other, so they may be done in
//! parallel. The host is told what each was taken for, and of any character that does not reach the paper.
//!
//! | Module | Job |
//! |---|---|
//! | `kind`, `part` | what a file is, and which files make one document |
//! | `source` | roff and Markdown, which go through nroff |
//! | `best_page` | what nroff is told of the machine, so that it spoils no page |
//! | `retype`, `origin` | plain and formatted text, which do not |
//! | `printout`, `bookmarks` | the result, and where its documents and headings are |

mod best_page;
mod bookmarks;
pub(crate) mod format;
mod kind;
mod machine;
mod markdown;
mod origin;
mod part;
mod printout;
mod retype;
mod settings;
mod source;

use std::borrow::Cow;

pub use self::kind::{Kind, is_formatted};
pub use self::machine::Machine;
pub use self::part::Part;
pub use self::printout::Printout;
pub use self::settings::Settings;
pub use self::source::{checked_plan, read_as_roff, read_as_roff_for};
use crate::host::Host;
use crate::host::message::{Message, Status};
use crate::machine::line::{Profile, Typescript};
use crate::termtab::Termtab;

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

    /// Makes `part` ready for the machine. On failure the host has been told why.
    pub fn print(&self, part: &Part, host: &mut dyn Host) -> Result<Printout, Status> {
        if self.settings.kind.is_none() {
            if let Some(foreign) = part.foreign.filter(|_| !self.settings.as_is) {
                host.report(foreign.message(&part.name(), "which is not typed unless --text is given"));
                return Err(Status::UNREADABLE);
            }
            // One of nroff's flags says as much as --source does.
            part.guesses
                .iter()
                .filter(|_| !self.settings.expects_roff)
                .for_each(|guess| host.report(guess.clone()));
        }
        match self.settings.kind_of(part) {
            Kind::Roff if self.is_as_in_1979 => self.roff(part, host),
            Kind::Roff => self.roff(part, &mut best_page::Spelling(host)),
            Kind::Markdown => self.markdown(part, host),
            Kind::Text => self.plain(part, host),
            Kind::Formatted => self.formatted(part, host),
        }
    }

    /// Binds the printouts of several parts into one, with a bookmark for each.
    pub fn book(&self, printouts: Vec<Printout>) -> Printout {
        Printout::book(printouts, self.typescript(Vec::new()))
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
