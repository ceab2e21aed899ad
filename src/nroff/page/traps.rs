//! Traps: macros that are called when the text reaches a place on the page.

use super::Due;
use crate::nroff::vocabulary::{Length, Name, Room};

#[derive(Clone, Copy)]
struct Trap {
    /// A negative place is measured from the bottom of the page.
    place: Length,
    name: Name,
}

impl Trap {
    fn position(self, page_length: Length) -> Length {
        if self.place.is_negative() { page_length + self.place } else { self.place }
    }
}

/// Of two traps in one place, only the one in the earlier slot springs (V7 n7.c, findn1).
#[derive(Default)]
pub struct Traps(Vec<Option<Trap>>);

impl Traps {
    fn iter(&self) -> impl Iterator<Item = Trap> {
        self.0.iter().flatten().copied()
    }

    fn slot(&mut self, matches: impl Fn(Option<Trap>) -> bool) -> Option<&mut Option<Trap>> {
        self.0.iter_mut().find(|slot| matches(**slot))
    }

    /// Replaces the trap at `place`, or without a name removes it. False if there is no room.
    pub fn plant(&mut self, place: Length, name: Option<Name>, room: &Room) -> bool {
        let new = name.map(|name| Trap { place, name });
        if let Some(slot) = self.slot(|trap| trap.is_some_and(|trap| trap.place == place)) {
            *slot = new;
        } else if let Some(slot) = self.slot(|trap| trap.is_none()) {
            *slot = new;
        } else if self.0.len() < room.traps {
            self.0.push(new);
        } else {
            return false;
        }
        true
    }

    pub fn has(&self, name: Name) -> bool {
        self.iter().any(|trap| trap.name == name)
    }

    /// Moves the first trap for `name`, or without a place removes it.
    pub fn relocate(&mut self, name: Name, place: Option<Length>) {
        if let Some(slot) = self.slot(|trap| trap.is_some_and(|trap| trap.name == name)) {
            *slot = place.map(|place| Trap { place, name });
        }
    }

    /// The distance to the next trap below `position`, or to the end of the page.
    pub(super) fn distance_from(&self, position: Length, page_length: Length) -> Length {
        let distances = self.iter().map(|trap| trap.position(page_length) - position);
        distances.filter(|distance| distance.is_positive()).fold(page_length - position, Length::min)
    }

    /// The first trap within `distance` below `from`. Any return to the very top springs the trap there
    /// (V7 n7.c, newline).
    #[inline]
    pub(super) fn passed(&self, from: Length, distance: Length, page_length: Length) -> Due {
        let due = |trap: Trap| Due::Trap(trap.name);
        if (from + distance).is_zero() {
            return self.iter().find(|trap| trap.place.is_zero()).map_or(Due::Nothing, due);
        }
        match self.distance_from(from, page_length) {
            to_trap if to_trap > distance => Due::Nothing,
            to_trap => self
                .iter()
                .find(|trap| trap.position(page_length) == from + to_trap)
                .map_or(Due::Overflow, due),
        }
    }
}
