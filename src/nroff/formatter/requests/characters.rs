//! Requests about the characters that have special jobs.

use super::{Flow, Formatter, Reader};
use crate::nroff::stores::Role;
use crate::nroff::vocabulary::code;

pub fn control(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.character_operand(f).map(|code| f.stores.env.assign(Role::Control, code))
}

pub fn no_break_control(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.character_operand(f).map(|code| f.stores.env.assign(Role::NoBreakControl, code))
}

pub fn escape(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.character_operand(f).map(|code| f.stores.characters.set_escape(code.or(Some(b'\\'))))
}

pub fn escape_off(f: &mut Formatter, _: &mut Reader) -> Flow {
    f.stores.characters.set_escape(None);
    Ok(())
}

pub fn optional_hyphen(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader
        .character_operand(f)
        .map(|code| f.stores.set_optional_hyphen(code.unwrap_or(code::OPTIONAL_HYPHEN)))
}

pub fn tab_fill(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.character_operand(f).map(|code| f.stores.env.assign(Role::TabFill, code))
}

pub fn leader_fill(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.character_operand(f).map(|code| f.stores.env.assign(Role::LeaderFill, code))
}

pub fn field(f: &mut Formatter, reader: &mut Reader) -> Flow {
    f.stores.characters.set_field_delimiter(None);
    let Some(delimiter) = reader.character_operand(f)? else { return Ok(()) };
    f.stores.characters.set_field_delimiter(Some(delimiter));
    if let Some(padding) = reader.character_operand(f)?.filter(|&padding| padding != delimiter) {
        f.stores.characters.set_field_padding(padding);
    }
    Ok(())
}

/// An odd character at the end becomes a space.
pub fn translate(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.suppress_ligatures();
    reader.has_operand(f)?;
    while let Some(from) = reader.next(f)?.code().filter(|&from| from != b'\n')
        && let Some(to) = reader.next(f)?.code()
    {
        f.stores.characters.translate(from, if to == b'\n' { b' ' } else { to });
    }
    Ok(())
}
