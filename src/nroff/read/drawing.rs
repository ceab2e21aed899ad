//! The escapes that draw: lines, brackets and overstrikes. Each interpolates characters and motions.

use std::cmp::Reverse;

use crate::nroff::cell::{Axis, Cell, Style, code};
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::options::Edition;
use crate::units::Length;

const MAX_OVERSTRUCK: usize = 10;
const MAX_BRACKET_PIECES: usize = 126;
const MAX_VERTICAL_LINE_CELLS: usize = 253;

impl Formatter<'_> {
    /// `\z`.
    pub(super) fn zero_width(&mut self) -> Flow<Cell> {
        self.next().map(|cell| if cell.is_motion() { cell } else { cell.with(Style::ZERO_WIDTH) })
    }

    /// `\l`.
    pub(super) fn horizontal_line(&mut self) -> Flow {
        let Some(delimiter) = self.next()?.code() else { return Ok(()) };
        self.reader.scale.axis = Axis::Across;
        let signed_length = self.read_escape_length(self.metrics.em, Axis::Across)?;
        if signed_length.is_zero() {
            return self.skip_past(delimiter).map(drop);
        }
        let mut pen = self.next()?;
        while pen.is(code::FILLER) && delimiter != code::FILLER {
            pen = self.next()?;
        }
        if pen.is(delimiter) {
            self.input.unread(pen);
            pen = Cell::new(code::RULE, self.env.fonts.style());
        }

        let (length, pen_width) = (signed_length.abs(), self.width(pen));
        let (strokes, rest) = (length / pen_width, length % pen_width);
        let mut cells = Vec::from_iter(signed_length.is_negative().then(|| self.motion(signed_length)));
        if strokes == 0 {
            let overhang = pen_width - length;
            cells.extend([self.motion(-(overhang / 2)), pen, self.motion(overhang / 2 - overhang)]);
        } else {
            if !rest.is_zero() {
                let joins_up = matches!(pen.code(), Some(code::RULE | code::UNDERRULE | code::ROOT_RULE));
                cells.extend(joins_up.then_some(pen.with(Style::ZERO_WIDTH)));
                cells.push(self.motion(rest));
            }
            cells.extend([Cell::bare(code::REPEAT), Cell::number(strokes), pen]);
        }
        self.skip_past(delimiter)?;
        self.input.interpolate(cells);
        Ok(())
    }

    /// `\L`.
    pub(super) fn vertical_line(&mut self) -> Flow {
        let Some(delimiter) = self.next()?.code() else { return Ok(()) };
        self.reader.scale.axis = Axis::Down;
        let length = self.read_escape_length(self.env.vertical_spacing.get(), Axis::Down)?;
        if length.is_zero() {
            self.skip_past(delimiter)?;
        } else {
            let mut pen = self.next()?;
            if pen.is(delimiter) {
                pen = Cell::new(code::BOX_RULE, self.env.fonts.style());
            } else {
                self.next()?;
            }
            let cells = self.vertical_strokes(pen.with(Style::ZERO_WIDTH), length);
            self.spend(cells.len())?;
            self.input.interpolate(cells);
        }
        self.reader.scale.axis = Axis::Across;
        Ok(())
    }

    /// A line drawn downward begins a stroke below the baseline, and one drawn upward on it.
    fn vertical_strokes(&self, pen: Cell, length: Length) -> Vec<Cell> {
        let (is_upward, height) = (length.is_negative(), self.metrics.half_line * 2);
        let along =
            |distance| if is_upward { self.motion(distance).backward() } else { self.motion(distance) };
        let mut cells = Vec::from_iter((!is_upward).then(|| along(height)));
        if !(length.abs() % height).is_zero() {
            cells.extend([pen, along(length.abs() % height)]);
        }
        for _ in 0..(length.abs() / height) as u16 {
            if cells.len() >= MAX_VERTICAL_LINE_CELLS {
                break;
            }
            cells.extend([pen, along(height)]);
        }
        if let [.., last_stroke, _] = cells.as_mut_slice() {
            *last_stroke = last_stroke.without(Style::ZERO_WIDTH);
        }
        cells.truncate(cells.len() - usize::from(!is_upward));
        cells
    }

    /// `\b`: a pile of characters, centred on the line.
    pub(super) fn bracket(&mut self) -> Flow {
        let Some(delimiter) = self.next()?.code() else { return Ok(()) };
        let mut pieces = Vec::new();
        while let Some(piece) = self.next_before(delimiter)?.filter(|_| pieces.len() < MAX_BRACKET_PIECES) {
            pieces.push(piece.with(Style::ZERO_WIDTH));
        }
        match *pieces.as_slice() {
            [] => {}
            [only] => self.input.unread(only),
            [ref upper @ .., lowest] => {
                let up = Cell::motion(Axis::Down, -(self.metrics.half_line * upper.len() as i16));
                let down = Cell::motion(Axis::Down, self.metrics.half_line * 2);
                let upper = upper.iter().flat_map(|&piece| [piece, down]);
                self.input.interpolate(
                    [up].into_iter().chain(upper).chain([lowest.without(Style::ZERO_WIDTH), up]),
                );
            }
        }
        Ok(())
    }

    /// `\o`: characters centred on one another, the widest first.
    pub(super) fn overstrike(&mut self) -> Flow {
        let Some(delimiter) = self.next()?.code() else { return Ok(()) };
        let mut layers = Vec::new();
        while layers.len() < MAX_OVERSTRUCK
            && let Some(cell) = self.next_before(delimiter)?
        {
            layers.push((cell, self.width(cell)));
        }
        // V7 overruns its list at the tenth character, and so forgets them all.
        if layers.is_empty() || layers.len() == MAX_OVERSTRUCK && self.options.edition == Edition::V7 {
            return Ok(());
        }
        layers.sort_by_key(|&(_, width)| Reverse(width));
        let mut cells = Vec::new();
        for (index, &(cell, width)) in layers.iter().enumerate() {
            let next_width = layers.get(index + 1).map_or(Length::ZERO, |&(_, width)| width);
            cells.extend([cell, self.motion(-((width + next_width) / 2))]);
        }
        cells.push(self.motion(layers[0].1 / 2));
        self.input.interpolate(cells);
        Ok(())
    }
}
