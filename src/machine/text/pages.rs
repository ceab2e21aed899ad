//! Puts lines on sheets: it folds what is too long for the carriage, and keeps clear of the perforation.

use super::codes::Codes;
use super::line::{self, Column};
use super::troff;
use crate::host::limits::Limit;
use crate::machine::line::Profile;

/// The lines that text without margins of its own leaves clear at the top and at the bottom of a sheet.
pub const MARGIN: usize = 3;

/// The characters that a line holds.
pub fn columns(profile: &Profile) -> usize {
    if profile.model.is_typesetter() { profile.columns().min(troff::MOST_COLUMNS) } else { profile.columns() }
}

/// Places down the paper are in half lines.
pub struct Pages<'a> {
    profile: &'a Profile,
    codes: Codes,
    bytes: Vec<u8>,
    sheet: usize,
    margin: usize,
    most_pages: usize,
    /// Where the head is, and where the next line goes.
    head: usize,
    next: usize,
    is_at_margin: bool,
    widest: usize,
}

impl<'a> Pages<'a> {
    /// `margin` is in lines.
    pub fn new(profile: &'a Profile, emboldens: bool, margin: usize, most_pages: usize) -> Self {
        let lines = profile.lines_per_sheet();
        let margin = 2 * margin.min(lines / 8);
        Self {
            profile,
            codes: Codes::new(profile, emboldens),
            bytes: profile.table.controls.start.to_vec(),
            sheet: 2 * lines,
            margin,
            most_pages,
            head: 0,
            next: margin,
            is_at_margin: true,
            widest: 0,
        }
    }

    /// Types `line`, and moves to the line below it.
    pub fn line(&mut self, line: &[Column]) -> Result<(), Limit> {
        let width = columns(self.profile) - usize::from(self.codes.plots(line));
        for (indent, piece) in line::fold(line, width) {
            if self.next % self.sheet >= self.sheet - self.margin || self.next % self.sheet < self.margin {
                self.next = (self.next + self.margin) / self.sheet * self.sheet + self.margin;
            }
            if !piece.is_empty() {
                self.feed()?;
                if self.profile.model.is_typesetter() {
                    troff::listing_line(indent, piece, &mut self.bytes);
                } else {
                    self.codes.write(indent, piece, &mut self.bytes);
                }
                (self.is_at_margin, self.widest) = (false, self.widest.max(indent + piece.len()));
            }
            self.next += 2;
        }
        Ok(())
    }

    /// Rings the bell, which the machine must have.
    pub fn ring(&mut self, times: usize) {
        self.bytes.resize(self.bytes.len() + times, b'\x07');
    }

    /// Puts the next line so many half lines lower; or, for -1, half a line higher. An odd number needs half lines.
    pub fn skip(&mut self, half_lines: isize) {
        self.next = self.next.saturating_add_signed(half_lines);
    }

    /// Goes on to the top of a sheet, unless the next line is the first on its own.
    pub fn new_sheet(&mut self) {
        self.next = (self.next - self.margin).next_multiple_of(self.sheet) + self.margin;
    }

    /// Moves the paper to where the next line goes, and the carriage to the margin.
    fn feed(&mut self) -> Result<(), Limit> {
        if self.next / self.sheet > self.most_pages {
            return Err(Limit::Pages);
        }
        let (controls, distance) = (&self.profile.table.controls, self.next - self.head);
        if distance < 2 && !self.is_at_margin {
            self.bytes.push(b'\r');
        }
        (0..distance / 2).for_each(|_| self.bytes.extend_from_slice(&controls.newline));
        if distance % 2 == 1 {
            self.bytes.extend_from_slice(&controls.half_down);
        }
        (self.head, self.is_at_margin) = (self.next, true);
        Ok(())
    }

    /// The last sheet with ink on it is fed out, as nroff does, so that the next job begins at the top of one.
    pub fn finish(mut self) -> Result<Vec<u8>, Limit> {
        if self.is_at_margin {
            // Nothing has been typed, but the bell may have been rung.
            return Ok(self.bytes.split_off(self.profile.table.controls.start.len()));
        }
        if self.profile.model.is_typesetter() {
            let preamble = troff::listing_preamble(self.widest, self.profile.lines_per_sheet());
            return Ok([preamble.as_bytes(), &self.bytes, b"\n"].concat());
        }
        self.next = (self.head + 1).next_multiple_of(self.sheet);
        self.feed()?;
        self.bytes.extend_from_slice(&self.profile.table.controls.finish);
        Ok(self.bytes)
    }
}
