//! The way in: from the user's files to a picture, to sheets, or to the codes for a real machine.

use std::borrow::Cow;
use std::io::{self, Write};

use super::binder::Binder;
use super::emulation::{Emulation, PageList};
use super::order::Contents;
use super::{Error, Job, Kind, Output, Part, Printout, Receipt, Settings, Spool, refuse};
use crate::host::message::{Message, Status};
use crate::host::{Host, Recorder};
use crate::machine::line::{Typescript, Warning};
use crate::paper::Paper;
use crate::paper::render::{self, Format, Style};
use crate::source::input::Input;
use crate::termtab::Termtab;

/// A document that has been formatted before its turn, and what was said of it.
type Formatted = (Result<Printout, Status>, Vec<Message>);

/// One document or many, opened for a machine. It is used up by one of [`render`](Self::render),
/// [`type_sheets`](Self::type_sheets), [`spool`](Self::spool), [`send`](Self::send) and [`print`](Self::print).
///
/// Where there are several documents, each begins on a new sheet, and one that fails does not stop the rest.
pub struct Book {
    /// The machine and the settings. Its line may still be changed.
    pub job: Job,
    /// How pictures look. At first it has the machine's own face and ribbon.
    pub style: Style,
    /// The sheets that are to be drawn.
    pub pages: PageList,
    /// The emulated machine is sent the codes at the line's full speed with no waits, and loses what a real one would.
    pub is_strict: bool,
    contents: Contents,
    /// These stand for the parts that have been read whole, in order, if [`Self::format_ahead`] has been used.
    formatted: std::vec::IntoIter<Formatted>,
}

impl Book {
    /// Reads files and folders, works out what each file is, and chooses the table for the machine. With no
    /// `inputs`, it reads the standard input. Of a long plain text, only the first megabyte is read yet.
    pub fn open(inputs: &[Input], settings: Settings, host: &mut dyn Host) -> Result<Self, Error> {
        Self::open_with(inputs, settings, host, |name, host| Ok(Termtab::find(name, None, host)?))
    }

    /// The same, with tables that `find_table` gives by their names. If the error is a status, the host has been told why.
    pub fn open_with<E: From<Status>>(
        inputs: &[Input],
        settings: Settings,
        host: &mut dyn Host,
        mut find_table: impl FnMut(&str, &mut dyn Host) -> Result<Cow<'static, Termtab>, E>,
    ) -> Result<Self, E> {
        let contents =
            Contents::read(if inputs.is_empty() { &[Input::Standard] } else { inputs }, &settings, host)?;
        let job = Job::new(settings, &contents.parts, |name| find_table(name, host))?;
        let (style, (pages, is_strict, formatted)) = (Style::of(&job.profile.model), Default::default());
        Ok(Self { job, style, pages, is_strict, contents, formatted })
    }

    fn is_one_document(&self) -> bool {
        !self.contents.has_folder && self.contents.parts.len() == 1
    }

    /// For formatted output that is to be sent as it is: a warning if its codes are another machine's.
    pub fn foreign_codes(&self) -> Option<Warning> {
        let (settings, part) = (&self.job.settings, &self.contents.parts[0]);
        let is_sent_as_is =
            self.is_one_document() && settings.as_is && settings.kind_of(part) == Kind::Formatted;
        is_sent_as_is.then(|| self.job.untouched(part.bytes()).foreign_codes()).flatten()
    }

    /// Lets the caller format the documents of a book in parallel. `format` is to give, for each part in order, the
    /// result of [`Job::print`] and the messages of it. It is not called for a single document or for a long plain text.
    pub fn format_ahead<E>(
        &mut self,
        format: impl FnOnce(&Job, &[&Part]) -> Result<Vec<Formatted>, E>,
    ) -> Result<(), E> {
        if !self.is_one_document() {
            let whole: Vec<&Part> = self.contents.parts.iter().filter(|part| part.rest.is_none()).collect();
            self.formatted = format(&self.job, &whole)?.into_iter();
        }
        Ok(())
    }

    /// Hands on the codes for a real machine in pieces, as soon as they are made. The other ways out are built on this.
    pub fn send(
        mut self,
        host: &mut dyn Host,
        mut output: impl FnMut(&Typescript) -> io::Result<()>,
    ) -> Result<Receipt, Error> {
        self.send_all(host, &mut output)
    }

