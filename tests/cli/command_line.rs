//! What all the commands have in common.

use std::process::{Command, Stdio};

use crate::support;
use crate::support::{Folder, PAPER, Ran, run};

fn commands() -> Vec<String> {
    let help = run("--help", "").quiet();
    let list =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names =
        list.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
    names.filter(|&name| name != "help").map(String::from).collect()
}

#[test]
fn every_command_has_help_with_an_example_and_a_place_in_the_manual() {
    let manual = run("render", run("manual", "").quiet()).quiet();
    let mut all = run("--help", "").quiet();
    for command in commands() {
        let help = run(&format!("{command} --help"), "").quiet();
        let example = help.split_once("Example:\n").map(|(_, example)| example);
        assert!(example.is_some_and(|example| example.contains(&format!("platen {command}"))), "{command}");
        assert!(manual.contains(&format!("platen {command}")), "{command}");
        run(&format!("{command} --no-such-flag"), "").says(2, &["--no-such-flag"]);
        all += &format!("\n======== {command}\n{help}");
    }
    assert_eq!(run("lint", run("manual", "").quiet()).quiet(), "");
    insta::assert_snapshot!(all);
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish"] {
        run(&format!("completions {shell}"), "").says(0, &["verify", "from-page"]);
    }
}

#[test]
fn link_makes_the_old_names_and_replaces_nothing() {
    let folder = Folder::with(&[("taken/col", "theirs")]);
    folder.run("link bin").quiet();
    for name in ["nroff", "neqn", "tbl", "col", "checkeq"] {
        let by_name: Ran = support::feed(
            &mut support::isolated(Command::new(folder.path("bin").join(name))),
            PAPER.as_bytes(),
        )
        .into();
        assert_eq!(by_name, run(name, PAPER));
    }
    #[cfg(unix)]
    {
        folder.run("link bin").quiet();
        folder.write("mixed/troff", "theirs");
        folder.run("link mixed").says(0, &["troff is there already"]);
        assert!(folder.read("mixed/troff") == b"theirs" && folder.path("mixed/eqn").exists());
        folder.run("link taken").says(2, &["col is there already"]);
        assert_eq!(support::files_in(folder.path("taken")).len(), 1);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[("in", &PAPER.repeat(20))]);
    for command in [
        "nroff in",
        "neqn in",
        "tbl in",
        "format in",
        "view in",
        "render in",
        "trace in",
        "termtab list",
        "manual",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(command).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        Ran::from(output).quiet();
    }
}

#[test]
fn the_clock_can_be_set() {
    let date = "\\n(yr \\n(mo \\n(dy \\n(dw\n";
    assert!(run("nroff", date).quiet().starts_with("79 1 10 4\n"));
    assert!(run("nroff --date 2026-12-20", date).quiet().starts_with("126 12 20 1\n"));
    run("nroff --date 1979-02-30", date).says(2, &["1979-01-10"]);
    run("nroff -ms --date 2026-12-20", ".PP\ntext\n").says(0, &["December 20, 2026"]);
    run("nroff -man --date 2005-03-04", ".TH A 1\ntext\n").says(0, &["Printed 3/4/05"]);
}

/// These two zones are more than a day apart.
#[test]
fn the_date_is_that_of_the_users_time_zone() {
    let [west, east] = ["WEST12", "EAST-14"].map(|zone| {
        let mut nroff = support::platen();
        support::feed(nroff.arg("nroff").env_remove("SOURCE_DATE_EPOCH").env("TZ", zone), b"\\n(dy\n").stdout
    });
    assert_ne!(west, east);
}

#[test]
fn the_root_comes_first() {
    let folder = Folder::with(&[
        ("old/usr/lib/tmac/tmac.s", "theirs\n"),
        ("old/etc/x", "rooted\n"),
        ("in", ".so /etc/x\n"),
    ]);
    assert!(folder.run("nroff --root old -ms in").quiet().starts_with("theirs rooted\n"));
    let by_variable: Ran =
        support::feed(folder.command("nroff -ms in").env("PLATEN_ROOT", "old"), b"").into();
    assert!(by_variable.quiet().starts_with("theirs rooted\n"));
    assert_eq!(run("nroff -T300S", PAPER), run("nroff -T300s", PAPER));
}
