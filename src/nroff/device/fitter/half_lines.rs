//! For a machine that can feed only whole lines: moves each mark of a line to one of those.
//!
//! A footnote's mark or a lone subscript joins its line. Where that would strike one character over another, or make
//! `10` and a raised `6` read as `106`, each level that has text takes a line of its own.

use std::collections::BTreeSet;

use super::marks::{Mark, Scale};
use crate::nroff::vocabulary::code::{ACUTE, BOX_RULE, GRAVE};

/// Gives how far the text then reaches above and below the baseline, if it needs room that it has not asked for.
pub fn make_whole(marks: &mut [Mark], scale: Scale) -> (i32, i32) {
    let line = scale.line;
    let mut text: Vec<Mark> = marks.iter().filter(|mark| !mark.is_rule()).copied().collect();
    text.sort_by_key(|mark| mark.x);
    if can_close_up(&text, line) {
        marks.iter_mut().for_each(|mark| mark.y = in_whole_lines(mark, mark.y, line));
        return (0, 0);
    }
    let (top, bottom) = text.iter().fold((0, 0), |(top, bottom), mark| (mark.y.min(top), mark.y.max(bottom)));
    let levels = BTreeSet::from_iter(marks.iter().map(|mark| mark.y.clamp(top, bottom)).chain([0]));
    let levels = Vec::from_iter(levels);
    let rank = |y: i32| levels.partition_point(|&level| level < y) as i32;
    let whole = |y: i32| (rank(y) - rank(0)) * line;
    for mark in marks {
        // A rule may go on far beyond the text, as those of a table do.
        let nearest = mark.y.clamp(top, bottom);
        mark.y = whole(nearest) + in_whole_lines(mark, mark.y - nearest, line);
    }
    (-whole(top), whole(bottom))
}

/// An upright rule goes up, so that it still reaches the top of its table. Anything else goes toward the baseline.
fn in_whole_lines(mark: &Mark, y: i32, line: i32) -> i32 {
    line * if mark.code() == BOX_RULE { y.div_euclid(line) } else { y / line }
}

/// Whether `text`, which is in order from the left, still reads rightly if each half line moves toward the baseline.
fn can_close_up(text: &[Mark], line: i32) -> bool {
    let is_misread = |left: &Mark, right: &Mark| {
        let is_one_number =
            left.code().is_ascii_digit() && right.code().is_ascii_alphanumeric() && left.y == 0;
        left.y != right.y
            && left.y / line == right.y / line
            && (left.overlaps(right) && !is_accent(left) && !is_accent(right)
                || is_one_number && left.right() == right.x)
    };
    // No more characters than this stand over one another in a line that can be read.
    const NEIGHBOURS: usize = 16;
    let has_fault = |(index, left): (usize, &Mark)| {
        text[index + 1..].iter().take(NEIGHBOURS).any(|right| is_misread(left, right))
    };
    !text.iter().enumerate().any(has_fault)
}

/// Documents raise an accent a little, and mean it to stay on its letter.
fn is_accent(mark: &Mark) -> bool {
    matches!(mark.code(), ACUTE | GRAVE | b'\'' | b'`' | b'^' | b'~' | b'"' | b',' | b'.')
}
