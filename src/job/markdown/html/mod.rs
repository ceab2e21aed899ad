//! Gives a document to the builder, with its HTML turned into the events that Markdown has for the same things.
//!
//! `tokens` finds the tags, `element` says what each means, and `marks` spells numbers and superscripts. Here each
//! element that is begun is also ended, in the right order, whatever tags the author has left out.

mod element;
mod marks;
mod tokens;

use pulldown_cmark::{Alignment, CodeBlockKind, Event, LinkType, Tag, TagEnd};

use self::element::Element;
use self::marks::Numbering;
use self::tokens::{Piece, Start};
use super::blocks::Builder;
use super::grid::Shape;

/// Elements are nested no deeper than this. The tags of a deeper one only separate words.
const DEEPEST: usize = 100;

/// An element that has not been ended.
struct Open {
    element: Element,
    /// The place of its start tag among the pieces.
    place: usize,
    /// How many of Markdown's own blocks were open around it. It cannot end inside any further one.
    depth: usize,
    life: Life,
    ending: Vec<Event<'static>>,
    numbering: Option<Numbering>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Life {
    /// It has an end tag, or needs none.
    Lasting,
    /// Its end tag is missing, so it ends with the paragraph or the block of HTML that it is in.
    Unended,
    /// Its end tag came inside one of Markdown's blocks, and it ends after that.
    Overdue,
}

struct Reader<'a, 'b, 'c> {
    builder: &'a mut Builder<'b, 'c>,
    /// The outermost is first.
    open: Vec<Open>,
    /// How many of Markdown's lists, quotations, headings and the like are open.
    depth: usize,
}

pub fn read(events: Vec<Event>, builder: &mut Builder) {
    let (pieces, mut reader) = (tokens::pieces(events), Reader { builder, open: Vec::new(), depth: 0 });
    for (place, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Event(event) => reader.event(event.clone()),
            Piece::Start(tag) => reader.start(tag, place, &pieces[place + 1..tag.end.unwrap_or(place + 1)]),
            Piece::End(element, start) => reader.end(*element, *start),
        }
    }
    reader.close_from(0);
}

/// Whether an HTML element that begins inside this Markdown block must also end inside it.
fn is_container(tag: TagEnd) -> bool {
    use TagEnd::*;
    !matches!(tag, Paragraph | HtmlBlock | CodeBlock | Emphasis | Strong | Strikethrough | Link | Image)
}

fn text(text: &str) -> Event<'static> {
    Event::Text(text.to_owned().into())
}

