//! A script once it has been read. Groups and labels have become jumps.

use std::path::PathBuf;

use super::translation::Translation;
use crate::editors::regex::{Regex, Replacement};
use crate::host::message::Place;

#[derive(Default)]
pub struct Program {
    pub commands: Vec<Command>,
    pub regexes: Vec<Regex>,
    /// Lines are not printed unless a command prints them.
    pub is_quiet: bool,
}

/// A place in [`Program::regexes`]. An empty pattern shares the one before it.
#[derive(Clone, Copy)]
pub struct RegexId(pub usize);

/// A place among the files that are written.
#[derive(Clone, Copy)]
pub struct FileId(pub usize);

pub struct FileWritten {
    /// An empty name stands for the standard output.
    pub name: Vec<u8>,
    /// What V7 printed before the file's name if it could not make the file.
    pub complaint: &'static str,
    pub place: Place,
}

pub struct Command {
    pub lines: Lines,
    /// Whether the command has a `!`, and so acts on the lines that `lines` does not select.
    pub is_negated: bool,
    pub action: Action,
    pub place: Place,
}

#[derive(Clone, Copy)]
pub enum Lines {
    All,
    One(Address),
    Range(Address, Address),
}

#[derive(Clone, Copy)]
pub enum Address {
    Number(u64),
    Last,
    Matching(RegexId),
}

/// How much of the pattern space a command is for.
#[derive(Clone, Copy)]
pub enum Extent {
    Whole,
    FirstLine,
}

pub enum Action {
    Append(Vec<u8>),
    Change(Vec<u8>),
    Insert(Vec<u8>),
    Read(PathBuf),
    Write(FileId),
    Delete(Extent),
    Print(Extent),
    List,
    Number,
    Next,
    AppendNext,
    Get,
    AppendHeld,
    Hold,
    AppendToHeld,
    Exchange,
    Substitute(Substitution),
    Translate(Translation),
    /// Goes to the command with this index, which may be just past the last.
    Jump(usize),
    JumpIfSubstituted(usize),
    Quit,
}

pub struct Substitution {
    pub regex: RegexId,
    pub replacement: Replacement,
    pub prints: Option<Extent>,
    pub writes: Option<FileId>,
}
