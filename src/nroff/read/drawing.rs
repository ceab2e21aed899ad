//! The escapes that draw. Each reads its operands, and interpolates one of the `shapes`.
//!
//! All but `\z` take any character for their delimiter, and do nothing if a motion stands there. The end of the
//! line closes them too, and what they draw then begins the next line (V7 n1.c, getch).

use super::shapes::{self, Pile};
use super::{Context, Delimiter, Reader};
use crate::nroff::vocabulary::{Axis, Cell, Flow, Length, Style, code};

const MOST_OVERSTRUCK: usize = 10;

impl Reader {
    /// Obeys `\z`, which prints the next character without moving on.
    pub(super) fn zero_width(&mut self, cx: &mut impl Context) -> Flow<Cell> {
        self.next(cx).map(|cell| if cell.is_motion() { cell } else { cell.with(Style::ZERO_WIDTH) })
    }

    /// Reads the delimiter and the length of a line to be drawn. If there is nothing to draw, it reads the rest of the
    /// escape and returns `None`.
    fn line_operands(&mut self, axis: Axis, cx: &mut impl Context) -> Flow<Option<(Delimiter, Length)>> {
        let Some(delimiter) = self.next_delimiter(cx)? else { return Ok(None) };
        self.scale.axis = axis;
        match self.escape_length(axis, cx)?.rounded_to(cx.stores().metrics().local_step(axis)) {
            Length::ZERO => {
                self.skip_past(delimiter, cx)?;
                self.scale.axis = Axis::Across;
                Ok(None)
            }
            length => Ok(Some((delimiter, length))),
        }
    }

    /// `\l`. A `\&` may part the length from the pen, and whatever follows the pen is passed over.
    pub(super) fn horizontal_line(&mut self, cx: &mut impl Context) -> Flow {
        let Some((delimiter, length)) = self.line_operands(Axis::Across, cx)? else { return Ok(()) };
        let given = loop {
            match self.next(cx)? {
                cell if self.closes(cell, delimiter) => break None,
                cell if cell.is(code::FILLER) => {}
                cell => break Some(cell),
            }
        };
        let pen = given.unwrap_or(Cell::new(code::RULE, cx.stores().env.fonts().style()));
        let line = shapes::horizontal_line(length, pen, cx.stores().characters.width(pen));
        // An escape in what is passed over writes over the line (V7 n9.c, setline).
        self.input.write_scratch().extend(line);
        if given.is_some() {
            self.skip_past(delimiter, cx)?;
        }
        self.input.read_scratch();
        Ok(())
    }

    /// `\L`. Whatever follows the pen is taken for the delimiter.
    pub(super) fn vertical_line(&mut self, cx: &mut impl Context) -> Flow {
        let Some((delimiter, length)) = self.line_operands(Axis::Down, cx)? else { return Ok(()) };
        let pen = match self.next(cx)? {
            cell if self.closes(cell, delimiter) => {
                Cell::new(code::BOX_RULE, cx.stores().env.fonts().style())
            }
            cell => self.next(cx).map(|_| cell)?,
        };
        let height = cx.stores().env.fonts().size().half_height * 2;
        let line = shapes::vertical_line(length, pen, height, self.scale.axis);
        self.scale.axis = Axis::Across;
        cx.budget().spend(line.len())?;
        self.input.interpolate(line);
        Ok(())
    }

    /// `\b`. One piece alone takes up no width.
    pub(super) fn bracket(&mut self, cx: &mut impl Context) -> Flow {
        let Some(delimiter) = self.next_delimiter(cx)? else { return Ok(()) };
        let mut pile = Pile::new(cx.stores().env.fonts().size().half_height);
        while let Some(piece) = self.next_before(delimiter, cx)?.filter(|_| !pile.is_full()) {
            pile.add(piece, self.input.scratch());
        }
        cx.budget().spend(pile.pieces())?;
        match pile.pieces() {
            0 => {}
            1 => {
                let only = Pile::top_piece(self.input.scratch());
                self.input.unread(only);
            }
            _ => {
                pile.finish(cx.stores().env.fonts().size().half_height, self.input.scratch());
                self.input.read_scratch();
            }
        }
        Ok(())
    }

    /// `\o`. The tenth character ends it, and may overrun the list so that all are lost (V7 n9.c, setov).
    pub(super) fn overstrike(&mut self, cx: &mut impl Context) -> Flow {
        let Some(delimiter) = self.next_delimiter(cx)? else { return Ok(()) };
        let mut layers = Vec::new();
        while layers.len() < MOST_OVERSTRUCK
            && let Some(cell) = self.next_before(delimiter, cx)?
        {
            layers.push((cell, cx.stores().characters.width(cell)));
        }
        let is_lost = layers.len() == MOST_OVERSTRUCK && cx.dialect().overstrike_overruns;
        if !layers.is_empty() && !is_lost {
            self.input.interpolate(shapes::overstrike(layers, self.scale.axis));
        }
        Ok(())
    }
}
