//! Blank sheets: their sizes and colours, and the holes in continuous forms. Measures are in points.

use tiny_skia::{Path, PathBuilder, Rect};

use crate::paper::render::{Stock, Style, Typeface};
use crate::paper::{Ink, Ruling};

pub const INCH: f32 = 72.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

impl Colour {
    pub fn of(ink: Ink) -> Self {
        Self(match ink {
            Ink::Black => [0; 3],
            Ink::Red => [0xc4, 0x1e, 0x1e],
            Ink::Blue => [0x14, 0x5c, 0xd2],
        })
    }

    /// So many hundredths of the way to `other`.
    pub fn toward(self, other: Self, percent: u8) -> Self {
        let mix = |from: u8, to: u8| {
            u16::from(from) * u16::from(100 - percent) + u16::from(to) * u16::from(percent)
        };
        Self(std::array::from_fn(|part| (mix(self.0[part], other.0[part]) / 100) as u8))
    }
}

impl Stock {
    /// A sheet is as long as the machine's forms, but A4 is A4 whenever they fit on it.
    pub(super) fn height(self, ruling: Ruling) -> f32 {
        match self {
            Self::A4 => ruling.page.points().max(841.89),
            Self::Letter | Self::Fanfold => ruling.page.points(),
        }
    }

    /// What lies on each side and is not for typing on.
    fn edge(self) -> f32 {
        if self == Self::Fanfold { INCH / 2.0 } else { 0.0 }
    }

    /// The width of a sheet that holds lines `ink` long, on a machine whose forms are `form_height` high.
    pub(super) fn width(self, ink: f32, form_height: f32) -> f32 {
        // Forms of 8½ inches are letter paper on its side: 11 inches wide, or 12 with their edges.
        let is_sideways = form_height.round() == 8.5 * INCH;
        let usual = match self {
            Self::Letter | Self::Fanfold if is_sideways => 11.0 * INCH + 2.0 * self.edge(),
            Self::Letter => 8.5 * INCH,
            Self::A4 => 595.28,
            Self::Fanfold if ink <= 8.5 * INCH => 9.5 * INCH,
            Self::Fanfold => 14.875 * INCH,
        };
        let needed = ink + 2.0 * self.edge();
        if needed <= usual { usual } else { needed + INCH / 2.0 }
    }

    /// Where the carriage's first column falls: an inch in, unless the lines would then be off centre to the right.
    pub(super) fn margin(self, width: f32, ink: f32) -> f32 {
        (INCH + self.edge()).min((width - ink) / 2.0)
    }
}

/// The blank sheet, as shapes to be filled in order.
pub fn blank(style: Style, width: f32, height: f32) -> Vec<(Path, Colour)> {
    let whole = Rect::from_xywh(0.0, 0.0, width, height).map(PathBuilder::from_rect);
    let holes = (style.stock == Stock::Fanfold).then(|| holes(width, height)).flatten();
    let has_bars = style.is_worn && style.stock == Stock::Fanfold && style.face == Typeface::LinePrinter;
    let (bars, paper) = (has_bars.then(|| bars(width, height)).flatten(), Colour(style.paper_colour()));
    let (green, shadow) = (paper.toward(Colour([0x60, 0xb0, 0x78]), 20), paper.toward(Colour([0; 3]), 28));
    [(whole, paper), (bars, green), (holes, shadow)]
        .into_iter()
        .filter_map(|(shape, colour)| Some((shape?, colour)))
        .collect()
}

/// The middle of each `step` of a length.
fn along(length: f32, step: f32) -> impl Iterator<Item = f32> {
    const LONGEST: f32 = 200.0 * INCH;
    (0..(length.min(LONGEST) / step) as u32).map(move |at| (at as f32 + 0.5) * step)
}

/// The bands of a line printer's forms, three lines high.
fn bars(width: f32, height: f32) -> Option<Path> {
    let mut bars = PathBuilder::new();
    for y in along(height, INCH) {
        bars.push_rect(Rect::from_xywh(INCH / 2.0 + 4.0, y, width - INCH - 8.0, INCH / 2.0)?);
    }
    bars.finish()
}

/// Sprocket holes, and the perforations at which the edges and the sheets tear off.
fn holes(width: f32, height: f32) -> Option<Path> {
    let mut holes = PathBuilder::new();
    for y in along(height, INCH / 2.0) {
        holes.push_circle(INCH / 4.0, y, INCH * 5.0 / 64.0);
        holes.push_circle(width - INCH / 4.0, y, INCH * 5.0 / 64.0);
    }
    let down = along(height, 4.5).flat_map(|y| [INCH / 2.0, width - INCH / 2.0].map(|x| (x, y, 0.4, 2.5)));
    let across = along(width, 4.5).map(|x| (x, height - 0.4, 2.5, 0.4));
    for (x, y, width, height) in down.chain(across) {
        holes.push_rect(Rect::from_xywh(x, y, width, height)?);
    }
    holes.finish()
}
