//! Defining and translating characters and fonts.

use super::{Flow, Formatter, Reader};
use crate::charset::fonts;
use crate::nroff::stores::{Character, Glyph};
use crate::nroff::vocabulary::code;

/// A space or a signal to the formatter cannot be given a text.
fn definable_operand(f: &mut Formatter, reader: &mut Reader) -> Flow<Option<Character>> {
    let is_signal = |character| matches!(character, Character::Code(..=b' ' | code::FIRST_CARRIER..));
    Ok(reader.any_character_operand(f)?.filter(|&character| !is_signal(character)))
}

pub fn define(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let Some(character) = definable_operand(f, reader)? else { return Ok(()) };
    reader.copy_string(f).map(|()| f.stores.define_character(character, Some(reader.copied())))
}

pub fn define_if_lacking(f: &mut Formatter, reader: &mut Reader) -> Flow {
    match definable_operand(f, reader)? {
        Some(character) if matches!(f.stores.glyph(character), Glyph::Unknown) => {
            reader.copy_string(f).map(|()| f.stores.define_character(character, Some(reader.copied())))
        }
        _ => Ok(()),
    }
}

pub fn remove(f: &mut Formatter, reader: &mut Reader) -> Flow {
    while let Some(character) = reader.any_character_operand(f)? {
        f.stores.define_character(character, None);
    }
    Ok(())
}

/// An odd character at the end becomes a space. A space itself stays what it is.
pub fn translate(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let mut next = reader.any_character_operand(f)?;
    while let Some(from) = next {
        let to = reader.next_character(f)?.unwrap_or(Character::Code(b' '));
        if !matches!(from, Character::Code(..=b' ')) {
            f.stores.translate_character(from, to);
        }
        reader.check_storage(0, f)?;
        next = reader.next_character(f)?;
    }
    Ok(())
}

pub fn translate_font(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let Some(from) = reader.name_operand(f)? else { return Ok(()) };
    reader.name_operand(f).map(|to| f.stores.translate_font(from, to))
}

/// A font that the typesetter never had, or a position that it lacks, is no reason to stop.
pub fn font_position(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let position = reader.count_operand(f)?.and_then(|number| f.stores.font_position(number));
    let Some((position, name)) = position.zip(reader.name_operand(f)?) else { return Ok(()) };
    let spelling = f.stores.names.spelling(name);
    let spelling = String::from_utf8_lossy(&spelling);
    let work = match fonts::Font::built_in(&spelling) {
        Some(widths) => {
            f.device.note_mounted(position, &spelling);
            f.stores.mount(position, name, widths.clone())
        }
        None => 0,
    };
    f.budget.spend(work)
}

pub fn save_escape(f: &mut Formatter, _: &mut Reader) -> Flow {
    f.control.saved_escape = Some(f.stores.characters.escape());
    Ok(())
}

pub fn restore_escape(f: &mut Formatter, _: &mut Reader) -> Flow {
    f.stores.characters.set_escape(f.control.saved_escape.unwrap_or(Some(b'\\')));
    Ok(())
}
