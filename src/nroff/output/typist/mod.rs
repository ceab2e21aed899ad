//! Turns a line of cells into a terminal's codes, as its table says.

mod motion;
mod words;

use std::io::{self, Write};
use std::mem;

use super::outlet::Outlet;
use crate::nroff::cell::{Axis, Cell, Font};
use crate::nroff::formatter::Flow;
use crate::nroff::options::{Edition, Options};
use crate::termtab::{Direction, PlotMove, Termtab};
use crate::units::Length;

/// Where a line has left the carriage, and the motion that it has asked for and not made.
#[derive(Clone, Copy, Default)]
struct LeftOver {
    column: Length,
    across: Length,
    down: Length,
}

pub struct Typist<'a> {
    pub outlet: Outlet<'a>,
    table: &'a Termtab,
    /// With `-h`, the shortest distance that is covered by a tab.
    shortest_tab: Option<Length>,
    /// The line in hand, already in the terminal's codes. It waits for the paper to be fed.
    bytes: Vec<u8>,
    cells: usize,
    /// How far the carriage is from the margin.
    column: Length,
    /// Motion that has been asked for and not yet made.
    across: Length,
    down: Length,
    left_over: LeftOver,
    /// A cell that has no font is typed in that of the cell before.
    font: Font,
    is_bold: bool,
    strikes_bold_twice: bool,
    /// For each slot, whether its character has been wanted and the table had no codes for it.
    pub missing: [bool; 256],
}

impl<'a> Typist<'a> {
    const CAPACITY: usize = 678;

    pub fn new(table: &'a Termtab, options: &Options, output: &'a mut dyn Write) -> Self {
        let shortest_tab = table.metrics.em * if options.edition == Edition::Bsd { 2 } else { 1 };
        Self {
            outlet: Outlet::new(output, &table.controls.start, options.is_silent),
            table,
            shortest_tab: options.uses_tabs.then_some(shortest_tab),
            bytes: Vec::new(),
            cells: 0,
            column: Length::ZERO,
            across: Length::ZERO,
            down: Length::ZERO,
            left_over: LeftOver::default(),
            font: Font::ROMAN,
            is_bold: false,
            strikes_bold_twice: options.emboldens && table.controls.bold_on.is_empty(),
            missing: [false; 256],
        }
    }

    #[inline(always)]
    pub fn put(&mut self, cell: Cell, underline_font: Font) {
        if self.cells < Self::CAPACITY {
            self.cells += 1;
            self.type_cell(cell, underline_font);
        }
    }

    pub fn drop_line(&mut self) {
        self.bytes.clear();
        self.cells = 0;
    }

    /// Types the line `before` below the last, leaves `after` below it, and tells how many bytes that took.
    pub fn type_line(&mut self, before: Length, after: Length) -> Flow<usize> {
        let (is_blank, start) = (self.cells == 0, self.outlet.bytes.len());
        let left_over = LeftOver { column: self.column, across: self.across, down: self.down + after };
        let LeftOver { down, .. } = mem::replace(&mut self.left_over, left_over);
        let feed = down + if is_blank { before } else { before - self.table.metrics.line_height };
        self.move_between_lines(LeftOver { down: feed, ..LeftOver::default() });
        if !is_blank {
            self.send(&self.table.controls.newline);
            self.outlet.bytes.extend_from_slice(&self.bytes);
            self.drop_line();
        }
        let length = self.outlet.bytes.len() - start;
        self.outlet.send_if_full().map(|()| length)
    }

    /// Makes the motion that the last line ended with.
    pub fn finish_moving(&mut self) {
        self.move_between_lines(self.left_over);
    }

    #[inline]
    fn move_between_lines(&mut self, LeftOver { column, across, down }: LeftOver) {
        (self.column, self.across, self.down) = (column, across, down);
        if !self.across.is_zero() || !self.down.is_zero() {
            mem::swap(&mut self.bytes, &mut self.outlet.bytes);
            self.move_carriage();
            mem::swap(&mut self.bytes, &mut self.outlet.bytes);
        }
        self.column = Length::ZERO;
    }

