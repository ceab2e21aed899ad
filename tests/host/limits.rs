//! Documents that run away or reach outside are stopped, and large honest ones are not.

use std::process::Command;

use crate::support;
use crate::support::{Folder, Ran, run};

/// Under a cap of 1 GB, where the shell can set one.
fn capped(arguments: &str, document: &str) -> Ran {
    let folder = Folder::with(&[("in", document)]);
    if !cfg!(target_os = "linux") {
        return folder.run(&format!("{arguments} in"));
    }
    let mut shell = support::isolated(Command::new("sh"));
    shell.args([
        "-c",
        &format!("ulimit -v 1048576; exec \"$0\" {arguments} in >/dev/null"),
        env!("CARGO_BIN_EXE_platen"),
    ]);
    support::feed(shell.current_dir(folder.path("")), b"").into()
}

#[test]
fn each_runaway_meets_the_limit_that_is_named() {
    let levels: String = (b'a'..=b'n')
        .map(|name| format!(".de {}\n{}..\n", name as char, format!(".{}\n", (name + 1) as char).repeat(10)))
        .collect();
    let cases = [
        (".de a\n.a\n..\n.a\n".into(), "--max-nesting"),
        (".ds a x\\\\*a\n\\*a\n".into(), "--max-nesting"),
        (format!(".ds a xx\n{}", ".as a \\*a\n".repeat(60)), "--max-stored-text"),
        (format!("{levels}.a\n"), "--max-work"),
        (".de t\n'bp\n..\n.wh 0 t\ntext\n".into(), "--max-nesting"),
        (".pl 1\n.nr % 1\nx\n.br\n.nx in\n".into(), "--max-"),
        (".nx in\n".into(), "--max-work"),
        (".EQ\ndefine X 'roman X'\nX\n.EN\n".into(), "--max-"),
        (format!("{}\n", "\\w'".repeat(200_000)), "--max-nesting"),
        (format!(".nr a {}\n", "(".repeat(200_000)), "--max-nesting"),
        (format!(".EQ\n{}x{}\n.EN\n", "{".repeat(200_000), "}".repeat(200_000)), "--max-nesting"),
        (format!(".EQ\nx{}\n.EN\n", " sub x".repeat(200_000)), "--max-nesting"),
    ];
    for (document, flag) in cases {
        capped("format", &document).says(3, &["limit of", flag]);
    }
}

#[test]
fn each_limit_can_be_moved() {
    let deep = ".de a\n.nr n +1\n.if \\\\nn<5000 .a\n..\n.a\n\\nn\n";
    run("nroff", deep).says(3, &["limit of 2000"]);
    assert!(run("nroff --max-nesting 6000", deep).quiet().starts_with("5000\n"));
    run("nroff --max-pages 2", "a\n.bp\nb\n.bp\nc\n").says(3, &["limit of 2 pages", "a\n"]);
    run("nroff --max-stored-text 100", format!(".ds a {}\n", "x".repeat(200)))
        .says(3, &["limit of 100 bytes"]);
    run("nroff --max-work 0", "text\n").says(3, &["--max-work"]);
}

#[test]
fn format_says_so_when_nroff_stops_at_page_ten_thousand() {
    let document = ".pn 10000\nlast\n.bp\nlost\n";
    assert!(!run("format", document).says(0, &["after page 10000", "-32767"]).out.contains("lost"));
    assert!(run("format -32767", document).quiet().contains("lost"));
    run("nroff", document).quiet();
}

#[test]
fn limits_that_only_stopped_the_originals_are_lifted() {
    let names = || {
        (b'A'..=b'Z')
            .flat_map(|first| (b'A'..=b'Z').map(move |second| format!("{}{}", first as char, second as char)))
    };
    let many: String = names().map(|name| format!(".ds {name} {name}\n.nr {name} 7\n")).collect();
    assert!(run("nroff", many + "\\*(AA\\*(ZZ\\n(ZZ\n").quiet().starts_with("AAZZ7\n"));
    let rows: String = (0..10_000).map(|row| format!("row\t{row}\n")).collect();
    assert_eq!(run("format", format!(".TS\nl n.\n{rows}.TE\n")).quiet().matches("row ").count(), 10_000);
}

#[test]
fn safe_keeps_a_document_inside_its_folder_and_the_root() {
    let folder =
        Folder::with(&[("secret", "hidden\n"), ("show/part", "inside\n"), ("old/usr/pub/x", "rooted\n")]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("../secret", folder.path("show/link")).unwrap();
    let absolute = folder.path("secret").display().to_string();
    for request in ["so", "nx", "cf"] {
        let reading = |flags: &str, name: &str| {
            folder.write("show/in", format!("text\n.br\n.{request} {name}\n"));
            folder.run(&format!("format --root old {flags} show/in")).out
        };
        assert!(reading("", "secret").contains("hidden"), "{request}");
        for name in ["secret", "../secret", "show/../secret", "link", "show/link", "/../secret", &absolute] {
            assert!(!reading("--safe", name).contains("hidden"), "{request} {name}");
        }
        assert!(
            reading("--safe", "part").contains("inside")
                && reading("--safe", "/usr/pub/x").contains("rooted")
        );
    }
}

#[test]
fn rd_and_pi_need_leave() {
    let folder = Folder::with(&[
        ("letter", "Dear\n.rd\n"),
        ("to-col", ".pi /usr/bin/col\nx\\u2\\d\n"),
        ("to-cat", ".pi /bin/cat\ntext\n"),
    ]);
    let answered = |flags: &str| {
        Ran::from(support::feed(&mut folder.command(&format!("nroff {flags} letter")), b"Ada\n\n")).quiet()
    };
    assert!(answered("").starts_with("Dear Ada\n") && answered("--safe").starts_with("Dear\n"));
    assert!(!folder.run("nroff to-col").quiet().contains('\x1b'));
    assert!(folder.run("nroff --safe to-col").quiet().contains('\x1b'));
    assert!(folder.run("nroff to-cat").err.contains("--unsafe"));
    #[cfg(unix)]
    assert!(folder.run("nroff --unsafe to-cat").quiet().starts_with("text\n"));
}

#[test]
fn no_code_from_a_document_reaches_the_screen() {
    let sly = ".tm \x07\x08\x1b[2J\n.\x1b] \\[\x1b[2J]\n.so \x1b[2J\u{9b}\n";
    let folder = Folder::with(&[("\x1b[2J", sly), ("other", "text\n")]);
    for command in [
        "lint",
        "trace",
        "trace --formatted",
        "view",
        "compare other",
        "compare --bytes other",
        "verify other",
    ] {
        let ran = folder.run(&format!("{command} \x1b[2J"));
        let shown = ran.out + &ran.err;
        assert!(
            !shown.is_empty() && !shown.contains(|shown: char| shown.is_control() && shown != '\n'),
            "{command}: {shown:?}"
        );
    }
}
