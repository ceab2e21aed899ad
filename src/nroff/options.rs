//! nroff's flags.

use super::device::{Bounds, Metrics, Terminal, TerminalOptions};
use super::page::PageOptions;
use super::read::evaluate_flag;
use super::stores::registers::DATE;
use super::vocabulary::{Dialect, Length, Name};
use crate::host::date::Date;
use crate::source::edition::Edition;

/// A flag that nroff cannot use.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FlagError {
    /// The original passed over such a flag in silence.
    #[error("nroff has no flag {0}")]
    Unknown(String),
    /// The flag is known, but what follows its letter is not.
    #[error("{flag} is not understood: it takes {expected}")]
    Malformed {
        /// The flag as it was given.
        flag: String,
        /// What should follow its letter.
        expected: &'static str,
    },
}

/// How to format.
#[derive(Clone, Debug)]
pub struct Options {
    /// What the registers `yr`, `mo`, `dy` and `dw` say.
    pub date: Date,
    /// The edition of nroff whose language is read.
    pub edition: Edition,
    /// Bold is struck twice where the table has no codes for it. The 1979 nroff left it plain.
    pub emboldens: bool,
    /// Characters that the table cannot type are reported. The 1979 nroff left them out in silence.
    /// A whole `format::Document` also reports a wrong year.
    pub reports_missing: bool,
    /// What the machine can print, if the pages are to be kept within that.
    pub(crate) bounds: Option<Bounds>,
    /// Whether the limits of 1979 on a word, a line and the number of pages are lifted.
    pub(crate) loses_no_text: bool,
    table_name: Option<String>,
    package: Option<String>,
    /// Each register has an expression, which cannot be evaluated until the device's resolution is known.
    registers: Vec<(Name, Vec<u8>)>,
    spaces_evenly: bool,
    uses_tabs: bool,
    pub(super) tables_named: i16,
    pub(super) pages: PageOptions,
    pub(super) then_standard_input: bool,
    pub(super) hides_insertions: bool,
    /// The one switch for all the fast paths. The output is the same either way.
    pub(super) uses_fast_paths: bool,
}

impl Options {
    /// The options of nroff without flags.
    pub fn new(date: Date) -> Self {
        Self {
            date,
            edition: Edition::V7,
            emboldens: false,
            reports_missing: false,
            bounds: None,
            loses_no_text: false,
            table_name: None,
            tables_named: 0,
            package: None,
            registers: Vec::new(),
            pages: PageOptions::default(),
            then_standard_input: false,
            hides_insertions: false,
            spaces_evenly: false,
            uses_tabs: false,
            uses_fast_paths: option_env!("PLATEN_NO_FAST_PATHS").is_none(),
        }
    }

    /// Takes one of the original's flags, such as `-ms`, `-o3-5`, `-rL60` or `+4`, as a user has typed it.
    ///
    /// A program can call the setters instead.
    pub fn apply_flag(&mut self, flag: &str) -> Result<(), FlagError> {
        let malformed = |expected| FlagError::Malformed { flag: flag.to_owned(), expected };
        let evaluate = |number| evaluate_flag(number, Terminal::INCH, [Length::ZERO; 2]) as i16;
        let text = || &flag[2..];
        match flag.as_bytes() {
            [b'+', number @ ..] => self.set_first_page(evaluate(number)),
            [b'-', b'0'..=b'9', ..] => self.set_last_page(evaluate(&flag.as_bytes()[1..])),
            [b'-', b'T'] | [b'-', b'S' | b'p', ..] => {}
            [b'-', b'T', ..] => self.set_table(text()),
            [b'-', b'm', ..] => self.set_package(text()),
            [b'-', b'n', number @ ..] => self.set_starting_number(evaluate(number)),
            [b'-', b'o', ..] => self.set_page_list(text())?,
            [b'-', b'r', first, second, b'=', value @ ..] if self.edition == Edition::Later => {
                self.registers.push((Name::pair([*first, *second]), value.to_vec()))
            }
            [b'-', b'r', name, b'=', value @ ..] if self.edition == Edition::Later => {
                self.registers.push((Name::single(*name), value.to_vec()))
            }
            [b'-', b'r', name, value @ ..] => self.registers.push((Name::single(*name), value.to_vec())),
            [b'-', b'r'] => return Err(malformed("a register's letter and a value, as in -rN4")),
            [b'-', b's', number @ ..] => self.set_pages_between_waits(evaluate(number)),
            [b'-', b'e', ..] => self.set_even_spacing(true),
            [b'-', b'h', ..] => self.set_tabs(true),
            [b'-', b'i', ..] => self.then_standard_input = true,
            [b'-', b'q', ..] => self.hides_insertions = true,
            [b'-', b'z', ..] => self.set_silent(true),
            _ => return Err(FlagError::Unknown(flag.to_owned())),
        }
        Ok(())
    }

    /// Names the terminal's table, as `-T` does. The caller still has to find the table and hand it to nroff.
    pub fn set_table(&mut self, name: &str) {
        (self.table_name, self.tables_named) = (Some(name.into()), self.tables_named.wrapping_add(1));
    }

