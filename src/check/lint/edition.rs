//! Tells whether a document was written for the later edition.
//!
//! Old documents have slips of the hand that look like the later language, so a sign counts only if nobody would
//! type it by mistake.

use std::collections::HashSet;

use super::equations::Equations;
use super::later;
use super::reading::{Reader, Role};
use crate::charset::{self, slot_of};
use crate::host::Host;
use crate::host::loss::shown;
use crate::host::message::{Message, Place};
use crate::job::format::{Document, Includes, Line, When};
use crate::neqn;
use crate::source::input::Text;
use crate::tbl;

/// The macros that -man has gained, each of which holds text or changes how it is filled.
const LATER_MACROS: [&[u8]; 8] = [b"EX", b"MR", b"MT", b"OP", b"SY", b"TQ", b"UR", b"URL"];

/// The first thing in a document that only the later edition reads rightly.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Need {
    /// Where it is.
    pub place: Place,
    /// What it is, in a few words, such as "`\[em]`".
    pub sign: String,
}

impl Need {
    /// For a command that has kept to 1979.
    pub fn suggestion(&self) -> Message {
        let message = Message::new(format!("{} needs the later edition", self.sign));
        message.at(self.place.clone()).hinted("add --edition later")
    }

    /// For a command that has chosen the later edition.
    pub(crate) fn announcement(&self) -> Message {
        let (name, line) = (self.place.file(), self.place.line());
        Message::new(format!(
            "{name} is read in the later edition, for {} on line {line}; --edition v7 reads it as in 1979",
            self.sign
        ))
    }
}

/// Why the document needs [`Edition::Later`](crate::nroff::Edition::Later), if it does.
///
/// The host supplies any files that it reads with `.so`.
pub fn needs_later(document: &Document, host: &mut dyn Host) -> Option<Need> {
    Signs::of(document, document.includes(host)).need
}

/// One line that points to the later edition or to [`check`](super::check), if the document uses the language of later
/// formatters and has not been read for that edition.
pub fn later_language(document: &Document) -> Option<Message> {
    if document.formatter.is_later() {
        return None;
    }
    let none = Includes::default();
    match Signs::of(document, document.includes_so_far().unwrap_or(&none)) {
        Signs { need: Some(need), .. } => Some(
            need.suggestion().hinted("add --edition later, or see in `platen lint` what 1979 will misread"),
        ),
        Signs { first_doubt, .. } => {
            let pointer =
                "this is the language of later formatters; `platen lint` shows what 1979 will misread";
            Some(Message::new(pointer).at(first_doubt?))
        }
    }
}

fn in_tables_or_equations(file: &Text) -> Option<Need> {
    let in_table = tbl::needs_later(file.bytes()).filter(|&(line, what)| {
        // `centre` was a slip in 1979, and a page about tbl may begin a line of prose with `.TS`.
        let before = file.lines().take(line).map(|(text, _)| text);
        let start = before.filter(|text| text.starts_with(b".TS")).last();
        what != "centre" && start.is_some_and(|start| start.split(|&byte| byte == b' ').count() <= 3)
    });
    let in_table = in_table
        .map(|(line, what)| (line, if what.contains(' ') { what.into() } else { format!("tbl's `{what}`") }));
    let in_equation =
        || neqn::needs_later(file.bytes()).map(|(line, what)| (line, format!("eqn's `{what}`")));
    let (line, sign) = in_table.or_else(in_equation)?;
    Some(Need { place: file.place(line.try_into().ok()?), sign })
}

#[derive(Default)]
struct Signs<'a> {
    need: Option<Need>,
    /// The first thing that may be the later language, or a slip.
    first_doubt: Option<Place>,
    reader: Reader,
    equations: Equations,
    is_manual_page: bool,
    /// A remark at its head says so.
    is_generated: bool,
    defined: HashSet<&'a [u8]>,
}

impl<'a> Signs<'a> {
    fn of(document: &'a Document, includes: &'a Includes) -> Self {
        let mut signs = Self::default();
        includes.walk(&document.files, |line, _| {
            if signs.need.is_none() {
                signs.need = signs.take(line).map(|sign| Need { place: line.place(), sign });
            }
        });
        signs.need =
            signs.need.or_else(|| document.files.iter().find_map(|file| in_tables_or_equations(file)));
        signs
    }

