//! The formats that are drawn. A [`Layout`] decides what is drawn where, and each format only writes that down.
//!
//! | Module | Job |
//! |---|---|
//! | `path`, `foxit` | outlines: drawn by our code, or taken from a font |
//! | `blank_sheet`, `sheet` | what a picture is made of |
//! | `typed` | the layout, faces and ink of the machines that strike |
//! | `typeset` | the layout, glyphs and rules of the typesetter |
//! | `pdf`, `svg`, `png` | the files |

mod blank_sheet;
mod foxit;
mod path;
mod pdf;
mod png;
mod sheet;
mod svg;
mod typed;
mod typeset;

use std::io::{self, Write};

use self::sheet::Layout;
pub use self::typed::Impression;
use super::{Format, Style};
use crate::paper::Paper;

pub fn draw(
    paper: &Paper,
    pages: &[usize],
    format: Format,
    style: Style,
    output: &mut dyn Write,
) -> io::Result<()> {
    if paper.is_typeset() {
        write(&typeset::Typeset::new(paper, style), pages, format, style, output)
    } else {
        write(&typed::Typed::new(paper, style), pages, format, style, output)
    }
}

fn write(
    layout: &impl Layout,
    pages: &[usize],
    format: Format,
    style: Style,
    output: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Svg => svg::write(layout, pages, output),
        Format::Png => output.write_all(&png::picture(layout, pages, style.dots_per_inch)?),
        _ => output.write_all(&pdf::document(layout, pages)?),
    }
}
