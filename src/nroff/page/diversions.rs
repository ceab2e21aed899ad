//! Diversions: finished lines kept in a macro, each with its spacing, to be read again later.

use std::mem;

use super::Page;
use super::level::{DiversionTrap, Level};
use crate::nroff::stores::registers::{DIVERTED_HEIGHT, DIVERTED_WIDTH};
use crate::nroff::stores::{BLOCK, Macros, Stores};
use crate::nroff::vocabulary::{Length, Name};

impl Page {
    #[inline]
    pub fn is_diverting(&self) -> bool {
        !self.outer.is_empty()
    }

    pub fn diversion(&self) -> Option<Name> {
        self.level.name
    }

    pub fn diverted_cells(&self) -> usize {
        self.level.text.len()
    }

    /// Whether `name` is a diversion that is still open, and has more than a block of text. If such a diversion is
    /// called, the original reads on from its whole blocks into stale memory (V7 n3.c, wbf), so we end it first.
    #[inline]
    pub fn is_in_long_diversion(&self, name: Name, macros: &Macros) -> bool {
        self.level.text.len() >= BLOCK
            && self.level.destination.is_some_and(|open| macros.handle(name) == Some(open))
    }

    /// Whether `.di` alone has anything to end.
    pub fn has_diversions(&self) -> bool {
        self.is_diverting() || !self.abandoned.is_empty()
    }

    pub fn can_divert(&self, stores: &Stores) -> bool {
        self.outer.len() + self.abandoned.len() < stores.dialect().room.diversions
    }

    pub fn begin_diversion(&mut self, name: Name, appends: bool, macros: &mut Macros) {
        self.level.store_text(macros);
        self.take_up_abandoned();
        let existing = macros.handle(name).filter(|_| appends);
        let destination = Some(existing.unwrap_or_else(|| macros.define(name, &[])));
        self.push(Level {
            name: Some(name),
            destination,
            text: Vec::with_capacity(BLOCK),
            ..Level::default()
        });
    }

    pub fn end_diversion(&mut self, stores: &mut Stores) {
        self.level.store_text(&mut stores.macros);
        self.take_up_abandoned();
        if let Some(outer) = self.outer.pop() {
            let ended = mem::replace(&mut self.level, outer);
            stores.registers.entry(DIVERTED_HEIGHT).value = ended.position.0.into();
            stores.registers.entry(DIVERTED_WIDTH).value = ended.widest.0.into();
        }
    }

    /// Goes back to the page. The diversions stay open, and a later `.di` finds them so (V7 n2.c, done).
    pub fn abandon_diversions(&mut self, macros: &mut Macros) {
        self.level.store_text(macros);
        while let Some(outer) = self.outer.pop() {
            self.abandoned.push(mem::replace(&mut self.level, outer));
        }
    }

    fn take_up_abandoned(&mut self) {
        while let Some(level) = self.abandoned.pop() {
            self.push(level);
        }
    }

    fn push(&mut self, level: Level) {
        self.outer.push(mem::replace(&mut self.level, level));
    }

    pub fn set_diversion_trap(&mut self, trap: Option<(Length, Name)>) {
        self.level.trap = trap.map(|(position, name)| DiversionTrap { position, name, has_sprung: false });
    }

    /// A diversion's trap stays due until it has had a macro to call.
    pub fn note_trap_sprung(&mut self) {
        if let Some(trap) = self.level.trap.as_mut().filter(|_| !self.outer.is_empty()) {
            trap.has_sprung = true;
        }
    }
}
