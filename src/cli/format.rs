//! `platen format`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use platen::job;

use super::flags::OldCommandLine;
use super::flags::help::Layout;
use super::flags::inputs_of;
use super::flags::job::{JobFlags, ManualFlag};
use super::flags::nroff::{self, TypesetterFlag};
use super::host::keyboard;
use super::process::{Failure, Outcome};

/// Format a whole document: tbl, neqn, nroff and its macro package, as far as it needs them
#[derive(clap::Args, Debug)]
#[command(disable_help_flag = true, after_help = nroff::help("platen format -T450 paper.ms"))]
#[command(usual_flags = ["man", "edition", "root", "col", "verbose"])]
#[command(override_usage = "platen format [-TNAME] [-mNAME] [OPTIONS] [FILE]...")]
pub struct Arguments {
    /// The document; `-`, or no file, is the standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    manual: ManualFlag,

    #[command(flatten)]
    typesetter: TypesetterFlag,

    #[command(flatten)]
    job: JobFlags,
}

impl From<OldCommandLine> for Arguments {
    fn from(OldCommandLine { files, nroff, system }: OldCommandLine) -> Self {
        let (manual, typesetter, stages) = Default::default();
        Self { files, manual, typesetter, job: JobFlags { nroff, system, stages } }
    }
}

pub fn run(mut arguments: Arguments) -> Outcome {
    arguments.manual.add_to(&mut arguments.files, arguments.job.system.root())?;
    let (flags, inputs) = (&arguments.job, inputs_of(&arguments.files));
    let (mut options, mut host) = (flags.nroff.options()?, flags.host(&inputs));
    options.reports_missing = true;
    let is_typeset = arguments.typesetter.is_given();
    if is_typeset && options.names_table() {
        return Err(nroff::has_no_table());
    }
    if is_typeset && io::stdout().is_terminal() {
        let hint = "send them to a file, or draw the pages: platen render --printer cat --output pages.pdf";
        return Err(Failure::hinted("the typesetter's codes are not for a screen", hint));
    }
    let table =
        (!is_typeset).then(|| nroff::find_table(options.table_name(), flags.system.root())).transpose()?;
    let document = job::read_as_roff_for(options.edition, &inputs, &mut host).map_err(Failure::Reported)?;
    let document = if is_typeset { document.for_typesetter() } else { document };
    let plan = job::checked_plan(&document, &flags.stages.overrides(), &options, &mut host)
        .map_err(Failure::Reported)?;
    flags.describe(&plan, &options, &mut host);
    let Some(table) = table else {
        return host.run(|host| Ok(document.typeset(&plan, &options, host, &mut io::stdout())?));
    };
    let _modes = keyboard::apply_table(&table);
    host.run(|host| Ok(document.format(&plan, &table, &options, host, &mut io::stdout())?))
}
