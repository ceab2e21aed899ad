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
use crate::paper::{Distance, Letter, Paper, Position, Ruling, Strike, letters};

const USUAL_COLUMNS: usize = 80;

pub struct Typed {
    style: Style,
    width: f32,
}

impl Typed {
    /// Every sheet is made wide enough for the `widest` page.
    pub fn new(widest: Distance, ruling: Ruling, style: Style) -> Self {
        Self { style, width: style.stock.width(across(widest, ruling), ruling.page.points()) }
    }

    /// Where a page's sheet begins on the paper, and its height.
    fn extent(&self, paper: &Paper, page: usize) -> (Distance, f32) {
        let (ruling, depths) = (paper.ruling(), paper.page(page).iter().map(|strike| strike.at.y));
        let top = depths.clone().fold(ruling.top_of(page), Distance::min);
        let usual = self.style.stock.height(ruling);
        let inked = depths.max().map_or(0.0, |lowest| (lowest - top).points() + BASELINE);
        (top, inked.max(usual + (ruling.top_of(page) - top).points()))
    }
}

impl Layout for Typed {
    type Glyph = Struck;

    fn width(&self) -> f32 {
        self.width
    }

    fn height(&self, paper: &Paper, page: usize) -> f32 {
        self.extent(paper, page).1
    }

    fn sheet(&self, paper: &Paper, page: usize) -> Sheet<Struck> {
        let ((top, height), ruling) = (self.extent(paper, page), paper.ruling());
        let margin = self.style.stock.margin(self.width, across(paper.width(page), ruling));
        let mark = |strike: Strike, is_repeated: bool| {
            let ink = Impression::new(strike, is_repeated, ruling, self.style);
            let at = Point::from_xy(margin + ink.x, (strike.at.y - top).points() + BASELINE);
            Mark { glyph: Some(ink.glyph), at, size: ink.size, colour: Colour(ink.colour) }
        };
        let mut letters: Vec<Letter> = letters(paper.page(page)).collect();
        // Of the letters in one place only the first is read, so the clearest is put first.
        let clarity = |letter: &Letter| {
            (letter.character == '_', !letter.character.is_alphanumeric(), letter.character)
        };
        letters.sort_by(|one, other| one.at.cmp(&other.at).then_with(|| clarity(one).cmp(&clarity(other))));
        let (mut lines, mut drawn, mut last) =
            (Vec::<Vec<Character<Struck>>>::new(), Vec::new(), None::<Position>);
        // An underlined or plotted letter is several strikes to the eye, but one character to a search.
        for pile in letters.chunk_by(|one, other| one.at == other.at) {
            let Letter { character, at, strikes } = pile[0];
            // Viewers move text to the nearest dot, which would make rules ragged.
            let is_text = strikes.len() == 1 && !faces::is_rule(character);
            let mut whole = mark(Strike { at, ..strikes[0] }, false);
            whole.glyph = whole.glyph.filter(|_| is_text);
            let read = Character { mark: whole, meaning: Meaning::of([character]), width: ADVANCE };
            match (lines.last_mut(), last.replace(at)) {
                (Some(line), Some(before)) if before.y == at.y => {
                    // Each empty column gets a space, so that a copy of the text keeps its shape.
                    for _ in 1..(at.x - before.x).in_steps_of(ruling.pitch) {
                        line.push(line[line.len() - 1].space(ADVANCE));
                    }
                    line.push(read);
                }
                _ => {
                    let mut line = Vec::with_capacity(USUAL_COLUMNS);
                    line.push(read);
                    lines.push(line);
                }
            }
            for (index, letter) in pile.iter().enumerate().skip(usize::from(is_text)) {
                let is_repeated =
                    index > 0 && pile[index - 1].strikes == letter.strikes && letter.character != '_';
                drawn.extend(letter.strikes.iter().map(|&strike| mark(strike, is_repeated)));
            }
        }
        let above = (ruling.top_of(page) - top).points();
        Sheet { height, above, shapes: blank_sheet::blank(self.style, self.width, height), lines, drawn }
    }
}
