//! Sheets as pixels.

use std::collections::HashMap;
use std::io;

use tiny_skia::{FillRule, Paint, Pixmap, Transform};

use super::blank_sheet::{Colour, INCH};
use super::sheet::{EM, Glyph, Layout, Stack};

const MOST_PIXELS: f32 = 100e6;

pub fn picture(mut stack: Stack<impl Layout>, dots_per_inch: u16) -> io::Result<Vec<u8>> {
    let zoom = f32::from(dots_per_inch) / INCH;
    let (width, height) = (stack.layout.width() * zoom, stack.height()? * zoom);
    let pixmap =
        (width * height <= MOST_PIXELS).then(|| Pixmap::new(width.round() as u32, height.round() as u32));
    let mut pixmap = pixmap
        .flatten()
        .ok_or_else(|| io::Error::other(format!("a picture cannot be {width:.0} by {height:.0} dots")))?;
    pixmap.fill(tiny_skia::Color::WHITE);

    let (mut outlines, mut corner) = (HashMap::new(), Transform::from_scale(zoom, zoom));
    for &page in stack.pages {
        let sheet = stack.sheet(page)?;
        for (shape, colour) in &sheet.shapes {
            pixmap.fill_path(shape, &paint(*colour), FillRule::Winding, corner, None);
        }
        for (glyph, mark) in sheet.marks() {
            let Some(outline) = outlines.entry(glyph).or_insert_with(|| glyph.outline()) else { continue };
            let place = corner.pre_translate(mark.at.x, mark.at.y).pre_scale(mark.size / EM, mark.size / EM);
            pixmap.fill_path(outline, &paint(mark.colour), FillRule::Winding, place, None);
        }
        corner = corner.pre_translate(0.0, sheet.height);
    }
    encode(&pixmap, dots_per_inch).map_err(io::Error::other)
}

/// With its resolution, so that it prints at its true size. The paper is opaque, so the colours are as they stand.
fn encode(pixmap: &Pixmap, dots_per_inch: u16) -> Result<Vec<u8>, png::EncodingError> {
    const METRES_PER_INCH: f32 = 0.0254;
    let per_metre = (f32::from(dots_per_inch) / METRES_PER_INCH).round() as u32;
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, pixmap.width(), pixmap.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixmap.data())?;
    writer.finish()?;
    Ok(file)
}

fn paint(Colour([red, green, blue]): Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}
