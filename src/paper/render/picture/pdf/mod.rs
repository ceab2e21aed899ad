//! Sheets as PDF. What is read is text in a font of our own making, and the other marks are drawings.

mod cff;
mod file;
mod font;
mod outline;
mod text;

use std::collections::HashMap;
use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::PageMode;
use pdf_writer::writers::{Catalog, DocumentInfo, Resources};
use pdf_writer::{Content, Filter, Finish, Name, Rect, Ref, TextStr};
use tiny_skia::Path;

use self::file::File;
use self::font::Font;
use super::blank_sheet::Colour;
use super::path::{self, Piece};
use super::sheet::{EM, Glyph, Layout, Sheet, Stack};
use crate::paper::Bookmark;

const FONT: &str = "Type";

/// Holds any glyph, in the measures of its outline.
const BOUNDS: Rect = Rect { x1: -500.0, y1: -1200.0, x2: 1500.0, y2: 1200.0 };

struct Writer<'a, G> {
    file: File<'a>,
    font: Font<G>,
    drawings: HashMap<G, Ref>,
}

pub fn write(
    mut stack: Stack<impl Layout>,
    bookmarks: &[Bookmark],
    output: &mut dyn Write,
) -> io::Result<()> {
    let mut writer = Writer { file: File::new(output)?, font: Font::new(), drawings: HashMap::new() };
    let [catalog, tree, resources, information] = [(); 4].map(|()| writer.file.reserve());
    let ruling = stack.sheets.turn_to(stack.pages.first().copied().unwrap_or(0))?.ruling();
    // For each page: its object, and how far its top lies above the bottom of its sheet.
    let (mut sheets, mut places) = (Vec::new(), HashMap::new());
    for &page in stack.pages {
        let (sheet, id, contents) = (stack.sheet(page)?, writer.file.reserve(), writer.file.reserve());
        let (packed, file) = (pack(&writer.contents(&sheet)?)?, &mut writer.file);
        file.object(contents).stream(contents, &packed).filter(Filter::FlateDecode);
        let size = Rect::new(0.0, 0.0, stack.layout.width(), sheet.height);
        let mut object = file.object(id).page(id);
        object.parent(tree).media_box(size).contents(contents).pair(Name(b"Resources"), resources);
        object.finish();
        file.flush()?;
        sheets.push(id);
        places.insert(page, (id, sheet.height - sheet.above));
    }
    writer.write_resources(resources)?;
    let entry = |bookmark| {
        let &Bookmark { y, .. } = bookmark;
        let &(page, top) = places.get(&ruling.page_of(y))?;
        Some(outline::Entry { bookmark, page, height: top - (y - ruling.top_of(ruling.page_of(y))).points() })
    };
    let mut file = writer.file;
    let outline = outline::write(&mut file, &bookmarks.iter().filter_map(entry).collect::<Vec<_>>());
    file.object(tree).pages(tree).count(sheets.len() as i32).kids(sheets);
    let mut object = file.object(catalog).indirect(catalog).start::<Catalog>();
    object.pages(tree);
    if let Some(outline) = outline {
        object.outlines(outline).page_mode(PageMode::UseOutlines);
    }
    object.finish();
    file.object(information).indirect(information).start::<DocumentInfo>().producer(TextStr("platen"));
    file.finish(catalog, information)
}

impl<G: Glyph> Writer<'_, G> {
    fn contents(&mut self, sheet: &Sheet<G>) -> io::Result<Vec<u8>> {
        let mut content = Content::new();
        content.transform([1.0, 0.0, 0.0, -1.0, 0.0, sheet.height]);
        for (shape, colour) in &sheet.shapes {
            set_colour(&mut content, *colour);
            fill(&mut content, shape);
        }
        let mut bytes = content.finish().into_vec();
        text::set(&mut bytes, &mut self.font, &sheet.lines)?;
        let mut content = Content::new();
        for run in sheet.drawn.chunk_by(|one, next| one.colour == next.colour) {
            set_colour(&mut content, run[0].colour);
            for mark in run {
                let Some(glyph) = mark.glyph else { continue };
                let (name, scale) = (drawing_name(self.drawing(glyph)?), mark.size / EM);
                content.save_state().transform([scale, 0.0, 0.0, scale, mark.at.x, mark.at.y]);
                content.x_object(Name(name.as_bytes())).restore_state();
            }
        }
        bytes.extend(content.finish().iter());
        Ok(bytes)
    }

    fn drawing(&mut self, glyph: G) -> io::Result<Ref> {
        if let Some(&id) = self.drawings.get(&glyph) {
            return Ok(id);
        }
        let (id, mut content) = (self.file.reserve(), Content::new());
        glyph.outline().inspect(|outline| fill(&mut content, outline));
        self.file
            .object(id)
            .form_xobject(id, &pack(&content.finish())?)
            .bbox(BOUNDS)
            .filter(Filter::FlateDecode);
        self.drawings.insert(glyph, id);
        Ok(id)
    }

    fn write_resources(&mut self, id: Ref) -> io::Result<()> {
        let font = self.font.write(&mut self.file)?;
        let mut drawings: Vec<(String, Ref)> =
            self.drawings.values().map(|&id| (drawing_name(id), id)).collect();
        drawings.sort();
        let mut resources = self.file.object(id).indirect(id).start::<Resources>();
        resources.fonts().pair(Name(FONT.as_bytes()), font);
        resources.x_objects().pairs(drawings.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
        Ok(())
    }
}

fn drawing_name(id: Ref) -> String {
    format!("D{}", id.get())
}

fn fractions(colour: Colour) -> [f32; 3] {
    colour.0.map(|part| (f32::from(part) / 2.55).round() / 100.0)
}

fn set_colour(content: &mut Content, colour: Colour) {
    let [red, green, blue] = fractions(colour);
    content.set_fill_rgb(red, green, blue);
}

/// Finer than any machine could place a mark, and short to write.
fn rounded(number: f32) -> f32 {
    (number * 1000.0).round() / 1000.0
}

fn fill(content: &mut Content, shape: &Path) {
    for piece in path::pieces(shape) {
        match piece {
            Piece::Move(to) => content.move_to(rounded(to.x), rounded(to.y)),
            Piece::Line(to) => content.line_to(rounded(to.x), rounded(to.y)),
            Piece::Curve(points) => {
                let [(x1, y1), (x2, y2), (x, y)] = points.map(|point| (rounded(point.x), rounded(point.y)));
                content.cubic_to(x1, y1, x2, y2, x, y)
            }
            Piece::Close => content.close_path(),
        };
    }
    content.fill_nonzero();
}

fn pack(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes)?;
    encoder.finish()
}
