//! A printer on the end of a line: bytes arrive at their time, wait in the buffer, or are lost.

use std::collections::VecDeque;
use std::time::Duration;

use super::action::Action;
use super::decoder::is_fill;
use super::handshake::{ACK, Handshakes, XOFF, XON};
use super::timing::Readiness;
use super::{Model, Printer};

/// A [`Printer`] with a clock. Every time is counted from when it was switched on.
#[derive(Clone, Debug)]
pub struct Receiver {
    model: Model,
    printer: Printer,
    is_strict: bool,
    /// Bytes that wait their turn, each with the time of its arrival.
    buffer: VecDeque<(u8, Duration)>,
    readiness: Readiness,
    has_said_stop: bool,
    replies: Vec<u8>,
    lost: usize,
}

impl Receiver {
    /// Its motor is running. A strict one loses what the machine would have no room or time for; any other has a
    /// buffer without end.
    pub fn new(model: &Model, is_strict: bool) -> Self {
        Self {
            model: *model,
            printer: Printer::new(model),
            is_strict,
            buffer: VecDeque::new(),
            readiness: Readiness::default(),
            has_said_stop: false,
            replies: Vec::new(),
            lost: 0,
        }
    }

    /// The line has come up at `time`. A machine whose motor was off takes nothing until that is up to speed.
    pub fn start_motor(&mut self, time: Duration) {
        self.run_until(time);
        self.readiness.take_nothing_until(time.saturating_add(self.model.motor_start));
    }

    /// Takes a byte whose last bit has come at `time`.
    pub fn receive(&mut self, byte: u8, time: Duration) {
        self.run_until(time);
        // Nothing is known of the typesetter's speed.
        if self.model.is_typesetter() {
            return self.printer.feed(&[byte]);
        }
        if is_fill(byte) {
            return;
        }
        if self.is_strict && self.room_at(byte) > time {
            self.lost += 1;
            return;
        }
        self.buffer.push_back((byte, time));
        self.run_until(time);
        let can_say_stop = self.model.handshakes.contains(Handshakes::XON_XOFF);
        if can_say_stop && !self.has_said_stop && self.buffer.len() >= self.model.buffer * 3 / 4 {
            self.has_said_stop = true;
            self.replies.push(XOFF);
        }
    }

    /// The earliest time at which `byte` can arrive and not be lost.
    pub(crate) fn room_at(&self, byte: u8) -> Duration {
        match self.buffer.front() {
            _ if is_fill(byte) || self.buffer.len() < self.model.buffer => Duration::ZERO,
            Some(&(first, arrival)) => self.ready_for(first).max(arrival),
            None => self.ready_for(byte),
        }
    }

    fn ready_for(&self, byte: u8) -> Duration {
        self.readiness.for_action(self.printer.decoder.clone().take(byte).map(|command| command.action))
    }

    /// Does all that the machine has begun by `time`.
    pub fn run_until(&mut self, time: Duration) {
        while let Some(start) = self.next_work().filter(|&start| start <= time)
            && let Some((byte, _)) = self.buffer.pop_front()
        {
            let done = self.printer.take(byte);
            self.readiness.spend(start, done.map(|(_, cost)| cost), &self.model.speeds);
            if done.is_some_and(|(command, _)| command.action == Action::EndOfBlock) {
                self.replies.push(ACK);
            }
            if self.has_said_stop && self.buffer.len() <= self.model.buffer / 4 {
                self.has_said_stop = false;
                self.replies.push(XON);
            }
        }
    }

    /// When the machine will next take a byte from its buffer; `None` if that is empty.
    pub fn next_work(&self) -> Option<Duration> {
        self.buffer.front().map(|&(byte, arrival)| self.ready_for(byte).max(arrival))
    }

    /// Empties the buffer, and gives the time at which the machine comes to rest.
    pub fn finish(&mut self) -> Duration {
        self.run_until(Duration::MAX);
        self.readiness.at_rest()
    }

    /// What the machine has sent since this was last asked: ACK, XOFF and XON.
    pub fn take_replies(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.replies)
    }

    /// The bytes that wait in the buffer.
    pub fn waiting(&self) -> usize {
        self.buffer.len()
    }

    /// The bytes that have been lost.
    pub fn lost(&self) -> usize {
        self.lost
    }

    /// The machine itself.
    pub fn printer(&self) -> &Printer {
        &self.printer
    }

    /// See [`Paper::keep_last`](crate::paper::Paper::keep_last).
    pub fn keep_last(&mut self, strikes: usize) {
        self.printer.paper.keep_last(strikes);
    }
}
