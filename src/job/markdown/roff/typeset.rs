//! The requests that differ on the typesetter, where troff fills the lines and there are fonts and sizes.

use std::io::Write;

use super::{Writer, request};
use crate::charset::fonts::{self, Font};
use crate::host::limits::Limit;
use crate::job::markdown::document::{Block, Content, Document, Text};
use crate::job::markdown::fold;
use crate::machine::text::line::{self, Column, Style};
use crate::machine::text::troff::{self, FIXED_WIDTH};

/// The characters of code that fill a line. Prose has a few more.
pub const COLUMNS: usize = 84;
/// A paragraph with a longer word is left ragged, since its lines might have to be spread too far.
const LONGEST_SPREAD_WORD: usize = 24;
/// The length of a line, and of a column of indent, in the typesetter's units.
pub const LINE: usize = 2808;
pub const INDENT: usize = 30;
/// In points.
const TEXT_SIZE: u8 = 10;
pub const TABLE_SIZE: u8 = 9;
/// troff cannot hold a word of more characters than this.
const LONGEST_WORD: usize = 80;

/// The typesetter holds four fonts, and one is the special font. So code takes the place of italic.
pub fn has_code(document: &Document) -> bool {
    let is_code = |text: &Text| text.lines.iter().flatten().any(|column| column.style.contains(Style::CODE));
    document.blocks.iter().chain(document.notes.iter().flatten()).any(|block| match &block.content {
        Content::Paragraph(text) | Content::Heading(_, text) => is_code(text),
        Content::Table(table) => table.cells().any(|cell| is_code(&cell.text)),
        Content::Code(_) => true,
        Content::Rule => false,
    })
}

/// The most that a character can take at `size`, in the typesetter's units.
pub fn width(column: &Column, size: u8) -> usize {
    let (fonts, size) =
        if column.style.contains(Style::CODE) { (["CW"; 2], size - 1) } else { (["R", "B"], size) };
    let key = column.keys().last().copied().unwrap_or(b'i');
    let widths = fonts.into_iter().chain(["S"]).filter_map(Font::built_in).map(|font| font.width(key));
    fonts::scale(widths.max().unwrap_or(0), size) as usize
}

/// A word that is wider than the line is cut. Each piece comes with whether more of its word follows.
fn words(line: &[Column], indent: usize, size: u8) -> impl Iterator<Item = (&[Column], bool)> {
    line.split(Column::is_space).flat_map(move |mut word| {
        std::iter::from_fn(move || {
            let mut used = indent * INDENT;
            let fitting = word.iter().take(LONGEST_WORD).take_while(|column| {
                used += width(column, size);
                used <= LINE
            });
            let fitting = fitting.count().max(1);
            let length = if fitting < word.len() { fold::cut(&word[..fitting]) } else { fitting };
            Some((word.split_off(..length)?, !word.is_empty()))
        })
    })
}

