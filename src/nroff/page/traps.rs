//! Traps: macros that are called when the text reaches a place on the page.

use crate::message::{Message, Status};
use crate::nroff::formatter::{Flow, Formatter, Stop};
use crate::nroff::name::Name;
use crate::units::Length;

#[derive(Clone, Copy)]
struct Trap {
    /// From the bottom of the page if negative.
    place: Length,
    name: Name,
}

impl Trap {
    fn position(self, page_length: Length) -> Length {
        if self.place.is_negative() { page_length + self.place } else { self.place }
    }
}

/// Of two traps in one place, only the one in the earlier slot springs.
#[derive(Default)]
pub struct Traps(Vec<Option<Trap>>);

impl Traps {
    const MAX: usize = 20;

    fn iter(&self) -> impl Iterator<Item = Trap> {
        self.0.iter().flatten().copied()
    }

    fn slot(&mut self, matches: impl Fn(Option<Trap>) -> bool) -> Option<&mut Option<Trap>> {
        self.0.iter_mut().find(|slot| matches(**slot))
    }

    /// Replaces the trap at `place`, or without a name removes it. False if there is no room.
    pub fn plant(&mut self, place: Length, name: Option<Name>) -> bool {
        let new = name.map(|name| Trap { place, name });
        if let Some(slot) = self.slot(|trap| trap.is_some_and(|trap| trap.place == place)) {
            *slot = new;
        } else if let Some(slot) = self.slot(|trap| trap.is_none()) {
            *slot = new;
        } else if self.0.len() < Self::MAX {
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

    /// To the next trap below `position`, or to the end of the page.
    fn distance_from(&self, position: Length, page_length: Length) -> Length {
        let distances = self.iter().map(|trap| trap.position(page_length) - position);
        distances.filter(|distance| distance.is_positive()).fold(page_length - position, Length::min)
    }
}

impl Formatter<'_> {
    pub fn distance_to_trap(&self) -> Length {
        let level = self.levels.current();
        if self.levels.is_diverting() {
            let distance = level.trap.map(|trap| trap.position - level.position);
            distance.filter(|distance| distance.is_positive()).unwrap_or(Length::MAX)
        } else {
            self.page.traps.distance_from(level.position, self.page.length)
        }
    }

    /// Springs the first trap within `distance` below `from`. Any return to the very top springs the trap there.
    pub(super) fn spring_trap_passed(&mut self, from: Length, distance: Length) -> Flow {
        self.page.trap_has_sprung = false;
        let (traps, page_length) = (&self.page.traps, self.page.length);
        let trap = if (from + distance).is_zero() {
            traps.iter().find(|trap| trap.place.is_zero())
        } else {
            let to_trap = traps.distance_from(from, page_length);
            if to_trap > distance {
                return Ok(());
            }
            let trap = traps.iter().find(|trap| trap.position(page_length) == from + to_trap);
            Some(trap.ok_or_else(|| self.lose_place())?)
        };
        if let Some(trap) = trap {
            self.page.trap_has_sprung = self.spring(trap.name)?;
        }
        Ok(())
    }

    /// The position has wrapped around sixteen bits.
    #[cold]
    fn lose_place(&mut self) -> Stop {
        const TRAP_BOTCH: Status = Status(251);
        self.ending.status.0 |= TRAP_BOTCH.0;
        let message =
            Message::new("the place on the page has overflowed").hinted("a page is at most 136 inches long");
        self.interrupt_with(message.worded("Trap botch.\n")).err().unwrap_or(Stop::Finished)
    }
}
