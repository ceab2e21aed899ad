//! Finishes a line: numbers it, aligns or pads it, and marks its margin.
//!
//! From the left, a line is its number, its indent, its text, and its margin character. The room that it has left
//! goes between its words, if it is full and is adjusted at both margins; before it, if it is adjusted at the
//! right; and half before it, if it is centred.

use std::mem;

use super::{Cause, Filler};
use crate::nroff::stores::registers::LINE_NUMBER;
use crate::nroff::stores::{Alignment, Environment, Stores};
use crate::nroff::vocabulary::{Axis, Cell, Length, Padding, Style, code};

#[derive(Clone, Copy)]
pub struct LineNumber {
    pub indent: Length,
    pub value: i16,
    pub style: Style,
}

pub struct FinishedLine<'a> {
    pub number: Option<LineNumber>,
    /// From the number, if there is one.
    pub indent: Length,
    /// They are for the taker to use up.
    pub cells: &'a mut Vec<Cell>,
    pub padding: Padding,
    /// With its padding.
    pub width: Length,
    /// After a motion from the end of the text.
    pub margin: Option<(Length, Cell)>,
}

impl Filler {
    /// Takes the line as full, and plans the padding that takes up its room. One word alone gets none.
    pub fn end_full_line(&mut self, stores: &Stores) {
        let line = &mut self.line;
        line.clear_padding();
        if stores.env.adjustment.is_on {
            if stores.is_later() {
                line.count_words(line.cells.iter().filter(|cell| cell.is(code::TIE)).count() as i16);
            }
            let gaps = line.words.wrapping_sub(1);
            let share = if gaps == 0 { line.room } else { line.room / gaps };
            line.padding = share.truncated_to(stores.metrics().adjust_step);
            line.odd_padding = line.room - line.padding * gaps;
        }
        self.cause = Cause::LineIsFull;
    }

    /// Centres the line if `.ce` says so. Even an empty one is to be sent.
    pub fn end_unfilled_line(&mut self, stores: &mut Stores) {
        if stores.env.centred_lines != 0 {
            stores.env.centred_lines -= 1;
            let shift = if stores.env.sets_lines_right { self.line.room } else { self.line.room / 2 };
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
        let (number, number_gap) =
            if stores.env.numbering.is_on { line_number(stores) } else { Default::default() };
        let (line, env) = (&self.line, &stores.env);
        let alignment = Some(env.adjustment.alignment)
            .filter(|_| env.adjustment.is_on && cause != Cause::UnfilledLineEnded);
        let (shift, padding) = match alignment {
            Some(Alignment::Centre) => {
                ((line.room / 2).rounded_to(stores.metrics().adjust_step), Padding::default())
            }
            Some(Alignment::Right) => (line.room, Padding::default()),
            Some(Alignment::Both) | None => (Length::ZERO, self.padding(stores)),
        };
        let indent = line.indent + number_gap + shift;
        let is_justified = alignment == Some(Alignment::Both) && cause == Cause::LineIsFull;
        let length = stores.within_carriage(env.line_length.get());
        let width = if is_justified { line.width.max(length - indent) } else { line.width };
        let margin = margin_character(indent + width, &mut stores.env);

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

/// Counts a line, and gives its number and the space between that and its indent.
///
/// A number is right-aligned in three digits, and a line without one gets their space. A line that `.nn` skips
/// is not counted.
#[cold]
fn line_number(stores: &mut Stores) -> (Option<LineNumber>, Length) {
    const DIGITS: i16 = 3;
    let dialect = *stores.dialect();
    let (numbering, counter) = (&mut stores.env.numbering, &mut stores.registers.entry(LINE_NUMBER).value);
    let (number, is_skipped) = (dialect.narrowed(*counter), numbering.lines_to_skip != 0);
    match numbering.lines_to_skip {
        0 => *counter = number.wrapping_add(1).into(),
        _ => numbering.lines_to_skip -= 1,
    }
    let digit = stores.characters.width_in(b'1', numbering.style);
    let (before, after) = (digit * numbering.indent, digit * numbering.gap);
    if is_skipped || number % numbering.every != 0 {
        return (None, before + digit * DIGITS + after);
    }
    let blanks = DIGITS - number.clamp(1, 999).ilog10() as i16 - 1;
    (Some(LineNumber { indent: before + digit * blanks, value: number, style: numbering.style }), after)
}

/// It stands its gap beyond the line length, or right after a text that `ends` further out.
#[inline]
fn margin_character(ends: Length, env: &mut Environment) -> Option<(Length, Cell)> {
    let margin = &mut env.margin;
    let cell = if margin.is_on { margin.cell } else { margin.cell.take() };
    margin.was_printed = margin.is_on;
    Some(((env.line_length.get() + margin.gap - ends).max(Length::ZERO), cell?))
}
