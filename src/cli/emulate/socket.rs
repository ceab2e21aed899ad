//! What the emulated printer is plugged into, and the senders that come and go there.

use std::io::{self, ErrorKind};
use std::time::{Duration, Instant};

use platen::line::{Port, Profile};
use platen::message::Status;

use super::{Arguments, FarEnd};
use crate::cli::line::tcp::{self, Listener};
use crate::cli::line::{self, Connection};
use crate::cli::process::{Failure, Outcome};

#[derive(Clone, Copy, Default)]
enum Kind {
    /// A listener or a new pty, which senders leave as they please.
    #[default]
    Own,
    /// The other end may close it in good order.
    Call,
    Serial,
}

#[derive(Default)]
pub struct Socket {
    name: String,
    connection: Option<Connection>,
    kind: Kind,
    listener: Option<Listener>,
    #[cfg(unix)]
    pty: Option<line::Pty>,
    takes_one_sender: bool,
    has_line_come_up: bool,
    loss: Option<io::Error>,
}

impl Socket {
    pub fn open(arguments: &Arguments, profile: &Profile) -> Result<Self, Failure> {
        let has_line_come_up = arguments.listen.is_none();
        let socket = Self { takes_one_sender: arguments.once, has_line_come_up, ..Self::default() };
        match (&arguments.port, &arguments.listen) {
            (Some(port), _) => Ok(Self {
                name: port.into(),
                connection: Some(line::open(port, &profile.settings, arguments.raw_tcp)?),
                kind: if tcp::is_url(port) { Kind::Call } else { Kind::Serial },
                ..socket
            }),
            (_, Some(address)) => {
                let listener = Listener::open(address, arguments.raw_tcp)?;
                Ok(Self { name: listener.url(), listener: Some(listener), ..socket })
            }
            #[cfg(unix)]
            _ => {
                let (pty, connection) =
                    line::Pty::open(profile.modes().contains(platen::termtab::TtyModes::CRMOD))?;
                Ok(Self { name: pty.path.clone(), connection: Some(connection), pty: Some(pty), ..socket })
            }
            #[cfg(not(unix))]
            _ => Err(Failure::hinted("this system has no ptys", "give --port or --listen")),
        }
    }

    fn hang_up(&mut self, error: io::Error) {
        let is_lost = match self.kind {
            Kind::Own => false,
            Kind::Call => error.kind() != ErrorKind::UnexpectedEof,
            Kind::Serial => true,
        };
        (self.connection, self.loss) = (None, is_lost.then_some(error));
    }
}

impl FarEnd for Socket {
    fn description(&self) -> String {
        format!("on {}", self.name)
    }

    fn send(&mut self, byte: u8) {
        if let Some(connection) = &mut self.connection {
            let _ = connection.send(byte);
        }
    }

    fn is_finished(&self) -> bool {
        self.connection.is_none() && self.listener.is_none()
    }

    fn take_line_up(&mut self) -> bool {
        std::mem::take(&mut self.has_line_come_up)
    }

    fn next(&mut self, wait: Duration) -> Option<(u8, Instant)> {
        let Some(connection) = &mut self.connection else {
            self.connection = self.listener.as_ref().and_then(Listener::accept);
            self.has_line_come_up = self.connection.is_some();
            match self.connection {
                Some(_) => _ = self.listener.take_if(|_| self.takes_one_sender),
                None => std::thread::sleep(wait),
            }
            return None;
        };
        let byte = connection.next(wait).map_err(|error| self.hang_up(error)).ok()??;
        #[cfg(unix)]
        self.pty.take_if(|_| self.takes_one_sender);
        Some(byte)
    }

    /// A failure if the line has been lost.
    fn close(self: Box<Self>) -> Outcome {
        let Some(error) = self.loss else { return Ok(Status::SUCCESS) };
        Err(Failure::hinted(
            format_args!("the line to {} is lost: {error}", self.name),
            "see to the cable, the adapter or the server; the paper holds all that came before",
        ))
    }
}
