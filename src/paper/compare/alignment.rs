//! Pairs the lines of two papers, so that an inserted line is one difference and not the start of many.

use std::collections::BTreeSet;
use std::ops::Range;
use std::slice;

use similar::{Algorithm, DiffTag};

use super::kind::{self, Kind};
use super::lines::{ComparedLine, Lines};
use super::{Difference, Excerpt, margins};
use crate::paper::{Distance, Paper};

struct Aligner<'a> {
    papers: &'a [Lines; 2],
    found: Vec<Difference>,
}

pub fn differences(papers: [&Paper; 2]) -> Vec<Difference> {
    let mut papers = papers.map(|paper| Lines::of(paper, papers[0].ruling()));
    margins::reconcile(&mut papers);
    let mut aligner = Aligner { papers: &papers, found: Vec::new() };
    let [first, second] =
        papers.each_ref().map(|lines| lines.body.iter().map(kind::likeness).collect::<Vec<_>>());
    for operation in similar::capture_diff_slices(Algorithm::Myers, &first, &second) {
        match operation.as_tag_tuple() {
            (DiffTag::Equal, first, second) => aligner.pair_up(first, second),
            (_, first, second) => aligner.align_runs(first, second),
        }
    }
    aligner.compare_margins();
    aligner.found.sort_by_key(|difference| (difference.sides[0].page, difference.sides[0].line));
    aligner.found
}

impl Aligner<'_> {
    fn pair_up(&mut self, first: Range<usize>, second: Range<usize>) {
        let bodies = self.papers.each_ref().map(|lines| &lines.body);
        let follows_difference = first.start + second.start != 0;
        for (step, (one, other)) in first.zip(second).enumerate() {
            let lines = [&bodies[0][one], &bodies[1][other]];
            let above = [bodies[0][..one].last(), bodies[1][..other].last()];
            let moved = if step == 0 && follows_difference { None } else { spacing(above, lines) };
            for kind in moved.into_iter().chain(kind::of_pair(lines[0], lines[1])) {
                self.note(kind, lines.map(slice::from_ref), lines.map(Some));
            }
        }
    }

    fn align_runs(&mut self, first: Range<usize>, second: Range<usize>) {
        let [one, other] = self.papers.each_ref().map(|lines| &lines.body);
        let places = [one.get(first.start).or(one.last()), other.get(second.start).or(other.last())];
        let runs = [&one[first], &other[second]];
        // The same marks can read as different text if they were struck in a different order.
        let is_same = runs[0]
            .iter()
            .map(|line| (line.y, &line.marks))
            .eq(runs[1].iter().map(|line| (line.y, &line.marks)));
        if !is_same {
            self.note(kind::of_runs(runs), runs, places);
        }
    }

    fn compare_margins(&mut self) {
        let [first, second] = self.papers.each_ref().map(|lines| &lines.margins);
        let last_pages = [first, second].map(|margins| margins.last_key_value().map(|(place, _)| place.0));
        for place in first.keys().chain(second.keys()).collect::<BTreeSet<_>>() {
            let lines = [first.get(place), second.get(place)];
            let kind = match lines {
                [Some(one), Some(other)] => {
                    kind::of_pair(one, other).or((one.y != other.y).then_some(Kind::BlankLines))
                }
                _ if last_pages.iter().any(|last| last.is_some_and(|last| last < place.0)) => {
                    Some(Kind::PageBreak)
                }
                _ => Some(Kind::Text),
            };
            let either = lines[0].or(lines[1]);
            kind.inspect(|&kind| {
                self.note(kind, lines.map(|line| line.map_or(&[][..], slice::from_ref)), [either; 2])
            });
        }
    }

    fn note(&mut self, kind: Kind, runs: [&[ComparedLine]; 2], places: [Option<&ComparedLine>; 2]) {
        let ruling = self.papers[0].ruling;
        let excerpt = |side: usize| {
            let place = runs[side].first().or(places[side]);
            Excerpt {
                page: place.map_or(0, |line| line.page) + 1,
                line: place.map_or(0, |line| (line.depth / ruling.line).max(0) as usize) + 1,
                lines: runs[side].iter().map(|line| line.text.clone()).collect(),
            }
        };
        let [one, other] = runs.map(|run| run.first().map_or(&[][..], |line| &line.marks));
        let agreed = one.iter().zip(other).take_while(|(one, other)| one == other).count();
        let across = one.get(agreed).into_iter().chain(other.get(agreed)).map(|mark| mark.across).min();
        let column = across
            .zip(runs[0].first().or(runs[1].first()))
            .map_or(0, |(across, line)| line.column_at(across, ruling))
            + 1;
        self.found.push(Difference { kind, column, sides: [0, 1].map(excerpt) });
    }
}

/// Whether two lines that are the same stand differently below the lines `above` them.
fn spacing(above: [Option<&ComparedLine>; 2], lines: [&ComparedLine; 2]) -> Option<Kind> {
    let [first, second] = [0, 1].map(|side| {
        let (page, y) = above[side].map_or((0, Distance::ZERO), |above| (above.page, above.y));
        let line = lines[side];
        (line.page - page, if line.page == page { line.y - y } else { line.depth })
    });
    (first != second).then_some(if first.0 + second.0 == 0 { Kind::BlankLines } else { Kind::PageBreak })
}
