//! Files of references, and how keywords find one.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::reference::{PRIVATE_FIELDS, begins_field};
use crate::host::limits::Work;
use crate::host::message::{Message, Status};
use crate::host::{Asker, Host, Recorder};
use crate::source::edition::Edition;
use crate::source::input::{Input, read_text};
use crate::source::scan::{self, Escape};

const SYSTEM_FOLDER: &str = "/usr/dict/papers";
/// Only so many letters of a keyword have to match, so that `programs` finds `Programming`.
const SIGNIFICANT_LETTERS: usize = 6;
const COMMON_WORDS: [&str; 12] =
    ["the", "and", "for", "with", "from", "that", "this", "are", "not", "its", "into", "about"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RecordId(usize);

struct Record {
    /// Which file it is from, in the order of searching.
    file: usize,
    lines: Vec<Vec<u8>>,
    words: BTreeSet<String>,
}

#[derive(Default)]
pub struct Bibliography {
    records: Vec<Record>,
    by_word: BTreeMap<String, Vec<RecordId>>,
}

/// The words that can tell one work from another, in small letters. The only numbers that count are years.
fn words(text: &[u8]) -> impl Iterator<Item = String> {
    let words = text.split(|byte| !byte.is_ascii_alphanumeric()).filter(|word| word.len() >= 3);
    let words = words.filter(|word| word.len() == 4 || !word.iter().all(u8::is_ascii_digit));
    words
        .map(|word| String::from_utf8_lossy(word).to_lowercase())
        .filter(|word| !COMMON_WORDS.contains(&&**word))
}

/// A field without what would split its words: changes of size and font, and the accents that are struck over letters.
fn searchable(line: &[u8]) -> Vec<u8> {
    let is_unseen = |escape: Escape| matches!(escape.letter(), b's' | b'f' | b'*');
    let seen = scan::unstruck_pieces(line).filter(|piece| !Escape::at_start_of(piece).is_some_and(is_unseen));
    seen.flatten().copied().collect()
}

fn stem(word: &str) -> &str {
    &word[..word.len().min(SIGNIFICANT_LETTERS)]
}

impl Bibliography {
    /// Reads the user's files, and then an old system's. On failure the host has been told why.
    pub fn read(paths: &[PathBuf], host: &mut dyn Host) -> Result<Self, Status> {
        let (mut bibliography, mut room) = (Self::default(), host.policy().limits.stored_text);
        for (file, path) in paths.iter().enumerate() {
            let before = bibliography.records.len();
            let text = read_text(Edition::V7, &Input::File(path.clone()), Asker::User, host, &mut room)?;
            // A blank at the end of a field would be printed before its comma.
            bibliography.add(text.lines().map(|(line, _)| line.trim_ascii_end()).collect(), file);
            if bibliography.records.len() == before {
                let message = Message::new(format!("{} holds no references", path.display()));
                host.report(
                    message.hinted("each is lines such as %A AUTHOR and %T TITLE, and then a blank line"),
                );
            }
        }
        // The system keeps its indexes in the same folder. They are not text, so a failure to read one is ignored.
        for path in host.system_files(Path::new(SYSTEM_FOLDER)) {
            if let Ok(text) =
                read_text(Edition::V7, &Input::File(path), Asker::System, &mut Recorder::new(host), &mut room)
            {
                bibliography.add(text.lines().map(|(line, _)| line).collect(), paths.len());
            }
        }
        Ok(bibliography)
    }

    fn add(&mut self, lines: Vec<&[u8]>, file: usize) {
        let records = lines.split(|line| line.trim_ascii().is_empty());
        for lines in records.filter(|lines| lines.iter().any(|line| line.starts_with(b"%"))) {
            let is_private = |line: &[u8]| {
                begins_field(line) && line.get(1).is_some_and(|letter| PRIVATE_FIELDS.contains(letter))
            };
            let fields = lines.chunk_by(|_, next| !begins_field(next)).filter(|field| !is_private(field[0]));
            let mut record = Record {
                file,
                lines: lines.iter().map(|line| line.to_vec()).collect(),
                words: BTreeSet::new(),
            };
            fields.flatten().for_each(|line| record.words.extend(words(&searchable(line))));
            for word in &record.words {
                self.by_word.entry(word.clone()).or_default().push(RecordId(self.records.len()));
            }
            self.records.push(record);
        }
    }

    pub fn fields(&self, id: RecordId) -> impl Iterator<Item = &[u8]> {
        self.records[id.0].lines.iter().map(Vec::as_slice)
    }

    /// The records that fit `keywords` best, from the first file that has any. `None` if that is too much `work`.
    pub fn search(&self, keywords: &[u8], work: &mut Work) -> Option<Vec<RecordId>> {
        let keywords: Vec<String> = words(&searchable(keywords)).collect();
        let Some(longest) = keywords.iter().max_by_key(|word| word.len()).map(|word| stem(word)) else {
            return Some(Vec::new());
        };
        let entries =
            self.by_word.range(longest.to_owned()..).take_while(|(word, _)| word.starts_with(longest));
        let candidates: BTreeSet<RecordId> = entries.flat_map(|(_, records)| records).copied().collect();
        if !work.spend(candidates.len().saturating_mul(keywords.len() * SIGNIFICANT_LETTERS)) {
            return None;
        }
        let ranked = |id: RecordId| {
            let record = &self.records[id.0];
            let misfit: Option<usize> = keywords.iter().map(|keyword| record.misfit(keyword)).sum();
            Some(((record.file, misfit?), id))
        };
        let ranked: Vec<_> = candidates.into_iter().filter_map(ranked).collect();
        let best = ranked.iter().map(|(rank, _)| rank).min();
        Some(ranked.iter().filter(|(rank, _)| Some(rank) == best).map(|&(_, id)| id).collect())
    }

    /// What is to be said unless just one record was `found`.
    pub fn complaint(&self, keywords: &[u8], found: &[RecordId]) -> Option<Message> {
        let keywords = String::from_utf8_lossy(keywords);
        let message = match found {
            [_] => return None,
            [] if self.records.is_empty() => Message::new(format!(
                "there is no bibliography to find `{keywords}` in, so the citation is left out"
            ))
            .hinted("give --bibliography FILE, or an old system's tree with --root"),
            [] => {
                Message::new(format!("no reference has the words `{keywords}`, so the citation is left out"))
            }
            _ => Message::new(format!(
                "{} references have the words `{keywords}`; the first is cited",
                found.len()
            )),
        };
        Some(message)
    }
}

impl Record {
    /// 0 if a word of the record matches `keyword` in all the letters that count, 1 if `keyword` is only the start of
    /// one of its words, and otherwise `None`.
    fn misfit(&self, keyword: &str) -> Option<usize> {
        let wanted = stem(keyword);
        let word = self.words.range(wanted.to_owned()..).next().filter(|word| word.starts_with(wanted))?;
        Some(usize::from(stem(word) != wanted))
    }
}
