//! The formats, with the later modifiers and any number of lines and columns.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while_m_n};
use nom::character::complete::one_of;
use nom::combinator::{opt, recognize};
use nom::number::complete::u8 as any_byte;
use nom::sequence::{delimited, preceded};

use super::{next_heading_line, without_comment};
use crate::charset::units::leading_number;
use crate::tbl::format::{self, Item, Modifier, Parsed, digits, signed};
use crate::tbl::lines::{Lines, Quit};
use crate::tbl::losses::Loss;
use crate::tbl::table::{Format, Key, Table};

pub enum LaterItem<'a> {
    /// An item that means what it did in 1979.
    Old(Item<'a>),
    Bold,
    Italic,
    Bottom,
    Raised,
    Unmeasured,
    Expand,
    Macro(&'a [u8]),
}

fn blanks(text: &[u8]) -> Parsed<'_, &[u8]> {
    take_while(|byte| matches!(byte, b' ' | b'\t')).parse(text)
}

/// The name of a font or a macro: `[name]`, `(name)`, `(xx`, a digit, or up to two characters.
fn name(text: &[u8]) -> Parsed<'_, &[u8]> {
    let is_in_name = |byte: u8| byte.is_ascii_alphanumeric();
    let long = |opening, closing| {
        delimited(tag(opening), take_while(move |byte| is_in_name(byte) || byte == b'-'), tag(closing))
    };
    let short = || take_while_m_n(0, 2, is_in_name);
    alt((
        long("[", "]"),
        long("(", ")"),
        preceded(tag("("), short()),
        recognize(one_of("0123456789")),
        short(),
    ))
    .parse(text)
}

/// Digits, or an expression in parentheses, which may have more of them inside.
fn width(text: &[u8]) -> Parsed<'_, &[u8]> {
    let Some(inside) = text.strip_prefix(b"(") else { return digits(text) };
    let mut depth = 1;
    let closes = |(at, &byte): (usize, &u8)| {
        // The parenthesis of an escape such as `\n(xx` is never closed, so it is not counted.
        let is_of_escape = text[..=at].iter().rev().take(2).any(|&before| before == b'\\');
        depth += i32::from(byte == b'(' && !is_of_escape) - i32::from(byte == b')');
        depth == 0
    };
    match inside.iter().enumerate().position(closes) {
        Some(end) => Ok((&inside[end + 1..], &inside[..end])),
        None => (take_till(|byte| matches!(byte, b')' | b' ' | b'\t')), opt(tag(")")))
            .map(|(width, _)| width)
            .parse(inside),
    }
}

pub fn item(text: &[u8], separator: u8) -> Parsed<'_, LaterItem<'_>> {
    let (rest, letter) = any_byte(text)?;
    let old = |modifier| LaterItem::Old(Item::Modifier(modifier));
    match letter.to_ascii_lowercase() {
        b'b' => Ok((rest, LaterItem::Bold)),
        b'i' => Ok((rest, LaterItem::Italic)),
        b'd' => Ok((rest, LaterItem::Bottom)),
        b'u' => Ok((rest, LaterItem::Raised)),
        b'z' => Ok((rest, LaterItem::Unmeasured)),
        b'x' => Ok((rest, LaterItem::Expand)),
        b'\t' => Ok((rest, LaterItem::Old(Item::Blank))),
        // Some generators write a width with no `w`, which mandoc passes over.
        b'(' => width(text).map(|(rest, _)| (rest, LaterItem::Old(Item::Blank))),
        b'm' => preceded(blanks, name).map(LaterItem::Macro).parse(rest),
        b'f' => preceded(blanks, name).map(Modifier::Font).map(old).parse(rest),
        b'w' => preceded(blanks, width).map(Modifier::Width).map(old).parse(rest),
        b'p' => preceded(blanks, signed).map(Modifier::Size).map(old).parse(rest),
        b'v' => preceded(blanks, signed).map(Modifier::Spacing).map(old).parse(rest),
        _ => format::item(text, separator, true).map(|(rest, item)| (rest, LaterItem::Old(item))),
    }
}

/// Reads the formats after `.TS` or `.T&`. The table always gets at least one line of formats.
pub fn read(lines: &mut Lines, table: &mut Table) -> Result<(), Quit> {
    let first = table.format_count;
    let mut reader = FormatReader { table, keys: 0 };
    loop {
        let Some(line) = next_heading_line(lines)? else {
            if reader.table.format_count != first {
                lines.lose(Loss::UnendedFormats, b".");
            }
            break;
        };
        lines.store(line.len() * size_of::<Format>())?;
        if reader.line(without_comment(&line), lines) {
            break;
        }
    }
    if reader.table.format_count == first {
        reader.key(Key::Left);
        reader.end_row();
    }
    count_columns(table, first);
    Ok(())
}

