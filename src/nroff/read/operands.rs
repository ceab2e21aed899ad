//! Reads what requests and escapes take: names, characters, file names and numbers.

use std::mem;

use super::{Context, Reader, Scale};
use crate::nroff::stores::{Measure, Stores};
use crate::nroff::vocabulary::{Axis, Cell, Flow, Length, Name};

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

impl Unit {
    /// What `scale` becomes for a number in this unit, and the step that the number is rounded to.
    #[inline]
    pub fn applied_to(self, mut scale: Scale, stores: &Stores) -> (Scale, Length) {
        match self {
            Self::Ems => scale.default_unit = stores.env.fonts().size().em,
            Self::Lines => scale.set_vertical(stores.env.get(Measure::VerticalSpacing)),
            Self::Points => {
                scale.set_vertical(stores.metrics().inch);
                scale.default_divisor = 72;
            }
            Self::Basic => return (scale, Length(1)),
            Self::Count => return (Scale { is_off: true, ..scale }, Length(1)),
        }
        (scale, stores.metrics().step(scale.axis))
    }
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

/// What encloses a piece of text. In the later edition, the same character in a string or an argument that the
/// text interpolates does not end it.
#[derive(Clone, Copy)]
pub struct Delimiter {
    pub code: u8,
    level: Option<usize>,
}

/// Makes a delimiter that ends the text even if it comes from a string or an argument.
impl From<u8> for Delimiter {
    fn from(code: u8) -> Self {
        Self { code, level: None }
    }
}

impl Reader {
    /// Makes a delimiter of the character that has just been read.
    #[inline]
    pub fn delimiter(&self, code: u8, stores: &Stores) -> Delimiter {
        Delimiter { code, level: stores.dialect().delimiters_nest.then(|| self.input.level()) }
    }

    /// Reads the opening delimiter of an escape. A motion cannot be one, and gives `None`.
    pub(super) fn next_delimiter(&mut self, cx: &mut impl Context) -> Flow<Option<Delimiter>> {
        Ok(self.next(cx)?.code().map(|code| self.delimiter(code, cx.stores())))
    }

    /// Whether the cell that has just been read closes the text that `delimiter` opened.
    #[inline]
    pub(super) fn closes(&self, cell: Cell, delimiter: Delimiter) -> bool {
        cell.is(delimiter.code) && delimiter.level.is_none_or(|level| level == self.input.level())
    }

    /// Skips spaces, and tells whether the line has more on it.
    #[inline]
    pub fn has_operand(&mut self, cx: &mut impl Context) -> Flow<bool> {
        if cx.dialect().has_long_names {
            self.skip_blanks(cx)?;
        } else {
            while self.take_if(b' ', cx)? {}
        }
        Ok(!self.is_at_line_end)
    }

    /// Takes the next cell only if it is `code`.
    #[inline]
    pub fn take_if(&mut self, code: u8, cx: &mut impl Context) -> Flow<bool> {
        Ok(self.next_if(|next| next == code, cx)?.is_some())
    }

    /// The next cell, or `None` at `delimiter` or the end of the line.
    #[inline]
    pub fn next_before(&mut self, delimiter: Delimiter, cx: &mut impl Context) -> Flow<Option<Cell>> {
        self.next(cx).map(|cell| Some(cell).filter(|&cell| !self.closes(cell, delimiter) && !cell.is(b'\n')))
    }

    /// Skips past the next `delimiter`, or to the end of the line if that comes first.
    pub fn skip_past(&mut self, delimiter: Delimiter, cx: &mut impl Context) -> Flow {
        while self.next_before(delimiter, cx)?.is_some() {}
        Ok(())
    }

    #[inline]
    pub(super) fn name_letter(&mut self, cx: &mut impl Context) -> Flow<Option<u8>> {
        if cx.dialect().has_long_names {
            return self.later_name_letter(cx);
        }
        let outer = mem::replace(&mut self.is_in_name, true);
        let cell = self.next(cx)?;
        self.is_in_name = outer;
        let letter = cell.code().filter(|&code| code.is_ascii() && code != b' ' && code != b'\n');
        if letter.is_none() {
            self.input.unread(cell);
        }
        Ok(letter.filter(|&letter| letter != 0))
    }

    /// Reads a name. In 1979 it has two characters at most, and any more are left for the next operand.
    pub fn name(&mut self, cx: &mut impl Context) -> Flow<Option<Name>> {
        if cx.dialect().has_long_names { self.long_name(cx) } else { self.short_name(cx) }
    }

    #[inline(never)]
    pub(super) fn short_name(&mut self, cx: &mut impl Context) -> Flow<Option<Name>> {
        let Some(first) = self.name_letter(cx)? else { return Ok(None) };
        Ok(Some(Name::pair([first, self.name_letter(cx)?.unwrap_or(0)])))
    }

    /// Takes a control character, and the name that follows it after any spaces and tabs.
    #[inline]
    pub fn request_name(&mut self, cx: &mut impl Context) -> Flow<Option<Name>> {
        if let Some(name) = self.name_fast(|_| true, &mut cx.effects()) {
            return Ok(Some(name));
        }
        if let Some(name) = self.macro_name_fast(&mut cx.effects()) {
            return Ok(Some(name));
        }
        self.next(cx)?;
        self.copying(|reader| {
            while reader.next_if(|code| matches!(code, b' ' | b'\t'), cx)?.is_some() {}
            Ok(())
        })?;
        self.name(cx)
    }

