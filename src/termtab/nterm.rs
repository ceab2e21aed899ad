//! System V's text form of a table, nterm(5): a name, the structure's fields, `charset`, and a character a line.

use std::collections::HashMap;

use nom::branch::alt;
use nom::bytes::complete::take_while_m_n;
use nom::character::complete::{anychar, char, none_of, space0, space1};
use nom::combinator::{eof, map, map_opt, not, opt, rest};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::c_source::FIELDS;
use super::model::{Glyph, Glyphs, PlotMove, TableError, Termtab, checked_measure};
use super::reading::{NO_HIGH_CODES, Reading};
use super::termio;
use super::text::ESCAPED_SLOTS;
use crate::charset;

const CHARSET: &str = "charset";
/// This name is no character. It marks that the characters after it are underlined, as letters are.
const LETTERS_BEGIN: &str = "__";
/// Later names for `"`, `'` and `\`, which are typed anyway. Nearly every table has one, so they are worth no warning.
const ASCII_NAMES: [&str; 3] = ["dq", "aq", "rs"];

/// A line that is not blank or a comment. Each character stands for the byte of its number.
struct TableLine {
    number: usize,
    word: String,
    rest: String,
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = TableLine> {
    let line = |(bytes, number): (&[u8], usize)| {
        let text: String = bytes.trim_ascii_start().iter().copied().map(char::from).collect();
        let text = text.trim_end_matches('\r');
        let (word, rest) = text.split_once([' ', '\t']).unwrap_or((text, ""));
        TableLine { number, word: word.into(), rest: rest.trim_ascii_start().into() }
    };
    bytes.split(|&byte| byte == b'\n').zip(1..).map(line).filter(|line| !matches!(&*line.word, "" | "#"))
}

fn field_name(word: &str) -> Option<&'static str> {
    FIELDS.into_iter().find(|name| name.eq_ignore_ascii_case(word))
}

pub fn is_one(bytes: &[u8]) -> bool {
    let is_sign = |line: TableLine| match field_name(&line.word) {
        Some(_) => line.rest.starts_with(|first: char| first.is_ascii_digit()),
        None => line.word == CHARSET && line.rest.is_empty(),
    };
    lines(bytes).take_while(|line| !line.word.contains(['{', '/']) && !line.rest.contains('{')).any(is_sign)
}

pub fn parse(file: &str, bytes: &[u8]) -> Result<Reading, TableError> {
    let mut lines = lines(bytes).peekable();
    // The terminal's name, which nroff did not look at.
    lines.next_if(|line| line.rest.is_empty() || field_name(&line.word).is_none());
    let mut fields = Fields { file, lines: HashMap::new() };
    loop {
        match lines.next() {
            Some(line) if line.word == CHARSET => break,
            Some(line) => fields.add(line)?,
            None => return Err(TableError::new(file, "this System V table ends before its `charset` line")),
        }
    }
    let mut reading = fields.read()?;
    read_characters(file, lines, &mut reading)?;
    Ok(reading)
}

struct Fields<'a> {
    file: &'a str,
    lines: HashMap<&'static str, TableLine>,
}

impl Fields<'_> {
    fn add(&mut self, line: TableLine) -> Result<(), TableError> {
        let place = format!("{}:{}", self.file, line.number);
        let unknown = || format!("`{}` is not a field of a System V table", line.word.escape_debug());
        let name = field_name(&line.word).ok_or_else(|| TableError::new(&place, unknown()))?;
        match self.lines.insert(name, line) {
            Some(_) => Err(TableError::new(place, format_args!("{name} is given twice"))),
            None => Ok(()),
        }
    }

    fn place(&self, name: &str) -> String {
        self.lines.get(name).map_or(self.file.into(), |line| format!("{}:{}", self.file, line.number))
    }

    fn string(&self, name: &str) -> Result<Vec<u8>, TableError> {
        let fault = |reason| TableError::new(self.place(name), reason);
        match self.lines.get(name) {
            Some(line) => string(&line.rest).map_err(fault),
            // Not every nroff had these.
            None if ["bset", "breset", "iton", "itoff"].contains(&name) => Ok(Vec::new()),
            None => Err(fault(format!("{name} is missing"))),
        }
    }

    fn number(&self, name: &str) -> Result<u16, TableError> {
        let digits = String::from_utf8_lossy(&self.string(name)?).into_owned();
        if digits.is_empty() {
            return Ok(0);
        }
        u16::from_str_radix(&digits, if digits.starts_with('0') { 8 } else { 10 })
            .map_err(|_| TableError::new(self.place(name), format_args!("{name} takes a number below 65536")))
    }

    fn read(&self) -> Result<Reading, TableError> {
        let mut reading = Reading::new(Termtab::unfinished());
        termio::take_modes(&mut reading, &self.place("bset"), self.number("bset")?, self.number("breset")?);
        let mut names = FIELDS.into_iter().skip(2).filter(|name| !["iton", "itoff"].contains(name));
        for ((_, field), name) in reading.table.metrics.fields().into_iter().zip(&mut names) {
            *field = checked_measure(name, self.number(name)?.into())
                .map_err(|reason| TableError::new(self.place(name), reason))?;
        }
        for ((_, field), name) in reading.table.controls.fields().into_iter().zip(names) {
            *field = self.string(name)?.into();
        }
        self.string("itoff")?;
        reading.pass_over_italics(&self.place("iton"), &self.string("iton")?);
        Ok(reading)
    }
}

