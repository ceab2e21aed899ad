//! The C form of a table: one structure with an initializer.

use std::fmt::Write;

use super::c_tokens::{self, Driver, Include, Placed, Token};
use super::model::{Glyphs, TableError, Termtab, checked_measure};
use super::modes::TtyModes;
use super::reading::Reading;
use super::termio;

/// The fields before the glyphs, as System III has them. V7 lacks `iton` and `itoff`.
#[rustfmt::skip]
pub const FIELDS: [&str; 25] = [
    "bset", "breset", "Hor", "Vert", "Newline", "Char", "Em", "Halfline", "Adj",
    "twinit", "twrest", "twnl", "hlr", "hlf", "flr", "bdon", "bdoff", "iton", "itoff",
    "ploton", "plotoff", "up", "down", "right", "left",
];

/// How many strings come before the glyphs.
const V7_STRINGS: usize = 14;
const SYSTEM_III_STRINGS: usize = 16;
/// Where System III's two extra strings, for italics, stand among those.
const ITALICS: std::ops::Range<usize> = 8..10;

pub fn parse(file: &str, source: &[u8], include: Include) -> Result<Reading, TableError> {
    let (tokens, driver) = c_tokens::scan(file, source, include)?;
    let no_table = || {
        let reason = "this is no terminal table: ours begin with `platen termtab 1`, C ones with a structure, \
                      and System V's with a name and `bset`";
        TableError::new(file, reason)
    };
    let values = initializer(&tokens).ok_or_else(no_table)?;
    let mut values =
        values.split(|placed| placed.token == Token::Sign(',')).filter(|value| !value.is_empty());
    let missing = |name: &str| TableError::new(file, format!("{name} is missing"));
    let mut next = |name: &str| values.next().ok_or_else(|| missing(name));

    let mut reading = Reading::new(Termtab::unfinished());
    let bset = next("bset")?;
    let (set, clear) = (number(bset)? as u16, number(next("breset")?)? as u16);
    for (name, field) in reading.table.metrics.fields() {
        let value = next(name)?;
        *field = checked_measure(name, number(value)?)
            .map_err(|reason| TableError::new(&value[0].place, reason))?;
    }

    let mut strings: Vec<&[Placed]> = values.collect();
    let has_italics = count_controls(file, &tokens, &strings, &mut reading)? == SYSTEM_III_STRINGS;
    if driver.map_or(has_italics, |driver| driver == Driver::SystemIii) {
        termio::take_modes(&mut reading, &bset[0].place, set, clear);
    } else {
        reading.table.set_modes = TtyModes::from_bits_retain(set);
        reading.table.clear_modes = TtyModes::from_bits_retain(clear);
    }
    if has_italics && let Some(&[on, off]) = strings.get(ITALICS) {
        string(off, 0)?;
        reading.pass_over_italics(&on[0].place, &string(on, 0)?);
        strings.drain(ITALICS);
    }
    let mut strings = strings.into_iter();
    for (name, field) in reading.table.controls.fields() {
        *field = string(strings.next().ok_or_else(|| missing(name))?, 0)?.into();
    }
    let mut glyphs = Vec::new();
    for (slot, value) in Glyphs::SLOTS.zip(&mut strings) {
        glyphs.push(string(value, 1)?);
        reading.places.insert(slot, value[0].place.to_string());
    }
    if let Some(extra) = strings.nth(1) {
        return Err(TableError::new(&extra[0].place, "the table has more than 224 glyphs"));
    }
    let mut glyphs = glyphs.into_iter();
    reading.table.glyphs = Glyphs::new(|_| glyphs.next().unwrap_or_default());
    reading.check_order();
    Ok(reading)
}

/// How many of the `strings` come before the glyphs. System III declares the structure in another file, so this is
/// worked out from the glyphs, most of which type their own characters.
fn count_controls(
    file: &str,
    tokens: &[Placed],
    strings: &[&[Placed]],
    reading: &mut Reading,
) -> Result<usize, TableError> {
    /// If fewer glyphs than this are in their expected places, the fit may be mere chance.
    const FEWEST_MATCHES: usize = 8;
    let has_word =
        |word: &str| tokens.iter().any(|placed| matches!(&placed.token, Token::Word(it) if it == word));
    if has_word(OUR_STRINGS) {
        return Ok(V7_STRINGS);
    }
    check_declared_order(tokens)?;
    let in_place = |count: usize| {
        let glyphs = (b' '..=b'~').zip(strings.iter().skip(count));
        glyphs
            .filter(|(slot, value)| {
                string(value, 1).is_ok_and(|glyph| glyph.iter().skip(1).any(|code| code == slot))
            })
            .count()
    };
    let count = if has_word("iton") {
        SYSTEM_III_STRINGS
    } else if has_word("bdoff") {
        V7_STRINGS
    } else if in_place(SYSTEM_III_STRINGS) > in_place(V7_STRINGS) {
        SYSTEM_III_STRINGS
    } else {
        V7_STRINGS
    };
    let likeliest = (0..=2 * SYSTEM_III_STRINGS).max_by_key(|&other| in_place(other)).unwrap_or(count);
    if in_place(likeliest) >= in_place(count) + FEWEST_MATCHES {
        let layout = if count == V7_STRINGS { "V7's" } else { "System III's" };
        let reason = format!(
            "the glyphs stand as if {likeliest} strings came before them, but {layout} layout has {count}"
        );
        return Err(TableError::new(&strings[likeliest][0].place, reason));
    }
    if in_place(count) == 0 && strings.len() > count && !has_word("bdoff") {
        reading.warn(
            file,
            "nothing shows which layout the table has; it is read as V7's, without iton and itoff",
        );
    }
    Ok(count)
}

fn check_declared_order(tokens: &[Placed]) -> Result<(), TableError> {
    let mut last = 0;
    for Placed { token, place } in tokens {
        let Token::Word(word) = token else { continue };
        match FIELDS.iter().position(|field| field == word) {
            Some(index @ 1..) if index < last => {
                let reason = format!(
                    "{word} comes after {}, as in neither V7's layout nor System III's",
                    FIELDS[last]
                );
                return Err(TableError::new(place, reason));
            }
            index => last = index.unwrap_or(last),
        }
    }
    Ok(())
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

/// The one array of strings that [`write`] declares, in V7's layout.
const OUR_STRINGS: &str = "strings";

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
        format!("struct {{\n\tint numbers[9];\n\tchar *{OUR_STRINGS}[14 + 224];\n\tint end;\n}} t = {{\n");
    for (name, value) in values {
        let _ = writeln!(source, "\t{value},\t/* {name} */");
    }
    source + "\t0\n};\n"
}
