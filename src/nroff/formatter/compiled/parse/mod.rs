//! From a line of a macro to its step. Whatever is at all unusual is refused, and left to the reader.

mod numbers;
mod text;

use std::cell::RefCell;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{char, one_of};
use nom::combinator::{not, opt, peek, success, value, verify};
use nom::multi::{many_m_n, many0, many1};
use nom::number::complete::u8 as byte;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use self::numbers::{is_steady, is_stored};
use super::step::{Action, Branch, Choice, Expression, Piece, Skipped, Step, Word};
use crate::nroff::formatter::requests::{self, KnownTo};
use crate::nroff::input::{Arguments, Contents};
use crate::nroff::read::Unit;
use crate::nroff::stores::{Macros, Meaning, TabStops};
use crate::nroff::vocabulary::{Cell, Dialect, Name, Names, code};

type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

/// Parses the lines of one macro.
pub(super) struct Syntax<'s> {
    pub body: &'s [u8],
    pub dialect: Dialect,
    pub macros: &'s Macros,
    pub names: RefCell<&'s mut Names>,
}

impl Syntax<'_> {
    /// The step for the line, or the branch, that begins at `at`.
    pub(super) fn step(&self, at: usize) -> Step {
        let line = &self.body[at..];
        let parsed = match preceded((one_of(".'"), blanks), opt(self.name())).parse(line) {
            Err(_) => self.text(line),
            Ok((operands, None)) => {
                last(success(())).map(|()| Action::Nothing(Skipped::default())).parse(operands)
            }
            Ok((operands, Some(name))) => match self.request_number(name) {
                Some(request) => self.request_line(request, operands),
                None => self.call(name, operands),
            },
        };
        // A line that redefines the name of a request is left to the reader, because it changes what other steps mean.
        let spares_requests = |(_, action): &(_, Action)| match *action {
            Action::DefineString(name, _) | Action::Divert(Some(name)) => self.request_number(name).is_none(),
            _ => true,
        };
        let (next, action) = match parsed.ok().filter(spares_requests) {
            Some((rest, action)) => (self.place(rest), action),
            None => {
                (memchr::memchr(b'\n', line).map_or(self.body.len(), |end| at + end + 1), Action::Unknown)
            }
        };
        Step { action, suppresses_break: line.starts_with(b"'"), next }
    }

    fn place(&self, rest: &[u8]) -> usize {
        self.body.len() - rest.len()
    }

    fn request_number(&self, name: Name) -> Option<usize> {
        match self.macros.meaning(name)? {
            Meaning::Request(number) => Some(*number),
            Meaning::Text(_) => None,
        }
    }

    fn request_line<'a>(&self, number: usize, input: &'a [u8]) -> Parsed<'a, Action> {
        let &(spelling, request, known_to) = requests::numbered(number);
        let (test, branch) = (|input| self.test(input), |input| self.branch(input));
        let rest_of_line = |input| self.skip_until(input, |_| true);
        let (name, gap) = (self.name(), (char(' '), spaces));
        match spelling {
            b"if" => {
                (test, branch).map(|(test, branch)| Action::Branch(Choice::If(test), branch)).parse(input)
            }
            b"ie" => {
                (test, branch).map(|(test, branch)| Action::Branch(Choice::IfElse(test), branch)).parse(input)
            }
            b"el" => branch.map(|branch| Action::Branch(Choice::Else, branch)).parse(input),
            b"nr" => (last((name, preceded(gap, self.signed(Unit::Basic)))))
                .map(|(name, number)| Action::SetRegister(name, number))
                .parse(input),
            b"it" | b"itc" => (last((self.expression(Unit::Count), preceded(gap, name))))
                .map(|(lines, name)| Action::InputTrap { lines, name, skips_continued: spelling == b"itc" })
                .parse(input),
            b"ds" => self.string_definition(input),
            b"ft" => last_if_any(name).map(Action::Font).parse(input),
            b"di" => last_if_any(name).map(Action::Divert).parse(input),
            b"in" => last_if_any(self.signed(Unit::Ems)).map(Action::Indent).parse(input),
            b"ti" => last(self.signed(Unit::Ems)).map(Action::TemporaryIndent).parse(input),
            b"ll" => last_if_any(self.signed(Unit::Ems)).map(Action::LineLength).parse(input),
            b"ta" => self.tab_stops(input),
            b"sp" => {
                // It reads its operand after it has made its break.
                let steady = verify(self.expression(Unit::Lines), |terms: &Expression| is_steady(terms));
                last_if_any(steady).map(Action::Space).parse(input)
            }
            b"ne" => last_if_any(self.expression(Unit::Lines)).map(Action::Need).parse(input),
            b"br" | b"fi" | b"na" | b"nf" | b"nh" | b"ns" | b"rs" => {
                rest_of_line.map(|skipped| Action::Simple(request, skipped)).parse(input)
            }
            b"bd" | b"cs" | b"lg" | b"ps" | b"ss" if known_to == KnownTo::Nroff => {
                rest_of_line.map(Action::Nothing).parse(input)
            }
            b"ps" => last_if_any(self.signed(Unit::Count)).map(Action::Size).parse(input),
            _ => Err(nom::Err::Error(())),
        }
    }

    /// In 1979, a `\}` counts as a letter.
    fn name<'a>(&self) -> impl Fn(&'a [u8]) -> Parsed<'a, Name> + Copy {
        move |input| {
            if self.dialect.has_long_names {
                let end = verify(byte, |&code| matches!(code, b' ' | b'\n' | code::CLOSE_BLOCK));
                return terminated(take_while1(is_letter), peek(end))
                    .map(|spelling| self.intern(spelling))
                    .parse(input);
            }
            let letter = || verify(byte, |&code| is_letter(code) || code == code::CLOSE_BLOCK);
            let second = alt((letter(), value(0, peek(one_of(" \n")))));
            (letter(), second).map(|(first, second)| Name::pair([first, second])).parse(input)
        }
    }

    fn intern(&self, spelling: &[u8]) -> Name {
        self.names.borrow_mut().intern(spelling)
    }

    /// A line of text that is worth a step: one with something to interpolate, but not at its very start.
    fn text<'a>(&self, input: &'a [u8]) -> Parsed<'a, Action> {
        let first =
            verify(byte, |&code| code == code::FILLER || code.is_ascii_graphic() && !b".'\\".contains(&code));
        let is_plain = |piece: &Piece| match *piece {
            Piece::Literal(_, contents) => !contents.contains(Contents::ESCAPE),
            // The others may change with each word.
            Piece::Register(name) => is_stored(name),
            _ => true,
        };
        let pieces = verify(many1(self.piece(Contents::MOTION)), |pieces: &[Piece]| {
            pieces.len() > 1 && pieces.iter().all(is_plain)
        });
        delimited(peek(first), pieces, char('\n')).map(Action::Text).parse(input)
    }

    /// Parses `.ta`, if all its stops are left-aligned and none is relative.
    fn tab_stops<'a>(&self, input: &'a [u8]) -> Parsed<'a, Action> {
        let stop = preceded((char(' '), spaces, not(one_of("+-"))), self.expression(Unit::Ems));
        terminated(many_m_n(0, TabStops::MAX, stop), line_end).map(Action::TabStops).parse(input)
    }

    fn call<'a>(&self, name: Name, input: &'a [u8]) -> Parsed<'a, Action> {
        let quoted = delimited(char('"'), many0(self.piece(Contents::QUOTE)), char('"'));
        let quoted = quoted.map(|pieces| Word { pieces, is_quoted: true });
        let unquoted = many1(self.piece(Contents::QUOTE | Contents::SPACE))
            .map(|pieces| Word { pieces, is_quoted: false });
        let word = delimited(spaces, alt((quoted, unquoted)), peek(one_of(" \n")));
        let listed =
            terminated(many_m_n(0, Arguments::USABLE, word), line_end).map(|words| Action::Call(name, words));
        let all = verify(last(tag(r"\$@")), |_: &[u8]| self.dialect.has_more_escapes)
            .map(|_| Action::CallWithSameArguments(name));
        alt((listed, all)).parse(input)
    }

    /// An interpolation at the start might bring a space or a quote, which would be dropped.
    fn string_definition<'a>(&self, input: &'a [u8]) -> Parsed<'a, Action> {
        let start = alt((value((), char('"')), not(|input| self.interpolation(input))));
        let text = terminated(many0(self.piece(Contents::empty())), char('\n'));
        (delimited(spaces, self.name(), (spaces, start)), text)
            .map(|(name, pieces)| Action::DefineString(name, pieces))
            .parse(input)
    }

    fn branch<'a>(&self, input: &'a [u8]) -> Parsed<'a, Box<Branch>> {
        let (rest, (opening, first)) =
            (take_while1(|code| matches!(code, b' ' | code::OPEN_BLOCK)), peek(byte)).parse(input)?;
        let (mut depth, mut is_closed) = (0usize, false);
        let has_ended = |mark| {
            is_closed |= mark == code::CLOSE_BLOCK && depth == 1;
            depth = depth.saturating_add_signed(
                isize::from(mark == code::OPEN_BLOCK) - isize::from(mark == code::CLOSE_BLOCK),
            );
            is_closed || depth == 0
        };
        let otherwise = if self.dialect.skips_branches_unread {
            text::pass_over(input, has_ended)
        } else {
            self.skip_until(input, has_ended)
        };
        let branch = Branch {
            start: self.place(input),
            opener: opening[opening.len() - 1],
            begins_with_escape: Contents::of_cell(Cell::bare(first))
                .intersects(Contents::ESCAPE | Contents::MOTION | Contents::SPECIAL),
            otherwise: otherwise.ok().map(|(rest, skipped)| (skipped, self.place(rest))),
        };
        Ok((rest, Box::new(branch)))
    }
}

fn is_letter(code: u8) -> bool {
    code.is_ascii_graphic() && code != b'\\'
}

fn spaces(input: &[u8]) -> Parsed<'_, &[u8]> {
    take_while(|code| code == b' ')(input)
}

/// The blanks between a control character and its name.
fn blanks(input: &[u8]) -> Parsed<'_, &[u8]> {
    take_while(|code| matches!(code, b' ' | b'\t'))(input)
}

fn line_end(input: &[u8]) -> Parsed<'_, ()> {
    value((), (spaces, char('\n'))).parse(input)
}

/// A request's operands, which nothing follows but the ends of blocks.
fn last<'a, T>(
    operands: impl Parser<&'a [u8], Output = T, Error = ()>,
) -> impl Parser<&'a [u8], Output = T, Error = ()> {
    delimited(spaces, operands, (take_while(|code| matches!(code, b' ' | code::CLOSE_BLOCK)), char('\n')))
}

fn last_if_any<'a, T>(
    operand: impl Parser<&'a [u8], Output = T, Error = ()>,
) -> impl Parser<&'a [u8], Output = Option<T>, Error = ()> {
    alt((line_end.map(|()| None), last(operand).map(Some)))
}
