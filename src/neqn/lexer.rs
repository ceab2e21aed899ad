//! Cuts an equation into tokens, expanding definitions and obeying the words that change settings.

mod later;

use std::collections::HashMap;

pub use self::later::is_size;
use super::Options;
use super::device::Device;
use super::reader::{Fatal, Position, Reader};
use crate::host::loss::{self, shown};
use crate::host::message::Message;
use crate::source::scan::escape_length;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum Kind {
    Word, Quoted, Space, ThinSpace, Tab, Open, Close,
    Sum, Product, Union, Intersection, Integral,
    Sub, Sup, From, To, Over, Sqrt, Left, Right, Mark, Lineup,
    Hat, Tilde, Dot, DotDot, Vector, Dyad, Bar, Under,
    Size, Font, Roman, Italic, Bold, Fat, Up, Down, Forward, Back,
    Pile, LeftPile, CentredPile, RightPile, Above,
    Matrix, Column, LeftColumn, CentredColumn, RightColumn,
    End,
}

fn keyword(word: &[u8]) -> Option<Kind> {
    Some(match word {
        b".EN" => Kind::End,
        b"above" => Kind::Above,
        b"back" => Kind::Back,
        b"bar" => Kind::Bar,
        b"bold" => Kind::Bold,
        b"ccol" => Kind::CentredColumn,
        b"col" => Kind::Column,
        b"cpile" => Kind::CentredPile,
        b"dot" => Kind::Dot,
        b"dotdot" => Kind::DotDot,
        b"down" => Kind::Down,
        b"dyad" => Kind::Dyad,
        b"fat" => Kind::Fat,
        b"font" => Kind::Font,
        b"from" => Kind::From,
        b"fwd" => Kind::Forward,
        b"hat" => Kind::Hat,
        b"int" | b"integral" => Kind::Integral,
        b"inter" => Kind::Intersection,
        b"italic" => Kind::Italic,
        b"lcol" => Kind::LeftColumn,
        b"left" => Kind::Left,
        b"lineup" => Kind::Lineup,
        b"lpile" => Kind::LeftPile,
        b"mark" => Kind::Mark,
        b"matrix" => Kind::Matrix,
        b"over" => Kind::Over,
        b"pile" => Kind::Pile,
        b"prod" => Kind::Product,
        b"rcol" => Kind::RightColumn,
        b"right" => Kind::Right,
        b"roman" => Kind::Roman,
        b"rpile" => Kind::RightPile,
        b"size" => Kind::Size,
        b"sqrt" => Kind::Sqrt,
        b"sub" => Kind::Sub,
        b"sum" => Kind::Sum,
        b"sup" => Kind::Sup,
        b"tilde" => Kind::Tilde,
        b"to" => Kind::To,
        b"under" => Kind::Under,
        b"union" => Kind::Union,
        b"up" => Kind::Up,
        b"vec" => Kind::Vector,
        _ => return None,
    })
}

pub struct Token {
    pub kind: Kind,
    pub text: Vec<u8>,
    /// What lay beyond its end in the original's buffer, if that can matter: see `Word::new`.
    pub litter: Vec<u8>,
    pub position: Position,
}

/// Something met between tokens. It takes effect when layout gets that far, as it did when the two ran in step.
pub enum Event {
    GlobalSize(Vec<u8>),
    GlobalFont(Vec<u8>),
    NewDelimiters,
    Error(Vec<u8>),
    Fatal(Fatal),
}

/// An equation's tokens, of which the last is [`Kind::End`].
#[derive(Default)]
pub struct Tokens {
    pub tokens: Vec<Token>,
    /// The events, each with the number of tokens that come before it.
    pub events: Vec<(usize, Event, Position)>,
}

pub struct Lexer<'a> {
    pub reader: Reader<'a>,
    /// The delimiters of in-line equations, or zeros if there are none.
    pub delimiters: [u8; 2],
    /// The delimiters that `delim on` brings back.
    last_delimiters: [u8; 2],
    options: Options,
    definitions: HashMap<Vec<u8>, Definition>,
    definitions_made: usize,
    defined_bytes: usize,
    /// The original's one buffer for words, quotations and definitions, in which each ends with a zero.
    buffer: [u8; ROOM_IN_1979],
}

struct Definition {
    text: Vec<u8>,
    /// A number that tells this definition from all the others while it is being read.
    number: usize,
}

/// A message with the start of the text that it is about.
fn quoting(words: &str, text: &[u8]) -> Vec<u8> {
    [words.as_bytes(), &text[..text.len().min(20)]].concat()
}

/// The room that the original had for a word or a definition.
const ROOM_IN_1979: usize = 400;

/// Quirk (neqn/lex.c, `cstr`): a definition ends when it has filled its room. We allow a longer one, unless it has
/// run past `.EN`, and so has plainly lost its closing quote.
fn is_given_up(definition: &[u8]) -> bool {
    definition.len() == ROOM_IN_1979 && runs_past_display(definition)
}

