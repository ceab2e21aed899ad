//! Tabs, leaders and fields. They are settled as the input is read, by the width of the input line.

use crate::message::Message;
use crate::nroff::cell::{Cell, code};
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::options::Edition;
use crate::units::Length;

const MAX_FIELD_CELLS: usize = 254;
const MAX_PADDINGS: usize = 10;

/// The values are the bits that V7 stored beside a stop's position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i16)]
pub enum TabAlignment {
    Left = 0,
    Centre = 0o40000,
    Right = i16::MIN,
}

/// A stop at zero ends the list. Those beyond it stay, and a tab in the operands of `.ta` may come upon them.
#[derive(Clone, Debug)]
pub struct TabStops([(Length, TabAlignment); TabStops::MAX + 1]);

impl TabStops {
    pub const MAX: usize = 34;
    const POSITION_BITS: i16 = 0o37777;

    pub fn every(interval: Length) -> Self {
        let stop = |index| if index < 16 { interval * (index as i16 + 1) } else { Length::ZERO };
        Self(std::array::from_fn(|index| (stop(index), TabAlignment::Left)))
    }

    pub fn set(&mut self, index: usize, position: Length, alignment: TabAlignment) {
        if let Some(stop) = self.0.get_mut(index) {
            *stop = (Length(position.0 & Self::POSITION_BITS), alignment);
        }
    }

    pub fn end_at(&mut self, index: usize) {
        self.set(index, Length::ZERO, TabAlignment::Left);
    }

    /// V7's list of a word's breaks has room for nine and an end mark, and the tab stops come next in memory.
    /// Each further break replaces a stop with the address of its letter, and the end mark ends the stops.
    pub fn overwrite_with_breaks(&mut self, cells: &[usize]) {
        const ADDRESS_OF_WORD: usize = 45204;
        for (index, cell) in cells.iter().enumerate() {
            self.set(index, Length((ADDRESS_OF_WORD + 2 * cell) as i16), TabAlignment::Right);
        }
        self.end_at(cells.len());
    }

    /// What a `+` adds to in setting the stop at `index`. V7 takes the alignment for part of the position.
    pub fn base_for(&mut self, index: usize, edition: Edition) -> Length {
        let (position, alignment) = self.0[index.saturating_sub(1)];
        if edition == Edition::V7 {
            return position + Length(alignment as i16);
        }
        self.set(index, position, TabAlignment::Left);
        position
    }

    /// The distance to the first stop beyond `position`.
    fn after(&self, position: Length) -> Option<(Length, TabAlignment)> {
        let stops = self.0.iter().take_while(|(stop, _)| !stop.is_zero());
        stops
            .map(|&(stop, alignment)| (stop - position, alignment))
            .find(|(distance, _)| distance.is_positive())
    }
}

impl Formatter<'_> {
    pub(super) fn begins_field(&self, code: u8) -> bool {
        code == b'\t' || code == code::LEADER || Some(code) == self.alphabet.field_delimiter()
    }

    /// Settles the tab, leader or field that `opener` begins, and gives its first cell if it has one ready.
    pub(super) fn field(&mut self, opener: u8) -> Flow<Option<Cell>> {
        let is_delimited = Some(opener) == self.alphabet.field_delimiter();
        if !is_delimited {
            let fill = if opener == b'\t' { self.env.tab_fill } else { self.env.leader_fill };
            self.input.repeat(Cell::new(fill, self.env.fonts.style()), 0);
        }
        let Some((room, alignment)) = self.env.tab_stops.after(self.reader.position) else {
            if is_delimited {
                let message = Message::new("a field has no tab stop to reach").worded("Zero field width.\n");
                self.report(message.hinted("set more stops with .ta"))?;
            }
            return Ok(None);
        };
        self.reader.is_in_field = true;
        let first = match alignment {
            _ if is_delimited => self.padded_field(opener, room).map(|()| None),
            TabAlignment::Left => self.left_tab(room).map(Some),
            _ => self.aligned_tab(room, alignment).map(Some),
        };
        self.reader.is_in_field = false;
        first
    }

    /// Queues as many fill characters as fit, and gives the distance that is left over.
    /// In the text of an aligned tab, a `\l` or the end of a string may have replaced the fill character.
    fn fill_up(&mut self, room: Length) -> Flow<Length> {
        let fill = self.input.repeated();
        let width = self.width(fill);
        let count = if room.is_positive() && !width.is_zero() { room / width } else { 0 };
        self.repeat(fill, count)?;
        Ok(room - width * count)
    }

    fn left_tab(&mut self, room: Length) -> Flow<Cell> {
        let rest = self.fill_up(room)?;
        if rest.is_zero() { self.next_uninterpreted() } else { Ok(Cell::tab_motion(rest)) }
    }

    /// The text up to the next tab is read to be measured, and then read again.
    fn aligned_tab(&mut self, room: Length, alignment: TabAlignment) -> Flow<Cell> {
        let (mut cells, mut width) = (Vec::new(), Length::ZERO);
        loop {
            let cell = self.next()?;
            cells.push(cell);
            if matches!(cell.code(), Some(b'\t' | b'\n' | code::LEADER)) {
                break;
            }
            width += self.width(cell);
            if cells.len() >= MAX_FIELD_CELLS {
                cells.push(cell);
                break;
            }
        }
        let rest = self.fill_up(room - if alignment == TabAlignment::Right { width } else { width / 2 })?;
        self.input.interpolate_field(&cells);
        self.reader.at_line_end = false;
        Ok(self.motion(rest.truncated_to(self.metrics.horizontal_step)))
    }

    fn padded_field(&mut self, delimiter: u8, room: Length) -> Flow {
        let (mut cells, mut paddings, mut width) = (Vec::new(), Vec::new(), Length::ZERO);
        let mut ended_line = false;
        while cells.len() < MAX_FIELD_CELLS && paddings.len() < MAX_PADDINGS {
            let cell = self.next()?;
            if cell.is(self.alphabet.field_padding) {
                paddings.push(cells.len());
            } else if cell.is(delimiter) || cell.is(b'\n') {
                ended_line = std::mem::take(&mut self.reader.at_line_end);
                break;
            } else {
                width += self.width(cell);
            }
            cells.push(cell);
        }
        if paddings.is_empty() {
            paddings.push(cells.len());
            cells.push(Cell::GAP);
        }
        cells.extend(ended_line.then_some(Cell::NEWLINE));
        self.share_out(room - width, &paddings, &mut cells);
        self.input.interpolate_field(&cells);
        Ok(())
    }

    /// Turns the paddings into equal motions. The last ones take the steps that are left over.
    fn share_out(&self, slack: Length, paddings: &[usize], cells: &mut [Cell]) {
        let (count, step) = (paddings.len() as i16, self.metrics.horizontal_step);
        let share = (slack / count).truncated_to(step);
        let motion =
            if (slack / count).is_negative() { self.motion(share).backward() } else { self.motion(share) };
        let mut left_over = (slack - share * count).abs();
        for &at in paddings.iter().rev() {
            let extra = if left_over.is_zero() { Length::ZERO } else { step };
            cells[at] = motion.lengthened(extra);
            left_over -= extra;
        }
    }
}
