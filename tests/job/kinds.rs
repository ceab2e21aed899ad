//! `view`, `render` and `print` work out what a file is, and lose no character of it without saying so.

use crate::support;
use crate::support::library::{self, Bare};
use crate::support::{Folder, MANUAL_PAGE, PAPER, Ran, random, run};
use platen::job::{Kind, Part, Settings};
use platen::printer::Model;
use proptest::prelude::*;

const LETTER: &str = "Dear Sue,\n\n'Tis a good one\n... and so on\nC:\\fonts\\new\n";
const PROGRAM: &str = "#include <stdio.h>\nint main(void)\n{\n\tprintf(\"hello\\n\");\n}\n";

/// The lines of a page's text that have ink.
fn inked(text: &str) -> Vec<&str> {
    text.lines().filter(|line| !line.is_empty()).collect()
}

/// What `print` sends for `input`, without parity, fill or ETX.
fn sent(flags: &str, input: impl AsRef<[u8]>) -> (Vec<u8>, Ran) {
    let folder = Folder::with(&[]);
    folder.write("in", input);
    let ran = folder.run(&format!("print {flags} --parity none --flow none --capture line in")).says(0, &[]);
    (folder.read("line"), ran)
}

fn paper(printer: &str, flags: &str, input: impl AsRef<[u8]>) -> platen::paper::Paper {
    Model::named(printer).unwrap().print(&sent(&format!("--printer {printer} {flags}"), input).0)
}

/// The first line with ink, with `_` after each underlined character and `*` after each bold one.
fn emphasis(paper: &platen::paper::Paper) -> String {
    let row = paper.rows(0).into_iter().find(|row| !row.cells.is_empty()).unwrap();
    let marks = |cell: &platen::paper::Cell| {
        [Some(cell.character), cell.is_underlined.then_some('_'), cell.is_bold.then_some('*')]
    };
    row.cells.iter().flat_map(marks).flatten().collect()
}

#[test]
fn a_file_is_known_by_its_lines_and_then_by_its_name() {
    let markdown = "# Title\n\nSome `code`.\n\n- one\n- two\n";
    let cases = [
        ("letter", LETTER, Kind::Text),
        ("letter", "He said\n'so it is', and\n.NET came\n\\begin{x}\n", Kind::Text),
        ("input", PROGRAM, Kind::Text),
        ("input", "#!/bin/sh\n\n# Title\n\n- `date`\n", Kind::Text),
        ("input", "# one\n# two\n# three\n\nkey `value`\n", Kind::Text),
        ("input", ".text\n.globl main\nmain:\n", Kind::Text),
        ("input", "\x1b[31merror\x1b[0m: it failed\n", Kind::Text),
        ("syslog.1", "Jan 1 started\n", Kind::Text),
        ("notes.txt", markdown, Kind::Text),
        ("README", markdown, Kind::Markdown),
        ("README", "Use it [so](docs/use.md):\n\n```\n.PP\n.B text\n```\n", Kind::Markdown),
        ("a.MD", "words\n", Kind::Markdown),
        ("paper.txt", PAPER, Kind::Roff),
        ("page.md", MANUAL_PAGE, Kind::Roff),
        ("chapter.ms", "words\n", Kind::Roff),
        ("input", "some \\fBbold\\fP words\n", Kind::Roff),
        ("input", "words\n.sp2\nmore\n", Kind::Roff),
        ("ls.1", "N\x08NA\x08A\n", Kind::Formatted),
        ("input", "50%\x1b[K\x1b[2 q\x1b[>4;1m done\n", Kind::Text),
        ("input", "\x07\x07\x07BULLETIN\n", Kind::Text),
        ("input", "\x1b[2 q\x1b[31;1H\x1b[1mNAME\x1b[m\x0f\n", Kind::Formatted),
        ("input", "\x1b[1mNAME\x1b[0m\n", Kind::Formatted),
        ("input", "LS(1)    Manual    LS(1)\n\nNAME\n", Kind::Formatted),
        ("input", "name\r____\n", Kind::Formatted),
    ];
    for (name, text, kind) in cases {
        let input = platen::input::Input::Text(platen::input::Text::new(name, text).into());
        assert_eq!(Part::read(&input, &mut Bare::default()).unwrap().kind(), kind, "{name}: {text}");
    }
}

