//! The programs of 1979. The preprocessors, `eqn`, `neqn`, `checkeq` and `tbl`, share their flags and are here.

pub mod col;
pub mod editors;
pub mod nroff;
pub mod troff;

use std::io::{self, BufWriter};
use std::path::PathBuf;

use platen::input::Input;
use platen::nroff::Edition;
use platen::{eqn, neqn, tbl};

use super::flags::nroff::EditionName;
use super::flags::system::SystemFlags;
use super::process::{Failure, Outcome, complain};

pub const NEQN_HELP: &str = "\
Flags of neqn:
  -dXY     X and Y delimit equations in the text, until a `delim` says otherwise
  -fX      the font
  -sN      the size, and with -pN the step down to a subscript; nroff ignores both
  -e       leave displayed equations in string 10 without printing them

Example:
  platen neqn paper | platen nroff -ms -T450";

pub const CHECKEQ_HELP: &str = "\
Flags of checkeq:
  -dX      X delimits equations in the text, until a `delim` says otherwise

Example:
  platen checkeq paper";

pub const TBL_HELP: &str = "\
Flags of tbl:
  -TX      for a line printer: no half-line motions

Example:
  platen tbl paper | platen nroff -ms | platen col";

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Arguments {
    /// The document; `-`, or no file, is the standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[arg(long = "old-flag", hide = true)]
    flags: Vec<String>,

    /// Whose language to read [default: v7]
    #[arg(long, value_enum)]
    edition: Option<EditionName>,

    #[command(flatten)]
    pub system: SystemFlags,
}

impl Arguments {
    pub fn edition(&self) -> Edition {
        self.edition.map_or(Edition::V7, Edition::from)
    }

    /// Offers each flag to `apply`, and gives the inputs.
    pub fn take(&self, program: &str, mut apply: impl FnMut(&str) -> bool) -> Vec<Input> {
        for unknown in self.flags.iter().filter(|flag| !apply(flag)) {
            complain(format_args!("{program} has no flag {unknown}; it is ignored"), None);
        }
        self.files.iter().map(Input::from_operand).collect()
    }
}

pub fn neqn(arguments: Arguments) -> Outcome {
    let mut options = neqn::Options::default().for_edition(arguments.edition());
    let inputs = arguments.take("neqn", |flag| options.apply_flag(flag));
    arguments
        .system
        .host(&inputs)
        .run(|host| Ok(neqn::run(&inputs, &options, host, &mut BufWriter::new(io::stdout()))?))
}

pub fn checkeq(arguments: Arguments) -> Outcome {
    if arguments.edition() == Edition::Later {
        return Err(Failure::hinted(
            "checkeq reads only the language of 1979",
            "platen lint --edition later checks the equations too",
        ));
    }
    let mut delimiter = None;
    let inputs = arguments.take("checkeq", |flag| {
        flag.strip_prefix("-d").map(|rest| delimiter = rest.bytes().next()).is_some()
    });
    Ok(neqn::check(&inputs, delimiter, &mut arguments.system.host(&inputs), &mut io::stdout())?)
}

pub fn tbl(arguments: Arguments) -> Outcome {
    let mut options = tbl::Options::default().for_edition(arguments.edition());
    let inputs = arguments.take("tbl", |flag| options.apply_flag(flag));
    Ok(tbl::run(&inputs, &options, &mut arguments.system.host(&inputs), &mut BufWriter::new(io::stdout()))?)
}

pub const EQN_HELP: &str = "\
Flags of eqn:
  -dXY     X and Y delimit equations in the text, until a `delim` says otherwise
  -fX      the font of letters: italic unless told
  -sN      the point size: 10 unless told
  -pN      how many points smaller a subscript is: 3 unless told
  -e       leave displayed equations in string 10 without printing them

Example:
  platen eqn paper | platen troff -t -ms > paper.cat";

pub fn eqn(arguments: Arguments) -> Outcome {
    let mut options = eqn::Options::default().for_edition(arguments.edition());
    let inputs = arguments.take("eqn", |flag| options.apply_flag(flag));
    arguments
        .system
        .host(&inputs)
        .run(|host| Ok(eqn::run(&inputs, &options, host, &mut BufWriter::new(io::stdout()))?))
}
