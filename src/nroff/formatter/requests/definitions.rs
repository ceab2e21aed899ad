//! Defining, renaming, removing and listing macros and strings.

use std::rc::Rc;

use super::{Flow, Formatter, Reader};
use crate::host::message::Message;
use crate::nroff::read::USUAL_END;
use crate::nroff::stores::BLOCK;
use crate::nroff::vocabulary::{Cell, Name};

/// What is done with the text that the reader has just copied.
pub type Store = fn(&mut Formatter, &mut Reader, Name);

pub fn define_macro(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.name_operand(f)?.map_or(Ok(()), |name| copy_lines(f, reader, Some((replace, name))))
}

pub fn append_to_macro(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.name_operand(f)?.map_or(Ok(()), |name| copy_lines(f, reader, Some((append, name))))
}

pub fn ignore(f: &mut Formatter, reader: &mut Reader) -> Flow {
    // Unlike the end of a definition, this may begin with a ligature, and is then no name.
    reader.has_operand(f)?;
    reader.name(f).and_then(|end| copy_lines_before(end, f, reader, None))
}

pub fn define_string(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let Some(name) = reader.name_operand(f)? else { return Ok(()) };
    reader.copy_string(f).map(|()| replace(f, reader, name))
}

pub fn append_to_string(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let Some(name) = reader.name_operand(f)? else { return Ok(()) };
    reader.copy_string(f).map(|()| append(f, reader, name))
}

fn copy_lines(f: &mut Formatter, reader: &mut Reader, store: Option<(Store, Name)>) -> Flow {
    reader.name_operand(f).and_then(|end| copy_lines_before(end, f, reader, store))
}

/// An end mark other than `..` is called, once the lines before it are stored.
pub fn copy_lines_before(
    end: Option<Name>,
    f: &mut Formatter,
    reader: &mut Reader,
    store: Option<(Store, Name)>,
) -> Flow {
    let end = end.unwrap_or(USUAL_END);
    reader.copy_lines(end, f)?;
    if let Some((store, name)) = store {
        store(f, reader, name);
    }
    if end == USUAL_END { Ok(()) } else { reader.deeper(f, |reader, f| f.invoke(end, reader)) }
}

pub fn replace(f: &mut Formatter, reader: &mut Reader, name: Name) {
    f.stores.macros.define(name, reader.copied());
}

pub fn append(f: &mut Formatter, reader: &mut Reader, name: Name) {
    let macros = &mut f.stores.macros;
    let (Some(handle), Some(old)) = (macros.handle(name), macros.text(name)) else {
        return replace(f, reader, name);
    };
    let old_if_being_read = (Rc::strong_count(old) > 1).then_some(Rc::as_ptr(old));
    macros.append(handle, &[Cell::GAP]);
    macros.append(handle, reader.copied());
    if let Some((old, new)) = old_if_being_read.zip(macros.text(name)) {
        reader.input_mut().follow_append(old, new);
    }
}

pub fn remove(f: &mut Formatter, reader: &mut Reader) -> Flow {
    while let Some(name) = reader.name_operand(f)? {
        f.stores.macros.remove(name);
    }
    Ok(())
}

pub fn rename(f: &mut Formatter, reader: &mut Reader) -> Flow {
    if let Some(old) = reader.name_operand(f)?.filter(|&old| f.stores.macros.meaning(old).is_some())
        && let Some(new) = reader.name_operand(f)?
    {
        f.stores.macros.rename(old, new);
    }
    Ok(())
}

/// Sizes are in blocks of 128 characters. With any operand, only the total is told.
pub fn print_names(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let only_total = reader.has_operand(f)?;
    let sizes: Vec<_> =
        f.stores.macros.texts().map(|(name, body)| (name, (body.cells().len() + 1) / BLOCK + 1)).collect();
    let mut report = String::new();
    for &(name, blocks) in sizes.iter().filter(|_| !only_total) {
        report += &format!("{:2} {blocks}\n", String::from_utf8_lossy(&f.stores.names.spelling(name)));
    }
    if only_total || sizes.len() > 1 {
        report += &format!("{}\n", sizes.iter().map(|(_, blocks)| blocks).sum::<usize>());
    }
    f.budget.spend(sizes.len())?;
    reader.input().report(Message::verbatim(report), f)
}
