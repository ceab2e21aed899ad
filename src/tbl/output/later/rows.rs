//! Writes the rows. Each row of data first makes sure of room for itself, so that no page ends within it.

use crate::source::script::Verbatim;
use crate::tbl::lines::Quit;
use crate::tbl::names::{self, EM, FIRST, LAST_ROW_END, NEW_RULES_TOP, Name, ROW_TOP};
use crate::tbl::output::{FIND_POSITION, Writer};
use crate::tbl::rules::{self, VerticalRule};
use crate::tbl::table::{Face, Format, Key, RowIndex, RowKind, Weight, rule_in};

impl Writer<'_, '_> {
    pub(super) fn later_rows(&mut self) -> Result<(), Quit> {
        let table = self.table;
        let Some(last) = (0..table.row_count).rfind(|&row| table.is_data(row) || table.is_rule(row)) else {
            return (0..table.row_count).try_for_each(|row| self.later_row(row));
        };
        let mut starts = table.data_rows().map(|row| rules::start_of_rule(table, row)).peekable();
        if table.has_frame() {
            writeln!(self, ".ne 2v");
            self.rule_across(0, table.frame_weight());
        }
        for row in 0..table.row_count {
            if starts.next_if_eq(&row).is_some() {
                writeln!(self, ".mk {NEW_RULES_TOP}");
            }
            self.later_row(row)?;
            if row == last && table.has_frame() && !table.is_rule(row) {
                self.rule_across(table.row_count, table.frame_weight());
            }
        }
        Ok(())
    }

    fn later_row(&mut self, row: usize) -> Result<(), Quit> {
        let table = self.table;
        self.lines.trace_to(&table.rows[row].place)?;
        match &table.rows[row].kind {
            RowKind::Request(line) => {
                // A macro may have turned filling on.
                writeln!(self, "{}\n.nf", Verbatim(line));
                if line == b".TH" {
                    // The heading has been in a diversion.
                    writeln!(self, "{FIND_POSITION}.mk {LAST_ROW_END}");
                }
            }
            RowKind::Rule(weight) => weight.iter().for_each(|&weight| self.rule_across(row, weight)),
            RowKind::Data(_) | RowKind::Overlaid => self.later_data_row(row),
        }
        Ok(())
    }

    fn later_data_row(&mut self, row: usize) {
        let (table, rules) = (self.table, rules::pieces_in_row(self.table, row));
        let has_blocks = table.entries(row).any(|entry| entry.block().is_some());
        self.make_room(row, !rules.is_empty());
        if self.has_allbox_rule_above(row) {
            self.rule_across(row, Weight::Single);
        }
        for column in (0..table.column_count).filter(|&column| table.continues_span(row, column)) {
            self.move_to_new_page(names::span_top(column));
        }
        self.measure_depth(row);
        self.in_line(table.is_all_rules(row), |this| {
            this.later_line(row, if has_blocks { &[] } else { &rules })
        });
        if has_blocks {
            self.row_blocks(RowIndex::measured(row), &rules);
        }
        for column in (0..table.column_count).filter(|&column| table.begins_span(row, column)) {
            writeln!(self, ".nr {} \\n({ROW_TOP}", names::span_top(column));
            self.block_at_top(row, column);
        }
        if !rules.is_empty() {
            writeln!(self, ".mk {LAST_ROW_END}");
        }
    }

    /// Where a span with `t` begins in `row`: its last row, which holds its entry.
    ///
    /// That entry is set at once, since the last row may be on another page.
    fn end_of_top_span(&self, row: usize, column: usize) -> Option<usize> {
        let table = self.table;
        if !(table.begins_span(row, column) && table.format(row, column).stays_at_top) {
            return None;
        }
        (row..table.row_count).find(|&below| table.is_data(below) && !table.entry(below, column).is_span())
    }

    fn block_at_top(&mut self, row: usize, column: usize) {
        let Some(end) = self.end_of_top_span(row, column) else { return };
        let Some(block) = self.table.entry(end, column).block() else { return };
        writeln!(self, ".mk ##");
        self.place_block(block, end, column);
        // The last row still has to reach the block's foot.
        writeln!(self, ".sp |\\n(##u\n.de {}\n.sp \\n{:#}u\n..", block.diversion(), block.height());
    }

    pub(super) fn has_allbox_rule_above(&self, row: usize) -> bool {
        let table = self.table;
        table.options.boxes_all && table.data_above(row).is_some() && !table.is_rule(row - 1)
    }

