//! The emulated C/A/T, the reading of its paper, and the commands that take documents to it.

use crate::support::{Folder, PAPER, feed, platen, run};
use platen::compare::{self, Kind};
use platen::paper::{Face, Flash, Ink, Paper};
use platen::printer::{self, Model, Printer};
use proptest::prelude::*;

/// How troff begins: initialize, 16 units off the limit switch, and the lead to the top of the page.
const START: [u8; 3] = [0o100, 0o357, 0o140];

fn paper(codes: &[u8]) -> Paper {
    Model::TYPESETTER.print(&[&START, codes].concat())
}

/// Each flash as its name, font and size, and then its page, and how far across and down that it is.
fn flashes(paper: &Paper) -> Vec<String> {
    let on = |page| {
        paper.flashes(page).iter().map(move |flash: &Flash| {
            format!("{} {:?}{} {page} {} {}", flash.name(), flash.face, flash.size, flash.x.0, flash.y.0)
        })
    };
    (0..paper.page_count()).flat_map(on).collect()
}

fn stream(flags: &str, document: &str) -> Vec<u8> {
    let output = feed(platen().args(["troff", "-t"]).args(flags.split_whitespace()), document.as_bytes());
    assert!(output.status.success(), "{output:?}");
    output.stdout
}

fn set(document: &str) -> Paper {
    Model::TYPESETTER.print(&stream("", document))
}

