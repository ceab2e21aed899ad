//! Requests that reach outside the document: files, pipes, the keyboard and messages.

use std::path::Path;
use std::rc::Rc;

use crate::input::Source;
use crate::message::{Message, Status};
use crate::nroff::body::Body;
use crate::nroff::cell::Cell;
use crate::nroff::formatter::{Flow, Formatter, Stop};
use crate::nroff::input::worded_unless_ours;

/// The file that the operand names. Without it, the document ends.
fn open_operand(f: &mut Formatter) -> Flow<Source> {
    let name = f.file_operand()?;
    let original = format!("can't open file {name}\n");
    let message = match f.open_named(&name)? {
        Ok(source) if f.files.can_nest() => return Ok(source),
        Ok(_) => Message::new(format!("cannot read {name}: files nest only five deep")).worded(original),
        Err(error) => {
            worded_unless_ours(Message::new(format!("cannot open {name}: {error}")), &error, original)
        }
    };
    f.report(
        message.hinted("a path is taken from the current folder; with --root, an absolute one from there"),
    )?;
    Err(f.end_with(Status::UNREADABLE))
}

pub fn source(f: &mut Formatter) -> Flow {
    let source = open_operand(f)?;
    f.discard_line()?;
    f.nest_file(source);
    f.reader.keeps_line = true;
    Ok(())
}

pub fn next_file(f: &mut Formatter) -> Flow {
    let name = f.file_operand()?;
    f.switch_file(&name)?;
    f.input.unwind();
    f.input.set_mid_line(false);
    f.reader.at_line_end = true;
    Ok(())
}

/// The file goes to the terminal as it is, ahead of any line that is still being filled.
pub fn copy_file(f: &mut Formatter) -> Flow {
    f.typist.outlet.flush()?;
    let mut source = open_operand(f)?;
    while let bytes @ [_, ..] = source.next_undecoded(f.host) {
        f.typist.outlet.bytes.extend(bytes);
        f.typist.outlet.flush()?;
        f.spend(bytes.len())?;
    }
    if source.has_failed() { Err(f.end_with(Status::UNREADABLE)) } else { Ok(()) }
}

pub fn pipe(f: &mut Formatter) -> Flow {
    if f.policy.is_safe {
        return Ok(());
    }
    let program = if f.typist.outlet.can_pipe() { f.file_operand()? } else { String::new() };
    if program.is_empty() {
        let message = Message::new(".pi needs a program, and must come before any output");
        return f.report(message.worded("Pipe not created.\n"));
    }
    if program.rsplit('/').next() == Some("col") {
        f.typist.outlet.pipe_to_col();
        return Ok(());
    }
    match f.host.filter(Path::new(&program)) {
        Ok(filter) => f.typist.outlet.pipe_to(filter),
        Err(error) => {
            f.ending.status.0 |= Status::UNREADABLE.0;
            f.report(Message::new(format!("the output is not piped to {program}: {error}")))?;
        }
    }
    Ok(())
}

pub fn read_insertion(f: &mut Formatter) -> Flow {
    if f.policy.is_safe {
        return Ok(());
    }
    let prompt = f.file_operand()?;
    f.call_with_arguments(|f| {
        if f.options.hides_insertions {
            f.typist.outlet.flush()?;
        }
        f.spend_on_system_call()?;
        let typed = f.host.insertion(&prompt, f.options.hides_insertions);
        f.budget.earn(typed.len());
        Ok(Rc::new(Body::new(typed.iter().map(|&byte| Cell::bare(byte & 0o177)).collect())))
    })
}

pub fn terminal_message(f: &mut Formatter) -> Flow {
    const MAX_LENGTH: usize = 254;
    let mut words = Vec::new();
    f.copying(|f| {
        f.has_operand()?;
        while words.len() < MAX_LENGTH && words.last() != Some(&b'\n') {
            words.push(f.next()?.low_byte());
        }
        Ok(())
    })?;
    words.extend((words.len() == MAX_LENGTH).then_some(b'\n'));
    f.interrupt_with(Message::verbatim(words))
}

/// The status does not tell that the document gave up.
pub fn abort(f: &mut Formatter) -> Flow {
    if !f.copying(Formatter::has_operand)? {
        f.interrupt_with(Message::verbatim("User Abort."))?;
    }
    terminal_message(f).and(Err(Stop::Finished))
}

pub fn exit(_: &mut Formatter) -> Flow {
    Err(Stop::EndOfInput)
}

pub fn flush(f: &mut Formatter) -> Flow {
    f.break_line()?;
    f.spend_on_system_call()?;
    f.typist.outlet.flush()
}
