//! Cuts a table's C source into tokens, obeying the preprocessor's lines on the way.

use std::collections::HashMap;
use std::io;
use std::rc::Rc;

use bitflags::Flags;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_until, take_while, take_while_m_n, take_while1};
use nom::character::complete::{anychar, char, none_of};
use nom::combinator::{eof, map, not, value};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::model::TableError;
use super::modes::TtyModes;
use super::termio;

/// Reads the file that an `#include` names.
pub type Include<'a> = &'a mut dyn FnMut(&str) -> io::Result<Vec<u8>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Word(String),
    Text(Vec<u8>),
    Sign(char),
}

#[derive(Clone, Debug)]
pub struct Placed {
    pub token: Token,
    pub place: Rc<str>,
}

/// Whose header for the terminal driver a source includes, and so whose modes it names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Driver {
    V7,
    SystemIii,
}

/// Where an `#if` stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    /// No branch has been taken so far.
    Awaited,
    /// A branch has been taken already, or the whole `#if` is being skipped.
    Done,
}

/// No real table nests so deeply. The limit stops files and macros that include themselves.
const MAX_DEPTH: usize = 16;
const MAX_STEPS: usize = 200_000;
/// A long string or file counts for many steps, since each use reads it again.
const BYTES_PER_STEP: usize = 32;

const CONDITIONALS: [&str; 6] = ["if", "ifdef", "ifndef", "elif", "else", "endif"];

pub fn scan(
    file: &str,
    source: &[u8],
    include: Include,
) -> Result<(Vec<Placed>, Option<Driver>), TableError> {
    let mut scanner =
        Scanner { tokens: Vec::new(), defined: HashMap::new(), include, steps: 0, driver: None };
    scanner.scan(file, source, 0)?;
    Ok((scanner.tokens, scanner.driver))
}

struct Scanner<'a> {
    tokens: Vec<Placed>,
    defined: HashMap<String, Rc<[Token]>>,
    include: Include<'a>,
    steps: usize,
    driver: Option<Driver>,
}

impl Scanner<'_> {
    fn scan(&mut self, file: &str, source: &[u8], depth: usize) -> Result<(), TableError> {
        // Each character stands for the byte of its number, so that strings keep theirs.
        let source: String = source.iter().copied().map(char::from).collect();
        let (mut rest, mut number, mut branches) = (&*source, 1, Vec::new());
        while !rest.is_empty() {
            let place: Rc<str> = format!("{file}:{number}").into();
            let unclosed = |_| TableError::new(&place, "a string or a comment is not closed");
            let (after, tokens) = line(rest).map_err(unclosed)?;
            number += rest[..rest.len() - after.len()].matches('\n').count();
            rest = after;
            match tokens.as_slice() {
                [Token::Sign('#'), Token::Word(word), test @ ..] if CONDITIONALS.contains(&word.as_str()) => {
                    self.branch(word, test, &mut branches)
                        .map_err(|reason| TableError::new(&place, reason))?;
                }
                _ if branches.last().is_some_and(|&branch| branch != Branch::Taken) => {}
                [Token::Sign('#'), directive @ ..] => self.obey(directive, &place, depth)?,
                tokens => self.expand(tokens, &place, 0)?,
            }
        }
        if branches.is_empty() { Ok(()) } else { Err(TableError::new(file, "an #if has no #endif")) }
    }

    fn branch(&self, word: &str, test: &[Token], branches: &mut Vec<Branch>) -> Result<(), String> {
        let before = match (word.starts_with("if"), branches.last()) {
            (true, None | Some(Branch::Taken)) => Branch::Awaited,
            (true, _) => Branch::Done,
            (false, _) => branches.pop().ok_or(format!("#{word} has no #if"))?,
        };
        let holds = match (word, test) {
            ("endif", _) => return Ok(()),
            _ if before != Branch::Awaited => {
                branches.push(Branch::Done);
                return Ok(());
            }
            ("else", _) => Some(true),
            ("ifdef" | "ifndef", [Token::Word(name)]) => {
                Some(self.defined.contains_key(name) == (word == "ifdef"))
            }
            _ => self.holds(test),
        };
        let holds =
            holds.ok_or("a condition must be a number, a name, or `defined(NAME)`, perhaps after `!`")?;
        branches.push(if holds { Branch::Taken } else { Branch::Awaited });
        Ok(())
    }

    fn holds(&self, test: &[Token]) -> Option<bool> {
        let is_true = |digits: &str| digits.parse::<u64>().ok().map(|number| number != 0);
        let negated = test.strip_prefix(&[Token::Sign('!')]);
        let holds = match negated.unwrap_or(test) {
            [Token::Word(word), Token::Word(name)]
            | [Token::Word(word), Token::Sign('('), Token::Word(name), Token::Sign(')')]
                if word == "defined" =>
            {
                self.defined.contains_key(name)
            }
            [Token::Word(word)] => match self.defined.get(word).map(|body| &**body) {
                Some([Token::Word(digits)]) => is_true(digits)?,
                Some(_) => return None,
                None if word.starts_with(|first: char| first.is_ascii_digit()) => is_true(word)?,
                None => false,
            },
            _ => return None,
        };
        Some(holds != negated.is_some())
    }

    /// A table wants a system's header only for the names of modes. Any other name is refused where it is used.
    fn include_header(&mut self, header: &[Token]) {
        let is = |names: &[&str]| names.iter().any(|name| header.contains(&Token::Word((*name).into())));
        let names: Vec<(&str, u16)> = if is(&["termio", "termios"]) {
            self.driver = Some(Driver::SystemIii);
            termio::names().collect()
        } else if is(&["sgtty"]) {
            self.driver = Some(Driver::V7);
            TtyModes::FLAGS.iter().map(|flag| (flag.name(), flag.value().bits())).collect()
        } else {
            vec![("NULL", 0)]
        };
        for (name, bits) in names {
            self.defined.insert(name.into(), [Token::Word(bits.to_string())].into());
        }
    }

    fn obey(&mut self, directive: &[Token], place: &Rc<str>, depth: usize) -> Result<(), TableError> {
        self.take_step(place, depth)?;
        match directive {
            [] => Ok(()),
            [Token::Word(word), Token::Word(name), body @ ..] if word == "define" => {
                self.defined.insert(name.clone(), body.into());
                Ok(())
            }
            [Token::Word(word), Token::Word(name)] if word == "undef" => {
                self.defined.remove(name);
                Ok(())
            }
            [Token::Word(word), ..] if word == "ident" || word == "pragma" => Ok(()),
            [Token::Word(word), Token::Sign('<'), header @ ..] if word == "include" => {
                self.include_header(header);
                Ok(())
            }
            [Token::Word(word), Token::Text(name)] if word == "include" => {
                let name = String::from_utf8_lossy(name);
                let unreadable = |error| TableError::new(place, format!("cannot include {name:?}: {error}"));
                let source = (self.include)(&name).map_err(unreadable)?;
                self.steps += source.len() / BYTES_PER_STEP;
                self.scan(&name, &source, depth + 1)
            }
            _ => Err(TableError::new(
                place,
                "only #define, #undef, #include and the conditionals are understood",
            )),
        }
    }

    fn expand(&mut self, tokens: &[Token], place: &Rc<str>, depth: usize) -> Result<(), TableError> {
        for token in tokens {
            self.steps += match token {
                Token::Word(word) => word.len() / BYTES_PER_STEP,
                Token::Text(text) => text.len() / BYTES_PER_STEP,
                Token::Sign(_) => 0,
            };
            self.take_step(place, depth)?;
            match token {
                Token::Word(name) if self.defined.contains_key(name) => {
                    self.expand(&self.defined[name].clone(), place, depth + 1)?;
                }
                _ => self.tokens.push(Placed { token: token.clone(), place: place.clone() }),
            }
        }
        Ok(())
    }

    fn take_step(&mut self, place: &str, depth: usize) -> Result<(), TableError> {
        self.steps += 1;
        if depth > MAX_DEPTH || self.steps > MAX_STEPS {
            return Err(TableError::new(
                place,
                "the source does not end: a #define or #include may use itself",
            ));
        }
        Ok(())
    }
}

