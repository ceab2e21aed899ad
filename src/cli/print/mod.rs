//! `platen print`.

mod line_flags;
mod monitor;

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use platen::input::{Input, Text};
use platen::job::Printout;
use platen::line::{Cause, Profile, Stopped, Typescript, Wire};
use platen::message::Status;

use self::line_flags::LineFlags;
use self::monitor::Monitor;
use super::flags::help::Layout;
use super::flags::nroff;
use super::flags::printers::Choice;
use super::flags::sheets::PagesFlag;
use super::flags::typing::{self, TypingFlags};
use super::host::output_file;
use super::line;
use super::process::{Failure, Outcome, TROUBLE, complain, counted};

/// As a shell reports a program that Ctrl-C has ended.
const INTERRUPTED: Status = Status(130);

/// Print on a real machine, over a serial line or a terminal server
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
#[command(after_help = nroff::help("platen print --printer 630 --port /dev/ttyUSB0 paper.ms"))]
#[command(usual_flags = ["printer", "port", "list-ports", "test-page", "dry-run"])]
pub struct Arguments {
    /// A serial device, tcp://HOST:PORT or telnet://HOST[:PORT]
    #[arg(long)]
    port: Option<String>,

    /// Never take a tcp:// line for telnet
    #[arg(long)]
    raw_tcp: bool,

    /// List the serial ports, and stop
    #[arg(long, conflicts_with_all = ["files", "manual_pages", "port"])]
    list_ports: bool,

    /// Write the line's bytes to a file at once, and send nothing
    #[arg(long, value_name = "FILE")]
    capture: Option<PathBuf>,

    /// Tell the pages, the time and what will go wrong, and stop
    #[arg(long)]
    dry_run: bool,

    /// Print a sheet that shows whether framing, waits, half lines and plotting are right
    #[arg(long, conflicts_with_all = ["files", "manual_pages", "formatted", "text", "markdown"])]
    test_page: bool,

    /// Begin at the top of this sheet
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    from_page: u32,

    #[command(flatten)]
    pages: PagesFlag,

    /// Make the same marks in less time, as far as the machine allows
    #[arg(long)]
    quick: bool,

    #[command(flatten)]
    typing: TypingFlags,

    #[command(flatten)]
    line: LineFlags,
}

pub fn run(mut arguments: Arguments) -> Outcome {
    if arguments.list_ports {
        return list_ports();
    }
    let choice = arguments.typing.choose()?;
    if choice.machine.is_typesetter() {
        return Err(no_typesetter());
    }
    let port = arguments.port.as_deref().or(choice.saved.port.as_deref());
    let port = match (port, arguments.dry_run || arguments.capture.is_some()) {
        (None, false) => {
            return Err(Failure::hinted(
                "there is no port to print on",
                "give --port, --capture or --dry-run",
            ));
        }
        (port, is_trial) => port.filter(|_| !is_trial),
    };
    let printout = load(&arguments, &choice)?;
    if printout.typescript.profile.model.is_typesetter() {
        return Err(no_typesetter());
    }
    // Half a document is not worth hours of printing, but the rest of a book is.
    if printout.status != Status::SUCCESS && !printout.is_book() {
        return Err(Failure::Reported(printout.status));
    }
    let Printout { typescript: whole, status, .. } = printout;
    let typed = whole.typed();
    let (overrun, count) = (whole.overrun(&typed), typed.paper().page_count());
    let sheets = sheets(&arguments, count)?;
    let mut typescript = if sheets.len() == count { whole } else { select(&whole, &sheets)? };
    if arguments.quick || choice.saved.quick == Some(true) {
        typescript = typescript.quickened();
    }
    let wire = typescript.wire();
    announce(&typescript, &wire, arguments.from_page, arguments.dry_run)?;
    overrun.into_iter().chain(typescript.warnings(&wire)).for_each(|warning| typing::warn(&warning));
    if let Some(path) = arguments.capture.as_ref().filter(|_| !arguments.dry_run) {
        output_file::replace(path, |file| file.write_all(&wire.bytes()))?;
    }
    let Some(port) = port else { return Ok(status) };

    let is_raw = arguments.raw_tcp || choice.saved.raw_tcp == Some(true);
    let mut connection = line::open(port, &typescript.profile.settings, is_raw)?;
    let pages_between_waits = arguments.typing.job.nroff.options()?.pages_between_waits();
    let sent = wire.send(&mut connection, &mut Monitor::new(&wire, sheets.clone(), pages_between_waits));
    Ok(sent.map_or_else(
        |stopped| {
            if matches!(stopped.cause, Cause::Stalled | Cause::Broken(_)) {
                connection.discard_unsent();
            }
            explain(&stopped, &sheets)
        },
        |()| status,
    ))
}

