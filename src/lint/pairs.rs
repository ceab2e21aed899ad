//! The macros that must come in pairs.

use crate::message::{Message, Place};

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

#[derive(Default)]
pub struct Pairs {
    open: [Option<(&'static str, Place)>; PAIRS.len()],
    /// Openers of displays that the document has taken for its own purposes.
    redefined: Vec<&'static str>,
}

impl Pairs {
    pub fn note_definition(&mut self, name: &[u8]) {
        let displays = ["ID", "LD", "CD", "BD"].into_iter();
        self.redefined.extend(
            displays
                .filter(|known| known.as_bytes() == name && !self.redefined.contains(known))
                .collect::<Vec<_>>(),
        );
    }

    pub fn take(&mut self, name: &[u8], place: &dyn Fn() -> Place) -> Option<Message> {
        for ((openers, closer), open) in PAIRS.iter().zip(&mut self.open) {
            if let Some(opener) =
                openers.iter().find(|opener| opener.as_bytes() == name && !self.redefined.contains(opener))
            {
                return open.replace((opener, place())).map(|earlier| unclosed(earlier, closer));
            }
            if closer.as_bytes() == name && open.take().is_none() {
                return Some(Message::new(format!(".{closer} has no .{} before it", openers[0])).at(place()));
            }
        }
        None
    }

    pub fn finish(&mut self) -> impl Iterator<Item = Message> {
        PAIRS
            .iter()
            .zip(&mut self.open)
            .filter_map(|((_, closer), open)| Some(unclosed(open.take()?, closer)))
    }
}

fn unclosed((opener, place): (&str, Place), closer: &str) -> Message {
    Message::new(format!(".{opener} is never closed by .{closer}")).at(place)
}
