//! Real lines: serial ports, TCP and ptys, and the flags that set them. `print` and `emulate` share this.

#[cfg(all(unix, feature = "serial"))]
mod claim;
mod connection;
#[cfg(unix)]
mod pty;
#[cfg(feature = "serial")]
mod serial;
pub mod tcp;
mod telnet;

use platen::line::{Flow, Parity, Settings};
use serde::Deserialize;

use super::process::Failure;

pub use self::connection::Connection;
#[cfg(unix)]
pub use self::pty::Pty;
#[cfg(feature = "serial")]
pub use self::serial::list_ports;
#[cfg(feature = "serial")]
use self::serial::open as open_serial;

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

/// Opens a serial device, `tcp://HOST:PORT` or `telnet://HOST[:PORT]`.
pub fn open(port: &str, settings: &Settings, is_raw_tcp: bool) -> Result<Connection, Failure> {
    if tcp::is_url(port) { tcp::connect(port, is_raw_tcp) } else { open_serial(port, settings) }
}

#[cfg(not(feature = "serial"))]
const NO_SERIAL: &str = "platen was built without the feature `serial`";

#[cfg(not(feature = "serial"))]
fn open_serial(_: &str, _: &Settings) -> Result<Connection, Failure> {
    Err(Failure::new(NO_SERIAL))
}

#[cfg(not(feature = "serial"))]
pub fn list_ports() -> Result<Vec<String>, Failure> {
    Err(Failure::new(NO_SERIAL))
}
