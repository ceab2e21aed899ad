//! Tables as mandoc's tbl(7) and groff's tbl(1) describe them, under `--edition later`.

use crate::support::{Ran, run};

/// What a table types on a line of 40 columns, with what tbl said of it. `setup` comes before it.
fn type_after(setup: &str, table: &str) -> Ran {
    let document = format!(".ll 40\n.nh\n.na\n{setup}.TS\n{table}\n.TE\n");
    let Ran { status, out, err } = run("tbl --edition later --explain", document);
    let typed = run("col -b -x", run("nroff --edition later -Tlp", out).quiet()).quiet();
    let lines: Vec<&str> = typed.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
    Ran { status, out: lines.join("\n"), err }
}

#[track_caller]
fn assert_types(table: &str, lines: &[&str]) {
    assert_eq!(type_after("", table).quiet(), lines.join("\n"));
}

#[test]
fn options_are_in_any_case_and_separated_in_any_way() {
    assert_types("Centre,\tTAB (:) nokeep NoWarn;\nl l.\nab:c", &["                 ab   c"]);
    assert_eq!(type_after("", "left tab(;);\nl l.\na;b").says(0, &["no option `left`"]).out, "a   b");
}

#[test]
fn nospaces_trims_entries_and_the_marks_of_blocks() {
    assert_types("nospaces tab(:);\nr l.\n a : T{ \nb\nT} \nccc:\\ d", &["  a   b", "ccc    d"]);
}

#[test]
fn numbers_line_up_at_the_decimal_point_whatever_escapes_they_have() {
    assert_types("decimalpoint(,);\nn.\n1.000,5\n2,25", &["1.000,5", "    2,25"]);
    assert_types("n.\n\\f3100\\f1\n\\[u0041]2.5\n\\s-13\\s0\n4\\&567", &["100", " A2.5", "  3", "  4567"]);
}

#[test]
fn x_shares_out_the_rest_of_the_line() {
    let table = "tab(:);\nlx r.\nT{\none two three four five six seven eight\nT}:end";
    assert_types(table, &["one two three four five six seven    end", "eight"]);
    assert_eq!(type_after(".in 10\n", "lx rx.\na\tb").quiet().len(), 39);
}

#[test]
fn a_block_that_spans_an_expanding_column_is_as_wide_as_the_table() {
    let table = "l s\nl lx.\nT{\none two three four five six seven eight nine\nT}\na\tb";
    assert_types(table, &["one two three four five six seven eight", "nine", "a   b"]);
}

#[test]
fn z_does_not_widen_its_column() {
    assert_types("lz l\nl l.\noverhanging\na\tb", &["overhanging", "a   b"]);
}

#[test]
fn an_entry_that_spans_rows_is_at_the_top_the_middle_or_the_bottom() {
    assert_types(
        "lt l ld l\n^ ^ ^ l.\nt\tm\td\t1\n\t\t\t2\n\t\t\t3",
        &["t           1", "    m       2", "        d   3"],
    );
}

#[test]
fn fonts_are_named_in_every_way() {
    let script =
        run("tbl --edition later", ".TS\nlf(CW lf[CR] lf(CBI) lbi lfI lfB.\na\tb\tc\td\te\tf\n.TE\n").quiet();
    for entry in [r"\f(CWa", r"\f(CRb", r"\f[CBI]c", r"\f(BId", r"\fIe", r"\fBf"] {
        assert!(script.contains(entry), "{entry}");
    }
    assert_types("lf(CW\tlp-1 lw(1i) lu.\n1\t2\tc", &["1   2   c"]);
}

#[test]
fn blocks_hold_requests_and_call_their_macro() {
    let table = "lm(first) l.\nT{\none\n.br\n.\\\" a remark\ntwo\nT}\tT{\n.nf\nx\ny\nT}";
    assert_eq!(type_after(".de first\n*\n..\n", table).quiet(), "* one   x\ntwo     y");
}

#[test]
fn rules_have_lines_of_their_own() {
    assert_types(
        "box;\nl l.\na_b\tc\n_\nd\te",
        &["----------", "|a_b   c |", "|--------|", "|d     e |", "----------"],
    );
    assert_types("l l\n= =\nl l.\na\tb\nc\t\\_", &["a   b", "=====", "c   -"]);
}

#[test]
fn a_superscript_does_not_move_the_rules_on_a_terminal_without_half_lines() {
    assert_types(
        "box;\nl l.\na\tT{\nx\\u1\\d\nT}\nb\tc",
        &["---------", "|a   x1 |", "|b   c  |", "---------"],
    );
}

#[test]
fn new_formats_begin_at_once_and_may_add_columns() {
    assert_types("l\nc\nc.\nlong\n.T&\nr l l l.\na\tb\tc\td", &["long", "   a   b   c   d"]);
    // A bar at the end of one line of formats is not the edge of the table.
    assert_types("l |\nl l.\na\nb\tc", &["a |", "b   c"]);
}

