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

use self::flags::hints;
use self::originals::{col, editors, nroff, troff};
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
    Nroff(nroff::Arguments),
    Troff(troff::Arguments),
    /// Set equations for troff
    #[command(after_help = originals::EQN_HELP)]
    Eqn(originals::Arguments),
    /// Set equations for nroff
    #[command(after_help = originals::NEQN_HELP)]
    Neqn(originals::Arguments),
    /// Set tables for nroff
    #[command(after_help = originals::TBL_HELP)]
    Tbl(originals::Arguments),
    Col(col::Arguments),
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
            Self::Nroff(arguments) => nroff::run(arguments),
            Self::Troff(arguments) => troff::run(arguments),
            Self::Eqn(arguments) => originals::eqn(arguments),
            Self::Neqn(arguments) => originals::neqn(arguments),
            Self::Tbl(arguments) => originals::tbl(arguments),
            Self::Checkeq(arguments) => originals::checkeq(arguments),
            Self::Col(arguments) => col::run(arguments),
            Self::Ed(arguments) => editors::ed(arguments),
            Self::Sed(arguments) => editors::sed(arguments),
            Self::Termtab(arguments) => termtab::run(arguments),
        }
    }
}

fn parse(words: Vec<OsString>) -> Command {
    let mut commands = Platen::command();
    // To describe every command takes longer than to format a page, so that is done only for the list of them.
    if words.get(1).is_none_or(|name| commands.find_subcommand(name).is_none()) {
        commands.build();
    }
    Platen::from_arg_matches(&commands.get_matches_from(words)).unwrap_or_else(|error| error.exit()).command
}

pub fn main() -> ExitCode {
    let words = flags::for_clap(std::env::args_os());
    let outcome = match nroff::Arguments::of_1979(&words) {
        Some(arguments) => nroff::run(arguments),
        None => hints::check(&words, Platen::command).and_then(|()| parse(words).run()),
    };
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
        for line in ["nroff", "platen nroff -man -T 450 a - +3 b", "/bin/nroff -ra=1 --old-flag=-e"] {
            let Command::Nroff(expected) = parse(shaped(line)) else { panic!("{line} is for nroff") };
            let is_expected = SystemFlags::unless_in_environment().is_some();
            assert_eq!(nroff::Arguments::of_1979(&shaped(line)), is_expected.then_some(expected));
        }
        for line in ["platen", "platen tbl a", "nroff --safe a", "nroff -- -e"] {
            assert_eq!(nroff::Arguments::of_1979(&shaped(line)), None);
        }
    }
}
