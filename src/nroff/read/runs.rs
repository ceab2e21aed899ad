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
    /// Some of the cells that come next, as they are stored.
    #[inline(always)]
    pub fn ahead(&self) -> &[Cell] {
        if self.reader.at_line_end { &[] } else { self.input.upcoming() }
    }

    /// The next cell, if it is plain for `job`. It is left to be read.
    #[inline(always)]
    pub fn peek(&self, job: Plain) -> Option<Cell> {
        self.ahead().first().copied().filter(|&cell| self.alphabet.is_plain(cell, job))
    }

    /// Counts as read the plain `cells` that lie ahead.
    #[inline(always)]
    pub fn pass<const N: usize>(&mut self, cells: [Cell; N]) {
        let widths = cells.map(|cell| self.alphabet.width_of_code(cell.low_byte()));
        self.pass_run(N, widths.into_iter().sum(), widths[N - 1]);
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
            self.pass([cell]);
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

    /// Takes up to `most` cells that are plain for `job`, and returns their width.
    #[inline(always)]
    pub fn take_plain(
        &mut self,
        job: Plain,
        most: usize,
        destination: fn(&mut Self) -> &mut Vec<Cell>,
    ) -> Length {
        if self.peek(job).is_none() {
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
        let plain = self.ahead().iter().take_while(|&&cell| self.alphabet.is_plain(cell, job)).count();
        self.input.advance(plain);
    }
}
