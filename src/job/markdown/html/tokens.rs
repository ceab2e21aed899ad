//! Splits the HTML among Markdown's events into tags and text, and pairs the tags.
//!
//! Authors also write `Vec<T>`, `<file>` and `x <a and y> b`, and mean no HTML. What is not plainly a tag is text.

use std::collections::HashMap;

use html5gum::{DefaultEmitter, Error, StartTag, Token, Tokenizer};
use pulldown_cmark::{Event, TagEnd};

use super::element::Element;

/// The attributes that have no value. Any other word within `<` and `>` is prose.
const FLAGS: &str = "allowfullscreen async autoplay border center checked compact controls defer disabled download \
                     hidden loop markdown muted noshade nowrap open playsinline reversed alt";

pub enum Piece<'a> {
    Event(Event<'a>),
    Start(Start),
    /// An end tag, with the place of its start tag among the pieces if it has one.
    End(Element, Option<usize>),
}

pub struct Start {
    pub element: Element,
    /// The place of its end tag among the pieces.
    pub end: Option<usize>,
    attributes: Vec<(String, String)>,
    written: String,
    /// The tag could be prose, so it counts as HTML only if it has an end tag.
    is_doubtful: bool,
    /// For an item or a cell, which needs no end tag, the place of its list or table.
    container: Option<usize>,
}

impl Start {
    pub fn attribute(&self, wanted: &str) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| name == wanted).map(|(_, value)| value.trim())
    }

    pub fn number(&self, attribute: &str) -> Option<i64> {
        self.attribute(attribute)?.parse().ok()
    }
}

#[derive(Default)]
struct Splitter<'a> {
    pieces: Vec<Piece<'a>>,
    /// By name, the places of the start tags that have not been ended.
    open: HashMap<Vec<u8>, Vec<usize>>,
}

/// The pieces, without comments.
pub fn pieces(events: Vec<Event>) -> Vec<Piece> {
    let (mut splitter, mut block) = (Splitter::default(), String::new());
    for event in events {
        match event {
            Event::Html(line) => block += &line,
            Event::InlineHtml(html) => splitter.split(&html, false),
            event => {
                if event == Event::End(TagEnd::HtmlBlock) {
                    splitter.split(&std::mem::take(&mut block), true);
                }
                splitter.pieces.push(Piece::Event(event));
            }
        }
    }
    let mut pieces = splitter.pieces;
    for place in 0..pieces.len() {
        if let Piece::Start(tag @ Start { end: None, is_doubtful: true, .. }) = &pieces[place]
            && !tag.container.is_some_and(|container| matches!(pieces[container], Piece::Start(_)))
        {
            pieces[place] = Piece::Event(Event::Text(tag.written.clone().into()));
        }
    }
    pieces
}

/// Any heading's end tag ends any other heading.
fn pairing_name(name: &[u8], element: Element) -> Vec<u8> {
    if matches!(element, Element::Heading(_)) { b"h1".to_vec() } else { name.to_vec() }
}

impl Splitter<'_> {
    fn split(&mut self, html: &str, is_block: bool) {
        let mut emitter = DefaultEmitter::<usize>::new_with_span();
        emitter.naively_switch_states(true);
        let (mut last_end, mut is_cut_short) = (0, false);
        let mut written = |span: html5gum::Span<usize>| {
            last_end = span.end;
            html.get(span.start..span.end).unwrap_or_default()
        };
        for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
            match token {
                Token::String(text) => self.text(&String::from_utf8_lossy(&text.value)),
                Token::StartTag(tag) => self.start(&tag, written(tag.span), is_block),
                Token::EndTag(tag) => self.end(&tag.name, written(tag.span), is_block),
                Token::Comment(comment) => match written(comment.span) {
                    whole if whole.starts_with("<!--") && whole.ends_with("-->") => {}
                    other => self.text(other),
                },
                Token::ProcessingInstruction(instruction) => self.text(written(instruction.span)),
                Token::Doctype(doctype) => _ = written(doctype.span),
                Token::Error(error) => is_cut_short |= error.value == Error::EofInTag,
            }
        }
        // HTML drops a tag that has no `>`, with all that follows.
        if is_cut_short {
            let rest = html.get(last_end..).unwrap_or_default();
            let is_tag =
                |tail: &&str| tail[1..].starts_with(|next: char| next.is_ascii_alphabetic() || next == '/');
            self.text(rest.match_indices('<').map(|(at, _)| &rest[at..]).find(is_tag).unwrap_or_default());
        }
    }

    fn start(&mut self, tag: &StartTag<usize>, written: &str, is_block: bool) {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let attributes = tag.attributes.iter().map(|(name, value)| (text(name), text(&value.value)));
        let attributes = Vec::from_iter(attributes);
        let is_prose = !attributes.is_empty()
            && !written.contains('=')
            && attributes.iter().any(|(name, _)| !FLAGS.split(' ').any(|flag| flag == name));
        let Some(element) = Element::named(&tag.name, is_block) else { return self.text(written) };

        // A tag such as the one in `Box<P>` is more likely to be a type's parameter.
        let is_parameter = tag.name.len() == 1
            && written.contains(|letter: char| letter.is_ascii_uppercase())
            && matches!(self.pieces.last(), Some(Piece::Event(Event::Text(text))) if text.ends_with(char::is_alphanumeric));
        let is_bare = attributes.is_empty() && !tag.self_closing;
        let is_doubtful = match element {
            _ if is_prose => true,
            Element::Hidden | Element::Drawing => true,
            Element::Break | Element::Rule => false,
            Element::Image | Element::Checkbox | Element::Empty => is_bare,
            Element::Paragraph if tag.name.len() == 1 => is_bare && is_parameter,
            _ => is_bare && (!is_block || is_parameter),
        };
        if is_prose && !is_block {
            return self.text(written);
        }
        let container = if element.parents().is_empty() { None } else { self.container() };
        if !element.is_void() && !tag.self_closing {
            self.open.entry(pairing_name(&tag.name, element)).or_default().push(self.pieces.len());
        }
        self.pieces.push(Piece::Start(Start {
            element,
            end: None,
            attributes,
            written: written.into(),
            is_doubtful,
            container,
        }));
    }

    fn is_open(&self, name: &[u8]) -> bool {
        self.open.get(name).is_some_and(|places| !places.is_empty())
    }

    /// The place of the innermost list or table that is open.
    fn container(&self) -> Option<usize> {
        ["ul", "ol", "dl", "table"]
            .iter()
            .filter_map(|name| self.open.get(name.as_bytes())?.last().copied())
            .max()
    }

    fn end(&mut self, name: &[u8], written: &str, is_block: bool) {
        let Some(element) = Element::named(name, is_block || self.is_open(name)) else {
            return self.text(written);
        };
        let (here, start) =
            (self.pieces.len(), self.open.get_mut(&pairing_name(name, element)).and_then(Vec::pop));
        if let Some(Piece::Start(start)) = start.map(|start| &mut self.pieces[start]) {
            start.end = Some(here);
        }
        self.pieces.push(Piece::End(element, start));
    }

    fn text(&mut self, text: &str) {
        self.pieces.push(Piece::Event(Event::Text(text.to_owned().into())));
    }
}
