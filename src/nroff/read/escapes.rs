//! The escapes, except those that draw.

use std::mem;

use crate::charset::{HALF_NARROW_SPACE, MINUS, NARROW_SPACE, UNPADDABLE_SPACE};
use crate::nroff::alphabet::{self, Plain};
use crate::nroff::cell::{Axis, Cell, code};
use crate::nroff::environment::Fonts;
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::name::Name;
use crate::nroff::numerals::Format;
use crate::nroff::registers::{CHARACTER_TYPE, STRING_BOTTOM, STRING_TOP};
use crate::units::Length;

/// The escapes that are only another way to write one character. They are obeyed in copy mode too.
pub(super) fn character_for(letter: u8) -> Option<u8> {
    Some(match letter {
        b' ' => UNPADDABLE_SPACE,
        b'!' => code::TRANSPARENT,
        b'&' => code::FILLER,
        b'\'' => code::ACUTE,
        b'-' => MINUS,
        b'.' => b'.',
        b':' => code::INERT,
        b'^' => HALF_NARROW_SPACE,
        b'_' => code::UNDERRULE,
        b'`' => code::GRAVE,
        b'c' => code::CONTINUED,
        b'e' => code::PRINTED_ESCAPE,
        b'{' => code::OPEN_BLOCK,
        b'|' => NARROW_SPACE,
        b'}' => code::CLOSE_BLOCK,
        _ => return None,
    })
}

