//! Requests about number registers and line numbers.

use super::{Flow, Formatter, Reader};
use crate::nroff::read::Unit;
use crate::nroff::stores::registers::LINE_NUMBER;
use crate::nroff::vocabulary::Format;

pub fn set_register(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.suppress_ligatures();
    let Some(name) = reader.name_operand(f)? else { return Ok(()) };
    f.stores.registers.entry(name);
    let Some((sign, number)) = reader.register_operand(f)? else { return Ok(()) };
    reader.change_register(name, sign, number, f);
    if reader.has_operand(f)?
        && let Some(increment) = reader.expression(f)?.number(&f.stores)
    {
        f.stores.registers.entry(name).increment = increment;
    }
    Ok(())
}

pub fn remove_registers(f: &mut Formatter, reader: &mut Reader) -> Flow {
    while let Some(name) = reader.name_operand(f)? {
        f.stores.registers.remove(name);
    }
    Ok(())
}

/// Digits give their count as the format, and any other character its code (V7 n4.c, caseaf).
pub fn assign_format(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.suppress_ligatures();
    let Some(name) = reader.name_operand(f)? else { return Ok(()) };
    if reader.has_operand(f)? {
        let (mut cell, mut digits) = (reader.next(f)?, 0u8);
        while cell.digit().is_some() {
            (cell, digits) = (reader.next(f)?, digits.wrapping_add(1));
        }
        f.stores.registers.entry(name).format = Format(if digits == 0 { cell.low_byte() } else { digits });
    }
    Ok(())
}

pub fn number_lines(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let is_on = reader.has_operand(f)?;
    f.stores.env.number_lines(is_on);
    if !is_on {
        return Ok(());
    }
    if let Some(change) = reader.change_operand(Unit::Count, f)? {
        let number = &mut f.stores.registers.entry(LINE_NUMBER).value;
        *number = change.applied_to_count(*number as i16).max(0).into();
    }
    let mut settings = [None; 3];
    for setting in &mut settings {
        reader.skip_past(b' '.into(), f)?;
        *setting = reader.count_operand(f)?;
    }
    f.stores.env.lay_out_numbers(settings);
    Ok(())
}

pub fn no_numbers(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.partial_count_operand(f).map(|lines| f.stores.env.leave_unnumbered(lines))
}
