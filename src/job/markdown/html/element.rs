//! What each element of HTML means on paper.

use pulldown_cmark::HeadingLevel;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Element {
    /// The element's tags are dropped, and the text between them is kept.
    Plain,
    /// The element leaves nothing on paper, and has no end tag.
    Empty,
    /// What is between the tags is meant for a browser, and is dropped.
    Hidden,
    /// A picture that is written out in SVG.
    Drawing,
    Strong,
    Emphasis,
    Deleted,
    Code,
    Quoted,
    Superscript,
    Subscript,
    Link,
    Image,
    /// A film, a sound or another page.
    Embedded,
    Checkbox,
    Break,
    Rule,
    /// It has lines of its own, with no space around them.
    Division,
    Paragraph,
    Heading(HeadingLevel),
    /// The title of what a browser would fold away.
    Summary,
    Preformatted,
    Quotation,
    Bullets,
    Numbers,
    Item,
    Definitions,
    Term,
    Definition,
    Table,
    TableHead,
    TableBody,
    Row,
    Cell,
    HeadingCell,
}

impl Element {
    /// `name` is in small letters. `is_block` says that the tag is in a block of HTML, and not in a paragraph.
    pub fn named(name: &[u8], is_block: bool) -> Option<Self> {
        Some(match str::from_utf8(name).ok()? {
            "span" | "small" | "big" | "font" | "picture" | "abbr" | "acronym" | "time" | "label"
            | "button" | "nobr" | "bdi" | "bdo" | "ruby" | "rt" | "rp" | "colgroup" | "object" | "html"
            | "head" | "body" | "g-emoji" => Self::Plain,
            "source" | "track" | "col" | "meta" | "link" | "param" | "wbr" => Self::Empty,
            // Within a paragraph, the author is writing about these tags and not using them.
            "script" | "style" if is_block => Self::Hidden,
            "svg" => Self::Drawing,
            "b" | "strong" | "mark" => Self::Strong,
            "i" | "em" | "u" | "ins" | "var" | "cite" | "dfn" => Self::Emphasis,
            "del" | "s" | "strike" => Self::Deleted,
            "code" | "tt" | "kbd" | "samp" => Self::Code,
            "q" => Self::Quoted,
            "sup" => Self::Superscript,
            "sub" => Self::Subscript,
            "a" => Self::Link,
            "img" => Self::Image,
            "video" | "audio" | "iframe" | "embed" => Self::Embedded,
            "input" => Self::Checkbox,
            "br" => Self::Break,
            "hr" => Self::Rule,
            "div" | "center" | "figcaption" | "address" => Self::Division,
            "p" | "details" | "figure" | "caption" | "section" | "article" | "aside" | "header"
            | "footer" | "nav" | "main" => Self::Paragraph,
            "title" if is_block => Self::Paragraph,
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
                Self::Heading(usize::from(name[1] - b'0').try_into().ok()?)
            }
            "summary" => Self::Summary,
            "pre" => Self::Preformatted,
            "blockquote" => Self::Quotation,
            "ul" | "menu" => Self::Bullets,
            "ol" => Self::Numbers,
            "li" => Self::Item,
            "dl" => Self::Definitions,
            "dt" => Self::Term,
            "dd" => Self::Definition,
            "table" => Self::Table,
            "thead" => Self::TableHead,
            "tbody" | "tfoot" => Self::TableBody,
            "tr" => Self::Row,
            "td" => Self::Cell,
            "th" => Self::HeadingCell,
            _ => return None,
        })
    }

    /// Whether it never has an end tag.
    pub fn is_void(self) -> bool {
        matches!(self, Self::Empty | Self::Image | Self::Checkbox | Self::Break | Self::Rule)
    }

    /// The elements that this one can be a part of, as an item is of a list. Starting a part ends the one before it.
    pub fn parents(self) -> &'static [Self] {
        match self {
            Self::Item => &[Self::Bullets, Self::Numbers],
            Self::Term | Self::Definition => &[Self::Definitions],
            Self::TableHead | Self::TableBody => &[Self::Table],
            Self::Row => &[Self::Table, Self::TableHead, Self::TableBody],
            Self::Cell | Self::HeadingCell => &[Self::Table, Self::TableHead, Self::TableBody, Self::Row],
            _ => &[],
        }
    }
}
