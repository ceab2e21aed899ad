//! Finds the table that `-T` names: a file, an old system's, or a built-in one.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use super::{TableWarning, Termtab};
use crate::host::message::Message;
use crate::host::tree::TABLES;
use crate::host::{Asker, Host, bounded};

/// Why [`Termtab::find`] has no table to give.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// No table has the name.
    #[error("there is no terminal table called {name}")]
    Unknown {
        /// The name that was asked for.
        name: String,
        /// Which tables there are, and where the search went.
        hint: String,
    },
    /// The table's file cannot be read or understood, for this reason.
    #[error("{0}")]
    Unusable(String),
}

impl Termtab {
    /// The table that `-T` calls `name`: that of the old system at `root`, or a built-in one, or else the file of
    /// that name. Warnings go to the host.
    pub fn find(
        name: &str,
        root: Option<&Path>,
        host: &mut dyn Host,
    ) -> Result<Cow<'static, Self>, SearchError> {
        // A table that cannot be read must not put the rest of the tree out of reach.
        let mut refusal = None;
        for path in root.map(|root| rooted_files(name, root, host)).unwrap_or_default() {
            match load(&path, root, host) {
                Ok(loaded) => {
                    refusal.inspect(|why| warn(format!("{why}; {} is used instead", path.display()), host));
                    return Ok(with_warnings_told(loaded, host));
                }
                Err(error) => _ = refusal.get_or_insert(error),
            }
        }
        // Berkeley's usual table is for a terminal without half lines, as ours for the TermiNet is.
        let built_in_name = if name == "lpr" { "tn300" } else { name };
        if let Some(table) = Self::builtin(built_in_name) {
            refusal.inspect(|why| warn(format!("{why}; the built-in {built_in_name} is used instead"), host));
            return Ok(Cow::Borrowed(table));
        }
        match refusal {
            Some(error) => Err(error),
            None if name.contains(std::path::is_separator) || host.has_file(Path::new(name)) => {
                load(Path::new(name), root, host).map(|loaded| with_warnings_told(loaded, host))
            }
            None => Err(unknown(name, root, host)),
        }
    }

    /// The names that [`find`](Self::find) knows, each with its machine or, if it is the old system's, its file.
    pub fn list(root: Option<&Path>, host: &mut dyn Host) -> Vec<(String, String)> {
        let rooted = rooted_tables(root, host);
        let built_in = Self::builtins().filter(|(name, _)| !rooted.contains_key(*name));
        let mut list: Vec<_> =
            built_in.map(|(name, table)| (name.into(), table.description().into())).collect();
        for (name, path) in rooted {
            let state = if load(&path, root, host).is_ok() { "" } else { " (cannot be loaded)" };
            list.push((name, format!("{}{state}", path.display())));
        }
        list
    }
}

fn with_warnings_told(
    (table, warnings): (Termtab, Vec<TableWarning>),
    host: &mut dyn Host,
) -> Cow<'static, Termtab> {
    warnings.iter().for_each(|warning| warn(warning.to_string(), host));
    Cow::Owned(table)
}

fn warn(warning: String, host: &mut dyn Host) {
    host.report(Message::new(format!("warning: {warning}")));
}

fn unknown(name: &str, root: Option<&Path>, host: &dyn Host) -> SearchError {
    let mut known: Vec<String> = Termtab::builtins().map(|(name, _)| name.to_owned()).collect();
    known.extend(rooted_tables(root, host).into_keys().filter(|name| Termtab::builtin(name).is_none()));
    let files = format!("tab{name}, tab.{name} or tab{name}.c");
    let sought = root.map(|root| format!("; {}", TABLES.sought(&files, root))).unwrap_or_default();
    let hint = format!("the tables are {}; -T also takes a file{sought}", known.join(", "));
    SearchError::Unknown { name: name.into(), hint }
}

/// The files of the old system that hold the table `name`: compiled, as System V's text, or as C.
fn rooted_files(name: &str, root: &Path, host: &dyn Host) -> Vec<PathBuf> {
    let mut spellings = vec![name.to_owned(), name.to_ascii_lowercase()];
    spellings.dedup();
    let forms = |name: &String| [format!("tab{name}"), format!("tab.{name}"), format!("tab{name}.c")];
    let files: Vec<String> = spellings.iter().flat_map(forms).collect();
    let folders = TABLES.under(root).into_iter().filter(|folder| host.has_folder(folder));
    folders
        .flat_map(|folder| files.iter().map(move |file| folder.join(file)))
        .filter(|path| host.has_file(path))
        .collect()
}

/// The old system's tables by name, each with the first file that holds it.
fn rooted_tables(root: Option<&Path>, host: &dyn Host) -> BTreeMap<String, PathBuf> {
    let Some(root) = root else { return BTreeMap::new() };
    let named = |file: std::ffi::OsString| {
        let name = file.to_str()?.strip_prefix("tab")?;
        let name = name.strip_prefix('.').or(name.strip_suffix(".c")).unwrap_or(name);
        Some((name.to_owned(), rooted_files(name, root, host).into_iter().next()?))
    };
    TABLES.under(root).iter().flat_map(|folder| host.names_in(folder)).filter_map(named).collect()
}

fn load(
    path: &Path,
    root: Option<&Path>,
    host: &mut dyn Host,
) -> Result<(Termtab, Vec<TableWarning>), SearchError> {
    let bytes = read_small(path, host)
        .map_err(|error| SearchError::Unusable(format!("{}: {error}", path.display())))?;
    let include = |name: &str| {
        let beside = path.with_file_name("").join(name);
        let rooted =
            root.map(|root| root.join(name.trim_start_matches('/'))).filter(|rooted| host.has_file(rooted));
        read_small(&rooted.unwrap_or(beside), host)
    };
    Termtab::parse_with_warnings(&path.to_string_lossy(), &bytes, include)
        .map_err(|error| SearchError::Unusable(error.to_string()))
}

fn read_small(path: &Path, host: &mut dyn Host) -> io::Result<Vec<u8>> {
    bounded::read_at_most(host.open(path, Asker::User)?, 1 << 20).map_err(|error| {
        match bounded::is_passed(&error) {
            true => io::Error::other("it is too large to be a terminal table"),
            false => error,
        }
    })
}
