//! What a job comes to: the codes for a machine, and what is needed to find one's way in their paper.

use std::io;

use super::{Error, Output, bookmarks};
use crate::host::message::Status;
use crate::job::format::Plan;
use crate::machine::line::Typescript;
use crate::paper::{Bookmark, Paper, Sheets};
use crate::source::survey::Outline;

/// What is known of a job once all its codes have been handed on.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Receipt {
    /// The formatter's status; for a book, the first that is not success. A document that has been given up on may
    /// still have some pages.
    pub status: Status,
    /// The stages of each document that has been through nroff or troff.
    pub plans: Vec<Plan>,
    pub(super) name: String,
    pub(super) outline: Outline,
    /// Where each document begins, if there are several.
    pub(super) contents: Vec<Bookmark>,
}

impl Receipt {
    pub(super) fn of(name: String) -> Self {
        Self { name, ..Self::default() }
    }

    /// Keeps the first status that is not success.
    pub(super) fn note(&mut self, status: Status) {
        if self.status == Status::SUCCESS {
            self.status = status;
        }
    }

    /// A bookmark for each document of a book, or for each heading of a single document.
    pub(super) fn bookmarks(&self, sheets: &mut dyn Sheets) -> io::Result<Vec<Bookmark>> {
        match &self.outline.headings[..] {
            [] => Ok(self.contents.clone()),
            headings => bookmarks::locate(headings, sheets),
        }
    }
}

/// One or more documents, ready for a machine and held in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Printout {
    /// The bytes for a real machine.
    pub typescript: Typescript,
    /// The formatter's status. A document that has been given up on may still have some pages.
    pub status: Status,
    /// The stages that it has been through, if it is one document and nroff was among them.
    pub plan: Option<Plan>,
    receipt: Receipt,
}

impl Printout {
    pub(super) fn new(typescript: Typescript, receipt: Receipt) -> Self {
        let plan = receipt.plans.first().filter(|_| receipt.contents.is_empty()).cloned();
        Self { typescript, status: receipt.status, plan, receipt }
    }

    /// Adds all the pieces that `send` hands on to `typescript`.
    pub(super) fn collect(
        mut typescript: Typescript,
        send: impl FnOnce(Output) -> Result<Receipt, Error>,
    ) -> Result<Self, Status> {
        let receipt = send(&mut |piece| {
            typescript.append(piece);
            Ok(())
        });
        match receipt {
            Ok(receipt) => Ok(Self::new(typescript, receipt)),
            Err(Error::Reported(status)) => Err(status),
            // Memory can always be written to, and the table has been found by now.
            Err(Error::Output(_) | Error::Table(_)) => Err(Status::UNREADABLE),
        }
    }

    /// Hands it on as one piece.
    pub(super) fn send(self, output: Output) -> Result<Receipt, Error> {
        output(&self.typescript)?;
        Ok(Receipt { status: self.status, ..self.receipt })
    }

    /// What else is known of it.
    pub fn receipt(&self) -> &Receipt {
        &self.receipt
    }

    /// Whether it is several documents, each with its bookmark.
    pub fn is_book(&self) -> bool {
        !self.receipt.contents.is_empty()
    }

    /// The input itself, if it was formatted and goes to the machine untouched.
    pub fn given_bytes(&self) -> Option<&[u8]> {
        self.typescript.is_untouched.then_some(&self.typescript.bytes)
    }

    /// The bytes for an emulated machine, which is shown a capture of a line as it is.
    pub fn into_emulated(self) -> Self {
        Self { typescript: self.typescript.into_emulated(), ..self }
    }

    /// Gives `paper`, on which this has been typed, a bookmark for each document; or for each heading, if there is one.
    pub fn add_bookmarks(&self, paper: &mut Paper) {
        paper.bookmarks = self.receipt.bookmarks(&mut &*paper).unwrap_or_default();
    }
}
