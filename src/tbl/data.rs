//! The data: rows of entries, rules, requests and text blocks.

use super::format;
use super::lines::{Lines, Quit};
use super::losses::Loss;
use super::names::Block;
use super::table::{Content, Entry, Key, Row, RowIndex, RowKind, SPAN, Table, rule_in};
use super::{output, overlay};
use crate::host::message::Place;

/// The columns are measured on this many rows. Later ones take the last format, and can hold no text block.
pub const MEASURED_ROWS: usize = 200;

/// What follows the rows that have been read.
pub enum Next {
    /// A row that comes too late to be measured.
    Row(Vec<u8>),
    /// The `.TE` line.
    End(Vec<u8>),
    /// The input has ended. This holds the line that is written in place of a `.TE`.
    EndOfInput(Vec<u8>),
}

impl Next {
    fn of(line: Vec<u8>) -> Self {
        if line.starts_with(b".TE") { Self::End(line) } else { Self::Row(line) }
    }

    pub fn read(lines: &mut Lines) -> Result<Self, Quit> {
        let mut line = Vec::new();
        Ok(if lines.read(&mut line)? { Self::of(line) } else { Self::EndOfInput(line) })
    }

    pub fn line(&self) -> &[u8] {
        let (Self::Row(line) | Self::End(line) | Self::EndOfInput(line)) = self;
        line
    }
}

/// The kind of row that `line` makes, if it is a request or a rule and not a row of entries.
pub fn special_row(line: &[u8]) -> Option<RowKind> {
    match line {
        [b'.', rest @ ..] if !rest.first().is_some_and(u8::is_ascii_digit) => {
            Some(RowKind::Request(line.to_vec()))
        }
        [b'_' | b'='] => Some(RowKind::Rule(rule_in(line))),
        _ => None,
    }
}

/// Reads the rows that are measured.
///
/// `start` is where the table's `.TS` stands.
pub fn read(lines: &mut Lines, table: &mut Table, start: &Place) -> Result<Next, Quit> {
    let (mut line, mut format) = (Vec::new(), 0);
    let has_more = loop {
        if !lines.read(&mut line)? {
            break false;
        }
        let mut row_format = format;
        if line.starts_with(b".T&") || line.starts_with(b".TC") {
            format::read(lines, table)?;
            format += 1;
        }
        if line.starts_with(b".TE") || table.row_count >= MEASURED_ROWS {
            break true;
        }
        if line.starts_with(b".TS") {
            lines.lose_at(Loss::UnclosedTable, &line, start.clone());
        }
        lines.store(line.len())?;
        let special = special_row(&line);
        if !matches!(special, Some(RowKind::Request(_)))
            && let Some(kind) = row_of_format_alone(table, format)
        {
            push(table, lines, kind, format);
            format += 1;
            // Quirk (tbl/t5.c, `gettbl`): a rule after such a row keeps the format of an earlier table's row.
            row_format = table.rows.get(table.row_count).map_or(0, |earlier| earlier.format);
        }
        if let Some(kind) = special {
            push(table, lines, kind, row_format);
        } else {
            push(table, lines, RowKind::Data(Vec::new()), format);
            format = (format + 1).min(table.format_count - 1);
            read_entries(lines, table, &line)?;
        }
    };
    table.overlay = overlay::entries(table);
    move_spanning_entries(table)?;
    if table.block_count != 0 {
        output::restore_after_blocks(&mut lines.script);
    }
    if has_more {
        return Ok(Next::of(line));
    }
    // Quirk (tbl/t5.c, `gettbl`): a rule that ends the input is written once more, as text.
    line.truncate(usize::from(matches!(special_row(&line), Some(RowKind::Rule(_)))));
    Ok(Next::EndOfInput(line))
}

