//! `\w`, which measures a piece of text and interpolates its width.
//!
//! The text is read as if it began a line of its own, and its changes of font are undone afterward. Its width is
//! the sum of its cells'. `st` and `sb` are the highest and the lowest that it reaches from its first baseline:
//! a character stands one em above the baseline that it is on, and a vertical motion reaches where it ends.

use std::mem;

use super::{Context, Delimiter, Reader};
use crate::nroff::device::Size;
use crate::nroff::stores::Effects;
use crate::nroff::stores::registers::{CHARACTER_TYPE, STRING_BOTTOM, STRING_TOP};
use crate::nroff::vocabulary::{Axis, Cell, Flow, Format, Length};

/// Where a text has got to, from where it began. Up is positive.
#[derive(Default)]
struct Pen {
    across: Length,
    baseline: Length,
}

impl Pen {
    /// The registers are kept up to date cell by cell, so a `\w` within another starts them afresh
    /// (V7 n6.c, setwd).
    fn pass(&mut self, cell: Cell, stores: &mut Effects) {
        match cell.as_motion() {
            Some((Axis::Across, distance)) => self.across += distance,
            Some((Axis::Down, distance)) => {
                self.baseline -= distance;
                self.reach(Length::ZERO, stores);
            }
            None => {
                self.across += stores.characters.width(cell);
                let own_size = Size::points_in(cell.style()).filter(|_| !stores.metrics().is_terminal);
                let size =
                    own_size.map_or(*stores.env.fonts().size(), |points| Size::at_least(points.into()));
                self.reach(size.half_height * 2, stores);
            }
        }
    }

    fn reach(&self, height: Length, stores: &mut Effects) {
        let top = &mut stores.register(STRING_TOP).value;
        *top = i32::from((self.baseline + height).0).max(*top);
        let bottom = &mut stores.register(STRING_BOTTOM).value;
        *bottom = i32::from(self.baseline.0).min(*bottom);
    }
}

impl Reader {
    pub(super) fn interpolate_width(&mut self, cx: &mut impl Context) -> Flow {
        for name in [STRING_TOP, STRING_BOTTOM, CHARACTER_TYPE] {
            cx.effects().register(name).value = 0;
        }
        if let Some(delimiter) = self.next_delimiter(cx)? {
            self.notes_character_types = !cx.stores().metrics().is_terminal;
            let width = self.as_own_line(cx, |reader, cx| reader.width_before(delimiter, cx))?;
            // The original measures a space when it restores the font, so the space's type counts for `ct` too.
            self.note_character_type(Cell::SPACE, &mut cx.effects());
            self.notes_character_types = false;
            self.interpolate_number(width.0.into(), Format::default(), cx.stores());
        }
        Ok(())
    }

    /// Adds a cell's type to the register `ct`. Every cell that is measured counts, even the closing delimiter, until
    /// this `\w` or one within it ends (V7 t6.c, setwd).
    #[inline]
    pub(super) fn note_character_type(&self, cell: Cell, stores: &mut Effects) {
        if self.notes_character_types {
            let kind = stores.characters.character_type(cell, stores.env.fonts().current());
            stores.register(CHARACTER_TYPE).value |= i32::from(kind);
        }
    }

    /// Reads from position zero, and then comes back to this position and font.
    fn as_own_line<T, C: Context>(
        &mut self,
        cx: &mut C,
        read: impl FnOnce(&mut Self, &mut C) -> Flow<T>,
    ) -> Flow<T> {
        let (outer, fonts) =
            ((mem::take(&mut self.position), mem::take(&mut self.is_in_escape)), *cx.stores().env.fonts());
        let scale = cx.dialect().width_has_own_scale.then(|| mem::take(&mut self.scale));
        let result = read(self, cx)?;
        self.scale = scale.unwrap_or(self.scale);
        (self.position, self.is_in_escape) = outer;
        cx.effects().restore_fonts(fonts);
        Ok(result)
    }

    /// An escape that runs into the end of the line is not measured.
    fn width_before(&mut self, delimiter: Delimiter, cx: &mut impl Context) -> Flow<Length> {
        let mut pen = Pen::default();
        loop {
            let cell = self.next(cx)?;
            self.note_character_type(cell, &mut cx.effects());
            if self.closes(cell, delimiter) || cell.is(b'\n') || self.is_at_line_end {
                break;
            }
            let Some(cell) = self.as_printed(cell, cx)? else { continue };
            pen.pass(cell, &mut cx.effects());
            // On a terminal, more characters on the same baseline reach no further.
            if !cell.is_motion() && cx.stores().metrics().is_terminal {
                self.take_run_before([delimiter.code; 2], &mut cx.effects(), |run| pen.across += run.width);
            }
        }
        Ok(pen.across)
    }
}
