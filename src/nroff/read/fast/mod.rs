//! The fast path for reading: cells that need no second look are not interpreted, and are taken many at a time.
//!
//! Each method leaves things just as the plain path would have, and takes nothing if there is any doubt.

mod arguments;

use super::{Context, Reader, Scale};
use crate::nroff::stores::{Characters, Class, Effects, Stores};
use crate::nroff::vocabulary::{Cell, Flow, Length, Name, Style};

/// Plain cells that have been taken at once, in the font that they were read in.
pub struct Run<'a> {
    cells: &'a [Cell],
    style: Style,
    pub width: Length,
    /// The caller cannot reach the stores while the reader has them, so they are passed along here.
    pub stores: &'a Stores,
}

impl Run<'_> {
    #[inline]
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.cells.iter().map(move |cell| cell.or_style(self.style))
    }
}

/// Makes `spelling` of the letters that `cells` begin with, and counts them.
#[inline]
fn spell(
    cells: &[Cell],
    wanted: impl Fn(u8) -> bool,
    characters: &Characters,
    spelling: &mut Vec<u8>,
) -> usize {
    let letters = cells
        .iter()
        .take_while(|&&cell| characters.is_plain(cell, Class::IN_NAME) && wanted(cell.low_byte()));
    spelling.clear();
    spelling.extend(letters.map(|cell| cell.low_byte()));
    spelling.len()
}

impl Reader {
    /// [`Self::next_plain`], or else the end of the line again.
    #[inline(never)]
    pub(super) fn next_fast(&mut self, cx: &mut impl Context) -> Flow<Cell> {
        if self.is_at_line_end {
            return Ok(Cell::NEWLINE);
        }
        self.take_plain_cell(&mut cx.effects()).map_or_else(|| self.next_after_interpolation(cx), Ok)
    }

    /// Macros are full of interpolations, so this tries the start or the end of one before it turns to the plain path.
    #[inline(never)]
    fn next_after_interpolation(&mut self, cx: &mut impl Context) -> Flow<Cell> {
        while cx.stores().characters.has_fast_paths()
            && (self.input.drop_finished_interpolation()
                || self.take_common_escape(cx)?
                || self.input.leave_finished_macro())
        {
            if let Some(cell) = self.repeated_cell().or_else(|| self.take_plain_cell(&mut cx.effects())) {
                return Ok(cell);
            }
        }
        self.next_plain(cx)
    }

    /// Takes the next cell if it is plain or is a newline.
    #[inline(always)]
    pub fn take_plain_cell(&mut self, stores: &mut Effects) -> Option<Cell> {
        let &cell = self.input.upcoming().first()?;
        if stores.characters.is_plain(cell, Class::TEXT) {
            let width = stores.characters.plain_width(cell);
            self.pass(1, width, width, stores);
        } else if stores.characters.is_plain(cell, Class::NEWLINE) {
            self.input.advance(1);
            self.note_newline();
            if !self.is_in_escape {
                self.last_width = Length::ZERO;
            }
        } else {
            return None;
        }
        Some(cell.or_style(self.style(stores)))
    }

    /// Obeys `\$`, `\n`, `\*` or `\f` if that comes next, with its name, all in plain characters.
    #[inline]
    fn take_common_escape(&mut self, cx: &mut impl Context) -> Flow<bool> {
        let characters = &cx.stores().characters;
        let is_letter = |cell| characters.is_plain(cell, Class::IN_NAME);
        let &[escape, kind, first, ref rest @ ..] = self.input.upcoming() else { return Ok(false) };
        if !(characters.is_plain(escape, Class::ESCAPE) && is_letter(kind) && is_letter(first)) {
            return Ok(false);
        }
        let (length, name) = match (kind.low_byte(), first.low_byte(), rest) {
            (b'$', b'1'..=b'9', _) => {
                self.input.advance(3);
                return self.interpolate_argument(first, cx).map(|()| true);
            }
            (_, b'(', &[one, two, ..]) if is_letter(one) && is_letter(two) => {
                (5, Name::pair([one.low_byte(), two.low_byte()]))
            }
            (b'n' | b'*' | b'f', b'[', _)
                if cx.dialect().has_long_names && (!self.is_copying || !kind.is(b'f')) =>
            {
                let letters = spell(rest, |letter| letter != b']', characters, &mut self.spelling);
                if letters == 0 || !rest.get(letters).is_some_and(|&end| end.is(b']') && is_letter(end)) {
                    return Ok(false);
                }
                let name = cx.effects().intern(&self.spelling);
                (4 + letters, name)
            }
            (_, b'(' | b'[' | b'+' | b'-', _) | (b'n', b'f', _) => return Ok(false),
            (_, letter, _) => (3, Name::single(letter)),
        };
        if !(kind.is(b'n') || kind.is(b'*') || kind.is(b'f') && !self.is_copying) {
            return Ok(false);
        }
        self.input.advance(length);
        match kind.low_byte() {
            b'n' => self.interpolate_register(name, 0, cx),
            b'f' => {
                self.has_changed_type = true;
                cx.effects().select_font(Some(name));
            }
            _ => self.interpolate_string(name, cx)?,
        }
        Ok(true)
    }

