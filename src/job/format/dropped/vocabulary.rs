//! The names that a document may call: the requests, its package's macros, and its own.

use memchr::memmem;

use crate::host::message::{Message, Place};
use crate::host::{Asker, Host, Recorder};
use crate::job::format::Document;
use crate::nroff;
use crate::source::includes::Includes;
use crate::source::input::{Input, Source, built_in};
use crate::source::lines::{Line, When};
use crate::source::names::Names;
use crate::source::scan::{self, Escape, Form, control_line};

/// Marks for other programs, which nroff is meant to pass over, and the two by which Berkeley's pages name their
/// release.
const FOR_OTHERS: [&[u8]; 12] =
    [b"UC", b"AT", b"TS", b"TE", b"T&", b"TC", b"TH", b"EQ", b"EN", b"[", b"]", b"IX"];

#[derive(Default)]
pub struct Vocabulary {
    is_later: bool,
    names: Names,
    /// Those that `.char` has defined.
    characters: Names,
    /// The registers that `.ll` or `.lt` takes as basic units.
    line_lengths: Names,
    /// The files that `.mso` has read.
    macro_files: Names,
    /// Files still to be read, each with the line that names it if nroff is sure to reach that.
    sourced: Vec<(String, Option<Place>)>,
    /// Some system's macro package is loaded, by a flag or by `.so`.
    pub has_package: bool,
    /// A file that could not be read may define anything.
    pub is_incomplete: bool,
    pub unreadable: Vec<Message>,
}

impl Vocabulary {
    const MOST_SOURCED: usize = 100;

    /// Some of the names that [`Self::gather`] would find, which cost almost nothing: the macros that the survey has
    /// seen defined, and those of a built-in package.
    pub fn glance(document: &Document, package: Option<&str>, host: &mut dyn Host) -> Self {
        let mut names = document.survey(host).contents.defined.clone();
        let host = &mut document.kept.keeping(host);
        let source =
            package.and_then(|name| nroff::open_package(name, document.formatter.edition, host).ok());
        let text = source.and_then(|source| source.built_in()).unwrap_or_default().as_bytes();
        names.extend(memmem::find_iter(text, b"\n.de ").filter_map(|at| scan::words(&text[at..]).nth(1)));
        Self { is_later: document.formatter.is_later(), names, ..Self::default() }
    }

    pub fn gather(document: &Document, package: Option<&str>, host: &mut dyn Host) -> Self {
        let mut vocabulary = Self { is_later: document.formatter.is_later(), ..Self::default() };
        // What is said of a package's characters is not about the document.
        let mut keeper = document.kept.keeping(host);
        let host = &mut Recorder::new(&mut keeper);
        let includes = document.includes(host);
        if let Some(name) = package {
            vocabulary.read_package(nroff::open_package(name, document.formatter.edition, host).ok(), host);
        }
        includes.walk(&document.files, |line, _| vocabulary.take(line, includes));
        let mut next = 0;
        while let Some((name, place)) = vocabulary.sourced.get(next).cloned() {
            let source = Source::open(&Input::File(name.as_str().into()), host, Asker::Document);
            if let (Err(error), Some(place)) = (&source, place) {
                vocabulary.unreadable.push(Message::new(format!("cannot open {name}: {error}")).at(place));
            }
            vocabulary.read_package(source.ok(), host);
            next += 1;
        }
        vocabulary
    }

    fn take(&mut self, line: &Line, includes: &Includes) {
        if line.when == When::Never || line.control.is_none() {
            return;
        }
        self.learn(line.bytes);
        match line.included_file() {
            Some(name) if includes.has(name) => {}
            // A device gives its bytes only once.
            Some(name) if !name.starts_with(b"/dev/") => {
                self.note_sourced(
                    name,
                    (line.when == When::Now && !line.has_condition).then(|| line.place()),
                );
            }
            _ if self.is_later && line.body.windows(4).any(|word| word == b"mso ") => {
                self.is_incomplete = true
            }
            _ => self.is_incomplete |= line.name() == Some(b"so") && line.when == When::Now,
        }
    }

    fn note_sourced(&mut self, name: &[u8], place: Option<Place>) {
        let name = String::from_utf8_lossy(name);
        if self.sourced.len() < Self::MOST_SOURCED && self.sourced.iter().all(|(known, _)| *known != name) {
            self.sourced.push((name.into_owned(), place));
        }
    }

