//! Where an old system's tree keeps things. The tree may be a whole system, its /usr, or its sources.

use std::path::{Path, PathBuf};

/// Where the folders of /usr, or of the sources, may begin.
const BASES: [&str; 4] = ["usr", "", "usr/src", "src"];

/// The folders for one kind of file.
pub struct Folders {
    installed: &'static [&'static str],
    /// Each is sought below each of the [`BASES`].
    others: &'static [&'static str],
}

const PACKAGES: Folders = Folders {
    installed: &["usr/share/tmac", "usr/local/lib/tmac", "usr/lib/tmac", SOLARIS_PACKAGES, HEIRLOOM_PACKAGES],
    others: &[
        "share/tmac",
        "lib/tmac",
        "share/lib/tmac",
        "usr.lib/tmac",
        "share/me",
        "share/ms",
        "usr.lib/me",
        "usr.lib/ms",
        "ucb/vgrind",
        "tmac",
        ".",
    ],
};

/// In these two folders, a package's file has no `tmac.` before its name.
const SOLARIS_PACKAGES: &str = "usr/share/lib/tmac";
const HEIRLOOM_PACKAGES: &str = "usr/ucblib/doctools/tmac";

pub const TABLES: Folders = Folders {
    installed: &[
        "usr/lib/term",
        "usr/share/term",
        "usr/lib/nterm",
        "usr/share/lib/nterm",
        "usr/share/lib/term",
        "usr/ucblib/doctools/nterm",
    ],
    others: &[
        "lib/term",
        "share/term",
        "lib/nterm",
        "share/lib/nterm",
        "cmd/troff/term",
        "usr.bin/troff/term",
        "usr.bin/nroff/term",
        "usr.bin/roff/nroff_term",
        "cmd/text/roff.d/terms.d",
        "text/nterm",
        "term",
        "nterm",
    ],
};

/// The names that various systems, and their sources, have given to /usr/lib.
const LIBRARIES: [&str; 4] = ["share/lib", "lib", "share", "usr.lib"];

impl Folders {
    /// These folders in the tree at `root`, in the order in which they are searched.
    pub fn under(&self, root: &Path) -> Vec<PathBuf> {
        let mut folders: Vec<PathBuf> = self.installed.iter().map(|folder| root.join(folder)).collect();
        for base in BASES {
            for folder in self.others.iter().map(|folder| root.join(base).join(folder).components().collect())
            {
                if !folders.contains(&folder) {
                    folders.push(folder);
                }
            }
        }
        folders
    }

    /// Says where `files` were sought, for the hint of a search that found nothing.
    pub fn sought(&self, files: &str, root: &Path) -> String {
        format!(
            "{files} was sought under {} in {}, and in the source folders {} (each also below usr, usr/src and src)",
            root.display(),
            self.installed.join(", "),
            self.others.join(", ")
        )
    }
}

/// The name of the file, if `path` is in a folder of macro packages.
fn package_file(path: &Path) -> Option<&str> {
    let folder = path.parent()?.strip_prefix("/").ok()?;
    path.file_name()?.to_str().filter(|_| PACKAGES.installed.iter().any(|known| folder == Path::new(known)))
}

/// Where the tree may keep the file that was at `path` on the old system, best first. A relative path has no place.
pub fn places(root: &Path, path: &Path) -> Vec<PathBuf> {
    let Ok(inside) = path.strip_prefix("/") else { return Vec::new() };
    let mut places = vec![root.join(inside)];
    if let Some(file) = package_file(path) {
        places.extend(PACKAGES.under(root).iter().map(|folder| folder.join(file)));
        if let Some(name) = file.strip_prefix("tmac.") {
            places.extend([SOLARIS_PACKAGES, HEIRLOOM_PACKAGES].map(|folder| root.join(folder).join(name)));
        }
    } else if let Ok(in_usr) = inside.strip_prefix("usr") {
        let bases = BASES.map(|base| root.join(base));
        places.extend(bases.iter().map(|base| base.join(in_usr)));
        if let Some(in_library) = LIBRARIES.iter().find_map(|library| in_usr.strip_prefix(library).ok()) {
            places.extend(
                bases.iter().flat_map(|base| LIBRARIES.map(|library| base.join(library).join(in_library))),
            );
            // The root may be the library itself. A bare name there is too likely to be some other file.
            places.extend((in_library.components().count() > 1).then(|| root.join(in_library)));
        }
    }
    places
}

/// What to say when none of the [`places`] has the file.
pub fn sought(root: &Path, path: &Path) -> String {
    match package_file(path) {
        Some(file) => PACKAGES.sought(file, root),
        None => format!("{} was sought under {}", path.display(), root.display()),
    }
}
