//! The serial line to a real printer: what goes on it, and when.
//!
//! | Module | Job |
//! |---|---|
//! | `profile`, `settings` | the table and the line that suit each machine |
//! | `typescript` | a document's bytes, made fit for the machine, quickened, or resumed |
//! | `coder` | the one way from marks to a machine's codes |
//! | `adapter` | nroff's output for a machine that cannot go back |
//! | `discipline` | what V7's terminal driver did to the bytes |
//! | `delivery` | which bytes reach an emulated machine |
//! | `wire` | adds waits, ETX and parity, and knows the pages and the time |
//! | `preflight` | what the owner should know before any paper moves |
//! | `sender` | paces the bytes, and obeys the machine's answers |

mod adapter;
pub(crate) mod coder;
mod delivery;
mod discipline;
mod preflight;
mod profile;
mod sender;
mod settings;
mod typescript;
mod wire;

pub(crate) use self::adapter::Adapter;
pub(crate) use self::delivery::Delivery;
pub use self::preflight::Warning;
pub(crate) use self::preflight::{has_pile, overrun};
pub use self::profile::Profile;
pub use self::sender::{Cause, Operator, Order, Port, Progress, Stopped};
pub use self::settings::{Flow, Parity, Settings};
pub use self::typescript::Typescript;
pub use self::wire::Wire;
