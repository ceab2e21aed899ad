//! Files and messages. No request of the later edition runs a program or writes a file.

use super::{Flow, Formatter, Reader};
use crate::host::message::Message;
use crate::nroff::formatter::requests::system;
use crate::nroff::packages;

/// If the file cannot be opened, the document goes on.
pub fn source(f: &mut Formatter, reader: &mut Reader) -> Flow {
    system::try_to_open(f, reader)?.map_or(Ok(()), |source| system::read_next(source, f, reader))
}

/// `.mso` reads only our own files. Pages ask for others, such as those for a language's hyphenation, and do without
/// them.
pub fn macro_file(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let name = reader.file_operand(f)?;
    f.budget.spend_on_system_call()?;
    let has_room = reader.input().sourced_files() < f.stores.dialect().room.sourced_files;
    match packages::open_later(&name, f.host).filter(|_| has_room) {
        Some(source) => system::read_next(source.seen_before(true), f, reader),
        None => Ok(()),
    }
}

pub fn refuse(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.input().report(Message::new("a request to run a program or write a file is ignored"), f)
}

/// Shows the rest of the line to the user. A quote at its start is dropped, and keeps the spaces after it.
fn tell(end: &str, f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.copy_string(f)?;
    let words: Vec<u8> = reader.copied().iter().map(|cell| cell.low_byte()).chain(end.bytes()).collect();
    reader.input().interrupt_with(Message::verbatim(words), f)
}

pub fn message(f: &mut Formatter, reader: &mut Reader) -> Flow {
    tell("\n", f, reader)
}

pub fn message_without_newline(f: &mut Formatter, reader: &mut Reader) -> Flow {
    tell("", f, reader)
}
