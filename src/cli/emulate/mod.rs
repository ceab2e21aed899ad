//! `platen emulate`.

mod console;
#[cfg(unix)]
mod driver;
mod machine;
#[cfg(unix)]
mod program;
mod socket;

use std::ffi::OsString;
use std::time::{Duration, Instant};

use platen::line::Profile;

use self::console::Console;
use self::machine::Machine;
use self::socket::Socket;
use super::flags::help::Layout;
use super::flags::printers::PrinterFlags;
use super::flags::sheets::{PictureFlags, Target};
use super::host::input_file;
use super::line::ParityName;
use super::process::{DIFFERENT, Failure, Outcome, complain, counted, restore};
use super::screen::STRIKES_KEPT;

const HELP: &str = "\
Without --port, --listen or --run the printer is on a new pty. Keys go back down the line; Ctrl-] ends.
The status is 1 if --strict has lost characters, and 2 if the line of --port is lost.
With --run it is the program's own.

Example:
  platen emulate --printer 33 --run 'platen ed'
  platen emulate --printer 37 --port tcp://localhost:2323 --output session.pdf";

/// Be a printer for another program: on a pty, a serial port or TCP
#[derive(clap::Args)]
#[command(after_help = HELP)]
#[command(usual_flags = ["printer", "run", "port", "listen", "output"])]
pub struct Arguments {
    /// A serial device, or tcp://HOST:PORT or telnet://HOST[:PORT] to connect to a simulator
    #[arg(long, conflicts_with = "listen")]
    port: Option<String>,

    /// Wait for connections: on loopback, unless an address is given; telnet:// may come first
    #[arg(long, value_name = "[ADDRESS:]PORT")]
    listen: Option<String>,

    /// Be the terminal of a shell command, with the erase, kill and capitals of 1979
    #[arg(long, value_name = "COMMAND", conflicts_with_all = ["port", "listen"])]
    run: Option<OsString>,

    /// How the command of --run is started.
    #[arg(long = "become", hide = true, allow_hyphen_values = true)]
    becomes: Option<OsString>,

    /// Type each key on the paper too, for a half-duplex host that sends no echo
    #[arg(long)]
    echo: bool,

    /// Never take a tcp:// line for telnet
    #[arg(long)]
    raw_tcp: bool,

    /// End when the first sender has gone, or the program of --run
    #[arg(long)]
    once: bool,

    /// Save the paper at the end, as .pdf, .svg, .png or .txt
    #[arg(long, value_name = "FILE", value_parser = Target::parser())]
    output: Option<Target>,

    /// Lose the characters that the machine would have no room or time for
    #[arg(long, conflicts_with = "instant")]
    strict: bool,

    /// Type as fast as the bytes come
    #[arg(long)]
    instant: bool,

    /// The line's speed [default: the machine's own]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    baud: Option<u32>,

    /// The parity of what is sent back
    #[arg(long, value_enum, default_value = "none")]
    parity: ParityName,

    /// Set the machine's pitch for this table; without --printer, be its machine
    #[arg(short = 'T', value_name = "NAME")]
    table: Option<String>,

    #[command(flatten)]
    printer: PrinterFlags,

    #[command(flatten)]
    picture: PictureFlags,
}

fn connect(arguments: &Arguments, profile: &Profile) -> Result<Box<dyn FarEnd>, Failure> {
    match &arguments.run {
        None => Ok(Box::new(Socket::open(arguments, profile)?)),
        #[cfg(unix)]
        Some(command) => Ok(Box::new(program::Program::start(command, profile, arguments.echo)?)),
        #[cfg(not(unix))]
        Some(_) => Err(Failure::new("--run needs a pty, and this system has none")),
    }
}

pub fn run(arguments: Arguments) -> Outcome {
    #[cfg(unix)]
    if let Some(command) = &arguments.becomes {
        return program::become_program(command);
    }
    let mut profile = arguments.printer.choice()?.find_profile(arguments.table.as_deref(), "37")?;
    // The standard input may be a script of keys. A refusal must come now, and not when the session is over.
    input_file::standard_input();
    arguments.output.iter().try_for_each(|target| target.check(&[]))?;
    if profile.model.is_typesetter() {
        let hint = "keep troff's output in a file, and draw it with `platen render FILE --output pages.pdf`";
        return Err(Failure::hinted(
            "the typesetter was never on a serial line, so emulate cannot be it",
            hint,
        ));
    }
    profile.settings.baud = arguments.baud.unwrap_or(profile.settings.baud);
    let interrupt = restore::catch_interrupt();
    let mut line = connect(&arguments, &profile)?;
    let mut machine = Machine::new(&profile, &arguments);
    let title = format!("the {} is {}", profile.model.description, line.description());
    complain(&title, None);

    let mut console = Console::take_over(title, &profile.model, arguments.run.is_some())?;
    let target = arguments.output.clone().or((!console.has_screen()).then(Target::standard_output));
    // A program's last words stay on the screen, to be read.
    let lingers = arguments.run.is_some() && console.has_screen() && !arguments.once;
    let mut ending = Ok(());
    while ending.is_ok() && !interrupt.is_pending() && (lingers || !line.is_finished()) {
        machine.work(line.as_mut());
        if target.is_none() {
            machine.receiver.keep_last(STRIKES_KEPT);
        }
        match console.attend(&machine.receiver, lingers && line.is_finished()) {
            Ok(Some(_)) if console.is_deserted() => line.leave_keyboard(),
            Ok(Some(typed)) => machine.press(&typed, line.as_mut()),
            Ok(None) => break,
            Err(error) => ending = Err(error),
        }
    }
    drop(console);
    machine.take_the_rest(line.as_mut());

    let (paper, lost) = (machine.receiver.printer().paper(), machine.receiver.lost());
    target.iter().try_for_each(|target| arguments.picture.on(&profile.model).save(paper, target))?;
    ending?;
    if lost != 0 {
        complain(format_args!("the machine lost {}", counted(lost, "character")), None);
    }
    let status = line.close()?;
    Ok(if lost == 0 { status } else { DIFFERENT })
}

/// The far end of the machine's line.
trait FarEnd {
    /// The words that follow "the machine is" in the title.
    fn description(&self) -> String;

    /// The next byte and when it came, if there is one within `wait`.
    fn next(&mut self, wait: Duration) -> Option<(u8, Instant)>;

    /// This cannot fail, because a machine does not know whether anybody is listening.
    fn send(&mut self, byte: u8);

    /// Called when the keys have come from a script, and it has ended.
    fn leave_keyboard(&mut self) {}

    /// Whether a connection has been made since this was last asked.
    fn take_line_up(&mut self) -> bool;

    /// Whether no more bytes can come.
    fn is_finished(&self) -> bool;

    fn close(self: Box<Self>) -> Outcome;
}
