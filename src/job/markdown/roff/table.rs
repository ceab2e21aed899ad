//! Shares a line's width among the columns of a table, and writes the table for tbl.

use std::io::Write;

use pulldown_cmark::Alignment;

use super::typeset;
use super::{Writer, request};
use crate::host::limits::Limit;
use crate::job::markdown::document::{Cell, Row, Table, Text};
use crate::job::markdown::fold::{self, folded};
use crate::machine::text::line::{self, Column, TypedLine};

/// The blanks between two columns.
const GAP: usize = 2;
/// tbl cannot take more columns than this.
const MOST_COLUMNS: usize = 18;
/// A column is made no narrower than this by cutting its words.
const NARROWEST: usize = 8;
/// A word is cut between two letters only where it has more than this many in a row.
const LONGEST_WHOLE_PART: usize = 16;
/// A heading that is any taller is not repeated on each page, where it would leave no room.
const MOST_REPEATED_LINES: usize = 6;
/// tbl measures only so many rows.
const MOST_MEASURED_ROWS: usize = 190;

/// For each column, the most that any of its cells `needs`. A cell that spans columns widens them all evenly.
fn widest(table: &Table, gap: usize, needs: impl Fn(&Cell) -> usize) -> Vec<usize> {
    let mut widths = vec![1; table.alignments.len()];
    let (single, spanning): (Vec<&Cell>, Vec<&Cell>) =
        table.cells().partition(|cell| cell.columns.len() == 1);
    for cell in single.into_iter().chain(spanning) {
        let lacking = needs(cell).saturating_sub(spanned(cell, &widths, gap));
        widths[cell.columns.clone()]
            .iter_mut()
            .for_each(|width| *width += lacking.div_ceil(cell.columns.len()));
    }
    widths
}

/// The width of the columns that `cell` spans, with the gaps between them.
fn spanned(cell: &Cell, widths: &[usize], gap: usize) -> usize {
    widths[cell.columns.clone()].iter().sum::<usize>() + gap * (cell.columns.len() - 1)
}

fn pieces<'a>(cell: &'a Cell, widths: &[usize]) -> impl Iterator<Item = &'a [Column]> + use<'a> {
    folded(&cell.text, spanned(cell, widths, GAP))
}

fn height(row: &Row, widths: &[usize]) -> usize {
    row.iter().map(|cell| pieces(cell, widths).count()).max().unwrap_or(0).max(1)
}

/// The width of each column in the typesetter's units, when its cells are folded to so many characters.
fn typeset_widths(table: &Table, widths: &[usize]) -> Vec<usize> {
    let length =
        |piece: &[Column]| piece.iter().map(|column| typeset::width(column, typeset::TABLE_SIZE)).sum();
    // An en is half the type's size, and a point is six units.
    let gap = GAP * usize::from(typeset::TABLE_SIZE) * 3;
    widest(table, gap, |cell| pieces(cell, widths).map(length).max().unwrap_or(0))
}

/// Capitals take more room than their number shows.
fn fits_typeset(table: &Table, widths: &[usize], indent: usize) -> bool {
    let gaps = GAP * widths.len().saturating_sub(1);
    typeset_widths(table, widths).iter().sum::<usize>() + (indent + gaps) * typeset::INDENT <= typeset::LINE
}

/// The width of each column, or `None` if they cannot stand side by side in `room`.
fn widths(table: &Table, room: usize) -> Option<Vec<usize>> {
    let count = table.alignments.len();
    if count > MOST_COLUMNS {
        return None;
    }
    let room = room.checked_sub(GAP * count.saturating_sub(1))?;
    let measure = |of: fn(&[Column]) -> usize| {
        widest(table, GAP, |cell| cell.text.lines.iter().map(|line| of(line)).max().unwrap_or(0))
    };
    let (whole, words) = (measure(|line| line::trim_end(line).len()), measure(line::longest_word));
    if table.has_code_lines && words.iter().sum::<usize>() > room {
        return None;
    }
    let parts = words.iter().zip(measure(fold::longest_part));
    let cut = parts.map(|(&word, part)| word.min(part.clamp(NARROWEST, LONGEST_WHOLE_PART))).collect();
    // Words are kept whole if they can be, and then lines.
    let (least, most) = if words.iter().sum::<usize>() <= room { (words, whole) } else { (cut, words) };
    grow(least, &most, room)
}

/// Gives what `room` has to spare to the narrowest columns that want more.
fn grow(mut widths: Vec<usize>, wanted: &[usize], room: usize) -> Option<Vec<usize>> {
    for _ in 0..room.checked_sub(widths.iter().sum())? {
        let wanting = widths.iter_mut().zip(wanted).filter(|(width, wanted)| **width < **wanted);
        let Some((narrowest, _)) = wanting.min() else { break };
        *narrowest += 1;
    }
    Some(widths)
}

/// The headings over `cell`, each with a colon after it.
fn label(cell: &Cell, headings: &[Row]) -> TypedLine {
    let mut label = TypedLine::new();
    for row in headings {
        let first = row.partition_point(|heading| heading.columns.end <= cell.columns.start);
        let over = row[first..].iter().take_while(|heading| heading.columns.start < cell.columns.end);
        for heading in over.filter(|heading| heading.text.has_ink()) {
            label.extend(line::trim_end(&heading.text.lines.join(&Column::BLANK)));
            label.extend([Column::of(b":"), Column::BLANK]);
        }
    }
    label
}