    fn make_room(&mut self, row: usize, has_rules: bool) {
        // One spare line is asked for, because the footer's trap springs as soon as the last line is reached.
        let more_lines = 1 + usize::from(self.has_allbox_rule_above(row));
        for column in 0..self.table.column_count {
            let holder = self.end_of_top_span(row, column).unwrap_or(row);
            if let Some(block) = self.table.entry(holder, column).block() {
                writeln!(self, ".ne \\n{:#}u+{more_lines}v", block.height());
            }
        }
        if has_rules {
            writeln!(self, ".ne {}v", more_lines + 1);
            self.move_to_new_page(LAST_ROW_END);
            self.move_to_new_page(NEW_RULES_TOP);
        }
    }

    /// A mark that is further down than this row must have been left on the page before.
    fn move_to_new_page(&mut self, mark: Name) {
        writeln!(self, ".if \\n{mark:#}>\\n(\\*(#d .mk {mark}");
    }

    fn later_line(&mut self, row: usize, rules: &[VerticalRule]) {
        let table = self.table;
        write!(self, ".nr {FIRST} \\n(.f\n.nr {EM} 1m\n\\&");
        let mut rules = rules.iter().copied().peekable();
        for column in 0..table.column_count {
            if let Some(rule) = rules.next_if(|rule| rule.gap == column) {
                self.vertical_rule_in_gap(rule);
            }
            if table.is_spanned(row, column) && !table.continues_span(row, column) {
                continue;
            }
            let entry = table.entry(row, column);
            if let Face::Rule(Some(weight)) = table.face(row, column) {
                if matches!(table.key(row, column), Some(Key::Rule(_)))
                    && entry.has_main()
                    && !entry.is_span()
                    && rule_in(entry.text()).is_none()
                {
                    self.report_hidden_entry(RowIndex::measured(row));
                }
                self.rule_in_columns(row, column, weight);
            } else {
                self.later_entry(row, column);
            }
        }
        rules.for_each(|rule| self.vertical_rule_in_gap(rule));
        writeln!(self);
    }

    fn later_entry(&mut self, row: usize, column: usize) {
        let (table, holder) = (self.table, self.end_of_top_span(row, column).unwrap_or(row));
        let entry = table.entry(holder, column);
        let text = [entry.text(), entry.tail.as_deref().unwrap_or_default()].concat();
        if text.is_empty() || entry.is_span() || rule_in(entry.text()).is_some() && entry.tail.is_none() {
            return;
        }
        let format_row = table.span_start(holder, column).unwrap_or(row);
        let (format, left) = (table.format(format_row, column), names::left(column));
        // This entry has already been set, in the first row of its span.
        if format.stays_at_top && format_row < row {
            return;
        }
        let right = names::right(column + table.columns_covered(format_row, column) - 1);
        if let Some(character) = text.strip_prefix(b"\\R").filter(|character| !character.is_empty()) {
            return write!(self, "\\h'|\\n{left:#}u'\\l'|\\n{right:#}u\\&{}'", Verbatim(character));
        }
        match format.key {
            _ if entry.tail.is_some() => self.go_back_from(names::middle(column), entry.text(), format),
            Key::Right => self.go_back_from(right, &text, format),
            Key::Centre | Key::Numeric => {
                let padding = self.layout.padding;
                write!(self, "\\h'|\\n{left:#}u'\\h{padding}\\n{right:#}u-\\n{left:#}u-");
                self.width_of(&text, format);
                write!(self, "/2u{padding}");
            }
            _ => write!(self, "\\h'|\\n{left:#}u'"),
        }
        let rise = self.rise(row, column, format);
        rise.iter().for_each(|rise| write!(self, "\\v'-({rise})'"));
        self.styled(&text, format, "\\n(31");
        // The font is put back, so that one which the entry leaves selected does not affect the next entry.
        if format.font.is_empty() && text.windows(2).any(|pair| pair == b"\\f") {
            write!(self, "\\f\\n({FIRST}");
        }
        rise.iter().for_each(|rise| write!(self, "\\v'{rise}'"));
    }

    /// Moves to where `text` must begin if it is to end at `edge`.
    fn go_back_from(&mut self, edge: Name, text: &[u8], format: &Format) {
        write!(self, "\\h'|\\n{edge:#}u'");
        if !text.is_empty() {
            let padding = self.layout.padding;
            write!(self, "\\h{padding}-");
            self.width_of(text, format);
            write!(self, "{padding}");
        }
    }

    fn width_of(&mut self, text: &[u8], format: &Format) {
        let delimiter = self.layout.delimiter;
        write!(self, "\\w{delimiter}");
        self.styled(text, format, "P");
        write!(self, "{delimiter}u");
    }

    /// How far above its row an entry is set. One that spans rows has been moved to the last of them.
    fn rise(&self, row: usize, column: usize, format: &Format) -> Option<String> {
        let top = names::span_top(column);
        if !self.table.continues_span(row, column) || format.later.stays_at_bottom {
            format.later.is_raised.then(|| ".5v".into())
        } else {
            Some(format!("\\n({ROW_TOP}u-(\\n(#-u+\\n{top:#}u/2u)"))
        }
    }
}
