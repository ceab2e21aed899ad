//! Has nroff measure the columns, and then turn their widths into positions.

use std::ops::RangeInclusive;

use super::{Writer, blocks};
use crate::tbl::names::{self, FIRST, Name, SCRATCH, SECOND};
use crate::tbl::table::{Content, Key, SPAN, rule_in};

/// What has been found in a column while measuring it.
#[derive(Clone, Copy, Default)]
struct Found {
    /// Entries in two parts, whose widths are in [`FIRST`] and [`SECOND`].
    has_parts: bool,
    has_alphabetic: bool,
}

impl Writer<'_, '_> {
    pub fn columns(&mut self) {
        let mut have_parts = Vec::new();
        for column in 0..self.table.column_count {
            writeln!(self, ".nr {} 0", names::right(column));
            have_parts.push(self.measure_column(column));
            for row in 0..self.table.row_count {
                self.widen_for_span(row, column, &have_parts);
            }
        }
        if self.table.block_count != 0 {
            blocks::restore_after_blocks(&mut self.lines.script);
        }
        if self.table.has_had_equal_columns {
            self.equalise(&have_parts);
        }
        self.measure_gaps();
        self.position_columns(&have_parts);
    }

    fn keep_greatest(&mut self, greatest: Name) {
        writeln!(self, ".if \\n{greatest:#}<\\n({SCRATCH} .nr {greatest} \\n({SCRATCH}");
    }

    /// Begins to set [`SCRATCH`] to the width of an entry's main part, in the format of `format_row`.
    fn measure_main(&mut self, row: usize, format_row: usize, column: usize) {
        let delimiter = self.layout.delimiter;
        self.lines.trace_later(self.table.rows[row].place.clone());
        match &self.table.entry(row, column).main {
            Content::Block(block) => write!(self, ".nr {SCRATCH} \\n{:#}", block.width()),
            Content::Missing => {}
            Content::Text(text) => {
                write!(self, ".nr {SCRATCH} \\w{delimiter}");
                self.styled(text, self.table.format(format_row, column), "P");
                write!(self, "{delimiter}");
            }
        }
    }

    /// Widens a column to fit its entries. True if it has entries in two parts.
    pub(super) fn measure_column(&mut self, column: usize) -> bool {
        let (middle, width, mut found) = (names::middle(column), names::right(column), Found::default());
        (0..self.table.row_count).for_each(|row| self.measure_entry(row, column, false, &mut found));
        writeln!(self, ".{width}\n.rm {width}");
        (0..self.table.row_count).for_each(|row| self.measure_entry(row, column, true, &mut found));

        if found.has_alphabetic {
            writeln!(self, ".if \\n({SECOND}>=\\n{width:#} .nr {width} \\n({SECOND}u+2n");
        }
        if found.has_parts {
            writeln!(self, ".nr {middle} \\n({FIRST}\n.nr {SCRATCH} \\n{middle:#}+\\n({SECOND}");
            writeln!(self, ".if \\n({SCRATCH}>\\n{width:#} .nr {width} \\n({SCRATCH}");
            writeln!(self, ".if \\n({SCRATCH}<\\n{width:#} .nr {middle} +(\\n{width:#}-\\n({SCRATCH})/2");
        }
        if let Some(least) = self.table.least_width(column) {
            writeln!(self, ".nr {SCRATCH} {least}");
            self.keep_greatest(width);
        }
        found.has_parts
    }

    /// A first pass measures the text. A second fills the blocks to the width found, and measures them.
    fn measure_entry(&mut self, row: usize, column: usize, is_for_blocks: bool, found: &mut Found) {
        let format_row = self.table.span_start(row, column).unwrap_or(row);
        let key =
            self.table.key(format_row, column).filter(|&key| key.takes_data() && key != Key::SpanFromLeft);
        let is_alone = self.table.is_data(row) && self.table.columns_covered(format_row, column) == 1;
        let entry = self.table.entry(row, column);
        let counts = !self.table.format(format_row, column).later.is_unmeasured;
        let Some(key) = key.filter(|_| is_alone && counts && !entry.text().starts_with(b"\\R")) else {
            return;
        };

        let alphabetic_block = entry.block().filter(|_| is_for_blocks && key == Key::Alphabetic);
        let tail = entry.tail.as_deref().filter(|_| key.is_split());
        if !found.has_parts && (alphabetic_block.is_some() || tail.is_some()) {
            writeln!(self, ".nr {FIRST} 0\n.nr {SECOND} 0");
            found.has_parts = true;
        }
        found.has_alphabetic |= key == Key::Alphabetic;
        if let Some(width) = alphabetic_block.map(|block| block.width()) {
            writeln!(self, ".if \\n{width:#}>\\n({SECOND} .nr {SECOND} \\n{width:#}");
        }
        if entry.has_main() && !entry.is_span() && entry.block().is_some() == is_for_blocks {
            self.measure_main(row, format_row, column);
            writeln!(self);
            self.keep_greatest(if tail.is_some() { FIRST } else { names::right(column) });
        }
        if let Some(tail) =
            tail.filter(|&tail| !is_for_blocks && !tail.is_empty() && tail != SPAN && rule_in(tail).is_none())
        {
            let delimiter = self.layout.delimiter;
            self.lines.trace_later(self.table.rows[row].place.clone());
            write!(self, ".nr {SCRATCH} \\w{delimiter}");
            if self.table.is_later {
                self.styled(tail, self.table.format(format_row, column), "P");
            } else {
                self.lines.script.put(tail);
            }
            writeln!(self, "{delimiter}");
            self.keep_greatest(SECOND);
        }
    }

