//! Every case under `golden/` gives the bytes, messages and statuses that the 1979 programs gave.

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

#[test]
fn goldens_match_the_originals() {
    let (mut cases, mut failures) = (0, Vec::new());
    for list in support::files_in("golden").into_iter().filter(|path| path.ends_with("cases")) {
        let folder = list.parent().unwrap();
        let lines = fs::read_to_string(&list).unwrap();
        for line in lines.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let (name, pipeline) = line.split_once(':').expect("a case is NAME: PIPELINE");
            let (output, messages) = run(folder, pipeline);
            let (out, err) = (folder.join(format!("{name}.out")), folder.join(format!("{name}.err")));
            let output = difference(&fs::read(&out).expect("the case has been recorded"), &output);
            let messages = difference(&fs::read(&err).unwrap_or_default(), &messages);
            failures.extend(output.map(|why| format!("{}, {why}", out.display())));
            failures.extend(messages.map(|why| format!("{}, {why}", err.display())));
            cases += 1;
        }
    }
    assert!(cases > 0, "no goldens were found");
    assert!(failures.is_empty(), "{} differences in {cases} cases:\n{}", failures.len(), failures.join("\n"));
}
