//! Turns a line of cells into a terminal's codes, as its table says.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::mem;

use super::outlet::Outlet;
use crate::nroff::cell::{Axis, Cell, Font};
use crate::nroff::formatter::Flow;
use crate::nroff::options::{Edition, Options};
use crate::termtab::{Direction, PlotMove, Termtab};
use crate::units::Length;

pub struct Typist<'a> {
    pub outlet: Outlet<'a>,
    table: &'a Termtab,
    /// With `-h`, the shortest distance that is covered by a tab.
    shortest_tab: Option<Length>,
    line: Vec<Cell>,
    /// How far the carriage is from the margin.
    column: Length,
    /// Motion that has been asked for and not yet made.
    across: Length,
    down: Length,
    /// A cell that has no font is typed in that of the cell before.
    font: Font,
    is_bold: bool,
    strikes_bold_twice: bool,
    /// The slots of the characters that the table has had no codes for.
    pub missing: BTreeSet<u8>,
}

impl<'a> Typist<'a> {
    const CAPACITY: usize = 678;

    pub fn new(table: &'a Termtab, options: &Options, output: &'a mut dyn Write) -> Self {
        let shortest_tab = table.metrics.em * if options.edition == Edition::Bsd { 2 } else { 1 };
        Self {
            outlet: Outlet::new(output, &table.controls.start, options.is_silent),
            table,
            shortest_tab: options.uses_tabs.then_some(shortest_tab),
            line: Vec::new(),
            column: Length::ZERO,
            across: Length::ZERO,
            down: Length::ZERO,
            font: Font::ROMAN,
            is_bold: false,
            strikes_bold_twice: options.emboldens && table.controls.bold_on.is_empty(),
            missing: BTreeSet::new(),
        }
    }

    #[inline]
    pub fn put(&mut self, cell: Cell) {
        if self.line.len() < Self::CAPACITY {
            self.line.push(cell);
        }
    }

    pub fn drop_line(&mut self) {
        self.line.clear();
    }

    /// Types the line `before` below the last, leaves `after` below it, and tells how many bytes that took.
    pub fn type_line(&mut self, before: Length, after: Length, underline_font: Font) -> Flow<usize> {
        let (mut line, start) = (mem::take(&mut self.line), self.outlet.bytes.len());
        (self.column, self.across) = (Length::ZERO, Length::ZERO);
        self.down += if line.is_empty() { before } else { before - self.table.metrics.line_height };
        self.move_carriage();
        if !line.is_empty() {
            line.drain(..).for_each(|cell| self.type_cell(cell, underline_font));
            self.send(&self.table.controls.newline);
        }
        (self.line, self.down) = (line, self.down + after);
        let length = self.outlet.bytes.len() - start;
        self.outlet.send_if_full().map(|()| length)
    }

    #[inline]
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
            self.missing.insert(code);
        } else if !(self.across.is_zero() && self.down.is_zero()) {
            self.move_carriage();
        }
        self.column += self.table.metrics.char_width * columns;
        self.font = cell.font().unwrap_or(self.font);
        self.set_bold(self.font == Font::BOLD);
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

    fn set_bold(&mut self, is_bold: bool) {
        let controls = &self.table.controls;
        if mem::replace(&mut self.is_bold, is_bold) != is_bold && !controls.bold_on.is_empty() {
            self.send(if is_bold { &controls.bold_on } else { &controls.bold_off });
        }
    }

    /// Typing does not move the carriage in plot mode, so a space follows it.
    fn spell(&mut self, mut codes: &[u8]) {
        let controls = &self.table.controls;
        while let Some(&code) = codes.split_off_first() {
            let Some(first) = PlotMove::from_code(code) else {
                self.outlet.bytes.push(code);
                continue;
            };
            self.send(&controls.plot_on);
            let mut is_plotting = first == PlotMove::SWITCH || self.plot(first);
            while is_plotting && let Some(&code) = codes.split_off_first() {
                match PlotMove::from_code(code) {
                    Some(motion) => is_plotting = self.plot(motion),
                    None => self.outlet.bytes.push(code),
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

    /// Makes the pending motion by the coarsest means first. What is finer than the terminal's step is lost.
    pub fn move_carriage(&mut self) {
        let from = self.column;
        self.column += self.across;
        let vertical = if self.down.is_negative() { Direction::Up } else { Direction::Down };
        if !self.down.is_zero() {
            self.feed_paper(vertical);
        }
        let horizontal = if self.across.is_negative() { Direction::Left } else { Direction::Right };
        if !self.across.is_zero() {
            self.space_over(horizontal, from);
        }
        let (across, down, table) = (mem::take(&mut self.across), mem::take(&mut self.down), self.table);
        if !(table.controls.plot_on.is_empty() || across.is_zero() && down.is_zero()) {
            self.send(&table.controls.plot_on);
            self.repeat(self.plot_step(horizontal), across / table.metrics.horizontal_step);
            self.repeat(self.plot_step(vertical), down / table.metrics.vertical_step);
            self.send(&table.controls.plot_off);
        }
    }

    /// Goes by whole and half lines, and leaves the size of what remains.
    fn feed_paper(&mut self, direction: Direction) {
        let Termtab { controls, metrics, .. } = self.table;
        let (whole, half): (&[u8], &[u8]) = match direction {
            Direction::Up => (&controls.line_up, &controls.half_up),
            // A line feed may return the carriage, which is harmless only at the margin.
            _ if self.column.is_zero() => (b"\n", &controls.half_down),
            _ => (b"", &controls.half_down),
        };
        self.down = self.down.abs();
        if !whole.is_empty() {
            self.down = self.cover(self.down, metrics.line_height, whole);
        }
        if !half.is_empty() {
            self.down = self.cover(self.down, metrics.half_line, half);
        } else {
            // The last resort is line feeds, even to go up, and then spaces from the margin.
            if self.down >= metrics.line_height {
                self.across = self.column;
            }
            self.down = self.cover(self.down, metrics.line_height, b"\n");
        }
    }

    /// Goes by tabs and whole characters, and leaves the size of what remains.
    fn space_over(&mut self, direction: Direction, mut from: Length) {
        let em = self.table.metrics.em;
        self.across = self.across.abs();
        while let (Some(shortest), Direction::Right) = (self.shortest_tab, direction) {
            let to_stop = em * 8 - from % (em * 8);
            if to_stop > self.across || to_stop < shortest || !(to_stop % em).is_zero() {
                break;
            }
            self.send(b"\t");
            self.across -= to_stop;
            from += to_stop;
        }
        self.across = self.cover(self.across, em, if direction == Direction::Left { b"\x08" } else { b" " });
    }

    /// Sends `codes` once for each `step` in `distance`, and gives what remains.
    #[inline]
    fn cover(&mut self, distance: Length, step: Length, codes: &[u8]) -> Length {
        let steps = distance / step;
        self.repeat(codes, steps);
        distance - step * steps
    }

    #[inline]
    fn repeat(&mut self, codes: &[u8], times: i16) {
        (0..times).for_each(|_| self.send(codes));
    }

    #[inline]
    fn send(&mut self, codes: &[u8]) {
        match codes {
            &[code] => self.outlet.bytes.push(code),
            _ => self.outlet.bytes.extend_from_slice(codes),
        }
    }

    pub fn close(mut self) -> io::Result<()> {
        self.send(&self.table.controls.finish);
        self.outlet.close()
    }
}
