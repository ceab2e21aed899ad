//! The files that go through nroff or troff: roff itself, and Markdown.

use std::io::{self, Write};

use super::best_page::{self, CompletedTable};
use super::{Error, Job, Output, Part, Receipt, refuse};
use crate::host::message::{Message, Status};
use crate::host::{self, Host, Recorder};
use crate::job::format::dropped::dropped_text;
use crate::job::format::edition::{later_language, needs_later};
use crate::job::format::{Document, Overrides, Plan};
use crate::job::markdown::{self, Measure};
use crate::machine::line::{Adapter, Typescript};
use crate::machine::printer::Mounting;
use crate::machine::text::Speller;
use crate::nroff::Options;
use crate::paper::{Face, Ruling};
use crate::source::edition::Edition;
use crate::source::input::{Input, Text};
use crate::source::lines::Formatter;
use crate::source::survey::{Heading, Outline};
use crate::troff::FontChange;

/// Reads `inputs` as one document of roff. The host is warned of each that seems to be something else.
pub fn read_as_roff(inputs: &[Input], host: &mut dyn Host) -> Result<Document, Status> {
    read_as_roff_for(Edition::V7, inputs, host)
}

/// The same for the edition that it will be formatted with.
pub fn read_as_roff_for(edition: Edition, inputs: &[Input], host: &mut dyn Host) -> Result<Document, Status> {
    let mut files = Vec::new();
    for input in inputs {
        let part = Part::read(input, host)?;
        if let Some(warning) = part.misread_as_roff() {
            let hint = warning.hint.clone();
            host.report(warning.hinted(
                hint.as_deref().unwrap_or("`platen view`, `render` and `print` take it for what it is"),
            ));
        }
        files.extend(part.inputs());
    }
    Document::read_for(edition, &files, host)
}

/// The plan for a document of roff. The host is told of text that nroff will drop, and of macros that cannot be had.
///
/// A manual page in the later edition is not searched for such text. Programs write most of them, and make no such slips.
pub fn checked_plan(
    document: &Document,
    overrides: &Overrides,
    options: &Options,
    host: &mut dyn Host,
) -> Result<Plan, Status> {
    let plan = plan_with_macros(document, overrides, options, host)?;
    if !document.formatter.is_later() || options.package().or(plan.package.as_deref()) != Some("an") {
        warn_of_losses(document, &plan, options, host);
    }
    Ok(plan)
}

fn plan_with_macros(
    document: &Document,
    overrides: &Overrides,
    options: &Options,
    host: &mut dyn Host,
) -> Result<Plan, Status> {
    let plan = document.plan_with(overrides, host);
    if options.package().is_none()
        && let Err(message) = document.require_macros(&plan, host)
    {
        host.report(message);
        return Err(Status::UNREADABLE);
    }
    if options.package() == Some("an") && plan.package.as_deref() == Some("doc") {
        let warning =
            format!("warning: {} is written for the -mdoc macros, and -man drops its text", document.name());
        host.report(Message::new(warning).hinted(document.way_round_mdoc()));
    }
    document.figure_warnings(host).into_iter().for_each(|warning| host.report(warning));
    Ok(plan)
}

fn warn_of_losses(document: &Document, plan: &Plan, options: &Options, host: &mut dyn Host) {
    let dropped = dropped_text(document, options.package().or(plan.package.as_deref()), host);
    later_language(document).into_iter().chain(dropped).for_each(|message| host.report(message));
}

impl Job {
    pub(super) fn roff(&self, part: &Part, host: &mut dyn Host, output: Output) -> Result<Receipt, Error> {
        let mut options = self.settings.options.clone();
        let document = self.read_roff(part, host)?;
        options.edition = document.formatter.edition;
        if let Some(warning) = part.misread_as_roff().filter(|_| self.settings.kind.is_none()) {
            host.report(warning.hinted("nroff's flags have been given; --text types it as it stands"));
        }
        options.emboldens = self.settings.emboldens.unwrap_or(self.settings.machine.model.is_some());
        let plan = plan_with_macros(&document, &self.settings.overrides, &options, host)?;
        warn_of_losses(&document, &plan, &options, host);
        let receipt = self.format(part, &self.on_own_forms(&document), &plan, options, host, output)?;
        Ok(Receipt { outline: document.survey(host).outline.clone(), ..receipt })
    }

