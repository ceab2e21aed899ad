//! A typeset page in the rows and columns of a screen, as nearly as they can show it.

use super::{Flash, Reading, TextLine, Units};
use crate::paper::{Cell, Distance, Row, Ruling};

/// This much of the left margin is not shown.
const MARGIN: Units = Units(324);
/// A gap of more than so many ems leads to a column, and a smaller one is a space however it has been stretched.
const WIDEST_SPACE: f32 = 1.4;

/// What stands in one place on a row: words with only spaces between them, or a rule.
struct Phrase {
    y: Units,
    left: Units,
    right: Units,
    cells: Vec<Cell>,
}

pub fn rows(reading: &Reading, ruling: Ruling, page: usize) -> Vec<Row> {
    let (top, line) = (ruling.top_of(page), Units::of(ruling.line));
    let column_of = |x: Units| (x - MARGIN).distance().in_steps_of(ruling.pitch).max(0) as usize;
    let mut all: Vec<Phrase> =
        reading.lines.iter().filter(|line| !line.is_cut_marks()).flat_map(phrases).collect();
    all.sort_by_key(|phrase| phrase.y);
    all.extend(rules(&reading.unread, &all, column_of));
    all.sort_by_key(|phrase| (phrase.y, phrase.left));

    // The lines of two columns need not be level.
    let mut levels: Vec<Vec<Phrase>> = Vec::new();
    for phrase in all {
        let is_beside = |level: &&mut Vec<Phrase>| {
            let is_clear = |other: &Phrase| other.right <= phrase.left || phrase.right <= other.left;
            level[0].y == phrase.y || (phrase.y - level[0].y).0 * 3 < line.0 * 2 && level.iter().all(is_clear)
        };
        match levels.last_mut().filter(is_beside) {
            Some(level) => level.push(phrase),
            None => levels.push(vec![phrase]),
        }
    }

    let (mut rows, mut next) = (Vec::new(), top);
    let blank_until = |rows: &mut Vec<Row>, from: Distance, to: Distance| {
        let count = (to - from).in_steps_of(ruling.line);
        rows.extend((0..count).map(|blank| Row { y: from + (to - from) / count * blank, cells: Vec::new() }));
    };
    for mut level in levels {
        // A row's place is that of its top, as it is on typed paper.
        let y = (top + level[0].y.distance() - ruling.line).max(top);
        // A little space between paragraphs is worth a whole line.
        blank_until(&mut rows, next, y + ruling.line / 4);
        level.sort_by_key(|phrase| phrase.left);
        let mut cells = Vec::new();
        for phrase in level {
            let earliest = if cells.is_empty() { 0 } else { cells.len() + 2 };
            cells.resize(column_of(phrase.left).max(earliest), Cell::BLANK);
            cells.extend(phrase.cells);
        }
        rows.push(Row { y, cells });
        next = y + ruling.line;
    }
    blank_until(&mut rows, next, top + ruling.page);
    rows
}

fn phrases(line: &TextLine) -> Vec<Phrase> {
    let mut phrases: Vec<Phrase> = Vec::new();
    for word in &line.words {
        let cells = word.letters().into_iter().map(|(character, flash)| Cell {
            character,
            is_underlined: flash.face.is_italic(),
            is_bold: flash.face.is_bold(),
            ink: flash.ink,
        });
        let widest = word.flashes[0].em() as f32 * WIDEST_SPACE;
        match phrases.last_mut().filter(|last| (word.left() - last.right).0 as f32 <= widest) {
            Some(last) => {
                last.cells.extend([Cell::BLANK].into_iter().chain(cells));
                last.right = word.right();
            }
            None => phrases.push(Phrase {
                y: line.y,
                left: word.left(),
                right: word.right(),
                cells: cells.collect(),
            }),
        }
    }
    phrases
}

/// The level rules that have a place of their own. Those that underline or box some text have none.
///
/// `text` is in order from the top.
fn rules(unread: &[Flash], text: &[Phrase], column_of: impl Fn(Units) -> usize) -> Vec<Phrase> {
    let mut pieces: Vec<Flash> = unread.iter().copied().filter(|flash| flash.character == '_').collect();
    pieces.sort_unstable();
    let runs = pieces.chunk_by(|one, next| one.y == next.y && next.x <= one.right());
    let rule = |run: &[Flash]| {
        let (first, right) = (&run[0], run[run.len() - 1].right());
        let reach = Units(first.em() / 6);
        let level = &text[text.partition_point(|phrase| phrase.y < first.y - reach)..];
        let mut level = level.iter().take_while(|phrase| phrase.y <= first.y + reach);
        let has_text = level.any(|phrase| phrase.left < right && first.x < phrase.right);
        let cell = Cell { character: '─', ink: first.ink, ..Cell::BLANK };
        let cells = vec![cell; (column_of(right) - column_of(first.x)).max(1)];
        (!has_text).then_some(Phrase { y: first.y, left: first.x, right, cells })
    };
    runs.filter_map(rule).collect()
}