    #[inline(always)]
    fn type_cell(&mut self, cell: Cell, underline_font: Font) {
        match (cell.as_motion(), cell.low_byte()) {
            (Some((Axis::Across, distance)), _) => self.across += distance,
            (Some((Axis::Down, distance)), _) => self.down += distance,
            (None, b' ') => self.across += self.table.metrics.char_width,
            (None, ..b' ') => {}
            (None, code) => self.type_character(cell, code, underline_font),
        }
    }

    fn type_character(&mut self, cell: Cell, code: u8, underline_font: Font) {
        let glyph = self.table.glyphs.get(code);
        let columns = if cell.is_spacing_character() { glyph.columns.into() } else { 0 };
        if glyph.codes.is_empty() {
            self.missing[usize::from(code)] = true;
        } else {
            self.catch_up();
        }
        self.column += self.table.metrics.char_width * columns;
        self.take_font(cell.font());
        if self.font == underline_font {
            self.repeat(b"_", columns);
            self.repeat(b"\x08", columns);
        }
        if self.is_bold && self.strikes_bold_twice && !glyph.codes.trim_ascii().is_empty() {
            self.spell(glyph.codes);
            self.repeat(b"\x08", glyph.columns.into());
        }
        self.spell(glyph.codes);
        self.repeat(b"\x08", i16::from(glyph.columns) - columns);
    }

    #[inline(always)]
    fn take_font(&mut self, font: Option<Font>) {
        self.font = font.unwrap_or(self.font);
        let (controls, is_bold) = (&self.table.controls, self.font == Font::BOLD);
        if mem::replace(&mut self.is_bold, is_bold) != is_bold && !controls.bold_on.is_empty() {
            self.send(if is_bold { &controls.bold_on } else { &controls.bold_off });
        }
    }

    /// Typing does not move the carriage in plot mode, so a space follows it.
    fn spell(&mut self, mut codes: &[u8]) {
        let controls = &self.table.controls;
        while let Some(&code) = codes.split_off_first() {
            let Some(first) = PlotMove::from_code(code) else {
                self.bytes.push(code);
                continue;
            };
            self.send(&controls.plot_on);
            let mut is_plotting = first == PlotMove::SWITCH || self.plot(first);
            while is_plotting && let Some(&code) = codes.split_off_first() {
                match PlotMove::from_code(code) {
                    Some(motion) => is_plotting = self.plot(motion),
                    None => self.bytes.push(code),
                }
            }
            self.send(&controls.plot_off);
            self.send(b" ");
        }
    }

    /// False for a move of no steps, which ends plotting.
    fn plot(&mut self, motion: PlotMove) -> bool {
        self.repeat(self.plot_step(motion.direction), motion.steps.into());
        motion.steps != 0
    }

    fn plot_step(&self, direction: Direction) -> &'a [u8] {
        let controls = &self.table.controls;
        match direction {
            Direction::Right => &controls.plot_right,
            Direction::Left => &controls.plot_left,
            Direction::Down => &controls.plot_down,
            Direction::Up => &controls.plot_up,
        }
    }

    #[inline]
    fn repeat(&mut self, codes: &[u8], times: i16) {
        match codes {
            &[code] if times > 1 => self.bytes.resize(self.bytes.len() + times as usize, code),
            _ => (0..times).for_each(|_| self.send(codes)),
        }
    }

    #[inline]
    fn send(&mut self, codes: &[u8]) {
        match codes {
            &[code] => self.bytes.push(code),
            _ => self.bytes.extend_from_slice(codes),
        }
    }

    pub fn close(mut self) -> io::Result<()> {
        self.outlet.bytes.extend_from_slice(&self.table.controls.finish);
        self.outlet.close()
    }
}