#[test]
fn nothing_in_one_entry_swallows_the_next() {
    assert_types("tab(:);\nl l l l.\na\\c:b\tc:d\\:e:f \\\" g:h", &["a   b c   de   f"]);
}

#[test]
fn there_may_be_any_number_of_columns_formats_rows_and_blocks() {
    let numbers = |count: usize| (0..count).map(|number| number.to_string()).collect::<Vec<_>>();
    let words = |table: String| {
        type_after("", &table).quiet().split_whitespace().map(String::from).collect::<Vec<_>>()
    };
    assert_eq!(words(format!("{}.\n{}", "n1 ".repeat(100), numbers(100).join("\t"))), numbers(100));
    let blocks: Vec<String> = numbers(700).iter().map(|number| format!("T{{\n{number}\nT}}")).collect();
    assert_eq!(words(format!("{}l.\n{}", "l\n".repeat(300), blocks.join("\n"))), numbers(700));
}

/// Pages of that many lines, each with a head.
fn pages(length: usize) -> String {
    format!(".pl {length}\n.de h\n'sp\nhead\n'sp\n..\n.de f\n'bp\n..\n.wh 0 h\n.wh -2 f\n.nf\n")
}

const TWO_LINES: &str = "T{\na\n.br\nb\nT}";

#[test]
fn a_page_may_end_anywhere_in_a_box() {
    for (row, lines) in [(TWO_LINES, &["|a | c |", "|b |   |"][..]), ("a", &["|a | c |"])] {
        let table = format!("allbox;\nl l.\n{}", format!("{row}\tc\n").repeat(20).trim_end());
        for length in 12..18 {
            let typed = type_after(&pages(length), &table).quiet();
            let text: Vec<&str> =
                typed.lines().filter(|line| !line.contains('-') && *line != "head").collect();
            assert_eq!(text, lines.repeat(20), "{length}");
            assert!(typed.matches("head").count() > 3);
        }
    }
}

#[test]
fn an_entry_at_the_top_of_a_span_is_on_its_first_page() {
    let rows = format!("\t{TWO_LINES}\n").repeat(12);
    for entry in ["S", "T{\nS\nT}"] {
        for length in 12..18 {
            let typed =
                type_after(&pages(length), &format!("allbox;\nlt l\n^ l.\n{entry}{}", rows.trim_end()));
            let typed = typed.quiet();
            assert_eq!(typed.lines().find(|line| line.contains('|')), Some("|S | a |"));
            assert_eq!(typed.matches('S').count(), 1);
        }
    }
}

#[test]
fn a_span_is_as_tall_as_the_block_at_its_top() {
    assert_types(
        "box;\nlt l\n^ l\nl l.\nT{\n.nf\n1\n2\n3\nT}\ta\n\tb\nc\td",
        &["--------", "|1   a |", "|2   b |", "|3     |", "|c   d |", "--------"],
    );
}

#[test]
fn a_page_is_started_only_for_a_short_box() {
    let line_after_text = |rows: usize| {
        let table = format!("allbox;\nl.\n{}", vec![TWO_LINES; rows].join("\n"));
        type_after(&(pages(40) + "text\n.sp 25\n"), &table).quiet().lines().nth(2).unwrap().to_owned()
    };
    assert_eq!([2, 4, 20].map(line_after_text), ["----", "head", "----"]);
}

#[test]
fn unicode_and_longer_macros_pass_through() {
    assert!(run("tbl --edition later", ".TS\nl.\né→語\n.TE\n").quiet().contains("é→語"));
    assert_eq!(run("tbl --edition later", ".TSTART\né\n").quiet(), ".TSTART\né\n");
}

#[test]
fn no_table_is_rejected() {
    assert_types("s ^ l(12)b.\n\\^\ta\tb", &["   a   b"]);
    assert_types(".\\\" a remark\ntab(:);\n\nl l\n.\na:b", &["a   b"]);
    assert_eq!(type_after("", "l q l.\na\tb").says(0, &["`q` means nothing"]).out, "a   b");
    assert_eq!(type_after("", "l.\nT{\na").says(0, &["never closed"]).out, "a");
    assert_eq!(type_after("", "l.\na\tT{\nb\nT}\nc").says(0, &["beyond the last column"]).out, "a\nc");
    type_after("", "l l").says(0, &["the formats have no end"]);
}

#[test]
fn a_table_of_little_but_spans_is_stopped_at_the_limit_on_work() {
    let table = format!(".TS\nallbox;\nl{}.\n{}.TE\n", "s".repeat(3000), "\n".repeat(100));
    assert!(run("tbl --edition later", table).err.contains("--max-work"));
}
