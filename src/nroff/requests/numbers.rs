//! Requests about number registers and line numbers.

use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::numerals::Format;
use crate::nroff::read::Unit;
use crate::nroff::registers::LINE_NUMBER;

pub fn set_register(f: &mut Formatter) -> Flow {
    let Some(name) = f.name_operand()? else { return Ok(()) };
    f.registers.get(name);
    let Some(change) = f.change_operand(Unit::Basic)? else { return Ok(()) };
    let value = f.register(name);
    *value = change.applied_to_count(*value);
    if f.has_operand()?
        && let Some(increment) = f.read_expression()?.complete()
    {
        f.registers.get(name).increment = increment;
    }
    Ok(())
}

pub fn remove_registers(f: &mut Formatter) -> Flow {
    while let Some(name) = f.name_operand()? {
        f.registers.remove(name);
    }
    Ok(())
}

/// Digits give their count as the format, and any other character its code.
pub fn assign_format(f: &mut Formatter) -> Flow {
    let Some(name) = f.name_operand()? else { return Ok(()) };
    if f.has_operand()? {
        let (mut cell, mut digits) = (f.next()?, 0u8);
        while cell.digit().is_some() {
            (cell, digits) = (f.next()?, digits.wrapping_add(1));
        }
        f.registers.get(name).format = Format(if digits == 0 { cell.low_byte() } else { digits });
    }
    Ok(())
}

pub fn number_lines(f: &mut Formatter) -> Flow {
    (f.env.numbering.lines_to_skip, f.env.numbering.is_on) = (0, f.has_operand()?);
    if !f.env.numbering.is_on {
        return Ok(());
    }
    if let Some(change) = f.change_operand(Unit::Count)? {
        let number = f.register(LINE_NUMBER);
        *number = change.applied_to_count(*number).max(0);
    }
    let mut numbering = f.env.numbering;
    for (setting, least) in [(&mut numbering.every, 1), (&mut numbering.gap, 0), (&mut numbering.indent, 0)] {
        f.skip_past(b' ')?;
        *setting = f.count_operand()?.map_or(*setting, |count| count.max(least));
    }
    numbering.style = f.env.fonts.style();
    f.env.numbering = numbering;
    Ok(())
}

pub fn no_numbers(f: &mut Formatter) -> Flow {
    f.env.numbering.lines_to_skip = f.partial_count_operand()?.max(1);
    Ok(())
}