/// Takes a line that follows the measured rows. A request is passed on, and for anything else there is a row to set.
///
/// Quirk (tbl/t9.c, `domore`): it takes the place of the first row, and the format of the last that has data. Where it
/// has too few entries, what followed the alignment points in the row before is set again.
pub fn take_unmeasured_row(
    lines: &mut Lines,
    table: &mut Table,
    line: &[u8],
) -> Result<Option<RowIndex>, Quit> {
    let format = table.data_rows().next_back().ok_or(Quit::error("Wierd.  No real lines in table."))?;
    lines.trace_to(&lines.place())?;
    if line.starts_with(b".T&") || line.ends_with(b"T{") {
        lines.lose(Loss::TooFarDown, if line.ends_with(b"T{") { b"T{" } else { b".T&" });
    }
    table.rows[0].kind = match special_row(line) {
        Some(RowKind::Request(_)) => return lines.copy(line).map(|()| None),
        Some(rule) => rule,
        None => RowKind::Data(unmeasured_entries(lines, table, line, format)),
    };
    table.rows[0].place = lines.place();
    Ok(Some(RowIndex { format, data: 0, is_measured: false }))
}

fn unmeasured_entries(lines: &mut Lines, table: &Table, line: &[u8], format_row: usize) -> Vec<Entry> {
    let (mut entries, mut rest) = (Vec::new(), Some(line));
    while let Some(text) = rest {
        let (entry, column);
        column = entries.len();
        note_if_dropped(lines, table, text, (format_row, column));
        if column >= table.column_count {
            break;
        }
        (entry, rest) = next_entry(table, text, table.format(format_row, column).key);
        entries.push(entry);
        entries.resize(column + table.columns_covered(format_row, column), Entry::EMPTY);
    }
    let old_tails =
        table.entries(0).skip(entries.len()).map(|old| Entry { tail: old.tail.clone(), ..Entry::EMPTY });
    entries.extend(old_tails);
    entries
}

pub fn push(table: &mut Table, lines: &Lines, kind: RowKind, format: usize) {
    let row = Row { kind, format, place: lines.place() };
    match table.rows.get_mut(table.row_count) {
        Some(earlier) => *earlier = row,
        None => table.rows.push(row),
    }
    table.row_count += 1;
}

/// A format that has no place for data makes a row by itself.
fn row_of_format_alone(table: &Table, line: usize) -> Option<RowKind> {
    let mut keys = (0..table.column_count).map(|column| table.format_at(line, column).key);
    let first = keys.clone().next().filter(|_| !keys.clone().any(Key::takes_data))?;
    Some(match first {
        _ if keys.any(|key| key != first) => RowKind::Overlaid,
        Key::Rule(weight) => RowKind::Rule(Some(weight)),
        _ => RowKind::Rule(None),
    })
}

/// Fills the last row. Entries beyond the last column are dropped.
fn read_entries(lines: &mut Lines, table: &mut Table, line: &[u8]) -> Result<(), Quit> {
    let (row, mut column) = (table.row_count - 1, 0);
    let mut after_block;
    let mut rest = Some(line);
    while let Some(text) = rest.filter(|_| column < table.column_count) {
        let entry;
        note_if_dropped(lines, table, text, (row, column));
        if text == b"T{" {
            let block = Block::new(table.block_count).ok_or(Quit::error("Too many text block diversions"))?;
            after_block = read_block(lines, table, block, (row, column))?;
            (entry, rest) = (Entry { main: Content::Block(block), tail: None }, Some(after_block.as_slice()));
        } else {
            (entry, rest) = next_entry(table, text, table.format(row, column).key);
        }
        table.set_entry(row, column, entry);
        column += table.columns_covered(row, column);
    }
    if let Some(surplus) = rest {
        note_if_dropped(lines, table, surplus, (row, column));
        // Quirk (tbl/t5.c, `gettbl`): this place is left with no entry at all, which shows if `.T&` adds a column.
        table.set_entry(row, column, Entry { main: Content::Missing, tail: None });
    }
    Ok(())
}

