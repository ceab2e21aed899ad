//! The emulated machine on the real clock.

use std::time::{Duration, Instant};

use platen::line::{Parity, Profile};
use platen::printer::Receiver;

use super::{Arguments, FarEnd};
use crate::cli::screen::FRAME;

pub struct Machine {
    pub receiver: Receiver,
    character_time: Duration,
    parity: Parity,
    is_instant: bool,
    is_strict: bool,
    echoes: bool,
    /// A machine that loses nothing holds the sender back here, like any terminal.
    most_waiting: usize,
    switched_on: Instant,
    /// When the last byte arrived. A pty or TCP brings bytes in bursts, which a line would have spread out.
    arrival: Duration,
    /// A byte that is still on the line.
    coming: Option<u8>,
}

impl Machine {
    pub fn new(profile: &Profile, arguments: &Arguments) -> Self {
        Self {
            receiver: Receiver::new(&profile.model, arguments.strict),
            character_time: profile.settings.character_time(),
            parity: arguments.parity.into(),
            is_instant: arguments.instant,
            is_strict: arguments.strict,
            echoes: arguments.echo,
            // What has reached the machine is typed even after an interrupt.
            most_waiting: if arguments.run.is_some() && !arguments.strict { 8 } else { 4096 },
            switched_on: Instant::now(),
            arrival: Duration::ZERO,
            coming: None,
        }
    }

    /// Receives, types and answers for the time of one picture.
    pub fn work(&mut self, line: &mut dyn FarEnd) {
        let end = self.switched_on.elapsed() + FRAME;
        while let now = self.switched_on.elapsed()
            && now < end
        {
            if line.take_line_up() && self.is_strict {
                self.receiver.start_motor(now);
            }
            if let Some(byte) = self.coming.take_if(|_| self.is_instant || self.arrival <= now) {
                self.receiver.receive(byte, self.arrival);
            } else {
                self.receiver.run_until(if self.is_instant { Duration::MAX } else { now });
                let next =
                    [self.receiver.next_work(), self.coming.map(|_| self.arrival)].into_iter().flatten();
                let wait = next.fold(end, Duration::min).saturating_sub(now);
                if self.coming.is_some() || self.receiver.waiting() >= self.most_waiting {
                    std::thread::sleep(wait);
                } else {
                    self.fetch(line, wait);
                }
            }
            let replies = self.receiver.take_replies();
            self.send(&replies, line);
        }
    }

    fn fetch(&mut self, line: &mut dyn FarEnd, wait: Duration) {
        if let Some((byte, time)) = line.next(wait) {
            self.arrival = self.arrival.max(time.duration_since(self.switched_on)) + self.character_time;
            self.coming = Some(byte);
        }
    }

    /// Types what has already been sent. It waits at most half a second for a sender that does not stop.
    pub fn take_the_rest(&mut self, line: &mut dyn FarEnd) {
        let end = Instant::now() + Duration::from_millis(500);
        loop {
            self.coming.take().inspect(|&byte| self.receiver.receive(byte, self.arrival));
            self.fetch(line, FRAME);
            if self.coming.is_none() || Instant::now() > end {
                break;
            }
        }
        self.receiver.finish();
    }

    /// Sends what is typed at the keyboard.
    pub fn press(&mut self, keys: &[u8], line: &mut dyn FarEnd) {
        for &key in keys.iter().filter(|_| self.echoes) {
            self.receiver.receive(key, self.switched_on.elapsed());
        }
        self.send(keys, line);
    }

    fn send(&self, bytes: &[u8], line: &mut dyn FarEnd) {
        bytes.iter().for_each(|&byte| line.send(self.parity.apply(byte)));
    }
}
