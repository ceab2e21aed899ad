//! Entries that span rows.
//!
//! The first row of a span leaves its place on the page in a register. In the last row the pen is raised to there,
//! or halfway if the entry is centred, and is lowered again after the entry. It stays up for a neighbour that would
//! be raised just as far, unless a vertical rule is to be drawn between them.

use std::fmt;

use crate::tbl::names;
use crate::tbl::rules::VerticalRule;
use crate::tbl::table::Table;

/// A motion between a row's baseline and the place of the entry that ends its span there.
pub struct Motion {
    column: usize,
    is_up: bool,
    is_centred: bool,
}

impl fmt::Display for Motion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, top) = (if self.is_up { "-" } else { "" }, names::span_top(self.column));
        if self.is_centred {
            write!(f, "\\v'{sign}(\\n(\\*(#du-\\n({top}u-((\\n(#-u-\\n({top}u)/2u)'")
        } else {
            write!(f, "\\v'{sign}(\\n(\\*(#du-\\n({top}u'")
        }
    }
}

/// What is remembered from entry to entry.
#[derive(Default)]
pub struct Spans {
    /// For each column, the row in which its latest span began.
    /// Quirk (tbl/t8.c, `putline`): that may be a row of an earlier table.
    first_rows: Vec<usize>,
    /// Quirk (the same): only a field after an alignment point, or a whole one, decides this. The part of a number
    /// before its point goes by the entry before.
    is_centred: bool,
    /// The row that says whether the pen has to come down. Quirk (the same): a cell with no field goes by the row
    /// that was last looked at.
    row_looked_at: Option<usize>,
}

impl Spans {
    pub fn begin_table(&mut self, table: &Table) {
        self.first_rows.resize(self.first_rows.len().max(table.column_count + 1), 0);
        (self.is_centred, self.row_looked_at) = (false, None);
    }

    pub fn begin_span(&mut self, row: usize, column: usize) {
        self.first_rows[column] = row;
    }

    /// The row in which the entry that covers this place is set.
    pub fn last_row(&mut self, table: &Table, row: usize, column: usize) -> usize {
        let below = |&row: &usize| {
            table.entry(row, column).is_span().then(|| table.data_below(row)).filter(|&below| below != row)
        };
        let last = std::iter::successors(below(&row), below).last();
        self.row_looked_at = last.or(self.row_looked_at);
        last.unwrap_or(row)
    }

    /// `rules` are those that end in the row.
    pub fn pen<'p>(&'p mut self, table: &'p Table, row: usize, rules: &'p [VerticalRule]) -> Pen<'p> {
        Pen { spans: self, table, row, rules, stays_up: false }
    }
}

/// The pen's height as it crosses one row.
pub struct Pen<'p> {
    spans: &'p mut Spans,
    table: &'p Table,
    row: usize,
    rules: &'p [VerticalRule],
    /// The pen is already at the height that the next field needs.
    stays_up: bool,
}

impl Pen<'_> {
    /// The motion that comes before the part of a number that precedes its point.
    pub fn before_number(&mut self, column: usize) -> Option<Motion> {
        self.raise(column).inspect(|_| self.stays_up = true)
    }

    /// The motion that comes before any other field.
    pub fn before_field(&mut self, column: usize) -> Option<Motion> {
        self.spans.is_centred = self.is_centred(column);
        self.raise(column)
    }

    pub fn after_cell(&mut self, column: usize) -> Option<Motion> {
        let (row, next) = (self.spans.row_looked_at?, column + 1);
        let is_up = self.table.entry(row, column).is_span();
        self.stays_up = is_up
            && next < self.table.column_count
            && self.table.entry(row, next).is_span()
            && self.spans.first_rows[next] == self.spans.first_rows[column]
            && self.is_centred(next) == self.spans.is_centred
            && self.rules.iter().all(|rule| rule.gap != next);
        (is_up && !self.stays_up).then_some(Motion {
            column,
            is_up: false,
            is_centred: self.spans.is_centred,
        })
    }

    fn raise(&mut self, column: usize) -> Option<Motion> {
        self.spans.row_looked_at = self.table.data_above(self.row);
        let is_due = self.table.continues_span(self.row, column) && !self.stays_up;
        is_due.then_some(Motion { column, is_up: true, is_centred: self.spans.is_centred })
    }

    fn is_centred(&self, column: usize) -> bool {
        !self.table.format(self.row, column).stays_at_top
    }
}
