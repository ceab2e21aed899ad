//! What tbl drops or misreads in a table without a word.

use crate::host::loss::{self, shown};
use crate::host::message::{Message, Place};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loss {
    UnclosedTable,
    UnclosedBlock,
    /// What a row has beyond its last column.
    SurplusEntries,
    /// An entry whose place is taken by the one above it.
    CoveredEntry,
    /// A text block or new formats, in a row that is not measured.
    TooFarDown,
    /// The rest of a line after a NUL.
    AfterNul,
    /// What the later edition passes over in the options, and in the formats.
    UnknownOption,
    UnknownFormat,
    UnendedFormats,
}

impl Loss {
    fn message(self, text: &[u8]) -> Message {
        let text = shown(text.trim_ascii());
        match self {
            Self::UnclosedTable => {
                loss::message(".TS is never closed by .TE", "tbl takes what follows for rows")
            }
            Self::UnclosedBlock => loss::message(
                "table: T{ is never closed by T}",
                "T} must begin a line, and be followed by a tab or by nothing",
            ),
            Self::SurplusEntries => loss::message(
                format!("table: `{text}` lies beyond the last column, and is dropped"),
                "give the formats a key letter for each column",
            ),
            Self::CoveredEntry => loss::message(
                format!("table: `{text}` stands where the format has ^, and is dropped"),
                "leave the entry empty",
            ),
            Self::TooFarDown => loss::message(
                format!("table: tbl heeds no {text} after the first 200 rows"),
                "split the table",
            ),
            Self::UnknownOption => {
                Message::new(format!("table: there is no option `{text}`")).hinted("it is passed over")
            }
            Self::UnknownFormat => Message::new(format!("table: `{text}` means nothing in a format"))
                .hinted("it is passed over; the formats must end in `.` before the data"),
            Self::UnendedFormats => Message::new("table: the formats have no end, so there is no data")
                .hinted("put a `.` after the last format"),
            Self::AfterNul => {
                loss::message(format!("tbl drops `{text}`, which follows a NUL"), "take the NUL out")
            }
        }
    }
}

/// The first loss of each kind, so that a long table with one fault gets one message.
#[derive(Default)]
pub struct Losses(Vec<Tally>);

struct Tally {
    kind: Loss,
    first: Message,
    others: usize,
}

impl Losses {
    /// `text` is what is lost or misread. Nothing is noted if it is only blanks.
    pub fn note(&mut self, kind: Loss, text: &[u8], place: Place) {
        if text.iter().all(|&byte| byte <= b' ') {
            return;
        }
        match self.0.iter_mut().find(|tally| tally.kind == kind) {
            Some(tally) => tally.others += 1,
            None => self.0.push(Tally { kind, first: kind.message(text).at(place), others: 0 }),
        }
    }

    pub fn take(&mut self) -> impl Iterator<Item = Message> {
        self.0.drain(..).map(|Tally { mut first, others, .. }| {
            if let Some(summary) = first.summary.as_mut().filter(|_| others != 0) {
                *summary += &format!(" (and {others} more like it)");
            }
            first
        })
    }
}
