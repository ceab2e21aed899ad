//! Sheets as PDF. What is read is text in a font of our own making, and the other marks are drawings.

mod cff;
mod font;
mod outline;
mod text;

use std::collections::HashMap;
use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::PageMode;
use pdf_writer::writers::Resources;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, TextStr};
use tiny_skia::Path;

use self::font::Font;
use super::blank_sheet::Colour;
use super::path::{self, Piece};
use super::sheet::{EM, Glyph, Layout, Sheet};

const FONT: Name = Name(b"Type");

/// Holds any glyph, in the measures of its outline.
const BOUNDS: Rect = Rect { x1: -500.0, y1: -1200.0, x2: 1500.0, y2: 1200.0 };

struct Writer<G> {
    pdf: Pdf,
    next: Ref,
    font: Font<G>,
    drawings: HashMap<G, Ref>,
}

pub fn document(layout: &impl Layout, pages: &[usize]) -> io::Result<Vec<u8>> {
    let mut writer =
        Writer { pdf: Pdf::new(), next: Ref::new(1), font: Font::new(), drawings: HashMap::new() };
    let [catalog, tree, resources, information] = [(); 4].map(|()| writer.next.bump());
    let mut sheets = Vec::new();
    for sheet in pages.iter().map(|&page| layout.sheet(page)) {
        let (id, contents) = (writer.next.bump(), writer.next.bump());
        let packed = pack(&writer.contents(&sheet)?.finish())?;
        writer.pdf.stream(contents, &packed).filter(Filter::FlateDecode);
        let size = Rect::new(0.0, 0.0, layout.width(), sheet.height);
        let mut page = writer.pdf.page(id);
        page.parent(tree).media_box(size).contents(contents).pair(Name(b"Resources"), resources);
        sheets.push(id);
    }
    writer.write_resources(resources)?;
    let ids: HashMap<usize, Ref> = pages.iter().copied().zip(sheets.iter().copied()).collect();
    let entry = |(bookmark, page, height)| Some(outline::Entry { bookmark, page: *ids.get(&page)?, height });
    let entries: Vec<_> = layout.bookmarks().filter_map(entry).collect();
    let outline = outline::write(&mut writer.pdf, &mut writer.next, &entries);
    writer.pdf.pages(tree).count(sheets.len() as i32).kids(sheets);
    let mut catalog = writer.pdf.catalog(catalog);
    catalog.pages(tree);
    if let Some(outline) = outline {
        catalog.outlines(outline).page_mode(PageMode::UseOutlines);
    }
    catalog.finish();
    writer.pdf.document_info(information).producer(TextStr("platen"));
    Ok(writer.pdf.finish())
}

impl<G: Glyph> Writer<G> {
    fn contents(&mut self, sheet: &Sheet<G>) -> io::Result<Content> {
        let mut content = Content::new();
        content.transform([1.0, 0.0, 0.0, -1.0, 0.0, sheet.height]);
        for (shape, colour) in &sheet.shapes {
            set_colour(&mut content, *colour);
            fill(&mut content, shape);
        }
        text::set(&mut content, &mut self.font, &sheet.lines);
        for run in sheet.drawn.chunk_by(|one, next| one.colour == next.colour) {
            set_colour(&mut content, run[0].colour);
            for mark in run {
                let Some(glyph) = mark.glyph else { continue };
                let (name, scale) = (drawing_name(self.drawing(glyph)?), mark.size / EM);
                content.save_state().transform([scale, 0.0, 0.0, scale, mark.at.x, mark.at.y]);
                content.x_object(Name(name.as_bytes())).restore_state();
            }
        }
        Ok(content)
    }

    fn drawing(&mut self, glyph: G) -> io::Result<Ref> {
        if let Some(&id) = self.drawings.get(&glyph) {
            return Ok(id);
        }
        let (id, mut content) = (self.next.bump(), Content::new());
        glyph.outline().inspect(|outline| fill(&mut content, outline));
        self.pdf.form_xobject(id, &pack(&content.finish())?).bbox(BOUNDS).filter(Filter::FlateDecode);
        self.drawings.insert(glyph, id);
        Ok(id)
    }

    fn write_resources(&mut self, id: Ref) -> io::Result<()> {
        let font = self.font.write(&mut self.pdf, &mut self.next)?;
        let mut drawings: Vec<(String, Ref)> =
            self.drawings.values().map(|&id| (drawing_name(id), id)).collect();
        drawings.sort();
        let mut resources = self.pdf.indirect(id).start::<Resources>();
        resources.fonts().pair(FONT, font);
        resources.x_objects().pairs(drawings.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
        Ok(())
    }
}

fn drawing_name(id: Ref) -> String {
    format!("D{}", id.get())
}

fn set_colour(content: &mut Content, colour: Colour) {
    let [red, green, blue] = colour.0.map(|part| (f32::from(part) / 2.55).round() / 100.0);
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
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(3));
    encoder.write_all(bytes)?;
    encoder.finish()
}
