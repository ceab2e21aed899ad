//! A table's first line, if it ends in a semicolon.

use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::combinator::{cut, opt};
use nom::multi::many0;
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use super::lines::{Lines, Quit};
use super::names::RULE_SIZE;
use crate::source::script::{Script, Verbatim};

#[derive(Clone, Debug, Default)]
pub struct TableOptions {
    pub expands: bool,
    pub is_centred: bool,
    pub has_box: bool,
    pub has_double_box: bool,
    pub boxes_all: bool,
    pub has_rule_size: bool,
    pub separator: u8,
    /// The delimiters of equations. A point between them is not taken for a decimal point.
    pub delimiters: [u8; 2],
    /// What follows the options on their line, or the whole line if it has none.
    pub first_formats: Vec<u8>,
    /// This option and those after it belong to the later edition.
    pub decimal_point: u8,
    pub trims_entries: bool,
    /// A boxed table need not be kept on one page.
    pub may_break: bool,
    /// Nothing is said of a table that is too wide.
    pub is_quiet: bool,
}

pub const NAMES: [&str; 10] =
    ["expand", "center", "box", "allbox", "doublebox", "frame", "doubleframe", "tab", "linesize", "delim"];

type Given<'a> = (&'a [u8], Option<&'a [u8]>);

/// The words and their arguments, up to the semicolon. Anything but a letter separates them.
pub fn words(line: &[u8]) -> IResult<&[u8], Vec<Given<'_>>, ()> {
    let separators = || take_till(|byte: u8| byte.is_ascii_alphabetic() || byte == b';');
    let argument = preceded(
        (take_while(|byte| byte == b' '), tag("(")),
        cut(terminated(take_till(|byte| byte == b')'), tag(")"))),
    );
    let word = (take_while1(|byte: u8| byte.is_ascii_alphabetic()), opt(argument));
    terminated(many0(preceded(separators(), word)), (separators(), tag(";"))).parse(line)
}

impl TableOptions {
    /// Takes an option of 1979 by its name in small letters. False if there is no such.
    pub fn set(&mut self, name: &str, argument: &[u8], script: &mut Script) -> bool {
        match name {
            "expand" => self.expands = true,
            "center" => self.is_centred = true,
            "box" | "frame" => self.has_box = true,
            "doublebox" | "doubleframe" => self.has_double_box = true,
            "allbox" => self.boxes_all = true,
            "tab" => self.separator = argument.first().copied().unwrap_or(1),
            "delim" => self.delimiters = [0, 1].map(|at| argument.get(at).copied().unwrap_or(0)),
            "linesize" => {
                self.has_rule_size = true;
                writeln!(script, ".nr {RULE_SIZE} {}", Verbatim(argument));
            }
            _ => return false,
        }
        true
    }
}

pub fn read(lines: &mut Lines) -> Result<TableOptions, Quit> {
    const ILLEGAL: Quit = Quit::error("Illegal option");
    writeln!(lines.script, ".nr {RULE_SIZE} \\n(.s");
    let (mut options, mut line) = (TableOptions { separator: b'\t', ..TableOptions::default() }, Vec::new());
    if !lines.read(&mut line)? {
        // Quirk (tbl/t3.c, `getcomm`): at the end of the input, the original still goes on to read formats.
        lines.count -= 1;
        return Err(Quit::reworded("bad table specification character", "the input ends after .TS"));
    }
    let (rest, given) =
        if line.contains(&b';') { words(&line).map_err(|_| ILLEGAL)? } else { (&*line, Vec::new()) };
    for (word, argument) in given {
        let is_start_of_word = |name: &&str| {
            word.starts_with(name.as_bytes()) || word.starts_with(name.to_uppercase().as_bytes())
        };
        let name = NAMES.into_iter().find(is_start_of_word).ok_or(ILLEGAL)?;
        if name.len() != word.len() {
            return Err(Quit::error("Misspelled global option"));
        }
        options.set(name, argument.unwrap_or_default(), &mut lines.script);
    }
    lines.count -= 1;
    Ok(TableOptions { first_formats: rest.to_vec(), ..options })
}
