//! Loops, and other requests that decide what is read next.
//!
//! A loop is its own text, from the condition on, with a mark after it. It is read as a macro is, and the mark
//! sends the input back to its start.

use std::rc::Rc;

use super::{Flow, Formatter, Reader};
use crate::nroff::formatter::requests::calls;
use crate::nroff::input::Kind;
use crate::nroff::stores::Body;
use crate::nroff::vocabulary::{Cell, code};

/// The newline keeps the loop from being left as soon as its mark has been looked at.
const END: [Cell; 2] = [Cell::bare(code::LOOP), Cell::NEWLINE];

pub fn begin_loop(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.copy_branch(f)?;
    reader.check_storage(reader.copied().len() * (1 + reader.input().depth()), f)?;
    let body = Rc::new(Body::new([reader.copied(), &END].concat()));
    reader.input_mut().enter_text(Kind::Loop, body, &mut f.budget)?;
    test(f, reader)
}

fn test(f: &mut Formatter, reader: &mut Reader) -> Flow {
    const STEPS_FOR_TURN: usize = 10;
    f.budget.spend(STEPS_FOR_TURN + reader.input().body().cells().len())?;
    reader.input_mut().go_to(0);
    reader.begin_line();
    if reader.condition(f)? { reader.branch(true, f) } else { leave(reader) }
}

fn leave(reader: &mut Reader) -> Flow {
    if reader.input_mut().return_to(|kind| kind == Kind::Loop) {
        reader.input_mut().leave();
    }
    reader.keep_line(true);
    Ok(())
}

/// A line begins with the mark of a loop, or with `\}`. Neither is text, nor makes an empty line.
pub fn end_block(f: &mut Formatter, reader: &mut Reader) -> Flow {
    if reader.next(f)?.is(code::LOOP) && reader.input().kind() == Some(Kind::Loop) {
        test(f, reader)?;
    } else {
        reader.keep_line(true);
        if !reader.has_operand(f)? {
            reader.keep_line(false);
        }
    }
    reader.discard_line(f)
}

pub fn leave_loop(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.discard_line(f).and_then(|()| leave(reader))
}

pub fn continue_loop(f: &mut Formatter, reader: &mut Reader) -> Flow {
    go_to_end(|kind| kind == Kind::Loop, END.len(), f, reader)
}

pub fn leave_macro(f: &mut Formatter, reader: &mut Reader) -> Flow {
    go_to_end(|kind| matches!(kind, Kind::Macro(_)), 0, f, reader)
}

/// Goes on so many cells before the end of the latest text that is `wanted`.
fn go_to_end(wanted: fn(Kind) -> bool, before: usize, f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.discard_line(f)?;
    let input = reader.input_mut();
    if input.return_to(wanted) {
        input.go_to(input.body().cells().len() - before);
    }
    Ok(())
}

pub fn shift(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let count = reader.count_operand(f)?.unwrap_or(1);
    reader.discard_line(f).map(|()| reader.input_mut().shift(count.try_into().unwrap_or(0)))
}

/// `.nop` reads the rest of its line as a line of its own.
pub fn rest_of_line(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.branch(true, f)
}

/// `.do` runs the request that it names.
pub fn run(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.name_operand(f)?.map_or(Ok(()), |name| reader.deeper(f, |reader, f| f.invoke(name, reader)))
}

/// `.itc` is `.it`, except that a line which ends in `\c` is not counted.
pub fn input_trap(f: &mut Formatter, reader: &mut Reader) -> Flow {
    calls::plant_input_trap(f, reader, true)
}

pub fn blank_line_macro(f: &mut Formatter, reader: &mut Reader) -> Flow {
    reader.name_operand(f).map(|name| f.control.blank_line_macro = name)
}
