//! Number registers: those that a document sets, and those that show the formatter's state.

use super::formatter::Formatter;
use super::name::{self, Name};
use super::numerals::Format;
use super::options::Date;

pub const PAGE_NUMBER: Name = Name::single(b'%');
pub const LINE_NUMBER: Name = Name::pair(*b"ln");
pub const DIVERTED_HEIGHT: Name = Name::pair(*b"dn");
pub const DIVERTED_WIDTH: Name = Name::pair(*b"dl");
pub const CHARACTER_TYPE: Name = Name::pair(*b"ct");
pub const STRING_TOP: Name = Name::pair(*b"st");
pub const STRING_BOTTOM: Name = Name::pair(*b"sb");

/// These can be set, but not removed.
const PREDEFINED: [&[u8; 2]; 14] =
    [b"%\0", b"nl", b"yr", b"hp", b"ct", b"dn", b"mo", b"dy", b"dw", b"ln", b"dl", b"st", b"sb", b"c."];
/// The room that the original had, from which `\n(.R` still counts down.
const ROOM_IN_1979: i16 = 200;

/// Whether the register tells of the input line itself, or may hold more than a number.
pub fn depends_on_reading(name: Name) -> bool {
    matches!(&name.letters(), b"hp" | b".w" | b".z")
}

/// Whether the register is no more than a number that has been set.
pub fn is_stored(name: Name) -> bool {
    !matches!(&name.letters(), [b'.', _] | b"nl" | b"hp" | b"c.")
}

/// Sending a line moves down the page and counts, and its `\j` may set any register of one letter.
pub fn may_change_at_break(name: Name) -> bool {
    matches!(&name.letters(), [b'.', _] | [_, 0] | b"nl" | b"ln")
}

#[derive(Clone, Copy, Default)]
pub struct Register {
    pub value: i16,
    pub increment: i16,
    pub format: Format,
}

pub struct Registers {
    /// For each name, one more than its place in `registers`.
    places: Box<[u16; Name::COUNT]>,
    /// A register that has been removed keeps its place.
    registers: Vec<Option<Register>>,
}

impl Registers {
    pub fn new() -> Self {
        let mut registers = Self { places: name::table(), registers: Vec::with_capacity(128) };
        for name in PREDEFINED {
            registers.get(Name::pair(*name));
        }
        registers
    }

    pub fn set_date(&mut self, date: Date) {
        for (name, value) in [b"yr", b"mo", b"dy", b"dw"].into_iter().zip(date.register_values()) {
            self.get(Name::pair(*name)).value = value;
        }
    }

    /// A register comes to be when it is first named.
    pub fn get(&mut self, name: Name) -> &mut Register {
        let place = &mut self.places[name.index()];
        if *place == 0 {
            self.registers.push(None);
            *place = self.registers.len() as u16;
        }
        self.registers[usize::from(*place) - 1].get_or_insert_default()
    }

    /// The value, if the register exists and is written in plain digits.
    #[inline(always)]
    pub fn decimal(&self, name: Name) -> Option<i16> {
        let register =
            self.registers.get(usize::from(self.places[name.index()]).wrapping_sub(1))?.as_ref()?;
        (register.format == Format::default()).then_some(register.value)
    }

    pub fn remove(&mut self, name: Name) {
        let place = usize::from(self.places[name.index()]);
        if place > PREDEFINED.len() {
            self.registers[place - 1] = None;
        }
    }

    fn room(&self) -> i16 {
        ROOM_IN_1979 - self.registers.iter().flatten().count() as i16
    }
}

impl Formatter<'_> {
    /// The value of a register that can be set. Three of them are the formatter's own counters.
    #[inline]
    pub fn register(&mut self, name: Name) -> &mut i16 {
        match &name.letters() {
            b"nl" => &mut self.levels.page_mut().position.0,
            b"hp" => &mut self.reader.position.0,
            b"c." => &mut self.reader.lines_read,
            _ => &mut self.registers.get(name).value,
        }
    }

    /// The value that `\n` would give, if it would give that in plain digits and create no register.
    #[inline(always)]
    pub fn decimal_register(&self, name: Name) -> Option<i16> {
        if name.letters()[0] == b'.'
            && let Some(value) = self.state_register(name)
        {
            return Some(value);
        }
        let stored = self.registers.decimal(name)?;
        Some(match &name.letters() {
            b"nl" => self.levels.page().position.0,
            b"c." => self.reader.lines_read,
            _ => stored,
        })
    }

    pub fn page_number(&mut self) -> i16 {
        self.registers.get(PAGE_NUMBER).value
    }

    /// The value of a read-only register.
    pub fn state_register(&self, name: Name) -> Option<i16> {
        let [b'.', letter] = name.letters() else { return None };
        let (env, level) = (&self.env, self.levels.current());
        Some(match letter {
            b'$' => self.input.argument_count() as i16,
            b'A' => 1,
            b'H' => self.metrics.horizontal_step.0,
            b'L' => env.line_spacing.get(),
            b'P' => self.page.selection.register_value(),
            b'R' => self.registers.room(),
            b'T' => self.options.tables_named,
            b'V' => self.metrics.vertical_step.0,
            b'a' => self.levels.last_extra_space.0,
            b'c' => self.reader.lines_read,
            b'd' => level.position.0,
            b'f' => i16::from(env.fonts.current().0) + 1,
            b'h' => level.high_water.0,
            b'i' => env.indent.get().0,
            b'j' => env.adjustment.register_value(),
            b'k' => env.line.width.0,
            b'l' => env.line_length.get().0,
            b'n' => env.last_line_width.0,
            b'o' => self.page.offset.get().0,
            b'p' => self.page.length.0,
            b's' => 10,
            b't' => self.distance_to_trap().0,
            b'u' => env.fill_requests,
            b'v' => env.vertical_spacing.get().0,
            b'w' => self.reader.last_width.0,
            b'x' => env.line.room.0,
            b'y' => env.line.indent.0,
            _ => return None,
        })
    }
}
