//! Explains a stream of bytes, code by code.

use super::action::{Action, Command, Mode};
use super::{Model, Mounting, Printer, Step, typesetter};
use crate::charset::CONTROL_NAMES;

/// What `model` makes of `bytes`.
pub fn trace(model: &Model, bytes: &[u8]) -> impl Iterator<Item = Step> {
    trace_with(*model, bytes, &[])
}

pub fn trace_with<'a>(
    model: Model,
    bytes: &'a [u8],
    mountings: &'a [Mounting],
) -> impl Iterator<Item = Step> {
    let (set, typed) = if model.is_typesetter() { (bytes, &[][..]) } else { (&[][..], bytes) };
    typesetter::trace(&model, set, mountings).chain(trace_typing(model, typed))
}

fn trace_typing(model: Model, bytes: &[u8]) -> impl Iterator<Item = Step> {
    const LONGEST_TEXT: usize = 24;
    let (mut printer, mut offset) = (Printer::new(&model), 0);
    std::iter::from_fn(move || {
        let rest = bytes.get(offset..).filter(|rest| !rest.is_empty())?;
        let (mut length, mut repeats) = (0, 1);
        let command = rest
            .iter()
            .inspect(|_| length += 1)
            .find_map(|&byte| printer.take(byte))
            .map(|(command, _)| command);
        let mut end = length;
        let codes = if command.is_some_and(|command| command.action == Action::Type) {
            let is_graphic = |at: usize| rest.get(at).is_some_and(|byte| (byte & 0o177).is_ascii_graphic());
            while end < LONGEST_TEXT
                && (is_graphic(end) || rest.get(end) == Some(&b' ') && is_graphic(end + 1))
            {
                end += 1;
            }
            format!("\"{}\"", rest[..end].iter().map(|&byte| char::from(byte & 0o177)).collect::<String>())
        } else {
            let is_toggle = command.is_some_and(|command| matches!(command.action, Action::Toggle(_)));
            while command.is_some() && !is_toggle && rest[end..].starts_with(&rest[..length]) {
                (end, repeats) = (end + length, repeats + 1);
            }
            let names: Vec<String> = rest[..length].iter().take(8).map(|&byte| name(byte & 0o177)).collect();
            names.join(" ") + &if repeats > 1 { format!(" x{repeats}") } else { String::new() }
        };
        printer.feed(&rest[length..end]);
        printer.paper.keep_last(0);
        let meaning = command.map_or("an unfinished code".into(), |command| meaning(command, &printer));
        offset += end;
        Some(Step { offset: offset - end, codes, meaning, head: printer.head(), typeset_at: None })
    })
}

fn name(byte: u8) -> String {
    match byte {
        ..b' ' => CONTROL_NAMES[usize::from(byte)].into(),
        b' ' => "SP".into(),
        0o177 => "DEL".into(),
        _ => char::from(byte).into(),
    }
}

fn meaning(command: Command, printer: &Printer) -> String {
    let is = |mode| printer.mechanism.is(mode);
    match command.action {
        Action::Toggle(mode) => Command { action: Action::Switch(mode, is(mode)), ..command }.to_string(),
        Action::Type if is(Mode::Muted) => "move on, with printing suppressed".into(),
        Action::Type if is(Mode::Greek) => "type from the Greek box".into(),
        Action::Type if is(Mode::Plot) => "type without moving on".into(),
        Action::Space if is(Mode::Plot) => "right 1/60 inch".into(),
        Action::Backspace if is(Mode::Plot) => "left 1/60 inch".into(),
        Action::LineFeed if is(Mode::Plot) => "down 1/48 inch".into(),
        Action::LineUp if is(Mode::Plot) => "up 1/48 inch".into(),
        _ => command.to_string(),
    }
}
