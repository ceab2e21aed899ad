//! What is set in each column of a row, and at which tab stops.
//!
//! Text is set in a field, which nroff pads out to the next tab stop. A number is two fields that meet at the
//! column's alignment point, and an alphabetic entry is the second of those alone. A part of a column in which no row
//! has anything gets neither a field nor a stop, because nroff complains of a field that has no width.
//!
//! An entry that spans rows is set in the last of them, in the format of the first.

use crate::tbl::names::{self, Name};
use crate::tbl::table::{Content, Format, Key, RowIndex, SPAN, Table, Weight, rule_in};

/// Which parts of a column have anything in them.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    whole: bool,
    before_point: bool,
    after_point: bool,
}

impl Usage {
    pub fn of(table: &Table, column: usize) -> Self {
        let mut usage = Self::default();
        for row in table.rows_with_entry(column) {
            let (entry, is_split) = (table.entry(row, column), table.format(row, column).key.is_split());
            usage.whole |= entry.has_main() && !(is_split && entry.has_tail());
            usage.before_point |= is_split && entry.has_main() && entry.tail.is_some();
            usage.after_point |= is_split && entry.has_tail();
        }
        usage
    }

    /// The registers that hold the tab stops for a column's fields.
    ///
    /// Quirk (tbl/t7.c, `runtabs`): a whole entry has a stop even where it gets no field, in a column of numbers.
    pub fn tab_stops(
        self,
        table: &Table,
        row: RowIndex,
        column: usize,
    ) -> impl Iterator<Item = Name> + use<> {
        let format_row = table.span_start(row.format, column).unwrap_or(row.format);
        let key = table.format(format_row, column).key;
        let (has_middle, has_right) = if !key.takes_data() || table.columns_covered(format_row, column) > 1 {
            (false, false)
        } else if key == Key::SpanFromLeft {
            (false, table.ends_span(row.format, column))
        } else if key.is_split() && table.entry(row.data, column).tail.is_some() {
            (self.before_point, self.after_point)
        } else {
            (false, self.whole || self.before_point)
        };
        has_middle.then(|| names::middle(column)).into_iter().chain(has_right.then(|| names::right(column)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Left,
    Centre,
    Right,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filling<'t> {
    Text(&'t [u8]),
    /// Room for a text block, which is set afterwards.
    Block,
    /// Room for an entry that spans rows, which is set further down.
    Span,
}

/// All of a cell but the part of a number before its point.
#[derive(Clone, Copy)]
pub enum Body<'t> {
    Field(Filling<'t>, Alignment),
    /// No row has anything for this field.
    Unused,
    Rule(Weight),
    /// `\Rx`: a character, repeated across the column.
    Repeated(&'t [u8]),
    /// The cell is covered by the entry to its left, or by the one above it.
    Covered,
}

pub struct Cell<'t> {
    pub column: usize,
    pub format: &'t Format,
    /// The register that holds where it begins.
    pub start: Option<Name>,
    pub before_point: Option<&'t [u8]>,
    pub body: Body<'t>,
    /// The row has an entry here, but the format has a rule.
    pub hides_entry: bool,
}

impl<'t> Cell<'t> {
    pub fn new(table: &'t Table, usage: Usage, row: RowIndex, column: usize) -> Self {
        let format = table.format(table.span_start(row.data, column).unwrap_or(row.format), column);
        let entry = table.entry(row.data, column);
        let after_point = entry.tail.as_deref().filter(|_| format.key.is_split());
        let before_point = (after_point.is_some() && usage.before_point).then(|| entry.text());
        let start = match format.key {
            Key::SpanFromLeft => None,
            Key::Alphabetic => Some(names::middle(column)),
            _ if after_point.is_some() && before_point.is_none() => Some(names::middle(column)),
            _ => Some(names::left(column)),
        };
        let body = match (format.key, after_point) {
            (Key::SpanFromLeft | Key::SpanFromAbove, _) => Body::Covered,
            (Key::Rule(weight), _) => Body::Rule(weight),
            (_, Some(text)) if usage.after_point => Body::of(text, Alignment::Left),
            (key, None) if usage.whole => match &entry.main {
                Content::Text(text) => Body::of(text, Alignment::of(key)),
                _ => Body::Field(Filling::Block, Alignment::of(key)),
            },
            _ => Body::Unused,
        };
        let hides_entry = matches!(format.key, Key::Rule(_)) && entry.has_main();
        Self { column, format, start, before_point, body, hides_entry }
    }
}

impl<'t> Body<'t> {
    fn of(text: &'t [u8], alignment: Alignment) -> Self {
        match (rule_in(text), text) {
            (Some(weight), _) => Self::Rule(weight),
            (_, [b'\\', b'R', character @ ..]) => Self::Repeated(character),
            (_, SPAN) => Self::Field(Filling::Span, alignment),
            _ => Self::Field(Filling::Text(text), alignment),
        }
    }
}

impl Alignment {
    /// How a whole entry is aligned. In a column of numbers, an entry that is not a number is centred.
    fn of(key: Key) -> Self {
        match key {
            Key::Left => Self::Left,
            Key::Right => Self::Right,
            _ => Self::Centre,
        }
    }
}
