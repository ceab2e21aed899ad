//! A table as it has been read: its options, columns, formats and rows.

use super::names::Block;
use super::options::TableOptions;
use crate::host::message::Place;
use crate::source::script::Verbatim;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    Single,
    Double,
}

impl Weight {
    pub fn strokes(self) -> usize {
        if self == Self::Double { 2 } else { 1 }
    }
}

/// What a place in a row shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Text,
    Blank,
    /// A rule. If it has no weight, nothing is drawn.
    Rule(Option<Weight>),
}

/// A format's key letter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Key {
    #[default]
    Left,
    Centre,
    Right,
    Numeric,
    Alphabetic,
    SpanFromLeft,
    SpanFromAbove,
    Rule(Weight),
}

impl Key {
    pub fn is_split(self) -> bool {
        matches!(self, Self::Numeric | Self::Alphabetic)
    }

    pub fn takes_data(self) -> bool {
        !matches!(self, Self::SpanFromAbove | Self::Rule(_))
    }
}

/// One column of one line of the formats.
#[derive(Clone, Debug, Default)]
pub struct Format {
    pub key: Key,
    pub font: Vec<u8>,
    pub size: Vec<u8>,
    pub spacing: Vec<u8>,
    /// An entry that spans rows is not centred in them.
    pub stays_at_top: bool,
    pub bars_before: usize,
    pub later: LaterFormat,
}

/// The modifiers that only the later edition has.
#[derive(Clone, Debug, Default)]
pub struct LaterFormat {
    /// `d`: an entry that spans rows is set in the last of them.
    pub stays_at_bottom: bool,
    /// `u`: by half a line.
    pub is_raised: bool,
    /// `z`: the entry does not widen its column.
    pub is_unmeasured: bool,
    /// `m`: called at the start of a text block.
    pub block_macro: Vec<u8>,
}

#[derive(Clone, Debug, Default)]
pub struct Column {
    /// The gap after the column, in ens.
    pub gap: Option<i16>,
    pub least_width: Vec<u8>,
    pub is_equal: bool,
    /// It takes what the other columns leave of the line.
    pub expands: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Text(Vec<u8>),
    Block(Block),
    /// There is no entry at all, which is not the same as an empty one: see `overlay`.
    Missing,
}

/// An entry that spans rows is moved to the last of them, and leaves this in the others.
pub const SPAN: &[u8] = b"\\^";

#[derive(Clone, Debug)]
pub struct Entry {
    pub main: Content,
    /// What follows the alignment point in a numerical column, or all of an alphabetic entry.
    pub tail: Option<Vec<u8>>,
}

impl Entry {
    pub const EMPTY: Self = Self { main: Content::Text(Vec::new()), tail: None };

    /// The entry's text, which is empty for a block.
    pub fn text(&self) -> &[u8] {
        if let Content::Text(text) = &self.main { text } else { &[] }
    }

    pub fn block(&self) -> Option<Block> {
        if let Content::Block(block) = self.main { Some(block) } else { None }
    }

    pub fn has_main(&self) -> bool {
        self.block().is_some() || !self.text().is_empty()
    }

    pub fn has_tail(&self) -> bool {
        self.tail.as_ref().is_some_and(|tail| !tail.is_empty())
    }

    pub fn is_span(&self) -> bool {
        self.text() == SPAN
    }
}

/// The rule that an entry asks for, the width of its column or, after a backslash, of its text.
pub fn rule_in(text: &[u8]) -> Option<Weight> {
    match text.strip_prefix(b"\\").unwrap_or(text) {
        b"_" => Some(Weight::Single),
        b"=" => Some(Weight::Double),
        _ => None,
    }
}

#[derive(Clone, Debug)]
pub enum RowKind {
    Data(Vec<Entry>),
    /// Its entries are the table's `overlay`.
    Overlaid,
    Request(Vec<u8>),
    /// A rule across the table. A format of nothing but `^` makes one that draws nothing.
    Rule(Option<Weight>),
}

#[derive(Clone, Debug)]
pub struct Row {
    pub kind: RowKind,
    /// Its line among the formats.
    pub format: usize,
    pub place: Place,
}

/// The rows from which a row that is being set takes its format and its entries. They differ only for a row that was
/// not measured.
#[derive(Clone, Copy)]
pub struct RowIndex {
    pub format: usize,
    pub data: usize,
    pub is_measured: bool,
}

impl RowIndex {
    pub fn measured(row: usize) -> Self {
        Self { format: row, data: row, is_measured: true }
    }

    pub fn follows_data(self, table: &Table) -> bool {
        !self.is_measured || table.data_above(self.data).is_some()
    }
}

