//! How the paper looks on the screen: in the middle, between its edges, with the carriage's scale and some words below it.

use crossterm::style::{Color, ContentStyle, Stylize};
use platen::paper::{Cell, Ink};

use crate::cli::process::escape_controls;

const PAPER: Color = Color::AnsiValue(230);
const BLACK: Color = Color::AnsiValue(16);
const RED: Color = Color::AnsiValue(160);
const WIDEST_MARGIN: usize = 6;

/// Where the paper's columns lie on the screen.
pub struct Sheet {
    /// The screen's columns to the left of the paper. `None` if there is no room for its edges.
    indent: Option<usize>,
    margin: usize,
    first_column: usize,
    columns: usize,
}

impl Sheet {
    /// `columns` of typing in the middle of a screen, which must have two more for the edges.
    pub fn centred(columns: usize, width: usize) -> Self {
        let side = (width - columns - 2) / 2;
        let margin = side.min(WIDEST_MARGIN);
        Self { indent: Some(side - margin), margin, first_column: 0, columns }
    }

    /// As much as the screen holds of a paper that is wider.
    pub fn cropped(first_column: usize, width: usize) -> Self {
        Self { indent: None, margin: 0, first_column, columns: width }
    }

    /// `head` is the column of the type, if that is on this line.
    pub fn typed(&self, cells: &[Cell], head: Option<usize>) -> String {
        let styled = |column: usize| {
            let cell = cells.get(column).unwrap_or(&Cell::BLANK);
            let mut style = ink().with(if cell.ink == Ink::Red { RED } else { BLACK });
            style = if cell.is_underlined { style.underlined() } else { style };
            style = if cell.is_bold { style.bold() } else { style };
            (if head == Some(column) { style.reverse() } else { style }, cell.character)
        };
        let margin = std::iter::repeat_n((ink(), ' '), self.margin);
        let cells: Vec<(ContentStyle, char)> =
            margin.clone().chain(self.shown().map(styled)).chain(margin).collect();
        let runs = cells.chunk_by(|one, next| one.0 == next.0);
        let runs =
            runs.map(|run| run[0].0.apply(run.iter().map(|(_, character)| character).collect::<String>()));
        self.between('│', &runs.map(|run| run.to_string()).collect::<String>(), '│')
    }

    /// The fold above a page, which is counted from zero.
    pub fn perforation(&self, page: usize) -> String {
        let width = self.columns + 2 * self.margin;
        let rule: String = format!("{:╌^width$}", format!(" {} ", page + 1)).chars().take(width).collect();
        self.between('│', &ink().dim().apply(rule).to_string(), '│')
    }

    /// A mark at every tenth column, and a pointer at the `carriage`.
    pub fn scale(&self, carriage: Option<usize>) -> String {
        let mark = |column: usize| match carriage {
            Some(carriage) if carriage == column => '▲',
            Some(_) if column.is_multiple_of(10) => '┴',
            _ => '─',
        };
        let margin = "─".repeat(self.margin);
        self.between('└', &format!("{margin}{}{margin}", self.shown().map(mark).collect::<String>()), '┘')
    }

    fn shown(&self) -> std::ops::Range<usize> {
        self.first_column..self.first_column + self.columns
    }

    fn between(&self, left: char, line: &str, right: char) -> String {
        match self.indent {
            Some(indent) => format!("{:indent$}{left}{line}{right}", ""),
            None => line.into(),
        }
    }
}

fn ink() -> ContentStyle {
    ContentStyle::new().with(BLACK).on(PAPER)
}

/// Longer lines are hard to read.
const WIDEST_CAPTION: usize = 100;

pub fn bar(text: &str, width: usize) -> String {
    let width = width.saturating_sub(1);
    format!("{:^width$}", escape_controls(text)).chars().take(width).collect::<String>().reverse().to_string()
}

/// `text` in centred lines, as nearly alike in length as their number allows.
pub fn caption(text: &str, width: usize) -> Vec<String> {
    let widest = width.saturating_sub(1).min(WIDEST_CAPTION);
    let fewest = filled(text, widest).len();
    let narrowest =
        (text.len() / fewest.max(1)..widest).find(|&measure| filled(text, measure).len() == fewest);
    let centred = |line: &String| format!("{line:^width$}").trim_end().to_owned();
    filled(text, narrowest.unwrap_or(widest)).iter().map(centred).collect()
}

fn filled(text: &str, measure: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + word.len() <= measure => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines
}
