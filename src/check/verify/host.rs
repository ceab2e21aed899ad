//! The caller's host, made fit for formatting one document many times with nobody watching.

use std::collections::HashMap;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::host::bounded;
use crate::host::message::Message;
use crate::host::{Asker, Filter, Host, Policy};

pub struct Unattended<'a> {
    host: &'a mut dyn Host,
    /// Whether input is taken raw, whatever the host's policy.
    pub is_raw: bool,
    pub messages: Vec<Message>,
    /// Whether the document has read another file.
    pub has_included: bool,
    /// The user's files are kept, because a pipe can be read only once.
    files: HashMap<PathBuf, Rc<[u8]>>,
    standard_input: Option<Rc<[u8]>>,
}

impl<'a> Unattended<'a> {
    pub fn new(host: &'a mut dyn Host) -> Self {
        let (messages, files) = Default::default();
        Self { host, is_raw: false, messages, has_included: false, files, standard_input: None }
    }

    /// Whether the user has said how input is to be read.
    pub fn settles_decoding(&self) -> bool {
        let policy = self.host.policy();
        policy.is_raw || policy.encoding.is_some()
    }

    /// Why the last thing failed.
    pub fn last_error(&mut self) -> Message {
        let last = self.messages.drain(..).rfind(|message| message.summary.is_some());
        last.unwrap_or_else(|| Message::new("it cannot be formatted"))
    }

    fn read_all(&self, reader: Box<dyn Read>) -> io::Result<Rc<[u8]>> {
        let bytes = bounded::read_at_most(reader, self.host.policy().limits.stored_text);
        bytes.map(Rc::from).map_err(|error| match bounded::is_passed(&error) {
            true => io::Error::other("it is larger than --max-stored-text allows"),
            false => error,
        })
    }
}

impl Host for Unattended<'_> {
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        if asker != Asker::User {
            return self.host.open(path, asker).inspect(|_| self.has_included |= asker == Asker::Document);
        }
        if !self.files.contains_key(path) {
            let reader = self.host.open(path, asker)?;
            self.files.insert(path.into(), self.read_all(reader)?);
        }
        Ok(Box::new(Cursor::new(self.files[path].clone())))
    }

    fn system_files(&mut self, folder: &Path) -> Vec<PathBuf> {
        self.host.system_files(folder)
    }

    fn standard_input(&mut self) -> Box<dyn Read> {
        if self.standard_input.is_none() {
            let reader = self.host.standard_input();
            match self.read_all(reader) {
                Ok(bytes) => self.standard_input = Some(bytes),
                Err(error) => return Box::new(Unreadable(error)),
            }
        }
        Box::new(Cursor::new(self.standard_input.clone().unwrap_or_default()))
    }

    fn report(&mut self, message: Message) {
        self.messages.push(message);
    }

    fn policy(&self) -> Policy {
        let mut policy = self.host.policy();
        policy.is_raw |= self.is_raw;
        policy
    }

    fn filter(&mut self, program: &Path) -> io::Result<Filter> {
        self.host.filter(program)
    }
}

/// Hands an error on to whoever reads.
struct Unreadable(io::Error);

impl Read for Unreadable {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other(self.0.to_string()))
    }
}
