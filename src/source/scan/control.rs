//! Control lines: their names and arguments, and the marks that the preprocessors look for.

use nom::Parser;
use nom::bytes::complete::{take_till, take_while};
use nom::combinator::verify;
use nom::number::complete::u8 as any_byte;
use nom::sequence::preceded;

use super::Parsed;
use super::escapes::{pieces, without_comment};

/// A control line's whole name, and what follows it. `None` for a line of text.
pub fn control_line(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let control = verify(any_byte, |byte| matches!(byte, b'.' | b'\''));
    let blanks = take_while(|byte: u8| byte.is_ascii_whitespace());
    let name = take_till(|byte: u8| byte.is_ascii_whitespace() || byte == b'\\');
    let parsed: Parsed<_> = preceded((control, blanks), name).parse(line);
    parsed.ok().map(|(rest, name)| (name, rest.trim_ascii()))
}

/// Whether `line` begins with `name`, dot and all, and does not call a macro whose name is longer.
pub fn is_call_of(name: &[u8], line: &[u8]) -> bool {
    line.strip_prefix(name).is_some_and(|rest| matches!(rest, [] | [b' ' | b'\t' | b'\n' | b'\\', ..]))
}

/// Whether a comment follows the control character at once.
pub fn is_comment(line: &[u8]) -> bool {
    matches!(line, [b'.' | b'\'', b'\\', b'"', ..])
}

/// What lies between blanks, which is how a request takes its operands.
pub fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// Whether `name` is one of `names`, which have spaces between them.
pub fn is_among(names: &str, name: &[u8]) -> bool {
    names.as_bytes().split(|&byte| byte == b' ').any(|known| known == name)
}

/// A macro's arguments, without the quotes that enclose them. Within quotes, two quotes stand for one.
pub fn arguments(text: &[u8]) -> Vec<Vec<u8>> {
    let mut pieces = pieces(without_comment(text)).map(|(_, piece)| piece).peekable();
    let mut arguments = Vec::new();
    while let Some(first) = pieces.find(|piece| !piece[0].is_ascii_whitespace()) {
        let (mut argument, end) =
            if first == b"\"" { (Vec::new(), first) } else { (first.to_vec(), &b" "[..]) };
        while let Some(piece) = pieces.next()
            && (piece != end || end == b"\"" && pieces.next_if_eq(&end).is_some())
        {
            argument.extend(piece);
        }
        arguments.push(argument);
    }
    arguments
}

/// A line that begins or ends the part of a document that a preprocessor reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    TableStart,
    TableEnd,
    EquationStart,
    EquationEnd,
    CitationStart,
    CitationEnd,
}

impl Mark {
    /// The preprocessors of 1979 look only at the first characters of a line, whatever follows them.
    pub fn of(line: &[u8]) -> Option<Self> {
        Some(match line.strip_prefix(b".")? {
            [b'T', b'S', ..] => Self::TableStart,
            [b'T', b'E', ..] => Self::TableEnd,
            [b'E', b'Q', ..] => Self::EquationStart,
            [b'E', b'N', ..] => Self::EquationEnd,
            [b'[', ..] => Self::CitationStart,
            [b']', ..] => Self::CitationEnd,
            _ => return None,
        })
    }

    pub fn is_start(self) -> bool {
        matches!(self, Self::TableStart | Self::EquationStart | Self::CitationStart)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_ends_at_a_blank_or_an_escape() {
        assert_eq!(control_line(b"'  long  a b "), Some((&b"long"[..], &b"a b"[..])));
        assert_eq!(control_line(br".el\{"), Some((&b"el"[..], &br"\{"[..])));
        assert_eq!(control_line(b" .br"), None);
    }

    #[test]
    fn quotes_and_escapes_hold_an_argument_together() {
        let found = arguments(br#" a\ b "c ""d"" e" "" f"g \h'1 + 1' "h \" comment"#);
        let expected = [r"a\ b", r#"c "d" e"#, "", r#"f"g"#, r"\h'1 + 1'", "h "];
        assert_eq!(found, expected.map(str::as_bytes));
    }
}
