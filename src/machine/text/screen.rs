//! The escape sequences of a screen (ECMA-48), and the state that they leave it in.

use bitflags::bitflags;
use vte::{Params, Parser, Perform};

use super::line::Style;

pub const ESCAPE: u8 = 0o33;
const STRING_TERMINATOR: &[u8] = b"\x1b\\";

bitflags! {
    /// Each of these is begun and ended apart from the others.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Rendition: u8 {
        const BOLD = 1;
        const ITALIC = 2;
        const UNDERLINED = 4;
        const REVERSED = 8;
    }
}

impl Rendition {
    /// On paper italic becomes underlining, and reversed text bold.
    pub fn style(self) -> Style {
        let mut style = Style::empty();
        style.set(Style::BOLD, self.intersects(Self::BOLD | Self::REVERSED));
        style.set(Style::UNDERLINED, self.intersects(Self::ITALIC | Self::UNDERLINED));
        style
    }
}

/// What one escape sequence asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequence {
    /// SGR. What it ends is ended first.
    Select { ends: Rendition, begins: Rendition, has_colour: bool },
    /// The cursor goes so many columns to the right.
    Forward(usize),
    /// The cursor goes to this column, counted from zero.
    Column(usize),
    /// Any other control sequence, or a title or a link. Only a screen has these, and they mean nothing on paper.
    ForScreen,
    /// One of the first two character sets becomes DEC's pieces of lines, or letters again.
    Designate { set: usize, draws_lines: bool },
    /// Any other that means nothing on paper. A printer may have a code of its own that looks the same.
    Other,
}

impl Sequence {
    /// Whether no printer has a code that looks like it.
    pub fn is_only_for_screen(self) -> bool {
        !matches!(self, Self::Designate { .. } | Self::Other)
    }
}

/// The sequence that `text` begins with, and its length. `None` if the ESC there begins none that is known and whole,
/// so that a stray ESC swallows no words.
pub fn sequence(text: &[u8]) -> Option<(Sequence, usize)> {
    // Any further ESC cuts a sequence short, but for the one that ends a string.
    let next = memchr::memchr(ESCAPE, text.get(1..)?).map_or(text.len(), |at| at + 1);
    let end = next + if text[next..].starts_with(STRING_TERMINATOR) { STRING_TERMINATOR.len() } else { 0 };
    let mut first = First::default();
    // A byte at a time, since the parser would otherwise run on through the text that follows a broken sequence.
    let mut parser = Parser::new();
    let length = text[..end].chunks(1).position(|byte| {
        parser.advance(&mut first, byte);
        first.has_ended
    })?;
    Some((first.sequence?, length + 1))
}

/// What each ESC in `text` begins.
pub fn sequences(text: &[u8]) -> impl Iterator<Item = Option<Sequence>> {
    memchr::memchr_iter(ESCAPE, text).map(|at| sequence(&text[at..]).map(|(sequence, _)| sequence))
}

/// Takes the first sequence that the parser finds.
#[derive(Default)]
struct First {
    sequence: Option<Sequence>,
    has_ended: bool,
}

impl First {
    fn end(&mut self, sequence: Option<Sequence>) {
        (self.sequence, self.has_ended) = (sequence, true);
    }
}

impl Perform for First {
    fn print(&mut self, _: char) {
        self.end(None);
    }

    fn execute(&mut self, _: u8) {
        self.end(None);
    }

    fn osc_dispatch(&mut self, _: &[&[u8]], ends_with_bell: bool) {
        (self.sequence, self.has_ended) = (Some(Sequence::ForScreen), ends_with_bell);
    }

    fn csi_dispatch(&mut self, parameters: &Params, intermediates: &[u8], _: bool, function: char) {
        let count = parameters.iter().flatten().next().map_or(1, |&count| usize::from(count.max(1)));
        // The mark of a private sequence counts among the intermediate bytes.
        self.end(Some(match (intermediates, function) {
            ([], 'm') => select(parameters),
            ([], 'C' | 'a') => Sequence::Forward(count),
            ([], 'G' | '`') => Sequence::Column(count - 1),
            _ => Sequence::ForScreen,
        }));
    }

    fn esc_dispatch(&mut self, intermediates: &[u8], _: bool, last: u8) {
        self.end(match (intermediates, last) {
            ([], b'\\') => self.sequence.or(Some(Sequence::Other)),
            ([set @ (b'(' | b')')], _) => {
                Some(Sequence::Designate { set: usize::from(*set == b')'), draws_lines: last == b'0' })
            }
            // These save and move the cursor, set a tab or the keypad, and reset the screen.
            ([_, ..], _) | ([], b'7' | b'8' | b'D' | b'E' | b'M' | b'H' | b'=' | b'>' | b'c') => {
                Some(Sequence::Other)
            }
            _ => None,
        });
    }
}

/// ECMA-48, 8.3.117.
fn select(parameters: &Params) -> Sequence {
    let (mut ends, mut begins, mut has_colour) = (Rendition::empty(), Rendition::empty(), false);
    let mut parameters = parameters.iter();
    while let Some(parameter) = parameters.next() {
        has_colour |= matches!(parameter, [30..=49 | 90..=107, ..]);
        let (rendition, is_on) = match parameter {
            [0] => (Rendition::all(), false),
            [1] | [22] => (Rendition::BOLD, parameter == [1]),
            [3] | [23] => (Rendition::ITALIC, parameter == [3]),
            [7] | [27] => (Rendition::REVERSED, parameter == [7]),
            [4, 0] | [24] => (Rendition::UNDERLINED, false),
            [4, ..] | [21] => (Rendition::UNDERLINED, true),
            // A colour's own numbers follow: one after a 5, and three after a 2.
            [38 | 48 | 58] => {
                let further = if parameters.next() == Some(&[2]) { 2 } else { 0 };
                parameters.nth(further);
                continue;
            }
            _ => continue,
        };
        begins.set(rendition, is_on);
        ends.set(rendition, !is_on);
    }
    Sequence::Select { ends, begins, has_colour }
}

/// The piece of a box that a letter stands for in DEC's set of lines.
pub fn line_piece(letter: char) -> char {
    let mut pieces = "jklmnqtuvwx".chars().zip("┘┐┌└┼─├┤┴┬│".chars());
    pieces.find(|&(key, _)| key == letter).map_or(letter, |(_, piece)| piece)
}
