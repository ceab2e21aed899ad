//! All that goes on the line for one document, worked out before the first byte is sent.

use std::time::Duration;

use super::profile::Profile;
use super::settings::Flow;
use super::{coder, discipline};
use crate::machine::printer::handshake::ETX;
use crate::machine::printer::{Model, Printer, Receiver};
use crate::paper::{Distance, Paper};

const NUL: u8 = 0;
/// Added to a wait, for what a busy computer or a USB adapter may take from it.
const MARGIN: Duration = Duration::from_millis(50);

/// A byte, and all that the sender needs to know of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct TimedByte {
    pub byte: u8,
    /// From the end of the byte before.
    pub silence: Duration,
    /// When it is likely to be sent, counted from the first.
    pub due: Duration,
    /// The furthest page that the head has reached before it, counted from zero.
    pub page: usize,
    /// The machine is not in the middle of a code before it.
    pub begins_code: bool,
    pub asks_for_ack: bool,
}

/// The bytes of a document as they go on the line, with their waits.
#[derive(Clone, Debug)]
pub struct Wire {
    pub(super) profile: Profile,
    pub(super) timed_bytes: Vec<TimedByte>,
    /// For each page, how many bytes complete it and all the pages before.
    completions: Vec<usize>,
    /// The machine, having typed it all.
    printer: Printer,
    duration: Duration,
}

/// Follows what is sent with a model of the machine, to know when that has room.
struct Simulation {
    receiver: Receiver,
    /// When the last byte arrived.
    clock: Duration,
}

impl Simulation {
    /// Sends `byte` as soon after `delay` as there is room, and `margin` later. Gives the wait beyond `delay`.
    fn send(&mut self, byte: u8, delay: Duration, margin: Duration) -> Duration {
        let earliest = self.clock + delay;
        self.receiver.run_until(earliest);
        let room = self.receiver.room_at(byte);
        self.clock = if room > earliest { room + margin } else { earliest };
        self.receiver.receive(byte, self.clock);
        self.receiver.take_replies();
        self.clock - earliest
    }
}

impl Wire {
    pub(super) fn new(bytes: &[u8], profile: &Profile) -> Self {
        let mut codes = Vec::with_capacity(bytes.len());
        discipline::apply(profile.modes(), bytes, |code, silence| codes.push((code, silence)));
        if profile.settings.flow == Flow::Etx {
            codes = in_blocks(codes, &profile.model);
        }
        let mut wire = Self {
            profile: profile.clone(),
            timed_bytes: Vec::with_capacity(codes.len()),
            completions: Vec::new(),
            printer: Printer::new(&profile.model),
            duration: Duration::ZERO,
        };
        let (mut simulation, mut silence) = (wire.simulation_for_waits(), Duration::ZERO);
        let character_time = profile.settings.character_time();
        let margin = if profile.model.buffer == 0 { MARGIN } else { Duration::ZERO };
        for (code, delay) in codes {
            if let Some(simulation) = &mut simulation {
                silence += simulation.send(code, character_time + silence, margin);
            }
            silence = wire.fill(silence);
            wire.push(code, std::mem::replace(&mut silence, delay));
        }
        wire.fill(silence);
        wire.finish_pages();
        wire.estimate_times();
        wire
    }

    /// No waits are needed for a machine whose flow control can be relied on.
    fn simulation_for_waits(&self) -> Option<Simulation> {
        let Profile { mut model, settings, .. } = self.profile;
        let is_needed = settings.waits != 0 && !self.profile.can_rely_on_flow();
        model.speeds = model.speeds.with_motions_at(settings.waits.into());
        model.buffer -= model.buffer / 4;
        is_needed.then(|| Simulation { receiver: Receiver::new(&model, false), clock: Duration::ZERO })
    }

    /// Sends NULs for `silence`, if that is the setting. Gives the silence that is still wanted.
    fn fill(&mut self, silence: Duration) -> Duration {
        if !self.profile.settings.fills {
            return silence;
        }
        let count = silence.as_nanos().div_ceil(self.profile.settings.character_time().as_nanos().max(1));
        (0..count).for_each(|_| self.push(NUL, Duration::ZERO));
        Duration::ZERO
    }

    fn push(&mut self, code: u8, silence: Duration) {
        let (begins_code, ruling) = (self.printer.is_between_codes(), self.profile.model.ruling);
        let page = ruling.page_of(self.printer.head().y);
        let furthest = page.max(self.timed_bytes.last().map_or(0, |timed| timed.page));
        let asks_for_ack = begins_code && code == ETX && self.profile.settings.flow == Flow::Etx;
        let byte = self.profile.settings.parity.apply(code);
        self.timed_bytes.push(TimedByte {
            byte,
            silence,
            due: Duration::ZERO,
            page: furthest,
            begins_code,
            asks_for_ack,
        });
        let strikes = self.printer.paper().page(page).len();
        self.printer.feed(&[code]);
        if self.printer.paper().page(page).len() > strikes {
            self.completions.resize(self.completions.len().max(page + 1), 0);
            self.completions[page] = self.timed_bytes.len();
        }
    }

