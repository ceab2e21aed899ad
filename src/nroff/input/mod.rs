//! Where the text comes from: files, and the macros, strings and arguments stacked on top of them.
//!
//! It gives raw cells, and knows nothing of escapes.

mod arguments;
mod contents;
mod files;
mod pending;
mod stack;

pub use self::arguments::{Arguments, Call};
pub use self::contents::{Contents, is_kept_in_copy_mode};
pub use self::files::{open_named, worded_unless_ours};
pub use self::stack::{InputStack, Kind};
use super::vocabulary::{Budget, Flow};
use crate::host::Host;
use crate::host::message::Status;

/// What reading needs of the world outside.
pub trait System {
    fn host(&mut self) -> &mut dyn Host;

    fn budget(&mut self) -> &mut Budget;

    /// Sends what has been printed so far.
    fn flush(&mut self) -> Flow;

    /// Adds to the exit status.
    fn fail(&mut self, status: Status);
}

#[cfg(test)]
pub mod testing {
    use std::io::{self, Read};
    use std::path::Path;
    use std::sync::Arc;

    use super::*;
    use crate::host::Asker;
    use crate::host::limits::Limits;
    use crate::host::message::Message;
    use crate::source::input::{Input, Text};

    /// A world without files, which keeps the messages.
    pub struct Bare {
        pub messages: Vec<Message>,
        budget: Budget,
    }

    impl Default for Bare {
        fn default() -> Self {
            Self { messages: Vec::new(), budget: Budget::new(Limits::default()) }
        }
    }

    impl Host for Bare {
        fn open(&mut self, _: &Path, _: Asker) -> io::Result<Box<dyn Read>> {
            Err(io::ErrorKind::NotFound.into())
        }

        fn report(&mut self, message: Message) {
            self.messages.push(message);
        }
    }

    impl System for Bare {
        fn host(&mut self) -> &mut dyn Host {
            self
        }

        fn budget(&mut self) -> &mut Budget {
            &mut self.budget
        }

        fn flush(&mut self) -> Flow {
            Ok(())
        }

        fn fail(&mut self, _: Status) {}
    }

    pub fn document(text: &str) -> Input {
        Input::Text(Arc::new(Text::new("document", text.as_bytes())))
    }
}
