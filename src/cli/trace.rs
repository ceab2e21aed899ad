//! `platen trace`.

use std::io::{self, BufWriter, Write};

use platen::paper::Ruling;
use platen::printer::Step;

use super::flags::nroff;
use super::flags::typing::TypingFlags;
use super::process::Outcome;

/// Explain a stream of bytes, code by code, as a printer takes it
#[derive(clap::Args)]
#[command(disable_help_flag = true, after_help = nroff::help("platen trace --printer 630 printout"))]
pub struct Arguments {
    #[command(flatten)]
    typing: TypingFlags,
}

pub fn run(mut arguments: Arguments) -> Outcome {
    // The offsets in a formatted file must be its own.
    let choice = arguments.typing.choose()?;
    let printout = arguments.typing.load_as_is(&choice)?;
    let model = printout.typescript.profile.model;
    let bytes = printout.given_bytes().map_or_else(|| printout.typescript.driven_bytes(), <[u8]>::to_vec);
    let mut output = BufWriter::new(io::stdout());
    let mut row = |offset: &str, codes: &str, [page, down, across]: [&str; 3], meaning: &str| {
        writeln!(output, "{offset:>7}  {codes:26}  {page:>4} {down:>6} {across:>7}  {meaning}")
    };
    let headings =
        if model.is_typesetter() { ["page", "down", "across"] } else { ["page", "line", "column"] };
    let units = if model.is_typesetter() { ", in 432nds of an inch" } else { "" };
    row("offset", "codes", headings, &format!("on the {}{units}", model.description))?;
    for step in printout.typescript.trace(&bytes) {
        let place = place(&step, model.ruling);
        row(&step.offset.to_string(), &step.codes, place.each_ref().map(String::as_str), &step.meaning)?;
    }
    output.flush()?;
    Ok(printout.status)
}

fn place(step: &Step, ruling: Ruling) -> [String; 3] {
    if let Some((page, down, across)) = step.typeset_at {
        return [(page + 1).to_string(), down.0.to_string(), across.0.to_string()];
    }
    let (head, page) = (step.head, ruling.page_of(step.head.y));
    let line = f64::from((head.y - ruling.top_of(page)).0) / f64::from(ruling.line.0) + 1.0;
    let column = f64::from(head.x.0) / f64::from(ruling.pitch.0) + 1.0;
    let [line, column] = [line, column].map(|place| ((place * 100.0).round() / 100.0).to_string());
    [(page + 1).to_string(), line, column]
}