#[test]
fn a_letter_and_a_program_are_typed_as_they_stand() {
    for text in [LETTER, PROGRAM] {
        let ran = run("render --printer 630", text).says(0, &["standard input is plain text", "--source"]);
        assert_eq!(ran.err.lines().count(), 1);
        assert_eq!(ran.out.trim(), text.replace('\t', "        ").trim());
        assert_eq!(run("render --printer 630 --text", text).quiet(), ran.out);
        assert_eq!(run("view --printer 630", text), ran);
    }
    assert_eq!(inked(&run("render --printer 630 --formatted", LETTER).quiet()), inked(LETTER));
    assert_eq!(inked(&run("render --text", ".PP\n\\fBx\n").quiet()), [".PP", "\\fBx"]);
}

#[test]
fn text_that_is_read_as_roff_is_warned_of() {
    for command in ["format", "render -e"] {
        run(command, LETTER).says(0, &["seems to be plain text, but is read as roff", "`'Tis a good one`"]);
    }
    run("render --source", LETTER).says(0, &["input:3: nroff takes `'Tis a good one`"]);
    run("format", "# Title\n\n- `a`\n").says(0, &["seems to be Markdown"]);
    run("format", "N\x08N\n").says(0, &["seems to be formatted already"]);
    assert!(run("format", "only\nwords\n").quiet().starts_with("only words\n"));
    assert!(!run("nroff", LETTER).quiet().contains("Tis"));
}

#[test]
fn a_character_that_the_table_lacks_is_named() {
    for command in ["render --printer 33", "view --printer lp", "print --dry-run --printer lp", "format -Tlp"]
    {
        run(command, ".nf\n\\(*a\n").says(0, &["lacks α"]);
    }
    run("render --printer 33", ".nf\n{}\n").says(0, &["lacks { }"]);
    run("nroff -Tlp", "\\(*a\n").quiet();
    let far_back = ".pl 300\n.sp 200\na\n.sp -190\nb\n";
    run("format --col", far_back).says(0, &["col cannot go back"]);
    assert!(run("render --printer lp", far_back).quiet().split_whitespace().eq(["b", "a"]));
}

#[test]
fn text_gets_margins_and_a_sheet_for_each_form_feed() {
    let numbers: String = (1..=61).map(|number| format!("{number}\n")).collect();
    for printer in ["33", "37", "630"] {
        let text =
            run(&format!("render --text --printer {printer}"), format!("{numbers}\x0c\n62\n\x0c")).quiet();
        let lines: Vec<&str> = text.lines().collect();
        // A page of 61 lines fits a sheet, so the margins give way.
        assert_eq!((lines.len(), lines[2], lines[62], lines[68]), (132, "1", "61", "62"));
        let text = run(&format!("render --text --printer {printer}"), &numbers).quiet();
        let lines: Vec<&str> = text.lines().collect();
        assert_eq!((lines.len(), lines[3], lines[62], lines[69]), (132, "1", "60", "61"));
    }
    let text = run("render --text --printer 43", &numbers).quiet();
    assert_eq!(text.lines().position(|line| line == "46"), Some(54));
    assert_eq!(run("render --text", "").quiet(), "");
}

#[test]
fn a_long_line_is_folded() {
    let text =
        run("render --text --printer 37 --columns 12", "  one two three four\nabcdefghijklmnop\r\n").quiet();
    assert_eq!(inked(&text), ["  one two", "  three four", "abcdefghijkl", "mnop"]);
}

