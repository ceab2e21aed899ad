//! A printer whose finished sheets are taken off as it goes, so that its paper stays short.

use std::collections::VecDeque;
use std::io;

use super::{Model, Mounting, Printer};
use crate::paper::{Distance, Paper};

/// How far a machine is taken to be able to roll its paper back: 136½ inches. That is the longest page and the
/// longest motion that nroff can measure, so it covers the return to the top of a column or of a tall table.
///
/// A machine that goes back further loses nothing: its marks are counted to the oldest sheet that is still in it.
const REACH: Distance = Distance(i16::MAX as i32);

/// The bytes that are typed before the feeder looks for finished sheets.
const BATCH: usize = 4 << 10;

pub struct Feeder {
    pub printer: Printer,
    bytes_typed: usize,
    /// The fonts that are still to be put in. Their offsets count from the first byte of all.
    mountings: VecDeque<Mounting>,
}

impl Feeder {
    pub fn new(model: &Model) -> Self {
        Self { printer: Printer::new(model), bytes_typed: 0, mountings: VecDeque::new() }
    }

    pub fn bytes_typed(&self) -> usize {
        self.bytes_typed
    }

    /// Has fonts put in when their turn comes. Their offsets count from the next byte.
    pub fn expect(&mut self, mountings: &[Mounting]) {
        self.mountings.extend(mountings.iter().map(|mounting| mounting.after(self.bytes_typed)));
    }

    /// Types `bytes`, and leaves all the sheets in the machine.
    pub fn feed(&mut self, mut bytes: &[u8]) {
        let end = self.bytes_typed + bytes.len();
        while let Some(&mounting) = self.mountings.front().filter(|mounting| mounting.offset <= end) {
            self.mountings.pop_front();
            let (before, after) = bytes.split_at(mounting.offset.saturating_sub(end - bytes.len()));
            self.printer.feed(before);
            self.printer.mount(mounting.position, mounting.face);
            bytes = after;
        }
        self.printer.feed(bytes);
        self.bytes_typed = end;
    }

    /// The number of pages, from the first of all, that the machine can no longer go back to.
    pub fn finished_pages(&self) -> usize {
        // The last page stays, because the typesetter counts from it to find where its next job begins.
        let paper = self.printer.paper();
        paper.ruling().page_of(self.printer.head().y - REACH).min(paper.page_count().saturating_sub(1))
    }

    /// Types `bytes`, and hands each sheet that is finished to `take`, as paper and the number of the page on it.
    pub fn type_on(
        &mut self,
        bytes: &[u8],
        take: &mut dyn FnMut(&Paper, usize) -> io::Result<()>,
    ) -> io::Result<()> {
        for batch in bytes.chunks(BATCH) {
            self.feed(batch);
            let finished = self.finished_pages();
            (self.printer.paper.first_page()..finished)
                .try_for_each(|page| take(&self.printer.paper, page))?;
            self.tear_off_before(finished);
        }
        Ok(())
    }

    /// Drops the pages before `page`, as far as they are finished.
    pub fn tear_off_before(&mut self, page: usize) {
        let page = page.min(self.finished_pages());
        if page > self.printer.paper.first_page() {
            self.printer.paper.tear_off_before(page);
        }
    }

    /// Hands on the sheets that are still in the machine.
    pub fn finish(&self, take: &mut dyn FnMut(&Paper, usize) -> io::Result<()>) -> io::Result<()> {
        let paper = self.printer.paper();
        (paper.first_page()..paper.page_count()).try_for_each(|page| take(paper, page))
    }
}
