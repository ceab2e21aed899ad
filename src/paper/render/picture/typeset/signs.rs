//! The signs that we draw ourselves: the fonts' own are too small for the typesetter's widths, or are missing.

use tiny_skia::{Path, PathBuilder, Point, Rect};

use crate::paper::render::picture::path::{self, Nib, ROUND};
use crate::paper::render::picture::sheet::EM;

/// The height of a minus, and of the bar that eqn draws for a fraction.
pub const AXIS: f32 = 280.0;

/// The sign in the middle of `width`, unless it is not one of ours.
pub fn outline(character: char, width: f32, is_bold: bool) -> Option<Path> {
    let middle = width / 2.0;
    let (name, facing) = match character {
        '•' => return PathBuilder::from_circle(middle, -AXIS, 200.0),
        // The bold fonts' square is solid.
        '□' if is_bold => {
            return Rect::from_xywh(middle - 310.0, -620.0, 620.0, 620.0).map(PathBuilder::from_rect);
        }
        '☜' => ('☞', -1.0),
        _ => (character, 1.0),
    };
    let drawing = path::look_up(include_str!("signs.txt"), name.encode_utf8(&mut [0; 4]))?;
    // The others are drawn for a width of an em.
    let (scale, weight) = match name {
        '↑' | '↓' => (1.0, 48.0),
        '□' | '○' | '☞' => (1.0, 40.0),
        '🔔' => (1.0, 72.0),
        _ => ((width / EM).min(1.0), if is_bold { 76.0 } else { 50.0 }),
    };
    let place = |x: f32, y: f32| Point::from_xy(middle + x * scale * facing, -AXIS - y * scale);
    Nib { weight, squareness: ROUND }.draw(drawing, place)
}
