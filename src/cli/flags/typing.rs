//! From the user's files to bytes for a machine: the flags and the steps that `view`, `render`, `print` and `trace` share.

use std::path::PathBuf;

use platen::input::Input;
use platen::job::{Job, Kind, Part, Printout, Settings};
use platen::line::{Profile, Warning};
use platen::message::{Message, Status};
use platen::paper::Face;

use super::job::{JobFlags, ManualFlag};
use super::nroff;
use super::printers::{Choice, PrinterFlags};
use crate::cli::host::{System, inputs, tables};
use crate::cli::process::{Failure, complain, threads};

#[derive(clap::Args, Clone, Debug)]
pub struct TypingFlags {
    /// Roff, Markdown, plain text or formatted output, or a folder of them; `-`, or no file, is the standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    #[command(flatten)]
    manual: ManualFlag,

    /// The files are roff, however they look
    #[arg(long, group = "kind")]
    source: bool,

    /// The files are Markdown
    #[arg(long, group = "kind")]
    markdown: bool,

    /// The files are plain text, to be typed as they stand
    #[arg(long, group = "kind")]
    text: bool,

    /// The files are formatted output, to be retyped if they were made for another machine
    #[arg(long, group = "kind")]
    formatted: bool,

    /// Send formatted output as it is, whatever the machine will make of it
    #[arg(long, conflicts_with_all = ["source", "markdown", "text"])]
    as_is: bool,

    /// Strike bold twice where the machine has no bold [default: with --printer]
    #[arg(long, overrides_with = "no_embolden")]
    embolden: bool,

    /// Strike bold once
    #[arg(long)]
    no_embolden: bool,

    /// The fonts that were mounted for formatted output of troff, which does not name them [default: R,I,B,S]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_face)]
    fonts: Vec<Face>,

    #[command(flatten)]
    pub job: JobFlags,

    #[command(flatten)]
    printer: PrinterFlags,
}

fn parse_face(name: &str) -> Result<Face, &'static str> {
    Face::named(name).ok_or("a font's name is one or two letters, as in PA,PI,PB")
}

impl TypingFlags {
    /// Finds the machine, and adds the manual pages to the files.
    pub fn choose(&mut self) -> Result<Choice, Failure> {
        self.manual.add_to(&mut self.files, self.job.system.root())?;
        if self.fonts.len() > 4 {
            return Err(Failure::new("--fonts names too many: the typesetter holds four"));
        }
        self.printer.choice()
    }

    fn settings(&self, choice: &Choice) -> Result<Settings, Failure> {
        let mut settings = Settings::new(self.job.nroff.options()?);
        if choice.machine.is_typesetter() && settings.options.names_table() {
            return Err(nroff::has_no_table());
        }
        (settings.overrides, settings.machine) = (self.job.stages.overrides(), choice.machine.clone());
        let kinds = [
            (self.source, Kind::Roff),
            (self.markdown, Kind::Markdown),
            (self.text, Kind::Text),
            (self.formatted, Kind::Formatted),
        ];
        settings.kind = kinds.into_iter().find(|(is_given, _)| *is_given).map(|(_, kind)| kind);
        // The table and the wait for a new sheet are the machine's affair.
        let is_for_machine = |flag: &String| flag.starts_with("-T") || flag.starts_with("-s");
        let overrides = &settings.overrides;
        settings.expects_roff = !self.job.nroff.words.iter().all(is_for_machine)
            || [overrides.tables, overrides.equations].contains(&Some(true));
        settings.fonts.clone_from(&self.fonts);
        settings.chooses_edition = self.job.nroff.edition.is_none();
        settings.as_is = self.as_is;
        settings.emboldens =
            (self.embolden || self.no_embolden).then_some(self.embolden).or(choice.saved.embolden);
        Ok(settings)
    }

    /// Formatted output is never retyped, and its codes are not warned of.
    pub fn load_as_is(mut self, choice: &Choice) -> Result<Printout, Failure> {
        self.as_is = true;
        let inputs = inputs::of_operands(&self.files);
        self.load_with(&inputs, choice, &mut self.job.host(&inputs), |_| Ok(()))
    }

    /// Shows messages as they come. `adjust` sets the line, before anything is made for it.
    pub fn load(
        &self,
        choice: &Choice,
        adjust: impl FnOnce(&mut Profile) -> Result<(), Failure>,
    ) -> Result<Printout, Failure> {
        let inputs = inputs::of_operands(&self.files);
        let printout = self.load_with(&inputs, choice, &mut self.job.host(&inputs), adjust)?;
        if self.as_is && printout.given_bytes().is_some() {
            printout.typescript.foreign_codes().inspect(warn);
        }
        Ok(printout)
    }