fn no_typesetter() -> Failure {
    Failure::hinted(
        "print cannot drive the typesetter, which was never on a serial line",
        "`platen render --printer cat --output pages.pdf` draws its pages; --printer with another machine types the text",
    )
}

fn list_ports() -> Outcome {
    let ports = line::list_ports()?;
    if ports.is_empty() {
        complain("no serial ports were found", Some("a port that is not listed may still work with --port"));
    }
    ports.iter().try_for_each(|port| writeln!(io::stdout(), "{port}"))?;
    Ok(Status::SUCCESS)
}

fn load(arguments: &Arguments, choice: &Choice) -> Result<Printout, Failure> {
    let flags = &arguments.typing;
    let set_line = |profile: &mut Profile| arguments.line.overrule(&mut profile.settings, &choice.saved);
    if !arguments.test_page {
        return flags.load(choice, set_line);
    }
    // The page is there to show what the machine lacks, so nothing is said of that.
    let (page, mut host) = (Text::new("the test page", include_str!("test_page.roff")), flags.job.host(&[]));
    host.gathered = Some(Vec::new());
    match flags.load_with(&[Input::Text(page.into())], choice, &mut host, set_line) {
        Err(Failure::Reported(_)) => Err(host.last_error()),
        printout => printout,
    }
}

/// Those of `count` sheets that are to be printed, counted from zero.
fn sheets(arguments: &Arguments, count: usize) -> Result<Vec<usize>, Failure> {
    let first = arguments.from_page as usize;
    if first > count.max(1) {
        return Err(Failure::new(format_args!("there is no page {first}: the last is {count}")));
    }
    let sheets: Vec<usize> =
        arguments.pages.list().of(count)?.into_iter().filter(|sheet| sheet + 1 >= first).collect();
    if sheets.is_empty() && count != 0 {
        return Err(Failure::new(format_args!("--pages selects nothing from page {first} on")));
    }
    Ok(sheets)
}

fn select(whole: &Typescript, sheets: &[usize]) -> Result<Typescript, Failure> {
    whole.only_pages(sheets).ok_or_else(|| {
        let hint = format!("format only those pages, as with -o{}-", sheets[0] + 1);
        Failure::hinted("the machine cannot be put in its state for that page", hint)
    })
}

/// For a dry run this is the result, and so it goes to the standard output.
fn announce(typescript: &Typescript, wire: &Wire, from_page: u32, is_dry: bool) -> io::Result<()> {
    let (pages, profile) = (wire.paper().page_count(), &typescript.profile);
    let summary = format!(
        "{}{} on the {} at {} baud: about {}",
        counted(pages, "page"),
        if from_page == 1 { String::new() } else { format!(" from page {from_page}") },
        profile.model.description,
        profile.settings.baud,
        spell(wire.duration())
    );
    if is_dry {
        writeln!(io::stdout(), "{summary}")?
    } else {
        complain(summary, None)
    }
    Ok(())
}

fn spell(time: Duration) -> String {
    match time.as_secs_f64().ceil() as u64 {
        seconds @ ..60 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}

fn explain(stopped: &Stopped, sheets: &[usize]) -> Status {
    let cure = match stopped.cause {
        Cause::NoAck => {
            "see that it is on line, has paper, is at this speed and is set for ETX/ACK, or try --flow xon; "
        }
        Cause::NoXon => "see that it is on line and has paper and ribbon; --timeout waits longer; ",
        Cause::Stalled => "see that it is on line and that its ready line is wired to CTS; ",
        Cause::Broken(_) => {
            "see to the cable, the adapter or the server, and switch the printer off and on; "
        }
        _ => "",
    };
    let (typed, left) = sheets.split_at(stopped.pages_complete.min(sheets.len()));
    let done = match typed.last().map(|last| last + 1).or(left.first().copied()).unwrap_or(0) {
        0 => "no page is known to be complete".into(),
        complete => format!("page {complete} is the last known to be complete"),
    };
    let next = match left.first() {
        Some(next) => {
            format!("to go on, set the paper to the top of a sheet and add --from-page {}", next + 1)
        }
        None => "only the last paper motions were not sent".into(),
    };
    complain(format_args!("{stopped}; {done}"), Some(&format!("{cure}{next}")));
    if matches!(stopped.cause, Cause::Interrupted) { INTERRUPTED } else { TROUBLE }
}