fn runs_past_display(definition: &[u8]) -> bool {
    memchr::memmem::find(definition, b"\n.EN").is_some()
}

/// A message if a definition has run over the end of its display in search of its closing quote.
fn runaway_definition(name: &[u8], definition: &[u8]) -> Option<Message> {
    if !runs_past_display(definition) {
        return None;
    }
    let summary =
        format!("equation: the definition of `{}` runs past .EN, and swallows the text", shown(name));
    Some(loss::message(summary, "end it with the character that it begins with"))
}

impl<'a> Lexer<'a> {
    pub fn new(reader: Reader<'a>, options: &Options) -> Self {
        Self {
            reader,
            delimiters: options.delimiters,
            last_delimiters: options.delimiters,
            options: *options,
            definitions: HashMap::new(),
            definitions_made: 0,
            defined_bytes: 0,
            buffer: [0; ROOM_IN_1979],
        }
    }

    pub fn equation(&mut self) -> Tokens {
        /// Roughly the bytes that it takes to hold a token, and to write it out.
        const TOKEN: usize = 100;
        let (mut all, mut stored) = (Tokens::default(), 0);
        while all.tokens.last().is_none_or(|last| last.kind != Kind::End) {
            let (mut text, mut event) = (Vec::new(), None);
            let kind = self.scan(&mut text, &mut event).and_then(|kind| {
                stored += TOKEN + text.len();
                self.reader.spend(TOKEN, stored + self.defined_bytes).map(|()| kind)
            });
            let kind = kind.unwrap_or_else(|fatal| {
                event = Some(Event::Fatal(fatal));
                Some(Kind::End)
            });
            all.events.extend(event.map(|event| (all.tokens.len(), event, self.reader.position())));
            if let Some(kind) = kind {
                let litter = self.litter_after(&text);
                all.tokens.push(Token { kind, text, litter, position: self.reader.position() });
            }
        }
        all
    }

    fn leave_in_buffer(&mut self, text: &[u8]) {
        self.buffer.iter_mut().zip(text.iter().chain(&[0])).for_each(|(old, new)| *old = *new);
    }

    fn litter_after(&self, word: &[u8]) -> Vec<u8> {
        let matters = self.options.device == Device::Typesetter && word.contains(&b'\\');
        self.buffer.get(word.len() + 1..).filter(|_| matters).unwrap_or_default().to_vec()
    }

    /// The byte that ends the equation. In the later edition only `.EN` ends a display.
    fn closing_delimiter(&self) -> u8 {
        if self.reader.stops_at_end_of_display { 0 } else { self.delimiters[1] }
    }

