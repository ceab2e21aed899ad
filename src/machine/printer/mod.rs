//! Emulated printers: bytes in, strikes on paper out.
//!
//! A printer knows only the bytes that it is sent, never the table that made them, and so it can check the formatter.
//!
//! | Module | Job |
//! |---|---|
//! | `models` | the machines: carriage, codes and speeds |
//! | `dialects`, `decoder` | which bytes ask for which `action` |
//! | `mechanism` | what an action does to the head and the paper |
//! | `feeder` | hands on each sheet that the machine can no longer go back to |
//! | `timing`, `receiver` | how long that takes, and what becomes of bytes that come too soon |
//! | `handshake` | the codes that hold a sender back |
//! | `typesetter` | the C/A/T, which has nothing in common with the others but its paper |

mod action;
mod decoder;
mod dialects;
mod feeder;
pub(crate) mod handshake;
mod mechanism;
mod models;
mod receiver;
mod step;
mod timing;
mod trace;
mod typesetter;

pub(crate) use self::action::{Action, Mode};
pub(crate) use self::feeder::Feeder;
pub(crate) use self::mechanism::{FINE_ACROSS, FINE_DOWN, type_box_key};
pub use self::models::Model;
pub use self::receiver::Receiver;
pub use self::step::Step;
pub use self::trace::trace;

pub(crate) use self::trace::trace_with;
pub(crate) use self::typesetter::{Mounting, is_stream as is_typesetter_stream};

use self::action::Command;
use self::decoder::Decoder;
use self::mechanism::Mechanism;
use self::timing::Cost;
use self::typesetter::{Mount, Typesetter};
use crate::paper::{Face, Paper, Position};

/// A machine that takes each byte as it comes. [`Receiver`] adds time.
#[derive(Clone, Debug)]
pub struct Printer {
    decoder: Decoder,
    pub(crate) mechanism: Mechanism,
    /// This is there only if the machine is the typesetter. The decoder and the mechanism are then not used.
    typesetter: Option<Box<Typesetter>>,
    paper: Paper,
}

impl Printer {
    /// Just switched on, with the head at the top left of a sheet.
    pub fn new(model: &Model) -> Self {
        Self {
            decoder: Decoder::new(model.dialect),
            mechanism: Mechanism::new(model),
            typesetter: model.is_typesetter().then(|| Box::new(Typesetter::new())),
            paper: if model.is_typesetter() {
                Paper::for_typesetter(model.ruling)
            } else {
                Paper::new(model.ruling)
            },
        }
    }

    /// Puts a font in one of the typesetter's positions, from 1 to 4, where there are R, I, B and S at first. No code
    /// tells the machine of that. Any other machine, and any other position, ignores it.
    pub fn mount(&mut self, position: usize, face: Face) {
        if let Some(typesetter) = &mut self.typesetter {
            typesetter.mount(position, Mount::new(face));
        }
    }

    /// Where the typesetter first ran into a limit switch.
    pub(crate) fn first_halt(&self) -> Option<Position> {
        self.typesetter.as_ref()?.first_halt
    }

    /// Takes any number of bytes, which may end in the middle of a code. Their parity does not matter,
    /// except to the typesetter, whose codes have eight bits.
    pub fn feed(&mut self, mut bytes: &[u8]) {
        while let Some(&byte) = bytes.split_off_first() {
            self.take(byte);
            if matches!(bytes, [b' '..=b'~', ..]) && self.typesetter.is_none() && self.is_between_codes() {
                bytes = &bytes[self.mechanism.type_plain_run(bytes, &mut self.paper)..];
            }
        }
    }

    /// Drops the strikes so far, for a caller that only wants to know the machine's state.
    pub(crate) fn forget_strikes(&mut self) {
        self.paper.keep_last(0);
    }

    fn take(&mut self, byte: u8) -> Option<(Command, Cost)> {
        if let Some(typesetter) = &mut self.typesetter {
            typesetter.feed(byte, &mut self.paper);
            return None;
        }
        let command = self.decoder.take(byte)?;
        Some((command, self.mechanism.obey(command, &mut self.paper)))
    }

    /// Whether the bytes so far end with a whole code.
    pub(crate) fn is_between_codes(&self) -> bool {
        self.decoder.is_between_codes()
    }

    /// Where the next character would be struck.
    pub fn head(&self) -> Position {
        self.typesetter.as_ref().map_or(self.mechanism.head, |typesetter| typesetter.head(&self.paper))
    }

    /// What has been typed so far.
    pub fn paper(&self) -> &Paper {
        &self.paper
    }

    /// The machine in the same state, with blank paper in it.
    pub(crate) fn without_paper(&self) -> Self {
        Self {
            decoder: self.decoder,
            mechanism: self.mechanism.clone(),
            typesetter: self.typesetter.clone(),
            paper: self.paper.blank(),
        }
    }

    /// Takes the paper out.
    pub fn into_paper(self) -> Paper {
        self.paper
    }
}

impl Model {
    /// The paper that this machine makes of `bytes`.
    pub fn print(&self, bytes: &[u8]) -> Paper {
        let mut printer = Printer::new(self);
        printer.feed(bytes);
        printer.into_paper()
    }
}
