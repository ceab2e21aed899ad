//! What can be told of each line of a document without running nroff.

use super::edition::Edition;
use super::input::Text;
use super::scan::{self, Mark, control_line, without_comment};
use crate::host::message::Place;

/// Which program is to read a document. That settles some of its conditions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Formatter {
    pub edition: Edition,
    pub is_troff: bool,
}

impl Formatter {
    pub fn is_later(self) -> bool {
        self.edition == Edition::Later
    }
}

/// When nroff acts on a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    /// Where it stands, if its conditions hold.
    Now,
    /// It is part of a macro's definition.
    Later,
    /// It is under `.ig`, or under a condition that nroff never meets.
    Never,
}

/// A line of a document's source.
pub struct Line<'a> {
    file: &'a Text,
    pub bytes: &'a [u8],
    pub number: u32,
    pub when: When,
    /// Its names may be of any length.
    pub is_later: bool,
    /// What follows any conditions.
    pub body: &'a [u8],
    pub has_condition: bool,
    /// The name and the rest of the body, if that is a control line.
    pub control: Option<(&'a [u8], &'a [u8])>,
}

impl<'a> Line<'a> {
    pub fn place(&self) -> Place {
        self.file.place(self.number)
    }

    pub fn name(&self) -> Option<&'a [u8]> {
        self.control.map(|(name, _)| name)
    }

    /// The two characters of the name that nroff reads, so that `.ftB` and `.sp2` are good. The later edition reads
    /// the whole name.
    pub fn short_name(&self) -> Option<&'a [u8]> {
        self.name().map(|name| if self.is_later { name } else { &name[..name.len().min(2)] })
    }

    pub fn mark(&self) -> Option<Mark> {
        Mark::of(self.bytes)
    }

    /// Whether a line of text has anything but blanks, braces and a comment.
    pub fn prints(&self) -> bool {
        let mut pieces = scan::pieces(without_comment(self.body).trim_ascii());
        pieces.any(|(_, piece)| !matches!(piece, br"\{" | br"\}" | br"\") && !piece[0].is_ascii_whitespace())
    }

    pub fn operands(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let rest = self.control.map_or(&[][..], |(_, rest)| rest);
        scan::words(without_comment(rest))
    }

    /// The file that it reads with `.so`, unless the name has an escape, whose value only nroff knows.
    pub fn included_file(&self) -> Option<&'a [u8]> {
        let mut name = (self.name() == Some(b"so")).then(|| self.operands().next())??;
        while let Some(shorter) = name.strip_suffix(br"\}") {
            name = shorter;
        }
        (self.when != When::Never && !name.is_empty() && !name.contains(&b'\\')).then_some(name)
    }

    /// How many blocks it ends.
    pub fn closing_braces(&self) -> usize {
        scan::escapes(self.bytes).filter(|escape| escape.is(b'}')).count()
    }
}

pub fn lines(text: &Text, formatter: Formatter) -> impl Iterator<Item = Line<'_>> {
    let mut scanner = Scanner { formatter, ..Scanner::default() };
    text.lines().map(move |(bytes, number)| scanner.take(text, bytes, number))
}

#[derive(Default)]
struct Scanner<'a> {
    formatter: Formatter,
    /// The name that will end the definition or `.ig` in hand, and when its lines are acted on.
    block: Option<(&'a [u8], When)>,
    /// The braces that are open under a condition that is never met.
    skipped_braces: usize,
    /// What is known of each `.ie` that waits for its `.el`.
    alternatives: Vec<Option<bool>>,
    /// The line before was a condition whose body is this line. It holds true if that condition is never met.
    pending_condition: Option<bool>,
}