#[test]
fn unicode_becomes_the_nearest_that_the_machine_strikes() {
    let cases = [
        ("630", "τ é ≠ \"Zh\" -- +-+", "lacks “ Ж ” — ┌ ─ ┐;"),
        ("37", "τ é ≠ \"Zh\" -- +-+", "lacks “ Ж ” — ┌ ─ ┐;"),
        ("lp", "t é ≠ \"Zh\" -- +-+", "lacks τ “ Ж"),
        ("33", "T E != \"ZH\" -- +-+", "lacks τ é ≠ “ Ж"),
    ];
    for (printer, typed, warning) in cases {
        let ran = run(&format!("render --text --printer {printer}"), "τ e\u{301} ≠\u{a0}“Ж” — ┌─┐\u{200b}\n");
        assert_eq!(ran.says(0, &[warning]).out.trim(), typed);
    }
    assert_eq!(run("render --text", "a\x01\x1bzb\n").says(0, &["U+0001 U+001B"]).out.trim(), "azb");
}

#[test]
fn a_screens_codes_become_bold_and_underlining_or_go() {
    let text = "\x1b[1;31ma\x1b[0m\x1b[38;5;4mb\x1b[4mc\x1b[24m\x1b[K\x1b]8;;http://x\x1b\\d\x1b(B\x1b[38;2;1;4;0me\n";
    assert_eq!(emphasis(&paper("630", "", text)), "a*bc_de");
    assert_eq!(emphasis(&paper("33", "", text)), "A*BC_DE");
    assert_eq!(emphasis(&paper("630", "--no-embolden", text)), "abc_de");
}

#[test]
fn a_screens_codes_are_read_as_ecma_48_has_them() {
    let cases = [
        // Intermediate bytes, and private sequences.
        ("a\x1b[2 qb\x1b[!pc", "abc"),
        ("a\x1b[>4;1mb\x1b[?4mc\x1b[?25ld", "abcd"),
        // Each rendition has its own end.
        ("\x1b[4;3ma\x1b[23mb\x1b[24mc", "a_b_c"),
        ("\x1b[3;4ma\x1b[24mb\x1b[23mc", "a_b_c"),
        ("\x1b[1;7ma\x1b[27mb\x1b[22mc", "a*b*c"),
        ("\x1b[7;1ma\x1b[22mb\x1b[27mc", "a*b*c"),
        ("\x1b[4:3ma\x1b[4:0;38:5:1mb\x1b[1;0;04mc", "a_bc_"),
        // The ways in which terminals end bold.
        ("\x1b[1ma\x1b[m\x0fb\x1b[1mc\x1b(B\x1b[md", "a*bc*d"),
        ("\x1b)0\x1b=\x1b7a\x1b8\x1b%Gb", "ab"),
        ("a\x1b]0;title\x07b\x1bP+q544e\x1b\\c\x1b_x\x1b\\d", "abcd"),
        ("a\x1b[2Cb\x1b[7Gc\x1b[1Gd", "a  b  cd"),
    ];
    for flags in ["--text", ""] {
        for (text, expected) in cases {
            let (bytes, ran) = sent(&format!("--printer 630 {flags}"), format!("\x1b[m{text}\n"));
            assert_eq!(emphasis(&Model::named("630").unwrap().print(&bytes)), expected, "{text:?}");
            assert!(!ran.err.contains("warning"), "{text:?}: {ran:?}");
        }
    }
    assert_eq!(run("render --text", "\x1b(0lqk\x1b(Bq\x1b)0\x0ex\x0fx\n").out.trim(), "+-+q|x");
    // A string that is never ended swallows no words.
    let ran = run("render --text", "a\x1b]one\nb\x1bXtwo\x1b[mc\x1b[\n").says(0, &["lacks U+001B"]);
    assert_eq!(inked(&ran.out), ["a]one", "bXtwoc["]);
}

