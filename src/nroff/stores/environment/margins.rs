//! What stands beside a line of text: its number at the left, and the margin character at the right.

use super::{Environment, Measure};
use crate::nroff::stores::Stores;
use crate::nroff::stores::registers::LINE_NUMBER;
use crate::nroff::vocabulary::{Cell, Length, Style};

/// The settings of `.nm` and `.nn`. The gap and the indent are counted in digits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Numbering {
    is_on: bool,
    lines_to_skip: i16,
    every: i16,
    gap: i16,
    indent: i16,
    style: Style,
}

impl Default for Numbering {
    fn default() -> Self {
        Self { is_on: false, lines_to_skip: 0, every: 1, gap: 1, indent: 0, style: Style::empty() }
    }
}

/// A number to be printed before a line.
#[derive(Clone, Copy)]
pub struct LineNumber {
    pub indent: Length,
    pub value: i16,
    pub style: Style,
}

/// The character of `.mc`. One that is turned off before it has been printed still marks one line
/// (V7 n5.c, casemc).
#[derive(Clone, Copy, Debug)]
pub(super) struct MarginCharacter {
    cell: Option<Cell>,
    is_on: bool,
    was_printed: bool,
    gap: Length,
}

impl MarginCharacter {
    pub(super) fn new(gap: Length) -> Self {
        Self { cell: None, is_on: false, was_printed: false, gap }
    }
}

impl Environment {
    pub fn number_lines(&mut self, is_on: bool) {
        (self.numbering.lines_to_skip, self.numbering.is_on) = (0, is_on);
    }

    /// Takes the last three operands of `.nm`, and the present font. A setting that is not given stays as it was.
    pub fn lay_out_numbers(&mut self, [every, gap, indent]: [Option<i16>; 3]) {
        let numbering = &mut self.numbering;
        numbering.every = every.map_or(numbering.every, |every| every.max(1));
        numbering.gap = gap.map_or(numbering.gap, |gap| gap.max(0));
        numbering.indent = indent.map_or(numbering.indent, |indent| indent.max(0));
        numbering.style = self.fonts.style();
    }

    pub fn leave_unnumbered(&mut self, lines: i16) {
        self.numbering.lines_to_skip = lines.max(1);
    }

    pub fn start_marking_margin(&mut self, cell: Cell) {
        (self.margin.cell, self.margin.is_on) = (Some(cell), true);
    }

    pub fn stop_marking_margin(&mut self) {
        let cell = self.margin.cell.filter(|_| !self.margin.was_printed);
        self.margin = MarginCharacter { cell, ..MarginCharacter::new(self.margin.gap) };
    }

    pub fn set_margin_gap(&mut self, gap: Length) {
        self.margin.gap = gap.max(Length::ZERO);
    }

    /// The margin character for a line whose text `ends` there, and the motion that leads to it. The character stands
    /// its gap beyond the line length, or right after a text that ends further out.
    #[inline]
    pub fn take_margin_character(&mut self, ends: Length) -> Option<(Length, Cell)> {
        let margin = &mut self.margin;
        let cell = if margin.is_on { margin.cell } else { margin.cell.take() };
        margin.was_printed = margin.is_on;
        Some(((self.get(Measure::LineLength) + self.margin.gap - ends).max(Length::ZERO), cell?))
    }
}

impl Stores {
    /// Counts an output line, and returns its number and the space between that and its indent.
    #[inline]
    pub fn take_line_number(&mut self) -> (Option<LineNumber>, Length) {
        if self.env.numbering.is_on { self.count_numbered_line() } else { Default::default() }
    }

    /// A number is right-aligned in three digits, and a line without one gets their space. A line that `.nn` skips
    /// is not counted.
    #[cold]
    fn count_numbered_line(&mut self) -> (Option<LineNumber>, Length) {
        const DIGITS: i16 = 3;
        let (numbering, counter) = (&mut self.env.numbering, &mut self.registers.entry(LINE_NUMBER).value);
        let (number, is_skipped) = (self.dialect.narrowed(*counter), numbering.lines_to_skip != 0);
        match numbering.lines_to_skip {
            0 => *counter = number.wrapping_add(1).into(),
            _ => numbering.lines_to_skip -= 1,
        }
        let digit = self.characters.width_in(b'1', numbering.style);
        let (before, after) = (digit * numbering.indent, digit * numbering.gap);
        if is_skipped || number % numbering.every != 0 {
            return (None, before + digit * DIGITS + after);
        }
        let blanks = DIGITS - number.clamp(1, 999).ilog10() as i16 - 1;
        (Some(LineNumber { indent: before + digit * blanks, value: number, style: numbering.style }), after)
    }
}
