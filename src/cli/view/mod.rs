//! `platen view`.

mod playback;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use platen::input::Input;
use platen::job::{Book, Receipt, Spool};
use platen::line::Profile;
use platen::message::Status;

use self::playback::{Ending, FASTEST, Playback, REST, SLOWEST, is_quit};
use super::flags::help::Layout;
use super::flags::inputs_of;
use super::flags::nroff;
use super::flags::printers::Choice;
use super::flags::typing::TypingFlags;
use super::host::System;
use super::process::{Failure, Outcome};
use super::screen::{self, Screen};

/// Watch an emulated printer type, at its true speed
#[derive(clap::Args)]
#[command(disable_help_flag = true, after_help = nroff::help("platen view --printer 37 paper.ms"))]
#[command(usual_flags = ["printer", "instant", "speed", "man", "loop"])]
pub struct Arguments {
    /// Show the finished paper at once
    #[arg(long)]
    instant: bool,

    /// Begin at so many times the true speed
    #[arg(long, value_name = "N", default_value_t = 1.0, value_parser = parse_speed)]
    speed: f64,

    /// Type each file, and each file in a folder, over and over; implies --safe unless --unsafe is given
    #[arg(long = "loop", requires = "files")]
    is_exhibit: bool,

    /// With --loop: no key quits, and what a visitor changes lasts ten seconds; `kill` ends it
    #[arg(long = "locked", requires = "is_exhibit")]
    is_locked: bool,

    /// Send at the line's full speed with no waits, and lose what the machine would
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    typing: TypingFlags,
}

fn parse_speed(text: &str) -> Result<f64, String> {
    let speed = text.parse().ok().filter(|speed| (SLOWEST..=FASTEST).contains(speed));
    speed.ok_or_else(|| format!("a speed is from {SLOWEST} to {FASTEST}"))
}

pub fn run(mut arguments: Arguments) -> Outcome {
    let choice = arguments.typing.choose()?;
    if arguments.is_exhibit {
        let system = &mut arguments.typing.job.system;
        system.safe = !system.is_unsafe;
        return exhibit(&arguments, &choice);
    }
    let (flags, keep_line) = (&arguments.typing, |_: &mut Profile| Ok(()));
    if !io::stdout().is_terminal() {
        return flags.with_book(&choice, keep_line, |book, host| {
            let (options, receipt) = (book.job.settings().options.clone(), write_text(book, host)?);
            flags.describe(&receipt, &options, host);
            Ok(receipt.status)
        });
    }
    let spool = flags.with_book(&choice, keep_line, |book, host| {
        let (options, spool) = (book.job.settings().options.clone(), book.spool(host)?);
        flags.describe(&spool.receipt, &options, host);
        Ok(spool)
    })?;
    let (status, name) = (spool.receipt.status, inputs_of(&flags.files)[0].name());
    Playback::new(spool, name, &arguments)?.run(&mut Screen::take_over()?)?;
    Ok(status)
}

/// Writes the paper to a pipe. That may well end at a terminal, so the text is in ASCII if the locale asks for that.
fn write_text(book: Book, host: &mut System) -> Result<Receipt, Failure> {
    let (is_ascii, mut output) = (screen::names_utf8() == Some(false), BufWriter::new(io::stdout()));
    let receipt = book.type_sheets(host, |paper, page| {
        paper.rows(page).iter().try_for_each(|row| {
            let text = if is_ascii { row.text().chars().map(screen::in_ascii).collect() } else { row.text() };
            writeln!(output, "{text}")
        })
    })?;
    output.flush()?;
    Ok(receipt)
}

/// The folders are read afresh for each round. A document that cannot be shown is passed over.
fn exhibit(arguments: &Arguments, choice: &Choice) -> Outcome {
    if !io::stdout().is_terminal() {
        return Err(Failure::new("--loop needs a terminal on the standard output"));
    }
    let (mut screen, mut has_shown_any) = (Screen::take_over()?, false);
    loop {
        let (mut trouble, mut is_idle) = (Failure::new("there is no document to show"), true);
        for path in arguments.typing.files.iter().flat_map(|operand| documents(operand)) {
            match spool_quietly(path.clone(), &arguments.typing, choice) {
                Ok(spool) => {
                    (has_shown_any, is_idle) = (true, false);
                    let name = path.file_name().unwrap_or_default().to_string_lossy().into();
                    if Playback::new(spool, name, arguments)?.run(&mut screen)? == Ending::Quit {
                        return Ok(Status::SUCCESS);
                    }
                }
                Err(failure) => trouble = failure,
            }
        }
        if !has_shown_any {
            return Err(trouble);
        }
        if is_idle && screen.keys.next(REST)?.is_some_and(is_quit) && !arguments.is_locked {
            return Ok(Status::SUCCESS);
        }
    }
}

/// A link in the folder may lead anywhere, and so is no part of the exhibit.
fn documents(operand: &Path) -> Vec<PathBuf> {
    let Ok(entries) = operand.read_dir() else { return vec![operand.into()] };
    let files = entries.flatten().filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file()));
    let visible = files.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<PathBuf> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn spool_quietly(path: PathBuf, flags: &TypingFlags, choice: &Choice) -> Result<Spool, Failure> {
    let inputs = [Input::File(path)];
    let mut host = flags.job.host(&inputs);
    host.gathered = Some(Vec::new());
    match host.run(|host| Ok(flags.open(&inputs, choice, host, |_: &mut Profile| Ok(()))?.spool(host)?)) {
        Err(Failure::Reported(_)) => Err(host.last_error()),
        spool => spool,
    }
}
