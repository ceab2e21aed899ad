//! Codes and sheets are handed on as they are made, and come out as they do when everything is held in memory.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, Read};
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use platen::host::{Asker, Files, Host};
use platen::input::{Input, Text};
use platen::job::{Book, Settings};
use platen::message::Message;
use platen::nroff::Edition;
use platen::printer::{Model, Printer, Receiver};
use platen::render::{self, Format};
use proptest::prelude::*;

use crate::support::library::{self, Bare};
use crate::support::{Folder, PAPER, random};

/// A host whose standard input gives what a function returns for each read.
struct Piped<F>(Option<F>);

/// The function, and what is left of its last answer.
struct Pipe<F>(F, VecDeque<u8>);

impl<F: FnMut() -> String> Read for Pipe<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.is_empty() {
            self.1 = self.0().into_bytes().into();
        }
        self.1.read(buffer)
    }
}

impl<F: FnMut() -> String + 'static> Host for Piped<F> {
    fn open(&mut self, _: &Path, _: Asker) -> io::Result<Box<dyn Read>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn standard_input(&mut self) -> Box<dyn Read> {
        Box::new(Pipe(self.0.take().unwrap(), VecDeque::new()))
    }

    fn report(&mut self, _: Message) {}
}

fn settings(printer: &str) -> Settings {
    let mut settings = Settings::new(library::options(""));
    settings.machine.model = Model::named(printer);
    settings
}

fn book(text: &str, settings: Settings) -> Book {
    Book::open(&[Input::Text(Text::new("in", text).into())], settings, &mut Bare::default()).unwrap()
}

/// Numbered lines, of which there are enough to be longer than the look ahead.
fn long_text() -> String {
    (0..20_000).map(|number| format!("{number:59}\n")).collect()
}

#[test]
fn a_line_is_typed_as_soon_as_it_arrives() {
    for printer in ["33", "37", "630"] {
        let mut settings = settings(printer);
        settings.follows = true;
        let machine = Rc::new(RefCell::new(Printer::new(&Model::named(printer).unwrap())));
        let (watched, lines_given) = (machine.clone(), Rc::new(Cell::new(0)));
        let given = lines_given.clone();
        let mut host = Piped(Some(move || {
            let rows = watched.borrow().paper().rows(0);
            assert_eq!(rows.iter().filter(|row| row.text().starts_with("NEWS")).count(), given.get());
            if given.get() == 5 {
                String::new()
            } else {
                format!("NEWS {}\n", given.replace(given.get() + 1))
            }
        }));
        let book = Book::open(&[], settings, &mut host).unwrap();
        book.send(&mut host, |piece| {
            machine.borrow_mut().feed(&piece.driven_bytes());
            Ok(())
        })
        .unwrap();
        assert_eq!(lines_given.get(), 5);
    }
}

#[test]
fn sheets_are_handed_on_before_the_text_has_ended_and_are_not_kept() {
    let lines_given = Rc::new(Cell::new(0));
    let given = lines_given.clone();
    let mut host = Piped(Some(move || match given.get() {
        60_000 => String::new(),
        number => format!("{:30}\n", given.replace(number + 1)),
    }));
    let mut sheets = 0;
    let book = Book::open(&[], settings("37"), &mut host).unwrap();
    book.type_sheets(&mut host, |paper, page| {
        assert_eq!((page, paper.rows(page)[3].text().trim()), (sheets, &*(page * 60).to_string()));
        assert!(paper.strikes().count() < 20 * 60 * 5);
        assert!(lines_given.get() < (35_000).max(page * 60 + 1000), "{} at {page}", lines_given.get());
        sheets += 1;
        Ok(())
    })
    .unwrap();
    assert_eq!(sheets, 1000);
}

#[test]
fn a_stream_gives_the_same_files_as_paper_in_memory() {
    let columns =
        format!(".LP\n.2C\n{}", ".PP\nwords in one column and then in the next\n.sp 9\n".repeat(170));
    let tall = ".pl 130i\n.nf\n.mk\nleft\n.sp 120i\nfoot\n.rt\n.in 9\nright\n.bp\n".repeat(3);
    let wide_at_end = format!(".nf\n{}.ll 12i\n{}\n", "narrow\n.bp\n".repeat(20), "wide ".repeat(22));
    for (printer, text) in
        [("37", &columns), ("lp", &columns), ("cat", &columns), ("37", &tall), ("630", &wide_at_end)]
    {
        let printout = book(text, settings(printer)).print(&mut Bare::default()).unwrap();
        let mut paper = printout.typescript.typed().into_paper();
        printout.add_bookmarks(&mut paper);
        for format in [Format::Text, Format::Pdf, Format::Svg] {
            let (book, mut streamed, mut held) = (book(text, settings(printer)), Vec::new(), Vec::new());
            render::render(&paper, &Vec::from_iter(0..paper.page_count()), format, book.style, &mut held)
                .unwrap();
            book.render(format, &mut Bare::default(), &mut streamed).unwrap();
            assert!(streamed == held, "{printer} {format:?}");
        }
    }
}

