//! What has come of a pair, for people, scripts and CI.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::PathBuf;

use platen::compare::Difference;
use platen::verify::{Outcome, Pair};
use serde_json::{Value, json};

use crate::cli::compare::report::{self, ReportFlags};
use crate::cli::process::{Failure, counted, escape_controls};

pub struct Verdict<'a> {
    pub pair: &'a Pair,
    pub outcome: Outcome,
    /// The nearest command; for trouble, what went wrong.
    pub detail: String,
    pub differences: Vec<Difference>,
    /// What the formatter had to say, which may explain the differences.
    pub remarks: Vec<String>,
}

impl<'a> Verdict<'a> {
    pub fn new(pair: &'a Pair, outcome: Outcome, detail: String) -> Self {
        Self { pair, outcome, detail, differences: Vec::new(), remarks: Vec::new() }
    }

    pub fn of_failure(pair: &'a Pair, failure: &Failure) -> Self {
        Self::new(pair, Outcome::Trouble, failure.to_string())
    }

    pub fn in_full(&self, flags: ReportFlags) -> String {
        let (command, archive) = (escape_controls(&self.detail), self.pair.archive.to_string_lossy());
        match self.outcome {
            Outcome::Recorded => format!("recorded {} from:\n  {command}\n", escape_controls(archive)),
            Outcome::SameBytes => format!("this reproduces the archive byte for byte:\n  {command}\n"),
            Outcome::SameMarks => {
                format!("this reproduces the archive's marks on paper, from different bytes:\n  {command}\n")
            }
            Outcome::Different => {
                let report = report::report(&self.differences, ["that command's output", &archive], flags);
                let remarks: String = self
                    .remarks
                    .iter()
                    .map(|remark| format!("which says: {}\n", escape_controls(remark)))
                    .collect();
                format!("the archive is not reproduced; the nearest is:\n  {command}\n{remarks}\n{report}")
            }
            _ => format!("{command}\n"),
        }
    }

    fn summary_line(&self) -> String {
        if self.outcome == Outcome::Different {
            [&[report::summary(&self.differences)], &self.remarks[..]].concat().join("; ")
        } else {
            self.detail.clone()
        }
    }

    pub fn in_brief(&self) -> String {
        escape_controls(format_args!(
            "{}: {} and {}: {}",
            self.outcome.name(),
            self.pair.name(),
            self.pair.archive.display(),
            self.summary_line()
        )) + "\n"
    }
}

fn count(verdicts: &[Verdict], outcome: Outcome) -> usize {
    verdicts.iter().filter(|verdict| verdict.outcome == outcome).count()
}

pub fn summary(verdicts: &[Verdict], unpaired: &[PathBuf]) -> String {
    let outcomes: BTreeSet<Outcome> = verdicts.iter().map(|verdict| verdict.outcome).collect();
    let counts: Vec<String> = outcomes
        .into_iter()
        .map(|outcome| format!("{} {}", count(verdicts, outcome), outcome.name()))
        .collect();
    let alone =
        if unpaired.is_empty() { String::new() } else { format!("; {} without a partner", unpaired.len()) };
    format!("{}: {}{alone}\n", counted(verdicts.len(), "pair"), counts.join(", "))
}

pub fn to_json(verdicts: &[Verdict], unpaired: &[PathBuf]) -> Value {
    let each = |verdict: &Verdict| {
        let sources: Vec<_> = verdict.pair.sources.iter().map(|path| path.to_string_lossy()).collect();
        json!({
            "source": sources.first(),
            "sources": sources,
            "archived": verdict.pair.archive.to_string_lossy(),
            "outcome": verdict.outcome.name(),
            if verdict.outcome == Outcome::Trouble { "error" } else { "command" }: verdict.detail,
            "differences": report::to_json(&verdict.differences),
        })
    };
    let unpaired: Vec<_> = unpaired.iter().map(|path| path.to_string_lossy()).collect();
    json!({ "pairs": verdicts.iter().map(each).collect::<Value>(), "unpaired": unpaired })
}

pub fn to_junit(verdicts: &[Verdict], unpaired: &[PathBuf], flags: ReportFlags) -> String {
    let errors = count(verdicts, Outcome::Trouble);
    let failures = verdicts.iter().filter(|verdict| !verdict.outcome.passes(flags.bytes)).count() - errors;
    let (skipped, tests) = (unpaired.len(), verdicts.len() + unpaired.len());
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n<testsuite name=\"platen verify\" \
         tests=\"{tests}\" failures=\"{failures}\" errors=\"{errors}\" skipped=\"{skipped}\">\n"
    );
    let mut case = |name: &str, inside: String| {
        let name = escaped(name);
        let _ = writeln!(xml, "<testcase classname=\"verify\" name=\"{name}\">{inside}</testcase>");
    };
    for verdict in verdicts {
        let lines: Vec<String> = verdict.in_full(ReportFlags::default()).lines().map(escaped).collect();
        let (text, message) = (lines.join("\n"), escaped(&verdict.summary_line()));
        case(
            &verdict.pair.name(),
            match verdict.outcome {
                Outcome::Trouble => format!("<error message=\"{message}\"/>"),
                outcome if outcome.passes(flags.bytes) => format!("<system-out>{text}</system-out>"),
                Outcome::SameMarks => {
                    format!("<failure message=\"the same marks, from different bytes\">{text}</failure>")
                }
                _ => format!("<failure message=\"{message}\">{text}</failure>"),
            },
        );
    }
    for path in unpaired {
        case(&path.to_string_lossy(), "<skipped message=\"it has no partner\"/>".into());
    }
    xml + "</testsuite>\n</testsuites>\n"
}

fn escaped(text: &str) -> String {
    let text = escape_controls(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
