//! Three-part titles.

use crate::nroff::cell::Cell;
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::read::Unit;
use crate::nroff::registers::PAGE_NUMBER;
use crate::units::Length;

/// A title is set apart from the line being filled, and takes no notice of the indent.
pub fn title(f: &mut Formatter) -> Flow {
    let parts = read_parts(f)?;
    let [left, centre, right] =
        parts.each_ref().map(|part| part.iter().map(|&cell| f.width(cell)).sum::<Length>());
    let length = f.env.title_length.get();
    let first_gap = ((length - centre) / 2 - left).rounded_to(f.metrics.horizontal_step);

    f.begin_output_line();
    parts[0].iter().for_each(|&cell| f.put(cell));
    if !(centre.is_zero() && right.is_zero()) {
        f.put_motion(first_gap);
    }
    parts[1].iter().for_each(|&cell| f.put(cell));
    if !right.is_zero() {
        f.put_motion(length - left - first_gap - centre - right);
        parts[2].iter().for_each(|&cell| f.put(cell));
    }
    f.end_text_line()
}

fn read_parts(f: &mut Formatter) -> Flow<[Vec<Cell>; 3]> {
    f.has_operand()?;
    let first = f.next()?;
    if first.is_motion() {
        f.input.unread(first);
    }
    let (delimiter, mut parts) = (first.code().unwrap_or(b'\''), <[Vec<Cell>; 3]>::default());
    let number = *f.registers.get(PAGE_NUMBER);
    for part in &mut parts {
        while let Some(cell) = f.next_before(delimiter)? {
            if cell.code().is_some() && cell.code() == f.alphabet.page_number {
                number.format.write(number.value, &mut |numeral| part.push(cell.with_code(numeral)));
            } else {
                part.push(cell);
            }
            f.check_storage(part.len())?;
        }
    }
    // What follows the title is not printed, but its changes of font hold.
    f.skip_past(b'\n')?;
    Ok(parts)
}

pub fn title_length(f: &mut Formatter) -> Flow {
    let length = f.setting_operand(Unit::Ems, f.env.title_length.get(), Length::ZERO)?;
    f.env.title_length.set_or_revert(length);
    Ok(())
}

pub fn page_character(f: &mut Formatter) -> Flow {
    f.alphabet.page_number = f.character_operand()?;
    Ok(())
}
