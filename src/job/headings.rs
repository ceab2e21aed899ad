//! The title and the headings of a document, as its source shows them.

use unicode_normalization::UnicodeNormalization;

use crate::charset::{self, SPECIALS};
use crate::host::Host;
use crate::job::format::{Document, Line, When};

/// A heading of -ms has no end of its own, so one that goes on longer than this is taken to lack its paragraph.
const MOST_LINES: usize = 3;

#[derive(Clone, Debug)]
pub struct Heading {
    /// Counted from one.
    pub level: usize,
    pub title: String,
    /// The title as it is typed.
    pub typed: String,
    /// The macros put a number before it.
    pub is_numbered: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Outline {
    pub title: Option<String>,
    pub is_manual_page: bool,
    pub headings: Vec<Heading>,
}

/// The lines of text that a macro has asked for, and what they are to be.
struct Gathering {
    /// `None` for the title.
    level: Option<usize>,
    is_numbered: bool,
    lines: Vec<String>,
}

impl Outline {
    pub fn of(document: &Document, host: &mut dyn Host) -> Self {
        let (mut outline, mut gathering) = (Self::default(), None::<Gathering>);
        document.walk(host, |line, _| {
            if line.when != When::Now {
                return;
            }
            match (line.control, &mut gathering) {
                (None, Some(open)) => open.lines.push(plain(line.body)),
                (Some((b"I" | b"B" | b"R" | b"SM" | b"UL", words)), Some(open)) => {
                    open.lines.push(arguments(words).join(" "))
                }
                (Some(([b'A'..=b'Z', ..], _)), _) => {
                    outline.add(gathering.take());
                    gathering = outline.begin(line);
                }
                _ => {}
            }
            let most_lines = if outline.is_manual_page { 1 } else { MOST_LINES };
            outline.add(gathering.take_if(|open| open.lines.len() >= most_lines));
        });
        outline.add(gathering);
        outline
    }

    fn begin(&mut self, line: &Line) -> Option<Gathering> {
        let (name, rest) = line.control?;
        let words =
            matches!(name, b"TH" | b"SH" | b"SS" | b"NH").then(|| arguments(rest)).unwrap_or_default();
        let gather = |level, lines| Some(Gathering { level, is_numbered: name == b"NH", lines });
        let own_words = || Vec::from_iter((!words.is_empty()).then(|| words.join(" ")));
        match (name, &words[..]) {
            (b"TH", [title, rest @ ..]) if self.title.is_none() => {
                self.title =
                    Some(rest.first().map_or(title.clone(), |section| format!("{title}({section})")));
                self.is_manual_page = true;
                None
            }
            (b"TL", _) if self.title.is_none() => gather(None, Vec::new()),
            (b"SH", _) if self.is_manual_page => gather(Some(1), own_words()),
            (b"SS", _) if self.is_manual_page => gather(Some(2), own_words()),
            (b"SH", _) => gather(Some(1), Vec::new()),
            (b"NH", _) => gather(
                Some(words.first().and_then(|level| level.parse().ok()).unwrap_or(1).max(1)),
                Vec::new(),
            ),
            _ => None,
        }
    }

    fn add(&mut self, gathered: Option<Gathering>) {
        let Some(Gathering { level, is_numbered, lines }) = gathered else { return };
        let title = lines.iter().flat_map(|line| line.split_whitespace()).collect::<Vec<_>>().join(" ");
        match level {
            None => self.title = Some(title),
            Some(level) => self.headings.push(Heading { level, typed: title.clone(), title, is_numbered }),
        }
    }
}

/// A macro's arguments, each as plain text.
fn arguments(rest: &[u8]) -> Vec<String> {
    let text = plain(rest);
    let pieces = text.split('"').enumerate();
    let words =
        pieces.flat_map(
            |(index, piece)| if index % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() },
        );
    words.map(String::from).collect()
}

/// What `roff` prints, as far as that can be told without its strings and registers.
fn plain(mut roff: &[u8]) -> String {
    let mut text = String::new();
    loop {
        roff = match roff {
            [] | [b'\\', b'"', ..] => return text,
            [b'\\', b'(', _, _, b'\x08', rest @ ..] | [_, b'\x08', rest @ ..] => rest,
            [b'\\', b'(', rest @ ..] if rest.len() >= 2 => named(rest.split_at(2), &mut text),
            [b'\\', b'[', rest @ ..] => named(bracketed(rest), &mut text),
            [b'\\', b'f' | b'*' | b'n' | b'k' | b's' | b'm' | b'F', b'[', rest @ ..] => bracketed(rest).1,
            [b'\\', b'f' | b'*' | b'n' | b'k', b'(', _, _, rest @ ..]
            | [b'\\', b's', b'+' | b'-', _, rest @ ..]
            | [b'\\', b's', b'1'..=b'3', b'0'..=b'9', rest @ ..]
            | [b'\\', b'f' | b'*' | b'n' | b'k' | b's', _, rest @ ..] => rest,
            [b'\\', b'h' | b'v' | b'w' | b'x', delimiter, rest @ ..] => {
                rest.splitn(2, |byte| byte == delimiter).nth(1).unwrap_or_default()
            }
            [b'\\', escaped, rest @ ..] => {
                text.extend(match escaped {
                    b'e' | b'\\' => Some('\\'),
                    b' ' | b'0' | b'~' => Some(' '),
                    b'-' | b'.' | b'\'' | b'`' => Some(char::from(*escaped)),
                    _ => None,
                });
                rest
            }
            [byte, rest @ ..] => {
                text.push(if byte.is_ascii_graphic() { char::from(*byte) } else { ' ' });
                rest
            }
        };
    }
}

/// What comes before the closing bracket, and after it.
fn bracketed(roff: &[u8]) -> (&[u8], &[u8]) {
    roff.iter().position(|&byte| byte == b']').map_or((roff, &[]), |end| (&roff[..end], &roff[end + 1..]))
}

/// Appends the character called `name`, and gives `rest` back.
fn named<'a>((name, rest): (&[u8], &'a [u8]), text: &mut String) -> &'a [u8] {
    match SPECIALS.iter().find(|special| special.0 == name) {
        Some(special) => text.push(special.2),
        None => text.extend(charset::named(name).into_iter().flat_map(|named| named.chars().nfc())),
    }
    rest
}
