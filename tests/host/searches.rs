//! The library finds tables, packages, pages and pairs through a host alone, with no real files.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use platen::host::{Asker, FileKind, Host, Places};
use platen::input::{Input, Text};
use platen::manual::ManualSearch;
use platen::message::{Message, Status};
use platen::nroff::{self, Date, Edition, Options};
use platen::termtab::{SearchError, Termtab};
use platen::verify::{Pair, Pairs};

/// Files in memory, with an old system's tree at `old`.
struct Memory {
    files: BTreeMap<PathBuf, String>,
    places: Places,
    said: Vec<String>,
}

fn memory(files: &[(&str, &str)]) -> Memory {
    let mut places = Places::around([]);
    places.root = Some("old".into());
    let files = files.iter().map(|&(path, text)| (path.into(), text.into())).collect();
    Memory { files, places, said: Vec::new() }
}

impl Host for Memory {
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        let text = self.files.get(&self.places.locate(path, asker, self)?).ok_or(io::ErrorKind::NotFound)?;
        Ok(Box::new(io::Cursor::new(text.clone())))
    }

    fn report(&mut self, message: Message) {
        self.said.extend(message.summary);
    }

    fn kind_of(&self, path: &Path) -> Option<FileKind> {
        let found = self.files.keys().find(|file| file.starts_with(path))?;
        Some(if found == path { FileKind::File } else { FileKind::Folder })
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<(OsString, FileKind)>> {
        let names = self.files.keys().filter_map(|file| file.strip_prefix(folder).ok()?.iter().next());
        let entries = names.filter_map(|name| Some((name.into(), self.kind_of(&folder.join(name))?)));
        Ok(entries.collect::<BTreeMap<_, _>>().into_iter().collect())
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        self.kind_of(path).map(|_| path.into()).ok_or(io::ErrorKind::NotFound.into())
    }
}

#[test]
fn a_table_is_sought_in_the_tree_and_then_among_our_own() {
    let source = Termtab::builtin("450").unwrap().to_c_source();
    let host =
        &mut memory(&[("old/usr/src/cmd/troff/term/tabqume.c", &source), ("old/usr/lib/term/tab37", "?")]);
    let root = Some(Path::new("old"));
    assert_eq!(Termtab::find("qume", root, host).unwrap().to_c_source(), source);
    assert!(matches!(Termtab::find("qume", None, host), Err(SearchError::Unknown { .. })));
    assert_eq!(
        Termtab::find("37", root, host).unwrap().description(),
        Termtab::builtin("37").unwrap().description()
    );
    assert!(host.said.last().unwrap().ends_with("the built-in 37 is used instead"), "{:?}", host.said);
    assert!(Termtab::list(root, host).iter().any(|(name, what)| name == "37" && what.ends_with("loaded)")));
}

#[test]
fn the_setters_do_what_the_flags_do_with_a_package_from_the_tree() {
    let host = &mut memory(&[("old/usr/share/tmac/tmac.x", ".pl 1\n.de X\n.tl '\\\\nA \\\\n%''\n.bp\n..\n")]);
    assert_eq!(Edition::of_tree("old".as_ref(), host), Edition::Bsd);
    let mut typed = Options::new(Date::new(1979, 1, 10).unwrap());
    let mut flagged = typed.clone();
    ["-mx", "-rA-12", "-n5", "+6", "-6"].iter().for_each(|flag| flagged.apply_flag(flag).unwrap());
    typed.set_package("x");
    typed.set_register("A", -12).unwrap();
    typed.set_starting_number(5);
    typed.set_first_page(6);
    typed.set_last_page(6);
    assert!(typed.set_register("long", 1).is_err() && typed.set_page_list("x").is_err());
    let [typed, flagged] = [typed, flagged].map(|options| {
        let (inputs, mut output) =
            ([Input::Text(Text::new("note", ".pl 3\n.X\n.X\n.X\n").into())], Vec::new());
        let status = nroff::run(&inputs, Termtab::builtin("37").unwrap(), &options, host, &mut output);
        assert_eq!(status.unwrap(), Status::SUCCESS);
        String::from_utf8(output).unwrap()
    });
    assert_eq!(typed.trim(), "-12 6");
    assert_eq!(typed, flagged);
}

#[test]
fn a_manual_page_is_found_behind_its_stub() {
    let host = &mut memory(&[("man/man1/vi.1", ".so man1/ex.1\n"), ("man/man1/ex.1", ".TH EX 1\n")]);
    let mut search = ManualSearch::default();
    search.folders = vec!["man".into()];
    assert_eq!(search.find("vi(1)", host).unwrap(), Path::new("man/man1/ex.1"));
    assert_eq!(search.find("ed", host).unwrap_err().summary.unwrap(), "there is no manual page for ed");
}

#[test]
fn sources_are_paired_with_their_printouts_and_never_recorded_over() {
    let host =
        &mut memory(&[("top/man1/ls.1", ".TH LS 1\n"), ("top/cat1/ls.0", "LS(1)\n"), ("top/notes", "a\n")]);
    let found = Pairs::find(&["top".into()], false, host).unwrap();
    let pair = |source: &str, archive: &str| Pair::new(vec![source.into()], archive.into());
    assert_eq!(found.pairs, [pair("top/man1/ls.1", "top/cat1/ls.0")]);
    assert_eq!(found.unpaired, [Path::new("top/notes")]);
    assert_eq!(found.pairs[0].archive_of(b"new\n".into(), host).unwrap(), b"new\n");
    assert!(pair("top/cat1/ls.0", "top/man1/ls.1").archive_of(b"new\n".into(), host).is_err());
}
