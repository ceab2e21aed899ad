//! Searches, `s`, `g` and `v`.

use std::rc::Rc;

use super::buffer::Span;
use super::editor::Editor;
use super::stop::{Flow, Stop, ensure};
use crate::editors::regex::{self, Dialect, NO_LAST_PATTERN, Regex, Replacement, Source, character};

fn last_pattern(regex: &mut Option<Regex>) -> Flow<&mut Regex> {
    regex.as_mut().ok_or_else(|| Stop::because(NO_LAST_PATTERN))
}

impl Editor<'_> {
    /// Reads a pattern, which becomes the last one. After a mistake there is no last one.
    fn pattern(&mut self, delimiter: char) -> Flow {
        match regex::parse(&mut self.input, delimiter, Dialect::Ed) {
            Ok(Some(pattern)) => self.regex = Some(Regex::new(pattern, self.policy.limits)),
            Ok(None) => {}
            Err(mistake) => {
                self.regex = None;
                return Err(Stop::because(mistake.to_string()));
            }
        }
        last_pattern(&mut self.regex).map(drop)
    }

    fn delimiter(&mut self) -> Flow<char> {
        self.input
            .take()
            .filter(|&next| next != '\n')
            .ok_or_else(|| Stop::because("a pattern must follow the command"))
    }

    /// Searches forward for `/` and backward for `?`. The search wraps round, and ends with the current line.
    pub fn search(&mut self, delimiter: char) -> Flow<usize> {
        self.pattern(delimiter)?;
        let places = self.buffer.last() + 1;
        for step in 1..=places {
            self.heed_signals()?;
            let line = (self.dot + if delimiter == '/' { step } else { places - step }) % places;
            if line != 0 && last_pattern(&mut self.regex)?.is_match(self.buffer.text(line))? {
                return Ok(line);
            }
        }
        Err(Stop::because("no line matches"))
    }

    pub fn substitute(&mut self, span: Option<Span>) -> Flow {
        let Span { first: mut line, mut last } = self.lines(span)?;
        let mut is_excused = self.input.is_in_list();
        let delimiter = self.delimiter()?;
        ensure(delimiter != ' ', "a space cannot delimit a pattern")?;
        self.pattern(delimiter)?;
        let mut replacement = self.replacement(delimiter)?;
        replacement.is_global = self.input.take_if('g');
        self.end_of_command()?;
        let mut changed = Vec::new();
        while line <= last {
            self.heed_signals()?;
            let text = self.buffer.text(line);
            let room = self.buffer.room_left().saturating_add(text.len());
            if last_pattern(&mut self.regex)?.substitute(text, &replacement, room, &mut changed)? {
                is_excused = true;
                self.put_substituted(line, &changed)?;
                (last, line) = (last + self.dot - line, self.dot);
            }
            line += 1;
        }
        ensure(is_excused, "the pattern does not match")
    }

    /// Newlines in `changed` make more lines, and the last becomes the current one.
    fn put_substituted(&mut self, line: usize, changed: &[u8]) -> Flow {
        let mut pieces = changed.split(|&byte| byte == b'\n');
        self.buffer.substitute(line, pieces.next().unwrap_or_default());
        self.dot = line;
        for piece in pieces {
            self.buffer.insert_after(self.dot, piece)?;
            self.dot += 1;
        }
        Ok(())
    }

    /// Reads the right side of `s`. In the list of a `g`, a newline needs no backslash. A replacement that is not
    /// closed there takes the end of the list for a DEL character, and goes on into the next line that is typed.
    fn replacement(&mut self, delimiter: char) -> Flow<Replacement> {
        let (mut replacement, groups) = (Replacement::default(), last_pattern(&mut self.regex)?.groups());
        loop {
            let (is_escaped, is_in_list) = (self.input.take_if('\\'), self.input.is_in_list());
            match self.input.take() {
                Some(character) if is_escaped => replacement.push_escaped(character, groups),
                Some(character) if character == delimiter => return Ok(replacement),
                Some(character) if character != '\n' || is_in_list => replacement.push(character),
                None if is_in_list => replacement.push('\x7f'),
                _ => return Err(Stop::because(format!("the replacement has no closing {delimiter}"))),
            }
        }
    }

    /// Runs a list of commands on the lines that match, if `wanted` is true (`g`), or on those that do not (`v`).
    pub fn global(&mut self, span: Option<Span>, wanted: bool) -> Flow {
        ensure(!self.input.is_in_list(), "g and v cannot be used within g or v")?;
        let span = self.lines_or_all(span)?;
        let delimiter = self.delimiter()?;
        self.pattern(delimiter)?;
        let list = self.list()?;
        let (regex, input) = (last_pattern(&mut self.regex)?, &self.input);
        self.buffer.choose(span, |text| match input.is_signalled() {
            true => Err(Stop::Signal),
            false => Ok(regex.is_match(text)? == wanted),
        })?;
        if *list == *b"d\n" {
            self.delete_chosen();
            return Ok(());
        }
        while let Some(line) = self.buffer.take_chosen() {
            self.dot = line;
            self.input.play(list.clone());
            while self.command()? {}
        }
        Ok(())
    }

    /// The commands of a `g`. A backslash before a newline is dropped, and the list goes on.
    fn list(&mut self) -> Flow<Rc<[u8]>> {
        let mut list = Vec::new();
        loop {
            let is_escaped = self.input.take_if('\\');
            let character = self.input.take().ok_or_else(|| Stop::because("the command has no newline"))?;
            if is_escaped && character != '\n' {
                list.push(b'\\');
            }
            character::push(&mut list, character);
            if !is_escaped && character == '\n' {
                return Ok(list.into());
            }
        }
    }

    /// A list that is a bare `d` moves the current line only if it deletes a second line.
    fn delete_chosen(&mut self) {
        let mut is_first = true;
        while let Some(line) = self.buffer.take_chosen() {
            self.buffer.remove(Span::of(line));
            if !std::mem::take(&mut is_first) {
                self.dot = line;
            }
        }
        self.dot = self.dot.min(self.buffer.last());
    }
}
