//! Pairs the sources in a folder with their archives, in another folder or in the same.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::files::{self, Pair, Role, expanded_name};
use crate::host::message::Message;
use crate::host::{FileKind, Host};

/// The documents of a collection, each with its printout.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pairs {
    /// The pairs, in the order of their sources' names.
    pub pairs: Vec<Pair>,
    /// The files that have no partner.
    pub unpaired: Vec<PathBuf>,
}

impl Pairs {
    /// Pairs what a user has named: a document's files and then its printout, or a folder of sources and one of
    /// printouts, or one folder that holds both.
    ///
    /// For a recording, a source needs no partner if it is plain where its archive belongs.
    pub fn find(paths: &[PathBuf], is_recording: bool, host: &mut dyn Host) -> Result<Self, Message> {
        match paths {
            [both] if host.has_folder(both) => pair_up(both, both, is_recording, host),
            [sources, archives] if host.has_folder(sources) => pair_up(sources, archives, is_recording, host),
            [sources @ .., archive] if !sources.is_empty() => {
                match sources.iter().find(|path| host.has_folder(path)) {
                    Some(folder) => Err(Message::about(folder, "a folder cannot be one of several sources")),
                    None => Ok(Self {
                        pairs: vec![Pair::new(sources.into(), archive.clone())],
                        unpaired: Vec::new(),
                    }),
                }
            }
            _ => Err(Message::new("the printout is not named")
                .hinted("it comes last: platen verify SOURCE... ARCHIVED")),
        }
    }
}

/// A source and its archive, each named from its folder.
type Match = (PathBuf, PathBuf);

struct Matches {
    matches: Vec<Match>,
    lone_sources: Vec<PathBuf>,
    lone_archives: Vec<PathBuf>,
}

fn pair_up(
    sources: &Path,
    archives: &Path,
    is_recording: bool,
    host: &mut dyn Host,
) -> Result<Pairs, Message> {
    let is_one_folder =
        place_within(sources, archives, host).is_some_and(|place| place.as_os_str().is_empty());
    let Matches { mut matches, lone_sources, lone_archives } = if is_one_folder {
        in_one_folder(sources, is_recording, host)?
    } else {
        in_two_folders(sources, archives, is_recording, host)?
    };
    let mut unpaired = Vec::new();
    for source in lone_sources {
        if is_recording && (!is_one_folder || is_in_section(&source, "man")) {
            let archive = among_archives(&files::recordable_name(&source));
            matches.push((source, archive));
        } else {
            unpaired.push(sources.join(source));
        }
    }
    unpaired.extend(lone_archives.iter().map(|archive| archives.join(archive)));
    matches.sort();
    let pair = |(source, archive): Match| Pair::new(vec![sources.join(source)], archives.join(archive));
    Ok(Pairs { pairs: matches.into_iter().map(pair).collect(), unpaired })
}

fn in_two_folders(
    sources: &Path,
    archives: &Path,
    is_recording: bool,
    host: &mut dyn Host,
) -> Result<Matches, Message> {
    let source_files = files_apart(sources, archives, "cat", host)?;
    let is_new = is_recording && host.kind_of(archives).is_none();
    let archive_files = if is_new { Vec::new() } else { files_apart(archives, sources, "man", host)? };
    let matches = by_name(&source_files, &archive_files);
    let lone_sources = without(source_files, matches.iter().map(|(source, _)| source));
    let lone_archives = without(archive_files, matches.iter().map(|(_, archive)| archive));
    Ok(Matches { matches, lone_sources, lone_archives })
}

fn in_one_folder(top: &Path, is_recording: bool, host: &mut dyn Host) -> Result<Matches, Message> {
    let files = files_in(top, host)?;
    let (archived, mut pages): (Vec<_>, Vec<_>) =
        files.iter().cloned().partition(|file| is_in_section(file, "cat"));
    pages.retain(|file| is_in_section(file, "man"));
    let mut matches = by_name(&pages, &archived);
    let rest = without(files, matches.iter().map(|(_, archive)| archive));
    matches.extend(side_by_side(top, &rest, is_recording, host));
    let lone_sources = without(rest, matches.iter().flat_map(|(source, archive)| [source, archive]));
    Ok(Matches { matches, lone_sources, lone_archives: Vec::new() })
}

fn without<'a>(mut files: Vec<PathBuf>, taken: impl Iterator<Item = &'a PathBuf>) -> Vec<PathBuf> {
    let taken: HashSet<&PathBuf> = taken.collect();
    files.retain(|file| !taken.contains(file));
    files
}

