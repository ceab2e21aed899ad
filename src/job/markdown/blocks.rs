//! Builds the document's blocks from Markdown's events.

use std::collections::HashMap;
use std::mem;

use pulldown_cmark::{BlockQuoteKind, Event, LinkType, Tag, TagEnd};

use super::document::{Block, Content, Document, Heading, Text};
use super::grid::{Grid, Shape};
use super::inline::{self, Inline, address};
use crate::machine::text::line::{Column, TypedLine};
use crate::machine::text::{Reader, Speller};

const QUOTE_INDENT: usize = 4;
const BULLET_INDENT: usize = 2;
/// An alert's title is set as a heading of this level, with no bookmark.
const ALERT_LEVEL: usize = 3;

/// The state that is set aside while a footnote's definition or a table's cell is read.
struct Outer {
    blocks: Vec<Block>,
    indents: Vec<usize>,
    label: TypedLine,
    lists: Vec<Option<u64>>,
}

pub struct Builder<'a, 'b> {
    speller: &'a mut Speller<'b>,
    document: Document,
    inline: Inline,
    /// Code, which comes in pieces.
    verbatim: Option<String>,
    /// The level of the heading that is being read.
    heading: Option<usize>,
    /// The tables that are open. There may be several, since HTML can put one in another's cell.
    grids: Vec<Grid>,
    is_in_table_head: bool,
    /// The indent of each open quotation and list item, from the margin.
    indents: Vec<usize>,
    label: TypedLine,
    /// The next number of each open list that has numbers.
    lists: Vec<Option<u64>>,
    /// Nothing but list items have begun or ended since the last block.
    is_tight: bool,
    note_numbers: HashMap<String, usize>,
    open_notes: Vec<usize>,
    outer: Vec<Outer>,
}

impl<'a, 'b> Builder<'a, 'b> {
    /// Footnotes are numbered as `events` cite them, wherever they are defined.
    pub fn new(events: &[Event], speller: &'a mut Speller<'b>) -> Self {
        let mut builder = Self {
            speller,
            document: Document::default(),
            inline: Inline::default(),
            verbatim: None,
            heading: None,
            grids: Vec::new(),
            is_in_table_head: false,
            indents: Vec::new(),
            label: TypedLine::new(),
            lists: Vec::new(),
            is_tight: false,
            note_numbers: HashMap::new(),
            open_notes: Vec::new(),
            outer: Vec::new(),
        };
        for event in events {
            if let Event::FootnoteReference(name) = event {
                builder.note_number(name);
            }
        }
        builder
    }

    pub fn finish(mut self) -> Document {
        self.end_text();
        self.document
    }

    pub fn is_in_word(&self) -> bool {
        self.verbatim.is_some() || self.inline.is_in_word()
    }

    pub fn take(&mut self, event: Event) {
        match event {
            Event::Start(tag) => self.start(tag),
            Event::End(tag) => self.end(tag),
            Event::Code(text) => self.push_code(&text),
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => self.push(&text),
            // Mathematics is typed as it stands.
            Event::InlineMath(text) => self.push_code(&format!("${text}$")),
            Event::DisplayMath(text) if text.contains('\n') && self.verbatim.is_none() => {
                self.add_code(&format!("$${text}$$"));
            }
            Event::DisplayMath(text) => self.push_code(&format!("$${text}$$")),
            Event::SoftBreak => self.push(" "),
            Event::HardBreak => self.inline.break_line(),
            Event::Rule => self.add_apart(Content::Rule),
            Event::TaskListMarker(is_done) => self.push(if is_done { "[x] " } else { "[\u{a0}] " }),
            Event::FootnoteReference(name) => {
                let note = self.note_number(&name);
                self.inline.cite(note, self.speller);
            }
        }
    }