    /// The document, for the edition and the formatter that it is to have.
    fn read_roff(&self, part: &Part, host: &mut dyn Host) -> Result<Document, Status> {
        let read_for = |edition, host: &mut dyn Host| {
            let document = part.document(edition, host)?;
            Ok(if self.profile.model.is_typesetter() { document.for_typesetter() } else { document })
        };
        let may_choose = self.settings.chooses_edition && self.settings.options.edition == Edition::V7;
        let mut first = Recorder::new(host);
        let read = read_for(self.settings.options.edition, &mut first);
        let need = read.as_ref().ok().filter(|_| may_choose).and_then(|document| {
            // A page in -mdoc will be refused, unless an old system has those macros.
            let need = needs_later(document, &mut first)?;
            (document.plan(&mut first).package.as_deref() != Some("doc")).then_some(need)
        });
        let messages = first.messages;
        match need {
            Some(need) => {
                host.report(need.announcement());
                Ok(read_for(Edition::Later, host)?.sharing_files_with(&read?))
            }
            None => {
                messages.into_iter().for_each(|message| host.report(message));
                read
            }
        }
    }

    /// A machine whose forms are not eleven inches long gets pages to fit, unless the document sets their length.
    fn on_own_forms(&self, document: &Document) -> Document {
        // The packages' margins leave no room on a shorter page, and troff cannot measure a longer.
        let lines = self.profile.lines_per_sheet();
        match self.profile.model.ruling.page != Ruling::PICA.page && (20..=450).contains(&lines) {
            // The register asks our -ms to fit its cover sheets to the page too.
            true => document.after(format!(".pl {lines}\n.nr @_ 1\n")),
            false => document.clone(),
        }
    }

    pub(super) fn markdown(
        &self,
        part: &Part,
        host: &mut dyn Host,
        output: Output,
    ) -> Result<Receipt, Error> {
        let most_bytes = host.policy().limits.stored_text;
        let text = part.text(most_bytes, host)?;
        self.announce(part, "Markdown, and is set with -ms; --text types it as it stands", host);
        let (measure, mut speller) = (
            Measure::new(&self.profile, self.settings.machine.columns.is_some()),
            Speller::new(&self.profile),
        );
        let converted = markdown::convert(&text, measure, &mut speller, most_bytes)
            .map_err(|limit| host::stop_at(limit, host))?;
        converted.warning.into_iter().chain(speller.warning()).for_each(|warning| host.report(warning));

        let document = self.own_roff(part, converted.roff);
        let mut overrides = Overrides::default();
        (overrides.no_package, overrides.col) = (true, self.settings.overrides.col);
        let mut plan = document.plan_with(&overrides, host);
        plan.package = (!document.files[0].bytes().is_empty()).then(|| "s".into());
        let mut options = self.settings.options.clone();
        (options.emboldens, options.loses_no_text) = (self.settings.emboldens.unwrap_or(true), true);
        let receipt = self.format(part, &document, &plan, options, host, output)?;

        let heading =
            |markdown::Heading { level, title, typed }| Heading { level, title, typed, is_numbered: false };
        let headings: Vec<Heading> = converted.headings.into_iter().map(heading).collect();
        let title = headings.first().filter(|first| first.level == 1).map(|first| first.title.clone());
        Ok(Receipt { outline: Outline { title, headings, is_manual_page: false }, ..receipt })
    }

