//! Makes two papers agree on which lines are headers and footers.
//!
//! A line is taken for one by its place on the sheet. Where the pages end differently, the same line can stand in a
//! margin of one paper and elsewhere on the other, and would then seem to be missing from both.

use std::collections::HashMap;

use super::kind::likeness;
use super::lines::{Lines, Margin};

/// Where one paper has the lines that read alike.
#[derive(Default)]
struct Places {
    in_margins: Vec<(usize, Margin)>,
    in_body: usize,
}

/// Lines that have only moved into or out of a margin, or to another, become text on both papers.
pub fn reconcile(papers: &mut [Lines; 2]) {
    let mut places: HashMap<String, [Places; 2]> = HashMap::new();
    for (side, paper) in papers.iter().enumerate() {
        for (&place, line) in &paper.margins {
            places.entry(likeness(line)).or_default()[side].in_margins.push(place);
        }
    }
    places.retain(|_, [first, second]| first.in_margins != second.in_margins);
    if places.is_empty() {
        return;
    }
    for (side, paper) in papers.iter().enumerate() {
        for line in &paper.body {
            if let Some(places) = places.get_mut(&likeness(line)) {
                places[side].in_body += 1;
            }
        }
    }
    // What one paper has more of in its margins, the other has more of in its text.
    places.retain(|_, [first, second]| {
        let in_margins = first.in_margins.len().cmp(&second.in_margins.len());
        in_margins.is_eq() || in_margins == second.in_body.cmp(&first.in_body)
    });
    for paper in papers {
        paper.move_to_body(|line| places.contains_key(&likeness(line)));
    }
}
