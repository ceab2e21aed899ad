//! Finds a document's headings on its paper. nroff does not tell where it put them, and may have held them back.

use std::collections::{HashMap, VecDeque};
use std::io;

use crate::paper::{Bookmark, Cell, Distance, Paper, Position, Sheets, TextLine, Units};
use crate::source::survey::Heading;

/// A heading is known by so many of its first letters, since its other words may be on another line.
const KEY_LETTERS: usize = 12;
/// Text that begins after so many blanks may be in another column.
const GUTTER: usize = 3;
/// Of the places that begin alike, so many are looked at for the one that goes on alike too.
const MOST_TRIED: usize = 8;

/// Where some text begins with a blank line above it.
struct Opening {
    page: usize,
    at: Position,
    number: String,
    letters: String,
}

/// What a heading is known by: its ASCII letters and digits, or if it has no letter, its digits and signs.
fn letters_of(text: &str) -> String {
    let mut ascii = Vec::from_iter(deunicode::deunicode(text).chars().filter(char::is_ascii_graphic));
    if ascii.iter().any(char::is_ascii_alphabetic) {
        ascii.retain(char::is_ascii_alphanumeric);
    } else {
        // One machine types a dash as one hyphen, and another as two.
        ascii.dedup_by(|next, sign| next == sign && !sign.is_ascii_digit());
    }
    ascii.into_iter().take(80).collect()
}

/// Splits off the section's number that `text` begins with. A text that is only a number has no section's number.
fn number_and_letters(text: &str) -> (&str, String) {
    let text = text.trim_start();
    let words = text.trim_start_matches(|character: char| character.is_ascii_digit() || character == '.');
    match letters_of(words) {
        letters if letters.is_empty() => ("", letters_of(text)),
        letters => (&text[..text.len() - words.len()], letters),
    }
}

fn key(letters: &str) -> String {
    letters[..letters.len().min(KEY_LETTERS)].to_ascii_uppercase()
}

/// On a typeset page, the lines that have more than the usual space above them, or begin in bold.
fn typeset_openings(paper: &Paper, page: usize) -> Vec<Opening> {
    let (lines, ruling) = (paper.reading(page).lines, paper.ruling());
    let opening = |(index, line): (usize, &TextLine)| {
        let first = line.words.first()?.flashes.first()?;
        let follows_on = |above: &TextLine| above.y < line.y && (line.y - above.y).0 * 3 <= first.em() * 4;
        if lines[..index].last().is_some_and(follows_on) && !first.face.is_bold() {
            return None;
        }
        let text = line.text();
        let (number, letters) = number_and_letters(&text);
        let y = ruling.top_of(page) + (line.y - Units(first.em())).distance().max(Distance::ZERO);
        Some(Opening { page, at: Position { y, x: first.x.distance() }, number: number.into(), letters })
    };
    lines.iter().enumerate().filter_map(opening).collect()
}

fn typed_openings(paper: &Paper, page: usize) -> Vec<Opening> {
    let (rows, mut openings) = (paper.rows(page), Vec::new());
    for (index, row) in rows.iter().enumerate() {
        let above = index.checked_sub(1).map_or(&[][..], |above| &rows[above].cells);
        let is_blank = |cells: &[Cell], from: usize, count| {
            cells.iter().skip(from).take(count).all(|cell| cell.character == ' ')
        };
        let starts = (0..row.cells.len()).filter(|&column| {
            !is_blank(&row.cells, column, 1)
                && is_blank(&row.cells[..column], column.saturating_sub(GUTTER), GUTTER)
        });
        let starts: Vec<usize> = starts.collect();
        for (count, &column) in
            starts.iter().enumerate().filter(|&(_, &column)| is_blank(above, column, KEY_LETTERS))
        {
            // It ends at the next gutter, unless that is only a wide gap in a line that has been spread.
            let ends = [starts.get(count + 1).copied(), Some(row.cells.len().min(column + 200))];
            for end in ends.into_iter().flatten() {
                let text: String = row.cells[column..end].iter().map(|cell| cell.character).collect();
                let (number, letters) = number_and_letters(&text);
                let at = Position { y: row.y, x: paper.ruling().pitch * column as i32 };
                openings.push(Opening { page, at, number: number.into(), letters });
            }
        }
    }
    openings
}

/// A bookmark for each heading that is found, in their order.
pub fn locate(headings: &[Heading], sheets: &mut dyn Sheets) -> io::Result<Vec<Bookmark>> {
    // On the paper, the number that is split off a numbered heading is the macros' own, and no part of its title.
    let wanted = |heading: &Heading| match heading.is_numbered {
        true => letters_of(&heading.typed),
        false => number_and_letters(&heading.typed).1,
    };
    let mut places: HashMap<String, VecDeque<Opening>> =
        headings.iter().map(|heading| (key(&wanted(heading)), VecDeque::new())).collect();
    places.remove("");
    let next_column = sheets.turn_to(0)?.ruling().pitch * 20;
    for page in 0..sheets.page_count() {
        let paper = sheets.turn_to(page)?;
        let openings = if paper.is_typeset() { typeset_openings } else { typed_openings };
        for opening in paper.has_ink(page).then(|| openings(paper, page)).into_iter().flatten() {
            if let Some(alike) = places.get_mut(&key(&opening.letters)) {
                alike.push_back(opening);
            }
        }
    }
    let (mut bookmarks, mut last) = (Vec::new(), None::<(usize, Position)>);
    for heading in headings {
        let letters = wanted(heading);
        let Some(alike) = places.get_mut(&key(&letters)) else { continue };
        while alike.front().zip(last).is_some_and(|(opening, (page, _))| opening.page < page) {
            alike.pop_front();
        }
        let is_later = |opening: &&Opening| {
            last.is_none_or(|(page, at)| {
                opening.page > page || opening.at.y > at.y || opening.at.x > at.x + next_column
            })
        };
        let fit = |opening: &&Opening| {
            let agrees = |one: &str, other: &str| one.starts_with(other) || other.starts_with(one);
            let is_alike =
                agrees(&opening.letters, &letters) || agrees(&opening.letters, &letters.to_ascii_uppercase());
            (!is_alike, heading.is_numbered && opening.number.is_empty())
        };
        let Some(opening) = alike.iter().filter(is_later).take(MOST_TRIED).min_by_key(fit) else { continue };
        let number = if heading.is_numbered { &*opening.number } else { "" };
        let title = format!("{number} {}", heading.title).trim_start().to_owned();
        bookmarks.push(Bookmark { title, level: heading.level, y: opening.at.y });
        last = Some((opening.page, opening.at));
    }
    Ok(bookmarks)
}
