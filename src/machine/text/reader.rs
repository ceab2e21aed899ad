//! Reads text as a screen or a printer takes it: tabs, backspaces, bells, and the escapes for bold and colour.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::line::{self, Column, TypedLine};
use super::screen::{self, Rendition, Sequence};
use super::spelling::Speller;

const TAB_WIDTH: usize = 8;
/// An escape moves the cursor no further than this, as it would stop at the edge of a screen.
const SCREEN_WIDTH: usize = 255;
/// NUL and DEL only give the carriage time to return.
const FILL: [char; 2] = ['\0', '\x7f'];

/// What a carriage return does when no line feed goes with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LoneReturn {
    /// As an editor shows it.
    #[default]
    EndsLine,
    /// As on a machine, for which the text's other lines end in both codes.
    Overprints,
}

impl LoneReturn {
    /// The lines of paper that `line` makes, which has no line feed. A return at either end goes with the line feed there.
    pub fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let line = line.trim_matches(|character| character == '\r' || FILL.contains(&character));
        line.splitn(if self == Self::EndsLine { usize::MAX } else { 1 }, '\r')
    }
}

/// How often the bell rings before a line is typed, and after.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bells {
    pub before: usize,
    pub after: usize,
}

/// Takes one line at a time, and keeps only what lasts from line to line.
#[derive(Default)]
pub struct Reader {
    rendition: Rendition,
    /// Which of the two character sets are pieces of lines, and the one that is in use.
    draws_lines: [bool; 2],
    set: usize,
    /// Whether the machine has a bell. If it has none, BEL is reported as a character that it lacks.
    has_bell: bool,
    bells: Bells,
}

impl Reader {
    pub fn new(has_bell: bool) -> Self {
        Self { has_bell, ..Self::default() }
    }

    /// The bells of the last line that was read.
    pub fn bells(&self) -> Bells {
        self.bells
    }

    /// `text` has no line feed or form feed. What follows a carriage return is struck over what came before.
    pub fn line(&mut self, text: &str, speller: &mut Speller) -> TypedLine {
        let composed: String;
        let mut rest = if text.is_ascii() || is_nfc(text) {
            text
        } else {
            composed = text.nfc().collect();
            &composed
        };
        self.bells = Bells::default();
        // A backspace goes back over a whole character, however many columns it has become.
        let (mut line, mut at, mut last_width) = (TypedLine::with_capacity(rest.len()), 0_usize, 1);
        let mut style = self.rendition.style();
        // This is the fast path, for the plain characters that most lines consist of.
        if style.is_empty() && !self.draws_lines[self.set] {
            line.extend(rest.bytes().map_while(|code| speller.own_key(code)));
            (at, rest) = (line.len(), &rest[line.len()..]);
        }
        while let Some(character) = rest.chars().next() {
            if character == char::from(screen::ESCAPE)
                && let Some((sequence, length)) = screen::sequence(rest.as_bytes())
                && let Some(after) = rest.get(length..)
            {
                (at, rest) = (self.obey(sequence, at), after);
                style = self.rendition.style();
                continue;
            }
            rest = &rest[character.len_utf8()..];
            match character {
                '\t' => (at, last_width) = ((at / TAB_WIDTH + 1) * TAB_WIDTH, 1),
                '\r' => at = 0,
                '\x08' => at = at.saturating_sub(std::mem::replace(&mut last_width, 1)),
                '\x07' if self.has_bell && line.iter().rev().any(Column::has_ink) => self.bells.after += 1,
                '\x07' if self.has_bell => self.bells.before += 1,
                // Many terminals end bold with a shift in, whether or not they have shifted out.
                '\x0f' => self.set = 0,
                '\x0e' if self.draws_lines[1] => self.set = 1,
                _ if FILL.contains(&character) => {}
                _ => {
                    let shown =
                        if self.draws_lines[self.set] { screen::line_piece(character) } else { character };
                    let columns = speller.spell(shown);
                    line::strike(&mut line, at, columns.iter().map(|column| column.with(style)));
                    (at, last_width) = (at + columns.len(), columns.len());
                }
            }
        }
        line
    }

    /// Gives the column that comes next. It never goes back, since paper cannot be rubbed out as a screen is.
    fn obey(&mut self, sequence: Sequence, at: usize) -> usize {
        match sequence {
            Sequence::Select { ends, begins, .. } => self.rendition = (self.rendition - ends) | begins,
            Sequence::Designate { set, draws_lines } => self.draws_lines[set] = draws_lines,
            Sequence::Forward(columns) => return (at + columns).min(SCREEN_WIDTH).max(at + 1),
            Sequence::Column(column) => return column.min(SCREEN_WIDTH).max(at),
            Sequence::ForScreen | Sequence::Other => {}
        }
        at
    }
}