    fn finish_pages(&mut self) {
        let count = self.paper().page_count();
        self.timed_bytes.iter_mut().for_each(|timed| timed.page = timed.page.min(count.saturating_sub(1)));
        self.completions.resize(count, 0);
        let mut bytes = 0;
        for (page, completion) in self.completions.iter_mut().enumerate() {
            // A blank page counts as complete only once the paper has reached it.
            bytes =
                bytes.max(*completion).max(self.timed_bytes.partition_point(|timed| timed.page < page) + 1);
            *completion = bytes;
        }
    }

    /// Works out when each byte is due, assuming that flow control keeps the machine's buffer just full.
    fn estimate_times(&mut self) {
        let Profile { model, settings, .. } = self.profile;
        let mut simulation = Simulation { receiver: Receiver::new(&model, false), clock: self.motor_wait() };
        for timed in &mut self.timed_bytes {
            timed.due = simulation.clock + timed.silence;
            simulation.send(timed.byte, settings.character_time() + timed.silence, Duration::ZERO);
        }
        self.duration = simulation.receiver.finish().max(simulation.clock);
    }

    /// The silence before the first byte. Nothing tells whether the motor is running, so it is never left out.
    pub(super) fn motor_wait(&self) -> Duration {
        match self.profile.model.motor_start {
            Duration::ZERO => Duration::ZERO,
            time => time * u32::from(self.profile.settings.waits.max(100)) / 100 + MARGIN * 2,
        }
    }

    /// The bytes, parity and fill included.
    pub fn bytes(&self) -> Vec<u8> {
        self.timed_bytes.iter().map(|timed| timed.byte).collect()
    }

    /// What the machine will type.
    pub fn paper(&self) -> &Paper {
        self.printer.paper()
    }

    /// How far the paper will have moved at the end.
    pub(super) fn length(&self) -> Distance {
        self.printer.head().y
    }

    /// How long that will take, by the machine's model of time.
    pub fn duration(&self) -> Duration {
        self.duration
    }

    /// What the machine's model makes of the bytes if nothing ever holds them back but their own waits.
    /// With no waits, that includes what it loses while its motor starts.
    pub fn received_blindly(&self) -> Receiver {
        self.received_from(if self.profile.settings.waits == 0 { Duration::ZERO } else { self.motor_wait() })
    }

    /// The line comes up at zero, and the sending begins at `clock`.
    pub(super) fn received_from(&self, mut clock: Duration) -> Receiver {
        let mut receiver = Receiver::new(&self.profile.model, true);
        receiver.start_motor(Duration::ZERO);
        for timed in &self.timed_bytes {
            clock += timed.silence + self.profile.settings.character_time();
            receiver.receive(timed.byte, clock);
        }
        receiver.finish();
        receiver
    }

    pub(super) fn pages_complete(&self, bytes_typed: usize) -> usize {
        self.completions.partition_point(|&needed| needed <= bytes_typed)
    }

    /// What leaves the machine as it should be found, if the document is broken off after so many bytes.
    pub(super) fn reset_codes(&self, sent: usize) -> Vec<u8> {
        let mut printer = Printer::new(&self.profile.model);
        self.timed_bytes[..sent].iter().for_each(|timed| printer.feed(&[timed.byte]));
        let codes = coder::reset_codes(printer, &self.profile);
        codes.into_iter().map(|code| self.profile.settings.parity.apply(code)).collect()
    }
}

/// Puts an ETX first, last, and after each block, where it splits no code. Two blocks fit in the buffer.
fn in_blocks(codes: Vec<(u8, Duration)>, model: &Model) -> Vec<(u8, Duration)> {
    const LONGEST_BLOCK: usize = 78;
    const LONGEST_CODE: usize = 4;
    let block = (model.buffer / 2).saturating_sub(LONGEST_CODE + 1).clamp(8, LONGEST_BLOCK);
    let (mut blocks, mut printer, mut length) = (vec![(ETX, Duration::ZERO)], Printer::new(model), 0);
    for (code, silence) in codes {
        if length >= block && printer.is_between_codes() {
            blocks.push((ETX, Duration::ZERO));
            length = 0;
        }
        blocks.push((code, silence));
        printer.feed(&[code]);
        length += 1;
    }
    blocks.extend(printer.is_between_codes().then_some((ETX, Duration::ZERO)));
    blocks
}
