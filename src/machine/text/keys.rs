//! Hands a line of columns to the coder, as the keys that are to be struck.

use super::line::{Column, Style};
use crate::machine::line::Profile;
use crate::machine::line::coder::{Coder, Mark};
use crate::paper::Position;
use crate::termtab::{Controls, PlotMove};

/// The plot steps by which a plotted letter may stick out of its column on either side.
const PLOTTED_REACH: usize = 2;

/// Whether `line` has a letter that is plotted, and so needs room beyond its column.
pub fn plots(line: &[Column], profile: &Profile) -> bool {
    let mut codes = line.iter().flat_map(Column::keys).flat_map(|&key| profile.table.glyphs.get(key).codes);
    codes.any(|&code| PlotMove::from_code(code).is_some())
}

/// Types `line`, `indent` columns from the margin, with no line end.
pub fn type_line(indent: usize, line: &[Column], emboldens: bool, coder: &mut Coder) {
    if coder.type_plain_line(std::iter::repeat_n(Some(0), indent).chain(line.iter().map(Column::only_key))) {
        return;
    }
    let (profile, y, mut marks) = (coder.profile(), coder.head().y, Vec::new());
    let can_backspace = profile.can_backspace();
    if can_backspace && indent == 0 && plots(&line[..line.len().min(1)], profile) {
        let Controls { plot_on, plot_right, plot_off, .. } = &profile.table.controls;
        coder.put(&[&plot_on[..], &plot_right.repeat(PLOTTED_REACH), plot_off].concat());
    }
    for (column, index) in line.iter().zip(indent as i32..) {
        let underscore = column.style.contains(Style::UNDERLINED).then_some(b'_');
        let times = if emboldens && column.style.contains(Style::BOLD) { 2 } else { 1 };
        let keys = std::iter::repeat_n(column.keys(), times).flatten().copied();
        // With backspaces the underscore goes first, so that a screen shows the letter. In passes the letters go first,
        // so that they can be read while the rest is typed.
        let (before, after) = if can_backspace { (underscore, None) } else { (None, underscore) };
        let at = Position { y, x: profile.model.ruling.pitch * index };
        marks.extend(before.into_iter().chain(keys).chain(after).map(|slot| Mark::Key { at, slot }));
    }
    coder.type_line(marks);
}
