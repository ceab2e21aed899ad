//! The best that a device can make of a character that it has no glyph for.

use std::iter;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::charset::{self, UNPADDABLE_SPACE};
use crate::nroff::vocabulary::{Cell, code};
use crate::source::input::typography;

/// The character with this name, and any marks that Unicode does not compose it with.
pub fn composed(name: &[u8]) -> Option<Vec<char>> {
    Some(charset::named(name)?.chars().nfc().collect())
}

/// Spells `characters` as text for the reader. Only the escapes that are added here can be taken for syntax.
pub fn cells(characters: &[char], is_for_terminal: bool) -> Option<Vec<Cell>> {
    let mut codes = Vec::new();
    for &character in characters {
        match typeset(character).filter(|_| !is_for_terminal) {
            Some(roff) => {
                codes.extend(roff.bytes().map(|byte| if byte == b'\\' { code::ESCAPE } else { byte }))
            }
            None if is_combining_mark(character) && characters.len() > 1 => {}
            None => codes.extend(typed(character, is_for_terminal)?),
        }
    }
    // A dot in the spelling must neither begin a request nor end a sentence.
    let guard = codes.contains(&b'.').then_some(code::FILLER);
    Some(guard.into_iter().chain(codes).chain(guard).map(Cell::bare).collect())
}

/// Spells a character in ASCII, with backspaces if the device has them.
fn typed(character: char, can_backspace: bool) -> Option<Vec<u8>> {
    let usual = charset::ascii(character).filter(|spelling| can_backspace || !spelling.contains('\x08'));
    let spelling = usual.or_else(|| deunicode::deunicode_char(character))?;
    let spelling = if spelling.trim().is_empty() { spelling } else { spelling.trim_end() };
    let mut codes: Vec<u8> = (spelling.bytes())
        .map(|byte| match byte {
            b' ' | b'\n' if can_backspace => UNPADDABLE_SPACE,
            b' ' | b'\n' => code::TYPESET_SPACE,
            b'-' => code::HYPHEN,
            _ => code::literal(byte),
        })
        .collect();
    // A line may break after a dash.
    if let ('—', [.., last]) = (character, &mut codes[..]) {
        *last = b'-';
    }
    Some(codes)
}

/// Spells a character in roff, from the typesetter's own glyphs.
fn typeset(character: char) -> Option<String> {
    let own = match character {
        '’' => r"\&'",
        '”' => r"\&''",
        '–' | '‒' => r"\(mi",
        '·' | '⋅' | '∙' => r"\v'-.25m'.\v'.25m'",
        '¹' => r"\v'-.35m'\s-21\s+2\v'.35m'",
        '²' => r"\v'-.35m'\s-22\s+2\v'.35m'",
        '³' => r"\v'-.35m'\s-23\s+2\v'.35m'",
        '™' => r"\v'-.35m'\s-4TM\s+4\v'.35m'",
        '″' => r"\(fm\(fm",
        'ϕ' => r"\(*f",
        'ϵ' => r"\(*e",
        'ϑ' => r"\(*h",
        '∉' => r"\o'\(mo/'",
        '⊕' => r"\o'\(ci\(pl'",
        '⊗' => r"\o'\(ci\(mu'",
        '↔' => r"\(<-\h'-.6m'\(->",
        _ => {
            return overstruck(character)
                .or_else(|| typography::spelling(character).filter(|roff| !roff.contains(['\x08', '\n'])));
        }
    };
    Some(own.into())
}

/// A letter with a stroke through it, or an accent on it. The accent of a tall letter is raised.
fn overstruck(character: char) -> Option<String> {
    if let Some([stroke, letter]) = typography::overstruck(character) {
        return Some(format!(r"\o'{}{}'", char::from(stroke), char::from(letter)));
    }
    let &[letter @ 'A'..='z', mark] = &Vec::from_iter(iter::once(character).nfd())[..] else { return None };
    let (accent, is_above) = match typography::accent(mark)? {
        _ if mark == '\u{30a}' => (r"\(de".into(), true),
        b'`' => (r"\(ga".into(), true),
        b'\'' => (r"\(aa".into(), true),
        b'"' => (r"\v'-.55m'..\v'.55m'".into(), true),
        key => (char::from(key).to_string(), b"^~".contains(&key)),
    };
    let rise = if is_above && (letter.is_uppercase() || "bdfhklt".contains(letter)) { ".2m" } else { "0" };
    Some(format!(r"\Z@\h'\w'{letter}'u-\w'{accent}'u/2u'\v'-{rise}'{accent}@{letter}"))
}