    pub fn name_operand(&mut self, cx: &mut impl Context) -> Flow<Option<Name>> {
        if let Some(name) = self.name_fast(|before| before.is(b' '), &mut cx.effects()) {
            return Ok(Some(name));
        }
        let outer = mem::replace(&mut self.is_in_name, true);
        self.has_operand(cx)?;
        self.is_in_name = outer;
        self.name(cx)
    }

    /// `x` or `(xx`, or in the later edition `[name]`.
    pub(super) fn escape_name(&mut self, cx: &mut impl Context) -> Flow<Option<Name>> {
        match self.name_letter(cx)? {
            Some(b'(') => self.short_name(cx),
            Some(b'[') if cx.dialect().has_long_names => self.bracketed_name(cx),
            letter => Ok(letter.map(Name::single)),
        }
    }

    pub fn character_operand(&mut self, cx: &mut impl Context) -> Flow<Option<u8>> {
        Ok(if self.has_operand(cx)? { self.next(cx)?.code() } else { None })
    }

    pub fn file_operand(&mut self, cx: &mut impl Context) -> Flow<String> {
        let (outer, mut name) = (mem::replace(&mut self.is_in_name, true), String::new());
        self.has_operand(cx)?;
        while let Some(letter) = self.read_ahead(cx)?.code().filter(u8::is_ascii_graphic) {
            self.next(cx)?;
            name.push(letter.into());
        }
        self.is_in_name = outer;
        Ok(name)
    }

    /// The cell that ended a number, unless that was a `)`.
    pub fn take_suffix(&mut self) -> Option<Cell> {
        self.input.take_unread()
    }

    /// 1 for a `+`, -1 for a `-`, and 0 where there is neither.
    #[inline]
    pub fn sign(&mut self, cx: &mut impl Context) -> Flow<i16> {
        let sign = self.next_if(|code| matches!(code, b'+' | b'-'), cx)?;
        Ok(sign.map_or(0, |sign| if sign == b'+' { 1 } else { -1 }))
    }

    /// Reads in `unit`, and gives the step that the unit rounds to.
    fn in_unit<T, C: Context>(
        &mut self,
        unit: Unit,
        cx: &mut C,
        read: impl FnOnce(&mut Self, &mut C) -> Flow<T>,
    ) -> Flow<(T, Length)> {
        let (scale, step) = unit.applied_to(self.scale, cx.stores());
        self.scale = scale;
        let result = read(self, cx);
        self.scale = Scale::default();
        Ok((result?, step))
    }

    pub fn length_operand(&mut self, unit: Unit, cx: &mut impl Context) -> Flow<Option<Length>> {
        self.has_operand(cx)?;
        let (number, step) = self.in_unit(unit, cx, Self::expression)?;
        Ok(number.complete(cx.stores()).map(|units| Length(units).rounded_to(step)))
    }

    pub fn count_operand(&mut self, cx: &mut impl Context) -> Flow<Option<i16>> {
        self.has_operand(cx)?;
        Ok(self.in_unit(Unit::Count, cx, Self::expression)?.0.complete(cx.stores()))
    }

    /// Reads a count. If the expression breaks off, its value so far is used.
    pub fn partial_count_operand(&mut self, cx: &mut impl Context) -> Flow<i16> {
        self.has_operand(cx)?;
        self.partial_count(cx)
    }

    /// Reads such a count without skipping any spaces first.
    pub fn partial_count(&mut self, cx: &mut impl Context) -> Flow<i16> {
        Ok(self.in_unit(Unit::Count, cx, Self::expression)?.0.so_far(cx.stores()))
    }

    pub fn change_operand(&mut self, unit: Unit, cx: &mut impl Context) -> Flow<Option<Change>> {
        self.has_operand(cx)?;
        let ((sign, number), step) =
            self.in_unit(unit, cx, |reader, cx| Ok((reader.sign(cx)?, reader.expression(cx)?)))?;
        Ok(number.complete(cx.stores()).map(|amount| Change { sign, amount: Length(amount), step }))
    }

    /// Reads the operand of `.nr`: the sign, if there is one, and the number after it.
    pub fn register_operand(&mut self, cx: &mut impl Context) -> Flow<Option<(i16, i32)>> {
        self.has_operand(cx)?;
        let ((sign, number), _) =
            self.in_unit(Unit::Basic, cx, |reader, cx| Ok((reader.sign(cx)?, reader.expression(cx)?)))?;
        Ok(number.number(cx.stores()).map(|number| (sign, number)))
    }

    /// Reads a setting's new value. A value below `least`, or a bad number, gives `least`, and no operand gives `None`.
    pub fn setting_operand(
        &mut self,
        unit: Unit,
        present: Length,
        least: Length,
        cx: &mut impl Context,
    ) -> Flow<Option<Length>> {
        if !self.has_operand(cx)? {
            return Ok(None);
        }
        Ok(Some(self.change_operand(unit, cx)?.map_or(least, |change| change.applied_to(present).max(least))))
    }

    /// The length in `\l`, `\L` or `\x`, before any rounding: in ems across, or in lines down.
    pub(super) fn escape_length(&mut self, axis: Axis, cx: &mut impl Context) -> Flow<Length> {
        let env = &cx.stores().env;
        self.scale.default_unit = match axis {
            Axis::Across => env.fonts().size().em,
            Axis::Down => env.get(Measure::VerticalSpacing),
        };
        let length = Length(self.expression(cx)?.so_far(cx.stores()));
        self.scale.default_unit = Length(1);
        Ok(length)
    }
}
