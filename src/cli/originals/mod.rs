//! The programs of 1979. The filters are here: `eqn`, `neqn`, `checkeq` and `tbl`, which share their flags, and `col`.

pub mod editors;
pub mod formatters;

use std::io::{self, BufRead, BufWriter, Write};
use std::path::PathBuf;

use platen::input::Input;
use platen::message::Status;
use platen::nroff::Edition;
use platen::{col, eqn, neqn, tbl};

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

/// Carry out reverse and half line feeds, for a printer that can only go forward
#[derive(clap::Args)]
#[command(
    args_override_self = true,
    after_help = "Example:\n  platen tbl paper | platen nroff -ms | platen col"
)]
pub struct ColArguments {
    /// Keep only the last character typed in each place
    #[arg(short = 'b')]
    no_backspaces: bool,

    /// Keep half lines
    #[arg(short = 'f')]
    half_lines: bool,

    /// Do not turn spaces into tabs
    #[arg(short = 'x')]
    no_tabs: bool,

    /// Say what is dropped or misplaced, which 1979 did not
    #[arg(long)]
    explain: bool,
}

pub fn col(arguments: ColArguments) -> Outcome {
    let mut options = col::Options::default();
    options.no_backspaces = arguments.no_backspaces;
    options.half_lines = arguments.half_lines;
    options.no_tabs = arguments.no_tabs;
    let (mut col, mut input, mut output) = (col::Col::new(options), io::stdin().lock(), io::stdout().lock());
    while let piece @ [_, ..] = input.fill_buf()? {
        col.feed(piece, &mut output)?;
        let length = piece.len();
        input.consume(length);
    }
    for loss in col.losses().into_iter().filter(|_| arguments.explain) {
        complain(loss.summary.unwrap_or_default(), loss.hint.as_deref());
    }
    col.finish(&mut output)?;
    output.flush()?;
    Ok(Status::SUCCESS)
}
