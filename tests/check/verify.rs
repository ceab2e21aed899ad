//! What `verify` searches, how it pairs files, and what it writes.

#![cfg(unix)]

use std::io::{Read, Write};
use std::path::Path;
use std::process::Command;

use crate::support;
use crate::support::{Folder, MANUAL_PAGE, PAPER, Ran};
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde_json::Value;

const SIGNED: [(&str, &str); 3] =
    [("macros", ".de Sg\n.ti 2\n\\\\$1\n..\n.pl 2\n"), ("letter", ".Sg Yours\n"), ("sent", "  Yours\n\n")];
const TABLE: &str = ".TS\nl l.\na\tb\n.TE\n";
const TABLE_AS_TEXT: &str = "l l.  a       b\n\n\n";
const CITING: &str = ".pl 2\nSee\n.[\n%A Ann\n.]\n";

fn shell(folder: &Folder, line: &str) -> Ran {
    let binaries = Path::new(env!("CARGO_BIN_EXE_platen")).parent().unwrap().display();
    let mut shell = support::isolated(Command::new("sh"));
    shell.args(["-c", &format!("PATH='{binaries}':$PATH; {line}")]).current_dir(folder.path(""));
    support::feed(&mut shell, b"").into()
}

/// The command in a report, after its date.
fn flags_in(report: &Ran) -> String {
    let command = report.out.lines().nth(1).unwrap();
    command.strip_prefix("  platen format --date 1979-01-10 ").unwrap_or(command).into()
}

/// The command that `verify` finds, after its date. It has been run, and has given the archive.
#[track_caller]
fn exact(folder: &Folder, arguments: &str) -> String {
    let report = folder.run(&format!("verify {arguments}")).says(0, &["byte for byte"]);
    let archive = folder.read(arguments.split(' ').next_back().unwrap());
    assert_eq!(shell(folder, report.out.lines().nth(1).unwrap()).out, support::text(&archive), "{report:?}");
    flags_in(&report)
}

/// Each pair as its files and its outcome.
fn pairs(folder: &Folder, arguments: &str) -> Vec<String> {
    let ran = folder.run(&format!("verify --json {arguments}"));
    let report: Value = serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{ran:?}"));
    let brief = |pair: &Value| {
        let words = pair["sources"].as_array().unwrap().iter().chain([&pair["archived"], &pair["outcome"]]);
        words.map(|word| word.as_str().unwrap()).collect::<Vec<_>>().join(" ")
    };
    report["pairs"].as_array().unwrap().iter().map(brief).collect()
}

