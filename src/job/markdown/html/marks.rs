//! What a typist writes for a list's numbers, and for text above or below the line.

use pulldown_cmark::Event;

use super::element::Element;
use super::tokens::{Piece, Start};

/// The count of an `<ol>`.
pub struct Numbering {
    next: i64,
    step: i64,
    /// The attribute `type`: `1`, `a`, `A`, `i` or `I`.
    kind: char,
}

impl Numbering {
    /// `within` is all between its tags.
    pub fn new(list: &Start, within: &[Piece]) -> Self {
        let is_reversed = list.attribute("reversed").is_some();
        let next = list.number("start").unwrap_or_else(|| if is_reversed { items(within) } else { 1 });
        let kind = list.attribute("type").and_then(|kind| kind.chars().next()).unwrap_or('1');
        Self { next, step: if is_reversed { -1 } else { 1 }, kind }
    }

    pub fn mark(&mut self, item: &Start) -> String {
        let number = item.number("value").unwrap_or(self.next);
        self.next = number.saturating_add(self.step);
        let mark = match (self.kind.to_ascii_lowercase(), number) {
            ('a', 1..) => letters(number),
            ('i', 1..4000) => roman(number),
            _ => number.to_string(),
        };
        (if self.kind.is_uppercase() { mark.to_uppercase() } else { mark }) + "."
    }
}

/// The items of any nested lists are not counted.
fn items(within: &[Piece]) -> i64 {
    let (mut depth, mut items) = (0, 0);
    for piece in within {
        match piece {
            Piece::Start(Start { element: Element::Bullets | Element::Numbers, .. }) => depth += 1,
            Piece::End(Element::Bullets | Element::Numbers, _) => depth -= 1,
            Piece::Start(Start { element: Element::Item, .. }) if depth == 0 => items += 1,
            _ => {}
        }
    }
    items
}

fn letters(number: i64) -> String {
    let before = if number > 26 { letters((number - 1) / 26) } else { String::new() };
    format!("{before}{}", char::from(b'a' + ((number - 1) % 26) as u8))
}

fn roman(mut number: i64) -> String {
    let values = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let mut mark = String::new();
    for (value, digits) in values.into_iter().zip("m cm d cd c xc l xl x ix v iv i".split(' ')) {
        mark += &digits.repeat((number / value) as usize);
        number %= value;
    }
    mark
}

/// What goes before and after a superscript or a subscript, whose `sign` is `^` or `_`.
///
/// READMEs also use these elements for small print and for citations, which get nothing.
pub fn around_script(sign: char, within: &[Piece], follows_word: bool) -> (String, &'static str) {
    const LONGEST: usize = 20;
    let texts = within.iter().take(LONGEST).filter_map(|piece| match piece {
        Piece::Event(Event::Text(text) | Event::Code(text)) => Some(text.chars()),
        _ => None,
    });
    let text = String::from_iter(texts.flatten().take(LONGEST + 1));
    let length = text.chars().count();
    let is_small_print = length > if follows_word { LONGEST } else { 3 };
    let needs_no_sign = ["st", "nd", "rd", "th"].contains(&text.as_str()) && sign == '^'
        || text.starts_with('[')
        || !text.contains(char::is_alphanumeric) && !text.contains(['+', '-']);
    if is_small_print || needs_no_sign {
        (String::new(), "")
    } else if length == 1 || text.trim_start_matches(['-', '−']).chars().all(char::is_alphanumeric) {
        (sign.into(), "")
    } else {
        (format!("{sign}("), ")")
    }
}