impl Writer<'_> {
    pub(super) fn table(&mut self, table: &Table, indent: usize) -> Result<(), Limit> {
        let is_typeset = self.measure.is_typeset;
        let mut ways = (1..=self.measure.prose - indent).rev().map_while(|room| widths(table, room));
        let Some(widths) = ways.find(|widths| !is_typeset || fits_typeset(table, widths, indent)) else {
            return self.table_as_list(table, indent);
        };
        let (headings, rows) = table.rows.split_at(table.heading_rows);
        let has_gaps = rows.iter().any(|row| height(row, &widths) > 1);
        let heading_lines = headings.iter().map(|row| height(row, &widths)).sum();
        let repeats_heading = (1..=MOST_REPEATED_LINES).contains(&heading_lines);
        // .TS and .TE each leave a blank line, and so does a paragraph.
        request!(self, ".ne 4\n.ns\n.in {indent}n\n.TS{}", if repeats_heading { " H" } else { "" });
        request!(self, "{}.", self.formats(table, &widths));
        headings.iter().try_for_each(|row| self.table_row(&table.filled(row), &widths, false))?;
        let rule = |(column, &width): (usize, &usize)| Cell {
            text: Text::of(vec![vec![Column::of(b"-"); width]]),
            columns: column..column + 1,
        };
        match headings {
            [] => {}
            _ if is_typeset => request!(self, "_"),
            _ => self.table_row(&widths.iter().enumerate().map(rule).collect(), &widths, false)?,
        }
        if repeats_heading {
            request!(self, ".TH");
        }
        for (index, row) in rows.iter().enumerate() {
            if has_gaps && index > 0 {
                request!(self, "{}", if is_typeset { ".sp 3p" } else { ".sp" });
            }
            self.table_row(&table.filled(row), &widths, index + 1 == rows.len())?;
        }
        request!(self, ".TE\n.in 0\n.ns");
        Ok(())
    }

    fn formats(&self, table: &Table, widths: &[usize]) -> String {
        // tbl is told each width where it cannot measure it. On a terminal the rule under the headings shows it.
        let is_long =
            table.rows.iter().map(|row| height(row, widths) + 1).sum::<usize>() > MOST_MEASURED_ROWS;
        let is_unmeasured = is_long || table.cells().any(|cell| cell.columns.len() > 1);
        let told: Vec<String> = match self.measure.is_typeset {
            true if is_unmeasured => {
                typeset_widths(table, widths).iter().map(|width| format!("w({width}u)")).collect()
            }
            false if table.heading_rows == 0 => widths.iter().map(|width| format!("w({width}n)")).collect(),
            _ => vec![String::new(); widths.len()],
        };
        let format = |(alignment, width): (&Alignment, String)| match alignment {
            Alignment::Center => format!("c{width}"),
            Alignment::Right => format!("r{width}"),
            _ => format!("l{width}"),
        };
        Vec::from_iter(table.alignments.iter().zip(told).map(format)).join(&format!("{GAP} "))
    }

    /// `row` has a cell over every column.
    fn table_row(&mut self, row: &Row, widths: &[usize], is_last: bool) -> Result<(), Limit> {
        let mut cells = Vec::from_iter(row.iter().map(|cell| (cell.columns.clone(), pieces(cell, widths))));
        for lines_below in (0..height(row, widths)).rev() {
            if is_last && lines_below == 0 {
                // If this line ends the page, -ms is not to repeat the heading over nothing.
                request!(self, ".nr @t 0");
            }
            for (columns, pieces) in &mut cells {
                self.roff.extend((columns.start > 0).then_some(b'\t'));
                let piece = pieces.next().unwrap_or_default();
                if columns.len() == 1 {
                    self.text(piece);
                } else {
                    // The text ends with a motion back to its start, so that tbl measures it as no wider than its first column.
                    self.roff.extend(br"\kx");
                    self.text(piece);
                    self.roff.extend(br"\h'|\nxu'");
                    self.roff.extend(b"\t\\&".repeat(columns.len() - 1));
                }
            }
            self.end_line()?;
        }
        Ok(())
    }

    /// For a table that is too wide: each row is a paragraph, with a line for each cell after its column's heading.
    fn table_as_list(&mut self, table: &Table, indent: usize) -> Result<(), Limit> {
        let (headings, rows) = table.rows.split_at(table.heading_rows);
        // The first row is filled, so that every heading is printed.
        let first = table.filled(rows.first().map_or(&[], Vec::as_slice));
        for row in std::iter::once(&first).chain(rows.iter().skip(1)) {
            for cell in row {
                let (mut label, mut lines) = (label(cell, headings), cell.text.lines.clone());
                if lines.len() == 1 {
                    label.append(&mut lines.remove(0));
                }
                lines.splice(..0, (!label.is_empty()).then_some(label));
                if self.measure.is_typeset {
                    self.fill(&[], indent, typeset::TABLE_SIZE, &Text::of(lines))?;
                } else {
                    self.paragraph(vec![Column::BLANK; indent], &Text::of(lines))?;
                }
            }
            request!(self, ".sp");
        }
        request!(self, ".ns");
        Ok(())
    }
}
