//! Terminal tables: all that nroff knows about the machine that it types on.
//!
//! The twelve tables of 1979 are built in. Others are read from our own text form, from C source,
//! or from compiled PDP-11 files.

mod c_source;
mod c_tokens;
mod compiled;
mod model;
mod modes;
mod text;
mod text_writer;

use std::borrow::Cow;
use std::io;

pub(crate) use model::{Controls, Direction, Glyph, Glyphs, Metrics, PlotMove};
pub use model::{TableError, Termtab};
pub use modes::TtyModes;

use crate::units::Length;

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

    /// Reads a table in any of the three forms. Errors call it `name`; `include` reads the files that C source names.
    pub fn parse(
        name: &str,
        bytes: &[u8],
        mut include: impl FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Self, TableError> {
        if bytes.starts_with(&compiled::MAGIC) {
            return compiled::parse(name, bytes);
        }
        let text = String::from_utf8_lossy(bytes);
        let text = text.trim_start_matches('\u{feff}');
        if text.lines().any(|line| line.trim_start().starts_with(text::SIGNATURE)) {
            text::parse(name, text, &|model| Self::builtin(model).cloned())
        } else {
            c_source::parse(name, text.as_bytes(), &mut include)
        }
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