/// `text` is a row from its entry in `column` on.
pub fn note_if_dropped(lines: &mut Lines, table: &Table, text: &[u8], (row, column): (usize, usize)) {
    let mut entries = text.split(|&byte| byte == table.options.separator);
    let is_text =
        |entry: &&[u8]| !matches!(entry.trim_ascii(), b"" | b"\\&" | SPAN | b"^") && rule_in(entry).is_none();
    if column + usize::from(table.has_right_bar) >= table.column_count {
        let mut printed = entries.take_while(|entry| !entry.starts_with(b"\\\""));
        printed.find(is_text).inspect(|entry| lines.lose(Loss::SurplusEntries, entry));
    } else if table.format(row, column).key == Key::SpanFromAbove {
        entries.next().filter(is_text).inspect(|entry| lines.lose(Loss::CoveredEntry, entry));
    }
}

/// Takes the first entry off a row's text.
fn next_entry<'a>(table: &Table, text: &'a [u8], key: Key) -> (Entry, Option<&'a [u8]>) {
    let mut parts = text.splitn(2, |&byte| byte == table.options.separator);
    let text = parts.next().unwrap_or_default();
    let cut = match key {
        Key::Numeric => alignment_point(text, table.options.delimiters),
        Key::Alphabetic => Some(0),
        _ => None,
    };
    let main = Content::Text(text[..cut.unwrap_or(text.len())].to_vec());
    (Entry { main, tail: cut.map(|cut| text[cut..].to_vec()) }, parts.next())
}

/// A number is aligned at the last `\&`, or else the last point beside a digit, or else after the last digit.
fn alignment_point(text: &[u8], [left, right]: [u8; 2]) -> Option<usize> {
    let (mut point, mut after_digit, mut is_in_equation) = (None, None, false);
    let is_digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    for (at, &byte) in text.iter().enumerate() {
        if !is_in_equation && byte == b'.' && (is_digit(at.wrapping_sub(1)) || is_digit(at + 1)) {
            point = Some(at);
        }
        is_in_equation = if is_in_equation { byte != right } else { byte == left };
        if is_digit(at) && (!is_in_equation || at + 1 == text.len()) {
            after_digit = Some(at + 1);
        }
    }
    memchr::memmem::rfind(text, b"\\&").or(point).or(after_digit)
}

/// Writes a block out as it is read, and gives the rest of the row.
fn read_block(
    lines: &mut Lines,
    table: &mut Table,
    block: Block,
    (row, column): (usize, usize),
) -> Result<Vec<u8>, Quit> {
    output::begin_block(&mut lines.script, table, block, row, column);
    table.block_count += 1;
    let mut line = Vec::new();
    let is_end = |line: &[u8]| line == b"T}" || line.starts_with(&[b'T', b'}', table.options.separator]);
    let (start, mut runs_on) = (lines.place(), false);
    while lines.read(&mut line)? && !is_end(&line) {
        runs_on |= line.starts_with(b".TE") || line.ends_with(&[table.options.separator, b'T', b'{']);
        // nroff will have to hold the whole block, so one that has no end is refused here.
        lines.store(line.len() + 1)?;
        lines.copy(&line)?;
    }
    if runs_on || !is_end(&line) {
        lines.lose_at(Loss::UnclosedBlock, b"T{", start);
    }
    output::end_block(&mut lines.script, table.format(row, column), block);
    lines.store(line.len())?;
    Ok(line.get(3..).unwrap_or_default().to_vec())
}

/// An entry that spans rows is set with the last of them, when nroff knows how far down they reach.
pub fn move_spanning_entries(table: &mut Table) -> Result<(), Quit> {
    for column in 0..table.column_count {
        let continues = |table: &Table, row| {
            let entry = table.entry(row, column);
            let is_span = entry.is_span() && entry.tail.is_none();
            row < table.row_count && (is_span || table.key(row, column) == Some(Key::SpanFromAbove))
        };
        let mut row = 1;
        while let Some(second) = (row..table.row_count).find(|&row| continues(table, row)) {
            let first =
                table.data_above(second).ok_or(Quit::error("Vertical spanning in first row not allowed"))?;
            let last = (second..).take_while(|&row| continues(table, row)).last().unwrap_or(second);
            table.set_entry(last, column, table.entry(first, column).clone());
            for covered in std::iter::once(first).chain(second..last) {
                table.set_entry(covered, column, Entry { main: Content::Text(SPAN.to_vec()), tail: None });
            }
            row = last + 1;
        }
    }
    Ok(())
}
