//! Numerical expressions: strictly left to right, in 32 bits, with scale indicators.

use super::{Context, Reader};
use crate::host::message::Message;
use crate::nroff::stores::{Measure, Stores};
use crate::nroff::vocabulary::{Axis, Cell, Flow, Length, Stop};

/// The lengths that scale indicators stand for.
#[derive(Clone, Copy)]
pub struct Units {
    inch: Length,
    em: Length,
    en: Length,
    line: Length,
    has_more_arithmetic: bool,
}

impl Units {
    #[inline]
    pub fn of(stores: &Stores) -> Self {
        let (size, line) = (stores.env.fonts().size(), stores.env.get(Measure::VerticalSpacing));
        Self {
            inch: stores.metrics().inch,
            em: size.em,
            en: size.en,
            line,
            has_more_arithmetic: stores.dialect().has_more_arithmetic,
        }
    }

    /// The unit that a letter stands for, as a length and its divisor.
    #[inline]
    pub fn indicated_by(self, letter: u8) -> Option<(Length, i16)> {
        Some(match letter {
            b'u' => (Length(1), 1),
            b'm' => (self.em, 1),
            b'n' => (self.en, 1),
            b'v' => (self.line, 1),
            b'i' => (self.inch, 1),
            b'c' => (self.inch * 50, 127),
            b'P' => (self.inch, 6),
            b'p' => (self.inch, 72),
            b'M' if self.has_more_arithmetic => (self.em, 100),
            b'z' | b's' if self.has_more_arithmetic => (Length(1), 1),
            _ => return None,
        })
    }
}

/// How to take a number that has no scale indicator, and which way `|` measures.
///
/// An escape inside an expression shares this with it, and does not put it back as it was:
/// in `\v'\w'\h'1''u'`, the motion ends up horizontal (V7 n6.c, mot).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    pub default_unit: Length,
    pub default_divisor: i16,
    pub axis: Axis,
    /// The number is a count, and indicators are skipped.
    pub is_off: bool,
}

impl Default for Scale {
    fn default() -> Self {
        Self { default_unit: Length(1), default_divisor: 1, axis: Axis::Across, is_off: false }
    }
}

impl Scale {
    pub fn set_vertical(&mut self, default_unit: Length) {
        (self.default_unit, self.axis) = (default_unit, Axis::Down);
    }

    pub fn end_escape(&mut self) {
        (self.default_unit, self.axis) = (Length(1), Axis::Across);
    }
}

/// Digits, with any number of points among them. The last point counts (V7 n4.c, atoi1).
#[derive(Clone, Copy, Debug, Default)]
pub struct Numeral {
    digits: i32,
    decimals: Option<u8>,
}

impl Numeral {
    pub fn whole(value: i32) -> Self {
        Self { digits: value, decimals: None }
    }

    pub fn as_whole(self) -> Option<i16> {
        self.digits.try_into().ok().filter(|_| self.decimals.is_none())
    }

    /// The numeral that `cells` spell, or `None` if they are empty or have anything else in them.
    pub fn from_cells(mut cells: impl ExactSizeIterator<Item = Cell>) -> Option<Self> {
        let mut numeral = Self::default();
        (cells.len() != 0 && cells.all(|cell| numeral.push(cell))).then_some(numeral)
    }

    /// Adds a digit or a point. Returns false for any other cell.
    #[inline]
    fn push(&mut self, cell: Cell) -> bool {
        match cell.digit() {
            Some(digit) => {
                self.digits = self.digits.wrapping_mul(10).wrapping_add(digit.into());
                self.decimals = self.decimals.map(|count| count.saturating_add(1));
            }
            None if cell.is(b'.') => self.decimals = Some(0),
            None => return false,
        }
        true
    }

    /// Its value in basic units. `indicated` is the unit that follows it, as a length and its divisor.
    #[inline]
    pub fn scaled(self, indicated: Option<(Length, i16)>, scale: Scale) -> i32 {
        let mut total = self.digits;
        if !scale.is_off {
            let (unit, divisor) = indicated.unwrap_or((scale.default_unit, scale.default_divisor));
            total = total.wrapping_mul(unit.0.into());
            if divisor != 1 {
                total /= i32::from(divisor);
            }
        }
        for _ in 0..self.decimals.unwrap_or(0) {
            total /= 10;
        }
        total
    }
}

/// What an expression came to before it ended, and whether it ended where a number was due.
#[derive(Clone, Copy, Debug)]
pub struct Value {
    total: i32,
    is_complete: bool,
}

impl Value {
    /// The total so far, as a length or a count.
    pub fn so_far(self, stores: &Stores) -> i16 {
        stores.dialect().narrowed(self.total)
    }

