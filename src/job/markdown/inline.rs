//! The text within a block: its emphasis and links, as typewriter columns.

use std::mem;

use unicode_normalization::UnicodeNormalization;

use super::document::Text;
use crate::machine::text::Speller;
use crate::machine::text::line::{Column, Style, TypedLine};

/// Gathers the text of one block after another.
#[derive(Default)]
pub struct Inline {
    text: Text,
    /// The text as the author wrote it, which a heading needs for its bookmark.
    written: String,
    emphasis: usize,
    strength: usize,
    /// What is to follow the text of each open link and image.
    links: Vec<String>,
}

pub fn spell(text: &str, speller: &mut Speller) -> TypedLine {
    let mut line = TypedLine::with_capacity(text.len());
    for character in text.nfc() {
        line.extend(speller.spell(if character.is_ascii_whitespace() { ' ' } else { character }));
    }
    line
}

pub fn note_mark(note: usize, speller: &mut Speller) -> TypedLine {
    spell(&format!("[{}]", note + 1), speller)
}

/// Paper cannot be clicked on, so a link's address follows its text.
pub fn address(url: &str, title: &str) -> String {
    // A picture may be written out in its address, which then runs to pages.
    let url = if url.starts_with("data:") { url.split_inclusive(',').next().unwrap_or(url) } else { url };
    let url = if url.is_empty() { String::new() } else { format!(" <{url}>") };
    if title.is_empty() { url } else { format!("{url} \"{title}\"") }
}

impl Inline {
    pub fn push(&mut self, text: &str, speller: &mut Speller) {
        self.written += text;
        self.push_unwritten(text, speller);
    }

    pub fn push_code(&mut self, text: &str, speller: &mut Speller) {
        let start = self.last_line().len();
        self.push(text, speller);
        let added = self.last_line()[start..].iter_mut();
        added.filter(|column| column.has_ink()).for_each(|column| column.style |= Style::CODE);
    }

    /// Adds words of ours, or an address. A run of spaces is one space.
    pub fn push_unwritten(&mut self, text: &str, speller: &mut Speller) {
        let mut style = Style::empty();
        style.set(Style::UNDERLINED, self.emphasis > 0);
        style.set(Style::BOLD, self.strength > 0);
        let line = self.last_line();
        for column in spell(text, speller) {
            if column.has_ink() {
                line.push(column.with(style));
            } else if column != Column::BLANK || line.last().is_some_and(|last| *last != Column::BLANK) {
                line.push(column);
            }
        }
    }

    fn last_line(&mut self) -> &mut TypedLine {
        if self.text.lines.is_empty() {
            self.text.lines.push(TypedLine::new());
        }
        let last = self.text.lines.len() - 1;
        &mut self.text.lines[last]
    }

    pub fn break_line(&mut self) {
        self.last_line();
        self.text.lines.push(TypedLine::new());
        self.written.push(' ');
    }

    /// Breaks the line, unless it is empty.
    pub fn end_line(&mut self) {
        if !self.last_line().is_empty() {
            self.break_line();
        }
    }

    pub fn is_in_word(&self) -> bool {
        self.text.lines.last().and_then(|line| line.last()).is_some_and(Column::has_ink)
    }

    /// Begins or ends emphasis, or with `is_strong` strong emphasis. They may nest.
    pub fn emphasise(&mut self, is_strong: bool, begins: bool) {
        let depth = if is_strong { &mut self.strength } else { &mut self.emphasis };
        *depth = if begins { *depth + 1 } else { depth.saturating_sub(1) };
    }

    pub fn begin_link(&mut self, ending: String) {
        self.links.push(ending);
    }

    pub fn end_link(&mut self, speller: &mut Speller) {
        let ending = self.links.pop().unwrap_or_default();
        self.push_unwritten(&ending, speller);
    }

    pub fn cite(&mut self, note: usize, speller: &mut Speller) {
        let mut mark = note_mark(note, speller);
        mark[0].style |= Style::CITES_NOTE;
        self.last_line().extend(mark);
        self.text.notes.push(note);
    }

    /// The text of the block that has just ended, and the same as it was written.
    pub fn finish(&mut self) -> (Text, String) {
        while self.text.lines.pop_if(|line| line.is_empty()).is_some() {}
        // A line break at the start only served to set the text apart from a picture, so it is dropped.
        let blank_lines = self.text.lines.iter().take_while(|line| line.is_empty()).count();
        self.text.lines.drain(..blank_lines);
        (mem::take(&mut self.text), mem::take(&mut self.written))
    }
}
