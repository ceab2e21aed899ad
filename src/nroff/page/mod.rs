//! The way down the page or a diversion. It is given finished lines, places them, and tells what is then due.

mod diversions;
mod level;
mod place;
mod selection;
#[cfg(test)]
mod tests;
mod traps;

use self::level::Level;
pub use self::selection::PageSelection;
pub use self::traps::Traps;
use super::device::{Device, Feed, Metrics};
use super::stores::Stores;
use super::stores::registers::PAGE_NUMBER;
use super::vocabulary::{Cell, Length, Name, Revertible};

/// What has come of moving down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Due {
    Nothing,
    /// Its macro is to be called.
    Trap(Name),
    NewPage,
    /// The position has wrapped around sixteen bits, and the next trap cannot be found (V7 n7.c, newline).
    Overflow,
}

/// What has come of beginning a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Begun,
    /// `-s` asks for a wait for the next sheet.
    WaitsForPaper,
    /// No page is wanted after the one with this number.
    WasLast(i16),
}

/// What the flags say about pages.
#[derive(Clone, Debug)]
pub struct PageOptions {
    pub first_number: i16,
    pub selection: PageSelection,
    /// This is zero if there are no waits.
    pub pages_between_waits: i16,
    pub waits_before_first: bool,
    pub is_silent: bool,
}

impl Default for PageOptions {
    fn default() -> Self {
        Self {
            first_number: 1,
            selection: PageSelection::default(),
            pages_between_waits: 0,
            waits_before_first: false,
            is_silent: false,
        }
    }
}

pub struct Page {
    options: PageOptions,
    usual_length: Length,
    length: Length,
    offset: Revertible<Length>,
    /// Whether a line begins with a motion to the offset, or the device sees to that.
    puts_offset: bool,
    next_number: Option<i16>,
    traps: Traps,
    /// Where output is going.
    level: Level,
    /// The page, and the diversions that wait for this one to end. Empty if output is going to the page.
    outer: Vec<Level>,
    /// The diversions that were open when the input ended.
    abandoned: Vec<Level>,
    /// What `.sv` could not fit.
    saved_space: Length,
    last_extra_space: Length,
    /// The first cell of a `\x`, waiting for the second.
    extra_space_begun: Cell,
    pages_since_wait: i16,
}

impl Page {
    const BEFORE_FIRST: Length = Length(-1);

    pub fn new(options: PageOptions, metrics: &Metrics) -> Self {
        let usual_length = metrics.inch * 11;
        // The previous offset is zero, so `.po` alone goes back to no offset.
        let mut offset = Revertible::default();
        offset.replace(metrics.page_offset);
        Self {
            next_number: Some(options.first_number),
            pages_since_wait: if options.waits_before_first { 0 } else { -1 },
            options,
            usual_length,
            length: usual_length,
            offset,
            puts_offset: metrics.is_terminal,
            traps: Traps::default(),
            level: Level { position: Self::BEFORE_FIRST, ..Level::default() },
            outer: Vec::new(),
            abandoned: Vec::new(),
            saved_space: Length::ZERO,
            last_extra_space: Length::ZERO,
            extra_space_begun: Cell::NOTHING,
        }
    }

    pub fn length(&self) -> Length {
        self.length
    }

    /// Sets the length of the page. No length, or zero, sets the usual one.
    pub fn set_length(&mut self, length: Option<Length>) {
        let length = length.filter(|length| !length.is_zero()).unwrap_or(self.usual_length);
        self.length = length;
        let position = self.page_position_mut();
        *position = length.min(*position);
    }

    pub fn offset(&self) -> Length {
        self.offset.get()
    }

    pub fn set_offset(&mut self, offset: Option<Length>) {
        self.offset.set_or_revert(offset);
    }

    pub fn set_next_number(&mut self, number: i16) {
        self.next_number = Some(number);
    }

    pub fn selection(&self) -> &PageSelection {
        &self.options.selection
    }

    pub fn traps_mut(&mut self) -> &mut Traps {
        &mut self.traps
    }

    /// The place on the page, or in the diversion if one is open. The next few methods follow the diversion too.
    pub fn position(&self) -> Length {
        self.level.position
    }

    /// The lowest that text has reached.
    pub fn high_water(&self) -> Length {
        self.level.high_water
    }

    /// Where `.rt` returns to.
    pub fn mark(&self) -> Length {
        self.level.mark
    }

    pub fn set_mark(&mut self, mark: Length) {
        self.level.mark = mark;
    }

    /// Whether `.ns` has turned on no-space mode.
    pub fn ignores_space(&self) -> bool {
        self.level.ignores_space
    }

    pub fn set_ignores_space(&mut self, ignores_space: bool) {
        self.level.ignores_space = ignores_space;
    }