#[derive(Default)]
pub struct Table {
    /// It is in the later edition's language, and has none of the quirks.
    pub is_later: bool,
    pub options: TableOptions,
    pub columns: Vec<Column>,
    pub column_count: usize,
    /// The last column is only there to carry a bar at the right edge.
    pub has_right_bar: bool,
    pub formats: Vec<Vec<Format>>,
    pub format_count: usize,
    /// The column count before any `.T&`.
    pub first_column_count: Option<usize>,
    /// Beyond `row_count` lie those of earlier tables: see `VerticalRule::bottom`.
    pub rows: Vec<Row>,
    pub row_count: usize,
    pub overlay: Vec<Entry>,
    /// The delimiter of fields, as the `overlay` shows it.
    pub delimiter: u8,
    pub block_count: usize,
    /// Quirk (tbl/t4.c, `getspec`): once a table has had a column with `e`, every later one is evened up too.
    pub has_had_equal_columns: bool,
}

impl Table {
    pub fn begin(&mut self, options: TableOptions) {
        let old = std::mem::take(self);
        let Self { rows, delimiter, has_had_equal_columns, .. } = old;
        *self = Self { options, rows, delimiter, has_had_equal_columns, ..Self::default() };
    }

    pub fn has_frame(&self) -> bool {
        self.options.has_box || self.options.has_double_box || self.options.boxes_all
    }

    pub fn frame_weight(&self) -> Weight {
        if self.options.has_double_box { Weight::Double } else { Weight::Single }
    }

    pub fn gap(&self, column: usize) -> i16 {
        self.columns[column].gap.unwrap_or(0)
    }

    /// The gap before the first column, in ens.
    pub fn left_gap(&self) -> i16 {
        let bars = self.formats.iter().filter_map(|row| Some(row.first()?.bars_before)).max().unwrap_or(0);
        let strokes = bars.max(if self.has_frame() { self.frame_weight().strokes() } else { 0 });
        // On a terminal each stroke takes a column.
        strokes.min(if self.is_later { 2 } else { 1 }) as i16
    }

    /// The sum of the gaps from the table's left edge to its right, in ens.
    pub fn all_gaps(&self) -> usize {
        let gaps = (0..self.column_count - usize::from(!self.has_frame())).map(|column| self.gap(column));
        gaps.chain([self.left_gap()]).map(|ens| usize::from(ens.unsigned_abs())).sum()
    }

    /// Whether any of the columns that an entry covers takes what is left of the line.
    pub fn expands(&self, row: usize, column: usize) -> bool {
        self.columns[column..][..self.columns_covered(row, column)].iter().any(|column| column.expands)
    }

    /// A column's least width as an expression, if it has one. In 1979 it is in ens even if it has a unit.
    pub fn least_width(&self, column: usize) -> Option<String> {
        let width = &self.columns[column].least_width;
        let has_unit = self.is_later && width.last().is_some_and(|last| b"icPpmMnvu)".contains(last));
        (!width.is_empty()).then(|| format!("{}{}", Verbatim(width), if has_unit { "" } else { "n" }))
    }

    pub fn format_at(&self, line: usize, column: usize) -> &Format {
        static PLAIN: Format = Format {
            key: Key::Left,
            font: Vec::new(),
            size: Vec::new(),
            spacing: Vec::new(),
            stays_at_top: false,
            bars_before: 0,
            later: LaterFormat {
                stays_at_bottom: false,
                is_raised: false,
                is_unmeasured: false,
                block_macro: Vec::new(),
            },
        };
        self.formats.get(line).and_then(|formats| formats.get(column)).unwrap_or(&PLAIN)
    }

    /// A column's place in the line of formats that is being read.
    pub fn new_format(&mut self, column: usize) -> &mut Format {
        self.columns.resize(self.columns.len().max(column + 1), Column::default());
        self.formats.resize(self.format_count + 1, Vec::new());
        let row = &mut self.formats[self.format_count];
        row.resize(row.len().max(column + 1), Format::default());
        &mut row[column]
    }

    pub fn format(&self, row: usize, column: usize) -> &Format {
        self.format_at(self.rows.get(row).map_or(0, |row| row.format), column)
    }

    pub fn kind(&self, row: usize) -> Option<&RowKind> {
        self.rows.get(row).map(|row| &row.kind)
    }

    pub fn is_data(&self, row: usize) -> bool {
        matches!(self.kind(row), Some(RowKind::Data(_) | RowKind::Overlaid))
    }

    pub fn is_request(&self, row: usize) -> bool {
        matches!(self.kind(row), Some(RowKind::Request(_)))
    }

    pub fn is_rule(&self, row: usize) -> bool {
        matches!(self.kind(row), Some(RowKind::Rule(_)))
    }

    /// `None` in a row that has no data.
    pub fn key(&self, row: usize, column: usize) -> Option<Key> {
        self.is_data(row).then(|| self.format(row, column).key)
    }

    pub fn entry(&self, row: usize, column: usize) -> &Entry {
        static EMPTY: Entry = Entry::EMPTY;
        static MISSING: Entry = Entry { main: Content::Missing, tail: None };
        match self.kind(row) {
            Some(RowKind::Data(entries)) => entries.get(column).unwrap_or(&EMPTY),
            Some(RowKind::Overlaid) => self.overlay.get(column).unwrap_or(&MISSING),
            _ => &EMPTY,
        }
    }

