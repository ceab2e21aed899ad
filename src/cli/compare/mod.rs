//! `platen compare`.

pub mod report;

use std::path::PathBuf;

use platen::compare::{self, Difference};
use platen::input::Input;
use platen::line::Profile;
use platen::message::Status;
use platen::printer::{Model, Printer};
use serde_json::json;

use self::report::ReportFlags;
use super::flags::printers::{Choice, PrinterFlags};
use super::flags::sheets::{PictureFlags, Target};
use super::host;
use super::process::{DIFFERENT, Failure, Outcome, escape_controls};

const HELP: &str = "\
Each file's machine is told from its first bytes, unless -T or --printer names one for both.
The status is 0 if they are the same, 1 if they differ, and 2 for trouble.

Example:
  platen compare today.out archived.out --overlay both.pdf";

/// Compare two formatted files by their marks on paper
#[derive(clap::Args)]
#[command(after_help = HELP)]
pub struct Arguments {
    /// A formatted file; `-` is the standard input
    first: PathBuf,

    /// The other
    second: PathBuf,

    #[command(flatten)]
    report: ReportFlags,

    /// Draw both on one paper, as .pdf, .png or .svg: red is only in the first, and blue only in the second
    #[arg(long, value_name = "FILE", value_parser = Target::parser())]
    overlay: Option<Target>,

    /// The table that both were formatted for
    #[arg(short = 'T', value_name = "NAME")]
    table: Option<String>,

    #[command(flatten)]
    printer: PrinterFlags,

    #[command(flatten)]
    picture: PictureFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    let paths = [arguments.first.clone(), arguments.second.clone()];
    arguments.overlay.iter().try_for_each(|target| target.check(&paths))?;
    let inputs = paths.map(Input::from_operand);
    if matches!(inputs, [Input::Standard, Input::Standard]) {
        return Err(Failure::new("only one of the two can be the standard input"));
    }
    let (printouts, choice) =
        ([host::read_printout(&inputs[0])?, host::read_printout(&inputs[1])?], arguments.printer.choice()?);
    let model = |printout: &[u8]| {
        let mut choice = Choice { machine: choice.machine.clone(), ..Choice::default() };
        if arguments.table.is_none() {
            choice.machine = choice.machine.or_typesetter_for(printout);
        }
        let profile = choice.find_profile(arguments.table.as_deref(), Profile::likely_table(printout));
        profile.map(|profile| profile.model)
    };
    let models = [model(&printouts[0])?, model(&printouts[1])?];
    if let [set] = (0..2).filter(|&side| models[side].is_typesetter()).collect::<Vec<_>>()[..] {
        let what =
            format!("{} is for the typesetter, and {} is not", inputs[set].name(), inputs[1 - set].name());
        return Err(Failure::hinted(what, "`platen render` gives the text of each, for diff"));
    }
    let [first, second] = [0, 1].map(|side| compare::paper_of(&printouts[side], &models[side]));
    if let Some(target) = &arguments.overlay {
        let both = compare::overlay(&first, &second);
        arguments.picture.on(&models[0]).save(&both, target)?;
    }

    let (found, parting) =
        (compare::differences(&first, &second), first_difference(&printouts[0], &printouts[1]));
    let is_same = if arguments.report.bytes { parting.is_none() } else { found.is_empty() };
    let names = inputs.map(|input| input.name());
    let names = names.each_ref().map(String::as_str);
    let text = match parting {
        _ if arguments.report.json => report::json_text(&json!({
            "same": is_same,
            "same_marks": found.is_empty(),
            "first_different_byte": parting,
            "differences": report::to_json(&found),
        })),
        None => "the same bytes\n".into(),
        Some(_) if is_same => "the same marks on paper, from different bytes\n".into(),
        Some(offset) if arguments.report.bytes => {
            describe_bytes(&printouts, names, offset, &models[0], &found)
        }
        Some(_) => report::report(&found, names, arguments.report),
    };
    report::print(&text)?;
    Ok(if is_same { Status::SUCCESS } else { DIFFERENT })
}

fn first_difference(first: &[u8], second: &[u8]) -> Option<usize> {
    (first != second).then(|| first.iter().zip(second).take_while(|(one, other)| one == other).count())
}

fn describe_bytes(
    printouts: &[Vec<u8>; 2],
    names: [&str; 2],
    offset: usize,
    model: &Model,
    found: &[Difference],
) -> String {
    const CONTEXT: usize = 24;
    let mut printer = Printer::new(model);
    printer.feed(&printouts[0][..offset]);
    let (page, line, column) = model.ruling.locate(printer.head());
    let place = if model.is_typesetter() { String::new() } else { format!(", line {line}, column {column}") };
    let before = printouts[0][offset.saturating_sub(CONTEXT)..offset].escape_ascii().to_string();
    let [first, second] =
        printouts.each_ref().map(|bytes| bytes[offset..bytes.len().min(offset + CONTEXT)].escape_ascii());
    let marks = if found.is_empty() { "the marks are the same".into() } else { report::summary(found) };
    let ([first_name, second_name], caret) = (names.map(escape_controls), before.len() + 3);
    format!(
        "< {first_name}\n> {second_name}\n\n\
         offset {offset}: page {page}{place}\n< {before}{first}\n> {before}{second}\n{:>caret$}\n\n\
         on paper, {marks}\n",
        "^"
    )
}
