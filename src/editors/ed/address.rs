//! The lines that a command is for.

use super::buffer::Span;
use super::editor::Editor;
use super::stop::{Flow, Stop, ensure};
use crate::editors::regex::Source;

impl Editor<'_> {
    /// Reads any number of addresses, and keeps the last two. If no address follows a comma, only the last is kept.
    pub fn addresses(&mut self) -> Flow<Option<Span>> {
        let mut previous = None;
        while let Some(last) = self.address()? {
            if self.input.take_if(';') {
                self.dot = last;
            } else if !self.input.take_if(',') {
                return Ok(Some(Span { first: previous.unwrap_or(last), last }));
            }
            previous = Some(last);
        }
        Ok(previous.map(Span::of))
    }

    /// Reads one address: a line, and then any numbers and signs. A number is added, or is subtracted if more `-` than
    /// `+` came before it. Each sign that has no number after it moves by one line.
    pub fn address(&mut self) -> Flow<Option<usize>> {
        let (mut line, mut signs) = (None::<i64>, 0_i64);
        while let Some(next) = self.input.peek() {
            match next {
                '0'..='9' => {
                    let offset = if std::mem::take(&mut signs) < 0 { -self.number() } else { self.number() };
                    line = Some(line.unwrap_or(0).saturating_add(offset));
                }
                '+' | '-' | '^' => {
                    self.input.take();
                    signs += if next == '+' { 1 } else { -1 };
                    line.get_or_insert(self.dot as i64);
                }
                ' ' | '\t' => _ = self.input.take(),
                '.' | '$' | '\'' | '/' | '?' => {
                    self.input.take();
                    let named = self.named_line(next)?;
                    ensure(
                        line.replace(named as i64).is_none(),
                        "only numbers and signs can follow an address",
                    )?;
                }
                _ => break,
            }
        }
        line.map(|line| self.existing(line.saturating_add(signs))).transpose()
    }

    fn existing(&self, line: i64) -> Flow<usize> {
        let last = self.buffer.last();
        let missing = || Stop::because(format!("there is no line {line}: the last is {last}"));
        usize::try_from(line).ok().filter(|&line| line <= last).ok_or_else(missing)
    }

    fn number(&mut self) -> i64 {
        let mut number = 0_i64;
        while let Some(digit) = self.input.peek().and_then(|next| next.to_digit(10)) {
            number = number.saturating_mul(10).saturating_add(digit.into());
            self.input.take();
        }
        number
    }

    fn named_line(&mut self, sign: char) -> Flow<usize> {
        match sign {
            '.' => Ok(self.dot),
            '$' => Ok(self.buffer.last()),
            '\'' => self.mark().map(|mark| self.buffer.marked(mark)),
            delimiter => self.search(delimiter),
        }
    }

    pub fn mark(&mut self) -> Flow<usize> {
        let letter = self.input.take().filter(char::is_ascii_lowercase);
        letter
            .map(|letter| letter as usize - 'a' as usize)
            .ok_or_else(|| Stop::because("a mark's name is one small letter"))
    }

    /// `span`, or else the current line. It may begin at line 0.
    pub fn place(&self, span: Option<Span>) -> Flow<Span> {
        let span = span.unwrap_or(Span::of(self.dot));
        ensure(span.first <= span.last, "the first address is after the second").map(|()| span)
    }

    /// `span`, or else the current line. It is an error if any of those lines does not exist.
    pub fn lines(&self, span: Option<Span>) -> Flow<Span> {
        let span = self.place(span)?;
        if self.buffer.last() == 0 {
            return Err(Stop::hinted(
                "there is no text yet",
                "type a, then some lines, then a full stop on a line by itself",
            ));
        }
        ensure(span.first != 0, "there is no line 0, which is also where a mark is until it is set")?;
        self.existing(span.last as i64).map(|_| span)
    }

    /// `span`, or else the whole text.
    pub fn lines_or_all(&self, span: Option<Span>) -> Flow<Span> {
        self.lines(span.or(Some(self.buffer.whole())))
    }
}

pub fn none(span: Option<Span>) -> Flow {
    ensure(span.is_none(), "this command takes no address")
}
