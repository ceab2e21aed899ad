//! Second names, names that are held in strings, and the editing of strings.

use super::definitions::{self, Store};
use super::{Flow, Formatter, Reader};
use crate::nroff::vocabulary::{Cell, Name};

fn two_names(f: &mut Formatter, reader: &mut Reader) -> Flow<Option<(Name, Name)>> {
    Ok(reader.name_operand(f)?.zip(reader.name_operand(f)?))
}

pub fn alias(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let Some((new, old)) = two_names(f, reader)? else { return Ok(()) };
    f.budget.spend(f.stores.macros.text(old).map_or(0, |body| body.cells().len()))?;
    f.stores.macros.alias(new, old);
    reader.check_storage(0, f)
}

pub fn alias_register(f: &mut Formatter, reader: &mut Reader) -> Flow {
    two_names(f, reader)
        .map(|names| names.into_iter().for_each(|(new, old)| f.stores.registers.alias(new, old)))
}

pub fn rename_register(f: &mut Formatter, reader: &mut Reader) -> Flow {
    two_names(f, reader)
        .map(|names| names.into_iter().for_each(|(old, new)| f.stores.registers.rename(old, new)))
}

/// The string that the next operand names, without the marks that appending has left in it.
fn string_operand(f: &mut Formatter, reader: &mut Reader) -> Flow<Option<(Name, Vec<Cell>)>> {
    let Some(name) = reader.name_operand(f)? else { return Ok(None) };
    let Some(body) = f.stores.macros.text(name) else { return Ok(None) };
    f.budget.spend(body.cells().len())?;
    Ok(Some((name, body.cells().iter().copied().filter(|&cell| cell != Cell::GAP).collect())))
}

/// The name that is held in the string that the next operand names.
fn indirect_name(f: &mut Formatter, reader: &mut Reader) -> Flow<Option<Name>> {
    let Some((_, text)) = string_operand(f, reader)? else { return Ok(None) };
    let spelling = Vec::from_iter(text.iter().map_while(|cell| cell.code().filter(u8::is_ascii_graphic)));
    Ok((!spelling.is_empty()).then(|| f.stores.names.intern(&spelling)))
}

fn copy_indirectly(store: Store, f: &mut Formatter, reader: &mut Reader) -> Flow {
    let (name, end) = (indirect_name(f, reader)?, indirect_name(f, reader)?);
    name.map_or(Ok(()), |name| definitions::copy_lines_before(end, f, reader, Some((store, name))))
}

pub fn define_indirectly(f: &mut Formatter, reader: &mut Reader) -> Flow {
    copy_indirectly(definitions::replace, f, reader)
}

pub fn append_indirectly(f: &mut Formatter, reader: &mut Reader) -> Flow {
    copy_indirectly(definitions::append, f, reader)
}

pub fn length(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let Some(name) = reader.name_operand(f)? else { return Ok(()) };
    reader.copy_string(f).map(|()| reader.set_register(name, reader.copied().len() as i32, f))
}

/// Keeps the characters from one place to another, which are counted from zero, or back from -1.
pub fn substring(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let Some((name, text)) = string_operand(f, reader)? else { return Ok(()) };
    let Some(first) = reader.count_operand(f)? else { return Ok(()) };
    let (last, length) = (reader.count_operand(f)?.unwrap_or(-1), text.len() as isize);
    let [first, last] = [first, last].map(|at| isize::from(at) + if at < 0 { length } else { 0 });
    let [start, end] = [first.min(last), first.max(last) + 1].map(|at| at.clamp(0, length) as usize);
    f.stores.macros.define(name, &text[start..end]);
    Ok(())
}

/// Removes the last character. The marks that appending leaves are kept, because in a diversion such a cell may be a
/// number.
pub fn chop(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let Some(name) = reader.name_operand(f)? else { return Ok(()) };
    let Some(body) = f.stores.macros.text(name).cloned() else { return Ok(()) };
    let last = body.cells().iter().rposition(|&cell| cell != Cell::GAP).unwrap_or(0);
    f.stores.macros.define(name, &body.cells()[..last]);
    f.budget.spend(last)
}

fn change_case(change: fn(&u8) -> u8, f: &mut Formatter, reader: &mut Reader) -> Flow {
    if let Some((name, mut text)) = string_operand(f, reader)? {
        for cell in &mut text {
            *cell = cell.bare_code().map_or(*cell, |code| Cell::bare(change(&code)));
        }
        f.stores.macros.define(name, &text);
    }
    Ok(())
}

pub fn to_upper_case(f: &mut Formatter, reader: &mut Reader) -> Flow {
    change_case(u8::to_ascii_uppercase, f, reader)
}

pub fn to_lower_case(f: &mut Formatter, reader: &mut Reader) -> Flow {
    change_case(u8::to_ascii_lowercase, f, reader)
}
