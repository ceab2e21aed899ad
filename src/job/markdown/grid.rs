//! Gathers a table: finds each cell's columns, and makes lines of the blocks within it.

use pulldown_cmark::Alignment;

use super::document::{Block, Cell, Content, Row, Table, Text};
use crate::machine::text::line::{self, Column, Style, TypedLine};

/// No cell spans more columns, and none spans rows beyond this column. So wide a table is printed as a list.
const MOST_SPANNED: usize = 64;
/// Any further rows of headings are printed as bold cells.
const MOST_HEADING_ROWS: usize = 4;
const DEEPEST_INDENT: usize = 20;

/// What HTML may say of a cell.
#[derive(Clone, Copy)]
pub struct Shape {
    pub columns: usize,
    pub rows: usize,
    pub is_heading: bool,
    pub alignment: Alignment,
}

impl Shape {
    pub const PLAIN: Self = Self { columns: 1, rows: 1, is_heading: false, alignment: Alignment::None };
}

pub struct Grid {
    table: Table,
    /// This describes the cell that is being read.
    pub shape: Shape,
    /// For each column, the first row that no cell reaches down to.
    free_from: [usize; MOST_SPANNED],
    /// The first row that has text in a cell that is not a heading.
    first_body_row: Option<usize>,
    has_heading: bool,
    /// HTML may leave out the tags of a row.
    is_in_row: bool,
}

impl Grid {
    pub fn new(alignments: Vec<Alignment>) -> Self {
        Self {
            table: Table { alignments, ..Table::default() },
            shape: Shape::PLAIN,
            free_from: [0; MOST_SPANNED],
            first_body_row: None,
            has_heading: false,
            is_in_row: false,
        }
    }

    pub fn end_row(&mut self) {
        self.is_in_row = false;
    }

    pub fn begin_row(&mut self) {
        self.table.rows.push(Row::new());
        self.is_in_row = true;
    }

    pub fn add_cell(&mut self, blocks: Vec<Block>) {
        if !self.is_in_row {
            self.begin_row();
        }
        let Self { table, shape, free_from, .. } = self;
        table.has_code_lines |= blocks.iter().any(|block| matches!(block.content, Content::Code(_)));
        let text = Text::of(blocks.into_iter().flat_map(lines_of).collect());
        let row = table.rows.len() - 1;
        let mut start = table.rows[row].last().map_or(0, |last| last.columns.end);
        while free_from.get(start).is_some_and(|&free| free > row) {
            start += 1;
        }
        let columns = start..start + shape.columns.clamp(1, MOST_SPANNED);
        let spanned = free_from.iter_mut().take(columns.end).skip(start);
        spanned.for_each(|free| *free = row.saturating_add(shape.rows));

        table.alignments.resize(table.alignments.len().max(start + 1), Alignment::None);
        if shape.alignment != Alignment::None && columns.len() == 1 {
            table.alignments[start] = shape.alignment;
        }
        self.has_heading |= shape.is_heading && row == 0;
        if !shape.is_heading && (text.has_ink() || row > 0 && start > 0) {
            self.first_body_row.get_or_insert(row);
        }
        let text = if shape.is_heading { text.styled(Style::BOLD) } else { text };
        table.rows[row].push(Cell { text, columns });
    }

    /// `None` if it has no cells.
    pub fn finish(self) -> Option<Table> {
        let mut table = self.table;
        let count = table.alignments.len();
        for cell in table.rows.iter_mut().flatten() {
            cell.columns.end = cell.columns.end.min(count);
            // Its text is printed from the left of its first column, and runs on over the others.
            if cell.columns.len() > 1 {
                table.alignments[cell.columns.start] = Alignment::Left;
            }
        }
        if self.has_heading {
            table.heading_rows = self.first_body_row.unwrap_or(1).min(MOST_HEADING_ROWS);
        }
        (count > 0).then_some(table)
    }
}

/// A block within a cell. A table there has a line for each row, with semicolons between its cells.
fn lines_of(block: Block) -> Vec<TypedLine> {
    let as_code =
        |column: &Column| column.with(if column.has_ink() { Style::CODE } else { Style::UNBREAKABLE });
    let between = [Column::of(b";"), Column::BLANK];
    let one_line = |cell: &Cell| cell.text.lines.join(&Column::BLANK);
    let mut lines = match block.content {
        Content::Paragraph(text) => text.lines,
        Content::Heading(_, text) => text.styled(Style::BOLD).lines,
        Content::Code(lines) => {
            lines.iter().map(|line| line::trim_end(line).iter().map(as_code).collect()).collect()
        }
        Content::Table(table) => {
            table.rows.iter().map(|row| Vec::from_iter(row.iter().map(one_line)).join(&between[..])).collect()
        }
        Content::Rule => vec![vec![Column::of(b"-"); 3]],
    };
    let (indent, mut label) = (block.indent.min(DEEPEST_INDENT), block.label);
    for line in &mut lines {
        let blanks = std::iter::repeat_n(Column::BLANK, indent.saturating_sub(label.len()));
        line.splice(..0, blanks.chain(std::mem::take(&mut label)));
    }
    lines
}