/// One line, which a comment may stretch over several.
fn line(source: &str) -> IResult<&str, Vec<Token>> {
    let comment = || {
        let to_line_end = value((), (tag("//"), take_while(|c| c != '\n')));
        alt((value((), (tag("/*"), take_until("*/"), tag("*/"))), to_line_end, value((), continuation)))
    };
    let blanks =
        || many0(alt((comment(), value((), take_while1(|c| matches!(c, ' ' | '\t' | '\r' | '\x0c'))))));
    let word = map(take_while1(|c: char| c.is_ascii_alphanumeric() || c == '_'), |word: &str| {
        Token::Word(word.into())
    });
    let sign = preceded(not(tag("/*")), map(none_of("\"\n"), Token::Sign));
    let end = (blanks(), alt((tag("\n"), eof)));
    terminated(many0(preceded(blanks(), alt((word, string, sign)))), end).parse(source)
}

fn continuation(source: &str) -> IResult<&str, &str> {
    alt((tag("\\\n"), tag("\\\r\n"))).parse(source)
}

fn string(source: &str) -> IResult<&str, Token> {
    let octal = map(take_while_m_n(1, 3, |c: char| c.is_digit(8)), |digits: &str| {
        digits.bytes().fold(0u8, |code, digit| code << 3 | (digit - b'0'))
    });
    let hex = preceded(char('x'), take_while_m_n(1, 2, |c: char| c.is_ascii_hexdigit()));
    let hex = map(hex, |digits| u8::from_str_radix(digits, 16).unwrap_or_default());
    let letter = map(anychar, |letter| match letter {
        'a' => 0o7,
        'e' => 0o33,
        'b' => 0o10,
        't' => b'\t',
        'n' => b'\n',
        'v' => 0o13,
        'f' => 0o14,
        'r' => b'\r',
        other => other as u8,
    });
    let escape = map(preceded(char('\\'), alt((octal, hex, letter))), |code| vec![code]);
    let plain = map(is_not("\\\"\n"), |text: &str| text.chars().map(|c| c as u8).collect());
    map(
        delimited(char('"'), many0(alt((value(Vec::new(), continuation), escape, plain))), char('"')),
        |parts| Token::Text(parts.concat()),
    )
    .parse(source)
}
