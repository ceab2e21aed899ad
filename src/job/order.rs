//! Reads the files of a book, and puts its documents in order.

use std::cmp::Ordering;
use std::path::{Path, PathBuf};

use super::{Kind, Part, Settings, refuse};
use crate::host::message::{Message, Status};
use crate::host::{FileKind, Host};
use crate::source::input::{Input, Rest};

/// The documents of a book.
#[derive(Default)]
pub struct Contents {
    pub parts: Vec<Part>,
    /// The open files of long plain texts, by [`Part::rest`]. A folder's files are closed until their turn comes.
    pub rests: Vec<Option<Rest>>,
    pub has_folder: bool,
    /// The status of the files that have been left out because they cannot be read.
    pub status: Status,
}

impl Contents {
    /// Each file in a folder is a document of its own. The other files are sorted into documents by the `settings`.
    pub fn read(inputs: &[Input], settings: &Settings, host: &mut dyn Host) -> Result<Self, Status> {
        let (mut contents, mut named) = (Self::default(), Vec::new());
        for input in inputs {
            let files = match input {
                Input::File(path) if host.kind_of(path) == Some(FileKind::Folder) => files_in(path, host)?,
                _ => {
                    named.push(contents.read_file(input, true, settings, host)?);
                    continue;
                }
            };
            contents.add_named(std::mem::take(&mut named), settings, host)?;
            contents.has_folder = true;
            if files.is_empty() {
                return Err(refuse(
                    Message::new(format!("{}: there is no file in this folder", input.name())),
                    host,
                ));
            }
            for path in files {
                match contents.read_file(&Input::File(path), false, settings, host) {
                    Ok(part) => contents.parts.push(part),
                    Err(status) => contents.status = status,
                }
            }
        }
        contents.add_named(named, settings, host)?;
        // A shell's `*` puts ch10 before ch2, so names in that order are sorted again. Any other order is the user's own.
        if !contents.has_folder && contents.parts.is_sorted_by_key(Part::name) {
            contents.parts.sort_by(|one, other| natural_order(&one.name(), &other.name()));
        }
        if contents.parts.is_empty() { Err(contents.status) } else { Ok(contents) }
    }

    /// Reads a whole file, unless it is a long plain text, which is read as it is typed.
    fn read_file(
        &mut self,
        input: &Input,
        stays_open: bool,
        settings: &Settings,
        host: &mut dyn Host,
    ) -> Result<Part, Status> {
        let (mut part, rest) = Part::read_start(input, settings.look_ahead(), host)?;
        let Some(rest) = rest else { return Ok(part) };
        if settings.kind_of(&part) != Kind::Text || part.is_binary {
            return part.completed(rest, host);
        }
        part.rest = Some(self.rests.len());
        self.rests.push(stays_open.then_some(rest));
        Ok(part)
    }

    fn add_named(
        &mut self,
        mut files: Vec<Part>,
        settings: &Settings,
        host: &mut dyn Host,
    ) -> Result<(), Status> {
        // Prose that is named beside roff may be a piece of the same paper, so all of it is needed.
        if files.iter().any(|file| settings.kind_of(file) == Kind::Roff) {
            for file in files.iter_mut().filter(|file| file.is_prose) {
                if let Some(rest) = file.rest.and_then(|index| self.rests[index].take()) {
                    *file = file.completed(rest, host)?;
                }
            }
        }
        self.parts.extend(settings.documents(files, host));
        Ok(())
    }
}

/// The files in a folder and in the folders within it, in natural order, without those whose names begin with a dot.
fn files_in(folder: &Path, host: &mut dyn Host) -> Result<Vec<PathBuf>, Status> {
    let entries = host.entries(folder);
    let mut entries =
        entries.map_err(|error| refuse(Message::new(format!("{}: {error}", folder.display())), host))?;
    entries.retain(|(name, _)| !name.as_encoded_bytes().starts_with(b"."));
    entries.sort_by(|(one, _), (other, _)| natural_order(&one.to_string_lossy(), &other.to_string_lossy()));
    let mut files = Vec::new();
    for (path, kind) in entries.into_iter().map(|(name, kind)| (folder.join(name), kind)) {
        match kind {
            FileKind::Folder => files.extend(files_in(&path, host)?),
            FileKind::File => files.push(path),
            // A link may lead anywhere, so it counts only if the policy is not safe, and only if it leads to a file.
            _ => files.extend((!host.policy().is_safe && host.has_file(&path)).then_some(path)),
        }
    }
    Ok(files)
}

/// The order in which a person would list names: `ch2` before `ch10`, and capitals among the small letters.
fn natural_order(one: &str, other: &str) -> Ordering {
    alphanumeric_sort::compare_str(one.to_lowercase(), other.to_lowercase()).then_with(|| one.cmp(other))
}
