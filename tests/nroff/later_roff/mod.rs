//! The later edition of the formatter's language.
//!
//! A case in the two text files is `== NAME`, a document, `--`, and what it prints on a line printer, with `␈` for
//! a backspace. That comes from the references, and has been checked against groff or mandoc where either obeys it.

use crate::support::{Folder, run};

const LATER: &str = "nroff --edition later -Tlp";

fn check(cases: &str) {
    let folder = Folder::with(&[("included", "included\n")]);
    let mut failures = Vec::new();
    for case in cases.split("\n== ").skip(1) {
        let (name, rest) = case.split_once('\n').unwrap();
        let (document, expected) = rest.split_once("\n--\n").unwrap();
        folder.write("case", format!(".ll 100n\n.na\n.nh\n{document}\n"));
        let printed = folder.run(&format!("{LATER} case")).quiet().replace('\x08', "␈");
        if printed.trim_end() != expected.trim_end() {
            failures.push(format!("{name}:\n{}\n-- and not\n{expected}\n", printed.trim_end()));
        }
    }
    assert!(cases.contains("\n== ") && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn all_of_the_reference_is_obeyed() {
    check(include_str!("reference.txt"));
}

#[test]
fn what_generated_pages_rely_on_is_obeyed() {
    check(include_str!("generated.txt"));
}

#[test]
fn a_character_is_the_best_that_each_device_has() {
    let text = "\\(*a \\[u03B2] \\(co \\[:u]\n";
    let typed = |table: &str| run(&format!("nroff --edition later -T{table}"), text).quiet();
    assert_eq!(typed("lp").trim_end(), "<alpha> <beta> (C) \"\x08u");
    assert_eq!(typed("37").trim_end(), run("nroff", "\\(*a \\(*b \\(co \"\x08u\n").quiet().trim_end());
    assert_eq!(typed("450"), run("nroff -T450", "\\(*a \\(*b \\(co \"\x08u\n").quiet());
    assert_eq!(run("troff -a --edition later", "β ≤ “a”\n").quiet().trim_end(), "\\(*b \\(<= ``a''");
}

#[test]
fn a_character_with_no_spelling_is_named() {
    run("format --edition later", ".br\na\\[nothing]\n").says(0, &["\\[nothing]", "left out"]);
}

#[test]
fn the_limits_of_1979_are_lifted() {
    let word = "x".repeat(900);
    let nested = ".di D\n".repeat(9) + &".di\n".repeat(9) + &".ie 0 no\n".repeat(20) + &".ev 1\n".repeat(20);
    assert_eq!(run(LATER, format!("{nested}{word}")).quiet().trim_end(), word);
}

#[test]
fn a_runaway_loop_meets_the_limits() {
    let runaways = [
        (".while 1 .nr a +1\n", "--max-work"),
        (".while 1 .bp\n", "--max-pages"),
        (".ds a x\n.while 1 .as a \\*a\n", "--max-stored-text"),
        (".nr a 0 1\n.while 1 .nr name\\n+a 1\n", "--max-stored-text"),
        (".de M\n.M \\\\$* \\\\$*\n..\n.M x\n", "--max-stored-text"),
        (".de M\n.while 1 .M\n..\n.M\n", "--max-nesting"),
        (&format!(".{}br\n", "do ".repeat(3000)), "--max-nesting"),
        (&format!("\\{}e\n", "E".repeat(3000)), "--max-nesting"),
    ];
    for (document, flag) in runaways {
        let limits = "--max-work 20 --max-stored-text 100000 --max-pages 50";
        run(&format!("{LATER} {limits}"), document).says(3, &[flag]);
    }
}

#[test]
fn no_request_runs_a_program_or_writes_a_file() {
    let requests =
        ".sy touch made\n.pso touch made\n.pi touch\n.open s made\n.opena s made\n.write s text\ntext\n";
    let folder = Folder::with(&[("document", requests)]);
    let ran = folder.run(&format!("{LATER} --unsafe document")).says(0, &["is ignored"]);
    assert_eq!(
        (ran.out.trim_end(), ran.err.lines().count(), folder.path("made").exists()),
        ("text", 5, false)
    );
}

#[test]
fn a_missing_file_is_reported_and_the_rest_is_printed() {
    assert_eq!(run(LATER, "a\n.so nowhere\n.mso none.tmac\nb\n").says(2, &["nowhere"]).out.trim_end(), "a b");
}

#[test]
fn a_register_of_two_letters_can_be_set_by_a_flag() {
    assert_eq!(run("format --edition later -rLL=2n -rx=3", ".br\n\\n(LL \\nx\n").quiet().trim_end(), "48 3");
}

#[test]
fn a_remainder_of_a_division_by_zero_is_zero() {
    assert_eq!(run(LATER, ".nr a 7%0\n\\na\n").says(0, &["Divide by zero"]).out.trim_end(), "0");
}
