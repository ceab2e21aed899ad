//! From the user's files to bytes for a machine: the flags and the steps that `view`, `render`, `print` and `trace` share.

use std::path::PathBuf;

use platen::host::Host;
use platen::input::Input;
use platen::job::{Book, Kind, Printout, Receipt, Settings};
use platen::line::{Profile, Warning};
use platen::nroff::Options;
use platen::paper::Face;

use super::inputs_of;
use super::job::{JobFlags, ManualFlag};
use super::nroff;
use super::printers::{Choice, PrinterFlags};
use crate::cli::host::System;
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

    /// Opens the files, and formats the documents of a book in parallel. `adjust` sets the line, before anything is made
    /// for it. This and the use of the book have to be within [`System::run`], which gives the formatter its stack.
    pub fn open(
        &self,
        inputs: &[Input],
        choice: &Choice,
        host: &mut System,
        adjust: impl Adjust,
    ) -> Result<Book, Failure> {
        let find_table = |name: &str, _: &mut dyn Host| nroff::find_table(name, self.job.system.root());
        let mut book = Book::open_with(inputs, self.settings(choice)?, host, find_table)?;
        adjust(&mut book.job.profile)?;
        host.waits_for_paper = false;
        book.format_ahead(|job, parts| {
            threads::map_in_parallel(parts, "documents", self.job.system.policy().limits, |part| {
                let mut host = self.job.host(part.origins());
                (host.gathered, host.is_unattended) = (Some(Vec::new()), true);
                (job.print(part, &mut host), host.gathered.unwrap_or_default())
            })
        })?;
        Ok(book)
    }

    /// Has `work` use the book of the user's files. Messages are shown as they come.
    pub fn with_book<T: Send>(
        &self,
        choice: &Choice,
        adjust: impl Adjust,
        work: impl FnOnce(Book, &mut System) -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        let inputs = inputs_of(&self.files);
        self.job.host(&inputs).run(|host| {
            let book = self.open(&inputs, choice, host, adjust)?;
            book.foreign_codes().inspect(warn);
            work(book, host)
        })
    }

    /// For `--verbose`: the stages that each document has been through.
    pub fn describe(&self, receipt: &Receipt, options: &Options, host: &mut System) {
        receipt.plans.iter().for_each(|plan| self.job.describe(plan, options, host));
    }

    /// All the codes for the user's files.
    pub fn load(&self, choice: &Choice, adjust: impl Adjust) -> Result<Printout, Failure> {
        self.with_book(choice, adjust, |book, host| self.print(book, host))
    }

    /// The same, but formatted output is never retyped, and its codes are not warned of.
    pub fn load_as_is(mut self, choice: &Choice) -> Result<Printout, Failure> {
        self.as_is = true;
        let inputs = inputs_of(&self.files);
        self.load_with(&inputs, choice, &mut self.job.host(&inputs), |_: &mut Profile| Ok(()))
    }

    pub fn load_with(
        &self,
        inputs: &[Input],
        choice: &Choice,
        host: &mut System,
        adjust: impl Adjust,
    ) -> Result<Printout, Failure> {
        host.run(|host| self.print(self.open(inputs, choice, host, adjust)?, host))
    }

    fn print(&self, book: Book, host: &mut System) -> Result<Printout, Failure> {
        let (options, printout) = (book.job.settings().options.clone(), book.print(host)?);
        self.describe(printout.receipt(), &options, host);
        Ok(printout)
    }
}

/// Changes the line that a book is to be sent on.
pub trait Adjust: FnOnce(&mut Profile) -> Result<(), Failure> + Send {}

impl<F: FnOnce(&mut Profile) -> Result<(), Failure> + Send> Adjust for F {}

pub fn warn(warning: &Warning) {
    complain(format_args!("warning: {warning}"), warning.hint());
}
