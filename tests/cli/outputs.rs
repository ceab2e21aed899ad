//! No output takes the place of an input or of a protected file, and none leaves a draft behind.
#![cfg(target_os = "linux")]

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::process::Command;

use rustix::process::Signal;

use crate::support::terminal::{Running, wrap};
use crate::support::{self, Folder, Ran};

const PAGE: &str = ".TH A 1\n.SH NAME\na \\- b\n";
const NOBODY: u32 = 65534;

fn contents(folder: &Folder) -> Vec<(PathBuf, Vec<u8>)> {
    support::files_in(folder.path(""))
        .into_iter()
        .map(|path| (path.clone(), fs::read(path).unwrap()))
        .collect()
}

#[track_caller]
fn refuses(folder: &Folder, command: &mut Command, words: &str) {
    let before = contents(folder);
    Ran::from(command.output().unwrap()).says(2, &[words]);
    assert!(contents(folder) == before, "{command:?} has changed a file");
}

fn set_mode(folder: &Folder, name: &str, mode: u32) {
    fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
}

#[test]
fn an_input_is_known_under_any_name() {
    let folder = Folder::with(&[
        ("book/a.txt", "one\n"),
        ("main.ms", ".LP\n.so inc.txt\n"),
        ("inc.txt", "included\n"),
        ("cited.ms", ".LP\nSee\n.[\nlesk\n.]\n"),
        ("refs.txt", "%A M. Lesk\n%T Tables\n%D 1976\n"),
        ("page.1", PAGE),
        ("page.0", "old\n"),
        ("list", "page.1\tpage.0\n"),
        ("printers.txt", "format = 1\n"),
        ("old/usr/lib/tmac/tmac.x", ".de XX\n..\n"),
        ("long", "one\n.bp\ntwo\n.so p-2.png\n"),
        ("p-2.png", "three\n"),
        ("tree/man1/lone.1", PAGE),
        ("tree/man1/a.1", PAGE),
        ("tree/cat1/a.0", "old\n"),
    ]);
    folder.write("table.txt", folder.run("termtab show 37").quiet());
    fs::hard_link(folder.path("main.ms"), folder.path("hard.txt")).unwrap();
    symlink("inc.txt", folder.path("soft.txt")).unwrap();
    for command in [
        "render book --output book/a.txt",
        "render main.ms --output inc.txt",
        "render main.ms --output hard.txt",
        "render main.ms --output book/../soft.txt",
        "render cited.ms --bibliography refs.txt --output refs.txt",
        "render --printer 33 --settings printers.txt page.1 --output printers.txt",
        "render -Ttable.txt page.1 --output table.txt",
        "render --source long --output p.png",
        "print --root old -mx page.1 --capture old/usr/lib/tmac/tmac.x",
        "compare page.0 inc.txt --overlay soft.txt",
        "termtab convert table.txt --output table.txt",
        "emulate -T table.txt --run true --output table.txt",
        "verify page.1 page.0 --junit page.0",
        "verify page.1 page.0 --junit page.1",
        "verify main.ms page.0 --junit inc.txt",
        "verify --manifest list --junit list",
        "verify tree --junit tree/man1/lone.1",
        "verify --record main.ms inc.txt",
    ] {
        refuses(&folder, &mut folder.command(command), "the output would replace the input");
    }
    for command in
        ["render --output inc.txt", "print --capture inc.txt", "emulate --run cat --output inc.txt"]
    {
        let input = File::open(folder.path("inc.txt")).unwrap();
        refuses(&folder, folder.command(command).stdin(input), "the output would replace the input");
    }
    for _ in 0..2 {
        folder.run("verify tree --junit tree/report.xml").says(1, &["1 different"]);
    }
}

#[test]
fn a_baseline_does_not_replace_what_a_later_pair_includes() {
    let folder = Folder::with(&[
        ("a", "a\n"),
        ("b", ".so part\n"),
        ("part", "words\n"),
        ("list", "a\tpart\nb\tb.0\n"),
    ]);
    folder.run("verify --record --manifest list").says(2, &["would replace the input", "1 recorded"]);
    assert_eq!(folder.read("part"), b"words\n");
}

