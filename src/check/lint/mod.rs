//! Says what in a document the 1979 programs will misread, since they themselves keep silent.
//!
//! | Module | Job |
//! |---|---|
//! | `grouping` | which of several files make one document |
//! | `reading` | how each line will be taken: as text, a control line, an equation or not at all |
//! | `vocabulary`, `calls` | the names that are defined, and the control lines that call none or were meant as text |
//! | `later`, `equations` | the language of later formatters, and of later eqns |
//! | `edition` | whether a document was written for the later edition |
//! | `figures` | what is written for a preprocessor that draws, and the escape that draws |
//! | `pairs`, `lengths` | macros that must be closed, and lengths that lack their unit |
//!
//! What refer, tbl and neqn reject is found by running them.

mod calls;
mod edition;
mod equations;
mod figures;
mod grouping;
mod later;
mod lengths;
mod pairs;
mod reading;
mod vocabulary;

use std::collections::{HashMap, HashSet};

pub use self::edition::{Need, later_language, needs_later};
use self::equations::Equations;
pub(crate) use self::figures::warnings as figure_warnings;
pub use self::grouping::group;
pub(crate) use self::grouping::group_by_titles;
use self::lengths::Lengths;
use self::pairs::Pairs;
use self::reading::{Reader, Reading, Role};
use self::vocabulary::Vocabulary;
use crate::host::loss::shown;
use crate::host::message::Message;
use crate::host::{Host, Recorder};
use crate::job::format::{self, Document, Line, Plan, When};

/// Every finding, in the order of the document. `package` is what follows `-m`.
pub fn check(document: &Document, package: Option<&str>, host: &mut dyn Host) -> Vec<Message> {
    let mut plan = document.plan(host);
    plan.package = package.map(String::from);
    check_with(document, &plan, host)
}

/// Every finding for a document that is to be formatted by `plan`, file by file and line by line.
pub fn check_with(document: &Document, plan: &Plan, host: &mut dyn Host) -> Vec<Message> {
    let mut stages = Recorder::new(host);
    // A stage that fails has said why.
    let _ = format::check_stages(document, plan, &mut stages);
    let mut findings = stages.messages;

    let includes = document.includes(host);
    let mut vocabulary = Vocabulary::gather(document, plan.package.as_deref(), host);
    vocabulary.is_incomplete |= document.require_macros(plan, host).is_err();
    findings.extend(includes.messages().cloned());
    findings.append(&mut vocabulary.unreadable);

    let mut linter = Linter::new(&vocabulary, plan);
    let mut file_order = HashMap::new();
    document.walk(host, |line, _| {
        if line.number == 1 {
            let rank = file_order.len();
            file_order.entry(line.place().file().to_owned()).or_insert(rank);
        }
        linter.take(line);
    });
    findings.extend(linter.finish());
    let figures = figures::find(document, host);
    figures::remove_explained(&figures, &mut findings);
    findings.extend(figures.iter().map(|figure| figure.finding(document.formatter.is_later())));
    in_order(findings, &file_order)
}

/// Each finding once, for tbl hands an entry to neqn twice, and a stage may find what lint finds too.
fn in_order(mut findings: Vec<Message>, file_order: &HashMap<String, usize>) -> Vec<Message> {
    let mut seen = HashSet::new();
    findings.retain(|finding| {
        seen.insert((finding.place.as_ref().map(ToString::to_string), finding.summary.clone()))
    });
    findings.sort_by_key(|finding| {
        finding.place.as_ref().map(|place| (file_order.get(place.file()).copied(), place.line()))
    });
    findings
}