impl Formatter<'_> {
    /// Obeys the escape whose escape character has just been read.
    pub(super) fn escape(&mut self) -> Flow<Option<Cell>> {
        let cell = self.next_uninterpreted()?;
        let Some(letter) = cell.code() else { return Ok(Some(cell)) };
        let escape = self.alphabet.escape().unwrap_or(0);
        let character = character_for(letter).map(|character| cell.with_code(character));
        match letter {
            b'\n' => {}
            b'n' => {
                let direction = self.read_sign()?;
                self.read_escape_name()?.inspect(|&name| self.interpolate_register(name, direction));
            }
            b'*' => self.read_escape_name()?.map_or(Ok(()), |name| self.interpolate_string(name))?,
            b'$' => self.next().and_then(|number| self.interpolate_argument(number))?,
            b'"' => return self.skip_comment().map(Some),
            b't' => return Ok(Some(Cell::bare(b'\t'))),
            b'a' => return Ok(Some(Cell::bare(code::LEADER))),
            b'%' => return Ok(Some(Cell::bare(code::OPTIONAL_HYPHEN))),
            code::ESCAPE => return Ok(Some(cell.with_code(escape))),
            _ if character.is_some() => return Ok(character),
            _ if self.reader.is_copying => {
                self.input.put_ahead(cell);
                return Ok(Some(Cell::bare(escape)));
            }
            _ => return self.formatting_escape(letter, cell),
        }
        Ok(None)
    }

    /// The escapes that copy mode leaves for later.
    fn formatting_escape(&mut self, letter: u8, cell: Cell) -> Flow<Option<Cell>> {
        let half_line = self.metrics.half_line;
        match letter {
            b'(' => {
                let character = self.read_name()?.and_then(alphabet::special_character);
                return Ok(character.map(|character| Cell::new(character, self.env.fonts.style())));
            }
            b'0' => return Ok(Some(self.motion(self.alphabet.width_of_code(b'0')))),
            b'h' => return self.local_motion(Axis::Across),
            b'v' => return self.local_motion(Axis::Down),
            b'd' => return Ok(Some(self.fixed_motion(half_line))),
            b'u' => return Ok(Some(self.fixed_motion(-half_line))),
            b'r' => return Ok(Some(self.fixed_motion(-half_line * 2))),
            b'x' => return self.extra_line_space().map(Some),
            b'z' => return self.zero_width().map(Some),
            b'j' => return Ok(self.read_name_letter()?.map(Cell::place_mark)),
            b'f' => self.read_escape_name().map(|name| self.select_font(name))?,
            b's' => self.skip_size()?,
            b'w' => self.interpolate_width()?,
            b'k' => self.mark_input_position()?,
            b'p' => self.env.line.is_to_spread = true,
            b'l' => self.horizontal_line()?,
            b'L' => self.vertical_line()?,
            b'b' => self.bracket()?,
            b'o' => self.overstrike()?,
            _ => return Ok(Some(cell)),
        }
        Ok(None)
    }

    fn skip_comment(&mut self) -> Flow<Cell> {
        loop {
            self.skip_plain(Plain::TO_READ);
            let cell = self.next_uninterpreted()?;
            if cell.is(b'\n') {
                return Ok(cell);
            }
        }
    }

    /// `direction` is that in which the register is first incremented, if any.
    pub(super) fn interpolate_register(&mut self, name: Name, direction: i16) {
        if name == Name::pair(*b".z") {
            let letters = self.levels.current().name.map(Name::letters).unwrap_or_default();
            self.input.interpolate(letters.map(Cell::bare));
        } else if let Some(value) = self.state_register(name) {
            self.interpolate_number(value, Format::default());
        } else {
            let register = *self.registers.get(name);
            let value = self.register(name);
            *value = value.wrapping_add(register.increment.wrapping_mul(direction));
            let value = *value;
            self.interpolate_number(value, register.format);
        }
    }

    fn interpolate_number(&mut self, value: i16, format: Format) {
        let mut scratch = self.input.scratch();
        format.write(value, &mut |numeral| scratch.push(Cell::bare(numeral)));
    }

    pub(super) fn interpolate_string(&mut self, name: Name) -> Flow {
        let Some(body) = self.macros.text(name) else { return Ok(()) };
        self.input.strings_entered += 1;
        self.input.has_entered_string = true;
        self.enter(body.clone(), self.input.arguments.begin_call())
    }

    #[inline]
    pub(super) fn interpolate_argument(&mut self, number: Cell) -> Flow {
        let length = self.input.interpolate_argument(number.digit().unwrap_or(0));
        self.spend(length)
    }

    /// Without a name, or with `P`, the previous font.
    pub fn select_font(&mut self, name: Option<Name>) {
        let font = name.filter(|&name| name != Name::single(b'P')).map(|name| self.alphabet.font(name));
        if font != Some(None) {
            self.change_fonts(|fonts| fonts.set_or_revert(font.flatten()));
        }
    }

    pub fn change_fonts(&mut self, change: impl FnOnce(&mut Fonts)) {
        change(&mut self.env.fonts);
        self.env.space_width = self.alphabet.width_of_code(b' ');
    }

    /// A sign, or a digit up to 3, may take one digit more. What is looked at and is no digit loses its font.
    fn skip_size(&mut self) -> Flow {
        if let Some(b'+' | b'-' | b'1'..=b'3') = self.next()?.code() {
            let second = self.next()?;
            if second.digit().is_none() {
                self.input.unread(second.without(second.style()));
            }
        }
        Ok(())
    }

    fn mark_input_position(&mut self) -> Flow {
        if let Some(name) = self.read_escape_name()? {
            *self.register(name) = self.reader.position.0;
        }
        Ok(())
    }

    /// `\w`, which also sets the registers for the text's top and bottom.
    fn interpolate_width(&mut self) -> Flow {
        for name in [STRING_TOP, STRING_BOTTOM, CHARACTER_TYPE] {
            *self.register(name) = 0;
        }
        let Some(delimiter) = self.next()?.code() else { return Ok(()) };
        let (position, fonts) = (mem::take(&mut self.reader.position), self.env.fonts);
        self.reader.is_in_escape = false;
        let (mut width, mut baseline) = (Length::ZERO, Length::ZERO);
        while let Some(cell) = self.next_before(delimiter)? {
            width += self.width(cell);
            let height = match cell.as_motion() {
                None => self.metrics.half_line * 2,
                Some((Axis::Across, _)) => continue,
                Some((Axis::Down, distance)) => {
                    baseline -= distance;
                    Length::ZERO
                }
            };
            let bottom = &mut self.registers.get(STRING_BOTTOM).value;
            *bottom = baseline.0.min(*bottom);
            let top = &mut self.registers.get(STRING_TOP).value;
            *top = (baseline + height).0.max(*top);
            if !cell.is_motion() {
                width += self.take_plain_before([delimiter; 2]).1;
            }
        }
        self.interpolate_number(width.0, Format::default());
        (self.reader.position, self.reader.is_in_escape) = (position, true);
        self.change_fonts(|changed| *changed = fonts);
        Ok(())
    }

    /// `\h` and `\v`. The delimiters can be any two characters.
    fn local_motion(&mut self, axis: Axis) -> Flow<Option<Cell>> {
        match axis {
            Axis::Across => self.reader.scale.default_unit = self.metrics.em,
            Axis::Down => self.reader.scale.set_vertical(self.env.vertical_spacing.get()),
        }
        self.next()?;
        let distance = Length(self.read_expression()?.value());
        let motion = self.motion(distance.rounded_to(self.step_along(self.reader.scale.axis)));
        self.next()?;
        self.reader.scale.end_escape();
        Ok((!distance.is_zero()).then_some(motion))
    }

    fn fixed_motion(&mut self, distance: Length) -> Cell {
        self.reader.scale.axis = Axis::Across;
        Cell::motion(Axis::Down, distance)
    }

    fn extra_line_space(&mut self) -> Flow<Cell> {
        self.next()?;
        let distance = self.read_escape_length(self.env.vertical_spacing.get(), Axis::Down)?;
        self.next()?;
        let [first, second] = Cell::extra_space(distance);
        self.input.put_ahead(second);
        Ok(first)
    }
}