#[test]
fn a_mark_above_the_sheets_in_the_machine_is_not_lost() {
    let mut settings = settings("37");
    (settings.as_is, settings.kind) = (true, Some(platen::job::Kind::Formatted));
    let (far_back, mut text) = (format!("{}{}late\n", "x\n".repeat(5000), "\x1b7".repeat(4990)), Vec::new());
    book(&far_back, settings).render(Format::Text, &mut Bare::default(), &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert_eq!((text.matches('x').count(), text.matches("late").count()), (5000, 1));
}

#[test]
fn a_spool_can_turn_back() {
    let mut spool = book(&long_text(), settings("37")).spool(&mut Bare::default()).unwrap();
    for page in [300, 2, 333, 0] {
        assert_eq!(spool.sheet(page).unwrap().rows(page)[3].text().trim(), (page * 60).to_string());
    }
}

#[test]
fn a_long_text_takes_its_place_in_a_book() {
    let folder = Folder::with(&[("book/1", "first\n"), ("book/2", &long_text()), ("book/3", PAPER)]);
    let alone =
        ["1", "2", "3"].map(|name| folder.run(&format!("render book/{name}")).says(0, &[]).out).concat();
    for files in ["book", "book/1 book/2"] {
        let text = folder.run(&format!("render {files}")).says(0, &["book/2 is plain text"]).out;
        assert!(text.lines().count() >= 335 * 66 && alone.starts_with(&text), "{files}");
    }
}

#[test]
fn a_text_that_is_one_endless_line_loses_nothing() {
    for (word, count) in [("word ", 230_000), ("é", 560_000)] {
        let (mut letters, mut settings) = (0, settings("630"));
        settings.kind = Some(platen::job::Kind::Text);
        let sent = book(&word.repeat(count), settings).send(&mut Bare::default(), |piece| {
            letters += piece.driven_bytes().iter().filter(|byte| b"de".contains(byte)).count();
            Ok(())
        });
        assert!(sent.is_ok() && letters == count, "{word}: {letters}");
    }
}

#[test]
fn a_render_that_fails_late_leaves_the_old_file() {
    let folder = Folder::with(&[("in", &long_text()), ("old.txt", "old"), ("so.ms", ".so old.txt\n")]);
    for name in ["old.txt", "new.pdf", "new.svg", "new.png"] {
        folder.run(&format!("render --max-pages 320 in --output {name}")).says(3, &["--max-pages"]);
    }
    folder.run("render so.ms --output old.txt").says(2, &["would replace the input"]);
    assert_eq!((folder.read("old.txt"), folder.path("").read_dir().unwrap().count()), (b"old".to_vec(), 3));
}

#[test]
fn the_library_has_the_commands_defaults() {
    let page = ".TH A 1\n.SH NAME\na \\[em] \\f[B]later\\f[R]\n.so more\n";
    let folder = Folder::with(&[("man/a10.1", page), ("man/a2.1", page), ("more", "included\n")]);
    let rendered = |edition, chooses_edition| {
        let (mut settings, mut host, mut text) = (settings("none"), Files::default(), Vec::new());
        settings.options.edition = edition;
        settings.chooses_edition &= chooses_edition;
        let book = Book::open(&[Input::File(folder.path("man"))], settings, &mut host).unwrap();
        book.render(Format::Text, &mut host, &mut text).unwrap();
        String::from_utf8(text).unwrap()
    };
    assert_eq!(
        rendered(Edition::V7, true),
        folder.run("render --date 1979-01-10 man").says(0, &["later", "included"]).out
    );
    // An edition that the caller has set holds.
    assert!(rendered(Edition::Bsd, true).contains("[em]") && rendered(Edition::V7, false).contains("[em]"));
}

proptest! {
    #![proptest_config(random::seeded(100))]

    /// A receiver takes one byte at a time, and so never the printer's fast path.
    #[test]
    fn runs_of_letters_are_typed_as_single_ones_are(text in "([ -~]{0,90}[\\x08\\t\\n\\r\\x1b\\x0e\\x0f]){0,12}") {
        for model in Model::all() {
            let mut receiver = Receiver::new(&model, false);
            text.bytes().for_each(|byte| receiver.receive(byte, Duration::ZERO));
            receiver.finish();
            prop_assert!(*receiver.printer().paper() == model.print(text.as_bytes()), "{}", model.name);
        }
    }
}
