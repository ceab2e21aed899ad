//! The pieces of a line, as copy mode reads them.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, one_of};
use nom::combinator::{not, recognize, verify};
use nom::multi::{many0, many1_count};
use nom::number::complete::u8 as byte;
use nom::sequence::{delimited, preceded};

use super::{Parsed, Syntax, is_letter};
use crate::nroff::formatter::compiled::step::{Piece, Skipped};
use crate::nroff::input::{Contents, is_kept_in_copy_mode};
use crate::nroff::vocabulary::{Cell, Name, code};

impl Syntax<'_> {
    /// The later edition's long names that begin with a dot are left to the reader.
    fn escape_name<'a>(&self, input: &'a [u8]) -> Parsed<'a, Name> {
        let letter = || verify(byte, |&code| is_letter(code));
        if self.dialect.has_long_names && input.starts_with(b"[") {
            let spelling = preceded(not(char('.')), take_while1(|code| is_letter(code) && code != b']'));
            return delimited(char('['), spelling, char(']'))
                .map(|spelling| self.intern(spelling))
                .parse(input);
        }
        let pair =
            preceded(char('('), (letter(), letter())).map(|(first, second)| Name::pair([first, second]));
        alt((pair, preceded(not(one_of("(+-")), letter()).map(Name::single))).parse(input)
    }

    /// Parses `\n` and its name. It refuses a register that tells of the input line itself or may hold more than a
    /// number, and also `\nf`, which troff misreads.
    pub(super) fn register<'a>(&self, input: &'a [u8]) -> Parsed<'a, Name> {
        let is_steady = |name: &Name| !matches!(name.letters().as_ref(), Some(b"hp" | b".w" | b".z"));
        preceded((tag(r"\n"), not(char('f'))), verify(|input| self.escape_name(input), is_steady))
            .parse(input)
    }

    pub(super) fn interpolation<'a>(&self, input: &'a [u8]) -> Parsed<'a, Piece> {
        let string = preceded(tag(r"\*"), |input| self.escape_name(input)).map(Piece::String);
        let all = verify(tag(r"\$*"), |_: &[u8]| self.dialect.has_more_escapes).map(|_| Piece::AllArguments);
        let register = (|input| self.register(input)).map(Piece::Register);
        alt((argument.map(Piece::Argument), register, string, all)).parse(input)
    }

    pub(super) fn piece<'a>(&self, except: Contents) -> impl Parser<&'a [u8], Output = Piece, Error = ()> {
        let with_contents = |cells: Vec<Cell>| {
            let contents = Contents::of(&cells);
            if let &[cell] = cells.as_slice() {
                Piece::Character(cell, contents)
            } else {
                Piece::Literal(cells, contents)
            }
        };
        alt((|input| self.interpolation(input), literal(except).map(with_contents)))
    }

    /// Skips text up to a newline or a brace, and notes what it interpolates.
    fn skip<'a>(&self, input: &'a [u8], skipped: &mut Skipped) -> Parsed<'a, u8> {
        let (rest, pieces) = many0(self.piece(Contents::empty())).parse(input)?;
        for piece in pieces {
            match piece {
                Piece::Argument(_) | Piece::AllArguments => skipped.has_arguments = true,
                Piece::Register(name) => skipped.registers.push(name),
                Piece::String(name) => skipped.strings.push(name),
                Piece::Character(..) | Piece::Literal(..) => {}
            }
        }
        verify(byte, |&code| is_mark(code)).parse(rest)
    }

    /// Skips to the first newline at which `has_ended` returns true. That is also called for each brace.
    pub(super) fn skip_until<'a>(
        &self,
        mut input: &'a [u8],
        mut has_ended: impl FnMut(u8) -> bool,
    ) -> Parsed<'a, Skipped> {
        let mut skipped = Skipped::default();
        loop {
            let (rest, mark) = self.skip(input, &mut skipped)?;
            if has_ended(mark) && mark == b'\n' {
                return Ok((rest, skipped));
            }
            input = rest;
        }
    }
}

/// Skips a branch in the later edition, which interpolates nothing in it.
pub(super) fn pass_over(mut input: &[u8], mut has_ended: impl FnMut(u8) -> bool) -> Parsed<'_, Skipped> {
    loop {
        input = match *input {
            [b'\\', b'"' | b'#' | b'{' | b'}' | ..b' ', ..] | [0 | code::ESCAPE, ..] | [] => {
                return Err(nom::Err::Error(()));
            }
            [mark, ref rest @ ..] if is_mark(mark) && has_ended(mark) && mark == b'\n' => {
                return Ok((rest, Skipped::default()));
            }
            [b'\\', _, ref rest @ ..] | [_, ref rest @ ..] => rest,
        };
    }
}

fn is_mark(code: u8) -> bool {
    matches!(code, b'\n' | code::OPEN_BLOCK | code::CLOSE_BLOCK)
}

pub(super) fn argument(input: &[u8]) -> Parsed<'_, u8> {
    preceded(tag(r"\$"), one_of("123456789")).map(|digit| digit as u8 - b'0').parse(input)
}

/// Characters that copy mode keeps, other than those of the kinds `except`.
fn literal<'a>(except: Contents) -> impl Parser<&'a [u8], Output = Vec<Cell>, Error = ()> {
    let except = except | Contents::ESCAPE | Contents::SPECIAL;
    let characters = take_while1(move |code| !Contents::of_cell(Cell::bare(code)).intersects(except));
    let escape = recognize((char('\\'), verify(byte, |&letter| is_kept_in_copy_mode(letter))));
    recognize(many1_count(alt((characters, escape))))
        .map(|codes: &[u8]| codes.iter().copied().map(Cell::bare).collect())
}
