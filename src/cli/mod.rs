//! The command line: one module a command, and the host that they share.

mod checkeq;
mod col;
mod failure;
mod neqn;
mod nroff;
mod output_file;
mod render;
mod system;
mod tbl;
mod termtab;
mod trace;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// The Seventh Edition Unix document toolchain, byte for byte, and the machines it printed on.
#[derive(Parser)]
#[command(name = "platen", version)]
struct Platen {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Nroff(nroff::Arguments),
    Neqn(neqn::Arguments),
    Tbl(tbl::Arguments),
    Col(col::Arguments),
    Checkeq(checkeq::Arguments),
    Render(render::Arguments),
    Trace(trace::Arguments),
    Termtab(termtab::Arguments),
}

pub fn main() -> ExitCode {
    let outcome = match Platen::parse().command {
        Command::Nroff(arguments) => nroff::run(arguments),
        Command::Neqn(arguments) => neqn::run(arguments),
        Command::Tbl(arguments) => tbl::run(arguments),
        Command::Col(arguments) => col::run(arguments),
        Command::Checkeq(arguments) => checkeq::run(arguments),
        Command::Render(arguments) => render::run(arguments),
        Command::Trace(arguments) => trace::run(arguments),
        Command::Termtab(arguments) => termtab::run(arguments),
    };
    ExitCode::from(outcome.unwrap_or_else(failure::Failure::report).0)
}
