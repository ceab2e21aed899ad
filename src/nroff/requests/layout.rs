//! Requests that shape lines: filling, margins, spacing, tabs, hyphenation and environments.

use crate::message::{Message, Status};
use crate::nroff::environment::{Adjustment, Alignment, HyphenationMode};
use crate::nroff::formatter::{Flow, Formatter, Stop};
use crate::nroff::hyphenation::{Exception, Hyphenator};
use crate::nroff::read::{TabAlignment, TabStops, Unit};
use crate::units::Length;

pub fn break_line(f: &mut Formatter) -> Flow {
    f.break_line()
}

pub fn fill(f: &mut Formatter) -> Flow {
    f.break_line()?;
    f.env.fill_requests = f.env.fill_requests.wrapping_add(1);
    f.env.line.is_continued = false;
    Ok(())
}

pub fn no_fill(f: &mut Formatter) -> Flow {
    f.break_line()?;
    f.env.fill_requests = 0;
    Ok(())
}

pub fn adjust(f: &mut Formatter) -> Flow {
    let on = |alignment| Adjustment { is_on: true, alignment };
    let chosen = match f.character_operand()? {
        Some(b'b' | b'n') => Some(on(Alignment::Both)),
        Some(b'c') => Some(on(Alignment::Centre)),
        Some(b'r') => Some(on(Alignment::Right)),
        Some(b'l') => Some(Adjustment { is_on: false, alignment: Alignment::Both }),
        other => other.and_then(|digit| Adjustment::from_register_value(digit.checked_sub(b'0')?)),
    };
    f.env.adjustment = chosen.unwrap_or(on(f.env.adjustment.alignment));
    Ok(())
}

pub fn no_adjust(f: &mut Formatter) -> Flow {
    f.env.adjustment.is_on = false;
    Ok(())
}

pub fn centre(f: &mut Formatter) -> Flow {
    let lines = f.count_operand()?.map_or(1, |lines| lines.max(0));
    f.break_line()?;
    f.env.centred_lines = lines;
    Ok(())
}

pub fn indent(f: &mut Formatter) -> Flow {
    let indent = f.setting_operand(Unit::Ems, f.env.indent.get(), Length::ZERO)?;
    set_indent(f, indent)
}

pub fn set_indent(f: &mut Formatter, indent: Option<Length>) -> Flow {
    f.break_line()?;
    f.env.indent.set_or_revert(indent);
    if f.env.line.is_empty() {
        f.env.line.indent = f.env.indent.get();
        f.env.prepare_line();
    }
    Ok(())
}

pub fn temporary_indent(f: &mut Formatter) -> Flow {
    let indent = f.setting_operand(Unit::Ems, f.env.indent.get(), Length::ZERO)?;
    set_temporary_indent(f, indent)
}

pub fn set_temporary_indent(f: &mut Formatter, indent: Option<Length>) -> Flow {
    if let Some(indent) = indent {
        f.break_line()?;
        f.env.temporary_indent = Some(indent);
        f.env.prepare_line();
    }
    Ok(())
}

pub const SHORTEST_LINE: Length = Length(Length::INCH.0 / 10);

pub fn line_length(f: &mut Formatter) -> Flow {
    f.setting_operand(Unit::Ems, f.env.line_length.get(), SHORTEST_LINE)
        .map(|length| set_line_length(f, length))
}

pub fn set_line_length(f: &mut Formatter, length: Option<Length>) {
    f.env.line_length.set_or_revert(length);
    f.env.prepare_line();
}

pub fn line_spacing(f: &mut Formatter) -> Flow {
    let lines = f.setting_operand(Unit::Count, Length(f.env.line_spacing.get()), Length(1))?;
    f.env.line_spacing.set_or_revert(lines.map(|lines| lines.0));
    Ok(())
}

