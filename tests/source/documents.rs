//! A document is taken whole: the files that it includes, its citations, and the stages that it turns out not to need.

use crate::support::{Folder, run};

const TABLE: &str = ".TS\nbox;\nl n.\nink\t12\n.TE\n";
const EQUATION: &str = ".EQ\ndelim $$\nx sup 2\n.EN\n";

#[test]
fn tables_and_equations_in_included_files_are_set() {
    let whole = format!(".PP\nbefore\n{EQUATION}{TABLE}so $y sub i$ too\nafter\n");
    let expected = run("format", whole).quiet();
    let includes = [
        ".so middle",
        ".if n .so middle",
        ".if !\\nX .so middle \\\" a comment",
        ".ie t .so missing\n.el .so middle",
        ".if n \\{\\\n.so middle\n.\\}",
        ".if n \\{.so middle\\}",
        ".if n \\\n.so middle",
        ".if \\nX .so middle\n.if t .so middle\n.ig\n.so middle\n..\n.so middle",
        ".so 1",
    ];
    let folder = Folder::with(&[
        ("middle", ".so equation\n.so table\n.so inline\n"),
        ("equation", EQUATION),
        ("table", ".TS\nbox;\nl n.\n.so data\n.TE\n"),
        ("data", "ink\t12\n"),
        ("inline", "so $y sub i$ too\n"),
        ("9", ".so middle\n"),
    ]);
    (1..9).for_each(|depth| folder.write(&depth.to_string(), format!(".so {}\n", depth + 1)));
    for include in includes {
        folder.write("paper", format!(".PP\nbefore\n{include}\nafter\n"));
        assert_eq!(folder.run("format paper").quiet(), expected, "{include}");
    }
    folder.write("paper", ".PP\n.so middle\n");
    assert_eq!(folder.run("format --no-soelim paper").quiet(), folder.run("nroff -ms paper").quiet());
}

#[test]
fn an_included_file_of_macros_is_kept_from_neqn() {
    let macros = ".de XX\n[\\\\$1 \\\\$2]\n..\n";
    let folder = Folder::with(&[("paper", &format!("{EQUATION}.so macros\n.XX a b\n")), ("macros", macros)]);
    assert!(folder.run("format paper").quiet().contains("[a b]"));
}

#[test]
fn the_package_shows_through_any_include() {
    let folder = Folder::with(&[
        ("deep", ".so middle\n"),
        ("middle", ".so chapter\n"),
        ("guarded", ".if n .so chapter\n"),
        ("typeset", ".if t .so chapter\n"),
        ("chapter", ".SH\nInk\n.PP\ntext\n"),
    ]);
    for name in ["deep", "guarded"] {
        assert_eq!(folder.run(&format!("format {name}")).quiet(), folder.run("nroff -ms chapter").quiet());
    }
    assert_eq!(folder.run("format --verbose typeset").err, "platen: nroff -T37\n");
}

#[test]
fn includes_are_confined_bounded_and_named_in_messages() {
    let folder = Folder::with(&[
        ("outside", TABLE),
        ("in/reaching", ".so ../outside\n"),
        ("in/paper", "text\n.so bad\n"),
        ("in/bad", "\n.TS\nq.\n.TE\n"),
        ("circle", &format!(".nr a +1\n{TABLE}.if \\na<3 .so circle\n")),
        ("40", TABLE),
    ]);
    assert!(folder.run("format in/reaching").quiet().contains("ink"));
    let confined = folder.run("format --safe in/reaching");
    assert!(confined.err.contains("--safe") && !confined.out.contains("ink"), "{confined:?}");
    folder.run("format in/paper").says(0, &["bad:3: table"]);
    assert_eq!(folder.run("format circle").quiet().matches("ink").count(), 3);
    (0..40).for_each(|depth| folder.write(&depth.to_string(), format!(".so {0}\n.so {0}\n", depth + 1)));
    folder.run("format --max-work 5 0").says(3, &["--max-work"]);
    folder.run("format --max-nesting 20 0").says(3, &["--max-nesting"]);
    folder.run("format --max-stored-text 9000 0").says(3, &["--max-stored-text"]);
}

#[test]
fn a_guessed_stage_that_fails_does_not_cost_the_document() {
    let page = ".TH TBL 1\n.SH EXAMPLE\nA table begins with\n.TS\nand then has formats\n";
    let ran = run("format", page).says(0, &["standard input:5: table", "going on without tbl"]);
    assert_eq!(ran.out, run("nroff -man", page).quiet());
    assert_eq!(run("format --tbl", page).says(1, &["tbl gave up, so nothing is printed"]).out, "");
}

#[test]
fn the_settings_of_ms_point_to_it() {
    let memo = ".nr LL 7.2i\n.ds LF Writer\n.ds CF\nText of the memo.\n";
    assert_eq!(run("format", memo).quiet(), run("nroff -ms", memo).quiet());
    let own_pages = format!(".de ft\n.tl '\\\\*(LF'''\n..\n.wh -3 ft\n{memo}");
    assert_eq!(run("format --verbose", own_pages).err, "platen: nroff -T37\n");
}

