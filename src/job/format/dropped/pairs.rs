//! The macros that must come in pairs.

use std::collections::HashSet;

use super::vocabulary::Vocabulary;
use crate::host::message::{Message, Place};
use crate::source::lines::{Line, When};

/// The macros that open each pair, and the one that closes it. No pair nests within itself.
const PAIRS: [(&[&str], &str); 7] = [
    (&["TS"], "TE"),
    (&["EQ"], "EN"),
    (&["DS", "ID", "LD", "CD", "BD"], "DE"),
    (&["KS", "KF"], "KE"),
    (&["FS"], "FE"),
    (&["AB"], "AE"),
    (&["B1"], "B2"),
];

/// The first opener and the closer of the pair that the line bears on, if that pair is the macro package's own, and
/// not tbl's or neqn's. Such a pair may hold text back.
pub fn holding_text_back(line: &Line) -> Option<[&'static [u8]; 2]> {
    let name = if line.name() == Some(b"de") { line.operands().next() } else { line.short_name() }?;
    let has_name = |(openers, closer): &&(&[&str], &str)| {
        closer.as_bytes() == name || openers.iter().any(|opener| opener.as_bytes() == name)
    };
    PAIRS[2..].iter().find(has_name).map(|(openers, closer)| [openers[0].as_bytes(), closer.as_bytes()])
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
        let name = line.short_name().filter(|_| line.when == When::Now)?;
        if name == b"de" {
            let defined = line.operands().next()?;
            self.redefined
                .extend(["ID", "LD", "CD", "BD"].into_iter().find(|known| known.as_bytes() == defined));
        }
        for ((openers, closer), open) in PAIRS.iter().zip(&mut self.open) {
            // If only one macro of the pair is defined, the document must use that name for something else.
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
