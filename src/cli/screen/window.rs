//! Which part of the paper is on the screen.

use crossterm::event::KeyCode;
use platen::paper::{Distance, Paper, Row};
use platen::printer::{Model, Printer};

use super::sheet::Sheet;

/// The width that the paper is shown with, until something is typed beyond it.
const USUAL_WIDTH: Distance = Distance(1728);
/// The lines of the screen that lie below the head.
const BELOW_HEAD: usize = 2;

#[derive(Default)]
pub struct Window {
    /// The place on the paper that is held still; `None` follows the head.
    anchor: Option<Distance>,
    /// What is shown in place of the machine's own paper, when that no longer reaches back to the anchor.
    pub earlier_paper: Option<Paper>,
    first_column: usize,
    height: usize,
    model: Model,
    /// The most columns that have been in use on the screen.
    widest: usize,
}

enum ScreenLine {
    Typed(Row),
    /// The top of a page, counted from zero.
    Perforation(usize),
}

impl Window {
    pub fn on(model: &Model) -> Self {
        Self { model: *model, ..Self::default() }
    }

    pub fn anchor(&self) -> Option<Distance> {
        self.anchor
    }

    pub fn follow_head(&mut self) {
        (self.anchor, self.first_column) = (None, 0);
    }

    pub fn show_top(&mut self) {
        self.anchor = Some(Distance(0));
    }

    /// Obeys the keys that move about the paper.
    pub fn scroll(&mut self, key: KeyCode, printer: &Printer) {
        let (head, line) = (printer.head().y, printer.paper().ruling().line);
        let screenful = self.height.saturating_sub(BELOW_HEAD + 1).max(1) as i32;
        let mut by = |lines: i32| {
            let anchor = self.anchor.unwrap_or(head) + line * lines;
            let highest = (line * screenful).min(head);
            self.anchor = (anchor < head).then_some(anchor.max(highest));
        };
        match key {
            KeyCode::Up => by(-1),
            KeyCode::Down => by(1),
            KeyCode::PageUp => by(-screenful),
            KeyCode::PageDown => by(screenful),
            KeyCode::Home => self.show_top(),
            KeyCode::End => self.follow_head(),
            KeyCode::Left => self.first_column = self.first_column.saturating_sub(8),
            KeyCode::Right => self.first_column = (self.first_column + 8).min(1000),
            _ => {}
        }
    }

    /// `height` lines, with the terminal's codes for their styles. The last is the carriage's scale.
    pub fn lines(&mut self, printer: &Printer, width: usize, height: usize) -> Vec<String> {
        let Some(height) = height.checked_sub(1) else { return Vec::new() };
        let (head, ruling) = (printer.head(), printer.paper().ruling());
        let column = head.x.in_steps_of(ruling.pitch).max(0) as usize;
        self.height = height;
        let paper = self.earlier_paper.as_ref().unwrap_or(printer.paper());
        // What has been scrolled back to fills the screen.
        if self.anchor == Some(Distance(0)) {
            let first = page_lines(paper, 0).take(height.saturating_sub(BELOW_HEAD)).last();
            self.anchor =
                first.and_then(|line| if let ScreenLine::Typed(row) = line { Some(row.y) } else { None });
        }
        let lines = around(paper, self.anchor.unwrap_or(head.y), height);
        let at_head = lines.iter().rposition(
            |line| matches!(line, Some(ScreenLine::Typed(row)) if row.y <= head.y + ruling.line / 4),
        );
        let carriage = (!self.model.is_typesetter()).then_some(column);
        let head = |index| carriage.filter(|_| self.anchor.is_none() && at_head == Some(index));
        let lengths = lines
            .iter()
            .map(|line| if let Some(ScreenLine::Typed(row)) = line { row.cells.len() } else { 0 });
        self.widest = lengths.chain(carriage).fold(self.widest, usize::max);
        let sheet = self.sheet(ruling.pitch, column, width);
        let draw = |(index, line): (usize, &Option<ScreenLine>)| match line {
            Some(ScreenLine::Typed(row)) => sheet.typed(&row.cells, head(index)),
            Some(ScreenLine::Perforation(page)) => sheet.perforation(*page),
            None => String::new(),
        };
        lines.iter().enumerate().map(draw).chain([sheet.scale(carriage)]).collect()
    }

    /// The paper widens in one step, so that it does not creep while a long line is typed. It has a column for the
    /// carriage to rest in after the last.
    fn sheet(&self, pitch: Distance, carriage: usize, width: usize) -> Sheet {
        let [usual, full] = [USUAL_WIDTH, self.model.carriage].map(|length| (length / pitch).max(0) as usize);
        let wanted = if self.widest <= usual { usual } else { full.max(self.widest) };
        if self.widest + 3 <= width {
            return Sheet::centred((wanted + 1).min(width - 2), width);
        }
        let hidden =
            if self.anchor.is_none() { (carriage + 1).saturating_sub(width).next_multiple_of(8) } else { 0 };
        Sheet::cropped(self.first_column.max(hidden), width)
    }
}

fn page_lines(paper: &Paper, page: usize) -> impl DoubleEndedIterator<Item = ScreenLine> {
    [ScreenLine::Perforation(page)].into_iter().chain(paper.rows(page).into_iter().map(ScreenLine::Typed))
}

/// The lines that end a little below `y`. Above the first page there are none.
fn around(paper: &Paper, y: Distance, height: usize) -> Vec<Option<ScreenLine>> {
    let (ruling, below) = (paper.ruling(), BELOW_HEAD.min(height.saturating_sub(1)));
    let page = ruling.page_of(y);
    let is_above = |line: &ScreenLine| match line {
        ScreenLine::Typed(row) => row.y <= y + ruling.line / 4,
        ScreenLine::Perforation(top) => *top <= page,
    };
    let upward = (0..=page).rev().flat_map(|page| page_lines(paper, page).rev()).filter(is_above);
    let downward = (page..page + 2).flat_map(|page| page_lines(paper, page)).filter(|line| !is_above(line));
    let padded = |lines: &mut dyn Iterator<Item = ScreenLine>, count| {
        (0..count).map(|_| lines.next()).collect::<Vec<_>>()
    };
    let mut lines = padded(&mut { upward }, height - below);
    lines.reverse();
    lines.extend(padded(&mut { downward }, below));
    lines
}
