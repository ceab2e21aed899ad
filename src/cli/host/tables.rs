//! Finds the table that `-T` names: a file, an old system's, or a built-in one.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, io};

use platen::line::Profile;
use platen::printer::Model;
use platen::termtab::{TableWarning, Termtab};

use super::input_file;
use super::root::TABLES;
use crate::cli::process::{Failure, complain};

pub fn find(name: &str, root: Option<&Path>) -> Result<Cow<'static, Termtab>, Failure> {
    // Berkeley's usual table is for a terminal without half lines, as ours for the TermiNet is.
    let built_in_name = if name == "lpr" { "tn300" } else { name };
    let built_in = Termtab::builtin(built_in_name);
    // A table that cannot be read must not put the rest of the tree out of reach.
    let mut refusal = None;
    for path in root.map(|root| rooted_files(name, root)).unwrap_or_default() {
        match (load(&path, root), &refusal) {
            (Ok(loaded), refusal) => {
                refusal
                    .iter()
                    .for_each(|why| warn(format_args!("{why}; {} is used instead", path.display())));
                return Ok(with_warnings_told(loaded));
            }
            (Err(failure), None) => refusal = Some(failure),
            (Err(_), Some(_)) => {}
        }
    }
    if let Some(table) = built_in {
        refusal.inspect(|why| warn(format_args!("{why}; the built-in {built_in_name} is used instead")));
        return Ok(Cow::Borrowed(table));
    }
    match refusal {
        Some(failure) => Err(failure),
        None if name.contains(std::path::is_separator) || Path::new(name).is_file() => {
            load(Path::new(name), root).map(with_warnings_told)
        }
        None => Err(unknown(name, root)),
    }
}

fn with_warnings_told((table, warnings): (Termtab, Vec<TableWarning>)) -> Cow<'static, Termtab> {
    warnings.iter().for_each(warn);
    Cow::Owned(table)
}

/// A command may look for its table many times, as `verify` does, but says each thing once.
fn warn(warning: impl Display) {
    static TOLD: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if TOLD.lock().is_ok_and(|mut told| told.insert(warning.to_string())) {
        complain(format_args!("warning: {warning}"), None);
    }
}

fn unknown(name: &str, root: Option<&Path>) -> Failure {
    let hint = match (Model::named(name), name) {
        (Some(model), _) => format!(
            "{name} is a printer: give its table, -T{}, or give view, render, print or trace --printer {name}",
            Profile::best_table(&model)
        ),
        (None, "pdf" | "ps" | "svg" | "png") => {
            let extension = if name == "ps" { "pdf" } else { name };
            format!("-T names a terminal; for a file, use `platen render --output FILE.{extension}`")
        }
        (None, _) => {
            let mut known: Vec<String> = Termtab::builtins().map(|(name, _)| name.to_owned()).collect();
            known.extend(rooted_tables(root).into_keys().filter(|name| Termtab::builtin(name).is_none()));
            let files = format!("tab{name}, tab.{name} or tab{name}.c");
            let sought = root.map(|root| format!("; {}", TABLES.sought(&files, root))).unwrap_or_default();
            format!("the tables are {}; -T also takes a file{sought}", known.join(", "))
        }
    };
    Failure::hinted(format_args!("there is no terminal table called {name}"), hint)
}

/// The files of the old system that hold the table `name`: compiled, as System V's text, or as C.
fn rooted_files(name: &str, root: &Path) -> Vec<PathBuf> {
    let mut spellings = vec![name.to_owned(), name.to_ascii_lowercase()];
    spellings.dedup();
    let forms = |name: &String| [format!("tab{name}"), format!("tab.{name}"), format!("tab{name}.c")];
    let files: Vec<String> = spellings.iter().flat_map(forms).collect();
    let folders = TABLES.under(root).into_iter().filter(|folder| folder.is_dir());
    folders
        .flat_map(|folder| files.iter().map(move |file| folder.join(file)))
        .filter(|path| path.is_file())
        .collect()
}

/// The old system's tables by name, each with the first file that holds it.
pub fn rooted_tables(root: Option<&Path>) -> BTreeMap<String, PathBuf> {
    let Some(root) = root else { return BTreeMap::new() };
    let entries =
        TABLES.under(root).into_iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten();
    let named = |entry: fs::DirEntry| {
        let file = entry.file_name();
        let name = file.to_str()?.strip_prefix("tab")?;
        let name = name.strip_prefix('.').or(name.strip_suffix(".c")).unwrap_or(name);
        Some((name.to_owned(), rooted_files(name, root).into_iter().next()?))
    };
    entries.filter_map(named).collect()
}

pub fn load(path: &Path, root: Option<&Path>) -> Result<(Termtab, Vec<TableWarning>), Failure> {
    let bytes = read_small(path).map_err(|error| Failure::about(path, error))?;
    let include = |name: &str| {
        let beside = path.with_file_name("").join(name);
        let rooted =
            root.map(|root| root.join(name.trim_start_matches('/'))).filter(|rooted| rooted.is_file());
        read_small(&rooted.unwrap_or(beside))
    };
    Termtab::parse_with_warnings(&path.to_string_lossy(), &bytes, include).map_err(Failure::new)
}

fn read_small(path: &Path) -> io::Result<Vec<u8>> {
    input_file::read(path, 1 << 20).map_err(|error| match error.kind() {
        io::ErrorKind::FileTooLarge => io::Error::other("it is too large to be a terminal table"),
        _ => error,
    })
}
