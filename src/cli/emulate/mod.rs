//! `platen emulate`.

mod console;
mod socket;

use std::io;
use std::time::{Duration, Instant};

use platen::line::{Parity, Port, Profile};
use platen::message::Status;
use platen::printer::Receiver;

use self::console::Console;
use self::socket::Socket;
use super::failure::{DIFFERENT, Failure, Outcome, complain};
use super::line::ParityName;
use super::pictures::{PictureFlags, Target};
use super::printers::PrinterFlags;
use super::screen::{FRAME, STRIKES_KEPT};
use super::{restore, tables};

const HELP: &str = "\
With neither --port nor --listen the printer is on a new pty. Keys go back down the line; Ctrl-] ends.
The status is 1 if --strict has lost characters.

Example:
  platen emulate --printer 37 --port tcp://localhost:2323 --output session.pdf";

/// Be a printer for another program: on a pty, a serial port or TCP
#[derive(clap::Args)]
#[command(after_help = HELP)]
pub struct Arguments {
    /// A serial device, or tcp://HOST:PORT to connect to a simulator
    #[arg(long, conflicts_with = "listen")]
    port: Option<String>,

    /// Wait for connections: on loopback, unless an address is given
    #[arg(long, value_name = "[ADDRESS:]PORT")]
    listen: Option<String>,

    /// End when the first sender has gone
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

pub fn run(arguments: Arguments) -> Outcome {
    arguments.output.iter().try_for_each(|target| target.check(&[]))?;
    let choice = arguments.printer.choice()?;
    let table = tables::find(arguments.table.as_deref().or(choice.table_name()).unwrap_or("37"), None)?;
    let mut profile = choice.profile(&table);
    profile.settings.baud = arguments.baud.unwrap_or(profile.settings.baud);
    let interrupt = restore::catch_interrupt();
    let mut socket =
        Socket::open(arguments.port.as_deref(), arguments.listen.as_deref(), &profile, arguments.once)?;
    let title = format!("the {} is on {}", profile.model.description, socket.name);
    complain(&title, None);

    let mut console = Console::take_over(title)?;
    let saves = arguments.output.is_some() || !console.has_screen();
    let mut machine = Machine::new(&profile, &arguments);
    let mut ending = Ok(());
    while ending.is_ok() && !interrupt.has_come() && !socket.is_finished() {
        machine.work(&mut socket);
        if !saves {
            machine.receiver.keep_last(STRIKES_KEPT);
        }
        match console.attend(&machine.receiver) {
            Ok(Some(typed)) => machine.send(&typed, &mut socket),
            Ok(None) => break,
            Err(error) => ending = Err::<(), io::Error>(error),
        }
    }
    let target = arguments.output.clone().or((!console.has_screen()).then(Target::standard_output));
    drop(console);
    machine.take_the_rest(&mut socket);

    let (paper, lost) = (machine.receiver.printer().paper(), machine.receiver.lost());
    target.iter().try_for_each(|target| arguments.picture.save(paper, 0..paper.page_count(), target))?;
    ending.map_err(Failure::from)?;
    if lost != 0 {
        complain(format_args!("the machine lost {lost} characters"), None);
    }
    Ok(if lost == 0 { Status::SUCCESS } else { DIFFERENT })
}

/// The emulated machine on the real clock.
struct Machine {
    receiver: Receiver,
    character_time: Duration,
    parity: Parity,
    is_instant: bool,
    switched_on: Instant,
    /// When the last byte arrived. A pty or TCP brings bytes in bursts, which a line would have spread out.
    arrival: Duration,
    /// A byte that is still on the line.
    coming: Option<u8>,
}

impl Machine {
    /// A machine that loses nothing holds the sender back here, like any terminal.
    const MOST_WAITING: usize = 4096;

    fn new(profile: &Profile, arguments: &Arguments) -> Self {
        Self {
            receiver: Receiver::new(&profile.model, arguments.strict),
            character_time: profile.settings.character_time(),
            parity: arguments.parity.into(),
            is_instant: arguments.instant,
            switched_on: Instant::now(),
            arrival: Duration::ZERO,
            coming: None,
        }
    }

    /// Receives, types and answers for the time of one picture.
    fn work(&mut self, socket: &mut Socket) {
        let end = self.switched_on.elapsed() + FRAME;
        while let now = self.switched_on.elapsed()
            && now < end
        {
            if let Some(byte) = self.coming.take_if(|_| self.is_instant || self.arrival <= now) {
                self.receiver.receive(byte, self.arrival);
            } else {
                self.receiver.run_until(if self.is_instant { Duration::MAX } else { now });
                let next =
                    [self.receiver.next_work(), self.coming.map(|_| self.arrival)].into_iter().flatten();
                let wait = next.fold(end, Duration::min).saturating_sub(now);
                if self.coming.is_some() || self.receiver.waiting() >= Self::MOST_WAITING {
                    std::thread::sleep(wait);
                } else {
                    self.fetch(socket, wait);
                }
            }
            let replies = self.receiver.take_replies();
            self.send(&replies, socket);
        }
    }

    fn fetch(&mut self, socket: &mut Socket, wait: Duration) {
        if let Some((byte, time)) = socket.next(wait) {
            self.arrival = self.arrival.max(time.duration_since(self.switched_on)) + self.character_time;
            self.coming = Some(byte);
        }
    }

    /// What has been sent already still belongs on the paper, if the sender ever stops.
    fn take_the_rest(&mut self, socket: &mut Socket) {
        let end = Instant::now() + Duration::from_millis(500);
        loop {
            self.coming.take().inspect(|&byte| self.receiver.receive(byte, self.arrival));
            self.fetch(socket, FRAME);
            if self.coming.is_none() || Instant::now() > end {
                break;
            }
        }
        self.receiver.finish();
    }

    /// A machine does not know whether anybody is listening.
    fn send(&self, bytes: &[u8], socket: &mut Socket) {
        if let Some(connection) = &mut socket.connection {
            bytes.iter().for_each(|&byte| _ = connection.send(self.parity.apply(byte)));
        }
    }
}
