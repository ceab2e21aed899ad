//! `compare` and `verify`.

use crate::support;
use crate::support::{Folder, MANUAL_PAGE, PAPER, Ran};
use serde_json::Value;

/// Formatted by `platen` with these arguments.
fn made(arguments: &str, source: &str) -> String {
    support::run(arguments, source).says(0, &[]).out
}

fn compare(flags: &str, first: &str, second: &str) -> Ran {
    Folder::with(&[("a", first), ("b", second)]).run(&format!("compare {flags} a b"))
}

/// Each difference as its kind, and its page, line and column in the first.
fn kinds(first: &str, second: &str) -> Vec<String> {
    let report: Value = serde_json::from_str(&compare("--json", first, second).says(1, &[]).out).unwrap();
    let brief = |found: &Value| {
        format!(
            "{} {}:{}:{}",
            found["kind"].as_str().unwrap(),
            found["first"]["page"],
            found["first"]["line"],
            found["column"]
        )
    };
    report["differences"].as_array().unwrap().iter().map(brief).collect()
}

#[test]
fn the_same_marks_are_the_same_however_the_head_got_there() {
    let page = made("nroff -man", MANUAL_PAGE);
    let others = [
        made("nroff -man -h", MANUAL_PAGE),
        made("col", &page),
        format!("\x1b4{}", page.replace('\n', "\r\n")),
        page.replace('\n', "\r\n"),
        page.replace('\n', "\r"),
        page.replace('e', "e\x08e").trim_end().into(),
    ];
    for other in others {
        compare("", &page, &other).says(0, &["the same marks"]);
        compare("--bytes", &page, &other).says(1, &["offset", "the marks are the same"]);
    }
    compare("--bytes", &page, &page).says(0, &["the same bytes"]);
}

#[test]
fn each_kind_of_difference_is_named_and_placed() {
    assert_eq!(kinds("one\ntwo\nthree\n", "one\ntoo\nthree\n"), ["text 1:2:2"]);
    assert_eq!(kinds("one\ntwo\nthree\n", "one\nnew\ntwo\nthree\n"), ["text 1:2:1"]);
    assert_eq!(kinds("a  b c\nd\n", "a b  c\nd\n"), ["padding 1:1:3"]);
    assert_eq!(kinds("a type-\nwriter\n", "a\ntypewriter\n"), ["hyphenation 1:1:3"]);
    assert_eq!(kinds("a b\nc\n", "a\nb c\n"), ["line breaks 1:1:3"]);
    assert_eq!(kinds("a _\x08b\nc\n", "a b\nc\n"), ["underlining or overstrikes 1:1:3"]);
    assert_eq!(kinds("a\nb\nc\n", "a\n\nb\nc\n"), ["blank lines 1:2:1"]);
    let on = |date: &str| made(&format!("nroff -man --date {date}"), MANUAL_PAGE);
    assert_eq!(kinds(&on("1979-01-10"), &on("1983-11-02")), ["date 1:63:10"]);
}

#[test]
fn an_inserted_line_is_one_difference_and_moves_the_page_breaks() {
    let page = |extra: &str| {
        let lines: String = (1..120).map(|number| format!("line {number}\n")).collect();
        made("nroff -man", &format!(".TH LONG 1\n.nf\nfirst\n{extra}{lines}"))
    };
    let found = kinds(&page(""), &page("extra\n"));
    assert!(
        found[0].starts_with("text") && found[1..].iter().all(|kind| kind.starts_with("page break")),
        "{found:?}"
    );
    assert!(found.len() > 1);
}

