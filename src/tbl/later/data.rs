//! Reads a table's data. Unlike 1979, it never cuts an escape in two or takes part of one for a number.

use super::{format, without_comment};
use crate::host::message::Place;
use crate::source::scan::{is_call_of, pieces};
use crate::tbl::data::{move_spanning_entries, note_if_dropped, push, special_row};
use crate::tbl::lines::{Lines, Quit};
use crate::tbl::losses::Loss;
use crate::tbl::names::Block;
use crate::tbl::options::TableOptions;
use crate::tbl::output::later::{begin_block, end_block};
use crate::tbl::table::{Content, Entry, Key, RowKind, SPAN, Table, rule_in};

/// Reads all the rows, and gives the `.TE` if there is one. `start` is where the `.TS` stands.
pub fn read(lines: &mut Lines, table: &mut Table, start: &Place) -> Result<Option<Vec<u8>>, Quit> {
    let (mut format, mut has_data) = (0, false);
    let last_line = loop {
        let Some(line) = lines.next_in_table()? else { break None };
        if is_call_of(b".TE", &line) {
            break Some(line);
        } else if line.starts_with(b".T&") {
            format = table.format_count;
            let old_count = table.column_count;
            format::read(lines, table)?;
            if table.column_count > old_count {
                // The new columns are added to the earlier rows too, which counts as work.
                lines.spend(table.row_count.saturating_mul(table.column_count.saturating_pow(2)))?;
            }
            continue;
        } else if is_call_of(b".TS", &line) {
            lines.lose_at(Loss::UnclosedTable, &line, start.clone());
            continue;
        }
        if line.starts_with(b"'\\\"") || matches!(special_row(&line), Some(RowKind::Request(_))) {
            add_row(lines, table, RowKind::Request(line), format)?;
            continue;
        }
        while format + 1 < table.format_count
            && let Some(kind) = row_of_rules(table, format)
        {
            add_row(lines, table, kind, format)?;
            format += 1;
        }
        if let Some(rule @ RowKind::Rule(_)) = special_row(trimmed(without_comment(&line), &table.options)) {
            add_row(lines, table, rule, format)?;
            continue;
        }
        add_row(lines, table, RowKind::Data(Vec::new()), format)?;
        read_entries(lines, table, line, std::mem::replace(&mut has_data, true))?;
        format = (format + 1).min(table.format_count - 1);
    };
    move_spanning_entries(table).map(|()| last_line)
}

fn add_row(lines: &mut Lines, table: &mut Table, kind: RowKind, format: usize) -> Result<(), Quit> {
    // The work is counted so because each crossing of rules looks at the whole row, and each spanned place looks
    // back for the start of its entry.
    let count = table.column_count;
    let spanned =
        (0..count).filter(|&column| table.format_at(format, column).key == Key::SpanFromLeft).count();
    lines.spend(count.saturating_mul(count + spanned.saturating_pow(2)))?;
    // Setting a row with no data means looking back for the last row that has some, which counts as work.
    let rows_without_data = table.row_count - table.data_above(table.row_count).unwrap_or(0);
    lines.spend(rows_without_data.saturating_mul(16 * count))?;
    lines.store(size_of::<Entry>() * (count + 1))?;
    push(table, lines, kind, format);
    Ok(())
}

/// A format of nothing but rules makes a row by itself.
fn row_of_rules(table: &Table, line: usize) -> Option<RowKind> {
    let columns = 0..table.column_count - usize::from(table.has_right_bar);
    let mut keys = columns.map(|column| table.format_at(line, column).key);
    let Some(Key::Rule(weight)) = keys.next() else { return None };
    keys.clone().all(|key| matches!(key, Key::Rule(_))).then(|| {
        if keys.all(|key| key == Key::Rule(weight)) {
            RowKind::Rule(Some(weight))
        } else {
            RowKind::Data(Vec::new())
        }
    })
}

