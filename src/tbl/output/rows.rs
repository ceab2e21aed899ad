//! Writes the rows.
//!
//! Any row first makes sure that the page has room for its text blocks, and leaves the mark for the vertical rules
//! that start in it. A request is then passed on, and a rule is drawn across the table.
//!
//! A row of data is one line for nroff, with tab stops of its own: its `cells` from left to right, and in the gaps
//! the vertical rules that end in it. If it has text blocks they follow that line, and the rules follow them, since
//! only then is the row's bottom known. A row of nothing but rules is set with next to no height.

use super::Writer;
use super::cells::{Alignment, Body, Cell, Filling};
use super::spans::{Motion, Pen, Spans};
use crate::host::message::Message;
use crate::source::script::Verbatim;
use crate::tbl::names::{self, EM, FIRST};
use crate::tbl::rules::VerticalRule;
use crate::tbl::table::{Content, Format, RowIndex, RowKind, Weight};

/// The line that sets a row of data.
struct RowLine<'p> {
    row: RowIndex,
    pen: Pen<'p>,
    /// Vertical motions since the line began, or was last begun again.
    motions: usize,
}

/// Quirk (tbl/t8.c, `putline`): with more motions than this, the line is ended after a field and begun again.
const MOST_MOTIONS: usize = 7;

