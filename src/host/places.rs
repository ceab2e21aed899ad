//! Decides which file is meant when a document, or the formatter, asks for a path.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::{Asker, FileKind, Host, tree};

/// What the name of a compressed file may end in.
pub const COMPRESSED: [&str; 6] = [".gz", ".bz2", ".xz", ".zst", ".Z", ".z"];

/// `path` itself, and then each name that it may have been given when it was compressed.
pub fn with_compressed_names(path: PathBuf) -> impl Iterator<Item = PathBuf> {
    [""].into_iter().chain(COMPRESSED).map(move |ending| {
        let mut name = path.clone().into_os_string();
        name.push(ending);
        name.into()
    })
}

/// Where the files of one document are sought. A host that has real files asks this before it opens one.
///
/// If the host's policy is safe, only plain files in the document's folders and under the root are found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Places {
    /// An old system's tree, which may be the whole system, its /usr, or its sources. It is searched first.
    pub root: Option<PathBuf>,
    /// A file that is not in the current folder is looked for beside the document, and under a compressed name.
    /// The programs of 1979 did neither.
    pub looks_beside_document: bool,
    document_folders: Vec<PathBuf>,
}

impl Places {
    /// The places for a document that is made of `files`.
    pub fn around<'a>(files: impl IntoIterator<Item = &'a Path>) -> Self {
        let folder = |file: &Path| Some(Path::new(".").join(file).parent()?.to_owned());
        let mut document_folders: Vec<PathBuf> = files.into_iter().filter_map(folder).collect();
        document_folders.dedup();
        Self { root: None, looks_beside_document: true, document_folders }
    }

    /// The file that [`Host::open`] should open for `path`. With a root, an error says where it was sought.
    pub fn locate(&self, path: &Path, asker: Asker, host: &dyn Host) -> io::Result<PathBuf> {
        let not_found = |words: String| io::Error::new(ErrorKind::NotFound, words);
        match (asker, &self.root) {
            (Asker::User, _) => Ok(path.into()),
            (Asker::System, None) => Err(ErrorKind::NotFound.into()),
            (Asker::System, Some(root)) => {
                let file = self.under_root(path, host).ok_or_else(|| not_found(tree::sought(root, path)))?;
                self.confined(&file, host)
            }
            (Asker::Document, root) => {
                if let Some(file) = self.for_document(path, host) {
                    return self.confined(&file, host);
                }
                let file = self.confined(path, host)?;
                let is_missing =
                    || host.real_path(path).is_err_and(|error| error.kind() == ErrorKind::NotFound);
                match root.as_ref().filter(|_| path.has_root() && is_missing()) {
                    Some(root) => {
                        Err(not_found(format!("it is neither under {} nor on this machine", root.display())))
                    }
                    None => Ok(file),
                }
            }
        }
    }

    /// Where the root has the file that was at `path` on the old system.
    pub fn under_root(&self, path: &Path, host: &dyn Host) -> Option<PathBuf> {
        let mut places = tree::places(self.root.as_ref()?, path).into_iter();
        places.find(|place| {
            host.kind_of(place).is_some_and(|kind| kind != FileKind::Folder)
                && self.confined(place, host).is_ok()
        })
    }

    /// The answer for [`Host::system_files`].
    pub fn system_files(&self, folder: &Path, host: &dyn Host) -> Vec<PathBuf> {
        let places = self.root.iter().flat_map(|root| tree::places(root, folder));
        let entries = places.flat_map(|place| host.entries(&place)).next().unwrap_or_default();
        let mut files: Vec<PathBuf> = entries.iter().map(|(name, _)| folder.join(name)).collect();
        files.retain(|file| self.under_root(file, host).is_some());
        files.sort();
        files
    }

    fn for_document(&self, path: &Path, host: &dyn Host) -> Option<PathBuf> {
        let beside =
            self.document_folders.iter().filter(|_| self.looks_beside_document || host.policy().is_safe);
        // A manual page names another from the folder above its own.
        let beside = beside.flat_map(|folder| [folder.join(path), folder.join("..").join(path)]);
        let mut places = self.under_root(path, host).into_iter().chain([path.to_owned()]).chain(beside);
        let is_there = |place: &PathBuf| host.kind_of(place).is_some() && self.confined(place, host).is_ok();
        // Installed pages are compressed, but still call each other by the names that they had before.
        let mut compressed =
            places.clone().filter(|_| self.looks_beside_document).flat_map(with_compressed_names);
        places.find(is_there).or_else(|| compressed.find(is_there))
    }

    /// A safe policy allows only a plain file that lies inside the allowed folders once all links have been followed.
    fn confined(&self, path: &Path, host: &dyn Host) -> io::Result<PathBuf> {
        if !host.policy().is_safe {
            return Ok(path.to_owned());
        }
        let mut allowed =
            self.document_folders.iter().chain(&self.root).flat_map(|folder| host.real_path(folder));
        let is_allowed =
            |real: &PathBuf| host.has_file(real) && allowed.any(|folder| real.starts_with(folder));
        // A file that is missing gets the same answer, so that a document cannot learn what lies outside.
        let refusal = || io::Error::other("--safe allows only files in the document's folder or the root");
        host.real_path(path).ok().filter(is_allowed).ok_or_else(refusal)
    }
}
