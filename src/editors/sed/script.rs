//! A script as lines. A backslash hides the character after it, so a line may have newlines in it.

use std::ffi::OsStr;
use std::sync::Arc;

use crate::editors::editing::{ScriptTidier, explanation};
use crate::editors::regex::{Source, character};
use crate::host::Host;
use crate::host::message::{Message, Place};

/// What is wrong with a script.
pub type Fault = Box<Message>;

pub struct ScriptLine {
    pub text: Vec<u8>,
    pub place: Place,
}

/// In 1979 a last line without its newline was not seen.
pub fn of_file(name: &str, bytes: &[u8], is_raw: bool) -> Vec<ScriptLine> {
    if is_raw {
        let mut lines = split(name.into(), bytes);
        lines.pop();
        return lines;
    }
    let mut tidier = ScriptTidier::default();
    let tidied = bytes.split_inclusive(|&byte| byte == b'\n').flat_map(|line| {
        let mut line = line.to_vec();
        tidier.tidy(&mut line);
        line
    });
    split(name.into(), &tidied.collect::<Vec<u8>>())
}

/// A script on the command line ends early at a line with a backslash at its very end, or at any line but the first
/// with `\0` in it.
pub fn of_argument(word: &OsStr, host: &mut dyn Host) -> Vec<ScriptLine> {
    let mut lines = split("the script".into(), word.as_encoded_bytes());
    let ends_script = |(index, line): (usize, &ScriptLine)| {
        let mut bytes = line.text.iter();
        while bytes.any(|&byte| byte == b'\\') {
            if bytes.next().is_none_or(|&hidden| hidden == b'0' && index > 0) {
                return true;
            }
        }
        false
    };
    if let Some(end) = lines.iter().enumerate().position(ends_script) {
        let summary = "sed drops the rest of a script in an argument at \\0, or at a backslash that ends it";
        host.report(explanation(summary).at(lines[end].place.clone()).hinted("put it in a file, for -f"));
        lines.truncate(end);
    }
    lines
}

/// The last line is what follows the last newline.
fn split(name: Arc<str>, bytes: &[u8]) -> Vec<ScriptLine> {
    let mut is_hidden = false;
    let ends_line = |&byte: &u8| {
        let was_hidden = is_hidden;
        is_hidden = !was_hidden && byte == b'\\';
        !was_hidden && byte == b'\n'
    };
    let mut next = Place::new(name, 1);
    let line = |text: &[u8]| {
        let place = next.clone();
        next = place.lines_on(1 + memchr::memchr_iter(b'\n', text).count() as u32);
        ScriptLine { text: text.to_vec(), place }
    };
    bytes.split(ends_line).map(line).collect()
}

/// A place in a line.
#[derive(Clone)]
pub struct Cursor<'a> {
    line: &'a ScriptLine,
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(line: &'a ScriptLine) -> Self {
        Self { line, at: 0 }
    }

    pub fn place(&self) -> Place {
        self.line.place.clone()
    }

    pub fn skip(&mut self, characters: &[char]) {
        while characters.iter().any(|&character| self.take_if(character)) {}
    }

    pub fn take_rest(&mut self) -> &'a [u8] {
        &self.line.text[std::mem::replace(&mut self.at, self.line.text.len())..]
    }

    /// A fault in this line. V7's message for it was `words`, followed by the whole line.
    pub fn fault(&self, words: &str, summary: impl Into<String>) -> Fault {
        let original = [words.as_bytes(), b": ", &self.line.text, b"\n"].concat();
        Message::new(summary).worded(original).at(self.place()).into()
    }

    pub fn garbled(&self, summary: impl Into<String>) -> Fault {
        self.fault("command garbled", summary)
    }
}

impl Source for Cursor<'_> {
    fn peek(&mut self) -> Option<char> {
        character::at(&self.line.text, self.at).map(|(character, _)| character)
    }

    fn take(&mut self) -> Option<char> {
        let character;
        (character, self.at) = character::at(&self.line.text, self.at)?;
        Some(character)
    }
}
