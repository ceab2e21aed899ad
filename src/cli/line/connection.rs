//! An open line of any kind. A thread does the reading, so that each byte has its true time of arrival.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use platen::line::Port;

use super::telnet::Telnet;
use crate::cli::process::restore::Restore;

/// The sending half of a line. A write that finds no room gives up at once.
pub trait LineWriter: Write {
    fn unsent(&mut self) -> usize {
        0
    }

    fn is_clear_to_send(&mut self) -> bool {
        true
    }

    /// Closing would otherwise wait for what can never be sent.
    fn discard_unsent(&mut self) {}
}

pub struct Connection {
    writer: Box<dyn LineWriter>,
    incoming: mpsc::Receiver<io::Result<(Vec<u8>, Instant)>>,
    received: VecDeque<(u8, Instant)>,
    telnet: Option<Telnet>,
    opened: Instant,
    /// What is to be given back when the line is closed, in order.
    _claims: Vec<Restore>,
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

impl Connection {
    pub(super) fn new(mut reader: impl Read + Send + 'static, writer: impl LineWriter + 'static) -> Self {
        // What is not wanted yet stays with the system, which holds the other end back.
        let (sender, incoming) = mpsc::sync_channel(64);
        thread::spawn(move || {
            let mut buffer = [0; 256];
            loop {
                let piece = match reader.read(&mut buffer) {
                    Ok(0) => break,
                    Ok(length) => Ok((buffer[..length].to_vec(), Instant::now())),
                    Err(error) if is_passing(&error) => continue,
                    Err(error) => Err(error),
                };
                let has_failed = piece.is_err();
                if sender.send(piece).is_err() || has_failed {
                    break;
                }
            }
        });
        Self {
            writer: Box::new(writer),
            incoming,
            received: VecDeque::new(),
            telnet: None,
            opened: Instant::now(),
            _claims: Vec::new(),
        }
    }

    pub(super) fn with_telnet(self, telnet: Option<Telnet>) -> Self {
        Self { telnet, ..self }
    }

    #[cfg(feature = "serial")]
    pub(super) fn holding(self, claims: Vec<Restore>) -> Self {
        Self { _claims: claims, ..self }
    }

    /// The next byte and when it came, if there is one within `wait`.
    pub fn next(&mut self, wait: Duration) -> io::Result<Option<(u8, Instant)>> {
        if self.received.is_empty() {
            let (mut bytes, time) = match self.incoming.recv_timeout(wait) {
                Ok(piece) => piece?,
                Err(RecvTimeoutError::Timeout) => return Ok(None),
                Err(_) => match self.telnet.take().map(Telnet::finish) {
                    Some(held) if !held.is_empty() => (held, Instant::now()),
                    _ => return Err(io::Error::new(ErrorKind::UnexpectedEof, "the other end has closed it")),
                },
            };
            if let Some(telnet) = &mut self.telnet {
                let answers;
                (bytes, answers) = telnet.take(&bytes);
                // If the other end has gone, reading will say so once its last bytes have been had.
                let _ = self.writer.write_all(&answers);
            }
            self.received.extend(bytes.into_iter().map(|byte| (byte, time)));
        }
        Ok(self.received.pop_front())
    }

    pub fn discard_unsent(&mut self) {
        self.writer.discard_unsent();
    }
}

impl Port for Connection {
    fn now(&self) -> Duration {
        self.opened.elapsed()
    }

    fn send(&mut self, byte: u8) -> io::Result<bool> {
        let escape_after = self.telnet.as_ref().and_then(|telnet| telnet.escape_after(byte));
        let bytes: Vec<u8> = [byte].into_iter().chain(escape_after).collect();
        match self.writer.write_all(&bytes) {
            // On Windows a write that times out has written nothing, and is no error.
            Err(error) if is_passing(&error) || error.kind() == ErrorKind::WriteZero => Ok(false),
            written => written.map(|()| true),
        }
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Option<u8>> {
        Ok(self.next(wait)?.map(|(byte, _)| byte))
    }

    fn unsent(&mut self) -> usize {
        self.writer.unsent()
    }

    fn is_clear_to_send(&mut self) -> bool {
        self.writer.is_clear_to_send()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// When it is full it takes no bytes, and gives no error.
    impl LineWriter for io::Cursor<[u8; 1]> {}

    #[test]
    fn a_write_of_nothing_is_a_line_without_room() {
        let mut line = Connection::new(io::empty(), io::Cursor::new([0]));
        assert_eq!([line.send(b'a').unwrap(), line.send(b'b').unwrap()], [true, false]);
    }
}
