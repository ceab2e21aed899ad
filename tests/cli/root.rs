//! Where `--root` looks, and what it says when it finds nothing.

use crate::support::Folder;

const TEXT_TABLE: &str = include_str!("../../termtabs/samples/tab.wheel");
const C_TABLE: &str = include_str!("../../termtabs/samples/tabwheel.c");
const DOCUMENT: (&str, &str) = ("in", ".pl 1\nhello\n");

#[test]
fn a_package_is_found_in_systems_and_in_source_trees() {
    for file in [
        "usr/lib/tmac/tmac.x",
        "usr/share/lib/tmac/x",
        "share/tmac/tmac.x",
        "lib/tmac/tmac.x",
        "usr.lib/me/tmac.x",
        "usr/src/usr.lib/tmac/tmac.x",
        "ucb/vgrind/tmac.x",
        "tmac.x",
    ] {
        let folder = Folder::with(&[DOCUMENT, (&format!("old/{file}"), "theirs\n")]);
        assert_eq!(folder.run("format --root old -mx in").quiet(), "theirs hello\n", "{file}");
        assert_eq!(folder.run("nroff --safe --root old -mx in").quiet(), "theirs hello\n", "{file}");
    }
}

#[test]
fn what_is_installed_comes_before_sources_and_they_before_ours() {
    let folder = Folder::with(&[DOCUMENT, ("old/usr.lib/tmac/tmac.an", "source\n")]);
    assert_eq!(folder.run("nroff --root old -man in").quiet(), "source hello\n");
    folder.write("old/usr/share/tmac/tmac.an", "share\n");
    assert_eq!(folder.run("nroff --root old -man in").quiet(), "share hello\n");
    folder.write("old/usr/lib/tmac/tmac.an", "lib\n");
    assert_eq!(folder.run("nroff --root old -man in").quiet(), "lib hello\n");
    assert_eq!(folder.run("nroff --root old --edition bsd -T37 -man in").quiet(), "share hello\n");
}

#[test]
fn the_files_that_a_package_loads_are_found_too() {
    for (named, kept) in [
        ("/usr/share/tmac/tmac.more", "share/tmac/tmac.more"),
        ("/usr/lib/tmac/tmac.s", "share/tmac/tmac.s"),
        ("/usr/lib/me/more.me", "usr.lib/me/more.me"),
        ("/usr/lib/ms/s.more", "usr/share/ms/s.more"),
        ("/usr/lib/macros/more", "macros/more"),
        ("/usr/pub/eqnchar", "pub/eqnchar"),
    ] {
        let package = ("old/share/tmac/tmac.x", &*format!(".so {named}\n"));
        let folder = Folder::with(&[DOCUMENT, package, (&format!("old/{kept}"), "more\n")]);
        assert_eq!(folder.run("format --root old -mx in").quiet(), "more hello\n", "{named}");
    }
}

#[test]
fn the_references_of_the_tree_are_looked_up() {
    let folder = Folder::with(&[
        ("in", ".PP\nSee\n.[\nribbons\n.]\n"),
        ("old/dict/papers/all", "%A A. Typist\n%T On Ribbons\n%J Ink\n%D 1978\n"),
    ]);
    folder.run("format --root old in").says(0, &["Typist"]);
}

#[test]
fn a_search_that_fails_says_what_was_sought_where() {
    let folder = Folder::with(&[DOCUMENT, ("old/etc/x", ""), ("loads", ".so /usr/lib/no/such\n")]);
    for command in ["nroff", "format", "render"] {
        let ran = folder.run(&format!("{command} --root old -mx in"));
        let ran = ran.says(2, &["tmac.x was sought under old", "usr/lib/tmac", "share/tmac"]);
        assert!(!ran.err.contains("--root"), "{}", ran.err);
    }
    folder.run("format -mx in").says(2, &["--root"]);
    folder.run("format --root old -Tx in").says(2, &["tab.x", "under old", "usr/lib/nterm"]);
    folder.run("format --root old loads").says(2, &["/usr/lib/no/such: it is neither under old"]);
    assert_eq!(folder.run("nroff --root old loads").err, folder.run("nroff loads").err);
}

#[cfg(unix)]
#[test]
fn safe_still_confines_every_place() {
    let folder = Folder::with(&[
        ("doc/in", "hello\n"),
        ("doc/climbs", ".so /usr/lib/../../secret\n"),
        ("secret", "hidden\n"),
        ("old/share/tmac/.keep", ""),
        ("old/lib/.keep", ""),
    ]);
    std::os::unix::fs::symlink(folder.path("secret"), folder.path("old/share/tmac/tmac.x")).unwrap();
    for arguments in ["-mx doc/in", "doc/climbs"] {
        folder.run(&format!("format --root old {arguments}")).says(0, &["hidden"]);
        assert!(
            !folder.run(&format!("format --safe --root old {arguments}")).says(2, &[]).out.contains("hidden")
        );
    }
}

#[test]
fn a_table_is_found_in_each_form_and_listed() {
    for (file, table) in [
        ("usr/lib/nterm/tab.wheel", TEXT_TABLE),
        ("usr/share/lib/nterm/tab.wheel", TEXT_TABLE),
        ("usr.bin/troff/term/tabwheel.c", C_TABLE),
        ("usr/src/cmd/text/roff.d/terms.d/tabwheel.c", C_TABLE),
    ] {
        let folder = Folder::with(&[DOCUMENT, (&format!("old/{file}"), table)]);
        assert_eq!(folder.run("nroff --root old -Twheel in").quiet(), "\x1b@hello\r\n", "{file}");
        folder.run("termtab list --root old").says(0, &["\nwheel      old"]);
    }
}

#[test]
fn a_table_compiled_for_another_machine_is_passed_over_with_one_warning() {
    let for_68000: &[u8] = &[0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, b',', 0, 0, 0, 24, b'"'];
    let for_vax = [&[7, 1, 0, 0, 0, 0, 0, 0, 0, 4][..], &[0; 1000]].concat();
    for compiled in [for_68000, &for_vax] {
        let folder = Folder::with(&[DOCUMENT]);
        folder.write("old/usr/lib/term/tab37", compiled);
        folder.write("old/usr/lib/term/tabwheel", compiled);
        for command in ["format", "render -T37"] {
            let ran = folder.run(&format!("{command} --root old in"));
            let ran = ran.says(0, &["compiled form that is not read", "the built-in 37 is used"]);
            assert_eq!((ran.out.trim_end(), ran.err.lines().count()), ("hello", 1));
        }
        folder.run("format --root old -Twheel in").says(2, &["tabwheel: it is in a compiled form"]);
        folder.write("old/usr/lib/nterm/tab.wheel", TEXT_TABLE);
        folder.run("format --root old -Twheel in").says(0, &["tab.wheel is used instead", "\x1b@hello"]);
    }
}

#[test]
fn whose_package_it_is_and_where_a_guessed_one_was_sought_is_told() {
    let folder =
        Folder::with(&[("old/share/tmac/tmac.an", ""), ("page", ".TH A 1\n"), ("paper", ".pp\n.sh 1 a\n")]);
    folder.run("format --verbose --root old page").says(0, &["-man is old", "tmac.an"]);
    folder.run("format --verbose --root old -ms page").says(0, &["-ms is built in: old has no tmac.s"]);
    for command in ["format", "lint"] {
        let ran =
            folder.run(&format!("{command} --root old paper")).says(2, &["tmac.e was sought under old"]);
        assert!(!ran.err.contains("--root"));
    }
}
