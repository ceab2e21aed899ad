//! Environments with names, and more ways to shape a line.

use super::{Flow, Formatter, Reader};
use crate::nroff::formatter::requests::layout;

pub fn environment(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let number = reader.name_operand(f)?.map(|name| f.stores.environment_named(name).unwrap_or(usize::MAX));
    layout::switch_environment(f, reader, number)
}

pub fn copy_environment(f: &mut Formatter, reader: &mut Reader) -> Flow {
    if let Some(number) = reader.name_operand(f)?.and_then(|name| f.stores.environment_named(name)) {
        f.stores.copy_environment(number);
        f.filler.follow_indent(&f.stores);
    }
    Ok(())
}

pub fn set_right(f: &mut Formatter, reader: &mut Reader) -> Flow {
    layout::align_lines(f, reader, true)
}

pub fn break_and_spread(f: &mut Formatter, reader: &mut Reader) -> Flow {
    if f.filler.has_text() && !f.control.suppresses_break {
        f.filler.end_full_line(&f.stores);
    }
    f.break_line(reader)
}

/// The second size is that of the added space after a sentence, which is either a whole space or none.
pub fn space_size(f: &mut Formatter, reader: &mut Reader) -> Flow {
    if let Some(size @ 1..64) = reader.count_operand(f)? {
        f.stores.set_space_size(size as u8);
        let adds_space = reader.count_operand(f)? != Some(0);
        f.stores.env.space_sentences(adds_space);
    }
    Ok(())
}
