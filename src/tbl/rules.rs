//! Where a table's rules run, and how they meet.

use super::table::{Content, Key, RowKind, SPAN, Table, Weight, rule_in};

/// What a place in a row looks like to a rule that passes by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    Text,
    Blank,
    Rule(Option<Weight>),
}

/// A vertical rule that ends in some row.
#[derive(Clone, Copy)]
pub struct Upright {
    pub first_row: usize,
    pub last_row: usize,
    /// The column that it stands before.
    pub column: usize,
    pub strokes: usize,
}

/// Which of the two sides of a crossing have a double rule: above and below, or left and right.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Doubled {
    Neither,
    Before,
    After,
    Both,
}

impl Doubled {
    fn new(before: bool, after: bool) -> Self {
        [[Self::Neither, Self::After], [Self::Before, Self::Both]][usize::from(before)][usize::from(after)]
    }
}

impl Table {
    pub fn look(&self, row: usize, column: usize) -> Look {
        if let Some(&RowKind::Rule(weight)) = self.kind(row) {
            return Look::Rule(weight);
        }
        let column = self.span_origin(row, column);
        let entry = self.entry(row, column);
        let text = match self.key(row, column) {
            None | Some(Key::SpanFromAbove) => return Look::Blank,
            Some(Key::Rule(weight)) => return Look::Rule(Some(weight)),
            Some(Key::Alphabetic) => entry.tail.as_deref().unwrap_or_default(),
            Some(_) if entry.block().is_some() => return Look::Text,
            Some(_) => entry.text(),
        };
        match rule_in(text) {
            None if text.is_empty() || text == SPAN => Look::Blank,
            None => Look::Text,
            weight => Look::Rule(weight),
        }
    }

    /// Whether the row has rules and nothing else, and so takes next to no height.
    pub fn is_all_rules(&self, row: usize) -> bool {
        let mut looks = (0..self.column_count).map(|column| self.look(row, column));
        looks.clone().all(|look| look != Look::Text) && looks.any(|look| look != Look::Blank)
    }

    /// The rule in a row of text that touches the left of `column`.
    pub fn rule_beside(&self, row: usize, column: usize) -> Option<Weight> {
        let rule = |column| {
            let origin = self.span_origin(row, column);
            let Key::Rule(weight) = self.format(row, origin).key else {
                return rule_in(self.entry(row, origin).text());
            };
            Some(weight)
        };
        let is_missing = matches!(self.entry(row, self.span_origin(row, column)).main, Content::Missing);
        rule(column).or_else(|| rule(column.checked_sub(1).filter(|_| !is_missing)?))
    }

    /// How many vertical strokes stand before a column in a row. Text that spans columns interrupts them.
    fn strokes_before(&self, row: usize, column: usize) -> usize {
        let row = row.min(self.row_count.saturating_sub(1));
        match self.format(row, column).bars_before {
            _ if self.is_spanned(row, column) && self.look(row, column) == Look::Text => 0,
            0 if column == 0 && self.options.has_double_box => 2,
            0 => usize::from(self.options.boxes_all || column == 0 && self.options.has_box),
            bars => bars,
        }
    }

    /// The vertical rule before `column` that ends in `row`. Each is drawn from its bottom, upward.
    pub fn upright_ending(&self, row: usize, column: usize) -> Option<Upright> {
        let strokes = self.strokes_before(row, column);
        if strokes == 0
            || row + 1 < self.row_count && self.strokes_before(self.data_below(row), column) == strokes
        {
            return None;
        }
        let rows = std::iter::successors(Some(row), |&row| self.data_above(row));
        let top = rows.take_while(|&row| self.strokes_before(row, column) == strokes).last()?;
        // It reaches up to the first rule since the row before, but not into a heading that is repeated.
        let first_row = self.data_above(top).map_or(0, |above| {
            let ends_heading = |row| matches!(self.kind(row), Some(RowKind::Request(line)) if line == b".TH");
            let reach = (above + 1..top).find(|&row| self.is_rule(row));
            reach.filter(|_| !(above + 1..top).any(ends_heading)).unwrap_or(top)
        });
        Some(Upright { first_row, last_row: row, column, strokes })
    }

    /// For each row in which vertical rules begin, the number of its mark; zero for the others.
    pub fn rule_marks(&self) -> Vec<usize> {
        let (mut marks, mut count) = (vec![0; self.row_count.max(1)], 1);
        for row in 0..self.row_count {
            for upright in (0..self.column_count).filter_map(|column| self.upright_ending(row, column)) {
                if marks[upright.first_row] == 0 {
                    count += 1;
                    marks[upright.first_row] = count;
                }
            }
        }
        if self.has_frame() {
            marks[0] = 1;
        }
        marks
    }

    /// The double vertical rules that a horizontal one meets before `column`.
    pub fn doubled_vertically(&self, row: usize, column: usize) -> Doubled {
        let is_at_edge = column == 0 || column >= self.column_count;
        if is_at_edge && self.options.has_double_box {
            return Doubled::new(row != 0, row == 0 || row < self.row_count);
        }
        let is_double = |row| column < self.column_count && self.strokes_before(row, column) == 2;
        let below = row + 1 < self.row_count && is_double(row + usize::from(self.is_all_rules(row)));
        Doubled::new(row > 0 && is_double(row - 1), below)
    }

    /// The double horizontal rules that a vertical one meets before `column`.
    pub fn doubled_horizontally(&self, row: usize, column: usize) -> Doubled {
        const DOUBLE: Look = Look::Rule(Some(Weight::Double));
        let is_in_frame = self.options.has_double_box && (row == 0 || row + 1 >= self.row_count);
        if is_in_frame || matches!(self.kind(row), Some(RowKind::Rule(Some(Weight::Double)))) {
            return Doubled::new(column != 0, column != self.column_count);
        }
        if row >= self.row_count {
            return Doubled::Neither;
        }
        let above =
            row.checked_sub(1).map(|above| (0..=above).rfind(|&row| !self.is_request(row)).unwrap_or(0));
        let above = above.filter(|&above| self.is_all_rules(above));
        let is_double = |at: usize| match (self.look(row, at), above) {
            (Look::Text | Look::Blank, Some(above)) => column > 0 && self.look(above, at) == DOUBLE,
            (look, _) => look == DOUBLE,
        };
        Doubled::new(column > 0 && is_double(column - 1), is_double(column))
    }
}
