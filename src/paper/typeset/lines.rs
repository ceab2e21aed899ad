//! Puts a page in the order of its reading.
//!
//! The order of the flashes says little of that: troff sets a line from whichever end is nearer, and once over for
//! each size in it. But it does finish one column before it goes back up for the next.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::words::{self, Word, is_space};
use super::{Flash, Units};

/// The paper goes back less than this within an equation or a row of a table, and further for a new column.
const NEW_COLUMN: Units = Units(540);

/// A page has at most this many columns. Anything after them is read as part of the last.
const MOST_COLUMNS: usize = 32;

/// A typeset page as a reader takes it. Each of its flashes is here once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// Column by column, and in each from the top.
    pub lines: Vec<TextLine>,
    /// What is seen but not read: rules, and the second flash of an emboldened character.
    pub unread: Vec<Flash>,
}

/// One line of one column.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextLine {
    /// The baseline of most of it, down from the top of its page.
    pub y: Units,
    /// From the left.
    pub words: Vec<Word>,
}

impl TextLine {
    /// Its words, with one space between them.
    pub fn text(&self) -> String {
        self.words.iter().map(Word::text).collect::<Vec<_>>().join(" ")
    }

    /// Whether it is only the dashes at the top of a page that show where to cut the roll.
    pub(crate) fn is_cut_marks(&self) -> bool {
        are_cut_marks(self.words.iter().flat_map(|word| &word.flashes))
    }
}

pub fn are_cut_marks<'a>(mut flashes: impl Iterator<Item = &'a Flash> + Clone) -> bool {
    const LOWEST: Units = Units(96);
    const FURTHEST_IN: Units = Units(216);
    flashes.clone().all(|flash| flash.character == '‐' && flash.y <= LOWEST)
        && flashes.any(|flash| flash.x <= FURTHEST_IN)
}

pub fn read(flashes: &[Flash]) -> Reading {
    let mut reading = Reading::default();
    for mut column in columns(flashes) {
        column.sort_unstable();
        let baselines = column
            .chunk_by(|one, next| one.y == next.y)
            .map(|flashes| TextLine { y: flashes[0].y, words: words::words(flashes, &mut reading.unread) });
        let baselines = baselines.filter(|line| !line.words.is_empty()).collect();
        reading.lines.extend(with_scripts_joined(baselines));
    }
    reading
}

fn columns(flashes: &[Flash]) -> Vec<Vec<Flash>> {
    let (mut columns, mut lowest) = (Vec::<Vec<Flash>>::new(), Units(0));
    for flash in flashes {
        // tbl goes back up for its rules.
        let is_rule = words::is_level_rule(flash) || flash.character == '│';
        let goes_on = is_rule || lowest - flash.y < NEW_COLUMN || columns.len() == MOST_COLUMNS;
        match columns.last_mut() {
            Some(column) if goes_on => column.push(*flash),
            _ => {
                columns.push(vec![*flash]);
                lowest = flash.y;
            }
        }
        if !is_rule {
            lowest = lowest.max(flash.y);
        }
    }
    columns
}

/// The words that stand a little above or below a baseline with more on it become part of that line.
fn with_scripts_joined(baselines: Vec<TextLine>) -> impl Iterator<Item = TextLine> {
    let measure = |line: TextLine| {
        let mut ems: Vec<i32> = line.words.iter().flat_map(|word| &word.flashes).map(Flash::em).collect();
        ems.sort_unstable();
        (ems.iter().sum::<i32>(), ems[ems.len() / 2], line)
    };
    let mut baselines: Vec<_> = baselines.into_iter().map(measure).collect();
    baselines.sort_by_key(|&(weight, ..)| Reverse(weight));
    // Each baseline is paired with the em that most of its text has.
    let mut lines: BTreeMap<Units, (i32, Vec<Word>)> = BTreeMap::new();
    for (_, em, TextLine { y, words }) in baselines {
        // A numerator stands little higher than a superscript, but it is of the full size.
        let reach = |other: i32| if other == em { em / 2 } else { em.max(other) * 3 / 5 };
        let neighbours = [lines.range(..y).next_back(), lines.range(y..).next()].into_iter().flatten();
        let near = neighbours.filter(|(at, (other, _))| (at.0 - y.0).abs() <= reach(*other));
        let home = near.map(|(&at, _)| at).min_by_key(|at| (at.0 - y.0).abs());
        lines.entry(home.unwrap_or(y)).or_insert((em, Vec::new())).1.extend(words);
    }
    lines.into_iter().map(|(y, (_, pieces))| TextLine { y, words: joined(pieces) })
}

/// A script is part of the word that it touches.
fn joined(mut pieces: Vec<Word>) -> Vec<Word> {
    pieces.sort_by_key(Word::left);
    let (mut words, mut right) = (Vec::<Word>::new(), Units(0));
    for piece in pieces {
        let (first, end) = (piece.flashes[0], piece.right());
        let touches = |word: &&mut Word| {
            word.flashes.last().is_some_and(|last| !is_space(first.x - right, last, &first))
        };
        match words.last_mut().filter(touches) {
            // An accent or a narrow script may stand within the word, between two letters of its baseline.
            Some(word) => {
                let (baseline, middle) = (word.flashes[0].y, first.x + Units(first.width.0 / 2));
                let place = word.flashes.iter().position(|flash| flash.y == baseline && flash.x > middle);
                let place = place.unwrap_or(word.flashes.len());
                word.flashes.splice(place..place, piece.flashes);
            }
            None => words.push(piece),
        }
        right = right.max(end);
    }
    words
}
