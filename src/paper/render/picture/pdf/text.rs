//! Sets a sheet's lines as PDF text.

use pdf_writer::{Content, Str};
use tiny_skia::Point;

use super::font::Font;
use super::{FONT, rounded, set_colour};
use crate::paper::render::picture::sheet::{Character, EM, Glyph, Mark};

pub fn set<G: Glyph>(content: &mut Content, font: &mut Font<G>, lines: &[Vec<Character<G>>]) {
    let (mut size, mut colour, mut rise) = (None, None, 0.0);
    content.begin_text();
    for line in lines {
        let Some(Point { mut x, y }) = line.first().map(|first| first.mark.at) else { continue };
        content.set_text_matrix([1.0, 0.0, 0.0, -1.0, rounded(x), rounded(y)]);
        for run in line.chunk_by(|one, next| is_one_run(&one.mark, &next.mark)) {
            let mark = run[0].mark;
            if size.replace(mark.size) != Some(mark.size) {
                content.set_font(FONT, mark.size);
            }
            if colour.replace(mark.colour) != Some(mark.colour) {
                set_colour(content, mark.colour);
            }
            // A script is raised from its line, so that it is not copied as a line of its own.
            if rise != y - mark.at.y {
                rise = y - mark.at.y;
                content.set_rise(rounded(rise));
            }
            x = show(content, font, run, x);
        }
    }
    content.end_text();
}

fn is_one_run<G>(one: &Mark<G>, next: &Mark<G>) -> bool {
    (one.at.y, one.size, one.colour) == (next.at.y, next.size, next.colour)
}

/// Begins with the text's cursor at `x`, and gives where it ends.
fn show<G: Glyph>(content: &mut Content, font: &mut Font<G>, characters: &[Character<G>], mut x: f32) -> f32 {
    // In thousandths of an em. A smaller error waits until it has grown.
    const LEAST_MOVE: f32 = 3.0;
    let mut operation = content.show_positioned();
    let (mut items, mut codes) = (operation.items(), Vec::new());
    for character in characters {
        let scale = character.mark.size / EM;
        let gap = ((character.mark.at.x - x) / scale).round();
        if gap.abs() >= LEAST_MOVE {
            items.show(Str(&codes)).adjust(-gap);
            codes.clear();
            x += gap * scale;
        }
        codes.extend(font.code(character).to_be_bytes());
        x += f32::from(character.width) * scale;
    }
    items.show(Str(&codes));
    x
}
