//! Which stages a document goes through, and the user's say in that.

use std::path::PathBuf;

use crate::col;
use crate::nroff;
use crate::source::includes::Includes;
use crate::source::survey::{Package, Survey};

/// The stages that a document goes through beside nroff.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Plan {
    /// The preprocessors see the files that `.so` reads.
    pub soelim: bool,
    /// refer.
    pub citations: bool,
    /// The files in which refer looks for a citation, before it tries an old system's own.
    pub bibliographies: Vec<PathBuf>,
    /// tbl.
    pub tables: bool,
    /// neqn, or for the typesetter eqn.
    pub equations: bool,
    /// The names of `/usr/pub/eqnchar` are defined for neqn.
    pub eqnchar: bool,
    /// What follows `-m`. A package in nroff's own options comes before it.
    pub package: Option<String>,
    /// col, with these flags.
    pub col: Option<col::Options>,
    /// The machine has no half lines, so each part of an equation takes a whole one.
    pub(crate) has_only_whole_lines: bool,
    pub(super) is_for_troff: bool,
    pub(super) is_tbl_guessed: bool,
    pub(super) is_neqn_guessed: bool,
    pub(super) is_sixth_edition_page: bool,
}

/// What the user has settled. A stage that is `None` runs if the document needs it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overrides {
    /// Whether the preprocessors see the files that `.so` reads.
    pub soelim: Option<bool>,
    /// refer.
    pub citations: Option<bool>,
    /// The files in which refer looks for a citation.
    pub bibliographies: Vec<PathBuf>,
    /// tbl.
    pub tables: Option<bool>,
    /// neqn.
    pub equations: Option<bool>,
    /// neqn runs, with the names of `/usr/pub/eqnchar` defined.
    pub eqnchar: bool,
    /// No macro package is guessed.
    pub no_package: bool,
    /// col runs.
    pub col: bool,
}

impl Plan {
    pub(super) fn new(survey: &Survey, includes: &Includes, overrides: &Overrides) -> Self {
        let soelim = overrides.soelim.unwrap_or(true) && includes.needs_soelim();
        let stages = if soelim { survey.stages_after_soelim } else { survey.stages };
        let package = if overrides.no_package { Package::None } else { survey.package };
        Self {
            soelim,
            citations: overrides.citations.unwrap_or(stages.has_citations),
            bibliographies: overrides.bibliographies.clone(),
            tables: overrides.tables.unwrap_or(stages.has_tables()),
            equations: overrides.equations.unwrap_or(stages.has_equations() || overrides.eqnchar),
            eqnchar: overrides.eqnchar,
            package: package.name().map(String::from),
            col: overrides.col.then(col::Options::default),
            has_only_whole_lines: false,
            is_for_troff: includes.formatter().is_troff,
            is_tbl_guessed: overrides.tables.is_none(),
            is_neqn_guessed: overrides.equations.is_none() && !overrides.eqnchar,
            is_sixth_edition_page: package == Package::SixthEditionManual,
        }
    }

    pub(super) fn equation_stage(&self) -> &'static str {
        if self.is_for_troff { "eqn" } else { "neqn" }
    }

    /// The stages, as they would be typed to a shell.
    pub fn pipeline(&self, options: &nroff::Options) -> String {
        let package = options.package().or(self.package.as_deref());
        let package = package.map(|name| format!(" -m{name}")).unwrap_or_default();
        let nroff = match self.is_for_troff {
            true => format!("troff{package} -t"),
            false => format!("nroff{package} -T{}", options.table_name()),
        };
        let neqn = self.equation_stage().to_owned() + if self.eqnchar { " /usr/pub/eqnchar -" } else { "" };
        let col = if self.col.is_some_and(|col| col.half_lines) { "col -f" } else { "col" };
        let stages = [
            (self.soelim, "soelim"),
            (self.citations, "refer"),
            (self.tables, "tbl"),
            (self.equations, &neqn),
            (true, &nroff),
            (self.col.is_some() && !self.is_for_troff, col),
        ];
        stages.iter().filter(|(is_run, _)| *is_run).map(|(_, stage)| *stage).collect::<Vec<_>>().join(" | ")
    }
}
