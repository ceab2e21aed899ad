//! Terminal tables: all that nroff knows about the machine that it types on.
//!
//! The twelve tables of 1979 are built in. Others are read from our own text form, from C source in the layout
//! of V7 or of System III, from System V's text form, or from compiled PDP-11 files.

mod c_source;
mod c_tokens;
mod compiled;
mod model;
mod modes;
mod nterm;
mod reading;
mod search;
mod spelling;
mod termio;
mod text;
mod text_writer;

use std::borrow::Cow;
use std::io;

pub(crate) use model::{Controls, Direction, Glyph, Glyphs, Metrics, PlotMove};
pub use model::{TableError, Termtab};
pub use modes::TtyModes;
pub use reading::TableWarning;
pub use search::SearchError;

use self::reading::{NO_HIGH_CODES, Reading};
use crate::charset::units::Length;

/// The files of `termtabs/`, as the build script compiled them.
static BUILT_IN: &[(&str, Termtab)] = &include!(concat!(env!("OUT_DIR"), "/termtabs.rs"));

impl Termtab {
    /// The built-in table that `-Tname` selects. Capitals are as good as small letters, as in `300S`.
    pub fn builtin(name: &str) -> Option<&'static Self> {
        BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, table)| table)
    }

    /// Every built-in table with its name.
    pub fn builtins() -> impl Iterator<Item = (&'static str, &'static Self)> {
        BUILT_IN.iter().map(|(name, table)| (*name, table))
    }

    /// Reads a table in any form. Errors call it `name`; `include` reads the files that C source names.
    pub fn parse(
        name: &str,
        bytes: &[u8],
        include: impl FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Self, TableError> {
        Self::parse_with_warnings(name, bytes, include).map(|(table, _)| table)
    }

    /// As [`parse`](Self::parse), and tells what of the table will not be typed as it seems to be meant.
    pub fn parse_with_warnings(
        name: &str,
        bytes: &[u8],
        mut include: impl FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<(Self, Vec<TableWarning>), TableError> {
        let unmarked = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let text = String::from_utf8_lossy(unmarked);
        let text = text.trim_start_matches('\u{feff}');
        let mut reading = if bytes.starts_with(&compiled::MAGIC) {
            compiled::parse(name, bytes)?
        } else if text.lines().any(|line| line.trim_start().starts_with(text::SIGNATURE)) {
            read_own_form(name, text)?
        } else if compiled::is_binary(bytes) {
            return Err(compiled::foreign(name));
        } else if nterm::is_one(unmarked) {
            nterm::parse(name, unmarked)?
        } else {
            c_source::parse(name, unmarked, &mut include)?
        };
        reading.check_moves();
        Ok((reading.table, reading.warnings))
    }

    /// The machine that the table is for, in a few words; empty if the table does not say.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The modes of the terminal's line while nroff types, given those that it had before.
    pub fn modes_from(&self, before: TtyModes) -> TtyModes {
        before.difference(self.clear_modes).union(self.set_modes)
    }

    /// The bytes that put the terminal back as it was found.
    pub fn finish_codes(&self) -> &[u8] {
        &self.controls.finish
    }

    /// The table as C source. [`Display`](std::fmt::Display) gives our own form.
    pub fn to_c_source(&self) -> String {
        c_source::write(self)
    }

    /// The table as the file that the 1979 nroff loads; `None` if it is too large for a PDP-11.
    pub fn to_compiled(&self) -> Option<Vec<u8>> {
        compiled::write(self)
    }
}

/// Version 1 takes a high code among a glyph's for the move that it stands for, so that is only a warning.
fn read_own_form(file: &str, source: &str) -> Result<Reading, TableError> {
    let mut reading = Reading::new(text::parse(file, source, &|model| Termtab::builtin(model).cloned())?);
    for (slot, text::GlyphLine { number, high_code }) in text::glyph_lines(source) {
        let place = format!("{file}:{number}");
        match high_code {
            Some(code) => {
                let motion = text_writer::spelled(&[code], true);
                reading.warn(place, format_args!("{NO_HIGH_CODES}: 0{code:o} is taken as `{motion}`"));
            }
            None => drop(reading.places.insert(slot, place)),
        }
    }
    Ok(reading)
}
