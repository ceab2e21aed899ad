//! Reads the files of `fonts/`. Only the build does this.

use crate::charset::{HALF_NARROW_SPACE, MINUS, NARROW_SPACE, slot_of};

fn slot(name: &str) -> Option<u8> {
    match *name.as_bytes() {
        [ascii] => Some(ascii),
        [b'\\', b'e'] => Some(b'\\'),
        [b'\\', b'-'] => Some(MINUS),
        [b'\\', b'|'] => Some(NARROW_SPACE),
        [b'\\', b'^'] => Some(HALF_NARROW_SPACE),
        [b'\\', b'(', first, second] => slot_of([first, second]),
        _ => None,
    }
}

/// A width and its marks, packed as in a compiled font.
fn entry(word: &str) -> Option<u8> {
    let width: u8 = word.trim_end_matches(['a', 'd']).parse().ok().filter(|&width| width < 64)?;
    Some(width | u8::from(word.contains('d')) << 6 | u8::from(word.contains('a')) << 7)
}

/// The entry of each slot. An error gives the words that are not understood.
pub fn parse(text: &str) -> Result<[u8; 256], String> {
    let words: Vec<&str> = text.lines().skip(1).flat_map(str::split_whitespace).collect();
    let mut entries = [0; 256];
    for pair in words.chunks(2) {
        let parsed = slot(pair[0]).zip(pair.get(1).copied().and_then(entry));
        let (slot, entry) = parsed.ok_or_else(|| pair.join(" "))?;
        entries[usize::from(slot)] = entry;
    }
    Ok(entries)
}