#[test]
fn a_line_that_moves_into_a_margin_is_still_the_same_line() {
    let (fed, form_feed) = ("red\n\n\n\nblue\n", "red\n\x0c\nblue\n");
    assert_eq!(kinds(fed, form_feed), ["page break 1:5:1"]);
    assert_eq!(kinds(form_feed, fed), ["page break 2:2:1"]);
    compare("--page-lines 3", fed, form_feed).says(0, &["the same marks"]);
    assert_eq!(kinds("red\n", "red\n\x0cblue\n"), ["text 1:1:1"]);

    // Pages of 22 lines, three to a sheet or one, so that some of the running heads meet on both.
    let page = |number| format!("Memo 7\n\n\n\nfirst of {number}\nsecond of {number}\n\n\n\nPage {number}\n");
    let memo = |end: &str| (1..9).map(|number| page(number) + end).collect::<String>();
    let only_page_breaks = |first: &str, second: &str, count: usize| {
        let found = kinds(first, second);
        assert!(found.len() == count && found.iter().all(|kind| kind.starts_with("page break")), "{found:?}");
    };
    only_page_breaks(&memo(&"\n".repeat(12)), &memo("\x0c"), 5);
    only_page_breaks(&memo("\x0c"), &memo("\x0c").replacen('\x0c', "\x0c\n\x0c", 1), 1);
    let changed = kinds(&memo(&"\n".repeat(12)), &memo("\x0c").replace("second of 5", "last of 5"));
    assert_eq!(changed.iter().filter(|kind| kind.starts_with("text")).collect::<Vec<_>>(), ["text 2:28:1"]);
}

#[test]
fn the_report_shows_both_lines_and_no_codes() {
    let (first, second) = (
        "_\x08T_\x08o be,  or not\nto be\x1b]0;x\x07\nend\n",
        "_\x08T_\x08o be, or  not\nto see\nand so\nend\n",
    );
    insta::assert_snapshot!(compare("", first, second).out + &compare("--bytes", first, second).out);
    Folder::with(&[("a", "")]).run("compare a missing").says(2, &["cannot open missing"]);
}

#[test]
fn an_overlay_has_each_sides_own_marks_in_its_own_colour() {
    let folder = Folder::with(&[("a", "\nMM\n"), ("b", "\nM M\n")]);
    folder.run("compare a b --overlay both.png --dpi 240").says(1, &[]);
    let picture = tiny_skia::Pixmap::decode_png(&folder.read("both.png")).unwrap();
    let darkest = |column: u32| {
        let dots = (0..24).flat_map(|x| (40..80).map(move |y| (240 + column * 24 + x, y)));
        dots.map(|(x, y)| picture.pixel(x, y).unwrap())
            .map(|dot| [dot.red(), dot.green(), dot.blue()])
            .min_by_key(|dot| dot[1])
            .unwrap()
    };
    assert!(matches!([0, 1, 2].map(darkest), [[0, 0, 0], [150..=255, _, 0..50], [0..50, _, 150..=255]]));
}

#[test]
fn verify_repeats_what_the_nearest_run_said_and_no_other() {
    let source = format!("\\fIone\\fP two\n.if \\n(.V=40 {}\n", "x".repeat(200));
    let archive = made("col -b", &made("nroff", &source)).replace("two", "too");
    let folder = Folder::with(&[("source", &source), ("archive", &archive)]);
    assert!(!folder.run("verify source archive").says(1, &["col -b"]).out.contains("too long"));
    folder.run("verify -Tlp source archive").says(1, &["a word is too long"]);
}

#[test]
fn verify_finds_the_settings_and_its_command_makes_the_archive() {
    let tabbed = MANUAL_PAGE.replace(".SH BUGS", ".SH BUGS\n.nf\n.ta 8 17\n\tone\ttwo\n.fi");
    let cases = [
        (&*tabbed, "--date 1983-11-02 -h", ""),
        (&*tabbed, "--date 2004-02-29 -h --edition bsd", ""),
        (MANUAL_PAGE, "--date 1980-05-01", "col -bx"),
        (PAPER, "-T450-12 -e", ""),
        (PAPER, "-T300-12 -h", ""),
        (PAPER, "-Tlp", "col"),
        (PAPER, "--no-neqn", "col -f"),
    ];
    for (source, flags, col) in cases {
        let archive = made(&format!("format {flags}"), source);
        let archive = if col.is_empty() { archive } else { made(col, &archive) };
        let folder = Folder::with(&[("source", source), ("archive", &archive)]);
        let report = folder.run("verify source archive").says(0, &["byte for byte"]).out;
        let mut stages = report.lines().nth(1).unwrap().split('|').map(|stage| stage.replace("platen", ""));
        let formatted = folder.run(&stages.next().unwrap()).says(0, &[]).out;
        assert_eq!(stages.fold(formatted, |bytes, stage| made(&stage, &bytes)), archive, "{report}");
    }
}

