//! A document's bytes for one machine, and the ways in which they can be typed otherwise.

use std::collections::BTreeSet;
use std::ops::Range;
use std::time::Duration;

use super::adapter::Adapter;
use super::coder::{self, Method};
use super::discipline;
use super::profile::Profile;
use super::wire::Wire;
use crate::machine::printer::{self, Feeder, Mounting, Printer, Step};
use crate::paper::{Distance, Position, Strike};
use crate::termtab::TtyModes;

/// Formatted bytes, and the machine that they are to go to. They may be a whole job, or the next piece of one.
#[derive(Clone, Debug)]
pub struct Typescript {
    pub(crate) bytes: Vec<u8>,
    /// The machine, its table and its line.
    pub profile: Profile,
    /// The characters that have had to give way to others.
    pub(crate) replaced: BTreeSet<char>,
    /// The fonts that the typesetter's operator is to put in, in the order of their offsets.
    pub(crate) mountings: Vec<Mounting>,
    /// The bytes are those of a file, just as it was given.
    pub(crate) is_untouched: bool,
}

/// What has been typed, whatever the order, and where the paper was left.
#[derive(PartialEq)]
struct Outcome {
    strikes: Vec<Strike>,
    end: Distance,
}

impl Outcome {
    fn of(printer: &Printer) -> Self {
        Self { strikes: printer.paper().strikes().collect(), end: printer.head().y }
    }

    fn sorted(mut self) -> Self {
        self.strikes.sort_unstable();
        self
    }
}

impl Typescript {
    /// `bytes` as they are.
    pub fn new(bytes: Vec<u8>, profile: Profile) -> Self {
        Self { bytes, profile, replaced: BTreeSet::new(), mountings: Vec::new(), is_untouched: false }
    }

    /// Adds the piece that comes next.
    pub(crate) fn append(&mut self, next: &Self) {
        self.mountings.extend(next.mountings.iter().map(|mounting| mounting.after(self.bytes.len())));
        self.replaced.extend(&next.replaced);
        self.bytes.extend(&next.bytes);
        self.is_untouched = next.is_untouched;
    }

    /// Whether the bytes were captured from a line, and so have been through a driver already. Their returns show that.
    pub(crate) fn is_capture(&self) -> bool {
        self.is_untouched && self.bytes.iter().any(|byte| byte & 0o177 == b'\r')
    }

    /// The bytes for an emulated machine, which is shown a capture of a line as it is.
    pub(crate) fn into_emulated(mut self) -> Self {
        if self.is_capture() {
            self.profile.settings.modes = TtyModes::RAW;
        }
        self
    }

    /// The bytes as they leave V7's driver, without waits or parity.
    pub fn driven_bytes(&self) -> Vec<u8> {
        if self.profile.model.is_typesetter() {
            return self.bytes.clone();
        }
        let mut driven = Vec::with_capacity(self.bytes.len());
        discipline::apply(self.profile.modes(), &self.bytes, |byte, _| driven.push(byte));
        driven
    }

    /// All that goes on the line.
    pub fn wire(&self) -> Wire {
        Wire::new(&self.bytes, &self.profile)
    }

    /// The machine, when it has typed it all and lost nothing.
    pub fn typed(&self) -> Printer {
        let mut feeder = Feeder::new(&self.profile.model);
        feeder.expect(&self.mountings);
        feeder.feed(&self.driven_bytes());
        feeder.printer
    }

