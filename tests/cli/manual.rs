//! `--man` finds the page that `man` would.

use crate::support::{Folder, Ran, feed};

/// The first word of the page, with the folder for a home and no variables of the tester's.
fn found(folder: &Folder, page: &str, variables: &[(&str, &str)]) -> String {
    let mut command = folder.command("render --man");
    command.arg(page).env("HOME", folder.path("")).env_remove("MANSECT").env("MANPATH", folder.path("man"));
    let ran = Ran::from(feed(command.envs(variables.iter().copied()), b""));
    ran.says(0, &[]).out.split_whitespace().next().unwrap().into()
}

#[test]
fn a_page_may_be_compressed_in_any_way_and_so_may_one_that_it_names() {
    for ending in ["bz2", "xz", "zst"] {
        let folder = Folder::with(&[
            ("man/man1/stub.1", ".so man1/a.1\n"),
            ("man/man1/more.1", ".nf\n.so man1/a.1\n"),
        ]);
        folder.write(
            &format!("man/man1/a.1.{ending}"),
            std::fs::read(format!("tests/compressed/1000.{ending}")).unwrap(),
        );
        assert_eq!(["a", "stub", "more"].map(|page| found(&folder, page, &[])), ["1"; 3]);
    }
}

#[test]
fn a_formatted_page_serves_where_there_is_no_source() {
    let folder = Folder::with(&[
        ("man/cat1/a.1", "formatted\n"),
        ("man/man3/a.3", "later\n"),
        ("man/cat8/b.0", "berkeley\n"),
        ("man/cat1/c.1", "formatted\n"),
        ("man/man1/c.1", "source\n"),
    ]);
    let pages = ["a", "b", "b(8)", "c"].map(|page| found(&folder, page, &[]));
    assert_eq!(pages, ["formatted", "berkeley", "berkeley", "source"]);
}

/// The message names the page itself, so it has not been read through the stub.
#[test]
fn a_stub_may_have_comments() {
    let folder = Folder::with(&[("man/man7/real.7", ".EQ\n{\n.EN\nwords\n")]);
    for stub in [".so man7/real.7 \\\" moved\n", ".\\\" old\r\n.\r\n.so\tman7/real.7\\\"\r\n\\# end\r\n"] {
        folder.write("man/man1/stub.1", stub);
        let ran = feed(folder.command("render --source --man stub").env("MANPATH", folder.path("man")), b"");
        Ran::from(ran).says(0, &["words", "man/man7/real.7:"]);
    }
}

#[cfg(unix)]
#[test]
fn the_settings_give_the_folders_and_the_order_of_the_sections() {
    let folder = Folder::with(&[
        ("man/man2/a.2", "call\n"),
        ("man/man3/a.3type", "type\n"),
        ("man/man3/a.3perl", "perl\n"),
        ("man/man3/a.3x", "curses\n"),
        ("always/man1/only-here.1", "always\n"),
        ("mapped/man1/only-here.1", "mapped\n"),
    ]);
    let top = folder.path("").display().to_string();
    let settings = format!(
        "MANDATORY_MANPATH {top}always\nMANPATH_MAP /odd/bin {top}mapped\nSECTION 1 2 3type 3 3perl\n"
    );
    folder.write(".manpath", settings);
    assert_eq!(["a", "a(3)", "a.3perl"].map(|page| found(&folder, page, &[])), ["call", "type", "perl"]);
    assert_eq!(found(&folder, "a", &[("MANSECT", "3:2:3type:3perl")]), "curses");
    assert_eq!(found(&folder, "only-here", &[("MANPATH", "")]), "always");
    assert_eq!(found(&folder, "only-here", &[("MANPATH", ""), ("PATH", "/odd/bin")]), "mapped");
}
