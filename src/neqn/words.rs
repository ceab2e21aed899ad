//! Writes out a word that has no meaning of its own: digits and signs in roman, with room for italics to lean.

use super::Options;
use super::device::Font;
use super::lexer::Token;
use crate::source::scan::escape_length;

pub struct Word {
    pub text: Vec<u8>,
    /// The fonts that it begins and ends in. A word of nothing but points has no font.
    pub first: Option<Font>,
    pub last: Option<Font>,
}

impl Word {
    pub fn new(token: &Token, font: Font, options: &Options) -> Self {
        let mut word = Self { text: Vec::new(), first: None, last: None };
        let mut overrun = word.append(&token.text, font, options);
        // Quirk (eqn/text.c, `trans`): a short escape at the end of a word is read past that end. What earlier words
        // have left there is not printed, but it decides which font the word seems to end in.
        let (length, mut litter) = (word.text.len(), token.litter.as_slice());
        while overrun != 0
            && let Some(rest) = litter.get(overrun - 1..)
        {
            let mut pieces = rest.splitn(2, |&byte| byte == 0);
            overrun = word.append(pieces.next().unwrap_or_default(), font, options);
            litter = pieces.next().unwrap_or_default();
        }
        word.text.truncate(length);
        word
    }

    /// Gives the number of bytes by which a last escape is too short.
    fn append(&mut self, mut word: &[u8], font: Font, options: &Options) -> usize {
        let (italic, mut overrun) = (options.device.italic(), 0);
        while let [byte, ref rest @ ..] = *word {
            let follows_italic = self.last == Some(italic);
            if follows_italic && (byte.is_ascii_digit() || b":;!%()[],|=+<>-/\\".contains(&byte)) {
                self.text.extend(br"\|");
            }
            let in_roman = [b'\\', b'f', b'1', byte, b'\\', b'f', b'P'];
            let (mut length, mut last) = (1, Some(Font::ROMAN));
            match (byte, rest.first()) {
                (b'0'..=b'9' | b':' | b';' | b'!' | b'%' | b'(' | b')' | b'[' | b']' | b',', _) => {
                    self.text.extend(in_roman)
                }
                (b'.', _) if self.last == Some(Font::ROMAN) => self.text.extend(in_roman),
                (b'.', _) => {
                    self.text.push(byte);
                    last = self.last;
                }
                (b'|', _) => self.text.extend(br"\|".iter().chain(&in_roman).chain(br"\|")),
                (b'<' | b'>', Some(&second @ b'=')) | (b'-', Some(&second @ b'>')) => {
                    self.text.extend([b'\\', b'(', byte, second]);
                    length = 2;
                }
                (b'<' | b'>', _) => self.text.push(byte),
                (b'=', _) => self.text.extend(br"\(eq"),
                (b'+', _) => self.text.extend(br"\(pl"),
                (b'-', _) => self.text.extend(br"\(mi"),
                (b'/', _) => self.text.extend(br"\(sl"),
                (b'~' | b' ', _) => self.text.extend(br"\|\|"),
                (b'^', _) => self.text.extend(br"\|"),
                (b'\'', _) => {
                    let prime = if follows_italic { italic } else { Font::ROMAN };
                    self.text.extend(format!("\\f{prime}\\(fm\\fP").bytes());
                    last = Some(prime);
                }
                (b'\\', _) => {
                    let wanted = length_of_escape(word, options);
                    length = wanted.min(word.len());
                    overrun = wanted - length;
                    self.text.extend(&word[..length]);
                }
                _ => {
                    match byte {
                        b'f' if font == italic => self.text.extend(br"\^f\|"),
                        b'j' if font == italic => self.text.extend(br"\^j"),
                        _ => self.text.push(byte),
                    }
                    last = Some(options.device.slant(font));
                }
            }
            (self.first, self.last, word) = (self.first.or(last), last, &word[length..]);
        }
        overrun
    }
}

/// In 1979 any escape but those with a parenthesis is taken to have one letter and one more character.
fn length_of_escape(word: &[u8], options: &Options) -> usize {
    match word {
        _ if options.is_later() => escape_length(word).unwrap_or(word.len()),
        [_, b'*', b'(', ..] => 5,
        [_, b'(', ..] => 4,
        _ => 3,
    }
}
