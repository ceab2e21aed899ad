//! Where `man` looks, and in what order: its variables, and the settings of man-db, mandoc and the BSDs.

use std::collections::HashSet;
use std::env;
use std::path::{Path, PathBuf};

use crate::cli::input_file;

/// The first of these that is there is the system's.
const SETTINGS_FILES: [&str; 4] =
    ["/etc/manpath.config", "/etc/man_db.conf", "/etc/man.conf", "/usr/local/etc/man_db.conf"];
const LARGEST_SETTINGS: usize = 1 << 20;
/// The order of man-db on Debian.
const USUAL_SECTIONS: &str = "1 n l 8 3 0 2 3type 3posix 3pm 3perl 3am 5 4 9 6 7";
const USUAL_FOLDERS: [&str; 4] = ["/usr/local/share/man", "/usr/local/man", "/usr/share/man", "/usr/man"];

pub struct SearchPath {
    pub folders: Vec<PathBuf>,
    sections: Vec<String>,
}

impl SearchPath {
    pub fn of_this_machine() -> Self {
        let read = |path: &Path| {
            let bytes = input_file::read(path, LARGEST_SETTINGS).ok()?;
            Some(Settings::parse(&String::from_utf8_lossy(&bytes)))
        };
        let own = env::home_dir().and_then(|home| read(&home.join(".manpath"))).unwrap_or_default();
        let system = SETTINGS_FILES.iter().find_map(|file| read(file.as_ref())).unwrap_or_default();

        // An empty entry of MANPATH stands for the folders that would be searched without it.
        let mut folders = Vec::new();
        for entry in env::split_paths(&env::var_os("MANPATH").unwrap_or_default()) {
            match entry.as_os_str().is_empty() {
                true => folders.extend(usual_folders([&own, &system])),
                false => folders.push(entry),
            }
        }
        let mut seen = HashSet::new();
        folders.retain(|folder| folder.canonicalize().is_ok_and(|real| seen.insert(real)));

        let named = section_list(&env::var("MANSECT").unwrap_or_default());
        let sections = [named, own.sections, system.sections].into_iter().find(|list| !list.is_empty());
        Self { folders, sections: sections.unwrap_or_else(|| section_list(USUAL_SECTIONS)) }
    }

    /// `1ssl` goes with `1` unless it is listed itself, and a section that is unknown comes last.
    pub fn rank(&self, section: &str) -> usize {
        let place = |section: &str| self.sections.iter().position(|listed| listed == section);
        place(section).or_else(|| place(section.get(..1)?)).unwrap_or(self.sections.len())
    }
}

fn section_list(list: &str) -> Vec<String> {
    list.split([':', ',', ' ', '\t']).filter(|section| !section.is_empty()).map(String::from).collect()
}

/// Those for the folders of PATH come first. Unless the settings say where, they are beside the programs.
fn usual_folders(settings: [&Settings; 2]) -> Vec<PathBuf> {
    let mut folders = Vec::new();
    for programs in
        env::split_paths(&env::var_os("PATH").unwrap_or_default()).filter(|path| path.is_absolute())
    {
        let count = folders.len();
        let maps = settings.iter().flat_map(|settings| &settings.maps);
        folders.extend(maps.filter(|(from, _)| *from == programs).map(|(_, pages)| pages.clone()));
        if folders.len() == count {
            let prefix = programs.parent().unwrap_or(&programs);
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
