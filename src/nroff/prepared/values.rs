//! Works out what a step needs to know. Each gives `None`, and changes nothing, where the step must decline.

use super::step::{Condition, Expression, Operand, PassedOver, Piece, Quantity, Signed, Term, Test, Word};
use crate::nroff::cell::Cell;
use crate::nroff::formatter::Formatter;
use crate::nroff::input::{Call, Traits};
use crate::nroff::name::Name;
use crate::nroff::numerals::Format;
use crate::nroff::read::{Change, Numeral, Scale, Unit, apply_operator};
use crate::units::Length;

/// A string is looked through at each use, so a long one is left to the reader, which accounts for its work.
const LONGEST_STRING: usize = 128;

/// A register's minus sign would be read as an operator, or would make the number relative.
fn is_unsigned(value: &i16) -> bool {
    *value >= 0
}

impl Formatter<'_> {
    #[inline(always)]
    fn reckon(&self, terms: &Expression, scale: Scale) -> Option<i16> {
        match **terms {
            [Term { operator: b'+', operand: Operand::Units(units), .. }] => Some(units),
            _ => self.reckon_terms(terms, scale),
        }
    }

    #[inline(never)]
    fn reckon_terms(&self, terms: &Expression, scale: Scale) -> Option<i16> {
        let mut total = 0;
        for term in terms {
            let value = match &term.operand {
                &Operand::Units(units) => units.into(),
                &Operand::UnitsIn(name) => self.registers.decimal(name).filter(is_unsigned)?.into(),
                Operand::Scaled(quantity, indicator) => self.measure(quantity, *indicator, scale)?,
            };
            if term.operator == b'/' && value == 0 {
                return None;
            }
            total = apply_operator(term.operator, term.or_equal, total, value);
        }
        Some(total as i16)
    }

    #[inline(never)]
    fn measure(&self, quantity: &Quantity, indicator: Option<u8>, scale: Scale) -> Option<i32> {
        let numeral = match *quantity {
            Quantity::Numeral(numeral) => numeral,
            Quantity::Register(name) => Numeral::whole(self.decimal_register(name).filter(is_unsigned)?),
            Quantity::Argument(number) => {
                Numeral::spelt(self.input.arguments.text(self.input.argument(number)).iter().copied())?
            }
        };
        Some(self.scaled(numeral, indicator, scale))
    }

    #[inline(always)]
    pub(super) fn length(&self, terms: &Expression, unit: Unit) -> Option<Length> {
        let (scale, step) = self.scale_for(unit, Scale::default());
        Some(Length(self.reckon(terms, scale)?).rounded_to(step))
    }

    #[inline(always)]
    pub(super) fn change(&self, Signed(sign, terms): &Signed, unit: Unit) -> Option<Change> {
        let (scale, step) = self.scale_for(unit, Scale::default());
        Some(Change { sign: *sign, amount: Length(self.reckon(terms, scale)?), step })
    }

    #[inline(always)]
    pub(super) fn holds(&mut self, test: &Test) -> Option<bool> {
        let holds = match &test.condition {
            Condition::Constant(holds) => return Some(*holds != test.is_negated),
            Condition::Positive(terms) => {
                return Some((self.reckon(terms, Scale::default())? > 0) != test.is_negated);
            }
            Condition::RegisterIs(name, value) => self.decimal_register(*name)? == *value,
            Condition::TextIs { piece, text, delimiter } => {
                let (cells, traits) = self.text_of(piece)?;
                if traits.intersects(*delimiter | Traits::ESCAPE | Traits::MOTION) {
                    return None;
                }
                cells.len() == text.len() && cells.iter().eq(text)
            }
        };
        // The reader puts the fonts back after comparing, which also measures the space anew.
        self.change_fonts(|_| {});
        Some(holds != test.is_negated)
    }

    /// The cells of any piece but a register, if copy mode would give them as they are.
    #[inline(always)]
    fn text_of<'s>(&'s self, piece: &'s Piece) -> Option<(&'s [Cell], Traits)> {
        let (cells, traits) = match *piece {
            Piece::Character(ref cell, traits) => return Some((std::slice::from_ref(cell), traits)),
            Piece::Literal(ref cells, traits) => return Some((cells, traits)),
            Piece::Argument(number) => {
                let argument = self.input.argument(number);
                (self.input.arguments.text(argument), argument.traits)
            }
            Piece::String(name) => self.short_string(name)?,
            Piece::Register(_) => return None,
        };
        (!traits.contains(Traits::UNRULY)).then_some((cells, traits))
    }

    fn short_string(&self, name: Name) -> Option<(&[Cell], Traits)> {
        let cells = self.macros.text(name).map_or(&[][..], |body| body.cells());
        (cells.len() <= LONGEST_STRING).then(|| (cells, Traits::of(cells)))
    }

    /// Whether to pass over this would have no effect.
    #[inline(always)]
    pub(super) fn is_idle(&self, passed: &PassedOver) -> bool {
        let is_tame = |traits: Traits| !traits.contains(Traits::UNRULY);
        if passed.has_arguments && !self.input.given().iter().all(|argument| is_tame(argument.traits)) {
            return false;
        }
        for &name in &passed.registers {
            if self.decimal_register(name).is_none() {
                return false;
            }
        }
        passed.strings.is_empty()
            || passed
                .strings
                .iter()
                .all(|&name| self.short_string(name).is_some_and(|(_, traits)| is_tame(traits)))
    }

    /// Adds the pieces to `text`, and gives their traits.
    #[inline(never)]
    pub(super) fn expand(&self, pieces: &[Piece], text: &mut Vec<Cell>) -> Option<Traits> {
        let (given, mut all) = (self.input.given().len(), Traits::empty());
        for piece in pieces {
            match *piece {
                Piece::Character(cell, traits) => {
                    text.push(cell);
                    all |= traits;
                }
                Piece::Argument(number) if usize::from(number) > given => {}
                Piece::Register(name) => {
                    Format::default()
                        .write(self.decimal_register(name)?, &mut |digit| text.push(Cell::bare(digit)));
                }
                _ => {
                    let (cells, traits) = self.text_of(piece)?;
                    text.extend_from_slice(cells);
                    all |= traits;
                }
            }
        }
        Some(all)
    }

    /// Makes `words` the arguments of `call`, and tells how many cells the reader would have gathered.
    #[inline(always)]
    pub(super) fn supply(&mut self, words: &[Word], call: Call, text: &mut Vec<Cell>) -> Option<usize> {
        let mut length = 0;
        for Word { pieces, is_quoted } in words {
            let (cells, traits) = if let &[Piece::Argument(number)] = pieces.as_slice() {
                let argument = self.input.argument(number);
                if *is_quoted || !argument.is_empty() {
                    self.input.arguments.pass_on(argument);
                }
                (argument.len(), argument.traits)
            } else {
                text.clear();
                let traits = self.expand(pieces, text)?;
                if *is_quoted || !text.is_empty() {
                    self.input.arguments.add(text, traits);
                }
                (text.len(), traits)
            };
            let ends_word = if *is_quoted { Traits::QUOTE } else { Traits::QUOTE | Traits::SPACE };
            if traits.intersects(ends_word | Traits::UNRULY) {
                return None;
            }
            length += cells;
        }
        length += self.input.arguments.count_in(call);
        let has_string = |word: &Word| word.pieces.iter().any(|piece| matches!(piece, Piece::String(_)));
        (length < self.argument_room() || !words.iter().any(has_string)).then_some(length)
    }
}
