//! The files that a document reads with `.so`, and soelim, which puts them where the preprocessors will see them.
//!
//! Only the files that need it are put in place. nroff reads the others itself, as it always did, so that a file
//! of macros is never taken apart by neqn for its `$` signs.

use std::collections::{HashMap, HashSet};
use std::io;
use std::sync::Arc;

use super::input::{Input, Text, read_text};
use super::lines::{Formatter, Line, When, lines};
use super::scan::{self, Mark};
use crate::host::limits::{Limit, Work};
use crate::host::message::{Message, Status};
use crate::host::{self, Asker, Host, Recorder};

/// nroff itself reads files within files only so deep.
const NROFF_DEPTH: usize = 5;

#[derive(Debug)]
struct File {
    text: Arc<Text>,
    /// What was said as it was decoded, which nroff will say again unless the file is put in place.
    messages: Vec<Message>,
}

#[derive(Debug, Default)]
pub struct Includes {
    formatter: Formatter,
    files: HashMap<Vec<u8>, File>,
    /// The names of the files that soelim is to put in place.
    wanted: HashSet<Vec<u8>>,
}

/// Whether `name` is the path of a system's macro package. The survey has no need to read such a file.
pub fn is_package(name: &[u8]) -> bool {
    name.starts_with(b"/") && memchr::memmem::find(name, b"tmac.").is_some()
}

/// Most files include none, which is quicker to see than to go through their lines.
pub fn may_include(text: &[u8]) -> bool {
    memchr::memmem::find_iter(text, b"so").any(|at| matches!(text[..at].trim_ascii_end(), [.., b'.' | b'\'']))
}

impl Includes {
    /// Reads all that `documents` include, at any depth. nroff will complain of a file that cannot be read.
    pub fn read(documents: &[Arc<Text>], formatter: Formatter, host: &mut dyn Host) -> Self {
        let (mut includes, mut tried) = (Self { formatter, ..Self::default() }, HashSet::new());
        let (mut waiting, mut room) = (documents.to_vec(), host.policy().limits.stored_text);
        while let Some(text) = waiting.pop() {
            if !may_include(text.bytes()) {
                continue;
            }
            for name in lines(&text, formatter).filter_map(|line| line.included_file()) {
                // A device gives its bytes only once, so they are left for nroff.
                if is_package(name) || name.starts_with(b"/dev/") || !tried.insert(name.to_vec()) {
                    continue;
                }
                let input = Input::File(String::from_utf8_lossy(name).into_owned().into());
                let mut recorder = Recorder::new(host);
                if let Ok(text) =
                    read_text(formatter.edition, &input, Asker::Document, &mut recorder, &mut room)
                {
                    waiting.push(text.clone());
                    includes.files.insert(name.to_vec(), File { text, messages: recorder.messages });
                }
            }
        }
        if !includes.files.is_empty() {
            includes.wanted = includes.choose(documents);
        }
        includes
    }

    /// Gives `visit` each line in nroff's order, with the names of the included files that it lies within. A file that
    /// is included twice is visited only the first time.
    pub fn walk<'a>(&'a self, documents: &'a [Arc<Text>], mut visit: impl FnMut(&Line<'a>, &[&'a [u8]])) {
        let (mut seen, mut names) = (HashSet::new(), Vec::new());
        for document in documents {
            let mut open = vec![lines(document, self.formatter)];
            while let Some(innermost) = open.last_mut() {
                let Some(line) = innermost.next() else {
                    open.pop();
                    names.pop();
                    continue;
                };
                visit(&line, &names);
                if let Some(name) = line.included_file()
                    && let Some(file) = self.files.get(name)
                    && seen.insert(name)
                {
                    open.push(lines(&file.text, self.formatter));
                    names.push(name);
                }
            }
        }
    }

    /// The files that hold work for a preprocessor or lie too deep for nroff, and those that include them.
    fn choose(&self, documents: &[Arc<Text>]) -> HashSet<Vec<u8>> {
        let (mut waiting, mut includers) = (Vec::new(), HashMap::<&[u8], Vec<&[u8]>>::new());
        let (mut is_in_display, mut delimiter) = (false, None);
        self.walk(documents, |line, names| {
            let file = names.last().copied();
            if let Some(name) = line.included_file().filter(|_| line.when == When::Now) {
                includers.entry(name).or_default().extend(file);
                waiting.extend((is_in_display || names.len() >= NROFF_DEPTH).then_some(name));
            }
            match line.mark() {
                Some(Mark::TableStart | Mark::EquationStart) => is_in_display = line.when == When::Now,
                Some(Mark::TableEnd | Mark::EquationEnd) => is_in_display = false,
                _ if is_in_display => delimiter = delimiter_after(line.bytes, delimiter),
                _ => {}
            }
            let has_equation =
                delimiter.is_some_and(|left| line.when == When::Now && line.bytes.contains(&left));
            if (line.when == When::Now && line.mark().is_some_and(Mark::is_start) || has_equation)
                && waiting.last().copied() != file
            {
                waiting.extend(file);
            }
        });
        let mut wanted = HashSet::new();
        while let Some(name) = waiting.pop() {
            if self.files.contains_key(name) && wanted.insert(name.to_vec()) {
                waiting.extend(includers.get(name).into_iter().flatten());
            }
        }
        wanted
    }