    /// The bytes that separate tokens without being tokens themselves.
    fn blanks(&self) -> &'static [u8] {
        if self.options.is_later() { b" \t\n" } else { b" \n" }
    }

    /// Reads the next token, or a word such as `define` that is obeyed and makes no token.
    fn scan(&mut self, text: &mut Vec<u8>, event: &mut Option<Event>) -> Result<Option<Kind>, Fatal> {
        Ok(Some(match self.next_beyond(self.blanks())? {
            None if self.reader.stops_at_end_of_display && self.reader.is_at_end_of_display() => {
                text.extend(b".EN");
                Kind::End
            }
            None => Kind::End,
            Some(b'~') => Kind::Space,
            Some(b'^') => Kind::ThinSpace,
            Some(b'\t') => Kind::Tab,
            Some(b'{') => Kind::Open,
            Some(b'}') => Kind::Close,
            Some(b'"') => {
                if self.read_until(text, |byte| matches!(byte, b'"' | b'\n'))? != Some(b'"') {
                    *event = Some(Event::Error(quoting("missing \" in ", text)));
                }
                self.leave_in_buffer(text);
                Kind::Quoted
            }
            Some(byte) if byte == self.closing_delimiter() => Kind::End,
            Some(first) => {
                self.reader.put_back(first);
                *text = self.word()?;
                self.leave_in_buffer(text);
                return self.interpret(text, event);
            }
        }))
    }

    fn interpret(&mut self, word: &[u8], event: &mut Option<Event>) -> Result<Option<Kind>, Fatal> {
        if let Some(Definition { text, number }) = self.definitions.get(word) {
            if self.options.is_later() && self.reader.is_expanding(*number) {
                *event = Some(Event::Error(quoting("a definition refers to itself: ", word)));
                return Ok(Some(Kind::Word));
            }
            return self.reader.expand(text, *number).map(|()| None);
        }
        if self.options.is_later() {
            return self.interpret_later(word, event);
        }
        match word {
            b"define" | b"ndefine" | b"tdefine" => {
                let (name, definition) = self.name_and_definition()?;
                if self.obeys(word) {
                    if is_given_up(&definition) {
                        return Err(Fatal::Error(quoting("Unterminated definition at ", &definition)));
                    }
                    self.define(name, definition);
                }
            }
            b"delim" => *event = Some(self.set_delimiters().map(|()| Event::NewDelimiters)?),
            b"gsize" | b".gsize" => *event = Some(Event::GlobalSize(self.word()?)),
            b"gfont" => *event = Some(Event::GlobalFont(self.word()?)),
            b"include" => *event = Some(Event::Error("Include not yet implemented".into())),
            _ => return Ok(keyword(word).or(Some(Kind::Word))),
        }
        Ok(None)
    }

    /// `ndefine` is for terminals alone, and `tdefine` for the typesetter.
    fn obeys(&self, keyword: &[u8]) -> bool {
        keyword != if self.options.device == Device::Terminal { b"tdefine" } else { b"ndefine" }
    }

    fn define(&mut self, name: Vec<u8>, text: Vec<u8>) {
        self.undefine(&name);
        self.defined_bytes += text.len();
        self.definitions_made += 1;
        self.definitions.insert(name, Definition { text, number: self.definitions_made });
    }

    fn undefine(&mut self, name: &[u8]) {
        self.defined_bytes -= self.definitions.remove(name).map_or(0, |old| old.text.len());
    }

    fn next_beyond(&mut self, blanks: &[u8]) -> Result<Option<u8>, Fatal> {
        loop {
            match self.reader.next()? {
                Some(byte) if blanks.contains(&byte) => {}
                next => return Ok(next),
            }
        }
    }

    fn word(&mut self) -> Result<Vec<u8>, Fatal> {
        let (mut word, right) = (Vec::new(), self.closing_delimiter());
        self.next_beyond(self.blanks())?.inspect(|&first| self.reader.put_back(first));
        let end = self.read_until(&mut word, |byte| b" \t\n{}\"~^".contains(&byte) || byte == right)?;
        end.filter(|&end| !matches!(end, b' ' | b'\n') || end == right)
            .inspect(|&end| self.reader.put_back(end));
        Ok(word)
    }

    /// A backslash protects the byte after it, and is dropped before a quote. Gives the byte that ended the text.
    fn read_until(&mut self, text: &mut Vec<u8>, is_end: impl Fn(u8) -> bool) -> Result<Option<u8>, Fatal> {
        loop {
            match self.reader.next()? {
                Some(end) if is_end(end) => return Ok(Some(end)),
                Some(b'\\') => match self.reader.next()? {
                    Some(b'"') => text.push(b'"'),
                    Some(letter) if self.options.is_later() => self.read_escape(letter, text)?,
                    other => text.extend([b'\\'].into_iter().chain(other)),
                },
                Some(byte) => text.push(byte),
                None => return Ok(None),
            }
        }
    }

    /// Reads a whole escape. The later edition does not end a word within one, whatever its operand holds.
    fn read_escape(&mut self, letter: u8, text: &mut Vec<u8>) -> Result<(), Fatal> {
        if letter == b'\n' {
            return Ok(());
        }
        let start = text.len();
        text.extend([b'\\', letter]);
        while escape_length(&text[start..]).is_none()
            && let Some(byte) = self.reader.next()?
        {
            if byte == b'\n' || byte == self.closing_delimiter() {
                self.reader.put_back(byte);
                break;
            }
            text.push(byte);
        }
        Ok(())
    }

    fn name_and_definition(&mut self) -> Result<(Vec<u8>, Vec<u8>), Fatal> {
        let (name, position) = (self.word()?, self.reader.position());
        let definition = self.definition()?;
        self.leave_in_buffer(&name);
        self.leave_in_buffer(&definition);
        if let Some(message) = runaway_definition(&name, &definition) {
            self.reader.report_at(&position, message);
        }
        Ok((name, definition))
    }

    /// Text between two of any one character.
    fn definition(&mut self) -> Result<Vec<u8>, Fatal> {
        let (quote, mut text) = (self.next_beyond(b" \t\n")?, Vec::new());
        loop {
            match self.reader.next()? {
                Some(byte) if Some(byte) == quote => return Ok(text),
                Some(byte) => {
                    text.push(byte);
                    if is_given_up(&text) {
                        return Ok(text);
                    }
                }
                None if text.len() >= ROOM_IN_1979 => {
                    return Err(Fatal::Error(quoting("Unterminated definition at ", &text)));
                }
                None => return Err(Fatal::Error(quoting("Unexpected end of input at ", &text))),
            }
        }
    }

    fn set_delimiters(&mut self) -> Result<(), Fatal> {
        let mut word = Vec::from_iter(self.next_beyond(b" \t\n")?);
        loop {
            match self.reader.next()? {
                Some(b' ' | b'\t' | b'\n') => break,
                Some(byte) => word.push(byte),
                None => return Err(Fatal::Error(quoting("Unexpected end of input at ", &word))),
            }
        }
        self.leave_in_buffer(&word);
        self.delimiters = match *word {
            [b'o', b'f', ..] | [] => [0, 0],
            [left] => [left, 0],
            [left, right, ..] => [left, right],
        };
        Ok(())
    }
}
