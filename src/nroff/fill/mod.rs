//! Makes lines of text.
//!
//! `text` takes an input line. In fill mode `word` gathers each word, `fit` puts it on the line or
//! splits it, and `line_break` adjusts the full line and sends it on. `ordinary` is a short cut past `word` and
//! `fit`, for the words that need neither.

mod fit;
mod line;
mod line_break;
mod ordinary;
mod text;
mod word;

pub use line::{Line, Padding};
pub use word::Word;

use super::cell::Font;

/// Why a line is being broken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Cause {
    #[default]
    Request,
    LineIsFull,
    UnfilledLineEnded,
}

/// What filling keeps for all environments together.
#[derive(Default)]
pub struct Filler {
    /// It outlasts a break that finds nothing to send, and then counts for the next.
    cause: Cause,
    /// Padding changes sides from one full line to the next, so that it makes no rivers.
    pads_from_right: bool,
    /// Spaces that began an input line, and wait for a trap to finish.
    leading_spaces: i16,
    has_overflowed: bool,
    pub font_before_underlining: Font,
}
