//! Puts lines on sheets: it folds what is too long for the carriage, and keeps clear of the perforation.

use super::line::{self, Column};
use super::{keys, troff};
use crate::host::limits::Limit;
use crate::machine::line::Profile;
use crate::machine::line::coder::Coder;

/// The lines that text without margins of its own leaves clear at the top and at the bottom of a sheet.
pub const MARGIN: usize = 3;

/// The characters that a line holds.
pub fn columns(profile: &Profile) -> usize {
    if profile.model.is_typesetter() { profile.columns().min(troff::MOST_COLUMNS) } else { profile.columns() }
}

/// Places down the paper are in half lines.
pub struct Pages<'a> {
    profile: &'a Profile,
    coder: Coder<'a>,
    emboldens: bool,
    sheet: usize,
    margin: usize,
    most_pages: usize,
    /// Where the head is, and where the next line goes.
    head: usize,
    next: usize,
    has_typed: bool,
    widest: usize,
}

impl<'a> Pages<'a> {
    /// `margin` is in lines.
    pub fn new(profile: &'a Profile, emboldens: bool, margin: usize, most_pages: usize) -> Self {
        let lines = profile.lines_per_sheet();
        let margin = 2 * margin.min(lines / 8);
        let mut coder = Coder::for_text(profile);
        coder.put(&profile.table.controls.start);
        Self {
            profile,
            coder,
            emboldens,
            sheet: 2 * lines,
            margin,
            most_pages,
            head: 0,
            next: margin,
            has_typed: false,
            widest: 0,
        }
    }

    /// Types `line`, and moves to the line below it.
    pub fn line(&mut self, line: &[Column]) -> Result<(), Limit> {
        let room = columns(self.profile);
        let width = room - usize::from(line.len() >= room && keys::plots(line, self.profile));
        for (indent, piece) in line::fold(line, width) {
            if self.next % self.sheet >= self.sheet - self.margin || self.next % self.sheet < self.margin {
                self.next = (self.next + self.margin) / self.sheet * self.sheet + self.margin;
            }
            if !piece.is_empty() {
                self.feed()?;
                if self.profile.model.is_typesetter() {
                    self.coder.put(&troff::listing_line(indent, piece));
                } else {
                    keys::type_line(indent, piece, self.emboldens, &mut self.coder);
                }
                (self.has_typed, self.widest) = (true, self.widest.max(indent + piece.len()));
            }
            self.next += 2;
        }
        Ok(())
    }

    /// Rings the bell, which the machine must have.
    pub fn ring(&mut self, times: usize) {
        (0..times).for_each(|_| self.coder.put(b"\x07"));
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
        self.coder.next_line(self.next - std::mem::replace(&mut self.head, self.next));
        Ok(())
    }

    /// The codes that are ready to be sent. None are until there is a line, since an empty text needs no start codes.
    /// A listing for the typesetter is held to its end, because its longest line decides its size.
    pub fn take_bytes(&mut self) -> Vec<u8> {
        if self.has_typed && !self.profile.model.is_typesetter() {
            self.coder.take_bytes()
        } else {
            Vec::new()
        }
    }

    /// The rest of the codes. The last sheet with ink on it is fed out, so that the next job begins at the top of one.
    pub fn finish(mut self) -> Result<Vec<u8>, Limit> {
        let controls = &self.profile.table.controls;
        if !self.has_typed {
            // Nothing has been typed, but the bell may have been rung.
            return Ok(self.coder.take_bytes().split_off(controls.start.len()));
        }
        if self.profile.model.is_typesetter() {
            let preamble = troff::listing_preamble(self.widest, self.profile.lines_per_sheet());
            return Ok([preamble.as_bytes(), &self.coder.take_bytes(), b"\n"].concat());
        }
        self.next = (self.head + 1).next_multiple_of(self.sheet);
        self.feed()?;
        self.coder.put(&controls.finish);
        Ok(self.coder.take_bytes())
    }
}
