//! The words of later eqns, in displays and between delimiters.

use std::collections::HashSet;

use super::language::finding;
use crate::host::loss::shown;
use crate::host::message::Message;
use crate::source::scan::{self, is_among};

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
    delimiters: Option<[u8; 2]>,
    /// An equation in the text has begun and not ended.
    is_open: bool,
    defined: HashSet<Vec<u8>>,
}

impl Equations {
    pub fn take(&mut self, line: &[u8], is_in_display: bool) -> Vec<Message> {
        // A control line ends an open equation, so that one missing delimiter does not make all later text an equation.
        self.is_open &= !line.starts_with(b".");
        match self.delimiters {
            _ if is_in_display => self.equation(line, true),
            Some(delimiters) => self.text(line, delimiters),
            None => Vec::new(),
        }
    }

    fn text(&mut self, mut rest: &[u8], [left, right]: [u8; 2]) -> Vec<Message> {
        let mut later = Vec::new();
        loop {
            let end = memchr::memchr(if self.is_open { right } else { left }, rest);
            if self.is_open {
                later.extend(self.equation(&rest[..end.unwrap_or(rest.len())], false));
            }
            let Some(end) = end else { return later };
            self.is_open = !self.is_open;
            rest = &rest[end + 1..];
        }
    }

    fn equation(&mut self, text: &[u8], is_in_display: bool) -> Vec<Message> {
        let unquoted = text.split(|&byte| byte == b'"').step_by(2);
        let words = unquoted.flat_map(|text| text.split(|byte| b" \t{}~^".contains(byte)));
        let words: Vec<&[u8]> = words.filter(|word| !word.is_empty()).collect();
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
                if is_among(LATER_STATEMENTS, first) && !self.defined.contains(first) && is_in_display =>
            {
                return vec![later(first, "")];
            }
            _ => {}
        }
        let spelling = |word: &[u8]| match LATER_WORDS.iter().find(|(known, _)| known.as_bytes() == word) {
            Some((_, spelling)) => Some(spelling.to_string()),
            None => is_among(CAPITAL_GREEK, word).then(|| shown(word).to_uppercase()),
        };
        let undefined = words.into_iter().filter(|&word| !self.defined.contains(word));
        undefined.filter_map(|word| Some(later(word, &spelling(word)?))).collect()
    }
}

/// The statement that a line of a display is, if only the later edition obeys it. These words could be text in 1979,
/// so only a line that is the statement and no more counts.
pub fn sure_statement(line: &[u8]) -> Option<&'static str> {
    let mut words = scan::words(line);
    match std::array::from_fn(|_| words.next().unwrap_or_default()) {
        [b"delim", b"on", [], []] => Some("delim on"),
        [b"undef", [_, ..], [], []] => Some("undef"),
        [b"set", [b'a'..=b'z', _, ..], value @ [_, ..], []] if value.iter().all(u8::is_ascii_digit) => {
            Some("set")
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_statements_are_sure() {
        let sure = ["undef x", "set axis_height 26", "delim on"].map(|line| sure_statement(line.as_bytes()));
        assert_eq!(sure, ["undef", "set", "delim on"].map(Some));
        for line in ["set ~ of", "set x 1", "delim off", "undef x y"] {
            assert_eq!(sure_statement(line.as_bytes()), None, "{line}");
        }
    }
}
