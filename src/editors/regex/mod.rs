//! The regular expressions of ed and sed.
//!
//! | Part | Job |
//! |---|---|
//! | `character` | bytes as characters: UTF-8 where it is that, and single bytes elsewhere |
//! | `pattern`, `parse` | a pattern as a row of pieces, and each editor's way of writing one |
//! | `backtrack` | the plain path, which defines a match |
//! | `automaton` | the fast path, for much text and a pattern without back-references |
//! | `replacement` | the right side of `s` |

mod automaton;
mod backtrack;
pub(crate) mod character;
mod parse;
mod pattern;
mod replacement;
#[cfg(test)]
mod tests;

use std::ops::Range;

use self::automaton::Automaton;
use self::backtrack::Backtracker;
pub(crate) use self::parse::{Source, parse};
use self::pattern::NAMED_GROUPS;
pub(crate) use self::pattern::{Dialect, Pattern};
pub(crate) use self::replacement::Replacement;
use crate::host::limits::{Limit, Limits};

pub(crate) const NO_LAST_PATTERN: &str = "an empty pattern stands for the last one, and there is none";

/// Why a search has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trouble {
    /// It came to a back-reference whose group had not ended.
    OpenGroup,
    Limit(Limit),
}

/// Where a match begins and ends, and then each of its groups.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Spans([[usize; 2]; 1 + NAMED_GROUPS]);

impl Spans {
    /// Group 0 is the whole match.
    fn of(&self, group: usize) -> Range<usize> {
        let [start, end] = self.0[group];
        start..end.max(start)
    }
}

/// What is searched, and from where.
#[derive(Clone, Copy)]
struct Search<'a> {
    text: &'a [u8],
    from: usize,
    /// An earlier match ended at `from`, so the editors' rules against a second match in one place apply.
    is_resumed: bool,
}

/// A pattern, ready to search with.
pub(crate) struct Regex {
    pattern: Pattern,
    limits: Limits,
    backtracker: Backtracker,
    /// The bytes to be searched before an automaton is worth its making. `None` once that is settled.
    patience: Option<usize>,
    automaton: Option<Box<Automaton>>,
    spans: Spans,
}

impl Regex {
    const PATIENCE: usize = 8 << 10;

    pub fn new(pattern: Pattern, limits: Limits) -> Self {
        Self {
            backtracker: Backtracker::new(&pattern),
            pattern,
            limits,
            patience: Some(Self::PATIENCE),
            automaton: None,
            spans: Spans::default(),
        }
    }

    /// How many groups a replacement can name.
    pub fn groups(&self) -> usize {
        self.pattern.groups.min(NAMED_GROUPS)
    }

    pub fn is_match(&mut self, text: &[u8]) -> Result<bool, Trouble> {
        let is_fast = self.is_fast_for(text);
        match &mut self.automaton {
            Some(automaton) if is_fast => Ok(automaton.is_match(text)),
            _ => self.backtrack(Search { text, from: 0, is_resumed: false }),
        }
    }

    /// Puts in `changed` what `replacement` makes of `text`, which may be `room` bytes long. False if nothing matches.
    pub fn substitute(
        &mut self,
        text: &[u8],
        replacement: &Replacement,
        room: usize,
        changed: &mut Vec<u8>,
    ) -> Result<bool, Trouble> {
        let is_fast = self.is_fast_for(text);
        let mut search = Search { text, from: 0, is_resumed: false };
        changed.clear();
        while self.find(search, is_fast, replacement.names_groups())? {
            let found = self.spans.of(0);
            changed.extend_from_slice(&text[search.from..found.start]);
            for piece in replacement.pieces(text, &self.spans) {
                if changed.len() + piece.len() > room {
                    return Err(Trouble::Limit(Limit::StoredText));
                }
                changed.extend_from_slice(piece);
            }
            (search.from, search.is_resumed) = (found.end, true);
            if !replacement.is_global || self.pattern.is_anchored || found.end == text.len() {
                break;
            }
        }
        if search.is_resumed {
            changed.extend_from_slice(&text[search.from..]);
        }
        Ok(search.is_resumed)
    }

    fn is_fast_for(&mut self, text: &[u8]) -> bool {
        if let Some(patience) = self.patience {
            self.patience = patience.checked_sub(text.len() + 1);
            if self.patience.is_none() {
                self.automaton = Automaton::new(&self.pattern).map(Box::new);
            }
        }
        self.automaton.as_ref().is_some_and(|automaton| automaton.can_read(text))
    }

    fn find(&mut self, search: Search, is_fast: bool, wants_groups: bool) -> Result<bool, Trouble> {
        match &mut self.automaton {
            Some(automaton) if is_fast && (!search.is_resumed || automaton.can_resume) => {
                Ok(automaton.find(search, wants_groups, &mut self.spans))
            }
            _ => self.backtrack(search),
        }
    }

    fn backtrack(&mut self, search: Search) -> Result<bool, Trouble> {
        self.backtracker.find(&self.pattern, search, &self.limits, &mut self.spans)
    }
}