pub fn vertical_spacing(f: &mut Formatter) -> Flow {
    let (change, spacing) = (f.change_operand(Unit::Points)?, &mut f.env.vertical_spacing);
    let wanted = change.map_or(spacing.previous(), |change| change.applied_to(spacing.get()));
    spacing.set_or_revert(Some(wanted.max(f.metrics.vertical_step)));
    Ok(())
}

/// Whatever character follows a stop is taken for its alignment.
pub fn tab_stops(f: &mut Formatter) -> Flow {
    f.env.tab_stops.end_at(0);
    let mut count = 0;
    while count < TabStops::MAX && f.has_operand()? {
        let base = f.env.tab_stops.base_for(count, f.options.edition);
        let position = f.setting_operand(Unit::Ems, base, Length::ZERO)?.unwrap_or_default();
        let alignment = match f.input.take_unread().and_then(|cell| cell.code()) {
            Some(b'C') => TabAlignment::Centre,
            Some(b'R') => TabAlignment::Right,
            _ => TabAlignment::Left,
        };
        f.env.tab_stops.set(count, position, alignment);
        count += 1;
    }
    f.env.tab_stops.end_at(count);
    Ok(())
}

pub fn margin_character(f: &mut Formatter) -> Flow {
    let margin = &mut f.env.margin;
    margin.cell = margin.cell.filter(|_| !margin.was_printed);
    (margin.is_on, margin.was_printed) = (false, false);
    if f.has_operand()? {
        (f.env.margin.cell, f.env.margin.is_on) = (Some(f.next()?), true);
        if let Some(gap) = f.length_operand(Unit::Ems)? {
            f.env.margin.gap = gap.max(Length::ZERO);
        }
    }
    Ok(())
}

pub fn hyphenate(f: &mut Formatter) -> Flow {
    f.env.hyphenation = HyphenationMode::from_bits_retain(f.count_operand()?.map_or(1, |mode| mode.max(0)));
    Ok(())
}

pub fn no_hyphenation(f: &mut Formatter) -> Flow {
    f.env.hyphenation = HyphenationMode::empty();
    Ok(())
}

pub fn hyphenation_threshold(f: &mut Formatter) -> Flow {
    f.hyphenator.threshold =
        if f.has_operand()? { f.partial_count_operand()? } else { Hyphenator::USUAL_THRESHOLD };
    Ok(())
}

pub fn hyphenated_words(f: &mut Formatter) -> Flow {
    // A hyphen at the end of one word carries over to the start of the next.
    let mut follows_hyphen = false;
    while f.has_operand()? {
        let mut word = Exception::default();
        loop {
            if !f.hyphenator.exceptions.has_room_for(&word) {
                let message =
                    Message::new("the list of .hw words is full").hinted("it holds 126 characters; use \\%");
                return f.report(message.worded("Exception word list full.\n"));
            }
            match f.next()?.code() {
                Some(b' ' | b'\n') => break,
                Some(b'-') => follows_hyphen = true,
                Some(letter) => word.push(letter, std::mem::take(&mut follows_hyphen)),
                None => {}
            }
        }
        f.hyphenator.exceptions.add(word);
    }
    Ok(())
}

pub fn environment(f: &mut Formatter) -> Flow {
    if let Some(number) = f.count_operand()? {
        f.discard_line()?;
        if !f.environments.enter(number, &mut f.env) {
            return refuse_environment(f);
        }
    } else {
        f.environments.leave(&mut f.env);
    }
    f.alphabet.set_optional_hyphen(f.env.optional_hyphen);
    Ok(())
}

/// After earlier trouble not even the page is finished, for its traps may be what is failing.
fn refuse_environment(f: &mut Formatter) -> Flow {
    const REFUSED: Status = Status(0o40);
    let message = Message::new("cannot switch to that environment").worded("Cannot do ev.\n");
    f.interrupt_with(
        message.hinted("there are three, 0 to 2, and at most ten switches can wait for their return"),
    )?;
    let had_trouble = f.ending.status != Status::SUCCESS;
    let stop = f.abandon_with(REFUSED);
    Err(if had_trouble { Stop::Finished } else { stop })
}
