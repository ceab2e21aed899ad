//! Finds the table that `-T` names: a file, an old system's, or a built-in one.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use platen::termtab::Termtab;

use super::bounded;
use super::failure::Failure;

const OLD_FOLDERS: [&str; 2] = ["usr/lib/term", "usr/share/term"];

pub fn find(name: &str, root: Option<&Path>) -> Result<Cow<'static, Termtab>, Failure> {
    let names = [format!("tab{name}"), format!("tab{}", name.to_ascii_lowercase())];
    let mut rooted = old_folders(root).flat_map(|folder| names.each_ref().map(|name| folder.join(name)));
    if let Some(path) = rooted.find(|path| path.is_file()) {
        return load(&path, root).map(Cow::Owned);
    }
    // Berkeley's usual table is for a terminal without half lines, as ours for the TermiNet is.
    if let Some(table) = Termtab::builtin(if name == "lpr" { "tn300" } else { name }) {
        return Ok(Cow::Borrowed(table));
    }
    if name.contains(std::path::is_separator) || Path::new(name).is_file() {
        return load(Path::new(name), root).map(Cow::Owned);
    }
    let mut known: Vec<String> = Termtab::builtins().map(|(name, _)| name.to_owned()).collect();
    known.extend(
        rooted_tables(root).into_iter().map(|(name, _)| name).filter(|name| Termtab::builtin(name).is_none()),
    );
    let hint = format!("the tables are {}; -T also takes a file", known.join(", "));
    Err(Failure::hinted(format_args!("there is no terminal table called {name}"), hint))
}

fn old_folders(root: Option<&Path>) -> impl Iterator<Item = PathBuf> {
    root.into_iter().flat_map(|root| OLD_FOLDERS.map(|folder| root.join(folder)))
}

/// The old system's tables, by name.
pub fn rooted_tables(root: Option<&Path>) -> Vec<(String, PathBuf)> {
    let entries = old_folders(root).filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten();
    let named = |entry: fs::DirEntry| {
        Some((entry.file_name().to_str()?.strip_prefix("tab")?.to_owned(), entry.path()))
    };
    let mut tables: Vec<_> = entries.filter_map(named).collect();
    tables.sort();
    tables
}

pub fn load(path: &Path, root: Option<&Path>) -> Result<Termtab, Failure> {
    let bytes = read_small(path).map_err(|error| Failure::about(path, error))?;
    let include = |name: &str| {
        let beside = path.with_file_name("").join(name);
        let rooted =
            root.map(|root| root.join(name.trim_start_matches('/'))).filter(|rooted| rooted.is_file());
        read_small(&rooted.unwrap_or(beside))
    };
    Termtab::parse(&path.to_string_lossy(), &bytes, include).map_err(Failure::new)
}

fn read_small(path: &Path) -> io::Result<Vec<u8>> {
    bounded::read(File::open(path)?, 1 << 20, "it is too large to be a terminal table")
}
