//! The user's files, each with its kind, and how they divide into documents.

use std::sync::Arc;

use super::kind::{self, Foreign, Kind, Returns, SAMPLE};
use super::refuse;
use crate::host::loss::shown;
use crate::host::message::{Message, Status};
use crate::host::{Asker, Host, Recorder};
use crate::job::format::{Document, grouping};
use crate::machine::printer::is_typesetter_stream;
use crate::machine::text::LoneReturn;
use crate::source::edition::Edition;
use crate::source::input::{Alphabet, Input, Rest, Source, Text};

/// One document of a job: a file, or several files of roff that are formatted as one.
#[derive(Clone, Debug)]
pub struct Part {
    origins: Vec<Input>,
    /// The bytes of its files, which are expanded but not decoded.
    pub(super) files: Vec<Arc<Text>>,
    pub(super) kind: Kind,
    /// It is plain text that nroff would do no harm to, and so may be a piece of a paper.
    pub(super) is_prose: bool,
    /// The sort of file, if it is not text that can be typed. Its kind is then plain text, in case the user insists.
    pub(super) foreign: Option<Foreign>,
    /// It cannot be decoded as text.
    pub(super) is_binary: bool,
    /// Only its start has been read, and this is the place of the rest in its book's list.
    pub(super) rest: Option<usize>,
    /// The user has named this very file, and not just its folder.
    pub(super) is_named: bool,
    /// A message for each file that is only guessed to be roff, and will lose lines if it is read as roff.
    pub(super) guesses: Vec<Message>,
}

impl Part {
    /// Reads a file, and works out what it is. On failure the host has been told why.
    pub fn read(input: &Input, host: &mut dyn Host) -> Result<Self, Status> {
        let bytes = input.read_bytes(host).map_err(|message| refuse(message, host))?;
        Ok(Self::of(input, bytes, host))
    }

    /// The same from only the first `length` bytes. It also gives the rest of the file, if there may be any.
    pub(super) fn read_start(
        input: &Input,
        length: usize,
        host: &mut dyn Host,
    ) -> Result<(Self, Option<Rest>), Status> {
        let (start, rest) = input.read_start(length, host).map_err(|message| refuse(message, host))?;
        Ok((Self::of(input, start, host), rest))
    }

    /// The whole file, of which this is the start.
    pub(super) fn completed(&self, rest: Rest, host: &mut dyn Host) -> Result<Self, Status> {
        let input = &self.origins[0];
        let bytes =
            input.read_rest(self.files[0].bytes(), rest, host).map_err(|message| refuse(message, host))?;
        Ok(Self::of(input, bytes, host))
    }

    fn of(input: &Input, bytes: Vec<u8>, host: &mut dyn Host) -> Self {
        let name = input.name();
        let file = Arc::new(Text::new(&name, bytes));
        let mut part = Self {
            origins: vec![input.clone()],
            files: vec![file.clone()],
            kind: Kind::Text,
            is_prose: false,
            foreign: None,
            is_binary: false,
            rest: None,
            is_named: false,
            guesses: Vec::new(),
        };
        part.recognise(&name, &file, host);
        part
    }

    fn recognise(&mut self, name: &str, file: &Arc<Text>, host: &mut dyn Host) {
        let bytes = file.bytes();
        if is_typesetter_stream(bytes) {
            return self.kind = Kind::Formatted;
        }
        self.foreign = Foreign::by_signature(bytes);
        if self.foreign.is_none() && kind::begins_as_roff(name, bytes) {
            return self.kind = Kind::Roff;
        }
        let Some(start) = decoded_start(file, host) else {
            // A capture of a line may be too full of codes to be decoded as text.
            if self.foreign.is_none() && kind::is_formatted(bytes) && !kind::is_for_screen(bytes) {
                return self.kind = Kind::Formatted;
            }
            self.foreign.get_or_insert(Foreign::BINARY);
            return self.is_binary = true;
        };
        self.foreign = self.foreign.or_else(|| kind::markup(name, &start));
        if self.foreign.is_some() {
            return;
        }
        let (kind, doubtful_line) = kind::of(name, &start, bytes);
        (self.kind, self.is_prose) = (kind, kind == Kind::Text && kind::is_prose(name, &start));
        if let Some(line) = doubtful_line {
            self.guesses.push(Message::new(format!(
                "{name} is taken for roff, so lines such as `{}` are not typed; --text types it as it stands",
                shown(line.as_bytes())
            )));
        }
    }

    /// All of `files` as one, of the first's kind.
    pub(super) fn joined(files: Vec<Self>) -> Option<Self> {
        files.into_iter().reduce(|mut whole, file| {
            whole.append(file);
            whole
        })
    }

