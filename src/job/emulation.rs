//! Types a job's codes on an emulated machine as they come, and hands on the sheets.

use std::io;
use std::ops::RangeInclusive;

use crate::host::Host;
use crate::host::message::Message;
use crate::machine::line::{self, Delivery, Profile, Typescript};
use crate::machine::printer::{Feeder, Model, Printer};
use crate::paper::Paper;

/// Takes a finished sheet, as paper and the number of the page on it.
pub type Tray<'a> = &'a mut dyn FnMut(&Paper, usize) -> io::Result<()>;

pub struct Emulation {
    model: Model,
    delivery: Delivery,
    feeder: Feeder,
    /// The first page on which the typesetter has piled characters up.
    piled_page: Option<usize>,
}

impl Emulation {
    pub fn new(profile: &Profile, is_strict: bool) -> Self {
        let (model, delivery) = (profile.model, Delivery::new(profile, is_strict));
        Self { model, delivery, feeder: Feeder::new(&model), piled_page: None }
    }

    pub fn printer(&self) -> &Printer {
        &self.feeder.printer
    }

    /// Types the next piece, and gives the bytes that have reached the machine.
    pub fn take(&mut self, piece: &Typescript, tray: Tray) -> io::Result<Vec<u8>> {
        let bytes = self.delivery.deliver(piece);
        self.feeder.expect(&piece.mountings);
        self.feeder.type_on(&bytes, &mut noting_piles(&mut self.piled_page, tray))?;
        Ok(bytes)
    }

    /// Hands on the last sheets, and tells the host what has gone wrong on the machine. Gives the number of sheets.
    pub fn finish(mut self, tray: Tray, host: &mut dyn Host) -> io::Result<usize> {
        self.feeder.finish(&mut noting_piles(&mut self.piled_page, tray))?;
        match self.delivery.lost() {
            0 => {}
            1 => host.report(Message::new("the machine lost 1 character")),
            lost => host.report(Message::new(format!("the machine lost {lost} characters"))),
        }
        if let Some(warning) = line::overrun(&self.model, self.printer(), self.piled_page) {
            host.report(warning.message());
        }
        Ok(self.printer().paper().page_count())
    }
}

fn noting_piles<'a>(
    first: &'a mut Option<usize>,
    tray: Tray<'a>,
) -> impl FnMut(&Paper, usize) -> io::Result<()> + 'a {
    move |paper, page| {
        *first = first.or_else(|| line::has_pile(paper, page).then_some(page));
        tray(paper, page)
    }
}

/// The sheets that are wanted, as ranges that are counted from one. With no range, all are wanted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PageList(pub Vec<RangeInclusive<usize>>);

impl PageList {
    /// This is more than any box of paper holds.
    pub(super) const MOST_SHEETS: usize = 100_000;

    /// `page` is counted from zero.
    pub(super) fn has(&self, page: usize) -> bool {
        self.0.is_empty() || self.0.iter().any(|range| range.contains(&(page + 1)))
    }

    /// Those of `count` sheets that are wanted, counted from zero. It is an error if there are too many, or if every
    /// range lies beyond the last sheet.
    pub fn of(&self, count: usize) -> Result<Vec<usize>, Message> {
        if self.0.iter().map(|range| *range.start()).min().is_some_and(|first| first > count) {
            return Err(Message::new(format!("--pages selects nothing: the last sheet is {count}")));
        }
        let pages: Vec<usize> =
            (0..count).filter(|&page| self.has(page)).take(Self::MOST_SHEETS + 1).collect();
        if pages.len() > Self::MOST_SHEETS {
            return Err(Message::new(format!("the paper is longer than {} sheets", Self::MOST_SHEETS)));
        }
        Ok(pages)
    }
}
