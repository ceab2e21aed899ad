//! Writes each output file whole or not at all. A file that was there keeps its links, owner and mode.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::input_file;
use crate::cli::process::Failure;
use crate::cli::process::restore::{self, Restore};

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
    // A rename needs only the folder's permission, so the file's own is checked here, even for root.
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
    let in_place = |contents: &[u8]| restore::without_signals(|| overwrite(&real, contents));
    match Draft::beside(&real).ok().filter(|draft| make_alike(&draft.file, &real, &old)) {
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
            // tempfile would make the file private, so it is created here with a new file's usual permissions.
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

/// Saves a file for ed. Where possible a finished draft takes the file's place, so that even a crash loses nothing.
pub fn save(path: &Path, contents: &[u8]) -> io::Result<()> {
    change(path, contents, |_, old| {
        let real = path.canonicalize()?;
        match draft_like(&real, old) {
            Some(mut draft) => {
                draft.write_all(contents).and_then(|()| draft.as_file().sync_data())?;
                draft.as_file().set_permissions(old.permissions())?;
                // A file that is mounted by itself cannot be replaced.
                draft.persist(&real).map(drop).or_else(|_| overwrite(path, contents))
            }
            None => overwrite(path, contents),
        }
    })
}

pub fn append(path: &Path, contents: &[u8]) -> io::Result<()> {
    change(path, contents, |mut file, old| {
        write_at(&mut file, old.len(), contents).inspect_err(|_| _ = file.set_len(old.len()))
    })
}

/// Lets `write` change a plain file. A file that had to be made is removed again if `write` fails. A device or a
/// pipe is simply sent the `contents`.
fn change(
    path: &Path,
    contents: &[u8],
    write: impl FnOnce(File, &Metadata) -> io::Result<()>,
) -> io::Result<()> {
    let is_new = !path.exists();
    let mut file = File::options().write(true).create(true).truncate(false).open(path)?;
    let old = file.metadata()?;
    if !old.is_file() {
        return file.write_all(contents);
    }
    write(file, &old).inspect_err(|_| {
        if is_new {
            let _ = path.canonicalize().and_then(fs::remove_file);
        }
    })
}

/// `None` if the file has a second name, if its folder is not ours to use, or if no draft can be made like it.
#[cfg(unix)]
fn draft_like(real: &Path, old: &Metadata) -> Option<NamedTempFile> {
    let folder = real.parent().filter(|_| std::os::unix::fs::MetadataExt::nlink(old) == 1)?;
    let draft = tempfile::Builder::new().prefix(".platen").tempfile_in(folder).ok()?;
    make_alike(draft.as_file(), real, old).then_some(draft)
}

#[cfg(not(unix))]
fn draft_like(_: &Path, _: &Metadata) -> Option<NamedTempFile> {
    None
}

/// Gives `draft` the owner of the file at `real`. False if we may not, or if that file has attributes of its own.
#[cfg(unix)]
fn make_alike(draft: &File, real: &Path, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    if rustix::fs::listxattr(real, &mut [0_u8; 0][..]).is_ok_and(|length| length != 0) {
        return false;
    }
    fchown(draft, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn make_alike(_: &File, _: &Path, _: &Metadata) -> bool {
    true
}

/// Writes over a plain file. What lies beyond its old end goes first, so that a full disk is met before anything has
/// been overwritten.
fn overwrite(path: &Path, new: &[u8]) -> io::Result<()> {
    let file = &mut File::options().read(true).write(true).open(path)?;
    let (old_length, mut old) = (file.metadata()?.len(), Vec::new());
    file.take(new.len() as u64).read_to_end(&mut old)?;
    let (within, beyond) = new.split_at(old.len());
    let written = write_at(file, old_length, beyond)
        .and_then(|()| write_at(file, 0, within).inspect_err(|_| _ = write_at(file, 0, &old)));
    let length = if written.is_ok() { new.len() as u64 } else { old_length };
    written.and(file.set_len(length))
}

/// Some file systems tell of a full disk only when they are made to write.
fn write_at(file: &mut File, place: u64, bytes: &[u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(place))?;
    file.write_all(bytes).and_then(|()| file.sync_data())
}
