//! The escapes, except those that draw or measure.

use super::later::Obeyed;
use super::{Context, Reader};
use crate::charset::{HALF_NARROW_SPACE, MINUS, NARROW_SPACE};
use crate::nroff::input::Kind;
use crate::nroff::stores::{Characters, Class, Measure, special_character};
use crate::nroff::vocabulary::{Axis, Cell, Flow, Length, Name, code};

/// The escapes that are only another way to write one character. They are obeyed in copy mode too.
#[inline]
pub(super) fn character_for(letter: u8, characters: &Characters) -> Option<u8> {
    Some(match letter {
        b' ' => characters.unpaddable_space(),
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

impl Reader {
    /// Obeys the escape whose escape character has just been read.
    pub(super) fn escape(&mut self, cx: &mut impl Context) -> Flow<Option<Cell>> {
        let cell = self.next_raw(cx)?;
        let Some(letter) = cell.code() else { return Ok(Some(cell)) };
        let escape = cx.stores().characters.escape().unwrap_or(0);
        let character =
            character_for(letter, &cx.stores().characters).map(|character| cell.with_code(character));
        if cx.dialect().has_more_escapes
            && let Obeyed::With(cell) = self.later_escape(letter, cell, cx)?
        {
            return Ok(cell);
        }
        match letter {
            b'\n' => self.has_joined_lines = true,
            b'n' => self.register_escape(cx)?,
            b'*' => self.escape_name(cx)?.map_or(Ok(()), |name| self.interpolate_string(name, cx))?,
            b'$' => self.next(cx).and_then(|number| self.interpolate_argument(number, cx))?,
            b'"' => return self.skip_comment(cx).map(Some),
            b't' => return Ok(Some(Cell::bare(b'\t'))),
            b'a' => return Ok(Some(Cell::bare(code::LEADER))),
            b'%' => return Ok(Some(Cell::bare(code::OPTIONAL_HYPHEN))),
            code::ESCAPE => return Ok(Some(cell.with_code(escape))),
            _ if character.is_some() => return Ok(character),
            _ if self.is_copying => {
                self.input.put_ahead(cell);
                return Ok(Some(Cell::bare(escape)));
            }
            _ => return self.formatting_escape(letter, cell, cx),
        }
        Ok(None)
    }

    /// The escapes that copy mode leaves for later.
    fn formatting_escape(&mut self, letter: u8, cell: Cell, cx: &mut impl Context) -> Flow<Option<Cell>> {
        let half_height = cx.stores().env.fonts().size().half_height;
        match letter {
            b'(' => {
                let character = self.short_name(cx)?.and_then(special_character);
                return Ok(character.map(|character| Cell::new(character, cx.stores().env.fonts().style())));
            }
            b'0' => {
                self.note_character_type(Cell::bare(b'0'), &mut cx.effects());
                return Ok(Some(self.motion(cx.stores().width_of(b'0'))));
            }
            b'h' => return self.local_motion(Axis::Across, cx),
            b'v' => return self.local_motion(Axis::Down, cx),
            // A terminal that drops one half of the pair would add the other to its next line feed.
            b'd' | b'u'
                if cx.dialect().drops_half_lines_in_pairs
                    && half_height < cx.stores().metrics().local_vertical_step =>
            {
                return Ok(Some(self.fixed_motion(Length::ZERO)));
            }
            b'd' => return Ok(Some(self.fixed_motion(half_height))),
            b'u' => return Ok(Some(self.fixed_motion(-half_height))),
            b'r' => return Ok(Some(self.fixed_motion(-half_height * 2))),
            b'x' => return self.extra_line_space(cx).map(Some),
            b'z' => return self.zero_width(cx).map(Some),
            b'j' => return Ok(self.name_letter(cx)?.map(Cell::place_mark)),
            b'f' => self.escape_name(cx).map(|name| cx.effects().select_font(name))?,
            b's' => self.next(cx).and_then(|first| self.size_escape(first, cx))?,
            b'w' => self.interpolate_width(cx)?,
            b'k' => self.mark_input_position(cx)?,
            b'p' => cx.spread_line(),
            b'l' => self.horizontal_line(cx)?,
            b'L' => self.vertical_line(cx)?,
            b'b' => self.bracket(cx)?,
            b'o' => self.overstrike(cx)?,
            _ => return Ok(Some(cell)),
        }
        Ok(None)
    }

    pub(super) fn skip_comment(&mut self, cx: &mut impl Context) -> Flow<Cell> {
        loop {
            self.skip_run(Class::COPIED, cx.stores());
            let cell = self.next_raw(cx)?;
            if cell.is(b'\n') {
                return Ok(cell);
            }
        }
    }

    /// Obeys `\n`. If the first cell is not a sign, it is put back [stripped](Cell::stripped). If it is an `f`, troff
    /// has already read one cell more in search of a ligature, and that cell comes out before the number
    /// (V7 n4.c, setn).
    fn register_escape(&mut self, cx: &mut impl Context) -> Flow {
        let first = self.next(cx)?;
        let direction = i16::from(first.is(b'+')) - i16::from(first.is(b'-'));
        if direction == 0 {
            self.input.unread(first.stripped());
        }
        if let Some(name) = self.escape_name(cx)? {
            self.interpolate_register(name, direction, cx);
        }
        Ok(())
    }

    pub(super) fn interpolate_string(&mut self, name: Name, cx: &mut impl Context) -> Flow {
        let Some(body) = cx.stores().macros.text(name).cloned() else { return Ok(()) };
        let kind = if cx.dialect().strings_share_arguments { Kind::String } else { Kind::Macro(name) };
        self.input.enter_text(kind, body, cx.budget())
    }

    #[inline]
    pub(super) fn interpolate_argument(&mut self, number: Cell, cx: &mut impl Context) -> Flow {
        let length = self.input.interpolate_argument(number.digit().unwrap_or(0).into());
        cx.budget().spend(length)
    }

    /// Obeys `\s`. A sign, or a digit up to 3, may be followed by one digit more. A cell that turns out not to be that
    /// digit is put back [stripped](Cell::stripped) (V7 n6.c, setps).
    pub(super) fn size_escape(&mut self, first: Cell, cx: &mut impl Context) -> Flow {
        let mut second = None;
        if let Some(b'+' | b'-' | b'1'..=b'3') = first.code() {
            let next = self.next(cx)?;
            second = next.digit().map(i16::from);
            if second.is_none() {
                self.input.unread(if cx.dialect().takes_any_size { next } else { next.stripped() });
            }
        }
        let points = cx.stores().env.fonts().points();
        let wanted = match (first.digit().map(i16::from), second) {
            (Some(0), _) => points.previous(),
            (Some(tens), Some(units)) => 10 * tens + units,
            (Some(units), None) => units,
            (None, Some(step)) => points.get().wrapping_add(if first.is(b'-') { -step } else { step }),
            (None, None) => return Ok(()),
        };
        cx.effects().select_size(wanted);
        Ok(())
    }

    fn mark_input_position(&mut self, cx: &mut impl Context) -> Flow {
        if let Some(name) = self.escape_name(cx)? {
            self.set_register(name, self.position.0.into(), cx);
        }
        Ok(())
    }

    /// `\h` and `\v`. The delimiters can be any two characters (V7 n6.c, mot).
    fn local_motion(&mut self, axis: Axis, cx: &mut impl Context) -> Flow<Option<Cell>> {
        let env = &cx.stores().env;
        match axis {
            Axis::Across => self.scale.default_unit = env.fonts().size().em,
            Axis::Down => self.scale.set_vertical(env.get(Measure::VerticalSpacing)),
        }
        self.next(cx)?;
        let distance = Length(self.expression(cx)?.so_far(cx.stores()));
        let motion = self.motion(distance.rounded_to(cx.stores().metrics().local_step(self.scale.axis)));
        self.next(cx)?;
        self.scale.end_escape();
        Ok((!distance.is_zero()).then_some(motion))
    }

    fn fixed_motion(&mut self, distance: Length) -> Cell {
        self.scale.axis = Axis::Across;
        Cell::motion(Axis::Down, distance)
    }

    fn extra_line_space(&mut self, cx: &mut impl Context) -> Flow<Cell> {
        self.next(cx)?;
        let distance = self.escape_length(Axis::Down, cx)?;
        self.next(cx)?;
        let [first, second] = Cell::extra_space(cx.stores().metrics().quantise(distance, Axis::Down));
        self.input.put_ahead(second);
        Ok(first)
    }
}
