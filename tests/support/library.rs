//! Runs the library on bytes in memory. The tests and the fuzzer share this.

#![allow(dead_code, reason = "each program uses its own part")]

use std::borrow::Cow;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use platen::col::Col;
use platen::format::{Document, Overrides};
use platen::host::{Asker, Host, Policy};
use platen::input::{Input, Text};
use platen::job::{Job, Kind, Part, Printout, Settings};
use platen::line::{Profile, Typescript};
use platen::message::{Message, Status};
use platen::nroff::{self, Date, Edition, Options};
use platen::printer::{self, Model, Receiver};
use platen::render::{self, Format, Style};
use platen::termtab::Termtab;
use platen::{col, compare, ed, eqn, lint, neqn, sed, tbl, troff};

/// A host with at most one file, which keeps the messages.
#[derive(Default)]
pub struct Bare {
    pub policy: Policy,
    pub messages: Vec<Message>,
    /// What every file holds that is not a system's.
    pub own_file: Option<Vec<u8>>,
}

impl Bare {
    /// With limits that any runaway meets within a moment.
    pub fn impatient() -> Self {
        let mut host = Self::default();
        let limits = &mut host.policy.limits;
        (limits.nesting, limits.stored_text, limits.pages, limits.work_per_byte) = (60, 1 << 20, 200, 3);
        host
    }
}

impl Host for Bare {
    fn open(&mut self, _: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        let bytes =
            self.own_file.clone().filter(|_| asker != Asker::System).ok_or(io::ErrorKind::NotFound)?;
        Ok(Box::new(io::Cursor::new(bytes)))
    }

    fn report(&mut self, message: Message) {
        self.messages.push(message);
    }

    fn policy(&self) -> Policy {
        self.policy
    }
}

/// A host for the editors. Every file that is read holds the same, and what is written is lost.
pub struct Desk<'a> {
    pub file: &'a [u8],
    pub typed: &'a [u8],
}

impl Host for Desk<'_> {
    fn open(&mut self, _: &Path, _: Asker) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(io::Cursor::new(self.file.to_vec())))
    }

    fn standard_input(&mut self) -> Box<dyn Read> {
        Box::new(io::Cursor::new(self.typed.to_vec()))
    }

    fn create(&mut self, _: &Path) -> io::Result<Box<dyn Write>> {
        Ok(Box::new(io::sink()))
    }

    fn report(&mut self, _: Message) {}

    fn policy(&self) -> Policy {
        let mut policy = Bare::impatient().policy;
        (policy.limits.stored_text, policy.limits.work_per_byte) = (1 << 12, 1);
        policy.is_raw = self.file.len().is_multiple_of(7);
        policy
    }
}

pub fn inputs(bytes: &[u8]) -> [Input; 1] {
    [Input::Text(Arc::new(Text::new("document", bytes)))]
}

pub fn options(flags: &str) -> Options {
    let mut options = Options::new(Date::new(1979, 1, 10).unwrap());
    flags.split_whitespace().for_each(|flag| options.apply_flag(flag).unwrap());
    options
}

pub fn nroff(flags: &str, document: &[u8], host: &mut Bare) -> (Status, Vec<u8>) {
    let (options, mut output) = (options(flags), Vec::new());
    let table = Termtab::builtin(options.table_name()).unwrap();
    (nroff::run(&inputs(document), table, &options, host, &mut output).unwrap(), output)
}

pub fn printout(settings: Settings, bytes: &[u8], host: &mut Bare) -> Option<Printout> {
    let parts = [Part::read(&inputs(bytes)[0], host).ok()?];
    let job = Job::new(settings, &parts, |name| Termtab::builtin(name).map(Cow::Borrowed).ok_or(())).ok()?;
    job.print(&parts[0], host).ok()
}

