//! Finds an installed manual page as `man` would.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::input::Input;
use super::scan;
use crate::host::message::Message;
use crate::host::places::{COMPRESSED, with_compressed_names};
use crate::host::{Asker, Host, Recorder, read_at_most};

const FOLDERS_IN_ROOT: [&str; 3] = ["usr/man", "usr/share/man", "usr/src/man"];
/// A longer chain of stubs is taken for a circle.
const MOST_STUBS: usize = 8;

/// Where manual pages are sought. All but the root is what `man` takes from its environment.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ManualSearch {
    /// An old system's tree. Its page comes before this machine's, whatever its section.
    pub root: Option<PathBuf>,
    /// The folders of `MANPATH`. An empty entry, or an empty list, stands for those that the settings name.
    pub folders: Vec<PathBuf>,
    /// The folders of `PATH`.
    pub programs: Vec<PathBuf>,
    /// The user's home folder, which may hold a `.manpath`.
    pub home: Option<PathBuf>,
    /// `MANSECT`: the order of the sections.
    pub sections: String,
}

impl ManualSearch {
    /// The file of a page such as `ls`, `ls.1`, `ls(1)` or `1 ls`. A page that only points to another is followed.
    pub fn find(&self, page: &str, host: &mut dyn Host) -> Result<PathBuf, Message> {
        let search = SearchPath::new(self, host);
        let among = |folders: &[PathBuf]| {
            readings(page)
                .into_iter()
                .find_map(|(name, section)| best_file(name, section, folders, &search, host))
        };
        let rooted =
            self.root.as_ref().and_then(|root| among(&FOLDERS_IN_ROOT.map(|folder| root.join(folder))));
        if let Some(file) = rooted.or_else(|| among(&search.folders)) {
            return behind_stubs(file, host);
        }
        let sought: Vec<String> = search.folders.iter().map(|folder| folder.display().to_string()).collect();
        let hint = match sought[..] {
            [] => "there is no folder of pages; MANPATH can name one".into(),
            _ => format!("it was sought in {}; MANPATH can name other folders", sought.join(", ")),
        };
        Err(Message::new(format!("there is no manual page for {page}")).hinted(hint))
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

/// The section that is asked for wins, or the earliest; then `1` before `1ssl`, a source before a page that is already
/// formatted, and the earliest folder. Capitals matter only if two differ so.
fn best_file(
    name: &str,
    section: Option<&str>,
    folders: &[PathBuf],
    search: &SearchPath,
    host: &dyn Host,
) -> Option<PathBuf> {
    let is_wanted = |found: &str| section.is_none_or(|section| found.starts_with(section));
    let mut candidates = Vec::new();
    for (order, folder) in folders.iter().enumerate() {
        for part in host.names_in(folder) {
            let part_name = part.to_string_lossy();
            let Some((kind @ ("man" | "cat"), whole)) = part_name.split_at_checked(3) else { continue };
            let Some(own) =
                whole.get(..1).filter(|own| section.is_none_or(|section| section.starts_with(own)))
            else {
                continue;
            };
            let part = folder.join(&part);
            for entry in host.names_in(&part) {
                let file = entry.to_string_lossy();
                let plain = COMPRESSED.iter().find_map(|ending| file.strip_suffix(ending)).unwrap_or(&file);
                let Some((stem, ending)) = plain.rsplit_once('.') else { continue };
                // The BSDs end each formatted page's name in .0, whatever its section.
                let found = if kind == "cat" && ending == "0" { whole } else { ending };
                if stem.eq_ignore_ascii_case(name)
                    && found.starts_with(own)
                    && is_wanted(found)
                    && host.has_file(&part.join(&entry))
                {
                    let closeness = (section != Some(found), search.rank(found), found.len());
                    candidates.push((stem != name, closeness, kind == "cat", order, part.join(&entry)));
                }
            }
        }
    }
    candidates.into_iter().min().map(|(.., path)| path)
}

/// The file that a page names with `.so`, if it has nothing else but comments.
fn pointed_to(page: &str) -> Option<&str> {
    let uncommented = page
        .lines()
        .filter_map(|line| line.split("\\#").next())
        .map(|line| scan::without_comment(line.as_bytes()));
    let mut lines = uncommented.filter(|line| !matches!(line.trim_ascii_end(), b"" | b"." | b"'"));
    let (request, operands) = scan::control_line(lines.next()?)?;
    let name = str::from_utf8(scan::words(operands).next()?).ok()?;
    (request == b"so" && lines.next().is_none()).then_some(name)
}

/// The page itself, if `file` only points to it.
fn behind_stubs(mut file: PathBuf, host: &mut dyn Host) -> Result<PathBuf, Message> {
    for _ in 0..MOST_STUBS {
        // What is wrong with a page will be said when it is read as a document.
        let bytes = Input::File(file.clone()).read_bytes(&mut Recorder::new(host)).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        let Some(name) = pointed_to(text.trim_start_matches('\u{feff}')) else { return Ok(file) };
        // A full path is left to the formatter, which knows of the root and of --safe. So is one that climbs.
        if name.starts_with('/') || name.contains("..") {
            return Ok(file);
        }
        let folders = file.ancestors().skip(1).take(2);
        let places = folders.flat_map(|folder| with_compressed_names(folder.join(name)));
        let missing = || Message::about(&file, format_args!("it points to {name}, which is not there"));
        file = places.into_iter().find(|place| host.has_file(place)).ok_or_else(missing)?;
    }
    Err(Message::about(&file, "its `.so` leads round in a circle"))
}

/// The first of these that is there is the system's.
const SETTINGS_FILES: [&str; 4] =
    ["/etc/manpath.config", "/etc/man_db.conf", "/etc/man.conf", "/usr/local/etc/man_db.conf"];
const LARGEST_SETTINGS: usize = 1 << 20;
/// The order of man-db on Debian.
const USUAL_SECTIONS: &str = "1 n l 8 3 0 2 3type 3posix 3pm 3perl 3am 5 4 9 6 7";
const USUAL_FOLDERS: [&str; 4] = ["/usr/local/share/man", "/usr/local/man", "/usr/share/man", "/usr/man"];

struct SearchPath {
    folders: Vec<PathBuf>,
    sections: Vec<String>,
}

impl SearchPath {
    fn new(given: &ManualSearch, host: &mut dyn Host) -> Self {
        let mut read = |path: &Path| {
            let bytes = read_at_most(host.open(path, Asker::User).ok()?, LARGEST_SETTINGS).ok()?;
            Some(Settings::parse(&String::from_utf8_lossy(&bytes)))
        };
        let own = given.home.as_ref().and_then(|home| read(&home.join(".manpath"))).unwrap_or_default();
        let system = SETTINGS_FILES.iter().find_map(|file| read(file.as_ref())).unwrap_or_default();

        let usual = || usual_folders(&given.programs, [&own, &system]);
        let mut folders = if given.folders.is_empty() { usual() } else { Vec::new() };
        for entry in &given.folders {
            folders.extend(if entry.as_os_str().is_empty() { usual() } else { vec![entry.clone()] });
        }
        let mut seen = HashSet::new();
        folders.retain(|folder| host.real_path(folder).is_ok_and(|real| seen.insert(real)));

        let named = section_list(&given.sections);
        let sections = [named, own.sections, system.sections].into_iter().find(|list| !list.is_empty());
        Self { folders, sections: sections.unwrap_or_else(|| section_list(USUAL_SECTIONS)) }
    }

    /// `1ssl` goes with `1` unless it is listed itself, and a section that is unknown comes last.
    fn rank(&self, section: &str) -> usize {
        let place = |section: &str| self.sections.iter().position(|listed| listed == section);
        place(section).or_else(|| place(section.get(..1)?)).unwrap_or(self.sections.len())
    }
}

fn section_list(list: &str) -> Vec<String> {
    list.split([':', ',', ' ', '\t']).filter(|section| !section.is_empty()).map(String::from).collect()
}

/// The pages for the folders of PATH come first. They lie beside the programs, unless the settings say otherwise.
fn usual_folders(programs: &[PathBuf], settings: [&Settings; 2]) -> Vec<PathBuf> {
    let mut folders = Vec::new();
    for programs in programs.iter().filter(|path| path.is_absolute()) {
        let count = folders.len();
        let maps = settings.iter().flat_map(|settings| &settings.maps);
        folders.extend(maps.filter(|(from, _)| from == programs).map(|(_, pages)| pages.clone()));
        if folders.len() == count {
            let prefix = programs.parent().unwrap_or(programs);
            folders.extend(
                ["man", "share/man"].iter().flat_map(|name| [prefix.join(name), programs.join(name)]),
            );
        }
    }
    folders.extend(settings.iter().flat_map(|settings| settings.folders.clone()));
    folders.extend(USUAL_FOLDERS.map(PathBuf::from));
    folders
}

#[derive(Debug, Default, PartialEq)]
struct Settings {
    folders: Vec<PathBuf>,
    /// A folder of programs, and that of their pages.
    maps: Vec<(PathBuf, PathBuf)>,
    sections: Vec<String>,
}

impl Settings {
    /// The dialects do not share a keyword unless they mean the same by it, so one reading serves them all.
    fn parse(text: &str) -> Self {
        let mut settings = Self::default();
        for line in text.lines() {
            let words: Vec<&str> =
                line.split_whitespace().take_while(|word| !word.starts_with('#')).collect();
            let Some((&keyword, values)) = words.split_first() else { continue };
            let expanded = values.iter().flat_map(|value| without_braces(value));
            match (keyword, values) {
                ("MANDATORY_MANPATH" | "MANPATH" | "manpath", [folder, ..]) => {
                    settings.folders.push(folder.into())
                }
                ("MANPATH_MAP", [programs, pages, ..]) => settings.maps.push((programs.into(), pages.into())),
                ("SECTION" | "SECTIONS" | "MANSECT", _) => {
                    settings.sections.extend(section_list(&values.join(" ")))
                }
                ("_default", _) => settings.folders.extend(expanded.map(PathBuf::from)),
                ("_subdir", _) => {
                    settings.sections.extend(expanded.filter_map(|name| Some(name.get(3..)?.into())))
                }
                _ => {}
            }
        }
        settings
    }
}

/// What the shell makes of a word such as `/usr/{share,local}/man`, with one pair of braces.
fn without_braces(word: &str) -> Vec<String> {
    match word.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?))) {
        Some((before, (choices, after))) => {
            choices.split(',').map(|choice| format!("{before}{choice}{after}")).collect()
        }
        None => vec![word.into()],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_dialect_names_its_folders_and_sections() {
        let expected = Settings {
            folders: vec!["/a/man".into(), "/b/man".into()],
            maps: Vec::new(),
            sections: section_list("1 8 3p"),
        };
        for text in [
            "#MANDATORY_MANPATH /c\nMANDATORY_MANPATH\t/a/man\nMANDATORY_MANPATH /b/man\nSECTION 1 8\nSECTIONS 3p\n",
            "MANPATH /a/man\n  manpath /b/man\r\noutput width 60\nMANSECT 1:8:3p # the order\n",
            "_version BSD.2\n_subdir cat1 man8 {man}3p\n_default /{a,b}/man/\n",
        ] {
            assert_eq!(Settings::parse(text), expected, "{text}");
        }
    }
}
