//! A job's codes, kept so that any of its sheets can be typed again.
//!
//! A picture cannot be drawn as the sheets first come, since all of them are made as wide as the widest. So the
//! codes, which are a sixteenth of the size of their strikes, wait in the host's scratch room until that is known.

use std::io::{self, SeekFrom, Write};

use super::Receipt;
use crate::host::Scratch;
use crate::machine::line::Profile;
use crate::machine::printer::{Feeder, Mounting, Printer};
use crate::paper::render::{self, Format, Style};
use crate::paper::{Distance, Paper, Sheets};

/// A finished job, whose sheets are typed again when they are wanted. [`Book::spool`](super::Book::spool) makes one.
pub struct Spool {
    /// The machine, its table and its line.
    pub profile: Profile,
    /// What is known of the job.
    pub receipt: Receipt,
    /// The sheets that the book's list of pages has selected, counted from zero.
    pub pages: Vec<usize>,
    pub(super) page_count: usize,
    pub(super) widest: Distance,
    codes: Box<dyn Scratch>,
    length: usize,
    mountings: Vec<Mounting>,
    /// The machine that is typing the codes again, if it has begun.
    feeder: Option<Feeder>,
}

impl Spool {
    pub(super) fn new(profile: Profile, codes: Box<dyn Scratch>) -> Self {
        let (receipt, pages, page_count, widest, length, mountings) = Default::default();
        Self { profile, receipt, pages, page_count, widest, codes, length, mountings, feeder: None }
    }

    pub(super) fn add(&mut self, codes: &[u8], mountings: &[Mounting]) -> io::Result<()> {
        self.mountings.extend(mountings.iter().map(|mounting| mounting.after(self.length)));
        self.length += codes.len();
        let explained = |error| io::Error::other(format!("the temporary file cannot be written: {error}"));
        self.codes.write_all(codes).map_err(explained)
    }

    /// Some of the bytes that reached the machine, from `offset` on. There are none only at the end.
    pub fn codes_from(&mut self, offset: usize) -> io::Result<Vec<u8>> {
        let mut codes = vec![0; self.length.saturating_sub(offset).min(4 << 10)];
        self.codes.seek(SeekFrom::Start(offset as u64))?;
        self.codes.read_exact(&mut codes).map(|()| codes)
    }

    /// Paper that has all the marks of `page`, counted from zero, and the lines of the eleven feet that follow it.
    /// To turn back to an earlier page, the job is typed again from its start.
    pub fn sheet(&mut self, page: usize) -> io::Result<&Paper> {
        self.type_to(page).map(Printer::paper)
    }

    fn type_to(&mut self, page: usize) -> io::Result<&Printer> {
        let kept = self.feeder.take().filter(|feeder| feeder.printer.paper().first_page() <= page);
        let mut feeder = kept.unwrap_or_else(|| {
            let mut feeder = Feeder::new(&self.profile.model);
            feeder.expect(&self.mountings);
            feeder
        });
        while feeder.bytes_typed() < self.length && feeder.finished_pages() <= page {
            feeder.feed(&self.codes_from(feeder.bytes_typed())?);
            feeder.tear_off_before(page);
        }
        Ok(&self.feeder.insert(feeder).printer)
    }

    /// The machine when it has typed everything, with only the last sheets in it.
    pub fn finished_machine(&mut self) -> io::Result<Printer> {
        self.type_to(self.page_count).cloned()
    }

    /// Draws `pages`, as [`render::render`] does for paper in memory. A PDF has bookmarks.
    pub fn render(
        &mut self,
        pages: &[usize],
        format: Format,
        style: Style,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        let bookmarks =
            if format == Format::Pdf { self.receipt.clone().bookmarks(self)? } else { Vec::new() };
        // A picture needs a sheet, even if nothing has been typed.
        let pages = if pages.is_empty() && format != Format::Text { &[0] } else { pages };
        render::draw(self, pages, &bookmarks, format, style, output)
    }
}

impl Sheets for Spool {
    fn turn_to(&mut self, page: usize) -> io::Result<&Paper> {
        self.sheet(page)
    }

    fn page_count(&self) -> usize {
        self.page_count
    }

    fn widest(&self) -> Distance {
        self.widest
    }
}