    fn start(&mut self, tag: Tag) {
        match tag {
            Tag::Emphasis | Tag::Strong => self.inline.emphasise(tag == Tag::Strong, true),
            Tag::Strikethrough => self.push("~~"),
            Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. } => {
                self.inline.begin_link(String::new())
            }
            Tag::Link { dest_url, title, .. } => self.inline.begin_link(address(&dest_url, &title)),
            Tag::Image { dest_url, title, .. } => {
                self.inline.push_unwritten("[image: ", self.speller);
                self.inline.begin_link(format!("]{}", address(&dest_url, &title)));
            }
            Tag::TableHead | Tag::TableRow => {
                self.is_in_table_head = tag == Tag::TableHead;
                self.grids.last_mut().into_iter().for_each(Grid::begin_row);
            }
            Tag::TableCell => self.begin_cell(Shape { is_heading: self.is_in_table_head, ..Shape::PLAIN }),
            Tag::Paragraph | Tag::HtmlBlock | Tag::DefinitionListTitle => self.leave_space(),
            Tag::Item => {
                let number = self.lists.last_mut().and_then(Option::as_mut);
                let mark = number.map(|number| format!("{}.", mem::replace(number, *number + 1)));
                self.begin_item(mark);
            }
            block => {
                self.end_text();
                self.start_block(block);
            }
        }
    }

    fn start_block(&mut self, tag: Tag) {
        self.is_tight &=
            tag == Tag::DefinitionListDefinition || matches!(tag, Tag::List(_)) && !self.lists.is_empty();
        match tag {
            Tag::BlockQuote(alert) => {
                self.indent_by(QUOTE_INDENT, &[]);
                if let Some(alert) = alert {
                    let title = inline::spell(alert_title(alert), self.speller);
                    self.add(Content::Heading(ALERT_LEVEL, Text::of(vec![title])));
                }
            }
            Tag::DefinitionListDefinition => self.indent_by(QUOTE_INDENT, &[]),
            Tag::Heading { level, .. } => self.heading = Some(level as usize),
            Tag::CodeBlock(_) => self.verbatim = Some(String::new()),
            Tag::Table(alignments) => self.grids.push(Grid::new(alignments)),
            Tag::List(next_number) => self.lists.push(next_number),
            Tag::FootnoteDefinition(name) => {
                let note = self.note_number(&name);
                self.open_notes.push(note);
                self.break_in();
                let mark = inline::note_mark(note, self.speller);
                self.indent_by(mark.len() + 1, &mark);
            }
            _ => {}
        }
    }

    /// Without a `number`, the item has a bullet.
    pub fn begin_item(&mut self, number: Option<String>) {
        self.end_text();
        // Numbers of one and of two digits share an indent.
        let width = number.as_ref().map_or(BULLET_INDENT, |number| number.len().max(3) + 1);
        let bullet = if self.lists.len().max(1) % 2 == 1 { "*" } else { "-" };
        let mark = inline::spell(number.as_deref().unwrap_or(bullet), self.speller);
        self.indent_by(width, &mark);
    }

    /// Begins an item that has no mark, to hold a list.
    pub fn begin_unmarked_item(&mut self) {
        self.end_text();
        self.indent_by(BULLET_INDENT, &[]);
    }

    pub fn begin_cell(&mut self, shape: Shape) {
        self.end_text();
        self.grids.last_mut().into_iter().for_each(|grid| grid.shape = shape);
        self.break_in();
    }

    /// Sets the blocks so far aside, to gather some that belong elsewhere.
    fn break_in(&mut self) {
        self.outer.push(Outer {
            blocks: mem::take(&mut self.document.blocks),
            indents: mem::take(&mut self.indents),
            label: mem::take(&mut self.label),
            lists: mem::take(&mut self.lists),
        });
    }

    /// Gives the blocks that have been gathered since the others were set aside.
    fn break_out(&mut self) -> Vec<Block> {
        self.end_text();
        let Some(Outer { blocks, indents, label, lists }) = self.outer.pop() else { return Vec::new() };
        (self.indents, self.label, self.lists, self.is_tight) = (indents, label, lists, false);
        mem::replace(&mut self.document.blocks, blocks)
    }

    /// The first block within the indent gets `mark` in it.
    fn indent_by(&mut self, width: usize, mark: &[Column]) {
        self.indents.push(self.indents.last().unwrap_or(&0) + width);
        if !mark.is_empty() || !self.label.is_empty() {
            let end = self.label.len() + width;
            self.label.extend(mark);
            self.label.resize(end, Column::BLANK);
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Emphasis | TagEnd::Strong => self.inline.emphasise(tag == TagEnd::Strong, false),
            TagEnd::Strikethrough => self.push("~~"),
            TagEnd::Link | TagEnd::Image => self.inline.end_link(self.speller),
            TagEnd::Paragraph | TagEnd::HtmlBlock => self.leave_space(),
            TagEnd::Heading(_) | TagEnd::DefinitionListTitle => self.end_text(),
            TagEnd::CodeBlock => {
                let code = self.verbatim.take().unwrap_or_default();
                self.add_code(code.trim_start_matches(['\r', '\n']).trim_end());
            }
            TagEnd::TableCell => {
                let blocks = self.break_out();
                if let Some(grid) = self.grids.last_mut() {
                    grid.add_cell(blocks);
                }
            }
            TagEnd::TableHead | TagEnd::TableRow => self.grids.last_mut().into_iter().for_each(Grid::end_row),
            TagEnd::Table => {
                if let Some(table) = self.grids.pop().and_then(Grid::finish) {
                    self.add_apart(Content::Table(table));
                }
            }
            TagEnd::List(_) => {
                self.end_text();
                self.lists.pop();
                self.is_tight &= !self.lists.is_empty();
            }
            TagEnd::Item | TagEnd::DefinitionListDefinition => self.end_indent(),
            TagEnd::BlockQuote(_) => {
                self.end_indent();
                self.is_tight = false;
            }
            TagEnd::FootnoteDefinition => {
                self.end_indent();
                let own = self.break_out();
                if let Some(note) = self.open_notes.pop() {
                    self.document.notes[note].extend(own);
                }
            }
            _ => {}
        }
    }

    fn end_indent(&mut self) {
        self.end_text();
        if !self.label.is_empty() {
            self.add(Content::Paragraph(Text::of(vec![TypedLine::new()])));
        }
        self.indents.pop();
    }

    fn leave_space(&mut self) {
        self.end_paragraph();
        self.is_tight = false;
    }

    /// HTML may have paragraphs within a heading, and there each is a line.
    pub fn end_paragraph(&mut self) {
        if self.heading.is_some() { self.inline.end_line() } else { self.end_text() }
    }

    /// Ends the heading or the paragraph. The text of a tight list's item has no paragraph around it.
    fn end_text(&mut self) {
        let ((text, title), level) = (self.inline.finish(), self.heading.take());
        if !text.has_ink() {
            return;
        }
        let Some(level) = level else {
            self.add(Content::Paragraph(text));
            self.is_tight = true;
            return;
        };
        if self.outer.is_empty() {
            let key = |column: &Column| char::from(*column.keys().last().unwrap_or(&b' '));
            let typed = text.lines.iter().take(1).flatten().map(key).collect();
            let title = Vec::from_iter(title.split_whitespace()).join(" ");
            self.document.headings.push(Heading { level, title, typed });
        }
        self.add(Content::Heading(level, text));
    }

    fn add_code(&mut self, code: &str) {
        let mut reader = Reader::default();
        let lines = code.lines().map(|line| reader.line(line, self.speller)).collect();
        self.add_apart(Content::Code(lines));
    }

    /// Adds a block that has a blank line on each side.
    fn add_apart(&mut self, content: Content) {
        self.end_text();
        self.is_tight = false;
        self.add(content);
    }

    fn add(&mut self, content: Content) {
        let (indent, label) = (self.indents.last().copied().unwrap_or(0), mem::take(&mut self.label));
        self.document.blocks.push(Block { content, indent, label, is_tight: mem::take(&mut self.is_tight) });
    }

    fn note_number(&mut self, name: &str) -> usize {
        let next = self.note_numbers.len();
        let number = *self.note_numbers.entry(name.to_lowercase()).or_insert(next);
        self.document.notes.resize_with(self.note_numbers.len(), Vec::new);
        number
    }

    fn push(&mut self, text: &str) {
        match &mut self.verbatim {
            Some(verbatim) => verbatim.push_str(text),
            None => self.inline.push(text, self.speller),
        }
    }

    fn push_code(&mut self, text: &str) {
        if self.verbatim.is_some() { self.push(text) } else { self.inline.push_code(text, self.speller) }
    }
}

fn alert_title(alert: BlockQuoteKind) -> &'static str {
    match alert {
        BlockQuoteKind::Note => "Note",
        BlockQuoteKind::Tip => "Tip",
        BlockQuoteKind::Important => "Important",
        BlockQuoteKind::Warning => "Warning",
        BlockQuoteKind::Caution => "Caution",
    }
}
