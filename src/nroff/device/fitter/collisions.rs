//! Puts lines on the page so that none is struck over another, unless the document has asked for that.
//!
//! That happens where a wide line in one column runs into the next column, and where an equation or a folded line has
//! been given too little room. The later line moves down, and so does all that is below it.

use std::collections::HashMap;
use std::ops::Range;

use super::marks::{Mark, Scale};
use crate::nroff::device::Size;
use crate::nroff::vocabulary::code;

/// A line that has ink.
pub struct PlacedLine {
    pub marks: Range<usize>,
    /// It is measured from the top of the page.
    pub baseline: i32,
    pub is_rearranged: bool,
    /// If this is false, all its marks are on the baseline.
    pub may_leave_baseline: bool,
    /// The space that it needs below it, and that the page had no room to give.
    pub space_owed: i32,
}

/// Lines can meet only if the page goes back up, or some mark leaves its baseline.
pub fn may_collide(lines: &[PlacedLine], marks: &[Mark]) -> bool {
    !lines.is_sorted_by(|one, next| one.baseline < next.baseline)
        || lines
            .iter()
            .any(|line| line.may_leave_baseline && marks[line.marks.clone()].iter().any(|mark| mark.y != 0))
}

/// Makes the `y` of each mark count from the top of the page, and gives how much longer the page has become.
pub fn place(lines: &[PlacedLine], marks: &mut [Mark], scale: Scale) -> i32 {
    let may_collide = may_collide(lines, marks);
    let mut order = Vec::from_iter(0..lines.len());
    order.sort_by_key(|&index| lines[index].baseline);
    let mut page = Page { lines, scale, taken: HashMap::new() };
    // Each baseline, with how far all that is below it has moved.
    let mut growth: Vec<(i32, i32)> = Vec::new();
    let grown_above = |growth: &[(i32, i32)], y: i32| {
        growth[..growth.partition_point(|&(baseline, _)| baseline < y)].last().map_or(0, |last| last.1)
    };
    for index in order {
        let PlacedLine { baseline, space_owed, .. } = lines[index];
        let (mut drop, most) = (grown_above(&growth, baseline), growth.last().map_or(0, |last| last.1));
        while may_collide && page.collides(index, marks, baseline + drop) {
            drop = most.max(drop + scale.line);
        }
        let start = marks[lines[index].marks.start].x;
        for mark in &mut marks[lines[index].marks.clone()] {
            // The rules of a table are drawn upward from its last line, and must still reach its first.
            let is_upward_rule = mark.code() == code::BOX_RULE && mark.y < 0;
            mark.y += baseline + if is_upward_rule { grown_above(&growth, baseline + mark.y) } else { drop };
            if may_collide && !mark.is_rule() {
                page.taken.insert(page.slot(mark), Owner { mark: *mark, line: index, start });
            }
        }
        growth.push((baseline, most.max(drop + space_owed)));
    }
    growth.last().map_or(0, |last| last.1)
}

struct Owner {
    mark: Mark,
    line: usize,
    /// Where its line begins.
    start: i32,
}

struct Page<'a> {
    lines: &'a [PlacedLine],
    scale: Scale,
    /// The text so far, by its row and the column that its middle is in.
    taken: HashMap<(i32, i32), Owner>,
}

impl Page<'_> {
    fn slot(&self, mark: &Mark) -> (i32, i32) {
        (mark.y.div_euclid(self.scale.line / 2), mark.x.midpoint(mark.right()) / self.scale.space.max(1))
    }

    /// The characters in the slot of `mark`, and in those around it.
    fn neighbours(&self, mark: &Mark) -> impl Iterator<Item = &Owner> {
        let (row, column) = self.slot(mark);
        let slots = (row - 1..=row + 1).flat_map(move |row| (column - 2..=column + 2).map(move |x| (row, x)));
        slots.filter_map(|slot| self.taken.get(&slot))
    }

    /// Whether the bodies of two letters at these heights would cross.
    fn are_level(&self, one: &Mark, other: &Mark) -> bool {
        let x_height = |mark: &Mark| match Size::points_in(mark.cell.style()) {
            Some(points) if !self.scale.has_pitch => i32::from(Size::at_least(points.into()).em.0) * 2 / 5,
            _ => self.scale.line / 2,
        };
        (one.y - other.y).abs() < x_height(one).min(x_height(other))
    }

    /// Whether the two overlap, or are letters so close that two words would read as one.
    fn run_together(&self, one: &Mark, other: &Mark) -> bool {
        let gap = one.x.max(other.x) - one.right().min(other.right());
        let are_letters = one.code().is_ascii_alphanumeric() && other.code().is_ascii_alphanumeric();
        one.overlaps(other) || are_letters && gap < self.scale.space
    }

    fn collides(&self, index: usize, marks: &[Mark], baseline: i32) -> bool {
        let (line, marks) = (&self.lines[index], &marks[self.lines[index].marks.clone()]);
        // A document that goes back over the line just printed, or begins again where another line began, means to
        // overprint.
        let is_asked_for = |owner: &Owner| {
            let other = &self.lines[owner.line];
            line.baseline - other.baseline < self.scale.line / 2
                && !(other.is_rearranged || line.is_rearranged)
                && (owner.line.abs_diff(index) == 1 || owner.start == marks[0].x)
        };
        marks.iter().filter(|mark| !mark.is_rule()).any(|mark| {
            let mark = Mark { y: mark.y + baseline, ..*mark };
            self.neighbours(&mark).any(|owner| {
                self.run_together(&owner.mark, &mark)
                    && self.are_level(&owner.mark, &mark)
                    && !is_asked_for(owner)
            })
        })
    }
}

/// The marks of `row`, which are in order, less any upright rule that a terminal would strike over a character.
pub fn without_bars_through_text(row: &[Mark], scale: Scale) -> impl Iterator<Item = &Mark> {
    row.chunk_by(|one, next| one.x == next.x).flat_map(move |pile| {
        let hides_bars = scale.has_pitch && pile.iter().any(|mark| !mark.is_rule());
        pile.iter().filter(move |mark| !(hides_bars && mark.code() == code::BOX_RULE))
    })
}
