//! The signs that a formatter has written a file, and whether it wrote for a screen.

use super::SAMPLE;
use crate::machine::printer::is_typesetter_stream;
use crate::machine::text::screen::{self, Sequence};

/// Whether each byte's eighth bit is its parity, as in a capture of a line.
fn has_parity(bytes: &[u8]) -> bool {
    let all = |test: fn(&u8) -> bool| bytes.iter().filter(|&&byte| byte != 0).all(test);
    let is_utf8 = !bytes.is_ascii() && str::from_utf8(bytes).is_ok();
    !is_utf8
        && (all(|byte| byte.count_ones() % 2 == 0)
            || all(|byte| byte.count_ones() % 2 == 1)
            || all(|byte| !byte.is_ascii()))
}

/// The start of `bytes`, without parity, and without the NULs and DELs that only take time.
pub fn codes_of_start(bytes: &[u8]) -> Vec<u8> {
    let start = &bytes[..bytes.len().min(SAMPLE)];
    let mask = if has_parity(start) { 0o177 } else { u8::MAX };
    start.iter().map(|&byte| byte & mask).filter(|code| !matches!(code, 0 | 0o177)).collect()
}

/// Whether `codes` begin with the BEL that resets a DASI 300, and not with one that is meant to be heard.
pub fn begins_for_dasi(codes: &[u8]) -> bool {
    const PLOT: u8 = 0o6;
    let Some(rest) = codes.strip_prefix(b"\x07") else { return false };
    let has_margin = rest.iter().filter(|&&code| code != b'\r').take(3).eq(b"\n\n\n");
    !rest.starts_with(b"\x07") && (has_margin || rest.ends_with(b"\n\x07") || rest.contains(&PLOT))
}

/// Whether it is plain to see that a formatter wrote `bytes`: there are a terminal's codes, a top margin or a manual
/// page's header, and next to no control lines. Or they are troff's, for the typesetter.
pub fn is_formatted(bytes: &[u8]) -> bool {
    if is_typesetter_stream(bytes) {
        return true;
    }
    let start = &bytes[..bytes.len().min(SAMPLE)];
    if start.contains(&0) && !start.is_ascii() && !has_parity(start) {
        return false;
    }
    let codes = codes_of_start(bytes);
    let lines = codes.split(|&code| code == b'\n');
    let is_overprinted = lines.clone().any(has_second_pass);
    let codes: Vec<u8> = codes.iter().copied().filter(|&code| code != b'\r').collect();

    let is_control = |line: &&[u8]| matches!(line, [b'.', b'A'..=b'z', ..] | [b'\'', b'\\', ..]);
    let has_codes = codes.iter().any(|code| b"\x06\x08".contains(code))
        || begins_for_dasi(&codes)
        || has_formatters_escapes(&codes);
    let has_margin = codes.starts_with(b"\n\n\n") || codes.ends_with(b"\n\n\n\n\n");
    let has_escapes = codes.windows(2).any(|pair| matches!(pair, b"\\f" | b"\\(" | b"\\*"));
    // A page about roff may show many control lines, but no source has both a margin and underlining.
    let control_lines = lines.clone().filter(is_control).count();
    let has_underlining = codes.windows(2).any(|pair| pair == b"_\x08");
    (control_lines * 50 < lines.count() || has_margin && has_underlining)
        && (has_codes || is_overprinted || has_manual_header(&codes) || has_margin && !has_escapes)
}

/// `man` leaves its bold out when it writes to a pipe, but the first line still has `LS(1)` at each end.
fn has_manual_header(codes: &[u8]) -> bool {
    let first_line = codes.split(|&code| code == b'\n').next().unwrap_or_default();
    let mut words = first_line.split(|&code| code == b' ').filter(|word| !word.is_empty());
    words.next().is_some_and(|first| first.ends_with(b")") && words.next_back() == Some(first))
}

/// Whether the carriage goes back over a line to underline it or to strike some of it again.
fn has_second_pass(line: &[u8]) -> bool {
    let mut passes = line.split(|&code| code == b'\r').filter(|pass| !pass.trim_ascii().is_empty());
    let (Some(first), Some(second)) = (passes.next(), passes.next()) else { return false };
    second.len() <= first.len()
        && first.iter().zip(second).all(|(one, other)| one == other || b" _".contains(other))
}

/// A printer has escapes of its own, and a Greek box. On a screen a manual page has only bold and underlining, where a
/// program's log has colours or moves the cursor.
fn has_formatters_escapes(codes: &[u8]) -> bool {
    const SHIFT_OUT: u8 = 0o16;
    if !has_screen_codes(codes) {
        return memchr::memchr2(screen::ESCAPE, SHIFT_OUT, codes).is_some();
    }
    let mut has_emphasis = false;
    for sequence in screen::sequences(codes) {
        match sequence {
            Some(Sequence::Select { has_colour: true, .. }) => return false,
            Some(Sequence::Select { begins, .. }) => has_emphasis |= !begins.is_empty(),
            _ => {}
        }
    }
    has_emphasis
}

/// Whether more of the escapes are a screen's than are unknown to one, as a printer's would be.
fn has_screen_codes(bytes: &[u8]) -> bool {
    let vote =
        |sequence: Option<Sequence>| sequence.map_or(-1, |known| i64::from(known.is_only_for_screen()));
    screen::sequences(bytes).map(vote).sum::<i64>() > 0
}

/// Whether formatted output has what no printer of 1979 reads: more than ASCII, or a screen's escapes.
pub fn is_for_screen(bytes: &[u8]) -> bool {
    if bytes.is_ascii() { has_screen_codes(bytes) } else { !has_parity(bytes) }
}
