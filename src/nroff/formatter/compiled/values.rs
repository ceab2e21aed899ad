//! Works out what a step needs to know. Each gives `None`, and changes nothing, where the step must decline.

use super::step::{Condition, Expression, Operand, Piece, Quantity, Signed, Skipped, Term, Word};
use crate::nroff::formatter::Formatter;
use crate::nroff::input::{Call, Contents};
use crate::nroff::read::{Change, Numeral, Reader, Scale, Unit, Units, apply_operator};
use crate::nroff::stores::Measure;
use crate::nroff::stores::registers::{LINES_READ, PAGE_POSITION};
use crate::nroff::vocabulary::{Cell, Format, Length, Name};

/// A string is looked through at each use, so a long one is left to the reader, which accounts for its work.
const LONGEST_STRING: usize = 128;

/// A register's minus sign would be read as an operator, or would make the number relative.
fn is_unsigned(value: &i32) -> bool {
    *value >= 0
}

#[derive(Clone, Copy)]
pub(super) struct Values<'s, 'a> {
    pub(super) formatter: &'s Formatter<'a>,
    pub(super) reader: &'s Reader,
}

impl<'s> Values<'s, '_> {
    /// The value that `\n` would give, if it would give that in plain digits and create no register.
    fn register(self, name: Name) -> Option<i32> {
        self.reader.state_register(name, self.formatter).or_else(|| {
            self.formatter.stores.registers.decimal(name).map(|stored| match name {
                PAGE_POSITION => self.formatter.page.page_position().0.into(),
                LINES_READ => self.reader.lines_read(&self.formatter.stores),
                _ => stored,
            })
        })
    }

    #[inline(always)]
    fn evaluate(self, terms: &Expression, scale: Scale) -> Option<i32> {
        match **terms {
            [Term { operator: b'+', operand: Operand::Units(units), .. }] => Some(units.into()),
            [Term { operator: b'+', operand: Operand::UnitsIn(name), .. }] => self.units_in(name),
            _ => self.evaluate_terms(terms, scale).map(|total| self.formatter.stores.dialect().stored(total)),
        }
    }

    #[inline(always)]
    fn units_in(self, name: Name) -> Option<i32> {
        self.formatter.stores.registers.decimal(name).filter(is_unsigned)
    }

    #[inline(never)]
    fn evaluate_terms(self, terms: &Expression, scale: Scale) -> Option<i32> {
        let mut total = 0;
        for term in terms {
            let value = match &term.operand {
                &Operand::Units(units) => units.into(),
                &Operand::UnitsIn(name) => self.units_in(name)?,
                Operand::Parenthesis(terms) => self.evaluate_terms(terms, scale)?,
                Operand::Scaled(quantity, indicator) => self.scaled(quantity, *indicator, scale)?,
            };
            if value == 0 && matches!(term.operator, b'/' | b'%') {
                return None;
            }
            total = apply_operator(term.operator, term.or_equal, total, value);
        }
        Some(total)
    }

    #[inline(never)]
    fn scaled(self, quantity: &Quantity, indicator: Option<u8>, scale: Scale) -> Option<i32> {
        let numeral = match *quantity {
            Quantity::Numeral(numeral) => numeral,
            Quantity::Register(name) => Numeral::whole(self.register(name).filter(is_unsigned)?),
            Quantity::Argument(number) => Numeral::from_cells(self.argument(number).0.iter().copied())?,
        };
        Some(numeral.scaled(
            indicator.and_then(|letter| Units::of(&self.formatter.stores).indicated_by(letter)),
            scale,
        ))
    }

    fn narrowed(self, number: i32) -> Length {
        Length(self.formatter.stores.dialect().narrowed(number))
    }

    /// The value in basic units, as a register would hold it.
    #[inline]
    pub(super) fn number(self, terms: &Expression) -> Option<i32> {
        self.evaluate(terms, Scale::default())
    }

    #[inline]
    pub(super) fn length(self, terms: &Expression, unit: Unit) -> Option<Length> {
        let (scale, step) = unit.applied_to(Scale::default(), &self.formatter.stores);
        Some(self.narrowed(self.evaluate(terms, scale)?).rounded_to(step))
    }

    #[inline]
    pub(super) fn change(self, Signed(sign, terms): &Signed, unit: Unit) -> Option<Change> {
        let (scale, step) = unit.applied_to(Scale::default(), &self.formatter.stores);
        Some(Change { sign: *sign, amount: self.narrowed(self.evaluate(terms, scale)?), step })
    }

    #[inline(never)]
    pub(super) fn distance(self, terms: Option<&Expression>) -> Option<Length> {
        let Some(terms) = terms else { return Some(self.formatter.stores.env.get(Measure::VerticalSpacing)) };
        self.length(terms, Unit::Lines)
    }

    /// The inner `None` is for a request without an operand.
    #[inline(never)]
    pub(super) fn setting(
        self,
        number: Option<&Signed>,
        present: Length,
        least: Length,
    ) -> Option<Option<Length>> {
        let Some(number) = number else { return Some(None) };
        Some(Some(self.change(number, Unit::Ems)?.applied_to(present).max(least)))
    }

    #[inline]
    pub(super) fn holds(self, condition: &Condition) -> Option<bool> {
        Some(match condition {
            Condition::IsTerminal(wanted) => self.formatter.stores.metrics().is_terminal == *wanted,
            Condition::Positive(terms) => self.number(terms)? > 0,
            Condition::RegisterIs(name, value) => self.register(*name)? == *value,
            Condition::TextIs { piece, text, delimiter } => {
                let (cells, contents) = self.text_of(piece)?;
                if contents.intersects(*delimiter | Contents::ESCAPE | Contents::MOTION) {
                    return None;
                }
                cells.len() == text.len() && cells.iter().eq(text)
            }
        })
    }

    /// The cells of any piece that lies in one place, if copy mode would give them as they are.
    #[inline(always)]
    fn text_of(self, piece: &'s Piece) -> Option<(&'s [Cell], Contents)> {
        let (cells, contents) = match *piece {
            Piece::Character(ref cell, contents) => return Some((std::slice::from_ref(cell), contents)),
            Piece::Literal(ref cells, contents) => return Some((cells, contents)),
            Piece::Argument(number) => self.argument(number),
            Piece::String(name) => self.short_string(name)?,
            Piece::Register(_) | Piece::AllArguments => return None,
        };
        (!contents.contains(Contents::SPECIAL)).then_some((cells, contents))
    }

    fn argument(self, number: u8) -> (&'s [Cell], Contents) {
        let argument = self.reader.input().argument(number.into());
        (self.reader.input().arguments().text(argument), argument.contents())
    }

    fn short_string(self, name: Name) -> Option<(&'s [Cell], Contents)> {
        let cells = self.formatter.stores.macros.text(name).map_or(&[][..], |body| body.cells());
        (cells.len() <= LONGEST_STRING).then(|| (cells, Contents::of(cells)))
    }

    /// Whether the reader would skip this text without any effect.
    #[inline(always)]
    pub(super) fn is_harmless(self, skipped: &Skipped) -> bool {
        let is_plain = |contents: Contents| !contents.contains(Contents::SPECIAL);
        if skipped.has_arguments
            && !self.reader.input().given().iter().all(|argument| is_plain(argument.contents()))
        {
            return false;
        }
        for &name in &skipped.registers {
            if self.register(name).is_none() {
                return false;
            }
        }
        skipped.strings.is_empty()
            || skipped
                .strings
                .iter()
                .all(|&name| self.short_string(name).is_some_and(|(_, contents)| is_plain(contents)))
    }

    /// Makes `text` of the pieces.
    #[inline(never)]
    pub(super) fn expand(self, pieces: &[Piece], text: &mut Vec<Cell>) -> Option<Contents> {
        let (given, mut all) = (self.reader.input().argument_count(), Contents::empty());
        text.clear();
        for piece in pieces {
            match *piece {
                Piece::Character(cell, contents) => {
                    text.push(cell);
                    all |= contents;
                }
                Piece::Argument(number) if usize::from(number) > given => {}
                Piece::Register(name) => {
                    let dialect = self.formatter.stores.dialect();
                    Format::default()
                        .write(self.register(name)?, dialect, &mut |digit| text.push(Cell::bare(digit)));
                }
                Piece::AllArguments => all |= self.expand_arguments(text)?,
                _ => {
                    let (cells, contents) = self.text_of(piece)?;
                    text.extend_from_slice(cells);
                    all |= contents;
                }
            }
        }
        Some(all)
    }

    /// Adds them all to `text`, with spaces between.
    #[inline(never)]
    fn expand_arguments(self, text: &mut Vec<Cell>) -> Option<Contents> {
        let (input, mut all) = (self.reader.input(), Contents::empty());
        for (index, &argument) in input.given().iter().enumerate() {
            if index != 0 {
                text.push(Cell::SPACE);
                all |= Contents::SPACE;
            }
            text.extend_from_slice(input.arguments().text(argument));
            all |= argument.contents();
        }
        (!all.contains(Contents::SPECIAL)).then_some(all)
    }
}

