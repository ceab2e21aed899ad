//! Input that has no end is refused before memory runs out, and a stream of lines goes on as long as it likes.
#![cfg(target_os = "linux")]

use std::process::Command;

use crate::support::{self, Folder, Ran};

/// Runs a line of the shell with caps on memory and time. `lines` in it gives long lines for ever, each ending in its operand.
fn shell(folder: &Folder, line: &str) -> Ran {
    let script = format!(
        "ulimit -v 2000000; ulimit -t 100; platen() {{ \"$0\" \"$@\"; }}; lines() {{ yes \"$(printf %9999s | tr ' ' a)$1\"; }}; {line}"
    );
    let mut shell = support::isolated(Command::new("sh"));
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_platen")]).current_dir(folder.path(""));
    support::feed(&mut shell, b"").into()
}

fn check(cases: &[(&str, i32, &str)]) {
    let folder = Folder::with(&[("so", ".so /dev/zero\n"), ("rd", ".rd\n"), ("pi", ".pi /usr/bin/yes\na\n")]);
    for (line, status, words) in cases {
        println!("{line}");
        let ran = shell(&folder, &format!("{line} >/dev/null")).says(*status, &[words]);
        assert_eq!(ran.err.matches(words).count(), 1, "{}", ran.err);
    }
}

#[test]
fn the_formatters_refuse_a_line_without_end() {
    const TOO_LONG: &str = "a line is longer than 64 MB";
    check(&[
        ("platen tbl /dev/zero", 2, "cannot read /dev/zero: a line is longer than 64 MB"),
        ("platen checkeq /dev/zero", 2, TOO_LONG),
        ("platen col </dev/zero", 2, TOO_LONG),
        ("platen render so", 2, TOO_LONG),
        ("(echo a | gzip; cat /dev/zero) | platen tbl", 2, TOO_LONG),
        ("platen neqn /dev/zero", 3, "--max-work"),
        ("platen nroff rd </dev/zero", 3, "--max-stored-text"),
        ("platen nroff --unsafe pi", 2, "larger than 256 MB"),
    ]);
}

#[test]
fn lines_that_are_joined_without_end_are_refused() {
    check(&[
        ("(printf '.TS\\nl.\\n'; lines '\\') | platen tbl", 3, "--max-stored-text"),
        ("(printf '.TS\\nl.\\nT{\\n'; lines) | platen tbl", 3, "--max-stored-text"),
        ("(printf '.EQ\\ndefine x %%'; lines) | platen neqn", 3, "--max-stored-text"),
        ("lines \"$(printf '\\v')\" | platen col", 2, "for the same lines"),
        ("lines | platen sed -e :a -e N -e ba", 3, "--max-stored-text"),
        ("lines | platen sed -n H", 3, "--max-stored-text"),
        ("(echo a; lines) | platen ed", 3, "--max-stored-text"),
    ]);
}

#[test]
fn the_editors_and_the_small_files_are_bounded() {
    check(&[
        ("echo Q | platen ed /dev/zero", 3, "cannot read /dev/zero: a line is longer than 256 MB"),
        ("platen ed </dev/zero", 3, "cannot read standard input"),
        ("platen sed p /dev/zero", 2, "a line is longer than 256 MB"),
        ("platen sed 'r /dev/zero' rd", 2, "cannot read /dev/zero: it is larger than 256 MB"),
        ("platen sed -f /dev/zero", 2, "--max-stored-text"),
        ("platen verify --manifest /dev/zero", 2, "larger than 16 MB"),
        ("platen render --printer 33 --settings /dev/zero", 2, "larger than 1 MB"),
        ("platen termtab show /dev/zero", 2, "too large"),
    ]);
}

#[test]
fn a_stream_may_be_longer_than_any_bound() {
    for program in ["sed s/x/y/", "tbl"] {
        let line = format!("lines | head -n 30000 | platen {program} | wc -c");
        assert_eq!(shell(&Folder::with(&[]), &line).quiet().trim(), "300000000");
    }
}

#[test]
fn what_ed_reads_back_is_growth() {
    let folder = Folder::with(&[("a", "a line\n")]);
    for round in ["w b\nr ./b\n", "W c\nr c\n", "1,$t$\nw d\ne d\n"] {
        folder.write("script", format!("r a\n{}Q\n", round.repeat(40)));
        shell(&folder, "platen ed --safe --max-stored-text 10000 - <script").says(3, &["--max-stored-text"]);
    }
    assert!(support::files_in(folder.path("")).iter().all(|file| file.metadata().unwrap().len() < 10_000));

    folder.write("large", "a line\n".repeat(1000));
    let line = "printf 'w\\ne\\nw\\ne\\n$=\\n' | platen ed --max-stored-text 100 - large";
    assert_eq!(shell(&folder, line).quiet(), "1000\n");
}

#[test]
fn ed_cannot_cut_short_a_file_that_it_has_not_read_whole() {
    let folder = Folder::with(&[]);
    let line = "echo first >big; truncate -s 300M big; printf '$=\\nw\\nq\\n' | platen ed big";
    assert_eq!(shell(&folder, line).says(3, &["cannot read big"]).out, "?\n0\n?\n");
    assert_eq!(folder.path("big").metadata().unwrap().len(), 300 << 20);
}
