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

use self::sheet::{Layout, Stack};
pub use self::typed::Impression;
use super::{Format, Style};
use crate::paper::{Bookmark, Sheets};

pub fn draw(
    sheets: &mut dyn Sheets,
    pages: &[usize],
    bookmarks: &[Bookmark],
    format: Format,
    style: Style,
    output: &mut dyn Write,
) -> io::Result<()> {
    let paper = sheets.turn_to(pages.first().copied().unwrap_or(0))?;
    let (ruling, dots) = (paper.ruling(), style.dots_per_inch);
    if paper.is_typeset() {
        let stack = Stack { layout: typeset::Typeset::new(style), sheets, pages };
        write(stack, bookmarks, format, dots, output)
    } else {
        let stack = Stack { layout: typed::Typed::new(sheets.widest(), ruling, style), sheets, pages };
        write(stack, bookmarks, format, dots, output)
    }
}

fn write(
    stack: Stack<impl Layout>,
    bookmarks: &[Bookmark],
    format: Format,
    dots_per_inch: u16,
    output: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Svg => svg::write(stack, output),
        Format::Png => output.write_all(&png::picture(stack, dots_per_inch)?),
        _ => pdf::write(stack, bookmarks, output),
    }
}
