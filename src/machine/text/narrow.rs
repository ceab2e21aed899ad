//! Fits a formatter's lines to a shorter carriage by taking out blanks. To fold each would leave a word on every
//! other line. What still does not fit is folded later.

use super::line::{self, Column, TypedLine};
use super::rows::Rows;

pub fn fit(rows: &mut Rows, width: usize) {
    let indent = |line: &TypedLine| line.iter().take_while(|column| !column.has_ink()).count();
    let excess = |line: &TypedLine| line::trim_end(line).len().saturating_sub(width);
    let (curable, others): (Vec<&TypedLine>, Vec<&TypedLine>) =
        rows.values().filter(|line| excess(line) > 0).partition(|line| indent(line) >= excess(line));
    // All lines move left together, so that the page keeps its shape. A few long ones do not justify that.
    let is_worthwhile = curable.len() * 20 >= rows.len() && curable.len() >= others.len();
    let mut excesses: Vec<usize> = curable.into_iter().map(excess).collect();
    excesses.sort_unstable();
    let shift = excesses.get(excesses.len() * 3 / 4).copied().filter(|_| is_worthwhile).unwrap_or(0);
    for line in rows.values_mut() {
        line.drain(..shift.min(indent(line)));
        close_gaps(line, excess(line));
    }
}

/// Takes `excess` blanks out of the widest gaps between words, if they can spare so many.
fn close_gaps(line: &mut TypedLine, excess: usize) {
    if excess == 0 {
        return;
    }
    let runs: Vec<&[Column]> =
        line::trim_end(line).chunk_by(|one, next| one.has_ink() == next.has_ink()).collect();
    let is_gap = |index: usize| index > 0 && !runs[index][0].has_ink();
    let spare = |widest: usize| {
        (0..runs.len())
            .filter(|&index| is_gap(index))
            .map(|index| runs[index].len().saturating_sub(widest))
            .sum::<usize>()
    };
    if spare(1) < excess {
        return;
    }
    // The gaps are cut to this width, or as few as need it to one less.
    let (mut narrowest, mut widest) = (1, line.len());
    while narrowest + 1 < widest {
        let middle = narrowest.midpoint(widest);
        if spare(middle) >= excess { narrowest = middle } else { widest = middle }
    }
    let (mut further, mut closed) = (excess - spare(widest), TypedLine::new());
    for (index, run) in runs.iter().enumerate() {
        let mut length = if is_gap(index) { run.len().min(widest) } else { run.len() };
        if is_gap(index) && length == widest && further > 0 {
            (length, further) = (length - 1, further - 1);
        }
        closed.extend(&run[..length]);
    }
    *line = closed;
}
