//! Writes the user's own file. It keeps its links, owner and mode, and if the disk fills it keeps its old contents.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// A draft takes the file's place where that would make no other difference, since then even a crash loses nothing.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    change(path, contents, |_, old| {
        let real = path.canonicalize()?;
        match draft_like(&real, old) {
            Some(mut draft) => {
                draft.write_all(contents).and_then(|()| draft.as_file().sync_data())?;
                draft.as_file().set_permissions(old.permissions())?;
                // A file that is mounted by itself cannot be replaced.
                draft.persist(&real).map(drop).or_else(|_| in_place(path, contents))
            }
            None => in_place(path, contents),
        }
    })
}

pub fn append(path: &Path, contents: &[u8]) -> io::Result<()> {
    change(path, contents, |mut file, old| {
        write_at(&mut file, old.len(), contents).inspect_err(|_| _ = file.set_len(old.len()))
    })
}

/// Has `write` change a plain file, which is made if need be and does not stay if that was in vain. A device or a
/// pipe just gets the `contents`.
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
pub fn make_alike(draft: &File, real: &Path, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    if rustix::fs::listxattr(real, &mut [0_u8; 0][..]).is_ok_and(|length| length != 0) {
        return false;
    }
    fchown(draft, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
pub fn make_alike(_: &File, _: &Path, _: &Metadata) -> bool {
    true
}

/// Writes over a plain file. What lies beyond its old end goes first, so that a full disk is met before anything has
/// been overwritten.
pub fn in_place(path: &Path, new: &[u8]) -> io::Result<()> {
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
