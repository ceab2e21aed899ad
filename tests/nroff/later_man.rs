//! -man as it is now. Each expected body is what groff 1.22.4 prints with its own -man, at the same measures.

use crate::support;
use crate::support::{Folder, run};

const PAGE_LINES: usize = 66;

/// The lines as they are typed, without underlines or second strikes.
fn typed(page: &str) -> Vec<String> {
    let output = run("format --edition later -man -Tlp --col", page).quiet();
    let last_strikes = |line: &str| {
        let mut text = String::new();
        for key in line.chars() {
            match key {
                '\x08' => drop(text.pop()),
                '\t' => text.push_str(&" ".repeat(8 - text.len() % 8)),
                _ => text.push(key),
            }
        }
        text.trim_end().to_owned()
    };
    output.lines().map(last_strikes).collect()
}

/// The head, the text and the foot of one sheet, with single spaces.
fn words(sheet: &[String]) -> Vec<String> {
    let lines = sheet.iter().filter(|line| !line.is_empty());
    lines.map(|line| Vec::from_iter(line.split_whitespace()).join(" ")).collect()
}

fn body(page: &str) -> String {
    let lines = typed(&format!(".nr IN 7n\n.TH T 1\n.nh{page}"));
    assert_eq!(lines.len(), PAGE_LINES);
    lines[6..PAGE_LINES - 6].join("\n").trim_matches('\n').to_owned()
}

#[track_caller]
fn assert_body(page: &str, expected: &str) {
    assert_eq!(body(page), expected.trim_matches('\n'));
}

#[test]
fn headings() {
    let page = r"
.SH ONE two 3 4 5 6 7 8 9 ten
.sp
text
.SS
Next line
.PP
text
.SH
LAST
text
";
    let expected = r"
ONE two 3 4 5 6 7 8 9 ten
       text

   Next line
       text

LAST
       text
";
    assert_body(page, expected);
}

#[test]
fn plain_paragraphs() {
    let page = r"
.SH A
one
.PP
two
.LP
three
.P
four
.PD 0
.PP
five
.PD
.PP
six
";
    let expected = r"
A
       one

       two

       three

       four
       five

       six
";
    assert_body(page, expected);
}

#[test]
fn tags() {
    let page = r"
.SH A
.TP
fitsin
one
.TP
toolong
two
.TP 3
.B a
.TQ
.B b
three
.TP 9
.B joi\c
.I ned
four
.TP
alone
.PP
five
";
    let expected = r"
A
       fitsin one

       toolong
              two

       a
       b  three

       joined   four

       alone

       five
";
    assert_body(page, expected);
}

#[test]
fn a_tag_of_two_lines() {
    let page = r"
.SH A
.TP
one two three four five six seven eight nine ten eleven twelve
text
";
    let expected = r"
A
       one two three four five six seven eight nine ten eleven
       twelve
              text
";
    assert_body(page, expected);
}

#[test]
fn indented_and_hanging_paragraphs() {
    let page = r#"
.SH A
.IP 1. 4
one
.IP
two
.IP "" 2
three
.HP 5
one two three four five six seven eight nine ten eleven twelve
.PP
.IP x
four
"#;
    let expected = r#"
A
       1.  one

           two

         three

       one two three four five six seven eight nine ten eleven
            twelve

       x      four
"#;
    assert_body(page, expected);
}

#[test]
fn nested_margins() {
    let page = r"
.SH A
.RS
one \n[an-margin]
.RS 2
two
.RS 3
three
.RE
two
.RS -4
out
.RE 2
one
.RE
none
.RE
none
.RS
.SH B
none
";
    let expected = r"
A
              one 336
                two
                   three
                two
            out
              one
       none
       none

B
       none
";
    assert_body(page, expected);
}

#[test]
fn a_margin_follows_the_prevailing_indent() {
    let page = r"
.SH A
.TP 3
a
one
.RS
two
.RE
.IP b
three
";
    let expected = r"
A
       a  one
          two

       b  three
";
    assert_body(page, expected);
}

