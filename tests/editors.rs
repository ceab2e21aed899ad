//! What ed and sed do that the originals could not show: lifted limits, eight-bit text, real files and signals.

#![cfg(target_os = "linux")]

use std::fs::{self, File, Permissions};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::process::{Command, Stdio};

use crate::support;
use crate::support::library::{Bare, Desk};
use crate::support::terminal::{Terminal, wrap};
use crate::support::{Folder, Ran, feed};
use rustix::process::Signal;

fn ed(folder: &Folder, arguments: &str, commands: impl AsRef<[u8]>) -> Ran {
    feed(&mut folder.command(&format!("ed {arguments}")), commands.as_ref()).into()
}

fn sed(arguments: &[&str], text: impl AsRef<[u8]>) -> Ran {
    feed(support::platen().arg("sed").args(arguments), text.as_ref()).into()
}

fn limited(limit: &str, command: &Command) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit {limit}; exec \"$@\""), "sh"]);
    wrap(shell, command)
}

#[test]
fn the_limits_of_1979_are_lifted() {
    let (long, many) = ("word ".repeat(2000), "line\n".repeat(70_000));
    let folder = Folder::with(&[("long", &format!("{long}\n")), ("many", &many)]);
    assert_eq!(ed(&folder, "- long", format!("s/{long}/&&/\nt.\n1,2jp\n")).quiet(), long.repeat(4) + "\n");
    assert_eq!(ed(&folder, "- many", "65537s/l/L/\n/L/=\n=\n").quiet(), "65537\n70000\n");
    assert_eq!(ed(&folder, "- long", format!("s/{}.*/\\9\\6/p\n", r"\(.\)".repeat(10))).quiet(), "dw\n");
    assert_eq!(sed(&["s/.*/&&/"], format!("{long}\n")).quiet(), long.repeat(2) + "\n");

    let script: String =
        (1..=300).map(|n| format!("{n}!b longer-than-{n}\nw file{n}\n:longer-than-{n}\n")).collect();
    folder.write("script", script);
    folder.run("sed -n -f script many").quiet();
    assert_eq!(folder.read("file300"), b"line\n");
    sed(&[":a;N;$!ba;s/x/y/"], "").says(2, &["Label too long"]);
}

#[test]
fn an_empty_match_does_not_hold_sed_for_ever() {
    assert_eq!(sed(&["s/x*/-/g"], "abxxc\n").quiet(), "-a-b-c-\n");
}

#[test]
fn an_empty_pattern_is_the_last_pattern() {
    assert_eq!(sed(&["-n", "/b/h;1h;s//B/p"], "ab\n").quiet(), "aB\n");
    assert_eq!(sed(&["-n", "/b/h;//,/c/p"], "a\nb\nc\nd\n").quiet(), "b\nc\n");
}

#[test]
fn every_byte_passes_through() {
    let bytes: Vec<u8> = (0..=255).chain("\r\nnaïve\n".bytes()).collect();
    let folder = Folder::with(&[]);
    folder.write("bytes", &bytes);
    assert_eq!(feed(&mut folder.command("sed s/./&/g;y/q/q/ bytes"), b"").stdout, bytes);
    ed(&folder, "-", [b"a\n", &bytes[..], b".\nw typed\ne bytes\n1,$s/./&/g\nw copy\n"].concat()).quiet();
    assert_eq!([folder.read("typed"), folder.read("copy")], [bytes.clone(), bytes]);
}

#[test]
fn a_character_is_never_split() {
    assert_eq!(sed(&["s/.$//;s/[à-ï]/<&>/;y/ß/s/;s/x*/./g"], "ßïé\n").quiet(), ".s.<.ï.>.\n");
    assert_eq!(sed(&["y/C)a/xyz/"], "éa)\n").quiet(), "ézy\n");
    assert_eq!(sed(&["-n", "l"], b"\xc3\xa9\xe9\0\n").quiet(), "é\\351\\00\n");
    assert_eq!(ed(&Folder::with(&[]), "-", b"a\n\xc3\xa9\xe9\0\n.\nl\n").quiet(), "é\\351\\00\n");
}

