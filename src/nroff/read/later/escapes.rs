//! The escapes that the later edition adds, and its new forms of old ones.

use std::mem;
use std::rc::Rc;

use crate::nroff::input::{Arguments, Contents, Kind};
use crate::nroff::read::{Context, Delimiter, Reader, Scale, Value};
use crate::nroff::stores::{Body, Character};
use crate::nroff::vocabulary::{Axis, Cell, Flow, Format, Length, code};

pub(in crate::nroff::read) enum Obeyed {
    /// The cell that the escape stands for, if any.
    With(Option<Cell>),
    AsIn1979,
}

impl Reader {
    /// Obeys an escape. If the line ends within it, what it has drawn or measured is read before the newline, and not
    /// at the start of the next line.
    pub(in crate::nroff::read) fn escape_within_line(&mut self, cx: &mut impl Context) -> Flow<Option<Cell>> {
        let cell = self.nested(cx, Self::escape)?;
        if cell.is_none() && self.is_at_line_end && self.input.end_scratch_with(Cell::NEWLINE) {
            self.is_at_line_end = false;
        }
        Ok(cell)
    }

    /// A change of font or size begins a line of text, so a control character after it is printed, and the end of
    /// the line makes no blank one. Gives the line's first cell, unless nothing is left of it.
    pub fn first_after_type_change(&mut self, first: Cell, cx: &mut impl Context) -> Flow<Option<Cell>> {
        let env = &cx.stores().env;
        if !mem::take(&mut self.has_changed_type) || self.input.is_mid_line() {
            Ok(Some(first))
        } else if first.is(b'\n') && env.fills_text() {
            self.discard_line(cx).map(|()| None)
        } else if env.begins_request(first) {
            let (control, filler) =
                (self.next(cx)?, Cell::new(code::FILLER, cx.stores().env.fonts().style()));
            self.position -= self.last_width;
            self.input.put_ahead(control);
            self.input.unread(filler);
            self.last_width = Length::ZERO;
            Ok(Some(filler))
        } else {
            Ok(Some(first))
        }
    }

    /// Obeys an escape that the later edition adds or changes. `cell` is the `letter` as it was read.
    pub(in crate::nroff::read) fn later_escape(
        &mut self,
        letter: u8,
        cell: Cell,
        cx: &mut impl Context,
    ) -> Flow<Obeyed> {
        match letter {
            b'#' => self.skip_comment(cx).map(|_| self.input.count_line())?,
            b'$' => self.argument_escape(cx)?,
            b'*' => self.string_escape(cx)?,
            b'n' => {
                let direction = self.in_name(|reader| reader.sign(cx))?;
                self.escape_name(cx)?
                    .into_iter()
                    .for_each(|name| self.interpolate_register(name, direction, cx));
            }
            _ if self.is_copying => return Ok(Obeyed::AsIn1979),
            _ => return self.later_formatting_escape(letter, cell, cx),
        }
        Ok(Obeyed::With(None))
    }

    /// Obeys an escape that copy mode leaves for later. Many ask for what neither device can do, such as colour, and
    /// are only skipped.
    fn later_formatting_escape(&mut self, letter: u8, cell: Cell, cx: &mut impl Context) -> Flow<Obeyed> {
        self.has_changed_type |= b"FHMRSfms".contains(&letter);
        let stands_for = match letter {
            code::ESCAPE if cx.stores().characters.escape() == Some(b'\\') => {
                Some(cell.with_code(code::BACKSLASH))
            }
            b'~' => Some(cell.with_code(code::TIE)),
            b')' => Some(cell.with_code(code::FILLER)),
            b'j' => Some(cell),
            b'/' | b',' => None,
            b'E' => self.nested(cx, Self::escape)?,
            b'(' => self.short_name(cx).and_then(|name| self.named_character(name, cx))?,
            b'[' => self.bracketed_name(cx).and_then(|name| self.named_character(name, cx))?,
            b'C' => {
                let end = self.name_letter(cx)?;
                self.name_before(end, cx).and_then(|name| self.named_character(name, cx))?
            }
            b'N' => self.numbered_character(cx)?,
            b'F' | b'M' | b'O' | b'V' | b'Y' | b'm' => self.escape_name(cx).map(|_| None)?,
            b'A' | b'D' | b'H' | b'S' | b'X' => self.skip_delimited(cx).map(|()| None)?,
            b'B' => self.interpolate_validity(cx).map(|()| None)?,
            b'R' => self.register_setting(cx).map(|()| None)?,
            b'Z' => self.text_without_motion(cx).map(|()| None)?,
            b'g' => self.interpolate_format(cx).map(|()| None)?,
            b's' => self.later_size_escape(cx).map(|()| None)?,
            _ => return Ok(Obeyed::AsIn1979),
        };
        Ok(Obeyed::With(stands_for))
    }

    fn interpolate_text(&mut self, text: Vec<Cell>, cx: &mut impl Context) -> Flow {
        self.check_storage(text.len() * (1 + self.input.depth()), cx)?;
        self.input.enter_text(Kind::String, Rc::new(Body::new(text)), cx.budget())
    }

