//! A ready-made host, for programs that want the computer's own files. Nothing else in the library opens one.

use std::ffi::OsString;
use std::fs::{self, File, FileType};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::message::Message;
use super::{Asker, FileKind, Host, Places};

/// A [`Host`] that reads the file system and the standard input, and keeps the messages. It writes and runs nothing.
///
/// A document may read any file that the program can. For documents that you do not trust, write a host of your own.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Files {
    /// All that has been said so far.
    pub messages: Vec<Message>,
    /// The files that the user has named. A file that a document names is looked for beside these too.
    documents: Vec<PathBuf>,
}

fn kind(found: FileType) -> FileKind {
    match found {
        _ if found.is_file() => FileKind::File,
        _ if found.is_dir() => FileKind::Folder,
        _ => FileKind::Other,
    }
}

impl Host for Files {
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        if asker == Asker::User {
            self.documents.push(path.into());
            return Ok(Box::new(File::open(path)?));
        }
        let places = Places::around(self.documents.iter().map(PathBuf::as_path));
        Ok(Box::new(File::open(places.locate(path, asker, self)?)?))
    }

    fn kind_of(&self, path: &Path) -> Option<FileKind> {
        path.metadata().ok().map(|found| kind(found.file_type()))
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<(OsString, FileKind)>> {
        let entries = fs::read_dir(folder)?.flatten();
        Ok(entries
            .map(|entry| (entry.file_name(), entry.file_type().map_or(FileKind::Other, kind)))
            .collect())
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize()
    }

    fn standard_input(&mut self) -> Box<dyn Read> {
        Box::new(io::stdin())
    }

    fn report(&mut self, message: Message) {
        self.messages.push(message);
    }
}