    /// Roff of our own making, which stands for `part`.
    fn own_roff(&self, part: &Part, roff: Vec<u8>) -> Document {
        let formatter = Formatter { is_troff: self.profile.model.is_typesetter(), ..Formatter::default() };
        Document::new(vec![Text::new(&part.name(), roff).into()], formatter)
    }

    /// Sets a listing, which needs no stage and no macros.
    pub(super) fn typeset_listing(
        &self,
        part: &Part,
        roff: Vec<u8>,
        host: &mut dyn Host,
        output: Output,
    ) -> Result<Receipt, Error> {
        let (document, options) = (self.own_roff(part, roff), Options::new(self.settings.options.date));
        Ok(Receipt {
            plans: Vec::new(),
            ..self.format(part, &document, &Plan::default(), options, host, output)?
        })
    }

    fn format(
        &self,
        part: &Part,
        document: &Document,
        plan: &Plan,
        mut options: Options,
        host: &mut dyn Host,
        output: Output,
    ) -> Result<Receipt, Error> {
        options.reports_missing = true;
        options.bounds = (!self.is_as_in_1979).then(|| best_page::bounds(&self.profile));
        options.loses_no_text |= !self.is_as_in_1979;
        let adapter = Adapter::new(&self.profile).filter(|_| self.settings.machine.model.is_some());
        let mut pieces = Pieces { piece: self.typescript(Vec::new()), adapter, output, failure: None };
        let outcome = if self.profile.model.is_typesetter() {
            // troff tells only at its end where the fonts are changed, so its codes are handed on as one piece.
            document.typeset_noting_fonts(plan, &options, host, &mut pieces.piece.bytes)
        } else {
            self.type_roff(document, plan, &options, host, &mut pieces).map(|status| (status, Vec::new()))
        };
        let (status, fonts) = match (outcome, pieces.failure.take()) {
            (_, Some(failure)) => return Err(failure.into()),
            (Ok((Status::LIMIT, _)), _) => return Err(Status::LIMIT.into()),
            (Ok(outcome), _) => outcome,
            (Err(error), _) => return Err(refuse(Message::new(error.to_string()), host).into()),
        };
        let mounting = |FontChange { offset, position, name }| {
            Some(Mounting { offset, position, face: Face::named(&name)? })
        };
        pieces.piece.mountings = fonts.into_iter().filter_map(mounting).collect();
        if let Some(mut adapter) = pieces.adapter {
            (pieces.piece.bytes, pieces.piece.replaced) = (adapter.finish(), adapter.replaced);
        }
        (pieces.output)(&pieces.piece)?;
        Ok(Receipt { status, plans: vec![plan.clone()], ..Receipt::of(part.name()) })
    }

    fn type_roff(
        &self,
        document: &Document,
        plan: &Plan,
        options: &Options,
        host: &mut dyn Host,
        bytes: &mut dyn Write,
    ) -> io::Result<Status> {
        if self.is_as_in_1979 {
            return document.format(plan, &self.profile.table, options, host, bytes);
        }
        let (completed, mut plan) = (CompletedTable::new(&self.profile, options.edition), plan.clone());
        plan.has_only_whole_lines = self.profile.needs_col();
        let (status, used) = document.format_noting_codes(&plan, &completed.table, options, host, bytes)?;
        completed.warning(&used, &self.profile).into_iter().for_each(|warning| host.report(warning));
        Ok(status)
    }
}

/// Hands on what nroff writes, adapted to the machine if it needs that.
struct Pieces<'a> {
    piece: Typescript,
    adapter: Option<Adapter<'a>>,
    output: Output<'a>,
    /// Why the output has refused a piece. It is kept here to tell it from nroff's own troubles.
    failure: Option<io::Error>,
}

impl Write for Pieces<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.adapter {
            Some(adapter) => self.piece.bytes = adapter.take(bytes),
            None => self.piece.bytes.extend(bytes),
        }
        let sent = (self.output)(&self.piece);
        self.piece.bytes.clear();
        sent.map(|()| bytes.len()).map_err(|error| self.failure.insert(error).kind().into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