    /// The place on the page, even while output is diverted.
    pub fn page_position(&self) -> Length {
        self.outer.first().unwrap_or(&self.level).position
    }

    pub fn page_position_mut(&mut self) -> &mut Length {
        &mut self.outer.first_mut().unwrap_or(&mut self.level).position
    }

    /// The most that `\x` has asked for below the last line that had any.
    pub fn last_extra_space(&self) -> Length {
        self.last_extra_space
    }

    #[inline]
    pub fn is_before_first_page(&self) -> bool {
        self.level.position == Self::BEFORE_FIRST && !self.is_diverting()
    }

    /// The distance to the next trap, or to the end of the page if there is none.
    pub fn distance_to_trap(&self) -> Length {
        if self.is_diverting() {
            self.level.distance_to_trap()
        } else {
            self.traps.distance_from(self.level.position, self.length)
        }
    }

    /// As much of `distance` as goes no further than the next trap, or up past the top.
    pub fn clamp_space(&self, distance: Length) -> Length {
        let (distance, position) = (distance.min(self.distance_to_trap()), self.level.position);
        if (position + distance).is_negative() { -position } else { distance }
    }

    pub fn save_space(&mut self, distance: Length) {
        self.saved_space += distance;
    }

    /// The space that `.sv` has saved, if there is now room for it.
    pub fn saved_space_due(&self) -> Option<Length> {
        Some(self.saved_space).filter(|&space| space <= self.distance_to_trap())
    }

    pub fn clear_saved_space(&mut self) {
        self.saved_space = Length::ZERO;
    }

    /// Ends the output line, which may be empty, `spacing` below the one before. The feed is for the device, and
    /// comes before what is due.
    #[inline]
    pub fn advance(&mut self, spacing: Length, device: &dyn Device) -> (Option<Feed>, Due) {
        if self.is_diverting() {
            return (None, self.level.advance_diversion(spacing).map_or(Due::Nothing, Due::Trap));
        }
        let (from, distance) =
            (self.level.position, self.level.extra_before + spacing + self.level.extra_after);
        self.level.position += distance;
        let feed = if self.selection().is_printing() {
            Some(self.take_feed(spacing, device))
        } else {
            self.level.take_extra_space();
            None
        };
        (
            feed,
            if self.level.position >= self.length {
                Due::NewPage
            } else {
                self.traps.passed(from, distance, self.length)
            },
        )
    }

    /// Gives the line in hand the space that it needs, but below it no more than is left before the next trap.
    pub fn make_room(&mut self, needed: Feed, spacing: Length) {
        self.level.extra_before = self.level.extra_before.max(needed.before);
        if needed.after > self.level.extra_after {
            let room = self.distance_to_trap() - spacing - self.level.extra_before;
            self.level.extra_after = self.level.extra_after.max(needed.after.min(room));
        }
    }

    /// The feed for a line of the page, with any extra space that the line uses up.
    #[inline]
    pub fn take_feed(&mut self, spacing: Length, device: &dyn Device) -> Feed {
        let has_extra = !(self.level.extra_before.is_zero() && self.level.extra_after.is_zero());
        let (before, after) = if has_extra && device.takes_extra_space() {
            self.level.take_extra_space()
        } else {
            Default::default()
        };
        Feed { before: before + spacing, after }
    }

    /// Notes that text has reached this far down. It is called after the line has been advanced past.
    pub fn note_text(&mut self) {
        self.level.high_water = self.level.high_water.max(self.level.position);
    }

    /// Leaves the page, which may be the last.
    pub fn return_to_top(&mut self) {
        (self.level.position, self.level.high_water) = (Length::ZERO, Length::ZERO);
    }

    /// Numbers the new page, and finds whether it is wanted.
    pub fn turn(&mut self, stores: &mut Stores) -> Turn {
        let dialect = *stores.dialect();
        let register = &mut stores.registers.entry(PAGE_NUMBER).value;
        let previous = dialect.narrowed(*register);
        let number = self.next_number.take().unwrap_or(previous.wrapping_add(1));
        *register = number.into();
        if !self.options.selection.turn(previous, number, stores.dialect()) {
            return Turn::WasLast(previous);
        }
        if self.options.pages_between_waits != 0 && self.selection().is_printing() {
            self.pages_since_wait += 1;
            if self.pages_since_wait >= self.options.pages_between_waits {
                self.pages_since_wait = 0;
                return Turn::WaitsForPaper;
            }
        }
        Turn::Begun
    }

    /// What is due once a page has begun.
    pub fn due_at_top(&self) -> Due {
        self.traps.passed(Length::ZERO, Length::ZERO, self.length)
    }
}
