//! The sheets of the typesetter.

mod glyphs;
mod rules;
mod signs;
mod stand_ins;

use std::collections::BTreeSet;
use std::ptr;

use tiny_skia::Point;

use self::glyphs::Flashed;
use super::blank_sheet::{self, Colour, INCH};
use super::sheet::{Character, EM, Layout, Mark, Meaning, Sheet};
use crate::paper::render::{Stock, Style};
use crate::paper::{Flash, Paper, TextLine, Units};

/// The width of the space that is put between words for those who copy them.
const SPACE: u16 = 200;

pub struct Typeset {
    style: Style,
}

impl Typeset {
    pub fn new(style: Style) -> Self {
        // The machine took a roll of photographic paper, with no holes.
        let stock = if style.stock == Stock::Fanfold { Stock::Letter } else { style.stock };
        Self { style: Style { stock, ..style } }
    }

    /// How far a sheet reaches above the top of its page, and its height. It grows rather than cut a letter, but
    /// not for the marks that show where the roll is to be cut.
    fn extent(&self, paper: &Paper, page: usize) -> (f32, f32) {
        let (mut top, mut bottom) = (0.0_f32, self.style.stock.height(paper.ruling()));
        for flash in paper.flashes(page).iter().filter(|flash| flash.character.is_alphanumeric()) {
            let (baseline, em) = (flash.y.points(), f32::from(flash.size));
            (top, bottom) = (top.min(baseline - 0.75 * em), bottom.max(baseline + 0.25 * em));
        }
        (-top, bottom - top)
    }
}

impl Layout for Typeset {
    type Glyph = Flashed;

    /// Any sheet is wider than the machine's roll.
    fn width(&self) -> f32 {
        self.style.stock.width(8.0 * INCH, 11.0 * INCH)
    }

    fn height(&self, paper: &Paper, page: usize) -> f32 {
        self.extent(paper, page).1
    }

    fn sheet(&self, paper: &Paper, page: usize) -> Sheet<Flashed> {
        let ((above, height), reading) = (self.extent(paper, page), paper.reading(page));
        let mut shapes = blank_sheet::blank(self.style, self.width(), height);
        shapes.extend(rules::draw(paper.flashes(page), above));
        let unread = reading.unread.into_iter().filter(|flash| !rules::is_part(flash.character)).collect();
        let mut setter = Setter { above, unread };
        let lines = reading.lines.iter().map(|line| setter.line(line)).collect();
        let drawn = setter.unread.iter().map(|flash| mark(flash, None, above)).collect();
        Sheet { height, above, shapes, lines, drawn }
    }
}

struct Setter {
    /// How far the sheet begins above its page.
    above: f32,
    /// The flashes that no character has taken.
    unread: BTreeSet<Flash>,
}

impl Setter {
    fn line(&mut self, line: &TextLine) -> Vec<Character<Flashed>> {
        let mut characters: Vec<Character<Flashed>> = Vec::new();
        for word in &line.words {
            characters.extend(characters.last().map(|last| last.space(SPACE)));
            let (letters, start) = (word.letters(), characters.len());
            let mut spellings = letters.chunk_by(|one, next| ptr::eq(one.1, next.1)).peekable();
            for flash in &word.flashes {
                // An accent that is read as part of its letter has no spelling.
                match spellings.next_if(|spelling| ptr::eq(spelling[0].1, flash)) {
                    Some(spelling) => characters.push(Character {
                        mark: mark(flash, self.take_repeat(flash), self.above),
                        meaning: Meaning::of(spelling.iter().map(|&(letter, _)| letter)),
                        width: thousandths(flash.width, flash),
                    }),
                    None => self.unread.extend([flash]),
                }
            }
            close_gaps(&mut characters[start..]);
        }
        characters
    }

    /// How far to the right `.bd` has flashed it again. The two make one glyph, or a viewer would move them apart.
    fn take_repeat(&mut self, flash: &Flash) -> Option<Units> {
        let furthest = Flash { x: flash.x + Units(flash.em() / 6), ..*flash };
        let repeat =
            *self.unread.range(flash..=&furthest).find(|other| Flash { x: flash.x, ..**other } == *flash)?;
        self.unread.remove(&repeat);
        Some(repeat.x - flash.x)
    }
}

/// Makes each character of a word end where the next begins, or a viewer would copy them as two words. In a listing a
/// narrow one has gaps beside it, and a wide one overlaps its neighbours.
fn close_gaps(word: &mut [Character<Flashed>]) {
    // In thousandths of an em. No viewer takes less for a space.
    const LEAST_GAP: f32 = 30.0;
    for index in 1..word.len() {
        let (next, last) = (word[index].mark.at.x, &mut word[index - 1]);
        let gap = (next - last.end()) / last.mark.size * EM;
        if gap.abs() >= LEAST_GAP && next > last.mark.at.x {
            last.width = last.width.saturating_add_signed(gap.round() as i16);
        }
    }
}

/// Of the em of `flash`.
fn thousandths(length: Units, flash: &Flash) -> u16 {
    (length.points() / f32::from(flash.size) * EM).round() as u16
}

fn mark(flash: &Flash, repeat: Option<Units>, above: f32) -> Mark<Flashed> {
    let repeat = repeat.map(|offset| thousandths(offset, flash));
    Mark {
        glyph: (!rules::is_part(flash.character)).then(|| Flashed::of(flash, repeat)),
        at: Point::from_xy(flash.x.points(), flash.y.points() + above),
        size: flash.size.into(),
        colour: Colour::of(flash.ink),
    }
}
