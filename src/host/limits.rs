//! The bounds that stop a runaway document. They lie far above any real one.

use crate::host::message::Message;

/// How far a document may go before it is taken for a runaway.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Depth of macros, strings, escapes, parentheses, and equation braces and definitions.
    pub nesting: usize,
    /// Bytes held in macros, strings, diversions and definitions.
    pub stored_text: usize,
    /// Pages of output.
    pub pages: usize,
    /// Characters read or written for each byte of input.
    pub work_per_byte: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { nesting: 2000, stored_text: 64 << 20, pages: 100_000, work_per_byte: 500 }
    }
}

/// One of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Nesting,
    StoredText,
    Pages,
    Work,
}

/// The bytes of a file that is read whole.
pub(crate) const LARGEST_FILE: usize = 256 << 20;
/// The bytes of a line, in a program that streams.
pub(crate) const LONGEST_LINE: usize = 64 << 20;
/// The hint for input that has passed either of those.
pub(crate) const ENDLESS_INPUT: &str = "it may have no end; if it has, raise --max-stored-text";

impl Limits {
    /// The largest file that is read whole. A higher limit on stored text raises this, but a lower one does not lower
    /// it.
    pub(crate) fn largest_file(&self) -> usize {
        self.stored_text.max(LARGEST_FILE)
    }

    /// The longest line that is streamed. A higher limit on stored text raises this too.
    pub(crate) fn longest_line(&self) -> usize {
        self.stored_text.max(LONGEST_LINE)
    }

    /// The bytes of stack that a thread needs to format a document that nests as deeply as is allowed.
    pub fn stack_needed(&self) -> usize {
        const PER_LEVEL: usize = if cfg!(debug_assertions) { 8 << 10 } else { 3 << 10 };
        self.nesting.saturating_add(200).saturating_mul(PER_LEVEL).min(isize::MAX as usize / 2)
    }

    pub(crate) fn exceeded(&self, limit: Limit) -> Message {
        let (summary, likely_cause, flag) = match limit {
            Limit::Nesting => (
                format!("nesting is deeper than the limit of {}", self.nesting),
                "a macro, string or definition may be calling itself",
                "--max-nesting",
            ),
            Limit::StoredText => (
                format!("stored text is over the limit of {} bytes", self.stored_text),
                "a string, macro or definition may be growing without end",
                "--max-stored-text",
            ),
            Limit::Pages => (
                format!("the output is longer than the limit of {} pages", self.pages),
                "a trap may be ejecting pages without end",
                "--max-pages",
            ),
            Limit::Work => (
                format!("work is over the limit of {} steps for each byte of input", self.work_per_byte),
                "the document may be in a loop",
                "--max-work",
            ),
        };
        Message::new(summary).hinted(format!("{likely_cause}; if not, raise {flag}"))
    }
}

/// The work that a document may still do. Input earns it, but only so much can be saved up, so that
/// a loop at the end of a long document is stopped nearly as soon as one at the start.
pub(crate) struct Work {
    per_byte: u64,
    credit: u64,
    most_credit: u64,
}

impl Work {
    /// What a message or the opening of a file counts for.
    pub(crate) const SYSTEM_CALL: usize = 500;
    /// Even the shortest document may do the work of one this long.
    const BYTES_GRANTED: u64 = 100_000;
    /// The part of its earnings that a document may keep for later: enough to read all of itself again.
    const SAVED_FRACTION: u64 = 64;

    pub(crate) fn new(limits: &Limits) -> Self {
        let granted = limits.work_per_byte.saturating_mul(Self::BYTES_GRANTED);
        Self { per_byte: limits.work_per_byte, credit: granted, most_credit: granted }
    }

    pub(crate) fn earn(&mut self, input_bytes: usize) {
        let earned = self.per_byte.saturating_mul(input_bytes as u64);
        self.most_credit = self.most_credit.saturating_add(earned / Self::SAVED_FRACTION);
        self.credit = self.credit.saturating_add(earned).min(self.most_credit);
    }

    /// Adds the work that `input_bytes` earn, and lets all of it be saved up. This suits one job on a whole input,
    /// which may spend its time on any part.
    pub(crate) fn grant(&mut self, input_bytes: usize) {
        self.most_credit = self.most_credit.saturating_add(self.per_byte.saturating_mul(input_bytes as u64));
        self.earn(input_bytes);
    }

    /// False if there is not that much left.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> bool {
        let rest = self.credit.checked_sub(steps as u64);
        self.credit = rest.unwrap_or(0);
        rest.is_some()
    }
}
