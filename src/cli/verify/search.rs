//! Looks for the settings that made an archived printout. It begins with a guess, and changes one thing at a time.

use std::path::Path;
use std::rc::Rc;

use platen::col::Col;
use platen::compare::{self, Difference, Kind};
use platen::format::{Document, Plan};
use platen::input::Input;
use platen::line::Profile;
use platen::message::{Message, Status};
use platen::nroff::{Date, Edition, Options};
use platen::paper::Paper;
use platen::printer::Model;
use platen::termtab::Termtab;

use super::settings::{Formatting, Settings};
use crate::cli::compare::first_difference;
use crate::cli::failure::Failure;
use crate::cli::job::{self, JobFlags};
use crate::cli::system::System;
use crate::cli::tables;

const MOST_DATES: usize = 4;
const COL_FLAGS: [Option<&str>; 7] =
    [None, Some(""), Some("x"), Some("b"), Some("bx"), Some("f"), Some("fx")];

/// A source that is ready to be formatted in any way.
pub struct Source<'a> {
    path: &'a Path,
    flags: &'a JobFlags,
    host: System<'a>,
    document: Document,
    /// What the document shows, and that with the user's flags.
    shown: Plan,
    plan: Plan,
    options: Options,
    done: Vec<(Formatting, Rc<[u8]>)>,
}

/// How near some settings have come.
pub struct Attempt {
    pub settings: Settings,
    pub differences: Vec<Difference>,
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

/// The last thing that has been said, for a failure whose messages were gathered.
fn last_words(host: &mut System) -> Failure {
    let mut messages = host.gathered.iter_mut().flat_map(|messages| messages.drain(..).rev());
    match messages.find(|message| message.summary.is_some()) {
        Some(Message { summary: Some(summary), hint, .. }) => Failure::Explained { what: summary, hint },
        _ => Failure::new("it cannot be formatted"),
    }
}

impl<'a> Source<'a> {
    pub fn read(path: &'a Path, flags: &'a JobFlags) -> Result<Self, Failure> {
        let (inputs, options) = ([Input::File(path.into())], flags.nroff.options()?);
        let mut host = flags.host(&inputs);
        (host.gathered, host.is_unattended) = (Some(Vec::new()), true);
        let document = Document::read(&inputs, &mut host).map_err(|_| last_words(&mut host))?;
        let shown = document.plan(&mut host);
        let mut plan = shown.clone();
        flags.stages.overrule(&mut plan);
        job::require_package(&document, options.package().or(plan.package.as_deref()), &mut host)?;
        plan.col = None;
        Ok(Self { path, flags, host, document, shown, plan, options, done: Vec::new() })
    }

    /// The settings that the user's flags give.
    pub fn as_told(&self) -> Settings {
        let formatting = Formatting {
            edition: self.options.edition,
            date: self.options.date,
            table: None,
            uses_tabs: false,
            spaces_evenly: false,
            runs_tbl: self.plan.tables,
            runs_neqn: self.plan.equations,
        };
        Settings { formatting, col: self.flags.stages.col.then_some("") }
    }

    pub fn command(&self, settings: &Settings) -> String {
        let mut others = self.flags.system.words();
        let switches = [
            (settings.formatting.runs_tbl, self.shown.tables, ["--no-tbl", "--tbl"]),
            (settings.formatting.runs_neqn, self.shown.equations, ["--no-neqn", "--neqn"]),
            (self.plan.eqnchar, false, ["", "--eqnchar"]),
            (self.plan.package.is_some(), self.shown.package.is_some(), ["--no-package", ""]),
        ];
        others.extend(
            switches
                .iter()
                .filter(|(is, shown, _)| is != shown)
                .map(|(is, _, flags)| flags[usize::from(*is)].into()),
        );
        others.extend(
            self.plan
                .package
                .iter()
                .filter(|_| self.options.package().is_none())
                .map(|name| format!("-m{name}")),
        );
        others.extend(self.flags.nroff.words.iter().cloned());
        settings.command(&others, self.path)
    }

    fn options(&self, formatting: &Formatting) -> Result<Options, Failure> {
        let mut options = self.options.clone();
        (options.edition, options.date) = (formatting.edition, formatting.date);
        formatting.nroff_flags().try_for_each(|flag| options.apply_flag(&flag)).map_err(Failure::new)?;
        Ok(options)
    }

    fn machine(&self, formatting: &Formatting) -> Result<Model, Failure> {
        let table = tables::find(self.options(formatting)?.table_name(), self.flags.system.root())?;
        // The Model 37 reads all that the other machines without plotting do, and what col makes of it.
        Ok(Some(Profile::of_1979(&table))
            .filter(|profile| !profile.needs_col())
            .map(|profile| profile.model)
            .unwrap_or_default())
    }

    fn run_nroff(&mut self, formatting: &Formatting) -> Result<Rc<[u8]>, Failure> {
        if let Some((_, bytes)) = self.done.iter().find(|(done, _)| done == formatting) {
            return Ok(bytes.clone());
        }
        let (options, mut plan, mut bytes) = (self.options(formatting)?, self.plan.clone(), Vec::new());
        (plan.tables, plan.equations) = (formatting.runs_tbl, formatting.runs_neqn);
        let table = tables::find(options.table_name(), self.flags.system.root())?;
        self.host.gathered = Some(Vec::new());
        let status = self.document.format(&plan, &table, &options, &mut self.host, &mut bytes)?;
        // What the original printed before it gave up may be just what was archived.
        if status == Status::LIMIT || status != Status::SUCCESS && bytes.is_empty() {
            return Err(last_words(&mut self.host));
        }
        let bytes = Rc::<[u8]>::from(bytes);
        self.done.push((formatting.clone(), bytes.clone()));
        Ok(bytes)
    }

    pub fn format(&mut self, settings: &Settings) -> Result<Rc<[u8]>, Failure> {
        let bytes = self.run_nroff(&settings.formatting)?;
        let Some(options) = settings.col_options() else { return Ok(bytes) };
        let (mut col, mut filtered) = (Col::new(options), Vec::new());
        col.feed(&bytes, &mut filtered).and_then(|()| col.finish(&mut filtered))?;
        Ok(filtered.into())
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
        let bytes = self.source.format(&settings)?;
        if self.seen.contains(&bytes) {
            return Ok(None);
        }
        self.seen.push(bytes.clone());
        let Some(agreed) = first_difference(&bytes, self.archive) else {
            return Ok(Some(Attempt { settings, differences: Vec::new(), bytes_wrong: None }));
        };
        let model = self.source.machine(&settings.formatting)?;
        let known = self.papers.iter().position(|(known, _)| *known == model).unwrap_or_else(|| {
            self.papers.push((model, compare::paper_of(self.archive, &model)));
            self.papers.len() - 1
        });
        let differences = compare::differences(&compare::paper_of(&bytes, &model), &self.papers[known].1);
        Ok(Some(Attempt { settings, differences, bytes_wrong: Some(self.archive.len() - agreed) }))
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