#[test]
fn examples_and_tabs() {
    let page = r"
.SH A
one
.EX
two
  three
.ta 2n
a	b
.DT
a	b
.EE
four
five
";
    let expected = r"
A
       one
       two
         three
       a b
       a    b
       four five
";
    assert_body(page, expected);
}

#[test]
fn synopses() {
    let page = r#"
.SH A
.SY command
.OP \-a
.OP \-b file
one two three four five six seven eight nine ten eleven twelve
.SY other
.OP \-c
.YS
.SY "a third"
x
.YS
.PP
text
"#;
    let expected = r"
A
       command [-a] [-b file] one two three four five six seven
               eight nine ten eleven twelve
       other [-c]

       a third x

       text
";
    assert_body(page, expected);
}

#[test]
fn links() {
    let page = r"
.SH A
.UR http://a.example/
text
.UE ,
.UR http://b.example/
.UE
or
.MT c@example
Name
.ME .
";
    let expected = r"
A
       text <http://a.example/>, <http://b.example/> or Name
       <c@example>.
";
    assert_body(page, expected);
}

#[test]
fn asciidoctor_links() {
    let page = r"
.de URL
unused
..
.als MTO URL
.mso www.tmac
.am URL
.ad l
..
.LINKSTYLE blue R [ ]
.SH A
.URL http://a.example/ text ,
.MTO b@example Name
.FTP ftp://c.example/ file .
";
    let expected = r"
A
       text [http://a.example/], Name [b@example] file
       [ftp://c.example/].
";
    assert_body(page, expected);
}

#[test]
fn fonts() {
    let page = r"
.SH A
.B \En(.f \En(.f \En(.f
.I \En(.f \En(.f \En(.f
.SB \En(.f \En(.f \En(.f
.SM \En(.f \En(.f \En(.f
.BR \En(.f \En(.f \En(.f
.BI \En(.f \En(.f \En(.f
.IR \En(.f \En(.f \En(.f
.IB \En(.f \En(.f \En(.f
.RB \En(.f \En(.f \En(.f
.RI \En(.f \En(.f \En(.f
\n(.f
.br
.B
\n(.f
\n(.f
.I
\n(.f
\n(.f
.SB
\n(.f
\n(.f
";
    let expected = r"
A
       3 3 3 2 2 2 3 3 3 1 1 1 313 323 212 232 131 121 1
       3 1 2 1 3 1
";
    assert_body(page, expected);
}

#[test]
fn any_number_of_arguments() {
    let page = r#"
.SH A
.B a b c d e f g h i j k
.BR a b c d e f g h i j "k l"
.RI a b c d e f g h
"#;
    let expected = r#"
A
       a b c d e f g h i j k abcdefghijk l abcdefgh
"#;
    assert_body(page, expected);
}

#[test]
fn docbook_titles() {
    let page = r"
.SH A
one
.it 1 an-trap
.nr an-no-space-flag 1
.nr an-break-flag 1
.br
.B Note
.sp
two
";
    let expected = r"
A
       one
       Note
       two
";
    assert_body(page, expected);
}

#[test]
fn strings() {
    let page = r#"
.SH A
\*(lqa\*(rq b\*R c\*S
"#;
    let expected = r#"
A
       "a" b(R) c
"#;
    assert_body(page, expected);
}

#[test]
fn tables_and_equations() {
    let page = r"
.SH A
one
.TS
tab(:);
l l.
a:b
.T&
r l.
ccc:d
.TE
two
.EQ
x
.EN
three
";
    let expected = r"
A
       one

       a     b
       ccc   d
       two x three
";
    assert_body(page, expected);
}

/// From groff_man(7) of groff 1.23, which added the macro.
#[test]
fn a_reference_to_another_page() {
    assert_body("\n.MR ls 1 ,\n.MR cat 1\n", "       ls(1), cat(1)");
}

#[test]
fn many_arguments_still_alternate() {
    let output = run("format --edition later -man -Tlp", ".TH T 1\n.RI a b c d e f g h i\n").quiet();
    assert!(output.contains("a_\x08bc_\x08de_\x08fg_\x08hi"), "{output:?}");
}

#[test]
fn small_type_is_one_point_less() {
    let page = ".TH T 1\n.SM \\\\n(.s\n\\n(.s\n.SB \\\\n(.s\n\\n(.s\n.SM\n\\n(.s\n\\n(.s\n";
    let output = run("troff -a --edition later -man", page).quiet();
    assert!(output.contains("9 10 9 10 9 10"), "{output}");
}

#[test]
fn the_head_and_the_foot() {
    let cases = [
        (".TH A 1 date source volume", "A(1) volume A(1)", "source date 1"),
        (".TH A", "A A", "1"),
        (".TH A 8", "A(8) System Manager's Manual A(8)", "1"),
        (".TH A 8 date source \"\"", "A(8) A(8)", "source date 1"),
        (".TH A n\n.AT", "A(n) A(n)", "7th Edition 1"),
        (".TH A n\n.AT 5 2", "A(n) A(n)", "System V Release 2 1"),
        (".TH A n\n.UC", "A(n) A(n)", "3rd Berkeley Distribution 1"),
        (".TH A n\n.UC 6", "A(n) A(n)", "4.3 Berkeley Distribution 1"),
        (".de PT\n.tl 'top'\n..\n.de BT\n.tl 'end'\n..\n.TH A 1", "top", "end"),
        ("\n.TH A n", "A(n) A(n)", "1"),
    ];
    for (start, head, foot) in cases {
        assert_eq!(words(&typed(&format!("{start}\ntext\n"))), [head, "text", foot], "{start}");
    }
}

#[test]
fn long_titles_are_not_struck_over_each_other() {
    let [name, source, date] = [("N", 30), ("s", 50), ("d", 20)].map(|(letter, count)| letter.repeat(count));
    let sheet = typed(&format!(".TH {name} 6 {date} {source}\ntext\n"));
    assert_eq!(
        words(&sheet),
        [format!("{name}(6) Games Manual"), "text".into(), source, format!("{date} 1")]
    );
    assert_eq!(sheet.len(), PAGE_LINES);
}

#[test]
fn each_page_begins_a_sheet_and_keeps_its_own_foot() {
    let lines = typed(".TH A n a\none\n.bp\ntwo\n.TH B n b\nthree\n");
    let sheets = Vec::from_iter(lines.chunks(PAGE_LINES).map(words));
    let expected = [["A(n) A(n)", "one", "a 1"], ["A(n) A(n)", "two", "a 2"], ["B(n) B(n)", "three", "b 1"]];
    assert_eq!(sheets, expected);
}

#[test]
fn registers_set_the_numbers_of_the_pages() {
    let feet = |flags: &str| {
        let output =
            run(&format!("nroff --edition later -man {flags}"), ".TH A n a\nx\n.TH B n b\ny\n").quiet();
        let lines = Vec::from_iter(output.lines().map(String::from));
        Vec::from_iter(lines.chunks(PAGE_LINES).filter_map(|sheet| words(sheet).pop()))
    };
    assert_eq!(feet("-rP5"), ["a 5", "b 5"]);
    assert_eq!(feet("-rC1"), ["a 1", "b 2"]);
    assert_eq!(feet("-rC1 -rD1"), ["a 1", "2 b"]);
}

#[test]
fn a_missing_tag_loses_no_text() {
    assert_body("\n.TP\n.SH A\none\n.TP\n.RS\ntwo\n.RE\n.TP\n", "A\n       one\n\n              two");
}

#[test]
fn a_deep_indent_leaves_room_for_text() {
    assert_body("\n.RS 70\ntext\n", &format!("{:45}text", ""));
}

#[test]
fn ours_comes_before_an_old_tree() {
    let folder = Folder::with(&[("old/usr/lib/tmac/tmac.an", "theirs\n"), ("page", ".TH A 6\ntext\n")]);
    assert!(folder.run("nroff --root old -man page").quiet().contains("theirs"));
    assert!(folder.run("nroff --root old --edition later -man page").quiet().contains("Games Manual"));
}

/// The papers have no sentence that the later language ends differently.
#[test]
fn ms_sets_the_same_in_the_later_edition() {
    for paper in ["body", "columns-footnote", "references", "accents", "sizes", "cover-sheet"] {
        let set = |edition| {
            let arguments = format!("troff -t --edition {edition} -ms golden/ms/{paper}.ms");
            support::feed(support::platen().args(arguments.split(' ')), b"").stdout
        };
        assert!(!set("v7").is_empty());
        assert!(set("v7") == set("later"), "{paper}");
    }
}

#[test]
fn a_typeset_bullet_stays_on_the_line_of_its_text() {
    let output = run("troff -a --edition later -man", ".TH A 1\n.SH B\n.IP \\(bu 2\ntext\n").quiet();
    assert!(output.lines().any(|line| line.contains("\\(bu") && line.ends_with("text")), "{output}");
}

#[test]
fn a_link_that_is_joined_to_the_text_before_it_gains_no_hyphen() {
    let links = [
        (".UR https://example.org/ribbons\n.UE .", "<https://example.org/ribbons>."),
        (".URL https://example.org/ribbons \"\" .", "<https://example.org/ribbons>."),
        (".MT the.workshop@example.org\n.ME .", "<the.workshop@example.org>."),
        (".MTO the.workshop@example.org", "<the.workshop@example.org>"),
        (".MR ribbonwinding 1 .", "ribbonwinding(1)."),
        (".BR \\%ribbonwinding (1)", "ribbonwinding(1)"),
    ];
    let text = "For further particulars about winding ribbons, see";
    for ((link, typed), bracket) in links.into_iter().flat_map(|link| [(link, ""), (link, "(")]) {
        let page = format!("\n.mso www.tmac\n.hy\n.PP\n{text} {bracket}\\c\n{link}\n");
        assert_body(&page, &format!("       {text}\n       {bracket}{typed}"));
    }
}

#[test]
fn an_optional_hyphen_is_one_only_after_a_character() {
    let cases = [
        (r"\&", "aaaa bbbb cccc|documentation"),
        (r"x\&", "aaaa bbbb cccc|xdocumentation"),
        (r"x\|", "aaaa bbbb cccc|xdocumentation"),
        (r"x\~", "aaaa bbbb cccc|x documentation"),
        (r"x\ ", "aaaa bbbb cccc|x documentation"),
        (r"x\h'1n'", "aaaa bbbb cccc|x documentation"),
        ("x\\c\n", "aaaa bbbb cccc|xdocumentation"),
        (r"x\:", "aaaa bbbb cccc x|documentation"),
        (r"x\fR", "aaaa bbbb cccc x-|documentation"),
        ("x\\c\ny", "aaaa bbbb cccc xy-|documentation"),
    ];
    let lines = |edition: &str, before: &str| {
        let document = format!(".ll 20n\n.na\naaaa bbbb cccc {before}\\%documentation\n");
        Vec::from_iter(run(&format!("nroff --edition {edition}"), document).quiet().trim().lines()).join("|")
    };
    cases.into_iter().for_each(|(before, expected)| assert_eq!(lines("later", before), expected, "{before}"));
    assert_eq!(lines("v7", "x\\c\n"), "aaaa bbbb cccc x-|documentation");
}

#[test]
fn a_tag_in_a_tables_cell_has_its_text_beside_it() {
    let table = |width: usize| {
        let cells = "T{\n.IP * 2\none\n.IP * 2\ntwo\nT}@T{\n.TP 6\ntag\nbody\nT}";
        body(&format!(
            "\n.SH PARTS\n.TS\ntab(@);\nlw({width}n) lw({width}n).\n{cells}\n.TE\n.TP\nafter\nall\n"
        ))
    };
    let expected = "
PARTS
              * one                       tag   body

              * two

       after  all";
    assert_eq!(table(25), expected.trim_matches('\n'));
    // Here groff keeps the page's margin in each cell, and leaves the text no room.
    assert!(table(16).contains("\n           * one          tag   body\n"), "{}", table(16));
}
