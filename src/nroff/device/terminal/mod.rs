//! A printing terminal, driven as its table says.

mod fast;
mod motion;

use std::mem;

use self::fast::Keys;
use super::{Device, End, Feed, Metrics, MountedFonts, Pause, Settings, Size};
use crate::charset::slot_of;
use crate::nroff::vocabulary::{Axis, Cell, Font, Gaps, Length, Style, Translation, code};
use crate::termtab::Termtab;

#[derive(Clone, Copy)]
pub struct TerminalOptions {
    /// A line's cells beyond these are lost without a word (V7 n10.c, ptout).
    pub capacity: usize,
    /// Lines are adjusted in the finest steps that the carriage can make.
    pub spaces_evenly: bool,
    /// If tabs are sent at all, the fewest spaces that one is sent for.
    pub shortest_tab: Option<i16>,
    /// Bold is struck twice where the table has no codes for it.
    pub emboldens: bool,
    /// Nothing is to be printed.
    pub is_silent: bool,
}

/// Where a line has left the carriage, and the motion that it has asked for and not made.
#[derive(Clone, Copy, Default)]
struct LeftOver {
    column: Length,
    across: Length,
    down: Length,
}

pub struct Terminal<'a> {
    table: &'a Termtab,
    adjust_step: Length,
    shortest_tab: Option<Length>,
    /// The line in hand, already in the terminal's codes. It waits for the paper to be fed.
    bytes: Vec<u8>,
    cells: usize,
    capacity: usize,
    /// How far the carriage is from the margin.
    column: Length,
    /// Motion that has been asked for and not yet made.
    across: Length,
    down: Length,
    left_over: LeftOver,
    /// A cell that has no font is typed in that of the cell before (V7 n10.c, ptout1).
    font: Font,
    underline_font: Font,
    is_bold: bool,
    strikes_bold_twice: bool,
    is_silent: bool,
    left_out: [bool; 256],
    keys: Keys,
}

impl Device for Terminal<'_> {
    fn metrics(&self) -> Metrics {
        let table = &self.table.metrics;
        Metrics {
            is_terminal: true,
            is_ascii: true,
            inch: Self::INCH,
            horizontal_step: table.horizontal_step,
            vertical_step: table.vertical_step,
            local_vertical_step: table.vertical_step,
            right_margin: None,
            adjust_step: self.adjust_step,
            size: Size {
                points: 10,
                style: Style::size(10),
                em: table.em,
                en: table.em,
                half_height: table.half_line,
            },
            page_offset: Length::ZERO,
            tab_stops: (16, table.em * 8),
            pitch: Some(table.char_width),
        }
    }

    fn fixed_width(&self, code: u8) -> Length {
        self.table.metrics.char_width * self.table.glyphs.get(code).columns.into()
    }

    /// A table that can plot, or has Greek type, has been made with care for mathematics. Any other is trusted only
    /// with the pieces of rules and brackets. None has a dash that is longer than a hyphen.
    fn has_glyph(&self, code: u8) -> bool {
        const SHIFT_OUT: u8 = 0o16;
        const ALPHA: u8 = slot_of(*b"*a").unwrap();
        const PIECES: [u8; 25] =
            slots_of(b"hy ru ul rn br bv lt lb rt rb lk rk lf rf lc rc sl pl mi eq or ** aa ga fm");
        let Termtab { glyphs, controls, .. } = self.table;
        let is_trusted = !controls.plot_on.is_empty()
            || glyphs.get(ALPHA).codes.contains(&SHIFT_OUT)
            || PIECES.contains(&code);
        !glyphs.get(code).codes.is_empty() && code != code::EM_DASH && is_trusted
    }

    fn can_underline(&self, code: u8) -> bool {
        self.table.glyphs.get(code).underlined
    }

    fn set_underline_font(&mut self, font: Font) {
        self.underline_font = font;
    }

    fn start(&self) -> &[u8] {
        &self.table.controls.start
    }

    fn put(&mut self, cell: Cell) {
        if self.cells < self.capacity {
            self.cells += 1;
            self.type_cell(cell);
        }
    }

    fn put_words(&mut self, cells: &[Cell], translation: &Translation, gaps: &mut Gaps) -> usize {
        self.type_words(cells, translation, &mut gaps.padding).unwrap_or(0)
    }

    fn put_all(&mut self, cells: &[Cell]) {
        self.type_line(cells);
    }

    /// With `-z`, what `\x` asks for is never used up (V7 n2.c, pchar1).
    fn takes_extra_space(&self) -> bool {
        !self.is_silent
    }

    fn end_line(&mut self, Feed { before, after }: Feed, _: Settings, output: &mut Vec<u8>) {
        let is_blank = mem::take(&mut self.cells) == 0;
        let left_over = LeftOver { column: self.column, across: self.across, down: self.down + after };
        let LeftOver { down, .. } = mem::replace(&mut self.left_over, left_over);
        let feed = down + if is_blank { before } else { before - self.table.metrics.line_height };
        self.move_between_lines(LeftOver { down: feed, ..LeftOver::default() }, output);
        if !is_blank {
            self.send(&self.table.controls.newline);
            output.append(&mut self.bytes);
        }
    }

    fn pause(&mut self, _: &MountedFonts, _: &mut Vec<u8>) -> Pause {
        Pause::WaitForPaper
    }

    fn finish(&mut self, end: End, output: &mut Vec<u8>) {
        if end != End::Halted {
            self.move_between_lines(self.left_over, output);
        }
        output.extend_from_slice(&self.table.controls.finish);
    }

    fn has_left_out(&self, code: u8) -> bool {
        self.left_out[usize::from(code)]
    }
}

