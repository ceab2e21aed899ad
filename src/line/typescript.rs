//! A document's bytes for one machine, and the ways in which they can be typed otherwise.

use std::time::Duration;

use super::discipline;
use super::profile::Profile;
use super::retypist::{self, Manner};
use super::wire::Wire;
use crate::col::{self, Col};
use crate::paper::{Distance, Position, Strike};
use crate::printer::{Action, Model, Printer};
use crate::termtab::TtyModes;

/// Formatted bytes, and the machine that they are to go to.
#[derive(Clone, Debug)]
pub struct Typescript {
    pub(super) bytes: Vec<u8>,
    /// The machine, its table and its line.
    pub profile: Profile,
    /// The characters that have had to give way to others.
    pub(super) replaced: Vec<char>,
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
        Self { bytes, profile, replaced: Vec::new() }
    }

    /// The bytes as they leave V7's driver, without waits or parity.
    pub fn driven_bytes(&self) -> Vec<u8> {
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
        let mut printer = Printer::new(&self.profile.model);
        printer.feed(&self.driven_bytes());
        printer
    }

    /// Makes up for what the machine lacks: col for reverse feeds, passes for backspaces, capitals for small letters.
    #[must_use]
    pub fn adapted(mut self) -> Self {
        if self.profile.needs_col() {
            let (mut col, mut forward) =
                (Col::new(col::Options { no_tabs: true, ..Default::default() }), Vec::new());
            // Memory cannot fail to be written to.
            let _ = col.feed(&self.bytes, &mut forward).and_then(|()| col.finish(&mut forward));
            self.bytes = forward;
        }
        if !self.profile.model.can(Action::Backspace) {
            self.bytes = self.in_passes();
        }
        if !self.profile.model.has_small_letters && !self.profile.modes().contains(TtyModes::LCASE) {
            let lacking = discipline::STAND_INS.iter().filter(|(lacking, _)| self.bytes.contains(lacking));
            self.replaced = lacking.map(|&(lacking, _)| lacking.into()).collect();
            for byte in &mut self.bytes {
                *byte = discipline::stand_in(*byte).unwrap_or(byte.to_ascii_uppercase());
            }
        }
        self
    }

    /// The bytes have been through col, so they hold nothing but what a Model 37 knows.
    fn in_passes(&self) -> Vec<u8> {
        let unbounded = Model { carriage: Distance(i32::MAX), ..Model::default() };
        let mut printer = Printer::new(&unbounded);
        printer.feed(&self.bytes);
        let Outcome { strikes, end } = Outcome::of(&printer);
        retypist::retype(&strikes, end, &Profile { model: unbounded, ..self.profile.clone() }, Manner::PASSES)
    }

    fn with_bytes(&self, bytes: Vec<u8>) -> Self {
        Self { bytes, profile: self.profile.clone(), replaced: self.replaced.clone() }
    }

    /// Each way of typing `wanted` that proves, on the machine's model, to do just that.
    fn ways_of_typing(&self, wanted: Outcome, first: Option<Vec<u8>>) -> impl Iterator<Item = Self> {
        let sorted = Outcome { strikes: wanted.strikes.clone(), ..wanted }.sorted();
        let retyped = Manner::all(&self.profile)
            .into_iter()
            .map(move |manner| retypist::retype(&wanted.strikes, wanted.end, &self.profile, manner));
        let ways = first.into_iter().chain(retyped).map(|bytes| self.with_bytes(bytes));
        ways.filter(move |way| Outcome::of(&way.typed()).sorted() == sorted)
    }

    /// The same strikes in the least time that can be found.
    #[must_use]
    pub fn quickened(&self) -> Self {
        let ways = self.ways_of_typing(Outcome::of(&self.typed()), Some(self.bytes.clone()));
        let time = |way: &Self| -> Duration { way.wire().duration() };
        ways.min_by_key(time).unwrap_or_else(|| self.clone())
    }

    /// What remains from the top of `page`, counted from zero. `None` if the machine cannot type just that.
    pub fn starting_at(&self, page: usize) -> Option<Self> {
        let (top, Outcome { strikes, end }) =
            (self.profile.model.ruling.top_of(page), Outcome::of(&self.typed()));
        let raise = |strike: Strike| Strike { at: Position { y: strike.at.y - top, ..strike.at }, ..strike };
        let strikes = strikes.into_iter().filter(|strike| strike.at.y >= top).map(raise).collect();
        self.ways_of_typing(Outcome { strikes, end: end - top }, self.cut_at(top)).next()
    }

    /// The bytes from where the head first stands at the margin at `top`, after codes that set the machine as it was.
    fn cut_at(&self, top: Distance) -> Option<Vec<u8>> {
        let mut printer = Printer::new(&self.profile.model);
        let returns = self.profile.modes().contains(TtyModes::CRMOD);
        let last = self.bytes.iter().position(|&byte| {
            printer.feed(if byte == b'\n' && returns { b"\r\n" } else { std::slice::from_ref(&byte) });
            printer.is_between_codes() && printer.head() == Position { y: top, x: Distance::ZERO }
        })?;
        Some([&retypist::prologue(&printer, &self.profile), &self.bytes[last + 1..]].concat())
    }
}