impl Writer<'_> {
    pub(super) fn begin_typesetting(&mut self) {
        if self.has_code {
            request!(self, ".fp 2 CW");
        }
        // A ligature would take one place in a line of code.
        request!(self, ".nr LL 6.5i\n.nr LT 6.5i\n.nr FL 6.5i\n.lg {}", u8::from(!self.has_code));
    }

    pub(super) fn typeset_block(&mut self, block: &Block) -> Result<(), Limit> {
        match block.content {
            Content::Heading(..) => request!(self, ".SH\n.ft 1"),
            _ if block.is_tight => request!(self, ".br"),
            _ => request!(self, ".LP"),
        }
        self.typeset_content(block)
    }

    fn typeset_content(&mut self, block: &Block) -> Result<(), Limit> {
        let indent = self.indent_of(block);
        request!(self, ".in {indent}n");
        match &block.content {
            Content::Paragraph(text) => self.fill(&block.label, indent, TEXT_SIZE, text),
            Content::Heading(level, text) => {
                let size = [16, 12].get(level - 1).copied().unwrap_or(TEXT_SIZE);
                request!(self, ".ps {size}\n.vs {}p", size + 2);
                self.fill(&block.label, indent, size, &text.styled(Style::BOLD))?;
                request!(self, ".br\n.ps {TEXT_SIZE}\n.vs 12p");
                Ok(())
            }
            other => {
                if !block.label.is_empty() {
                    self.fill(&block.label, indent, TEXT_SIZE, &Text::of(vec![Vec::new()]))?;
                }
                self.display(other, indent)
            }
        }
    }

    fn display(&mut self, content: &Content, indent: usize) -> Result<(), Limit> {
        request!(self, ".nf");
        match content {
            Content::Code(lines) => {
                request!(self, ".in 0\n.ps 8\n.vs 10p\n.ft 2\n.cs 2 {FIXED_WIDTH}\n.cs 4 {FIXED_WIDTH}");
                for (indent, piece) in self.code_lines(lines, indent) {
                    self.roff.extend(br"\&");
                    self.roff.resize(self.roff.len() + indent, b' ');
                    piece.iter().for_each(|column| troff::write_column(column, &mut self.roff));
                    self.end_line()?;
                }
                request!(self, ".cs 2\n.cs 4\n.ft 1");
            }
            Content::Table(table) => {
                request!(self, ".ps {TABLE_SIZE}\n.vs 11p");
                self.table(table, indent)?;
            }
            _ => request!(self, "\\l'\\n(.lu-\\n(.iu'"),
        }
        request!(self, ".ps {TEXT_SIZE}\n.vs 12p\n.fi");
        Ok(())
    }

    /// The marks of `label` hang in the indent.
    pub(super) fn fill(
        &mut self,
        label: &[Column],
        indent: usize,
        size: u8,
        text: &Text,
    ) -> Result<(), Limit> {
        let is_ragged = text.lines.iter().any(|line| line::longest_word(line) > LONGEST_SPREAD_WORD);
        request!(self, ".fi\n.ad {}", if is_ragged { 'l' } else { 'b' });
        self.hang(label, indent);
        let mut cited = text.notes.iter().copied();
        for line in &text.lines {
            for (word, is_cut) in words(line, indent, size) {
                // An address or a name in a program is not to gain a hyphen.
                let is_literal =
                    |column: &Column| column.style.contains(Style::CODE) || column.keys() == b"/";
                self.roff.extend(word.iter().any(is_literal).then_some(br"\%").into_iter().flatten());
                self.text(word);
                self.end_line()?;
                let marks = word.iter().filter(|column| column.style.contains(Style::CITES_NOTE)).count();
                cited.by_ref().take(marks).try_for_each(|note| self.typeset_footnote(note))?;
                // Without a break, the rest of the word might follow on the same line, after a space.
                if is_cut {
                    request!(self, ".br");
                }
            }
            // An empty line still has its label, or its height.
            if words(line, indent, size).next().is_none() {
                request!(self, "\\&");
            }
            request!(self, ".br");
        }
        Ok(())
    }

    fn hang(&mut self, label: &[Column], indent: usize) {
        // Where the lists are deeper than the indent, the outer marks are pressed together.
        let mut rest = label.len();
        for run in label.chunk_by(|one, next| one.has_ink() == next.has_ink()) {
            if run[0].has_ink() {
                _ = write!(self.roff, r"\h'-{}n'", (rest * indent.min(label.len())).div_ceil(label.len()));
                match run[0].keys() {
                    b"*" => self.roff.extend(br"\s-2\(bu\s+2"),
                    b"-" => self.roff.extend(br"\s-2\(mi\s+2"),
                    _ => self.text(run),
                }
                self.roff.extend(br"\h'|0'");
            }
            rest -= run.len();
        }
    }

    /// A long note, or one with more than paragraphs, is left for the end of the document.
    fn typeset_footnote(&mut self, note: usize) -> Result<(), Limit> {
        if self.footnotes_among(vec![note]).0.is_empty() {
            return Ok(());
        }
        request!(self, ".FS");
        self.takes_footnotes = false;
        let blocks = &self.document.notes[note];
        blocks.iter().try_for_each(|block| self.typeset_content(block))?;
        self.takes_footnotes = true;
        request!(self, ".in 0\n.FE");
        Ok(())
    }

    pub(super) fn typeset_text(&mut self, columns: &[Column]) {
        let has_italic = !self.has_code;
        let font = |column: &Column| match column.style {
            style if style.contains(Style::CODE) => (&br"\s-1\f2"[..], &br"\f1\s+1"[..]),
            style if style.contains(Style::UNDERLINED) && has_italic => (&br"\f2"[..], &br"\f1"[..]),
            style if style.intersects(Style::UNDERLINED | Style::BOLD) => (&br"\f3"[..], &br"\f1"[..]),
            _ => (&b""[..], &b""[..]),
        };
        for run in columns.chunk_by(|one, next| font(one) == font(next)) {
            let (before, after) = font(&run[0]);
            self.roff.extend(before);
            for column in run {
                match column.keys() {
                    // No line is to end within a flag such as --output.
                    b"-" if column.style.contains(Style::CODE) => self.roff.extend(br"\-"),
                    _ => troff::write_column(column, &mut self.roff),
                }
            }
            self.roff.extend(after);
        }
    }
}