    fn send_all(&mut self, host: &mut dyn Host, output: Output) -> Result<Receipt, Error> {
        let is_one_document = self.is_one_document();
        let Self { job, contents: Contents { parts, rests, status, .. }, formatted, .. } = self;
        let mut send = |part: &Part, host: &mut dyn Host, output: Output| match part
            .rest
            .map(|index| rests[index].take())
        {
            Some(None) => {
                let (part, rest) = Part::read_start(&part.origins()[0], job.settings.look_ahead(), host)?;
                job.send(&part, rest, host, output)
            }
            rest => job.send(part, rest.flatten(), host, output),
        };
        if is_one_document {
            return send(&parts[0], host, output);
        }
        let (mut binder, mut failures) = (Binder::new(&job.profile, output), Vec::new());
        for part in parts.iter() {
            let (mut recorder, name) = (Recorder::new(host), part.name());
            let added = binder.add(|output| match part.rest.is_none().then(|| formatted.next()).flatten() {
                Some((printout, messages)) => {
                    recorder.messages = messages;
                    printout?.send(output)
                }
                None => send(part, &mut recorder, output),
            });
            recorder.messages.into_iter().for_each(|message| host.report(naming(&name, message)));
            match added {
                Err(Error::Reported(status)) => {
                    let fate = if part.rest.is_some() { "is not typed to its end" } else { "is left out" };
                    host.report(Message::new(format!("{name} {fate}")));
                    failures.push(status);
                }
                added => added?,
            }
        }
        if failures.len() == parts.len() {
            return Err(failures[0].into());
        }
        let mut receipt = binder.receipt;
        let own = std::mem::replace(&mut receipt.status, *status);
        [own].into_iter().chain(failures).for_each(|status| receipt.note(status));
        Ok(receipt)
    }

    /// All the codes for a real machine, in memory. On failure the host has been told why.
    pub fn print(mut self, host: &mut dyn Host) -> Result<Printout, Status> {
        Printout::collect(self.job.typescript(Vec::new()), |output| self.send_all(host, output))
    }

    /// Types it on the emulated machine, and hands each of the wanted sheets to `take` once the machine can no longer go
    /// back to it, which is after 136 inches. A sheet is given as paper and the number of a page on it, counted from zero.
    pub fn type_sheets(
        mut self,
        host: &mut dyn Host,
        mut take: impl FnMut(&Paper, usize) -> io::Result<()>,
    ) -> Result<Receipt, Error> {
        let (wanted, mut taken) = (self.pages.clone(), 0);
        let mut tray = |paper: &Paper, page| {
            taken += usize::from(wanted.has(page));
            if wanted.has(page) && taken <= PageList::MOST_SHEETS { take(paper, page) } else { Ok(()) }
        };
        let mut emulation = Emulation::new(&self.job.profile, self.is_strict);
        let receipt = self.send_all(host, &mut |piece| emulation.take(piece, &mut tray).map(drop))?;
        wanted.of(emulation.finish(&mut tray, host)?).map_err(|message| refuse(message, host))?;
        Ok(receipt)
    }

    /// Types it on the emulated machine, and keeps only the codes, in the host's [scratch room](Host::scratch).
    pub fn spool(mut self, host: &mut dyn Host) -> Result<Spool, Error> {
        let mut spool = Spool::new(self.job.profile.clone(), host.scratch());
        let (mut emulation, mut widest) = (Emulation::new(&self.job.profile, self.is_strict), spool.widest);
        let mut tray = |paper: &Paper, page| {
            widest = widest.max(paper.width(page));
            Ok(())
        };
        let mut keep = |piece: &Typescript| spool.add(&emulation.take(piece, &mut tray)?, &piece.mountings);
        spool.receipt = self.send_all(host, &mut keep)?;
        spool.page_count = emulation.finish(&mut tray, host)?;
        spool.pages = self.pages.of(spool.page_count).map_err(|message| refuse(message, host))?;
        spool.widest = widest;
        Ok(spool)
    }

    /// Writes the paper as text, PDF, SVG or PNG, as `platen render` does. Text is written as the sheets come. Nothing of a
    /// picture is written until the whole job has succeeded.
    pub fn render(
        self,
        format: Format,
        host: &mut dyn Host,
        output: &mut dyn Write,
    ) -> Result<Receipt, Error> {
        if format == Format::Text {
            return self.type_sheets(host, |paper, page| render::write_text(paper, page, output));
        }
        let (style, mut spool) = (self.style, self.spool(host)?);
        spool.render(&spool.pages.clone(), format, style, output)?;
        Ok(spool.receipt)
    }
}

/// Among many documents, each message has to say which it is about.
fn naming(name: &str, mut message: Message) -> Message {
    if let Message { place: None, summary: Some(summary), .. } = &mut message
        && !summary.contains(name)
    {
        *summary = format!("{name}: {summary}");
    }
    message
}
