//! The names that a document may call: the requests, its package's macros, and its own.

use std::collections::HashSet;

use super::shown;
use crate::format::Document;
use crate::host::{Asker, Host};
use crate::input::{Input, Source};
use crate::message::Message;
use crate::nroff;

/// Marks for other programs, which nroff is meant to pass over.
const FOR_OTHERS: [&[u8]; 10] = [b"TS", b"TE", b"T&", b"TC", b"TH", b"EQ", b"EN", b"[", b"]", b"IX"];

/// The macros of later -man and -ms packages, and what to write in their place.
const LATER_MACROS: [(&str, &str); 12] = [
    ("P", ".PP"),
    ("SB", ".B"),
    ("TQ", ".br, or .PD 0 and .TP"),
    ("EX", ".nf"),
    ("EE", ".fi"),
    ("SY", ".HP and .B"),
    ("YS", ".PP"),
    ("UR", "the address as text"),
    ("MT", "the address as text"),
    ("MR", ".IR"),
    ("CW", "plain text"),
    ("BI", ".B or .I"),
];

#[derive(Default)]
pub struct Vocabulary {
    names: HashSet<Vec<u8>>,
    sourced: Vec<String>,
    /// A file that could not be read may define anything.
    is_incomplete: bool,
}

impl Vocabulary {
    pub fn gather(document: &Document, package: Option<&str>, host: &mut dyn Host) -> Self {
        const MOST_SOURCED: usize = 100;
        let mut vocabulary = Self::default();
        if let Some(name) = package {
            vocabulary.read(nroff::open_package(name, nroff::Edition::V7, host).ok(), host);
        }
        for file in &document.files {
            file.bytes().split(|&byte| byte == b'\n').for_each(|line| vocabulary.learn(line));
        }
        for index in 0..MOST_SOURCED {
            let Some(name) = vocabulary.sourced.get(index) else { break };
            vocabulary.read(Source::open(&Input::File(name.into()), host, Asker::Document).ok(), host);
        }
        vocabulary
    }

    fn read(&mut self, source: Option<Source>, host: &mut dyn Host) {
        let Some(mut source) = source else { return self.is_incomplete = true };
        let (mut line, mut room) = (Vec::new(), host.policy().limits.stored_text);
        while room > 0 && source.read_line(host, &mut line) {
            self.learn(line.trim_ascii_end());
            room = room.saturating_sub(line.len());
            line.clear();
        }
    }

    /// A definition may stand anywhere in a line, behind a condition for one.
    fn learn(&mut self, line: &[u8]) {
        for at in memchr::memchr2_iter(b'.', b'\'', line) {
            let Some((request, rest)) = line[at + 1..].trim_ascii_start().split_first_chunk() else {
                continue;
            };
            let mut words = rest.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
            let name = match request {
                b"de" | b"am" | b"ds" | b"as" | b"di" | b"da" => words.next(),
                b"rn" => words.nth(1),
                b"so" if rest.starts_with(b" ") && at == 0 => {
                    let file = words.next().map(|file| String::from_utf8_lossy(file).into_owned());
                    self.sourced
                        .extend(file.filter(|file| !self.sourced.contains(file) && !file.contains('\\')));
                    None
                }
                _ => None,
            };
            self.names.extend(name.map(|name| name[..name.len().min(2)].to_vec()));
        }
    }

    /// What is wrong with calling `name`. One that begins with a sign, as in `...`, is taken for a comment.
    pub fn complaint(&self, name: &[u8]) -> Option<Message> {
        let short = &name[..name.len().min(2)];
        let is_known = nroff::is_request(short) || FOR_OTHERS.contains(&short) || self.names.contains(short);
        if is_known || self.is_incomplete || !name.first()?.is_ascii_alphabetic() {
            return None;
        }
        let finding =
            Message::new(format!(".{} is no request or macro, so the line is dropped", shown(name)));
        Some(match LATER_MACROS.iter().find(|(later, _)| later.as_bytes() == name) {
            Some((_, spelling)) => finding.hinted(format!("it belongs to later packages; write {spelling}")),
            None => finding.hinted("if the line is text, begin it with \\&"),
        })
    }
}
