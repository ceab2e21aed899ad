//! One way of formatting a source, and the command that does it.

use std::path::Path;

use platen::col;
use platen::nroff::{Date, Edition};

/// All that decides nroff's own bytes.
#[derive(Clone, Debug, PartialEq)]
pub struct Formatting {
    pub edition: Edition,
    pub date: Date,
    /// `None` is the edition's usual one, or the user's.
    pub table: Option<&'static str>,
    pub uses_tabs: bool,
    pub spaces_evenly: bool,
    pub runs_tbl: bool,
    pub runs_neqn: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub formatting: Formatting,
    /// The letters of col's flags, if it runs.
    pub col: Option<&'static str>,
}

impl Formatting {
    pub fn nroff_flags(&self) -> impl Iterator<Item = String> {
        let switches = [(self.uses_tabs, "-h"), (self.spaces_evenly, "-e")];
        let switches = switches.into_iter().filter(|&(is_on, _)| is_on).map(|(_, flag)| flag.into());
        self.table.map(|table| format!("-T{table}")).into_iter().chain(switches)
    }
}

impl Settings {
    pub fn col_options(&self) -> Option<col::Options> {
        let (letters, mut options) = (self.col?, col::Options::default());
        (options.no_backspaces, options.half_lines) = (letters.contains('b'), letters.contains('f'));
        options.no_tabs = letters.contains('x');
        Some(options)
    }

    /// For a shell. `others` are the flags that were not searched for.
    pub fn command(&self, others: &[String], source: &Path) -> String {
        let mut words = vec!["--date".into(), self.formatting.date.to_string()];
        if self.formatting.edition == Edition::Bsd {
            words.extend(["--edition", "bsd"].map(String::from));
        }
        words.extend(others.iter().cloned().chain(self.formatting.nroff_flags()));
        words.extend((self.col == Some("")).then(|| "--col".into()));
        let source = source.to_string_lossy();
        words.push(if source.starts_with(['-', '+']) { format!("./{source}") } else { source.into() });
        let filter =
            self.col.filter(|letters| !letters.is_empty()).map(|letters| format!(" | platen col -{letters}"));
        let words: Vec<String> = words.iter().map(|word| quoted(word)).collect();
        format!("platen format {}{}", words.join(" "), filter.unwrap_or_default())
    }
}

fn quoted(word: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "-_./,:=+@%".contains(character);
    if word.chars().all(is_plain) { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
