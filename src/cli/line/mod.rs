//! Real lines: serial ports, TCP and ptys, and the flags that set them. `print` and `emulate` share this.

mod connection;
#[cfg(unix)]
mod pty;
pub mod serial;
pub mod tcp;
mod telnet;

use platen::line::{Flow, Parity, Settings};
use serde::Deserialize;

pub use self::connection::Connection;
#[cfg(unix)]
pub use self::pty::Pty;
use super::failure::Failure;

#[derive(clap::ValueEnum, Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ParityName {
    Even,
    Odd,
    Mark,
    Space,
    None,
}

impl From<ParityName> for Parity {
    fn from(name: ParityName) -> Self {
        match name {
            ParityName::Even => Self::Even,
            ParityName::Odd => Self::Odd,
            ParityName::Mark => Self::Mark,
            ParityName::Space => Self::Space,
            ParityName::None => Self::None,
        }
    }
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FlowName {
    None,
    Xon,
    Etx,
    Hardware,
}

impl From<FlowName> for Flow {
    fn from(name: FlowName) -> Self {
        match name {
            FlowName::None => Self::None,
            FlowName::Xon => Self::Xon,
            FlowName::Etx => Self::Etx,
            FlowName::Hardware => Self::Hardware,
        }
    }
}

/// Opens a serial device, or `tcp://HOST:PORT`.
pub fn open(port: &str, settings: &Settings) -> Result<Connection, Failure> {
    port.strip_prefix("tcp://").map_or_else(|| serial::open(port, settings), tcp::connect)
}
