//! What the emulated printer is plugged into, and the senders that come and go there.

use std::net::TcpListener;
use std::time::{Duration, Instant};

use platen::line::Profile;

use crate::cli::failure::Failure;
use crate::cli::line::{self, Connection, tcp};

#[derive(Default)]
pub struct Socket {
    pub name: String,
    pub connection: Option<Connection>,
    listener: Option<TcpListener>,
    #[cfg(unix)]
    pty: Option<line::Pty>,
    takes_one_sender: bool,
}

impl Socket {
    pub fn open(
        port: Option<&str>,
        listen: Option<&str>,
        profile: &Profile,
        once: bool,
    ) -> Result<Self, Failure> {
        let socket = Self { takes_one_sender: once, ..Self::default() };
        match (port, listen) {
            (Some(port), _) => Ok(Self {
                name: port.into(),
                connection: Some(line::open(port, &profile.settings)?),
                ..socket
            }),
            (_, Some(address)) => {
                let listener = tcp::listen(address)?;
                Ok(Self {
                    name: format!("tcp://{}", listener.local_addr()?),
                    listener: Some(listener),
                    ..socket
                })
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

    /// No more can come.
    pub fn is_finished(&self) -> bool {
        self.connection.is_none() && self.listener.is_none()
    }

    /// The next byte and when it came, if there is one within `wait`.
    pub fn next(&mut self, wait: Duration) -> Option<(u8, Instant)> {
        let Some(connection) = &mut self.connection else {
            let caller = self.listener.as_ref().and_then(|listener| listener.accept().ok());
            self.connection = caller.and_then(|(stream, _)| tcp::adopt(stream).ok());
            match self.connection {
                Some(_) => _ = self.listener.take_if(|_| self.takes_one_sender),
                None => std::thread::sleep(wait),
            }
            return None;
        };
        let byte = connection.next(wait).inspect_err(|_| self.connection = None).ok()??;
        #[cfg(unix)]
        self.pty.take_if(|_| self.takes_one_sender);
        Some(byte)
    }
}