impl<'a> Scanner<'a> {
    fn take(&mut self, file: &'a Text, bytes: &'a [u8], number: u32) -> Line<'a> {
        let control = control_line(bytes);
        let is_later = self.formatter.is_later();
        let mut line = Line {
            file,
            bytes,
            number,
            when: When::Now,
            is_later,
            body: bytes,
            has_condition: false,
            control,
        };
        if let Some((end, when)) = self.block {
            // A block that ends at a name other than a dot also calls the macro of that name.
            if line.name() != Some(end) || end == b"." {
                self.block.take_if(|_| line.name() == Some(end));
                return Line { when, ..line };
            }
            self.block = None;
        }
        let pending = self.pending_condition.take();
        let is_skipped = self.skipped_braces > 0 || self.pass_conditions(&mut line) || pending == Some(true);
        line.has_condition |= pending.is_some();
        if line.has_condition && line.body == b"\\" {
            self.pending_condition = Some(is_skipped);
        }
        if is_skipped {
            let opened = scan::escapes(bytes).filter(|escape| escape.is(b'{')).count();
            self.skipped_braces = (self.skipped_braces + opened).saturating_sub(line.closing_braces());
            return Line { when: When::Never, ..line };
        }
        let end = |index| line.operands().nth(index).filter(|end| !end.starts_with(b"\\")).unwrap_or(b".");
        self.block = match line.name() {
            Some(b"de" | b"am" | b"de1" | b"am1") => Some((end(1), When::Later)),
            // The name may follow the request with no space.
            Some([b'd', b'e', _, ..] | [b'a', b'm', _, ..])
                if line.name().is_some_and(|name| name.len() <= 4) =>
            {
                Some((b".", When::Later))
            }
            Some(b"ig") => Some((end(0), When::Never)),
            _ => None,
        };
        line
    }

    /// Moves the line's body past its conditions. True if one of them is never met.
    fn pass_conditions(&mut self, line: &mut Line<'a>) -> bool {
        while let Some((name @ (b"if" | b"ie" | b"el"), rest)) = line.control {
            let (is_met, mut body) = match name {
                b"el" => (self.alternatives.pop().flatten().map(|first| !first), rest),
                _ => condition(rest, self.formatter),
            };
            self.alternatives.extend((name == b"ie").then_some(is_met));
            while let Some(shorter) = body.strip_prefix(b" ").or(body.strip_prefix(br"\{")) {
                body = shorter;
            }
            (line.body, line.control, line.has_condition) = (body, control_line(body), true);
            if is_met == Some(false) {
                return true;
            }
        }
        false
    }
}

/// Whether nroff meets the condition that `text` begins with, where that is known, and what follows it.
fn condition(text: &[u8], formatter: Formatter) -> (Option<bool>, &[u8]) {
    let (is_negated, text) = text.strip_prefix(b"!").map_or((false, text), |rest| (true, rest));
    match text {
        [b'n', rest @ ..] => (Some(formatter.is_troff == is_negated), rest),
        [b't', rest @ ..] => (Some(formatter.is_troff != is_negated), rest),
        // The register by which a document asks whether this is groff.
        [b'\\', b'n', b'(', b'.', b'g', rest @ ..] if rest.starts_with(b" ") => {
            (Some(formatter.is_later() != is_negated), rest)
        }
        // These test a name, which may have blanks before it.
        [b'c' | b'd' | b'r' | b'm' | b'F' | b'S', name @ ..] if formatter.is_later() => {
            (None, after_word(name.trim_ascii_start()))
        }
        [b'e' | b'o', rest @ ..] => (None, rest),
        [b'0'..=b'9' | b'\\' | b'(' | b'-' | b'+' | b'.' | b'|', ..] | [] => (None, after_word(text)),
        [delimiter, rest @ ..] => (None, rest.splitn(3, |byte| byte == delimiter).nth(2).unwrap_or_default()),
    }
}

fn after_word(text: &[u8]) -> &[u8] {
    &text[text.iter().position(|&byte| byte == b' ').unwrap_or(text.len())..]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn included(document: &str) -> String {
        included_by(Formatter::default(), document)
    }

    fn included_by(formatter: Formatter, document: &str) -> String {
        let text = Text::new("", document);
        let names = lines(&text, formatter).filter_map(|line| line.included_file());
        names.map(String::from_utf8_lossy).collect()
    }

    #[test]
    fn troff_and_the_later_edition_meet_other_conditions() {
        let document = ".ie t .so a\n.el .so b\n.if !n .so c\n.if \\n(.g .so d\n.if !d name .so e\n";
        assert_eq!(included_by(Formatter { edition: Edition::V7, is_troff: true }, document), "ac");
        assert_eq!(included_by(Formatter { edition: Edition::Later, is_troff: false }, document), "bde");
    }

    #[test]
    fn files_count_unless_nroff_never_reads_them() {
        assert_eq!(included(".so a\n'so b\\\" why\n. so c d\n.so \\*x\ntext .so e\n"), "abc");
        assert_eq!(included(".if n .so a\n.if t .so b\n.if !t .if \\nX>1 .so c\n.if 'x'y z' .so d\n"), "acd");
        assert_eq!(
            included(".ie t .so a\n.el .so b\n.ie n .so c\n.el .so d\n.ie e .so e\n.el .so f\n"),
            "bcef"
        );
        assert_eq!(included(".if t \\{\\\n.if n \\{.so a\n.\\}\n.so b\\}\n.if n \\{\\\n.so c\\}\n"), "c");
        assert_eq!(included(".if t \\\n.so a\n.so b\n.ig\n.so c\n..\n.ig xx\n..\n.so d\n.xx\n.so e\n"), "be");
    }
}
