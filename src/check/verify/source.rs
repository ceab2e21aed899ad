//! A source that is read once, and then formatted in any number of ways.

use std::collections::HashMap;
use std::io::{self, Write};
use std::rc::Rc;

use super::host::Unattended;
use super::settings::{Package, Settings, Stages};
use super::{Request, Tables};
use crate::host::Host;
use crate::host::message::{Message, Status};
use crate::job::format::{Document, Plan};
use crate::nroff::{Edition, Options};
use crate::termtab::Termtab;

const MOST_REMARKS: usize = 3;

pub struct Source<'a> {
    pub request: &'a Request,
    /// What the user's flags come to.
    pub options: Options,
    host: Unattended<'a>,
    find_table: &'a Tables<'a>,
    tables: HashMap<String, Result<Rc<Termtab>, Message>>,
    /// The key says whether the input is raw, and whether soelim is left out.
    readings: HashMap<(bool, bool), Rc<Reading>>,
    /// It takes long to reach a limit, so what has reached one is not run again.
    runaways: Vec<((Stages, Edition), Message)>,
    /// nroff's own output, before col.
    done: Vec<(Settings, Run)>,
}

/// The document as it is read in one way, and what `format` would do with it.
struct Reading {
    document: Document,
    plan: Plan,
    /// Why `format` would refuse to go on.
    missing_macros: Option<Message>,
}

/// What one way of formatting gave, and what was said on the way.
#[derive(Clone)]
pub struct Run {
    pub bytes: Rc<[u8]>,
    pub remarks: Vec<String>,
}

impl<'a> Source<'a> {
    pub fn read(
        request: &'a Request,
        host: &'a mut dyn Host,
        find_table: &'a Tables<'a>,
    ) -> Result<Self, Message> {
        let mut options = Options::new(request.today);
        for flag in &request.flags {
            options.apply_flag(flag).map_err(|error| Message::new(error.to_string()))?;
        }
        let (host, (tables, readings, runaways, done)) = (Unattended::new(host), Default::default());
        let mut source = Self { request, options, host, find_table, tables, readings, runaways, done };
        source.reading(Stages::default())?;
        Ok(source)
    }

    fn reading(&mut self, stages: Stages) -> Result<Rc<Reading>, Message> {
        let key = (stages.is_raw, stages.no_soelim);
        if let Some(reading) = self.readings.get(&key) {
            return Ok(reading.clone());
        }
        let (host, mut overrides) = (&mut self.host, self.request.overrides.clone());
        host.is_raw = stages.is_raw;
        // Readings that decode alike share one document and its survey, and all of them share the included files.
        let document = match self.readings.get(&(stages.is_raw, !stages.no_soelim)) {
            Some(alike) => alike.document.clone(),
            None => {
                let read =
                    Document::read_for(self.request.edition.unwrap_or_default(), &self.request.sources, host);
                let document = read.map_err(|_| host.last_error())?;
                let document = if self.request.is_typeset { document.for_typesetter() } else { document };
                self.readings
                    .values()
                    .fold(document, |document, other| document.sharing_files_with(&other.document))
            }
        };
        if stages.no_soelim {
            overrides.soelim = Some(false);
        }
        let mut plan = document.plan_with(&overrides, host);
        if plan.tables || plan.equations {
            // Once these stages are forced, one that fails cannot be dropped silently, so the command will say so.
            (overrides.tables, overrides.equations) = (Some(plan.tables), Some(plan.equations));
            plan = document.plan_with(&overrides, host);
        }
        let is_guessed = self.options.package().is_none();
        let missing_macros = is_guessed.then(|| document.require_macros(&plan, host).err()).flatten();
        let reading = Rc::new(Reading { document, plan, missing_macros });
        self.readings.insert(key, reading.clone());
        Ok(reading)
    }

    /// What runs before nroff, and the macro package.
    pub fn plan(&mut self, stages: Stages) -> Result<Plan, Message> {
        let reading = self.reading(stages)?;
        let mut plan = reading.plan.clone();
        plan.citations &= !stages.no_refer;
        plan.tables &= !stages.no_tbl;
        plan.equations &= !stages.no_neqn;
        plan.col = None;
        match stages.package {
            Package::Usual => reading.missing_macros.clone().map_or(Ok(()), Err)?,
            Package::None => plan.package = None,
            Package::Named(name) => plan.package = Some(name.into()),
        }
        Ok(plan)
    }

