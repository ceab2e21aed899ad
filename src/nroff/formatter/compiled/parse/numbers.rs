//! Expressions and conditions.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_while;
use nom::character::complete::{char, digit0, one_of};
use nom::combinator::{map_opt, opt, recognize, success, value, verify};
use nom::multi::many0;
use nom::number::complete::u8 as byte;
use nom::sequence::{delimited, preceded};

use super::text::argument;
use super::{Parsed, Syntax, spaces};
use crate::nroff::formatter::compiled::step::{
    Condition, Expression, Operand, Piece, Quantity, Signed, Term, Test,
};
use crate::nroff::input::Contents;
use crate::nroff::read::{Numeral, Unit, operator};
use crate::nroff::vocabulary::{Cell, Name};

/// Whether the register is no more than a number that has been set.
pub(super) fn is_stored(name: Name) -> bool {
    !matches!(name.letters().as_ref(), Some([b'.', _] | b"nl" | b"hp" | b"c."))
}

/// Whether a break leaves its value as it was. Sending a line moves down the page and counts, and its `\j` may set
/// any register of one letter.
pub(super) fn is_steady(terms: &Expression) -> bool {
    terms.iter().all(|term| match &term.operand {
        Operand::UnitsIn(name) | Operand::Scaled(Quantity::Register(name), _) => {
            !matches!(name.letters().as_ref(), Some([b'.', _] | [_, 0] | b"nl" | b"ln"))
        }
        Operand::Parenthesis(terms) => is_steady(terms),
        _ => true,
    })
}

impl Syntax<'_> {
    pub(super) fn test<'a>(&self, input: &'a [u8]) -> Parsed<'a, Test> {
        let constant = one_of("nt").map(|letter| Condition::IsTerminal(letter == 'n'));
        let positive = self.expression(Unit::Basic).map(Condition::Positive);
        let condition = alt((constant, self.comparison('"'), self.comparison('\''), positive));
        (preceded(spaces, opt(char('!'))), condition)
            .map(|(negation, condition)| Test { condition, is_negated: negation.is_some() })
            .parse(input)
    }

    /// One interpolation, and a text that is all characters.
    fn comparison<'a>(&self, quote: char) -> impl Parser<&'a [u8], Output = Condition, Error = ()> {
        let delimiter = Contents::of_cell(Cell::bare(quote as u8));
        let except = delimiter | Contents::ESCAPE | Contents::MOTION | Contents::SPECIAL;
        let text = move || take_while(move |code| !Contents::of_cell(Cell::bare(code)).intersects(except));
        let interpolation = |input| self.interpolation(input);
        let usual = (interpolation, preceded(char(quote), text()));
        let reversed = (text(), preceded(char(quote), interpolation)).map(|(text, piece)| (piece, text));
        map_opt(
            delimited(char(quote), alt((usual, reversed)), char(quote)),
            move |(piece, text): (_, &[u8])| match piece {
                Piece::Register(name) => {
                    let number = str::from_utf8(text).ok()?.parse::<i16>().ok()?;
                    (number.to_string().as_bytes() == text)
                        .then_some(Condition::RegisterIs(name, number.into()))
                }
                _ => Some(Condition::TextIs {
                    piece,
                    text: text.iter().copied().map(Cell::bare).collect(),
                    delimiter,
                }),
            },
        )
    }

    pub(super) fn signed<'a>(&self, unit: Unit) -> impl Parser<&'a [u8], Output = Signed, Error = ()> {
        let sign = alt((value(1, char('+')), value(-1, char('-')), success(0)));
        (sign, self.expression(unit)).map(|(sign, terms)| Signed(sign, terms))
    }

    pub(super) fn expression<'a>(&self, unit: Unit) -> impl Fn(&'a [u8]) -> Parsed<'a, Expression> {
        move |input| self.terms(input, unit, true)
    }

    /// Parentheses are taken only one deep.
    fn terms<'a>(&self, input: &'a [u8], unit: Unit, may_nest: bool) -> Parsed<'a, Expression> {
        let pair = map_opt(verify((byte, byte), |_| self.dialect.has_more_arithmetic), |(first, second)| {
            operator::of_pair(first, second)
        });
        let comparison =
            (one_of("=<>"), opt(char('='))).map(|(operator, equals)| (operator as u8, equals.is_some()));
        let arithmetic = one_of("+-*/%&:").map(|operator| (operator as u8, false));
        let operator = alt((pair.map(|operator| (operator, false)), comparison, arithmetic));
        let first = opt(one_of("+-")).map(|sign| (sign.unwrap_or('+') as u8, false));
        let operand = |input: &'a [u8]| match input {
            [b'(', ..] if may_nest => delimited(char('('), |input| self.terms(input, unit, false), char(')'))
                .map(Operand::Parenthesis)
                .parse(input),
            _ => self.operand(input, unit),
        };
        let term = |((operator, or_equal), operand)| Term { operator, or_equal, operand };
        ((first, operand), many0((operator, operand)))
            .map(|(first, rest)| [first].into_iter().chain(rest).map(term).collect())
            .parse(input)
    }

    fn operand<'a>(&self, input: &'a [u8], unit: Unit) -> Parsed<'a, Operand> {
        let numeral = map_opt(recognize((digit0, opt(char('.')), digit0)), |digits: &[u8]| {
            Numeral::from_cells(digits.iter().copied().map(Cell::bare))
        });
        let quantity = alt((
            (|input| self.register(input)).map(Quantity::Register),
            argument.map(Quantity::Argument),
            numeral.map(Quantity::Numeral),
        ));
        let (rest, (quantity, indicator)) = (quantity, opt(one_of("umnvicPp"))).parse(input)?;
        let is_basic = indicator.map_or(matches!(unit, Unit::Basic | Unit::Count), |letter| letter == 'u');
        let basic = match quantity {
            Quantity::Register(name) if is_basic && is_stored(name) => Some(Operand::UnitsIn(name)),
            Quantity::Numeral(numeral) if is_basic => numeral.as_whole().map(Operand::Units),
            _ => None,
        };
        Ok((rest, basic.unwrap_or(Operand::Scaled(quantity, indicator.map(|letter| letter as u8)))))
    }
}
