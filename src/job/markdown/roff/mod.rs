//! Writes blocks as requests for -ms and tbl. Every character of the text is escaped, so none is ever obeyed.

mod table;
mod typeset;

use std::io::Write;

pub use self::typeset::COLUMNS as TYPESET_COLUMNS;
use super::Measure;
use super::document::{Block, Content, Document, Text};
use super::fold::folded;
use crate::host::limits::Limit;
use crate::machine::text::line::{self, Column, Style, TypedLine};
use crate::machine::text::troff::write_key;

const CODE_INDENT: usize = 4;
/// The notes of one line may take this much of the foot of its page. Any others go at the end of the document.
const MOST_FOOTNOTE_LINES: usize = 12;
/// The length of the rule that -ms draws above footnotes.
const FOOTNOTE_RULE: usize = 26;
/// On a shorter sheet the margins of -ms leave no room, so it keeps its own page length.
const SHORTEST_PAGE: usize = 33;

pub struct Writer<'a> {
    pub document: &'a Document,
    pub measure: Measure,
    pub roff: Vec<u8>,
    most_bytes: usize,
    is_note_printed: Vec<bool>,
    /// Footnotes are not begun in a footnote, a heading or a table.
    pub takes_footnotes: bool,
    /// On the typesetter, a font for code has taken the place of italic.
    pub has_code: bool,
}

/// Appends a line, written as for `format!`. Memory cannot fail to be written to.
macro_rules! request {
    ($writer:expr, $($line:tt)*) => { _ = writeln!($writer.roff, $($line)*) };
}
use request;

pub fn write(document: &Document, measure: Measure, most_bytes: usize) -> Result<Vec<u8>, Limit> {
    if document.blocks.is_empty() && document.notes.is_empty() {
        return Ok(Vec::new());
    }
    let is_note_printed = vec![false; document.notes.len()];
    let mut writer = Writer {
        document,
        measure,
        roff: Vec::new(),
        most_bytes,
        is_note_printed,
        takes_footnotes: measure.prose >= FOOTNOTE_RULE && measure.page_lines >= SHORTEST_PAGE,
        has_code: measure.is_typeset && typeset::has_code(document),
    };
    if measure.page_lines >= SHORTEST_PAGE {
        request!(writer, ".pl {}", measure.page_lines.min(if measure.is_typeset { 450 } else { 800 }));
    }
    // The foot of the page would otherwise have the date.
    request!(writer, ".nr LL {0}n\n.nr LT {0}n\n.nr FL {0}n\n.ds CF", measure.prose);
    if measure.is_typeset {
        writer.begin_typesetting();
    }
    document.blocks.iter().try_for_each(|block| writer.block(block))?;

    writer.takes_footnotes = false;
    let notes = document.notes.iter().zip(writer.is_note_printed.clone());
    let mut endnotes = notes.filter(|(_, is_printed)| !is_printed).flat_map(|(blocks, _)| blocks).peekable();
    if endnotes.peek().is_some() {
        writer.block(&Block {
            content: Content::Rule,
            indent: 0,
            label: TypedLine::new(),
            is_tight: false,
        })?;
    }
    endnotes.try_for_each(|block| writer.block(block))?;
    Ok(writer.roff)
}

