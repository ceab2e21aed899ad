//! Three-part titles.

use std::mem;

use super::{Flow, Formatter, Reader};
use crate::nroff::read::Unit;
use crate::nroff::stores::Measure;
use crate::nroff::stores::registers::PAGE_NUMBER;
use crate::nroff::vocabulary::{Axis, Cell, Length};

/// A title is set apart from the line being filled, and takes no notice of the indent.
pub fn title(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let mut parts = mem::take(&mut f.control.title);
    read_parts(f, reader, &mut parts)?;
    let characters = &f.stores.characters;
    let [left, centre, right] =
        parts.each_ref().map(|part| part.iter().map(|&cell| characters.width(cell)).sum::<Length>());
    let length = f.stores.within_carriage(f.stores.env.get(Measure::TitleLength));
    let first_gap = f.stores.metrics().quantise((length - centre) / 2 - left, Axis::Across);
    let mut gaps = [first_gap, length - left - first_gap - centre - right];
    if f.stores.metrics().right_margin.is_some() {
        gaps = without_overlap(gaps, [left, centre, right], f.stores.width_of(b' '));
    }

    let mut line = f.page.begin_line(&f.stores, f.device);
    line.put_all(&mut parts[0], None);
    if !(centre.is_zero() && right.is_zero()) {
        line.put_motion(gaps[0]);
    }
    line.put_all(&mut parts[1], None);
    if !right.is_zero() {
        line.put_motion(gaps[1]);
        line.put_all(&mut parts[2], None);
    }
    f.control.title = parts;
    f.end_text_line(reader)
}

/// The gaps on either side of the centre, such that no part is struck over another. The centre moves aside if it
/// can, and otherwise the title grows.
fn without_overlap(gaps: [Length; 2], [left, centre, right]: [Length; 3], space: Length) -> [Length; 2] {
    let least = |part: Length| if part.is_positive() { space } else { Length::ZERO };
    let both = gaps[0] + gaps[1];
    match (centre.is_zero(), gaps.iter().any(|gap| gap.is_negative())) {
        (true, _) if both.is_negative() => [Length::ZERO, least(left)],
        (false, true) => {
            let first = gaps[0].min(both - least(right)).max(least(left));
            [first, (both - first).max(least(right))]
        }
        _ => gaps,
    }
}

fn read_parts(f: &mut Formatter, reader: &mut Reader, parts: &mut [Vec<Cell>; 3]) -> Flow {
    reader.has_operand(f)?;
    let first = reader.next(f)?;
    if first.is_motion() {
        reader.unread(first);
    }
    let delimiter = reader.delimiter(first.code().unwrap_or(b'\''), &f.stores);
    let (number, number_sign) = (*f.stores.registers.entry(PAGE_NUMBER), f.stores.characters.page_number());
    for part in parts {
        part.clear();
        while let Some(cell) = reader.next_before(delimiter, f)? {
            if number_sign.is_some_and(|sign| cell.is(sign)) {
                number.format.write(number.value, f.stores.dialect(), &mut |numeral| {
                    part.push(cell.with_code(numeral))
                });
            } else {
                part.extend(reader.as_printed(cell, f)?);
            }
            let ends = [delimiter.code, number_sign.unwrap_or(delimiter.code)];
            reader.take_run_before(ends, &mut f.stores.effects(), |run| part.extend(run.cells()));
            reader.check_storage(part.len(), f)?;
        }
    }
    // What follows the title is not printed, but its changes of font hold (V7 n3.c, casetl).
    reader.skip_past(b'\n'.into(), f)
}

pub fn title_length(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let length =
        reader.setting_operand(Unit::Ems, f.stores.env.get(Measure::TitleLength), Length::ZERO, f)?;
    f.stores.env.change(Measure::TitleLength, length);
    Ok(())
}

pub fn page_character(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.character_operand(f).map(|code| f.stores.characters.set_page_number(code))
}
