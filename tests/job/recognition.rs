//! What a file is taken for, and what is said when that is a guess, or when it holds no text to be typed.

use crate::support::library::Bare;
use crate::support::{Folder, MANUAL_PAGE, PAPER, run};
use platen::input::{Input, Text};
use platen::job::{Kind, Part};

const ENDINGS: &str = "File types\n\n.cs  C sharp sources\n.rs  Rust sources\n.pl  Perl scripts\n";
const RTF: &str =
    "{\\rtf1\\ansi{\\fonttbl\\f0\\fswiss Helvetica;}\\f0\\pard\nSome {\\b bold} text.\\par\n}\n";
const PNG: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x02\0\0\0\x90wS\xde";

fn kind(name: &str, text: &str) -> Kind {
    Part::read(&Input::Text(Text::new(name, text).into()), &mut Bare::default()).unwrap().kind()
}

#[test]
fn a_name_outranks_a_guess_from_a_few_lines() {
    let words = "Some words of a long explanation.\n".repeat(12);
    let quoting = format!("{words}.TL\nTitle\n.PP\nText\n.SH\nHeading\n.PP\n{words}");
    let script = format!("cat <<END\n{MANUAL_PAGE}END\n");
    let cases = [
        ("notes.txt", ENDINGS, Kind::Text),
        ("notes", ENDINGS, Kind::Text),
        ("notes.txt", ".cs  C sharp\n.sh  Shell scripts\n.B  B sources\n.R\tR scripts\n", Kind::Text),
        ("notes.txt", ".cs\n.rs\n.pl\n.sh\n.so\n", Kind::Text),
        ("notes.txt", ".cs C#\n.rs Rust\n.pl Perl\n.ps1 PowerShell\n", Kind::Text),
        ("notes.txt", ".so libraries\nare loaded as the program starts.\n", Kind::Text),
        ("notes.txt.xz", ".PS files\nare PostScript.\n", Kind::Text),
        ("how-to.txt", &quoting, Kind::Text),
        ("make-page.sh", &script, Kind::Text),
        ("style.css", ".br\n{ clear: both }\n", Kind::Text),
        ("main.c", "\n\n\nint main() {}\n", Kind::Text),
        ("READ.ME", "Unpack the disk.\n  Then run it.\n", Kind::Text),
        ("view.mm", "#include <a.h>\nint f() {\n}\n", Kind::Text),
        ("notes.md", ".PP\nbegins a paragraph.\n", Kind::Markdown),
        ("paper.ms", &format!("\n\n\n.PP\n{}", words.repeat(9)), Kind::Roff),
        ("paper.ms", &format!("{}.PP\nThe end\n\n\n\n\n", words.repeat(9)), Kind::Roff),
        // These are plainly something else.
        ("paper.txt", PAPER, Kind::Roff),
        ("chapter.txt", "A word first.\n.PP\nOne.\n.PP\nTwo.\n.sp 2\nThree.\n", Kind::Roff),
        ("tmac.s", ".\\\" macros\n.de PP\n.sp\n..\n", Kind::Roff),
        ("ls.man", "N\x08NA\x08A\n", Kind::Formatted),
        ("ls.txt", "N\x08NA\x08A\n", Kind::Formatted),
    ];
    for (name, text, expected) in cases {
        assert_eq!(kind(name, text), expected, "{name}: {text}");
    }
    let ran = Folder::with(&[("notes.txt", ENDINGS)]).run("render --printer 630 notes.txt");
    assert_eq!(ran.says(0, &["notes.txt is plain text"]).out.trim(), ENDINGS.trim());
}

#[test]
fn a_guess_that_makes_lines_vanish_says_so_and_names_the_flag() {
    let list = "Endings\n.c C sources\n.h headers\n";
    let folder = Folder::with(&[("list", list), ("list.ms", list), ("paper.txt", PAPER), ("paper", PAPER)]);
    let said =
        "list is taken for roff, so lines such as `.c C sources` are not typed; --text types it as it stands";
    for command in ["render", "view", "print --dry-run"] {
        folder.run(&format!("{command} list")).says(0, &[said]);
    }
    assert_eq!(folder.run("render --text list").quiet().trim(), list.trim());
    folder.run("render paper.txt").says(0, &["paper.txt is taken for roff", "--text"]);
    folder.run("render paper list").says(0, &[said]);
    for sure in ["list.ms", "--source list", "-ms list", "paper"] {
        assert!(!folder.run(&format!("render {sure}")).says(0, &[]).err.contains("taken for roff"), "{sure}");
    }
}

/// The start of a zip file whose first member is stored as it is.
fn zip(name: &str, contents: &str) -> Vec<u8> {
    [&b"PK\x03\x04\x14"[..], &[0; 9], b"\x9c\xff\x03\x81", &[0; 12], name.as_bytes(), contents.as_bytes()]
        .concat()
}

fn compound(stream: &str) -> Vec<u8> {
    let name = stream.encode_utf16().flat_map(u16::to_le_bytes);
    b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".iter().copied().chain([0; 504]).chain(name).collect()
}