    /// If an entry that ends in `column` needs more room, the columns that it spans are widened, all but the first.
    fn widen_for_span(&mut self, row: usize, column: usize, have_parts: &[bool]) {
        let first = self.table.span_origin(row, column);
        // In 1979 an entry that spans rows as well goes by the format of the last of them.
        if self.table.ends_span(row, column) {
            self.widen_for(row, row, first..=column, have_parts);
        }
    }

    pub(super) fn widen_for(
        &mut self,
        row: usize,
        format_row: usize,
        columns: RangeInclusive<usize>,
        have_parts: &[bool],
    ) {
        let (first, column) = columns.into_inner();
        let entry = self.table.entry(row, first);
        if self.table.format(format_row, first).later.is_unmeasured
            || !entry.has_main()
            || entry.is_span()
            || rule_in(entry.text()).is_some()
        {
            return;
        }
        self.measure_main(row, format_row, first);
        for spanned in first..=column {
            write!(self, "-\\n{:#}", names::right(spanned));
            if (self.table.is_later || !self.table.options.expands) && spanned < column {
                write!(self.lines.script, "-{}n", self.table.gap(spanned));
            }
        }
        writeln!(self, "\n.if \\n({SCRATCH}>0 .nr {SCRATCH} \\n({SCRATCH}/{}", column - first);
        writeln!(self, ".if \\n({SCRATCH}<0 .nr {SCRATCH} 0");
        for (spanned, &has_parts) in have_parts[..=column].iter().enumerate().skip(first + 1) {
            if has_parts {
                writeln!(self, ".nr {} +\\n({SCRATCH}/2", names::middle(spanned));
            }
            writeln!(self, ".nr {} +\\n({SCRATCH}", names::right(spanned));
        }
    }

    pub(super) fn equalise(&mut self, have_parts: &[bool]) {
        let equal: Vec<usize> =
            (0..self.table.column_count).filter(|&column| self.table.columns[column].is_equal).collect();
        writeln!(self, ".nr {SCRATCH} 0");
        for width in equal.iter().copied().map(names::right) {
            writeln!(self, ".if \\n{width:#}>\\n({SCRATCH} .nr {SCRATCH} \\n{width:#}");
        }
        for column in equal {
            let (middle, width) = (names::middle(column), names::right(column));
            if have_parts[column] {
                writeln!(self, ".nr {middle} (100*\\n{middle:#}/\\n{width:#})*\\n({SCRATCH}/100");
            }
            writeln!(self, ".nr {width} \\n({SCRATCH}");
        }
    }

    /// Sets [`SCRATCH`] to the unit of the gaps: an en, or what it takes to fill the line.
    fn measure_gaps(&mut self) {
        if !self.table.options.expands {
            return writeln!(self, ".nr {SCRATCH} 1n");
        }
        let (last, table) = (self.table.column_count - 1, self.table);
        let outer = if table.has_frame() { table.gap(last).wrapping_add(1) } else { 0 };
        let gaps = (0..last).map(|column| table.gap(column)).fold(outer, i16::wrapping_add);
        write!(self, ".nr {SCRATCH} 0");
        (0..=last).for_each(|column| write!(self, "+\\n{:#}", names::right(column)));
        writeln!(self, "\n.nr {SCRATCH} \\n(.l-\\n({SCRATCH}\n.nr {SCRATCH} \\n({SCRATCH}/{gaps}");
        writeln!(self, ".if \\n({SCRATCH}<0 .nr {SCRATCH} 0");
    }

    pub(super) fn position_columns(&mut self, have_parts: &[bool]) {
        let (table, script, last) = (self.table, &mut self.lines.script, self.table.column_count - 1);
        let mut gap = table.left_gap();
        writeln!(script, ".nr {} 0", names::before(0));
        for (column, &has_parts) in have_parts.iter().enumerate() {
            let left = names::left(column);
            writeln!(script, ".nr {left} \\n{:#}+({gap}*\\n({SCRATCH})", names::before(column));
            writeln!(script, ".nr {} +\\n{left:#}", names::right(column));
            if has_parts {
                writeln!(script, ".nr {} +\\n{left:#}", names::middle(column));
            }
            gap = table.gap(column);
        }
        if table.has_right_bar {
            writeln!(
                script,
                ".nr {} (\\n{:#}+\\n{:#})/2",
                names::right(last),
                names::left(last),
                names::before(last)
            );
        }
        writeln!(script, ".nr TW \\n{:#}", names::right(last));
        if table.has_frame() {
            writeln!(script, ".nr TW +{gap}*\\n({SCRATCH}");
        }
        if table.options.is_quiet {
            return;
        }
        let (line, file) = (self.lines.count - 1, &self.lines.file);
        script.put(format!(".if t .if (\\n(TW+\\n(.o)>7.65i .tm Table at line {line} file {file} is too wide - \\n(TW units\n"));
    }
}
