//! The settings that are searched: all that the user has left open, and that could change the output.

use super::archive::Archive;
use super::settings::{Package, Settings, Stages};
use super::source::Source;
use crate::machine::line::Profile;
use crate::nroff::{Date, Edition};
use crate::termtab::Termtab;

const COL_FLAGS: [Option<&str>; 9] =
    [None, Some(""), Some("x"), Some("b"), Some("bx"), Some("f"), Some("fx"), Some("bf"), Some("bfx")];

/// The packages that are built in, which are tried where the document points to none that can be had.
const PACKAGES: [Package; 2] = [Package::Named("s"), Package::Named("an")];

/// One setting, with a value.
#[derive(Clone, Copy)]
enum Choice {
    Tabs(bool),
    EvenSpaces(bool),
    Edition(Edition),
    Date(Date),
    Table(Option<&'static str>),
    NoSoelim(bool),
    NoRefer(bool),
    NoTbl(bool),
    NoNeqn(bool),
    Package(Package),
    Raw(bool),
}

impl Choice {
    fn applied_to(self, mut settings: Settings) -> Settings {
        match self {
            Self::Tabs(is_on) => settings.uses_tabs = is_on,
            Self::EvenSpaces(is_on) => settings.spaces_evenly = is_on,
            Self::Edition(edition) => settings.edition = edition,
            Self::Date(date) => settings.date = date,
            Self::Table(table) => settings.table = table,
            Self::NoSoelim(is_on) => settings.stages.no_soelim = is_on,
            Self::NoRefer(is_on) => settings.stages.no_refer = is_on,
            Self::NoTbl(is_on) => settings.stages.no_tbl = is_on,
            Self::NoNeqn(is_on) => settings.stages.no_neqn = is_on,
            Self::Package(package) => settings.stages.package = package,
            Self::Raw(is_on) => settings.stages.is_raw = is_on,
        }
        settings
    }
}

pub struct Choices {
    pub guess: Settings,
    /// For each setting but col, its values. The list is empty where only the guess is tried.
    open: Vec<Vec<Choice>>,
    tables: Vec<Option<&'static str>>,
    cols: &'static [Option<&'static str>],
}

/// The likeliest settings, which are right for most archives.
pub fn guess(source: &Source, archive: &Archive) -> Settings {
    let (request, mut guess) = (source.request, Settings::as_told(source.request));
    guess.edition = request.edition.unwrap_or(request.likely_edition);
    guess.date = request.date.or(archive.dates.first().copied()).unwrap_or(request.today);
    guess.table = tables(source, archive).first().copied().flatten();
    guess.uses_tabs = archive.has_tabs() && !source.options.has_tabs() && guess.col.is_none();
    guess
}

/// The tables for the machine that the archive's first bytes point to.
fn tables(source: &Source, archive: &Archive) -> Vec<Option<&'static str>> {
    let machine = archive.likely_model.name;
    let is_alike = |(_, table): &(&str, &Termtab)| Profile::of_1979(table).model.name == machine;
    match machine {
        _ if source.options.names_table() || source.request.is_typeset => vec![None],
        "37" => vec![None, Some("37"), Some("lp"), Some("tn300")],
        _ => Termtab::builtins().filter(is_alike).map(|(name, _)| Some(name)).collect(),
    }
}

fn packages(source: &mut Source) -> Vec<Package> {
    if source.options.package().is_some() || source.request.overrides.no_package {
        return Vec::new();
    }
    match source.plan(Stages::default()).map(|plan| plan.package) {
        Ok(Some(_)) => vec![Package::Usual, Package::None],
        Ok(None) => [&[Package::Usual][..], &PACKAGES].concat(),
        Err(_) => [&[Package::Usual, Package::None][..], &PACKAGES].concat(),
    }
}

impl Choices {
    /// The guess must have been run already, because only that shows whether the document reads other files.
    pub fn new(guess: Settings, source: &mut Source, archive: &Archive) -> Self {
        let (request, given) = (source.request, &source.request.overrides);
        let plan = source.plan(Stages { package: Package::None, ..Stages::default() }).unwrap_or_default();
        let tables = tables(source, archive);
        let has_fine_steps = tables.iter().any(|&table| {
            let table = source.table(Settings { table, ..guess });
            table.is_ok_and(|table| table.metrics.adjust_step != table.metrics.horizontal_step)
        });
        let editions = [Edition::V7, Edition::Bsd].into_iter().filter(|_| request.edition.is_none());
        let dates = archive.dates.iter().copied().filter(|_| request.date.is_none());
        let both_ways = |choice: fn(bool) -> Choice, is_open: bool| {
            if is_open { vec![choice(false), choice(true)] } else { Vec::new() }
        };
        let is_refer_open = given.citations.is_none() && given.bibliographies.is_empty();
        let open = vec![
            both_ways(Choice::Tabs, !source.options.has_tabs() && !request.is_typeset),
            both_ways(Choice::EvenSpaces, has_fine_steps && !source.options.has_even_spacing()),
            editions.map(Choice::Edition).collect(),
            dates.map(Choice::Date).collect(),
            tables.iter().copied().map(Choice::Table).collect(),
            both_ways(Choice::NoSoelim, plan.soelim && given.soelim.is_none()),
            both_ways(Choice::NoRefer, plan.citations && is_refer_open),
            both_ways(Choice::NoTbl, plan.tables && given.tables.is_none()),
            both_ways(Choice::NoNeqn, plan.equations && given.equations.is_none() && !given.eqnchar),
            packages(source).into_iter().map(Choice::Package).collect(),
            both_ways(Choice::Raw, source.may_differ_raw()),
        ];
        let cols: &[_] = match (request.is_typeset, given.col) {
            (true, _) => &[None],
            (false, true) => &[Some("")],
            (false, false) => &COL_FLAGS,
        };
        Self { guess, open, tables, cols }
    }

    /// Every way of running nroff, with those that differ least from the guess first. All have the guess's col.
    pub fn combinations(&self) -> Vec<Settings> {
        let mut all = vec![(0, self.guess)];
        for values in &self.open {
            let others = values.iter().filter(|value| value.applied_to(self.guess) != self.guess);
            let changed = others.flat_map(|value| {
                all.iter().map(|&(changes, settings)| (changes + 1, value.applied_to(settings)))
            });
            all.extend(changed.collect::<Vec<_>>());
        }
        all.sort_by_key(|&(changes, _)| changes);
        all.into_iter().map(|(_, settings)| settings).collect()
    }

    /// `settings` with each col that may follow that same run of nroff.
    pub fn through_col(&self, settings: Settings) -> impl Iterator<Item = Settings> {
        self.cols.iter().map(move |&col| Settings { col, ..settings })
    }

    /// The settings that differ from `from` in one thing. The table and col count as one.
    pub fn neighbours(&self, from: Settings) -> Vec<Settings> {
        let changed = self.open.iter().flatten().map(|value| value.applied_to(from));
        let filtered = self.cols.iter().flat_map(|&col| {
            // col makes its own tabs.
            let uses_tabs = from.uses_tabs && col.is_none();
            self.tables.iter().map(move |&table| Settings { table, col, uses_tabs, ..from })
        });
        changed.chain(filtered).filter(|&settings| settings != from).collect()
    }
}