    /// Whether `--raw-input` could change the text. If the document includes other files, it is assumed that it could.
    pub fn may_differ_raw(&mut self) -> bool {
        if self.host.settles_decoding() {
            return false;
        }
        let raw = Stages { is_raw: true, ..Stages::default() };
        let (Ok(decoded), Ok(raw)) = (self.reading(Stages::default()), self.reading(raw)) else {
            return false;
        };
        let mut files = decoded.document.files.iter().zip(&raw.document.files);
        self.host.has_included || files.any(|(decoded, raw)| decoded.bytes() != raw.bytes())
    }

    fn options(&self, settings: Settings) -> Options {
        let mut options = self.options.clone();
        (options.edition, options.date) = (settings.edition, settings.date);
        settings.table.inspect(|table| options.set_table(table));
        options.set_tabs(options.has_tabs() || settings.uses_tabs);
        options.set_even_spacing(options.has_even_spacing() || settings.spaces_evenly);
        options
    }

    pub fn table(&mut self, settings: Settings) -> Result<Rc<Termtab>, Message> {
        // troff reads no table, so none is to be sought in an old system.
        let name = if self.request.is_typeset {
            "37".into()
        } else {
            self.options(settings).table_name().to_owned()
        };
        let find = |name: &String| (self.find_table)(name).map(Rc::new).map_err(Message::new);
        self.tables.entry(name).or_insert_with_key(find).clone()
    }

    /// Sends nroff's own bytes to `output`, which can stop it by failing. It returns the first few messages.
    pub fn run_nroff(&mut self, settings: Settings, output: &mut dyn Write) -> Result<Vec<String>, Message> {
        let (stages, key) = (settings.stages, (settings.stages, settings.edition));
        if let Some((_, message)) = self.runaways.iter().find(|(runaway, _)| *runaway == key) {
            return Err(message.clone());
        }
        let (reading, plan) = (self.reading(stages)?, self.plan(stages)?);
        let (options, table) = (self.options(settings), self.table(settings)?);
        self.host.is_raw = stages.is_raw;
        self.host.messages.clear();
        let mut output = Watched { output, is_empty: true };
        let status = match self.request.is_typeset {
            true => reading.document.typeset(&plan, &options, &mut self.host, &mut output),
            false => reading.document.format(&plan, &table, &options, &mut self.host, &mut output),
        };
        match status.map_err(|error| Message::new(error.to_string()))? {
            Status::LIMIT => {
                let message = self.host.last_error();
                self.runaways.push((key, message.clone()));
                Err(message)
            }
            // A failure counts only if nothing was printed, because the archive may be of a run that failed too.
            status if status != Status::SUCCESS && output.is_empty => Err(self.host.last_error()),
            _ => {
                let summaries = self.host.messages.drain(..).filter_map(|message| message.summary);
                Ok(summaries.take(MOST_REMARKS).collect())
            }
        }
    }

    pub fn format(&mut self, settings: Settings) -> Result<Run, Message> {
        let run = self.before_col(Settings { col: None, ..settings })?;
        let Some(mut col) = settings.col_filter() else { return Ok(run) };
        let mut filtered = Vec::new();
        let written = col.feed(&run.bytes, &mut filtered).and_then(|()| col.finish(&mut filtered));
        written.map_err(|error| Message::new(error.to_string()))?;
        Ok(Run { bytes: filtered.into(), ..run })
    }

    fn before_col(&mut self, settings: Settings) -> Result<Run, Message> {
        if let Some((_, run)) = self.done.iter().find(|(done, _)| *done == settings) {
            return Ok(run.clone());
        }
        let mut bytes = Vec::new();
        let remarks = self.run_nroff(settings, &mut bytes)?;
        let run = Run { bytes: bytes.into(), remarks };
        self.done.push((settings, run.clone()));
        Ok(run)
    }
}

/// Notes whether anything has been written.
struct Watched<'a> {
    output: &'a mut dyn Write,
    is_empty: bool,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_empty &= bytes.is_empty();
        self.output.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
