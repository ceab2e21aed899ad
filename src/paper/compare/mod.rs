//! Compares printouts by their marks on paper: the same glyphs in the same places, however the head got there.
//!
//! `lines` cuts paper into lines, `margins` settles which are headers and footers, `alignment` pairs the lines of two
//! papers, and `kind` says how they differ.

mod alignment;
mod dates;
mod kind;
mod lines;
mod margins;

use std::collections::{BTreeSet, HashSet};

pub use self::dates::printing_dates;
pub use self::kind::Kind;
use crate::paper::{Distance, Flash, Ink, Paper, Strike};

/// Lines that differ between two papers, or a place where they do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// What differs.
    pub kind: Kind,
    /// Where the first lines begin to differ, counted from one.
    pub column: usize,
    /// On the first paper, and on the second.
    pub sides: [Excerpt; 2],
}

/// One paper's side of a [`Difference`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// Counted from one.
    pub page: usize,
    /// On that page, counted from one. If there are no lines, it is where the other paper's would come.
    pub line: usize,
    /// The text of the lines, without the blank ones.
    pub lines: Vec<String>,
}

/// Empty if, and only if, the two have the same marks. The lines are realigned after each difference.
pub fn differences(first: &Paper, second: &Paper) -> Vec<Difference> {
    let is_same = first.marks() == second.marks() && flashes(first) == flashes(second);
    if is_same { Vec::new() } else { alignment::differences([first, second]) }
}

/// Each with its page.
fn flashes(paper: &Paper) -> BTreeSet<(usize, Flash)> {
    paper.inked_pages().flat_map(|page| paper.flashes(page).iter().map(move |&flash| (page, flash))).collect()
}

/// Both on one paper: black where they agree, red what only the first has, and blue what only the second has.
///
/// If only one of them is typeset, the second is left out.
pub fn overlay(first: &Paper, second: &Paper) -> Paper {
    let blank = first.blank();
    let second = if first.is_typeset() == second.is_typeset() { second } else { &blank };
    let [in_first, in_second] = [first, second].map(|paper| paper.strikes().collect::<HashSet<Strike>>());
    let mut both = first.blank();
    for strike in first.strikes() {
        both.strike(Strike {
            ink: if in_second.contains(&strike) { Ink::Black } else { Ink::Red },
            ..strike
        });
    }
    for strike in second.strikes().filter(|strike| !in_first.contains(strike)) {
        both.strike(Strike { ink: Ink::Blue, ..strike });
    }
    let [in_first, in_second] = [first, second].map(flashes);
    for placed @ &(page, flash) in in_first.union(&in_second) {
        let ink = match (in_first.contains(placed), in_second.contains(placed)) {
            (true, true) => Ink::Black,
            (true, false) => Ink::Red,
            (false, _) => Ink::Blue,
        };
        both.expose(page, Flash { ink, ..flash });
    }
    both.feed_to(first.ruling().top_of(first.page_count().max(second.page_count())).max(Distance::ZERO));
    both
}