/// Gives `bytes` to the parser called `name`. Its result does not matter, only that there is one.
pub fn exercise(name: &str, bytes: &[u8]) {
    let (host, mut output) = (&mut Bare::impatient(), Vec::new());
    // The length picks the flags, which leaves every byte to the document.
    let choice = |count: usize| bytes.len() % count;
    match name {
        "nroff" => {
            let flags = ["", "-T300s-12 -e -h", "-T450 -o1,3-", "-Tlp -n9"][choice(4)];
            let _ = nroff(flags, bytes, host);
        }
        "troff" => {
            let mut options = troff::Options::from(options(""));
            options.apply_flag(["-t", "-a", "-p12", "-g", "-s2", "-t", "-t"][choice(7)]).unwrap();
            let _ = troff::run(&inputs(bytes), &options, host, &mut output).unwrap();
        }
        "later" => {
            let mut options = options(["-Tlp", "-T450 -e", "-man"][choice(3)]);
            options.edition = Edition::Later;
            let table = Termtab::builtin(options.table_name()).unwrap();
            let _ = match choice(2) {
                0 => nroff::run(&inputs(bytes), table, &options, host, &mut output).unwrap(),
                _ => troff::run(&inputs(bytes), &options.into(), host, &mut output).unwrap(),
            };
        }
        "neqn" => {
            let (edition, inputs) = ([Edition::V7, Edition::Later][choice(2)], inputs(bytes));
            let _ = neqn::run(&inputs, &neqn::Options::default().for_edition(edition), host, &mut output)
                .unwrap();
            let _ =
                eqn::run(&inputs, &eqn::Options::default().for_edition(edition), host, &mut output).unwrap();
            let _ = neqn::check(&inputs, None, host, &mut output).unwrap();
        }
        "tbl" => {
            let options = tbl::Options::default().for_edition([Edition::V7, Edition::Later][choice(2)]);
            let _ = tbl::run(&inputs(bytes), &options, host, &mut output).unwrap();
        }
        "typesetter" => {
            // It is started, and moved away from its limit switch.
            let stream = [&[0o100, 0o357, 0o140][..], &[0o200; 12], bytes].concat();
            let [paper, half] =
                [stream.len(), stream.len() / 2].map(|length| Model::TYPESETTER.print(&stream[..length]));
            let _ = (paper.rows(0), compare::differences(&paper, &half), compare::printing_dates(&paper));
            printer::trace(&Model::TYPESETTER, &stream).for_each(drop);
            let format = [Format::Pdf, Format::Svg, Format::Text][choice(5) % 3];
            render::render(&paper, &[0], format, Style::default(), &mut output).unwrap();
        }
        "lint" => {
            if let Ok(document) = Document::read(&inputs(bytes), host) {
                let _ = document.plan(host);
                lint::check(&document, None, host);
            }
        }
        "refer" => {
            let files = [&b".[\n"[..], bytes, b"\n.]\n", bytes].concat();
            let mut overrides = Overrides::default();
            overrides.bibliographies.push("self".into());
            host.own_file = Some(bytes.to_vec());
            if let Ok(document) = Document::read(&inputs(&files), host) {
                let (plan, table) = (document.plan_with(&overrides, host), Termtab::builtin("37").unwrap());
                let _ = document.format(&plan, table, &options("-z"), host, &mut output).unwrap();
            }
        }
        "kind" | "text" | "formatted" | "markdown" => {
            let kinds = [("text", Kind::Text), ("formatted", Kind::Formatted), ("markdown", Kind::Markdown)];
            let mut settings = Settings::new(options(""));
            settings.kind = kinds.into_iter().find(|(known, _)| *known == name).map(|(_, kind)| kind);
            settings.machine.model = Model::all().chain([Model::TYPESETTER]).nth(choice(14));
            settings.machine.columns = [None, Some(1), Some(9), Some(40), Some(1000)][choice(5)];
            settings.machine.page_lines = [None, None, None, None, Some(1), Some(9), Some(1000)][choice(7)];
            if let Some(printout) = printout(settings, bytes, host) {
                printout.add_bookmarks(&mut printout.typescript.typed().into_paper());
            }
        }
        "col" => {
            let mut options = col::Options::default();
            (options.half_lines, options.no_backspaces, options.no_tabs) =
                (choice(2) == 0, choice(3) == 0, choice(5) == 0);
            let mut col = Col::new(options);
            col.feed(bytes, &mut output).and_then(|()| col.finish(&mut output)).unwrap();
        }
        "termtab" => {
            if let Ok(table) = Termtab::parse("table", bytes, |_| Ok(bytes.to_vec())) {
                let sample = inputs(b"A \\fIb\\fB\\(*p\\fR x\\u2\\d\\h'-7u'\\v'-3'c\n");
                let _ = nroff::run(&sample, &table, &options("-e -h"), host, &mut output).unwrap();
                let _ = (table.to_string(), table.to_c_source(), table.to_compiled());
            }
        }
        "printer" => {
            let model = Model::all().nth(choice(Model::all().count())).unwrap();
            let paper = model.print(bytes);
            let _ = (paper.rows(0), paper.rows(paper.page_count().saturating_sub(1)));
            printer::trace(&model, bytes).for_each(drop);
            let mut receiver = Receiver::new(&model, true);
            for (count, &byte) in (0..).zip(bytes) {
                receiver.receive(byte, Duration::from_millis(8) * count);
            }
            receiver.finish();
        }
        "paper" => {
            let model = Model::all().nth(choice(Model::all().count())).unwrap();
            let table = Termtab::builtin(Profile::best_table(&model)).unwrap();
            let typescript = Typescript::new(bytes.to_vec(), Profile::best(&model, table));
            let _ = (typescript.foreign_codes(), typescript.starting_at(1));
            let quick = typescript.adapted().quickened();
            let (wire, paper) = (quick.wire(), compare::paper_of(bytes, &model));
            let _ = (
                quick.warnings(&wire),
                compare::differences(wire.paper(), &paper),
                compare::printing_dates(&paper),
            );
            let format = [Format::Pdf, Format::Svg, Format::Text][choice(5) % 3];
            render::render(
                &compare::overlay(wire.paper(), &paper),
                &[0],
                format,
                Style::default(),
                &mut output,
            )
            .unwrap();
        }
        "ed" => _ = ed::run(&["file"], &mut Desk { file: bytes, typed: bytes }, &mut io::sink()).unwrap(),
        "sed" => {
            _ = sed::run(&["-f", "file"], &mut Desk { file: bytes, typed: bytes }, &mut io::sink()).unwrap()
        }
        "pattern" => {
            let pattern = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
            let script = [b"1,$s/", pattern, b"/<&>/gp\n"].concat();
            // A long text brings in the automaton.
            let text =
                [bytes, b"\n"].concat().repeat(if choice(8) == 0 { 9000 / (bytes.len() + 1) + 1 } else { 1 });
            let _ = ed::run(&["file"], &mut Desk { file: &text, typed: &script }, &mut io::sink()).unwrap();
            let _ = sed::run(&["-f", "file"], &mut Desk { file: &script, typed: &text }, &mut io::sink())
                .unwrap();
        }
        _ => panic!("there is no parser called {name}"),
    }
}
