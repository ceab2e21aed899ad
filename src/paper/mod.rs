//! Paper: the marks that a machine has struck or flashed, cut into pages.
//!
//! Everything that shows or compares pages reads only this.

pub(crate) mod compare;
mod compounds;
mod distance;
mod reading;
pub(crate) mod render;
mod typeset;

use std::collections::BTreeMap;
use std::io;

pub use distance::{Distance, Position};
pub use reading::{Cell, Row};
pub(crate) use reading::{Letter, letters};
pub use typeset::{Face, Flash, Reading, TextLine, Units, Word};

/// The colour of a mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Ink {
    /// The ribbon's usual half.
    #[default]
    Black,
    /// The ribbon's other half.
    Red,
    /// No ribbon has it: it tells two papers apart in an overlay.
    Blue,
}

/// One strike of the type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Strike {
    /// Where the head stood.
    pub at: Position,
    /// What is on the type.
    pub glyph: char,
    /// Which part of the ribbon it went through.
    pub ink: Ink,
}

/// The measures of a machine's typing and of its forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ruling {
    /// The width of a character.
    pub pitch: Distance,
    /// The height of a line.
    pub line: Distance,
    /// The length of a sheet.
    pub page: Distance,
}

impl Ruling {
    /// Ten characters and six lines to the inch, on sheets of eleven inches.
    pub const PICA: Self = Self { pitch: Distance(24), line: Distance(40), page: Distance(2640) };

    /// The page, counted from zero, that a place is on. What lies above the first page counts to it.
    pub fn page_of(&self, y: Distance) -> usize {
        (y / self.page).max(0) as usize
    }

    /// The page, line and column that a place is in, each counted from one.
    pub fn locate(&self, at: Position) -> (usize, i32, i32) {
        let page = self.page_of(at.y);
        (page + 1, (at.y - self.top_of(page)) / self.line + 1, at.x / self.pitch + 1)
    }

    /// Where a page begins.
    pub fn top_of(&self, page: usize) -> Distance {
        self.page * i32::try_from(page).unwrap_or(i32::MAX)
    }
}

/// A place that a reader may want to turn to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bookmark {
    pub title: String,
    /// Counted from one. It lies within the last bookmark before it that has a lower level.
    pub level: usize,
    pub y: Distance,
}

/// Paper that is read a sheet at a time, so that not all of it need be in memory.
pub(crate) trait Sheets {
    /// Paper that has all the marks of `page`. It is quickest to ask for the pages in order.
    fn turn_to(&mut self, page: usize) -> io::Result<&Paper>;

    fn page_count(&self) -> usize;

    /// The greatest [`Paper::width`] of any page.
    #[cfg_attr(not(feature = "pictures"), expect(dead_code, reason = "text has no width"))]
    fn widest(&self) -> Distance;
}

impl Sheets for &Paper {
    fn turn_to(&mut self, _: usize) -> io::Result<&Paper> {
        Ok(self)
    }

    fn page_count(&self) -> usize {
        Paper::page_count(self)
    }

    fn widest(&self) -> Distance {
        self.inked_pages().map(|page| self.width(page)).max().unwrap_or_default()
    }
}

/// All that a machine has typed, or the typesetter has set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Paper {
    ruling: Ruling,
    pages: BTreeMap<usize, Vec<Strike>>,
    /// Only the typesetter's paper has these, and it has no strikes.
    flashes: Option<BTreeMap<usize, Vec<Flash>>>,
    fed: Distance,
    /// The pages before this one have been handed on. A mark that falls above it is counted to it.
    first_page: usize,
    pub(crate) bookmarks: Vec<Bookmark>,
}

impl Paper {
    /// Blank paper.
    pub fn new(ruling: Ruling) -> Self {
        let (pages, fed, bookmarks) = Default::default();
        Self { ruling, pages, flashes: None, fed, first_page: 0, bookmarks }
    }

    /// Blank paper for the typesetter. Only the ruling's page is the paper's own: the rest is for [`Self::rows`].
    pub(crate) fn for_typesetter(ruling: Ruling) -> Self {
        Self { flashes: Some(BTreeMap::new()), ..Self::new(ruling) }
    }

    /// Blank paper of the same sort.
    pub(crate) fn blank(&self) -> Self {
        if self.is_typeset() { Self::for_typesetter(self.ruling) } else { Self::new(self.ruling) }
    }

    /// Whether it is from the typesetter, and so has [`Self::flashes`] in place of strikes.
    pub fn is_typeset(&self) -> bool {
        self.flashes.is_some()
    }

    /// The measures that it was typed to.
    pub fn ruling(&self) -> Ruling {
        self.ruling
    }

