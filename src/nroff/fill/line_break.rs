//! Sends the gathered line on its way: numbered, aligned, padded, and marked in the margin.

use std::mem;

use super::Cause;
use super::line::Padding;
use crate::nroff::cell::Cell;
use crate::nroff::environment::Alignment;
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::numerals::Format;
use crate::nroff::registers::LINE_NUMBER;
use crate::units::Length;

impl Formatter<'_> {
    /// A break. Before the first page, all that it does is to begin that.
    pub fn break_line(&mut self) -> Flow {
        self.page.trap_has_sprung = false;
        if self.control.suppresses_break {
            return Ok(());
        }
        if self.is_before_first_page() {
            return self.begin_page();
        }
        if self.env.line.is_empty() {
            self.env.prepare_line();
            if self.env.word.is_empty() {
                return Ok(());
            }
        } else if !self.env.word.is_open || self.filler.cause != Cause::Request {
            return self.send_line();
        }
        self.close_word();
        self.fit_word()?;
        self.send_line()
    }

    fn send_line(&mut self) -> Flow {
        self.begin_output_line();
        if self.env.numbering.is_on {
            self.put_line_number();
        }
        self.align_line();
        let level = self.levels.current_mut();
        level.widest = level.widest.max(self.env.line.indent + self.env.last_line_width);
        self.put_motion(self.env.line.indent);
        self.put_padded_cells();
        self.put_margin_character();

        (self.env.line.words, self.env.line.indent) = (0, self.env.indent.get());
        self.env.prepare_line();
        self.end_text_line()?;
        for _ in 1..self.env.line_spacing.get() {
            if self.page.trap_has_sprung {
                break;
            }
            self.advance(self.env.vertical_spacing.get())?;
        }
        self.env.line.is_to_spread = false;
        Ok(())
    }

    fn align_line(&mut self) {
        let (cause, env) = (mem::take(&mut self.filler.cause), &mut self.env);
        self.filler.pads_from_right = cause == Cause::LineIsFull && !self.filler.pads_from_right;
        env.last_line_width = env.line.width;
        if !env.adjustment.is_on || cause == Cause::UnfilledLineEnded {
            return;
        }
        let shift = match env.adjustment.alignment {
            Alignment::Centre => (env.line.room / 2).rounded_to(self.metrics.adjust_step),
            Alignment::Right => env.line.room,
            Alignment::Both => {
                if cause == Cause::LineIsFull {
                    env.last_line_width = env.line.width.max(env.line_length.get() - env.line.indent);
                }
                return;
            }
        };
        env.line.indent += shift;
        env.line.clear_padding();
    }

    fn put_padded_cells(&mut self) {
        let mut cells = mem::take(&mut self.env.line.cells);
        self.put_all(
            &mut cells,
            Some(Padding::of(&self.env.line, &self.metrics, self.filler.pads_from_right)),
        );
        (self.env.line.cells, self.env.line.unmarked_breaks) = (cells, 0);
    }

    /// A number is right-aligned in three digits, and a line without one is indented to match.
    fn put_line_number(&mut self) {
        let (numbering, digit) = (self.env.numbering, self.alphabet.width_of_code(b'1'));
        let number = self.registers.get(LINE_NUMBER).value;
        if numbering.lines_to_skip == 0 {
            self.registers.get(LINE_NUMBER).value = number.wrapping_add(1);
        } else {
            self.env.numbering.lines_to_skip -= 1;
        }
        if numbering.lines_to_skip == 0 && number % numbering.every == 0 {
            self.put_motion(
                digit * numbering.indent + digit * (i16::from(number < 100) + i16::from(number < 10)),
            );
            Format::default().write(number, &mut |numeral| self.put(Cell::new(numeral, numbering.style)));
        } else {
            self.env.line.indent += digit * numbering.indent + digit * 3;
        }
        self.env.line.indent += digit * numbering.gap;
    }

    fn put_margin_character(&mut self) {
        let env = &self.env;
        if let Some(cell) = env.margin.cell {
            let distance = env.line_length.get() - env.line.indent - env.last_line_width + env.margin.gap;
            self.put_motion(distance.max(Length::ZERO));
            self.put(cell);
        }
        let margin = &mut self.env.margin;
        margin.was_printed = margin.is_on;
        margin.cell = margin.cell.filter(|_| margin.is_on);
    }
}
