//! The tables of System III and V, and tables of any form that would be misread.

use crate::support;
use crate::support::{Folder, Ran};
use platen::termtab::{Termtab, TtyModes};

const TEXT: &str = include_str!("../../termtabs/samples/tab.wheel");
const C: &str = include_str!("../../termtabs/samples/tabwheel.c");

/// What both samples say, in our form.
const OURS: &str = r#"platen termtab 1
clear-modes crmod
horizontal-step 4
vertical-step 5
line-height 40
char-width 24
em 24
half-line 20
adjust-step 24
start ESC "@"
newline CR LF
half-up ESC "D"
half-down ESC "U"
line-up ESC LF
bold-on ESC "O"
bold-off ESC "&"
plot-on ESC "3"
plot-off ESC "4"
plot-up ESC LF
plot-down LF
plot-right " "
plot-left BS
"#;

fn read(source: impl AsRef<[u8]>) -> Result<(Termtab, Vec<String>), String> {
    let read =
        Termtab::parse_with_warnings("t", source.as_ref(), |_| Err(std::io::ErrorKind::NotFound.into()));
    let (table, warnings) = read.map_err(|error| error.to_string())?;
    Ok((table, warnings.iter().map(ToString::to_string).collect()))
}

#[track_caller]
fn clean(source: impl AsRef<[u8]>) -> Termtab {
    let (table, warnings) = read(source).unwrap();
    assert_eq!(warnings, [""; 0]);
    table
}

#[track_caller]
fn warning(source: &str) -> String {
    let [warning] = read(source).unwrap().1.try_into().unwrap();
    warning
}

#[track_caller]
fn changed(source: &str, old: &str, new: &str) -> String {
    assert!(source.contains(old), "{old}");
    source.replacen(old, new, 1)
}

fn in_v7_layout() -> String {
    changed(C, "/*iton*/\t\"\",\n/*itoff*/\t\"\",\n", "")
}

fn nroff(table: &str, document: &str) -> Ran {
    Folder::with(&[("table", table), ("in", &format!(".pl 1\n{document}\n"))]).run("nroff -Ttable in")
}