impl Writer<'_> {
    /// However deep the lists go, half the line is left for the text.
    pub fn indent_of(&self, block: &Block) -> usize {
        block.indent.min(self.measure.prose / 2)
    }

    fn block(&mut self, block: &Block) -> Result<(), Limit> {
        if self.measure.is_typeset {
            return self.typeset_block(block);
        }
        if matches!(block.content, Content::Heading(..)) {
            request!(self, ".SH\n.ul 0\n.ft 1\n.nf");
        } else if !block.is_tight {
            request!(self, ".LP\n.nf");
        }
        self.content(block)
    }

    fn content(&mut self, block: &Block) -> Result<(), Limit> {
        let (indent, Measure { prose, .. }) = (self.indent_of(block), self.measure);
        let (mut label, mut margin) = (line::trim_end(&block.label), vec![Column::BLANK; indent]);
        // Marks that the indent has no room for, or that stand before no text, take a line of their own.
        if block.label.len() > indent || matches!(block.content, Content::Table(_) | Content::Code(_)) {
            let start = indent.saturating_sub(block.label.len());
            for (_, piece) in line::fold(label, prose - start).filter(|_| !label.is_empty()) {
                self.line(&margin[..start], piece)?;
            }
            label = &[];
        }
        let start = indent.saturating_sub(block.label.len());
        margin[start..start + label.len()].copy_from_slice(label);
        match &block.content {
            Content::Paragraph(text) => self.paragraph(margin, text),
            Content::Heading(1, text) if indent == 0 => folded(&text.styled(Style::BOLD), prose)
                .try_for_each(|piece| self.line(&vec![Column::BLANK; (prose - piece.len()) / 2], piece)),
            Content::Heading(..=2, text) => self.paragraph(margin, &text.styled(Style::BOLD)),
            Content::Heading(_, text) => self.paragraph(margin, &text.styled(Style::UNDERLINED)),
            Content::Rule => self.line(&margin, &vec![Column::of(b"-"); prose - indent]),
            Content::Table(table) => self.table(table, indent),
            Content::Code(lines) => self
                .code_lines(lines, indent)
                .try_for_each(|(indent, piece)| self.line(&vec![Column::BLANK; indent], piece)),
        }
    }

    /// The lines of some code, each with its indent. The indent is reduced if that saves a line from being folded.
    pub fn code_lines<'a>(
        &self,
        lines: &'a [TypedLine],
        indent: usize,
    ) -> impl Iterator<Item = (usize, &'a [Column])> + use<'a> {
        let (longest, code) =
            (lines.iter().map(|line| line::trim_end(line).len()).max().unwrap_or(0), self.measure.code);
        let indent = indent + CODE_INDENT.min((code - indent).saturating_sub(longest));
        let pieces = lines.iter().flat_map(move |line| line::fold(line, code - indent));
        pieces.map(move |(hanging, piece)| (indent + hanging, piece))
    }

    /// The first line stands after `margin`, and the others after as many blanks.
    pub fn paragraph(&mut self, mut margin: TypedLine, text: &Text) -> Result<(), Limit> {
        let mut cited = text.notes.iter().copied();
        for piece in folded(text, self.measure.prose - margin.len()) {
            let marks = piece.iter().filter(|column| column.style.contains(Style::CITES_NOTE)).count();
            let (notes, lines) = self.footnotes_among(cited.by_ref().take(marks).collect());
            if !notes.is_empty() {
                // The line and its notes, with their rule, stay on one page.
                request!(self, ".ne {}", lines + 3);
            }
            self.line(&margin, piece)?;
            margin.fill(Column::BLANK);
            notes.into_iter().try_for_each(|note| self.footnote(note))?;
        }
        Ok(())
    }

    /// Those of `cited` that are to go at the foot of this page, and the lines that they take.
    pub fn footnotes_among(&mut self, cited: Vec<usize>) -> (Vec<usize>, usize) {
        let (mut notes, mut lines) = (Vec::new(), 0);
        for note in cited.into_iter().filter(|_| self.takes_footnotes) {
            let height = |block: &Block| match &block.content {
                Content::Paragraph(text) if block.label.len() <= self.indent_of(block) => Some(
                    folded(text, self.measure.prose - self.indent_of(block))
                        .take(MOST_FOOTNOTE_LINES + 1)
                        .count(),
                ),
                _ => None,
            };
            let blocks = self.document.notes[note].iter().take(MOST_FOOTNOTE_LINES + 1);
            if let Some(height) = blocks.map(height).sum::<Option<usize>>()
                && lines + height <= MOST_FOOTNOTE_LINES
                && !std::mem::replace(&mut self.is_note_printed[note], true)
            {
                notes.push(note);
                lines += height;
            }
        }
        (notes, lines)
    }

    fn footnote(&mut self, note: usize) -> Result<(), Limit> {
        request!(self, ".FS\n.nf");
        self.takes_footnotes = false;
        self.document.notes[note].iter().try_for_each(|block| self.content(block))?;
        self.takes_footnotes = true;
        request!(self, ".FE");
        Ok(())
    }

    fn line(&mut self, margin: &[Column], text: &[Column]) -> Result<(), Limit> {
        self.text(line::trim_end(&[margin, text].concat()));
        self.end_line()
    }

    pub fn end_line(&mut self) -> Result<(), Limit> {
        self.roff.push(b'\n');
        if self.roff.len() > self.most_bytes { Err(Limit::StoredText) } else { Ok(()) }
    }

    /// `\&` at each end keeps nroff from taking the text for a control line, and tbl from taking it for a rule or a block.
    pub fn text(&mut self, columns: &[Column]) {
        self.roff.extend(br"\&");
        if self.measure.is_typeset {
            self.typeset_text(columns);
            return self.roff.extend(br"\&");
        }
        let mut font = b'R';
        for column in columns {
            let wanted = match column.style {
                _ if column.keys().is_empty() => font,
                style if style.contains(Style::UNDERLINED) => b'I',
                style if style.contains(Style::BOLD) => b'B',
                _ => b'R',
            };
            if std::mem::replace(&mut font, wanted) != wanted {
                self.roff.extend([b'\\', b'f', font]);
            }
            let (last, under) = column.keys().split_last().unwrap_or((&b' ', &[]));
            for &key in under {
                self.roff.extend(br"\z");
                write_key(key, &mut self.roff);
            }
            write_key(*last, &mut self.roff);
        }
        self.roff.extend(if font == b'R' { br"\&".as_slice() } else { br"\fR\&" });
    }
}