    /// Looks at the next cell if it is plain. It declines the last cell of a macro, because the plain path would read
    /// that and so reach the macro's end.
    #[inline]
    pub(super) fn peek_fast(&self, stores: &Stores) -> Option<Cell> {
        let &[cell, _, ..] = self.input.stored() else { return None };
        (!self.is_at_line_end && stores.characters.is_plain(cell, Class::TEXT)).then_some(cell)
    }

    #[inline]
    pub(super) fn next_if_fast(
        &mut self,
        wanted: impl Fn(u8) -> bool,
        stores: &mut Effects,
    ) -> Option<Option<u8>> {
        let cell = self.peek_fast(stores)?;
        if !wanted(cell.low_byte()) {
            return Some(None);
        }
        let width = stores.characters.plain_width(cell);
        self.pass(1, width, width, stores);
        Some(Some(cell.low_byte()))
    }

    /// Takes one cell that is `wanted`, and a name of two letters after it.
    #[inline]
    pub(super) fn name_fast(&mut self, wanted: impl Fn(Cell) -> bool, stores: &mut Effects) -> Option<Name> {
        if stores.dialect().has_long_names {
            return self.long_name_fast(wanted, stores);
        }
        let characters = &stores.characters;
        let &[before, first, second, ..] = self.input.stored() else { return None };
        let is_plain = characters.is_plain(before, Class::TEXT)
            && characters.is_plain(first, Class::IN_NAME)
            && characters.is_plain(second, Class::IN_NAME);
        if self.is_at_line_end || !wanted(before) || !is_plain {
            return None;
        }
        let last_width = characters.plain_width(second);
        self.pass(
            3,
            characters.plain_width(before) + characters.plain_width(first) + last_width,
            last_width,
            stores,
        );
        Some(Name::pair([first.low_byte(), second.low_byte()]))
    }

    /// Takes one cell that is `wanted`, and a name of any length. A space after the name is left to be read.
    fn long_name_fast(&mut self, wanted: impl Fn(Cell) -> bool, stores: &mut Effects) -> Option<Name> {
        let (characters, (&before, rest)) = (&stores.characters, self.input.stored().split_first()?);
        if self.is_at_line_end || !wanted(before) || !characters.is_plain(before, Class::TEXT) {
            return None;
        }
        let letters = spell(rest, |_| true, characters, &mut self.spelling);
        let (Some(&last), Some(&end @ (Cell::SPACE | Cell::NEWLINE))) =
            (rest[..letters].last(), rest.get(letters))
        else {
            return None;
        };
        let width = self.input.stored()[..=letters].iter().map(|&cell| characters.plain_width(cell)).sum();
        self.pass(1 + letters, width, characters.plain_width(last), stores);
        if end == Cell::NEWLINE
            && let Some(newline) = self.take_plain_cell(stores)
        {
            self.input.unread(newline);
        }
        Some(stores.intern(&self.spelling))
    }

