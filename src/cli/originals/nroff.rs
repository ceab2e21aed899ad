//! `platen nroff`.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use platen::input::Input;

use crate::cli::flags::nroff::{self, NroffFlags};
use crate::cli::flags::system::SystemFlags;
use crate::cli::flags::{self};
use crate::cli::host::{keyboard, tables};
use crate::cli::process::{Outcome, complain};

/// Format text for a typewriter-like terminal, as the nroff of 1979 did
#[derive(clap::Args, Debug, PartialEq)]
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

impl Arguments {
    /// Reads a command line that has none of our long flags. To set clap up takes as long as to format a page.
    pub fn of_1979(words: &[OsString]) -> Option<Self> {
        let [_, _, operands @ ..] = words else { return None };
        let system = SystemFlags::unless_in_environment().filter(|_| words[1] == "nroff")?;
        let mut arguments = Self { files: Vec::new(), nroff: NroffFlags::default(), system };
        for word in operands {
            match word.as_encoded_bytes() {
                [] => return None,
                [b'-', b'-', ..] => {
                    arguments.nroff.words.push(word.to_str()?.strip_prefix(flags::OLD_FLAG)?.into())
                }
                _ => arguments.files.push(word.into()),
            }
        }
        Some(arguments)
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
