//! Runs the examples in the README and `docs/`.
//!
//! A block with a file's name after its language is written to that file. In a `console` block each `$` line is run,
//! and each line below it must begin a line of its output; `[status N]` is its status, if that is not 0. An `sh` block
//! needs a machine or an old tree, so only its flags are checked.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support;
use crate::support::{Folder, Ran};

fn pages() -> Vec<PathBuf> {
    let mut pages = support::files_in("docs");
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    [vec!["README.md".into(), "HISTORY.md".into()], pages].concat()
}

fn run_example(folder: &Folder, example: &str) {
    let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
    let binaries = Path::new(env!("CARGO_BIN_EXE_platen")).parent().unwrap().display();
    let mut shell = support::isolated(Command::new("sh"));
    shell.args(["-c", &format!("PATH='{binaries}':$PATH; {command}")]).current_dir(folder.path(""));
    let ran: Ran = support::feed(&mut shell, b"").into();
    let (statuses, lines): (Vec<&str>, Vec<&str>) =
        expected.lines().partition(|line| line.starts_with("[status"));
    assert_eq!(
        format!("[status {}]", ran.status),
        *statuses.first().unwrap_or(&"[status 0]"),
        "{command}: {ran:#?}"
    );
    for line in lines {
        assert!(
            ran.out.lines().chain(ran.err.lines()).any(|shown| shown.starts_with(line)),
            "{line:?} in {ran:#?}"
        );
    }
}

fn check_flags(line: &str) {
    let Some(arguments) = line.strip_prefix("platen ").or(line.strip_prefix("cargo run -- ")) else {
        return;
    };
    let mut words = arguments.split_whitespace();
    let help = support::run(&format!("{} --help", words.next().unwrap()), "").quiet();
    for flag in words.filter(|word| word.starts_with("--")) {
        assert!(help.split_whitespace().any(|word| word == flag), "{flag} in {line}");
    }
}

#[test]
fn the_examples_do_what_they_show() {
    let mut examples = 0;
    for page in pages() {
        let folder = Folder::with(&[]);
        support::files_in("examples")
            .iter()
            .for_each(|path| folder.write(path.to_str().unwrap(), fs::read(path).unwrap()));
        for block in fs::read_to_string(page).unwrap().split("\n```").skip(1).step_by(2) {
            let (heading, body) = block.split_once('\n').unwrap();
            match heading.split_once(' ') {
                Some((_, name)) => folder.write(name, format!("{body}\n")),
                None if heading == "sh" => body.lines().for_each(check_flags),
                None if heading == "console" => {
                    examples += body[2..].split("\n$ ").map(|example| run_example(&folder, example)).count();
                }
                None => assert_eq!(heading, "rust", "a block that nothing checks"),
            }
        }
    }
    assert!(examples > 20);
}

#[test]
fn the_first_command_of_the_readme_prints_the_paper() {
    let readme = fs::read_to_string("README.md").unwrap();
    let arguments = readme.lines().find_map(|line| line.strip_prefix("cargo run -- ")).unwrap();
    assert!(support::run(arguments, "").quiet().contains("How Long Does a Page Take?"));
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for (link, _) in text.split("](").skip(1).filter_map(|rest| rest.split_once(')')) {
            assert!(
                link.starts_with("https:") || page.with_file_name(link.split('#').next().unwrap()).exists(),
                "{link} in {}",
                page.display()
            );
        }
    }
}
