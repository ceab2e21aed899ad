//! Text blocks. Each is added to a macro that fills it once the widths that it depends on are known.

use crate::source::script::{Script, Verbatim};
use crate::tbl::names::{self, Block, EXPANDING_BLOCKS, INDENT, LINE_LENGTH, SETTINGS, SPANNING_BLOCKS};
use crate::tbl::output::blocks;
use crate::tbl::table::{Key, Table};

pub fn clear_block_macros(script: &mut Script, table: &Table) {
    writeln!(script, ".nr {LINE_LENGTH} \\n(.lu");
    blocks::clear_block_macros(script, table);
}

pub fn begin_block(script: &mut Script, table: &Table, block: Block, row: usize, column: usize) {
    let (format, columns) = (table.format(row, column), column..column + table.columns_covered(row, column));
    let filler = match columns.len() {
        1 => names::right(column),
        _ if table.expands(row, column) => EXPANDING_BLOCKS,
        _ => SPANNING_BLOCKS,
    };
    writeln!(script, ".eo\n.am {filler}\n.di {}\n.{SETTINGS}\n.in 0\n.nr {INDENT} \\n(.f", block.diversion());

    // A block is as wide as its columns are so far. It is no narrower than the width that the formats give them,
    // or, if they give none, than its share of the line.
    write!(script, ".ll 0");
    for covered in columns.clone() {
        write!(script, "+\\n{:#}u", names::right(covered));
        if covered + 1 < columns.end {
            write!(script, "+{}n", table.columns[covered].gap.unwrap_or(3));
        }
    }
    writeln!(script);
    let least = match table.least_width(column) {
        _ if table.expands(row, column) => None,
        _ if columns.len() > 1 && columns.clone().all(|covered| table.least_width(covered).is_some()) => None,
        Some(given) if columns.len() == 1 => Some(given),
        _ => Some(format!("\\n({LINE_LENGTH}u*{}u/{}u", columns.len(), table.column_count + 1)),
    };
    if let Some(least) = least {
        writeln!(script, ".if \\n(.l<({least}) .ll ({least})");
    }
    script.put(if format.key == Key::Alphabetic { ".ll -2n\n" } else { "" });

    let requests = [
        ("ft ", &format.font),
        ("ps ", &format.size),
        ("vs ", &format.spacing),
        ("", &format.later.block_macro),
    ];
    for (request, operand) in requests.into_iter().filter(|(_, operand)| !operand.is_empty()) {
        writeln!(script, ".{request}{}", Verbatim(operand));
    }
}

/// Whatever the block has changed is put back.
pub fn end_block(script: &mut Script, block: Block) {
    writeln!(script, ".br\n.di\n.nr {} \\n(dn\n.nr {} \\n(dl", block.height(), block.width());
    writeln!(script, ".ft \\n({INDENT}\n.{SETTINGS}\n.nf\n.ll \\n({LINE_LENGTH}u\n..\n.ec \\");
}
