//! Finds the tables that only the later edition reads correctly.

use super::format::{self, LaterItem};
use crate::source::input::Text;
use crate::source::scan::Mark;
use crate::source::survey::later::Need;
use crate::tbl::data::MEASURED_ROWS;
use crate::tbl::format::{self as old_format, Item};
use crate::tbl::options;

const LATER_OPTIONS: [&str; 5] = ["centre", "decimalpoint", "nokeep", "nospaces", "nowarn"];

/// The first thing in a table that 1979 would reject or misread, unless an old document may have it by mistake.
pub fn needs_later(file: &Text) -> Option<Need> {
    memchr::memmem::find(file.bytes(), b".TS")?;
    let mut search = Search::default();
    let (number, what) = file.lines().find_map(|(line, number)| Some((number, search.take(line)?)))?;
    let sign = if what.contains(' ') { what.into() } else { format!("tbl's `{what}`") };
    // `centre` was a common slip in 1979.
    (what != "centre" && !search.may_be_prose).then(|| Need { place: file.place(number), sign })
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Part {
    #[default]
    Outside,
    Options,
    Formats,
    Data,
    Block,
}

#[derive(Default)]
struct Search {
    /// Several words follow the `.TS`, as where a page about tbl begins a sentence with it.
    may_be_prose: bool,
    part: Part,
    separator: u8,
    rows: usize,
}

impl Search {
    fn take(&mut self, line: &[u8]) -> Option<&'static str> {
        let mark = Mark::of(line);
        match self.part {
            _ if mark == Some(Mark::TableStart) => {
                let may_be_prose = line.split(|&byte| byte == b' ').count() > 3;
                *self = Self { may_be_prose, part: Part::Options, separator: b'\t', rows: 0 };
            }
            _ if mark == Some(Mark::TableEnd) => self.part = Part::Outside,
            Part::Outside => {}
            Part::Options => return self.options(line),
            Part::Formats => return self.formats(line),
            Part::Block if line.starts_with(b"T}") && !line.ends_with(b"T{") => self.part = Part::Data,
            Part::Block => {}
            Part::Data => {
                self.rows += 1;
                if line.starts_with(b".T&") {
                    self.part = Part::Formats;
                } else if line.ends_with(b"T{") {
                    self.part = Part::Block;
                }
                if self.part != Part::Data && self.rows > MEASURED_ROWS {
                    return Some("a text block or .T& after 200 rows of a table");
                }
            }
        }
        None
    }

    fn options(&mut self, line: &[u8]) -> Option<&'static str> {
        self.part = Part::Formats;
        let Ok((rest, given)) = options::words(line) else { return self.formats(line) };
        for (word, argument) in given {
            let is = |name: &&str| word.eq_ignore_ascii_case(name.as_bytes());
            if let Some(name) = LATER_OPTIONS.into_iter().find(is) {
                return Some(name);
            } else if is(&"tab")
                && let Some(&[separator, ..]) = argument
            {
                self.separator = separator;
            }
        }
        self.formats(rest)
    }

    /// A line that is wrong in both editions is no sign of either, and the rest of its table is not searched.
    fn formats(&mut self, line: &[u8]) -> Option<&'static str> {
        let mut rest = line;
        while let Ok((after, item)) = format::item(rest, self.separator) {
            rest = after;
            match item {
                LaterItem::Old(Item::EndOfFormats) if rest.trim_ascii().is_empty() => self.part = Part::Data,
                LaterItem::Old(Item::Error(_) | Item::EndOfFormats) => {
                    self.part = Part::Outside;
                    return None;
                }
                _ => {}
            }
        }
        rest = line;
        while let Ok((after, item)) = old_format::item(rest, self.separator, true) {
            if let Item::Error(_) = item {
                return Some("a later modifier in a table's format");
            }
            rest = after;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line_of(table: &str) -> Option<u32> {
        needs_later(&Text::new("", format!("lx.\n.TS\n{table}\n.TE\n"))).map(|need| need.place.line())
    }

    #[test]
    fn later_options_and_modifiers_are_found() {
        assert_eq!(line_of("box nospaces;\nl."), Some(3));
        assert_eq!(line_of("allbox;\nl l\nlbx l."), Some(5));
        assert_eq!(line_of("l.\na\n.T&\nlf[CR]."), Some(6));
        assert_eq!(line_of("lf(CW l."), Some(3));
        assert_eq!(line_of(&format!("l.\n{}T{{\nb\nT}}", "a\n".repeat(200))), Some(204));
    }

    #[test]
    fn a_table_of_1979_is_not_even_if_it_is_wrong() {
        assert_eq!(line_of("center tab(:);\nlfB :lw(2i) n.\nx:z:u"), None);
        assert_eq!(line_of("l l\nsix boxes"), None);
    }
}