#[test]
fn a_baseline_does_not_replace_a_source() {
    let folder =
        Folder::with(&[("page.1", PAGE), ("man/page.1", PAGE), ("a.md", "# A\n"), ("notes", "Mine.\n")]);
    folder.run("verify --record page.1 page.0").says(0, &["recorded"]);
    folder.run("verify --record man cat").says(0, &["1 recorded"]);
    for files in ["page.0 page.1", "cat man", "man/page.1 page.1", "page.1 a.md", "page.0 notes"] {
        refuses(&folder, &mut folder.command(&format!("verify --record {files}")), "this is a source");
    }
    folder.write("about", ".pl 1\n\\&.PP begins a paragraph\n");
    for _ in 0..2 {
        folder.run("verify --record about about.out").says(0, &["recorded"]);
    }
}

#[test]
fn a_write_protected_file_is_kept_even_from_root() {
    let folder = Folder::with(&[("page.1", PAGE), ("keep.txt", "mine\n")]);
    set_mode(&folder, "keep.txt", 0o444);
    for command in [
        "render page.1 --output",
        "print page.1 --capture",
        "compare page.1 page.1 --overlay",
        "termtab convert 37 --output",
        "emulate --run true --output",
        "verify page.1 page.1 --junit",
        "verify --record page.1",
    ] {
        refuses(&folder, &mut folder.command(&format!("{command} keep.txt")), "Permission denied");
    }
}

#[test]
fn a_file_keeps_its_mode_and_a_link_stays_a_link() {
    let folder = Folder::with(&[("in", "word\n"), ("secret.txt", "old\n")]);
    set_mode(&folder, "secret.txt", 0o600);
    for (link, file) in [("link.txt", "secret.txt"), ("early.txt", "new.txt")] {
        symlink(file, folder.path(link)).unwrap();
        folder.run(&format!("render --source in --output {link}")).quiet();
        assert!(folder.path(link).is_symlink() && folder.read(file).starts_with(b"word\n"));
    }
    assert_eq!(folder.path("secret.txt").metadata().unwrap().mode() & 0o777, 0o600);
}

/// Only root can set up the files of two users. Anyone else tests a folder that takes no draft.
#[test]
fn a_file_keeps_its_owner_and_needs_no_leave_from_its_folder() {
    let folder =
        Folder::with(&[("in", "word\n"), ("shut/a.txt", "old\n"), ("b.txt", "old\n"), ("c.txt", "old\n")]);
    let is_root = rustix::process::geteuid().is_root();
    fs::copy(env!("CARGO_BIN_EXE_platen"), folder.path("platen")).unwrap();
    let as_user = |output: &str| {
        let mut command = support::isolated(Command::new("sh"));
        // A file that has just been copied may still be open in another test's child, and cannot be run until it is not.
        let script = "until ./platen --version >/dev/null 2>&1; do sleep 1; done; ./platen render --source in --output $0";
        command.args(["-c", script, output]).current_dir(folder.path(""));
        if is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        Ran::from(command.output().unwrap())
    };
    let modes = [("", 0o777), ("platen", 0o755), ("in", 0o644), ("shut/a.txt", 0o666), ("shut", 0o555)];
    modes
        .into_iter()
        .chain([("b.txt", 0o666), ("c.txt", 0o644)])
        .for_each(|(name, mode)| set_mode(&folder, name, mode));
    as_user("shut/a.txt").quiet();
    set_mode(&folder, "shut", 0o755);
    assert!(folder.read("shut/a.txt").starts_with(b"word\n"));
    if is_root {
        let owner = |name| folder.path(name).metadata().unwrap().uid();
        as_user("b.txt").quiet();
        assert!(owner("b.txt") == 0 && folder.read("b.txt").starts_with(b"word\n"));
        as_user("c.txt").says(2, &["Permission denied"]);
        chown(folder.path("c.txt"), Some(NOBODY), Some(NOBODY)).unwrap();
        folder.run("render --source in --output c.txt").quiet();
        assert_eq!(owner("c.txt"), NOBODY);
    }
}

#[test]
fn no_draft_is_left_by_a_signal_or_a_file_that_is_too_large() {
    let folder = Folder::with(&[("in", &"a line of text\n".repeat(20_000)), ("out.pdf", "old")]);
    let (before, command) =
        (contents(&folder), folder.command("render --look ribbon --text in --output out.pdf"));
    let mut program = Running(wrap(Command::new("env"), &command).spawn().unwrap());
    while support::files_in(folder.path("")).len() == before.len() {
        assert!(program.0.try_wait().unwrap().is_none(), "it ended before its draft was seen");
    }
    program.signal(Signal::TERM);
    assert_eq!(program.0.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
    assert!(contents(&folder) == before);

    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -f 1; exec \"$@\"", "sh"]);
    refuses(&folder, &mut wrap(shell, &folder.command("render --pages 1 in --output out.pdf")), "too large");
}
