//! Every case under `golden/` gives the bytes, messages and statuses that the 1979 programs gave.
//!
//! `build.rs` makes a test of each case, so `cargo test golden::tbl::boxes` runs just one.

use crate::support;
use std::fs;
use std::path::Path;

/// The contents that a case's `.out` and `.err` files should have.
fn run(folder: &Path, pipeline: &str) -> (Vec<u8>, Vec<u8>) {
    let (mut data, mut messages, mut statuses) = (Vec::new(), Vec::new(), Vec::new());
    for stage in pipeline.split('|') {
        let (words, source) = stage.split_once('<').unwrap_or((stage, ""));
        if !source.is_empty() {
            data = fs::read(folder.join(source.trim())).unwrap();
        }
        let output =
            support::feed(support::platen().args(words.split_whitespace()).current_dir(folder), &data);
        data = output.stdout;
        messages.extend(output.stderr);
        statuses.push(output.status.code().map_or("signal".into(), |code| code.to_string()));
    }
    if !messages.is_empty() || statuses.iter().any(|status| status != "0") {
        messages.extend(format!("exit {}\n", statuses.join(" ")).bytes());
    }
    (data, messages)
}

fn difference(expected: &[u8], actual: &[u8]) -> Option<String> {
    let lines = |bytes: &[u8]| -> Vec<String> {
        bytes.split_inclusive(|&byte| byte == b'\n').map(|line| line.escape_ascii().to_string()).collect()
    };
    let (expected, actual) = (lines(expected), lines(actual));
    let at = (0..expected.len().max(actual.len())).find(|&at| expected.get(at) != actual.get(at))?;
    let show = |lines: &[String]| lines.get(at).cloned().unwrap_or("(the end)".into());
    Some(format!("line {}\n  want {}\n  got  {}", at + 1, show(&expected), show(&actual)))
}

fn check(folder: &str, name: &str, pipeline: &str) {
    let folder = Path::new(folder);
    let (output, messages) = run(folder, pipeline);
    let (out, err) = (folder.join(format!("{name}.out")), folder.join(format!("{name}.err")));
    let output = difference(&fs::read(&out).expect("the case has been recorded"), &output);
    let messages = difference(&fs::read(&err).unwrap_or_default(), &messages);
    let failures =
        [(out, output), (err, messages)].map(|(file, why)| Some(format!("{}, {}", file.display(), why?)));
    assert!(failures == [None, None], "{}", failures.map(Option::unwrap_or_default).join("\n"));
}

include!(concat!(env!("OUT_DIR"), "/goldens.rs"));

#[test]
fn every_folder_of_cases_has_its_tests() {
    let lists = support::files_in("golden").into_iter().filter(|path| path.ends_with("cases"));
    assert_eq!(lists.count(), FOLDERS);
}