impl<'w> Writer<'w, '_> {
    pub fn row(&mut self, row: RowIndex, spans: &mut Spans) {
        let table = self.table;
        if row.format == 0 && table.has_frame() {
            self.rule_across(0, table.frame_weight());
        }
        for column in 0..table.column_count {
            if let Some(block) = table.entry(spans.last_row(table, row.data, column), column).block() {
                writeln!(self, ".ne \\n{:#}u+\\n(.Vu", block.height());
            }
        }
        if let Some(mark) = self.layout.vertical_rules.mark(row.data) {
            writeln!(self, ".mk {mark}");
        }
        match &table.rows[row.data].kind {
            RowKind::Request(line) => writeln!(self, "{}", Verbatim(line)),
            RowKind::Rule(weight) => weight.iter().for_each(|&weight| self.rule_across(row.data, weight)),
            RowKind::Data(_) | RowKind::Overlaid => self.data_row(row, spans),
        }
    }

    fn data_row(&mut self, row: RowIndex, spans: &mut Spans) {
        let (table, layout) = (self.table, self.layout);
        let printed_columns = table.column_count - usize::from(table.has_right_bar);
        let cells: Vec<Cell> =
            (0..printed_columns).map(|column| Cell::new(table, layout.usage[column], row, column)).collect();
        let has_blocks = table.entries(row.data).any(|entry| entry.block().is_some());
        let ending = layout.vertical_rules.ending_in(row.format);
        // The vertical rules that end in the last row are drawn by the closing macro.
        let to_draw = if row.format == table.last_row() { &[] } else { ending };

        self.measure_depth(row.data);
        if table.options.boxes_all && row.follows_data(table) {
            self.rule_across(row.format, Weight::Single);
        }
        self.set_tab_stops(row);
        let line = RowLine { row, pen: spans.pen(table, row.data, ending), motions: 0 };
        self.in_line(table.is_all_rules(row.format), |this| {
            this.line(line, &cells, if has_blocks { &[] } else { to_draw })
        });
        if has_blocks {
            self.row_blocks(row, to_draw);
        }
        if cells.iter().any(|cell| matches!(cell.body, Body::Field(Filling::Span, _))) {
            self.mark_spans(row.data, spans);
        }
    }

    /// Sets `#^` to the row's place on the page, and `#-` to where the last line of its blocks will be.
    pub(super) fn measure_depth(&mut self, row: usize) {
        let table = self.table;
        let is_in_span = |column| table.entry(row, column).is_span() || table.continues_span(row, column);
        if (0..table.column_count).any(is_in_span) {
            writeln!(self, ".nr #^ \\n(\\*(#du\n.nr #- \\n(#^");
        }
        for (column, entry) in table.entries(row).enumerate() {
            let Some(block) = entry.block() else { continue };
            let top =
                if table.continues_span(row, column) { names::span_top(column) } else { names::ROW_TOP };
            let bottom = format!("\\n{:#}+\\n{top:#}", block.height());
            writeln!(self, ".if ({bottom}-1v)>\\n(#- .nr #- +({bottom}-\\n(#--1v)");
        }
    }

    fn set_tab_stops(&mut self, row: RowIndex) {
        let (table, usage) = (self.table, self.layout.usage.iter().enumerate());
        write!(self, ".ta ");
        usage
            .flat_map(|(column, usage)| usage.tab_stops(table, row, column))
            .for_each(|stop| write!(self, "\\n{stop:#}u "));
        writeln!(self);
    }

    /// Leaves the row's place in the register of each span that begins in it.
    fn mark_spans(&mut self, row: usize, spans: &mut Spans) {
        let table = self.table;
        for column in (0..table.column_count).filter(|&column| table.begins_span(row, column)) {
            writeln!(self, ".nr {} \\n(#^u", names::span_top(column));
            spans.begin_span(row, column);
        }
    }

    fn line(&mut self, mut line: RowLine, cells: &[Cell<'w>], rules: &[VerticalRule]) {
        // The font to go back to after an entry, and an em in the size of the text and not of the rules.
        if self.table.entries(line.row.data).any(|entry| entry.main != Content::Missing) {
            writeln!(self, ".nr {FIRST} \\n(.f");
        }
        write!(self, ".nr {EM} 1m\n\\&");
        let mut rules = rules.iter().copied().peekable();
        for cell in cells {
            if let Some(rule) = rules.next_if(|rule| rule.gap == cell.column) {
                self.vertical_rule_in_gap(rule);
                line.motions += 2;
            }
            self.cell(&mut line, cell);
        }
        rules.for_each(|rule| self.vertical_rule_in_gap(rule));
        writeln!(self);
    }

    fn cell(&mut self, line: &mut RowLine, cell: &Cell) {
        let column = cell.column;
        if let Some(start) = cell.start {
            write!(self, "\\h'|\\n{start:#}u'");
        }
        if let Some(text) = cell.before_point {
            self.motion(line.pen.before_number(column), &mut line.motions);
            self.field(Filling::Text(text), Alignment::Right, cell.format);
        }
        if cell.hides_entry {
            self.report_hidden_entry(line.row);
        }
        match cell.body {
            Body::Covered => {}
            Body::Rule(weight) => self.rule_in_columns(line.row.format, column, weight),
            Body::Repeated(character) => {
                write!(self, "\\l'|\\n{:#}u\\&{}'", names::right(column), Verbatim(character))
            }
            Body::Unused => self.end_cell(line, column),
            Body::Field(filling, alignment) => {
                self.motion(line.pen.before_field(column), &mut line.motions);
                self.field(filling, alignment, cell.format);
                self.end_cell(line, column);
            }
        }
    }

    fn end_cell(&mut self, line: &mut RowLine, column: usize) {
        self.motion(line.pen.after_cell(column), &mut line.motions);
        if line.motions > MOST_MOTIONS {
            write!(self, "\n.sp-1\n\\&");
            line.motions = 0;
        }
    }

    fn motion(&mut self, motion: Option<Motion>, count: &mut usize) {
        if let Some(motion) = motion {
            write!(self, "{motion}");
            *count += 1;
        }
    }

    fn field(&mut self, filling: Filling, alignment: Alignment, format: &Format) {
        let (delimiter, padding) = (self.layout.delimiter, self.layout.padding);
        match alignment {
            Alignment::Left => write!(self, "{delimiter}"),
            _ => write!(self, "{delimiter}{padding}"),
        }
        if let Filling::Text(text) = filling {
            self.styled(text, format, "\\n(31");
        }
        match alignment {
            Alignment::Right => write!(self, "{delimiter}"),
            _ => write!(self, "{padding}{delimiter}"),
        }
    }

    pub(super) fn report_hidden_entry(&mut self, row: RowIndex) {
        let (file, line, number) = (&self.lines.file, self.lines.count - 1, row.format + 1);
        let original = format!("{file}: line {line}: Data ignored on table line {number}\n");
        let message = Message::new(format!("table: row {number} has an entry where its format has a rule"));
        let place = self.table.rows[row.data].place.clone();
        self.lines.report(message.worded(original).at(place).hinted("leave the entry empty"));
    }
}
