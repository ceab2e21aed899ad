//! The way down the page: lines advance, traps spring, and pages turn.

mod diversions;
mod levels;
mod selection;
mod traps;

pub use levels::Levels;
pub use selection::PageSelection;
pub use traps::Traps;

use super::environment::Revertible;
use super::formatter::{Flow, Formatter};
use super::options::Options;
use super::read::Unit;
use super::registers::PAGE_NUMBER;
use crate::limits::Limit;
use crate::message::Message;
use crate::units::Length;

pub struct Page {
    pub length: Length,
    pub offset: Revertible<Length>,
    pub next_number: Option<i16>,
    pub selection: PageSelection,
    pub traps: Traps,
    /// The last advance sprang a trap, whose macro is now waiting to be read.
    pub trap_has_sprung: bool,
    /// What `.sv` could not fit.
    pub saved_space: Length,
    /// The page is being ejected, from this depth in the input stack.
    ejection: Option<usize>,
    pages_begun: usize,
    pages_since_pause: i16,
}

impl Page {
    pub const USUAL_LENGTH: Length = Length(Length::INCH.0 * 11);

    pub fn new(options: &Options) -> Self {
        Self {
            length: Self::USUAL_LENGTH,
            offset: Revertible::default(),
            next_number: Some(options.first_page_number),
            selection: options.selection.clone(),
            traps: Traps::default(),
            trap_has_sprung: false,
            saved_space: Length::ZERO,
            ejection: None,
            pages_begun: 0,
            pages_since_pause: -1,
        }
    }

    pub fn is_ejecting(&self) -> bool {
        self.ejection.is_some()
    }
}

impl Formatter<'_> {
    pub fn is_before_first_page(&self) -> bool {
        !self.levels.is_diverting() && self.levels.current().position == Levels::BEFORE_FIRST_PAGE
    }

    /// Begins a line of text or a title.
    pub fn begin_output_line(&mut self) {
        self.levels.current_mut().ignores_space = false;
        if !self.levels.is_diverting() {
            self.put_motion(self.page.offset.get());
        }
    }

    pub fn end_text_line(&mut self) -> Flow {
        self.advance(self.env.vertical_spacing.get())?;
        let level = self.levels.current_mut();
        level.high_water = level.high_water.max(level.position);
        Ok(())
    }

    /// Ends the output line, which may be empty, `spacing` below the one before.
    pub fn advance(&mut self, spacing: Length) -> Flow {
        const LINE: usize = 10;
        self.spend(LINE)?;
        let spacing = self.reader.diverted_spacing.take().unwrap_or(spacing);
        if self.levels.is_diverting() {
            return self.advance_diversion(spacing);
        }
        let page = self.levels.page_mut();
        let (from, distance) = (page.position, page.extra_before + spacing + page.extra_after);
        page.position += distance;
        if self.page.selection.is_printing() {
            self.type_line(spacing)?;
        } else {
            self.levels.page_mut().take_extra_space();
        }
        if from + distance >= self.page.length {
            self.begin_page()
        } else {
            self.spring_trap_passed(from, distance)
        }
    }

    pub fn begin_page(&mut self) -> Flow {
        let page = self.levels.page_mut();
        (page.position, page.high_water, self.page.ejection) = (Length::ZERO, Length::ZERO, None);
        self.stop_if_finished()?;
        self.page.pages_begun += 1;
        if self.page.pages_begun > self.policy.limits.pages {
            return Err(self.exceed(Limit::Pages));
        }
        let previous = self.page_number();
        let number = self.page.next_number.take().unwrap_or(previous.wrapping_add(1));
        self.registers.get(PAGE_NUMBER).value = number;
        self.page.selection.turn(previous, number, self.options.edition).inspect_err(|_| {
            if previous == PageSelection::USUAL_LAST {
                let message = Message::new(format!("nroff stops after page {previous}, as it did in 1979"));
                self.host.report(message.worded("").hinted("the flag -32767 goes on to that page"));
            }
        })?;
        self.pause_for_paper()?;
        self.spring_trap_passed(Length::ZERO, Length::ZERO)
    }

    fn pause_for_paper(&mut self) -> Flow {
        if self.options.pause_every != 0 && self.page.selection.is_printing() {
            self.page.pages_since_pause += 1;
            if self.page.pages_since_pause >= self.options.pause_every {
                self.page.pages_since_pause = 0;
                self.typist.outlet.flush()?;
                self.host.wait_for_paper();
            }
        }
        Ok(())
    }

    /// Breaks, and spaces by `distance` or else by the operand: no further than a trap or the top.
    pub fn space(&mut self, distance: Option<Length>) -> Flow {
        self.break_line()?;
        if self.levels.current().ignores_space || self.page.trap_has_sprung {
            return Ok(());
        }
        let distance = match distance {
            Some(distance) => distance,
            None => self.length_operand(Unit::Lines)?.unwrap_or(self.env.vertical_spacing.get()),
        };
        if distance.is_zero() {
            return Ok(());
        }
        let (distance, position) = (distance.min(self.distance_to_trap()), self.levels.current().position);
        self.advance(if (position + distance).is_negative() { -position } else { distance })
    }

    /// Spaces toward the end of the page. At a trap it leaves off, until the trap's macro has been read.
    pub fn eject(&mut self, depth: usize) -> Flow {
        if self.levels.is_diverting() {
            return Ok(());
        }
        self.page.ejection = Some(depth);
        while !self.page.trap_has_sprung {
            self.advance(self.distance_to_trap())?;
            if self.levels.current().position.is_zero() {
                break;
            }
        }
        Ok(())
    }

    /// Whether the macro that held up an ejection has just ended.
    #[inline]
    pub fn is_ejection_due(&self) -> bool {
        self.page.ejection.is_some_and(|depth| self.input.depth() <= depth + 1)
            && self.input.is_at_end_of_macro()
            && !self.levels.is_diverting()
    }

    pub fn resume_ejection(&mut self) -> Flow {
        (self.reader.keeps_line, self.page.trap_has_sprung) = (true, false);
        self.eject(self.input.depth())
    }
}
