//! Reads what requests and escapes take: names, characters, file names and numbers.

use super::Scale;
use crate::nroff::alphabet::Plain;
use crate::nroff::cell::{Axis, Cell};
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::name::Name;
use crate::units::Length;

/// What a request's number means when it has no scale indicator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Ems,
    Lines,
    Points,
    Basic,
    /// Not a length at all.
    Count,
}

/// A number that a sign makes relative to the setting's present value.
#[derive(Clone, Copy)]
pub struct Change {
    pub sign: i16,
    pub amount: Length,
    pub step: Length,
}

impl Change {
    pub fn applied_to(self, present: Length) -> Length {
        if self.sign == 0 { self.amount } else { present + self.amount * self.sign }.rounded_to(self.step)
    }

    pub fn applied_to_count(self, present: i16) -> i16 {
        self.applied_to(Length(present)).0
    }
}

impl Formatter<'_> {
    /// Skips spaces, and tells whether the line has more on it.
    #[inline(always)]
    pub fn has_operand(&mut self) -> Flow<bool> {
        match *self.ahead() {
            [space, first, ..] if self.alphabet.is_plain(space, Plain::SPACE) => {
                self.pass([space]);
                if self.alphabet.is_plain(first, Plain::IN_NAME) { Ok(true) } else { self.find_operand() }
            }
            [first, ..] if self.alphabet.is_plain(first, Plain::IN_NAME) => Ok(true),
            _ => self.find_operand(),
        }
    }

    fn find_operand(&mut self) -> Flow<bool> {
        loop {
            let cell = self.next()?;
            if !cell.is(b' ') {
                self.input.unread(cell);
                return Ok(!self.reader.at_line_end);
            }
        }
    }

    /// The next cell, or `None` at `delimiter` or the end of the line.
    #[inline]
    pub fn next_before(&mut self, delimiter: u8) -> Flow<Option<Cell>> {
        self.next().map(|cell| Some(cell).filter(|cell| !cell.is(delimiter) && !cell.is(b'\n')))
    }

    /// False if the line ended first.
    pub fn skip_past(&mut self, delimiter: u8) -> Flow<bool> {
        while self.next_before(delimiter)?.is_some() {}
        Ok(!self.reader.at_line_end)
    }

    #[inline]
    pub fn read_name_letter(&mut self) -> Flow<Option<u8>> {
        let cell = self.next()?;
        let letter = cell.code().filter(|&code| code.is_ascii() && code != b' ' && code != b'\n');
        if letter.is_none() {
            self.input.unread(cell);
        }
        Ok(letter.filter(|&letter| letter != 0))
    }

    /// One or two characters; any more are left for the next operand.
    #[inline]
    pub fn read_name(&mut self) -> Flow<Option<Name>> {
        self.take_name().map_or_else(|| self.spell_name(), |name| Ok(Some(name)))
    }

    fn spell_name(&mut self) -> Flow<Option<Name>> {
        let Some(first) = self.read_name_letter()? else { return Ok(None) };
        Ok(Some(Name::pair([first, self.read_name_letter()?.unwrap_or(0)])))
    }

    pub fn name_operand(&mut self) -> Flow<Option<Name>> {
        if let Some(name) = self.take_name_after(Plain::SPACE) {
            return Ok(Some(name));
        }
        self.has_operand()?;
        self.read_name()
    }

    /// `x` or `(xx`.
    pub fn read_escape_name(&mut self) -> Flow<Option<Name>> {
        match self.read_name_letter()? {
            Some(b'(') => self.read_name(),
            letter => Ok(letter.map(Name::single)),
        }
    }

    pub fn character_operand(&mut self) -> Flow<Option<u8>> {
        Ok(if self.has_operand()? { self.next()?.code() } else { None })
    }

    pub fn file_operand(&mut self) -> Flow<String> {
        self.has_operand()?;
        let mut name = String::new();
        loop {
            let cell = self.next()?;
            let Some(letter) = cell.code().filter(u8::is_ascii_graphic) else {
                self.input.unread(cell);
                return Ok(name);
            };
            name.push(letter.into());
        }
    }

    /// Takes the next cell only if it is `code`.
    pub fn take_if(&mut self, code: u8) -> Flow<bool> {
        let cell = self.next()?;
        if !cell.is(code) {
            self.input.unread(cell);
        }
        Ok(cell.is(code))
    }

    /// 1 for a `+`, -1 for a `-`, and 0 where there is neither.
    #[inline]
    pub fn read_sign(&mut self) -> Flow<i16> {
        if self.peek(Plain::TO_READ).is_some_and(|cell| !cell.is(b'+') && !cell.is(b'-')) {
            return Ok(0);
        }
        let cell = self.next()?;
        let sign = i16::from(cell.is(b'+')) - i16::from(cell.is(b'-'));
        if sign == 0 {
            self.input.unread(cell);
        }
        Ok(sign)
    }

    pub fn step_along(&self, axis: Axis) -> Length {
        match axis {
            Axis::Across => self.metrics.horizontal_step,
            Axis::Down => self.metrics.vertical_step,
        }
    }

    /// What `scale` becomes for a number in `unit`, and the step that the unit rounds to.
    #[inline(always)]
    pub fn scale_for(&self, unit: Unit, mut scale: Scale) -> (Scale, Length) {
        match unit {
            Unit::Ems => scale.default_unit = self.metrics.em,
            Unit::Lines => scale.set_vertical(self.env.vertical_spacing.get()),
            Unit::Points => {
                scale = Scale { default_unit: Length::INCH, default_divisor: 72, axis: Axis::Down, ..scale }
            }
            Unit::Basic => return (scale, Length(1)),
            Unit::Count => return (Scale { is_off: true, ..scale }, Length(1)),
        }
        (scale, self.step_along(scale.axis))
    }

    /// Reads in `unit`, spaces before the operand excepted, and gives the step that the unit rounds to.
    fn in_unit<T>(&mut self, unit: Unit, read: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<(T, Length)> {
        self.has_operand()?;
        let (scale, step) = self.scale_for(unit, self.reader.scale);
        self.reader.scale = scale;
        let result = read(self);
        self.reader.scale = Scale::default();
        Ok((result?, step))
    }

    pub fn length_operand(&mut self, unit: Unit) -> Flow<Option<Length>> {
        let (number, step) = self.in_unit(unit, Self::read_expression)?;
        Ok(number.complete().map(|units| Length(units).rounded_to(step)))
    }

    pub fn count_operand(&mut self) -> Flow<Option<i16>> {
        Ok(self.in_unit(Unit::Count, Self::read_expression)?.0.complete())
    }

    /// A count, or as much of one as there is.
    pub fn partial_count_operand(&mut self) -> Flow<i16> {
        Ok(self.in_unit(Unit::Count, Self::read_expression)?.0.value())
    }

    pub fn change_operand(&mut self, unit: Unit) -> Flow<Option<Change>> {
        let ((sign, number), step) =
            self.in_unit(unit, |this| Ok((this.read_sign()?, this.read_expression()?)))?;
        Ok(number.complete().map(|amount| Change { sign, amount: Length(amount), step }))
    }

    /// A setting's new value, at least `least`, which is also what a bad number gives. `None` without an operand.
    pub fn setting_operand(&mut self, unit: Unit, present: Length, least: Length) -> Flow<Option<Length>> {
        if !self.has_operand()? {
            return Ok(None);
        }
        Ok(Some(self.change_operand(unit)?.map_or(least, |change| change.applied_to(present).max(least))))
    }

    /// The length in `\l`, `\L` or `\x`.
    pub(super) fn read_escape_length(&mut self, default_unit: Length, axis: Axis) -> Flow<Length> {
        self.reader.scale.default_unit = default_unit;
        let length = Length(self.read_expression()?.value());
        self.reader.scale.default_unit = Length(1);
        Ok(length.rounded_to(self.step_along(axis)))
    }
}