    /// `\$1`, `\$(12` and `\$[123]`; `\$0`, the macro's name; and `\$*` and `\$@`, all the arguments.
    fn argument_escape(&mut self, cx: &mut impl Context) -> Flow {
        let Some(name) = self.escape_name(cx)? else { return Ok(()) };
        let spelling = cx.stores().names.spelling(name);
        let text = match &spelling[..] {
            b"*" => self.all_arguments(false),
            b"@" => self.all_arguments(true),
            b"0" => {
                let spelling = self.input.macro_name().map(|name| cx.stores().names.spelling(name));
                spelling.into_iter().flatten().map(Cell::bare).collect()
            }
            digits => {
                let number = str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok());
                return cx.budget().spend(self.input.interpolate_argument(number.unwrap_or(0)));
            }
        };
        self.interpolate_text(text, cx)
    }

    /// All the arguments, with a space between each two. If they are quoted, they can be passed on to another macro as
    /// they are.
    fn all_arguments(&self, are_quoted: bool) -> Vec<Cell> {
        let (mut text, quote) = (Vec::new(), are_quoted.then_some(Cell::bare(b'"')));
        for &argument in self.input.given() {
            text.extend(quote);
            for &cell in self.input.arguments().text(argument) {
                text.extend(quote.filter(|_| cell.is(b'"')).into_iter().chain([cell]));
            }
            text.extend(quote.into_iter().chain([Cell::SPACE]));
        }
        text.pop();
        text
    }

    /// Obeys `\*`. If the name is in brackets, arguments may follow it.
    fn string_escape(&mut self, cx: &mut impl Context) -> Flow {
        if !self.in_name(|reader| reader.take_if(b'[', cx))? {
            return self.escape_name(cx)?.map_or(Ok(()), |name| self.interpolate_string(name, cx));
        }
        let Some(name) = self.name_before(Some(b']'), cx)? else { return Ok(()) };
        if !self.has_more_in_brackets() {
            return self.interpolate_string(name, cx);
        }
        let arguments = self.copying(|reader| reader.arguments_in_brackets(cx))?;
        let Some(body) = cx.stores().macros.text(name).cloned() else { return Ok(()) };
        let call = self.input.arguments_mut().add_all(&arguments);
        self.input.enter(Kind::Macro(name), body, call, cx.budget())
    }

    fn arguments_in_brackets(&mut self, cx: &mut impl Context) -> Flow<Arguments> {
        let (mut arguments, mut start, mut is_quoted) = (Arguments::default(), None, false);
        loop {
            let cell = self.next(cx)?;
            let is_last = cell.is(b'\n') || cell.is(b']') && !is_quoted;
            if is_last || cell.is(b' ') && !is_quoted {
                start.take().into_iter().for_each(|start| arguments.end_argument(start, Contents::SPECIAL));
            } else {
                start.get_or_insert(arguments.cells().len());
                is_quoted ^= cell.is(b'"');
                arguments.extend(Some(cell).filter(|cell| !cell.is(b'"')));
                self.check_storage(arguments.cells().len(), cx)?;
            }
            if is_last {
                return Ok(arguments);
            }
        }
    }

    /// Skips to the delimiter in copy mode. If the line ends first, its newline is left to be read.
    pub(super) fn skip_within_line(&mut self, delimiter: Delimiter, cx: &mut impl Context) -> Flow {
        self.copying(|reader| reader.skip_past(delimiter, cx))
    }

    fn skip_delimited(&mut self, cx: &mut impl Context) -> Flow {
        self.next_delimiter(cx)?.map_or(Ok(()), |delimiter| self.skip_past(delimiter, cx))
    }

    /// Reads a number in a scale of its own, and skips to the delimiter. It also returns whether the delimiter came
    /// right after the number.
    fn number_before(
        &mut self,
        delimiter: Delimiter,
        is_count: bool,
        cx: &mut impl Context,
    ) -> Flow<(Value, bool)> {
        let outer = mem::replace(&mut self.scale, Scale { is_off: is_count, ..Scale::default() });
        let value = self.expression(cx)?;
        self.scale = outer;
        let is_alone = self.next_before(delimiter, cx)?.is_none();
        if !is_alone {
            self.skip_past(delimiter, cx)?;
        }
        Ok((value, is_alone && !self.is_at_line_end))
    }

    /// `\N`. A font is taken to be in the order of Latin-1.
    fn numbered_character(&mut self, cx: &mut impl Context) -> Flow<Option<Cell>> {
        let Some(delimiter) = self.next_delimiter(cx)? else { return Ok(None) };
        let number = self.number_before(delimiter, true, cx)?.0.number(cx.stores());
        match number.and_then(|number| u8::try_from(number).ok()).map(char::from) {
            Some(' ') => self.character(Character::Code(cx.stores().characters.unpaddable_space()), cx),
            Some(character) if !character.is_control() => self.character(character.into(), cx),
            _ => Ok(None),
        }
    }

    /// Obeys `\B`, which tells whether an expression is valid. The expression is read as text first, because evaluating
    /// it would not notice an extra `)`.
    fn interpolate_validity(&mut self, cx: &mut impl Context) -> Flow {
        let Some(delimiter) = self.next_delimiter(cx)? else { return Ok(()) };
        let (mut text, mut depth, mut is_balanced) = (Vec::new(), 0, true);
        while let Some(cell) = self.next_before(delimiter, cx)? {
            depth += i32::from(cell.is(b'(')) - i32::from(cell.is(b')'));
            is_balanced &= depth >= 0 && cell.code().is_some_and(|code| code != b'\'');
            text.push(cell);
            self.check_storage(text.len(), cx)?;
        }
        let mut is_valid = is_balanced && depth == 0 && !self.is_at_line_end;
        if is_valid {
            text.push(Cell::bare(b'\''));
            self.interpolate_text(text, cx)?;
            let (value, is_alone) = self.number_before(b'\''.into(), false, cx)?;
            is_valid = is_alone && value.number(cx.stores()).is_some();
        }
        self.interpolate_number(is_valid.into(), Format::default(), cx.stores());
        Ok(())
    }

    /// Obeys `\R`, which sets a register.
    fn register_setting(&mut self, cx: &mut impl Context) -> Flow {
        let Some(delimiter) = self.next_delimiter(cx)? else { return Ok(()) };
        let Some(name) = self.name_before(Some(delimiter.code), cx)?.filter(|_| self.has_more_in_brackets())
        else {
            return Ok(());
        };
        self.has_operand(cx)?;
        let sign = self.sign(cx)?;
        if let Some(number) = self.number_before(delimiter, false, cx)?.0.number(cx.stores()) {
            self.change_register(name, sign, number, cx);
        }
        Ok(())
    }

    /// `\Z`: the text, and then the motions that undo its own.
    fn text_without_motion(&mut self, cx: &mut impl Context) -> Flow {
        let Some(delimiter) = self.next_delimiter(cx)? else { return Ok(()) };
        let (mut text, mut across, mut down) = (Vec::new(), Length::ZERO, Length::ZERO);
        while let Some(cell) = self.next_before(delimiter, cx)? {
            if let Some(cell) = self.as_printed(cell, cx)? {
                across += cx.stores().characters.width(cell);
                down += cell
                    .as_motion()
                    .filter(|motion| motion.0 == Axis::Down)
                    .map_or(Length::ZERO, |motion| motion.1);
                text.push(cell);
                self.check_storage(text.len(), cx)?;
            }
        }
        // A line must not break within it.
        let space = cx.stores().characters.unpaddable_space();
        text.iter_mut().filter(|cell| cell.is(b' ')).for_each(|cell| *cell = cell.with_code(space));
        text.extend([Cell::motion(Axis::Across, -across), Cell::motion(Axis::Down, -down)]);
        if self.is_at_line_end { Ok(()) } else { self.interpolate_text(text, cx) }
    }

    /// Obeys `\g`, which gives a register's format in the form that `.af` takes.
    fn interpolate_format(&mut self, cx: &mut impl Context) -> Flow {
        if let Some(name) = self.escape_name(cx)?.filter(|&name| cx.stores().registers.exists(name)) {
            match cx.effects().register(name).format {
                Format(letter @ (b'a' | b'A' | b'i' | b'I')) => self.input.interpolate([Cell::bare(letter)]),
                digits => self.interpolate_number(0, digits, cx.stores()),
            }
        }
        Ok(())
    }

    /// A sign may stand before or after the `(`, the `[` or the delimiter. After a sign alone comes one digit.
    fn later_size_escape(&mut self, cx: &mut impl Context) -> Flow {
        let mut sign = self.in_name(|reader| reader.sign(cx))?;
        let first = self.in_name(|reader| reader.next(cx))?;
        let amount = match (first.digit(), first.code()) {
            (Some(_), _) if sign == 0 => return self.size_escape(first, cx),
            (Some(digit), _) => Some(digit.into()),
            (_, None | Some(b'\n')) => None,
            (_, Some(opener)) => {
                let delimiter = self.delimiter(if opener == b'[' { b']' } else { opener }, cx.stores());
                if sign == 0 {
                    sign = self.sign(cx)?;
                }
                match opener {
                    b'(' => self
                        .next(cx)?
                        .digit()
                        .zip(self.next(cx)?.digit())
                        .map(|(tens, units)| (10 * tens + units).into()),
                    _ => self.number_before(delimiter, true, cx)?.0.complete(cx.stores()),
                }
            }
        };
        let points = cx.stores().env.fonts().points();
        let wanted = amount.map(|amount: i16| match (sign, amount) {
            (0, 0) => points.previous(),
            (0, _) => amount,
            _ => points.get().saturating_add(sign * amount),
        });
        cx.effects().select_size(wanted.unwrap_or(0));
        Ok(())
    }
}
