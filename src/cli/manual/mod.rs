//! `--man`: finds an installed manual page as `man` would.

mod search_path;

use std::fs;
use std::path::{Path, PathBuf};

use self::search_path::SearchPath;
use super::failure::Failure;
use super::inputs::{COMPRESSED, with_compressed_names};
use super::{formatted, input_file};

const FOLDERS_IN_ROOT: [&str; 3] = ["usr/man", "usr/share/man", "usr/src/man"];
/// A longer chain of stubs is taken for a circle.
const MOST_STUBS: usize = 8;

#[derive(clap::Args, Clone, Debug)]
pub struct ManualFlag {
    /// An installed manual page, as in ls, ls.1, 'ls(1)' or '1 ls'; may be repeated
    #[arg(long = "man", value_name = "NAME")]
    manual_pages: Vec<String>,
}

impl ManualFlag {
    /// Puts the files of the pages after `files`. In `--man 3 printf`, the page's name has come as a file.
    pub fn add_to(&self, files: &mut Vec<PathBuf>, root: Option<&Path>) -> Result<(), Failure> {
        for page in &self.manual_pages {
            let is_section = page.len() <= 8 && page.starts_with(|first: char| first.is_ascii_digit());
            let found = match (find(page, root), &files[..]) {
                (Err(_), [name]) if is_section && self.manual_pages.len() == 1 => {
                    let found = find(&format!("{page} {}", name.display()), root)?;
                    files.clear();
                    found
                }
                (found, _) => found?,
            };
            files.push(found);
        }
        Ok(())
    }
}

/// What `page` may mean, the likeliest first: a name, and perhaps its section.
fn readings(page: &str) -> Vec<(&str, Option<&str>)> {
    let in_brackets = page.strip_suffix(')').and_then(|page| page.rsplit_once('('));
    let section_first = page.split_once(' ').map(|(section, name)| (name.trim_start(), section));
    match in_brackets.or(section_first) {
        Some((name, section)) => vec![(name, Some(section))],
        None => {
            let dotted = page.rsplit_once('.').map(|(name, section)| (name, Some(section)));
            [(page, None)].into_iter().chain(dotted).collect()
        }
    }
}

/// An old system's page comes before this machine's, whatever its section.
fn find(page: &str, root: Option<&Path>) -> Result<PathBuf, Failure> {
    let search = SearchPath::of_this_machine();
    let among = |folders: &[PathBuf]| {
        readings(page).into_iter().find_map(|(name, section)| best_file(name, section, folders, &search))
    };
    let folders = &search.folders;
    match root
        .and_then(|root| among(&FOLDERS_IN_ROOT.map(|folder| root.join(folder))))
        .or_else(|| among(folders))
    {
        Some(file) => behind_stubs(file),
        None => {
            let sought: Vec<String> = folders.iter().map(|folder| folder.display().to_string()).collect();
            let hint = match sought[..] {
                [] => "there is no folder of pages; MANPATH can name one".into(),
                _ => format!("it was sought in {}; MANPATH can name other folders", sought.join(", ")),
            };
            Err(Failure::hinted(format_args!("there is no manual page for {page}"), hint))
        }
    }
}

/// The section that is asked for wins, or the earliest; then `1` before `1ssl`, a source before a page that is already
/// formatted, and the earliest folder. Capitals matter only if two differ so.
fn best_file(name: &str, section: Option<&str>, folders: &[PathBuf], search: &SearchPath) -> Option<PathBuf> {
    let is_wanted = |found: &str| section.is_none_or(|section| found.starts_with(section));
    let entries = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
    let mut candidates = Vec::new();
    for (order, folder) in folders.iter().enumerate() {
        for part in entries(folder) {
            let part_name = part.file_name().to_string_lossy().into_owned();
            let Some((kind @ ("man" | "cat"), whole)) = part_name.split_at_checked(3) else { continue };
            let Some(own) =
                whole.get(..1).filter(|own| section.is_none_or(|section| section.starts_with(own)))
            else {
                continue;
            };
            for entry in entries(&part.path()) {
                let file = entry.file_name().to_string_lossy().into_owned();
                let plain = COMPRESSED.iter().find_map(|ending| file.strip_suffix(ending)).unwrap_or(&file);
                let Some((stem, ending)) = plain.rsplit_once('.') else { continue };
                // The BSDs end each formatted page's name in .0, whatever its section.
                let found = if kind == "cat" && ending == "0" { whole } else { ending };
                if stem.eq_ignore_ascii_case(name)
                    && found.starts_with(own)
                    && is_wanted(found)
                    && entry.path().is_file()
                {
                    let closeness = (section != Some(found), search.rank(found), found.len());
                    candidates.push((stem != name, closeness, kind == "cat", order, entry.path()));
                }
            }
        }
    }
    candidates.into_iter().min().map(|(.., path)| path)
}

/// The file that a page names with `.so`, if it has nothing else but comments.
fn pointed_to(page: &str) -> Option<&str> {
    let uncommented = page.lines().filter_map(|line| line.split("\\\"").next()?.split("\\#").next());
    let mut lines = uncommented.map(str::trim_end).filter(|line| !matches!(*line, "" | "." | "'"));
    let mut words = lines.next()?.strip_prefix(['.', '\''])?.split_whitespace();
    let (request, name) = (words.next()?, words.next()?);
    (request == "so" && lines.next().is_none()).then_some(name)
}

/// The page itself, if `file` only points to it.
fn behind_stubs(mut file: PathBuf) -> Result<PathBuf, Failure> {
    for _ in 0..MOST_STUBS {
        input_file::note(&file);
        // What is wrong with a page will be said when it is read as a document.
        let bytes = formatted::peek(&file).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        let Some(name) = pointed_to(text.trim_start_matches('\u{feff}')) else { return Ok(file) };
        // A full path is left to the formatter, which knows of the root and of --safe. So is one that climbs.
        if name.starts_with('/') || name.contains("..") {
            return Ok(file);
        }
        let folders = file.ancestors().skip(1).take(2);
        let places = folders.flat_map(|folder| with_compressed_names(folder.join(name)));
        let missing = || Failure::about(&file, format_args!("it points to {name}, which is not there"));
        file = places.into_iter().find(|place| place.is_file()).ok_or_else(missing)?;
    }
    Err(Failure::about(&file, "its `.so` leads round in a circle"))
}