    /// Takes a control character and a macro's name of one letter. The cell that ends the name can be left unread,
    /// because the arguments are read next.
    #[inline]
    pub(super) fn macro_name_fast(&mut self, stores: &mut Effects) -> Option<Name> {
        let characters = &stores.characters;
        let &[control, letter, end @ (Cell::SPACE | Cell::NEWLINE), ..] = self.input.stored() else {
            return None;
        };
        let is_plain = characters.is_plain(control, Class::TEXT)
            && characters.is_plain(letter, Class::IN_NAME)
            && characters.class(end).intersects(Class::TEXT | Class::NEWLINE);
        let (name, width) = (Name::single(letter.low_byte()), characters.plain_width(letter));
        if self.is_at_line_end || !is_plain || stores.macros.text(name).is_none() {
            return None;
        }
        self.pass(2, characters.plain_width(control) + width, width, stores);
        Some(name)
    }

    /// The cells that come next. The caller must [pass](Self::pass) those that it takes.
    #[inline]
    pub fn upcoming(&self) -> &[Cell] {
        if self.is_at_line_end { &[] } else { self.input.upcoming() }
    }

    /// Moves past so many plain cells, as if each had been read.
    #[inline]
    pub fn pass(&mut self, cells: usize, total_width: Length, last_width: Length, stores: &mut Effects) {
        self.input.advance(cells);
        if !self.is_in_escape {
            self.position += total_width;
            self.last_width = last_width;
            stores.note_width(last_width);
        }
    }

    /// Moves on to the place `next` in the current macro or file, as if the line or branch before it had been read.
    #[inline]
    pub fn pass_line(&mut self, next: usize, last_width: Length, stores: &mut Effects) {
        self.input.go_to(next);
        (self.position, self.last_width) = (Length::ZERO, last_width);
        if let Some(pitch) = stores.characters.fast_pitch() {
            stores.note_width(pitch);
        }
    }

    /// Whether a number would be read as it usually is, with nothing left over from an escape.
    #[inline]
    pub fn has_usual_scale(&self) -> bool {
        self.scale == Scale::default()
    }

    /// Takes at `most` so many cells of `class`, and hands them to `keep`. It may stop short anywhere. For a word or a
    /// line, it takes only cells that underlining would leave as they are.
    #[inline]
    pub fn take_run(&mut self, class: Class, most: usize, stores: &mut Effects, keep: impl FnOnce(Run)) {
        self.take_run_if(class, most, |_| true, stores, keep);
    }

    /// Takes plain cells in the same way, up to either of `ends`.
    #[inline]
    pub fn take_run_before(&mut self, ends: [u8; 2], stores: &mut Effects, keep: impl FnOnce(Run)) {
        self.take_run_if(Class::TEXT, usize::MAX, |code| code != ends[0] && code != ends[1], stores, keep);
    }

    #[inline]
    pub(super) fn take_run_if(
        &mut self,
        class: Class,
        most: usize,
        wanted: impl Fn(u8) -> bool,
        stores: &mut Effects,
        keep: impl FnOnce(Run),
    ) {
        let (style, characters) = (self.style(stores), &stores.characters);
        let underline = characters.underline_font().bits();
        let (class, unless) = match class.intersects(Class::IN_WORD | Class::IN_LINE) {
            true if style.intersects(underline) => (class | Class::UNDERLINED, Style::empty()),
            true => (class, underline),
            false => (class, Style::empty()),
        };
        let (upcoming, mut count, mut width) = (self.upcoming(), 0, Length::ZERO);
        for &cell in &upcoming[..most.min(upcoming.len())] {
            if cell.is_motion_or_has(unless | Style::ZERO_WIDTH)
                || !characters.class(cell).contains(class)
                || !wanted(cell.low_byte())
            {
                break;
            }
            count += 1;
            width += characters.plain_width(cell);
        }
        if let Some(&last) = upcoming[..count].last() {
            keep(Run { cells: &upcoming[..count], style, width, stores });
            self.pass(count, width, characters.plain_width(last), stores);
        }
    }

    /// Passes over cells of `class`, where neither they nor their width will be wanted.
    #[inline]
    pub(super) fn skip_run(&mut self, class: Class, stores: &Stores) {
        let count =
            self.upcoming().iter().take_while(|&&cell| stores.characters.is_plain(cell, class)).count();
        self.input.advance(count);
    }
}
