//! A figure that cannot be drawn, and a year that is printed wrongly, are never passed over in silence.

use crate::support::{Folder, run};

const PIC: &str = ".PP\nBefore.\n.PS\nbox \"tape\"; arrow; circle \"disk\"\n.PE\n.PP\nAfter.\n";

#[test]
fn a_figure_is_named_by_every_command_with_a_root_or_without() {
    let package = ".de PP\n.sp\n..\n.de PS\n.sp\n..\n.de PE\n.sp\n..\n";
    let folder = Folder::with(&[("in.ms", PIC), ("old/usr/lib/tmac/tmac.s", package)]);
    let said = ".PS begins a figure for pic, which is not built in, so its commands are set as text";
    for root in ["", "--root old"] {
        for command in ["render --printer cat", "render", "view", "print --dry-run", "format"] {
            let ran = folder.run(&format!("{command} {root} in.ms"));
            ran.says(0, &[&format!("in.ms:3: warning: {said}\n"), "groff -p"]);
        }
        let ran = folder.run(&format!("lint {root} in.ms")).says(1, &[]);
        assert_eq!(ran.out, format!("in.ms:3: {said}; `groff -p` can draw it\n"));
    }
    run("nroff -ms", PIC).quiet();
}

#[test]
fn each_kind_of_figure_is_known() {
    let cases = [
        (".G1\n1 2\n2 4\n.G2\n", "1: warning: .G1 begins a figure for grap"),
        (".IS\n...libfile rect\nmain {\nput rect { }\n}\n.IE\n", "1: warning: .IS begins a figure for ideal"),
        (".GS C\nheight 2i\nfile pipe.grn\n.GE\n", "1: warning: .GS begins a figure for gremlin"),
        (".PS 3i\nresistor(1)\n.PF\n", "1: warning: .PS begins a figure for pic"),
        (".PS <figure.pic\n", "so it is left out"),
        (".PS\nA: box\n", "1: warning: .PS begins"),
        (".de PS\n..\n.de PE\n..\n.PS\nA: box\n.PE\n", "5: warning: .PS begins"),
        (".PS\nbox\n.PE\n.PS\nbox\n.PE\n.PS\nbox\n.PE\n", "`platen lint` shows 2 more"),
        (
            ".sp\n\\D'l 1i 0'\n",
            "2: warning: \\D is an escape of later formatters that draws; 1979 sets its operands as text",
        ),
        (".TH a 1\n.SH A\n\\[em]\\D'c 1i'\n", "3: warning: \\D draws a line or a shape, which is left out"),
        (".PS 1i 2i\n\\h'1i'\\D'l 1i 0'\n.PE\n", "2: warning: \\D "),
        (".de LN\n\\\\D'l 1i 0'\n..\n.de BX\n.LN\n..\n.BX\n", "7: warning: \\D "),
        (".ds LN \\D'l 1i 0'\n.sp\n\\*(LN\n", "3: warning: \\D "),
    ];
    for (document, said) in cases {
        run("render --source", document).says(0, &[said]);
    }
    run("format --edition later", ".TH a 1\n.SH A\n\\D'c 1i'\n").says(0, &["3: warning: \\D "]);
    for edition in ["v7", "later"] {
        let ran =
            run(&format!("lint --edition {edition}"), ".sp\n\\D'c 1i'\n").says(1, &["2: \\D ", "draws"]);
        assert_eq!(ran.out.lines().count(), 1);
    }
    let folder = Folder::with(&[("in.ms", ".PP\n.so figure\n"), ("figure", ".PS\nbox\n.PE\n")]);
    folder.run("render in.ms").says(0, &["figure:1: warning: .PS begins"]);
}

#[test]
fn what_only_looks_like_a_figure_is_none() {
    for document in [
        ".nr PS 12\n.PP\n.ps \\n(PS\nA box.\n",
        ".de PS\n.nf\n..\n.de PE\n.fi\n..\n.PS\nmain()\n.PE\n",
        ".GS\n.TS\nl.\nword\n.TE\n.GE\n",
        ".IS\nAn indented remark.\n.IE\n",
        ".PS 12\nLarger words.\n",
        ".PS 2i\n.PE\n",
        ".PSPIC a.eps\nbox\n.PE\n",
        ".ig\n.PS\nbox\n.PE\n..\n",
        ".ie t \\{\\\n.PS\nbox\n.PE\n.\\}\n.el [ ]\n",
        ".de BX\n\\D'l 1i 0'\n..\nIt is never called.\n",
        ".sp\n\\\\D'l 1i 0' \\eD'c 1i' \\\" \\D'l 1i 0'\n",
    ] {
        for command in ["render --source", "lint"] {
            let ran = run(command, document);
            let said = ran.err + if command == "lint" { &ran.out } else { "" };
            assert!(!said.contains("figure") && !said.contains("draws"), "{document}: {said}");
        }
    }
}

#[test]
fn a_wrong_year_on_the_paper_suggests_a_date() {
    let package = ".so /usr/lib/tmac/tmac.sdate\n.de ND\n.ds DY\n..\n.de PP\n\\\\*(DY\n..\n";
    let folder = Folder::with(&[
        ("dated.ms", ".PP\nx\n"),
        ("undated.ms", ".ND\n.PP\nPage 126.\n"),
        ("old/usr/lib/tmac/tmac.s", package),
        ("old/usr/lib/tmac/tmac.sdate", ".ds DY May \\n(dy, 19\\n(yr\n"),
    ]);
    for command in
        ["render", "render --printer cat", "view --printer 33", "print --dry-run", "format -T450 -e"]
    {
        let run = |rest: &str| folder.run(&format!("{command} {rest}")).says(0, &[]);
        run("--root old --date 2026-05-01 dated.ms").says(0, &["the year is printed as 19126", "--date"]);
        for right in [
            "--root old --date 1979-05-01 dated.ms",
            "--root old --date 2026-05-01 undated.ms",
            "--date 2026-05-01 dated.ms",
        ] {
            assert!(!run(right).err.contains("year"), "{command} {right}");
        }
    }
    assert!(folder.run("nroff -ms --root old --date 2026-05-01 dated.ms").quiet().contains("19126"));

    for (document, year) in [
        ("\\n(mo/\\n(dy/\\n(yr\n", "100"),
        ("\\fB19\\n(yr \\fI19\\n(yr\n", "19100"),
        (".nr y \\n(yr\n19\\ny\n", "19100"),
    ] {
        let ran = run("render --source --printer 630 --date 2000-01-02", document);
        ran.says(0, &[&format!("the year is printed as {year},")]);
    }
    assert_eq!(run("format --date 2000-01-02", ".nr y \\n(yr+1900\n\\ny 100\n").quiet().trim(), "2000 100");
}
