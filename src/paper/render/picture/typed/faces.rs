//! The shapes on the type of each face.

use tiny_skia::{Path, PathBuilder, Point, Rect};

use crate::paper::render::Typeface;
use crate::paper::render::picture::foxit::Font;
use crate::paper::render::picture::path::{self, Nib, ROUND};

/// The width of every character.
pub const ADVANCE: u16 = 600;

const MIDDLE: f32 = ADVANCE as f32 / 2.0;

/// Where an underscore lies. A bar comes down to it, and up to that of the line above.
const UNDERLINE: f32 = 125.0;

/// The shape of `character`, with each stem wider than the type's own by `spread`.
pub fn outline(face: Typeface, character: char, spread: f32) -> Option<Path> {
    let gothic = Gothic::of(face);
    let own = match (face, character) {
        (Typeface::DotMatrix, _) => dot_matrix(character, spread),
        (_, '_') => bar((0.0, UNDERLINE), (ADVANCE.into(), UNDERLINE), gothic.rule + spread),
        (_, '|') => bar((MIDDLE, -830.0), (MIDDLE, UNDERLINE), gothic.rule + spread),
        (Typeface::DaisyWheel, _) => courier(character, spread),
        (Typeface::Teletype, '0') => gothic.draw("slashed-0", spread),
        _ => None,
    };
    own.or_else(|| gothic.draw(&character.to_string(), spread))
}

/// Whether it must meet its neighbours, to make the rules of a table.
pub fn is_rule(character: char) -> bool {
    matches!(character, '_' | '|')
}

fn bar((left, top): (f32, f32), (right, bottom): (f32, f32), weight: f32) -> Option<Path> {
    Rect::from_ltrb(left, top, right, bottom)?.outset(weight / 2.0, weight / 2.0).map(PathBuilder::from_rect)
}

fn courier(character: char, spread: f32) -> Option<Path> {
    // The font is lighter than anything struck through a ribbon.
    const INK: f32 = 16.0;
    let font = Font::new(typst_assets::pdf::FIXED)?;
    let glyph = match character {
        // On a typewriter these are accents, and the plotted letters count on their height.
        '~' => font.named("tilde"),
        '^' => font.named("circumflex"),
        '¢' => font.named("cent"),
        _ => font.ascii(character),
    };
    path::emboldened(font.outline(glyph?)?, INK + spread)
}

/// The proportions in which a face has the letters of `gothic.txt`.
struct Gothic {
    /// A unit of the drawings, across and up.
    unit: (f32, f32),
    nib: Nib,
    /// The weight of `_` and `|`.
    rule: f32,
}

impl Gothic {
    fn of(face: Typeface) -> Self {
        let (unit, weight, squareness, rule) = match face {
            Typeface::Teletype => ((49.0, 47.0), 76.0, ROUND, 56.0),
            Typeface::TermiNet => ((42.0, 46.0), 56.0, 0.64, 48.0),
            Typeface::LinePrinter => ((47.0, 51.0), 64.0, 0.86, 52.0),
            // These faces use those drawings only for the characters that they lack.
            Typeface::DaisyWheel | Typeface::DotMatrix => ((50.0, 43.0), 58.0, ROUND, 48.0),
        };
        Self { unit, nib: Nib { weight, squareness }, rule }
    }

    fn draw(&self, name: &str, spread: f32) -> Option<Path> {
        let ((across, up), half_weight) = (self.unit, self.nib.weight / 2.0);
        let place = |x: f32, y: f32| Point::from_xy(MIDDLE + (x - 4.0) * across, -y * up - half_weight);
        let nib = Nib { weight: self.nib.weight + spread, ..self.nib };
        nib.draw(path::look_up(include_str!("gothic.txt"), name)?, place)
    }
}

fn dot_matrix(character: char, spread: f32) -> Option<Path> {
    const DOT: f32 = 104.0;
    // Ten half steps make a character's width.
    const HALF_STEP: f32 = ADVANCE as f32 / 10.0;
    const WIRES_APART: f32 = 112.0;
    let dots = match character {
        '_' => (0..10).step_by(2).map(|column| (column, 8)).collect(),
        '|' => (0..9).map(|wire| (3, wire)).collect(),
        _ => matrix_dots(character)?,
    };
    let place = |(column, wire): (usize, usize)| {
        let y = (wire as f32 - 6.0) * WIRES_APART - DOT / 2.0;
        Point::from_xy(MIDDLE + (column as f32 - 3.0) * HALF_STEP, y)
    };
    path::dots(dots.into_iter().map(place), DOT + spread)
}

/// The column and the wire of each dot. `matrix.txt` is in blocks: a line of characters, and their dots below.
fn matrix_dots(character: char) -> Option<Vec<(usize, usize)>> {
    include_str!("matrix.txt").split("\n\n").skip(1).find_map(|block| {
        let (heading, rows) = block.split_once('\n')?;
        let index = heading.split_whitespace().position(|name| name.starts_with(character))?;
        let rows = rows.lines().filter_map(|row| row.split(' ').nth(index)).enumerate();
        Some(rows.flat_map(|(wire, row)| row.match_indices('#').map(move |(at, _)| (at, wire))).collect())
    })
}