#[test]
fn raw_input_loses_what_1979_lost() {
    let folder = Folder::with(&[("unended", "a\0b\nc"), ("accented", "a\né\n")]);
    assert_eq!(folder.run("sed s/a/é/ unended").quiet(), "é\0b\nc\n");
    assert_eq!(folder.run("sed --raw-input s/a/é/ unended").quiet(), "C)b\n");
    assert_eq!(ed(&folder, "unended", "1,$p\n").quiet(), "5\na\0b\nc\n");
    assert_eq!(ed(&folder, "--raw-input unended", "a\né\n.\n1,$p\nQ\n").quiet(), "4\nab\nC)\n");
    assert_eq!(ed(&folder, "--raw-input accented", "1,$p\nQ\n").quiet(), "?\na\n");
}

#[test]
fn scripts_from_windows_work_and_texts_keep_their_returns() {
    let folder = Folder::with(&[("text", "one\r\n"), ("script", "\u{feff}s/one/1/\r\na\\\r\ntwo")]);
    assert_eq!(folder.run("sed -f script text").quiet(), "1\r\ntwo\n");
    folder.run("sed --explain p text").says(0, &["text has a carriage return"]);
    assert_eq!(ed(&folder, "- text", "\u{feff}s/one/1/\r\np").quiet(), "1\r\n");
    ed(&folder, "- text", b"\xff\xfep\0\n\0").says(0, &["UTF-16"]);
    assert_eq!(ed(&folder, "- text", "1c\nfrom diff\r\n.\np\n").quiet(), "from diff\r\n");
}

#[test]
fn w_keeps_links_and_modes() {
    let folder = Folder::with(&[("lone", "old\n"), ("twin", "old and longer\n")]);
    fs::set_permissions(folder.path("lone"), Permissions::from_mode(0o751)).unwrap();
    fs::hard_link(folder.path("twin"), folder.path("other twin")).unwrap();
    symlink("lone", folder.path("link")).unwrap();
    symlink("unborn", folder.path("dangling")).unwrap();
    ed(&folder, "-", "a\nnew\n.\nw link\nw twin\nw dangling\nW twin\n").quiet();
    assert_eq!(
        ["lone", "other twin", "unborn"].map(|name| support::text(&folder.read(name))),
        ["new\n", "new\nnew\n", "new\n"]
    );
    assert!(folder.path("link").is_symlink() && folder.path("dangling").is_symlink());
    assert_eq!(folder.path("lone").metadata().unwrap().mode() & 0o777, 0o751);
    assert_eq!(support::files_in(folder.path("")).len(), 6);
}

#[test]
fn w_leaves_the_file_as_it_was_when_there_is_no_room() {
    let large = "large\n".repeat(2000);
    let folder = Folder::with(&[
        ("large", &large),
        ("lone", "old\n"),
        ("twin", "old\n"),
        ("long-twin", &"old\n".repeat(4000)),
    ]);
    for name in ["twin", "long-twin"] {
        fs::hard_link(folder.path(name), folder.path(&format!("other {name}"))).unwrap();
    }
    let contents = || {
        support::files_in(folder.path("")).into_iter().map(|path| fs::read(path).unwrap()).collect::<Vec<_>>()
    };
    let before = contents();
    let commands = b"1d\nw lone\nw twin\nw long-twin\nW lone\nw new\nw /dev/full\nq\n";
    let ran = Ran::from(feed(&mut limited("-f 4", &folder.command("ed large")), commands));
    assert_eq!(
        ran.says(0, &["cannot write lone, which is as it was"]).out,
        format!("12000\n{}?\n", "WRITE ERROR\n?\n".repeat(6))
    );
    assert!(contents() == before);
    sed(&["w /dev/full"], "line\n").says(2, &["cannot write /dev/full"]);
}

