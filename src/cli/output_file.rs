//! Writes each of a command's output files, whole or not at all, and never in place of an input.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::restore::{self, Restore};
use super::{input_file, save};

/// Gives `path` the contents that `write` produces. If that fails, the file stays as it was.
pub fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    check(path)?;
    replace_through_links(path, write).map_err(|error| unwritable(path, &error))
}

/// Refuses a file that is write-protected, or that has been read so far. A command may ask before it does its work.
pub fn check(path: &Path) -> Result<(), Failure> {
    if input_file::is_noted(path) {
        return Err(Failure::about(path, "the output would replace the input"));
    }
    let Some(old) = path.metadata().ok().filter(Metadata::is_file) else { return Ok(()) };
    // A rename asks only the folder's leave, so the file is asked here. Its mode binds root too.
    if old.permissions().readonly() {
        return Err(Failure::hinted(
            format_args!("cannot write {}: Permission denied", path.display()),
            "it is write-protected; give another name, or allow writing with chmod u+w",
        ));
    }
    File::options().write(true).open(path).map(drop).map_err(|error| unwritable(path, &error))
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::new(format_args!("cannot write {}: {error}", path.display())),
    }
}

fn replace_through_links(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    let real = behind_links(path)?;
    if old.as_ref().is_some_and(|old| !old.is_file() || !real.exists()) {
        // A device, a pipe, or a file without a name behind /dev/stdout cannot be replaced, only written to.
        return fill(&File::create(path)?, write);
    }
    let Some(old) = old else {
        let draft = Draft::beside(&real)?;
        return fill(&draft.file, write).and_then(|()| fs::rename(&draft.path, real));
    };
    let in_place = |contents: &[u8]| restore::without_signals(|| save::in_place(&real, contents));
    match Draft::beside(&real).ok().filter(|draft| save::make_alike(&draft.file, &real, &old)) {
        Some(draft) => {
            draft.file.set_permissions(old.permissions())?;
            fill(&draft.file, write)?;
            // A file that is mounted by itself cannot be replaced.
            fs::rename(&draft.path, &real).or_else(|_| in_place(&fs::read(&draft.path)?))
        }
        None => {
            let mut contents = Vec::new();
            write(&mut contents).and_then(|()| in_place(&contents))
        }
    }
}

/// Where `path` leads, even if nothing is there yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = Path::new(".").join(path);
    for _ in 0..MOST_LINKS {
        match path.read_link() {
            Ok(target) => path.set_file_name(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links lead round in a circle"))
}

/// A hidden file that is removed on every way out, unless it has been renamed.
struct Draft {
    file: File,
    path: PathBuf,
    _removal: Restore,
}

impl Draft {
    fn beside(real: &Path) -> io::Result<Self> {
        let ((file, path), removal) = Restore::after(|| {
            // Made by hand, so that it has a new file's usual permissions and not a secret's.
            let folder = real.parent().unwrap_or(real);
            let draft =
                tempfile::Builder::new().prefix(".platen").make_in(folder, |path| File::create_new(path))?;
            let (file, path) = draft.keep()?;
            Ok(((file, path.clone()), move || _ = fs::remove_file(path)))
        })?;
        Ok(Self { file, path, _removal: removal })
    }
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut writer = BufWriter::new(file);
    write(&mut writer)?;
    writer.flush()
}
