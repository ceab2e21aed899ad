//! `.if`, `.ie` and `.el`.

use super::Control;
use crate::message::{Message, Status};
use crate::nroff::alphabet::Plain;
use crate::nroff::cell::code;
use crate::nroff::formatter::{Flow, Formatter};
use crate::units::Length;

const MAX_WAITING: usize = 15;

impl Control {
    pub fn has_room_for_alternative(&self) -> bool {
        self.alternatives.len() < MAX_WAITING
    }
}

pub fn only_if(f: &mut Formatter) -> Flow {
    let holds = condition(f)?;
    branch(f, holds)
}

pub fn if_else(f: &mut Formatter) -> Flow {
    const OVERFLOW: Status = Status(0o40);
    if !f.control.has_room_for_alternative() {
        let message = Message::new(format!("more than {MAX_WAITING} .ie requests are waiting for their .el"));
        f.report(message.worded("if-else overflow.\n").hinted("use .if where no .el follows"))?;
        f.control.alternatives.clear();
        return Err(f.abandon_with(OVERFLOW));
    }
    let holds = condition(f)?;
    branch(f, holds)?;
    f.control.alternatives.push(!holds);
    Ok(())
}

pub fn otherwise(f: &mut Formatter) -> Flow {
    let holds = f.control.alternatives.pop().unwrap_or(false);
    branch(f, holds)
}

fn condition(f: &mut Formatter) -> Flow<bool> {
    f.has_operand()?;
    let is_negated = match f.peek(Plain::TO_READ) {
        Some(first) => first.is(b'!').then(|| f.pass([first])).is_some(),
        None => f.take_if(b'!')?,
    };
    let number = if f.peek(Plain::NO_NUMBER).is_some() { None } else { f.read_expression()?.complete() };
    let holds = match number {
        Some(number) => number > 0,
        None => match f.next()?.code() {
            Some(b'e') => f.page_number() % 2 == 0,
            Some(b'o') => f.page_number() % 2 != 0,
            Some(b'n') => true,
            Some(b't' | b' ') | None => false,
            Some(delimiter) => texts_are_equal(f, delimiter)?,
        },
    };
    Ok(holds != is_negated)
}

/// Fonts and motions count, so `'\fIa\fP'a'` is false.
fn texts_are_equal(f: &mut Formatter, delimiter: u8) -> Flow<bool> {
    f.control.text.clear();
    read_compared(f, delimiter)?;
    let length = f.control.text.len();
    if !f.reader.at_line_end {
        read_compared(f, delimiter)?;
    }
    Ok(f.control.text[..length] == f.control.text[length..])
}

fn read_compared(f: &mut Formatter, delimiter: u8) -> Flow {
    let fonts = f.env.fonts;
    f.reader.position = Length::ZERO;
    while let Some(cell) = f.next_before(delimiter)? {
        f.control.text.push(cell);
    }
    f.change_fonts(|changed| *changed = fonts);
    f.check_storage(f.control.text.len())
}

pub fn branch(f: &mut Formatter, holds: bool) -> Flow {
    match holds {
        true => enter_branch(f),
        false if f.skip_plain_line(Plain::IN_BLOCK) => Ok(()),
        false => f.copying(skip_branch),
    }
}

/// What follows is taken as a line of its own.
fn enter_branch(f: &mut Formatter) -> Flow {
    f.peek(Plain::SPACE).inspect(|&space| f.pass([space]));
    loop {
        f.reader.position = Length::ZERO;
        if matches!(f.ahead(), &[first, _, ..] if f.alphabet.is_plain(first, Plain::IN_NAME)) {
            break;
        }
        let cell = f.next()?;
        if !cell.is(b' ') && !cell.is(code::OPEN_BLOCK) {
            f.input.unread(cell);
            break;
        }
    }
    f.reader.keeps_line = true;
    Ok(())
}

/// A `\{` anywhere on the line opens a block, which goes on to the matching `\}`.
fn skip_branch(f: &mut Formatter) -> Flow {
    let mut depth = 0usize;
    loop {
        f.skip_plain(Plain::IN_BLOCK);
        match (f.next()?.code(), depth) {
            (Some(b'\n'), 0) | (Some(code::CLOSE_BLOCK), 1) => return Ok(()),
            (Some(b'\n'), _) => f.reader.at_line_end = false,
            (Some(code::OPEN_BLOCK), _) => depth += 1,
            (Some(code::CLOSE_BLOCK), _) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
}