#[test]
fn a_script_in_a_file_ends_at_its_first_error() {
    let folder = Folder::with(&[
        ("text", "one\n"),
        ("script", "!read line; echo $line\nshared\ns/one/1/\ns/two/2/\nw\n"),
    ]);
    let mut command = folder.command("ed - --explain text");
    let ran = Ran::from(command.stdin(File::open(folder.path("script")).unwrap()).output().unwrap());
    assert_eq!(ran.says(0, &["standard input:3: the pattern does not match"]).out, "shared\n!\n?\n");
    assert_eq!(folder.read("text"), b"one\n");
}

#[test]
fn explain_says_why() {
    let folder = Folder::with(&[("script", "p\n\ns/a/\\1/\n")]);
    let commands = "p\na\none\n.\n5p\n,p\nh\ns/\\(/x/\n/two/\nu\nwq\nw\nr absent\nq\n";
    let explained = ed(&folder, "--explain", commands);
    assert_eq!(ed(&folder, "", commands).quiet(), explained.out);
    insta::assert_snapshot!(explained.err + &folder.run("sed --explain -f script").err);
}

#[test]
fn encryption_is_refused() {
    let folder = Folder::with(&[]);
    assert_eq!(ed(&folder, "", "x\n").says(0, &["encryption is not offered"]).out, "?\n");
    ed(&folder, "-x secret", "").says(2, &["encryption is not offered"]);
}

#[test]
fn safe_allows_no_shell_and_no_file_outside_the_folder() {
    let folder = Folder::with(&[("desk/own", "own\n"), ("secret", "hidden\n"), ("named", "named\n")]);
    symlink("../secret", folder.path("desk/link")).unwrap();
    symlink("../made", folder.path("desk/dangling")).unwrap();
    let at_desk = |arguments: &[&str], typed: &str| {
        Ran::from(feed(support::platen().args(arguments).current_dir(folder.path("desk")), typed.as_bytes()))
    };
    let commands =
        "!touch ../made\nr ../secret\nr link\nw dangling\nW ../made\nr own\nw\nw new\nf ../secret\nw\n";
    let ran = at_desk(&["ed", "--safe", "-", "../named"], commands)
        .says(0, &["--safe allows no shell", "link: --safe allows only"]);
    assert_eq!(ran.out, "?\n?../secret\n?link\n?dangling\n?../made\n../secret\n?../secret\n");
    assert_eq!([folder.read("named"), folder.read("desk/new")], [b"named\nown\n"; 2]);
    assert_eq!(at_desk(&["sed", "--safe", "-e", "r link", "-e", "r own"], "a\n").out, "a\nown\n");
    at_desk(&["sed", "--safe", "w ../secret"], "a\n").says(2, &["Cannot create ../secret"]);
    assert!(!folder.path("made").exists() && folder.read("secret") == b"hidden\n");
}

#[test]
fn runaways_meet_the_limits() {
    let flags = ["--max-work", "1", "--max-stored-text=10000", "-n"];
    let stopped = |script: &str| sed(&[&flags[..], &[script]].concat(), "a".repeat(60) + "\n");
    stopped(":a\nba").says(3, &["the script:2: work is over the limit"]);
    stopped("G;D").says(3, &["work is over the limit"]);
    stopped(":a\ns/.*/&&/\nta").says(3, &["stored text is over the limit"]);
    stopped(r"/\(a*\)a*a*a*a*a*a*a*\1b/p").says(3, &["--max-work"]);
    let doubling = format!("a\nline\n.\n{}", "1,$t$\n".repeat(40));
    ed(&Folder::with(&[]), "- --max-stored-text 10000", doubling).says(3, &["--max-stored-text"]);
    // A loop that reads is no runaway, and what was read can be held.
    let slurped = sed(&[&flags[..], &[":a\nN\n$!ba\ns/\\n//gp"]].concat(), "word\n".repeat(50_000));
    assert_eq!(slurped.quiet(), "word".repeat(50_000) + "\n");
}

