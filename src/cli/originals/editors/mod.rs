//! `platen ed` and `platen sed`.

mod host;
mod keyboard;

use std::ffi::OsString;
use std::io::{self, BufWriter, IsTerminal};

use platen::host::Policy;
use platen::limits::Limits;
use platen::{ed, sed};

use self::host::EditorSystem;
use crate::cli::process::Outcome;

pub const ED_HELP: &str = "\
Flags of ed:
  -        print no counts, and give no warning before changes are lost
  -q       let the quit signal end it

Commands: a adds lines, up to a lone full stop; 1,$p prints them; s/old/new/ changes one; w writes; q quits.

Example:
  platen ed --explain paper";

pub const SED_HELP: &str = "\
Flags of sed:
  -n         print only what the script prints
  -e SCRIPT  a script; with no -e or -f, the first word is the script
  -f FILE    a script in a file
  -g         make every substitution in the scripts that follow global

Example:
  platen sed 's/Unix/UNIX/g' paper";

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Arguments {
    /// The flags, scripts and files, in their order.
    #[arg(long = "old-flag", hide = true)]
    words: Vec<OsString>,

    /// Say why, after a ? or another terse message of 1979
    #[arg(long)]
    explain: bool,

    /// Lose what 1979 lost: NULs, the eighth bit, and a last line without its newline
    #[arg(long)]
    raw_input: bool,

    /// Allow no shell, and no files but those named here and those in the current folder
    #[arg(long)]
    safe: bool,

    /// Print help
    #[arg(long, action = clap::ArgAction::HelpShort)]
    help: Option<bool>,

    /// How far the text may grow beyond what was read
    #[arg(long, help_heading = LIMITS, value_name = "BYTES", default_value_t = Limits::default().stored_text)]
    max_stored_text: usize,

    /// Steps of a loop or a back-reference for each byte of input
    #[arg(long, help_heading = LIMITS, value_name = "N", default_value_t = Limits::default().work_per_byte)]
    max_work: u64,
}

const LIMITS: &str = "Limits on runaway scripts";

impl Arguments {
    fn host(&self) -> EditorSystem {
        let mut policy = Policy::default();
        (policy.is_raw, policy.is_safe) = (self.raw_input, self.safe);
        (policy.limits.stored_text, policy.limits.work_per_byte) = (self.max_stored_text, self.max_work);
        EditorSystem::new(policy, self.explain)
    }
}

pub fn ed(arguments: Arguments) -> Outcome {
    let mut flags =
        arguments.words.iter().map(|word| word.as_encoded_bytes()).take_while(|word| word.starts_with(b"-"));
    let keyboard = keyboard::Keyboard::take_over(flags.any(|flag| flag.starts_with(b"-q")))?;
    let (mut host, mut output) = (arguments.host().with_keyboard(keyboard), io::stdout().lock());
    // A terminal gets a line at a time, so that little is left to be typed after an interrupt.
    if output.is_terminal() {
        return Ok(ed::run(&arguments.words, &mut host, &mut output)?);
    }
    Ok(ed::run(&arguments.words, &mut host, &mut BufWriter::new(output))?)
}

pub fn sed(arguments: Arguments) -> Outcome {
    Ok(sed::run(&arguments.words, &mut arguments.host(), &mut io::stdout().lock())?)
}
