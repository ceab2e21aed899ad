//! The fast path for setting: runs of characters in one style, each flashed once and as wide as itself.

use super::carriage::{Carriage, LONGEST_ESCAPE, escape_code};
use crate::charset::fonts::{Half, Strip};
use crate::nroff::device::{MountedFonts, Size};
use crate::nroff::vocabulary::{Axis, Cell, Font, Length, Style};

#[derive(Clone, Copy)]
struct Glyph {
    width: Length,
    flash_code: u8,
    /// What must be selected for it, as one number; or [`NOT_PLAIN`].
    selection: u8,
}

const NOT_PLAIN: u8 = u8::MAX;

fn selection(font: Font, half: Half) -> u8 {
    font.0 << 1 | half as u8
}

type Row = [Glyph; 256];

pub struct Glyphs {
    /// There is a place for each style.
    rows: [Option<Box<Row>>; Style::COUNT],
    font_changes: u64,
}

impl Default for Glyphs {
    fn default() -> Self {
        Self { rows: [const { None }; Style::COUNT], font_changes: 0 }
    }
}

impl Glyphs {
    /// The glyphs of one style, or `None` if the style has no size or no width.
    #[inline]
    fn row(&mut self, style: Style, fonts: &MountedFonts) -> Option<&Row> {
        if self.font_changes != fonts.changes() {
            *self = Self { font_changes: fonts.changes(), ..Self::default() };
        }
        let points = Size::points_in(style).filter(|_| !style.contains(Style::ZERO_WIDTH))?;
        let row = &mut self.rows[style.index()];
        Some(row.get_or_insert_with(|| new_row(style.font(), points, fonts)))
    }

    /// Measures the characters in `style` that `cells` begin with, and the motions between them. Gives their count,
    /// their width, and that of the last character, if there is one.
    #[inline]
    pub fn measure(
        &mut self,
        cells: &[Cell],
        style: Style,
        unless: u8,
        fonts: &MountedFonts,
    ) -> (usize, Length, Option<Length>) {
        let (mut count, mut width, mut last) = (0, Length::ZERO, None);
        let Some(row) = self.row(style, fonts) else { return (count, width, last) };
        for &cell in cells {
            if let Some(code) = cell.code_in(style) {
                let glyph = row[usize::from(code)];
                if code == unless || glyph.selection == NOT_PLAIN {
                    break;
                }
                width += *last.insert(glyph.width);
            } else if let Some((Axis::Across, distance)) = cell.as_motion() {
                width += distance;
            } else {
                break;
            }
            count += 1;
        }
        (count, width, last)
    }

    /// Sets `cells`, in the order given, for as long as each character is in `style` and takes only one short
    /// escape, the same way as the last. Tells how many it took.
    #[inline]
    pub fn set(
        &mut self,
        cells: impl Iterator<Item = Cell>,
        (style, is_backward): (Style, bool),
        carriage: &mut Carriage,
        fonts: &MountedFonts,
    ) -> usize {
        const MOST_CELLS: usize = 127;
        let (Some(row), Some(room)) = (self.row(style, fonts), carriage.room_to_go_on(is_backward)) else {
            return 0;
        };
        let selected = selection(carriage.font(), carriage.half());
        // These count the way that the carriage is going.
        let (mut pending, mut left) = (if is_backward { -carriage.across } else { carriage.across }, room);
        let (mut codes, mut length, mut count) = ([0; 256], 0u8, 0);
        for cell in cells.take(MOST_CELLS) {
            if let Some(code) = cell.code_in(style) {
                let glyph = row[usize::from(code)];
                let step = if is_backward { pending + glyph.width } else { pending };
                if glyph.selection != selected || !(1..=LONGEST_ESCAPE).contains(&step.0) || step > left {
                    break;
                }
                codes[usize::from(length)] = escape_code(step.0);
                codes[usize::from(length | 1)] = glyph.flash_code;
                (pending, left, length) =
                    (if is_backward { Length::ZERO } else { glyph.width }, left - step, length + 2);
            } else if let Some((Axis::Across, distance)) = cell.as_motion() {
                pending += distance;
            } else {
                break;
            }
            count += 1;
        }
        carriage.go_on(&codes[..length.into()], room - left, pending);
        count
    }
}

#[cold]
fn new_row(font: Font, points: u8, fonts: &MountedFonts) -> Box<Row> {
    let glyph = |code: u8| {
        let (spacing, position) = (fonts.spacing(code, font, points), Strip::find(code)?.1);
        let selection = selection(fonts.source(code, font)?, position.half());
        let is_plain = spacing.second_flash.is_none() && spacing.constant.is_none();
        is_plain.then_some(Glyph { width: spacing.own, flash_code: position.flash_code(), selection })
    };
    let other = Glyph { width: Length::ZERO, flash_code: 0, selection: NOT_PLAIN };
    Box::new(std::array::from_fn(|code| glyph(code as u8).unwrap_or(other)))
}
