//! Requests about the page: its size and number, vertical space, traps and diversions.

use crate::message::Message;
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::name::Name;
use crate::nroff::page::Page;
use crate::nroff::read::Unit;
use crate::units::Length;

pub fn page_length(f: &mut Formatter) -> Flow {
    let length = f.change_operand(Unit::Lines)?.map(|change| change.applied_to(f.page.length));
    f.page.length = length.filter(|length| !length.is_zero()).unwrap_or(Page::USUAL_LENGTH);
    let page = f.levels.page_mut();
    page.position = page.position.min(f.page.length);
    Ok(())
}

pub fn page_offset(f: &mut Formatter) -> Flow {
    f.setting_operand(Unit::Ems, f.page.offset.get(), Length::ZERO)
        .map(|offset| f.page.offset.set_or_revert(offset))
}

fn page_number_operand(f: &mut Formatter, unit: Unit) -> Flow<Option<i16>> {
    Ok(f.change_operand(unit)?.map(|change| change.applied_to_count(f.page_number()).max(0)))
}

pub fn page_number(f: &mut Formatter) -> Flow {
    f.page.next_number = page_number_operand(f, Unit::Count)?.or(f.page.next_number);
    Ok(())
}

/// In no-space mode it takes a number to get a new page.
pub fn begin_page(f: &mut Formatter) -> Flow {
    if f.levels.is_diverting() {
        return Ok(());
    }
    let (depth, number) = (f.input.depth(), page_number_operand(f, Unit::Basic)?);
    f.break_line()?;
    f.page.next_number = number.or(f.page.next_number);
    if number.is_none() && f.levels.current().ignores_space { Ok(()) } else { f.eject(depth) }
}

pub fn space(f: &mut Formatter) -> Flow {
    f.space(None)
}

pub fn no_space(f: &mut Formatter) -> Flow {
    f.levels.current_mut().ignores_space = true;
    Ok(())
}

pub fn restore_spacing(f: &mut Formatter) -> Flow {
    f.levels.current_mut().ignores_space = false;
    Ok(())
}

pub fn need(f: &mut Formatter) -> Flow {
    let needed = f.length_operand(Unit::Lines)?.unwrap_or(f.env.vertical_spacing.get());
    make_room(f, needed)
}

pub fn make_room(f: &mut Formatter, needed: Length) -> Flow {
    let room = f.distance_to_trap();
    if needed <= room {
        return Ok(());
    }
    f.levels.current_mut().ignores_space = false;
    f.advance(room)
}

/// Without an operand it saves one unit, where the manual promises one line.
pub fn save_space(f: &mut Formatter) -> Flow {
    let distance = f.length_operand(Unit::Lines)?.unwrap_or(Length(1));
    if distance.is_negative() {
        return Ok(());
    }
    f.page.saved_space += distance;
    output_saved_space(f)
}

pub fn output_saved_space(f: &mut Formatter) -> Flow {
    if f.page.saved_space <= f.distance_to_trap() {
        f.advance(f.page.saved_space)?;
        f.page.saved_space = Length::ZERO;
    }
    Ok(())
}

pub fn mark(f: &mut Formatter) -> Flow {
    let position = f.levels.current().position;
    if !f.has_operand()? {
        f.levels.current_mut().mark = position;
    } else if let Some(name) = f.read_name()? {
        *f.register(name) = position.0;
    }
    Ok(())
}

pub fn return_to_mark(f: &mut Formatter) -> Flow {
    let (change, level) = (f.change_operand(Unit::Lines)?, f.levels.current());
    let target = change.map_or(level.mark, |change| change.applied_to(level.position));
    if target.is_negative() || target >= level.position {
        return Ok(());
    }
    f.control.suppresses_break = true;
    f.space(Some(target - level.position))
}

pub fn plant_trap(f: &mut Formatter) -> Flow {
    let Some(place) = f.length_operand(Unit::Lines)? else { return Ok(()) };
    let name = f.name_operand()?;
    if f.page.traps.plant(place, name) {
        return Ok(());
    }
    let message = Message::new("there is no room for another trap").hinted("a page has at most twenty");
    f.interrupt_with(message.worded("Cannot plant trap.\n"))
}

pub fn change_trap(f: &mut Formatter) -> Flow {
    let Some(name) = f.name_operand()?.filter(|&name| f.page.traps.has(name)) else { return Ok(()) };
    f.length_operand(Unit::Lines).map(|place| f.page.traps.relocate(name, place))
}

pub fn diversion_trap(f: &mut Formatter) -> Flow {
    f.levels.current_mut().trap = None;
    let Some(position) = f.length_operand(Unit::Lines)? else { return Ok(()) };
    f.name_operand().map(|name| f.levels.current_mut().set_trap(position, name))
}

pub fn divert(f: &mut Formatter) -> Flow {
    f.name_operand().and_then(|name| divert_to(f, name, false))
}

pub fn divert_and_append(f: &mut Formatter) -> Flow {
    f.name_operand().and_then(|name| divert_to(f, name, true))
}

pub fn divert_to(f: &mut Formatter, name: Option<Name>, appends: bool) -> Flow {
    match name {
        Some(name) => f.begin_diversion(name, appends)?,
        None => f.end_diversion(),
    }
    Ok(())
}
