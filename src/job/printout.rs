//! What a job comes to: the bytes for a machine, and what is needed to find one's way in their paper.

use super::bookmarks;
use crate::host::message::Status;
use crate::job::format::Plan;
use crate::machine::line::Typescript;
use crate::paper::{Bookmark, Distance, Paper};
use crate::source::survey::Outline;
use crate::termtab::TtyModes;

/// One or more documents, ready for a machine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Printout {
    /// The bytes for a real machine.
    pub typescript: Typescript,
    /// The formatter's. A document that has been given up on may still have some pages.
    pub status: Status,
    /// The stages that it has been through, if it is one document and nroff was among them.
    pub plan: Option<Plan>,
    pub(super) name: String,
    pub(super) outline: Outline,
    /// Where each document begins, if there are several.
    pub(super) contents: Vec<Bookmark>,
    /// The bytes are formatted ones, just as they were given.
    pub(super) is_untouched: bool,
}

impl Printout {
    pub(super) fn new(name: String, typescript: Typescript) -> Self {
        let (outline, contents) = Default::default();
        Self { typescript, status: Status::SUCCESS, plan: None, name, outline, contents, is_untouched: false }
    }

    /// Whether it is several documents, each with its bookmark.
    pub fn is_book(&self) -> bool {
        !self.contents.is_empty()
    }

    /// The input itself, if it was formatted and goes to the machine untouched.
    pub fn given_bytes(&self) -> Option<&[u8]> {
        self.is_untouched.then_some(&self.typescript.bytes)
    }

    /// The bytes for an emulated machine, which is shown a capture of a line as it is.
    pub fn into_emulated(mut self) -> Self {
        // Bytes that have returns among them have been through a driver.
        if self.given_bytes().is_some_and(|bytes| bytes.iter().any(|byte| byte & 0o177 == b'\r')) {
            self.typescript.profile.settings.modes = TtyModes::RAW;
        }
        self
    }

    /// Gives `paper`, on which this has been typed, a bookmark for each document; or for each heading, if there is one.
    pub fn add_bookmarks(&self, paper: &mut Paper) {
        paper.bookmarks = match &self.outline.headings[..] {
            [] => self.contents.clone(),
            headings => bookmarks::locate(headings, paper),
        };
    }

    /// `documents` one after another, each from the top of a sheet. The status is the first that is not success.
    pub(super) fn book(documents: Vec<Self>, empty: Typescript) -> Self {
        let mut book = Self::new(String::new(), empty);
        let is_typeset = book.typescript.profile.model.is_typesetter();
        let (ruling, mut fed) = (book.typescript.profile.model.ruling, Distance::ZERO);
        for document in documents {
            let printer = document.typescript.typed();
            if book.status == Status::SUCCESS {
                book.status = document.status;
            }
            let Some(last_page) = printer.paper().inked_pages().last() else { continue };
            let title = document.outline.title.filter(|title| !title.is_empty()).unwrap_or(document.name);
            book.contents.push(Bookmark { title, level: 1, y: fed });
            book.typescript.append(document.typescript);
            // The typesetter begins each job on a new sheet.
            if is_typeset {
                fed = fed + ruling.top_of(last_page + 1);
                continue;
            }

            // A line and a bit to the top of the next sheet takes two lines.
            let (start, end) = (ruling.page_of(fed), fed + printer.head().y);
            let next = ruling.top_of(start + printer.paper().page_count().max(last_page + 1));
            let next = next.max(ruling.top_of(ruling.page_of(end - ruling.line) + 1));
            let lines = -((end - next) / ruling.line).min(0);
            let newline = &book.typescript.profile.table.controls.newline;
            book.typescript.bytes.extend(newline.repeat(lines as usize));
            fed = end + ruling.line * lines;
        }
        book
    }
}