#[test]
fn sed_answers_each_line_without_waiting_for_the_next() {
    let mut sed = support::platen()
        .args(["sed", "s/a/b/"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    sed.stdin.as_ref().unwrap().write_all(b"a\n").unwrap();
    assert_eq!(BufReader::new(sed.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap(), "b");
    assert!(sed.wait().unwrap().success());
}

#[test]
fn an_interrupt_returns_to_the_prompt_and_a_hang_up_saves_the_text() {
    let folder = Folder::with(&[("text", "one\n")]);
    let mut terminal = Terminal::run(&folder.command("ed text"), 24, 80);
    terminal.wait_for("4\n");
    terminal.press("=\na\ntwo\n");
    terminal.wait_for("\n1\n");
    // ed must have read the line, since an interrupt empties the terminal's queue.
    while rustix::io::ioctl_fionread(&terminal.pty.far).unwrap() != 0 {}
    terminal.press("lost\x03");
    terminal.wait_for("\n?\n");
    terminal.press("!echo $((6*7)); exec sleep 60\n");
    terminal.wait_for("42\n");
    terminal.press("\x03");
    terminal.wait_for("!\n");
    terminal.press("\x1c\x04");
    terminal.wait_for("!\n^\\?\n");
    terminal.press("$s/two/&!/p\n");
    terminal.wait_for("two!\n");

    let Terminal { pty, mut program, .. } = terminal;
    drop(pty);
    assert!(program.0.wait().unwrap().success());
    assert_eq!([folder.read("ed.hup"), folder.read("text")], [&b"one\ntwo!\n"[..], b"one\n"]);
}

#[test]
fn an_interrupt_stops_a_long_printing_and_leaves_the_current_line() {
    let folder = Folder::with(&[("text", &"line\n".repeat(200_000))]);
    let mut terminal = Terminal::run(&folder.command("ed - text"), 24, 80);
    terminal.press("7;$p\n");
    while !terminal.contents().contains("line") {
        terminal.listen(support::terminal::PATIENCE);
    }
    terminal.press("\x03");
    terminal.wait_for("\n?\n");
    terminal.press(".=\n");
    terminal.wait_for("\n7\n");
    terminal.program.signal(Signal::TERM);
    assert!(terminal.finish().success() && folder.read("ed.hup") == folder.read("text"));
}

#[test]
fn under_nohup_a_hang_up_is_ignored() {
    let folder = Folder::with(&[]);
    let mut command = Command::new("nohup");
    command.args([env!("CARGO_BIN_EXE_platen"), "ed"]).current_dir(folder.path(""));
    let output = feed(&mut command, b"a\ntext\n.\n!kill -HUP $PPID\np\nQ\n");
    assert_eq!((&output.stdout[..], folder.path("ed.hup").exists()), (&b"!\ntext\n"[..], false));
}

#[test]
fn link_makes_their_names_only_when_asked() {
    let folder = Folder::with(&[]);
    folder.run("link bin").quiet();
    assert!(!folder.path("bin/sed").exists() && !folder.path("bin/ed").exists());
    folder.run("link --editors bin").quiet();
    assert_eq!(feed(Command::new(folder.path("bin/sed")).args(["-n", "l"]), b"\x07\n").stdout, b"\\07\n");
    assert_eq!(feed(&mut Command::new(folder.path("bin/ed")), b"=\n").stdout, b"0\n");
}

#[test]
fn both_run_with_no_file_system() {
    let mut output = Vec::new();
    let _ =
        platen::ed::run(&["any"], &mut Desk { file: b"a\nb\n", typed: b"1m$\n1,$p\nw\n!ls\n" }, &mut output)
            .unwrap();
    // This host knows nothing of the editors.
    let mut host = Bare { own_file: Some(b"c\n".to_vec()), ..Bare::default() };
    let _ = platen::sed::run(&["p", "any"], &mut host, &mut output).unwrap();
    assert_eq!(support::text(&output), "4\nb\na\n4\n?\nc\nc\n");
}
