//! Finishes a line: numbers it, aligns or pads it, and marks its margin.
//!
//! From the left, a line is its number, its indent, its text, and its margin character. The room that it has left
//! goes between its words, if it is full and is adjusted at both margins; before it, if it is adjusted at the
//! right; and half before it, if it is centred.

use std::mem;

use super::{Cause, Filler};

use crate::nroff::stores::{Alignment, LineNumber, Measure, Stores};
use crate::nroff::vocabulary::{Axis, Cell, Length, Padding, code};

pub struct FinishedLine<'a> {
    pub number: Option<LineNumber>,
    /// It is measured from the number, if there is one.
    pub indent: Length,
    /// The caller may change or empty these.
    pub cells: &'a mut Vec<Cell>,
    pub padding: Padding,
    /// The width of the text with its padding.
    pub width: Length,
    /// The motion from the end of the text, and the margin character after it.
    pub margin: Option<(Length, Cell)>,
}

impl Filler {
    /// Takes the line as full, and plans the padding that takes up its room. One word alone gets none.
    pub fn end_full_line(&mut self, stores: &Stores) {
        let line = &mut self.line;
        line.clear_padding();
        if stores.env.alignment().is_some() {
            if stores.dialect().has_more_escapes {
                line.count_words(line.cells.iter().filter(|cell| cell.is(code::TIE)).count() as i16);
            }
            let gaps = line.words.wrapping_sub(1);
            let share = if gaps == 0 { line.room } else { line.room / gaps };
            line.padding = share.truncated_to(stores.metrics().adjust_step);
            line.odd_padding = line.room - line.padding * gaps;
        }
        self.cause = Cause::LineIsFull;
    }

    /// Centres the line if `.ce` says so. An empty line gets a filler, so that it is sent too.
    pub fn end_unfilled_line(&mut self, stores: &mut Stores) {
        if let Some(shift) = stores.env.take_centred_line(self.line.room) {
            self.line.indent += stores.metrics().quantise(shift, Axis::Across).max(Length::ZERO);
        }
        if self.line.is_empty() {
            self.line.cells.push(Cell::bare(code::FILLER));
        }
        self.cause = Cause::UnfilledLineEnded;
    }

    /// Hands over the line, and begins the next.
    #[inline]
    pub fn finish_line(&mut self, stores: &mut Stores) -> FinishedLine<'_> {
        let cause = mem::take(&mut self.cause);
        self.pads_from_right =
            cause == Cause::LineIsFull && !self.pads_from_right && stores.metrics().is_terminal;
        let (number, number_gap) = stores.take_line_number();
        let (line, env) = (&self.line, &stores.env);
        let alignment = env.alignment().filter(|_| cause != Cause::UnfilledLineEnded);
        let (shift, padding) = match alignment {
            Some(Alignment::Centre) => {
                ((line.room / 2).rounded_to(stores.metrics().adjust_step), Padding::default())
            }
            Some(Alignment::Right) => (line.room, Padding::default()),
            Some(Alignment::Both) | None => (Length::ZERO, self.padding(stores)),
        };
        let indent = line.indent + number_gap + shift;
        let is_justified = alignment == Some(Alignment::Both) && cause == Cause::LineIsFull;
        let length = stores.within_carriage(env.get(Measure::LineLength));
        let width = if is_justified { line.width.max(length - indent) } else { line.width };
        let margin = stores.env.take_margin_character(indent + width);

        self.finished.clear();
        mem::swap(&mut self.finished, &mut self.line.cells);
        (self.line.words, self.line.last_width) = (0, width);
        self.follow_indent(stores);
        FinishedLine { number, indent, cells: &mut self.finished, padding, width, margin }
    }

    /// A remainder that is not whole steps of adjusting is shared out in the finest steps (V7 n7.c, tbreak).
    #[inline]
    fn padding(&self, stores: &Stores) -> Padding {
        let (line, metrics) = (&self.line, stores.metrics());
        let is_whole_steps = line.odd_padding.is_zero() || (line.odd_padding % metrics.adjust_step).is_zero();
        let step = if is_whole_steps { metrics.adjust_step } else { metrics.horizontal_step };
        Padding::new(line.padding, line.odd_padding, step, line.words, self.pads_from_right)
    }
}
