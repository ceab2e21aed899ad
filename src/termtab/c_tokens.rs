//! Cuts a table's C source into tokens, obeying `#define` and `#include` on the way.

use std::collections::HashMap;
use std::io;
use std::rc::Rc;

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_until, take_while_m_n, take_while1};
use nom::character::complete::{anychar, char, none_of};
use nom::combinator::{eof, map, not, value};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::model::TableError;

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

/// Far more than any table has, and an end to files and names that include themselves.
const MAX_DEPTH: usize = 16;
const MAX_STEPS: usize = 100_000;

pub fn scan(file: &str, source: &[u8], include: Include) -> Result<Vec<Placed>, TableError> {
    let mut scanner = Scanner { tokens: Vec::new(), defined: HashMap::new(), include, steps: 0 };
    scanner.scan(file, source, 0)?;
    Ok(scanner.tokens)
}

struct Scanner<'a> {
    tokens: Vec<Placed>,
    defined: HashMap<String, Rc<[Token]>>,
    include: Include<'a>,
    steps: usize,
}

impl Scanner<'_> {
    fn scan(&mut self, file: &str, source: &[u8], depth: usize) -> Result<(), TableError> {
        let source = String::from_utf8_lossy(source);
        let (mut rest, mut number) = (&*source, 1);
        while !rest.is_empty() {
            let place: Rc<str> = format!("{file}:{number}").into();
            let unclosed = |_| TableError::new(&place, "a string or a comment is not closed");
            let (after, tokens) = line(rest).map_err(unclosed)?;
            number += rest[..rest.len() - after.len()].matches('\n').count();
            rest = after;
            match tokens.as_slice() {
                [Token::Sign('#'), directive @ ..] => self.obey(directive, &place, depth)?,
                tokens => self.expand(tokens, &place, 0)?,
            }
        }
        Ok(())
    }

    fn obey(&mut self, directive: &[Token], place: &Rc<str>, depth: usize) -> Result<(), TableError> {
        self.take_step(place, depth)?;
        match directive {
            [] => Ok(()),
            [Token::Word(word), Token::Word(name), body @ ..] if word == "define" => {
                self.defined.insert(name.clone(), body.into());
                Ok(())
            }
            [Token::Word(word), Token::Text(name)] if word == "include" => {
                let name = String::from_utf8_lossy(name);
                let unreadable = |error| TableError::new(place, format!("cannot include {name:?}: {error}"));
                let source = (self.include)(&name).map_err(unreadable)?;
                self.scan(&name, &source, depth + 1)
            }
            _ => {
                Err(TableError::new(place, "only `#define NAME ...` and `#include \"FILE\"` are understood"))
            }
        }
    }

    fn expand(&mut self, tokens: &[Token], place: &Rc<str>, depth: usize) -> Result<(), TableError> {
        for token in tokens {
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
    let comment = || value((), (tag("/*"), take_until("*/"), tag("*/")));
    let blanks =
        || many0(alt((comment(), value((), take_while1(|c| matches!(c, ' ' | '\t' | '\r' | '\x0c'))))));
    let word = map(take_while1(|c: char| c.is_ascii_alphanumeric() || c == '_'), |word: &str| {
        Token::Word(word.into())
    });
    let sign = preceded(not(tag("/*")), map(none_of("\"\n"), Token::Sign));
    let end = (blanks(), alt((tag("\n"), eof)));
    terminated(many0(preceded(blanks(), alt((word, string, sign)))), end).parse(source)
}

fn string(source: &str) -> IResult<&str, Token> {
    let octal = map(take_while_m_n(1, 3, |c: char| c.is_digit(8)), |digits: &str| {
        digits.bytes().fold(0u8, |code, digit| code << 3 | (digit - b'0'))
    });
    let letter = map(anychar, |letter| match letter {
        'b' => 0o10,
        't' => b'\t',
        'n' => b'\n',
        'v' => 0o13,
        'f' => 0o14,
        'r' => b'\r',
        other => other as u8,
    });
    let escape = map(preceded(char('\\'), alt((octal, letter))), |code| vec![code]);
    let plain = map(is_not("\\\"\n"), |text: &str| text.as_bytes().to_vec());
    map(delimited(char('"'), many0(alt((escape, plain))), char('"')), |parts| Token::Text(parts.concat()))
        .parse(source)
}
