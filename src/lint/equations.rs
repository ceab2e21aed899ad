//! Follows neqn's displays and delimiters, and knows the words that came after it.

use std::collections::HashSet;

use super::later::finding;
use super::shown;
use crate::message::{Message, Place};

const LATER_STATEMENTS: &str = "undef set sdefine include copy ifdef gbfont grfont chartype";
const LATER_WORDS: [(&str, &str); 7] = [
    ("smallover", "over"),
    ("ldots", "..."),
    ("cdots", "cdot cdot cdot"),
    ("utilde", "under"),
    ("vcenter", ""),
    ("opprime", "prime"),
    ("nosplit", "the word in quotes"),
];
const CAPITAL_GREEK: &str = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";

#[derive(Default)]
pub struct Equations {
    is_in_display: bool,
    delimiters: Option<[u8; 2]>,
    /// Where an equation in the text began that has not ended.
    open: Option<Place>,
    defined: HashSet<Vec<u8>>,
}

impl Equations {
    /// From `.EQ` up to, but without, `.EN`.
    pub fn is_in_display(&self) -> bool {
        self.is_in_display
    }

    /// Gives what is of the later language, and adds any other finding to `findings`.
    pub fn take(
        &mut self,
        line: &[u8],
        place: &dyn Fn() -> Place,
        findings: &mut Vec<Message>,
    ) -> Vec<Message> {
        if matches!(
            line.first_chunk(),
            Some(b".PP" | b".LP" | b".IP" | b".SH" | b".NH" | b".EQ" | b".TS" | b".TE")
        ) {
            findings.extend(self.finish());
        }
        match (line.first_chunk(), self.delimiters) {
            (Some(request @ (b".EQ" | b".EN")), _) => self.is_in_display = request == b".EQ",
            _ if self.is_in_display => return self.equation(line),
            (_, Some(delimiters)) => return self.text(line, delimiters, place),
            _ => {}
        }
        Vec::new()
    }

    pub fn finish(&mut self) -> Option<Message> {
        let finding = Message::new("an equation begins here and has no closing delimiter");
        Some(finding.hinted("neqn swallows the text up to the next one").at(self.open.take()?))
    }

    fn text(&mut self, mut rest: &[u8], [left, right]: [u8; 2], place: &dyn Fn() -> Place) -> Vec<Message> {
        let mut later = Vec::new();
        loop {
            let end = memchr::memchr(if self.open.is_some() { right } else { left }, rest);
            if self.open.is_some() {
                later.extend(self.equation(&rest[..end.unwrap_or(rest.len())]));
            }
            let Some(end) = end else { return later };
            self.open = self.open.is_none().then(place);
            rest = &rest[end + 1..];
        }
    }

    fn equation(&mut self, text: &[u8]) -> Vec<Message> {
        let unquoted = text.split(|&byte| byte == b'"').step_by(2);
        let words = unquoted.flat_map(|text| text.split(|byte| b" \t{}~^".contains(byte)));
        let words: Vec<&[u8]> = words.filter(|word| !word.is_empty()).collect();
        let is_among = |word: &[u8], list: &str| list.split(' ').any(|known| known.as_bytes() == word);
        let later = |word, spelling: &str| finding(format!("neqn does not know `{}`", shown(word)), spelling);
        match words[..] {
            [b"delim", b"on", ..] => {
                return vec![finding(
                    "`delim on` makes o and n the delimiters".into(),
                    "the two delimiters again",
                )];
            }
            [b"delim", [b'o', b'f', ..], ..] => self.delimiters = None,
            [b"delim", &[left, right, ..], ..] => self.delimiters = Some([left, right]),
            [b"define" | b"ndefine" | b"tdefine", name, ..] => self.defined.extend([name.to_vec()]),
            [first, _, ..]
                if is_among(first, LATER_STATEMENTS)
                    && !self.defined.contains(first)
                    && self.is_in_display =>
            {
                return vec![later(first, "")];
            }
            _ => {}
        }
        let spelling = |word: &[u8]| match LATER_WORDS.iter().find(|(known, _)| known.as_bytes() == word) {
            Some((_, spelling)) => Some(spelling.to_string()),
            None => is_among(word, CAPITAL_GREEK).then(|| shown(word).to_uppercase()),
        };
        let undefined = words.into_iter().filter(|&word| !self.defined.contains(word));
        undefined.filter_map(|word| Some(later(word, &spelling(word)?))).collect()
    }
}
