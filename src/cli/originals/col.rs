//! `platen col`.

use std::io::{self, BufRead, Write};

use platen::col::{Col, Options};
use platen::message::Status;

use crate::cli::process::{Outcome, complain};

/// Carry out reverse and half line feeds, for a printer that can only go forward
#[derive(clap::Args)]
#[command(
    args_override_self = true,
    after_help = "Example:\n  platen tbl paper | platen nroff -ms | platen col"
)]
pub struct Arguments {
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

pub fn run(arguments: Arguments) -> Outcome {
    let mut options = Options::default();
    options.no_backspaces = arguments.no_backspaces;
    options.half_lines = arguments.half_lines;
    options.no_tabs = arguments.no_tabs;
    let (mut col, mut input, mut output) = (Col::new(options), io::stdin().lock(), io::stdout().lock());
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
