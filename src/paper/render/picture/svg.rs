//! Sheets as SVG. The type is drawn as outlines, so that no font is needed; unseen text lies over it.

use std::collections::{BTreeSet, HashMap};
use std::io::{self, Write};

use tiny_skia::Point;

use super::blank_sheet::Colour;
use super::path::svg_data;
use super::sheet::{Character, EM, Glyph, Layout, Stack};

pub fn write(mut stack: Stack<impl Layout>, output: &mut dyn Write) -> io::Result<()> {
    let (width, height) = (stack.layout.width(), stack.height()?);
    writeln!(
        output,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}">"#
    )?;
    let (mut ids, mut definitions, mut top) = (HashMap::new(), BTreeSet::new(), 0.0);
    for &page in stack.pages {
        let sheet = stack.sheet(page)?;
        writeln!(output, r#"<g transform="translate(0 {top})">"#)?;
        for (shape, colour) in &sheet.shapes {
            writeln!(output, r#"<path fill="{}" d="{}"/>"#, hex(*colour), svg_data(shape, 2))?;
        }
        for (glyph, mark) in sheet.marks() {
            let id = ids.entry((glyph, mark.size.to_bits())).or_insert_with(|| {
                let (id, definition) = define(glyph, mark.size);
                definitions.insert(definition);
                id
            });
            let (Point { x, y }, colour) = (mark.at, hex(mark.colour));
            writeln!(output, r##"<use xlink:href="#{id}" x="{x:.2}" y="{y:.2}" fill="{colour}"/>"##)?;
        }
        sheet.lines.iter().try_for_each(|line| write_text(line, output))?;
        writeln!(output, "</g>")?;
        top += sheet.height;
    }
    writeln!(output, "<defs>\n{}</defs>\n</svg>", definitions.into_iter().collect::<String>())
}

/// An id and its element. The id is made from the shape, so that pictures can share one web page.
fn define(glyph: impl Glyph, size: f32) -> (String, String) {
    let data = glyph.outline().map(|outline| svg_data(&outline, 0)).unwrap_or_default();
    let attributes = format!(r#"transform="scale({})" d="{data}""#, size / EM);
    let mut sum = flate2::Crc::new();
    sum.update(attributes.as_bytes());
    let id = format!("g{:x}", sum.sum());
    let element = format!("<path id=\"{id}\" {attributes}/>\n");
    (id, element)
}

fn write_text(line: &[Character<impl Glyph>], output: &mut dyn Write) -> io::Result<()> {
    let (Some(first), Some(last)) = (line.first(), line.last()) else { return Ok(()) };
    let text: String = line.iter().flat_map(|character| character.meaning.letters()).collect();
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let is_fixed = line.iter().all(|character| character.width == first.width);
    let (Point { x, y }, family) = (first.mark.at, if is_fixed { "monospace" } else { "serif" });
    writeln!(
        output,
        r#"<text x="{x:.2}" y="{y:.2}" textLength="{:.2}" font-family="{family}" font-size="{:.2}" fill-opacity="0" xml:space="preserve">{text}</text>"#,
        (last.end() - x).max(0.0),
        first.mark.size
    )
}

fn hex(Colour([red, green, blue]): Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
