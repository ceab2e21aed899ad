//! Outlines from the Foxit fonts, which are bare CFF with a thousand units to the em.

use tiny_skia::{Path, PathBuilder, Transform};
use ttf_parser::{GlyphId, OutlineBuilder, cff};

pub struct Font(cff::Table<'static>);

impl Font {
    pub fn new(file: &'static [u8]) -> Option<Self> {
        cff::Table::parse(file).map(Self)
    }

    /// By its PostScript name.
    pub fn named(&self, name: &str) -> Option<GlyphId> {
        self.0.glyph_index_by_name(name)
    }

    pub fn ascii(&self, character: char) -> Option<GlyphId> {
        self.0.glyph_index(u8::try_from(character).ok().filter(u8::is_ascii_graphic)?)
    }

    pub fn width(&self, glyph: GlyphId) -> Option<f32> {
        self.0.glyph_width(glyph).map(f32::from)
    }

    /// With y growing downward.
    pub fn outline(&self, glyph: GlyphId) -> Option<Path> {
        let mut pen = Pen::default();
        self.0.outline(glyph, &mut pen).ok()?;
        pen.0.finish()?.transform(Transform::from_scale(1.0, -1.0))
    }
}

#[derive(Default)]
struct Pen(PathBuilder);

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
