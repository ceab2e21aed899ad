//! The serial line to a real printer: what goes on it, and when.
//!
//! | Module | Job |
//! |---|---|
//! | `profile`, `settings` | the table and the line that suit each machine |
//! | `typescript` | a document's bytes, made fit for the machine, quickened, or resumed |
//! | `retypist` | from paper back to bytes |
//! | `discipline` | what V7's terminal driver did to the bytes |
//! | `wire` | adds waits, ETX and parity, and knows the pages and the time |
//! | `preflight` | what the owner should know before any paper moves |
//! | `sender` | paces the bytes, and obeys the machine's answers |

mod discipline;
mod preflight;
mod profile;
mod retypist;
mod sender;
mod settings;
mod typescript;
mod wire;

pub use self::preflight::Warning;
pub use self::profile::Profile;
pub use self::sender::{Cause, Operator, Order, Port, Progress, Stopped};
pub use self::settings::{Flow, Parity, Settings};
pub use self::typescript::Typescript;
pub use self::wire::Wire;