impl<'a> Terminal<'a> {
    /// The tables count in 240ths of an inch.
    pub const INCH: Length = Length(240);

    pub fn new(table: &'a Termtab, options: TerminalOptions) -> Self {
        let metrics = &table.metrics;
        Self {
            table,
            adjust_step: if options.spaces_evenly { metrics.horizontal_step } else { metrics.adjust_step },
            shortest_tab: options.shortest_tab.map(|spaces| metrics.em * spaces),
            bytes: Vec::new(),
            cells: 0,
            capacity: options.capacity,
            column: Length::ZERO,
            across: Length::ZERO,
            down: Length::ZERO,
            left_over: LeftOver::default(),
            font: Font::ROMAN,
            underline_font: Font::ITALIC,
            is_bold: false,
            strikes_bold_twice: options.emboldens && table.controls.bold_on.is_empty(),
            is_silent: options.is_silent,
            left_out: [false; 256],
            keys: Keys::new(table),
        }
    }

    #[cfg(test)]
    pub fn model_37() -> Self {
        let options = TerminalOptions {
            capacity: 678,
            spaces_evenly: false,
            shortest_tab: None,
            emboldens: false,
            is_silent: false,
        };
        Self::new(Termtab::builtin("37").unwrap(), options)
    }

    #[inline]
    fn move_between_lines(&mut self, LeftOver { column, across, down }: LeftOver, output: &mut Vec<u8>) {
        (self.column, self.across, self.down) = (column, across, down);
        if !self.across.is_zero() || !self.down.is_zero() {
            mem::swap(&mut self.bytes, output);
            self.move_carriage();
            mem::swap(&mut self.bytes, output);
        }
        self.column = Length::ZERO;
    }

    #[inline]
    fn type_cell(&mut self, cell: Cell) {
        match (cell.as_motion(), cell.low_byte()) {
            (Some((Axis::Across, distance)), _) => self.across += distance,
            (Some((Axis::Down, distance)), _) => self.down += distance,
            (None, b' ') => self.across += self.table.metrics.char_width,
            (None, ..b' ') => {}
            (None, code) => self.type_character(cell, code),
        }
    }

    #[inline(never)]
    fn type_character(&mut self, cell: Cell, code: u8) {
        let glyph = self.table.glyphs.get(code);
        let columns = if cell.is_spacing_character() { glyph.columns.into() } else { 0 };
        if glyph.codes.is_empty() {
            self.left_out[usize::from(code)] = true;
        } else {
            self.catch_up();
        }
        self.column += self.table.metrics.char_width * columns;
        self.take_font(cell.font());
        if self.font == self.underline_font {
            self.repeat(b"_", columns);
            self.repeat(b"\x08", columns);
        }
        if self.is_bold && self.strikes_bold_twice && !glyph.codes.trim_ascii().is_empty() {
            self.table.controls.spell(glyph.codes, &mut self.bytes);
            self.repeat(b"\x08", glyph.columns.into());
        }
        self.table.controls.spell(glyph.codes, &mut self.bytes);
        self.repeat(b"\x08", i16::from(glyph.columns) - columns);
    }

    #[inline]
    fn take_font(&mut self, font: Option<Font>) {
        self.font = font.unwrap_or(self.font);
        let (controls, is_bold) = (&self.table.controls, self.font == Font::BOLD);
        if mem::replace(&mut self.is_bold, is_bold) != is_bold && !controls.bold_on.is_empty() {
            self.send(if is_bold { &controls.bold_on } else { &controls.bold_off });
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
}

/// The slots of special characters, from their names with a space between each two.
const fn slots_of<const COUNT: usize>(names: &[u8]) -> [u8; COUNT] {
    let (mut slots, mut index) = ([0; COUNT], 0);
    while index < COUNT {
        slots[index] = slot_of([names[3 * index], names[3 * index + 1]]).unwrap();
        index += 1;
    }
    slots
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_fed_spaced_and_underlined() {
        let (mut terminal, mut output) = (Terminal::model_37(), Vec::new());
        let size = terminal.metrics().size.style;
        let settings = Settings {
            fonts: &MountedFonts::default(),
            style: size,
            optional_hyphen: 0,
            has_fast_paths: false,
            page_offset: Length::ZERO,
        };
        terminal.put(Cell::motion(Axis::Across, Length(48)));
        terminal.put(Cell::new(b'a', size | Font::ITALIC.bits()));
        terminal.put(Cell::motion(Axis::Down, Length(-20)));
        terminal.put(Cell::new(b'b', size));
        terminal.end_line(Feed { before: Length(80), after: Length::ZERO }, settings, &mut output);
        assert_eq!(output, b"\n  _\x08a\x1b8b\n");
    }
}
