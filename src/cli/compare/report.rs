//! Shows how two printouts differ, to people and to scripts: what `compare` and `verify` share.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::io::{self, IsTerminal};

use platen::compare::{Difference, Excerpt, Kind};
use serde_json::{Value, json};

use crate::cli::process::{counted, escape_controls};

/// The lines that are shown of each side of one difference.
const MOST_LINES: usize = 12;

const MOST_SHOWN: usize = 10;

#[derive(clap::Args, Clone, Copy, Default)]
pub struct ReportFlags {
    /// Compare the bytes, not the marks
    #[arg(long)]
    pub bytes: bool,

    /// Show everything, not just the gravest
    #[arg(long)]
    pub all: bool,

    /// Report in JSON
    #[arg(long)]
    pub json: bool,
}

/// As in "3 differences: text 1, padding 2", or "2 differences: only padding".
pub fn summary(differences: &[Difference]) -> String {
    let mut counts: BTreeMap<Kind, usize> = BTreeMap::new();
    differences.iter().for_each(|difference| *counts.entry(difference.kind).or_default() += 1);
    let total = counted(differences.len(), "difference");
    let each: Vec<String> = counts.iter().map(|(kind, count)| format!("{kind} {count}")).collect();
    match counts.first_key_value() {
        Some((&kind, _)) if counts.len() == 1 && kind != Kind::Text => format!("{total}: only {kind}"),
        _ => format!("{total}: {}", each.join(", ")),
    }
}

/// Describes the gravest differences, in the order of the pages, and then sums up all of them.
pub fn report(differences: &[Difference], names: [&str; 2], flags: ReportFlags) -> String {
    let mut chosen: Vec<(usize, &Difference)> = differences.iter().enumerate().collect();
    chosen.sort_by_key(|(_, difference)| difference.kind);
    chosen.truncate(if flags.all { usize::MAX } else { MOST_SHOWN });
    chosen.sort_by_key(|&(index, _)| index);
    let [first, second] = names.map(escape_controls);
    let mut text = format!("< {first}\n> {second}\n\n");
    chosen.iter().for_each(|(_, difference)| text += &describe(difference));
    let hidden = differences.len() - chosen.len();
    let note = if hidden == 0 { String::new() } else { format!(" ({hidden} not shown; --all shows them)") };
    format!("{text}{}{note}\n", summary(differences))
}

fn describe(Difference { kind, column, sides: [first, second], .. }: &Difference) -> String {
    let what = match (kind, first.lines.len(), second.lines.len()) {
        (Kind::Text, 0, _) => "text that only the second has".into(),
        (Kind::Text, _, 0) => "text that only the first has".into(),
        (Kind::Text, ..) => "text".into(),
        _ => format!("only {kind}"),
    };
    let is_level = (first.page, first.line) == (second.page, second.line);
    let other = if is_level {
        String::new()
    } else {
        format!(" (page {}, line {} of the second)", second.page, second.line)
    };
    let mut text = format!("page {}, line {}, column {column}{other}: {what}\n", first.page, first.line);
    let [left, right] = [first, second].map(|side| marked(side, *column));
    let [width, right_width] =
        [&left, &right].map(|lines| lines.iter().map(|line| line.chars().count()).max().unwrap_or(0));
    let room = io::stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
    if room.is_some_and(|(columns, _)| width + right_width + 7 > columns.into()) {
        left.iter().for_each(|line| _ = writeln!(text, "< {line}"));
        right.iter().for_each(|line| _ = writeln!(text, "> {line}"));
    } else {
        for row in 0..left.len().max(right.len()) {
            let [left, right] = [&left, &right].map(|lines| lines.get(row).map_or("", String::as_str));
            let _ = writeln!(text, "{}", format!("< {left:width$}  > {right}").trim_end());
        }
    }
    text + "\n"
}

/// Its lines, with a caret below the first.
fn marked(side: &Excerpt, column: usize) -> Vec<String> {
    let mut lines: Vec<String> = side.lines.iter().take(MOST_LINES).cloned().collect();
    if side.lines.len() > MOST_LINES {
        lines.push(format!("(and {} more lines)", side.lines.len() - MOST_LINES));
    }
    if !lines.is_empty() {
        lines.insert(1, format!("{:>column$}", "^"));
    }
    lines
}

/// A closed pipe is ignored, so that a caller who reads only the first lines still gets the true status.
pub fn print(report: &str) -> io::Result<()> {
    match io::Write::write_all(&mut io::stdout(), report.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

pub fn to_json(differences: &[Difference]) -> Value {
    let side = |side: &Excerpt| json!({ "page": side.page, "line": side.line, "lines": side.lines });
    let each = |Difference { kind, column, sides: [first, second], .. }: &Difference| json!({ "kind": kind.to_string(), "column": column, "first": side(first), "second": side(second) });
    differences.iter().map(each).collect()
}

/// JSON allows DEL and the eight-bit controls in a string, but a screen might obey them.
pub fn json_text(value: &Value) -> String {
    let spell = |character: char| match character {
        '\u{7f}'..='\u{9f}' => format!("\\u{:04x}", u32::from(character)),
        _ => character.into(),
    };
    format!("{value:#}\n").chars().map(spell).collect()
}
