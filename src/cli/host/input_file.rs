//! Opens what the run reads, and remembers which files those were, so that no output replaces one.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Stdin};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use platen::host::read_at_most;

use self::identity::Identity;
use crate::cli::process::Failure;

fn inputs() -> MutexGuard<'static, BTreeSet<Identity>> {
    static INPUTS: Mutex<BTreeSet<Identity>> = Mutex::new(BTreeSet::new());
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Counts a file as an input, though it has not been read yet.
pub fn note(path: &Path) {
    let identity = identity::of(path);
    inputs().extend(identity);
}

/// Whether `path` leads to one of the inputs, under whatever name that was read.
pub fn is_noted(path: &Path) -> bool {
    identity::of(path).is_some_and(|identity| inputs().contains(&identity))
}

pub fn open(path: &Path) -> io::Result<File> {
    note(path);
    File::open(path)
}

pub fn standard_input() -> Stdin {
    static NOTED: Once = Once::new();
    NOTED.call_once(|| inputs().extend(identity::of_standard_input()));
    io::stdin()
}

pub fn read(path: &Path, most_bytes: usize) -> io::Result<Vec<u8>> {
    read_at_most(open(path)?, most_bytes)
}

/// A file of UTF-8, without its byte-order mark.
pub fn read_text(path: &Path, most_bytes: usize) -> Result<String, Failure> {
    let bytes = read(path, most_bytes).map_err(|error| Failure::about(path, error))?;
    let text = str::from_utf8(&bytes).map_err(|_| Failure::about(path, "it is not UTF-8"))?;
    Ok(text.trim_start_matches('\u{feff}').into())
}

/// What all the names of a plain file have in common. A device or a pipe has none, since nothing replaces it.
#[cfg(unix)]
mod identity {
    use std::fs::{File, Metadata};
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    /// The device and the inode.
    pub type Identity = (u64, u64);

    fn of_file(file: Metadata) -> Option<Identity> {
        file.is_file().then(|| (file.dev(), file.ino()))
    }

    pub fn of(path: &Path) -> Option<Identity> {
        of_file(path.metadata().ok()?)
    }

    pub fn of_standard_input() -> Option<Identity> {
        of_file(File::from(std::io::stdin().as_fd().try_clone_to_owned().ok()?).metadata().ok()?)
    }
}

/// Stable Rust does not give a file's number on Windows, so only symbolic links are seen through.
#[cfg(not(unix))]
mod identity {
    use std::path::{Path, PathBuf};

    pub type Identity = PathBuf;

    pub fn of(path: &Path) -> Option<Identity> {
        path.canonicalize().ok().filter(|real| real.is_file())
    }

    pub fn of_standard_input() -> Option<Identity> {
        None
    }
}