#[test]
fn system_v_text_is_read_field_by_field() {
    let glyphs = r#"
glyph \(hy 1 "-"
glyph \- 1 "-"
glyph \(bu 1 "o" BS "+"
glyph \(de 1 up 2 "o" down 2
glyph \(sq 3 "[ ]"
glyph 0227 1 " "
"#;
    let expected = clean(format!("{OURS}{glyphs}"));
    assert_eq!(clean(TEXT), expected);
    assert_eq!(clean(TEXT.replace('\n', "\r\n")), expected);
    assert_eq!(clean(changed(TEXT, "Halfline", "# a comment\nhalfline")), expected);
    assert_eq!(clean(changed(TEXT, "bset\t0\n", "")), expected);
    assert_eq!(clean(format!("{TEXT}*A 1 A\ndq 1 \\\"\nbu 1 x\n")), expected);
    assert_eq!(nroff(TEXT, r"a\ \(bu\-\fBb").quiet(), "\x1b@a o\x08+-\x1bOb\r\n");
}

#[test]
fn a_string_of_system_v_has_its_own_escapes() {
    let cases = [
        (r#"a"b"#, r#""a\"b""#),
        (r"\101\7\x42\\\t # comment", r#""A" BEL "B\\" HT"#),
        (r"%%%\134", r#""%\\""#),
        (r"\033%x", r#"ESC "%x""#),
        (r"\201\033%%\241", r#"right 1 ESC "%" left 1"#),
        (r"a\000b", r#""a""#),
    ];
    for (theirs, ours) in cases {
        let expected = clean(format!("{}glyph \\(ct 1 {ours}\n", clean(TEXT)));
        assert_eq!(clean(format!("{TEXT}ct 1 {theirs}\n")), expected, "{theirs}");
    }
    let with_letters = format!("{TEXT}__ 0 \"\"\n*a 1 a\n");
    assert_eq!(nroff(&with_letters, ".ul\n\\(*a\\-").quiet(), "\x1b@_\x08a-\r\n");
}

#[test]
fn what_is_not_used_of_a_later_table_is_told() {
    let italics = changed(TEXT, "iton\t\"\"", "iton\t\\033E");
    let ran = nroff(&italics, r"\fIa").says(0, &["table:19: iton and itoff are not used"]);
    assert_eq!(ran.out, "\x1b@_\x08a\r\n");
    assert!(warning(&changed(C, "/*iton*/\t\"\"", "\"\\033E\"")).starts_with("t:23: iton and itoff"));
    assert!(warning(&format!("{TEXT}tm 2 TM\n*A 1 a\n")).starts_with(r"t:34: \(tm \(*A: not used"));
    assert!(warning(&changed(TEXT, "bset\t0", "bset\t0100")).starts_with("t:2: V7's driver has no OFILL"));
    let in_utf8 = format!("{TEXT}em 1 %\\342%\\200%\\224\n");
    assert_eq!(
        nroff(&in_utf8, r"a\(emb").says(0, &[r"table:34: \(em: typed as with -Tlp"]).out,
        "\x1b@a-b\r\n"
    );
}

#[test]
fn a_bad_table_of_system_v_is_refused_at_its_line() {
    for (old, new, refusal) in [
        ("Hor\t4", "Hor\t0", "t:4: Hor is 0"),
        ("Hor\t4", "Hor\tINCH/60", "t:4: Hor takes a number"),
        ("Vert", "Hor", "t:5: Hor is given twice"),
        ("hlr", "hrl", "t:14: `hrl` is not a field"),
        ("twnl\t\"\\r\\n\"\n", "", "t: twnl is missing"),
        ("\"[ ]\"", "\"[ ]", "t:33: one string is needed"),
        ("\"[ ]\"", "[ ]", "t:33: one string is needed"),
        ("bu 1", "bu", "t:31: a character takes a name, a width"),
    ] {
        let error = read(changed(TEXT, old, new)).unwrap_err();
        assert!(error.starts_with(refusal), "{error}");
    }
    assert!(read(TEXT.split_once("charset").unwrap().0).unwrap_err().contains("ends before its `charset`"));
}

#[test]
fn both_layouts_of_c_are_told_apart() {
    let expected = clean(OURS);
    assert_eq!(clean(C), expected);
    assert_eq!(clean(in_v7_layout()), expected);
    assert_eq!(clean(format!("struct termtable {{ char *bdoff, *iton, *itoff; }};\n{C}")), expected);
    assert_eq!(nroff(C, "hello").quiet(), "\x1b@hello\r\n");
}

#[test]
fn the_modes_are_those_of_the_tables_own_system() {
    let kept = |source: &str, header: &str, modes: &str| {
        clean(changed(&changed(source, "#include <termio.h>", header), "ONLCR", modes))
            .modes_from(TtyModes::all())
    };
    assert_eq!(kept(C, "", "054"), !TtyModes::CRMOD);
    assert_eq!(kept(C, "#include <sys/termio.h>", "TAB3 | OLCUC"), !(TtyModes::XTABS | TtyModes::LCASE));
    assert_eq!(kept(C, "", "0177420").bits(), !0o177420);
    assert_eq!(kept(&in_v7_layout(), "", "04"), !TtyModes::LCASE);
    assert_eq!(kept(&in_v7_layout(), "#include <sgtty.h>", "CRMOD"), !TtyModes::CRMOD);
    assert_eq!(clean(changed(TEXT, "breset\t04", "breset\t01")).modes_from(TtyModes::empty()), TtyModes::RAW);
}

#[test]
fn glyphs_that_are_out_of_place_never_pass_in_silence() {
    let refusal = |source: String| read(source).unwrap_err();
    assert!(refusal(changed(C, "/*itoff*/\t\"\",\n", "")).contains("as if 15 strings came before them"));
    assert!(refusal(format!("struct termtable {{ char *bdoff; }};\n{C}")).contains("V7's layout has 14"));
    assert!(
        refusal(format!("struct s {{ char *left, *iton; }};\n{C}")).starts_with("t:1: iton comes after left")
    );
    assert!(warning(&changed(C, r#""\201m", "#, "")).starts_with(r#"t:40: from "m" on, glyphs type other"#));

    // As a table with two more strings would lie in a PDP-11's file.
    let mut compiled = clean(OURS).to_compiled().unwrap();
    let first_glyph = 2 * (8 + 9 + 14);
    compiled.copy_within(first_glyph..first_glyph + 2 * 222, first_glyph + 4);
    assert!(read(compiled).unwrap_err().contains("compiled form that is not read"));
}

#[test]
fn c_is_read_as_a_compiler_would() {
    let start = "/*twinit*/\t\"\\033@\",\n";
    for spelling in [
        "#ifdef 0\n\"x\",\n#endif\n\"\\033@\",\n",
        "#ifndef INCH\n\"x\",\n#else\n\"\\033@\",\n#endif\n",
        "#if 0\n#if 1\n\"x\",\n#else\n#error\n#endif\n#elif defined(INCH)\n\"\\033@\",\n#else\n\"y\",\n#endif\n",
        "#define A 1\n#undef A\n#if !A\n\"\\x1b@\", // it's \"\n#endif\n",
        "#define START \\\n \"\\e\\\n@\"\nSTART,\n",
    ] {
        assert_eq!(clean(changed(C, start, spelling)), clean(C), "{spelling}");
    }
    for (lines, refusal) in
        [("#if 1\n", "has no #endif"), ("#else\n", "has no #if"), ("#if A > 1\n", "a condition")]
    {
        assert!(read(format!("{lines}{C}")).unwrap_err().contains(refusal), "{lines}");
    }
    let in_latin_1: Vec<u8> =
        changed(C, "/*twrest*/\t\"\"", "\"\u{9b}\"").chars().map(|code| code as u8).collect();
    assert_eq!(clean(in_latin_1).finish_codes(), [0x9b]);
}

#[test]
fn a_high_code_in_a_glyph_is_warned_of_and_still_a_move() {
    for model in ["lp", "450"] {
        let table =
            |codes: &str| format!("platen termtab 1\nlike {model}\nglyph \\(sq 1 ESC \"L\" {codes}\n");
        let ran = nroff(&table("0202"), r"\(sq").says(0, &["table:3: a glyph cannot send a code above 0177"]);
        assert_eq!(ran.out, nroff(&table("right 2"), r"\(sq").out);
    }
    clean("platen termtab 1\nlike 450\nstart 0233\nglyph 0201 1 right 2 \"o\"\n");
    let cannot_plot = changed(TEXT, "\"\\0333\"", "\"\"");
    clean(&cannot_plot);
    assert!(warning(&format!("{cannot_plot}ct 1 \\233\n")).starts_with(r"t:34: \(ct: a glyph cannot send"));
    let cannot_plot = changed(C, "\"\\0333\"", "\"\"");
    assert!(
        warning(&changed(&cannot_plot, r"\001$", r"\001\234"))
            .starts_with(r#"t:31: "$": a glyph cannot send"#)
    );
    Termtab::builtins().for_each(|(_, table)| drop((clean(table.to_string()), clean(table.to_c_source()))));
}

#[test]
fn a_long_string_cannot_be_multiplied() {
    let source = format!("#define A \"{}\"\n{}", "a".repeat(400_000), "A ".repeat(50_000));
    assert!(read(source).unwrap_err().contains("the source does not end"));
}

#[test]
fn the_fuzzer_comes_through_every_cut_of_the_samples() {
    for sample in [TEXT, C] {
        let cuts = (0..sample.len()).step_by(3).map(|length| &sample.as_bytes()[..length]);
        let loaded =
            cuts.inspect(|cut| support::library::exercise("termtab", cut)).filter(|cut| read(cut).is_ok());
        assert!(loaded.count() < sample.len() / 30);
    }
}
