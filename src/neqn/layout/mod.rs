//! Sets a tree, from its leaves up. Each box becomes an nroff string, and a register of the same name
//! takes its width, which only nroff can know. Heights are known here.

mod boxes;
mod fences;
mod piles;
mod scripts;
mod simple;

use std::iter::Peekable;
use std::vec;

pub use self::boxes::{BoxName, Boxes};
use super::Options;
use super::lexer::{Aside, Kind};
use super::reader::{Ended, Fatal, Spot};
use super::tree::{Form, Node, Pile};
use crate::script::Script;
use crate::units::{Length, leading_number};

const HALF_LINE: Length = Length(20);
const LINE: Length = Length(40);

/// Why an equation was not set to its end.
pub enum Halt {
    /// At this token.
    Syntax(usize),
    Fatal(Ended),
}

impl From<Ended> for Halt {
    fn from(ended: Ended) -> Self {
        Self::Fatal(ended)
    }
}

impl From<Fatal> for Halt {
    fn from(fatal: Fatal) -> Self {
        Self::Fatal((fatal, None))
    }
}

pub type Laid<T = BoxName> = Result<T, Halt>;

/// What the lexer met between the tokens, in order.
pub type Asides = Peekable<vec::IntoIter<(usize, Aside, Spot)>>;

pub struct Layout {
    pub script: Script,
    pub boxes: Boxes,
    /// The box of the last equation that was set, and its height. A failed equation prints it again.
    pub result: Option<BoxName>,
    pub result_height: Length,
    /// `mark` or `lineup` has been used, which -ms wants to know.
    pub is_marked: bool,
    /// Where in the script each error that was met belongs, with its words.
    pub errors: Vec<(usize, Vec<u8>, Spot)>,
    asides: Asides,
    global: Options,
    /// nroff ignores sizes, but they are written all the same.
    size: i16,
    font: u8,
    is_in_lower_limit: bool,
}

/// A size as it is written.
fn legible(size: i16) -> i16 {
    size.max(6)
}

/// A size that a word gives outright, or with a sign as a change.
fn resized(size: i16, word: &[u8]) -> i16 {
    match word {
        [b'+', change @ ..] => size.wrapping_add(leading_number(change)),
        [b'-', change @ ..] => size.wrapping_sub(leading_number(change)),
        _ => leading_number(word),
    }
}

impl Layout {
    pub fn new(options: &Options) -> Self {
        Self {
            script: Script::default(),
            boxes: Boxes::default(),
            result: None,
            result_height: Length::ZERO,
            is_marked: false,
            errors: Vec::new(),
            asides: Vec::new().into_iter().peekable(),
            global: *options,
            size: options.size,
            font: options.font,
            is_in_lower_limit: false,
        }
    }

    pub fn begin_equation(&mut self, asides: Asides) {
        (self.asides, self.size, self.font) = (asides, self.global.size, self.global.font);
        write!(self.script, ".ps {}\n.ft {}\n", legible(self.size), char::from(self.font));
    }

    /// Obeys what came between the first `tokens` tokens.
    pub fn reach(&mut self, tokens: usize) -> Result<(), Ended> {
        while let Some((_, aside, spot)) = self.asides.next_if(|(before, ..)| *before < tokens) {
            match aside {
                Aside::Error(words) => {
                    self.errors.push((self.script.0.len(), words, spot));
                    continue;
                }
                Aside::Fatal(fatal) => return Err((fatal, Some(spot))),
                Aside::NewDelimiters => {}
                Aside::GlobalSize(word) => {
                    self.size = resized(self.global.size, &word);
                    (self.global.size, self.global.size_step) =
                        (self.size, self.size / if self.size >= 12 { 4 } else { 3 });
                    writeln!(self.script, ".ps {}", legible(self.size));
                }
                Aside::GlobalFont(letter) => {
                    let position = b"RIB".iter().position(|name| name.eq_ignore_ascii_case(&letter));
                    self.font = position.map_or(letter, |position| b'1' + position as u8);
                    self.global.font = self.font;
                    writeln!(self.script, ".ft {}", char::from(self.font));
                }
            }
            self.result = None;
        }
        Ok(())
    }

    /// Sets a box whose end shows only in the token after it.
    fn lay_open(&mut self, node: &Node) -> Laid {
        let name = self.lay(node)?;
        self.reach(node.end + 1)?;
        Ok(name)
    }

