//! `platen nroff`.

use std::io;
use std::path::PathBuf;

use platen::input::Input;

use crate::cli::flags::OldCommandLine;
use crate::cli::flags::nroff::{self, NroffFlags};
use crate::cli::flags::system::SystemFlags;
use crate::cli::host::{keyboard, tables};
use crate::cli::process::{Outcome, complain};

/// Format text for a typewriter-like terminal, as the nroff of 1979 did
#[derive(clap::Args, Debug)]
#[command(disable_help_flag = true, after_help = nroff::help("platen nroff -T450 -e -ms paper"))]
pub struct Arguments {
    /// The document; `-`, or no file, is the standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    nroff: NroffFlags,

    #[command(flatten)]
    system: SystemFlags,
}

impl From<OldCommandLine> for Arguments {
    fn from(OldCommandLine { files, nroff, system }: OldCommandLine) -> Self {
        Self { files, nroff, system }
    }
}

pub fn run(arguments: Arguments) -> Outcome {
    let options = arguments.nroff.options_passing_over(|unknown| {
        complain(format_args!("{unknown}; it is ignored, as in 1979"), None);
        Ok(())
    })?;
    let table = tables::find(options.table_name(), arguments.system.root())?;
    let inputs: Vec<Input> = arguments.files.into_iter().map(Input::from_operand).collect();
    let _modes = keyboard::apply_table(&table);
    arguments
        .system
        .host(&inputs)
        .run(|host| Ok(platen::nroff::run(&inputs, &table, &options, host, &mut io::stdout())?))
}
