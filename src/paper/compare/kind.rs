//! Says what sort of difference there is between lines.

use std::fmt;

use super::dates::without_dates;
use super::lines::ComparedLine;

/// What differs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// The words.
    Text,
    /// Only underlining, overstrikes or places finer than a character.
    Overstrikes,
    /// Only the blank lines before.
    BlankLines,
    /// Only where words are divided, and the filling that follows from that.
    Hyphenation,
    /// Only where the lines end.
    LineBreaks,
    /// Only the spaces between the words.
    Padding,
    /// Only a date.
    Date,
    /// Only where a page ends.
    PageBreak,
    /// Only the typesetter's fonts or sizes, and the spacing that follows from them.
    Fonts,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Text => "text",
            Self::Overstrikes => "underlining or overstrikes",
            Self::BlankLines => "blank lines",
            Self::Hyphenation => "hyphenation",
            Self::LineBreaks => "line breaks",
            Self::Padding => "padding",
            Self::Date => "date",
            Self::PageBreak => "page break",
            Self::Fonts => "fonts or sizes",
        })
    }
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// What two lines have in common if they are the same line.
pub fn likeness(line: &ComparedLine) -> String {
    without_dates(&words(&line.text))
}

/// How two lines with the same likeness differ, or `None` if their marks are the same too.
pub fn of_pair(first: &ComparedLine, second: &ComparedLine) -> Option<Kind> {
    let glyphs =
        |line: &ComparedLine| line.marks.iter().map(|mark| (mark.glyph, mark.ink)).collect::<Vec<_>>();
    let fonts = |line: &ComparedLine| line.marks.iter().map(|mark| mark.font).collect::<Vec<_>>();
    (first.marks != second.marks).then(|| match words(&first.text) == words(&second.text) {
        true if glyphs(first) != glyphs(second) => Kind::Overstrikes,
        true if fonts(first) != fonts(second) => Kind::Fonts,
        true => Kind::Padding,
        false if likeness(first) == likeness(second) => Kind::Date,
        false => Kind::Text,
    })
}

/// How two runs of lines that have not been paired differ.
pub fn of_runs(runs: [&[ComparedLine]; 2]) -> Kind {
    let joined =
        |run: &[ComparedLine]| run.iter().map(|line| words(&line.text)).collect::<Vec<_>>().join("\n");
    let [first, second] = runs.map(joined);
    // A hyphen at the end of a line may be the word's own.
    let undivided = |text: &str| text.replace("-\n", "").replace('\n', " ").replace('-', "");
    if first.is_empty() || second.is_empty() {
        Kind::Text
    } else if first.replace('\n', " ") == second.replace('\n', " ") {
        Kind::LineBreaks
    } else if undivided(&first) == undivided(&second) && (first.contains("-\n") || second.contains("-\n")) {
        Kind::Hyphenation
    } else {
        Kind::Text
    }
}