fn gzipped(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_printout_may_have_several_sources() {
    let folder = Folder::with(&SIGNED);
    assert_eq!(exact(&folder, "macros letter sent"), "macros letter");
    folder.run("verify letter macros sent").says(1, &["not reproduced"]);
    folder.run("verify letter").says(2, &["the printout is not named"]);
    folder.run("verify . letter sent").says(2, &["a folder cannot be one of several"]);

    folder.write(
        "list",
        "macros\tletter\tsent\nmacros letter sent --date 1980-01-01\nmacros\tletter\tsent\t+2\n",
    );
    let outcomes = ["same bytes", "same bytes", "different"].map(|word| format!("macros letter sent {word}"));
    assert_eq!(pairs(&folder, "--manifest list"), outcomes);
}

#[test]
fn a_manifest_of_version_1_opens_whole() {
    let list = "\u{feff}# platen manifest 1\r\n# a comment\r\n\r\n\
        my note\tmy note.out\r\n\
        note note.out -T37 --date 1980-01-01\n\
        note\t\t-out\t \t --edition\tv7\t--no-tbl -h\n\
        note\tnote.out\t-o2\n";
    let sources = ["in/my note", "in/note"].map(|name| (name, ".pl 1\nword\n"));
    let archives = ["in/my note.out", "in/note.out", "in/-out"].map(|name| (name, "word\n"));
    let folder = Folder::with(&[&sources[..], &archives, &[("in/list", list)]].concat());
    let expected = [
        "in/my note in/my note.out same bytes",
        "in/note in/note.out same bytes",
        "in/note in/-out same bytes",
        "in/note in/note.out different",
    ];
    assert_eq!(pairs(&folder, "--manifest in/list"), expected);
}

#[test]
fn a_flag_that_is_given_is_never_searched_away() {
    let text = ".pl 1\n.in 8\nword\n";
    let with_table = format!(".pl 3\n{TABLE}");
    let equation = ".pl 1\n.EQ\nx sub 1\n.EN\n";
    // Each archive is found unless the flag is given.
    let cases = [
        ("--tbl", &*with_table, TABLE_AS_TEXT),
        ("--neqn", equation, "x sub 1\n"),
        ("--eqnchar", equation, "x sub 1\n"),
        ("--bibliography papers", CITING, "See %A Ann\n\n"),
        ("--col", text, "        word\n"),
        ("-h", ".pl 1\n.in 8\na\\u2\\d\n", "        a\x1b82\n\x1b9"),
        ("-Tlp", ".pl 1\n\\n(.T\n", "0\n"),
        ("-ms", ".pl 1\n.LP\nword\n", "word\n"),
        ("--edition v7", ".pl 1\n.nf\n1234567 x       y\n", "1234567 x\ty\n\n"),
        ("--date 1979-01-10", ".pl 1\n\\n(mo/\\n(dy/\\n(yr\n", "5/1/80\n"),
        ("--raw-input", ".pl 1\nword", "word\n"),
    ];
    for (flag, source, archive) in cases {
        let folder = Folder::with(&[("source", source), ("archive", archive), ("papers", "%A Bob\n")]);
        exact(&folder, "source archive");
        let report = folder.run(&format!("verify --bytes {flag} source archive")).says(1, &[]);
        let command = report.out.lines().nth(1).unwrap();
        assert_eq!(command.matches(&format!(" {flag} ")).count(), 1, "{command}");
    }

    let folder = Folder::with(&[("source", text), ("archive", "\tword\n")]);
    let flags = "--max-pages 9 --no-soelim --no-refer --no-tbl --no-neqn --no-package -e -h";
    assert_eq!(exact(&folder, &format!("{flags} source archive")), format!("{flags} source"));
}

#[test]
fn an_exact_command_is_found_behind_one_with_the_same_marks() {
    // Only both together give these bytes: V7's -h makes a tab of the single space too.
    let folder =
        Folder::with(&[("source", ".pl 2\n.nf\n1234567 x\n.ti 8\ny\n"), ("archive", "1234567 x\n\ty\n\n\n")]);
    assert_eq!(exact(&folder, "source archive"), "--edition bsd -h source");

    let ways = [
        "--edition bsd --no-tbl --no-neqn -ms -Tlp -h source",
        "--no-tbl --no-package -T450-12 -h -e source",
        "-ms -Tlp -h source | platen col -bx",
        "--no-neqn -ms source | platen col -bf",
    ];
    for way in ways {
        let folder = Folder::with(&[("source", PAPER)]);
        shell(&folder, &format!("platen format {way} > archive")).says(0, &[]);
        exact(&folder, "source archive");
    }
}

#[test]
fn where_both_editions_will_do_the_root_decides() {
    let folder = Folder::with(&[
        ("v7/usr/lib/tmac/tmac.s", ".pl 1\n"),
        ("bsd/usr/share/tmac/tmac.s", ".pl 1\n"),
        ("source", ".LP\nword\n"),
        ("archive", "word\n"),
    ]);
    assert_eq!(exact(&folder, "--root v7 source archive"), "--root v7 -ms source");
    assert_eq!(exact(&folder, "--root bsd source archive"), "--edition bsd --root bsd -ms source");
}

#[test]
fn the_tabs_of_col_are_not_put_down_to_nroff() {
    let folder = Folder::with(&[("source", ".pl 1\n.in 8\n\\fIword\n"), ("archive", "\tword\n")]);
    assert_eq!(exact(&folder, "source archive"), "source | platen col -b");
}

#[test]
fn each_stage_is_tried_both_ways() {
    let folder = Folder::with(&[
        ("table", TABLE),
        ("including", ".pl 3\n.so table\n"),
        ("as-text", TABLE_AS_TEXT),
        ("citing", CITING),
        ("uncited", "See %A Ann\n\n"),
        ("keywords", ".LP\nSee\n.[\nribbons\n.]\n"),
        ("papers", "%A Ann Writer\n%T Ribbons\n"),
        ("broken", ".pl 1\n.TS\nword\n"),
        ("word", "word\n"),
    ]);
    assert_eq!(exact(&folder, "including as-text"), "--no-soelim including");
    folder.write("as-table", folder.run("format including").quiet());
    assert_eq!(exact(&folder, "including as-table"), "including");

    assert_eq!(exact(&folder, "citing uncited"), "--no-refer citing");
    folder.write("cited", folder.run("format --bibliography papers keywords").says(0, &["Ann Writer"]).out);
    assert_eq!(exact(&folder, "--bibliography papers keywords cited"), "--bibliography papers -ms keywords");
    folder.write("lists/list", "../keywords\t../cited\t--bibliography ../papers\n");
    folder.run("verify --manifest lists/list").says(0, &["1 same bytes"]);

    assert_eq!(exact(&folder, "broken word"), "--no-tbl broken");
    folder.run("verify --tbl broken word").says(2, &["tbl gave up"]);
}

#[test]
fn input_is_tried_as_it_was_read_in_1979() {
    let folder = Folder::with(&[
        ("unended", ".pl 2\nred ink"),
        ("more", "blue\n"),
        ("lost", "red\n\n\n\n"),
        ("joined", "red inkblue\n\n"),
        ("including", ".so latin\n"),
        ("stripped", "cafi\n\n"),
    ]);
    folder.write("latin", b".pl 2\n.nf\ncaf\xe9\n");
    assert_eq!(exact(&folder, "unended lost"), "--raw-input unended");
    assert_eq!(exact(&folder, "unended more joined"), "--raw-input unended more");
    assert_eq!(exact(&folder, "latin stripped"), "--raw-input latin");
    assert_eq!(exact(&folder, "including stripped"), "--raw-input including");
    shell(&folder, "cat unended | platen verify /dev/stdin lost").says(0, &["--raw-input /dev/stdin"]);
    shell(&folder, "platen verify -i unended joined < more").says(0, &["--raw-input -i unended"]);
}

#[test]
fn the_package_is_guessed_or_left_out() {
    let folder = Folder::with(&[
        ("book", ".so part\n"),
        ("part", ".if n .so heads\n.Hd Ink\nIt dries.\n"),
        ("heads", ".de Hd\n.SH\n\\\\$1\n.PP\n..\n"),
        ("memo", ".nr LL 7i\n.ds LF Ann\n.ds CF\nIt dries.\n"),
        ("plain", "It dries.\n"),
        ("seems-ms", ".pl 1\n.LP\nword\n"),
        ("seems-me", ".pl 1\n.ip\n.pp\nword\n"),
        ("word", "word\n"),
        ("other", "other\n"),
    ]);
    for source in ["book", "memo", "plain"] {
        folder.write("archive", folder.run(&format!("nroff -ms {source}")).quiet());
        assert_eq!(exact(&folder, &format!("{source} archive")), format!("-ms {source}"));
        folder.run(&format!("verify --no-package {source} archive")).says(1, &["--no-package"]);
    }
    assert_eq!(exact(&folder, "seems-ms word"), "--no-package seems-ms");
    assert_eq!(exact(&folder, "seems-me word"), "--no-package seems-me");
    folder.run("verify seems-me other").says(2, &["written for the -me macros"]);

    // That it prints less without its macros does not bring a page nearer to a stranger's printout.
    folder.write("page", MANUAL_PAGE);
    assert!(flags_in(&folder.run("verify page other").says(1, &[])).contains("-man"));
}

#[test]
fn the_length_of_a_sheet_can_be_given() {
    let folder = Folder::with(&[
        ("source", ".pl 3\nred\n.bp\nblue\n"),
        ("archive", "red\n\x0cblue\n\x0c"),
        ("list", "source\tarchive\t--page-lines 3\n"),
    ]);
    folder.run("verify source archive").says(1, &["1 difference: only page break"]);
    folder.run("verify --page-lines 3 source archive").says(0, &["marks on paper"]);
    folder.run("verify --manifest list").says(0, &["1 same marks"]);
}

#[test]
fn one_folder_may_hold_both() {
    let sources = ["a.1", "b.ms", "c", "d.1", "d.3", "e.nr", "sub/f.8", "man1/g.1", "man1/h.1", "alone.1"];
    let archives = ["a.0", "b.out", "c.out", "d.1.out", "d.3.out", "e.txt", "cat1/g.0", "man1/h.0", "i.0"];
    let folder = Folder::with(&[("in/a.c", "int a;\n"), ("in/a", "\x7fELF\0\u{ff}"), ("in/i.c", "int i;\n")]);
    sources.iter().for_each(|name| folder.write(&format!("in/{name}"), ".pl 1\nword\n"));
    archives.iter().for_each(|name| folder.write(&format!("in/{name}"), "word\n"));
    folder.write("in/sub/f.0.gz", gzipped("word\n"));
    let expected = [
        ("a.1", "a.0"),
        ("b.ms", "b.out"),
        ("c", "c.out"),
        ("d.1", "d.1.out"),
        ("d.3", "d.3.out"),
        ("e.nr", "e.txt"),
        ("man1/g.1", "cat1/g.0"),
        ("man1/h.1", "man1/h.0"),
        ("sub/f.8", "sub/f.0.gz"),
    ];
    let expected = expected.map(|(source, archive)| format!("in/{source} in/{archive} same bytes"));
    assert_eq!(pairs(&folder, "in in"), expected);
    for folders in ["in", "in ./in/"] {
        folder.run(&format!("verify {folders}")).says(0, &["9 pairs: 9 same bytes; 5 without a partner"]);
    }

    folder.write("in/e.txt", "my notes\n");
    folder.write("in/a.0", "old\n");
    folder.write("in/alone.0", ".LP\nA preface.\n");
    folder.run("verify --record in").says(0, &["8 recorded"]);
    let after = ["in/a.0", "in/e.txt", "in/a.c", "in/alone.0"].map(|name| support::text(&folder.read(name)));
    assert_eq!(after, ["word\n", "my notes\n", "int a;\n", ".LP\nA preface.\n"]);
    Folder::with(&[("in/a.1", ".pl 1\n")]).run("verify in in").says(2, &["there is no pair", "ls.0"]);
}

#[test]
fn either_folder_may_lie_in_the_other() {
    let folder = Folder::with(&[("a/x.1", ".pl 1\nword\n"), ("a/out/x.0", "word\n")]);
    assert_eq!(pairs(&folder, "a a/out"), ["a/x.1 a/out/x.0 same bytes"]);
    let folder = Folder::with(&[("a/src/x.1", ".pl 1\nword\n"), ("a/x.0", "word\n")]);
    assert_eq!(pairs(&folder, "a/src a"), ["a/src/x.1 a/x.0 same bytes"]);
}

#[test]
fn the_extension_of_a_compressed_file_does_not_count() {
    // It is the first bytes that say how a file is read, so plain ones serve.
    let sources = ["man1/a.1", "man1/b.1", "man1/c.1.Z"].map(|name| (name, ".pl 1\nword\n"));
    let archives = ["cat1/a.0.Z", "cat1/b.1.z", "cat1/c.0.z"].map(|name| (name, "word\n"));
    let folder = Folder::with(&[sources, archives].concat());
    folder.run("verify man1 cat1").says(0, &["3 pairs: 3 same bytes\n"]);
    folder.run("verify --record man1 new").says(0, &["3 recorded"]);
    assert_eq!(folder.read("new/c.1"), b"word\n");
}

#[test]
fn a_record_is_what_its_name_says() {
    let folder = Folder::with(&SIGNED);
    folder.run("verify --record macros letter sent.gz").says(0, &["recorded sent.gz"]);
    let mut text = String::new();
    GzDecoder::new(&folder.read("sent.gz")[..]).read_to_string(&mut text).unwrap();
    assert_eq!(text, "  Yours\n\n");

    for extension in ["Z", "z", "xz", "bz2"] {
        let name = format!("sent.{extension}");
        folder.write(&name, "old");
        let refusal = format!("cannot write a .{extension} file");
        folder.run(&format!("verify --record letter {name}")).says(2, &[&refusal]);
        assert_eq!(folder.read(&name), b"old");
    }
    folder.run("verify --record macros letter macros").says(2, &["would replace the input"]);
    folder.run("verify --record macros macros letter").says(2, &["this is a source"]);
    assert_eq!(folder.read("letter"), SIGNED[1].1.as_bytes());
}

#[test]
fn the_junit_report_fails_where_the_status_does() {
    let folder = Folder::with(&[("source", ".pl 1\nword\n"), ("archive", "word\r\n")]);
    for (flag, failures) in [("", 0), ("--bytes", 1)] {
        folder.run(&format!("verify {flag} --junit report.xml source archive")).says(failures, &[]);
        let xml = support::text(&folder.read("report.xml"));
        let tree = roxmltree::Document::parse(&xml).unwrap();
        let named = |name| tree.descendants().filter(move |node| node.has_tag_name(name));
        assert_eq!(named("failure").count(), failures as usize);
        assert_eq!(named("testsuite").next().unwrap().attribute("failures"), Some(&*failures.to_string()));
    }
}
