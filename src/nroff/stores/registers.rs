//! The number registers that a document can set.

use crate::nroff::vocabulary::{Format, Name, NameIndex};

pub const PAGE_NUMBER: Name = Name::single(b'%');
pub const LINE_NUMBER: Name = Name::pair(*b"ln");
pub const DIVERTED_HEIGHT: Name = Name::pair(*b"dn");
pub const DIVERTED_WIDTH: Name = Name::pair(*b"dl");
pub const CHARACTER_TYPE: Name = Name::pair(*b"ct");
pub const STRING_TOP: Name = Name::pair(*b"st");
pub const STRING_BOTTOM: Name = Name::pair(*b"sb");
/// The year, the month, the day, and the day of the week.
pub const DATE: [Name; 4] = [Name::pair(*b"yr"), Name::pair(*b"mo"), Name::pair(*b"dy"), Name::pair(*b"dw")];

/// These three have their formats and increments here, and their values in the layers that count them.
pub const PAGE_POSITION: Name = Name::pair(*b"nl");
pub const INPUT_POSITION: Name = Name::pair(*b"hp");
pub const LINES_READ: Name = Name::pair(*b"c.");

/// These registers, and those of the date, can be set but not removed.
const PREDEFINED: [Name; 10] = [
    PAGE_NUMBER,
    LINE_NUMBER,
    DIVERTED_HEIGHT,
    DIVERTED_WIDTH,
    CHARACTER_TYPE,
    STRING_TOP,
    STRING_BOTTOM,
    PAGE_POSITION,
    INPUT_POSITION,
    LINES_READ,
];

#[derive(Clone, Copy, Default)]
pub struct Register {
    pub value: i32,
    pub increment: i32,
    pub format: Format,
}

pub struct Registers {
    places: NameIndex,
    /// A register that has been removed keeps its place.
    registers: Vec<Option<Register>>,
}

impl Registers {
    pub fn new() -> Self {
        let mut registers = Self { places: NameIndex::default(), registers: Vec::with_capacity(128) };
        for name in PREDEFINED.into_iter().chain(DATE) {
            registers.entry(name);
        }
        registers
    }

    /// Finds a register, and creates it if it has not been named before.
    #[inline]
    pub fn entry(&mut self, name: Name) -> &mut Register {
        let place = self.places.get(name).unwrap_or_else(|| self.add_place(name));
        self.registers[place].get_or_insert_default()
    }

    #[cold]
    fn add_place(&mut self, name: Name) -> usize {
        self.places.set(name, Some(self.registers.len()));
        self.registers.push(None);
        self.registers.len() - 1
    }

    /// The value, if the register exists and is written in plain digits.
    #[inline]
    pub fn decimal(&self, name: Name) -> Option<i32> {
        let register = self.registers.get(self.places.get(name)?)?.as_ref()?;
        (register.format == Format::default()).then_some(register.value)
    }

    pub fn exists(&self, name: Name) -> bool {
        self.places.get(name).is_some_and(|place| self.registers[place].is_some())
    }

    /// Makes `new` a second name of the register.
    pub fn alias(&mut self, new: Name, old: Name) {
        if self.exists(old) && self.places.get(new).is_none_or(Self::is_documents) {
            self.places.set(new, self.places.get(old));
        }
    }

    pub fn rename(&mut self, old: Name, new: Name) {
        if self.exists(old) && old != new && self.places.get(old).is_some_and(Self::is_documents) {
            self.alias(new, old);
            self.places.set(old, None);
        }
    }

    fn is_documents(place: usize) -> bool {
        place >= PREDEFINED.len() + DATE.len()
    }

    pub fn remove(&mut self, name: Name) {
        if let Some(place) = self.places.get(name).filter(|&place| Self::is_documents(place)) {
            self.registers[place] = None;
        }
    }

    /// The value of `\n(.R`, which still counts down from the room that there was in 1979 (V7 n4.c, setn).
    pub fn room(&self) -> i16 {
        const ROOM: i16 = 200;
        ROOM.wrapping_sub(self.registers.iter().flatten().count() as i16)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_documents_own_registers_can_be_removed() {
        let (mut registers, own) = (Registers::new(), Name::single(b'a'));
        for name in [own, PAGE_NUMBER] {
            registers.entry(name).value = 7;
            registers.remove(name);
        }
        assert_eq!([own, PAGE_NUMBER].map(|name| registers.decimal(name)), [None, Some(7)]);
    }
}
