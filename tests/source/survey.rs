//! What is told of a document without formatting it, and how often its files are read for that.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::path::Path;

use platen::format::{Document, Overrides};
use platen::host::{Asker, Host};
use platen::job::{self, Job, Part, Settings};
use platen::lint;
use platen::message::{Message, Status};
use platen::termtab::Termtab;

use crate::support::library::{inputs, options};
use crate::support::{Folder, run};

const FILES: [(&str, &str); 5] = [
    ("macros", ".de Hi\nhello\n..\n.so words\n"),
    ("words", "included\n"),
    ("table", ".TS\nl.\ncell\n.TE\n"),
    ("today", "dash \\[em] café\n"),
    ("/usr/lib/tmac/tmac.own", ".de Yr\nyear \\n(yr\n..\n"),
];
const PAPER: &str = ".so /usr/lib/tmac/tmac.own\n.so macros\n.so table\n.Hi\n.so words\n.Yr as text\n";

/// Counts how often a document opens each of [`FILES`].
#[derive(Default)]
struct Counting(BTreeMap<&'static str, usize>);

impl Host for Counting {
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        let file = FILES.iter().find(|(name, _)| Path::new(name) == path && asker == Asker::Document);
        let (name, text) = file.ok_or(io::ErrorKind::NotFound)?;
        *self.0.entry(name).or_default() += 1;
        Ok(Box::new(Cursor::new(*text)))
    }

    fn report(&mut self, _: Message) {}
}

#[track_caller]
fn assert_has_words(output: &[u8], words: &[(&str, usize)]) {
    let output = String::from_utf8_lossy(output);
    for &(word, count) in words {
        assert_eq!(output.matches(word).count(), count, "{word} in {output}");
    }
}

#[test]
fn the_plan_lint_and_the_formatter_read_each_included_file_once() {
    let (host, options) = (&mut Counting::default(), options(""));
    let document = Document::read(&inputs(PAPER.as_bytes()), host).unwrap();
    let plan = job::checked_plan(&document, &Overrides::default(), &options, host).unwrap();
    assert_eq!(lint::check_with(&document, &plan, host), []);
    let mut output = Vec::new();
    for _ in 0..2 {
        let status = document.format(&plan, Termtab::builtin("37").unwrap(), &options, host, &mut output);
        assert_eq!(status.unwrap(), Status::SUCCESS);
    }
    assert_has_words(&output, &[("hello", 2), ("included", 4), ("cell", 2), ("year 79", 2)]);
    assert_eq!(Vec::from_iter(host.0.values().copied()), [1; 4], "{:?}", host.0);
}

#[test]
fn a_job_that_changes_to_the_later_edition_does_not_read_them_again() {
    let host = &mut Counting::default();
    let parts = [Part::read(&inputs(format!("{PAPER}.so today\n").as_bytes())[0], host).unwrap()];
    let find_table = |name: &str| Termtab::builtin(name).map(Cow::Borrowed).ok_or(());
    let mut settings = Settings::new(options(""));
    settings.chooses_edition = true;
    let printout = Job::new(settings, &parts, find_table).unwrap().print(&parts[0], host).unwrap();
    assert_has_words(&printout.typescript.driven_bytes(), &[("included", 2), ("dash", 1), ("[em]", 0)]);
    assert_eq!(Vec::from_iter(host.0.values().copied()), [1; 5], "{:?}", host.0);
}

#[test]
fn a_heading_has_its_bookmark_however_it_is_written() {
    let page = [
        (r"Ink \C'em' Paper", "Ink — Paper"),
        ("1984", "1984"),
        ("2.0", "2.0"),
        ("* * *", "* * *"),
        (r"\(em", "—"),
        ("$?", "$?"),
        (r"\s'+1'Big\s0 \f[B]and\f[] \h'0'\m[red]bold", "Big and bold"),
        (r#""Say ""when"" \(dqnow\(dq""#, r#"Say "when" "now""#),
    ];
    let paper = [("1984", "1. 1984"), ("2.0 Notes", "2. 2.0 Notes"), ("???", "3. ???")];
    for (start, request, headings) in
        [(".TH A 1 2020-01-01 A\n", ".SH ", &page[..]), (".TL\nT\n", ".NH\n", &paper)]
    {
        let sections = headings.iter().map(|(heading, _)| format!("{request}{heading}\n.PP\ntext\n"));
        let folder = Folder::with(&[("in", &(start.to_owned() + &String::from_iter(sections)))]);
        for printer in ["37", "630", "33", "cat"] {
            folder.run(&format!("render --printer {printer} in --output out.pdf")).says(0, &[]);
            let contents =
                pdf_extract::Document::load_mem(&folder.read("out.pdf")).unwrap().get_toc().unwrap();
            let titles = Vec::from_iter(contents.toc.iter().map(|entry| &*entry.title));
            assert_eq!(titles, Vec::from_iter(headings.iter().map(|(_, title)| *title)), "{printer}");
        }
    }
}

#[test]
fn the_macros_that_mso_reads_are_not_taken_for_dropped_text() {
    let warnings = |request: &str| {
        let page = format!(".TH A 1 2020-01-01 A\n{request}\n.SH A\n.URL https://example.org the site\n");
        run("render", &page).says(0, &[]).err
    };
    for request in [".mso www.tmac", ".do mso www.tmac", ".if \\n[.g] \\{\\\n.  mso www.tmac\\}"] {
        assert!(!warnings(request).contains("drops"), "{request}");
    }
    assert!(warnings(".mso other.tmac").contains("`.URL https://example.org"));
}
