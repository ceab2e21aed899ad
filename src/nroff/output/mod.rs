//! Sends cells to the current diversion or to the terminal, translated by `.tr` on the way.

mod outlet;
mod typist;

pub use typist::Typist;

use super::cell::{Axis, Cell, code};
use super::formatter::{Flow, Formatter};
use crate::units::Length;

impl Formatter<'_> {
    pub fn put(&mut self, cell: Cell) {
        self.put_if(cell, self.page.selection.is_printing());
    }

    #[inline]
    fn put_if(&mut self, cell: Cell, is_printing: bool) {
        let cell = match cell.code() {
            None => cell,
            Some(0 | code::GAP | code::OPEN_BLOCK | code::CLOSE_BLOCK) => return,
            Some(code::EXTRA_SPACE_LOW) => return self.levels.extra_space_begun = cell,
            Some(code::EXTRA_SPACE_HIGH) => return self.put_extra_space(cell),
            Some(code::PRINTED_ESCAPE) if !self.levels.is_diverting() => {
                cell.with_code(self.alphabet.translated(self.alphabet.escape().unwrap_or(0)))
            }
            Some(code) => cell.with_code(self.alphabet.translated(code)),
        };
        self.put_translated(cell, is_printing);
    }

    #[inline(always)]
    fn put_translated(&mut self, cell: Cell, is_printing: bool) {
        if self.levels.is_diverting() {
            self.levels.current_mut().text.push(cell);
        } else if is_printing && !cell.is(code::FILLER) {
            self.typist.put(cell, self.alphabet.underline_font);
        }
    }

    /// See [`Typist::put_words`].
    #[inline(always)]
    pub fn put_words(&mut self, cells: &[Cell], padding: impl FnMut() -> Length) -> usize {
        let is_typing = !self.levels.is_diverting() && self.page.selection.is_printing();
        if is_typing { self.typist.put_words(cells, &self.alphabet, padding) } else { 0 }
    }

    #[inline(always)]
    pub fn put_motion(&mut self, across: Length) {
        if !across.is_zero() {
            self.put_translated(Cell::motion(Axis::Across, across), self.page.selection.is_printing());
        }
    }

    fn put_extra_space(&mut self, second: Cell) {
        let distance = Cell::unpack_extra_space([std::mem::take(&mut self.levels.extra_space_begun), second]);
        let level = self.levels.current_mut();
        if distance.is_negative() {
            level.extra_before = level.extra_before.max(-distance);
        } else {
            level.extra_after = level.extra_after.max(distance);
            self.levels.last_extra_space = level.extra_after;
        }
    }

    /// Types what has been put, `spacing` below the line before.
    pub fn type_line(&mut self, spacing: Length) -> Flow {
        if self.options.is_silent {
            self.typist.drop_line();
            return Ok(());
        }
        let (before, after) = self.levels.page_mut().take_extra_space();
        let bytes = self.typist.type_line(before + spacing, after)?;
        self.spend(bytes)
    }

    /// `\!`: the line goes out as it is, without moving the place on the page, even if the page is not wanted.
    pub fn transparent_line(&mut self) -> Flow {
        loop {
            let cell = self.copying(Self::next)?;
            if cell.is(b'\n') && !self.levels.is_diverting() {
                return self.type_line(self.env.vertical_spacing.get());
            }
            self.put_if(cell, true);
            self.check_storage(0)?;
            if cell.is(b'\n') {
                return Ok(());
            }
        }
    }
}