    fn take(&mut self, line: &Line<'a>) -> Option<String> {
        let reading = self.reader.take(line);
        let mut has_doubt = !self.equations.take(line.bytes, reading.role == Role::Equation).is_empty();
        // What 1979 passes over under `.if \n(.g` is the surest sign of all.
        if reading.has_usual_escape && (line.when != When::Never || line.has_condition) {
            let judge = |text| match escape(text, self.is_manual_page) {
                Some(sure) => Some(Some(sure)),
                None => later::escape(text).map(|_| None),
            };
            let escapes = later::escapes(line.bytes, judge);
            has_doubt |= !escapes.is_empty() && line.when != When::Never;
            if let Some(sure) = escapes.into_iter().flatten().next() {
                return Some(format!("`\\{sure}`"));
            }
        }
        if has_doubt {
            self.first_doubt.get_or_insert_with(|| line.place());
        }
        (reading.role == Role::Control).then(|| self.control_line(line))?
    }

    fn control_line(&mut self, line: &Line<'a>) -> Option<String> {
        let (name, rest) = line.control?;
        match name {
            b"" if !self.is_manual_page => {
                self.is_generated |= memchr::memmem::find(&rest.to_ascii_lowercase(), b"generated").is_some();
                None
            }
            _ if later::request(line).is_some() => Some(format!("`{}`", shown(line.bytes))),
            b"de" => {
                self.defined.extend(line.operands().next());
                None
            }
            b"TH" if !self.is_manual_page && line.when == When::Now && !rest.is_empty() => {
                self.is_manual_page = true;
                match is_later_heading(rest) {
                    true => Some("the long `.TH`".into()),
                    false => self.is_generated.then(|| "the `.TH` of a generated page".into()),
                }
            }
            _ => {
                let is_later =
                    self.is_manual_page && LATER_MACROS.contains(&name) && !self.defined.contains(name);
                is_later.then(|| format!("`.{}`", shown(name)))
            }
        }
    }
}

/// V7's `.TH` has three parts. Berkeley's pages may have more, but they have dates of the last century.
fn is_later_heading(arguments: &[u8]) -> bool {
    let pieces = arguments.split(|&byte| byte == b'"').enumerate();
    let words = |piece: &[u8]| piece.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).count();
    let count: usize = pieces.map(|(index, piece)| if index % 2 == 1 { 1 } else { words(piece) }).sum();
    let has_year = |century: &[u8]| {
        arguments
            .split(|byte| !byte.is_ascii_digit())
            .any(|number| number.len() == 4 && number.starts_with(century))
    };
    count >= 4 && has_year(b"20") || count == 5 && !has_year(b"19") && !arguments.contains(&b'\t')
}

/// The escape that `text` begins with, after its backslash, if it is a sure sign.
fn escape(text: &[u8], is_manual_page: bool) -> Option<String> {
    let enclosed = |start: usize, close: u8| text[start..].iter().take(64).position(|&byte| byte == close);
    // A pattern for ed or sed may have `\*[a-z]`.
    let is_name = |name: &[u8]| {
        !matches!(name, [] | [_, b'-', _])
            && name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(byte))
    };
    let length = match *text {
        [b'n', b'(', b'.', b'g', ..] => 4,
        [b'[', ..] => enclosed(1, b']').filter(|&length| charset::named(&text[1..][..length]).is_some())? + 2,
        [b'C', b'\'', ..] => {
            enclosed(2, b'\'').filter(|&length| charset::named(&text[2..][..length]).is_some())? + 3
        }
        [b'f' | b'*' | b'n' | b'm' | b's', b'[', ..] => {
            enclosed(2, b']').filter(|&length| is_name(&text[2..][..length]))? + 3
        }
        [b'(', ..] if later::escape(text).is_some() => 3,
        [b'(', accent @ (b'\'' | b'`' | b':' | b'^' | b'~' | b','), letter, ..]
            if charset::named(&[accent, letter]).is_some() && slot_of([accent, letter]).is_none() =>
        {
            3
        }
        [b'f', b'I', b'\\', b',', ..] => 4,
        [b'f', b'5' | b'C', ..] if is_manual_page => 2,
        [b'f', b'(', b'C', b'W' | b'R' | b'B' | b'I', ..] if is_manual_page => 4,
        _ => return None,
    };
    Some(shown(&text[..length]))
}
