//! An equation's structure.

use super::lexer::{Kind, Token};

pub struct Node<'a> {
    pub form: Form<'a>,
    /// The index of its first token, and of the token after its last.
    pub start: usize,
    pub end: usize,
    /// How many levels it has.
    pub depth: usize,
}

type Child<'a> = Box<Node<'a>>;

pub enum Form<'a> {
    /// A word, a quotation, a space or a big operator.
    Atom(&'a Token),
    /// What the later edition puts in the place of a box that is missing.
    Empty,
    /// Boxes side by side.
    Row(Vec<Node<'a>>),
    /// `lineup`, with the box that follows it in a row, or alone at the start of one.
    Lineup(Option<Child<'a>>),
    /// A keyword, the word that it takes if any, and the box that it changes.
    Prefixed(Kind, &'a [u8], Child<'a>),
    Accented(Child<'a>, Kind),
    Fraction(Child<'a>, Child<'a>),
    /// A base, and its subscript or superscript or both.
    Scripts(Child<'a>, Option<Child<'a>>, Option<Child<'a>>),
    /// A base, and what goes under it or over it or both.
    Limits(Child<'a>, Option<Child<'a>>, Option<Child<'a>>),
    /// A box between brackets, with the name of each bracket.
    Bracketed {
        left: &'a [u8],
        inside: Child<'a>,
        right: Option<&'a [u8]>,
    },
    Pile(Pile<'a>),
    Matrix(Vec<Pile<'a>>),
    /// A syntax error at the token `end`, after these boxes. Quirk (neqn/e.y): they are set all the same.
    Broken(Vec<Node<'a>>),
}

pub struct Pile<'a> {
    pub alignment: Alignment,
    pub rows: Vec<Node<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alignment {
    Left,
    Centre,
    Right,
    /// Centred, with no gap between the rows.
    Tight,
}

impl Node<'_> {
    /// The text of the first or the last token on the box's baseline, if it has one there.
    pub fn outer_text(&self, is_last: bool) -> Option<&[u8]> {
        match &self.form {
            Form::Atom(token) => Some(&token.text),
            Form::Row(boxes) => if is_last { boxes.last() } else { boxes.first() }?.outer_text(is_last),
            Form::Prefixed(_, _, inner)
            | Form::Accented(inner, _)
            | Form::Scripts(inner, ..)
            | Form::Limits(inner, ..) => inner.outer_text(is_last),
            _ => None,
        }
    }
}

impl Form<'_> {
    pub fn deepest_child(&self) -> usize {
        fn deepest<'n, 'a: 'n>(nodes: impl IntoIterator<Item = &'n Node<'a>>) -> usize {
            nodes.into_iter().map(|node| node.depth).max().unwrap_or(0)
        }
        match self {
            Self::Atom(_) | Self::Empty | Self::Lineup(None) => 0,
            Self::Row(nodes) | Self::Broken(nodes) | Self::Pile(Pile { rows: nodes, .. }) => deepest(nodes),
            Self::Lineup(Some(child))
            | Self::Prefixed(_, _, child)
            | Self::Accented(child, _)
            | Self::Bracketed { inside: child, .. } => child.depth,
            Self::Fraction(over, under) => over.depth.max(under.depth),
            Self::Scripts(base, low, high) | Self::Limits(base, low, high) => {
                deepest([Some(&**base), low.as_deref(), high.as_deref()].into_iter().flatten())
            }
            Self::Matrix(columns) => deepest(columns.iter().flat_map(|column| &column.rows)),
        }
    }
}
