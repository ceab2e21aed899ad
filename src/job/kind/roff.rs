//! The signs of roff in a text: control lines, and escapes.

use crate::charset;
use crate::nroff;
use crate::source::scan::{self, Escape, is_among};
use crate::source::survey::is_known_macro;

/// Requests that are at home with no operand, and are not the ending of a file's name.
const BARE_REQUESTS: &str = "ad bp br ce cu di ec eo ev fi fl ft hy ig in ls na ne nf nh ns sp ti ul";
/// Requests whose operands are names or words.
const WORDY_REQUESTS: &str = "ab af am as bd ch da de di ds el em fp hw ie if it nr rd rm rn rr ti tl tm wh";

#[derive(Default)]
pub struct Signs<'a> {
    lines: usize,
    control_lines: usize,
    lines_with_escapes: usize,
    /// The control lines that could be nothing else, and the places of the first and the last among the lines.
    sure_lines: usize,
    sure_span: Option<(usize, usize)>,
    /// Those that look like a request, but go on in words that the request would not take.
    prose_lines: usize,
    begins_with_control_line: bool,
    /// The first line that begins with a control character, and the first of those that are not sure.
    untyped: Option<&'a str>,
    doubtful: Option<&'a str>,
}

impl<'a> Signs<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut signs = Self::default();
        text.lines().filter(|line| !line.trim_ascii().is_empty()).for_each(|line| signs.take(line));
        signs
    }

    fn take(&mut self, text: &'a str) {
        let line = text.as_bytes();
        let (is_sure, is_prose) = (is_surely_control_line(line), is_request_with_prose(line));
        let is_control = is_sure || is_control_line(line) && !is_prose;
        if is_sure {
            self.sure_span.get_or_insert((self.lines, 0)).1 = self.lines;
        }
        if text.starts_with(['.', '\'']) {
            self.untyped.get_or_insert(text);
            self.doubtful = self.doubtful.or((!is_sure).then_some(text));
        }
        self.begins_with_control_line |= is_control && self.lines == 0;
        self.control_lines += usize::from(is_control);
        self.sure_lines += usize::from(is_sure);
        self.prose_lines += usize::from(is_prose);
        self.lines_with_escapes += usize::from(begins_with_escape(line) || has_escape(line));
        self.lines += 1;
    }

    pub fn has_control_line(&self) -> bool {
        self.control_lines != 0
    }

    pub fn has_sure_line(&self) -> bool {
        self.sure_lines != 0
    }

    pub fn begins_with_control_line(&self) -> bool {
        self.begins_with_control_line
    }

    /// The signs are enough for a file whose name says nothing.
    pub fn is_likely(&self) -> bool {
        (self.control_lines + self.lines_with_escapes) * 60 >= self.lines.max(1)
    }

    /// They are enough to outweigh the signs of a program, or of Markdown.
    pub fn is_beyond_doubt(&self) -> bool {
        self.control_lines >= 2 && self.control_lines * 8 >= self.lines
    }

    /// They are enough to outweigh any name: it begins as roff, and goes on so.
    pub fn begins_plainly(&self) -> bool {
        self.begins_with_control_line && self.sure_lines >= 2.max(self.lines / 60) && self.has_little_prose()
    }

    /// It is roff from end to end, and not a text that quotes some.
    pub fn is_plain_throughout(&self) -> bool {
        const SLACK: usize = 3;
        let reaches_ends =
            |(first, last): (usize, usize)| first.max(self.lines - 1 - last) <= SLACK.max(self.lines / 4);
        self.sure_lines * 12 >= self.lines
            && (self.sure_lines >= 2 || self.doubtful.is_none() && self.lines <= SLACK)
            && self.sure_span.is_some_and(reaches_ends)
            && self.has_little_prose()
    }

    fn has_little_prose(&self) -> bool {
        self.prose_lines * 2 < self.sure_lines
    }

    /// A line that nroff will not type: if there is a choice, one that may have been meant as text.
    pub fn untyped_line(&self) -> Option<&'a str> {
        self.doubtful.or(self.untyped)
    }
}

/// Whether a request's name is followed by words that it would not take, as in a list of the endings
/// of files' names: `.pl  Perl scripts`.
fn is_request_with_prose(line: &[u8]) -> bool {
    let Some((name, operands)) = scan::control_line(line) else { return false };
    nroff::is_request(name) && !is_among(WORDY_REQUESTS, name) && words(operands) >= 2
}

