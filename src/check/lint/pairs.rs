//! The macros that must come in pairs.

use std::collections::HashSet;

use super::reading::short_name;
use super::vocabulary::Vocabulary;
use crate::host::message::{Message, Place};
use crate::job::format::{Line, When};

/// What opens, and what closes it. None of them nests within itself.
const PAIRS: [(&[&str], &str); 7] = [
    (&["TS"], "TE"),
    (&["EQ"], "EN"),
    (&["DS", "ID", "LD", "CD", "BD"], "DE"),
    (&["KS", "KF"], "KE"),
    (&["FS"], "FE"),
    (&["AB"], "AE"),
    (&["B1"], "B2"),
];

/// Whether the line bears on a pair that is the macro package's own, and not tbl's or neqn's.
pub fn may_hold_text_back(line: &Line) -> bool {
    let name = if line.name() == Some(b"de") { line.operands().next() } else { short_name(line) };
    let mut names = PAIRS[2..].iter().flat_map(|(openers, closer)| openers.iter().chain([closer]));
    name.is_some_and(|name| names.any(|known| known.as_bytes() == name))
}

#[derive(Default)]
pub struct Pairs {
    open: [Option<Open>; PAIRS.len()],
    /// Openers of displays that the document has taken for its own purposes.
    redefined: HashSet<&'static str>,
}

struct Open {
    opener: &'static str,
    place: Place,
    is_sure: bool,
}

impl Pairs {
    pub fn take(&mut self, line: &Line, vocabulary: &Vocabulary) -> Option<Message> {
        let name = short_name(line).filter(|_| line.when == When::Now)?;
        if name == b"de" {
            let defined = line.operands().next()?;
            self.redefined
                .extend(["ID", "LD", "CD", "BD"].into_iter().find(|known| known.as_bytes() == defined));
        }
        for ((openers, closer), open) in PAIRS.iter().zip(&mut self.open) {
            // A document that has only one of the two means something else by it.
            if !vocabulary.knows(openers[0].as_bytes()) || !vocabulary.knows(closer.as_bytes()) {
                continue;
            }
            let is_called = |opener: &&&str| opener.as_bytes() == name && !self.redefined.contains(*opener);
            // What stands under a condition may or may not happen, and so is never at fault.
            if let Some(opener) = openers.iter().find(is_called) {
                let earlier =
                    open.replace(Open { opener, place: line.place(), is_sure: !line.has_condition });
                return unclosed(earlier.filter(|_| !line.has_condition)?, closer);
            }
            if closer.as_bytes() == name && line.has_condition {
                open.iter_mut().for_each(|open| open.is_sure = false);
            } else if closer.as_bytes() == name && open.take().is_none() {
                return Some(
                    Message::new(format!(".{closer} has no .{} before it", openers[0])).at(line.place()),
                );
            }
        }
        None
    }

    pub fn finish(&mut self) -> impl Iterator<Item = Message> {
        PAIRS.iter().zip(&mut self.open).filter_map(|((_, closer), open)| unclosed(open.take()?, closer))
    }
}

fn unclosed(Open { opener, place, is_sure }: Open, closer: &str) -> Option<Message> {
    is_sure.then(|| Message::new(format!(".{opener} is never closed by .{closer}")).at(place))
}
