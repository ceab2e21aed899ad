//! Puts documents one after another, each from the top of a sheet and with a bookmark.

use super::emulation::Emulation;
use super::{Error, Output, Receipt};
use crate::machine::line::{Profile, Typescript};
use crate::machine::printer::Mounting;
use crate::paper::{Bookmark, Distance};

pub struct Binder<'a> {
    profile: &'a Profile,
    output: Output<'a>,
    /// How far the paper has been fed by the documents so far.
    fed: Distance,
    pub receipt: Receipt,
}

impl<'a> Binder<'a> {
    pub fn new(profile: &'a Profile, output: Output<'a>) -> Self {
        Self { profile, output, fed: Distance::ZERO, receipt: Receipt::default() }
    }

    /// Adds the document that `send` hands on. One that has no ink takes no sheet. If a document fails after some of
    /// it has been typed, that much stays in the book.
    pub fn add(&mut self, send: impl FnOnce(Output) -> Result<Receipt, Error>) -> Result<(), Error> {
        let (profile, ruling) = (self.profile, self.profile.model.ruling);
        let piece_of = |bytes| Typescript::new(bytes, profile.clone());
        // The document is typed here by itself, to learn how long it is. Its codes are held until it shows some ink.
        let (mut gauge, mut held, mut last_page) =
            (Emulation::new(profile, false), piece_of(Vec::new()), None);
        if profile.model.is_typesetter() {
            held.mountings.extend(Mounting::usual(0));
        }
        let sent = send(&mut |piece| {
            held.append(piece);
            held.is_untouched = false;
            gauge.take(&Typescript { is_untouched: false, ..piece.clone() }, &mut |paper, page| {
                last_page = last_page.max(paper.has_ink(page).then_some(page));
                Ok(())
            })?;
            last_page = last_page.max(gauge.printer().paper().inked_pages().next_back());
            if last_page.is_some() {
                (self.output)(&std::mem::replace(&mut held, piece_of(Vec::new())))
            } else {
                Ok(())
            }
        });
        if let Some(last_page) = last_page.filter(|_| !matches!(sent, Err(Error::Output(_)))) {
            if let Ok(Receipt { outline, name, .. }) = &sent {
                let title = outline.title.as_ref().filter(|title| !title.is_empty()).unwrap_or(name).clone();
                self.receipt.contents.push(Bookmark { title, level: 1, y: self.fed });
            }
            if profile.model.is_typesetter() {
                // The typesetter begins each job on a new sheet by itself.
                self.fed = self.fed + ruling.top_of(last_page + 1);
            } else {
                let printer = gauge.printer();
                let (start, end) = (ruling.page_of(self.fed), self.fed + printer.head().y);
                let next = ruling.top_of(start + printer.paper().page_count().max(last_page + 1));
                let next = next.max(ruling.top_of(ruling.page_of(end - ruling.line) + 1));
                // The lines to the next sheet are rounded up, since the document may have ended between two.
                let lines = -((end - next) / ruling.line).min(0);
                (self.output)(&piece_of(profile.table.controls.newline.repeat(lines as usize)))?;
                self.fed = end + ruling.line * lines;
            }
        }
        let document = sent?;
        self.receipt.note(document.status);
        self.receipt.plans.extend(document.plans);
        Ok(())
    }
}
