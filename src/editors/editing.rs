//! What ed and sed share besides their patterns: how they take scripts, texts and the names of files.

use std::io;
use std::path::PathBuf;

use crate::host::limits::{ENDLESS_INPUT, LARGEST_FILE, Limit, Limits};
use crate::host::message::Message;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

pub fn path_of(name: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(name).into_owned().into();
}

/// Something that 1979 did not say, and that is shown only to a user who asks for explanations.
pub fn explanation(summary: impl Into<String>) -> Message {
    Message::new(summary).worded("")
}

pub fn exceeded(limits: &Limits, limit: Limit) -> Message {
    limits.exceeded(limit).hinted(match limit {
        Limit::StoredText => "the text may be growing without end; if not, raise --max-stored-text",
        _ => "a loop may have no end, or a pattern many stars before a back-reference; if not, raise --max-work",
    })
}

/// The message for an input called `name` that has passed its bound.
pub fn endless(name: &str, error: &io::Error) -> Message {
    Message::new(format!("cannot read {name}: {error}")).hinted(ENDLESS_INPUT)
}

/// Why patterns may not match in the text called `name`, to judge by its `start`. Its bytes are edited as they are.
pub fn caution(name: &str, start: &[u8]) -> Option<Message> {
    let first_line = start.split_inclusive(|&byte| byte == b'\n').next()?;
    let (what, hint) = match first_line {
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
            ("is UTF-16, so patterns will not match", "convert it with iconv")
        }
        [0x1f, 0x8b | 0x9d | 0x1e, ..] => {
            ("is compressed, so patterns will not match", "expand it with gzip -d")
        }
        [.., b'\r', b'\n'] => ("has a carriage return at the end of its lines", "`.$` matches it"),
        _ if first_line.starts_with(BYTE_ORDER_MARK) => ("begins with a byte-order mark", "`^.` matches it"),
        _ => return None,
    };
    Some(explanation(format!("{name} {what}")).hinted(hint))
}

/// Takes out of a script what Windows put in: a byte-order mark, and the return before each newline.
///
/// The first line decides, because a script from `diff -e` has returns only where the text had them.
#[derive(Default)]
pub struct ScriptTidier {
    has_returns: Option<bool>,
}

impl ScriptTidier {
    /// Tidies one line, which must still have its newline.
    pub fn tidy(&mut self, line: &mut Vec<u8>) {
        if self.has_returns.is_none() && line.starts_with(BYTE_ORDER_MARK) {
            line.drain(..BYTE_ORDER_MARK.len());
        }
        let has_return = line.ends_with(b"\r\n");
        if *self.has_returns.get_or_insert(has_return) && has_return {
            line.remove(line.len() - 2);
        }
    }
}

/// How many bytes an editor may hold. Each byte of input adds to that, so the limit is reached only by a text that
/// keeps growing, or by input that has no end.
#[derive(Clone, Copy)]
pub struct Room {
    granted: usize,
    earned: usize,
}

impl Room {
    /// Enough for a text, and for the copies that are made in working on it.
    const COPIES: usize = 4;
    const MOST_EARNED: usize = 2 * LARGEST_FILE;

    pub fn new(limits: &Limits) -> Self {
        Self { granted: limits.stored_text, earned: 0 }
    }

    pub fn earn(&mut self, input_bytes: usize) {
        self.earned =
            self.earned.saturating_add(input_bytes.saturating_mul(Self::COPIES)).min(Self::MOST_EARNED);
    }

    pub fn bytes(&self) -> usize {
        self.granted.saturating_add(self.earned)
    }

    pub fn check(&self, held_bytes: usize) -> Result<(), Limit> {
        if held_bytes <= self.bytes() { Ok(()) } else { Err(Limit::StoredText) }
    }
}
