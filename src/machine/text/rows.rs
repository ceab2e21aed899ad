//! Reads another machine's paper as lines, on a grid of columns and half lines.

use std::collections::BTreeMap;

use super::line::{self, Column, TypedLine};
use super::spelling::Speller;
use crate::paper::{Distance, Paper, letters};

/// The lines that have ink, by their distance from the top in half lines.
pub type Rows = BTreeMap<usize, TypedLine>;

pub fn read(paper: &Paper, speller: &mut Speller) -> Rows {
    let ruling = paper.ruling();
    let mut struck: BTreeMap<i32, Vec<(Distance, char)>> = BTreeMap::new();
    for letter in paper.inked_pages().flat_map(|page| letters(paper.page(page))) {
        struck
            .entry(letter.at.y.in_steps_of(ruling.line / 2))
            .or_default()
            .push((letter.at.x, letter.character));
    }
    // The paper may have been rolled back above its first line.
    let top = struck.keys().next().map_or(0, |first| first.min(&0).div_euclid(2) * 2);
    let rows = struck
        .into_iter()
        .map(|(y, letters)| (y.abs_diff(top) as usize, row(letters, ruling.pitch, speller)));
    rows.collect()
}

/// Letters that stand side by side never share a column, however close they are or however they are spelled.
fn row(mut letters: Vec<(Distance, char)>, pitch: Distance, speller: &mut Speller) -> TypedLine {
    letters.sort_by_key(|&(x, _)| x);
    let (mut line, mut last) = (TypedLine::new(), None::<(Distance, usize)>);
    for (x, character) in letters {
        let at = match last {
            Some((last_x, at)) if x - last_x < pitch / 2 => at,
            _ => {
                let has_gap = last.is_some_and(|(last_x, _)| x - last_x > pitch + pitch / 2);
                let at = (x.in_steps_of(pitch).max(0) as usize).max(line.len() + usize::from(has_gap));
                last.insert((x, at)).1
            }
        };
        line::strike(&mut line, at, speller.spell(character).iter().copied());
    }
    line
}

/// For a machine without half lines: moves what is on each into the line above or below, where that has room for it.
/// What finds none is left, and will take a line of its own.
pub fn close_up_half_lines(rows: &mut Rows) {
    let halves: Vec<usize> = rows.keys().copied().filter(|y| y % 2 == 1).collect();
    for y in halves {
        let Some(mut half) = rows.remove(&y) else { continue };
        let mut start = 0;
        for run in half.chunk_by_mut(|one, next| one.has_ink() == next.has_ink()) {
            let columns = start..start + run.len();
            start = columns.end;
            let has_ink = |y, at: usize| {
                rows.get(&y).and_then(|line: &TypedLine| line.get(at)).is_some_and(Column::has_ink)
            };
            let has_room = |&y: &usize| run[0].has_ink() && !columns.clone().any(|at| has_ink(y, at));
            // A subscript or a superscript touches the letter that it belongs to.
            let touches = |&y: &usize| (has_ink(y, columns.start.wrapping_sub(1)), has_ink(y, columns.end));
            if let Some(whole) = [y - 1, y + 1].into_iter().filter(has_room).max_by_key(touches) {
                line::strike(rows.entry(whole).or_default(), columns.start, run.iter().copied());
                run.fill(Column::BLANK);
            }
        }
        if half.iter().any(Column::has_ink) {
            rows.insert(y, half);
        }
    }
}
