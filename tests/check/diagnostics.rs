//! What `format` chooses, and what it and `lint` tell the user.

use crate::support::{Folder, MANUAL_PAGE, PAPER, run};

#[test]
fn format_chooses_its_stages_and_its_package() {
    let cases = [
        (PAPER, "", "tbl | neqn | nroff -ms -T37"),
        (PAPER, "--no-tbl -T450", "neqn | nroff -ms -T450"),
        (PAPER, "--no-tbl --col", "neqn | nroff -ms -T37 | col"),
        (MANUAL_PAGE, "", "nroff -man -T37"),
        (".TH A 1\n", "-ms --neqn", "neqn | nroff -ms -T37"),
        (".de PP\n.b\n.i\n..\n.de b\n..\n.de i\n..\n.PP\nown macros\n", "", "nroff -T37"),
        (".de a E\n.E\n.PP\nthe package's, and then its own\n.de PP\n..\n", "", "nroff -ms -T37"),
    ];
    for (document, flags, pipeline) in cases {
        assert_eq!(run(&format!("format --verbose {flags}"), document).err, format!("platen: {pipeline}\n"));
    }
    let by_hand =
        ["tbl", "neqn", "nroff -ms"].iter().fold(PAPER.to_owned(), |text, stage| run(stage, text).quiet());
    assert_eq!(run("format", PAPER).quiet(), by_hand);
}

#[test]
fn a_sourced_file_shows_its_package_wherever_a_read_ends() {
    for length in [4095, 4096, 4097, 16_000] {
        let part = "\n".repeat(length) + ".TH A 1\n";
        let folder = Folder::with(&[("whole", ".so part\n"), ("part", &part)]);
        folder.run("format --verbose whole").says(0, &["nroff -man"]);
    }
}

#[test]
fn a_package_that_is_not_built_in_is_named() {
    for (document, name) in [
        (".sh 1 A\n.pp\ntext\n", "-me"),
        (".H 1 A\n.P\n.AL\n.LI\n", "-mm"),
        (".Dd\n.Dt A 1\n.Sh A\n", "mdoc"),
    ] {
        assert_eq!(run("format", document).says(2, &[name, "--root"]).out, "");
    }
    run("nroff -mx", "").says(2, &["-man and -ms"]);
    run("nroff -Tx", "").says(2, &["tn300", "450-12-8"]);
}

#[test]
fn errors_from_every_stage_name_the_users_file_and_line() {
    let table = ".TS\nl l.\na\tb\n.TE\n.EQ\nx sup 2\n.EN\n";
    let folder = Folder::with(&[
        ("first", table),
        ("tbl", &format!("{table}.TS\nl q.\n.TE\n")),
        ("neqn", &format!("{table}.EQ\nx sup }}\n.EN\n")),
        ("nroff", &format!("{table}\n.nr a 1/0\n")),
    ]);
    let messages: String =
        ["tbl", "neqn", "nroff"].map(|name| folder.run(&format!("format first {name}")).err).concat();
    insta::assert_snapshot!(messages);
    assert_eq!(folder.run("nroff nroff").err, "Divide by zero.\n");
    folder.run("nroff --explain nroff").says(0, &["nroff:9: "]);
}

#[test]
fn lint_says_what_the_1979_programs_will_misread() {
    let folder = Folder::with(&[
        ("pairs", "early text\n.PP\n.xy\n.DS\n.KS\n.FE\n.EQ\ndelim $$\n.EN\nodd $x\n.TS\nl.\n"),
        (
            "later",
            ".de1 AB\n..\n.ami x\n.de long\n..\n\\[em] \\f[B] \\n[abc] \\*[s]\n.nr a 1<?2\n.while 1 x\n",
        ),
        ("equations", ".EQ\nundef x\nset a 'b'\ndelim on\n.EN\n.EQ\nx\n"),
    ]);
    insta::assert_snapshot!(folder.run("lint pairs later equations").says(1, &[]).out);
    for command in ["format", "view", "render", "print --dry-run"] {
        assert_eq!(
            folder.run(&format!("{command} --edition v7 later")).err.matches("platen lint").count(),
            1,
            "{command}"
        );
    }
}

#[test]
fn lint_is_quiet_on_sound_documents() {
    let idioms = ".TH A 1\n.if t .ds x \\(bu\n.if n \\{\\\n.ps 8\n.\\}\n...\n'\\\" comment\n.de xx\n.ti \\\\$1\n..\n.xx 3\n.ig\n.zz\n..\n";
    for document in [PAPER, MANUAL_PAGE, idioms] {
        assert_eq!(run("lint", document).quiet(), "");
    }
}