#[test]
fn verify_tells_what_still_differs() {
    let archive = made("format -h --date 1981-03-04", &MANUAL_PAGE.replace("million", "billion"));
    let folder = Folder::with(&[("my page", MANUAL_PAGE), ("archive", &archive)]);
    let ran: Ran = support::feed(folder.command("verify").args(["my page", "archive"]), b"").into();
    insta::assert_snapshot!(ran.says(1, &[]).out);
    folder.write("source", MANUAL_PAGE.replace("million", "billion"));
    folder.write("archive", archive.replace('\n', "\r\n"));
    folder.run("verify source archive").says(0, &["from different bytes"]);
    folder.run("verify --bytes source archive").says(1, &[]);
}

#[test]
fn one_bad_pair_does_not_stop_the_rest() {
    let page = made("format", MANUAL_PAGE);
    let manifest = "# platen manifest 1\ngood\tgood.0\nloop\tgood.0\n<&\x1b>\tgood.0\ngood\tother.0\t-T37 --date 1980-01-01\ngood\ngood\tgood.0\t--what\n";
    let folder = Folder::with(&[
        ("in/list", manifest),
        ("in/good", MANUAL_PAGE),
        ("in/loop", ".de a\n.a\n..\n.a\n"),
        ("in/good.0", &page),
        ("in/other.0", &page),
    ]);
    insta::assert_snapshot!(folder.run("verify --manifest in/list --junit report.xml").says(2, &[]).out);
    let xml = support::text(&folder.read("report.xml"));
    let tree = roxmltree::Document::parse(&xml).unwrap();
    let count = |name| tree.descendants().filter(|node| node.has_tag_name(name)).count();
    assert_eq!(["testcase", "failure", "error"].map(count), [6, 1, 4]);
    folder.write("in/list", "# platen manifest 2\n");
    folder.run("verify --manifest in/list").says(2, &["needs a later platen"]);
}

#[test]
fn folders_are_paired_by_name_and_can_be_recorded() {
    let page = made("format --date 1984-07-04", MANUAL_PAGE);
    let folder = Folder::with(&[
        ("man/man1/a.1", MANUAL_PAGE),
        ("man/man1/b.1", MANUAL_PAGE),
        ("man/cat1/a.0", &page),
    ]);
    for folders in ["man/man1 man/cat1", "man man"] {
        folder.run(&format!("verify {folders}")).says(0, &["1 pair: 1 same bytes; 1 without a partner"]);
    }
    folder.run("verify --record --date 1990-01-02 man/man1 baseline").says(0, &["2 recorded"]);
    folder.run("verify man/man1 baseline").says(0, &["2 same bytes"]);
    folder.write("man/man1/b.1", MANUAL_PAGE.replace("ink", "toner"));
    folder.run("verify man/man1 baseline").says(1, &["different: man/man1/b.1", "1 same bytes, 1 different"]);
    folder.run("verify --record man/man1/a.1 man/man1/a.1").says(2, &["would replace the input"]);
    assert_eq!(folder.read("man/man1/a.1"), MANUAL_PAGE.as_bytes());
}

#[test]
fn berkeleys_nroff_keeps_a_single_space_and_its_macros_under_usr_share() {
    let folder =
        Folder::with(&[("old/usr/share/tmac/tmac.x", ".pl 1\n.nf\n"), ("in", "1234567 x       y\n")]);
    assert_eq!(folder.run("nroff --root old -mx -h in").quiet(), "1234567\tx\ty\n\n");
    assert_eq!(folder.run("nroff --root old --edition bsd -mx -h in").quiet(), "1234567 x\ty\n\n");
}
