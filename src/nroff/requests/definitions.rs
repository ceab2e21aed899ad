//! Defining, renaming, removing and listing macros and strings.

use std::rc::Rc;

use crate::message::Message;
use crate::nroff::alphabet::Plain;
use crate::nroff::cell::Cell;
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::macros::BLOCK;
use crate::nroff::name::Name;

const USUAL_END: Name = Name::single(b'.');

pub fn define_macro(f: &mut Formatter) -> Flow {
    let Some(name) = f.name_operand()? else { return Ok(()) };
    read_block(f, |f| replace(f, name))
}

pub fn append_to_macro(f: &mut Formatter) -> Flow {
    let Some(name) = f.name_operand()? else { return Ok(()) };
    read_block(f, |f| append(f, name))
}

pub fn ignore(f: &mut Formatter) -> Flow {
    read_block(f, |_| {})
}

pub fn define_string(f: &mut Formatter) -> Flow {
    let Some(name) = f.name_operand()? else { return Ok(()) };
    f.copying(read_string).map(|()| replace(f, name))
}

pub fn append_to_string(f: &mut Formatter) -> Flow {
    let Some(name) = f.name_operand()? else { return Ok(()) };
    f.copying(read_string).map(|()| append(f, name))
}

pub fn replace(f: &mut Formatter, name: Name) {
    f.macros.define(name, &f.control.text);
}

fn append(f: &mut Formatter, name: Name) {
    let (Some(handle), Some(old)) = (f.macros.handle(name), f.macros.text(name)) else {
        return replace(f, name);
    };
    let old_if_being_read = (Rc::strong_count(old) > 1).then_some(Rc::as_ptr(old));
    f.macros.append(handle, &[Cell::GAP]);
    f.macros.append(handle, &f.control.text);
    if let Some((old, new)) = old_if_being_read.zip(f.macros.text(name)) {
        f.input.follow_append(old, new);
    }
}

/// Keeps `cell` and the plain text after it.
fn keep(f: &mut Formatter, cell: Cell) -> Flow {
    f.control.text.push(cell);
    f.take_plain(Plain::TO_READ, usize::MAX, |f| &mut f.control.text);
    f.check_storage(f.control.text.len())
}

fn read_string(f: &mut Formatter) -> Flow {
    f.control.text.clear();
    f.has_operand()?;
    let mut cell = f.next()?;
    if cell.is(b'"') {
        cell = f.next()?;
    }
    while !cell.is(b'\n') {
        keep(f, cell)?;
        cell = f.next()?;
    }
    Ok(())
}

/// Reads lines up to the end mark and has them stored. A mark other than `..` is then called.
fn read_block(f: &mut Formatter, store: impl FnOnce(&mut Formatter)) -> Flow {
    let end = f.name_operand()?.unwrap_or(USUAL_END);
    f.discard_line()?;
    f.control.text.clear();
    f.reader.at_line_end = false;
    f.copying(|f| {
        while !read_line_unless_end(f, end)? {}
        Ok(())
    })?;
    store(f);
    if end == USUAL_END { Ok(()) } else { f.invoke(end) }
}

/// Keeps a line, or finds the end mark. That is a dot and the name with nothing between, whatever `.cc` says.
fn read_line_unless_end(f: &mut Formatter, end: Name) -> Flow<bool> {
    let (start, [first, second]) = (f.control.text.len(), end.letters());
    let (mut cell, mut matched) = (f.next()?, 0);
    while [b'.', first].get(matched).is_some_and(|&expected| cell.is(expected)) {
        f.control.text.push(cell);
        (cell, matched) = (f.next()?, matched + 1);
    }
    if matched == 2 {
        if if second == 0 { ends_name(f, cell)? } else { cell.is(second) } {
            f.control.text.truncate(start);
            return Ok(true);
        }
        // V7 keeps the character that it looked at, and then often reads it again: `...` is stored as `....`.
        f.control.text.push(cell);
        cell = f.next()?;
    }
    while !cell.is(b'\n') {
        keep(f, cell)?;
        cell = f.next()?;
    }
    f.control.text.push(cell);
    f.reader.at_line_end = false;
    f.check_storage(f.control.text.len()).map(|()| false)
}

/// Whether `cell` cannot be part of a name. It is left to be read again.
fn ends_name(f: &mut Formatter, cell: Cell) -> Flow<bool> {
    f.input.unread(cell);
    let letter = f.read_name_letter()?;
    f.input.unread(cell);
    Ok(letter.is_none())
}

pub fn remove(f: &mut Formatter) -> Flow {
    while let Some(name) = f.name_operand()? {
        f.macros.remove(name);
    }
    Ok(())
}

pub fn rename(f: &mut Formatter) -> Flow {
    if let Some(old) = f.name_operand()?.filter(|&old| f.macros.meaning(old).is_some())
        && let Some(new) = f.name_operand()?
    {
        f.macros.rename(old, new);
    }
    Ok(())
}

/// Sizes are in blocks of 128 characters. With any operand, only the total is told.
pub fn print_names(f: &mut Formatter) -> Flow {
    let only_total = f.has_operand()?;
    let sizes: Vec<_> =
        f.macros.texts().map(|(name, body)| (name, (body.cells().len() + 1) / BLOCK + 1)).collect();
    let mut report = Vec::new();
    for (name, blocks) in sizes.iter().filter(|_| !only_total) {
        report.extend(name.letters().map(|letter| if letter == 0 { b' ' } else { letter }));
        report.extend(format!(" {blocks}\n").bytes());
    }
    if only_total || sizes.len() > 1 {
        report.extend(format!("{}\n", sizes.iter().map(|(_, blocks)| blocks).sum::<usize>()).bytes());
    }
    f.spend(sizes.len())?;
    f.report(Message::verbatim(report))
}
