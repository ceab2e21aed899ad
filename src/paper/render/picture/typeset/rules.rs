//! Rules, tall brackets and roots. They are flashed in pieces, and are drawn whole so that no viewer shows a seam.

use std::collections::BTreeMap;

use tiny_skia::{Path, PathBuilder, Point, Rect};

use crate::charset::slot_of;
use crate::paper::render::picture::blank_sheet::Colour;
use crate::paper::render::picture::path;
use crate::paper::render::picture::sheet::EM;
use crate::paper::{Flash, Ink};

// In thousandths of an em from the place of a flash, with y growing upward.
const WEIGHT: f32 = 40.0;
const UNDERLINE: f32 = -200.0;
const OVERLINE: f32 = 800.0;
/// The pieces of brackets are stacked an em apart, and all have their stem in one place.
const STEM: (f32, f32) = (20.0, 90.0);
const FOOT: f32 = -220.0;
const HEAD: f32 = 780.0;

/// Pieces that fall short of each other by no more than the machine's step were meant to meet. In points.
const STEP: f32 = 0.51;

pub fn is_part(character: char) -> bool {
    matches!(character, '_' | '‾' | '│' | '|' | '√' | '⎧'..='⎭' | '⌈'..='⌋')
}

/// Each side is a range of x or y.
type Sides = [(f32, f32); 2];

/// The straight parts of a glyph.
fn straight_parts(flash: &Flash) -> impl Iterator<Item = Sides> {
    let width = flash.width.points() / f32::from(flash.size) * EM;
    let around = |middle: f32| (middle - WEIGHT / 2.0, middle + WEIGHT / 2.0);
    // Each reaches a little further, to fill the corner of a box.
    let level = |y: f32| [(-WEIGHT / 2.0, width + WEIGHT / 2.0), around(y)];
    let first = match flash.character {
        '_' if Some(flash.slot) == slot_of(*b"ru") => level(-WEIGHT / 2.0),
        '_' => level(UNDERLINE),
        '‾' => level(OVERLINE),
        '│' => [around(0.0), (UNDERLINE - WEIGHT / 2.0, OVERLINE + WEIGHT / 2.0)],
        '|' => [around(width / 2.0), (FOOT, HEAD)],
        '√' => [(width - WEIGHT / 2.0, width + WEIGHT), around(OVERLINE)],
        '⎧' | '⎫' => [STEM, (FOOT, 480.0)],
        '⎩' | '⎭' => [STEM, (80.0, HEAD)],
        '⎨' | '⎬' => [STEM, (FOOT, 80.0)],
        _ => [STEM, (FOOT, HEAD)],
    };
    std::iter::once(first).chain(matches!(flash.character, '⎨' | '⎬').then_some([STEM, (480.0, HEAD)]))
}

/// A straight part on the sheet, in points.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Bar {
    ink: Ink,
    is_upright: bool,
    across: (f32, f32),
    along: (f32, f32),
    /// It runs into the end of a bracket or a root.
    has_end: bool,
}

/// The shapes of all such flashes on a sheet that begins so far `above` its page.
pub fn draw(flashes: &[Flash], above: f32) -> Vec<(Path, Colour)> {
    let (mut bars, mut figures) = (Vec::new(), BTreeMap::<Ink, PathBuilder>::new());
    for flash in flashes.iter().filter(|flash| is_part(flash.character)) {
        let scale = f32::from(flash.size) / EM;
        let place = |x, y| Point::from_xy(flash.x.points() + x * scale, flash.y.points() + above - y * scale);
        let end = path::look_up(include_str!("pieces.txt"), flash.character.encode_utf8(&mut [0; 4]));
        if let Some(end) = end.and_then(|end| path::filled(end, place)) {
            figures.entry(flash.ink).or_default().push_path(&end);
        }
        for [(left, right), (bottom, top)] in straight_parts(flash) {
            let (from, to) = (place(left, top), place(right, bottom));
            let (x, y, is_upright) = ((from.x, to.x), (from.y, to.y), top - bottom > right - left);
            let (across, along) = if is_upright { (x, y) } else { (y, x) };
            bars.push(Bar { ink: flash.ink, is_upright, across, along, has_end: end.is_some() });
        }
    }
    // A viewer fits a lone rectangle to its dots. That makes a table crisp, but would part a stem from its end.
    let mut shapes = Vec::new();
    for bar in merged(bars) {
        let (x, y) = if bar.is_upright { (bar.across, bar.along) } else { (bar.along, bar.across) };
        match Rect::from_ltrb(x.0, y.0, x.1, y.1) {
            Some(shape) if bar.has_end => figures.entry(bar.ink).or_default().push_rect(shape),
            Some(shape) => shapes.push((PathBuilder::from_rect(shape), Colour::of(bar.ink))),
            None => {}
        }
    }
    shapes.extend(figures.into_iter().filter_map(|(ink, figure)| Some((figure.finish()?, Colour::of(ink)))));
    shapes
}

fn merged(mut bars: Vec<Bar>) -> Vec<Bar> {
    bars.sort_by(|one, other| one.partial_cmp(other).unwrap_or(std::cmp::Ordering::Equal));
    bars.dedup_by(|next, bar| {
        let is_in_line = (bar.ink, bar.is_upright, bar.across) == (next.ink, next.is_upright, next.across);
        let meets = is_in_line && next.along.0 <= bar.along.1 + STEP;
        if meets {
            (bar.along.1, bar.has_end) = (bar.along.1.max(next.along.1), bar.has_end || next.has_end);
        }
        meets
    });
    bars
}
