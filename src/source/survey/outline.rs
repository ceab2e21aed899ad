//! The title and the headings of a document, as its source shows them.

use unicode_normalization::UnicodeNormalization;

use crate::charset::{self, SPECIALS};
use crate::source::lines::{Line, When};
use crate::source::scan::{self, Escape};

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

#[derive(Default)]
pub(super) struct Search {
    outline: Outline,
    gathering: Option<Gathering>,
}

impl Search {
    pub fn take(&mut self, line: &Line) {
        let Self { outline, gathering } = self;
        match (line.control, gathering.as_mut()) {
            _ if line.when != When::Now => return,
            (None, Some(open)) => open.lines.push(plain(line.body)),
            (Some((b"I" | b"B" | b"R" | b"SM" | b"UL", words)), Some(open)) => {
                open.lines.push(arguments(words).join(" "))
            }
            (Some(([b'A'..=b'Z', ..], _)), _) => {
                outline.add(gathering.take());
                *gathering = outline.begin(line);
            }
            _ => return,
        }
        let most_lines = if outline.is_manual_page { 1 } else { MOST_LINES };
        outline.add(gathering.take_if(|open| open.lines.len() >= most_lines));
    }

    pub fn finish(mut self) -> Outline {
        self.outline.add(self.gathering);
        self.outline
    }
}

impl Outline {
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
    scan::arguments(rest).iter().map(|argument| plain(argument)).collect()
}

/// What `roff` prints, as far as that can be told without its strings and registers.
fn plain(roff: &[u8]) -> String {
    let mut text = String::new();
    for piece in scan::unstruck_pieces(scan::without_comment(roff)) {
        let Some(escape) = Escape::at_start_of(piece) else {
            text.push(if piece[0].is_ascii_graphic() { char::from(piece[0]) } else { ' ' });
            continue;
        };
        let operand = escape.operand().map_or(&[][..], |operand| operand.text);
        match escape.letter() {
            b'(' | b'[' | b'C' => match SPECIALS.iter().find(|special| special.0 == operand) {
                Some(special) => text.push(special.2),
                None => {
                    text.extend(charset::named(operand).into_iter().flat_map(|named| named.chars().nfc()))
                }
            },
            // Of characters that are struck in one place, the letter is the one that is read.
            b'o' => text.extend(plain(operand).chars().max_by_key(|character| character.is_alphanumeric())),
            b'Z' => text += &plain(operand),
            b'N' => text.extend(
                str::from_utf8(operand)
                    .ok()
                    .and_then(|code| code.parse::<u8>().ok())
                    .filter(u8::is_ascii_graphic)
                    .map(char::from),
            ),
            b'e' | b'\\' => text.push('\\'),
            b' ' | b'0' | b'~' => text.push(' '),
            b'#' => break,
            sign @ (b'-' | b'.' | b'\'' | b'`') => text.push(char::from(sign)),
            _ => {}
        }
    }
    text
}
