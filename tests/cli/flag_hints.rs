//! Slips of the hand on the command line.

use crate::support;
use crate::support::Folder;

fn folder() -> Folder {
    let note = ".LP\nSome words that take more than thirty columns.\n";
    Folder::with(&[("note", note), ("note.txt", note), ("old.pdf", "%PDF"), ("old.txt", "")])
}

#[test]
fn every_long_flag_with_one_dash_is_caught() {
    let (folder, mut tried) = (folder(), 0);
    for command in ["format", "view", "render", "print", "trace", "verify", "lint"] {
        let help = support::run(&format!("{command} --help"), "").quiet();
        let firsts = help
            .lines()
            .filter(|line| line.starts_with("      --"))
            .flat_map(|line| line.split_whitespace().next());
        // -man is nroff's own flag for the macros.
        for flag in firsts.filter(|&flag| flag != "--man") {
            folder.run(&format!("{command} {} note", &flag[1..])).says(2, &[&format!("hint: write {flag}")]);
            tried += 1;
        }
    }
    assert!(tried > 100);
}

#[test]
fn each_slip_gets_its_hint() {
    let folder = folder();
    for (line, hint) in [
        ("render -printer 630", "write --printer 630"),
        ("render -printer=630", "write --printer 630"),
        ("render -P630", "write --printer 630"),
        ("render -p 630", "write --printer 630"),
        ("view -inst", "write --instant"),
        ("format -quick", "is a flag of print"),
        ("format -quietly", "format has no flag -quietly"),
        ("format -size", "format has no flag -size"),
        ("format -eh", "write -e -h"),
        ("format -t450", "write -T450"),
        ("render -o new.pdf", "write --output new.pdf"),
        ("render -o old.pdf", "write --output old.pdf"),
        ("render -o old.txt", "write --output old.txt"),
        ("render -onew.pdf", "write --output new.pdf"),
        ("view -o new.pdf", "platen render --output new.pdf"),
        ("format -o new", "write > new"),
        ("print -o new", "write --capture new"),
        ("format -o 1-3", "write -o1-3"),
        ("format -n 3", "write -n3"),
        ("render -T630", "-T450, or give view, render, print or trace --printer 630"),
        ("format -Ttty33", "-Tlp"),
        ("format -Tpdf", "platen render --output FILE.pdf"),
        ("render --printer 450-12", "write -T450-12, or --printer 450 -T450-12"),
        ("format -rN=4", "write -rN4"),
        ("format -rPS12", "echo .nr PS 12 | platen format - note"),
        ("format -r LL=30n", "echo .nr LL 30n | platen format - note"),
        ("lint -rLL=30n", "the line `.nr LL 30n`"),
    ] {
        assert_eq!(folder.run(&format!("{line} note")).says(2, &[hint]).out, "", "{line}");
    }
}

#[test]
fn the_way_that_is_told_sets_the_width() {
    let folder = folder();
    folder
        .run("render -rLL=30n note")
        .says(2, &["one-letter name", "echo .nr LL 30n | platen render - note"]);
    let ran: support::Ran = support::feed(&mut folder.command("render - note"), b".nr LL 30n\n").into();
    assert!(ran.quiet().contains("Some words that take more than\nthirty columns.\n"));
}

#[test]
fn the_flags_of_1979_still_pass() {
    let folder = folder();
    for flags in
        ["-e -h -q -i", "-ms -T 450", "-o1,3- -n1 +1 -5", "-rL60 -rN -rx(1+2) -rW-3", "-p -p10 -S -n+3", "-o"]
    {
        let expected = folder.run(&format!("nroff -ms {flags} note.txt")).quiet();
        assert_eq!(folder.run(&format!("format {flags} note.txt")).quiet(), expected, "{flags}");
    }
    folder.write("-quick", "named so\n");
    folder.run("format -- -quick").says(0, &["named so"]);
}

#[test]
fn nroff_asks_no_questions() {
    let folder = folder();
    assert_eq!(folder.run("nroff -quick -printer -rLL=30n note").quiet(), folder.run("nroff note").quiet());
}

#[cfg(target_os = "linux")]
#[test]
fn h_alone_at_a_terminal_does_not_wait_for_typing() {
    let folder = folder();
    for (line, status, words) in [
        ("render -h", 2, "platen render --help"),
        ("view --printer 630 -h", 2, "platen view --help"),
        ("format -h note", 0, "Some words"),
    ] {
        let mut terminal = support::terminal::Terminal::run(&folder.command(line), 100, 100);
        assert_eq!(terminal.finish().code(), Some(status), "{line}");
        assert!(terminal.contents().contains(words), "{}", terminal.contents());
    }
}
