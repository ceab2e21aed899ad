//! Sets a sheet's lines as PDF text (ISO 32000-1, 9.3 and 9.4).
//!
//! The operators are written here by hand. `pdf_writer` would spell each zero byte of a string in octal, which more
//! than doubles the work of compressing a page.

use std::io::{self, Write};

use tiny_skia::Point;

use super::font::Font;
use super::{FONT, fractions, rounded};
use crate::paper::render::picture::sheet::{Character, EM, Glyph, Mark};

pub fn set<G: Glyph>(
    content: &mut Vec<u8>,
    font: &mut Font<G>,
    lines: &[Vec<Character<G>>],
) -> io::Result<()> {
    let (mut size, mut colour, mut rise) = (None, None, 0.0);
    content.extend(b"\nBT\n");
    for line in lines {
        let Some(Point { mut x, y }) = line.first().map(|first| first.mark.at) else { continue };
        writeln!(content, "1 0 0 -1 {} {} Tm", rounded(x), rounded(y))?;
        for run in line.chunk_by(|one, next| is_one_run(&one.mark, &next.mark)) {
            let mark = run[0].mark;
            if size.replace(mark.size) != Some(mark.size) {
                writeln!(content, "/{FONT} {} Tf", mark.size)?;
            }
            if colour.replace(mark.colour) != Some(mark.colour) {
                let [red, green, blue] = fractions(mark.colour);
                writeln!(content, "{red} {green} {blue} rg")?;
            }
            // A script is raised from its line, so that it is not copied as a line of its own.
            if rise != y - mark.at.y {
                rise = y - mark.at.y;
                writeln!(content, "{} Ts", rounded(rise))?;
            }
            x = show(content, font, run, x)?;
        }
    }
    content.write_all(b"ET\n")
}

fn is_one_run<G>(one: &Mark<G>, next: &Mark<G>) -> bool {
    (one.at.y, one.size, one.colour) == (next.at.y, next.size, next.colour)
}

/// Shows characters of one size. The text's cursor begins at `x`, and the result is where it ends.
fn show<G: Glyph>(
    content: &mut Vec<u8>,
    font: &mut Font<G>,
    run: &[Character<G>],
    mut x: f32,
) -> io::Result<f32> {
    // This is in thousandths of an em. A smaller error is left until it has grown to this.
    const LEAST_MOVE: f32 = 2.5;
    let scale = run[0].mark.size / EM;
    content.extend(b"[(");
    for character in run {
        if (character.mark.at.x - x).abs() >= LEAST_MOVE * scale {
            let gap = ((character.mark.at.x - x) / scale).round();
            write!(content, "){}(", -gap)?;
            x += gap * scale;
        }
        for byte in font.code(character).to_be_bytes() {
            match byte {
                b'(' | b')' | b'\\' => content.extend([b'\\', byte]),
                b'\r' => content.extend(br"\r"),
                _ => content.push(byte),
            }
        }
        x += f32::from(character.width) * scale;
    }
    content.extend(b")] TJ\n");
    Ok(x)
}