#[test]
fn a_lone_return_overprints_where_lines_end_in_return_and_line_feed() {
    let rows = |flags: &str, text: &str| -> Vec<String> {
        let sent = String::from_utf8(sent(&format!("--printer 33 {flags}"), text).0).unwrap();
        let row = |row: &str| row.replace('\0', "").trim_matches('\r').to_owned();
        sent.trim_matches(['\r', '\n', '\0']).split('\n').map(row).collect()
    };
    let picture = "OOOOOO\r//////\r\nXX  XX\r--  --\r\nHHHHHH\rIIIIII\r\n";
    for flags in ["", "--text"] {
        for text in [picture.into(), picture.replace('\r', "\r\0\0"), picture.replace("\r\n", "\n\r")] {
            assert_eq!(
                rows(flags, &text),
                ["OOOOOO\r//////", "XX  XX\r--  --", "HHHHHH\rIIIIII"],
                "{text:?}"
            );
        }
        for end in ["\n", "\r", "\r\n", "\n\r", "\r\r\n", "\r\0\0\n", "\r\n\x7f\x7f", "\r\0"] {
            let text = ["ONE", "TWO", "", "THREE", ""].join(end);
            assert_eq!(rows(flags, &text), ["ONE", "TWO", "", "THREE"], "{end:?}");
            assert!(!sent("--printer 33", &text).1.err.contains("warning"), "{end:?}");
        }
    }
    assert_eq!(rows("", "ONE\rTWO\nTHREE\n"), ["ONE", "TWO", "THREE"]);
    // No margin cuts through a picture that is longer than a sheet.
    assert_eq!(rows("", &picture.repeat(30)).len(), 90);
    assert_eq!(inked(&run("render --printer 630", picture).out).len(), 3);
}

#[test]
fn a_bell_is_rung() {
    for model in Model::all() {
        let (bytes, ran) = sent(&format!("--printer {}", model.name), "BULLETIN\x07\x07\x07\n");
        assert!(String::from_utf8(bytes).unwrap().contains("BULLETIN\x07\x07\x07"), "{}", model.name);
        assert!(!ran.err.contains("warning"), "{ran:?}");
    }
    let heard =
        |text: &str| String::from_utf8(sent("--printer 33", text).0).unwrap().replace(['\r', '\n'], "");
    assert_eq!(heard("\x07\x07one\n\x07\ntwo\n"), "\x07\x07ONE\x07TWO");
    assert_eq!(heard("\x07\n"), "\x07");
    // Formatted text that has to be retyped keeps its bells too.
    assert_eq!(heard("_\x08a\x07\nb\n\x07"), "A_\x07B\x07");
    assert_eq!(heard("\x1b[1ma\x1b[m\x07\nb\n"), "AA\x07B");
    run("render --printer cat", "a\x07\n").says(0, &["lacks U+0007"]);
}

#[test]
fn a_raw_line_takes_text_byte_for_byte() {
    for text in ["MMMM\rWWWW\r\nBELL\x07\r\n", "one\r\n\ttwo\x07\r\n"] {
        for flags in ["", "--text"] {
            assert_eq!(sent(&format!("--printer 33 --stty raw {flags}"), text).0, text.as_bytes());
        }
    }
}

#[test]
fn overstrikes_are_retyped_for_every_machine() {
    for page in ["N\x08NA\x08A _\x08f_\x08i x\nsecond\n", "N\x08NA\x08A _\x08f_\x08i x\nsecond ‐\n"] {
        for model in Model::all() {
            let paper = paper(model.name, "", page);
            assert_eq!(emphasis(&paper).to_uppercase(), "N*A* F_I_ X", "{}", model.name);
            assert!(paper.rows(0).iter().any(|row| row.text().to_lowercase().starts_with("second")));
        }
    }
    let (bytes, _) = sent("--printer 33", "_\x08a b\n");
    assert!(bytes.starts_with(b"A B\r_\r\n"), "{}", bytes.escape_ascii());
}

