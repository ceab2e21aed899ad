//! Numerical expressions: strictly left to right, in 32 bits, with scale indicators.

use crate::message::Message;
use crate::nroff::cell::{Axis, Cell};
use crate::nroff::environment::Environment;
use crate::nroff::formatter::{Flow, Formatter, Stop};
use crate::units::Length;

/// How to take a number that has no scale indicator, and which way `|` measures.
///
/// An escape inside an expression shares this with it, and does not put it back as it was:
/// in `\v'\w'\h'1''u'`, the motion ends up horizontal.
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

/// Digits, with any number of points among them. The last point counts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Numeral {
    digits: i32,
    decimals: Option<u8>,
}

impl Numeral {
    pub fn whole(value: i16) -> Self {
        Self { digits: value.into(), decimals: None }
    }

    pub fn as_whole(self) -> Option<i16> {
        self.digits.try_into().ok().filter(|_| self.decimals.is_none())
    }

    /// `None` unless there are cells, and all belong in a numeral.
    pub fn spelt(mut cells: impl ExactSizeIterator<Item = Cell>) -> Option<Self> {
        let mut numeral = Self::default();
        (cells.len() != 0 && cells.all(|cell| numeral.push(cell))).then_some(numeral)
    }

    /// False if `cell` does not belong.
    #[inline(always)]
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

    /// In basic units. `indicated` is the unit that follows, as a length and its divisor.
    #[inline(always)]
    fn scaled(self, indicated: Option<(Length, i16)>, scale: Scale) -> i32 {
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
pub struct Reckoning {
    total: i32,
    is_complete: bool,
}

impl Reckoning {
    pub fn value(self) -> i16 {
        self.total as i16
    }

    pub fn complete(self) -> Option<i16> {
        self.is_complete.then_some(self.value())
    }
}

/// What an expression is read from: the document, or a flag.
trait Context {
    fn take(&mut self) -> Flow<Cell>;
    fn put_back(&mut self, cell: Cell);
    fn scale(&self) -> Scale;
    /// The em and the vertical spacing.
    fn relative_units(&self) -> (Length, Length);
    fn position(&self) -> Length;
    fn parenthesis(&mut self) -> Flow<Reckoning>;
    fn divided_by_zero(&mut self) -> Flow;
}

fn expression(context: &mut impl Context) -> Flow<Reckoning> {
    let (mut so_far, mut is_first) = (Reckoning { total: 0, is_complete: true }, true);
    loop {
        let mut cell = context.take()?;
        let operator = match cell.code() {
            Some(b')') => return Ok(so_far),
            Some(b'(') => {
                (so_far, is_first) = (context.parenthesis()?, false);
                continue;
            }
            Some(operator @ (b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b':' | b'=' | b'<' | b'>')) => {
                cell = context.take()?;
                operator
            }
            _ if is_first => b'+',
            _ => {
                context.put_back(cell);
                return Ok(so_far);
            }
        };
        is_first = false;
        let is_comparison = matches!(operator, b'=' | b'<' | b'>');
        let or_equal = is_comparison && cell.is(b'=');
        if or_equal {
            cell = context.take()?;
        }
        let operand = if cell.is(b'(') { context.parenthesis()? } else { number(cell, context)? };
        if !operand.is_complete {
            return Ok(Reckoning { total: if is_comparison { 0 } else { so_far.total }, is_complete: false });
        }
        if operator == b'/' && operand.total == 0 {
            context.divided_by_zero()?;
        }
        so_far = Reckoning {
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
        _ => (left == right).into(),
    }
}

/// Signs, digits with any number of points, and a scale indicator.
#[inline]
fn number(mut cell: Cell, context: &mut impl Context) -> Flow<Reckoning> {
    // For `|`, the sign with which the present position is taken away.
    let (mut sign, mut position_sign) = (1, 0);
    while let Some(prefix @ (b'+' | b'-' | b'|')) = cell.code() {
        match prefix {
            b'-' => sign = -1,
            b'|' => position_sign = std::mem::replace(&mut sign, 1),
            _ => {}
        }
        cell = context.take()?;
    }

    let (mut numeral, mut is_complete) = (Numeral::default(), false);
    while numeral.push(cell) {
        is_complete = true;
        cell = context.take()?;
    }
    let indicated = cell.code().filter(|_| is_complete).and_then(|letter| indicator(letter, context));
    if indicated.is_none() {
        context.put_back(cell);
    }

    numeral.digits = numeral.digits.wrapping_mul(sign.into());
    let mut total = numeral.scaled(indicated, context.scale());
    if position_sign != 0 && is_complete {
        total = total.wrapping_sub((context.position() * position_sign).0.into());
    }
    Ok(Reckoning { total, is_complete })
}

/// The unit that a letter stands for, as a length and its divisor.
#[inline(always)]
fn indicator(letter: u8, context: &impl Context) -> Option<(Length, i16)> {
    Some(match letter {
        b'u' => (Length(1), 1),
        b'm' | b'n' => (context.relative_units().0, 1),
        b'v' => (context.relative_units().1, 1),
        b'i' => (Length::INCH, 1),
        b'c' => (Length::INCH * 50, 127),
        b'P' => (Length::INCH, 6),
        b'p' => (Length::INCH, 72),
        _ => return None,
    })
}

impl Formatter<'_> {
    #[inline(always)]
    pub fn scaled(&self, numeral: Numeral, letter: Option<u8>, scale: Scale) -> i32 {
        numeral.scaled(letter.and_then(|letter| indicator(letter, self)), scale)
    }

    pub fn read_expression(&mut self) -> Flow<Reckoning> {
        expression(self)
    }
}

impl Context for Formatter<'_> {
    #[inline]
    fn take(&mut self) -> Flow<Cell> {
        self.next()
    }

    fn put_back(&mut self, cell: Cell) {
        self.input.unread(cell);
    }

    fn scale(&self) -> Scale {
        self.reader.scale
    }

    fn relative_units(&self) -> (Length, Length) {
        (self.metrics.em, self.env.vertical_spacing.get())
    }

    fn position(&self) -> Length {
        match self.reader.scale.axis {
            Axis::Across => self.reader.position,
            Axis::Down => self.levels.current().position,
        }
    }

    fn parenthesis(&mut self) -> Flow<Reckoning> {
        self.descend()?;
        let inner = expression(self)?;
        self.reader.nesting -= 1;
        Ok(inner)
    }

    fn divided_by_zero(&mut self) -> Flow {
        self.interrupt_with(Message::new("division by zero gives 0").worded("Divide by zero.\n"))
    }
}

/// A flag's text. It is read before the terminal's table, when an em has no width yet.
struct Flag<'a> {
    rest: &'a [u8],
    unread: Option<Cell>,
    depth: usize,
}

impl Context for Flag<'_> {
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

    fn relative_units(&self) -> (Length, Length) {
        (Length::ZERO, Environment::VERTICAL_SPACING)
    }

    fn position(&self) -> Length {
        Length::ZERO
    }

    fn parenthesis(&mut self) -> Flow<Reckoning> {
        const MAX_PARENTHESES: usize = 100;
        self.depth += 1;
        if self.depth > MAX_PARENTHESES { Err(Stop::Halted) } else { expression(self) }
    }

    fn divided_by_zero(&mut self) -> Flow {
        Ok(())
    }
}

/// The value of the expression that a flag's `text` begins with, or zero.
pub fn evaluate_flag(text: &[u8]) -> i16 {
    expression(&mut Flag { rest: text, unread: None, depth: 0 }).map_or(0, Reckoning::value)
}