/// Fills the last row. Entries that have no place are dropped, text blocks and all.
fn read_entries(
    lines: &mut Lines,
    table: &mut Table,
    mut line: Vec<u8>,
    has_data_above: bool,
) -> Result<(), Quit> {
    let (row, mut column) = (table.row_count - 1, 0);
    let count = table.column_count - usize::from(table.has_right_bar);
    if !has_data_above {
        let keys = table.formats[table.rows[row].format].iter_mut().map(|format| &mut format.key);
        keys.filter(|key| **key == Key::SpanFromAbove).for_each(|key| *key = Key::Left);
    }
    loop {
        let (mut rest, mut after_block) = (Some(without_comment(&line)), None);
        while let Some(text) = rest {
            let written;
            (written, rest) = first_entry(text, table.options.separator);
            let (text, key) = (trimmed(written, &table.options), table.format(row, column).key);
            let has_place = column < count && key != Key::SpanFromAbove;
            note_if_dropped(lines, table, text, (row, column));
            if text == b"T{" && rest.is_none() {
                after_block =
                    read_block(lines, table, (has_place && key.takes_data()).then_some((row, column)))?;
            } else if has_place && (has_data_above || text != SPAN) {
                table.set_entry(row, column, entry(text, key, &table.options));
            }
            column += table.columns_covered(row, column);
        }
        let Some(more) = after_block else { return Ok(()) };
        line = more;
    }
}

/// Writes a block out as it is read, if it has a row and column. Gives the rest of the row, if there is any.
fn read_block(
    lines: &mut Lines,
    table: &mut Table,
    place: Option<(usize, usize)>,
) -> Result<Option<Vec<u8>>, Quit> {
    let (block, start) = (Block::Numbered(table.block_count), lines.place());
    if let Some((row, column)) = place {
        begin_block(&mut lines.script, table, block, row, column);
        table.set_entry(row, column, Entry { main: Content::Block(block), tail: None });
        table.block_count += 1;
    }
    let rest = loop {
        let line = match lines.next_in_table()? {
            Some(line) if !is_call_of(b".TE", &line) => line,
            end => {
                end.into_iter().for_each(|end| lines.unread(end));
                lines.lose_at(Loss::UnclosedBlock, b"T{", start);
                break None;
            }
        };
        if line.starts_with(b"T}") {
            let (first, rest) = first_entry(without_comment(&line), table.options.separator);
            if trimmed(first, &table.options) == b"T}" {
                break rest.map(<[u8]>::to_vec);
            }
        }
        if place.is_some() {
            lines.copy(&line)?;
        }
    };
    if place.is_some() {
        end_block(&mut lines.script, block);
    }
    Ok(rest)
}

fn trimmed<'a>(text: &'a [u8], options: &TableOptions) -> &'a [u8] {
    let mut kept = pieces(text).filter(|(_, piece)| !options.trims_entries || *piece != b" ");
    let Some(first) = kept.next() else { return &[] };
    let (at, last) = kept.last().unwrap_or(first);
    &text[first.0..at + last.len()]
}

/// The first entry, and what follows its separator. A tab ends an entry even within an escape.
fn first_entry(text: &[u8], separator: u8) -> (&[u8], Option<&[u8]>) {
    let end = match separator {
        b'\t' => memchr::memchr(separator, text),
        _ => pieces(text).find(|(_, piece)| *piece == [separator]).map(|(at, _)| at),
    };
    end.map_or((text, None), |end| (&text[..end], Some(&text[end + 1..])))
}

fn entry(written: &[u8], key: Key, options: &TableOptions) -> Entry {
    // A row is one line for the formatter, so nothing may end that line or move to one of its tab stops.
    let kept = pieces(written).map(|(_, piece)| match piece {
        b"\\" | b"\\c" | b"\\p" => &[],
        b"\t" | b"\\t" => &b" "[..],
        _ => piece,
    });
    let mut text: Vec<u8> = kept.flatten().copied().collect();
    let cut = match key {
        _ if text == SPAN || rule_in(&text).is_some() || text.starts_with(b"\\R") => None,
        Key::Numeric => alignment_point(&text, options),
        Key::Alphabetic => Some(0),
        _ => None,
    };
    let tail = cut.map(|cut| text.split_off(cut));
    Entry { main: Content::Text(text), tail }
}

/// A number is aligned at the last `\&`, or else the last decimal point beside a digit, or else after the last digit.
fn alignment_point(text: &[u8], options: &TableOptions) -> Option<usize> {
    let (mut marked, mut point, mut after_digit, mut is_in_equation) = (None, None, None, false);
    let [left, right] = options.delimiters;
    for (at, piece) in pieces(text) {
        match *piece {
            [byte] if is_in_equation => is_in_equation = byte != right,
            [byte] if byte == left => is_in_equation = true,
            [b'\\', b'&'] if !is_in_equation => marked = Some(at),
            [b'0'..=b'9'] => after_digit = Some(at + 1),
            [byte]
                if byte == options.decimal_point
                    && (after_digit == Some(at) || text.get(at + 1).is_some_and(u8::is_ascii_digit)) =>
            {
                point = Some(at)
            }
            _ => {}
        }
    }
    marked.or(point).or(after_digit)
}
