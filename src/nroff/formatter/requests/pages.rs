//! Requests about the page: its size and number, vertical space, traps and diversions.

use super::{Flow, Formatter, Reader};
use crate::host::message::{Message, Status};
use crate::nroff::read::Unit;
use crate::nroff::stores::Measure;
use crate::nroff::stores::registers::PAGE_NUMBER;
use crate::nroff::vocabulary::{Length, Name};

pub fn page_length(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let length = reader.change_operand(Unit::Lines, f)?.map(|change| change.applied_to(f.page.length()));
    f.page.set_length(length);
    Ok(())
}

pub fn page_offset(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let offset = reader.setting_operand(Unit::Ems, f.page.offset(), Length::ZERO, f)?;
    f.page.set_offset(offset);
    f.stores.follow_page_offset(f.page.offset());
    Ok(())
}

fn page_number_operand(f: &mut Formatter, reader: &mut Reader, unit: Unit) -> Flow<Option<i16>> {
    let change = reader.change_operand(unit, f)?;
    Ok(change
        .map(|change| change.applied_to_count(f.stores.registers.entry(PAGE_NUMBER).value as i16).max(0)))
}

pub fn page_number(f: &mut Formatter, reader: &mut Reader) -> Flow {
    if let Some(number) = page_number_operand(f, reader, Unit::Count)? {
        f.page.set_next_number(number);
    }
    Ok(())
}

/// In no-space mode, `.bp` begins a new page only if it is given a number.
pub fn begin_page(f: &mut Formatter, reader: &mut Reader) -> Flow {
    if f.page.is_diverting() {
        return Ok(());
    }
    let (depth, number) = (reader.input().depth(), page_number_operand(f, reader, Unit::Basic)?);
    f.break_line(reader)?;
    match number {
        Some(number) => f.page.set_next_number(number),
        None if f.page.ignores_space() => return Ok(()),
        None => {}
    }
    f.eject(depth, reader)
}

/// Reads a distance down the page, which is one line if there is no operand.
fn distance_operand(f: &mut Formatter, reader: &mut Reader) -> Flow<Length> {
    Ok(reader.length_operand(Unit::Lines, f)?.unwrap_or(f.stores.env.get(Measure::VerticalSpacing)))
}

/// The operand is read after the break, so `|` measures from below the last line.
pub fn space(f: &mut Formatter, reader: &mut Reader) -> Flow {
    if !f.break_for_space(reader)? {
        return Ok(());
    }
    let distance = distance_operand(f, reader)?;
    f.space_without_break(distance, reader)
}

pub fn no_space(f: &mut Formatter, _: &mut Reader) -> Flow {
    f.page.set_ignores_space(true);
    Ok(())
}

pub fn restore_spacing(f: &mut Formatter, _: &mut Reader) -> Flow {
    f.page.set_ignores_space(false);
    Ok(())
}

pub fn need(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let needed = distance_operand(f, reader)?;
    make_room(f, reader, needed)
}

pub fn make_room(f: &mut Formatter, reader: &mut Reader, needed: Length) -> Flow {
    let room = f.page.distance_to_trap();
    if needed <= room {
        return Ok(());
    }
    f.page.set_ignores_space(false);
    f.advance(room, reader)
}

/// Without an operand it saves one unit, where the manual promises one line (V7 n5.c, casesv).
pub fn save_space(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let distance = reader.length_operand(Unit::Lines, f)?.unwrap_or(Length(1));
    if distance.is_negative() {
        return Ok(());
    }
    f.page.save_space(distance);
    output_saved_space(f, reader)
}

pub fn output_saved_space(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let Some(space) = f.page.saved_space_due() else { return Ok(()) };
    f.advance(space, reader).map(|()| f.page.clear_saved_space())
}

pub fn mark(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let position = f.page.position();
    if !reader.has_operand(f)? {
        f.page.set_mark(position);
    } else if let Some(name) = reader.name(f)? {
        reader.set_register(name, position.0.into(), f);
    }
    Ok(())
}

pub fn return_to_mark(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let (change, position) = (reader.change_operand(Unit::Lines, f)?, f.page.position());
    let target = change.map_or(f.page.mark(), |change| change.applied_to(position));
    if target.is_negative() || target >= position {
        return Ok(());
    }
    f.control.suppresses_break = true;
    f.space(target - position, reader)
}

pub fn plant_trap(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.suppress_ligatures();
    let Some(place) = reader.length_operand(Unit::Lines, f)? else { return Ok(()) };
    let name = reader.name_operand(f)?;
    if f.page.traps_mut().plant(place, name, &f.stores.dialect().room) {
        return Ok(());
    }
    let message = Message::new("there is no room for another trap")
        .hinted(format!("a page has at most {}", f.stores.dialect().room.traps));
    reader.input().interrupt_with(message.worded("Cannot plant trap.\n"), f)
}

pub fn change_trap(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.suppress_ligatures();
    let Some(name) = reader.name_operand(f)?.filter(|&name| f.page.traps_mut().has(name)) else {
        return Ok(());
    };
    reader.length_operand(Unit::Lines, f).map(|place| f.page.traps_mut().relocate(name, place))
}

pub fn diversion_trap(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.suppress_ligatures();
    f.page.set_diversion_trap(None);
    let Some(position) = reader.length_operand(Unit::Lines, f)? else { return Ok(()) };
    reader.name_operand(f).map(|name| f.page.set_diversion_trap(name.map(|name| (position, name))))
}

pub fn divert(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.name_operand(f).and_then(|name| divert_to(f, reader, name, false))
}

pub fn divert_and_append(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.name_operand(f).and_then(|name| divert_to(f, reader, name, true))
}

pub fn divert_to(f: &mut Formatter, reader: &mut Reader, name: Option<Name>, appends: bool) -> Flow {
    const TOO_DEEP: Status = Status(2);
    match name {
        None => f.page.end_diversion(&mut f.stores),
        Some(name) if f.page.can_divert(&f.stores) => {
            f.page.begin_diversion(name, appends, &mut f.stores.macros)
        }
        Some(_) => {
            let message = Message::new(format!(
                "diversions are nested more than {} deep",
                f.stores.dialect().room.diversions
            ))
            .worded("Cannot divert.\n");
            reader
                .input()
                .report(message.hinted("a keep, display or footnote may not have been ended"), f)?;
            return Err(reader.input_mut().abandon(TOO_DEEP, f));
        }
    }
    Ok(())
}