    pub fn set_entry(&mut self, row: usize, column: usize, entry: Entry) {
        let entries = match &mut self.rows[row].kind {
            RowKind::Data(entries) => entries,
            _ => {
                overwrite_options(&mut self.options, column, &entry);
                &mut self.overlay
            }
        };
        entries.resize(entries.len().max(column + 1), Entry::EMPTY);
        entries[column] = entry;
    }

    pub fn entries(&self, row: usize) -> impl Iterator<Item = &Entry> {
        (0..self.column_count).map(move |column| self.entry(row, column))
    }

    /// What a place shows: the entry which covers it, or the rule that the format has there instead.
    pub fn face(&self, row: usize, column: usize) -> Face {
        let column = self.span_origin(row, column);
        let entry = self.entry(row, column);
        let text = match (self.kind(row), self.key(row, column)) {
            (Some(&RowKind::Rule(weight)), _) => return Face::Rule(weight),
            (_, Some(Key::Rule(weight))) => return Face::Rule(Some(weight)),
            (_, None | Some(Key::SpanFromAbove)) => return Face::Blank,
            _ if self.is_later && entry.has_tail() => return Face::Text,
            (_, Some(Key::Alphabetic)) if !self.is_later => entry.tail.as_deref().unwrap_or_default(),
            _ if entry.block().is_some() => return Face::Text,
            _ => entry.text(),
        };
        match rule_in(text) {
            None if text.is_empty() || text == SPAN => Face::Blank,
            None => Face::Text,
            weight => Face::Rule(weight),
        }
    }

    /// Whether the row has rules and nothing else, and so takes next to no height.
    pub fn is_all_rules(&self, row: usize) -> bool {
        let mut faces = (0..self.column_count).map(|column| self.face(row, column));
        faces.clone().all(|face| face != Face::Text) && faces.any(|face| face != Face::Blank)
    }

    /// Zero if there is none.
    pub fn last_row(&self) -> usize {
        self.row_count.saturating_sub(1)
    }

    /// The rows whose entry in `column` is not replaced by a rule.
    pub fn rows_with_entry(&self, column: usize) -> impl Iterator<Item = usize> {
        self.data_rows().filter(move |&row| !matches!(self.key(row, column), Some(Key::Rule(_))))
    }

    pub fn data_rows(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.row_count).filter(|&row| self.is_data(row))
    }

    pub fn data_above(&self, row: usize) -> Option<usize> {
        (0..row).rfind(|&above| self.is_data(above))
    }

    /// The next row of data, or else the table's last row.
    pub fn data_below(&self, row: usize) -> usize {
        (row + 1..self.row_count).find(|&below| self.is_data(below)).unwrap_or(self.last_row().max(row))
    }

    pub fn begins_span(&self, row: usize, column: usize) -> bool {
        self.entry(row, column).is_span() && !self.continues_span(row, column)
    }

    pub fn continues_span(&self, row: usize, column: usize) -> bool {
        self.data_above(row).is_some_and(|above| self.entry(above, column).is_span())
    }

    /// The first row of the vertical span that ends in `row`, whose format is the one that counts.
    pub fn span_start(&self, row: usize, column: usize) -> Option<usize> {
        // The later edition does not need the answer in the middle of a span, where a long table would make it slow.
        if self.is_later && (!self.is_data(row) || self.entry(row, column).is_span()) {
            return None;
        }
        let above = std::iter::successors(self.data_above(row), |&row| self.data_above(row));
        above.take_while(|&row| self.entry(row, column).is_span()).last()
    }

    pub fn is_spanned(&self, row: usize, column: usize) -> bool {
        self.key(row, column) == Some(Key::SpanFromLeft)
    }

    /// How many columns an entry covers.
    pub fn columns_covered(&self, row: usize, column: usize) -> usize {
        1 + (column + 1..self.column_count).take_while(|&next| self.is_spanned(row, next)).count()
    }

    /// The column in which the entry that covers `column` begins.
    pub fn span_origin(&self, row: usize, column: usize) -> usize {
        (0..=column).rfind(|&before| !self.is_spanned(row, before)).unwrap_or(0)
    }

    /// Whether a horizontal span ends in this column.
    pub fn ends_span(&self, row: usize, column: usize) -> bool {
        self.is_spanned(row, column) && self.columns_covered(row, column) == 1
    }
}

/// An entry that is put in an overlaid row changes the options that lie under it: see `overlay`.
fn overwrite_options(options: &mut TableOptions, column: usize, entry: &Entry) {
    let (has_main, has_tail) = (entry.main != Content::Missing, entry.tail.is_some());
    match column {
        0 => options.expands = has_tail,
        1 => (options.is_centred, options.has_box) = (has_main, has_tail),
        2 => options.has_double_box = has_main,
        4 => options.boxes_all = has_main,
        _ => {}
    }
}
