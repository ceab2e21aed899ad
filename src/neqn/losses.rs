//! What neqn swallows or drops in an equation without a word.

use super::lexer::{Kind, Token};
use crate::host::loss::{self, shown};
use crate::host::message::Message;

/// How an equation began.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opening {
    Display,
    Delimiter,
}

/// Macros that no writer puts in an equation.
const TEXT_MACROS: [&[u8]; 9] = [b".EQ", b".TS", b".TE", b".PP", b".LP", b".IP", b".TP", b".SH", b".NH"];

/// A message if the equation does not end where the writer meant it to. `is_at_end` says that the input has ended.
pub fn wrong_end(opening: Opening, tokens: &[Token], is_at_end: bool) -> Option<Message> {
    let ends_at_request = tokens.last().is_some_and(|last| last.text == b".EN");
    let is_text_macro = |token: &Token| token.kind == Kind::Word && TEXT_MACROS.contains(&&*token.text);
    let runs_on = is_at_end && !ends_at_request || tokens.iter().any(is_text_macro);
    match opening {
        Opening::Display if runs_on => {
            Some(loss::message(".EQ is never closed by .EN", "neqn takes what follows for an equation"))
        }
        Opening::Display if !ends_at_request => Some(loss::message(
            "a delimiter ends this equation before its .EN, and the rest of that line is dropped",
            "take the delimiters out, or quote one that is to be printed",
        )),
        Opening::Delimiter if runs_on || ends_at_request => Some(loss::message(
            "an equation begins here and has no closing delimiter",
            "neqn swallows the text up to the next one",
        )),
        _ => None,
    }
}

/// The first word that a keyword wrongly takes for its operand, as in `size of x`.
///
/// The later edition prints any word for a bracket.
pub fn misread_operand(tokens: &[Token], is_later: bool) -> Option<(&Token, Message)> {
    tokens.iter().zip(tokens.iter().skip(1)).find_map(|(keyword, word)| {
        let is_letters = word.kind == Kind::Word && word.text.iter().all(u8::is_ascii_alphabetic);
        let wanted = match keyword.kind {
            _ if !is_letters => return None,
            Kind::Size | Kind::Up | Kind::Down | Kind::Forward | Kind::Back => "a number",
            Kind::Left | Kind::Right if !is_later && !is_bracket(&word.text) => "a bracket",
            _ => return None,
        };
        let (keyword, text) = (shown(&keyword.text), shown(&word.text));
        let summary = format!("equation: `{keyword}` takes `{text}` for {wanted}, and the words are dropped");
        Some((word, loss::message(summary, "quote a keyword to print it")))
    })
}

/// Only a name's first letter counts.
pub fn is_bracket(name: &[u8]) -> bool {
    name.len() == 1 || [&b"floor"[..], b"ceiling", b"nothing"].iter().any(|known| known.starts_with(name))
}
