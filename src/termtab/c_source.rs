//! The C form of a table: one structure with an initializer.

use std::fmt::Write;

use super::c_tokens::{self, Include, Placed, Token};
use super::model::{Glyphs, TableError, Termtab, checked_measure};
use super::modes::TtyModes;

pub fn parse(file: &str, source: &[u8], include: Include) -> Result<Termtab, TableError> {
    let tokens = c_tokens::scan(file, source, include)?;
    let no_table = || {
        let reason =
            "this is no terminal table: ours begin with `platen termtab 1`, and C ones with a structure";
        TableError::new(file, reason)
    };
    let values = initializer(&tokens).ok_or_else(no_table)?;
    let mut values =
        values.split(|placed| placed.token == Token::Sign(',')).filter(|value| !value.is_empty());
    let mut next =
        |name: &str| values.next().ok_or_else(|| TableError::new(file, format!("{name} is missing")));

    let mut table = Termtab::unfinished();
    table.set_modes = TtyModes::from_bits_retain(number(next("bset")?)? as u16);
    table.clear_modes = TtyModes::from_bits_retain(number(next("breset")?)? as u16);
    for (name, field) in table.metrics.fields() {
        let value = next(name)?;
        *field = checked_measure(name, number(value)?)
            .map_err(|reason| TableError::new(&value[0].place, reason))?;
    }
    for (name, field) in table.controls.fields() {
        *field = string(next(name)?, 0)?.into();
    }
    let glyphs = values.by_ref().take(Glyphs::SLOTS.len()).map(|value| string(value, 1));
    let mut glyphs = glyphs.collect::<Result<Vec<_>, _>>()?.into_iter();
    table.glyphs = Glyphs::new(|_| glyphs.next().unwrap_or_default());
    match values.nth(1) {
        Some(extra) => Err(TableError::new(&extra[0].place, "the table has more than 224 glyphs")),
        None => Ok(table),
    }
}

/// The values, without braces. A declaration's braces hold semicolons, and an initializer's do not.
fn initializer(tokens: &[Placed]) -> Option<Vec<Placed>> {
    let is = |placed: &Placed, sign| placed.token == Token::Sign(sign);
    let opened = |statement: &[Placed]| statement.iter().position(|placed| is(placed, '{'));
    let statement = tokens.split(|placed| is(placed, ';')).find(|statement| {
        opened(statement).is_some_and(|start| statement[start..].iter().any(|placed| is(placed, '}')))
    })?;
    let values = statement[opened(statement)?..].iter().filter(|placed| !is(placed, '{') && !is(placed, '}'));
    Some(values.cloned().collect())
}

/// A string up to its first NUL after the `unchecked` bytes, or a null pointer.
fn string(value: &[Placed], unchecked: usize) -> Result<Vec<u8>, TableError> {
    match value {
        [Placed { token: Token::Text(text), .. }] => {
            let length = text.iter().skip(unchecked).position(|&byte| byte == 0);
            Ok(text[..length.map_or(text.len(), |length| unchecked + length)].to_vec())
        }
        _ if number(value) == Ok(0) => Ok(Vec::new()),
        _ => Err(TableError::new(&value[0].place, "one string is needed here; a comma may be missing")),
    }
}

fn number(value: &[Placed]) -> Result<i64, TableError> {
    const LONGEST: usize = 200;
    let mut rest = value;
    let number = (value.len() <= LONGEST).then(|| expression(&mut rest, 0)).flatten();
    number.filter(|_| rest.is_empty()).ok_or_else(|| {
        let reason = "a number is needed here, made of constants, defined names and | & + - * / ~ ( )";
        TableError::new(&value[0].place, reason)
    })
}

const LOOSEST_FIRST: [&str; 4] = ["|", "&", "+-", "*/"];

fn expression(rest: &mut &[Placed], level: usize) -> Option<i64> {
    let Some(operators) = LOOSEST_FIRST.get(level) else { return operand(rest) };
    let mut left = expression(rest, level + 1)?;
    while let [Placed { token: Token::Sign(sign), .. }, after @ ..] = *rest
        && operators.contains(*sign)
    {
        *rest = after;
        let right = expression(rest, level + 1)?;
        left = match sign {
            '|' => left | right,
            '&' => left & right,
            '+' => left.checked_add(right)?,
            '-' => left.checked_sub(right)?,
            '*' => left.checked_mul(right)?,
            _ => left.checked_div(right)?,
        };
    }
    Some(left)
}

fn operand(rest: &mut &[Placed]) -> Option<i64> {
    match &rest.split_off_first()?.token {
        Token::Sign('-') => operand(rest)?.checked_neg(),
        Token::Sign('~') => Some(!operand(rest)?),
        Token::Sign('(') => {
            let inner = expression(rest, 0)?;
            (rest.split_off_first()?.token == Token::Sign(')')).then_some(inner)
        }
        Token::Word(word) => match word.strip_prefix("0x") {
            Some(digits) => i64::from_str_radix(digits, 16).ok(),
            None => i64::from_str_radix(word, if word.starts_with('0') { 8 } else { 10 }).ok(),
        },
        _ => None,
    }
}

pub fn write(table: &Termtab) -> String {
    let quoted = |codes: &[u8]| -> String {
        let spelled = |&code: &u8| match code {
            b' '..=b'~' if !b"\\\"".contains(&code) => char::from(code).to_string(),
            _ => format!("\\{code:03o}"),
        };
        format!("\"{}\"", codes.iter().map(spelled).collect::<String>())
    };
    let modes = [("set-modes", table.set_modes), ("clear-modes", table.clear_modes)];
    let values = (modes.map(|(name, modes)| (name.to_owned(), format!("0{:o}", modes.bits()))).into_iter())
        .chain(table.metrics.clone().fields().map(|(name, units)| (name.into(), units.0.to_string())))
        .chain(table.controls.clone().fields().map(|(name, codes)| (name.into(), quoted(codes))))
        .chain(Glyphs::SLOTS.map(|slot| (format!("0{slot:o}"), quoted(&table.glyphs.get(slot).pack()))));
    let mut source =
        "struct {\n\tint numbers[9];\n\tchar *strings[14 + 224];\n\tint end;\n} t = {\n".to_owned();
    for (name, value) in values {
        let _ = writeln!(source, "\t{value},\t/* {name} */");
    }
    source + "\t0\n};\n"
}
