//! Calling macros after so many lines, and at the end; and not calling them.

use super::{Flow, Formatter, Reader};
use crate::nroff::read::Unit;
use crate::nroff::stores::InputTrap;

pub fn input_trap(f: &mut Formatter, reader: &mut Reader) -> Flow {
    plant_input_trap(f, reader, false)
}

pub fn plant_input_trap(f: &mut Formatter, reader: &mut Reader, skips_continued: bool) -> Flow {
    reader.suppress_ligatures();
    f.stores.env.plant_input_trap(None);
    let lines = reader.count_operand(f)?;
    if reader.has_operand(f)?
        && let Some(lines) = lines
    {
        let trap = reader.name(f)?.map(|name| InputTrap { lines, name, skips_continued });
        f.stores.env.plant_input_trap(trap);
    }
    Ok(())
}

pub fn end_macro(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.name_operand(f).map(|name| f.ending.set_end_macro(name))
}

pub fn literal(f: &mut Formatter, reader: &mut Reader) -> Flow {
    f.control.literal_lines = reader.length_operand(Unit::Basic, f)?.map_or(1, |lines| lines.0.max(1));
    f.control.literal_depth = reader.input().depth();
    if f.page.is_before_first_page() { f.begin_page(reader) } else { Ok(()) }
}
