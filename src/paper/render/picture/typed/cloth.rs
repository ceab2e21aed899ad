//! What a cloth ribbon makes of a shape: the ink spreads where the type presses hard, and shows the weave where not.

use std::collections::BTreeMap;

use tiny_skia::{FillRule, Mask, Path, PathBuilder, Point, Transform};

use super::chance::{chance, smooth_chance};
use crate::paper::render::picture::path::between;

/// From one sample of the ink to the next, in the measures of the type.
const STEP: f32 = 13.0;

/// The blank samples on each side, into which the ink can spread.
const BORDER: f32 = 4.0;

/// Paper takes ink where there is more than so much.
const ENOUGH: f32 = 0.5;

/// How one piece of type meets one part of the ribbon.
pub struct Blow {
    /// About 1.
    pub force: f32,
    /// How much harder it presses an em to the right of its middle, and an em below.
    pub lean: (f32, f32),
    /// Chooses the part of the ribbon.
    pub seed: u32,
}

pub fn print(shape: &Path, blow: &Blow) -> Option<Path> {
    let bounds = shape.bounds().outset(BORDER * STEP, BORDER * STEP)?;
    let to_type = Transform::from_row(STEP, 0.0, 0.0, STEP, bounds.left(), bounds.top());
    let mut mask = Mask::new((bounds.width() / STEP) as u32 + 1, (bounds.height() / STEP) as u32 + 1)?;
    mask.fill_path(shape, FillRule::Winding, true, to_type.invert()?);
    let samples = mask.data().iter().map(|&cover| f32::from(cover) / 255.0).collect();
    let mut ink = Ink { width: mask.width() as usize, samples };
    ink.blur();
    for (index, sample) in ink.samples.iter_mut().enumerate().filter(|(_, sample)| **sample > 0.0) {
        let (column, row) = (index % ink.width, index / ink.width);
        let at = Point::from_xy(bounds.left() + column as f32 * STEP, bounds.top() + row as f32 * STEP);
        *sample *= blow.pressure(at) * blow.weave(column as u32, row as u32);
    }
    ink.edges()?.transform(to_type.pre_translate(0.5, 0.5))
}

impl Blow {
    fn pressure(&self, at: Point) -> f32 {
        const PATCH: f32 = 190.0;
        // With less, an accent or a thin stem would leave no mark.
        const LEAST: f32 = 0.86;
        let leaning = (self.lean.0 * (at.x - 300.0) + self.lean.1 * (at.y + 260.0)) / 1000.0;
        (self.force * (1.0 + leaning + 0.3 * smooth_chance(self.seed, at.x / PATCH, at.y / PATCH))).max(LEAST)
    }

    /// Threads cross at every third sample, and the holes between them carry little ink.
    fn weave(&self, column: u32, row: u32) -> f32 {
        let holes = [column, row].iter().filter(|&&at| at.wrapping_add(self.seed) % 3 == 0).count();
        [1.0, 0.86, 0.52][holes] + 0.14 * chance([self.seed, column, row])
    }
}

/// Samples, row by row.
struct Ink {
    width: usize,
    samples: Vec<f32>,
}

/// Between two neighbouring samples: the one with ink, and the one without.
type Crossing = (usize, usize);

impl Ink {
    fn blur(&mut self) {
        for stride in [1, self.width].repeat(3) {
            let sharp = self.samples.clone();
            for index in stride..sharp.len() - stride {
                self.samples[index] =
                    (sharp[index - stride] + 2.0 * sharp[index] + sharp[index + stride]) / 4.0;
            }
        }
    }

    /// The outline of all that has enough ink, by marching squares.
    fn edges(&self) -> Option<Path> {
        let (mut next, mut outline) = (self.crossings(), PathBuilder::new());
        while let Some((first, mut crossing)) = next.pop_first() {
            let mut ring = vec![self.place(first)];
            while let Some(following) = next.remove(&crossing) {
                ring.push(self.place(std::mem::replace(&mut crossing, following)));
            }
            push_ring(&mut outline, &ring);
        }
        outline.finish()
    }

    /// Each crossing of the outline, with the one that follows it.
    fn crossings(&self) -> BTreeMap<Crossing, Crossing> {
        let (mut next, width) = (BTreeMap::new(), self.width);
        let is_inked = |index: usize| self.samples[index] > ENOUGH;
        for corner in 0..self.samples.len() - width - 1 {
            let square = [corner, corner + 1, corner + width + 1, corner + width];
            let side = |index: usize| (square[index % 4], square[(index + 1) % 4]);
            for leaving in (0..4).filter(|&index| is_inked(side(index).0) && !is_inked(side(index).1)) {
                if let Some((bare, inked)) =
                    (leaving + 1..leaving + 4).map(side).find(|side| is_inked(side.1))
                {
                    next.insert(side(leaving), (inked, bare));
                }
            }
        }
        next
    }

    fn place(&self, (inked, bare): Crossing) -> Point {
        let point = |index: usize| Point::from_xy((index % self.width) as f32, (index / self.width) as f32);
        let part = (self.samples[inked] - ENOUGH) / (self.samples[inked] - self.samples[bare]);
        between(point(inked), point(bare), part)
    }
}

/// Leaves out the points that lie nearly in line with their neighbours, and the rings too small to see.
fn push_ring(outline: &mut PathBuilder, ring: &[Point]) {
    const LEAST_AREA: f32 = 0.2;
    let mut kept = vec![ring[0]];
    for (&point, &following) in ring[1..].iter().zip(ring.iter().cycle().skip(2)) {
        let last = kept[kept.len() - 1];
        if (point - last).cross(following - last).abs() / 2.0 > LEAST_AREA {
            kept.push(point);
        }
    }
    if kept.len() > 2 {
        outline.move_to(kept[0].x, kept[0].y);
        kept[1..].iter().for_each(|point| outline.line_to(point.x, point.y));
        outline.close();
    }
}
