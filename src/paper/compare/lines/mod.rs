//! Cuts paper into the lines that are compared, and sets headers and footers apart from the text.

mod typeset;

use std::collections::BTreeMap;
use std::mem;

use crate::paper::{Distance, Face, Ink, Paper, Ruling, Strike, letters};

/// A strike or a flash. Its place is in the machine's own units.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark {
    pub across: i32,
    /// How far the mark lies below its line.
    pub down: i32,
    pub glyph: char,
    pub ink: Ink,
    /// The typesetter's font and size, and the place on its strip.
    pub font: Option<(Face, u8, u8)>,
}

/// A line, or a half line, with ink on it.
pub struct ComparedLine {
    pub y: Distance,
    pub page: usize,
    /// From the top of its page.
    pub depth: Distance,
    /// Which of the page's columns of text it is in. Only the typesetter's are told apart.
    pub text_column: usize,
    /// From left to right.
    pub marks: Vec<Mark>,
    pub text: String,
    /// How far across each character of the text stands, if it is typeset.
    pub places: Vec<i32>,
}

impl ComparedLine {
    pub fn blank(y: Distance, page: usize, ruling: Ruling) -> Self {
        let (marks, text, places) = Default::default();
        Self { y, page, depth: y - ruling.top_of(page), text_column: 0, marks, text, places }
    }

    /// Where its text has the mark that stands so far `across`, counted from zero.
    pub fn column_at(&self, across: i32, ruling: Ruling) -> usize {
        match self.places[..] {
            [] => Distance(across).in_steps_of(ruling.pitch).max(0) as usize,
            _ => self.places.iter().take_while(|&&place| place < across).count(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Margin {
    Top,
    Bottom,
}

pub struct Lines {
    pub ruling: Ruling,
    pub body: Vec<ComparedLine>,
    /// Headers and footers, by page. They stay where they are when the text moves.
    pub margins: BTreeMap<(usize, Margin), ComparedLine>,
}

impl Lines {
    /// `ruling` must be the same for both papers, or the same marks would make different lines.
    pub fn of(paper: &Paper, ruling: Ruling) -> Self {
        let mut lines = Self { ruling, body: Vec::new(), margins: BTreeMap::new() };
        let inked =
            if paper.is_typeset() { typeset::lines(paper, ruling) } else { typed_lines(paper, ruling) };
        let mut inked = inked.into_iter().peekable();
        let mut above: Option<(usize, Distance)> = None;
        while let Some(line) = inked.next() {
            let is_apart =
                |(page, y): (usize, Distance)| page != line.page || (y - line.y).abs() >= ruling.line * 3;
            let neighbours = [above, inked.peek().map(|next| (next.page, next.y))];
            // The only line on a page is its text.
            let has_company = neighbours.iter().flatten().any(|&(page, _)| page == line.page);
            let is_alone = has_company && neighbours.into_iter().flatten().all(is_apart);
            above = Some((line.page, line.y));
            let margin = match line.depth {
                depth if depth < ruling.line * 5 => Some(Margin::Top),
                depth if depth >= ruling.page - ruling.line * 6 => Some(Margin::Bottom),
                _ => None,
            };
            match margin
                .map(|margin| (line.page, margin))
                .filter(|place| is_alone && !lines.margins.contains_key(place))
            {
                Some(place) => _ = lines.margins.insert(place, line),
                None => lines.body.push(line),
            }
        }
        lines
    }

    /// Takes the headers and footers that `is_text` picks for lines of the text after all.
    pub fn move_to_body(&mut self, is_text: impl Fn(&ComparedLine) -> bool) {
        for (place, line) in mem::take(&mut self.margins) {
            if is_text(&line) {
                self.body.push(line);
            } else {
                self.margins.insert(place, line);
            }
        }
        self.body.sort_by_key(|line| (line.page, line.text_column, line.y));
    }
}

fn typed_lines(paper: &Paper, ruling: Ruling) -> Vec<ComparedLine> {
    let half_line = (ruling.line / 2).max(Distance(1));
    let snapped = |y: Distance| half_line * y.in_steps_of(half_line);
    let mut lines = BTreeMap::new();
    for letter in paper.inked_pages().flat_map(|page| letters(paper.page(page))) {
        let y = snapped(letter.at.y);
        let marks = letter.strikes.iter().map(|&Strike { at, glyph, ink }| Mark {
            across: at.x.0,
            down: (at.y - y).0,
            glyph,
            ink,
            font: None,
        });
        lines
            .entry(y)
            .or_insert_with(|| ComparedLine::blank(y, ruling.page_of(y), ruling))
            .marks
            .extend(marks);
    }
    for row in paper.inked_pages().flat_map(|page| paper.rows(page)).filter(|row| !row.cells.is_empty()) {
        lines.entry(snapped(row.y)).and_modify(|line| line.text = row.text());
    }
    for line in lines.values_mut() {
        line.marks.sort_unstable();
        line.marks.dedup();
    }
    lines.into_values().collect()
}