#[test]
fn a_file_that_holds_no_text_is_refused_with_the_way_to_get_its_text() {
    let open_document = |kind| zip("mimetype", &format!("application/vnd.oasis.opendocument.{kind}"));
    let tar = [&b"notes"[..], &[0; 252], b"ustar\x0000", &[0; 247], b"words\n"].concat();
    let utf16: Vec<u8> = "\u{feff}<html><p>x".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cases: [(&str, &[u8], &str, &str); 26] = [
        ("in", RTF.as_bytes(), "RTF", "`pandoc -f rtf -t plain in | platen view`"),
        ("in.txt", RTF.as_bytes(), "RTF", "pandoc"),
        ("in", b"%PDF-1.4\n1 0 obj\n<< >>\nendobj\n", "a PDF", "pdftotext -layout in -"),
        ("in.ms", b"%PDF-1.7\n%\x80\x80\nstream\n\0\x9c\x08", "a PDF", "pdftotext"),
        ("in", b"%!PS-Adobe-3.0\n(a) show\n", "PostScript", "ps2ascii in"),
        ("in", b"\x04%!\n(a) show\n", "PostScript", "ps2ascii"),
        ("in", b"\x1b%-12345X@PJL\n%!PS\n", "PostScript", "ps2ascii"),
        ("in", b"\n<!DOCTYPE html>\n<p>x\n", "HTML", "pandoc -f html"),
        ("in", b"<?xml version=\"1.0\"?>\n<!-- by hand -->\n<HTML lang=en>\n", "HTML", "pandoc"),
        ("in", &utf16, "HTML", "pandoc"),
        ("in.htm", b"<p>x</p>\n", "HTML", "pandoc"),
        (
            "in",
            b"x T post\nx res 720 1 1\nx init\n",
            "the output of a later troff",
            "the roff that it was made from",
        ),
        ("in", b"x T utf8\nx res 240 24 40\nx init\n", "the output of a later troff", "grotty in"),
        ("in", b"# a remark\nx T ps\nx res 72000 1 1\n", "the output of a later troff", "grops in"),
        ("in", &zip("word/document.xml", ""), "a word processor's document", "pandoc -f docx"),
        ("in", &open_document("text"), "a word processor's document", "pandoc -f odt"),
        ("in", &open_document("spreadsheet"), "a spreadsheet", "--convert-to csv in"),
        ("in", &zip("ppt/presentation.xml", ""), "a presentation", "--convert-to pdf"),
        ("in", &compound("WordDocument"), "a word processor's document", "soffice --headless --cat in"),
        ("in", &compound("Workbook"), "a spreadsheet", "csv"),
        ("in", &zip("notes", "words"), "an archive", "unpack it"),
        ("in", &tar, "an archive", "unpack it"),
        ("in", PNG, "a picture", "tesseract in -"),
        ("in", b"\xff\xd8\xff\xe0\0\x10JFIF\0", "a picture", "tesseract"),
        ("in.svg", b"<svg width=\"1\"/>\n", "a picture in SVG", "browser"),
        ("in", b"\x9c\0\x01\x02\xfe\x08\x03\x81\x07", "a binary file", "strings in"),
    ];
    for (name, bytes, what, way) in cases {
        let folder = Folder::with(&[]);
        folder.write(name, bytes);
        let ran =
            folder.run(&format!("render {name}")).says(2, &[&format!("{name} is {what}, "), way, "--text"]);
        assert_eq!((&*ran.out, ran.err.lines().count()), ("", 2), "{ran:?}");
    }
    for command in ["view", "print --dry-run", "render -ms", "render --printer cat"] {
        run(command, RTF).says(2, &["standard input is RTF", "plain FILE |"]);
    }
    run("format", RTF).says(0, &["warning: standard input is RTF, but is read as roff", "pandoc"]);
}

#[test]
fn a_text_that_only_looks_like_one_is_typed() {
    for (name, text) in [
        ("in.tex", "%!TEX root = main.tex\n"),
        ("in", "GIF89a is a format.\n"),
        ("in", "x T shirts\nx 2 socks\n"),
        ("in.txt", "<html> begins a page.\n"),
        ("in.doc", "An old manual.\n"),
        ("in.xml", "<?xml version=\"1.0\"?>\n<list/>\n"),
    ] {
        let ran = Folder::with(&[(name, text)]).run(&format!("render {name}")).says(0, &["is plain text"]);
        assert_eq!(ran.out.trim(), text.trim());
    }
}

#[test]
fn a_flag_forces_it_and_a_book_goes_on_without_it() {
    assert_eq!(run("render --text --printer 630", RTF).quiet().trim(), RTF.trim());
    run("render --text --printer 630", PNG).says(0, &["PNG", "IHDR"]);

    let folder = Folder::with(&[("book/a", "first\n"), ("book/b.rtf", RTF), ("book/d", "last\n")]);
    folder.write("book/c.png", PNG);
    let words = ["b.rtf is RTF", "b.rtf is left out", "c.png is a picture", "c.png is left out"];
    let ran = folder.run("render book").says(2, &words);
    assert_eq!(Vec::from_iter(ran.out.split_whitespace()), ["first", "last"]);
    // Nobody means the binary files that happen to lie in a folder.
    assert!(!folder.run("render --text book").says(2, &["rtf1", "c.png is left out"]).out.contains("IHDR"));

    folder
        .run("print --as-is --printer 630 --parity none --flow none --capture line book/b.rtf")
        .says(0, &[]);
    assert!(folder.read("line").starts_with(b"{\\rtf1"));
}
