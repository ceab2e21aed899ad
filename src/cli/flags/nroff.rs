//! nroff's flags, with the table and the date that they stand for, for every command that formats.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Mutex;

use jiff::tz::TimeZone;
use platen::line::Profile;
use platen::nroff::{Date, Edition, FlagError, Options};
use platen::printer::Model;
use platen::termtab::{SearchError, Termtab};

use crate::cli::host::System;
use crate::cli::process::Failure;

const HELP: &str = "\
Flags of nroff:
  -TNAME   the terminal's table, by name or file: 37 unless told (`platen termtab list` shows them)
  -mNAME   a macro package: -ms, -man, or one under --root
  -oLIST   print only these pages, as in -o1,3-5,8-; +N is from page N, and -N up to it
  -nN      number the first page N
  -rXN     set register X to N
  -sN      wait for a new sheet before every Nth page
  -e       space words evenly, at the terminal's finest step
  -h       use tabs for speed
  -i       read the standard input after the files
  -q       do not echo what is typed for .rd
  -z       print nothing but messages";

/// The end of a command's help.
pub fn help(example: &str) -> String {
    format!("{HELP}\n\nExample:\n  {example}")
}

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
pub struct NroffFlags {
    #[arg(long = "old-flag", hide = true)]
    pub words: Vec<String>,

    /// The date of printing [default: SOURCE_DATE_EPOCH, or today]
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = parse_date)]
    pub date: Option<Date>,

    /// The language [default: v7; view, render and print choose later where it is needed]
    #[arg(long, value_enum)]
    pub edition: Option<EditionName>,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditionName {
    /// The Seventh Edition
    V7,
    /// Berkeley's, as in 2.11BSD
    Bsd,
    /// The language of today's manual pages
    Later,
}

impl From<EditionName> for Edition {
    fn from(name: EditionName) -> Self {
        match name {
            EditionName::V7 => Self::V7,
            EditionName::Bsd => Self::Bsd,
            EditionName::Later => Self::Later,
        }
    }
}

impl NroffFlags {
    pub fn options(&self) -> Result<Options, Failure> {
        self.options_passing_over(|error| Err(Failure::hinted(error, "--help lists the flags")))
    }

    /// Only the date and the edition.
    pub fn without_words(&self) -> Result<Options, Failure> {
        let mut options = Options::new(self.date.map_or_else(today, Ok)?);
        options.edition = self.edition.map_or(Edition::V7, Edition::from);
        Ok(options)
    }

    /// `unknown` decides whether a flag that nroff never had is an error.
    pub fn options_passing_over(
        &self,
        unknown: impl Fn(FlagError) -> Result<(), Failure>,
    ) -> Result<Options, Failure> {
        let mut options = self.without_words()?;
        for word in &self.words {
            match options.apply_flag(word) {
                Err(error @ FlagError::Unknown(_)) => unknown(error)?,
                applied => applied.map_err(Failure::new)?,
            }
        }
        Ok(options)
    }
}

pub fn parse_date(text: &str) -> Result<Date, &'static str> {
    text.parse().ok().and_then(from_civil).ok_or("a date is a day of the calendar, written like 1979-01-10")
}

fn from_civil(date: jiff::civil::Date) -> Option<Date> {
    Date::new(date.year(), date.month(), date.day())
}

/// To find the zone by its name, jiff first lists all the zones there are, which takes longer than a page.
fn local_zone() -> TimeZone {
    let rules = std::env::var_os("TZ").is_none().then(|| std::fs::read("/etc/localtime").ok()).flatten();
    rules.and_then(|rules| TimeZone::tzif("local", &rules).ok()).unwrap_or_else(TimeZone::system)
}

fn today() -> Result<Date, Failure> {
    let date = match std::env::var_os("SOURCE_DATE_EPOCH").filter(|seconds| !seconds.is_empty()) {
        Some(seconds) => seconds.to_str().and_then(|seconds| Date::from_unix_time(seconds.parse().ok()?)),
        None => from_civil(local_zone().to_datetime(jiff::Timestamp::now()).date()),
    };
    date.ok_or_else(|| Failure::new("SOURCE_DATE_EPOCH must be a number of seconds since 1970"))
}

#[derive(clap::Args, Clone, Copy, Debug, Default)]
pub struct TypesetterFlag {
    /// `cat` formats for the typesetter, with eqn and troff; any other machine is named by its table, with -T
    #[arg(long = "printer", value_name = "cat", value_parser = parse_typesetter)]
    typesetter: Option<Model>,
}

fn parse_typesetter(name: &str) -> Result<Model, &'static str> {
    let refusal = "only cat is named so here; give a table with -T, or use `platen print --capture FILE`";
    Model::named(name).filter(Model::is_typesetter).ok_or(refusal)
}

pub fn has_no_table() -> Failure {
    Failure::hinted(
        "-T names a terminal's table, and the typesetter has none",
        "leave out -T or --printer cat",
    )
}

impl TypesetterFlag {
    pub fn is_given(self) -> bool {
        self.typesetter.is_some()
    }
}

/// The table that `-T` calls `name`.
///
/// A command may look for its table many times, as `verify` does, but it gives each warning only once.
pub fn find_table(name: &str, root: Option<&Path>) -> Result<Cow<'static, Termtab>, Failure> {
    static TOLD: Mutex<BTreeSet<Option<String>>> = Mutex::new(BTreeSet::new());
    let mut host = System::plain();
    host.gathered = Some(Vec::new());
    let found = Termtab::find(name, root, &mut host);
    for warning in host.gathered.take().into_iter().flatten() {
        if TOLD.lock().is_ok_and(|mut told| told.insert(warning.summary.clone())) {
            host.show(warning);
        }
    }
    found.map_err(|error| match &error {
        SearchError::Unknown { hint, .. } => {
            Failure::hinted(&error, mistaken_for(name).as_ref().unwrap_or(hint))
        }
        _ => Failure::new(error),
    })
}

/// A hint, if `name` is that of a printer or of a kind of file.
fn mistaken_for(name: &str) -> Option<String> {
    if let Some(model) = Model::named(name) {
        return Some(format!(
            "{name} is a printer: give its table, -T{}, or give view, render, print or trace --printer {name}",
            Profile::best_table(&model)
        ));
    }
    let extension = if name == "ps" { "pdf" } else { name };
    matches!(extension, "pdf" | "svg" | "png")
        .then(|| format!("-T names a terminal; for a file, use `platen render --output FILE.{extension}`"))
}
