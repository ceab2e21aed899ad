//! Short cuts for the reader: cells that need no second look are taken many at a time.
//!
//! Each leaves things just as [`Formatter::next`] would have, and takes nothing if there is any doubt.

use std::mem;

use crate::nroff::alphabet::Plain;
use crate::nroff::cell::{Cell, Style};
use crate::nroff::formatter::{Flow, Formatter};
use crate::nroff::name::Name;
use crate::units::Length;

impl Formatter<'_> {
    /// The cells that come next, if they come straight from a macro or a file.
    #[inline(always)]
    pub fn ahead(&self) -> &[Cell] {
        if self.reader.at_line_end { &[] } else { self.input.stored() }
    }

    /// The first of those, if it is plain for `job`. It is left to be read.
    #[inline(always)]
    pub fn peek(&self, job: Plain) -> Option<Cell> {
        self.ahead().first().copied().filter(|&cell| self.alphabet.is_plain(cell, job))
    }

    /// Counts as read the plain `cells` that lie ahead.
    #[inline(always)]
    pub fn pass<const N: usize>(&mut self, cells: [Cell; N]) {
        let widths = cells.map(|cell| self.alphabet.width_of_code(cell.low_byte()));
        self.input.advance_stored(N);
        self.note_read(widths.into_iter().sum(), widths[N - 1]);
    }

    #[inline(always)]
    pub fn pass_run(&mut self, cells: usize, total_width: Length, last_width: Length) {
        self.input.advance(cells);
        self.note_read(total_width, last_width);
    }

    /// Counts as read a line of the current macro, or the part of one, that ends before `next`.
    #[inline(always)]
    pub fn pass_line(&mut self, next: usize) {
        self.input.go_to(next);
        (self.reader.position, self.reader.last_width) = (Length::ZERO, Length::ZERO);
        self.reader.last_character_width = self.metrics.char_width;
    }

    /// A plain cell or a newline.
    #[inline(always)]
    pub fn take_simple_cell(&mut self) -> Option<Cell> {
        let &cell = self.input.upcoming().first()?;
        if self.alphabet.is_plain(cell, Plain::TO_READ) {
            let width = self.alphabet.width_of_code(cell.low_byte());
            self.pass_run(1, width, width);
        } else if self.alphabet.is_plain(cell, Plain::ENDS_LINE) {
            self.input.advance(1);
            self.end_line();
            if !self.reader.is_in_escape {
                self.reader.last_width = Length::ZERO;
            }
        } else {
            return None;
        }
        Some(cell.dressed(self.input_style()))
    }

    /// Obeys `\$`, `\n`, `\*` or `\f` if that comes next, with its name, all in plain characters.
    #[inline(always)]
    pub(super) fn take_common_escape(&mut self) -> Flow<bool> {
        let is_letter = |cell| self.alphabet.is_plain(cell, Plain::IN_NAME);
        let &[escape, kind, first, ref rest @ ..] = self.input.upcoming() else { return Ok(false) };
        if !(self.alphabet.is_plain(escape, Plain::ESCAPES) && is_letter(kind) && is_letter(first)) {
            return Ok(false);
        }
        let (length, name) = match (kind.low_byte(), first.low_byte(), rest) {
            (b'$', ..) => {
                self.input.advance(3);
                return self.interpolate_argument(first).map(|()| true);
            }
            (_, b'(', &[one, two, ..]) if is_letter(one) && is_letter(two) => {
                (5, Name::pair([one.low_byte(), two.low_byte()]))
            }
            (_, b'(' | b'+' | b'-', _) => return Ok(false),
            (_, letter, _) => (3, Name::single(letter)),
        };
        if !(kind.is(b'n') || kind.is(b'*') || kind.is(b'f') && !self.reader.is_copying) {
            return Ok(false);
        }
        self.input.advance(length);
        match kind.low_byte() {
            b'n' => self.interpolate_register(name, 0),
            b'f' => self.select_font(Some(name)),
            _ => self.interpolate_string(name)?,
        }
        Ok(true)
    }

    /// A name of two letters.
    #[inline(always)]
    pub fn take_name(&mut self) -> Option<Name> {
        let &[first, second, ..] = self.ahead() else { return None };
        let is_name =
            self.alphabet.is_plain(first, Plain::IN_NAME) && self.alphabet.is_plain(second, Plain::IN_NAME);
        is_name.then(|| {
            self.pass([first, second]);
            Name::pair([first.low_byte(), second.low_byte()])
        })
    }

    /// The control character, and a name that is seen to end.
    #[inline(always)]
    pub fn take_control_and_name(&mut self) -> Option<(Cell, Name)> {
        let control = self.peek(Plain::IN_NAME)?;
        let is_control = control.is(self.env.control) || control.is(self.env.no_break_control);
        Some((control, is_control.then(|| self.take_name_after(Plain::IN_NAME))??))
    }

    /// A cell that is plain for `job`, and a name that is seen to end.
    #[inline(always)]
    pub(super) fn take_name_after(&mut self, job: Plain) -> Option<Name> {
        let is = |cell, job| self.alphabet.is_plain(cell, job);
        let &[before, first, second, ..] = self.ahead() else { return None };
        if !(is(before, job) && is(first, Plain::IN_NAME)) {
            None
        } else if is(second, Plain::IN_NAME) {
            self.pass([before, first, second]);
            Some(Name::pair([first.low_byte(), second.low_byte()]))
        } else if is(second, Plain::ENDS_LINE) || is(second, Plain::SPACE) {
            self.pass([before, first]);
            Some(Name::single(first.low_byte()))
        } else {
            None
        }
    }

    /// Takes up to `most` cells that are plain for `job`, and returns their width.
    #[inline(always)]
    pub fn take_plain(
        &mut self,
        job: Plain,
        most: usize,
        destination: fn(&mut Self) -> &mut Vec<Cell>,
    ) -> Length {
        if self.reader.at_line_end {
            return Length::ZERO;
        }
        let (style, underline) = (self.input_style(), self.alphabet.underline_font.bits());
        let (job, unless) = match job.intersects(Plain::IN_WORD | Plain::IN_LINE) {
            true if style.intersects(underline) => (job | Plain::UNDERLINED, Style::empty()),
            true => (job, underline),
            false => (job, Style::empty()),
        };
        let ahead = self.input.upcoming();
        let (count, width) = self.alphabet.plain_start(&ahead[..most.min(ahead.len())], job, unless);
        if let Some(last) = ahead[..count].last() {
            let last_width = self.alphabet.width_of_code(last.low_byte());
            let mut taken = mem::take(destination(self));
            taken.extend(self.input.upcoming()[..count].iter().map(|cell| cell.dressed(style)));
            *destination(self) = taken;
            self.pass_run(count, width, last_width);
        }
        width
    }

    /// Takes the plain cells before either of `ends`, and returns them with their width.
    pub fn take_plain_before(&mut self, ends: [u8; 2]) -> (&[Cell], Length) {
        let is_wanted =
            |&&cell: &&Cell| self.alphabet.is_plain(cell, Plain::TO_READ) && !ends.contains(&cell.low_byte());
        let most = self.input.upcoming().iter().take_while(is_wanted).count();
        self.reader.run.clear();
        let width = self.take_plain(Plain::TO_READ, most, |this| &mut this.reader.run);
        (&self.reader.run, width)
    }

    /// Passes over the cells that are plain for `job`, where neither they nor their width will be wanted.
    #[inline(always)]
    pub fn skip_plain(&mut self, job: Plain) {
        if !self.reader.at_line_end {
            let plain =
                self.input.upcoming().iter().take_while(|&&cell| self.alphabet.is_plain(cell, job)).count();
            self.input.advance(plain);
        }
    }

    /// Passes over the rest of the line, if that is all plain for `job` up to its newline.
    #[inline(always)]
    pub fn skip_plain_line(&mut self, job: Plain) -> bool {
        let ahead = self.ahead();
        let plain = ahead.iter().take_while(|&&cell| self.alphabet.is_plain(cell, job)).count();
        let is_whole = ahead.get(plain).is_some_and(|&cell| self.alphabet.is_plain(cell, Plain::ENDS_LINE));
        self.input.advance_stored(plain + usize::from(is_whole));
        if is_whole {
            self.end_line();
            self.reader.last_width = Length::ZERO;
        }
        is_whole
    }
}