#[test]
fn one_machines_output_is_retyped_for_another() {
    let marks = |printer: &str, bytes: &str| paper(printer, "", bytes).marks();
    let for_37 =
        run("format", ".nf\n.sp\nH\\d2\\uO x\\u2\\d \\fIy\\fP\n.mk\nleft\n.rt\n.in 9\nright\n").quiet();
    for printer in ["300", "300s", "450", "630", "832", "a1"] {
        assert_eq!(marks(printer, &for_37), marks("37", &for_37), "{printer}");
    }
    assert_eq!(inked(&run("render --printer lp", &for_37).out), ["H2O x2 y", "left     right"]);
    // Between daisy wheels, even spacing and plotted letters are kept.
    let for_450 = run("format -T450 -e", PAPER).quiet();
    assert_eq!(marks("832", &for_450), marks("630", &for_450));
    run("render --printer 37", &for_450).says(0, &["formatted for the DASI 450", "need τ seconds"]);
    assert_eq!(paper("37", "", &for_450).page_count(), 2);
    let narrow = run("format -T300-12 -e", "one two three\n.br\nfour\n").quiet();
    assert_eq!(inked(&run("render --printer 33 -T300-12", narrow).out), ["ONE TWO THREE", "FOUR"]);
}

#[test]
fn bytes_for_this_very_machine_go_through_untouched() {
    for (table, printer) in
        [("37", "37"), ("450", "630"), ("450-12", "450"), ("300s", "300s"), ("832", "832")]
    {
        let formatted = run(&format!("format -T{table} -e"), PAPER).quiet();
        let (bytes, ran) = sent(&format!("--printer {printer}"), &formatted);
        assert!(bytes == formatted.as_bytes() && ran.err.contains("typed as it stands"), "{table}: {ran:?}");
    }
    let by_hand = b"\x1bEword\x1bR\r\n";
    assert_eq!(sent("--printer 630", by_hand).0, by_hand);
    assert_eq!(emphasis(&paper("37", "", by_hand)), "w_o_r_d_");
    let (bytes, ran) = sent("--printer 630 --as-is", "a\x1b9b\nc\n");
    assert!(bytes == b"a\x1b9b\nc\n" && ran.err.contains("will misread its codes"));
    sent("--printer 33", "a\x1bzb\x08b\n").1.says(0, &["codes that no machine here knows"]);
}

#[test]
fn a_wide_manual_page_keeps_its_shape_on_a_narrow_carriage() {
    let page =
        "A(1)      Manual       A(1)\n\nNAME\n       a - the first of all\n           of  the  letters\n";
    let text = run("render --printer 37 --columns 22", page).says(0, &["retyped"]).out;
    assert_eq!(
        inked(&text),
        ["A(1)    Manual    A(1)", "NAME", "  a - the first of all", "      of  the  letters"]
    );
}

#[test]
fn folding_moves_no_later_page() {
    let formatted = run("nroff", format!(".nf\n{}\n.bp\nsecond\n", "x".repeat(100))).quiet();
    let text = run("render --printer 33", formatted).says(0, &["retyped"]).out;
    assert_eq!((text.matches('X').count(), text.lines().position(|line| line == "SECOND")), (100, Some(66)));
}

#[test]
fn a_machine_shows_bold_unless_told_not_to() {
    let bold = |flags| emphasis(&Model::named("450").unwrap().print(&sent(flags, "\\fBa\\fPb\n").0));
    let flags = ["--printer 630", "--printer 630 --no-embolden", "-T450", "-T450 --embolden"];
    assert_eq!(flags.map(bold), ["a*b", "ab", "ab", "a*b"]);
}

#[test]
fn view_writes_ascii_to_a_pipe_in_the_c_locale() {
    let viewed = |locale| {
        support::feed(support::platen().args(["view", "--text"]).env("LC_ALL", locale), "π\n".as_bytes())
    };
    assert_eq!(
        ["C", "en_GB.UTF-8"].map(|locale| support::text(viewed(locale).stdout.trim_ascii())),
        ["p", "π"]
    );
}

