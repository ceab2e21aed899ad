//! What `lint` finds, and what the stages say when they lose text.

use crate::support::library::{Bare, inputs};
use crate::support::{Folder, run};
use platen::format::Document;
use platen::lint;

/// Each finding of `lint` is at the line and has the words that are given, and there is no other.
#[track_caller]
fn finds(document: &str, expected: &[(u32, &str)]) {
    let ran = run("lint --edition v7", document);
    let lines: Vec<&str> = ran.out.lines().collect();
    let is_met = |(line, (number, words)): (&&str, &(u32, &str))| {
        line.starts_with(&format!("standard input:{number}: ")) && line.contains(words)
    };
    let is_right = lines.len() == expected.len() && lines.iter().zip(expected).all(is_met);
    assert!(is_right, "{document:?} should give {expected:?}, not {ran:#?}");
    assert_eq!((ran.status, &*ran.err), (i32::from(!expected.is_empty()), ""));
}

/// The place of each finding.
fn places(folder: &Folder, arguments: &str) -> String {
    let ran = folder.run(&format!("lint --edition v7 {arguments}"));
    assert_eq!((ran.status, &*ran.err), (i32::from(!ran.out.is_empty()), ""));
    ran.out.lines().map(|line| line.split(": ").next().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn every_table_and_equation_that_would_be_rejected_is_found() {
    finds(".LP\n.TS\nc c\nquill\t2\n.TE\n", &[(4, "bad table specification character")]);
    finds(
        ".TS\nlx l.\na\tb\n.TE\n.TS\nnokeep;\nl.\na\n.TE\n.TS\ns l.\n.TE\n.EQ\nx over\n.EN\n",
        &[(2, "bad table specification"), (6, "Illegal option"), (11, "S-type"), (15, "syntax error")],
    );
    finds(".TS\nl l\nl _.\na\tb\nc\td\ne\n.TE\n", &[(5, "an entry where its format has a rule")]);
    finds(".EQ\ndelim $$\n.EN\n.TS\nl l.\na\tb\nc\t$x sup$\nd\te\n.TE\n", &[(7, "syntax error")]);
    finds(".EQ\nx \"y\n.EN\n", &[(2, "missing \"")]);
    assert_eq!(run("lint --no-tbl", ".TS\nq.\n.TE\n").quiet(), "");
}

#[test]
fn what_has_been_through_tbl_and_neqn_is_not_sent_again() {
    let source = ".TS\nl l.\na\tb\n.TE\n.EQ\nx sup 2\n.EN\n";
    let processed = run("neqn", run("tbl", source).quiet()).quiet();
    assert_eq!(run("format", &processed).quiet(), run("format", source).quiet());
}

#[test]
fn included_files_and_citations_are_checked() {
    let folder = Folder::with(&[
        ("paper", ".PP\n.if n .so one\n.Hi\n.if t .so absent\n.PP\n.[\nnobody 1900\n.]\n"),
        ("one", ".KS\n.so two\n.KE\n.zz\n"),
        ("two", ".de Hi\n..\n.TS\nl q.\n.TE\n\\[em]\n"),
        ("books", "%A A. Nobody\n%T Nothing\n%D 1900\n"),
    ]);
    assert_eq!(places(&folder, "paper"), "paper:6 one:4 two:4 two:6");
    assert_eq!(places(&folder, "--bibliography books --no-soelim paper"), "one:4 two:6");
    finds(".so missing\n.zz\n", &[(1, "cannot open missing")]);
}

#[test]
fn files_are_one_document_only_if_they_need_each_other() {
    let folder = Folder::with(&[
        ("macros", ".de pp\n.sp\n..\n.de sh\n.ul\n..\n.zz\n"),
        ("intro", ".de pp\n.sp\n..\n.de sh\n.ul\n..\nFirst.\n"),
        ("body", ".sh\nHead\n.pp\nText.\n"),
        ("a.ms", ".de Xa\n..\n.PP\nOne.\n.DS\n"),
        ("b.ms", ".PP\nTwo.\n.DE\n.Xa\n"),
        ("a.1", ".TH A 1\n.de Xa\n..\n.pp\nOne.\n"),
        ("b.1", ".TH B 1\n.pp\n.Xa\nTwo.\n"),
    ]);
    assert_eq!(places(&folder, "macros body"), "macros:7");
    assert_eq!(places(&folder, "intro body"), "");
    assert_eq!(places(&folder, "a.ms b.ms"), "a.ms:5 b.ms:3 b.ms:4");
    assert_eq!(places(&folder, "--together a.ms b.ms"), "");
    assert_eq!(places(&folder, "a.1 b.1"), "a.1:4 b.1:2 b.1:3");
    assert_eq!(places(&folder, "macros a.1 b.1"), "macros:7 b.1:3");
    folder.run("lint --separately macros body").says(2, &["body is written for the -me macros"]);
    folder.run("lint absent a.ms").says(2, &["cannot open absent", "a.ms:5"]);
}

#[test]
fn a_sixth_edition_page_is_named_and_not_taken_for_text() {
    let page = ".th QUILL VI 1/2/74\n.sh NAME\nquill\n.it Quill\n.s3\n";
    assert_eq!(run("lint", page).says(2, &["Sixth Edition", "man0/naa"]).out, "");
    let folder =
        Folder::with(&[("naa", ".de th\n..\n.de sh\n..\n.de it\n..\n.de s3\n..\n"), ("quill.6", page)]);
    assert_eq!(places(&folder, "naa quill.6"), "");
}

#[test]
fn a_length_without_its_unit_gets_the_likely_one() {
    for (line, spelling) in [
        (".nr LL 65", "65n"),
        (".nr LT 6.5", "6.5i"),
        (".nr LL +5", "+5n"),
        (".nr PO 1", "1i"),
        (".if n .nr PO 8", "8n"),
        (".nr PI 3", "3n"),
        (".nr HM 1", "1i"),
        (".nr FM 6", "6v"),
        (".nr PD 1", "1v"),
        (".ll 6.5", "6.5i"),
        (".pl 11", "11i"),
        (".po 1.25", "1.25i"),
        (r".ll \n(LL", r"\n(LLu"),
        (r".in +\n(.i", r"+\n(.iu"),
        (".in 7i/2", "7i/2u"),
    ] {
        finds(&format!("{line}\n.LP\nText.\n"), &[(1, &format!("; write {spelling}"))]);
    }
    finds(".nr W 60\n.ll \\nWu\nText.\n", &[(1, "write 60n")]);
    finds(".nr W 5i\n.ll \\nW\nText.\n", &[(2, "write \\nWu")]);
    finds(".nr LL 72\n.ll \\n(LL\nIts own register.\n", &[]);
    let sound = ".nr LL 1560\n.nr LT 6i\n.nr PO 0\n.nr PD 0\n.nr PS 9\n.nr VS 11\n.ll 65\n.in 5\n.pl 66\n.in \\n(.lu/2u\n";
    finds(&format!("{sound}.if t .nr LL 7\n.LP\nText.\n"), &[]);
}

/// The escapes of the reference in mandoc's roff(7), in each form that it gives.
#[test]
#[rustfmt::skip]
fn every_escape_is_known_as_old_or_as_later() {
    let old = [
        "\\\n", r"\ ", r#"\" \[x]"#, r"\%", r"\&", r"\'", r"\(em", r"\*x", r"\*(xx", r"\-", r"\^", r"\`", r"\{",
        r"\|", r"\}", r"\0", r"\b'ab'", r"\c", r"\d", r"\e", r"\fB", r"\f(CW", r"\h'1n'", r"\kx", r"\k(xx",
        r"\L'1v'", r"\l'1i-'", r"\nx", r"\n(xx", r"\o'ab'", r"\s8", r"\s+2", r"\s-2", r"\t", r"\u", r"\v'1v'",
        r"\w'ab'", r"\x'1v'", r"\za",
    ];
    let later = [
        r"\*[name]", r"\[em]", r"\~", r"\A'a'", r"\B'1'", r"\C'em'", r"\D'l 1i 0'", r"\F[T]", r"\FT", r"\F(HN",
        r"\f[B]", r"\g[name]", r"\gx", r"\g(xx", r"\H'+2'", r"\k[name]", r"\M[red]", r"\Mr", r"\M(rd", r"\m[red]",
        r"\mr", r"\m(rd", r"\N'65'", r"\n[name]", r"\n+[name]", r"\R'x 1'", r"\S'15'", r"\s'12'", r"\s'+2'",
        r"\s+'2'", r"\s[12]", r"\s[-2]", r"\s-[2]", r"\s(12", r"\V[HOME]", r"\VH", r"\V(HO", r"\X'ps: x'",
        r"\X|ps: x|", r"\Y[name]", r"\Yx", r"\Y(xx", r"\Z'a'",
    ];
    for escape in old {
        finds(&format!("a{escape} b\n"), &[]);
    }
    for escape in later {
        finds(&format!("a{escape} b\n"), &[(1, "is an escape of later formatters")]);
    }
    finds("\\(lq \\(zz\n", &[(1, "no character \\(lq"), (1, "no character \\(zz")]);
    finds(".if t \\D'c 1i'\n.ie \\n(.g \\[aq]\n.el x\n.ig\n\\[em]\n..\n.eo\n\\[em]\n", &[]);
}

fn dropped_text(document: &str) -> Option<(u32, String)> {
    let host = &mut Bare::default();
    let document = Document::read(&inputs(document.as_bytes()), host).unwrap();
    let mut messages = lint::dropped_text(&document, Some("s"), host);
    assert!(messages.len() <= 1, "{messages:?}");
    messages.pop().map(|found| (found.place.unwrap().line(), found.summary.unwrap()))
}

#[test]
fn a_keep_that_is_left_open_is_a_loss() {
    let (line, summary) = dropped_text(".PP\n.DS\na\n.DE\n.KS\nnever printed\n").unwrap();
    assert!(line == 5 && summary.contains(".KS is never closed by .KE, so the text"), "{summary}");
}

#[test]
fn text_that_looks_like_a_request_is_told_from_comments() {
    let texts = [
        "'Tis a good one",
        "'til we meet again",
        "'em all, he said",
        "'I said so,' she cried.",
        "'Hello'",
        "'80s music",
        "'' and then more",
        "... and so on",
        "...and so on",
        ". . . And then",
        ".5 inches long",
        ".profile is read first",
        ".XX A heading",
    ];
    for line in texts {
        let document = format!(".PP\nDear Sir,\n{line}\n");
        let (number, summary) = dropped_text(&document).expect(line);
        assert!(number == 3 && summary.contains(line) && summary.contains("platen lint"), "{summary}");
        finds(&document, &[(3, "begin it with \\&")]);
    }
    let idioms = "...\n'''\n''' A remark\n'\\\" a remark\n... \\\" a remark\n...ND June 1976\n....TM 75-1\n.\ta remark\n\
                  'br\n'sp 2\n.ftB\n.IX an entry\n.I some words\n.ig\n'Tis ignored\n..\n.TS\nl.\n.5 inch\n.TE\n";
    assert_eq!(dropped_text(&format!(".PP\nText.\n{idioms}.XX\n.XX 3\n")), None);
    finds(&format!(".PP\nText.\n{idioms}"), &[]);
    assert!(dropped_text("'Tis one\n'Twas two\n'Twill be three\n").unwrap().1.contains("and 2 more"));
}

#[test]
fn a_preprocessor_that_loses_text_says_so_except_as_in_1979() {
    let long_table = |last: &str| format!(".TS\nl.\n{}{last}\n.TE\n", "a\n".repeat(210));
    let cases = [
        ("tbl", ".TS\nl.\na\n", 1, ".TS is never closed"),
        ("tbl", ".TS\nl.\na\n.TS\nl.\nb\n.TE\n", 1, ".TS is never closed"),
        ("tbl", ".TS\nl.\nT{\na\nT} \n.TE\n", 3, "T{ is never closed"),
        (
            "tbl",
            ".TS\nl l.\na\tb\t\nc\td\te\nf\tg\th\n.TE\n",
            4,
            "`e` lies beyond the last column, and is dropped (and 1",
        ),
        ("tbl", ".TS\nl |.\na\tb\n.TE\n", 3, "`b` lies beyond"),
        ("tbl", ".TS\nl.\nT{\na\nT}\tb\n.TE\n", 5, "`b` lies beyond"),
        ("tbl", ".TS\nl l\n^ l.\na\tb\nc\td\n.TE\n", 5, "`c` stands where the format has ^"),
        ("tbl", &long_table("a\tb"), 213, "`b` lies beyond"),
        ("tbl", &long_table("T{\na\nT}"), 213, "no T{ after the first 200 rows"),
        ("neqn", "a\n.EQ\nx\nsome words\n", 2, ".EQ is never closed"),
        ("neqn", ".EQ\nx\nwords\n.EQ\ny\n.EN\n", 1, ".EQ is never closed"),
        ("neqn", ".EQ\ndelim $$\n.EN\ncosts $5\n.PP\nor $6\n", 4, "no closing delimiter"),
        ("neqn", ".EQ\ndelim $$\n.EN\n.EQ\nx $ y\n.EN\n", 4, "a delimiter ends this equation"),
        ("neqn", ".EQ\ndefine a 'x\n.EN\ntext\n.EQ\n' y\n.EN\n", 2, "definition of `a` runs past .EN"),
        ("neqn", ".EQ\nn =\nsize of x\n.EN\n", 3, "`size` takes `of` for a number"),
    ];
    for (stage, document, line, words) in cases {
        let (place, output) = (format!("standard input:{line}: "), run(stage, document).quiet());
        assert_eq!(run(&format!("{stage} --explain"), document).says(0, &[&place, words]).out, output);
        run("format", document).says(0, &[&place, words]);
        run("lint", document).says(1, &[&place, words]);
    }
}

#[test]
fn col_says_what_it_cannot_carry_out() {
    let far_back = format!("{}{}b\n", "a\n".repeat(200), "\x1b7".repeat(128));
    let cases = [
        ("a\nb", "drops the last line"),
        ("a\n\x1b7\x1b7b\n", "above the first line"),
        (&far_back, "more than 127 lines"),
        ("a\x1bUb\x0cc\n", "does not know: 2 in all"),
        (&format!("{}\n", "a".repeat(5000)), "beyond column 4096"),
    ];
    for (input, words) in cases {
        assert_eq!(run("col --explain", input).says(0, &[words]).out, run("col", input).quiet());
    }
    run("col --explain", far_back.replacen("\x1b7", "", 1)).quiet();
    run("col --explain", "\x1b4a\n\x1b7b\n\x1b4").quiet();
    run("format --col", ".nf\n.pl 300\na\n.sp 200\nb\n.sp -200\nc\n").says(0, &["col cannot go back"]);
}
