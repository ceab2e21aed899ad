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
use self::files::Files;
pub use self::files::{open_named, worded_unless_ours};
use self::pending::{Pending, SCRATCH_SIZE};
pub use self::stack::Kind;
use self::stack::{Frame, Given, Passage};
use super::vocabulary::{Budget, Cell, Flow};
use crate::host::Host;
use crate::host::message::Status;
use crate::source::edition::Edition;
use crate::source::input::Input;

/// What reading needs of the world outside.
pub trait System {
    fn host(&mut self) -> &mut dyn Host;

    fn budget(&mut self) -> &mut Budget;

    /// Sends what has been printed so far.
    fn flush(&mut self) -> Flow;

    /// Adds to the exit status.
    fn fail(&mut self, status: Status);
}

pub struct InputStack {
    files: Files,
    current: Passage,
    /// The file's passage, while a macro's is current.
    file: Option<Passage>,
    pending: Pending,
    frames: Vec<Frame>,
    arguments: Arguments,
    given: Given,
    scratch: [Cell; SCRATCH_SIZE],
    /// This count goes up at each string, and down at the end of any string or macro.
    strings_entered: usize,
    has_entered_string: bool,
}

impl InputStack {
    pub fn new(inputs: impl IntoIterator<Item = Input>, edition: Edition) -> Self {
        Self {
            files: Files::new(inputs, edition),
            current: Passage::default(),
            file: None,
            pending: Pending::default(),
            frames: Vec::new(),
            given: Given::default(),
            arguments: Arguments::default(),
            scratch: [Cell::NOTHING; SCRATCH_SIZE],
            strings_entered: 0,
            has_entered_string: false,
        }
    }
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
    use crate::source::input::Text;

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
