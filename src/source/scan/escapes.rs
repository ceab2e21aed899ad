//! Escapes: where each begins and ends, and what its operand is.

use nom::Parser;
use nom::bytes::complete::take;
use nom::combinator::{opt, peek, recognize, verify};
use nom::number::complete::u8 as byte;
use nom::sequence::preceded;

use super::Parsed;

/// An escape that is still open after so many bytes is taken to be a mistake.
const LONGEST: usize = 200;

/// How an operand is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// It has no marks round it, as in `\fB` and `\s12`; or there is none, as in `\e`.
    Bare,
    /// It is the two characters after a parenthesis, as in `\(em` and `\f(CW`.
    Pair,
    /// As in `\[em]` and `\f[CW]`.
    Bracketed,
    /// It stands between two of this byte, as in `\C'em'`.
    Quoted(u8),
}

#[derive(Clone, Copy, Debug)]
pub struct Operand<'a> {
    pub form: Form,
    /// Without its marks, and without a sign that comes before them.
    pub text: &'a [u8],
    /// The whole escape, but for its backslash.
    pub written: &'a [u8],
}

/// An escape in a line. Its operand is parsed only on demand, because most callers pass over most escapes.
#[derive(Clone, Copy, Debug)]
pub struct Escape<'a> {
    /// All of the line that follows the backslash.
    pub onward: &'a [u8],
    /// Its backslash is doubled, so it is an escape only if the line is stored and read again.
    pub is_deferred: bool,
}

impl<'a> Escape<'a> {
    /// The escape that `text` begins with.
    pub fn at_start_of(text: &'a [u8]) -> Option<Self> {
        text.strip_prefix(b"\\").map(|onward| Self { onward, is_deferred: false })
    }

    /// The character after the backslash, which is a newline at the end of a line.
    pub fn letter(self) -> u8 {
        self.onward.first().copied().unwrap_or(b'\n')
    }

    /// Whether it is the escape with this letter on the first reading.
    pub fn is(self, letter: u8) -> bool {
        self.letter() == letter && !self.is_deferred
    }

    /// `None` if the operand has no end.
    pub fn operand(self) -> Option<Operand<'a>> {
        let near = &self.onward[..self.onward.len().min(LONGEST - 1)];
        let (rest, (form, text)) = after_backslash(near).ok()?;
        Some(Operand { form, text, written: &near[..near.len() - rest.len()] })
    }

    /// Whether an apostrophe follows the letter, or another sign that comes again and so may be meant as a quote.
    pub fn has_quotes(self) -> bool {
        let [_, quote, rest @ ..] = self.onward else { return false };
        let is_sign = *quote != b' ' && !quote.is_ascii_alphanumeric();
        *quote == b'\'' || is_sign && rest.iter().take(LONGEST).any(|byte| byte == quote)
    }

    /// The operand, if this is one of the escapes that name a character: `\(em`, `\[em]` or `\C'em'`.
    pub fn character(self) -> Option<Operand<'a>> {
        matches!(self.letter(), b'(' | b'[' | b'C').then(|| self.operand())?
    }
}

fn after_backslash(input: &[u8]) -> Parsed<'_, (Form, &[u8])> {
    let sign = || opt(verify(byte, |sign| matches!(sign, b'+' | b'-')));
    let (rest, letter) = byte(input)?;
    match letter {
        b'(' | b'[' => name(input),
        b'n' => preceded(sign(), name).parse(rest),
        b's' => preceded(sign(), size).parse(rest),
        b'*' | b'$' | b'f' | b'F' | b'g' | b'k' | b'm' | b'M' | b'V' | b'Y' => name(rest),
        b'A' | b'b' | b'B' | b'C' | b'D' | b'h' | b'H' | b'l' | b'L' | b'N' | b'o' | b'R' | b'S' | b'v'
        | b'w' | b'x' | b'X' | b'Z' => quoted(rest),
        _ => Ok((rest, (Form::Bare, &[]))),
    }
}

/// One escape, or one byte that begins none.
fn piece(input: &[u8]) -> Parsed<'_, &[u8]> {
    match peek(byte).parse(input)?.1 {
        b'\\' => recognize((byte, after_backslash)).parse(input),
        _ => take(1usize)(input),
    }
}