    /// Loads a macro package, as `-m` does. The name is `s` for `-ms`, and `an` for `-man`.
    pub fn set_package(&mut self, name: &str) {
        self.package = Some(name.into());
    }

    /// Prints nothing before the page with this number, as `+N` does.
    pub fn set_first_page(&mut self, number: i16) {
        self.pages.selection.begin_at(number);
    }

    /// Prints nothing after the page with this number, as `-N` does.
    pub fn set_last_page(&mut self, number: i16) {
        self.pages.selection.end_at(number);
    }

    /// Prints only the pages of a list such as `1,3-5,8-`, as `-o` does.
    pub fn set_page_list(&mut self, list: &str) -> Result<(), FlagError> {
        let malformed =
            || FlagError::Malformed { flag: format!("-o{list}"), expected: "pages, as in -o1,3-5,8-" };
        self.pages.selection.set_list(list).ok_or_else(malformed)
    }

    /// Gives the document's first page this number, as `-n` does.
    pub fn set_starting_number(&mut self, number: i16) {
        self.pages.first_number = number;
    }

    /// Sets a register before the document is read, as `-r` does. Its name is one or two characters of ASCII.
    pub fn set_register(&mut self, name: &str, value: i32) -> Result<(), FlagError> {
        let register = match *name.as_bytes() {
            [only @ b'!'..=b'~'] => Name::single(only),
            [first @ b'!'..=b'~', second @ b'!'..=b'~'] => Name::pair([first, second]),
            _ => {
                return Err(FlagError::Malformed {
                    flag: format!("-r{name}"),
                    expected: "a name of one or two characters",
                });
            }
        };
        self.registers.push((register, value.to_string().into_bytes()));
        Ok(())
    }

    /// Waits for a new sheet each time that so many pages have been typed, as `-s` does. Less than 1 counts as 1.
    pub fn set_pages_between_waits(&mut self, pages: i16) {
        self.pages.pages_between_waits = pages.max(1);
    }

    /// Spaces words evenly, at the terminal's finest step, as `-e` does.
    pub fn set_even_spacing(&mut self, is_on: bool) {
        self.spaces_evenly = is_on;
    }

    /// Sends tabs in place of runs of spaces, as `-h` does.
    pub fn set_tabs(&mut self, is_on: bool) {
        self.uses_tabs = is_on;
    }

    /// Prints nothing but messages, as `-z` does.
    pub fn set_silent(&mut self, is_on: bool) {
        self.pages.is_silent = is_on;
    }

    pub(crate) fn has_even_spacing(&self) -> bool {
        self.spaces_evenly
    }

    pub(crate) fn has_tabs(&self) -> bool {
        self.uses_tabs
    }

    pub(super) fn dialect(&self) -> Dialect {
        let dialect = Dialect::of(self.edition);
        if self.loses_no_text { dialect.losing_no_text() } else { dialect }
    }

    pub(super) fn for_terminal(&self) -> TerminalOptions {
        let dialect = self.dialect();
        let shortest_tab = self.uses_tabs.then_some(dialect.shortest_tab);
        TerminalOptions {
            capacity: dialect.room.typed_line,
            spaces_evenly: self.spaces_evenly,
            shortest_tab,
            emboldens: self.emboldens,
            is_silent: self.pages.is_silent,
        }
    }

    /// The registers that a document begins with, and their values.
    pub(super) fn registers(&self, metrics: Metrics) -> impl Iterator<Item = (Name, i32)> {
        let dialect = self.dialect();
        let has_em = !metrics.is_terminal || dialect.flags_know_em;
        let em_and_en = if has_em { [metrics.size.em, metrics.size.en] } else { [Length::ZERO; 2] };
        let evaluate = move |value| dialect.stored(evaluate_flag(value, metrics.inch, em_and_en));
        let given = self.registers.iter().map(move |(name, value)| (*name, evaluate(value)));
        given.chain(DATE.into_iter().zip(self.date.register_values().map(i32::from)))
    }

    /// Stops before every page, the first too.
    pub(crate) fn stop_before_each_page(&mut self) {
        (self.pages.pages_between_waits, self.pages.waits_before_first) = (1, true);
    }

    /// Forgets `-T`, which troff does not have.
    pub(crate) fn without_table(self) -> Self {
        Self { table_name: None, tables_named: 0, ..self }
    }

    /// The name given with `-m`.
    pub fn package(&self) -> Option<&str> {
        self.package.as_deref()
    }

    pub(crate) fn or_package(&self, package: Option<&str>) -> Self {
        Self { package: self.package().or(package).map(String::from), ..self.clone() }
    }

    /// The pages from one wait for a new sheet to the next, if `-s` has been given.
    pub fn pages_between_waits(&self) -> Option<usize> {
        usize::try_from(self.pages.pages_between_waits).ok().filter(|&pages| pages != 0)
    }

    /// Whether `-T` has named a table.
    pub fn names_table(&self) -> bool {
        self.table_name.is_some()
    }

    /// The name given with `-T`, or else that of the edition's usual table.
    pub fn table_name(&self) -> &str {
        let usual = if self.edition == Edition::Bsd { "lpr" } else { "37" };
        self.table_name.as_deref().unwrap_or(usual)
    }
}
