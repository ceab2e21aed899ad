//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::failure::Failure;

/// Gives `path` the contents that `write` produces. If that fails, the file stays as it was.
pub fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    replace_through_links(path, write).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::new(format_args!("cannot write {}: {error}", path.display())),
    })
}

/// Refuses an output that would take the place of one of the `inputs`.
pub fn refuse_input(path: &Path, inputs: &[PathBuf]) -> Result<(), Failure> {
    let real = path.canonicalize().ok().filter(|real| real.is_file());
    let is_input = real.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == real);
    if is_input { Err(Failure::about(path, "the output would replace the input")) } else { Ok(()) }
}

fn replace_through_links(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return fill(&File::create(path)?, write);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made by hand, so that it has a new file's usual permissions and not a secret's.
    let draft =
        tempfile::Builder::new().prefix(".platen").make_in(folder, |draft| File::create_new(draft))?;
    fill(draft.as_file(), write)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(&path)?;
    Ok(())
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut writer = BufWriter::new(file);
    write(&mut writer)?;
    writer.flush()
}
