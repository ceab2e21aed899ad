//! Turns the input into cells, obeying escapes on the way.
//!
//! The reader is pulled one cell at a time, because an escape may interpolate text in the middle of
//! anything, even of another escape's name.

mod arguments;
mod drawing;
mod escapes;
mod expression;
mod fields;
mod operands;
mod runs;

use std::mem;

pub use expression::{Numeral, Scale, apply_operator, evaluate_flag};
pub use fields::{TabAlignment, TabStops};
pub use operands::{Change, Unit};

use super::alphabet::Plain;
use super::cell::{Axis, Cell, Style, code};
use super::formatter::{Flow, Formatter};
use crate::limits::Limit;
use crate::units::Length;

#[derive(Default)]
pub struct Reader {
    /// Copy mode: only the escapes that interpolate are obeyed, and characters get no font.
    is_copying: bool,
    /// Cells read for an escape's own use do not count toward `position`.
    is_in_escape: bool,
    is_in_field: bool,
    nesting: usize,
    /// The newline has been read, and is read again and again until the next line is begun.
    pub at_line_end: bool,
    /// The rest of the line is wanted, and a trap or the end of a request must not discard it.
    pub keeps_line: bool,
    /// The width of the input line so far, which tabs are measured from.
    pub position: Length,
    pub last_width: Length,
    /// What a backspace that stays in the text takes back.
    last_character_width: Length,
    pub lines_read: i16,
    pub scale: Scale,
    /// The spacing that the diverted line being read was given, in no-fill mode.
    pub diverted_spacing: Option<Length>,
    /// The plain cells taken last, kept so that no run allocates.
    run: Vec<Cell>,
}

impl Reader {
    /// Forgets whatever was half done when the input ended.
    pub fn recover(&mut self) {
        (self.is_copying, self.is_in_escape, self.is_in_field, self.nesting) = (false, false, false, 0);
    }
}