    pub fn complete(self, stores: &Stores) -> Option<i16> {
        self.is_complete.then_some(self.so_far(stores))
    }

    /// The total as a register would hold it, if the expression was complete.
    pub fn number(self, stores: &Stores) -> Option<i32> {
        self.is_complete.then_some(stores.dialect().stored(self.total))
    }
}

/// The later edition's operators of two characters, each as one.
pub mod operator {
    pub const MINIMUM: u8 = 1;
    pub const MAXIMUM: u8 = 2;
    pub const NOT_EQUAL: u8 = 3;

    pub fn of_pair(first: u8, second: u8) -> Option<u8> {
        match &[first, second] {
            b"<?" => Some(MINIMUM),
            b">?" => Some(MAXIMUM),
            b"<>" => Some(NOT_EQUAL),
            _ => None,
        }
    }
}

/// What an expression is read from: the document, or a flag.
trait Source {
    fn take(&mut self) -> Flow<Cell>;
    fn put_back(&mut self, cell: Cell);
    fn scale(&self) -> Scale;
    fn units(&self) -> Units;
    fn position(&self) -> Length;
    fn parenthesis(&mut self) -> Flow<Value>;
    fn divided_by_zero(&mut self) -> Flow;
}

#[inline]
fn expression(source: &mut impl Source) -> Flow<Value> {
    let (mut so_far, mut is_first) = (Value { total: 0, is_complete: true }, true);
    loop {
        let mut cell = source.take()?;
        let mut operator = match cell.code() {
            Some(b')') => return Ok(so_far),
            Some(b'(') => {
                (so_far, is_first) = (source.parenthesis()?, false);
                continue;
            }
            Some(operator @ (b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b':' | b'=' | b'<' | b'>')) => {
                cell = source.take()?;
                operator
            }
            _ if is_first => b'+',
            _ => {
                source.put_back(cell);
                return Ok(so_far);
            }
        };
        is_first = false;
        let is_comparison = matches!(operator, b'=' | b'<' | b'>');
        let or_equal = is_comparison && cell.is(b'=');
        let pair = cell.code().filter(|_| is_comparison && source.units().has_more_arithmetic);
        let pair = pair.and_then(|second| operator::of_pair(operator, second));
        if or_equal || pair.is_some() {
            (cell, operator) = (source.take()?, pair.unwrap_or(operator));
        }
        let operand = if cell.is(b'(') { source.parenthesis()? } else { number(cell, source)? };
        if !operand.is_complete {
            return Ok(Value { total: if is_comparison { 0 } else { so_far.total }, is_complete: false });
        }
        if operand.total == 0 && (operator == b'/' || operator == b'%' && source.units().has_more_arithmetic)
        {
            operator = b'/';
            source.divided_by_zero()?;
        }
        so_far = Value {
            total: apply_operator(operator, or_equal, so_far.total, operand.total),
            is_complete: true,
        };
    }
}

#[inline(always)]
pub fn apply_operator(operator: u8, or_equal: bool, left: i32, right: i32) -> i32 {
    // Most terms are added, and this spares them the jump table.
    if operator == b'+' {
        return left.wrapping_add(right);
    }
    match operator {
        b'-' => left.wrapping_sub(right),
        b'*' => left.wrapping_mul(right),
        b'/' if right == 0 => 0,
        b'/' => left.wrapping_div(right),
        b'%' if right == 0 => left,
        b'%' => left.wrapping_rem(right),
        b'&' => (left > 0 && right > 0).into(),
        b':' => (left > 0 || right > 0).into(),
        b'<' => (left < right.wrapping_add(or_equal.into())).into(),
        b'>' => (left > right.wrapping_sub(or_equal.into())).into(),
        operator::MINIMUM => left.min(right),
        operator::MAXIMUM => left.max(right),
        operator::NOT_EQUAL => (left != right).into(),
        _ => (left == right).into(),
    }
}

/// Signs, digits with any number of points, and a scale indicator.
#[inline]
fn number(mut cell: Cell, source: &mut impl Source) -> Flow<Value> {
    // For `|`, the sign with which the present position is taken away.
    let (mut sign, mut position_sign) = (1, 0);
    while let Some(prefix @ (b'+' | b'-' | b'|')) = cell.code() {
        match prefix {
            b'-' => sign = -1,
            b'|' => position_sign = std::mem::replace(&mut sign, 1),
            _ => {}
        }
        cell = source.take()?;
    }

    let Value { mut total, is_complete } = if cell.is(b'(') && source.units().has_more_arithmetic {
        source.parenthesis().map(|inner| Value { total: inner.total.wrapping_mul(sign.into()), ..inner })?
    } else {
        scaled_numeral(cell, sign, source)?
    };
    if position_sign != 0 && is_complete {
        total = total.wrapping_sub((source.position() * position_sign).0.into());
    }
    Ok(Value { total, is_complete })
}

