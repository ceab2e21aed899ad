//! Control lines that call nothing, and lines of text that nroff takes for control lines.

use super::vocabulary::Vocabulary;
use crate::host::loss::shown;
use crate::host::message::Message;
use crate::nroff;
use crate::source::lines::{Line, When};
use crate::source::reading::{Reading, Role};
use crate::source::scan::words;
use crate::source::survey::later::language;

/// The macros of later -man and -ms packages, and what to write in their place.
const LATER_MACROS: [(&str, &str); 12] = [
    ("P", ".PP"),
    ("SB", ".B"),
    ("TQ", ".br, or .PD 0 and .TP"),
    ("EX", ".nf"),
    ("EE", ".fi"),
    ("SY", ".HP and .B"),
    ("YS", ".PP"),
    ("UR", "the address as text"),
    ("MT", "the address as text"),
    ("MR", ".IR"),
    ("CW", "plain text"),
    ("BI", ".B or .I"),
];

/// The requests whose operands may well be words.
const WORDY_REQUESTS: [&[u8]; 12] =
    [b"ab", b"as", b"ds", b"el", b"hw", b"ie", b"if", b"rd", b"rm", b"rr", b"tl", b"tm"];

const AS_TEXT: &str = "if the line is text, begin it with \\&";

/// What is wrong with a control line's name.
pub fn complaint(line: &Line, reading: Reading, vocabulary: &Vocabulary) -> Option<Message> {
    let (name, short) = (line.name()?, line.short_name()?);
    let is_text = has_words(line, reading) && loses_words(line, vocabulary);
    let control = char::from(line.body[0]);
    if vocabulary.knows(short) {
        let summary =
            format!("`{}` is taken for {control}{}, and not as text", shown(line.body), shown(short));
        return is_text.then(|| Message::new(summary).hinted(AS_TEXT));
    }
    if !name.first()?.is_ascii_alphabetic() {
        let summary = format!("`{}` is taken for a request, so the line is dropped", shown(line.body));
        return is_text.then(|| Message::new(summary).hinted(AS_TEXT));
    }
    let is_comment = line.body[1] == b'\t' && (name.len() > 2 || line.operands().any(is_word));
    if is_comment || vocabulary.is_incomplete || !line.is_later && language::request(line).is_some() {
        return None;
    }
    let finding =
        Message::new(format!("{control}{} is no request or macro, so the line is dropped", shown(name)));
    Some(match LATER_MACROS.iter().find(|(later, _)| later.as_bytes() == name && !line.is_later) {
        Some((_, spelling)) => finding.hinted(format!("it belongs to later packages; write {spelling}")),
        None => finding.hinted(AS_TEXT),
    })
}

/// Whether a control line could be prose, by its looks alone.
pub fn has_words(line: &Line, reading: Reading) -> bool {
    let Some(name) = line.name().filter(|_| reading.role == Role::Control && line.when == When::Now) else {
        return false;
    };
    let (is_quoted, words) =
        (line.body.starts_with(b"'"), || line.operands().filter(|word| is_word(word)).count());
    let short = line.short_name().unwrap_or(name);
    match name {
        [] => false,
        _ if nroff::is_request(short) => {
            let is_prose = match name.len() {
                2 => is_quoted && words() >= 2,
                _ => is_word(name) && words() >= if is_quoted { 1 } else { 2 },
            };
            is_prose && !WORDY_REQUESTS.contains(&short) && language::request(line).is_none()
        }
        // A tab after the dot marks a comment, and so does a space before the text has begun.
        _ if line.body[1] == b'\t' || line.body[1] == b' ' && !reading.follows_text => false,
        [first, ..] if first.is_ascii_alphanumeric() => {
            (words() != 0 || is_word(name) && (is_quoted || name.len() > 2))
                && language::request(line).is_none()
        }
        _ => begins_as_prose(line.body, reading),
    }
}

/// Whether a line that [`has_words`] loses them.
pub fn loses_words(line: &Line, vocabulary: &Vocabulary) -> bool {
    let (Some(name), Some(short)) = (line.name(), line.short_name()) else { return false };
    if nroff::is_request(short) {
        true
    } else if line.is_later && vocabulary.knows(name) {
        false
    } else if vocabulary.knows(short) {
        // Nobody calls a macro with the no-break character and a sentence, or by a whole word.
        let words = line.operands().filter(|word| is_word(word)).count();
        line.body.starts_with(b"'") && words >= 2 || name.len() > 3 && is_word(name) && words >= 2
    } else {
        !vocabulary.is_incomplete || name.len() > 2 || !name[0].is_ascii_alphanumeric()
    }
}

/// Letters, perhaps with punctuation about them.
fn is_word(text: &[u8]) -> bool {
    let is_fit = |byte: &u8| byte.is_ascii_alphabetic() || b"\"'`(),.;:!?-".contains(byte);
    text.iter().all(is_fit) && text.iter().filter(|byte| byte.is_ascii_alphabetic()).count() >= 2
}

/// Whether a line is an ellipsis or quotes, and then words. That leaves out the comments of old manuals, which begin
/// with `'''`, or with dots before a macro's name.
fn begins_as_prose(text: &[u8], reading: Reading) -> bool {
    match text {
        [b'.', b'.', b'.', rest @ ..] | [b'.', b' ', b'.', b' ', b'.', rest @ ..] => {
            let Some(first) = words(rest).next().filter(|first| !first.starts_with(b".")) else {
                return false;
            };
            let is_macro = first.len() <= 2 && rest.starts_with(first);
            let is_prose = match is_macro {
                true => words(rest).skip(1).take(2).filter(|word| is_word(word)).count() == 2,
                false => first[0].is_ascii_alphabetic() && words(rest).take(2).any(is_word),
            };
            is_prose && (reading.follows_text || rest.starts_with(b" ") && first[0].is_ascii_lowercase())
        }
        [b'\'', b'\'', b'\'', ..] => false,
        [b'\'', b'\'' | b'"' | b'(' | b'.' | b',', rest @ ..] => {
            reading.follows_text && words(rest).any(is_word)
        }
        _ => false,
    }
}
