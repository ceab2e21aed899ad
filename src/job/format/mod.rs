//! The whole pipeline in one process: soelim, refer, tbl, neqn, nroff and col, as far as a document needs them.
//! For the typesetter, eqn and troff take the place of the last three.
//!
//! | Module | Job |
//! |---|---|
//! | `plan` | which stages and which macro package a document gets |
//! | `edition` | whether it needs the later edition |
//! | `dropped` | the text that nroff will drop without a word |
//! | `grouping` | which of several files make one document |
//! | `pipeline` | runs the stages |
//! | `year` | notices a wrong year in the output |
//! | `shell` | a word of a command, as it is typed |

pub(crate) mod dropped;
pub(crate) mod edition;
pub(crate) mod grouping;
mod pipeline;
mod plan;
mod shell;
mod year;

use std::io::{self, Write};
use std::sync::{Arc, OnceLock};

pub(crate) use self::pipeline::check_stages;
pub use self::plan::{Overrides, Plan};
pub(crate) use self::shell::quoted;
use crate::host::message::{Message, Status};
use crate::host::{Asker, Host};
use crate::nroff;
use crate::source::edition::Edition;
use crate::source::includes::Includes;
use crate::source::input::{Input, Text, read_text};
use crate::source::kept::KeptFiles;
use crate::source::lines::{Formatter, Line};
use crate::source::survey::later::Need;
use crate::source::survey::{Survey, figures};
use crate::termtab::Termtab;
use crate::troff::{self, FontChange};

/// A document's files, read and decoded.
///
/// The files that it reads with `.so` are read once, through the first host that is given for them, and it is
/// surveyed once. Its clones share both.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) files: Vec<Arc<Text>>,
    pub(crate) formatter: Formatter,
    kept: KeptFiles,
    known: Arc<Known>,
}

/// What has been worked out about a document so far.
#[derive(Debug, Default)]
struct Known {
    includes: OnceLock<Includes>,
    survey: OnceLock<Survey>,
    need_of_tables: OnceLock<Option<Need>>,
}

impl Document {
    pub(crate) fn new(files: Vec<Arc<Text>>, formatter: Formatter) -> Self {
        Self { files, formatter, kept: KeptFiles::default(), known: Arc::default() }
    }

    /// Reads `inputs`, or the standard input, for the nroff of 1979. On failure the host has been told why.
    pub fn read(inputs: &[Input], host: &mut dyn Host) -> Result<Self, Status> {
        Self::read_for(Edition::V7, inputs, host)
    }

    /// The same for the edition that it will be formatted with, which decides what becomes of characters beyond ASCII
    /// and which conditions are met.
    pub fn read_for(edition: Edition, inputs: &[Input], host: &mut dyn Host) -> Result<Self, Status> {
        let mut room = host.policy().limits.stored_text;
        let inputs = if inputs.is_empty() { &[Input::Standard] } else { inputs };
        let files = inputs.iter().map(|input| read_text(edition, input, Asker::User, host, &mut room));
        Ok(Self::new(files.collect::<Result<_, _>>()?, Formatter { edition, is_troff: false }))
    }

    /// The same document for troff: its plan heeds `.if t` and not `.if n`, and has eqn in place of neqn.
    #[must_use]
    pub fn for_typesetter(self) -> Self {
        Self { formatter: Formatter { is_troff: true, ..self.formatter }, known: Arc::default(), ..self }
    }