fn lines(document: &str) -> Vec<String> {
    set(document).reading(0).lines.iter().map(|line| line.text()).collect()
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_original_stream_for_two_pages_comes_out_where_troff_put_it() {
    // What V7's troff makes of `a`, `.bp` and `b`.
    let first =
        [&[0o122, 0o147, 0o200, 0o200, 0o200, 0o334, 0o025][..], &[0o140; 51], &[0o174, 0o012]].concat();
    let end = [&[0o140; 115][..], &[0o164, 0o100, 0o111], &[0o101; 8], &[0]].concat();
    let job = [first, end].concat();
    assert_eq!(flashes(&paper(&job)), ["a R10 0 432 72", "b R10 1 432 72"]);
    // The paper that is run out makes no page, and the next job begins on a sheet of its own.
    assert_eq!(
        flashes(&paper(&[&job[..], &START, &job].concat()))[2..],
        ["a R10 2 432 72", "b R10 3 432 72"]
    );
}

#[test]
fn rails_magazines_and_halves_select_a_character() {
    let codes = [0o001, 0o102, 0o001, 0o103, 0o001, 0o101, 0o001, 0o106, 0o001, 0o104, 0o105, 0o020];
    let expected = ["h R10 0 16 0", "h I10 0 16 0", "\\(*q S10 0 16 0", "h B10 0 16 0", "F B10 0 16 0"];
    assert_eq!(flashes(&paper(&codes)), expected);
}

#[test]
fn the_doubler_puts_its_image_to_the_left() {
    let sizes = (0o120..=0o136).flat_map(|size| [size, 0o001]);
    let paper = paper(&[0o200].into_iter().chain(sizes).collect::<Vec<_>>());
    let places: Vec<(u8, i32)> = paper.flashes(0).iter().map(|flash| (flash.size, flash.x.0)).collect();
    let single = [7, 8, 10, 11, 12, 14, 18, 9, 6].map(|size| (size, 143));
    assert_eq!(places, [&single[..], &[16, 20, 22, 24, 28, 36].map(|size| (size, 88))].concat());
}

#[test]
fn escapes_and_leads_go_both_ways() {
    let codes = [0o233, 0o165, 0o001, 0o110, 0o365, 0o114, 0o176, 0o001, 0o107, 0o376, 0o112, 0o175, 0o001];
    assert_eq!(flashes(&paper(&codes)), ["h R10 0 116 30", "h R10 0 106 27", "h R10 0 107 33"]);
}

#[test]
fn a_limit_switch_halts_the_machine_until_it_is_initialized() {
    for into_switch in [vec![0o110, 0o357], vec![0o200; 27]] {
        let codes = [&[0o001][..], &into_switch, &[0o002], &START, &[0o003]].concat();
        assert_eq!(flashes(&paper(&codes)), ["h R10 0 16 0", "n R10 1 16 0"]);
        run("render", [&START[..], &codes].concat())
            .says(0, &["on page 1 the carriage runs into a limit switch"]);
    }
}

#[test]
fn a_line_that_passes_the_edge_is_folded_or_warned_of() {
    let long = format!(".nf\na\n.bp\n{}\n", "wide line ".repeat(14));
    assert_eq!(run("render --printer cat", &long).quiet().matches("wide").count(), 14);
    let set = feed(platen().args(["troff", "-t"]), long.as_bytes()).stdout;
    run("render", set).says(0, &["on page 2 a line is wider"]);
    run("render --printer cat", format!(".ll 6.6i\n{}\n", "wide line ".repeat(40))).quiet();
}

#[test]
fn a_table_that_is_only_spoken_of_needs_no_stage() {
    let text = run("render --printer cat", ".li\n.TS begins\n.li\n.EQ too\n").quiet();
    assert_eq!(words(&text), ".TS begins .EQ too");
}

#[test]
fn stops_between_pages_and_the_labels_of_gcos_move_nothing() {
    let document = ".fp 2 PI\na\n.bp\n\\f2b\n";
    let usual = flashes(&set(document));
    assert_eq!(usual, ["a R10 0 432 72", "b I10 1 432 72"]);
    assert_eq!(flashes(&Model::TYPESETTER.print(&stream("-s1", document))), usual);
    assert_eq!(flashes(&Model::TYPESETTER.print(&stream("-g", document)))[1], "b PI10 1 432 72");
}

#[test]
fn the_last_cut_marks_make_no_page() {
    let once = stream("", "text\n.bp\n.po 0\n--\n");
    assert_eq!(Model::TYPESETTER.print(&once).page_count(), 1);
    assert_eq!(flashes(&Model::TYPESETTER.print(&once.repeat(2)))[4], "t R10 1 432 72");
    assert_eq!(set("text\n.bp\n--\n").page_count(), 2);
}

#[test]
fn fonts_are_those_that_the_machine_is_told_of() {
    let mut printer = Printer::new(&Model::TYPESETTER);
    printer.mount(1, Face::named("CW").unwrap());
    printer.feed(&[&START[..], &[0o006]].concat());
    assert_eq!(printer.paper().flashes(0)[0].width.0, 42);

    let document = ".fp 1 PA\na\n.br\n.fp 1 G\nb\n";
    run("trace --printer cat", document).says(0, &["flash a in 10 point PA", "flash b in 10 point G\n"]);
    run("trace", stream("", document)).says(0, &["flash a in 10 point R"]);
    run("trace --fonts PA", stream("", document)).says(0, &["flash a in 10 point PA"]);
    run("trace --fonts R,I,B,S,G", "").says(2, &["holds four"]);
}

#[test]
fn trace_sums_the_moves() {
    let codes = [&START[..], &[0o131, 0o200, 0o200, 0o376, 0o140, 0o176, 0o102, 0o003, 0o020]].concat();
    let steps: Vec<_> = printer::trace(&Model::TYPESETTER, &codes).skip(3).collect();
    let told: Vec<String> = steps.iter().map(|step| format!("{}: {}", step.codes, step.meaning)).collect();
    let expected = [
        "131: 16 point, through the doubler",
        "200 x2 376: escape 255 right",
        "140 176: lead 96 down",
        "102: upper rail: font 2",
        "003: flash n in 16 point I",
        "020: flash position 20, which is blank",
    ];
    assert_eq!(told, expected);
}

#[test]
fn lines_are_read_forward_whichever_way_they_were_set() {
    let text = ["first line of the office", "second, which is set backwards", "a big word and a small one"];
    let document = format!(".nf\n{}\n{}\na \\s20big\\s0 word and a \\s6small\\s0 one\n", text[0], text[1]);
    assert_eq!(lines(&document), text);
    let paper = set(&document);
    assert!(paper.flashes(0).iter().any(|flash| flash.character == 'ﬃ'));
    assert!(paper.flashes(0).windows(2).any(|pair| pair[0].y == pair[1].y && pair[1].x < pair[0].x));
}

#[test]
fn only_a_real_gap_parts_words() {
    let cases = [
        (r"\(*a\(*b a\|b c\^d \-x \(>= 1", "αβ ab cd -x ≥ 1"),
        (r"x\s7\u2\d\s0 + y\s7\di\u\s0z", "x2 + yiz"),
        (r"caf\o'e\(aa' a_name __init__", "café a_name __init__"),
        (r"under\l'|0\(ul' \l'1i' \(brrule", "under rule"),
        (".bd 1 3\nlittle bold", "little bold"),
        (".cs R 24\nif (i != l) will", "if (i != l) will"),
        (".ll 2i\nspread right out\\p", "spread right out"),
    ];
    for (document, expected) in cases {
        assert_eq!(lines(&format!("{document}\n")), [expected]);
    }
}

#[test]
fn a_column_is_read_to_its_foot_before_the_next() {
    let document = ".nf\n.mk\nleft top\n.sp 3i\nleft foot\n.rt\n.in 3i\nright top\n.sp 3i\nright foot\n";
    assert_eq!(lines(document), ["left top", "left foot", "right top", "right foot"]);
    let rows = set(document).rows(0);
    let inked: Vec<String> =
        rows.iter().map(|row| words(&row.text())).filter(|text| !text.is_empty()).collect();
    assert_eq!(inked, ["left top right top", "left foot right foot"]);
    assert_eq!(rows.len(), 66);
}

#[test]
fn compare_says_how_streams_differ() {
    let original = ".nf\none two\nthree\n";
    let cases = [
        (".nf\none too\nthree\n", Kind::Text, 6),
        (".nf\none \\fBtwo\\fR\nthree\n", Kind::Fonts, 5),
        (".nf\none \\h'1u'two\nthree\n", Kind::Padding, 5),
        (".nf\none two\n.sp 3u\nthree\n", Kind::BlankLines, 1),
        (".nf\none two\n.bp\nthree\n", Kind::PageBreak, 1),
        (".nf\none two\\l'|0\\(ul'\nthree\n", Kind::Overstrikes, 1),
    ];
    for (changed, kind, column) in cases {
        let found = compare::differences(&set(original), &set(changed));
        assert_eq!(
            Vec::from_iter(found.iter().map(|one| (one.kind, one.column))),
            [(kind, column)],
            "{changed}"
        );
    }
    let both = compare::overlay(&set("ab\n"), &set("ac\n"));
    let inks: Vec<(char, Ink)> = both.flashes(0).iter().map(|flash| (flash.character, flash.ink)).collect();
    assert!([('a', Ink::Black), ('b', Ink::Red), ('c', Ink::Blue)].iter().all(|mark| inks.contains(mark)));

    let folder = Folder::with(&[("typed", "\n\n\none two\n")]);
    folder.write("usual", stream("", original));
    folder.write("unfed", stream("-f", original));
    folder.run("compare usual unfed").says(0, &["the same marks on paper"]);
    folder.run("compare usual typed").says(2, &["usual is for the typesetter, and typed is not"]);
}

#[test]
fn format_is_the_pipeline_of_1979_and_verify_finds_it() {
    let folder = Folder::with(&[("paper", PAPER)]);
    let pipeline = stream("-ms", &run("eqn", run("tbl", PAPER).quiet()).quiet());
    assert_eq!(feed(&mut folder.command("format --printer cat paper"), b"").stdout, pipeline);
    folder.run("format --printer cat --verbose paper").says(0, &["tbl | eqn | troff -ms -t"]);
    folder.write("archive", &pipeline);
    folder.run("verify paper archive").says(0, &["byte for byte", "--printer cat -ms paper"]);
    folder.run("verify --record --printer cat paper baseline").says(0, &[]);
    assert_eq!(folder.read("baseline"), pipeline);
    folder.write("paper", format!("{PAPER}.PP\nAn afterthought.\n"));
    folder.run("verify paper archive").says(1, &["An afterthought."]);
}

#[test]
fn the_stages_are_those_of_the_files_that_troff_reads() {
    let folder = Folder::with(&[("main", ".if t .so table\n"), ("table", ".TS\nl l.\nleft\tright\n.TE\n")]);
    assert_eq!(words(&folder.run("render --printer cat main").quiet()), "left right");
    assert_eq!(words(&folder.run("render main").quiet()), "");
}

#[test]
fn a_book_has_a_bookmark_for_each_document_and_a_paper_for_each_heading() {
    let folder = Folder::with(&[
        ("a", ".TH one 1\n.fp 1 PA\n.SH NAME\none\n.bp\nmore\n"),
        ("b", ".TH two 1\n.SH NAME\nzwei\n"),
        ("paper", ".NH\nFirst office\n.PP\nText.\n.NH 2\nWithin\n.PP\nText.\n.bp\n.SH\nLast\n.PP\nText.\n"),
    ]);
    let bookmarks = |files: &str| -> Vec<String> {
        folder.run(&format!("render --printer cat {files} --output out.pdf")).quiet();
        let contents = pdf_extract::Document::load_mem(&folder.read("out.pdf")).unwrap().get_toc().unwrap();
        contents.toc.iter().map(|entry| format!("{} {} {}", entry.level, entry.title, entry.page)).collect()
    };
    assert_eq!(bookmarks("a b"), ["1 one(1) 1", "1 two(1) 3"]);
    assert_eq!(bookmarks("paper"), ["1 1. First office 1", "2 1.1. Within 1", "1 Last 2"]);
    folder.run("trace --printer cat a b").says(0, &["flash z in 10 point R"]);
}

#[test]
fn text_and_markdown_lose_nothing() {
    let every_key: String = ('!'..='~').collect();
    let text = format!("{every_key}\n.so file\n\tfi  a_b\n");
    assert_eq!(words(&run("render --printer cat --text", &text).out), words(&text));

    let markdown = "# Title\n\nA *note*[^n] on `x_y --z`, café and π.\n\n1. .one\n2. \\\\fB\n\n```\n'quoted' \\e\n```\n\n\
                    | a | b |\n|---|---|\n| c | d |\n\n[^n]: Below.\n";
    let ran = run("render --printer cat --markdown", markdown);
    let expected = r"Title A note[1] on x_y --z, café and π. 1. .one 2. \fB 'quoted' \e a b c d [1] Below.";
    assert_eq!((words(&ran.out.replace('─', "")), ran.err), (expected.into(), String::new()));
    run("render --printer cat --text", "Ж\n").says(0, &["lacks Ж"]);

    let address = format!("https://example.org/{}", "long/".repeat(60));
    let capitals = "WOMAN ".repeat(30);
    for wide in [address.clone(), format!("# {address}"), format!("|{capitals}|\n|-|\n")] {
        let text = words(&run("render --printer cat --markdown", &wide).out);
        assert_eq!(text.replace([' ', '─'], ""), wide.replace([' ', '#', '|', '-', '\n'], ""));
    }
}

#[test]
fn formatted_output_crosses_between_the_typesetter_and_the_others() {
    assert_eq!(
        words(&run("render --printer cat", "\n\n\n_\x08a b\x08b c\n").says(0, &["retyped"]).out),
        "a b c"
    );
    assert_eq!(
        words(&run("render --printer 33", stream("", "The office\n")).says(0, &["its words"]).out),
        "THE OFFICE"
    );
    assert_eq!(words(&run("view", stream("", "The office\n")).quiet()), "The office");
}

#[test]
fn what_needs_a_line_or_a_table_is_refused() {
    run("print --printer cat --dry-run", ".PP\n").says(2, &["cannot drive the typesetter", "platen render"]);
    run("print --dry-run", stream("", "text\n")).says(2, &["cannot drive the typesetter"]);
    run("emulate --printer cat", "").says(2, &["typesetter", "platen render"]);
    run("render --printer cat -T450", ".PP\n").says(2, &["the typesetter has none"]);
    run("format --printer 630", ".PP\n").says(2, &["give a table with -T"]);
}

#[test]
fn safe_and_the_limits_hold() {
    let folder = Folder::with(&[("secret", "hidden\n"), ("in/doc", ".so ../secret\n")]);
    assert!(
        !folder.run("render --printer cat --safe in/doc").says(2, &["--safe allows"]).out.contains("hidden")
    );
    run("render --printer cat", ".de a\n.a\nx\n..\n.a\n").says(3, &["--max-"]);
    run("render --printer cat --max-pages 2 --text", "line\n".repeat(400)).says(3, &["--max-pages"]);
}

proptest! {
    #[test]
    fn any_stream_is_read_whole(codes in prop::collection::vec(any::<u8>(), 0..600)) {
        // Escapes to the left would mostly halt the machine at once.
        let paper = paper(&[&[0o200; 12][..], &codes].concat());
        for page in 0..paper.page_count() {
            let reading = paper.reading(page);
            let words = reading.lines.iter().flat_map(|line| &line.words);
            let mut read: Vec<Flash> = words.flat_map(|word| &word.flashes).chain(&reading.unread).copied().collect();
            let mut made = paper.flashes(page).to_vec();
            read.sort();
            made.sort();
            prop_assert_eq!(read, made);
            paper.rows(page);
        }
        let shorter = self::paper(&[&[0o200; 12][..], &codes[..codes.len() / 2]].concat());
        let distinct = |paper: &Paper| flashes(paper).into_iter().collect::<std::collections::BTreeSet<_>>();
        prop_assert_eq!(compare::differences(&paper, &shorter).is_empty(), distinct(&paper) == distinct(&shorter));
    }
}
