//! Continues a line that is too long for the carriage on the lines below.
//!
//! The line is cut between two words if it can be. All that stands over or under a place goes with it, so an equation
//! keeps its shape.

use super::marks::{Mark, Scale};
use crate::charset::MINUS;
use crate::nroff::vocabulary::code;

/// Brings all of `marks` between the left stop and `margin`, and gives how far below the baseline their text now goes.
/// That is zero if the line has not been cut.
pub fn fold(marks: &mut Vec<Mark>, margin: i32, scale: Scale) -> i32 {
    let overhang = marks.iter().map(|mark| -mark.x).max().unwrap_or(0).max(0);
    marks.iter_mut().for_each(|mark| mark.x += overhang);
    if marks.iter().all(|mark| mark.right() <= margin) {
        return 0;
    }
    // A rule is only cut off. It has nothing to say on another line.
    let is_only_rules = marks.iter().all(is_drawn);
    let (mut kept, mut text): (Vec<Mark>, Vec<Mark>) =
        marks.iter().partition(|mark| is_only_rules || mark.code() == code::BOX_RULE && mark.y != 0);
    kept.retain(|mark| mark.right() <= margin);
    text.sort_by_key(|mark| mark.x);
    while text.last().is_some_and(|mark| mark.right() > margin && mark.code() == code::BOX_RULE) {
        text.pop();
    }

    let (top, bottom) = text.iter().fold((0, 0), |(top, bottom), mark| (mark.y.min(top), mark.y.max(bottom)));
    // The gap between the pieces of a tall line shows which levels belong together.
    let height = bottom - top + scale.line * if bottom - top >= 2 * scale.line { 2 } else { 1 };
    let folder = Folder { margin, scale, own_indent: text.first().map_or(0, |first| first.x) };
    let (mut rest, mut indent, mut down) = (&text[..], folder.own_indent, 0);
    while let Some(first) = rest.first() {
        let shift = first.x - folder.indent_with_room(indent, rest);
        let (piece, after) = rest.split_at(folder.cut(rest, margin + shift));
        kept.extend(piece.iter().map(|mark| Mark { x: mark.x - shift, y: mark.y + down, ..*mark }));
        if let Some(next) = after.first() {
            indent = folder.next_indent(piece, shift, next, (down != 0).then_some(indent));
            down += height;
        }
        rest = after;
    }
    *marks = kept;
    if down == 0 { 0 } else { down + bottom }
}

/// Whether it may be part of a rule. Today's tbl draws with dashes on a terminal.
fn is_drawn(mark: &Mark) -> bool {
    mark.is_rule() || matches!(mark.code(), MINUS | b'-' | b'=' | b'+' | b'|')
}

struct Folder {
    margin: i32,
    scale: Scale,
    own_indent: i32,
}

impl Folder {
    /// Each place before a mark that no earlier mark reaches over: its index, how far those reach, and the gap.
    fn places(marks: &[Mark]) -> impl Iterator<Item = (usize, i32, i32)> {
        let mut reach = marks[0].right();
        let place = move |(index, mark): (usize, &Mark)| {
            let before = reach;
            reach = reach.max(mark.right());
            (index, before, mark.x - before)
        };
        let end = marks.iter().rev().take(16).map(Mark::right).max().unwrap_or(0);
        marks.iter().enumerate().skip(1).map(place).chain([(marks.len(), end, i32::MAX)])
    }

    fn is_word_gap(&self, gap: i32) -> bool {
        gap >= self.scale.space * 3 / 4
    }

    /// The gap between two columns is wider than that after a sentence, except on a terminal, where tables are tight.
    fn is_column_gap(&self, gap: i32, before: &Mark) -> bool {
        gap >= self.scale.space * if b".:?!".contains(&before.code()) { 3 } else { 2 }
    }

    fn on_step(&self, x: i32) -> i32 {
        x / self.scale.step * self.scale.step
    }

    /// `indent`, or a smaller one if the first word of `marks` would not fit there.
    fn indent_with_room(&self, indent: i32, marks: &[Mark]) -> i32 {
        let (margin, start) = (self.margin, marks[0].x);
        let mut places = Self::places(marks).take_while(|&(_, reach, _)| reach - start <= margin);
        let word = places.find(|&(.., gap)| self.is_word_gap(gap)).map(|(_, reach, _)| reach - start);
        let whole = marks[marks.len() - 1].right() - start;
        self.on_step(match word {
            Some(word) if indent + word <= margin => return indent,
            // A line from far beyond the margin comes only as far left as it must.
            Some(_) if whole <= margin => margin - whole,
            Some(word) => (margin - word).min(margin / 4),
            // The word will be cut wherever it begins.
            None if indent <= margin / 2 => return indent,
            None => margin / 4,
        })
    }

    /// How many of `marks` stay on a line that ends at `limit`. At least one does.
    fn cut(&self, marks: &[Mark], limit: i32) -> usize {
        let (mut between_words, mut after_sign, mut anywhere) = (None, None, 1);
        for (index, reach, gap) in Self::places(marks).take_while(|&(_, reach, _)| reach <= limit) {
            if self.is_word_gap(gap) {
                between_words = Some(index);
            } else if gap >= 0 {
                anywhere = index;
                // An address reads best if it is cut after a sign.
                if b"/,;&|=".contains(&marks[index - 1].code()) && limit - reach < self.margin / 4 {
                    after_sign = Some(index);
                }
            }
        }
        between_words.or(after_sign).unwrap_or(anywhere)
    }

    /// Where the piece after `piece` begins. An entry of a table goes on under its own start, if that leaves room;
    /// anything else goes a little further in than the line began.
    fn next_indent(&self, piece: &[Mark], shift: i32, next: &Mark, present: Option<i32>) -> i32 {
        let last = &piece[piece.len() - 1];
        let is_within_entry = !self.is_column_gap(next.x - last.right(), last);
        let mut gaps = piece.windows(2).rev();
        let entry = gaps.find(|pair| self.is_column_gap(pair[1].x - pair[0].right(), &pair[0]));
        let has_room = |&indent: &i32| self.margin - indent >= self.margin / 4;
        let entry = entry.map(|pair| pair[1].x - shift).or(present).filter(|_| is_within_entry);
        let hanging = Some(self.own_indent + 2 * self.scale.space).filter(has_room);
        let own = Some(self.own_indent).filter(|&indent| self.margin - indent >= self.margin / 8);
        entry.filter(has_room).or(hanging).or(own).unwrap_or(self.on_step(self.margin / 2))
    }
}