    /// Whether the file called `name` was read, and so is among those that [`Self::walk`] goes through.
    pub fn has(&self, name: &[u8]) -> bool {
        self.files.contains_key(name)
    }

    pub fn formatter(&self) -> Formatter {
        self.formatter
    }

    pub fn texts(&self) -> impl Iterator<Item = &Arc<Text>> {
        self.files.values().map(|file| &file.text)
    }

    /// What was said as the files were decoded.
    pub fn messages(&self) -> impl Iterator<Item = &Message> {
        self.files.values().flat_map(|file| &file.messages)
    }

    pub fn needs_soelim(&self) -> bool {
        !self.wanted.is_empty()
    }

    /// Whether soelim puts the file called `name` in place.
    pub fn is_wanted(&self, name: &[u8]) -> bool {
        self.wanted.contains(name)
    }

    /// `documents`, with the files that need it in place of their `.so` lines. On failure the host has been told why.
    pub fn soelim(&self, documents: &[Arc<Text>], host: &mut dyn Host) -> Result<Vec<Arc<Text>>, Status> {
        let limits = host.policy().limits;
        let mut names: Vec<_> = self.wanted.iter().collect();
        names.sort();
        for message in names.into_iter().flat_map(|name| &self.files[name].messages) {
            host.report(message.clone());
        }
        let (mut room, mut work) = (limits.stored_text, Work::new(&limits));
        work.earn(documents.iter().map(|document| document.bytes().len()).sum());
        let mut expanded = Vec::new();
        for document in documents {
            let (output, within) = (Text::within(room), Vec::new());
            let mut soelim =
                Soelim { includes: self, output, within, nesting: limits.nesting, work: &mut work };
            soelim.copy(document).map_err(|limit| host::stop_at(limit, host))?;
            room -= soelim.output.bytes().len();
            expanded.push(Arc::new(soelim.output));
        }
        Ok(expanded)
    }
}

/// neqn's left delimiter once it has read `line`.
fn delimiter_after(line: &[u8], before: Option<u8>) -> Option<u8> {
    let mut words = scan::words(line);
    match words.find(|word| word == b"delim").and_then(|_| words.next()) {
        Some(b"off") => None,
        Some(pair) => pair.first().copied(),
        None => before,
    }
}

struct Soelim<'a> {
    includes: &'a Includes,
    output: Text,
    /// A file that includes itself is left to nroff, since a condition may end that.
    within: Vec<&'a [u8]>,
    nesting: usize,
    work: &'a mut Work,
}

impl<'a> Soelim<'a> {
    fn copy(&mut self, text: &'a Text) -> Result<(), Limit> {
        for line in lines(text, self.includes.formatter) {
            let write = |output: &mut Text, bytes: &[u8]| {
                output.push_line(bytes, &|| text.place(line.number)).map_err(|_: io::Error| Limit::StoredText)
            };
            let is_wanted = |name: &&[u8]| self.includes.is_wanted(name) && !self.within.contains(name);
            let Some(name) = line.included_file().filter(|_| line.when == When::Now).filter(is_wanted) else {
                write(&mut self.output, line.bytes)?;
                continue;
            };
            if self.within.len() >= self.nesting {
                return Err(Limit::Nesting);
            }
            if !self.work.spend(Work::SYSTEM_CALL) {
                return Err(Limit::Work);
            }
            // Braces keep all the file's lines under the condition.
            if line.has_condition {
                let conditions =
                    &line.bytes[..line.bytes.trim_ascii_end().len() - line.body.trim_ascii_end().len()];
                write(&mut self.output, &[conditions, br"\{."].concat())?;
            }
            self.within.push(name);
            self.copy(&self.includes.files[name].text)?;
            self.within.pop();
            for _ in 0..line.closing_braces() + usize::from(line.has_condition) {
                write(&mut self.output, br".\}")?;
            }
        }
        Ok(())
    }
}
