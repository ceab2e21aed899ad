//! Stops a document that has run away.

use std::collections::HashSet;

use super::cell::Cell;
use super::formatter::{Flow, Formatter, Stop};
use crate::limits::{Limit, Work};
use crate::message::Status;

pub struct Budget {
    work: Work,
    files_read: HashSet<String>,
}

impl Budget {
    pub fn new(work: Work) -> Self {
        Self { work, files_read: HashSet::new() }
    }

    pub fn earn(&mut self, input_bytes: usize) {
        self.work.earn(input_bytes);
    }

    /// Told by the name's last part, because a file has any number of paths.
    pub fn is_first_reading(&mut self, path: &str) -> bool {
        self.files_read.insert(path.rsplit('/').next().unwrap_or(path).to_owned())
    }
}

impl Formatter<'_> {
    /// Accounts for work, in steps of about one character read or written.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Flow {
        if self.budget.work.spend(steps) { Ok(()) } else { Err(self.exceed(Limit::Work)) }
    }

    pub fn spend_on_system_call(&mut self) -> Flow {
        self.spend(Work::SYSTEM_CALL)
    }

    /// Checks that there is room for `cells` beside all that is stored.
    pub fn check_storage(&mut self, cells: usize) -> Flow {
        let stored =
            cells + self.macros.stored_cells() + self.input.stored_cells() + self.levels.stored_cells();
        let is_over = stored * size_of::<Cell>() > self.policy.limits.stored_text;
        if is_over { Err(self.exceed(Limit::StoredText)) } else { Ok(()) }
    }

    #[cold]
    pub fn exceed(&mut self, limit: Limit) -> Stop {
        // The pages so far are worth having, and so is the message if they cannot be written.
        let _ = self.typist.outlet.flush();
        self.host.report(self.policy.limits.exceeded(limit).at(self.place()));
        self.ending.status = Status::LIMIT;
        Stop::Halted
    }
}
