//! Sets a tree, from its leaves up. Each box becomes an nroff string, and a register of the same name
//! takes its width, which only nroff can know. Heights are known here.
//!
//! Both devices are served by the same rules. A distance that differs between them is given for each, where it is used.

mod accents;
mod boxes;
mod brackets;
mod fractions;
mod piles;
mod scripts;
mod simple;
mod whole_lines;

use std::iter::Peekable;
use std::vec;

use self::boxes::Shape;
pub use self::boxes::{BoxName, Boxes};
use super::Options;
use super::device::{Device, Font, HALF_LINE, em, in_steps};
use super::lexer::{Event, Kind, is_size};
use super::reader::{Fatal, FatalAt, Position};
use super::tree::{Form, Node, Pile};
use crate::charset::units::{Length, leading_number};
use crate::source::script::Script;

/// The height of a terminal's line.
const LINE: Length = Length(40);
/// The typesetter's largest size. `\s` cannot name a size that is much larger.
const LARGEST_SIZE: i16 = 36;

/// Why an equation was not set to its end.
pub enum LayoutError {
    /// There is a syntax error at this token.
    Syntax(usize),
    Fatal(FatalAt),
}

impl From<FatalAt> for LayoutError {
    fn from(fatal: FatalAt) -> Self {
        Self::Fatal(fatal)
    }
}

impl From<Fatal> for LayoutError {
    fn from(fatal: Fatal) -> Self {
        Self::Fatal((fatal, None))
    }
}

pub type LayoutResult<T = BoxName> = Result<T, LayoutError>;

/// What the lexer met between the tokens, in order.
pub type Events = Peekable<vec::IntoIter<(usize, Event, Position)>>;

pub struct Layout {
    pub script: Script,
    pub boxes: Boxes,
    /// The box of the last equation that was set, and its height. Quirk (neqn/io.c, `eqn`): a failed equation prints
    /// it again.
    pub result: Option<BoxName>,
    pub result_height: Length,
    /// `mark` or `lineup` has been used, which -ms wants to know.
    pub is_marked: bool,
    /// Where in the script each error that was met belongs, with its words.
    pub errors: Vec<(usize, Vec<u8>, Position)>,
    events: Events,
    global: Options,
    /// nroff ignores sizes, but they are written all the same.
    size: i16,
    font: Font,
    is_in_lower_limit: bool,
}

/// A size as it is written.
fn at_least_six(size: i16) -> i16 {
    size.max(6)
}

