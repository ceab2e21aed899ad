//! The ink that one strike leaves: its shape, its place and its colour.

use tiny_skia::{Path, Transform};

use super::chance::{chance, hash, smooth_chance};
use super::cloth::{self, Blow};
use super::faces::{self, ADVANCE};
use crate::paper::render::picture::blank_sheet::{Colour, INCH};
use crate::paper::render::picture::path;
use crate::paper::render::picture::sheet::{EM, Glyph};
use crate::paper::render::{Ribbon, Style, Typeface};
use crate::paper::{Distance, Ink, Ruling, Strike};

/// From the top of a line to where its letters stand.
pub const BASELINE: f32 = 9.0;

const BLUE_BLACK: Colour = Colour([0x12, 0x0f, 0x1e]);

/// The force of a blow through each of the parts that a cloth ribbon is taken to have, from dry to wet.
const FORCES: [f32; 3] = [0.94, 1.12, 1.38];

/// One strike as [`render`](crate::paper::render::render) draws it, for a program that draws paper as it is typed.
///
/// Measures are in points, and y grows downward.
///
/// ```
/// use platen::printer::Model;
/// use platen::render::{Impression, Style};
///
/// let model = Model::named("43").unwrap();
/// let paper = model.print(b"Hi");
/// for strike in paper.strikes() {
///     let ink = Impression::new(strike, false, paper.ruling(), Style::of(&model));
///     println!(r#"<path transform="translate({} {})" d="{}"/>"#, ink.x, ink.y, ink.outline());
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Impression {
    /// From the carriage's first column to the left side of the character.
    pub x: f32,
    /// From the top of the first page to the baseline.
    pub y: f32,
    /// Red, green and blue.
    pub colour: [u8; 3],
    pub(super) glyph: Struck,
    pub(super) size: f32,
}

impl Impression {
    /// `is_repeated` says that the same character has been struck in this place before, which makes it darker.
    #[inline]
    pub fn new(strike: Strike, is_repeated: bool, ruling: Ruling, style: Style) -> Self {
        let (x, y) = (across(strike.at.x, ruling), strike.at.y.points() + BASELINE);
        let (wear, fading) = match (style.is_worn, style.ribbon) {
            (false, _) => (Wear::None, 0.0),
            (true, Ribbon::Film) => (Wear::Film, 0.0),
            (true, Ribbon::Cloth) if is_repeated => (Wear::Cloth(FORCES.len() as u8 - 1), 0.0),
            (true, Ribbon::Cloth) => {
                let dryness = dryness(strike);
                (Wear::Cloth(((1.0 - dryness) * FORCES.len() as f32 - 0.01) as u8), 4.0 + 30.0 * dryness)
            }
        };
        let colour = match (strike.ink, wear) {
            (Ink::Black, Wear::Cloth(_)) => BLUE_BLACK,
            (ink, _) => Colour::of(ink),
        };
        Self {
            x,
            y,
            colour: if style.is_worn {
                colour.toward(Colour(style.paper_colour()), fading as u8).0
            } else {
                colour.0
            },
            glyph: Struck { character: strike.glyph, face: style.face, wear, is_repeated },
            size: across(ruling.pitch, ruling) / f32::from(ADVANCE) * EM,
        }
    }

    /// Impressions of one style and ruling that have the same number have the same outline. A character has
    /// at most four numbers.
    pub fn shape(&self) -> u32 {
        let part = if let Wear::Cloth(part) = self.glyph.wear { part } else { 0 };
        u32::from(self.glyph.character) << 3 | u32::from(part) << 1 | u32::from(self.glyph.is_repeated)
    }

    /// SVG path data, to be filled by the nonzero rule with its origin at `x` and `y`. It is slow to make for a
    /// cloth ribbon, so keep it by its [`shape`](Self::shape).
    pub fn outline(&self) -> String {
        let to_points = Transform::from_scale(self.size / EM, self.size / EM);
        let outline = self.glyph.outline().and_then(|outline| outline.transform(to_points));
        outline.map(|outline| path::svg_data(&outline, 2)).unwrap_or_default()
    }
}

