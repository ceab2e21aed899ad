//! The command line: a module for each command, and five that they share.
//!
//! Each of the five uses only those before it: `process`, `host`, `line`, `screen` and `flags`.

mod compare;
mod emulate;
mod flags;
mod format;
mod host;
mod line;
mod lint;
mod originals;
mod print;
mod process;
mod render;
mod screen;
mod setup;
mod termtab;
mod trace;
mod verify;
mod view;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::flags::{OldCommandLine, hints};
use self::originals::{editors, formatters};
use self::process::{Failure, Outcome};

/// The Seventh Edition Unix document toolchain, byte for byte, and the machines it printed on.
#[derive(Parser)]
#[command(name = "platen", bin_name = "platen", version, max_term_width = 100)]
struct Platen {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    Format(format::Arguments),
    View(view::Arguments),
    Render(render::Arguments),
    Print(print::Arguments),
    Emulate(emulate::Arguments),
    Trace(trace::Arguments),
    Compare(compare::Arguments),
    Verify(verify::Arguments),
    Lint(lint::Arguments),
    Nroff(formatters::Nroff),
    Troff(formatters::Troff),
    /// Set equations for troff
    #[command(after_help = originals::EQN_HELP)]
    Eqn(originals::Arguments),
    /// Set equations for nroff
    #[command(after_help = originals::NEQN_HELP)]
    Neqn(originals::Arguments),
    /// Set tables for nroff
    #[command(after_help = originals::TBL_HELP)]
    Tbl(originals::Arguments),
    Col(originals::ColArguments),
    /// Report equations whose delimiters do not pair up
    #[command(after_help = originals::CHECKEQ_HELP)]
    Checkeq(originals::Arguments),
    /// Edit a text, a line at a time
    #[command(after_help = editors::ED_HELP, override_usage = "platen ed [OPTIONS] [-] [FILE]")]
    Ed(editors::Arguments),
    /// Edit a stream of text by a script
    #[command(after_help = editors::SED_HELP, override_usage = "platen sed [OPTIONS] [FLAGS] SCRIPT [FILE]...")]
    Sed(editors::Arguments),
    Termtab(termtab::Arguments),
    Link(setup::Link),
    Completions(setup::Completions),
    Manual(setup::Manual),
    Notices(setup::Notices),
}

impl Command {
    /// The fast way to read the command lines that scripts run for page after page.
    fn without_clap(words: &[OsString]) -> Option<Self> {
        let [_, name, words @ ..] = words else { return None };
        match name.to_str()? {
            "nroff" => Some(Self::Nroff(OldCommandLine::read(words)?.into())),
            "format" => Some(Self::Format(OldCommandLine::read(words)?.into())),
            _ => None,
        }
    }

    fn run(self) -> Outcome {
        match self {
            Self::Format(arguments) => format::run(arguments),
            Self::View(arguments) => view::run(arguments),
            Self::Render(arguments) => render::run(arguments),
            Self::Print(arguments) => print::run(arguments),
            Self::Emulate(arguments) => emulate::run(arguments),
            Self::Trace(arguments) => trace::run(arguments),
            Self::Compare(arguments) => compare::run(arguments),
            Self::Verify(arguments) => verify::run(arguments),
            Self::Link(arguments) => setup::link(arguments),
            Self::Completions(arguments) => setup::completions(arguments, Platen::command()),
            Self::Manual(arguments) => setup::manual(arguments),
            Self::Notices(arguments) => setup::notices(arguments),
            Self::Lint(arguments) => lint::run(arguments),
            Self::Nroff(arguments) => formatters::nroff(arguments),
            Self::Troff(arguments) => formatters::troff(arguments),
            Self::Eqn(arguments) => originals::eqn(arguments),
            Self::Neqn(arguments) => originals::neqn(arguments),
            Self::Tbl(arguments) => originals::tbl(arguments),
            Self::Checkeq(arguments) => originals::checkeq(arguments),
            Self::Col(arguments) => originals::col(arguments),
            Self::Ed(arguments) => editors::ed(arguments),
            Self::Sed(arguments) => editors::sed(arguments),
            Self::Termtab(arguments) => termtab::run(arguments),
        }
    }
}

fn parse(words: Vec<OsString>) -> Command {
    let mut commands = Platen::command();
    // Building every command's flags takes longer than formatting a page, so it is done only to list the commands.
    if words.get(1).is_none_or(|name| commands.find_subcommand(name).is_none()) {
        commands.build();
    }
    Platen::from_arg_matches(&commands.get_matches_from(words)).unwrap_or_else(|error| error.exit()).command
}

pub fn main() -> ExitCode {
    let words = flags::for_clap(std::env::args_os());
    let outcome = hints::check(&words, Platen::command)
        .and_then(|()| Command::without_clap(&words).unwrap_or_else(|| parse(words)).run());
    let outcome = outcome.map_err(hints::with_better_hint);
    ExitCode::from(outcome.unwrap_or_else(Failure::report).0)
}

#[cfg(test)]
mod tests {
    use super::flags::system::SystemFlags;
    use super::*;

    #[test]
    fn a_command_line_of_1979_is_read_as_clap_reads_it() {
        let shaped = |line: &str| flags::for_clap(line.split(' ').map(OsString::from));
        let described = |command| match command {
            Command::Nroff(arguments) => format!("{arguments:?}"),
            Command::Format(arguments) => format!("{arguments:?}"),
            _ => panic!("only nroff and format are read without clap"),
        };
        for line in [
            "nroff",
            "platen nroff -man -T 450 a - +3 b",
            "/bin/nroff -ra=1 --old-flag=-e",
            "platen format -ms a -",
        ] {
            let expected = SystemFlags::unless_in_environment().map(|_| described(parse(shaped(line))));
            assert_eq!(Command::without_clap(&shaped(line)).map(described), expected);
        }
        for line in ["platen", "platen tbl a", "nroff --safe a", "nroff -- -e", "platen format --col"] {
            assert!(Command::without_clap(&shaped(line)).is_none());
        }
    }
}
