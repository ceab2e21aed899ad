//! Sends a byte at a time, by the clock, so that few are ever beyond recall.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use super::settings::Flow;
use super::wire::Wire;
use crate::machine::printer::handshake::{ACK, XOFF, XON};

/// The operator is asked for orders at least this often.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// How much lateness is made up for. Any more, and bytes would pile up and eat into the next wait.
const CATCH_UP: Duration = Duration::from_millis(2);
/// Stopping is more urgent than the end of a form feed.
const LONGEST_LAST_WAIT: Duration = Duration::from_millis(400);
/// The bytes that may wait in the driver.
const MOST_UNSENT: usize = 4;

/// A line to a printer, and a clock.
pub trait Port {
    /// The time since any fixed moment.
    fn now(&self) -> Duration;

    /// Hands over one byte. False if there is no room for it yet.
    fn send(&mut self, byte: u8) -> io::Result<bool>;

    /// The next byte from the machine, if one comes within `wait`.
    fn receive(&mut self, wait: Duration) -> io::Result<Option<u8>>;

    /// The bytes that have been handed over and are not on the line yet.
    fn unsent(&mut self) -> usize {
        0
    }

    /// Whether the machine holds CTS up.
    fn is_clear_to_send(&mut self) -> bool {
        true
    }
}

/// Whoever stands by the machine.
pub trait Operator {
    /// Asked before each code, and twenty times a second while nothing is sent.
    fn attend(&mut self, progress: Progress) -> Order;
}

/// What the operator wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Send.
    Go,
    /// Send nothing for now.
    Hold,
    /// Put the machine back as it was found, and give up.
    Stop,
}

/// How far the printing has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The page that the next byte belongs to, counted from zero.
    pub page: usize,
    /// An estimate of the time that is still needed.
    pub time_left: Duration,
}

/// Printing that did not come to its end.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct Stopped {
    /// Why not.
    pub cause: Cause,
    /// The pages that are known to be complete.
    pub pages_complete: usize,
}

/// Why printing stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The operator said so.
    #[error("printing was interrupted")]
    Interrupted,
    /// No ACK came in time.
    #[error("the printer does not answer ETX with ACK")]
    NoAck,
    /// No XON came in time.
    #[error("the printer sent XOFF, and no XON")]
    NoXon,
    /// The port took no more bytes in time.
    #[error("the line is not clear to send")]
    Stalled,
    /// The port failed.
    #[error("the line is broken: {0}")]
    Broken(#[from] io::Error),
}

struct Sender<'a> {
    wire: &'a Wire,
    port: &'a mut dyn Port,
    operator: &'a mut dyn Operator,
    sent: usize,
    /// When the last byte will have left, and any silence after it will be over.
    line_free: Duration,
    /// For each ETX that awaits its ACK, the bytes that had been sent with it.
    unanswered: VecDeque<usize>,
    answered: usize,
    is_told_to_stop: bool,
}

impl Wire {
    /// Prints. It returns when the last byte is out, or with ETX when the machine has typed it.
    pub fn send(&self, port: &mut dyn Port, operator: &mut dyn Operator) -> Result<(), Stopped> {
        let mut sender = Sender {
            wire: self,
            line_free: port.now() + self.motor_wait(),
            port,
            operator,
            sent: 0,
            unanswered: VecDeque::new(),
            answered: 0,
            is_told_to_stop: false,
        };
        sender.send_all().map_err(|cause| {
            let pages_complete = self.pages_complete(sender.known_typed(&cause));
            if !matches!(cause, Cause::Broken(_) | Cause::Stalled) {
                // If the reset fails too, the first failure is still the one that is reported.
                let _ = sender.reset_machine();
            }
            Stopped { cause, pages_complete }
        })
    }
}