    pub fn load_with(
        &self,
        inputs: &[Input],
        choice: &Choice,
        host: &mut System,
        adjust: impl FnOnce(&mut Profile) -> Result<(), Failure>,
    ) -> Result<Printout, Failure> {
        let settings = self.settings(choice)?;
        let Documents { parts, is_book, status } = self.read(inputs, &settings, host)?;
        let mut job = Job::new(settings, &parts, |name| tables::find(name, self.job.system.root()))?;
        adjust(&mut job.profile)?;
        if is_book {
            let mut book = print_book(&job, &parts, &self.job)?;
            book.status = if status == Status::SUCCESS { book.status } else { status };
            return Ok(book);
        }
        host.waits_for_paper = false;
        let printout = host.run(|host| job.print(&parts[0], host).map_err(Failure::Reported))?;
        printout.plan.iter().for_each(|plan| self.job.describe(plan, &job.settings().options, host));
        Ok(printout)
    }

    /// Each file in a folder is a document of its own, and one that cannot be read is left out.
    fn read(&self, inputs: &[Input], settings: &Settings, host: &mut System) -> Result<Documents, Failure> {
        let (mut parts, mut named, mut status, mut has_folder) =
            (Vec::new(), Vec::new(), Status::SUCCESS, false);
        for input in inputs {
            let folder = match input {
                Input::File(path) if path.is_dir() => path,
                _ => {
                    named.push(Part::read(input, host).map_err(Failure::Reported)?);
                    continue;
                }
            };
            has_folder = true;
            parts.extend(settings.documents(std::mem::take(&mut named), host));
            let files = inputs::in_folder(folder, !self.job.system.safe)?;
            if files.is_empty() {
                return Err(Failure::about(folder, "there is no file in this folder"));
            }
            for path in files {
                Part::read(&Input::File(path), host)
                    .map_or_else(|failed| status = failed, |part| parts.push(part));
            }
        }
        parts.extend(settings.documents(named, host));
        // A shell's `*` puts ch10 before ch2. Any other order is the user's own.
        if !has_folder && parts.is_sorted_by_key(Part::name) {
            parts.sort_by(|one, other| inputs::natural_order(&one.name(), &other.name()));
        }
        if parts.is_empty() {
            return Err(Failure::Reported(status));
        }
        Ok(Documents { is_book: has_folder || parts.len() > 1, parts, status })
    }
}

struct Documents {
    parts: Vec<Part>,
    is_book: bool,
    /// Of the files that have been left out.
    status: Status,
}

pub fn warn(warning: &Warning) {
    let hint = match warning {
        Warning::TooWide { .. } => {
            Some("shorten the lines with .ll, or give the carriage's true width with --columns")
        }
        Warning::PiledUp(_) => Some("shorten the line, or set it smaller with .ps"),
        Warning::MeantFor(_) => Some("without --as-is it is retyped for this one"),
        Warning::Loses(_) => Some("--printer NAME sets the waits and flow control that a machine needs"),
        _ => None,
    };
    complain(format_args!("warning: {warning}"), hint);
}

/// The status is the first that is not success. It is a failure only if no document has come out.
fn print_book(job: &Job, parts: &[Part], flags: &JobFlags) -> Result<Printout, Failure> {
    let outcomes = threads::map_in_parallel(parts, "documents", flags.system.policy().limits, |part| {
        let mut host = flags.host(part.origins());
        (host.gathered, host.is_unattended) = (Some(Vec::new()), true);
        (job.print(part, &mut host), host)
    })?;

    let (mut printouts, mut failure) = (Vec::new(), None);
    for (part, (outcome, mut host)) in parts.iter().zip(outcomes) {
        show_messages(part.origins(), &mut host);
        match outcome {
            Ok(printout) => {
                printout
                    .plan
                    .iter()
                    .for_each(|plan| flags.describe(plan, &job.settings().options, &mut host));
                printouts.push(printout);
            }
            Err(status) => {
                complain(format_args!("{} is left out", part.name()), None);
                failure.get_or_insert(status);
            }
        }
    }
    if let Some(status) = failure.filter(|_| printouts.is_empty()) {
        return Err(Failure::Reported(status));
    }
    let mut book = job.book(printouts);
    book.status = failure.filter(|_| book.status == Status::SUCCESS).unwrap_or(book.status);
    Ok(book)
}

/// Among many documents, each message has to say which it is about.
fn show_messages(origins: &[Input], host: &mut System) {
    let name = origins[0].name();
    for mut message in host.gathered.take().into_iter().flatten() {
        if let Message { place: None, summary: Some(summary), .. } = &mut message
            && !summary.contains(&name)
        {
            *summary = format!("{name}: {summary}");
        }
        host.show(message);
    }
}
