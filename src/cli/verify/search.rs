//! Looks for the settings that made an archived printout. It begins with a guess, and changes one thing at a time.

use std::rc::Rc;

use platen::compare::{self, Difference, Kind};
use platen::line::Profile;
use platen::nroff::{Date, Edition};
use platen::paper::Paper;
use platen::printer::Model;
use platen::termtab::Termtab;

use super::settings::{Formatting, Settings};
use super::source::{Run, Source};
use crate::cli::compare::first_difference;
use crate::cli::failure::Failure;

const MOST_DATES: usize = 4;
const COL_FLAGS: [Option<&str>; 7] =
    [None, Some(""), Some("x"), Some("b"), Some("bx"), Some("f"), Some("fx")];

/// How near some settings have come.
pub struct Attempt {
    pub settings: Settings,
    pub differences: Vec<Difference>,
    /// What the formatter had to say.
    pub remarks: Vec<String>,
    /// How much of the archive comes after the first wrong byte; `None` if there is none.
    pub bytes_wrong: Option<usize>,
}

impl Attempt {
    fn distance(&self) -> (usize, Option<usize>) {
        let weight = |difference: &Difference| {
            let lines = difference.sides.iter().map(|side| side.lines.len()).sum::<usize>();
            lines * if difference.kind == Kind::Text { 4 } else { 1 }
        };
        (self.differences.iter().map(weight).sum(), self.bytes_wrong)
    }
}

pub struct Search<'a, 'b> {
    source: &'b mut Source<'a>,
    archive: &'b [u8],
    dates: Vec<Date>,
    tables: Vec<Option<&'static str>>,
    /// The archive as each machine that has been tried types it.
    papers: Vec<(Model, Paper)>,
    /// Most changes of settings change nothing.
    seen: Vec<Rc<[u8]>>,
}

impl<'a, 'b> Search<'a, 'b> {
    pub fn new(source: &'b mut Source<'a>, archive: &'b [u8]) -> Self {
        let likely = Termtab::builtin(Profile::likely_table(archive));
        let model = likely.map(|table| Profile::of_1979(table).model).unwrap_or_default();
        let paper = compare::paper_of(archive, &model);
        let mut dates =
            if source.flags.nroff.date.is_some() { Vec::new() } else { compare::printing_dates(&paper) };
        dates.truncate(MOST_DATES);
        let is_alike = |(_, table): &(&str, &Termtab)| Profile::of_1979(table).model.name == model.name;
        let tables = match model.name {
            _ if source.options.names_table() => vec![None],
            "37" => vec![None, Some("37"), Some("lp"), Some("tn300")],
            _ => Termtab::builtins().filter(is_alike).map(|(name, _)| Some(name)).collect(),
        };
        Self { source, archive, dates, tables, papers: vec![(model, paper)], seen: Vec::new() }
    }

    fn guess(&self) -> Settings {
        let (mut guess, flags) = (self.source.as_told(), self.source.flags);
        let is_berkeley = flags.system.root().is_some_and(|root| root.join("usr/share/tmac").is_dir());
        if flags.nroff.edition.is_none() && is_berkeley {
            guess.formatting.edition = Edition::Bsd;
        }
        guess.formatting.date = self.dates.first().copied().unwrap_or(guess.formatting.date);
        guess.formatting.table = self.tables[0];
        guess.formatting.uses_tabs =
            self.archive.contains(&b'\t') && !flags.nroff.words.iter().any(|word| word == "-h");
        guess
    }

    /// The settings that differ from `from` in one thing. The table and col count as one.
    fn neighbours(&self, from: &Settings) -> Vec<Settings> {
        let (flags, mut neighbours) = (self.source.flags, Vec::new());
        let mut with = |change: &dyn Fn(&mut Settings)| {
            let mut neighbour = from.clone();
            change(&mut neighbour);
            neighbours.push(neighbour);
        };
        with(&|next| next.formatting.uses_tabs ^= true);
        with(&|next| next.formatting.spaces_evenly ^= true);
        with(&|next| next.formatting.runs_tbl ^= self.source.plan.tables);
        with(&|next| next.formatting.runs_neqn ^= self.source.plan.equations);
        self.dates.iter().for_each(|&date| with(&|next| next.formatting.date = date));
        for edition in [Edition::V7, Edition::Bsd].into_iter().filter(|_| flags.nroff.edition.is_none()) {
            with(&|next| next.formatting.edition = edition);
        }
        for col in COL_FLAGS.into_iter().filter(|col| col.is_some() || !flags.stages.col) {
            // col makes its own tabs.
            let uses_tabs = from.formatting.uses_tabs && col.is_none();
            for &table in &self.tables {
                with(&|next| {
                    (next.formatting.table, next.col, next.formatting.uses_tabs) = (table, col, uses_tabs)
                });
            }
        }
        neighbours
    }

    /// `None` if these settings give bytes that have been tried.
    fn attempt(&mut self, settings: Settings) -> Result<Option<Attempt>, Failure> {
        let Run { bytes, remarks } = self.source.format(&settings)?;
        if self.seen.contains(&bytes) {
            return Ok(None);
        }
        self.seen.push(bytes.clone());
        let Some(agreed) = first_difference(&bytes, self.archive) else {
            return Ok(Some(Attempt {
                settings,
                differences: Vec::new(),
                remarks: Vec::new(),
                bytes_wrong: None,
            }));
        };
        let model = self.source.machine(&settings.formatting)?;
        let known = self.papers.iter().position(|(known, _)| *known == model).unwrap_or_else(|| {
            self.papers.push((model, compare::paper_of(self.archive, &model)));
            self.papers.len() - 1
        });
        let differences = compare::differences(&compare::paper_of(&bytes, &model), &self.papers[known].1);
        Ok(Some(Attempt { settings, differences, remarks, bytes_wrong: Some(self.archive.len() - agreed) }))
    }

    pub fn nearest(mut self) -> Result<Attempt, Failure> {
        let guess = self.guess();
        let bare = Formatting { runs_tbl: false, runs_neqn: false, ..guess.formatting.clone() };
        let first = match self.attempt(guess.clone()) {
            // The archive's maker may not have run the stage that fails.
            Err(failure) if bare != guess.formatting => {
                self.attempt(Settings { formatting: bare, ..guess }).map_err(|_| failure)
            }
            first => first,
        };
        let mut best = first?.ok_or_else(|| Failure::new("it cannot be formatted"))?;
        let mut untried = self.neighbours(&best.settings).into_iter();
        while best.bytes_wrong.is_some()
            && let Some(settings) = untried.next()
        {
            if let Ok(Some(attempt)) = self.attempt(settings)
                && attempt.distance() < best.distance()
            {
                best = attempt;
                untried = self.neighbours(&best.settings).into_iter();
            }
        }
        Ok(best)
    }
}