#[test]
fn a_guess_at_the_encoding_is_named() {
    let russian = "Привет, это обычное письмо о пишущей машинке.\n";
    for encoding in [encoding_rs::WINDOWS_1251, encoding_rs::KOI8_U, encoding_rs::IBM866] {
        let (bytes, name) = (encoding.encode(russian).0, encoding.name().to_lowercase());
        let guessed = run("render", &bytes).says(0, &[&format!("is read as {name}; --encoding"), "Privet"]);
        let told = run(&format!("render --encoding {name}"), &bytes).says(0, &[]);
        assert!(told.out == guessed.out && !told.err.contains("--encoding"));
        run("format", &bytes).says(0, &[&name]);
    }
    run("render", b"caf\xe9\n").says(0, &["read as windows-1252", "café"]);
    assert!(run("render --source --encoding latin2", b"\xf1\n").quiet().starts_with("ń"));
    run("render --encoding ebcdic", "").says(2, &["koi8-r"]);
}

#[test]
fn text_is_bounded_by_the_limit_on_pages() {
    for flags in ["--text", "--formatted"] {
        run(&format!("render --printer 33 {flags} --max-pages 5"), "é\x0c".repeat(9))
            .says(3, &["--max-pages"]);
    }
}

fn plain_text() -> impl Strategy<Value = String> {
    let character = prop_oneof![
        30 => prop::char::range(' ', '~'),
        8 => prop::sample::select(&[' ', ' ', ' ', '\t', '\n', '\x0c', '\r'][..]),
        3 => prop::sample::select("éñüçÅøß€αβπτΣΩ≠≤•—“”½→│日ж".chars().collect::<Vec<_>>()),
        // These are codes, which are obeyed and leave no ink of their own.
        1 => any::<char>().prop_filter("a code", |character| !matches!(character, '\0' | '\x07' | '\x08' | '\x0f' | '\x1b' | '\x7f')),
    ];
    let word = "[a-z]{140}".prop_map(|word| word.chars().collect());
    let pieces =
        prop::collection::vec(prop_oneof![9 => prop::collection::vec(character, 0..60), 1 => word], 0..8);
    // Among lines that end in both a return and a line feed, a lone return would overprint.
    let text = pieces.prop_map(|pieces| String::from_iter(pieces.into_iter().flatten()) + " ");
    text.prop_map(|text| text.replace("\r\n", "\r \n").replace("\n\r", "\n \r"))
}

proptest! {
    #![proptest_config(random::seeded(150))]

    #[test]
    fn every_character_is_on_the_paper_in_order_or_is_named(text in plain_text()) {
        use unicode_normalization::UnicodeNormalization;
        for model in Model::all() {
            let (mut settings, mut host) = (Settings::new(library::options("")), Bare::default());
            (settings.kind, settings.machine.model) = (Some(Kind::Text), Some(model));
            let printout = library::printout(settings, format!("{text}\n").as_bytes(), &mut host).unwrap();
            let printer = printout.typescript.typed();
            prop_assert_eq!(printout.typescript.overrun(&printer), None);

            let said: String = host.messages.into_iter().filter_map(|message| message.summary).collect();
            let names: Vec<&str> = said.split_once(" lacks ").map_or("", |(_, rest)| rest.rsplit_once(';').unwrap().0).split(' ').collect();
            let is_named = |character: char| {
                names.contains(&&*character.to_string()) || names.contains(&&*format!("U+{:04X}", u32::from(character)))
            };
            let is_invisible = |character: char| character.is_whitespace() || "\u{ad}\u{feff}\u{200b}\u{200d}\u{fe0f}".contains(character);
            let paper = printer.paper();
            let read: String = (0..paper.page_count()).flat_map(|page| paper.rows(page)).map(|row| row.text()).collect();
            let mut rest = read.chars();
            for wanted in text.nfc().filter(|&character| !is_invisible(character) && !is_named(character)) {
                let wanted = if matches!(model.name, "33" | "35") { wanted.to_ascii_uppercase() } else { wanted };
                prop_assert!(rest.any(|found| found == wanted), "{} lost {wanted:?}: {read}", model.name);
            }
        }
    }
}
