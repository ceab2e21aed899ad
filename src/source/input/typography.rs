//! Writes the characters that people type today as the toolchain's own escapes and overstrikes.

use std::collections::HashSet;
use std::mem;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::charset::{self, SPECIALS};
use crate::host::Policy;
use crate::host::message::Message;
use crate::source::scan;

#[derive(Default)]
pub struct Transliterator {
    /// The characters without an equivalent that have been reported.
    reported: HashSet<char>,
    has_spelled: bool,
}

impl Transliterator {
    /// Appends a line in ASCII, and gives a warning for each character that is met for the first time and has
    /// no equivalent.
    pub fn write(&mut self, text: &str, policy: Policy, output: &mut Vec<u8>) -> Vec<Message> {
        let (mut line, mut warnings) = (AsciiLine::new(text), Vec::new());
        for character in text.nfc() {
            if character.is_ascii() {
                line.push_as_typed(character);
            } else if let Some(spelling) = spelling(character) {
                line.push_as_text(&spelling);
            } else if let Some(ascii) = stand_in(character).filter(|_| policy.spells_unknown_characters) {
                line.push_as_text(&ascii.replace('\\', r"\e").replace([' ', '\n'], r"\ "));
                let warning =
                    || format!("warning: nroff lacks {character} and its like; ASCII will stand in");
                warnings
                    .extend((!mem::replace(&mut self.has_spelled, true)).then(|| Message::new(warning())));
            } else {
                line.push_as_text(if is_combining_mark(character) { "" } else { "?" });
                warnings.extend(self.reported.insert(character).then(|| warning(character)));
            }
        }
        output.extend(line.ascii.bytes());
        warnings
    }
}

/// Appends a line for the later edition, where the formatter itself finds the best that its device can do.
pub fn name_by_number(text: &str, output: &mut Vec<u8>) {
    for character in text.nfc() {
        match u8::try_from(character) {
            Ok(ascii @ ..0x80) => output.push(ascii),
            _ => output.extend(format!("\\[u{:04X}]", u32::from(character)).bytes()),
        }
    }
}

/// What a typist writes for a character beyond ASCII: most often its usual transliteration.
pub fn stand_in(character: char) -> Option<&'static str> {
    typed_otherwise(character)
        .or_else(|| deunicode::deunicode_char(character))
        .filter(|ascii| !ascii.is_empty())
}

fn typed_otherwise(character: char) -> Option<&'static str> {
    Some(match character {
        '•' | '◦' | '▪' | '●' => "*",
        '·' | '⋅' => ".",
        '→' | '⟶' | '➜' => "->",
        '←' | '⟵' => "<-",
        '↔' => "<->",
        '⇒' => "=>",
        '⇐' => "<=",
        '⇔' => "<=>",
        '≠' => "!=",
        '≈' | '≃' | '≅' => "~=",
        '°' => "o",
        '©' => "(c)",
        '®' => "(R)",
        '™' => "(TM)",
        '═' => "=",
        '§' => "Sec.",
        '↓' => "v",
        '∪' => "U",
        // The transliterations of these are other signs, which would make a formula say something else.
        '∩' | '⊂' | '⊃' | '⊆' | '⊇' | '∇' | '∫' | '∝' | '∅' | '∈' => {
            return charset::ascii(character);
        }
        _ => return None,
    })
}

fn warning(character: char) -> Message {
    let (shown, code) = (character.escape_debug(), u32::from(character));
    let fate = if is_combining_mark(character) { "left out" } else { "printed as ?" };
    Message::new(format!("{shown} (U+{code:04X}) has no equivalent in nroff, and is {fate}"))
}

/// A line being written, and as much of its syntax as is needed to keep new characters from becoming syntax.
struct AsciiLine {
    ascii: String,
    is_control: bool,
    /// Requests are in small letters, and take no quoted arguments.
    is_macro_call: bool,
    /// An apostrophe may be a delimiter here, as in `.tl` or `\w`.
    has_apostrophes: bool,
    is_in_quotes: bool,
}

impl AsciiLine {
    fn new(text: &str) -> Self {
        let name = scan::control_line(text.as_bytes()).map(|(name, _)| name);
        Self {
            ascii: String::new(),
            is_control: name.is_some(),
            is_macro_call: name.is_some_and(|name| !name.first().is_some_and(u8::is_ascii_lowercase)),
            has_apostrophes: text.contains('\'') && (name.is_some() || text.contains('\\')),
            is_in_quotes: false,
        }
    }

    fn push_as_typed(&mut self, character: char) {
        self.is_in_quotes ^= character == '"' && self.is_macro_call;
        self.ascii.push(character);
    }

    fn push_as_text(&mut self, spelling: &str) {
        let may_begin_line = self.is_at_start() || self.is_control && self.ascii.ends_with([' ', '"']);
        if may_begin_line && spelling.starts_with(['.', '\'', '"']) {
            self.ascii += "\\&";
        }
        for character in spelling.chars() {
            match character {
                '\'' if self.has_apostrophes => self.ascii += "\\(fm",
                '"' if self.is_in_quotes => self.ascii += "\"\"",
                _ => self.ascii.push(character),
            }
        }
    }

