//! Three-part titles.

use std::mem;

use crate::nroff::cell::Cell;
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::read::Unit;
use crate::nroff::registers::PAGE_NUMBER;
use crate::units::Length;

/// A title is set apart from the line being filled, and takes no notice of the indent.
pub fn title(f: &mut Formatter) -> Flow {
    let mut parts = mem::take(&mut f.control.title);
    read_parts(f, &mut parts)?;
    let [left, centre, right] =
        parts.each_ref().map(|part| part.iter().map(|&cell| f.width(cell)).sum::<Length>());
    let length = f.env.title_length.get();
    let first_gap = ((length - centre) / 2 - left).rounded_to(f.metrics.horizontal_step);

    f.begin_output_line();
    f.put_all(&mut parts[0], None);
    if !(centre.is_zero() && right.is_zero()) {
        f.put_motion(first_gap);
    }
    f.put_all(&mut parts[1], None);
    if !right.is_zero() {
        f.put_motion(length - left - first_gap - centre - right);
        f.put_all(&mut parts[2], None);
    }
    f.control.title = parts;
    f.end_text_line()
}

fn read_parts(f: &mut Formatter, parts: &mut [Vec<Cell>; 3]) -> Flow {
    f.has_operand()?;
    let first = f.next()?;
    if first.is_motion() {
        f.input.unread(first);
    }
    let delimiter = first.code().unwrap_or(b'\'');
    let number = *f.registers.get(PAGE_NUMBER);
    for part in parts {
        part.clear();
        while let Some(cell) = f.next_before(delimiter)? {
            if cell.code().is_some() && cell.code() == f.alphabet.page_number {
                number.format.write(number.value, &mut |numeral| part.push(cell.with_code(numeral)));
            } else {
                part.push(cell);
            }
            let (run, _) = f.take_plain_before([delimiter, f.alphabet.page_number.unwrap_or(delimiter)]);
            part.extend(run);
            f.check_storage(part.len())?;
        }
    }
    // What follows the title is not printed, but its changes of font hold.
    f.skip_past(b'\n').map(drop)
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