    /// The strikes of the page that `y` is on, for the caller to add at least one to.
    pub(crate) fn strikes_at(&mut self, y: Distance) -> &mut Vec<Strike> {
        self.pages.entry(self.ruling.page_of(y).max(self.first_page)).or_default()
    }

    pub(crate) fn strike(&mut self, strike: Strike) {
        self.strikes_at(strike.at.y).push(strike);
    }

    pub(crate) fn expose(&mut self, page: usize, flash: Flash) {
        self.flashes.get_or_insert_default().entry(page.max(self.first_page)).or_default().push(flash);
    }

    pub(crate) fn feed_to(&mut self, y: Distance) {
        self.fed = self.fed.max(y);
    }

    /// The sheets that have ink on them, or have been fed more than half way through.
    pub fn page_count(&self) -> usize {
        let inked = self.inked_pages().next_back().map_or(0, |page| page + 1);
        inked.max(self.ruling.page_of(self.fed + self.ruling.page / 2))
    }

    /// From the carriage's first column to the right side of a page's furthest mark.
    pub(crate) fn width(&self, page: usize) -> Distance {
        self.page(page).iter().map(|strike| strike.at.x + self.ruling.pitch).max().unwrap_or_default()
    }

    /// The strikes on a page, counted from zero, in the order of their making.
    pub fn page(&self, page: usize) -> &[Strike] {
        self.pages.get(&page).map_or(&[], Vec::as_slice)
    }

    /// The flashes on a page, counted from zero, in the order of their making.
    pub fn flashes(&self, page: usize) -> &[Flash] {
        self.flashes.as_ref().and_then(|pages| pages.get(&page)).map_or(&[], Vec::as_slice)
    }

    /// The flashes on a page as words and lines, in the order of their reading.
    pub fn reading(&self, page: usize) -> Reading {
        typeset::read(self.flashes(page))
    }

    pub(crate) fn has_ink(&self, page: usize) -> bool {
        !self.page(page).is_empty() || !self.flashes(page).is_empty()
    }

    pub(crate) fn inked_pages(&self) -> impl DoubleEndedIterator<Item = usize> {
        let offcut = self.offcut();
        let set = self.flashes.iter().flat_map(BTreeMap::keys).filter(move |&&page| Some(page) != offcut);
        self.pages.keys().chain(set).copied()
    }

    /// The marks that show where to cut off the last page lie just below it, on paper that is no page.
    fn offcut(&self) -> Option<usize> {
        let (&page, flashes) = self.flashes.as_ref()?.last_key_value()?;
        typeset::are_cut_marks(flashes.iter()).then_some(page)
    }

    pub(crate) fn discard_offcut(&mut self) {
        if let (Some(page), Some(pages)) = (self.offcut(), &mut self.flashes) {
            pages.remove(&page);
        }
    }

    /// Every strike, page by page.
    pub fn strikes(&self) -> impl Iterator<Item = Strike> {
        self.pages.values().flatten().copied()
    }

    /// What can be seen: each glyph in each place once, from the top left, however it got there.
    pub fn marks(&self) -> Vec<Strike> {
        let mut marks: Vec<Strike> = self.strikes().collect();
        marks.sort_unstable();
        marks.dedup();
        marks
    }

    /// A page as a reader takes it: lines of characters on the machine's grid, blank lines included.
    ///
    /// A typeset page has no grid, so its rows are only a likeness. Italic is underlined there.
    pub fn rows(&self, page: usize) -> Vec<Row> {
        if self.is_typeset() {
            typeset::rows(&self.reading(page), self.ruling, page)
        } else {
            reading::rows(self.page(page), self.ruling, page)
        }
    }

    /// Drops the pages before `page`, which have been handed on.
    pub(crate) fn tear_off_before(&mut self, page: usize) {
        self.first_page = page;
        self.pages = self.pages.split_off(&page);
        self.flashes = self.flashes.take().map(|mut pages| pages.split_off(&page));
    }

    pub(crate) fn first_page(&self) -> usize {
        self.first_page
    }

    /// Tears off the oldest pages until no more than so many strikes are left.
    pub fn keep_last(&mut self, strikes: usize) {
        let mut excess = self.pages.values().map(Vec::len).sum::<usize>().saturating_sub(strikes);
        while excess > 0
            && let Some(mut oldest) = self.pages.first_entry()
        {
            let length = oldest.get().len();
            // A page is torn in two only if it is too much all by itself.
            if length > strikes && length > excess {
                oldest.get_mut().drain(..excess);
                break;
            }
            excess = excess.saturating_sub(oldest.remove().len());
        }
    }
}