impl Reader<'_, '_, '_> {
    fn is_in(&self, element: Element) -> bool {
        self.open.iter().any(|open| open.element == element)
    }

    fn is_hidden(&self) -> bool {
        self.is_in(Element::Hidden) || self.is_in(Element::Drawing)
    }

    fn close_from(&mut self, outermost: usize) {
        let endings = self.open.drain(outermost..).rev().flat_map(|open| open.ending);
        endings.for_each(|event| self.builder.take(event));
    }

    /// Closes the outermost element that is `due`, and all within it.
    fn close(&mut self, is_due: impl Fn(&Open) -> bool) {
        if let Some(outermost) = self.open.iter().position(|open| open.depth == self.depth && is_due(open)) {
            self.close_from(outermost);
        }
    }

    fn event(&mut self, event: Event) {
        match event {
            Event::Start(ref tag) if is_container(tag.to_end()) => {
                self.close(|open| open.element == Element::Preformatted);
                self.depth += 1;
            }
            Event::End(tag) if is_container(tag) => {
                self.close(|_| true);
                self.builder.take(event);
                self.depth -= 1;
                return self.close(|open| open.life == Life::Overdue);
            }
            Event::End(TagEnd::Paragraph | TagEnd::HtmlBlock) => {
                self.close(|open| open.life == Life::Unended)
            }
            _ => {}
        }
        let is_preformatted = self.is_in(Element::Preformatted);
        let event = match event {
            Event::Text(_) | Event::Code(_) if self.is_hidden() => return,
            // A blank line within `<pre>` has made Markdown of what follows it.
            Event::SoftBreak
            | Event::HardBreak
            | Event::Start(Tag::Paragraph | Tag::HtmlBlock | Tag::CodeBlock(_))
            | Event::End(TagEnd::Paragraph)
                if is_preformatted =>
            {
                text("\n")
            }
            Event::End(TagEnd::HtmlBlock | TagEnd::CodeBlock) if is_preformatted => return,
            Event::Text(text) if self.is_in(Element::Code) => Event::Code(text),
            event => event,
        };
        self.builder.take(event);
    }

    /// `within` is all between its tags.
    fn start(&mut self, tag: &Start, place: usize, within: &[Piece]) {
        let element = tag.element;
        if self.is_hidden() {
            return;
        }
        if self.open.len() >= DEEPEST {
            return self.builder.take(text(" "));
        }
        if self.is_in(Element::Preformatted) {
            match element {
                Element::Break => return self.builder.take(text("\n")),
                Element::Deleted
                | Element::Superscript
                | Element::Subscript
                | Element::Link
                | Element::Image => {}
                _ if element.parents().is_empty() => return,
                _ => self.close(|open| open.element == Element::Preformatted),
            }
        }
        let is_parent = |open: &Open| open.depth == self.depth && element.parents().contains(&open.element);
        let parent = self.open.iter().rposition(is_parent);
        match parent {
            Some(parent) => self.close_from(parent + 1),
            None if matches!(element, Element::Link | Element::Item) => {
                self.close(|open| open.element == element)
            }
            // A row or a cell that is not in a table only separates words.
            None if element.parents().contains(&Element::Table) => return self.builder.take(text(" ")),
            None => {}
        }
        let mut numbering = None;
        let ending = match element {
            Element::Numbers => {
                numbering = Some(Numbering::new(tag, within));
                self.begin_list()
            }
            _ if element.parents().is_empty() => self.begin(tag, within),
            _ => self.begin_part(tag, parent.is_some()),
        };
        let is_stateless = matches!(element, Element::Plain | Element::Division | Element::Paragraph);
        if element.is_void() || is_stateless || element == Element::Embedded {
            return ending.into_iter().for_each(|event| self.builder.take(event));
        }
        let life = if tag.end.is_some() || parent.is_some() { Life::Lasting } else { Life::Unended };
        self.open.push(Open { element, place, depth: self.depth, life, ending, numbering });
    }

    fn end(&mut self, element: Element, start: Option<usize>) {
        match self.open.iter().position(|open| Some(open.place) == start) {
            Some(open) => {
                self.open[open].life = Life::Overdue;
                self.close(|open| open.life == Life::Overdue);
            }
            None if self.is_hidden() || self.is_in(Element::Preformatted) => {}
            None => match element {
                Element::Paragraph => self.builder.take(Event::End(TagEnd::Paragraph)),
                Element::Division => self.builder.end_paragraph(),
                Element::Break => self.builder.take(Event::HardBreak),
                _ => {}
            },
        }
    }

    /// Begins each of `tags`, and gives the events that will end them.
    fn wrap<const N: usize>(&mut self, tags: [Tag; N]) -> Vec<Event<'static>> {
        let ending = tags.iter().rev().map(|tag| Event::End(tag.to_end())).collect();
        tags.into_iter().for_each(|tag| self.builder.take(Event::Start(tag)));
        ending
    }

    fn surround(&mut self, before: &str, after: &str) -> Vec<Event<'static>> {
        self.builder.take(text(before));
        vec![text(after)]
    }

    /// Begins an element that stands by itself, and gives the events that will end it.
    fn begin(&mut self, tag: &Start, within: &[Piece]) -> Vec<Event<'static>> {
        let attribute = |name| tag.attribute(name).unwrap_or_default().into();
        let (link_type, title, id) = (LinkType::Inline, attribute("title"), "".into());
        let event = match tag.element {
            Element::Strong => return self.wrap([Tag::Strong]),
            Element::Emphasis => return self.wrap([Tag::Emphasis]),
            Element::Deleted => return self.wrap([Tag::Strikethrough]),
            Element::Quoted => return self.surround("\"", "\""),
            Element::Superscript | Element::Subscript => {
                let sign = if tag.element == Element::Superscript { '^' } else { '_' };
                let (before, after) = marks::around_script(sign, within, self.builder.is_in_word());
                return self.surround(&before, after);
            }
            Element::Link => {
                return self.wrap([Tag::Link { link_type, dest_url: attribute("href"), title, id }]);
            }
            Element::Image | Element::Drawing => {
                let ending = self.wrap([Tag::Image { link_type, dest_url: attribute("src"), title, id }]);
                self.builder.take(Event::Text(attribute("alt")));
                return ending;
            }
            Element::Embedded | Element::Empty if tag.attribute("src").is_some() => {
                return self.wrap([Tag::Link { link_type, dest_url: attribute("src"), title, id }]);
            }
            Element::Heading(level) => {
                return self.wrap([Tag::Heading { level, id: None, classes: Vec::new(), attrs: Vec::new() }]);
            }
            Element::Summary => return self.wrap([Tag::Paragraph, Tag::Strong]),
            Element::Preformatted => return self.wrap([Tag::CodeBlock(CodeBlockKind::Indented)]),
            Element::Quotation => return self.wrap([Tag::BlockQuote(None)]),
            Element::Bullets => return self.begin_list(),
            Element::Definitions => return self.wrap([Tag::Paragraph]),
            Element::Table => return self.wrap([Tag::Table(Vec::new())]),
            Element::Division => {
                self.builder.end_paragraph();
                return Vec::new();
            }
            Element::Checkbox
                if tag.attribute("type").is_some_and(|kind| kind.eq_ignore_ascii_case("checkbox")) =>
            {
                Event::TaskListMarker(tag.attribute("checked").is_some())
            }
            Element::Checkbox => Event::Text(attribute("value")),
            Element::Paragraph => Event::Start(Tag::Paragraph),
            Element::Break => Event::HardBreak,
            Element::Rule => Event::Rule,
            _ => return Vec::new(),
        };
        self.builder.take(event);
        Vec::new()
    }

    /// A list straight inside another, and not in one of its items, is indented all the same.
    fn begin_list(&mut self) -> Vec<Event<'static>> {
        let is_list =
            |open: &Open| open.depth == self.depth && Element::Item.parents().contains(&open.element);
        if !self.open.last().is_some_and(is_list) {
            return self.wrap([Tag::List(None)]);
        }
        self.builder.begin_unmarked_item();
        [self.wrap([Tag::List(None)]), vec![Event::End(TagEnd::Item)]].concat()
    }

    /// Begins a part of a list or a table, which if it `has_parent` is the last element that is open.
    fn begin_part(&mut self, tag: &Start, has_parent: bool) -> Vec<Event<'static>> {
        match tag.element {
            Element::Item => {
                let numbering =
                    self.open.last_mut().filter(|_| has_parent).and_then(|list| list.numbering.as_mut());
                self.builder.begin_item(numbering.map(|numbering| numbering.mark(tag)));
                vec![Event::End(TagEnd::Item)]
            }
            Element::Term => self.wrap([Tag::DefinitionListTitle, Tag::Strong]),
            Element::Definition => self.wrap([Tag::DefinitionListDefinition]),
            Element::Row => self.wrap([Tag::TableRow]),
            Element::Cell | Element::HeadingCell => {
                let span = |name| tag.number(name).and_then(|span| usize::try_from(span).ok());
                let alignment = match tag.attribute("align").map(str::to_ascii_lowercase).as_deref() {
                    Some("center") => Alignment::Center,
                    Some("right") => Alignment::Right,
                    _ => Alignment::None,
                };
                let mut outward = self.open.iter().rev().take_while(|open| open.element != Element::Table);
                self.builder.begin_cell(Shape {
                    columns: span("colspan").unwrap_or(1),
                    // A span of zero means all the rows that are left.
                    rows: span("rowspan").map_or(1, |rows| if rows == 0 { usize::MAX } else { rows }),
                    is_heading: tag.element == Element::HeadingCell
                        || outward.any(|open| open.element == Element::TableHead),
                    alignment,
                });
                vec![Event::End(TagEnd::TableCell)]
            }
            _ => Vec::new(),
        }
    }
}
