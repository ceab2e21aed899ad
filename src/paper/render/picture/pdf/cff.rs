//! Writes outlines as a CID-keyed font in the Compact Font Format (Adobe's technical notes 5176 and 5177).

use tiny_skia::{Path, Point};

use crate::paper::render::picture::path::{self, Piece};

// The operators of a glyph.
const LINE: u8 = 5;
const CURVE: u8 = 8;
const END: u8 = 14;
const MOVE: u8 = 21;

// The keys of a dictionary.
const CHARSET: &[u8] = &[15];
const GLYPHS: &[u8] = &[17];
const PRIVATE: &[u8] = &[18];
const NOMINAL_WIDTH: &[u8] = &[21];
const SYSTEM: &[u8] = &[12, 30];
const GLYPH_COUNT: &[u8] = &[12, 34];
const SUBFONTS: &[u8] = &[12, 36];
const SUBFONT_CHOICE: &[u8] = &[12, 37];

/// The number of a font's first string. Those below it are standard.
const FIRST_STRING: usize = 391;

/// A glyph's program, in which y grows upward and each point is reckoned from the one before.
pub fn glyph(outline: Option<Path>, width: u16) -> Vec<u8> {
    let (mut program, mut last) = (Vec::new(), [0, 0]);
    push_number(&mut program, width.cast_signed());
    for piece in outline.iter().flat_map(path::pieces) {
        let (points, operator) = match &piece {
            Piece::Move(to) => (std::slice::from_ref(to), MOVE),
            Piece::Line(to) => (std::slice::from_ref(to), LINE),
            Piece::Curve(points) => (&points[..], CURVE),
            Piece::Close => continue,
        };
        for Point { x, y } in points {
            let point = [x.round() as i16, -y.round() as i16];
            (0..2).for_each(|axis| push_number(&mut program, point[axis] - last[axis]));
            last = point;
        }
        program.push(operator);
    }
    program.push(END);
    program
}

fn push_number(program: &mut Vec<u8>, number: i16) {
    match number {
        -107..=107 => program.push((number + 139) as u8),
        _ => program.extend([28].into_iter().chain(number.to_be_bytes())),
    }
}

/// Each glyph's CID is its place in `glyphs`.
pub fn font(name: &str, glyphs: &[Vec<u8>]) -> Vec<u8> {
    let [high, low] = (glyphs.len() as u16).to_be_bytes();
    let private = entry(&[0], NOMINAL_WIDTH);
    // One range of CIDs from 1, and one range of glyphs that all belong to the only subfont.
    let charset = [&[2, 0, 1][..], &(glyphs.len().saturating_sub(2) as u16).to_be_bytes()].concat();
    let choice = vec![3, 0, 1, 0, 0, 0, high, low];
    let programs = index(glyphs);
    let head = |[charset, choice, programs, _, subfonts]: [usize; 5]| {
        let top = [
            entry(&[FIRST_STRING, FIRST_STRING + 1, 0], SYSTEM),
            entry(&[glyphs.len()], GLYPH_COUNT),
            entry(&[charset], CHARSET),
            entry(&[choice], SUBFONT_CHOICE),
            entry(&[programs], GLYPHS),
            entry(&[subfonts], SUBFONTS),
        ];
        let (version, subroutines) = (vec![1, 0, 4, 4], vec![0, 0]);
        [version, index(&[name]), index(&[top.concat()]), index(&["Adobe", "Identity"]), subroutines].concat()
    };
    // Every offset takes five bytes, so the length of the head does not depend on them.
    let mut offsets = [head([0; 5]).len(); 5];
    for (place, part) in [&charset, &choice, &programs, &private].into_iter().enumerate() {
        offsets[place + 1] = offsets[place] + part.len();
    }
    let subfonts = index(&[entry(&[private.len(), offsets[3]], PRIVATE)]);
    [head(offsets), charset, choice, programs, private, subfonts].concat()
}

fn entry(numbers: &[usize], key: &[u8]) -> Vec<u8> {
    let numbers = numbers.iter().flat_map(|&number| [29].into_iter().chain((number as u32).to_be_bytes()));
    numbers.chain(key.iter().copied()).collect()
}

/// A count, the offset of each item and of the end, and the items.
fn index(items: &[impl AsRef<[u8]>]) -> Vec<u8> {
    const OFFSET_SIZE: u8 = 4;
    let (mut index, mut offset) = ((items.len() as u16).to_be_bytes().to_vec(), 1_u32);
    index.push(OFFSET_SIZE);
    index.extend(offset.to_be_bytes());
    for item in items {
        offset += item.as_ref().len() as u32;
        index.extend(offset.to_be_bytes());
    }
    items.iter().for_each(|item| index.extend(item.as_ref()));
    index
}