/// `man1/ls.1` goes with `cat1/ls.1`, or else with `ls.1.out`, `ls.0` or the like.
fn by_name(sources: &[PathBuf], archives: &[PathBuf]) -> Vec<Match> {
    let mut named: HashMap<PathBuf, &PathBuf> = HashMap::new();
    for extensions in 0..2 {
        for archive in archives {
            named.entry(name_without(archive, extensions)).or_insert(archive);
        }
    }
    let exact = |source: &PathBuf| named.get(&name_without(source, 0)).copied();
    let spoken_for: HashSet<&PathBuf> = sources.iter().filter_map(exact).collect();
    let loose = |source: &PathBuf| {
        named.get(&name_without(source, 1)).copied().filter(|archive| !spoken_for.contains(archive))
    };
    let mut used = HashSet::new();
    let partner = |source: &PathBuf| {
        let archive = exact(source).or_else(|| loose(source)).filter(|&archive| used.insert(archive))?;
        Some((source.clone(), archive.clone()))
    };
    sources.iter().filter_map(partner).collect()
}

/// Each printout goes with the source beside it that has its name: `ls.0` with `ls.1`, and not with `ls.c`.
fn side_by_side(top: &Path, names: &[PathBuf], is_recording: bool, host: &mut dyn Host) -> Vec<Match> {
    let stem = |name: &Path| expanded_name(name).with_extension("");
    let mut named: HashMap<PathBuf, Vec<&PathBuf>> = HashMap::new();
    for name in names {
        named.entry(expanded_name(name)).or_default().push(name);
        named.entry(stem(name)).or_default().push(name);
    }
    let mut roles: HashMap<&PathBuf, Role> = HashMap::new();
    let mut role = |name| *roles.entry(name).or_insert_with(|| files::role(&top.join(name), host));
    let mut matches = Vec::new();
    for archive in names {
        let alike = named[&stem(archive)].iter().copied().filter(|&other| other != archive);
        let mut alike = alike.peekable();
        // Notes are called .txt too, and must not be written over.
        let is_printout = |role| role == Role::Printout || role == Role::Text && !is_recording;
        if alike.peek().is_none() || !is_printout(role(archive)) {
            continue;
        }
        let ranked =
            alike.filter_map(|source| match (role(source), expanded_name(source) == stem(archive)) {
                (Role::Roff, true) => Some((0, source)),
                (Role::Roff, false) => Some((1, source)),
                // Only its name shows that a file without requests is the source.
                (Role::Plain | Role::Text, true) if role(archive) == Role::Printout => Some((2, source)),
                _ => None,
            });
        matches.extend(ranked.min().map(|(_, source)| (source.clone(), archive.clone())));
    }
    matches
}

/// Where the folder `inner` lies in `outer`, if it does.
fn place_within(inner: &Path, outer: &Path, host: &dyn Host) -> Option<PathBuf> {
    Some(host.real_path(inner).ok()?.strip_prefix(host.real_path(outer).ok()?).ok()?.into())
}

/// The files below `top`, but for those in the `other` folder, and in the sections that begin with `prefix`.
fn files_apart(top: &Path, other: &Path, prefix: &str, host: &dyn Host) -> Result<Vec<PathBuf>, Message> {
    let (mut files, other) = (files_in(top, host)?, place_within(other, top, host));
    files.retain(|file| {
        !is_in_section(file, prefix) && other.as_ref().is_none_or(|other| !file.starts_with(other))
    });
    Ok(files)
}

/// The section of the manual that a folder such as `man3f` or `cat1` is for.
fn section<'a>(folder: &'a std::ffi::OsStr, prefix: &str) -> Option<&'a str> {
    folder
        .to_str()?
        .strip_prefix(prefix)
        .filter(|rest| rest.starts_with(|first: char| first.is_ascii_digit()))
}

fn is_in_section(path: &Path, prefix: &str) -> bool {
    path.parent().into_iter().flatten().any(|folder| section(folder, prefix).is_some())
}

fn among_archives(path: &Path) -> PathBuf {
    let folders = path.parent().into_iter().flatten();
    let renamed: PathBuf = folders
        .map(|folder| {
            section(folder, "man").map_or(folder.into(), |section| PathBuf::from(format!("cat{section}")))
        })
        .collect();
    renamed.join(path.file_name().unwrap_or_default())
}

/// The name among the archives, less so many extensions. A compressor's extension is always dropped, and not counted.
fn name_without(path: &Path, extensions: usize) -> PathBuf {
    (0..extensions).fold(among_archives(&expanded_name(path)), |name, _| name.with_extension(""))
}

/// The files below `top`, named from there, without hidden ones.
fn files_in(top: &Path, host: &dyn Host) -> Result<Vec<PathBuf>, Message> {
    let (mut files, mut folders) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(folder) = folders.pop() {
        let whole = top.join(&folder);
        for (name, kind) in host.entries(&whole).map_err(|error| Message::about(&whole, error))? {
            match name.as_encoded_bytes() {
                [b'.', ..] => {}
                _ if kind == FileKind::Folder => folders.push(folder.join(&name)),
                _ => files.extend(host.has_file(&whole.join(&name)).then(|| folder.join(&name))),
            }
        }
    }
    files.sort();
    Ok(files)
}
