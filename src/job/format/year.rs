//! Notices a wrong year on the paper. The register `yr` counts from 1900, so `19\n(yr` makes 19126 of 2026.
//!
//! The sources tell which wrong years there may be, and the output whether one was printed: an old macro package has
//! one in store for every document, and prints it for only some.

use std::collections::BTreeSet;
use std::io::{self, Write};

use memchr::memmem;

use super::{Document, Plan};
use crate::host::message::Message;
use crate::host::{Asker, Host, Recorder};
use crate::machine::printer::Model;
use crate::nroff::{self, Options};
use crate::source::includes::{is_package, may_include};
use crate::source::input::{Input, Source, Text};
use crate::source::lines::{Formatter, lines};
use crate::source::scan::Escape;

const ESCAPE: u8 = 0o33;
/// At most so many of the files that a macro package reads are searched.
const MOST_FILES: usize = 50;
/// At most so many bytes of output are searched: of the typesetter's codes (some forty pages), or of each typed line.
const MOST_KEPT: usize = 256 << 10;

/// Passes the formatter's output on, and watches it.
struct Watch<'a> {
    output: &'a mut dyn Write,
    is_typeset: bool,
    /// What a wrong year would look like.
    suspects: BTreeSet<String>,
    /// The typed line in hand, or the typesetter's codes.
    kept: Vec<u8>,
    found: Option<String>,
}

/// Lets `format` write to `output`, and tells the host if it has printed a wrong year.
pub fn watch<T>(
    document: &Document,
    plan: &Plan,
    options: &Options,
    is_typeset: bool,
    host: &mut dyn Host,
    output: &mut dyn Write,
    format: impl FnOnce(&mut dyn Host, &mut dyn Write) -> T,
) -> T {
    let (year, mut suspects) = (options.date.years_since_1900(), BTreeSet::new());
    if options.reports_missing && year >= 100 {
        let package = options.package().or(plan.package.as_deref());
        read_sources(document, package, host, |text| suspects.extend(wrong_years(text, year)));
    }
    if suspects.is_empty() {
        return format(host, output);
    }
    let mut watch = Watch { output, is_typeset, suspects, kept: Vec::new(), found: None };
    let outcome = format(host, &mut watch);
    watch.finish(host);
    outcome
}

impl Watch<'_> {
    fn finish(mut self, host: &mut dyn Host) {
        if !self.is_typeset {
            self.end_line();
        } else if !self.kept.is_empty() {
            let paper = Model::TYPESETTER.print(&self.kept);
            let mut lines = paper.inked_pages().flat_map(|page| paper.reading(page).lines);
            self.found = lines.find_map(|line| self.suspect_in(line.text().replace('’', "'").as_bytes()));
        }
        if let Some(year) = self.found {
            let year = year.trim_start_matches(|sign: char| !sign.is_ascii_digit());
            let warning =
                format!("warning: the year is printed as {year}, since the register yr counts from 1900");
            host.report(
                Message::new(warning).hinted("--date gives a day before 2000, as in --date 1979-01-10"),
            );
        }
    }

    fn end_line(&mut self) {
        let mut shown = Vec::with_capacity(self.kept.len());
        let mut codes = self.kept.drain(..).map(|byte| byte & 0o177);
        while let Some(code) = codes.next() {
            match code {
                ESCAPE => _ = codes.next(),
                b'\x08' => _ = shown.pop(),
                _ => shown.push(code),
            }
        }
        drop(codes);
        self.found = self.found.take().or_else(|| self.suspect_in(&shown));
    }

    fn suspect_in(&self, line: &[u8]) -> Option<String> {
        let is_digit = |at: usize| line.get(at).is_some_and(u8::is_ascii_digit);
        let is_there = |suspect: &&String| {
            let has_sign = !suspect.as_bytes()[0].is_ascii_digit();
            memmem::find_iter(line, suspect.as_bytes())
                .any(|at| (has_sign || !is_digit(at.wrapping_sub(1))) && !is_digit(at + suspect.len()))
        };
        self.suspects.iter().find(is_there).cloned()
    }
}

