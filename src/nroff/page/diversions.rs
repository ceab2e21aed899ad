//! Diversions: finished lines kept in a macro, each with its spacing, to be read again later.

use super::levels::Level;
use crate::message::{Message, Status};
use crate::nroff::cell::{Cell, code};
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::macros::BLOCK;
use crate::nroff::name::Name;
use crate::nroff::registers::{DIVERTED_HEIGHT, DIVERTED_WIDTH};
use crate::units::Length;

impl Formatter<'_> {
    pub fn begin_diversion(&mut self, name: Name, appends: bool) -> Flow {
        const TOO_DEEP: Status = Status(2);
        if self.levels.is_full() {
            let message =
                Message::new("diversions are nested more than four deep").worded("Cannot divert.\n");
            self.report(message.hinted("a keep, display or footnote may not have been ended"))?;
            return Err(self.abandon_with(TOO_DEEP));
        }
        self.store_diverted_text();
        let existing = self.macros.handle(name).filter(|_| appends);
        let destination = Some(existing.unwrap_or_else(|| self.macros.define(name, &[])));
        self.levels.push(Level {
            name: Some(name),
            destination,
            text: Vec::with_capacity(BLOCK),
            ..Level::default()
        });
        Ok(())
    }

    pub fn end_diversion(&mut self) {
        self.store_diverted_text();
        if let Some(ended) = self.levels.pop() {
            self.registers.get(DIVERTED_HEIGHT).value = ended.position.0;
            self.registers.get(DIVERTED_WIDTH).value = ended.widest.0;
        }
    }

    pub fn abandon_diversions(&mut self) {
        self.store_diverted_text();
        self.levels.return_to_page();
    }

    /// V7 stores a spacing of zero as the end of the macro, and so loses all that is diverted after it.
    fn store_diverted_text(&mut self) {
        let level = self.levels.current_mut();
        let text = std::mem::take(&mut level.text);
        let end = text.iter().position(|cell| cell.is_nothing());
        if let Some(destination) = level.destination.take() {
            self.macros.append(destination, &text[..end.unwrap_or(text.len())]);
            level.destination = end.is_none().then_some(destination);
        }
    }

    pub(super) fn advance_diversion(&mut self, spacing: Length) -> Flow {
        let level = self.levels.current_mut();
        let (before, after) = level.take_extra_space();
        for distance in
            [Some(before + spacing), Some(after).filter(|after| !after.is_zero())].into_iter().flatten()
        {
            level.text.extend([Cell::bare(code::SPACING), Cell::number(distance.0), Cell::NEWLINE]);
            level.position += distance;
        }
        let due = level
            .trap
            .filter(|trap| !trap.has_sprung && !trap.position.is_zero() && level.position >= trap.position);
        if let Some(mut trap) = due {
            trap.has_sprung = self.spring(trap.name)?;
            self.page.trap_has_sprung |= trap.has_sprung;
            self.levels.current_mut().trap = Some(trap);
        }
        self.check_storage(0)
    }
}