    /// nroff still takes a dot for a control character if only changes of font come before it.
    fn is_at_start(&self) -> bool {
        self.ascii.len() <= 12 && self.ascii.as_bytes().chunks(3).all(|escape| escape.starts_with(b"\\f"))
    }
}

/// In the roff of 1979.
pub fn spelling(character: char) -> Option<String> {
    let special = || SPECIALS.iter().find(|special| special.2 == character);
    let named = || special().map(|(name, ..)| format!("\\({}", String::from_utf8_lossy(name)));
    let struck =
        || overstruck(character).map(|[stroke, letter]| format!("{}\x08{}", stroke as char, letter as char));
    by_hand(character).map(String::from).or_else(struck).or_else(named).or_else(|| decomposed(character))
}

/// An accented letter as overstrikes, with the letter last; or a ligature, fraction or variant as its parts.
fn decomposed(character: char) -> Option<String> {
    let parts: Vec<char> = character.nfkd().collect();
    let mut spelled = String::new();
    for cluster in parts.chunk_by(|_, &next| is_combining_mark(next)).filter(|_| parts != [character]) {
        for &mark in &cluster[1..] {
            match (accent(mark)?, mark) {
                (b'`', _) => spelled += "\\(ga",
                (b'\'', '\u{301}') => spelled += "\\(aa",
                (b'\'', _) => spelled += "\\(fm",
                (key, _) => spelled.push(key.into()),
            }
            spelled.push('\x08');
        }
        spelled += &match cluster[0] {
            '\\' => "\\e".into(),
            letter if letter.is_ascii() => letter.into(),
            other => spelling(other)?,
        };
    }
    Some(spelled).filter(|spelled| !spelled.is_empty())
}

/// The key that is struck over a letter for a combining mark.
pub fn accent(mark: char) -> Option<u8> {
    Some(match mark {
        '\u{300}' => b'`',
        '\u{301}' | '\u{307}' | '\u{30a}' => b'\'',
        '\u{302}' => b'^',
        '\u{303}' | '\u{304}' | '\u{306}' | '\u{30c}' => b'~',
        '\u{308}' | '\u{30b}' => b'"',
        '\u{323}' => b'.',
        '\u{326}'..='\u{328}' => b',',
        '\u{338}' => b'/',
        _ => return None,
    })
}

/// The two keys that make a character which Unicode does not take apart.
pub fn overstruck(character: char) -> Option<[u8; 2]> {
    Some(*match character {
        '£' => b"-L",
        '¥' => b"=Y",
        '€' => b"=C",
        'ø' => b"/o",
        'Ø' => b"/O",
        'ł' => b"/l",
        'Ł' => b"/L",
        'đ' | 'ð' => b"-d",
        'Đ' | 'Ð' => b"-D",
        'þ' => b"bp",
        'Þ' => b"bP",
        _ => return None,
    })
}

fn by_hand(character: char) -> Option<&'static str> {
    Some(match character {
        '‘' | '‛' => "`",
        '’' | 'ʼ' => "'",
        '“' | '‟' => "``",
        '”' => "''",
        '‚' => ",",
        '„' => ",,",
        '‹' | '⟨' => "<",
        '›' | '⟩' => ">",
        '«' | '≪' => "<<",
        '»' | '≫' => ">>",
        '‐' => "-",
        '‑' => "\\(hy",
        '‒' | '–' => "\\-",
        '―' => "\\(em",
        '\u{ad}' => "\\%",
        '\u{a0}' | '\u{202f}' => "\\ ",
        '\u{2007}' => "\\0",
        '\u{2006}' | '\u{2009}' => "\\|",
        '\u{200a}' => "\\^",
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{fe00}'..='\u{fe0f}' => "",
        '\u{85}' | '\u{2028}' => "\n",
        '\u{2029}' => "\n\n",
        '¹' => "\\u1\\d",
        '²' => "\\u2\\d",
        '³' => "\\u3\\d",
        '⁄' | '∕' => "/",
        '·' | '⋅' | '∙' => ".",
        '◦' | '▪' | '●' => "\\(bu",
        '∑' => "\\(*S",
        '∏' => "\\(*P",
        '∆' => "\\(*D",
        '≈' | '≃' => "\\(~=",
        '∣' | '¦' => "|",
        '↔' => "<->",
        '⇒' => "=>",
        '⇐' => "<=",
        '⇔' => "<=>",
        '™' => "(TM)",
        '¡' => "!",
        '¿' => "?",
        'ß' => "ss",
        'æ' => "ae",
        'Æ' => "AE",
        'œ' => "oe",
        'Œ' => "OE",
        'ı' => "i",
        'ˆ' => "^",
        '˜' => "~",
        '¨' => "\"",
        '¯' => "\\(rn",
        '¸' => ",",
        _ => return None,
    })
}
