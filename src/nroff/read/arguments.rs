//! A short cut for the reader: the arguments of a call that interpolates nothing.

use super::escapes::character_for;
use crate::nroff::cell::Cell;
use crate::nroff::formatter::Formatter;
use crate::nroff::input::{Arguments, Call, Traits, is_left_for_later};

const QUOTE: Cell = Cell::bare(b'"');
const ESCAPE: Cell = Cell::bare(b'\\');

impl Formatter<'_> {
    /// Takes the rest of the line as a call's arguments, and counts their cells. If it cannot, it takes nothing.
    #[inline(always)]
    pub fn take_plain_arguments(&mut self) -> Option<(Call, usize)> {
        if self.reader.at_line_end || !self.alphabet.has_usual_syntax() {
            return None;
        }
        let (line, arguments) = self.input.stored_and_arguments();
        let call = arguments.begin_call();
        let Some(rest) = gather(line, arguments, call) else {
            arguments.forget(call);
            return None;
        };
        let length = line.len() - rest.len();
        self.pass_line(self.input.place_in_body() + length);
        self.end_line();
        Some((call, length))
    }
}

/// Gives what follows the line.
#[inline(always)]
fn gather<'a>(mut line: &'a [Cell], arguments: &mut Arguments, call: Call) -> Option<&'a [Cell]> {
    loop {
        line = match line {
            [Cell::NEWLINE, rest @ ..] => return Some(rest),
            [Cell::SPACE, rest @ ..] => rest,
            _ if arguments.count_in(call) == Arguments::USABLE => return None,
            [QUOTE, rest @ ..] => match gather_one(rest, Traits::QUOTE, arguments)? {
                [QUOTE, QUOTE, ..] => return None,
                rest => rest.strip_prefix(&[QUOTE]).unwrap_or(rest),
            },
            _ => gather_one(line, Traits::SPACE, arguments)?,
        };
    }
}

/// Stops at the newline, or at the character whose trait is `end`.
#[inline(always)]
fn gather_one<'a>(mut line: &'a [Cell], end: Traits, arguments: &mut Arguments) -> Option<&'a [Cell]> {
    let (start, mut all) = (arguments.cells.len(), Traits::empty());
    loop {
        let (&cell, rest) = line.split_first()?;
        let traits = Traits::of_cell(cell);
        if !traits.intersects(end | Traits::ESCAPE | Traits::UNRULY) {
            arguments.cells.push(cell);
            (line, all) = (rest, all | traits);
        } else if traits == end || cell == Cell::NEWLINE {
            arguments.end_argument(start, all);
            return Some(line);
        } else {
            let &[ESCAPE, letter, ref rest @ ..] = line else { return None };
            if is_left_for_later(letter.bare_code()?) {
                arguments.cells.extend([ESCAPE, letter]);
                all |= Traits::ESCAPE;
            } else {
                let character = Cell::bare(character_for(letter.low_byte())?);
                arguments.cells.push(character);
                all |= Traits::of_cell(character);
            }
            line = rest;
        }
    }
}
