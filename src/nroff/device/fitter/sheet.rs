//! Keeps a page that has grown on its own sheet, so that the pages after it still begin at the tops of theirs.

use super::marks::{Mark, Scale};

/// The lines that stay clear at the top and the bottom of a sheet, unless the document itself has used them.
const MARGIN: i32 = 3;

/// Moves `marks`, which are in order from the top, and gives where the next page begins.
///
/// The formatter has left the page at `end`, and the page has since grown by `growth`. Its wider gaps give up that
/// much if they can. Otherwise its last lines go on to one more sheet.
pub fn fit(marks: &mut [Mark], end: i32, growth: i32, length: i32, scale: Scale) -> i32 {
    let Some(last) = marks.last().map(|mark| mark.y) else { return end };
    // A tall line may have carried the formatter a little past the bottom.
    let sheet = if (length..length + length / 4).contains(&end) { length } else { end };
    let margin = MARGIN * scale.line;
    let lowest = (last - growth).min(sheet).max(sheet - margin);
    if last <= lowest || close_gaps(marks, lowest, scale) {
        return sheet;
    }
    // A document that has no margins is one long page, whose lines can all move down.
    if last - growth > sheet - scale.line || sheet < 4 * margin {
        return end + growth;
    }
    let (mut drop, mut bottom) = (0, sheet);
    for mark in marks {
        if mark.y + drop > bottom - margin {
            drop = bottom + margin + scale.line - mark.y;
            bottom += sheet;
        }
        mark.y += drop;
    }
    bottom
}

/// Raises the last row to `lowest` by narrowing the gaps above it, each to no less than one blank line. False, with
/// nothing moved, if they cannot spare so much.
fn close_gaps(marks: &mut [Mark], lowest: i32, scale: Scale) -> bool {
    let spare = |pair: &[Mark]| (pair[1].y - pair[0].y - 2 * scale.line).max(0);
    let mut excess = marks[marks.len() - 1].y - lowest;
    if marks.windows(2).map(spare).sum::<i32>() < excess {
        return false;
    }
    for index in (1..marks.len()).rev() {
        let given = spare(&marks[index - 1..=index]).min(excess);
        marks[index].y -= excess;
        excess -= given;
    }
    true
}
