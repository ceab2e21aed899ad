//! Works out where each character of a line lands.

use super::fonts::FontState;
use crate::charset::{HALF_NARROW_SPACE, NARROW_SPACE, UNPADDABLE_SPACE, slot_of};
use crate::nroff::device::{Device, Metrics, Settings, Size};
use crate::nroff::vocabulary::{Axis, Cell, Style, code};

/// A character and its place, in the device's units. They are wider than a `Length`, so that no line wraps around.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub x: i32,
    /// Down from the baseline of its line, and once that has been placed, from the top of the page.
    pub y: i32,
    pub width: i16,
    pub cell: Cell,
    pub fonts: FontState,
}

impl Mark {
    pub fn code(&self) -> u8 {
        self.cell.low_byte()
    }

    pub fn right(&self) -> i32 {
        self.x + i32::from(self.width)
    }

    /// How far the carriage moves when it is printed.
    pub fn advance(&self) -> i32 {
        if self.cell.is_spacing_character() { self.width.into() } else { 0 }
    }

    /// Whether it is a piece of a line or of a tall bracket. These are meant to touch and cross.
    pub fn is_rule(&self) -> bool {
        const BRACKET_PIECES: std::ops::RangeInclusive<u8> =
            slot_of(*b"lt").unwrap()..=slot_of(*b"rc").unwrap();
        matches!(self.code(), code::BOX_RULE | code::RULE | code::UNDERRULE | code::ROOT_RULE | b'_')
            || BRACKET_PIECES.contains(&self.code())
    }

    /// Whether the two share more than half of the narrower one's width.
    pub fn overlaps(&self, other: &Self) -> bool {
        let shared = self.right().min(other.right()) - self.x.max(other.x);
        2 * shared > self.width.min(other.width).into()
    }
}

/// The measures by which marks are rearranged.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub line: i32,
    pub space: i32,
    /// The least that the carriage can move.
    pub step: i32,
    pub has_pitch: bool,
}

/// How far a line's marks reach.
pub struct Extent {
    pub left: i32,
    pub right: i32,
    pub leaves_baseline: bool,
}

pub struct Ruler {
    metrics: Metrics,
    /// A terminal's widths never change. The typesetter's are found as they are needed, for one line and one style.
    widths: [i16; 256],
    /// The style of the last character that had one. A device sets a character that has no style in this one.
    style: Style,
}

impl Ruler {
    const UNKNOWN: i16 = i16::MIN;

    pub fn new(device: &dyn Device) -> Self {
        let metrics = device.metrics();
        let mut widths = std::array::from_fn(|code| device.fixed_width(code as u8).0);
        widths[usize::from(b' ')] = metrics.pitch.unwrap_or_default().0;
        Self { metrics, widths, style: metrics.size.style }
    }

    pub fn has_pitch(&self) -> bool {
        self.metrics.pitch.is_some()
    }

    pub fn style(&self) -> Style {
        self.style
    }

    /// The measures for the largest type among `marks`, or for the usual size if there are none.
    pub fn scale(&self, marks: &[Mark]) -> Scale {
        let Metrics { pitch, size, horizontal_step, vertical_step, .. } = self.metrics;
        let (line, space) = match pitch {
            Some(pitch) => ((size.half_height * 2).max(vertical_step), pitch),
            None => {
                let largest = marks.iter().filter_map(|mark| Size::points_in(mark.cell.style())).max();
                let em = largest.map_or(size, |points| Size::at_least(points.into())).em;
                ((em * 6 / 5).rounded_to(vertical_step), em / 3)
            }
        };
        Scale {
            line: line.0.into(),
            space: space.0.into(),
            step: horizontal_step.0.into(),
            has_pitch: pitch.is_some(),
        }
    }

    /// Appends a mark for each of `cells` that leaves ink.
    pub fn measure(
        &mut self,
        cells: &[Cell],
        settings: Settings,
        fonts: FontState,
        marks: &mut Vec<Mark>,
    ) -> Extent {
        // A terminal's line has the offset as its first motion.
        let offset = if self.has_pitch() { 0 } else { settings.page_offset.0 };
        let (mut x, mut y, mut leaves_baseline) = (i32::from(offset), 0, false);
        let (mut style, mut left, mut right) = (self.style, 0, 0);
        self.forget_widths();
        for &cell in cells {
            let code = cell.low_byte();
            let is_character = (b' '..code::FIRST_CARRIER).contains(&code);
            if cell.code_in(style).is_none() {
                match cell.as_motion() {
                    Some((Axis::Across, distance)) => x += i32::from(distance.0),
                    Some((Axis::Down, distance)) => (y, leaves_baseline) = (y + i32::from(distance.0), true),
                    None if is_character && cell.font().is_some() => {
                        style = cell.style().difference(Style::ZERO_WIDTH);
                        self.forget_widths();
                    }
                    None => {}
                }
            }
            if is_character && !cell.is_motion() {
                let mark =
                    Mark { x, y, width: self.width(code, style, &settings), cell: cell.with(style), fonts };
                if code.is_ascii_graphic()
                    || ![b' ', UNPADDABLE_SPACE, NARROW_SPACE, HALF_NARROW_SPACE].contains(&code)
                {
                    (left, right) = (left.min(x), right.max(mark.right()));
                    marks.push(mark);
                }
                x += mark.advance();
            }
        }
        self.style = style;
        Extent { left, right, leaves_baseline }
    }

    fn forget_widths(&mut self) {
        if !self.has_pitch() {
            self.widths.fill(Self::UNKNOWN);
        }
    }

    fn width(&mut self, code: u8, style: Style, settings: &Settings) -> i16 {
        let width = &mut self.widths[usize::from(code)];
        if *width == Self::UNKNOWN {
            *width = Size::points_in(style)
                .map_or(0, |points| settings.fonts.spacing(code, style.font(), points).width().0);
        }
        *width
    }
}
