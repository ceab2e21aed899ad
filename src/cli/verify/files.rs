//! What a file's name and contents say of it, and how an archive is written.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::pair::Pair;
use crate::cli::host::{self, output_file};
use crate::cli::process::Failure;

/// The extensions of gzip, and of the compressors whose files are only read.
const GZIP: &[&str] = &["gz"];
const READ_ONLY: &[&str] = &["z", "bz2", "xz", "zst"];
/// Those of other compressors.
const UNKNOWN: &[&str] = &["lz", "lzma", "lz4", "br", "zip"];

/// In capitals or not.
fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

/// What a compressed file would be called once it was expanded.
pub fn expanded_name(path: &Path) -> PathBuf {
    if has_extension(path, GZIP) { path.with_extension("") } else { recordable_name(path) }
}

/// A source's name, for a new archive of it.
pub fn recordable_name(path: &Path) -> PathBuf {
    if has_extension(path, READ_ONLY) { path.with_extension("") } else { path.into() }
}

/// What a file is, where sources and printouts lie together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Printout,
    /// It has requests.
    Roff,
    /// It has none, and is called `.txt`.
    Text,
    /// It has none.
    Plain,
    /// It is binary, or cannot be read.
    Other,
}

fn has_requests(text: &[u8]) -> bool {
    text.split(|&byte| byte == b'\n').any(|line| matches!(line, [b'.', b'A'..=b'z', ..] | [b'\'', b'\\', ..]))
}

pub fn role(path: &Path) -> Role {
    let name = expanded_name(path);
    let bytes = host::peek(path);
    if bytes.as_deref().is_some_and(platen::job::is_formatted) {
        return Role::Printout;
    }
    // The contents come before the name, since `chapter.0` may be a source.
    match bytes.filter(|bytes| !bytes.contains(&0)) {
        Some(text) if has_requests(&text) => Role::Roff,
        _ if has_extension(&name, &["0"]) => Role::Printout,
        None => Role::Other,
        Some(_) if has_extension(&name, &["out"]) => Role::Printout,
        Some(_) if has_extension(&name, &["txt"]) => Role::Text,
        Some(_) => Role::Plain,
    }
}

/// Whether what is to be replaced by `baseline` is plainly a source, as when the files are given in the wrong order.
fn is_source_in_the_way(pair: &Pair, baseline: &[u8]) -> bool {
    let is_printout = |source: &PathBuf| source.is_file() && role(source) == Role::Printout;
    match role(&pair.archive) {
        Role::Printout => false,
        // The printout of a paper about roff has lines that look like requests, and so had the one before.
        Role::Roff if !has_requests(baseline) => true,
        _ => {
            has_extension(&expanded_name(&pair.archive), &["md", "markdown"])
                || pair.sources.iter().any(is_printout)
        }
    }
}

/// Writes `bytes` in place of the pair's archive, compressed if its name says so.
pub fn record(pair: &Pair, bytes: &[u8]) -> Result<(), Failure> {
    let path = &pair.archive;
    if has_extension(path, READ_ONLY) || has_extension(path, UNKNOWN) {
        let extension = path.extension().unwrap_or_default().display();
        return Err(Failure::hinted(
            format_args!("{}: platen cannot write a .{extension} file", path.display()),
            "record into a name that ends in .gz, or into a plain file",
        ));
    }
    output_file::check(path)?;
    if path.metadata().is_ok_and(|old| old.is_file() && old.len() != 0) && is_source_in_the_way(pair, bytes) {
        return Err(Failure::hinted(
            format_args!("{}: this is a source, and would be written over", path.display()),
            "the sources come first and the archive last; if this is the archive, remove it first",
        ));
    }
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|error| Failure::about(folder, error))?;
    }
    output_file::replace(path, |file| {
        if !has_extension(path, GZIP) {
            return file.write_all(bytes);
        }
        let mut encoder = GzEncoder::new(file, Compression::default());
        encoder.write_all(bytes)?;
        encoder.finish().map(drop)
    })
}