    fn append(&mut self, other: Self) {
        self.origins.extend(other.origins);
        self.files.extend(other.files);
        self.guesses.extend(other.guesses);
    }

    /// What it was read from.
    pub fn origins(&self) -> &[Input] {
        &self.origins
    }

    /// What it seems to be.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// What messages call its first file.
    pub fn name(&self) -> String {
        self.origins[0].name()
    }

    pub(super) fn inputs(&self) -> Vec<Input> {
        self.files.iter().cloned().map(Input::Text).collect()
    }

    /// Its files as one document of roff, whatever they seem to be. On failure the host has been told why.
    pub(super) fn document(&self, edition: Edition, host: &mut dyn Host) -> Result<Document, Status> {
        Document::read_for(edition, &self.inputs(), host)
    }

    /// Its bytes, expanded but not decoded.
    pub(super) fn bytes(&self) -> Vec<u8> {
        self.files.iter().flat_map(|file| file.bytes()).copied().collect()
    }

    pub(super) fn lone_return(&self) -> LoneReturn {
        Returns::of(self.files[0].bytes()).lone()
    }

    /// Its text, which may be `most_bytes` long. On failure the host has been told why.
    pub(super) fn text(&self, mut most_bytes: usize, host: &mut dyn Host) -> Result<String, Status> {
        // Whoever names a binary file and says that it is text gets each byte as a character.
        if self.is_binary && self.is_named {
            return Ok(self.bytes().into_iter().take(most_bytes).map(char::from).collect());
        }
        let mut bytes = Vec::new();
        for input in self.inputs() {
            let source = Source::open_as(Alphabet::Utf8, &input, host, Asker::User)?;
            bytes.append(&mut source.read_to_end(host, &mut most_bytes)?);
        }
        // Raw input has not been decoded.
        Ok(String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
    }

    /// A warning, if nroff will spoil it.
    pub(super) fn misread_as_roff(&self) -> Option<Message> {
        if let Some(foreign) = self.foreign {
            let warning = foreign.message(&self.name(), "but is read as roff");
            return Some(Message {
                summary: warning.summary.map(|what| format!("warning: {what}")),
                ..warning
            });
        }
        let seeming = match self.kind {
            Kind::Markdown => "Markdown",
            Kind::Text if !self.is_prose => "plain text",
            Kind::Formatted => "formatted already",
            _ => return None,
        };
        Some(Message::new(format!("warning: {} seems to be {seeming}, but is read as roff", self.name())))
    }

    /// Joins the files of roff into documents, as [`grouping::group_by_titles`] does. Any other file stands alone.
    pub(super) fn group(
        mut files: Vec<Self>,
        is_roff: impl Fn(&Self) -> bool,
        host: &mut dyn Host,
    ) -> Vec<Self> {
        // What is wrong with a file will be said when it is formatted.
        let host = &mut Recorder::new(host);
        let read = |file: &Self, host: &mut dyn Host| {
            file.document(Edition::V7, host).unwrap_or_else(|_| Document::joined([]))
        };
        let is_paper = |file: &Self| is_roff(file) && !read(file, host).survey(host).outline.is_manual_page;
        if files.iter().any(|file| file.is_prose) && files.iter().any(is_paper) {
            for file in files.iter_mut().filter(|file| file.is_prose) {
                (file.kind, file.is_prose) = (Kind::Roff, false);
            }
        }
        let mut parts = Vec::new();
        for run in files.chunk_by(|one, next| is_roff(one) && is_roff(next)) {
            let groups = match run {
                [_] => vec![vec![0]],
                _ => grouping::group_by_titles(
                    &run.iter().map(|file| read(file, host)).collect::<Vec<_>>(),
                    host,
                ),
            };
            let files_of = |group: &Vec<usize>| group.iter().map(|&index| run[index].clone()).collect();
            parts.extend(groups.iter().map(files_of).filter_map(Self::joined));
        }
        parts
    }
}

/// The start of a file, or `None` if it is not text. Any other fault is reported when all of the file is read.
fn decoded_start(file: &Arc<Text>, host: &mut dyn Host) -> Option<String> {
    let (mut quiet, mut start) = (Recorder::new(host), Vec::new());
    let mut source =
        Source::open_as(Alphabet::Utf8, &Input::Text(file.clone()), &mut quiet, Asker::User).ok()?;
    while start.len() < SAMPLE && source.read_line(&mut quiet, &mut start) {}
    start.truncate(2 * SAMPLE);
    (!source.has_failed() || !start.is_empty()).then(|| String::from_utf8_lossy(&start).into_owned())
}
