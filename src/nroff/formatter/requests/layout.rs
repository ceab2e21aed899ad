//! Requests that shape lines: filling, margins, spacing, tabs, hyphenation and environments.

use super::{Flow, Formatter, Reader};
use crate::host::message::{Message, Status};
use crate::nroff::fill::Exception;
use crate::nroff::read::Unit;
use crate::nroff::stores::{Measure, TabAlignment, TabStops};
use crate::nroff::vocabulary::{Length, Room, Stop};

pub fn break_line(f: &mut Formatter, reader: &mut Reader) -> Flow {
    f.break_line(reader)
}

pub fn fill(f: &mut Formatter, reader: &mut Reader) -> Flow {
    f.break_line(reader)?;
    f.stores.env.start_filling();
    f.filler.set_line_continued(false);
    Ok(())
}

pub fn no_fill(f: &mut Formatter, reader: &mut Reader) -> Flow {
    f.break_line(reader).map(|()| f.stores.env.stop_filling())
}

pub fn adjust(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.character_operand(f).map(|operand| f.stores.env.adjust(operand))
}

pub fn no_adjust(f: &mut Formatter, _: &mut Reader) -> Flow {
    f.stores.env.stop_adjusting();
    Ok(())
}

pub fn centre(f: &mut Formatter, reader: &mut Reader) -> Flow {
    align_lines(f, reader, false)
}

pub fn align_lines(f: &mut Formatter, reader: &mut Reader, to_right: bool) -> Flow {
    let lines = reader.count_operand(f)?.map_or(1, |lines| lines.max(0));
    f.break_line(reader).map(|()| f.stores.env.centre(lines, to_right))
}

pub fn indent(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let indent = reader.setting_operand(Unit::Ems, f.stores.env.get(Measure::Indent), Length::ZERO, f)?;
    set_indent(f, reader, indent)
}

pub fn set_indent(f: &mut Formatter, reader: &mut Reader, indent: Option<Length>) -> Flow {
    f.break_line(reader)?;
    f.stores.env.change(Measure::Indent, indent);
    f.filler.follow_indent(&f.stores);
    Ok(())
}

pub fn temporary_indent(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let indent = reader.setting_operand(Unit::Ems, f.stores.env.get(Measure::Indent), Length::ZERO, f)?;
    set_temporary_indent(f, reader, indent)
}

pub fn set_temporary_indent(f: &mut Formatter, reader: &mut Reader, indent: Option<Length>) -> Flow {
    let Some(indent) = indent else { return Ok(()) };
    f.break_line(reader).map(|()| f.filler.indent_temporarily(indent, &f.stores))
}

pub fn shortest_line(f: &Formatter) -> Length {
    f.stores.metrics().inch / 10
}

pub fn line_length(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let length =
        reader.setting_operand(Unit::Ems, f.stores.env.get(Measure::LineLength), shortest_line(f), f)?;
    set_line_length(f, length);
    Ok(())
}

pub fn set_line_length(f: &mut Formatter, length: Option<Length>) {
    f.stores.env.change(Measure::LineLength, length);
    f.filler.prepare_line(&f.stores);
}

pub fn line_spacing(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let lines = reader.setting_operand(Unit::Count, f.stores.env.get(Measure::LineSpacing), Length(1), f)?;
    f.stores.env.change(Measure::LineSpacing, lines);
    Ok(())
}

pub fn vertical_spacing(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let (change, least) = (reader.change_operand(Unit::Points, f)?, f.stores.metrics().vertical_step);
    let (env, spacing) = (&mut f.stores.env, Measure::VerticalSpacing);
    let wanted = change.map_or(env.previous(spacing), |change| change.applied_to(env.get(spacing)));
    env.change(spacing, Some(wanted.max(least)));
    Ok(())
}

/// Whatever character follows a stop is taken for its alignment (V7 n5.c, caseta).
pub fn tab_stops(f: &mut Formatter, reader: &mut Reader) -> Flow {
    f.stores.env.tab_stops_mut().end_at(0);
    let (dialect, mut count) = (*f.stores.dialect(), 0);
    while count < TabStops::MAX && reader.has_operand(f)? {
        if dialect.has_more_requests && reader.take_if(b'T', f)? {
            return repeat_tab_stops(f, reader, count);
        }
        let base = f.stores.env.tab_stops_mut().base_for(count, &dialect);
        let position = reader.setting_operand(Unit::Ems, base, Length::ZERO, f)?.unwrap_or_default();
        let alignment = match reader.take_suffix().and_then(|cell| cell.code()) {
            Some(b'C') => TabAlignment::Centre,
            Some(b'R') => TabAlignment::Right,
            _ => TabAlignment::Left,
        };
        f.stores.env.tab_stops_mut().set(count, position, alignment);
        count += 1;
    }
    f.stores.env.tab_stops_mut().end_at(count);
    Ok(())
}

