//! The lines of the typesetter's paper, in the order of their reading.

use super::{ComparedLine, Mark};
use crate::paper::{Flash, Paper, Reading, Ruling, TextLine, Units};

pub fn lines(paper: &Paper, ruling: Ruling) -> Vec<ComparedLine> {
    paper.inked_pages().flat_map(|page| page_lines(paper.reading(page), page, ruling)).collect()
}

/// Rules and cut marks go with the next line of text, or the last.
fn page_lines(reading: Reading, page: usize, ruling: Ruling) -> Vec<ComparedLine> {
    let Reading { lines: mut texts, mut unread } = reading;
    for marks in texts.extract_if(.., |text| text.is_cut_marks()) {
        unread.extend(marks.words.into_iter().flat_map(|word| word.flashes));
    }
    if texts.is_empty() {
        texts.push(TextLine { y: Units(0), words: Vec::new() });
    }
    let mut lines: Vec<ComparedLine> = texts.iter().map(|text| line(text, page, ruling)).collect();
    for index in 1..lines.len() {
        lines[index].text_column =
            lines[index - 1].text_column + usize::from(texts[index].y <= texts[index - 1].y);
    }
    let mut by_depth: Vec<(Units, usize)> = texts.iter().map(|text| text.y).zip(0..).collect();
    by_depth.sort_unstable();
    for flash in unread {
        let (y, index) = by_depth[by_depth.partition_point(|&(y, _)| y < flash.y).min(by_depth.len() - 1)];
        lines[index].marks.push(mark(&flash, y));
    }
    for line in &mut lines {
        line.marks.sort_unstable();
        line.marks.dedup();
    }
    lines
}

fn line(text: &TextLine, page: usize, ruling: Ruling) -> ComparedLine {
    // A typed line's place is that of its top, so the same is used here.
    let mut line = ComparedLine::blank(ruling.top_of(page) + text.y.distance() - ruling.line, page, ruling);
    for word in &text.words {
        if let Some(&last) = line.places.last() {
            line.text.push(' ');
            line.places.push(last);
        }
        for (letter, flash) in word.letters() {
            line.text.push(letter);
            line.places.push(flash.x.0);
        }
        line.marks.extend(word.flashes.iter().map(|flash| mark(flash, text.y)));
    }
    line
}

fn mark(flash: &Flash, baseline: Units) -> Mark {
    let font = Some((flash.face, flash.size, flash.position));
    Mark { across: flash.x.0, down: (flash.y - baseline).0, glyph: flash.character, ink: flash.ink, font }
}