/// Makes `words` the arguments of `call`, and tells how many cells the reader would have gathered.
/// If it declines, the call is to be forgotten.
#[inline]
pub(super) fn supply_arguments(
    words: &[Word],
    call: Call,
    text: &mut Vec<Cell>,
    formatter: &Formatter,
    reader: &mut Reader,
) -> Option<usize> {
    let mut length = 0;
    for Word { pieces, is_quoted } in words {
        let (cells, contents) = if let &[Piece::Argument(number)] = pieces.as_slice() {
            let argument = reader.input().argument(number.into());
            if *is_quoted || !argument.is_empty() {
                reader.input_mut().arguments_mut().pass_on(argument);
            }
            (argument.len(), argument.contents())
        } else {
            let contents = Values { formatter, reader }.expand(pieces, text)?;
            if *is_quoted || !text.is_empty() {
                reader.input_mut().arguments_mut().add(text, contents);
            }
            (text.len(), contents)
        };
        let ends_word = if *is_quoted { Contents::QUOTE } else { Contents::QUOTE | Contents::SPACE };
        if contents.intersects(ends_word | Contents::SPECIAL) {
            return None;
        }
        length += cells;
    }
    length += reader.input().arguments().count_in(call);
    let has_string = |word: &Word| word.pieces.iter().any(|piece| matches!(piece, Piece::String(_)));
    (length < formatter.stores.dialect().argument_room || !words.iter().any(has_string)).then_some(length)
}

/// Makes the present arguments those of a call, as [`supply_arguments`] does.
pub(super) fn pass_on_arguments(reader: &mut Reader) -> Option<usize> {
    let (input, mut length) = (reader.input_mut(), 0);
    for number in 1..=input.argument_count() {
        let argument = input.argument(number);
        (!argument.contents().contains(Contents::SPECIAL)).then_some(())?;
        input.arguments_mut().pass_on(argument);
        length += argument.len() + 1;
    }
    Some(length)
}