    /// One document of all the files of `parts`, for the formatter that the first is for.
    pub fn joined<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut parts = parts.into_iter().peekable();
        let formatter = parts.peek().map(|first| first.formatter).unwrap_or_default();
        Self::new(parts.flat_map(|part| part.files.iter().cloned()).collect(), formatter)
    }

    /// The same document after `preamble`, which reads no file.
    pub(crate) fn after(&self, preamble: String) -> Self {
        let first = Arc::new(Text::new(&self.name(), preamble));
        Self { files: [first].into_iter().chain(self.files.iter().cloned()).collect(), ..self.clone() }
    }

    /// The same document, which takes any file that `other` has read from there.
    pub(crate) fn sharing_files_with(self, other: &Self) -> Self {
        Self { kept: other.kept.clone(), ..self }
    }

    pub(crate) fn includes(&self, host: &mut dyn Host) -> &Includes {
        self.known
            .includes
            .get_or_init(|| Includes::read(&self.files, self.formatter, &mut self.kept.keeping(host)))
    }

    pub(crate) fn survey(&self, host: &mut dyn Host) -> &Survey {
        self.known.survey.get_or_init(|| Survey::of(&self.files, self.includes(host)))
    }

    /// One warning for each kind of figure that it has.
    pub(crate) fn figure_warnings(&self, host: &mut dyn Host) -> Vec<Message> {
        figures::warnings(&self.survey(host).figures, self.formatter.is_later())
    }

    /// Its files and those that they include, in no order.
    fn texts<'a>(&'a self, host: &mut dyn Host) -> impl Iterator<Item = &'a Arc<Text>> + use<'a> {
        self.files.iter().chain(self.includes(host).texts())
    }

    /// Gives `visit` each line in the formatter's order, with the names of the included files that it lies within.
    pub(crate) fn walk<'a>(&'a self, host: &mut dyn Host, visit: impl FnMut(&Line<'a>, &[&'a [u8]])) {
        self.includes(host).walk(&self.files, visit);
    }

    /// What messages call its first file.
    pub fn name(&self) -> String {
        self.files.first().map(|file| file.place(1).file().to_owned()).unwrap_or_default()
    }

    /// What the document shows that it needs. The host supplies any files that it reads with `.so`.
    pub fn plan(&self, host: &mut dyn Host) -> Plan {
        self.plan_with(&Overrides::default(), host)
    }

    /// The same, but for what the user has settled.
    pub fn plan_with(&self, overrides: &Overrides, host: &mut dyn Host) -> Plan {
        Plan::new(self.survey(host), self.includes(host), overrides)
    }

    /// An error if the plan's macros cannot be had. The document would come out wrong, and nroff would not say so.
    pub fn require_macros(&self, plan: &Plan, host: &mut dyn Host) -> Result<(), Message> {
        let written_for = |macros: &str| {
            Message::new(format!(
                "{} is written for the {macros} macros, which are not built in",
                self.name()
            ))
        };
        match plan.package.as_deref() {
            None if plan.is_sixth_edition_page => Err(written_for("Sixth Edition's manual")
                .hinted("name their file first, which that system keeps as usr/man/man0/naa")),
            Some(name) => nroff::open_package(name, self.formatter.edition, &mut self.kept.keeping(host))
                .map(drop)
                .map_err(|missing| match name {
                    "doc" => written_for("-mdoc")
                        .hinted(self.way_round_mdoc() + "; or give --root a system that has the macros"),
                    _ => Message { hint: missing.hint, ..written_for(&format!("-m{name}")) },
                }),
            _ => Ok(()),
        }
    }

    pub(crate) fn way_round_mdoc(&self) -> String {
        let name = self.name();
        let operand = if name == Input::Standard.name() {
            String::new()
        } else {
            format!(" {}", quoted(name.as_ref()))
        };
        format!("let mandoc format it: `mandoc{operand} | platen view` (or render, or print)")
    }

    /// Formats the document.
    ///
    /// A preprocessor that fails is left out if the plan only guessed at it. Otherwise it ends the pipeline, and
    /// gives the status.
    pub fn format(
        &self,
        plan: &Plan,
        table: &Termtab,
        options: &nroff::Options,
        host: &mut dyn Host,
        output: &mut dyn Write,
    ) -> io::Result<Status> {
        self.format_noting_codes(plan, table, options, host, output).map(|(status, _)| status)
    }

    /// The same, with the codes of the characters that were printed if the options have bounds.
    pub(crate) fn format_noting_codes(
        &self,
        plan: &Plan,
        table: &Termtab,
        options: &nroff::Options,
        host: &mut dyn Host,
        output: &mut dyn Write,
    ) -> io::Result<(Status, Vec<u8>)> {
        match pipeline::preprocess(self, plan, options.edition, host) {
            Ok(inputs) => year::watch(self, plan, options, false, host, output, |host, output| {
                pipeline::nroff_and_col(&inputs, plan, table, options, &mut self.kept.serving(host), output)
            }),
            Err(status) => Ok((status, Vec::new())),
        }
    }

    /// The same for the typesetter, with eqn and troff. The plan should be that of [`Self::for_typesetter`].
    pub fn typeset(
        &self,
        plan: &Plan,
        options: &nroff::Options,
        host: &mut dyn Host,
        output: &mut dyn Write,
    ) -> io::Result<Status> {
        self.typeset_noting_fonts(plan, options, host, output).map(|(status, _)| status)
    }

    pub(crate) fn typeset_noting_fonts(
        &self,
        plan: &Plan,
        options: &nroff::Options,
        host: &mut dyn Host,
        output: &mut dyn Write,
    ) -> io::Result<(Status, Vec<FontChange>)> {
        let plan = Plan { is_for_troff: true, ..plan.clone() };
        match pipeline::preprocess(self, &plan, options.edition, host) {
            Ok(inputs) => year::watch(self, &plan, options, true, host, output, |host, output| {
                let options = troff::Options::from(options.or_package(plan.package.as_deref()));
                troff::run_noting_fonts(&inputs, &options, &mut self.kept.serving(host), output)
            }),
            Err(status) => Ok((status, Vec::new())),
        }
    }
}
