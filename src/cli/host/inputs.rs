//! The files that operands stand for.

use std::cmp::Ordering;
use std::path::{Path, PathBuf};
use std::{fs, io};

use platen::input::Input;

use crate::cli::process::Failure;

/// `-`, or no file, is the standard input.
pub fn of_operands(operands: &[PathBuf]) -> Vec<Input> {
    if operands.is_empty() {
        vec![Input::Standard]
    } else {
        operands.iter().map(Input::from_operand).collect()
    }
}

/// As a person would list them: `ch2` before `ch10`, and capitals among the small letters.
pub fn natural_order(one: &str, other: &str) -> Ordering {
    alphanumeric_sort::compare_str(one.to_lowercase(), other.to_lowercase()).then_with(|| one.cmp(other))
}

/// The files in `folder` and in the folders within it, in natural order, without those whose names begin with a dot.
///
/// A link may lead anywhere, so it counts only if `follows_links`, and only if it leads to a file.
pub fn in_folder(folder: &Path, follows_links: bool) -> Result<Vec<PathBuf>, Failure> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let mut entries = entries.map_err(|error| Failure::about(folder, error))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by(|one, other| {
        natural_order(&one.file_name().to_string_lossy(), &other.file_name().to_string_lossy())
    });
    let mut files = Vec::new();
    for entry in entries {
        let (kind, path) = (entry.file_type()?, entry.path());
        if kind.is_dir() {
            files.extend(in_folder(&path, follows_links)?);
        } else if kind.is_file() || follows_links && path.is_file() {
            files.push(path);
        }
    }
    Ok(files)
}
