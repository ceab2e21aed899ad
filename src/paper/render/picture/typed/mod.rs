//! The sheets of a machine that strikes type through a ribbon.

mod chance;
mod cloth;
mod faces;
mod impression;

use tiny_skia::Point;

use self::faces::ADVANCE;
pub use self::impression::Impression;
use self::impression::{BASELINE, Struck, across};
use super::Style;
use super::blank_sheet::{self, Colour};
use super::sheet::{Character, Layout, Mark, Meaning, Sheet};
use crate::paper::{Bookmark, Distance, Letter, Paper, Position, Ruling, Strike, letters};

pub struct Typed<'a> {
    paper: &'a Paper,
    style: Style,
    width: f32,
}

impl<'a> Typed<'a> {
    pub fn new(paper: &'a Paper, style: Style) -> Self {
        let ruling = paper.ruling();
        let widest = paper.inked_pages().map(|page| paper.width(page)).max().unwrap_or_default();
        Self { paper, style, width: style.stock.width(across(widest, ruling), ruling.page.points()) }
    }

    /// Where a page's sheet begins on the paper, and its height.
    fn extent(&self, page: usize) -> (Distance, f32) {
        let (ruling, depths) = (self.paper.ruling(), self.paper.page(page).iter().map(|strike| strike.at.y));
        let top = depths.clone().fold(ruling.top_of(page), Distance::min);
        let usual = self.style.stock.height(ruling);
        let inked = depths.max().map_or(0.0, |lowest| (lowest - top).points() + BASELINE);
        (top, inked.max(usual + (ruling.top_of(page) - top).points()))
    }
}

impl Layout for Typed<'_> {
    type Glyph = Struck;

    fn width(&self) -> f32 {
        self.width
    }

    fn height(&self, page: usize) -> f32 {
        self.extent(page).1
    }

    fn bookmarks(&self) -> impl Iterator<Item = (&Bookmark, usize, f32)> {
        self.paper.bookmarks.iter().map(|bookmark| {
            let page = self.paper.ruling().page_of(bookmark.y);
            let (top, height) = self.extent(page);
            (bookmark, page, height - (bookmark.y - top).points())
        })
    }

    fn sheet(&self, page: usize) -> Sheet<Struck> {
        let ((top, height), ruling) = (self.extent(page), self.paper.ruling());
        let margin = self.style.stock.margin(self.width, across(self.paper.width(page), ruling));
        let mark = |strike: Strike, is_repeated: bool| {
            let ink = Impression::new(strike, is_repeated, ruling, self.style);
            let at = Point::from_xy(margin + ink.x, (strike.at.y - top).points() + BASELINE);
            Mark { glyph: Some(ink.glyph), at, size: ink.size, colour: Colour(ink.colour) }
        };
        let mut letters: Vec<Letter> = letters(self.paper.page(page)).collect();
        // Of those in one place the first is read, and that should be the clearest.
        letters.sort_by_key(|letter| {
            (letter.at, letter.character == '_', !letter.character.is_alphanumeric(), letter.character)
        });
        let (mut read, mut drawn) = (Vec::new(), Vec::new());
        // An underlined or plotted letter is several strikes to the eye, but one character to a search.
        for pile in letters.chunk_by(|one, other| one.at == other.at) {
            let Letter { character, at, strikes } = pile[0];
            // Viewers move text to the nearest dot, which would make rules ragged.
            let is_text = strikes.len() == 1 && !faces::is_rule(character);
            let mut whole = mark(Strike { at, ..strikes[0] }, false);
            whole.glyph = whole.glyph.filter(|_| is_text);
            read.push((at, Character { mark: whole, meaning: Meaning::of([character]), width: ADVANCE }));
            for (index, letter) in pile.iter().enumerate().skip(usize::from(is_text)) {
                let is_repeated =
                    index > 0 && pile[index - 1].strikes == letter.strikes && letter.character != '_';
                drawn.extend(letter.strikes.iter().map(|&strike| mark(strike, is_repeated)));
            }
        }
        let lines = read.chunk_by(|one, next| one.0.y == next.0.y).map(|line| spaced(line, ruling)).collect();
        Sheet { height, shapes: blank_sheet::blank(self.style, self.width, height), lines, drawn }
    }
}

/// With a space in each empty column, so that a copy keeps its shape.
fn spaced(line: &[(Position, Character<Struck>)], ruling: Ruling) -> Vec<Character<Struck>> {
    let mut spaced = vec![line[0].1];
    for (before, (at, character)) in line.iter().zip(&line[1..]) {
        for _ in 1..(at.x - before.0.x).in_steps_of(ruling.pitch) {
            spaced.push(spaced[spaced.len() - 1].space(ADVANCE));
        }
        spaced.push(*character);
    }
    spaced
}