#[test]
fn a_manual_page_of_the_sixth_edition_is_named() {
    let page = ".th PEN I 1/2/75\n.sh NAME\npen \\*- write\n.sh DESCRIPTION\n.it Pen\nwrites.\n";
    assert_eq!(run("format", page).says(2, &["Sixth Edition", "man0/naa"]).out, "");
    let folder = Folder::with(&[("naa", ".de th\n..\n.de sh\n\\\\$1\n..\n"), ("page", page)]);
    folder.run("format naa page").says(0, &["DESCRIPTION"]);
}

#[test]
fn raw_input_supplies_no_last_newline() {
    let folder = Folder::with(&[("first", "ab cd"), ("second", "ef\n")]);
    assert!(folder.run("format first second").quiet().starts_with("ab cd ef\n"));
    assert!(folder.run("format --raw-input first second").quiet().starts_with("ab cdef\n"));
}

const WORKS: &str = "%A A. Müller\n%T Inking the Ribbon\n%J Typing\n%D 1977\n%X secret\n\n\
                     %A B. Second\n%T Programming the Ribbon\n%I A Press \n%D 1978\n";

fn cited(keywords: &[&str]) -> String {
    let citations: String = keywords.iter().map(|words| format!("It is so.\n.[\n{words}\n.]\n")).collect();
    format!(".PP\n{citations}")
}

#[test]
fn a_citation_becomes_a_mark_and_a_footnote() {
    let paper = cited(&["%A A. Writer\n%T A Title\n%I A Press\n%D 1979"]);
    let text = run("render", &paper).quiet();
    assert!(
        text.contains("It is so[1].") && text.contains("1.   A. Writer, A Title, A Press (1979)."),
        "{text}"
    );
    run("render", cited(&["%A Ö. Müller\n%T Über\n%I Zürich"])).says(0, &["1.   Ö. Müller, Über, Zürich."]);
    assert!(run("render --no-refer", &paper).out.contains("%A A. Writer"));
    run("format", ".PP\ntext\n.[\nlost\n.[\n%T x\n.]\n")
        .says(0, &["input:3: this .[ is never closed", "lost"]);
}

#[test]
fn keywords_find_a_reference_in_a_bibliography() {
    let listed = cited(&["muller inking", "programs\n1978", "Müller ribbon", "seco\n%D 1999", "$LIST$"]);
    let folder = Folder::with(&[("works", WORKS), ("paper", &listed)]);
    let text = folder.run("render --bibliography works paper").quiet();
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.starts_with(
        "It is so[1]. It is so[2]. It is so[1]. It is so[2]. It is so. References 1. A. Müller,"
    ));
    assert_eq!(words.matches("Programming the Ribbon, A Press (1978)").count(), 1, "{words}");
}

#[test]
fn a_citation_that_is_not_found_is_reported() {
    let folder =
        Folder::with(&[("works", WORKS), ("paper", &cited(&["secret", "ribbon"])), ("empty", "words\n")]);
    folder
        .run("format paper")
        .says(0, &["paper:3: there is no bibliography to find `secret` in", "--bibliography"]);
    let ran = folder.run("format --bibliography works paper");
    ran.says(
        0,
        &["paper:3: no reference has the words `secret`", "paper:7: 2 references have the words `ribbon`"],
    );
    folder.run("format --bibliography missing paper").says(2, &["cannot open missing"]);
    folder.run("format --bibliography empty paper").says(0, &["empty holds no references"]);
}

#[test]
fn an_old_systems_bibliography_is_searched_last() {
    let folder = Folder::with(&[
        ("old/usr/dict/papers/Refs", WORKS),
        ("own", "%T Inking Otherwise\n"),
        ("paper", &cited(&["inking", "programming"])),
    ]);
    folder.write("old/usr/dict/papers/Ind.ia", b"\xe5\x03\0\0\x02\0\0\x80");
    let text = folder.run("render --root old --bibliography own paper").quiet();
    assert!(text.contains("Inking Otherwise") && text.contains("Programming the Ribbon"), "{text}");
}

#[test]
fn a_cover_sheet_is_one_page_on_forms_of_any_length() {
    let front = ".TL\nTitle\n.AU\nMe\n.FS\nNote.\n.FE\n.AB\nShort.\n.AE\n";
    let formats = [(".RP", "", 2), (".TR 7", "", 3), (".TM 1 2 3", ".CS 1 2 3 4 5 6\n", 2)];
    for (format, counts, pages) in formats {
        let paper = format!("{format}\n{front}{counts}.PP\nText.\n");
        let words = |flags: &str| {
            let text = run(&format!("render --date 1979-01-10 {flags}"), &paper).out;
            let mut words = Vec::from_iter(text.split_whitespace().map(String::from));
            words.sort();
            words
        };
        for forms in ["43", "lp --page-lines 48", "630 --page-lines 60", "630 --page-lines 72"] {
            let said = run(&format!("print --dry-run --printer {forms}"), &paper).out;
            assert!(said.starts_with(&format!("{pages} pages")), "{format} on {forms}: {said}");
        }
        assert_eq!(words("--printer 630 --page-lines 48"), words("--printer 630"), "{format}");
    }
}
