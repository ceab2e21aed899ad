//! Measures first the columns that are as wide as their entries, and then shares the rest of the line among those
//! that expand.

use crate::tbl::lines::Quit;
use crate::tbl::names::{self, EXPANDING_BLOCKS, SCRATCH, SIDE_WIDTH, SPANNING_BLOCKS};
use crate::tbl::output::Writer;

/// The width in ens that an expanding column gets even if the others have left no room.
const LEAST_SHARE: u8 = 8;

impl Writer<'_, '_> {
    pub(super) fn later_columns(&mut self) -> Result<(), Quit> {
        let table = self.table;
        let mut have_parts = vec![false; table.column_count];
        let (expanding, fixed): (Vec<usize>, Vec<usize>) =
            (0..table.column_count).partition(|&column| table.columns[column].expands);
        (0..table.column_count).for_each(|column| writeln!(self, ".nr {} 0", names::right(column)));

        self.measure_with_spans(&fixed, false, &mut have_parts)?;
        if table.has_had_equal_columns {
            self.equalise(&have_parts);
        }
        if !expanding.is_empty() {
            self.share_out(table.all_gaps(), expanding.len());
            writeln!(self, ".if \\n({SCRATCH}<{LEAST_SHARE}n .nr {SCRATCH} {LEAST_SHARE}n");
            for &column in &expanding {
                writeln!(self, ".nr {} \\n({SCRATCH}/\\n(.H*\\n(.H", names::right(column));
            }
        }
        self.measure_with_spans(&expanding, true, &mut have_parts)?;

        // The unit of the gaps. Under `expand` a usual gap stays at least an en wide.
        if table.options.expands && table.all_gaps() != 0 {
            self.share_out(0, table.all_gaps());
            writeln!(self, ".if \\n({SCRATCH}<(1n/3) .nr {SCRATCH} 1n/3");
        } else {
            writeln!(self, ".nr {SCRATCH} 1n");
        }
        self.position_columns(&have_parts);
        Ok(())
    }

    /// Measures `columns`, and then the entries that span several of which one expands, or of which none does.
    fn measure_with_spans(
        &mut self,
        columns: &[usize],
        expand: bool,
        have_parts: &mut [bool],
    ) -> Result<(), Quit> {
        let table = self.table;
        for &column in columns {
            have_parts[column] = self.measure_column(column);
            self.lines.send()?;
        }
        if table.block_count != 0 {
            let filler = if expand { EXPANDING_BLOCKS } else { SPANNING_BLOCKS };
            writeln!(self, ".{filler}\n.rm {filler}");
        }
        for row in table.data_rows() {
            for first in (0..table.column_count).filter(|&first| table.entry(row, first).has_main()) {
                let format_row = table.span_start(row, first).unwrap_or(row);
                let last = first + table.columns_covered(format_row, first) - 1;
                if last != first && table.expands(format_row, first) == expand {
                    self.widen_for(row, format_row, first..=last, have_parts);
                }
            }
            self.lines.send()?;
        }
        Ok(())
    }

    /// Sets [`SCRATCH`] to one of so many `parts` of what the columns and some more `ens` leave of the line.
    fn share_out(&mut self, ens: usize, parts: usize) {
        write!(self, ".nr {SCRATCH} \\n(.l-\\n(.i-\\n({SIDE_WIDTH}-{ens}n");
        (0..self.table.column_count).for_each(|column| write!(self, "-\\n{:#}", names::right(column)));
        writeln!(self, "/{parts}");
    }
}