/// A comment, a well-known macro, or a request with operands that suit it.
pub fn is_surely_control_line(line: &[u8]) -> bool {
    let Some((name, operands)) = scan::control_line(line).filter(|_| is_control_line(line)) else {
        return false;
    };
    let has_markup = operands.iter().any(|byte| byte.is_ascii_digit() || b"\\\"".contains(byte));
    // A list sets its explanations off in a column, or after a dash.
    let is_listed = words(operands) != 0
        && (matches!(line.get(1 + name.len()..), Some([b'\t', ..] | [b' ', b' ' | b'\t', ..]))
            || operands.starts_with(b"- "));
    match name {
        [] => true,
        _ if is_request_with_prose(line) || is_listed && !has_markup => false,
        _ if nroff::is_request(name) => match name {
            b"so" | b"nx" => operands.iter().any(|byte| b"/.".contains(byte)),
            _ => {
                is_among(BARE_REQUESTS, name)
                    || has_markup
                    || is_among(WORDY_REQUESTS, name) && !operands.is_empty()
            }
        },
        // Its number may follow a request with no space.
        [_, _, b'0'..=b'9' | b'+' | b'-', ..] => nroff::is_request(&name[..2]) && words(operands) == 0,
        // The small letters of -me are the endings of files' names too.
        [b'a'..=b'z', ..] => match operands {
            [] => is_among("pp lp np ip", name),
            _ => is_known_macro(name) && has_markup,
        },
        _ => is_known_macro(name) || is_among("TH TS TE EQ EN", name),
    }
}

/// How many of the operands before any escape are words.
fn words(operands: &[u8]) -> usize {
    let is_word = |word: &&[u8]| word.len() >= 2 && word[..2].iter().all(u8::is_ascii_alphabetic);
    let plain = operands.split(|&byte| byte == b'\\').next().unwrap_or_default();
    // What follows a number is a remark.
    let operands =
        plain.split(u8::is_ascii_whitespace).take_while(|word| !word.iter().any(u8::is_ascii_digit));
    operands.filter(is_word).count()
}

/// Whether a line looks meant as a control line, unlike `'Tis`, `...`, `.text` or a quotation that begins `'so`.
fn is_control_line(line: &[u8]) -> bool {
    let [control @ (b'.' | b'\''), rest @ ..] = line else { return false };
    if rest.trim_ascii_start().starts_with(br#"\""#) || rest.starts_with(br"\}") {
        return true;
    }
    let name_and_rest = rest.trim_ascii_start();
    let length =
        name_and_rest.iter().position(|byte| !byte.is_ascii_alphanumeric()).unwrap_or(name_and_rest.len());
    let (name, operands) = name_and_rest.split_at(length);
    let is_request =
        nroff::is_request(&name[..length.min(2)]) && !name.get(2).is_some_and(u8::is_ascii_lowercase);
    if *control == b'\'' || rest.starts_with(b" ") {
        return is_request && !operands.trim_ascii_start().first().is_some_and(u8::is_ascii_alphabetic);
    }
    let is_macro = length <= 2
        && name.iter().any(u8::is_ascii_alphabetic)
        && operands.first().is_none_or(u8::is_ascii_whitespace)
        && !operands.trim_ascii().starts_with(b"{");
    let is_for_preprocessor = rest.starts_with(b"TS") || rest.starts_with(b"EQ");
    is_request
        || is_macro
        || is_for_preprocessor
        || matches!(rest.trim_ascii_end(), b"[" | b"]" | [b'(' | b')', b'a'..=b'z'])
}

/// A backslash before a whole word is not counted, because that is how TeX's commands look.
fn begins_with_escape(line: &[u8]) -> bool {
    let Some(Escape { onward: rest, .. }) = Escape::at_start_of(line) else { return false };
    let letters = rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    rest.first().is_some_and(|first| b"&*!bfhklnosvwxzL".contains(first)) && letters <= 2
}

/// Whether a line has an escape that only roff would have, unlike `\n`, `\t` and the backslashes of a path.
fn has_escape(line: &[u8]) -> bool {
    scan::all_escapes(line).any(|escape| match escape.onward {
        [b'f', b'R' | b'I' | b'B' | b'P' | b'1'..=b'4' | b'(' | b'[', ..] => true,
        [b'(', first, second, ..] => charset::slot_of([*first, *second]).is_some(),
        [b'*' | b'n', b'(', name, _, ..] => name.is_ascii_alphanumeric() || *name == b'.',
        [b's', b'+' | b'-', b'0'..=b'9', ..] => true,
        [b'h' | b'v' | b'w' | b'l' | b'L' | b'o' | b'b' | b'x', b'\'', next, ..] => !b",) ;".contains(next),
        [b'u', after @ ..] => after
            .iter()
            .take(6)
            .position(|&byte| byte == b'\\')
            .is_some_and(|end| after[end..].starts_with(br"\d")),
        _ => false,
    })
}
