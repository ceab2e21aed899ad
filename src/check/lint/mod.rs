//! Says what in a document the 1979 programs will misread, since they themselves keep silent.
//!
//! It reports all that the survey and `format` find, of which a job tells only the first. It adds lengths that lack
//! their unit, and text before the first macro. What refer, tbl and neqn reject is found by running them.

mod lengths;

use std::collections::{HashMap, HashSet};

use self::lengths::Lengths;
use crate::host::message::Message;
use crate::host::{Host, Recorder};
pub use crate::job::format::dropped::dropped_text;
use crate::job::format::dropped::{Pairs, Vocabulary, complaint};
pub use crate::job::format::edition::{later_language, needs_later};
pub use crate::job::format::grouping::group;
use crate::job::format::{self, Document, Plan};
use crate::source::lines::{Line, When};
use crate::source::reading::{Reader, Reading, Role};
use crate::source::survey::figures;
pub use crate::source::survey::later::Need;
use crate::source::survey::later::{Equations, language};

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
    let figures = &document.survey(host).figures;
    figures::remove_explained(figures, &mut findings);
    findings.extend(figures.iter().map(|figure| figure.finding(document.formatter.is_later())));
    in_order(findings, &file_order)
}

/// Sorts the findings and keeps one of each, because tbl hands an entry to neqn twice, and a stage may find what lint finds too.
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

fn later_findings(line: &Line, reading: Reading, equations: &mut Equations) -> Vec<Message> {
    if line.is_later {
        return Vec::new();
    }
    let mut findings = equations.take(line.bytes, reading.role == Role::Equation);
    if line.when != When::Never && reading.has_usual_escape {
        findings.extend(language::escapes(line.bytes).filter_map(language::escape));
    }
    if reading.role == Role::Control {
        findings.extend(language::request(line));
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
            findings.extend(complaint(line, reading, self.vocabulary));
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
            return language::escapes(line.bytes).filter_map(language::doubtful_escape).collect();
        }
        let unknown = language::escapes(line.bytes).filter_map(language::unknown_character);
        unknown.filter(|(name, _)| !self.vocabulary.has_character(name)).map(|(_, finding)| finding).collect()
    }

    fn await_first_macro(&mut self, line: &Line, role: Role) -> Option<Message> {
        if role == Role::Control {
            let name = line.short_name()?;
            let is_macro = name.iter().any(u8::is_ascii_uppercase) || matches!(name, b"so" | b"di");
            self.awaits_first_macro = !is_macro || matches!(name, b"EQ" | b"EN" | b"ND" | b"DA");
        } else if role == Role::Text && line.prints() {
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
