//! From the user's files to a terminal's bytes: what `format`, `view`, `render` and `print` share.

use std::borrow::Cow;
use std::io::Write;

use platen::col;
use platen::format::{Document, Plan};
use platen::host::Host;
use platen::input::Input;
use platen::message::Status;
use platen::nroff::Options;
use platen::termtab::Termtab;

use super::failure::{Failure, Outcome, complain};
use super::nroff_flags::NroffFlags;
use super::system::System;
use super::system_flags::SystemFlags;
use super::tables;

/// Which stages run, where the user knows better than the document shows.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Stages")]
pub struct StageFlags {
    /// Run tbl, even if the document has no .TS
    #[arg(long, overrides_with = "no_tbl")]
    tbl: bool,

    /// Do not run tbl
    #[arg(long)]
    no_tbl: bool,

    /// Run neqn, even if the document has no .EQ
    #[arg(long, overrides_with = "no_neqn")]
    neqn: bool,

    /// Do not run neqn
    #[arg(long)]
    no_neqn: bool,

    /// Run neqn with the names of /usr/pub/eqnchar defined
    #[arg(long, conflicts_with = "no_neqn")]
    eqnchar: bool,

    /// Load no macro package unless -m names one
    #[arg(long)]
    no_package: bool,

    /// Pass the output through col, for paper that cannot go back
    #[arg(long)]
    pub col: bool,

    /// Show the pipeline that was chosen
    #[arg(long)]
    verbose: bool,
}

impl StageFlags {
    /// Switches on all that `more` has on.
    pub fn add(&mut self, more: &Self) {
        (self.tbl, self.no_tbl) = (self.tbl || more.tbl, self.no_tbl && !more.tbl || more.no_tbl);
        (self.neqn, self.no_neqn) = (self.neqn || more.neqn, self.no_neqn && !more.neqn || more.no_neqn);
        self.eqnchar |= more.eqnchar;
        self.no_package |= more.no_package;
        self.col |= more.col;
    }

    pub fn overrule(&self, plan: &mut Plan) {
        plan.tables = (plan.tables || self.tbl) && !self.no_tbl;
        plan.equations = (plan.equations || self.neqn || self.eqnchar) && !self.no_neqn;
        plan.eqnchar = self.eqnchar;
        plan.package.take_if(|_| self.no_package);
        plan.col = self.col.then(col::Options::default);
    }
}

/// The flags of a command that formats whole documents.
#[derive(clap::Args, Clone, Debug)]
pub struct JobFlags {
    #[command(flatten)]
    pub nroff: NroffFlags,

    #[command(flatten)]
    pub system: SystemFlags,

    #[command(flatten)]
    pub stages: StageFlags,
}

impl JobFlags {
    /// A host for a whole document, whose messages name the user's file and line.
    pub fn host(&self, inputs: &[Input]) -> System<'_> {
        let mut host = System::new(&self.system, inputs);
        (host.looks_beside_document, host.explains) = (true, true);
        host
    }
}

/// A document, and all that decides its bytes.
pub struct Job {
    pub document: Document,
    pub plan: Plan,
    pub options: Options,
    pub table: Cow<'static, Termtab>,
    is_verbose: bool,
}

impl Job {
    pub fn new(
        document: Document,
        options: Options,
        flags: &JobFlags,
        host: &mut System,
    ) -> Result<Self, Failure> {
        let table = tables::find(options.table_name(), flags.system.root())?;
        let mut plan = document.plan(host);
        flags.stages.overrule(&mut plan);
        if options.package().is_none() {
            require_package(&document, plan.package.as_deref(), host)?;
        }
        Ok(Self { document, plan, options, table, is_verbose: flags.stages.verbose })
    }

    pub fn run(&self, host: &mut System, output: &mut (dyn Write + Send)) -> Outcome {
        if self.is_verbose {
            complain(self.pipeline(), None);
        }
        if let Some(message) = platen::lint::later_language(&self.document) {
            host.report(message);
        }
        host.run(|host| Ok(self.document.format(&self.plan, &self.table, &self.options, host, output)?))
    }

    /// The stages, as they would have been typed in 1979.
    fn pipeline(&self) -> String {
        let package = self.options.package().or(self.plan.package.as_deref());
        let package = package.map(|name| format!(" -m{name}")).unwrap_or_default();
        let nroff = format!("nroff{package} -T{}", self.options.table_name());
        let neqn = if self.plan.eqnchar { "neqn /usr/pub/eqnchar -" } else { "neqn" };
        let col = if self.plan.col.is_some_and(|col| col.half_lines) { "col -f" } else { "col" };
        let stages = [
            (self.plan.tables, "tbl"),
            (self.plan.equations, neqn),
            (true, &nroff),
            (self.plan.col.is_some(), col),
        ];
        stages.iter().filter(|(is_run, _)| *is_run).map(|(_, stage)| *stage).collect::<Vec<_>>().join(" | ")
    }
}

/// The host has said why a document cannot be read.
pub fn read(inputs: &[Input], host: &mut System) -> Result<Document, Failure> {
    Document::read(inputs, host).map_err(Failure::Reported)
}

/// Without its macros a document would come out wrong, and nroff would not say so.
pub fn require_package(document: &Document, package: Option<&str>, host: &mut System) -> Result<(), Failure> {
    let Some(package) = package.filter(|name| !platen::nroff::has_package(name, host)) else { return Ok(()) };
    let name = if package == "doc" { "mdoc" } else { &format!("-m{package}") };
    Err(Failure::hinted(
        format_args!("{} is written for the {name} macros, which are not built in", document.name()),
        "give an old system's tree that has them with --root",
    ))
}

/// For a command that cannot go on with half a document.
pub fn require_success(status: Status) -> Result<(), Failure> {
    if status == Status::SUCCESS { Ok(()) } else { Err(Failure::Reported(status)) }
}
