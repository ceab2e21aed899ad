//! Messages about text that the 1979 programs lost without a word.

use crate::host::message::Message;

/// The original wrote nothing here, so a host that shows the original's words shows nothing.
pub fn message(summary: impl Into<String>, hint: &str) -> Message {
    Message::new(summary).hinted(hint).worded("")
}

/// A piece of the document as a message may show it: short, and with no control codes.
pub fn shown(text: &[u8]) -> String {
    const LONGEST: usize = 40;
    let visible = |&byte: &u8| match byte {
        b' ' | b'\t' => ' ',
        _ if byte.is_ascii_graphic() => char::from(byte),
        _ => '?',
    };
    let cut = if text.len() > LONGEST { "..." } else { "" };
    text.iter().take(LONGEST).map(visible).chain(cut.chars()).collect()
}
