//! A table of the width of every cell, so that none has to be worked out as text is read.

use crate::nroff::device::{Device, MountedFonts, Size};
use crate::nroff::vocabulary::{Cell, Length, Style};

const CODES: usize = 256;

pub(super) struct WidthCache {
    /// The parts of a style that make a difference to a width.
    mask: Style,
    /// A row of codes for each style that makes a difference. The first is for cells that have no style: on a
    /// terminal it is the only one, and on the typesetter it is a copy of the current style's.
    /// The table has a place for any cell. It begins as zeros, so only the rows in use take up memory.
    table: Box<[i16; Style::COUNT * CODES]>,
    /// What each code is measured as, if it has a width.
    glyphs: [Option<u8>; CODES],
    /// The widths of a terminal, which no font or size changes.
    fixed: Option<[Length; CODES]>,
    /// Each mounted font in each size that has been used. The other rows are not filled in.
    styles: Vec<Style>,
    current: Style,
}

impl WidthCache {
    /// Makes a table in which no code has a width yet.
    pub(super) fn new(device: &dyn Device) -> Self {
        let fixed =
            device.metrics().pitch.map(|_| std::array::from_fn(|code| device.fixed_width(code as u8)));
        let mask = if fixed.is_some() { Style::empty() } else { Style::FONT | Style::SIZE };
        Self {
            mask,
            table: vec![0; Style::COUNT * CODES].try_into().expect("the lengths agree"),
            glyphs: [None; CODES],
            fixed,
            styles: Vec::new(),
            current: Style::empty(),
        }
    }

    /// Gives `code` the widths of `glyph`, or none.
    pub(super) fn measure_as(&mut self, code: u8, glyph: Option<u8>, fonts: &MountedFonts) {
        let (code, glyph) = (usize::from(code), glyph.filter(|&glyph| glyph >= b' '));
        self.glyphs[code] = glyph;
        if let Some(fixed) = &self.fixed {
            self.table[code] = glyph.map_or(0, |glyph| fixed[usize::from(glyph)].0);
            return;
        }
        for &style in &self.styles {
            self.table[row(style) + code] = measure(glyph, style, fonts).0;
        }
        self.table[code] = self.table[row(self.current) + code];
    }

    pub(super) fn glyph(&self, code: u8) -> Option<u8> {
        self.glyphs[usize::from(code)]
    }

    /// Follows a change of the fonts, and tells how many widths that took.
    pub(super) fn measure_again(&mut self, fonts: &MountedFonts) -> usize {
        for style in std::mem::take(&mut self.styles) {
            self.prepare_size(style, fonts);
        }
        self.copy_to_first_row(self.current, fonts);
        self.styles.len() * CODES
    }

    /// This must be called before any cell of the size of `style` is measured.
    #[inline(never)]
    pub(super) fn prepare_size(&mut self, style: Style, fonts: &MountedFonts) {
        let size = style.intersection(Style::SIZE);
        if self.fixed.is_none() && !size.is_empty() && !self.styles.contains(&size) {
            for style in fonts.positions().map(|font| size | font.bits()) {
                self.styles.push(style);
                self.fill_row(style, fonts);
            }
        }
    }

    #[inline]
    pub(super) fn set_current(&mut self, style: Style, fonts: &MountedFonts) {
        if self.fixed.is_none() && style != self.current {
            self.copy_to_first_row(style, fonts);
        }
    }

    #[inline(never)]
    fn copy_to_first_row(&mut self, style: Style, fonts: &MountedFonts) {
        self.prepare_size(style, fonts);
        self.table.copy_within(row(style)..row(style) + CODES, 0);
        self.current = style;
    }

    #[inline(never)]
    fn fill_row(&mut self, style: Style, fonts: &MountedFonts) {
        for (width, &glyph) in self.table[row(style)..].iter_mut().zip(&self.glyphs) {
            *width = measure(glyph, style, fonts).0;
        }
    }

    #[inline]
    pub(super) fn get(&self, character: Cell) -> Length {
        Length(self.table[character.index(self.mask)])
    }
}

fn row(style: Style) -> usize {
    style.index() * CODES
}

fn measure(glyph: Option<u8>, style: Style, fonts: &MountedFonts) -> Length {
    let width = |(glyph, points)| fonts.spacing(glyph, style.font(), points).width();
    glyph.zip(Size::points_in(style)).map_or(Length::ZERO, width)
}
