//! Short cuts for the reader: cells that need no second look are taken many at a time.
//!
//! Each leaves things just as [`Formatter::next`] would have, and takes nothing if there is any doubt.

use std::mem;

use crate::nroff::alphabet::Plain;
use crate::nroff::cell::Cell;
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

    /// A plain cell or a newline.
    #[inline(always)]
    pub(super) fn take_simple_cell(&mut self) -> Option<Cell> {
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

    /// Obeys `\$1`, `\nx` or `\n(xx` if that comes next, all in plain characters.
    #[inline(always)]
    pub(super) fn take_interpolation(&mut self) -> Flow<bool> {
        const ARGUMENT: Cell = Cell::bare(b'$');
        const REGISTER: Cell = Cell::bare(b'n');
        let is_letter = |cell| self.alphabet.is_plain(cell, Plain::IN_NAME);
        let &[escape, kind, first, ref rest @ ..] = self.input.upcoming() else { return Ok(false) };
        if !(self.alphabet.is_plain(escape, Plain::ESCAPES) && is_letter(kind) && is_letter(first)) {
            return Ok(false);
        }
        let (length, name) = match (kind, first.low_byte(), rest) {
            (ARGUMENT, ..) => {
                self.input.advance(3);
                return self.interpolate_argument(first).map(|()| true);
            }
            (REGISTER, b'(', &[one, two, ..]) if is_letter(one) && is_letter(two) => {
                (5, Name::pair([one.low_byte(), two.low_byte()]))
            }
            (REGISTER, letter, _) if !matches!(letter, b'(' | b'+' | b'-') => (3, Name::single(letter)),
            _ => return Ok(false),
        };
        self.input.advance(length);
        self.interpolate_register(name, 0);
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

    /// The control character, and a name of two letters.
    #[inline(always)]
    pub fn take_control_and_name(&mut self) -> Option<(Cell, Name)> {
        let &[control, first, second, ..] = self.ahead() else { return None };
        let is_control = control.is(self.env.control) || control.is(self.env.no_break_control);
        let is_plain =
            [control, first, second].iter().all(|&cell| self.alphabet.is_plain(cell, Plain::IN_NAME));
        (is_control && is_plain).then(|| {
            self.pass([control, first, second]);
            (control, Name::pair([first.low_byte(), second.low_byte()]))
        })
    }

    /// A space, and a name that is seen to end.
    #[inline(always)]
    pub(super) fn take_name_operand(&mut self) -> Option<Name> {
        let is = |cell, job| self.alphabet.is_plain(cell, job);
        let &[space, first, second, ..] = self.ahead() else { return None };
        if !(is(space, Plain::SPACE) && is(first, Plain::IN_NAME)) {
            None
        } else if is(second, Plain::IN_NAME) {
            self.pass([space, first, second]);
            Some(Name::pair([first.low_byte(), second.low_byte()]))
        } else if is(second, Plain::ENDS_LINE) || is(second, Plain::SPACE) {
            self.pass([space, first]);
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
        if self.reader.at_line_end
            || self.input.upcoming().first().is_none_or(|&cell| !self.alphabet.is_plain(cell, job))
        {
            return Length::ZERO;
        }
        let mut taken = mem::take(destination(self));
        let (style, underline) = (self.input_style(), self.alphabet.underline_font.bits());
        let is_text = job.intersects(Plain::IN_WORD | Plain::IN_LINE);
        let (start, mut width, mut last_width) = (taken.len(), Length::ZERO, Length::ZERO);
        let ahead = self.input.upcoming();
        for &cell in &ahead[..most.min(ahead.len())] {
            let cell = cell.dressed(style);
            let job =
                if is_text && cell.style().intersects(underline) { job | Plain::UNDERLINED } else { job };
            if !self.alphabet.is_plain(cell, job) {
                break;
            }
            last_width = self.alphabet.width_of_code(cell.low_byte());
            width += last_width;
            taken.push(cell);
        }
        if taken.len() > start {
            self.pass_run(taken.len() - start, width, last_width);
        }
        *destination(self) = taken;
        width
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
