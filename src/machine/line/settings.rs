//! How a line is set.

use std::time::Duration;

use crate::termtab::TtyModes;

/// What the eighth bit of each byte is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parity {
    /// It makes the number of ones even.
    Even,
    /// It makes the number of ones odd.
    Odd,
    /// Always one.
    Mark,
    /// Always zero.
    Space,
    /// Left as it is.
    None,
}

impl Parity {
    /// `byte` as it goes on the line.
    pub fn apply(self, byte: u8) -> u8 {
        let code = byte & 0o177;
        let is_odd = code.count_ones() % 2 == 1;
        let eighth = match self {
            Self::Even => is_odd,
            Self::Odd => !is_odd,
            Self::Mark => true,
            Self::Space => false,
            Self::None => return byte,
        };
        code | u8::from(eighth) << 7
    }
}

/// How the machine says that it has had enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    /// The machine has no way to say so.
    None,
    /// It sends XOFF, and later XON.
    Xon,
    /// It answers each ETX with ACK when it has typed all that came before.
    Etx,
    /// It drops CTS.
    Hardware,
}

/// How a line is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The modes of V7's driver, before the table has set and cleared its own.
    pub modes: TtyModes,
    /// Bits a second.
    pub baud: u32,
    /// One or two. `None` is two up to 110 baud, as the Teletypes of that speed need, and one above.
    pub stop_bits: Option<u8>,
    /// The eighth bit.
    pub parity: Parity,
    /// The flow control.
    pub flow: Flow,
    /// Waits are NULs, not silence.
    pub fills: bool,
    /// The time allowed for the machine's motions, in hundredths of what its model needs. Zero is no waits.
    pub waits: u16,
    /// How long the machine may keep the sender waiting.
    pub patience: Duration,
}

impl Settings {
    pub(super) const fn new(modes: TtyModes, baud: u32, flow: Flow, waits: u16) -> Self {
        let patience = Duration::from_secs(30);
        Self { modes, baud, stop_bits: None, parity: Parity::Even, flow, fills: false, waits, patience }
    }

    /// Whether a character ends with two stop bits.
    pub fn has_two_stop_bits(&self) -> bool {
        self.stop_bits.map_or(self.baud <= 110, |bits| bits > 1)
    }

    /// How long a character is on the line.
    pub fn character_time(&self) -> Duration {
        Duration::from_secs(if self.has_two_stop_bits() { 11 } else { 10 }) / self.baud.max(1)
    }
}
