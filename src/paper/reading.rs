//! Reads strikes as a person would: overstrikes become one character, underlined or bold.

use std::collections::BTreeMap;

use unicode_normalization::char::compose;

use super::{Distance, Ink, Position, Ruling, Strike, compounds};

/// A character, which may have taken several strikes.
#[derive(Clone, Copy, Debug)]
pub struct Letter<'a> {
    pub character: char,
    pub at: Position,
    pub strikes: &'a [Strike],
}

pub fn letters(mut strikes: &[Strike]) -> impl Iterator<Item = Letter<'_>> {
    std::iter::from_fn(move || {
        let first = strikes.first()?;
        let (character, at, count) = compounds::recognise(strikes).unwrap_or((first.glyph, first.at, 1));
        Some(Letter { character, at, strikes: strikes.split_off(..count)? })
    })
}

/// One place on the machine's grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// A space where there is no ink.
    pub character: char,
    /// It has an underscore as well.
    pub is_underlined: bool,
    /// It was struck more than once.
    pub is_bold: bool,
    /// The colour of its last strike.
    pub ink: Ink,
}

impl Cell {
    /// No ink.
    pub const BLANK: Self = Self { character: ' ', is_underlined: false, is_bold: false, ink: Ink::Black };

    fn overstrike(&mut self, character: char, ink: Ink) {
        self.ink = ink;
        match (self.character, character) {
            (' ', _) => self.character = character,
            ('_', '_') => {}
            ('_', _) => (self.character, self.is_underlined) = (character, true),
            (_, '_') => self.is_underlined = true,
            (old, new) if old == new => self.is_bold = true,
            (old, new) => {
                let clearer = if old.is_alphanumeric() && !new.is_alphanumeric() { old } else { new };
                self.character = accented(old, new).or_else(|| accented(new, old)).unwrap_or(clearer);
            }
        }
    }
}

fn accented(letter: char, accent: char) -> Option<char> {
    const ACCENTS: [(char, char); 6] = [
        ('`', '\u{300}'),
        ('\'', '\u{301}'),
        ('^', '\u{302}'),
        ('~', '\u{303}'),
        ('"', '\u{308}'),
        (',', '\u{327}'),
    ];
    compose(letter, ACCENTS.iter().find(|(typed, _)| *typed == accent)?.1)
}

/// A line of the page. Half lines with ink on them are rows of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// Its place on the paper.
    pub y: Distance,
    /// From the first column to the last that has ink.
    pub cells: Vec<Cell>,
}

impl Row {
    /// Its characters, without underlining or bold.
    pub fn text(&self) -> String {
        self.cells.iter().map(|cell| cell.character).collect()
    }
}

/// tbl strikes its upright rules half a line above the text. On rows of their own they would double a table's height.
fn join_bars_to_text(inked: &mut BTreeMap<i32, Vec<Cell>>) {
    let is_only_bars =
        |cells: &[Cell]| cells.iter().all(|cell| *cell == Cell::BLANK || cell.character == '|');
    let rows_of_bars: Vec<i32> =
        inked.iter().filter(|(_, cells)| is_only_bars(cells)).map(|(&row, _)| row).collect();
    for row in rows_of_bars {
        let is_clear = |text: &Vec<Cell>| {
            text.iter().zip(&inked[&row]).all(|(one, other)| *one == Cell::BLANK || *other == Cell::BLANK)
        };
        if inked.get(&(row + 1)).is_some_and(|text| is_clear(text) && !is_only_bars(text))
            && let (Some(bars), Some(text)) = (inked.remove(&row), inked.get_mut(&(row + 1)))
        {
            text.resize(text.len().max(bars.len()), Cell::BLANK);
            text.iter_mut()
                .zip(bars)
                .filter(|(_, bar)| *bar != Cell::BLANK)
                .for_each(|(cell, bar)| *cell = bar);
        }
    }
}

pub fn rows(strikes: &[Strike], ruling: Ruling, page: usize) -> Vec<Row> {
    let (top, half_line) = (ruling.top_of(page), ruling.line / 2);
    let mut inked: BTreeMap<i32, Vec<Cell>> = BTreeMap::new();
    let mut letters = letters(strikes).peekable();
    while let Some(y) = letters.peek().map(|first| first.at.y) {
        let cells = inked.entry((y - top).in_steps_of(half_line)).or_insert_with(|| Vec::with_capacity(80));
        while let Some(letter) = letters.next_if(|letter| letter.at.y == y) {
            let column = letter.at.x.in_steps_of(ruling.pitch).max(0) as usize;
            while cells.len() <= column {
                cells.push(Cell::BLANK);
            }
            cells[column].overstrike(letter.character, letter.strikes[0].ink);
        }
    }
    join_bars_to_text(&mut inked);
    let (mut rows, mut next_whole) = (Vec::new(), 0);
    let row = |half_lines, cells| Row { y: top + half_line * half_lines, cells };
    for (half_lines, cells) in inked {
        rows.extend((next_whole..half_lines - 1).step_by(2).map(|blank| row(blank, Vec::new())));
        rows.push(row(half_lines, cells));
        next_whole = (half_lines + 2).max(0);
    }
    rows.extend((next_whole..ruling.page / half_line).step_by(2).map(|blank| row(blank, Vec::new())));
    rows
}
