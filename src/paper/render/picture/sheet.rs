//! What is drawn where on a sheet, in points from its top left corner.

use std::hash::Hash;
use std::io;

use tiny_skia::{Path, Point};

use super::blank_sheet::Colour;
use crate::paper::{Paper, Sheets};

/// The size of a glyph, in the measures of its outline.
pub const EM: f32 = 1000.0;

/// A shape that is drawn many times.
pub trait Glyph: Copy + Eq + Hash {
    /// The outline, which is to be filled by the nonzero rule. It stands on the origin, and y grows downward.
    fn outline(self) -> Option<Path>;
}

/// Decides what is drawn where on each sheet of one paper.
pub(crate) trait Layout {
    type Glyph: Glyph;

    fn width(&self) -> f32;

    fn height(&self, paper: &Paper, page: usize) -> f32;

    fn sheet(&self, paper: &Paper, page: usize) -> Sheet<Self::Glyph>;
}

/// The pages that are to be drawn, and their layout.
pub struct Stack<'a, L> {
    pub layout: L,
    pub sheets: &'a mut dyn Sheets,
    pub pages: &'a [usize],
}

impl<L: Layout> Stack<'_, L> {
    /// The height of all the sheets, one below another.
    pub fn height(&mut self) -> io::Result<f32> {
        self.pages.iter().map(|&page| Ok(self.layout.height(self.sheets.turn_to(page)?, page))).sum()
    }

    pub fn sheet(&mut self, page: usize) -> io::Result<Sheet<L::Glyph>> {
        Ok(self.layout.sheet(self.sheets.turn_to(page)?, page))
    }
}

pub struct Sheet<G> {
    pub height: f32,
    /// How far the sheet has grown above the top of its page, to hold ink that lies there.
    pub above: f32,
    /// The blank sheet and then any rules, to be filled in order.
    pub shapes: Vec<(Path, Colour)>,
    /// In the order of reading.
    pub lines: Vec<Vec<Character<G>>>,
    /// What is seen but not read, such as an underline or a second strike.
    pub drawn: Vec<Mark<G>>,
}

#[derive(Clone, Copy)]
pub struct Mark<G> {
    /// `None` for a space, and for a character whose ink is drawn apart from it.
    pub glyph: Option<G>,
    /// The left end of its baseline.
    pub at: Point,
    /// Its em, in points.
    pub size: f32,
    pub colour: Colour,
}

/// A character as a search of the picture finds it.
#[derive(Clone, Copy)]
pub struct Character<G> {
    pub mark: Mark<G>,
    pub meaning: Meaning,
    /// In the measures of an outline.
    pub width: u16,
}

impl<G: Glyph> Sheet<G> {
    /// All the ink, in the order of its drawing.
    pub fn marks(&self) -> impl Iterator<Item = (G, &Mark<G>)> {
        let read = self.lines.iter().flatten().map(|character| &character.mark);
        read.chain(&self.drawn).filter_map(|mark| Some((mark.glyph?, mark)))
    }
}

impl<G: Glyph> Character<G> {
    /// Where the next character would stand.
    pub fn end(&self) -> f32 {
        self.mark.at.x + f32::from(self.width) * self.mark.size / EM
    }

    /// A space that follows this.
    pub fn space(&self, width: u16) -> Self {
        let at = Point::from_xy(self.end(), self.mark.at.y);
        Self { mark: Mark { glyph: None, at, ..self.mark }, meaning: Meaning::of([' ']), width }
    }
}

/// What a character is copied as: up to three letters, since it may be a ligature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Meaning([Option<char>; 3]);

impl Meaning {
    pub fn of(letters: impl IntoIterator<Item = char>) -> Self {
        let mut letters = letters.into_iter();
        Self(std::array::from_fn(|_| letters.next()))
    }

    pub fn letters(self) -> impl Iterator<Item = char> {
        self.0.into_iter().flatten()
    }
}
