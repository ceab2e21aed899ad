//! Requests that reach outside the document: files, pipes, the keyboard and messages.

use std::path::Path;
use std::rc::Rc;

use super::{Flow, Formatter, Reader};
use crate::host::message::{Message, Status};
use crate::nroff::input::{System, open_named, worded_unless_ours};
use crate::nroff::stores::Body;
use crate::nroff::vocabulary::{Cell, Name, Stop};
use crate::source::input::Source;

/// Ends the input because a file cannot be read. The page is still finished as usual.
fn end_for_want_of_file(f: &mut Formatter) -> Stop {
    f.fail(Status::UNREADABLE);
    Stop::EndOfInput
}

/// The file that the operand names. If there is none, the user has been told.
pub fn try_to_open(f: &mut Formatter, reader: &mut Reader) -> Flow<Option<Source>> {
    let (name, most) = (reader.file_operand(f)?, f.stores.dialect().room.sourced_files);
    let original = format!("can't open file {name}\n");
    let message = match open_named(&name, f)? {
        Ok(source) if reader.input().sourced_files() < most => return Ok(Some(source)),
        Ok(_) => Message::new(format!("cannot read {name}: files nest only {most} deep")).worded(original),
        Err(error) => {
            worded_unless_ours(Message::new(format!("cannot open {name}: {error}")), &error, original)
        }
    };
    let hint = "a path is taken from the current folder; with --root, an absolute one from there";
    f.fail(Status::UNREADABLE);
    reader.input().report(message.hinted(hint), f).map(|()| None)
}

/// Opens the file that the operand names. If that fails, the document ends.
fn open_operand(f: &mut Formatter, reader: &mut Reader) -> Flow<Source> {
    try_to_open(f, reader)?.ok_or(Stop::EndOfInput)
}

pub fn source(f: &mut Formatter, reader: &mut Reader) -> Flow {
    open_operand(f, reader).and_then(|source| read_next(source, f, reader))
}

/// Makes `source` the next thing to be read after this line.
pub fn read_next(source: Source, f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.discard_line(f)?;
    reader.input_mut().nest_file(source);
    reader.keep_line(true);
    Ok(())
}

/// Goes on in the file that is named, or without a name in the next input.
pub fn next_file(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let (name, input) = (reader.file_operand(f)?, reader.input_mut());
    match name.as_str() {
        "" => input.end_file(f)?,
        name => input.switch_file(name, f)?,
    }
    input.unwind();
    input.set_mid_line(false);
    reader.end_line();
    Ok(())
}

/// The file goes to the device as it is, ahead of any line that is still being filled.
pub fn copy_file(f: &mut Formatter, reader: &mut Reader) -> Flow {
    f.flush()?;
    let mut source = open_operand(f, reader)?;
    while let bytes @ [_, ..] = source.next_undecoded(f.host) {
        f.device.copy(bytes, f.outlet.buffer());
        f.outlet.flush()?;
        f.budget.spend(bytes.len())?;
    }
    if source.has_failed() { Err(end_for_want_of_file(f)) } else { f.flush() }
}

pub fn pipe(f: &mut Formatter, reader: &mut Reader) -> Flow {
    if f.host.policy().is_safe {
        return Ok(());
    }
    let program = if f.outlet.can_pipe() { reader.file_operand(f)? } else { String::new() };
    if program.is_empty() {
        let message = Message::new(".pi needs a program, and must come before any output");
        return reader.input().report(message.worded("Pipe not created.\n"), f);
    }
    if program.rsplit('/').next() == Some("col") {
        f.outlet.pipe_to_col();
        return Ok(());
    }
    match f.host.filter(Path::new(&program)) {
        Ok(filter) => f.outlet.pipe_to(filter),
        Err(error) => {
            f.fail(Status::UNREADABLE);
            reader
                .input()
                .report(Message::new(format!("the output is not piped to {program}: {error}")), f)?;
        }
    }
    Ok(())
}

pub fn read_insertion(f: &mut Formatter, reader: &mut Reader) -> Flow {
    if f.host.policy().is_safe {
        return Ok(());
    }
    let (prompt, call) = (reader.file_operand(f)?, reader.arguments(f)?);
    if f.options.hides_insertions {
        f.flush()?;
    }
    f.budget.spend_on_system_call()?;
    let typed = f.host.insertion(&prompt, f.options.hides_insertions);
    f.budget.check_storage(typed.len())?;
    f.budget.earn(typed.len());
    f.enter_macro(
        Name::pair(*b"rd"),
        Rc::new(Body::new(typed.iter().map(|&byte| Cell::bare(byte & 0o177)).collect())),
        call,
        reader,
    )
}

pub fn terminal_message(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let (mut words, longest) = (Vec::new(), f.stores.dialect().room.message);
    reader.copying(|reader| {
        reader.has_operand(f)?;
        while words.len() < longest && words.last() != Some(&b'\n') {
            words.push(reader.next(f)?.low_byte());
        }
        Ok(())
    })?;
    words.extend((words.len() == longest).then_some(b'\n'));
    reader.input().interrupt_with(Message::verbatim(words), f)
}

/// The status does not tell that the document gave up (V7 n5.c, caseab).
pub fn abort(f: &mut Formatter, reader: &mut Reader) -> Flow {
    if !reader.copying(|reader| reader.has_operand(f))? {
        reader.input().interrupt_with(Message::verbatim("User Abort."), f)?;
    }
    terminal_message(f, reader).and(Err(Stop::Aborted))
}

pub fn exit(_: &mut Formatter, _: &mut Reader) -> Flow {
    Err(Stop::EndOfInput)
}

pub fn flush(f: &mut Formatter, reader: &mut Reader) -> Flow {
    f.break_line(reader)?;
    f.budget.spend_on_system_call()?;
    f.flush()
}
