//! `platen nroff`.

use std::io;
use std::path::PathBuf;

use platen::input::Input;

use super::failure::{Outcome, complain};
use super::nroff_flags::{self, NroffFlags};
use super::system::System;
use super::system_flags::SystemFlags;
use super::{keyboard, tables};

/// Format text for a typewriter-like terminal, as the nroff of 1979 did
#[derive(clap::Args)]
#[command(disable_help_flag = true, after_help = nroff_flags::help("platen nroff -T450 -e -ms paper"))]
pub struct Arguments {
    /// The document; `-`, or no file, is the standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    nroff: NroffFlags,

    #[command(flatten)]
    system: SystemFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    let options = arguments.nroff.options_passing_over(|unknown| {
        complain(format_args!("{unknown}; it is ignored, as in 1979"), None);
        Ok(())
    })?;
    let table = tables::find(options.table_name(), arguments.system.root())?;
    let inputs: Vec<Input> = arguments.files.into_iter().map(Input::from_operand).collect();
    let _modes = keyboard::apply_table(&table);
    System::new(&arguments.system, &inputs)
        .run(|host| Ok(platen::nroff::run(&inputs, &table, &options, host, &mut io::stdout())?))
}
