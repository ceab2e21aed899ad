//! Requests about fonts and sizes. A terminal heeds only the choice of font, and underlining.

use std::io::Read;

use super::{Flow, Formatter, Reader};
use crate::charset::fonts;
use crate::host::Asker;
use crate::host::message::{Message, Status};
use crate::nroff::device::{MountedFonts, Size};
use crate::nroff::input::System;
use crate::nroff::read::Unit;
use crate::nroff::stores::{Ligatures, SizeRule};
use crate::nroff::vocabulary::{Font, Name, Stop};

/// Reads a font's name. Ligatures are made here, unlike in most names, so `fi` is no name in troff.
fn font_name(f: &mut Formatter, reader: &mut Reader) -> Flow<Option<Name>> {
    reader.has_operand(f)?;
    reader.name(f)
}

pub fn font(f: &mut Formatter, reader: &mut Reader) -> Flow {
    font_name(f, reader).map(|name| f.stores.select_font(name))
}

fn position_operand(f: &mut Formatter, reader: &mut Reader) -> Flow<Option<Font>> {
    Ok(reader
        .character_operand(f)?
        .and_then(|digit| f.stores.font_position(i16::from(digit) - i16::from(b'0'))))
}

pub fn name_position(f: &mut Formatter, reader: &mut Reader) -> Flow {
    if let Some(position) = position_operand(f, reader)?
        && let Some(name) = reader.name_operand(f)?
    {
        f.stores.characters.change_fonts(|fonts| fonts.rename(position, name));
    }
    Ok(())
}

/// If the font cannot be loaded, the document ends.
pub fn mount(f: &mut Formatter, reader: &mut Reader) -> Flow {
    const NO_FONT: Status = Status(255);
    let Some(position) = position_operand(f, reader)? else {
        let message =
            Message::new(format!(".fp needs a position from 1 to {}", f.stores.dialect().room.fonts));
        return reader.input().report(message.worded("fp: bad font position\n"), f);
    };
    let Some(name) = font_name(f, reader)? else {
        return reader.input().report(Message::new(".fp needs a font").worded("fp: no font name\n"), f);
    };
    let spelling = f.stores.names.spelling(name);
    let spelling = String::from_utf8_lossy(&spelling);
    f.budget.spend_on_system_call()?;
    match load(&spelling, f) {
        Ok(widths) => {
            f.device.note_mounted(position, &spelling);
            f.budget.spend(f.stores.mount(position, name, widths))
        }
        Err(message) => {
            reader.input().report(message, f)?;
            f.fail(NO_FONT);
            Err(Stop::EndOfInput)
        }
    }
}

/// The old system's font if the host has one, or else ours.
fn load(name: &str, f: &mut Formatter) -> Result<fonts::Font, Message> {
    const LONGEST_FILE: u64 = 256;
    let path = format!("/usr/lib/font/ft{name}");
    let file = (!name.contains('/')).then(|| f.host.open(path.as_ref(), Asker::System).ok()).flatten();
    let Some(file) = file else {
        return fonts::Font::built_in(name).cloned().ok_or_else(|| {
            let names = Vec::from_iter(fonts::Font::built_in_names()).join(" ");
            Message::new(format!("there is no font {name}"))
                .worded(format!("Cannot open {path}\n"))
                .hinted(format!("these are built in: {names}"))
        });
    };
    let mut bytes = Vec::new();
    let widths =
        file.take(LONGEST_FILE).read_to_end(&mut bytes).ok().and_then(|_| fonts::Font::from_compiled(&bytes));
    widths.ok_or_else(|| {
        Message::new(format!("{path} is not a whole font")).worded(format!("Cannot read {path}\n"))
    })
}

pub fn underline(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let lines = if reader.has_operand(f)? { reader.partial_count_operand(f)? } else { 1 };
    f.stores.underline(lines);
    Ok(())
}

pub fn underline_continuously(f: &mut Formatter, reader: &mut Reader) -> Flow {
    f.stores.underline_spaces();
    underline(f, reader)
}

pub fn underline_font(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let font = font_name(f, reader)?.and_then(|name| f.stores.characters.font(name));
    let font =
        font.filter(|&font| font != Font::ROMAN || !f.stores.metrics().is_terminal).unwrap_or(Font::ITALIC);
    f.stores.characters.set_underline_font(font);
    f.device.set_underline_font(font);
    Ok(())
}

pub fn point_size(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let wanted = if reader.has_operand(f)? {
        let change = reader.change_operand(Unit::Count, f)?;
        change.map(|change| change.applied_to_count(f.stores.env.fonts().points().get()))
    } else {
        Some(f.stores.env.fonts().points().previous())
    };
    f.stores.select_size(wanted.unwrap_or(0));
    Ok(())
}

pub fn space_size(f: &mut Formatter, reader: &mut Reader) -> Flow {
    match reader.partial_count_operand(f)? {
        0 => {}
        size => f.stores.set_space_size(size as u8 & 0o177),
    }
    Ok(())
}

pub fn ligatures(f: &mut Formatter, reader: &mut Reader) -> Flow {
    f.stores.characters.set_ligatures(Ligatures::All);
    if reader.has_operand(f)? {
        match reader.expression(f)?.so_far(&f.stores) {
            0 => f.stores.characters.set_ligatures(Ligatures::None),
            2 => f.stores.characters.set_ligatures(Ligatures::OfTwo),
            _ => {}
        }
    }
    Ok(())
}

fn change_fonts(f: &mut Formatter, change: impl FnOnce(&mut MountedFonts)) -> Flow {
    f.budget.spend(f.stores.characters.change_fonts(change))
}

pub fn constant_space(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let Some(font) = font_name(f, reader)?.and_then(|name| f.stores.characters.fonts().find(name)) else {
        return Ok(());
    };
    let space = reader.partial_count_operand(f)?;
    change_fonts(f, |fonts| fonts.set_constant_space(font, space, None))?;
    let Some(points) = reader.count_operand(f)? else { return Ok(()) };
    change_fonts(f, |fonts| fonts.set_constant_space(font, space, Some(Size::at_least(points).points)))
}

/// The font that `.bd` or `.fz` is for. If that is S, the font in which it is to apply may follow.
fn font_operands(f: &mut Formatter, reader: &mut Reader) -> Flow<Option<(Font, Option<Font>)>> {
    let mut special = None;
    while let Some(name) = font_name(f, reader)? {
        let fonts = f.stores.characters.fonts();
        match fonts.find(name) {
            None => return Ok(None),
            font if font == fonts.special() => special = font,
            Some(font) => return Ok(Some(special.map_or((font, None), |special| (special, Some(font))))),
        }
    }
    Ok(special.map(|special| (special, None)))
}

pub fn embolden(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let Some((font, within)) = font_operands(f, reader)? else { return Ok(()) };
    let boldness = reader.partial_count_operand(f)?;
    change_fonts(f, |fonts| {
        fonts.set_boldness(font, boldness);
        within.into_iter().for_each(|within| fonts.embolden_special_in(within));
    })
}

pub fn font_size(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let Some((font, within)) = font_operands(f, reader)? else { return Ok(()) };
    let mut rule = SizeRule::default();
    if reader.has_operand(f)? {
        if within.is_some() {
            f.stores.size_special_in(within);
        }
        rule.sign = reader.sign(f)?;
        rule.points = reader.partial_count(f)? as i8;
    } else if Some(font) == f.stores.characters.fonts().special() {
        f.stores.size_special_in(None);
    }
    f.stores.set_size_rule(font, rule);
    Ok(())
}
