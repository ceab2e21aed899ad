//! A document as a flat list of blocks, each with its indent, whose text is already in typewriter columns.

use std::ops::Range;

use pulldown_cmark::Alignment;

use crate::machine::text::line::{Column, Style, TypedLine};

/// A run of text that is folded as a whole. It has more than one line only where the author has broken it.
#[derive(Clone, Default)]
pub struct Text {
    pub lines: Vec<TypedLine>,
    /// The footnotes that it cites, in order, counted from zero.
    pub notes: Vec<usize>,
}

impl Text {
    pub fn of(lines: Vec<TypedLine>) -> Self {
        Self { lines, notes: Vec::new() }
    }

    pub fn has_ink(&self) -> bool {
        self.lines.iter().flatten().any(Column::has_ink)
    }

    pub fn styled(&self, style: Style) -> Self {
        let restyle = |column: &Column| if column.has_ink() { column.with(style) } else { *column };
        Self::of(self.lines.iter().map(|line| line.iter().map(restyle).collect()).collect())
    }
}

#[derive(Clone)]
pub struct Cell {
    pub text: Text,
    /// The columns that the cell spans.
    pub columns: Range<usize>,
}

/// A row of a table. Its cells are in order, but some columns may have no cell.
pub type Row = Vec<Cell>;

#[derive(Default)]
pub struct Table {
    /// One for each column.
    pub alignments: Vec<Alignment>,
    pub rows: Vec<Row>,
    /// How many of the first rows are its heading.
    pub heading_rows: usize,
    /// A cell has lines of code, which are not to be folded for the sake of the columns.
    pub has_code_lines: bool,
}

impl Table {
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.rows.iter().flatten()
    }

    /// `row` with an empty cell in each column where it has none.
    pub fn filled(&self, row: &[Cell]) -> Row {
        let empty = |column| Cell { text: Text::default(), columns: column..column + 1 };
        let (mut filled, mut next) = (Row::new(), 0);
        for cell in row {
            filled.extend((next..cell.columns.start).map(empty).chain([cell.clone()]));
            next = cell.columns.end;
        }
        filled.extend((next..self.alignments.len()).map(empty));
        filled
    }
}

pub enum Content {
    Paragraph(Text),
    Heading(usize, Text),
    Code(Vec<TypedLine>),
    Table(Table),
    Rule,
}

pub struct Block {
    pub content: Content,
    pub indent: usize,
    /// The marks of the list items that it begins, which hang in its indent.
    pub label: TypedLine,
    /// The items of a tight list have no blank line between them.
    pub is_tight: bool,
}

pub struct Heading {
    /// Counted from one.
    pub level: usize,
    pub title: String,
    /// Its first line as it is typed.
    pub typed: String,
}

#[derive(Default)]
pub struct Document {
    pub blocks: Vec<Block>,
    /// In the order of their numbers.
    pub notes: Vec<Vec<Block>>,
    pub headings: Vec<Heading>,
}
