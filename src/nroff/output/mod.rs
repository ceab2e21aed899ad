//! Sends cells to the current diversion or to the terminal, translated by `.tr` on the way.

mod outlet;
mod typist;

pub use typist::Typist;

use super::cell::{Axis, Cell, code};
use super::fill::Padding;
use super::formatter::{Flow, Formatter};
use super::window::Window;
use crate::units::Length;

impl Formatter<'_> {
    pub fn put(&mut self, cell: Cell) {
        self.put_if(cell, self.page.selection.is_printing());
    }

    #[inline(always)]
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

    /// Puts `cells`, and leaves none. With `padding`, each run of spaces becomes one motion with its share of that.
    pub fn put_all(&mut self, cells: &mut Vec<Cell>, padding: Option<Padding>) {
        let (joins_spaces, mut padding) = (padding.is_some(), padding.unwrap_or_default());
        let is_printing = self.page.selection.is_printing();
        let types_words = is_printing
            && !self.levels.is_diverting()
            && self.typist.has_room_for(cells.len())
            && (joins_spaces || self.alphabet.translated(b' ') == b' ');
        cells.extend([Cell::NOTHING; Window::CELLS - 1]);
        let mut rest = cells.as_slice();
        while let Some(ahead) = rest.first_chunk() {
            let mut taken =
                if types_words { self.typist.put_words(ahead, &self.alphabet, &mut padding) } else { 0 };
            if taken == 0 && joins_spaces && rest[0].is(b' ') {
                taken = rest.iter().take_while(|cell| cell.is(b' ')).count();
                let width: Length = rest[..taken].iter().map(|&space| self.width(space)).sum();
                self.put_motion(width + padding.for_next_gap());
            } else if taken == 0 {
                self.put_if(rest[0], is_printing);
            }
            rest = &rest[taken.max(1)..];
        }
        cells.clear();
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
