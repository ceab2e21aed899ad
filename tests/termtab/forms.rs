//! Terminal tables in the forms of 1979, and in ours.

use std::path::{Path, PathBuf};

use crate::support;
use crate::support::Folder;
use platen::printer::Model;
use platen::termtab::Termtab;

fn parse(bytes: &[u8]) -> Termtab {
    Termtab::parse("table", bytes, |_| Err(std::io::ErrorKind::NotFound.into())).unwrap()
}

#[test]
fn every_table_comes_back_from_every_form() {
    for (name, table) in Termtab::builtins() {
        assert_eq!(&parse(table.to_string().as_bytes()), table, "{name}");
        let compiled = table.to_compiled().unwrap();
        assert_eq!(parse(&compiled).to_compiled().as_ref(), Some(&compiled), "{name}");
        assert_eq!(parse(table.to_c_source().as_bytes()).to_compiled(), Some(compiled), "{name}");
    }
    assert_eq!(Termtab::builtins().count(), 12);
}

/// A Diablo with a π of its own, which is the example of the VENIX guide.
fn table_in_c() -> Folder {
    let start = r#"
#define INCH 240
struct { int bset; int breset; int Hor; int Vert; int Newline; int Char; int Em; int Halfline; int Adj;
    char *twinit, *twrest, *twnl, *hlr, *hlf, *flr, *bdon, *bdoff, *ploton, *plotoff, *up, *down, *right, *left;
    char *codetab[256-32]; int zzz;
} t = {
/*bset*/ 0, /*breset*/ 0177420, INCH/60, INCH/48, INCH/6, INCH/10, INCH/10, INCH/12, INCH/10,
"\0334", "\0334", "\015\n", "\033D", "\033U", "\033\n", "", "", "\0333", "\0334", "\033\n", "\n", " ", "\b",
#include "codes"
"#;
    let pi = r#""\001\303'\203'\243\341'\203'\243\341~\201~\201~\201~\341\243","#;
    let glyph = |slot: u8| match slot {
        0o247 => format!("{pi}\n"),
        _ if slot.is_ascii_alphanumeric() => format!("\"\\201{}\",\n", char::from(slot)),
        _ => "\"\\001 \",\n".into(),
    };
    Folder::with(&[
        ("tabmine.c", start),
        ("codes", &((b' '..=u8::MAX).map(glyph).collect::<String>() + "0};\n")),
    ])
}

#[test]
fn the_guides_pi_is_plotted_as_it_says() {
    let folder = table_in_c();
    folder.write("pi", ".sp\na\\(*pb\n");
    let paper = Model::named("450").unwrap().print(folder.run("nroff -Ttabmine.c pi").quiet().as_bytes());
    let strikes: Vec<_> =
        paper.strikes().map(|strike| (strike.glyph, strike.at.x.0 - 24, strike.at.y.0 - 40)).collect();
    let legs = [('\'', 0, 15), ('\'', 12, 15), ('\'', 0, 10), ('\'', 12, 10)];
    let bar = [('~', 0, 5), ('~', 4, 5), ('~', 8, 5), ('~', 12, 5)];
    assert_eq!(strikes, [&[('a', -24, 0)][..], &legs, &bar, &[('b', 24, 0)]].concat());
}

#[test]
fn a_converted_table_types_the_same_and_is_found_under_the_root() {
    let folder = table_in_c();
    folder.write("pi", "a\\(*p \\fIb\\fP\\uc\\d\n");
    folder.write("old/usr/lib/term/.keep", "");
    folder.run("termtab convert tabmine.c --output mine.termtab").quiet();
    folder.run("termtab convert mine.termtab --to compiled --output old/usr/lib/term/tabmine").quiet();
    let expected = folder.run("nroff -T tabmine.c pi").quiet();
    assert_eq!(folder.run("nroff -Tmine.termtab pi").quiet(), expected);
    assert_eq!(folder.run("nroff --root old -Tmine pi").quiet(), expected);
    folder.run("termtab list --root old").says(0, &["mine ", "450-12-8"]);
    folder.run("trace -Tmine.termtab pi").says(0, &["Diablo 1620"]);
}

#[test]
fn a_bad_table_is_refused_with_its_place_and_the_reason() {
    let compiled = Termtab::builtin("37").unwrap().to_compiled().unwrap();
    let tables: [&[u8]; 7] = [
        b"platen termtab 1\nlike 37\nem 0\n",
        b"platen termtab 1\nlike 37\nhalf-up ESCAPE\n",
        b"platen termtab 1\nlike 99\n",
        b"platen termtab 2\n",
        b"struct { int a; } t = { 0, 0,\n 24/0 };\n",
        b"#include \"missing\"\n",
        &compiled[..100],
    ];
    let folder = Folder::with(&[]);
    let refusal = |table: &&[u8]| {
        folder.write("bad", table);
        folder.run("termtab show ./bad").says(2, &["./bad"]).err
    };
    insta::assert_snapshot!(tables.iter().map(refusal).collect::<String>());
}

fn old_tables(variable: &str, folder: &str) -> Vec<(String, Termtab)> {
    let root = PathBuf::from(std::env::var_os(variable).expect("the variable names an old system's tree"));
    let load = |path: &Path| {
        Some((path.file_name()?.to_str()?.strip_prefix("tab")?.into(), parse(&std::fs::read(path).unwrap())))
    };
    support::files_in(root.join(folder)).iter().filter_map(|path| load(path)).collect()
}

#[test]
#[ignore = "needs V7ROOT"]
fn the_compiled_tables_of_v7_are_ours() {
    let tables = old_tables("V7ROOT", "usr/lib/term");
    for (name, table) in &tables {
        assert_eq!(table.to_compiled(), Termtab::builtin(name).unwrap().to_compiled(), "{name}");
    }
    assert_eq!(tables.len(), 12);
}

#[test]
#[ignore = "needs BSDROOT"]
fn the_compiled_tables_of_berkeley_load() {
    assert_eq!(old_tables("BSDROOT", "usr/share/term").len(), 33);
}

#[test]
#[ignore = "needs BSDROOT"]
fn the_sources_of_berkeley_give_its_compiled_tables() {
    let root = PathBuf::from(std::env::var_os("BSDROOT").expect("the variable names an old system's tree"));
    let sources = root.join("usr/usr.bin/roff/nroff_term");
    let read = |name: &str| std::fs::read(sources.join(name));
    let mut compared = 0;
    for (name, compiled) in old_tables("BSDROOT", "usr/share/term") {
        let Ok(source) = read(&format!("tab{name}.c")) else { continue };
        assert_eq!(Termtab::parse_with_warnings(&name, &source, read), Ok((compiled, Vec::new())), "{name}");
        compared += 1;
    }
    assert_eq!(compared, 25);
}
