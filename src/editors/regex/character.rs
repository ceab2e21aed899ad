//! Bytes as characters, without loss.
//!
//! A UTF-8 sequence is one character, so that `.` never takes half of one. Any other byte is a character by itself,
//! and is held as one of the last 128 private-use characters.

const STRAYS: u32 = 0x10_FF00;

/// The byte that `character` stands for, if that was no part of a UTF-8 sequence.
pub fn stray_byte(character: char) -> Option<u8> {
    u32::from(character).checked_sub(STRAYS).filter(|&byte| byte >= 0x80).map(|byte| byte as u8)
}

/// The character that begins at `at`, and where it ends.
#[inline]
pub fn at(text: &[u8], at: usize) -> Option<(char, usize)> {
    match *text.get(at)? {
        byte if byte.is_ascii() => Some((byte.into(), at + 1)),
        _ => beyond_ascii(text, at),
    }
}

fn beyond_ascii(text: &[u8], at: usize) -> Option<(char, usize)> {
    let sequence = text[at..text.len().min(at + 4)].utf8_chunks().next()?.valid();
    match sequence.chars().next().filter(|&character| stray_byte(character).is_none()) {
        Some(character) => Some((character, at + character.len_utf8())),
        None => Some((char::from_u32(STRAYS + u32::from(text[at]))?, at + 1)),
    }
}

/// Where the character that ends at `end` begins.
pub fn before(text: &[u8], end: usize) -> usize {
    if text[end - 1].is_ascii() {
        return end - 1;
    }
    let ends_here = |&start: &usize| at(text, start).is_some_and(|(_, its_end)| its_end == end);
    (end.saturating_sub(4)..end).find(ends_here).unwrap_or(end - 1)
}

pub fn all(text: &[u8]) -> impl Iterator<Item = char> {
    std::iter::successors(at(text, 0), |&(_, end)| at(text, end)).map(|(character, _)| character)
}

pub fn push(text: &mut Vec<u8>, character: char) {
    match stray_byte(character) {
        Some(byte) => text.push(byte),
        None => text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
    }
}

/// Whether `text` has the same characters here as it has as UTF-8.
pub fn is_plain_utf8(text: &[u8]) -> bool {
    const LAST_PLANE: u8 = 0xF4;
    text.is_ascii() || str::from_utf8(text).is_ok() && !text.contains(&LAST_PLANE)
}