/// From 0 to 1. A ribbon has dry stretches, some letters always strike lightly, and no two strikes are alike.
fn dryness(strike: Strike) -> f32 {
    const STRETCH: f32 = 260.0;
    let (x, y) = (strike.at.x.0, strike.at.y.0.cast_unsigned());
    let stretch = smooth_chance(y, x as f32 / STRETCH, 0.0);
    let (letter, own) = (chance([strike.glyph.into(), 0]), chance([x.cast_unsigned(), y]));
    (0.5 + 0.3 * stretch + 0.14 * letter + 0.24 * own).clamp(0.0, 1.0)
}

/// In points. A thirteenth of an inch is no whole number of 240ths, so the nearest pitch is drawn as that.
pub fn across(distance: Distance, ruling: Ruling) -> f32 {
    let stretch = if ruling.pitch == Distance::INCH / 13 { INCH / 13.0 / ruling.pitch.points() } else { 1.0 };
    distance.points() * stretch
}

/// All that decides the shape of an impression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Struck {
    character: char,
    face: Typeface,
    wear: Wear,
    is_repeated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Wear {
    None,
    Film,
    /// With an index of [`FORCES`].
    Cloth(u8),
}

impl Struck {
    /// From -1 to 1: one of the ways in which this piece of type is out of true.
    fn fault(self, which: u32) -> f32 {
        // Wires have no type to be bent, and rules must still meet.
        let is_true = self.face == Typeface::DotMatrix || faces::is_rule(self.character);
        if is_true { 0.0 } else { chance([self.character.into(), self.face as u32, which]) }
    }

    fn askew(self, outline: Path) -> Option<Path> {
        let (across, down, slant) = match self.face {
            Typeface::Teletype => (16.0, 34.0, 0.03),
            // A drum turns past the paper and a belt runs along it, so a late hammer errs that way.
            Typeface::LinePrinter => (6.0, 52.0, 0.0),
            Typeface::TermiNet => (36.0, 14.0, 0.0),
            Typeface::DaisyWheel | Typeface::DotMatrix => (12.0, 22.0, 0.02),
        };
        let (x, y, turn) = (across * self.fault(1), down * self.fault(2), slant * self.fault(3));
        outline.transform(Transform::from_row(1.0, turn, -turn, 1.0, x, y))
    }
}

impl Glyph for Struck {
    fn outline(self) -> Option<Path> {
        const SECOND_STRIKE: f32 = 34.0;
        let spread = if self.is_repeated { SECOND_STRIKE } else { 0.0 };
        let outline = |spread: f32| faces::outline(self.face, self.character, spread);
        match self.wear {
            Wear::None => outline(spread),
            Wear::Film => self.askew(outline(spread + 6.0)?),
            Wear::Cloth(part) => {
                let blow = Blow {
                    force: FORCES[usize::from(part)],
                    lean: (0.5 * self.fault(4), 0.7 * self.fault(5)),
                    seed: hash([self.character.into(), part.into()]),
                };
                cloth::print(&self.askew(outline(spread * 0.7 + 12.0)?)?, &blow)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper::render::picture::path::inked_area;

    #[test]
    fn every_character_has_ink_in_every_face_and_more_when_struck_again() {
        use Typeface::*;
        let characters = ('!'..='~').chain("αβγδεζηθλμνξπρστφψωΓΔΘΛΠΣΦΨΩ∇∂¬∫¢".chars());
        for (character, face) in characters.flat_map(|character| {
            [DaisyWheel, Teletype, DotMatrix, TermiNet, LinePrinter].map(|face| (character, face))
        }) {
            let area = |wear, is_repeated| {
                Struck { character, face, wear, is_repeated }.outline().map_or(0.0, |ink| inked_area(&ink))
            };
            let plain = area(Wear::None, false);
            assert!(plain > 0.005 && area(Wear::None, true) > plain * 1.15, "{character} in {face:?}");
            assert!(area(Wear::Cloth(0), false) > plain * 0.4, "{character} in {face:?} on a dry ribbon");
        }
    }
}
