//! A line as a typewriter makes it: columns of equal width, each with the keys that are struck in it.

use bitflags::bitflags;

bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Style: u8 {
        const BOLD = 1;
        const UNDERLINED = 2;
        /// A blank at which no line is folded.
        const UNBREAKABLE = 4;
        /// A footnote's mark begins here.
        const CITES_NOTE = 8;
        /// Code within prose, which only the typesetter shows.
        const CODE = 16;
    }
}

/// A key is a slot of the terminal's table, which for an ASCII character is its code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Column {
    /// The keys, followed by zeros. Any further keys are dropped, since they would only make a blot blacker.
    keys: [u8; 7],
    pub style: Style,
}

pub type TypedLine = Vec<Column>;

impl Column {
    pub const BLANK: Self = Self { keys: [0; 7], style: Style::empty() };

    /// `keys` struck over one another. A space strikes nothing.
    pub fn of(keys: &[u8]) -> Self {
        let mut column = Self::BLANK;
        keys.iter().for_each(|&key| column.strike(key));
        column
    }

    pub fn with(self, style: Style) -> Self {
        Self { style: self.style | style, ..self }
    }

    pub fn keys(&self) -> &[u8] {
        &self.keys[..self.keys.iter().position(|&key| key == 0).unwrap_or(self.keys.len())]
    }

    /// The key of a column that has no style and is struck at most once. It is 0 for a blank.
    pub fn only_key(&self) -> Option<u8> {
        (self.keys[1] == 0 && self.style.is_empty()).then_some(self.keys[0])
    }

    pub fn has_ink(&self) -> bool {
        self.keys[0] != 0 || self.style.contains(Style::UNDERLINED)
    }

    pub fn is_space(&self) -> bool {
        self.keys[0] == 0 && !self.style.contains(Style::UNBREAKABLE)
    }

    /// The same key twice is bold, and an underscore with any other key underlines it.
    fn strike(&mut self, key: u8) {
        let struck = self.keys().len();
        match self.keys() {
            _ if key == b' ' => {}
            keys if keys.contains(&key) => self.style |= Style::BOLD,
            [b'_'] => (self.keys[0], self.style) = (key, (self.style - Style::BOLD) | Style::UNDERLINED),
            [_, ..] if key == b'_' => self.style |= Style::UNDERLINED,
            _ => self.keys.iter_mut().skip(struck).take(1).for_each(|free| *free = key),
        }
    }

    pub fn overstrike(&mut self, other: Self) {
        other.keys().iter().for_each(|&key| self.strike(key));
        self.style |= other.style;
    }
}

/// Strikes `columns` into `line` from the column `at` on, over whatever is there.
pub fn strike(line: &mut TypedLine, at: usize, columns: impl ExactSizeIterator<Item = Column>) {
    line.resize(line.len().max(at + columns.len()), Column::BLANK);
    line[at..].iter_mut().zip(columns).for_each(|(old, new)| old.overstrike(new));
}

/// `line` without the blanks at its end.
pub fn trim_end(line: &[Column]) -> &[Column] {
    &line[..line.iter().rposition(Column::has_ink).map_or(0, |last| last + 1)]
}

fn trim_start(line: &[Column]) -> &[Column] {
    &line[line.iter().position(|column| !column.is_space()).unwrap_or(line.len())..]
}

/// The length of the longest run of columns that has no space to be folded at.
pub fn longest_word(line: &[Column]) -> usize {
    line.split(Column::is_space).map(<[Column]>::len).max().unwrap_or(0)
}

/// Cuts `line` into pieces of at most `width` columns, at spaces where it has any. There is always one piece.
///
/// Each comes with its indent: the later ones stand under the start of the first, if that leaves half the width.
pub fn fold(line: &[Column], width: usize) -> impl Iterator<Item = (usize, &[Column])> {
    let (line, width) = (trim_end(line), width.max(1));
    let own_indent = line.len() - trim_start(line).len();
    let hanging = if own_indent <= width / 2 { own_indent } else { 0 };
    // An indent that fills the line would only make blank lines.
    let mut rest = Some((0, if own_indent >= width { trim_start(line) } else { line }));
    std::iter::from_fn(move || {
        let (indent, text) = rest.take()?;
        let room = width - indent;
        if text.len() <= room {
            return Some((indent, text));
        }
        let start = text.len() - trim_start(text).len();
        let last_space = text[..=room].iter().rposition(Column::is_space).filter(|&at| at > start);
        let (piece, after) = text.split_at(last_space.unwrap_or(room));
        rest = Some((hanging, trim_start(after)));
        Some((
            indent,
            &piece[..piece.iter().rposition(|column| !column.is_space()).map_or(0, |last| last + 1)],
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folded(text: &str, width: usize) -> Vec<String> {
        let line: TypedLine = text.bytes().map(|key| Column::of(&[key])).collect();
        let shown = |column: &Column| char::from(column.keys().first().copied().unwrap_or(b' '));
        fold(&line, width)
            .map(|(indent, piece)| " ".repeat(indent) + &String::from_iter(piece.iter().map(shown)))
            .collect()
    }

    #[test]
    fn a_line_is_folded_at_spaces_and_keeps_its_indent() {
        assert_eq!(folded("", 5), [""]);
        assert_eq!(folded("ab cd      ", 5), ["ab cd"]);
        assert_eq!(folded("ab cd  efghijk l", 5), ["ab cd", "efghi", "jk l"]);
        assert_eq!(folded("  ab cd efghi", 6), ["  ab", "  cd", "  efgh", "  i"]);
        assert_eq!(folded("    abcd ef", 6), ["    ab", "cd ef"]);
        assert_eq!(folded("        ab", 6), ["ab"]);
    }
}
