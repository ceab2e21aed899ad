//! Documents as people save them today give the pages of the clean file.

use std::io::Write;

use crate::support::{Folder, PAPER, run};

fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (dos, bytes) = (text.replace('\n', "\r\n"), text.as_bytes());
    let wide = |mark: &str, order: fn(u16) -> [u8; 2]| {
        format!("{mark}{dos}").encode_utf16().flat_map(order).collect()
    };
    let punched =
        |parity: u32| dos.bytes().map(move |code| code | u8::from(code.count_ones() % 2 != parity) << 7);
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    zipped.write_all(dos.as_bytes()).unwrap();
    vec![
        ("UTF-8 with a mark", [b"\xef\xbb\xbf", bytes].concat()),
        ("UTF-16LE", wide("\u{feff}", u16::to_le_bytes)),
        ("UTF-16BE", wide("\u{feff}", u16::to_be_bytes)),
        ("UTF-16LE without a mark", wide("", u16::to_le_bytes)),
        ("CR LF", dos.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("a DOS end mark", format!("{dos}\x1a\x1a").into()),
        ("tape with even parity", [vec![0; 20], punched(0).collect(), vec![0xff; 3]].concat()),
        ("tape with odd parity", punched(1).collect()),
        ("tape with mark parity", dos.bytes().map(|code| code | 0o200).collect()),
        ("gzip", zipped.finish().unwrap()),
    ]
}

#[test]
fn every_form_gives_the_clean_files_bytes_in_every_stage() {
    // The long one crosses the pieces in which files are read.
    for (command, text) in [
        ("format", PAPER.into()),
        ("tbl", PAPER.into()),
        ("neqn", PAPER.into()),
        ("render", PAPER.into()),
        ("nroff", PAPER.repeat(40)),
    ] {
        let clean = run(command, &text);
        for (form, bytes) in forms(&text) {
            assert!(run(command, bytes) == clean, "{command}: {form}");
        }
    }
}

#[test]
fn typed_characters_become_what_the_toolchain_has() {
    let cases = [
        ("“so” ‘so’", "``so'' `so'"),
        ("a—b a–b a−b", r"a\(emb a\-b a\(mib"),
        ("a\u{a0}b", r"a\ b"),
        ("½ ¼ ¾", r"\(12 \(14 \(34"),
        ("απΩ ≤≠×∞", r"\(*a\(*p\(*W \(<=\(!=\(mu\(if"),
        ("é e\u{301}", r"\o'e\(aa' \o'e\(aa'"),
        ("’tis so", r"\&'tis so"),
        ("…", r"\&..."),
    ];
    for (typed, spelled) in cases {
        let paper = |text: &str| {
            let bytes = run("nroff -T450", format!("{text}\n")).quiet();
            platen::printer::Model::named("450").unwrap().print(bytes.as_bytes()).marks()
        };
        assert!(!paper(typed).is_empty() && paper(typed) == paper(spelled), "{typed}");
    }
    assert_eq!(run("nroff", b"\x93caf\xe9\x94 \x97\n").quiet(), run("nroff", "“café” —\n").quiet());
    assert_eq!(
        run("format", ".EQ\nα ≤ π\n.EN\n").quiet(),
        run("format", ".EQ\nalpha \\(<= pi\n.EN\n").quiet()
    );
}

#[test]
fn a_character_without_an_equivalent_gets_one_warning() {
    let ran =
        Folder::with(&[("in", "fine\nsnow ☃\n☃ again\n")]).run("format in").says(0, &["in:2: ", "U+2603"]);
    assert_eq!(ran.err.matches("U+2603").count(), 1);
}

#[test]
fn raw_input_strips_the_eighth_bit_as_in_1979() {
    assert!(run("nroff --raw-input", "é\n").quiet().starts_with("C)\n"));
}

#[test]
fn what_is_no_document_is_named() {
    let folder = Folder::with(&[("folder/file", "")]);
    folder.write("binary", b"\x7fELF\x02\x01\x01\0\0\0\0\0\x9c\xff\x03\0\0\0\x81");
    folder.write("cut.gz", &forms(PAPER).pop().unwrap().1[..200]);
    for command in ["nroff", "neqn", "tbl", "format", "lint", "render"] {
        folder.run(&format!("{command} binary")).says(2, &["binary file"]);
        if command != "render" {
            folder.run(&format!("{command} folder")).says(2, &["it is a folder"]);
        }
        folder.run(&format!("{command} cut.gz")).says(2, &["cut.gz"]);
    }
}

#[test]
fn what_follows_a_gzipped_text_is_ignored_with_one_warning() {
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut zipped, b".nf\nwords\n").unwrap();
    let file = [zipped.finish().unwrap(), b"-- \nsent by mail\n".to_vec()].concat();
    for command in ["nroff", "format", "render"] {
        let ran = crate::support::run(command, &file);
        let warning =
            "platen: warning: standard input has other bytes after its compressed text; they are ignored\n";
        assert_eq!((ran.status, ran.out.trim(), &*ran.err), (0, "words", warning), "{command}");
    }
}

/// There are too few zeros in this text for UTF-16 to be seen in it, and its capitals hold a printer's codes.
#[test]
fn utf16_without_a_mark_is_read_when_it_is_named() {
    use crate::support::run;
    let (prose, table) = ("ЛЮБОПЫТСТВО\n", ".LP\n.TS\nl.\nДостопримечательности\n.TE\n");
    let wide =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    for (command, text) in [("render", prose), ("nroff", prose), ("format", table), ("render", table)] {
        let (expected, marked) = (run(command, text), format!("\u{feff}{text}"));
        for (name, file) in [
            ("utf-16le", wide(text, u16::to_le_bytes)),
            ("utf-16be", wide(text, u16::to_be_bytes)),
            ("utf-16", wide(&marked, u16::to_be_bytes)),
            ("koi8-r", wide(&marked, u16::to_le_bytes)),
        ] {
            assert_eq!(run(&format!("{command} --encoding {name}"), file), expected, "{command} {name}");
        }
    }
}