/// A bar at the right edge needs a column after it, unless the box is there already.
fn count_columns(table: &mut Table, first_new: usize) {
    let had_right_bar = std::mem::take(&mut table.has_right_bar);
    let old_count = table.column_count - usize::from(had_right_bar);
    let new = &table.formats[first_new..table.format_count];
    // Each line ends in a place with no key, which holds any bar after its last.
    let count = new.iter().map(|line| line.len() - 1).fold(old_count, usize::max);
    let has_bar = new.iter().any(|line| line.get(count).is_some_and(|last| last.bars_before != 0));
    table.has_right_bar = !table.has_frame() && (has_bar || had_right_bar && count == old_count);
    table.column_count = count + usize::from(table.has_right_bar);
}

/// Settles what the last `.T&` might still have changed.
pub fn finish(table: &mut Table) {
    let count = table.column_count;
    for (index, column) in table.columns.iter_mut().enumerate() {
        column.gap.get_or_insert(if index + 1 < count { 3 } else { 1 });
        table.has_had_equal_columns |= column.is_equal;
        table.options.expands &= !column.expands;
    }
}

struct FormatReader<'t> {
    table: &'t mut Table,
    /// The keys that have been read in this row so far.
    keys: usize,
}

impl FormatReader<'_> {
    /// True if the line ends the formats.
    fn line(&mut self, mut rest: &[u8], lines: &mut Lines) -> bool {
        while let Ok((after, item)) = item(rest, self.table.options.separator) {
            match item {
                LaterItem::Old(Item::Key(key)) => self.key(key),
                LaterItem::Old(Item::Bar) => {
                    let format = self.table.new_format(self.keys);
                    format.bars_before = (format.bars_before + 1).min(2);
                }
                LaterItem::Old(Item::EndOfRow) => self.end_row(),
                LaterItem::Old(Item::EndOfFormats) => {
                    lines.lose(Loss::UnknownFormat, after);
                    self.end_row();
                    return true;
                }
                LaterItem::Old(Item::Blank) => {}
                LaterItem::Old(Item::Error(_)) => lines.lose(Loss::UnknownFormat, &rest[..1]),
                _ if self.keys == 0 => lines.lose(Loss::UnknownFormat, &rest[..1]),
                modifier => self.modify(modifier),
            }
            rest = after;
        }
        self.end_row();
        false
    }

    fn key(&mut self, key: Key) {
        let key = if key == Key::SpanFromLeft && self.keys == 0 { Key::Left } else { key };
        if key == Key::SpanFromLeft {
            self.align_whole(self.keys - 1);
        }
        self.table.new_format(self.keys).key = key;
        self.keys += 1;
    }

    /// Gives a plain alignment to an entry that cannot be lined up with the others of its column.
    fn align_whole(&mut self, column: usize) {
        let key = &mut self.table.new_format(column).key;
        *key = match *key {
            Key::Alphabetic => Key::Left,
            Key::Numeric => Key::Centre,
            other => other,
        };
    }

    fn modify(&mut self, modifier: LaterItem) {
        let index = self.keys - 1;
        let (format, column) =
            (&mut self.table.formats[self.table.format_count][index], &mut self.table.columns[index]);
        match modifier {
            LaterItem::Bold => format.font = if format.font == b"I" { &b"BI"[..] } else { b"B" }.into(),
            LaterItem::Italic => format.font = if format.font == b"B" { &b"BI"[..] } else { b"I" }.into(),
            LaterItem::Bottom => format.later.stays_at_bottom = true,
            LaterItem::Raised => format.later.is_raised = true,
            LaterItem::Macro(name) => format.later.block_macro = name.into(),
            LaterItem::Unmeasured => {
                format.later.is_unmeasured = true;
                self.align_whole(index);
            }
            // `x` undoes `w` and `e`, and they undo it.
            LaterItem::Expand => {
                (column.expands, column.is_equal, column.least_width) = (true, false, Vec::new())
            }
            LaterItem::Old(Item::Modifier(modifier)) => match modifier {
                Modifier::Width(width) => (column.expands, column.least_width) = (false, width.into()),
                Modifier::Equal => (column.expands, column.is_equal) = (false, true),
                Modifier::Gap(ens) => column.gap = column.gap.max(Some(leading_number(ens).max(0))),
                Modifier::Font(name) => format.font = name.into(),
                Modifier::Size(size) if leading_number(size) != 0 => format.size = size.into(),
                Modifier::Spacing(spacing) if leading_number(spacing) != 0 => format.spacing = spacing.into(),
                Modifier::Size(_) | Modifier::Spacing(_) => {}
                Modifier::Top => format.stays_at_top = true,
            },
            LaterItem::Old(_) => {}
        }
    }

    fn end_row(&mut self) {
        if self.keys != 0 {
            self.table.new_format(std::mem::take(&mut self.keys));
            self.table.format_count += 1;
        }
    }
}