/// The stops after a `T` are measured from the last of the `count` before it, again and again.
fn repeat_tab_stops(f: &mut Formatter, reader: &mut Reader, count: usize) -> Flow {
    let mut pattern: Vec<Length> = Vec::new();
    while pattern.len() < TabStops::MAX
        && let Some(change) = reader.change_operand(Unit::Ems, f)?
    {
        pattern.push(change.applied_to(pattern.last().copied().unwrap_or_default()));
        reader.take_suffix();
    }
    f.stores.env.tab_stops_mut().repeat_after(count, &pattern);
    Ok(())
}

pub fn margin_character(f: &mut Formatter, reader: &mut Reader) -> Flow {
    f.stores.env.stop_marking_margin();
    if reader.has_operand(f)? {
        let cell = reader.next(f)?;
        f.stores.env.start_marking_margin(cell);
        if let Some(gap) = reader.length_operand(Unit::Ems, f)? {
            f.stores.env.set_margin_gap(gap);
        }
    }
    Ok(())
}

pub fn hyphenate(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.count_operand(f).map(|mode| f.stores.env.hyphenate(mode.unwrap_or(1).max(0)))
}

pub fn no_hyphenation(f: &mut Formatter, _: &mut Reader) -> Flow {
    f.stores.env.hyphenate(0);
    Ok(())
}

pub fn hyphenation_threshold(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let threshold = if reader.has_operand(f)? { Some(reader.partial_count_operand(f)?) } else { None };
    f.filler.hyphenator_mut().set_threshold(threshold);
    Ok(())
}

pub fn hyphenated_words(f: &mut Formatter, reader: &mut Reader) -> Flow {
    // A hyphen at the end of one word carries over to the start of the next (V7 n8.c, casehw).
    let (mut follows_hyphen, room) = (false, f.stores.dialect().room);
    while reader.has_operand(f)? {
        let mut word = Exception::default();
        loop {
            if !f.filler.hyphenator_mut().exceptions_mut().has_room_for(&word, &room) {
                let message = Message::new("the list of .hw words is full")
                    .hinted(format!("it holds {} characters; use \\%", room.exceptions));
                return reader.input().report(message.worded("Exception word list full.\n"), f);
            }
            match reader.next(f)?.code() {
                Some(b' ' | b'\n') => break,
                Some(b'-') => follows_hyphen = true,
                Some(letter) => word.push(letter, std::mem::take(&mut follows_hyphen)),
                None => {}
            }
        }
        f.filler.hyphenator_mut().exceptions_mut().add(word);
    }
    Ok(())
}

pub fn environment(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let number = reader.count_operand(f)?.map(|number| usize::try_from(number).unwrap_or(usize::MAX));
    switch_environment(f, reader, number)
}

/// Switches to an environment, or without a number goes back to the one before.
pub fn switch_environment(f: &mut Formatter, reader: &mut Reader, number: Option<usize>) -> Flow {
    if let Some(number) = number {
        reader.discard_line(f)?;
        if !f.stores.enter_environment(number) {
            return refuse_environment(f, reader);
        }
    } else {
        f.stores.leave_environment();
    }
    f.filler.switch_to(f.stores.environment_number());
    Ok(())
}

/// After earlier trouble not even the page is finished, for its traps may be what is failing (V7 n5.c, caseev).
fn refuse_environment(f: &mut Formatter, reader: &mut Reader) -> Flow {
    const REFUSED: Status = Status(0o40);
    let message = Message::new("cannot switch to that environment").worded("Cannot do ev.\n");
    let Room { environments, environment_switches, .. } = f.stores.dialect().room;
    let hint = format!(
        "there are {environments}, counted from 0, and at most {environment_switches} switches can wait for their return"
    );
    reader.input().interrupt_with(message.hinted(hint), f)?;
    let had_trouble = f.status != Status::SUCCESS;
    let stop = reader.input_mut().abandon(REFUSED, f);
    Err(if had_trouble { Stop::Aborted } else { stop })
}