impl Formatter<'_> {
    /// The next cell, with all escapes before it obeyed.
    #[inline]
    pub fn next(&mut self) -> Flow<Cell> {
        match self.input.take_unread() {
            Some(cell) => Ok(self.read_again(cell)),
            None => self.next_fresh(),
        }
    }

    #[inline(always)]
    fn read_again(&mut self, cell: Cell) -> Cell {
        if cell.is(b'\n') {
            self.reader.at_line_end = true;
        }
        cell
    }

    /// A cell that has been read before.
    #[inline]
    fn repeated_cell(&mut self) -> Option<Cell> {
        let unread = self.input.take_unread().map(|cell| self.read_again(cell));
        unread.or(self.reader.at_line_end.then_some(Cell::NEWLINE))
    }

    #[inline(never)]
    fn next_fresh(&mut self) -> Flow<Cell> {
        if self.reader.at_line_end {
            return Ok(Cell::NEWLINE);
        }
        self.take_simple_cell().map_or_else(|| self.next_after_interpolation(), Ok)
    }

    /// Macros are full of interpolations, so their starts and ends are looked for first.
    #[inline(never)]
    fn next_after_interpolation(&mut self) -> Flow<Cell> {
        while self.input.drop_finished_interpolation()
            || self.take_common_escape()?
            || self.input.leave_finished_macro()
        {
            if let Some(cell) = self.repeated_cell().or_else(|| self.take_simple_cell()) {
                return Ok(cell);
            }
        }
        self.next_with_care()
    }

    #[inline(always)]
    fn end_line(&mut self) {
        (self.reader.at_line_end, self.reader.position) = (true, Length::ZERO);
        self.reader.lines_read = self.reader.lines_read.wrapping_add(self.input.is_reading_file().into());
    }

    #[inline(never)]
    fn next_with_care(&mut self) -> Flow<Cell> {
        let cell = loop {
            let raw = self.next_uninterpreted()?;
            if let Some(cell) = self.interpret(raw)? {
                break cell;
            }
            if let Some(cell) = self.repeated_cell() {
                return Ok(cell);
            }
        };
        if cell.is(b'\n') {
            self.end_line();
        }
        let (width, before) = (self.width(cell), self.reader.last_character_width);
        self.note_read(width, width);
        if cell.is_motion() || !width.is_positive() {
            self.reader.last_character_width = before;
        }
        Ok(cell)
    }

    #[inline(always)]
    fn note_read(&mut self, total_width: Length, last_width: Length) {
        if !self.reader.is_in_escape {
            self.reader.position += total_width;
            (self.reader.last_width, self.reader.last_character_width) = (last_width, last_width);
        }
    }

    /// What a cell stands for; `None` if its whole effect is on the state or on what comes next.
    #[inline]
    fn interpret(&mut self, cell: Cell) -> Flow<Option<Cell>> {
        let is_active = !self.reader.is_copying;
        match cell.code() {
            Some(code::ESCAPE) => self.nested(Self::escape),
            Some(code::SPACING) => {
                let spacing = Length(self.next_number()?);
                if !self.env.is_filling() {
                    self.reader.diverted_spacing = Some(spacing).filter(|spacing| !spacing.is_zero());
                }
                Ok(None)
            }
            Some(code::REPEAT) => self.begin_repeat().map(|()| None),
            Some(code) if is_active && !self.reader.is_in_field && self.begins_field(code) => {
                self.nested(|formatter| formatter.field(code))
            }
            Some(code::BACKSPACE) if is_active => Ok(Some(self.motion(-self.alphabet.width_of_code(b' ')))),
            _ => Ok(Some(cell)),
        }
    }

    /// Runs something that reads for its own use, and may so come to call itself.
    #[inline]
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        self.descend()?;
        let outer = mem::replace(&mut self.reader.is_in_escape, true);
        let result = read(self)?;
        self.reader.is_in_escape = outer;
        self.reader.nesting -= 1;
        Ok(result)
    }

    fn descend(&mut self) -> Flow {
        self.reader.nesting += 1;
        if self.reader.nesting > self.policy.limits.nesting {
            Err(self.exceed(Limit::Nesting))
        } else {
            Ok(())
        }
    }

    /// Only the low eight bits of the count are heeded, so a rule is at most 255 characters long.
    fn begin_repeat(&mut self) -> Flow {
        let count = self.next_number()?;
        if count >= 0 {
            let cell = self.next_uninterpreted()?;
            if !cell.is(code::REPEAT) {
                self.repeat(cell, count & 0xff)?;
            }
        }
        Ok(())
    }

    fn repeat(&mut self, cell: Cell, times: i16) -> Flow {
        self.input.repeat(cell, times);
        self.spend(usize::from(times as u16))
    }

    /// The next cell in the current font, with the escape character recognised but not obeyed.
    #[inline(always)]
    fn next_uninterpreted(&mut self) -> Flow<Cell> {
        if let Some(cell) = self.input.take_ahead().or_else(|| self.input.take_repeat()) {
            return Ok(cell);
        }
        let cell = loop {
            let cell = self.next_stored()?;
            if !cell.is_nothing() && !cell.is(code::GAP) {
                break cell.dressed(self.input_style());
            }
        };
        let is_escape = self.alphabet.escape().is_some_and(|escape| cell.is(escape));
        Ok(if is_escape { cell.with_code(code::ESCAPE) } else { cell })
    }

    fn next_number(&mut self) -> Flow<i16> {
        let pending = self.input.take_ahead().or_else(|| self.input.take_repeat());
        pending.map_or_else(|| self.next_stored(), Ok).map(Cell::as_number)
    }

    #[inline(always)]
    fn next_stored(&mut self) -> Flow<Cell> {
        self.input.take().map_or_else(|| self.next_beyond_passage(), Ok)
    }

    #[inline(never)]
    fn next_beyond_passage(&mut self) -> Flow<Cell> {
        loop {
            match self.input.take() {
                Some(cell) => return Ok(cell),
                None if self.input.is_reading_file() => self.read_on()?,
                None => return Ok(self.input.pop()),
            }
        }
    }

    #[inline]
    fn input_style(&self) -> Style {
        if self.reader.is_copying { Style::empty() } else { self.env.fonts.style() }
    }

    #[inline]
    pub fn copying<T>(&mut self, read: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        let outer = mem::replace(&mut self.reader.is_copying, true);
        let result = read(self);
        self.reader.is_copying = outer;
        result
    }

    /// Discards the rest of the line, unless it is being kept. Its escapes still interpolate and count.
    #[inline(always)]
    pub fn discard_line(&mut self) -> Flow {
        if self.reader.keeps_line {
            return Ok(());
        }
        self.input.take_unread();
        self.reader.at_line_end |= self.input.take_ahead().is_some_and(|cell| cell.is(b'\n'));
        if self.reader.at_line_end || !self.ending.has_begun() && self.skip_plain_line(Plain::TO_READ) {
            self.reader.position = Length::ZERO;
            return Ok(());
        }
        self.discard_with_care()
    }

    #[inline(never)]
    fn discard_with_care(&mut self) -> Flow {
        while !(self.reader.at_line_end || self.ending.has_begun() && self.input.depth() == 0) {
            self.skip_plain(Plain::TO_READ);
            self.copying(Self::next)?;
        }
        self.reader.position = Length::ZERO;
        Ok(())
    }

    #[inline]
    pub fn width(&self, cell: Cell) -> Length {
        match cell.as_motion() {
            Some((Axis::Across, distance)) => distance,
            None if cell.is(code::BACKSPACE) => -self.reader.last_character_width,
            None if cell.is_spacing_character() => self.alphabet.width_of_code(cell.low_byte()),
            _ => Length::ZERO,
        }
    }

    /// A motion along the axis of the number being read, which is across unless that is a vertical one.
    fn motion(&self, distance: Length) -> Cell {
        Cell::motion(self.reader.scale.axis, distance)
    }
}
