//! The formats: a key letter for each column, with its modifiers, up to a full stop.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::one_of;
use nom::combinator::{opt, recognize, rest, value, verify};
use nom::number::complete::u8 as any_byte;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::lines::{Lines, Quit};
use super::names::MAX_COLUMNS;
use super::table::{Format, Key, Table, Weight};
use crate::charset::units::leading_number;

#[derive(Clone)]
pub enum Item<'a> {
    Key(Key),
    Bar,
    Modifier(Modifier<'a>),
    /// A width whose parenthesis is still open at the end of the line.
    OpenWidth(&'a [u8]),
    EndOfRow,
    EndOfFormats,
    Blank,
    Error(&'static str),
}

#[derive(Clone)]
pub enum Modifier<'a> {
    Font(&'a [u8]),
    Size(&'a [u8]),
    Spacing(&'a [u8]),
    Width(&'a [u8]),
    Gap(&'a [u8]),
    Top,
    Equal,
}

pub type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

pub fn digits(text: &[u8]) -> Parsed<'_, &[u8]> {
    take_while(|byte: u8| byte.is_ascii_digit()).parse(text)
}

pub fn signed(text: &[u8]) -> Parsed<'_, &[u8]> {
    recognize((opt(one_of("+-")), digits)).parse(text)
}

/// A font's name is a digit, or up to two characters of any kind.
/// Quirk (tbl/t4.c, `readspec`): a short name needs a space after it, even before the full stop.
fn font(text: &[u8], separator: u8) -> Parsed<'_, Item<'_>> {
    let name = |is_end: &dyn Fn(u8) -> bool, text| {
        let letter = || verify(any_byte, |&byte| !is_end(byte));
        alt((recognize(one_of("0123456789")), recognize(opt((letter(), opt(letter())))))).parse(text)
    };
    let enclosed = delimited(tag("("), |text| name(&|byte| byte == b')', text), tag(")"));
    alt((
        enclosed.map(|name| Item::Modifier(Modifier::Font(name))),
        value(Item::Error("Nonterminated font name"), tag("(")),
        (|text| name(&|byte| byte == b' ' || byte == separator, text))
            .map(|name| Item::Modifier(Modifier::Font(name))),
    ))
    .parse(text)
}

fn width(text: &[u8]) -> Parsed<'_, Item<'_>> {
    let opening = || take_while1(|byte| byte == b'(');
    let enclosed = delimited(opening(), take_till(|byte| byte == b')'), tag(")"));
    let width = |width| Item::Modifier(Modifier::Width(width));
    alt((enclosed.map(width), preceded(opening(), rest).map(Item::OpenWidth), digits.map(width))).parse(text)
}

/// Whether nroff could read all of `text` as one expression. Blanks and signs may be quoted after `\w`.
fn may_be_length(text: &[u8]) -> bool {
    let is_of_number = |byte: &u8| b"0123456789.+-*/%(icPpmnvu".contains(byte);
    !text.contains(&b'\n') && (text.contains(&b'\\') || text.iter().all(is_of_number))
}

/// Quirk (tbl/t4.c, `readspec`): before a row's first key, the letter of a font or size is passed over and what
/// follows is read as keys.
pub fn item(text: &[u8], separator: u8, follows_key: bool) -> Parsed<'_, Item<'_>> {
    let (rest, letter) = any_byte(text)?;
    let modifier = |modifier| Ok((rest, Item::Modifier(modifier)));
    let key = |key| Ok((rest, Item::Key(key)));
    match letter.to_ascii_lowercase() {
        b'l' => key(Key::Left),
        b'c' => key(Key::Centre),
        b'r' => key(Key::Right),
        b'n' => key(Key::Numeric),
        b'a' => key(Key::Alphabetic),
        b's' => key(Key::SpanFromLeft),
        b'^' => key(Key::SpanFromAbove),
        b'_' | b'-' => key(Key::Rule(Weight::Single)),
        b'=' => key(Key::Rule(Weight::Double)),
        b'b' => modifier(Modifier::Font(b"3")),
        b'i' => modifier(Modifier::Font(b"2")),
        b't' | b'd' => modifier(Modifier::Top),
        b'e' => modifier(Modifier::Equal),
        b'f' | b'p' | b'v' if !follows_key => Ok((rest, Item::Blank)),
        b'f' => font(rest, separator),
        b'p' => signed.map(|size| Item::Modifier(Modifier::Size(size))).parse(rest),
        b'v' => signed.map(|spacing| Item::Modifier(Modifier::Spacing(spacing))).parse(rest),
        b'w' => width(rest),
        b'0'..=b'9' => digits.map(|gap| Item::Modifier(Modifier::Gap(gap))).parse(text),
        b'|' => Ok((rest, Item::Bar)),
        b',' => Ok((rest, Item::EndOfRow)),
        b'.' => Ok((rest, Item::EndOfFormats)),
        _ if letter == b' ' || letter == separator => Ok((rest, Item::Blank)),
        _ => Ok((rest, Item::Error("bad table specification character"))),
    }
}

/// Reads the formats after `.TS` or `.T&`.
pub fn read(lines: &mut Lines, table: &mut Table) -> Result<(), Quit> {
    let mut line = std::mem::take(&mut table.options.first_formats);
    let mut has_line = table.first_column_count.is_none();
    let mut reader = FormatReader { lines, table, keys: 0, is_out_of_room: false };
    loop {
        if !has_line && !reader.lines.read_uncounted(&mut line)? {
            return Err(Quit::error("unexpected EOF"));
        }
        (line, has_line) = match reader.line(&line)? {
            LineEnd::Plain => (Vec::new(), false),
            LineEnd::FullStop => return reader.finish(),
            LineEnd::InWidth(start) => (reader.rest_of_width(start)?, true),
        };
    }
}

enum LineEnd {
    Plain,
    FullStop,
    /// The line has ended within a width, of which this is the part so far.
    InWidth(Vec<u8>),
}

struct FormatReader<'r, 'a> {
    lines: &'r mut Lines<'a>,
    table: &'r mut Table,
    /// The keys that have been read in this row so far.
    keys: usize,
    is_out_of_room: bool,
}

impl FormatReader<'_, '_> {
    fn line(&mut self, mut rest: &[u8]) -> Result<LineEnd, Quit> {
        let mut is_last = false;
        while !is_last && let Ok((after, item)) = item(rest, self.table.options.separator, self.keys != 0) {
            rest = after;
            match item {
                Item::Key(key) => self.key(key)?,
                Item::Bar => self.format(self.keys).bars_before += 1,
                Item::Modifier(modifier) if self.keys != 0 => self.modify(modifier)?,
                Item::Modifier(Modifier::Gap(number)) => self.skip_formats_to(leading_number(number)),
                Item::Modifier(_) | Item::Blank => {}
                Item::OpenWidth(start) => return Ok(LineEnd::InWidth(start.to_vec())),
                Item::EndOfRow => self.end_row()?,
                Item::EndOfFormats => is_last = self.end_row().map(|()| true)?,
                Item::Error(words) => return Err(Quit::error(words)),
            }
        }
        if rest.iter().any(|byte| !matches!(byte, b' ' | b'\t')) {
            return Err(Quit::error("dot not last character on format line"));
        }
        self.lines.count = self.lines.count.wrapping_add(1);
        if self.keys != 0 {
            self.end_row()?;
        }
        Ok(if is_last { LineEnd::FullStop } else { LineEnd::Plain })
    }

    /// Reads on to the line that closes a width, and gives that line with the whole width before it.
    ///
    /// Quirk (tbl/t4.c, `readspec`): the newlines become part of the width.
    fn rest_of_width(&mut self, start: Vec<u8>) -> Result<Vec<u8>, Quit> {
        let mut line = [b"w(", &*start].concat();
        loop {
            line.push(b'\n');
            self.lines.count = self.lines.count.wrapping_add(1);
            let searched = line.len();
            if !self.lines.read_uncounted(&mut line)? {
                return Err(Quit::reworded("unexpected EOF", "a width's ( is never closed"));
            }
            self.lines.store(line.len() - searched + 1)?;
            if line[searched..].contains(&b')') {
                return Ok(line);
            }
        }
    }

    fn format(&mut self, column: usize) -> &mut Format {
        self.table.new_format(column)
    }

    fn key(&mut self, key: Key) -> Result<(), Quit> {
        self.lines.store(size_of::<Format>())?;
        match key {
            Key::SpanFromLeft if self.keys == 0 => return Err(Quit::error("first column can not be S-type")),
            Key::SpanFromLeft => self.make_spannable(),
            Key::SpanFromAbove if self.table.format_count == 0 => {
                return Err(Quit::error("first row can not contain vertical span"));
            }
            _ => {}
        }
        self.format(self.keys).key = key;
        self.keys += 1;
        if self.keys >= MAX_COLUMNS { Err(Quit::error("too many columns in table")) } else { Ok(()) }
    }

    /// Quirk (tbl/t4.c, `readspec`): a gap before a row's first key overwrites the count of formats.
    fn skip_formats_to(&mut self, count: i16) {
        const ROOM_IN_1979: i16 = 29;
        self.is_out_of_room |= count >= ROOM_IN_1979;
        self.table.format_count = self.table.format_count.max(count.clamp(0, ROOM_IN_1979) as usize);
    }

    fn make_spannable(&mut self) {
        let (key, from, to) = match self.format(self.keys - 1).key {
            Key::Alphabetic => (Key::Left, 'a', 'l'),
            Key::Numeric => (Key::Centre, 'n', 'c'),
            _ => return,
        };
        self.format(self.keys - 1).key = key;
        writeln!(self.lines.script, ".tm warning: can't span {from}-type cols, changed to {to}");
    }

    fn modify(&mut self, modifier: Modifier) -> Result<(), Quit> {
        let column = self.keys - 1;
        match modifier {
            Modifier::Size([_, _, _, _, _, ..]) => return Err(Quit::error("point size too large")),
            Modifier::Size(size) if leading_number(size) > 36 => {
                return Err(Quit::error("point size unreasonable"));
            }
            Modifier::Spacing([_, _, _, _, _, ..]) => {
                return Err(Quit::error("vertical spacing value too large"));
            }
            // The original had room for ten characters. A longer width is let through if it could be a number.
            Modifier::Width(width) if width.len() > 10 && !may_be_length(width) => {
                return Err(Quit::error("column width too long"));
            }
            Modifier::Font(name) => self.format(column).font = name.to_vec(),
            Modifier::Size(size) => self.format(column).size = size.to_vec(),
            Modifier::Spacing(spacing) => self.format(column).spacing = spacing.to_vec(),
            Modifier::Top => self.format(column).stays_at_top = true,
            Modifier::Width(width) => self.table.columns[column].least_width = width.to_vec(),
            Modifier::Gap(ens) => {
                let gap = &mut self.table.columns[column].gap;
                *gap = Some(leading_number(ens)).filter(|&ens| ens >= 0).max(*gap);
            }
            Modifier::Equal => {
                (self.table.columns[column].is_equal, self.table.has_had_equal_columns) = (true, true)
            }
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), Quit> {
        if self.is_out_of_room {
            return Err(Quit::error("too many lines in specification"));
        }
        let (keys, table) = (std::mem::take(&mut self.keys), &mut *self.table);
        table.column_count = table.column_count.max(keys);
        if table.format_at(table.format_count, table.column_count).bars_before != 0 {
            (table.column_count, table.has_right_bar) = (table.column_count + 1, true);
        }
        table.format_count += usize::from(keys != 0);
        if table.format_count == 0 || table.column_count == 0 {
            Err(Quit::error("no specification"))
        } else {
            Ok(())
        }
    }

    fn finish(self) -> Result<(), Quit> {
        let count = self.table.column_count;
        for (index, column) in self.table.columns.iter_mut().enumerate().take(count) {
            column.gap.get_or_insert(if index + 1 < count { 3 } else { 1 });
        }
        let is_much_wider = count > *self.table.first_column_count.get_or_insert(count) + 2;
        if is_much_wider { Err(Quit::error("tried to widen table in T&, not allowed")) } else { Ok(()) }
    }
}