fn narrow_space_if(is_wanted: bool) -> &'static str {
    if is_wanted { r"\|" } else { "" }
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
            events: Vec::new().into_iter().peekable(),
            global: *options,
            size: options.size,
            font: options.font,
            is_in_lower_limit: false,
        }
    }

    pub fn begin_equation(&mut self, events: Events) {
        (self.events, self.size, self.font) = (events, self.global.size, self.global.font);
        write!(self.script, ".ps {}\n.ft {}\n", at_least_six(self.size), self.font);
    }

    /// Obeys what came between the first `tokens` tokens.
    pub fn apply_events(&mut self, tokens: usize) -> Result<(), FatalAt> {
        while let Some((_, event, position)) = self.events.next_if(|(before, ..)| *before < tokens) {
            match event {
                Event::Error(words) => {
                    self.errors.push((self.script.0.len(), words, position));
                    continue;
                }
                Event::Fatal(fatal) => return Err((fatal, Some(position))),
                Event::NewDelimiters => {}
                Event::GlobalSize(word) => {
                    self.size = self.resized(self.global.size, &word);
                    (self.global.size, self.global.size_step) =
                        (self.size, self.size / if self.size >= 12 { 4 } else { 3 });
                    writeln!(self.script, ".ps {}", at_least_six(self.size));
                }
                Event::GlobalFont(name) => {
                    self.font = self.font_named(&name);
                    self.global.font = self.font;
                    writeln!(self.script, ".ft {}", self.font);
                }
            }
            self.result = None;
        }
        Ok(())
    }

    /// Sets a box whose end shows only in the token after it.
    fn set_with_lookahead(&mut self, node: &Node) -> LayoutResult {
        let name = self.set(node)?;
        self.apply_events(node.end + 1)?;
        Ok(name)
    }

    fn set(&mut self, node: &Node) -> LayoutResult {
        match &node.form {
            Form::Atom(token) => {
                self.apply_events(node.end).map_err(LayoutError::from).and_then(|()| self.atom(token))
            }
            Form::Empty => self.text(b""),
            Form::Row(boxes) => self.row(boxes),
            Form::Lineup(None) => {
                self.apply_events(node.end).map_err(LayoutError::from).and_then(|()| self.lone_lineup())
            }
            Form::Lineup(Some(operand)) => {
                self.set_with_lookahead(operand).inspect(|_| self.is_marked = true)
            }
            Form::Prefixed(kind, word, operand) => self.prefixed(*kind, word, operand),
            Form::Accented(base, accent) => {
                let base = self.set_with_lookahead(base)?;
                self.accent(base, *accent)
            }
            Form::Fraction(over, under) => {
                let (over, under) = (self.set_with_lookahead(over)?, self.set_with_lookahead(under)?);
                self.fraction(over, under)
            }
            Form::Scripts(base, low, high) => self.scripts(base, low.as_deref(), high.as_deref()),
            Form::Limits(base, low, high) => self.limits(base, low.as_deref(), high.as_deref()),
            Form::Bracketed { left, inside, right } => {
                let inside = self.set_with_lookahead(inside)?;
                self.apply_events(node.end)?;
                Ok(self.brackets(left, inside, right.unwrap_or_default()))
            }
            Form::Pile(Pile { alignment, rows }) => {
                self.set_all(rows).and_then(|rows| self.pile(*alignment, &rows))
            }
            Form::Matrix(columns) => {
                let laid = columns.iter().map(|column| Ok((column.alignment, self.set_all(&column.rows)?)));
                let columns = laid.collect::<LayoutResult<Vec<_>>>()?;
                self.apply_events(node.end).map_err(LayoutError::from).and_then(|()| self.matrix(&columns))
            }
            Form::Broken(before) => self.set_all(before).and(Err(LayoutError::Syntax(node.end))),
        }
    }

    fn set_all(&mut self, nodes: &[Node]) -> LayoutResult<Vec<BoxName>> {
        nodes.iter().map(|node| self.set_with_lookahead(node)).collect()
    }

    fn prefixed(&mut self, kind: Kind, word: &[u8], operand: &Node) -> LayoutResult {
        self.apply_events(operand.start)?;
        let (size, font) = (self.size, self.font);
        match kind {
            Kind::Size => self.size = self.resized(size, word),
            Kind::Roman => self.select_font(b"R"),
            Kind::Italic => self.select_font(b"I"),
            Kind::Bold => self.select_font(b"B"),
            Kind::Font => self.select_font(word),
            _ => {}
        }
        let name = self.set_with_lookahead(operand)?;
        match kind {
            Kind::Size => self.end_size(name, size),
            Kind::Roman | Kind::Italic | Kind::Bold | Kind::Font => self.end_font(name, font),
            Kind::Fat => self.fatten(name),
            Kind::Sqrt => self.root(name),
            Kind::Mark => self.mark(name),
            direction => self.shift(name, direction, leading_number(word)),
        }
        Ok(name)
    }

    /// Sets the whole equation, with room for it above and below its line.
    pub fn equation(&mut self, tree: &Node) -> LayoutResult<()> {
        let u = self.vertical_unit();
        let name = self.set_with_lookahead(tree)?;
        let (shape, Options { font, size, .. }) = (self.boxes[name], self.global);
        write!(self.script, ".ds {name} \\x'0'");
        // A script may reach into the space between lines, if there is sure to be some.
        let reach = i16::from(!self.is_typed_later() && !self.has_only_whole_lines());
        let (above, below) =
            (shape.above() - self.distance(2 + reach, 12), shape.depth - self.distance(reach, 2));
        if above.is_positive() {
            write!(self.script, "\\x'0-{above}{u}'");
        }
        let (correction, size) = (self.room_to_lean(shape), self.unchecked(size));
        write!(self.script, "{}\\s{size}\\*({name}{correction}\\s\\n(99\\f\\n(98", font.escape());
        if below.is_positive() {
            write!(self.script, "\\x'{below}{u}'");
        }
        self.script.put("\n");
        (self.result, self.result_height) = (Some(name), shape.height);
        Ok(())
    }

    fn is_typeset(&self) -> bool {
        self.global.device == Device::Typesetter
    }

    /// What follows a distance down the page. In the later edition half a line becomes a whole one on a terminal that
    /// can move no less, where the parts of an equation would otherwise land on each other and on the text.
    fn vertical_unit(&self) -> &'static str {
        if self.is_typed_later() && !self.has_only_whole_lines() { r"u*(\n(.Vu+19u/20u)" } else { "u" }
    }

    fn has_only_whole_lines(&self) -> bool {
        self.global.has_only_whole_lines
    }

    /// The least that a terminal moves one box above another.
    fn least_rise(&self) -> Length {
        if self.has_only_whole_lines() { LINE } else { HALF_LINE }
    }

    fn is_typed_later(&self) -> bool {
        self.global.is_later() && !self.is_typeset()
    }

    /// A distance that is given in half lines for a terminal, and in tenths of an em for the typesetter.
    fn distance(&self, half_lines: i16, tenths: i16) -> Length {
        self.global.device.distance(half_lines, tenths, em(self.size))
    }

    /// A size that a word gives outright, or with a sign as a change.
    fn resized(&self, size: i16, word: &[u8]) -> i16 {
        if self.global.is_later() && !is_size(word) {
            return size;
        }
        self.unchecked(match word {
            [b'+', change @ ..] => size.wrapping_add(leading_number(change)),
            [b'-', change @ ..] => size.wrapping_sub(leading_number(change)),
            _ => leading_number(word),
        })
    }

    /// A size that 1979 takes as it comes, though `\s` may misread it. The later edition keeps it within bounds.
    fn unchecked(&self, size: i16) -> i16 {
        if self.global.is_later() { at_least_six(size).min(LARGEST_SIZE) } else { size }
    }

    /// Only the first letter of a font's name counts, except for the later edition's names of two capitals, such as `CW`.
    fn font_named(&self, name: &[u8]) -> Font {
        match *name {
            [first, second @ b'A'..=b'Z'] if self.global.is_later() => Font([first, second]),
            [letter, ..] => Font::usual(letter).unwrap_or(Font::of(letter)),
            [] if self.global.is_later() => self.font,
            [] => Font::of(0),
        }
    }

    fn ends_in_italic(&self, shape: Shape) -> bool {
        shape.last == Some(self.global.device.italic())
    }

    /// Whether the one box leans into the other when they are side by side.
    fn leans_into(&self, left: Shape, right: Shape) -> bool {
        self.ends_in_italic(left) && right.first == Some(Font::ROMAN)
    }

    fn room_to_lean(&self, shape: Shape) -> &'static str {
        narrow_space_if(self.ends_in_italic(shape))
    }

    /// Puts a box's width in its register.
    fn measure(&mut self, name: BoxName, size: i16) {
        writeln!(self.script, ".nr {name} \\w'\\s{}\\*({name}'", at_least_six(size));
    }

    /// Makes the register `widest` at least as great as `other`.
    fn widen(&mut self, widest: BoxName, other: BoxName) {
        writeln!(self.script, ".if \\n({other}>\\n({widest} .nr {widest} \\n({other}");
    }
}
