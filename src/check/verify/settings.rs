//! One way of formatting a source: what the search adds to the user's own flags.

use super::Request;
use crate::col::{self, Col};
use crate::nroff::{Date, Edition};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub stages: Stages,
    pub edition: Edition,
    pub date: Date,
    /// `None` is the edition's usual one, or the user's.
    pub table: Option<&'static str>,
    pub uses_tabs: bool,
    pub spaces_evenly: bool,
    /// The letters of col's flags, if it runs.
    pub col: Option<&'static str>,
}

/// What nroff is given to read, as departures from what `format` would do.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stages {
    pub is_raw: bool,
    pub no_soelim: bool,
    pub no_refer: bool,
    pub no_tbl: bool,
    pub no_neqn: bool,
    pub package: Package,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Package {
    /// The user's, or the one that the document shows, if any.
    #[default]
    Usual,
    None,
    Named(&'static str),
}

impl Settings {
    pub fn as_told(request: &Request) -> Self {
        Self {
            stages: Stages::default(),
            edition: request.edition.unwrap_or_default(),
            date: request.date.unwrap_or(request.today),
            table: None,
            uses_tabs: false,
            spaces_evenly: false,
            col: (request.overrides.col && !request.is_typeset).then_some(""),
        }
    }

    /// The flags that a user would type for these settings.
    pub fn nroff_flags(&self) -> impl Iterator<Item = String> {
        let switches = [(self.uses_tabs, "-h"), (self.spaces_evenly, "-e")];
        let switches = switches.into_iter().filter(|&(is_on, _)| is_on).map(|(_, flag)| flag.into());
        self.table.map(|table| format!("-T{table}")).into_iter().chain(switches)
    }

    pub fn col_filter(&self) -> Option<Col> {
        let (letters, mut options) = (self.col?, col::Options::default());
        options.no_backspaces = letters.contains('b');
        options.half_lines = letters.contains('f');
        options.no_tabs = letters.contains('x');
        Some(Col::new(options))
    }
}
