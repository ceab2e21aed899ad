//! Keeps the files that a document reads, so that the survey, the checks and the formatter read each only once.
//!
//! The bytes are kept undecoded, so whoever opens a file again gets just what the host would have given.

use std::collections::HashMap;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::host::message::Message;
use crate::host::{Asker, Filter, Host, Policy};

/// Beyond so many bytes in all, files are read again rather than held in memory.
const MOST_BYTES: usize = 16 << 20;

/// A clone shares its files with the original.
#[derive(Clone, Debug, Default)]
pub struct KeptFiles(Arc<Mutex<Shelf>>);

#[derive(Debug, Default)]
struct Shelf {
    files: HashMap<Request, Arc<[u8]>>,
    bytes: usize,
}

/// A host may give different files for one path, or refuse it, depending on who asks and on its policy.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Request {
    path: PathBuf,
    is_for_system: bool,
    is_safe: bool,
}

impl KeptFiles {
    /// A host that keeps each file that is opened through it.
    pub fn keeping<'a>(&'a self, host: &'a mut dyn Host) -> impl Host + 'a {
        Keeper { kept: self, host, adds_files: true }
    }

    /// A host that gives the files already kept, and adds none. The formatter may open a pipe, which must stream.
    pub fn serving<'a>(&'a self, host: &'a mut dyn Host) -> impl Host + 'a {
        Keeper { kept: self, host, adds_files: false }
    }

    fn shelf(&self) -> MutexGuard<'_, Shelf> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Keeper<'a> {
    kept: &'a KeptFiles,
    host: &'a mut dyn Host,
    adds_files: bool,
}

impl Host for Keeper<'_> {
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        // A device may give other bytes the next time.
        if asker == Asker::User || path.starts_with("/dev") {
            return self.host.open(path, asker);
        }
        let policy = self.host.policy();
        let request =
            Request { path: path.into(), is_for_system: asker == Asker::System, is_safe: policy.is_safe };
        if let Some(bytes) = self.kept.shelf().files.get(&request) {
            return Ok(Box::new(Cursor::new(bytes.clone())));
        }
        let mut file = self.host.open(path, asker)?;
        if !self.adds_files {
            return Ok(file);
        }
        let room = MOST_BYTES.min(policy.limits.stored_text).saturating_sub(self.kept.shelf().bytes);
        let mut bytes = Vec::new();
        if !file.by_ref().take(room as u64).read_to_end(&mut bytes).is_ok_and(|length| length < room) {
            // The caller goes on from here, and meets its own limit or the same error.
            return Ok(Box::new(Cursor::new(bytes).chain(file)));
        }
        let (bytes, mut shelf) = (Arc::<[u8]>::from(bytes), self.kept.shelf());
        shelf.bytes += bytes.len();
        shelf.files.insert(request, bytes.clone());
        Ok(Box::new(Cursor::new(bytes)))
    }

    fn system_files(&mut self, folder: &Path) -> Vec<PathBuf> {
        self.host.system_files(folder)
    }

    fn standard_input(&mut self) -> Box<dyn Read> {
        self.host.standard_input()
    }

    fn report(&mut self, message: Message) {
        self.host.report(message);
    }

    fn policy(&self) -> Policy {
        self.host.policy()
    }

    fn insertion(&mut self, prompt: &str, is_hidden: bool) -> Vec<u8> {
        self.host.insertion(prompt, is_hidden)
    }

    fn wait_for_paper(&mut self) {
        self.host.wait_for_paper();
    }

    fn filter(&mut self, program: &Path) -> io::Result<Filter> {
        self.host.filter(program)
    }
}