fn read_characters(
    file: &str,
    lines: impl Iterator<Item = TableLine>,
    reading: &mut Reading,
) -> Result<(), TableError> {
    let space = Glyph { columns: 1, underlined: false, codes: b" " };
    let mut glyphs = HashMap::from([(charset::UNPADDABLE_SPACE, space.pack())]);
    let (mut unknown, mut unsendable, mut underlined) = (Vec::new(), Vec::new(), false);
    for line in lines {
        let place = format!("{file}:{}", line.number);
        let (columns, output) = character(&line.rest).map_err(|reason| TableError::new(&place, reason))?;
        let codes = unquoted(&output);
        match slot(&line.word) {
            None if line.word == LETTERS_BEGIN => underlined = true,
            None if ASCII_NAMES.contains(&&*line.word) => {}
            // A Greek capital that looks like a Latin one has no slot of its own.
            Some(slot @ b'A'..=b'Z') if codes.as_deref() == Some(&[slot]) => {}
            None | Some(b'A'..=b'Z') => unknown.push((place, escape_for(&line.word))),
            // nroff searched the list from the top, so the first line for a character is the one that counts.
            Some(slot) if glyphs.contains_key(&slot) => {}
            Some(slot) => match codes {
                Some(codes) => {
                    glyphs.insert(slot, Glyph { columns, underlined, codes: &codes }.pack());
                    reading.places.insert(slot, place);
                }
                None => {
                    glyphs
                        .insert(slot, Termtab::builtin("lp").map_or(space, |lp| lp.glyphs.get(slot)).pack());
                    unsendable.push((place, escape_for(&line.word)));
                }
            },
        }
    }
    let ascii = Glyphs::ascii();
    reading.table.glyphs = Glyphs::new(|slot| glyphs.remove(&slot).unwrap_or_else(|| ascii.get(slot).pack()));
    reading.warn_of_all(&unsendable, format_args!("typed as with -Tlp; {NO_HIGH_CODES}"));
    reading.warn_of_all(&unknown, "not used, since the nroff of 1979 has no such glyph");
    Ok(())
}

fn slot(name: &str) -> Option<u8> {
    let escaped = ESCAPED_SLOTS.iter().find(|(known, _)| *known == name).map(|&(_, slot)| slot);
    escaped.or_else(|| charset::slot_of(name.as_bytes().try_into().ok()?))
}

fn escape_for(name: &str) -> String {
    match name.len() {
        _ if name.starts_with('\\') => name.into(),
        2 => format!("\\({name}"),
        _ => format!("\\[{name}]"),
    }
}

/// A width in columns, and what is sent.
fn character(text: &str) -> Result<(u8, Vec<u8>), String> {
    let (width, output) = text.split_once([' ', '\t']).unwrap_or((text, ""));
    let columns = width.parse().ok().filter(|&columns| columns <= Glyph::MAX_COLUMNS);
    let columns = columns.ok_or("a character takes a name, a width of 0 to 127 columns, and a string")?;
    Ok((columns, string(output.trim_ascii_start())?))
}

/// In a character's string, a code that follows `%` is sent as it is; so is one that follows ESC, outside plot mode.
/// `None` if that is a high code, which would be taken for a move.
fn unquoted(mut output: &[u8]) -> Option<Vec<u8>> {
    const ESC: u8 = 0o33;
    let (mut codes, mut is_plotting) = (Vec::new(), false);
    while let Some(&first) = output.split_off_first() {
        if let Some(motion) = PlotMove::from_code(first) {
            is_plotting = motion.steps != 0 || !is_plotting && motion == PlotMove::SWITCH;
            codes.push(first);
            continue;
        }
        let start = codes.len();
        let code = if first == b'%' { *output.split_off_first().unwrap_or(&first) } else { first };
        codes.push(code);
        if code == ESC && !is_plotting {
            codes.extend(output.split_off_first());
        }
        if !codes[start..].is_ascii() {
            return None;
        }
    }
    Some(codes)
}

/// The one string in `text`, up to its first NUL.
fn string(text: &str) -> Result<Vec<u8>, String> {
    let code = |ends| alt((escape, map(none_of(ends), |letter| letter as u8)));
    let quoted = delimited(char('"'), many0(code("\"\\")), char('"'));
    let bare = preceded(not(char('"')), many0(code(" \t\\")));
    let end = (opt((space1, char('#'), rest)), space0, eof);
    let (_, mut codes) = terminated(alt((quoted, bare)), end)
        .parse(text)
        .map_err(|_| "one string is needed here: close its quotes, or put it in quotes if it has blanks")?;
    codes.truncate(codes.iter().position(|&code| code == 0).unwrap_or(codes.len()));
    Ok(codes)
}

/// Unlike C's, an octal escape has one digit or three.
fn escape(text: &str) -> IResult<&str, u8> {
    let digits = |count, radix| {
        let digits = take_while_m_n(count, count, move |digit: char| digit.is_digit(radix));
        map_opt(digits, move |digits| u16::from_str_radix(digits, radix).ok().map(|code| code as u8))
    };
    let letter = map(anychar, |letter| match letter {
        'b' => 0o10,
        't' => b'\t',
        'n' => b'\n',
        'r' => b'\r',
        other => other as u8,
    });
    preceded(char('\\'), alt((digits(3, 8), digits(1, 10), preceded(char('x'), digits(2, 16)), letter)))
        .parse(text)
}