    fn lay(&mut self, node: &Node) -> Laid {
        match &node.form {
            Form::Atom(kind, text) => {
                self.reach(node.end).map_err(Halt::from).and_then(|()| self.atom(*kind, text))
            }
            Form::Row(boxes) => self.row(boxes),
            Form::Lineup(None) => self.reach(node.end).map_err(Halt::from).and_then(|()| self.lone_lineup()),
            Form::Lineup(Some(operand)) => self.lay_open(operand).inspect(|_| self.is_marked = true),
            Form::Prefixed(kind, word, operand) => self.prefixed(*kind, word, operand),
            Form::Accented(base, accent) => {
                let base = self.lay_open(base)?;
                self.accent(base, *accent)
            }
            Form::Fraction(over, under) => {
                let (over, under) = (self.lay_open(over)?, self.lay_open(under)?);
                self.fraction(over, under)
            }
            Form::Scripts(base, low, high) => self.scripts(base, low.as_deref(), high.as_deref()),
            Form::Limits(base, low, high) => self.limits(base, low.as_deref(), high.as_deref()),
            Form::Fenced { left, inside, right } => {
                let inside = self.lay_open(inside)?;
                self.reach(node.end)?;
                Ok(self.fence(*left, inside, right.unwrap_or(0)))
            }
            Form::Pile(Pile { alignment, rows }) => {
                self.lay_all(rows).and_then(|rows| self.pile(*alignment, &rows))
            }
            Form::Matrix(columns) => {
                let laid = columns.iter().map(|column| Ok((column.alignment, self.lay_all(&column.rows)?)));
                let columns = laid.collect::<Laid<Vec<_>>>()?;
                self.reach(node.end).map_err(Halt::from).and_then(|()| self.matrix(&columns))
            }
            Form::Broken(before) => self.lay_all(before).and(Err(Halt::Syntax(node.end))),
        }
    }

    fn lay_all(&mut self, nodes: &[Node]) -> Laid<Vec<BoxName>> {
        nodes.iter().map(|node| self.lay_open(node)).collect()
    }

    fn prefixed(&mut self, kind: Kind, word: &[u8], operand: &Node) -> Laid {
        self.reach(operand.start)?;
        let (size, font) = (self.size, self.font);
        match kind {
            Kind::Size => self.size = resized(size, word),
            Kind::Roman => self.select_font(b'R'),
            Kind::Font => self.select_font(word.first().copied().unwrap_or(0)),
            _ => {}
        }
        let name = self.lay_open(operand)?;
        match kind {
            Kind::Size => self.end_size(name, size),
            Kind::Roman | Kind::Font => self.end_font(name, font),
            Kind::Fat => self.fatten(name),
            Kind::Sqrt => self.root(name),
            Kind::Mark => self.mark(name),
            direction => self.shift(name, direction, leading_number(word)),
        }
        Ok(name)
    }

    /// Sets the whole equation, with room for it above and below its line.
    pub fn equation(&mut self, tree: &Node) -> Laid<()> {
        let name = self.lay_open(tree)?;
        let (shape, Options { font, size, .. }) = (self.boxes[name], self.global);
        write!(self.script, ".ds {name} \\x'0'");
        let (above, below) = (shape.above() - HALF_LINE * 3, shape.depth - HALF_LINE);
        if above.is_positive() {
            write!(self.script, "\\x'0-{above}u'");
        }
        let correction = if shape.ends_in_ink { "\\|" } else { "" };
        write!(self.script, "\\f{}\\s{size}\\*({name}{correction}\\s\\n(99\\f\\n(98", char::from(font));
        if below.is_positive() {
            write!(self.script, "\\x'{below}u'");
        }
        self.script.put("\n");
        (self.result, self.result_height) = (Some(name), shape.height);
        Ok(())
    }

    /// Puts a box's width in its register.
    fn measure(&mut self, name: BoxName, size: i16) {
        writeln!(self.script, ".nr {name} \\w'\\s{}\\*({name}'", legible(size));
    }

    /// Makes the register `widest` at least as great as `other`.
    fn widen(&mut self, widest: BoxName, other: BoxName) {
        writeln!(self.script, ".if \\n({other}>\\n({widest} .nr {widest} \\n({other}");
    }
}