    /// What the machine makes of `bytes`, which are these or what the driver has made of them, code by code.
    pub fn trace<'a>(&'a self, bytes: &'a [u8]) -> impl Iterator<Item = Step> {
        printer::trace_with(self.profile.model, bytes, &self.mountings)
    }

    /// Makes up for what the machine lacks. It is never asked to feed in reverse, it strikes a line in several passes if
    /// it cannot backspace, and it is sent capitals if it has no small letters.
    #[must_use]
    pub fn adapted(self) -> Self {
        let Some(mut adapter) = Adapter::new(&self.profile) else { return self };
        let bytes = [adapter.take(&self.bytes), adapter.finish()].concat();
        Self { replaced: adapter.replaced, ..Self::new(bytes, self.profile.clone()) }
    }

    fn with_bytes(&self, bytes: Vec<u8>) -> Self {
        Self { replaced: self.replaced.clone(), ..Self::new(bytes, self.profile.clone()) }
    }

    /// Each way of typing `wanted` that proves, on the machine's model, to do just that.
    fn verified_versions(&self, wanted: Outcome, first: Option<Vec<u8>>) -> impl Iterator<Item = Self> {
        let sorted = Outcome { strikes: wanted.strikes.clone(), ..wanted }.sorted();
        let retyped = Method::all(&self.profile)
            .into_iter()
            .map(move |method| coder::retype(&wanted.strikes, wanted.end, &self.profile, method));
        let ways = first.into_iter().chain(retyped).map(|bytes| self.with_bytes(bytes));
        // The typesetter makes no strikes, so the check would pass any bytes. It is therefore given no other version.
        ways.take_while(|_| !self.profile.model.is_typesetter())
            .filter(move |way| Outcome::of(&way.typed()).sorted() == sorted)
    }

    /// The same strikes in the least time that can be found.
    #[must_use]
    pub fn quickened(&self) -> Self {
        let ways = self.verified_versions(Outcome::of(&self.typed()), Some(self.bytes.clone()));
        let time = |way: &Self| -> Duration { way.wire().duration() };
        ways.min_by_key(time).unwrap_or_else(|| self.clone())
    }

    /// Whether this makes the very strikes that `other` has made, in their order.
    pub(crate) fn makes(&self, other: &Printer) -> bool {
        let (own, ruling) = (self.typed(), other.paper().ruling());
        // Machines of different pitch count columns alike.
        let column = |strike: Strike, pitch: Distance| {
            (strike.glyph, strike.at.y, i64::from(strike.at.x.0) * i64::from(pitch.0))
        };
        let theirs = other.paper().strikes().map(|strike| column(strike, self.profile.model.ruling.pitch));
        own.paper().strikes().map(|strike| column(strike, ruling.pitch)).eq(theirs)
    }

    /// Bytes that make on `profile`'s machine the very marks that `other` has made, if it can make them.
    pub(crate) fn copying(other: &Printer, profile: &Profile) -> Option<Self> {
        let wanted = Outcome::of(other);
        let copy =
            Self::new(coder::retype(&wanted.strikes, wanted.end, profile, Method::PLAIN), profile.clone());
        let is_same_size = other.paper().ruling().pitch == profile.model.ruling.pitch;
        (is_same_size && Outcome::of(&copy.typed()).sorted() == wanted.sorted()).then_some(copy)
    }

    /// What remains from the top of `page`, counted from zero. `None` if the machine cannot type just that.
    pub fn starting_at(&self, page: usize) -> Option<Self> {
        self.keeping(std::slice::from_ref(&(page..usize::MAX)))
    }

    /// Only `pages`, which are counted from zero and in order. `None` if the machine cannot type just those.
    pub fn only_pages(&self, pages: &[usize]) -> Option<Self> {
        let runs = pages.chunk_by(|one, next| one + 1 == *next).map(|run| run[0]..run[run.len() - 1] + 1);
        self.keeping(&runs.collect::<Vec<_>>())
    }

    fn keeping(&self, runs: &[Range<usize>]) -> Option<Self> {
        let (printer, ruling) = (self.typed(), self.profile.model.ruling);
        let (paper, mut kept) = (printer.paper(), Outcome { strikes: Vec::new(), end: Distance::ZERO });
        let mut tops = Vec::new();
        for run in runs {
            let (top, is_last) = (ruling.top_of(run.start), run.end >= paper.page_count());
            let raise = |strike: &Strike| Strike {
                at: Position { y: strike.at.y - top + kept.end, ..strike.at },
                ..*strike
            };
            let strikes = (run.start..run.end.min(paper.page_count())).flat_map(|page| paper.page(page));
            kept.strikes.extend(strikes.map(raise));
            kept.end = kept.end + if is_last { printer.head().y } else { ruling.top_of(run.end) } - top;
            tops.extend([top].into_iter().chain((!is_last).then(|| ruling.top_of(run.end))));
        }
        self.verified_versions(kept, self.cut_at(&tops)).next()
    }

    /// The bytes from where the head first stands at the margin at one of `tops`, up to the next, and so on by
    /// turns. Each piece comes after codes that set the machine as it was.
    fn cut_at(&self, tops: &[Distance]) -> Option<Vec<u8>> {
        let (mut printer, mut kept) = (Printer::new(&self.profile.model), Vec::new());
        let returns = self.profile.modes().contains(TtyModes::CRMOD);
        let (mut rest, mut is_kept) = (&self.bytes[..], false);
        for &top in tops {
            while !(printer.is_between_codes() && printer.head() == Position { y: top, x: Distance::ZERO }) {
                let byte = rest.split_off(..1)?;
                printer.feed(if byte == b"\n" && returns { b"\r\n" } else { byte });
                kept.extend(byte.iter().filter(|_| is_kept));
            }
            is_kept = !is_kept;
            kept.extend(if is_kept {
                coder::setup_codes(&printer, &self.profile)
            } else {
                coder::reset_codes(printer.without_paper(), &self.profile)
            });
        }
        kept.extend(rest.iter().filter(|_| is_kept));
        Some(kept)
    }
}