fn name(input: &[u8]) -> Parsed<'_, (Form, &[u8])> {
    match byte(input)? {
        (rest, b'(') => take(2usize).map(|text| (Form::Pair, text)).parse(rest),
        (rest, b'[') => up_to(b']', Form::Bracketed, rest),
        _ => piece.map(|text| (Form::Bare, text)).parse(input),
    }
}

fn size(input: &[u8]) -> Parsed<'_, (Form, &[u8])> {
    match input {
        [b'\'', ..] => quoted(input),
        [b'1'..=b'3', b'0'..=b'9', ..] => take(2usize).map(|text| (Form::Bare, text)).parse(input),
        _ => name(input),
    }
}

fn quoted(input: &[u8]) -> Parsed<'_, (Form, &[u8])> {
    let (rest, quote) = byte(input)?;
    up_to(quote, Form::Quoted(quote), rest)
}

/// A `closing` byte that lies within another escape does not end the operand.
fn up_to(closing: u8, form: Form, input: &[u8]) -> Parsed<'_, (Form, &[u8])> {
    let mut rest = input;
    while rest.first() != Some(&closing) {
        (rest, _) = piece(rest)?;
    }
    Ok((&rest[1..], (form, &input[..input.len() - rest.len()])))
}

/// The length of the escape that `text` begins with, backslash and all. `None` if the text ends within it.
pub fn escape_length(text: &[u8]) -> Option<usize> {
    let length = Escape::at_start_of(text)?.operand().map(|operand| 1 + operand.written.len());
    length.or((text.len() >= LONGEST).then_some(2))
}

/// Every escape of a line, even those within another's operand or within a comment.
pub fn all_escapes(mut line: &[u8]) -> impl Iterator<Item = Escape<'_>> {
    std::iter::from_fn(move || {
        let at = memchr::memchr(b'\\', line)?;
        let backslashes = line[at..].iter().take_while(|&&byte| byte == b'\\').count();
        line = &line[at + backslashes..];
        Some(Escape { onward: line, is_deferred: backslashes % 2 == 0 })
    })
}

/// Those of [`all_escapes`] that come before any comment.
pub fn escapes(line: &[u8]) -> impl Iterator<Item = Escape<'_>> {
    all_escapes(line).take_while(|escape| !escape.is(b'"'))
}

pub fn without_comment(line: &[u8]) -> &[u8] {
    let comment = all_escapes(line).find(|escape| escape.is(b'"'));
    &line[..line.len() - comment.map_or(0, |comment| 1 + comment.onward.len())]
}

/// Whether a line ends in a backslash that joins the next line to it.
pub fn is_continued(line: &[u8]) -> bool {
    line.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

/// Each whole escape and each other byte of `text`, with its offset.
pub fn pieces(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text.get(at..).filter(|rest| !rest.is_empty())?;
        let length = if rest[0] == b'\\' { escape_length(rest).unwrap_or(rest.len().min(2)) } else { 1 };
        at += length;
        Some((at - length, &rest[..length]))
    })
}

/// The pieces, without the accents and underlines that a backspace puts in the same place as the next piece.
pub fn unstruck_pieces(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut pieces = pieces(text).map(|(_, piece)| piece).peekable();
    std::iter::from_fn(move || {
        loop {
            let piece = pieces.next()?;
            if pieces.next_if(|next| *next == b"\x08").is_none() {
                return Some(piece);
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_escape_ends_with_its_argument() {
        let escapes =
            r"\e \(em \[u2212] \f3 \f(CW \f[] \*[a\n[b]] \n+(xx \s-1 \s12 \s[+2] \h'\w'1'u' \f\n(31";
        for escape in escapes.split(' ') {
            assert_eq!(escape_length(format!("{escape}.5']").as_bytes()), Some(escape.len()), "{escape}");
        }
    }

    #[test]
    fn one_that_is_cut_short_has_no_length() {
        for escape in [r"\", r"\(e", r"\[em", r"\f", r"\s+", r"\h'1"] {
            assert_eq!(escape_length(escape.as_bytes()), None, "{escape}");
        }
    }

    #[test]
    fn a_character_has_one_name_however_it_is_written() {
        let names = escapes(br#"\(em \fB \h'\w'\[em]'u' \\C'em' \" \(bu"#).filter_map(Escape::character);
        assert_eq!(Vec::from_iter(names.map(|name| name.text)), [b"em"; 3]);
    }

    #[test]
    fn a_doubled_backslash_begins_no_comment() {
        assert_eq!(without_comment(br#"a\\"b\\\"c"#), br#"a\\"b\\"#);
    }
}
