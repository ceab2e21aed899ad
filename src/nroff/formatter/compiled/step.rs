//! The kinds of line that can be compiled. A place in a macro is counted in cells from its start.
//!
//! `repr(u8)` gives an enum a tag of its own, which is quicker to match than one packed into its fields.

use crate::nroff::formatter::requests::Request;
use crate::nroff::input::Contents;
use crate::nroff::read::Numeral;
use crate::nroff::vocabulary::{Cell, Name};

pub(super) struct Step {
    pub action: Action,
    pub suppresses_break: bool,
    /// Where the next line begins; for a condition, where its branch does.
    pub next: usize,
}

#[repr(u8)]
pub(super) enum Action {
    /// A line without a name, or one that only troff heeds.
    Nothing(Skipped),
    /// A request that takes no operands.
    Simple(Request, Skipped),
    Branch(Choice, Box<Branch>),
    Call(Name, Vec<Word>),
    /// A call that passes on all its caller's arguments with `\$@`.
    CallWithSameArguments(Name),
    SetRegister(Name, Signed),
    DefineString(Name, Vec<Piece>),
    Font(Option<Name>),
    Size(Option<Signed>),
    InputTrap {
        lines: Expression,
        name: Name,
        skips_continued: bool,
    },
    Divert(Option<Name>),
    Indent(Option<Signed>),
    TemporaryIndent(Signed),
    LineLength(Option<Signed>),
    TabStops(Vec<Expression>),
    Space(Option<Expression>),
    Need(Option<Expression>),
    Text(Vec<Piece>),
    /// Any other line, which is left to the reader.
    Unknown,
}

/// A part of a line, as copy mode reads it.
#[repr(u8)]
pub enum Piece {
    Character(Cell, Contents),
    Literal(Vec<Cell>, Contents),
    Argument(u8),
    AllArguments,
    Register(Name),
    String(Name),
}

/// What is interpolated in text that is skipped.
#[derive(Default)]
pub struct Skipped {
    pub has_arguments: bool,
    pub registers: Vec<Name>,
    pub strings: Vec<Name>,
}

/// An argument of a call.
pub struct Word {
    pub pieces: Vec<Piece>,
    pub is_quoted: bool,
}

#[repr(u8)]
pub enum Choice {
    If(Test),
    IfElse(Test),
    Else,
}

pub struct Test {
    pub condition: Condition,
    pub is_negated: bool,
}

#[repr(u8)]
pub enum Condition {
    /// The condition `n` if this is true, and `t` if it is false.
    IsTerminal(bool),
    Positive(Expression),
    RegisterIs(Name, i32),
    /// `delimiter` is the kind of the character that stands around the two texts.
    TextIs {
        piece: Piece,
        text: Vec<Cell>,
        delimiter: Contents,
    },
}

impl Condition {
    pub fn compares_texts(&self) -> bool {
        matches!(self, Self::RegisterIs(..) | Self::TextIs { .. })
    }
}

pub struct Branch {
    /// Where the condition ends.
    pub start: usize,
    /// The last space or `\{` before the branch's first cell.
    pub opener: u8,
    /// That cell is an escape or the like, and so may bring more spaces.
    pub begins_with_escape: bool,
    /// What lies between there and the line after the branch, and where that is, if it is plain to see.
    pub otherwise: Option<(Skipped, usize)>,
}

/// A number that a sign, 1 or -1, makes relative.
pub struct Signed(pub i16, pub Expression);

pub type Expression = Vec<Term>;

pub struct Term {
    pub operator: u8,
    pub or_equal: bool,
    pub operand: Operand,
}

pub enum Operand {
    /// These two need no scaling, and are the most common.
    Units(i16),
    UnitsIn(Name),
    /// Any other number, with its scale indicator if it has one.
    Scaled(Quantity, Option<u8>),
    Parenthesis(Expression),
}

pub enum Quantity {
    Numeral(Numeral),
    Register(Name),
    Argument(u8),
}
