//! refer: turns each citation between `.[` and `.]` into a mark in the text, and strings that the macros print.
//!
//! A citation is keywords to find in a `bibliography`, fields of its own, or both; `reference` writes the fields.
//! They follow the mark, to become a footnote, unless the document collects them at a `$LIST$`.

mod bibliography;
mod reference;

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use self::bibliography::{Bibliography, RecordId};
use crate::host::limits::{Limit, Work};
use crate::host::message::{Message, Place, Status};
use crate::host::{self, Host};
use crate::source::input::Text;

/// A line of the document, and where it stands.
#[derive(Clone, Copy)]
struct DocumentLine<'a> {
    bytes: &'a [u8],
    file: &'a Text,
    number: u32,
}

impl DocumentLine<'_> {
    fn place(&self) -> Place {
        self.file.place(self.number)
    }
}

/// The lines from `.[` to `.]`.
struct Citation<'a> {
    opening: DocumentLine<'a>,
    keywords: Vec<&'a [u8]>,
    fields: Vec<&'a [u8]>,
    closing: &'a [u8],
}

impl Citation<'_> {
    fn is_list(&self) -> bool {
        self.keywords == [b"$LIST$"]
    }
}

enum Item<'a> {
    Text(DocumentLine<'a>),
    Citation(Citation<'a>),
    /// A `.[` with no `.]` of its own.
    Unclosed(DocumentLine<'a>),
}

fn items(files: &[Arc<Text>]) -> impl Iterator<Item = Item<'_>> {
    let mut lines = files
        .iter()
        .flat_map(|file| file.lines().map(move |(bytes, number)| DocumentLine { bytes, file, number }));
    // The lines after a `.[` that proved to be text, and the next `.[` if one ended the search.
    let mut unread = std::collections::VecDeque::new();
    std::iter::from_fn(move || {
        let opening = unread.pop_front().or_else(|| lines.next())?;
        if !opening.bytes.starts_with(b".[") {
            return Some(Item::Text(opening));
        }
        for line in lines.by_ref() {
            if line.bytes.starts_with(b".]") {
                let mut keywords: Vec<&[u8]> =
                    unread.drain(..).map(|line: DocumentLine| line.bytes).collect();
                let first_field = keywords.iter().position(|line| reference::begins_field(line));
                let fields = keywords.split_off(first_field.unwrap_or(keywords.len()));
                keywords.retain(|line| !line.trim_ascii().is_empty());
                return Some(Item::Citation(Citation { opening, keywords, fields, closing: line.bytes }));
            }
            unread.push_back(line);
            if line.bytes.starts_with(b".[") {
                break;
            }
        }
        Some(Item::Unclosed(opening))
    })
}

/// Sets the citations of `files`. Only a failure to write is an error.
pub fn run(
    files: &[Arc<Text>],
    bibliographies: &[PathBuf],
    host: &mut dyn Host,
    output: &mut Text,
) -> io::Result<Status> {
    let bibliography = match Bibliography::read(bibliographies, host) {
        Ok(bibliography) => bibliography,
        Err(status) => return Ok(status),
    };
    let mut work = Work::new(&host.policy().limits);
    work.earn(files.iter().map(|file| file.bytes().len()).sum());
    let collects = items(files).any(|item| matches!(item, Item::Citation(citation) if citation.is_list()));
    let mut writer = Writer { output, collects, held: None, marks: None, references: Vec::new() };
    let (mut count, mut numbers) = (0, HashMap::<RecordId, usize>::new());
    for item in items(files) {
        let citation = match item {
            Item::Text(line) => {
                writer.text(line)?;
                continue;
            }
            Item::Unclosed(line) => {
                host.report(
                    Message::new("this .[ is never closed by .], so it is no citation").at(line.place()),
                );
                writer.text(line)?;
                continue;
            }
            Item::Citation(citation) if citation.is_list() => {
                writer.list()?;
                continue;
            }
            Item::Citation(citation) => citation,
        };
        let mut fields = Vec::new();
        if !citation.keywords.is_empty() {
            let keywords = citation.keywords.join(&b' ');
            let Some(found) = bibliography.search(&keywords, &mut work) else {
                return Ok(host::stop_at(Limit::Work, host));
            };
            if let Some(complaint) = bibliography.complaint(&keywords, &found) {
                host.report(complaint.at(citation.opening.place()));
            }
            let Some(&record) = found.first() else { continue };
            let number = *numbers.entry(record).or_insert(count + 1);
            if collects && number <= count {
                writer.mark(number, &citation);
                continue;
            }
            fields.extend(bibliography.fields(record));
        }
        count += 1;
        fields.extend(&citation.fields);
        writer.mark(count, &citation);
        writer.reference(count, &fields, host.policy().limits.stored_text)?;
    }
    writer.finish().map(|()| Status::SUCCESS)
}

/// The marks of citations that follow one another, which share one pair of brackets.
struct Marks<'a> {
    numbers: Vec<String>,
    /// What follows the first `.[` and the last `.]`. If either has anything, they stand in for the brackets.
    before: &'a [u8],
    after: &'a [u8],
}

