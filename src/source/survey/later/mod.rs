//! Tells whether a document was written for the later edition.
//!
//! Old documents have slips of the hand that look like the later language, so a sign counts only if nobody would
//! type it by mistake.

mod equations;
pub mod language;

use std::collections::HashSet;
use std::sync::Arc;

pub use self::equations::Equations;
use crate::charset;
use crate::host::loss::shown;
use crate::host::message::{Message, Place};
use crate::source::includes::Includes;
use crate::source::input::Text;
use crate::source::lines::{Line, When};
use crate::source::reading::{Reader, Reading, Role};
use crate::source::scan::{self, Escape, Operand};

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

/// What a document shows of the later language, but for its tables, which only tbl can read.
#[derive(Clone, Debug, Default)]
pub struct Verdict {
    /// The first sure sign in its roff.
    pub need: Option<Need>,
    /// The first sure sign in its equations.
    pub need_of_equations: Option<Need>,
    /// The first thing that may be the later language, or a slip.
    pub first_doubt: Option<Place>,
}

impl Verdict {
    /// For a document whose survey has none.
    pub fn of(files: &[Arc<Text>], includes: &Includes) -> Self {
        let (mut search, mut reader) = (Search::default(), Reader::default());
        includes.walk(files, |line, _| search.take(line, reader.take(line)));
        search.verdict
    }
}

#[derive(Default)]
pub(super) struct Search<'a> {
    pub verdict: Verdict,
    equations: Equations,
    is_manual_page: bool,
    /// A comment at its head says that a program wrote it.
    is_generated: bool,
    defined: HashSet<&'a [u8]>,
    /// The line before was a `.TP`, which waits for its tag.
    awaits_tag: bool,
    /// Those that macros have been given beyond the six that the -man of 1979 prints.
    words_lost: usize,
    has_long_options: bool,
}

impl<'a> Search<'a> {
    pub fn take(&mut self, line: &Line<'a>, reading: Reading) {
        if self.verdict.need.is_some() {
            return;
        }
        let need = |sign| Need { place: line.place(), sign };
        self.verdict.need = self.sign(line, reading).map(need);
        if reading.role == Role::Equation && self.verdict.need_of_equations.is_none() {
            let statement = equations::sure_statement(line.bytes);
            self.verdict.need_of_equations = statement.map(|words| need(format!("eqn's `{words}`")));
        }
    }

    fn sign(&mut self, line: &Line<'a>, reading: Reading) -> Option<String> {
        let mut has_doubt = !self.equations.take(line.bytes, reading.role == Role::Equation).is_empty();
        // A condition that 1979 never meets is searched too, because `.if \n(.g` is the surest sign of all.
        if reading.has_usual_escape && (line.when != When::Never || line.has_condition) {
            for escape in language::escapes(line.bytes) {
                if let Some(sure) = sure_escape(escape, self.is_manual_page) {
                    return Some(format!("`\\{}`", shown(sure)));
                }
                has_doubt |= line.when != When::Never && language::escape(escape).is_some();
            }
        }
        if has_doubt {
            self.verdict.first_doubt.get_or_insert_with(|| line.place());
        }
        let awaited_tag = std::mem::replace(&mut self.awaits_tag, line.name() == Some(b"TP"));
        if reading.role != Role::Control {
            return None;
        }
        self.control_line(line).or_else(|| self.loss_in_1979(line, awaited_tag))
    }

    /// What today's -man prints, and that of 1979 loses in silence.
    fn loss_in_1979(&mut self, line: &Line, awaited_tag: bool) -> Option<String> {
        const MOST_WORDS: usize = 6;
        let (name, rest) = line.control.filter(|_| self.is_manual_page && line.when == When::Now)?;
        // Two pages of 1979 have a `.TP` with no tag, and one loses a single word. None of them has long options.
        self.has_long_options |= rest.windows(4).any(|four| four == br"\-\-");
        if awaited_tag && self.has_long_options && scan::is_among("TP PP LP IP SH SS", name) {
            return Some("a `.TP` with no tag".into());
        }
        if scan::words(rest).nth(MOST_WORDS).is_some()
            && scan::is_among("B I SM BI BR IB IR RB RI SH SS", name)
        {
            self.words_lost += scan::arguments(rest).len().saturating_sub(MOST_WORDS);
        }
        (self.words_lost > usize::from(!self.has_long_options))
            .then(|| "a font macro with over six words".into())
    }

    fn control_line(&mut self, line: &Line<'a>) -> Option<String> {
        let (name, rest) = line.control?;
        match name {
            b"" if !self.is_manual_page => {
                self.is_generated |= memchr::memmem::find(&rest.to_ascii_lowercase(), b"generated").is_some();
                None
            }
            _ if language::request(line).is_some() => Some(format!("`{}`", shown(line.bytes))),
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
    let count: usize =
        pieces.map(|(index, piece)| if index % 2 == 1 { 1 } else { scan::words(piece).count() }).sum();
    let has_year = |century: &[u8]| {
        arguments
            .split(|byte| !byte.is_ascii_digit())
            .any(|number| number.len() == 4 && number.starts_with(century))
    };
    count >= 4 && has_year(b"20") || count == 5 && !has_year(b"19") && !arguments.contains(&b'\t')
}

/// The escape as it is written, if it is a sure sign.
fn sure_escape(escape: Escape<'_>, is_manual_page: bool) -> Option<&[u8]> {
    // A pattern for ed or sed may have `\*[a-z]`.
    let is_name = |name: &[u8]| {
        !matches!(name, [] | [_, b'-', _])
            && name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(byte))
    };
    let is_character = |name: &[u8]| charset::named(name).is_some();
    let written_if = |is_sure: &dyn Fn(&[u8]) -> bool| {
        escape.operand().and_then(|Operand { text, written, .. }| is_sure(text).then_some(written))
    };
    match escape.onward {
        [b'n', b'(', ..] => written_if(&|name| name == b".g"),
        [b'[', ..] | [b'C', b'\'', ..] => written_if(&is_character),
        [b'f' | b'*' | b'n' | b'm' | b's', b'[', ..] => written_if(&is_name),
        [b'(', b'\'' | b'`' | b':' | b'^' | b'~' | b',', ..] => {
            written_if(&|name| is_character(name) && !language::is_of_1979(name))
        }
        [b'(', ..] => written_if(&|_| language::escape(escape).is_some()),
        // help2man puts an italic correction straight after the change of font.
        [b'f', b'I', b'\\', b',', ..] => Some(&escape.onward[..4]),
        [b'f', b'5' | b'C' | b'(', ..] if is_manual_page => {
            written_if(&|font| matches!(font, b"5" | b"C" | b"CW" | b"CR" | b"CB" | b"CI"))
        }
        _ => None,
    }
}