/// At most two lines that point to [`check`]: for text that nroff will take for requests, and for a display, keep or
/// abstract that is still open at the end, and holds back the text in it.
///
/// `package` is what follows `-m`. No stage is run, and the package is read only if a line is in doubt.
pub fn dropped_text(document: &Document, package: Option<&str>, host: &mut dyn Host) -> Vec<Message> {
    let includes = document.includes(host);
    let (mut reader, mut pairs, mut vocabulary) = (Reader::default(), Pairs::default(), None);
    let (mut first, mut others) = (None, 0);
    includes.walk(&document.files, |line, _| {
        let reading = reader.take(line);
        let has_words = calls::has_words(line, reading);
        let is_paired = reading.role == Role::Control && pairs::may_hold_text_back(line);
        if !has_words && !is_paired {
            return;
        }
        let vocabulary = vocabulary.get_or_insert_with(|| Vocabulary::gather(document, package, host));
        if is_paired {
            pairs.take(line, vocabulary);
        }
        if has_words && calls::loses_words(line, vocabulary) {
            others += usize::from(first.is_some());
            first.get_or_insert_with(|| (line.place(), shown(line.body)));
        }
    });
    let misread = first.map(|(place, text)| match others {
        0 => Message::new(format!("nroff takes `{text}` for a request, and drops it")).at(place),
        _ => Message::new(format!("nroff takes `{text}` and {others} more for requests, and drops them"))
            .at(place),
    });
    let unclosed =
        pairs.finish().next().map(|finding| extended(finding, ", so the text after it may be lost"));
    misread
        .into_iter()
        .chain(unclosed)
        .map(|message| extended(message, "; `platen lint` says more"))
        .collect()
}

fn extended(message: Message, words: &str) -> Message {
    Message { summary: message.summary.map(|summary| summary + words), ..message }
}

fn later_findings(line: &Line, reading: Reading, equations: &mut Equations) -> Vec<Message> {
    if line.is_later {
        return Vec::new();
    }
    let mut findings = equations.take(line.bytes, reading.role == Role::Equation);
    if line.when != When::Never && reading.has_usual_escape {
        findings.extend(later::escapes(line.bytes, later::escape));
    }
    if reading.role == Role::Control {
        findings.extend(later::request(line));
    }
    findings
}

struct Linter<'a> {
    vocabulary: &'a Vocabulary,
    reader: Reader,
    equations: Equations,
    pairs: Pairs,
    lengths: Lengths<'a>,
    awaits_first_macro: bool,
    findings: Vec<Message>,
}

impl<'a> Linter<'a> {
    fn new(vocabulary: &'a Vocabulary, plan: &Plan) -> Self {
        Self {
            vocabulary,
            reader: Reader::default(),
            equations: Equations::default(),
            pairs: Pairs::default(),
            lengths: Lengths::new(vocabulary),
            awaits_first_macro: plan.package.as_deref() == Some("s"),
            findings: Vec::new(),
        }
    }

    fn take(&mut self, line: &Line) {
        let reading = self.reader.take(line);
        let mut findings = later_findings(line, reading, &mut self.equations);
        if line.when != When::Never && reading.has_usual_escape {
            findings.extend(self.doubtful_escapes(line));
        }
        if reading.role == Role::Control {
            findings.extend(calls::complaint(line, reading, self.vocabulary));
            findings.extend(self.lengths.take(line));
            self.findings.extend(self.pairs.take(line, self.vocabulary));
        }
        if line.when == When::Now && self.awaits_first_macro {
            findings.extend(self.await_first_macro(line, reading.role));
        }
        self.findings.extend(findings.into_iter().map(|finding| finding.at(line.place())));
    }

    fn doubtful_escapes(&self, line: &Line) -> Vec<Message> {
        if !line.is_later {
            return later::escapes(line.bytes, later::doubtful_escape);
        }
        let unknown = later::escapes(line.bytes, later::unknown_character).into_iter();
        unknown.filter(|(name, _)| !self.vocabulary.has_character(name)).map(|(_, finding)| finding).collect()
    }

    fn await_first_macro(&mut self, line: &Line, role: Role) -> Option<Message> {
        if role == Role::Control {
            let name = reading::short_name(line)?;
            let is_macro = name.iter().any(u8::is_ascii_uppercase) || matches!(name, b"so" | b"di");
            self.awaits_first_macro = !is_macro || matches!(name, b"EQ" | b"EN" | b"ND" | b"DA");
        } else if role == Role::Text && reading::prints(line) {
            self.awaits_first_macro = false;
            let finding =
                Message::new("text comes before the first -ms macro, so the page is not yet set up");
            return Some(finding.hinted("begin with .TL, .SH, .NH, .PP or .LP"));
        }
        None
    }

    fn finish(mut self) -> Vec<Message> {
        self.findings.extend(self.pairs.finish());
        self.findings
    }
}
