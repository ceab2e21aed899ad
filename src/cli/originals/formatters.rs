//! `platen nroff` and `platen troff`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use platen::input::Input;
use platen::nroff::FlagError;
use platen::troff;

use crate::cli::flags::OldCommandLine;
use crate::cli::flags::nroff::{self, NroffFlags};
use crate::cli::flags::system::SystemFlags;
use crate::cli::host::keyboard;
use crate::cli::process::{Failure, Outcome, complain};

/// Format text for a typewriter-like terminal, as the nroff of 1979 did
#[derive(clap::Args, Debug)]
#[command(disable_help_flag = true, after_help = nroff::help("platen nroff -T450 -e -ms paper"))]
pub struct Nroff {
    /// The document; `-`, or no file, is the standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    nroff: NroffFlags,

    #[command(flatten)]
    system: SystemFlags,
}

impl From<OldCommandLine> for Nroff {
    fn from(OldCommandLine { files, nroff, system }: OldCommandLine) -> Self {
        Self { files, nroff, system }
    }
}

pub fn nroff(arguments: Nroff) -> Outcome {
    let options = arguments.nroff.options_passing_over(|unknown| {
        complain(format_args!("{unknown}; it is ignored, as in 1979"), None);
        Ok(())
    })?;
    let table = nroff::find_table(options.table_name(), arguments.system.root())?;
    let inputs: Vec<Input> = arguments.files.into_iter().map(Input::from_operand).collect();
    let _modes = keyboard::apply_table(&table);
    arguments
        .system
        .host(&inputs)
        .run(|host| Ok(platen::nroff::run(&inputs, &table, &options, host, &mut io::stdout())?))
}

const TROFF_HELP: &str = "\
Flags of troff:
  -t       write the typesetter's codes on the standard output
  -a       write the text there instead, in ASCII
  -mNAME   a macro package: -ms, -man, or one under --root
  -oLIST   set only these pages, as in -o1,3-5,8-; +N is from page N, and -N up to it
  -nN      number the first page N
  -rXN     set register X to N
  -sN      stop the machine before every Nth page
  -f       do not run the paper out and stop the machine at the end
  -pN      flash every character at size N, in its proper place
  -x       set each line in one pass, and not in one for each size
  -g       write the codes as the computer centre's GCOS system took them
  -i       read the standard input after the files
  -q       do not echo what is typed for .rd
  -z       write nothing but messages

Example:
  platen troff -t -ms paper >paper.cat && platen render paper.cat --output paper.pdf";

const FOR_PAGES: &str = "for pages, run `platen render --printer cat FILE --output FILE.pdf`";

/// Format text for the C/A/T typesetter, as the troff of 1979 did
#[derive(clap::Args)]
#[command(disable_help_flag = true, after_help = TROFF_HELP)]
pub struct Troff {
    /// The document; `-`, or no file, is the standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    formatter: NroffFlags,

    #[command(flatten)]
    system: SystemFlags,
}

fn troff_options(flags: &NroffFlags) -> Result<troff::Options, Failure> {
    let mut options = troff::Options::from(flags.without_words()?);
    for word in &flags.words {
        match options.apply_flag(word) {
            Err(FlagError::Unknown(flag)) if flag.starts_with("-b") => {
                return Err(Failure::hinted("there is no typesetter to be busy or available", FOR_PAGES));
            }
            Err(FlagError::Unknown(flag)) => {
                complain(format_args!("troff has no flag {flag}; it is ignored, as in 1979"), None);
            }
            applied => applied.map_err(Failure::new)?,
        }
    }
    Ok(options)
}

pub fn troff(arguments: Troff) -> Outcome {
    let options = troff_options(&arguments.formatter)?;
    if !options.names_output() {
        let hint = format!("{FOR_PAGES}; or give -t for the machine's codes, or -a for the text");
        return Err(Failure::hinted("there is no typesetter to open", hint));
    }
    if !options.is_preview() && io::stdout().is_terminal() {
        let hint = format!("send them to a file or a pipe; {FOR_PAGES}");
        return Err(Failure::hinted("the typesetter's codes would garble the screen", hint));
    }
    let inputs: Vec<Input> = arguments.files.into_iter().map(Input::from_operand).collect();
    arguments.system.host(&inputs).run(|host| Ok(troff::run(&inputs, &options, host, &mut io::stdout())?))
}
