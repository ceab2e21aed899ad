//! Several documents in one job, bookmarks, and printing some of the pages.

use crate::support::{Folder, PAPER};
use pdf_extract::Document;
use platen::printer::Model;

fn page(name: &str) -> String {
    format!(".TH {name} 1\n.SH NAME\n{name} \\- a page\n")
}

/// Each bookmark's level, title and page.
pub fn bookmarks(folder: &Folder) -> Vec<String> {
    let contents = Document::load_mem(&folder.read("out.pdf")).unwrap().get_toc().unwrap();
    contents.toc.iter().map(|entry| format!("{} {} {}", entry.level, entry.title, entry.page)).collect()
}

#[test]
fn a_folder_is_one_book_in_natural_order() {
    let long = page("long") + &"line\n.br\n".repeat(60);
    let folder = Folder::with(&[
        ("book/a10.1", &page("ten")),
        ("book/a2.1", &long),
        ("book/B.md", "# Notes\n\ntext\n"),
        ("book/more/letter", "Dear Sue,\n"),
        ("book/short", ".pl 1\n.nf\nx\\d\n"),
        ("book/tbl.1", &(page("tbl") + ".TS\nno format\n")),
        ("book/.hidden", "unseen\n"),
    ]);
    for printer in ["37", "630", "33"] {
        folder
            .run(&format!("render --printer {printer} book --output out.pdf"))
            .says(0, &["tbl.1:5: table", "tbl.1: going on without tbl"]);
        let expected = [
            "1 long(1) 1",
            "1 ten(1) 3",
            "1 Notes 4",
            "1 book/more/letter 5",
            "1 book/short 6",
            "1 tbl(1) 7",
        ];
        assert_eq!(
            bookmarks(&folder),
            expected.map(|entry| entry.replace('/', std::path::MAIN_SEPARATOR_STR))
        );
    }
    folder.run("render book --pages 3-4 --output out.pdf").says(0, &[]);
    assert_eq!(bookmarks(&folder), ["1 ten(1) 1", "1 Notes 2"]);
    assert_eq!(folder.run("render book --pages 3").out, folder.run("render book/a10.1").quiet());
    assert!(folder.run("print --dry-run book").out.starts_with("7 pages"));
}

#[test]
fn files_with_titles_are_documents_and_the_others_go_on_with_them() {
    let folder = Folder::with(&[
        ("a2", &page("two")),
        ("a10", &page("ten")),
        ("macros", ".de XX\nexpanded\n..\n"),
        ("paper", ".TL\nA Paper\n.PP\n.XX\n"),
        ("prose", "and\nmore\n"),
        ("chapter", ".PP\nthe end\n"),
    ]);
    let cases: [(&str, &[&str]); 3] = [
        ("a10 a2", &["1 two(1) 1", "1 ten(1) 2"]),
        ("paper prose chapter a10", &["1 A Paper 1", "1 ten(1) 2"]),
        ("a2 paper a10", &["1 two(1) 1", "1 A Paper 2", "1 ten(1) 3"]),
    ];
    for (files, expected) in cases {
        folder.run(&format!("render {files} --output out.pdf")).quiet();
        assert_eq!(bookmarks(&folder), expected, "{files}");
    }
    folder.write("second", ".TL\nAnother\n.PP\n.XX\n");
    assert_eq!(folder.run("render macros paper second").quiet().matches("expanded").count(), 2);
    let text = folder.run("render macros paper prose chapter").quiet();
    assert!(text.contains("expanded and more") && text.lines().count() == 66, "{text}");
}

#[test]
fn one_bad_page_does_not_stop_the_rest() {
    let folder = Folder::with(&[
        ("book/a", &page("first")),
        ("book/b", ".de a\n.a\n..\n.a\n"),
        ("book/d", ".Dd\n.Dt A 1\n.Sh A\n"),
        ("book/e", &page("last")),
        ("empty/.hidden", ""),
    ]);
    folder.write("book/c", b"\x7fELF\x02\x01\x01\0\0\0\0\0\x9c\xff\x03\0\0\0\x81");
    let words = ["b:4: nesting", "b is left out", "binary file", "c is left out", "mdoc", "d is left out"];
    folder.run("render book --output out.pdf").says(3, &words);
    assert_eq!(bookmarks(&folder), ["1 first(1) 1", "1 last(1) 2"]);
    folder.run("print book --capture line").says(3, &["2 pages"]);
    assert!(folder.path("line").exists());
    folder.run("render empty").says(2, &["no file in this folder"]);
}

#[test]
fn a_single_document_has_a_bookmark_for_each_heading() {
    let paper = ".TL\nT\n.NH\nInk \\fIand\\fP Paper\n.PP\nNotes\n.bp\n.NH 2\nA Heading That Is Long Enough to Go On\n\
                 Over the End of Its Line, \\(*p\n.PP\n.2C\n.sp 20\n.SH\nNotes\n.PP\ntext\n.sp 60\n.SH\nSecond Column\n.PP\nx\n";
    let long = "2 1.1. A Heading That Is Long Enough to Go On Over the End of Its Line, π 2";
    let cases: [(&str, &[&str]); 3] = [
        (paper, &["1 1. Ink and Paper 1", long, "1 Notes 2", "1 Second Column 2"]),
        (
            ".TH A 1\n.SH NAME\na\n.bp\n.SH \"SEE ALSO\"\nb\n.SS More\nc\n",
            &["1 NAME 1", "1 SEE ALSO 2", "2 More 2"],
        ),
        ("# Café\n\n## [One](a.md)\n\n### `two`\n\n## Три\n", &["1 Café 1", "2 One 1", "3 two 1", "2 Три 1"]),
    ];
    for (document, expected) in cases {
        for printer in ["37", "630", "33"] {
            let folder = Folder::with(&[("in", document)]);
            folder.run(&format!("render --printer {printer} in --output out.pdf")).says(0, &[]);
            assert_eq!(bookmarks(&folder), expected, "{printer}");
        }
    }
}

#[test]
fn print_takes_pages_as_render_does() {
    let folder = Folder::with(&[("in", &format!("{PAPER}.bp\nthird\n.bp\n\\fBfourth\n.bp\nfifth\n"))]);
    for model in Model::all() {
        let printed = |flags: &str| {
            folder.run(&format!("print --printer {} {flags} in --capture line", model.name)).says(0, &[]);
            model.print(&folder.read("line"))
        };
        let whole = printed("");
        let rows = |paper: &platen::paper::Paper, page| {
            Vec::from_iter(paper.rows(page).into_iter().map(|row| row.cells))
        };
        for (flags, pages) in
            [("--pages 1,3-4", &[0, 2, 3][..]), ("--pages 2,4-5 --from-page 3 --quick", &[3, 4])]
        {
            let some = printed(flags);
            assert_eq!(some.page_count(), pages.len(), "{} {flags}", model.name);
            assert!(
                pages.iter().enumerate().all(|(at, &page)| rows(&some, at) == rows(&whole, page)),
                "{} {flags}",
                model.name
            );
        }
    }
    folder.run("print --dry-run --pages 9 in").says(2, &["the last sheet is 5"]);
    folder.run("print --dry-run --pages 1 --from-page 2 in").says(2, &["selects nothing"]);
}

#[test]
fn pages_are_as_long_as_the_machines_own_forms() {
    let folder = Folder::with(&[("in", ".nf\none\n.bp\ntwo\n")]);
    let place = |flags| {
        folder.run(&format!("render --printer 43 {flags} in")).quiet().lines().position(|line| line == "two")
    };
    assert_eq!(["", "--page-lines 66"].map(place), [Some(51), Some(66)]);
}
