//! Folds text into lines. A word that is longer than a line, such as an address, is cut where a reader expects it.

use super::document::Text;
use crate::machine::text::line::{self, Column};

/// Whether a long word may be cut after `column`.
fn is_joint(column: &Column) -> bool {
    matches!(column.keys(), [b'/' | b'-' | b'_' | b'.' | b',' | b':' | b';' | b'?' | b'&' | b'='])
}

/// Where to cut a long word, of which `fitting` would fit on the line. At least a third of `fitting` is kept.
pub fn cut(fitting: &[Column]) -> usize {
    fitting
        .iter()
        .rposition(is_joint)
        .filter(|joint| *joint >= fitting.len() / 3)
        .map_or(fitting.len(), |at| at + 1)
}

/// The length of the longest run of columns that has neither a space nor a joint to be folded at.
pub fn longest_part(line: &[Column]) -> usize {
    let parts = line.split(Column::is_space).flat_map(|word| word.split_inclusive(is_joint));
    parts.map(<[Column]>::len).max().unwrap_or(0)
}

/// The pieces of `text`, each at most `width` long.
pub fn folded(text: &Text, width: usize) -> impl Iterator<Item = &[Column]> {
    text.lines.iter().flat_map(move |line| {
        let blanks = |line: &[Column]| line.iter().take_while(|column| column.is_space()).count();
        // An indent that fills the line would only make a blank one.
        let line = line::trim_end(line);
        let mut rest = Some(if blanks(line) < width { line } else { &line[blanks(line)..] });
        std::iter::from_fn(move || {
            let line = rest.take()?;
            let (_, piece) = line::fold(line, width).next()?;
            let is_in_word = line.get(piece.len()).is_some_and(|next| !next.is_space());
            let (piece, after) = line.split_at(if is_in_word { cut(piece) } else { piece.len() });
            rest = Some(&after[blanks(after)..]).filter(|after| !after.is_empty());
            Some(piece)
        })
    })
}
