//! Takes a line of text, filled or not.
//!
//! A trap's macro cannot run until this returns. So after anything that may spring one it does
//! return, and the main loop brings it back to the rest of the line when the macro is done.

use super::Cause;
use crate::nroff::alphabet::Plain;
use crate::nroff::cell::{Cell, code};
use crate::nroff::formatter::{Flow, Formatter};
use crate::units::Length;

impl Formatter<'_> {
    pub fn text_line(&mut self) -> Flow {
        self.reader.keeps_line = true;
        if self.is_before_first_page() {
            return self.begin_page();
        }
        self.env.prepare_line();
        if self.env.centred_lines != 0 || !self.env.is_filling() {
            self.unfilled_line()
        } else if self.env.word.is_open || self.begin_filled_line()? {
            self.fill_words()
        } else {
            Ok(())
        }
    }

    /// Whether a line that begins with a word needs nothing done before its words are filled.
    #[inline]
    pub fn is_ready_for_words(&self) -> bool {
        let is_filled = self.env.centred_lines == 0 && self.env.is_filling();
        is_filled
            && !self.env.word.is_open
            && self.env.word.is_empty()
            && !self.env.line.is_to_spread
            && self.filler.leading_spaces == 0
            && !self.is_before_first_page()
    }

    /// [`Self::text_line`], for such a line.
    pub fn words_line(&mut self) -> Flow {
        self.reader.keeps_line = true;
        self.env.prepare_line();
        self.input.set_mid_line(true);
        self.fill_words()
    }

    /// A blank line makes space, and leading spaces a break and an indent. True if words are to follow now.
    fn begin_filled_line(&mut self) -> Flow<bool> {
        let is_resumed = self.input.is_mid_line();
        self.input.set_mid_line(true);
        if !is_resumed && self.filler.leading_spaces == 0 {
            let mut cell = self.next_text()?;
            while cell.is(b' ') {
                self.filler.leading_spaces = self.filler.leading_spaces.wrapping_add(1);
                cell = self.next_text()?;
            }
            if self.reader.at_line_end {
                return self.blank_filled_line();
            }
            self.input.unread(cell);
        }
        if self.filler.leading_spaces != 0 {
            self.break_line()?;
            if !self.env.line.is_empty() || !self.env.word.is_empty() {
                return Ok(false);
            }
            self.env.line.indent += self.env.space_width * std::mem::take(&mut self.filler.leading_spaces);
            self.env.prepare_line();
            if self.page.trap_has_sprung {
                return Ok(false);
            }
            if self.reader.at_line_end {
                return self.blank_filled_line();
            }
        }
        Ok(true)
    }

    fn blank_filled_line(&mut self) -> Flow<bool> {
        self.input.set_mid_line(false);
        self.filler.leading_spaces = 0;
        self.blank_line().map(|()| false)
    }

    fn blank_line(&mut self) -> Flow {
        self.input.take_unread();
        self.reader.keeps_line = false;
        let spacing = self.reader.diverted_spacing.take().unwrap_or(self.env.vertical_spacing.get());
        self.space(Some(spacing))
    }

    #[inline(never)]
    fn fill_words(&mut self) -> Flow {
        loop {
            if self.env.word.is_open || !self.env.line.is_to_spread {
                if self.fill_ordinary_words() {
                    break;
                }
                if (self.env.word.is_open || self.env.word.is_empty()) && !self.read_word()? {
                    break;
                }
                if self.fit_word()? {
                    continue;
                }
            }
            self.break_full_line()?;
            match (self.page.trap_has_sprung, self.reader.at_line_end) {
                (true, true) => break,
                (true, false) => return Ok(()),
                (false, _) => {}
            }
        }
        self.input.set_mid_line(false);
        self.count_input_line()
    }

    fn break_full_line(&mut self) -> Flow {
        if self.reader.at_line_end {
            self.input.set_mid_line(false);
        }
        self.env.line.clear_padding();
        if self.env.adjustment.is_on {
            self.env.line.justify(self.metrics.adjust_step);
        }
        self.filler.cause = Cause::LineIsFull;
        self.break_line()?;
        self.env.line.is_to_spread = false;
        Ok(())
    }

    fn unfilled_line(&mut self) -> Flow {
        if !self.env.line.is_continued {
            self.filler.has_overflowed = false;
            self.break_line()?;
            if self.page.trap_has_sprung {
                return Ok(());
            }
            if self.reader.at_line_end {
                return self.blank_line();
            }
            self.env.line.clear_padding();
            // If filling resumes after `\c`, the line's gaps get next to no padding each.
            self.env.line.words = 10_000;
        }
        if self.read_unfilled_cells()? {
            self.end_unfilled_line()?;
            self.env.line.is_continued = false;
        } else {
            (self.env.line.is_continued, self.reader.keeps_line) = (true, false);
            self.discard_line()?;
        }
        self.count_input_line()
    }

    /// False if `\c` came before the end of the line.
    fn read_unfilled_cells(&mut self) -> Flow<bool> {
        loop {
            let cell = self.next_text()?;
            match cell.code() {
                Some(b'\n') => return Ok(true),
                Some(code) if code == self.env.optional_hyphen => {}
                Some(code::CONTINUED) => return Ok(false),
                _ => self.store_in_line(cell, self.width(cell))?,
            }
            let room = self.env.line.spare_cells();
            let width = self.take_plain(Plain::IN_LINE, room, |this| &mut this.env.line.cells);
            self.env.line.widen(width);
        }
    }

    fn end_unfilled_line(&mut self) -> Flow {
        let env = &mut self.env;
        if env.centred_lines != 0 {
            env.centred_lines -= 1;
            env.line.indent += (env.line.room / 2).rounded_to(self.metrics.horizontal_step).max(Length::ZERO);
        }
        if env.line.is_empty() {
            env.line.cells.push(Cell::bare(code::FILLER));
        }
        self.filler.cause = Cause::UnfilledLineEnded;
        self.break_line()
    }

    /// Counts a line of text toward the end of `.ul` and toward the trap of `.it`.
    pub fn count_input_line(&mut self) -> Flow {
        if self.env.underlined_lines != 0 {
            self.env.underlined_lines = self.env.underlined_lines.wrapping_sub(1);
            if self.env.underlined_lines == 0 {
                self.end_underlining();
            }
        }
        match self.env.input_trap.take() {
            Some((1, name)) => drop(self.spring(name)?),
            trap => self.env.input_trap = trap.map(|(lines, name)| (lines.wrapping_sub(1), name)),
        }
        Ok(())
    }

    pub fn end_underlining(&mut self) {
        (self.env.underlined_lines, self.env.underlines_spaces) = (0, false);
        let font = self.filler.font_before_underlining;
        self.change_fonts(|fonts| fonts.substitute(font));
    }
}
