//! Finds the pairs of source and archive: in a manifest, or in two folders.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use clap::Parser;

use crate::cli::failure::Failure;
use crate::cli::job::{JobFlags, StageFlags};
use crate::cli::nroff_flags::NroffFlags;
use crate::cli::words;

const SIGNATURE: &str = "# platen manifest ";
const FORMAT: &str = "1";

pub struct Pair {
    pub source: PathBuf,
    pub archive: PathBuf,
    /// A manifest's own flags for this pair, or what is wrong with its line.
    own_flags: Result<Option<OwnFlags>, String>,
}

#[derive(Default)]
pub struct Pairs {
    pub pairs: Vec<Pair>,
    /// The files in a folder that have no partner in the other.
    pub unpaired: Vec<PathBuf>,
}

#[derive(Parser)]
#[command(disable_help_flag = true)]
struct OwnFlags {
    #[command(flatten)]
    nroff: NroffFlags,

    #[command(flatten)]
    stages: StageFlags,
}

impl Pair {
    pub fn new(source: PathBuf, archive: PathBuf) -> Self {
        Self { source, archive, own_flags: Ok(None) }
    }

    /// The command's flags, and then the pair's own.
    pub fn flags(&self, common: &JobFlags) -> Result<JobFlags, Failure> {
        let mut flags = common.clone();
        if let Some(OwnFlags { nroff, stages }) = self.own_flags.as_ref().map_err(Failure::new)? {
            flags.nroff.words.extend(nroff.words.iter().cloned());
            (flags.nroff.date, flags.nroff.edition) =
                (nroff.date.or(flags.nroff.date), nroff.edition.or(flags.nroff.edition));
            flags.stages.add(stages);
        }
        Ok(flags)
    }
}

pub fn from_manifest(path: &Path) -> Result<Pairs, Failure> {
    let text = fs::read_to_string(path).map_err(|error| Failure::about(path, error))?;
    let text = text.trim_start_matches('\u{feff}');
    if let Some(format) = text
        .lines()
        .next()
        .and_then(|line| line.strip_prefix(SIGNATURE))
        .filter(|format| format.trim() != FORMAT)
    {
        return Err(Failure::about(path, format_args!("format {format} needs a later platen")));
    }
    let entries =
        (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    let pair = |(number, line): (usize, &str)| {
        let mut fields =
            line.split(if line.contains('\t') { '\t' } else { ' ' }).filter(|field| !field.is_empty());
        let (source, archive) = (fields.next(), fields.next());
        let own =
            ["platen", "verify"].into_iter().chain(fields.flat_map(str::split_whitespace)).map(Into::into);
        let own_flags = match OwnFlags::try_parse_from(&words::for_clap(own)[1..]) {
            _ if archive.is_none() => {
                Err("a line is SOURCE, a tab, ARCHIVED, and perhaps a tab and flags".into())
            }
            Ok(flags) => Ok(Some(flags)),
            Err(error) => Err(error.to_string().lines().next().unwrap_or_default().replace("error: ", "")),
        };
        let beside = |name: Option<&str>| path.with_file_name("").join(name.unwrap_or_default());
        let own_flags = own_flags.map_err(|reason: String| format!("{}:{number}: {reason}", path.display()));
        Pair { source: beside(source), archive: beside(archive), own_flags }
    };
    Ok(Pairs { pairs: entries.map(pair).collect(), unpaired: Vec::new() })
}

/// `man1/ls.1` goes with `cat1/ls.1`, or else with `ls.1.out`, `ls.0` or the like. To record, it needs no partner.
pub fn from_folders(sources: &Path, archives: &Path, is_recording: bool) -> Result<Pairs, Failure> {
    // Where they are one folder, only the sections hold pages.
    let is_page = |file: &PathBuf| archives != sources || file.components().count() > 1;
    let mut archived =
        if is_recording && !archives.exists() { Vec::new() } else { files_in(archives, "man")? };
    archived.retain(is_page);
    let mut by_name: HashMap<PathBuf, &PathBuf> = HashMap::new();
    for extensions in 0..2 {
        for archive in &archived {
            by_name.entry(name_without(archive, extensions)).or_insert(archive);
        }
    }
    let (mut found, mut used) = (Pairs::default(), HashSet::new());
    let is_inside = |source: &PathBuf| archives != sources && sources.join(source).starts_with(archives);
    let listed: Vec<PathBuf> = files_in(sources, "cat")?
        .into_iter()
        .filter(|source| is_page(source) && !is_inside(source))
        .collect();
    let exact: HashSet<&PathBuf> =
        listed.iter().filter_map(|source| by_name.get(&name_without(source, 0)).copied()).collect();
    for source in &listed {
        let loose = || by_name.get(&name_without(source, 1)).filter(|archive| !exact.contains(*archive));
        let partner =
            by_name.get(&name_without(source, 0)).or_else(loose).filter(|&&archive| used.insert(archive));
        match partner.map(|&archive| archive.clone()).or(is_recording.then(|| among_archives(source))) {
            Some(archive) if sources.join(source) != archives.join(&archive) => {
                found.pairs.push(Pair::new(sources.join(source), archives.join(archive)))
            }
            _ => found.unpaired.push(sources.join(source)),
        }
    }
    found.unpaired.extend(
        archived.iter().filter(|archive| !used.contains(archive)).map(|archive| archives.join(archive)),
    );
    Ok(found)
}

/// The section of the manual that a folder such as `man3f` or `cat1` is for.
fn section<'a>(folder: &'a std::ffi::OsStr, prefix: &str) -> Option<&'a str> {
    folder
        .to_str()?
        .strip_prefix(prefix)
        .filter(|rest| rest.starts_with(|first: char| first.is_ascii_digit()))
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

/// `.gz` does not count as an extension.
fn name_without(path: &Path, extensions: usize) -> PathBuf {
    let count = extensions + usize::from(path.extension().is_some_and(|extension| extension == "gz"));
    (0..count).fold(among_archives(path), |name, _| name.with_extension(""))
}

/// The files below `top`, named from there, without hidden ones or the sections whose names begin with `other`.
fn files_in(top: &Path, other: &str) -> Result<Vec<PathBuf>, Failure> {
    let (mut files, mut folders) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(folder) = folders.pop() {
        let whole = top.join(&folder);
        for entry in whole.read_dir().map_err(|error| Failure::about(&whole, error))?.flatten() {
            let (name, is_folder) = (entry.file_name(), entry.file_type().is_ok_and(|kind| kind.is_dir()));
            match name.as_encoded_bytes() {
                [b'.', ..] => {}
                _ if is_folder => folders.extend(section(&name, other).is_none().then(|| folder.join(&name))),
                _ => files.extend(entry.path().is_file().then(|| folder.join(&name))),
            }
        }
    }
    files.sort();
    Ok(files)
}
