//! Reads and sets registers. Those that tell of the input are the reader's own.

use super::{Context, Reader};
use crate::nroff::stores::Stores;
use crate::nroff::stores::registers::{INPUT_POSITION, LINES_READ, PAGE_POSITION};
use crate::nroff::vocabulary::{Cell, Format, Length, Name};

const DIVERSION: Name = Name::pair(*b".z");

impl Reader {
    /// The value of a register that can be set.
    #[inline]
    pub fn register(&self, name: Name, cx: &mut impl Context) -> i32 {
        match name {
            INPUT_POSITION => self.position.0.into(),
            LINES_READ => self.lines_read(cx.stores()),
            PAGE_POSITION => cx.page_position_mut().0.into(),
            _ => cx.effects().register(name).value,
        }
    }

    #[inline]
    pub fn set_register(&mut self, name: Name, value: i32, cx: &mut impl Context) {
        let dialect = cx.dialect();
        let (value, length) = (dialect.stored(value), Length(dialect.narrowed(value)));
        match name {
            INPUT_POSITION => self.position = length,
            LINES_READ => self.input.set_lines_read(value),
            PAGE_POSITION => *cx.page_position_mut() = length,
            _ => cx.effects().register(name).value = value,
        }
    }

    /// With a `sign`, 1 or -1, the number is added to the register or taken from it.
    #[inline(always)]
    pub fn change_register(&mut self, name: Name, sign: i16, number: i32, cx: &mut impl Context) {
        let present = if sign == 0 { 0 } else { self.register(name, cx) };
        self.set_register(
            name,
            if sign < 0 { present.wrapping_sub(number) } else { present.wrapping_add(number) },
            cx,
        );
    }

    pub fn lines_read(&self, stores: &Stores) -> i32 {
        stores.dialect().stored(self.input.lines_read())
    }

    /// The value of a read-only register.
    #[inline]
    pub fn state_register(&self, name: Name, cx: &impl Context) -> Option<i32> {
        let letter = match name.letters() {
            Some([b'.', letter]) => letter,
            Some(_) => return None,
            None => {
                return cx
                    .later_register(cx.stores().names.long_spelling(name).filter(|name| name[0] == b'.')?);
            }
        };
        match letter {
            b'$' => Some(self.input.argument_count() as i32),
            b'c' => Some(self.lines_read(cx.stores())),
            b'w' => Some(self.last_width.0.into()),
            _ if cx.dialect().has_more_registers => {
                cx.later_register(&[b'.', letter]).or_else(|| cx.state_register(letter).map(i32::from))
            }
            _ => cx.state_register(letter).map(i32::from),
        }
    }

    /// The value of a read-only register that holds a name, or `None` if this is no such register.
    fn name_register(name: Name, cx: &impl Context) -> Option<Option<Name>> {
        let stores = cx.stores();
        match stores.names.long_spelling(name) {
            None => (name == DIVERSION).then(|| cx.diversion()),
            Some(b".ev") => Some(Some(stores.environment_name())),
            Some(b".fn") => Some(Some(stores.characters.fonts().name(stores.env.fonts().current()))),
            Some(b".fam") => Some(Some(Name::single(b'T'))),
            Some(_) => None,
        }
    }

    pub(super) fn has_register(&self, name: Name, cx: &impl Context) -> bool {
        cx.stores().registers.exists(name)
            || self.state_register(name, cx).is_some()
            || Self::name_register(name, cx).is_some()
    }

    /// Makes a register's value the next thing to be read. A `direction` of 1 or -1 first increments or decrements it.
    pub(super) fn interpolate_register(&mut self, name: Name, direction: i16, cx: &mut impl Context) {
        if let Some(held) = Self::name_register(name, cx) {
            let spelling = held.map(|name| cx.stores().names.spelling(name));
            self.input.interpolate(spelling.into_iter().flatten().map(Cell::bare));
        } else if let Some(value) = self.state_register(name, cx) {
            self.interpolate_number(value, Format::default(), cx.stores());
        } else {
            let register = *cx.effects().register(name);
            if direction != 0 {
                self.change_register(name, direction, register.increment, cx);
            }
            self.interpolate_number(self.register(name, cx), register.format, cx.stores());
        }
    }

    pub(super) fn interpolate_number(&mut self, value: i32, format: Format, stores: &Stores) {
        let mut scratch = self.input.write_scratch();
        format.write(value, stores.dialect(), &mut |numeral| scratch.push(Cell::bare(numeral)));
        self.input.read_scratch();
    }
}
