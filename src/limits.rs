//! The bounds that stop a runaway document. They lie far above any real one.

use crate::message::Message;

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
        Self { nesting: 1000, stored_text: 256 << 20, pages: 100_000, work_per_byte: 500 }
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

impl Limits {
    /// Even the shortest document may do the work of one this long.
    const BYTES_GRANTED: u64 = 100_000;

    pub(crate) fn work_allowed(&self, input_bytes: u64) -> u64 {
        self.work_per_byte.saturating_mul(input_bytes.saturating_add(Self::BYTES_GRANTED))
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