#[inline]
fn scaled_numeral(mut cell: Cell, sign: i16, source: &mut impl Source) -> Flow<Value> {
    let (mut numeral, mut is_complete) = (Numeral::default(), false);
    while numeral.push(cell) {
        is_complete = true;
        cell = source.take()?;
    }
    let mut indicated =
        cell.code().filter(|_| is_complete).and_then(|letter| source.units().indicated_by(letter));
    if is_complete && cell.is(b'f') && source.units().has_more_arithmetic {
        // A fraction in 65536ths, which no length could hold.
        (numeral.digits, indicated) = (numeral.digits.wrapping_mul(256), Some((Length(256), 1)));
    } else if indicated.is_none() {
        source.put_back(cell);
    }
    numeral.digits = numeral.digits.wrapping_mul(sign.into());
    Ok(Value { total: numeral.scaled(indicated, source.scale()), is_complete })
}

impl Reader {
    #[inline(never)]
    pub fn expression(&mut self, cx: &mut impl Context) -> Flow<Value> {
        expression(&mut Document { reader: self, cx, skips_spaces: false })
    }

    /// Reads the expression within parentheses. In the later edition it may hold spaces, and may begin with its own
    /// default unit, as in `(n;4)`.
    #[inline(never)]
    fn parenthesis(&mut self, cx: &mut impl Context) -> Flow<Value> {
        if !cx.dialect().has_more_arithmetic {
            return self.expression(cx);
        }
        let (outer, units) = (self.scale, Units::of(cx.stores()));
        if let Some(unit) = self.next_if(|letter| units.indicated_by(letter).is_some(), cx)? {
            self.take_if(b';', cx)?;
            (self.scale.default_unit, self.scale.default_divisor) =
                units.indicated_by(unit).unwrap_or_default();
        }
        let inner = expression(&mut Document { reader: self, cx, skips_spaces: true });
        self.scale = outer;
        inner
    }
}

struct Document<'a, C> {
    reader: &'a mut Reader,
    cx: &'a mut C,
    skips_spaces: bool,
}

impl<C: Context> Source for Document<'_, C> {
    #[inline]
    fn take(&mut self) -> Flow<Cell> {
        while self.skips_spaces && self.reader.take_if(b' ', self.cx)? {}
        self.reader.next(self.cx)
    }

    fn put_back(&mut self, cell: Cell) {
        self.reader.unread(cell);
    }

    fn scale(&self) -> Scale {
        self.reader.scale
    }

    #[inline]
    fn units(&self) -> Units {
        Units::of(self.cx.stores())
    }

    fn position(&self) -> Length {
        match self.reader.scale.axis {
            Axis::Across => self.reader.position,
            Axis::Down => self.cx.vertical_position(),
        }
    }

    fn parenthesis(&mut self) -> Flow<Value> {
        self.reader.deeper(self.cx, Reader::parenthesis)
    }

    fn divided_by_zero(&mut self) -> Flow {
        let message = Message::new("division by zero gives 0").worded("Divide by zero.\n");
        self.reader.input.interrupt_with(message, self.cx)
    }
}

/// A flag's text. It is read before a terminal's table, when an em has no width there yet (V7 n1.c, cnum).
struct Flag<'a> {
    rest: &'a [u8],
    unread: Option<Cell>,
    depth: usize,
    units: Units,
}

impl Source for Flag<'_> {
    fn take(&mut self) -> Flow<Cell> {
        let next = self.unread.take().or_else(|| self.rest.split_off_first().map(|&byte| Cell::bare(byte)));
        Ok(next.unwrap_or_default())
    }

    fn put_back(&mut self, cell: Cell) {
        self.unread = Some(cell);
    }

    fn scale(&self) -> Scale {
        Scale::default()
    }

    fn units(&self) -> Units {
        self.units
    }

    fn position(&self) -> Length {
        Length::ZERO
    }

    fn parenthesis(&mut self) -> Flow<Value> {
        const MAX_PARENTHESES: usize = 100;
        self.depth += 1;
        if self.depth > MAX_PARENTHESES { Err(Stop::Halted) } else { expression(self) }
    }

    fn divided_by_zero(&mut self) -> Flow {
        Ok(())
    }
}

/// The value of the expression that a flag's `text` begins with, or zero.
pub fn evaluate_flag(text: &[u8], inch: Length, [em, en]: [Length; 2]) -> i32 {
    let units = Units { inch, em, en, line: inch / 6, has_more_arithmetic: false };
    expression(&mut Flag { rest: text, unread: None, depth: 0, units }).map_or(0, |value| value.total)
}