struct Writer<'a> {
    output: &'a mut Text,
    collects: bool,
    /// The last line of text waits, because marks go on its end.
    held: Option<DocumentLine<'a>>,
    marks: Option<Marks<'a>>,
    references: Vec<u8>,
}

impl<'a> Writer<'a> {
    fn text(&mut self, line: DocumentLine<'a>) -> io::Result<()> {
        self.flush().map(|()| self.held = Some(line))
    }

    fn mark(&mut self, number: usize, citation: &Citation<'a>) {
        let (before, after) = (&citation.opening.bytes[2..], &citation.closing[2..]);
        let marks = self.marks.get_or_insert(Marks { numbers: Vec::new(), before, after });
        marks.numbers.push(number.to_string());
        marks.after = after;
    }

    fn reference(&mut self, number: usize, fields: &[&[u8]], room: usize) -> io::Result<()> {
        reference::write(number, fields, &mut self.references);
        if self.references.len() > room { Err(io::ErrorKind::OutOfMemory.into()) } else { Ok(()) }
    }

    /// Writes the held line with its marks, and then any footnotes. A mark with no line before it is not printed.
    fn flush(&mut self) -> io::Result<()> {
        match (self.held.take(), self.marks.take()) {
            (Some(line), Some(marks)) => {
                self.output.push_line(&marks.added_to(line.bytes), &|| line.place())?
            }
            (Some(line), None) => self.output.push_line(line.bytes, &|| line.place())?,
            (None, _) => {}
        }
        if self.collects { Ok(()) } else { self.output.write_all(&std::mem::take(&mut self.references)) }
    }

    fn list(&mut self) -> io::Result<()> {
        self.flush()?;
        self.output.write_all(&[b".]<\n", &*std::mem::take(&mut self.references), b".]>\n"].concat())
    }

    /// Works that are cited after the last `$LIST$` get a list of their own at the end.
    fn finish(mut self) -> io::Result<()> {
        self.flush()?;
        if self.references.is_empty() { Ok(()) } else { self.list() }
    }
}

impl Marks<'_> {
    /// A last full stop or comma becomes a string on each side, so that the macros choose which side prints it.
    fn added_to(&self, line: &[u8]) -> Vec<u8> {
        let (before, after) = match (self.before, self.after) {
            ([], []) => (&br"\*([."[..], &br"\*(.]"[..]),
            given => given,
        };
        let mark = [before, self.numbers.join(r",\|").as_bytes(), after].concat();
        match line {
            [text @ .., stop @ (b'.' | b',')] => {
                [text, br"\*(<", &[*stop], &mark, br"\*(>", &[*stop]].concat()
            }
            _ => [line, &mark].concat(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::Asker;

    struct Silent;

    impl Host for Silent {
        fn open(&mut self, _: &std::path::Path, _: Asker) -> io::Result<Box<dyn io::Read>> {
            Err(io::ErrorKind::NotFound.into())
        }

        fn report(&mut self, message: Message) {
            panic!("{message:?}");
        }
    }

    #[test]
    fn fields_in_place_are_written_as_in_1979() {
        for name in ["footnotes", "list"] {
            let read = |ending| std::fs::read_to_string(format!("golden/refer/{name}.{ending}")).unwrap();
            let mut output = Text::default();
            let status = run(&[Text::new(name, read("roff")).into()], &[], &mut Silent, &mut output).unwrap();
            assert_eq!((status, &*String::from_utf8_lossy(output.bytes())), (Status::SUCCESS, &*read("out")));
        }
    }
}
