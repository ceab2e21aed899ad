//! The arguments of a call that interpolates nothing.

use crate::nroff::input::{Arguments, Call, Contents, is_kept_in_copy_mode};
use crate::nroff::read::Reader;
use crate::nroff::read::escapes::character_for;
use crate::nroff::stores::{Characters, Effects};
use crate::nroff::vocabulary::{Cell, Length, code};

const QUOTE: Cell = Cell::bare(b'"');
const ESCAPE: Cell = Cell::bare(b'\\');

impl Reader {
    /// Takes the rest of the line as a call's arguments, and counts their cells. If it cannot, it takes nothing.
    #[inline]
    pub(in crate::nroff::read) fn arguments_fast(&mut self, stores: &mut Effects) -> Option<(Call, usize)> {
        if self.is_at_line_end || !stores.characters.has_usual_syntax() {
            return None;
        }
        let (line, arguments) = self.input.stored_and_arguments();
        let call = arguments.begin_call();
        let Some(rest) = gather(line, arguments, call, stores.dialect().most_arguments, &stores.characters)
        else {
            arguments.forget(call);
            return None;
        };
        let length = line.len() - rest.len();
        self.pass_line(self.input.place_in_body() + length, Length::ZERO, stores);
        self.note_newline();
        Some((call, length))
    }
}

/// Gathers the arguments on one line, and returns the cells after that line.
#[inline]
fn gather<'a>(
    mut line: &'a [Cell],
    arguments: &mut Arguments,
    call: Call,
    most: usize,
    characters: &Characters,
) -> Option<&'a [Cell]> {
    loop {
        line = match line {
            [Cell::NEWLINE, rest @ ..] => return Some(rest),
            [Cell::SPACE, rest @ ..] => rest,
            _ if arguments.count_in(call) == most => return None,
            [QUOTE, rest @ ..] => match gather_one(rest, Contents::QUOTE, arguments, characters)? {
                [QUOTE, QUOTE, ..] => return None,
                rest => rest.strip_prefix(&[QUOTE]).unwrap_or(rest),
            },
            _ => gather_one(line, Contents::SPACE, arguments, characters)?,
        };
    }
}

/// Gathers one argument. It stops at the newline, or at a character whose kind is `end`.
#[inline(always)]
fn gather_one<'a>(
    mut line: &'a [Cell],
    end: Contents,
    arguments: &mut Arguments,
    characters: &Characters,
) -> Option<&'a [Cell]> {
    let (start, mut all) = (arguments.cells().len(), Contents::empty());
    loop {
        let (&cell, rest) = line.split_first()?;
        let contents = Contents::of_cell(cell);
        if !contents.intersects(end | Contents::ESCAPE | Contents::SPECIAL) {
            arguments.push(cell);
            (line, all) = (rest, all | contents);
        } else if contents == end || cell == Cell::NEWLINE {
            arguments.end_argument(start, all);
            return Some(line);
        } else {
            let &[ESCAPE, letter, ref rest @ ..] = line else { return None };
            if is_kept_in_copy_mode(letter.bare_code()?) {
                arguments.extend([ESCAPE, letter]);
                all |= Contents::ESCAPE;
            } else {
                let character = Cell::bare(
                    character_for(letter.low_byte(), characters).filter(|&code| code != code::CLOSE_BLOCK)?,
                );
                arguments.push(character);
                all |= Contents::of_cell(character);
            }
            line = rest;
        }
    }
}
