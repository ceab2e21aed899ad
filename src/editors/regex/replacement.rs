//! The right side of `s`.

use super::{Spans, character};

#[derive(Clone, Debug, Default)]
pub struct Replacement {
    parts: Vec<Part>,
    /// Every match is replaced, and not only the first.
    pub is_global: bool,
}

#[derive(Clone, Debug)]
enum Part {
    Text(Vec<u8>),
    /// Group 0 is `&`.
    Group(usize),
}

impl Replacement {
    /// Adds a character that had no backslash before it.
    pub fn push(&mut self, character: char) {
        if character == '&' { self.parts.push(Part::Group(0)) } else { self.push_text(character) }
    }

    /// Adds a character that had a backslash before it. A digit names a group, if the pattern has so many `groups`.
    pub fn push_escaped(&mut self, character: char, groups: usize) {
        match character.to_digit(10).map(|digit| digit as usize) {
            Some(group) if (1..=groups).contains(&group) => self.parts.push(Part::Group(group)),
            _ => self.push_text(character),
        }
    }

    fn push_text(&mut self, character: char) {
        if !matches!(self.parts.last(), Some(Part::Text(_))) {
            self.parts.push(Part::Text(Vec::new()));
        }
        if let Some(Part::Text(text)) = self.parts.last_mut() {
            character::push(text, character);
        }
    }

    /// Clears the eighth bit of its own text, which V7 used to mark a character as escaped.
    pub fn strip(&mut self) {
        for part in &mut self.parts {
            if let Part::Text(text) = part {
                text.iter_mut().for_each(|byte| *byte &= 0o177);
            }
        }
    }

    pub(super) fn names_groups(&self) -> bool {
        self.parts.iter().any(|part| matches!(part, Part::Group(1..)))
    }

    /// What takes the place of the match that lies at `spans` in `text`.
    pub(super) fn pieces<'a>(&'a self, text: &'a [u8], spans: &'a Spans) -> impl Iterator<Item = &'a [u8]> {
        self.parts.iter().map(move |part| match part {
            Part::Text(own) => &own[..],
            Part::Group(group) => &text[spans.of(*group)],
        })
    }
}
