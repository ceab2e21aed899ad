//! The row made by a format that mixes `_`, `=` and `^` and has no place for data.
//!
//! Quirk (tbl/t5.c, `gettbl`): the original gave such a row no storage, so its entries lay at address zero, on top of
//! the table's settings. They are shared by all such rows, show the settings as contents, and change them when an
//! entry spans down into them.
//!
//! | Column | Its main part is | Its tail is |
//! |---|---|---|
//! | 1 | nothing | `expand` |
//! | 2 | `center` | `box` |
//! | 3 | `doublebox` | the separator |
//! | 4 | the delimiter of fields | their padding |
//! | 5 | `allbox` | |
//! | 6 | whether there are text blocks | |
//! | 7 | whether there is a bar on the right | |

use super::names::Block;
use super::table::{Content, Entry, Table};

const DELIMITER_COLUMN: usize = 3;

fn entry(main: u8, has_tail: bool) -> Entry {
    let main = if main == 0 { Content::Missing } else { Content::Block(Block::Mistaken(main)) };
    Entry { main, tail: has_tail.then(Vec::new) }
}

/// The row's entries as they are once all the rows have been read. The delimiter is still that of the table before.
pub fn entries(table: &Table) -> Vec<Entry> {
    let options = &table.options;
    vec![
        entry(0, options.expands),
        entry(options.is_centred.into(), options.has_box),
        entry(options.has_double_box.into(), true),
        entry(table.delimiter, table.delimiter != 0),
        entry(options.boxes_all.into(), false),
        entry((table.block_count != 0).into(), false),
        entry(table.has_right_bar.into(), true),
    ]
}

pub fn set_delimiter(table: &mut Table, delimiter: u8) {
    table.delimiter = delimiter;
    table.overlay[DELIMITER_COLUMN] = entry(delimiter, true);
}