impl Write for Watch<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.output.write(bytes)?;
        if self.found.is_some() {
            return Ok(length);
        }
        for piece in bytes[..length].split_inclusive(|&byte| byte == b'\n') {
            self.kept.extend(&piece[..piece.len().min(MOST_KEPT - self.kept.len())]);
            if !self.is_typeset && piece.ends_with(b"\n") {
                self.end_line();
            }
        }
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

/// Gives `visit` the document's files, its macro package, and the files that the package reads.
fn read_sources(
    document: &Document,
    package: Option<&str>,
    host: &mut dyn Host,
    mut visit: impl FnMut(&[u8]),
) {
    // What is wrong with a file will be said when it is formatted.
    let mut keeper = document.kept.keeping(host);
    let host = &mut Recorder::new(&mut keeper);
    let mut paths = Vec::new();
    for text in document.texts(host) {
        visit(text.bytes());
        paths.extend(sourced(text, document.formatter).filter(|path| is_package(path.as_bytes())));
    }
    let (mut room, mut opened) = (host.policy().limits.stored_text, Vec::new());
    let mut source =
        package.and_then(|name| nroff::open_package(name, document.formatter.edition, host).ok());
    loop {
        if let Some(text) = source.as_ref().and_then(Source::built_in) {
            visit(text.as_bytes());
        } else if let Some(Ok(text)) = source.map(|source| source.read_to_end(host, &mut room)) {
            visit(&text);
            paths.extend(sourced(&Text::new("", text), document.formatter));
        }
        paths.retain(|path| !opened.contains(path));
        let Some(path) = paths.pop().filter(|_| opened.len() < MOST_FILES) else { return };
        source = Source::open(&Input::File(path.as_str().into()), host, Asker::System).ok();
        opened.push(path);
    }
}

/// The files of an old system that `text` may read with `.so`.
fn sourced(text: &Text, formatter: Formatter) -> impl Iterator<Item = String> {
    let lines = may_include(text.bytes()).then(|| lines(text, formatter)).into_iter().flatten();
    let paths = lines.filter_map(|line| line.included_file()).filter(|path| path.starts_with(b"/"));
    paths.map(|path| String::from_utf8_lossy(path).into_owned())
}

/// What each use of the register in `text` may print, when it holds `year`.
fn wrong_years(text: &[u8], year: i16) -> impl Iterator<Item = String> {
    const LONGEST_LINE: usize = 200;
    // The name is far rarer than escapes are, so it is sought first.
    let uses = memmem::find_iter(text, b"yr").filter_map(|name| {
        let at = name.checked_sub(r"\n(".len())?;
        let register = Escape::at_start_of(&text[at..]).filter(|escape| escape.is(b'n'))?.operand()?;
        (register.text == b"yr").then(|| (at, &text[at + 1 + register.written.len()..]))
    });
    uses.filter_map(move |(at, after)| {
        let before = text[at.saturating_sub(LONGEST_LINE)..at].rsplit(|&byte| byte == b'\n').next()?;
        let before = &before[..before.iter().rposition(|&byte| byte != b'\\').map_or(0, |last| last + 1)];
        match (before, after) {
            // A writer who does arithmetic with the register knows that it counts from 1900.
            ([.., b'+'], _) | (_, [b'+' | b'%' | b'<' | b'>' | b'=', ..] | [b'-', b'0'..=b'9', ..]) => None,
            // It is copied to another register, which is likely to be printed in the same way.
            _ if memmem::find(before, b"nr ").is_some() => Some(format!("19{year}")),
            ([.., b'1', b'9'], _) => Some(format!("19{year}")),
            ([.., b'2', b'0'], _) => Some(format!("20{year}")),
            ([.., sign @ (b'/' | b'-' | b'.' | b'\'')], _) => Some(format!("{}{year}", char::from(*sign))),
            _ => Some(year.to_string()),
        }
    })
}
