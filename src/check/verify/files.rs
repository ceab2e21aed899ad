//! What a file's name and contents say of it, and how an archive is written.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::host::message::Message;
use crate::host::{Asker, Host, Recorder};
use crate::source::input::Input;

/// A document and its archived printout.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair {
    /// The files of the one document, in order.
    pub sources: Vec<PathBuf>,
    /// The printout.
    pub archive: PathBuf,
}

/// The extensions of gzip, and of the compressors whose files are only read.
const GZIP: &[&str] = &["gz"];
const READ_ONLY: &[&str] = &["z", "bz2", "xz", "zst"];
/// The extensions of compressors that platen does not know.
const UNKNOWN: &[&str] = &["lz", "lzma", "lz4", "br", "zip"];

/// Capitals make no difference.
fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

/// What a compressed file would be called once it was expanded.
pub fn expanded_name(path: &Path) -> PathBuf {
    if has_extension(path, GZIP) { path.with_extension("") } else { recordable_name(path) }
}

/// The name for a new archive of the source at `path`. It cannot end as a file does that platen cannot write.
pub fn recordable_name(path: &Path) -> PathBuf {
    if has_extension(path, READ_ONLY) { path.with_extension("") } else { path.into() }
}

/// What a file is, where sources and printouts lie together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Printout,
    /// It has requests.
    Roff,
    /// It has no requests, and is called `.txt`.
    Text,
    /// It has no requests.
    Plain,
    /// It is binary, or cannot be read.
    Other,
}

fn has_requests(text: &[u8]) -> bool {
    text.split(|&byte| byte == b'\n').any(|line| matches!(line, [b'.', b'A'..=b'z', ..] | [b'\'', b'\\', ..]))
}

pub fn role(path: &Path, host: &mut dyn Host) -> Role {
    let name = expanded_name(path);
    let bytes = Input::File(path.into()).read_bytes(&mut Recorder::new(host)).ok();
    if bytes.as_deref().is_some_and(crate::job::is_formatted) {
        return Role::Printout;
    }
    // The contents come before the name, since `chapter.0` may be a source.
    match bytes.filter(|bytes| !bytes.contains(&0)) {
        Some(text) if has_requests(&text) => Role::Roff,
        _ if has_extension(&name, &["0"]) => Role::Printout,
        None => Role::Other,
        Some(_) if has_extension(&name, &["out"]) => Role::Printout,
        Some(_) if has_extension(&name, &["txt"]) => Role::Text,
        Some(_) => Role::Plain,
    }
}

impl Pair {
    /// The pair of these files, whatever they are called.
    pub fn new(sources: Vec<PathBuf>, archive: PathBuf) -> Self {
        Self { sources, archive }
    }

    /// The sources, as a report calls them.
    pub fn name(&self) -> String {
        self.sources.iter().map(|source| source.to_string_lossy()).collect::<Vec<_>>().join(" ")
    }

    /// What the archive's file should hold to keep `baseline`, which is compressed if the file's name says so.
    ///
    /// It is an error if platen cannot compress in that way, or if the file now holds what is plainly a source.
    pub fn archive_of(&self, baseline: Vec<u8>, host: &mut dyn Host) -> Result<Vec<u8>, Message> {
        let path = &self.archive;
        if has_extension(path, READ_ONLY) || has_extension(path, UNKNOWN) {
            let extension = path.extension().unwrap_or_default().display();
            let refusal = Message::about(path, format_args!("platen cannot write a .{extension} file"));
            return Err(refusal.hinted("record into a name that ends in .gz, or into a plain file"));
        }
        let is_empty = |mut file: Box<dyn Read>| matches!(file.read(&mut [0]), Ok(0));
        if host.has_file(path)
            && !host.open(path, Asker::User).is_ok_and(is_empty)
            && self.is_source_in_the_way(&baseline, host)
        {
            let hint = "the sources come first and the archive last; if this is the archive, remove it first";
            return Err(Message::about(path, "this is a source, and would be written over").hinted(hint));
        }
        if !has_extension(path, GZIP) {
            return Ok(baseline);
        }
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder
            .write_all(&baseline)
            .and_then(|()| encoder.finish())
            .map_err(|error| Message::about(path, error))
    }

    /// Whether the archive is plainly a source, as it is when the files have been given in the wrong order.
    fn is_source_in_the_way(&self, baseline: &[u8], host: &mut dyn Host) -> bool {
        match role(&self.archive, host) {
            Role::Printout => false,
            // The printout of a paper about roff has lines that look like requests, but then so has the baseline.
            Role::Roff if !has_requests(baseline) => true,
            _ => {
                has_extension(&expanded_name(&self.archive), &["md", "markdown"])
                    || self
                        .sources
                        .iter()
                        .any(|source| host.has_file(source) && role(source, host) == Role::Printout)
            }
        }
    }
}
