//! Pictures of paper: PDF, SVG, PNG, and plain text.
//!
//! [`render`] writes whole sheets, in the face and with the ribbon that [`Style::of`] gives a machine. To draw
//! paper while it is being typed, make an `Impression` of each strike: that has the place, the colour and the
//! outline (as SVG path data) that `render` would give it, on paper of [`Style::paper_colour`].

mod face;
#[cfg(feature = "pictures")]
mod picture;

use std::io::{self, Write};
use std::path::Path;

pub use self::face::{Ribbon, Typeface};
#[cfg(feature = "pictures")]
pub use self::picture::Impression;
use crate::paper::{Bookmark, Paper, Sheets};

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A page for each sheet, at its true size, with text that can be searched and the paper's bookmarks.
    Pdf,
    /// The sheets one below another.
    Svg,
    /// The sheets one below another.
    Png,
    /// UTF-8 on the machine's own grid. A half line with ink on it takes a line of its own.
    Text,
}

impl Format {
    /// The format that a file's name asks for: `.pdf`, `.svg`, `.png` or `.txt`.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "pdf" => Some(Self::Pdf),
            "svg" => Some(Self::Svg),
            "png" => Some(Self::Png),
            "txt" => Some(Self::Text),
            _ => None,
        }
    }
}

/// What is in the machine. A sheet grows where ink would otherwise be lost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stock {
    /// 8½ by 11 inches.
    #[default]
    Letter,
    /// 210 by 297 millimetres.
    A4,
    /// Continuous forms with sprocket holes, 9½ inches wide, or 14⅞ for long lines.
    Fanfold,
}

/// How the pictures look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// The size of the sheets.
    pub stock: Stock,
    /// Ink as the ribbon leaves it and type a little out of true, on old paper; otherwise black on white.
    pub is_worn: bool,
    /// The resolution of a PNG.
    pub dots_per_inch: u16,
    /// The shapes on the type.
    pub face: Typeface,
    /// The ribbon, which shows only if `is_worn`.
    pub ribbon: Ribbon,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            stock: Stock::Letter,
            is_worn: false,
            dots_per_inch: 150,
            face: Typeface::default(),
            ribbon: Ribbon::default(),
        }
    }
}

impl Style {
    /// The red, green and blue of a blank sheet.
    pub fn paper_colour(self) -> [u8; 3] {
        match self.face {
            _ if !self.is_worn => [0xff; 3],
            Typeface::Teletype => [0xf3, 0xe3, 0xb1],
            Typeface::DaisyWheel => [0xf6, 0xef, 0xdc],
            Typeface::DotMatrix | Typeface::TermiNet | Typeface::LinePrinter => [0xf4, 0xf1, 0xe4],
        }
    }
}

/// Draws `pages` of `paper`, which are counted from zero. Any format but text needs the cargo feature `pictures`.
pub fn render(
    paper: &Paper,
    pages: &[usize],
    format: Format,
    style: Style,
    output: &mut dyn Write,
) -> io::Result<()> {
    draw(&mut { paper }, pages, &paper.bookmarks, format, style, output)
}

pub(crate) fn write_text(paper: &Paper, page: usize, output: &mut dyn Write) -> io::Result<()> {
    let mut text = String::new();
    for row in paper.rows(page) {
        text.extend(row.cells.iter().map(|cell| cell.character));
        text.push('\n');
    }
    output.write_all(text.as_bytes())
}

/// Draws one sheet after another, and keeps none of them.
#[cfg_attr(not(feature = "pictures"), expect(unused_variables, reason = "text has no style"))]
pub(crate) fn draw(
    sheets: &mut dyn Sheets,
    pages: &[usize],
    bookmarks: &[Bookmark],
    format: Format,
    style: Style,
    output: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Text => pages.iter().try_for_each(|&page| write_text(sheets.turn_to(page)?, page, output)),
        #[cfg(feature = "pictures")]
        _ => picture::draw(sheets, pages, bookmarks, format, style, output),
        #[cfg(not(feature = "pictures"))]
        _ => {
            Err(io::Error::new(io::ErrorKind::Unsupported, "platen was built without the feature `pictures`"))
        }
    }
}
