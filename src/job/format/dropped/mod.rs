//! Finds the text that nroff will drop without a word.
//!
//! `vocabulary` has the names that are defined, `calls` the control lines that call none or were meant as text, and
//! `pairs` the macros that must be closed.

mod calls;
mod pairs;
mod vocabulary;

pub use self::calls::complaint;
pub use self::pairs::Pairs;
pub use self::vocabulary::{Vocabulary, register_in};
use super::Document;
use crate::host::Host;
use crate::host::loss::shown;
use crate::host::message::Message;
use crate::source::reading::{Reader, Role};

/// At most two lines that point to `platen lint`: for text that nroff will take for requests, and for a display, keep or
/// abstract that is still open at the end, and holds back the text in it.
///
/// `package` is what follows `-m`. No stage is run, and the package is read only if a line is in doubt.
pub fn dropped_text(document: &Document, package: Option<&str>, host: &mut dyn Host) -> Vec<Message> {
    let (mut reader, mut pairs) = (Reader::default(), Pairs::default());
    let (known, mut whole) = (Vocabulary::glance(document, package, host), None);
    let (mut first, mut others) = (None, 0);
    document.includes(host).walk(&document.files, |line, _| {
        let reading = reader.take(line);
        let Some(name) = line.short_name().filter(|_| reading.role == Role::Control) else { return };
        let pair = pairs::holding_text_back(line);
        // Most control lines call a known name of one or two characters, with a dot, and those lose nothing.
        let is_plain_call =
            line.body[0] == b'.' && line.name().is_some_and(|name| name.len() <= 2 && known.knows(name));
        let has_words = !is_plain_call && calls::has_words(line, reading);
        let is_in_doubt =
            has_words && !known.knows(name) || pair.iter().flatten().any(|name| !known.knows(name));
        let vocabulary = match is_in_doubt {
            true => whole.get_or_insert_with(|| Vocabulary::gather(document, package, host)),
            false => &known,
        };
        if pair.is_some() {
            pairs.take(line, vocabulary);
        }
        if has_words && calls::loses_words(line, vocabulary) {
            others += usize::from(first.is_some());
            first.get_or_insert_with(|| (line.place(), shown(line.body)));
        }
    });
    let misread = first.map(|(place, text)| match others {
        0 => Message::new(format!("nroff takes `{text}` for a request, and drops it")).at(place),
        _ => Message::new(format!("nroff takes `{text}` and {others} more for requests, and drops them"))
            .at(place),
    });
    let unclosed =
        pairs.finish().next().map(|finding| extended(finding, ", so the text after it may be lost"));
    misread
        .into_iter()
        .chain(unclosed)
        .map(|message| extended(message, "; `platen lint` says more"))
        .collect()
}

fn extended(message: Message, words: &str) -> Message {
    Message { summary: message.summary.map(|summary| summary + words), ..message }
}
