//! What the programs have to say, as values: the caller decides how to show them.

use std::fmt;
use std::sync::Arc;

/// A line in one of the user's files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    file: Arc<str>,
    line: u32,
}

impl Place {
    pub(crate) fn new(file: Arc<str>, line: u32) -> Self {
        Self { file, line }
    }

    /// The file's name as the user or the document gave it.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from one.
    pub fn line(&self) -> u32 {
        self.line
    }

    pub(crate) fn lines_on(&self, lines: u32) -> Self {
        Self { file: self.file.clone(), line: self.line.saturating_add(lines) }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// One complaint or remark.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// The bytes that the 1979 program wrote on standard error, or `None` where it had no such message.
    pub original: Option<Vec<u8>>,
    /// The matter in one line, without place or program name; `None` for a document's own words (`.tm`).
    pub summary: Option<String>,
    /// Where in the user's files it arose.
    pub place: Option<Place>,
    /// What to do about it.
    pub hint: Option<String>,
}

impl Message {
    /// A message that the 1979 programs did not have.
    pub(crate) fn new(summary: impl Into<String>) -> Self {
        Self { original: None, summary: Some(summary.into()), place: None, hint: None }
    }

    /// What is wrong with the file or folder at `path`.
    pub(crate) fn about(path: &std::path::Path, what: impl fmt::Display) -> Self {
        Self::new(format!("{}: {what}", path.display()))
    }

    /// Words that are the document's, not ours, and so are shown as they are.
    pub(crate) fn verbatim(bytes: impl Into<Vec<u8>>) -> Self {
        Self { original: Some(bytes.into()), summary: None, place: None, hint: None }
    }

    /// Adds the 1979 program's own wording.
    pub(crate) fn worded(self, original: impl Into<Vec<u8>>) -> Self {
        Self { original: Some(original.into()), ..self }
    }

    pub(crate) fn at(self, place: impl Into<Option<Place>>) -> Self {
        Self { place: place.into(), ..self }
    }

    pub(crate) fn hinted(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

/// The exit status of one of the 1979 programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Status(pub u8);

impl Status {
    /// Nothing went wrong, as far as the program could tell.
    pub const SUCCESS: Self = Self(0);
    /// A file could not be read.
    pub(crate) const UNREADABLE: Self = Self(2);
    /// The document ran into one of the [`Limits`](crate::host::limits::Limits).
    pub const LIMIT: Self = Self(3);
}