    fn read_package(&mut self, source: Option<Source>, host: &mut dyn Host) {
        let Some(mut source) = source else { return self.is_incomplete = true };
        self.has_package = true;
        let (mut line, mut room) = (Vec::new(), host.policy().limits.stored_text);
        while room > 0 && source.read_line(host, &mut line) {
            // Text and comments define nothing.
            let control = control_line(&line).filter(|(name, _)| !name.is_empty());
            if control.is_some() {
                self.learn(line.trim_ascii_end());
            }
            if let Some((b"so", rest)) = control
                && let Some(name) = rest.split(u8::is_ascii_whitespace).next()
                && !name.contains(&b'\\')
            {
                self.note_sourced(name, None);
            }
            room = room.saturating_sub(line.len());
            line.clear();
        }
    }

    /// A definition may follow a condition, so one is looked for at every control character in the line.
    fn learn(&mut self, line: &[u8]) {
        for at in memchr::memchr2_iter(b'.', b'\'', line) {
            if self.is_later {
                self.learn_long_name(&line[at + 1..line.len().min(at + 120)]);
            }
            let Some((request, rest)) = line[at + 1..].trim_ascii_start().split_first_chunk() else {
                continue;
            };
            // Only a few characters matter, however long the line.
            let mut words = scan::words(&rest[..rest.len().min(40)]);
            let name = match request {
                b"de" | b"am" | b"ds" | b"as" | b"di" | b"da" => words.next(),
                b"rn" => words.nth(1),
                b"ll" | b"lt" => {
                    let register = words.next().and_then(|word| register_in(word.strip_suffix(b"u")?));
                    self.line_lengths.extend(register);
                    None
                }
                _ => None,
            };
            self.names.extend(name.filter(|_| !self.is_later).map(|name| &name[..name.len().min(2)]));
        }
    }

    fn learn_long_name(&mut self, request: &[u8]) {
        let mut words = scan::words(request).skip_while(|word| word == b"do");
        let name = match words.next().unwrap_or_default() {
            b"de" | b"de1" | b"am" | b"am1" | b"ds" | b"ds1" | b"as" | b"as1" | b"di" | b"da" | b"box"
            | b"als" => words.next(),
            b"rn" => words.nth(1),
            b"char" | b"fchar" | b"schar" => {
                let name = words.next().and_then(|word| Escape::at_start_of(word)?.character());
                return self.characters.extend(name.map(|name| name.text));
            }
            b"mso" => return words.next().into_iter().for_each(|file| self.learn_macro_file(file)),
            // The name is in a string.
            b"dei" | b"dei1" | b"ami" | b"ami1" => return self.is_incomplete = true,
            _ => None,
        };
        self.names.extend(name.and_then(|name| name.split(|&byte| byte == b'\\').next()));
    }

    /// `.mso` reads only the files that are built in.
    fn learn_macro_file(&mut self, name: &[u8]) {
        let name = name.split(|&byte| byte == b'\\').next().unwrap_or_default();
        if let Some(text) = built_in::macro_file(&String::from_utf8_lossy(name))
            && !self.macro_files.contains(name)
        {
            self.macro_files.insert(name);
            let lines = text.lines().map(str::as_bytes).filter(|line| control_line(line).is_some());
            lines.for_each(|line| self.learn(scan::without_comment(line)));
        }
    }

    pub fn has_character(&self, name: &[u8]) -> bool {
        self.characters.contains(name)
    }

    /// `name` is a line's [`Line::short_name`].
    pub fn knows(&self, name: &[u8]) -> bool {
        self.names.contains(name)
            || nroff::is_request(name)
            || self.is_later && nroff::is_later_request(name)
            || FOR_OTHERS.contains(&name)
    }

    pub fn is_line_length(&self, register: &[u8]) -> bool {
        self.line_lengths.contains(register)
    }
}

/// The register's name, if `text` is nothing but a `\n` escape.
pub fn register_in(text: &[u8]) -> Option<&[u8]> {
    let deferred = text.strip_prefix(b"\\").filter(|rest| rest.starts_with(b"\\"));
    let escape = Escape::at_start_of(deferred.unwrap_or(text)).filter(|escape| escape.is(b'n'))?;
    let register = escape.operand().filter(|register| register.written == escape.onward)?;
    // 1979 has no brackets, and a sign steps the register.
    (register.form != Form::Bracketed && !matches!(escape.onward[1], b'+' | b'-')).then_some(register.text)
}
