//! Which pages are printed: `-o`, `+N` and `-N`.

use std::collections::VecDeque;

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, one_of, u16};
use nom::combinator::{all_consuming, opt};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};

use crate::nroff::vocabulary::Dialect;

#[derive(Clone, Copy, Debug)]
enum Entry {
    Page(i16),
    /// Everything from the entry before up to this page.
    Through(i16),
}

/// The list is followed in order and never looked back through, so `-o7,2` prints only page 7 (V7 n7.c, chkpn).
#[derive(Clone, Debug)]
pub struct PageSelection {
    first: Option<i16>,
    /// The last page, if a flag has named one.
    last: Option<i16>,
    later: VecDeque<Entry>,
    /// This is zero while pages are passed over. `\n(.P` shows that reaching a first page counts it up.
    printing: i16,
}

impl Default for PageSelection {
    fn default() -> Self {
        Self { first: Some(1), last: None, later: VecDeque::new(), printing: 1 }
    }
}

impl PageSelection {
    pub fn begin_at(&mut self, page: i16) {
        (self.first, self.printing) = (Some(page), 0);
    }

    pub fn end_at(&mut self, page: i16) {
        self.last = Some(page);
    }

    /// Takes the list of `-o`. Returns `None` if it is not a list of pages and ranges.
    pub fn set_list(&mut self, list: &str) -> Option<()> {
        const LAST_POSSIBLE: i16 = i16::MAX - 1;
        let number = || u16::<_, ()>.map_opt(|page| i16::try_from(page).ok());
        let through =
            preceded(char('-'), opt(number())).map(|page| Entry::Through(page.unwrap_or(LAST_POSSIBLE)));
        let commas = || many0(one_of(",+"));
        let entries = many0(terminated(alt((number().map(Entry::Page), through)), commas()));
        let (_, entries) = all_consuming(preceded(commas(), entries)).parse(list).ok()?;
        if !entries.is_empty() {
            self.later = entries.into();
            self.take_entry()?;
        }
        Some(())
    }

    fn take_entry(&mut self) -> Option<()> {
        (self.first, self.last, self.printing) = match self.later.pop_front()? {
            Entry::Page(page) => (Some(page), Some(page), 0),
            Entry::Through(page) => (Some(0), Some(page), 1),
        };
        Some(())
    }

    /// Whether no flag has named the last page.
    pub fn ends_as_in_1979(&self) -> bool {
        self.last.is_none()
    }

    pub fn is_printing(&self) -> bool {
        self.printing != 0
    }

    pub fn register_value(&self) -> i16 {
        self.printing
    }

    /// Goes from one page to the next. False after the last page that is wanted.
    pub(super) fn turn(&mut self, previous: i16, number: i16, dialect: &Dialect) -> bool {
        let mut previous = Some(previous);
        while self.first != Some(number) {
            let Some(last) = self.last.or(dialect.last_page) else { return true };
            if previous.take() != Some(last) && !(dialect.notices_skipped_pages && number > last) {
                return true;
            }
            if self.take_entry().is_none() {
                return false;
            }
        }
        (self.first, self.printing) = (None, self.printing + 1);
        true
    }
}
