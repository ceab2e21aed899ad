//! Reads output that has already been formatted, and tells it from a source.

use std::fs::File;
use std::io::{self, Read};

use flate2::read::MultiGzDecoder;
use platen::input::Input;

use super::bounded;
use super::failure::Failure;

/// All of an input's bytes, expanded if they were gzipped.
pub fn read(input: &Input) -> Result<Vec<u8>, Failure> {
    let bytes = match input {
        Input::File(path) if path.is_dir() => Err(io::Error::other("it is a folder")),
        Input::File(path) => File::open(path).and_then(read_all),
        Input::Text(text) => Ok(text.bytes().to_vec()),
        _ => read_all(io::stdin()),
    };
    let expanded = bytes.and_then(|bytes| match bytes[..] {
        [0x1f, 0x8b, ..] => read_all(MultiGzDecoder::new(&bytes[..])),
        _ => Ok(bytes),
    });
    expanded.map_err(|error| Failure::new(format_args!("cannot open {}: {error}", input.name())))
}

fn read_all(reader: impl Read) -> io::Result<Vec<u8>> {
    bounded::read(reader, 256 << 20, "it is larger than 256 MB")
}

/// Whether it is plain to see: there are a terminal's codes or a top margin, and next to no control lines.
pub fn is_formatted(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(64 << 10)];
    let all = |test: fn(&u8) -> bool| start.iter().filter(|&&byte| byte != 0).all(test);
    let has_parity = all(|byte| byte.count_ones() % 2 == 0)
        || all(|byte| byte.count_ones() % 2 == 1)
        || all(|byte| !byte.is_ascii());
    if !has_parity && start.contains(&0) && !start.is_ascii() {
        return false;
    }
    let codes = start.iter().map(|&byte| if has_parity { byte & 0o177 } else { byte });
    let codes: Vec<u8> = codes.filter(|&code| code != b'\r' && code != 0).collect();
    let is_control = |line: &&[u8]| matches!(line, [b'.', b'A'..=b'z', ..] | [b'\'', b'\\', ..]);
    let lines = codes.split(|&code| code == b'\n');
    let has_codes = codes.iter().any(|code| b"\x06\x08\x0e\x1b".contains(code)) || codes.starts_with(b"\x07");
    let has_margin = codes.starts_with(b"\n\n\n") || codes.ends_with(b"\n\n\n\n\n");
    let has_escapes = codes.windows(2).any(|pair| matches!(pair, b"\\f" | b"\\(" | b"\\*"));
    lines.clone().filter(is_control).count() * 50 < lines.count() && (has_codes || has_margin && !has_escapes)
}