impl Sender<'_> {
    fn send_all(&mut self) -> Result<(), Cause> {
        for timed in &self.wire.timed_bytes {
            self.line_free += timed.silence;
            self.wait_until(self.line_free, Self::cause_to_wait)?;
            self.send_byte(timed.byte)?;
            self.sent += 1;
            self.unanswered.extend(timed.asks_for_ack.then_some(self.sent));
        }
        self.wait_until(self.line_free, Self::cause_to_wait_at_end)
    }

    /// The first ETX must be answered before any paper moves. After that two blocks are kept in flight.
    fn cause_to_wait(&mut self) -> Option<Cause> {
        let most_unanswered = usize::from(self.answered != 0);
        let is_held = self.wire.profile.settings.flow == Flow::Hardware && !self.port.is_clear_to_send();
        if self.unanswered.len() > most_unanswered {
            Some(Cause::NoAck)
        } else if self.is_told_to_stop {
            Some(Cause::NoXon)
        } else {
            (is_held || self.port.unsent() > MOST_UNSENT).then_some(Cause::Stalled)
        }
    }

    fn cause_to_wait_at_end(&mut self) -> Option<Cause> {
        if !self.unanswered.is_empty() {
            Some(Cause::NoAck)
        } else if self.is_told_to_stop {
            Some(Cause::NoXon)
        } else {
            (self.port.unsent() != 0).then_some(Cause::Stalled)
        }
    }

    /// Listens to the machine and the operator until `time` has come and nothing is in the way.
    fn wait_until(&mut self, time: Duration, obstacle: fn(&mut Self) -> Option<Cause>) -> Result<(), Cause> {
        let (mut waiting_since, mut wait) = (time.max(self.port.now()), Duration::ZERO);
        loop {
            let unanswered = self.unanswered.len();
            if let Err(error) = self.listen(wait) {
                // The other end may hang up once it has everything.
                let is_done = self.sent == self.wire.timed_bytes.len() && obstacle(self).is_none();
                return if is_done { Ok(()) } else { Err(error.into()) };
            }
            let (order, now) = (self.order(), self.port.now());
            if order == Order::Hold || self.unanswered.len() < unanswered {
                waiting_since = waiting_since.max(now);
            }
            wait = match (order, obstacle(self)) {
                (Order::Stop, _) => return Err(Cause::Interrupted),
                (Order::Hold, _) => POLL_INTERVAL,
                _ if now < time => POLL_INTERVAL.min(time - now),
                (_, None) => return Ok(()),
                (_, Some(cause)) if now - waiting_since.min(now) >= self.wire.profile.settings.patience => {
                    return Err(cause);
                }
                _ => POLL_INTERVAL.min(self.wire.profile.settings.character_time()),
            };
        }
    }

    /// A code is never paused in the middle.
    fn order(&mut self) -> Order {
        let next = self.wire.timed_bytes.get(self.sent);
        let Some(timed) = next.or(self.wire.timed_bytes.last()) else { return Order::Go };
        let time_left = self.wire.duration().saturating_sub(timed.due);
        match self.operator.attend(Progress { page: timed.page, time_left }) {
            Order::Hold if next.is_none_or(|next| !next.begins_code) => Order::Go,
            order => order,
        }
    }

    /// The machine's parity bit does not matter.
    fn listen(&mut self, mut wait: Duration) -> io::Result<()> {
        const MOST_AT_ONCE: usize = 256;
        for _ in 0..MOST_AT_ONCE {
            let Some(byte) = self.port.receive(std::mem::take(&mut wait))? else { break };
            match (byte & 0o177, self.wire.profile.settings.flow) {
                (ACK, Flow::Etx) => self.answered = self.unanswered.pop_front().unwrap_or(self.answered),
                (code @ (XON | XOFF), Flow::Xon) => self.is_told_to_stop = code == XOFF,
                _ => {}
            }
        }
        Ok(())
    }

    fn send_byte(&mut self, byte: u8) -> Result<(), Cause> {
        let (settings, since) = (self.wire.profile.settings, self.port.now());
        while !self.port.send(byte)? {
            if self.order() == Order::Stop || self.port.now() - since >= settings.patience {
                return Err(Cause::Stalled);
            }
            self.listen(POLL_INTERVAL)?;
        }
        self.line_free =
            self.line_free.max(self.port.now().saturating_sub(CATCH_UP)) + settings.character_time();
        Ok(())
    }

    /// A machine that is still running will type what it has been sent; a dead one may have it in its buffer.
    fn known_typed(&mut self, cause: &Cause) -> usize {
        match (cause, self.wire.profile.settings.flow) {
            (Cause::Interrupted, _) if self.cause_to_wait_at_end().is_none() => self.sent,
            (_, Flow::Etx) => self.answered,
            _ => self.sent.saturating_sub(self.wire.profile.model.buffer + MOST_UNSENT + 1),
        }
    }

    /// Finishes the code in hand and resets the machine. Its buffer has room for that, even when it is called full.
    fn reset_machine(&mut self) -> io::Result<()> {
        let rest = self.wire.timed_bytes[self.sent..].iter().take_while(|timed| !timed.begins_code);
        let mut bytes: Vec<u8> = rest.map(|timed| timed.byte).collect();
        if self.wire.timed_bytes[..self.sent].iter().any(|timed| !timed.asks_for_ack) {
            bytes.extend(self.wire.reset_codes(self.sent + bytes.len()));
        }
        self.line_free = self.line_free.min(self.port.now() + LONGEST_LAST_WAIT);
        for byte in bytes {
            self.rest_until(self.line_free)?;
            self.port.send(byte)?;
            self.line_free = self.port.now() + self.wire.profile.settings.character_time();
        }
        self.rest_until(self.line_free)
    }

    fn rest_until(&mut self, time: Duration) -> io::Result<()> {
        while let Some(wait) = time.checked_sub(self.port.now()).filter(|wait| !wait.is_zero()) {
            self.listen(wait)?;
        }
        Ok(())
    }
}
