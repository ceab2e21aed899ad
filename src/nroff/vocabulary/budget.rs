//! Stops a document that has run away.

use std::collections::HashSet;

use super::{Flow, Stop};
use crate::host::limits::{Limit, Limits, Work};

pub struct Budget {
    limits: Limits,
    work: Work,
    pages_begun: usize,
    files_read: HashSet<String>,
}

#[inline]
fn require(is_within: bool, limit: Limit) -> Flow {
    if is_within { Ok(()) } else { Err(Stop::Exceeded(limit)) }
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self { limits, work: Work::new(&limits), pages_begun: 0, files_read: HashSet::new() }
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    pub fn earn(&mut self, input_bytes: usize) {
        self.work.earn(input_bytes);
    }

    /// A file is known by the last part of its name, because any number of paths may lead to it.
    pub fn is_first_reading(&mut self, path: &str) -> bool {
        self.files_read.insert(path.rsplit('/').next().unwrap_or(path).to_owned())
    }

    /// Accounts for work, in steps of about one character read or written.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Flow {
        require(self.work.spend(steps), Limit::Work)
    }

    pub fn spend_on_system_call(&mut self) -> Flow {
        self.spend(Work::SYSTEM_CALL)
    }

    pub fn count_page(&mut self) -> Flow {
        self.pages_begun += 1;
        require(self.pages_begun <= self.limits.pages, Limit::Pages)
    }

    #[inline]
    pub fn check_nesting(&self, depth: usize) -> Flow {
        require(depth <= self.limits.nesting, Limit::Nesting)
    }

    #[inline]
    pub fn check_storage(&self, cells: usize) -> Flow {
        // The limit counts a character as the two bytes that it took in 1979.
        require(cells * 2 <= self.limits.stored_text, Limit::StoredText)
    }
}
