//! The fast path for typing: characters that are one key each, taken many at a time.

use std::convert::identity;
use std::mem;
use std::num::NonZeroU8;

use super::Terminal;
use crate::nroff::vocabulary::window::{self, Window};
use crate::nroff::vocabulary::{Axis, Cell, Length, Padding, Style, Translation, code};
use crate::termtab::{Glyph, Termtab};

pub struct Keys {
    /// The byte that types each character, where one byte does it and takes one column.
    keys: [Option<NonZeroU8>; 256],
    /// The visible ASCII characters that are not their own keys.
    exceptions: Vec<u8>,
}

impl Keys {
    pub fn new(table: &Termtab) -> Self {
        let keys = std::array::from_fn(|code| match table.glyphs.get(code as u8) {
            Glyph { columns: 1, codes: &[key], .. } if code as u8 > b' ' && key.is_ascii_graphic() => {
                NonZeroU8::new(key)
            }
            _ => None,
        });
        let exceptions =
            (b'!'..=b'~').filter(|&code| keys[usize::from(code)] != NonZeroU8::new(code)).collect();
        Self { keys, exceptions }
    }

    #[inline]
    fn get(&self, cell: Cell, style: Style, translate: impl Fn(u8) -> u8) -> Option<u8> {
        let code = cell.code_in(style).filter(|code| (b'!'..code::FIRST_CARRIER).contains(code))?;
        self.keys[usize::from(translate(code))].map(u8::from)
    }
}

impl Terminal<'_> {
    /// Types words in the font of the first, for as long as each character is one key, and counts the cells.
    #[inline]
    pub(super) fn type_words(
        &mut self,
        line: &[Cell],
        translation: &Translation,
        padding: &mut Padding,
    ) -> Option<usize> {
        let cells: &[Cell; Window::CELLS] = line.first_chunk()?;
        // Far from the limit, it does not matter that a gap is counted as more than one cell.
        (self.cells + line.len() < self.capacity).then_some(())?;
        let translate = |code| translation.get(code);
        let style = self.begin_word(cells[0], translate)?;
        let mut typed = 0;
        if self.strikes() == (false, false) {
            typed = self.press_words(Window::new(cells, style), translation, padding);
        }
        if typed == 0 {
            typed = self.press_keys(cells, style, translate);
        }
        self.cells += typed;
        Some(typed)
    }

    /// Types a line whose gaps are motions already, a word at a time.
    #[inline]
    pub(super) fn type_line(&mut self, line: &[Cell]) {
        let mut rest = &line[..line.len().min(self.capacity - self.cells)];
        self.cells += rest.len();
        while let Some(&first) = rest.first() {
            match self.begin_word(first, identity) {
                Some(style) => rest = &rest[self.press_keys(rest, style, identity)..],
                None => {
                    self.type_cell(first);
                    rest = &rest[1..];
                }
            }
        }
    }

    /// If `first` is one key, this moves to its place, takes its font, and returns its style.
    #[inline(always)]
    fn begin_word(&mut self, first: Cell, translate: impl Fn(u8) -> u8) -> Option<Style> {
        let style = first.style().difference(Style::ZERO_WIDTH);
        self.keys.get(first, style, translate)?;
        let font = first.font()?;
        self.space_to_word();
        self.take_font(Some(font));
        Some(style)
    }

    /// Whether the present font is underlined, and whether it is struck twice.
    fn strikes(&self) -> (bool, bool) {
        (self.font == self.underline_font, self.is_bold && self.strikes_bold_twice)
    }

    /// Types one character after another for as long as each is one key in `style`, and counts them.
    #[inline]
    fn press_keys(&mut self, cells: &[Cell], style: Style, translate: impl Fn(u8) -> u8) -> usize {
        let (strikes, mut typed) = (self.strikes(), 0);
        for key in cells.iter().map_while(|&cell| self.keys.get(cell, style, &translate)) {
            match strikes {
                (false, false) => self.bytes.push(key),
                (true, false) => self.bytes.extend([b'_', b'\x08', key]),
                (false, true) => self.bytes.extend([key, b'\x08', key]),
                (true, true) => self.bytes.extend([b'_', b'\x08', key, b'\x08', key]),
            }
            typed += 1;
        }
        self.column += self.table.metrics.char_width * typed as i16;
        typed
    }

    /// Makes any pending motion. Most often that is a few spaces: an indent, or the gap between two words.
    #[inline]
    fn space_to_word(&mut self) {
        const SPACES: [u8; 16] = [b' '; 16];
        let (across, em) = (self.across.0 as u16, self.table.metrics.em.0 as u16);
        let is_only_spaces = !self.across.is_negative() && self.down.is_zero() && self.shortest_tab.is_none();
        match across.checked_div(em).filter(|spaces| spaces * em == across).map(usize::from) {
            Some(spaces) if spaces <= SPACES.len() && is_only_spaces => {
                let length = self.bytes.len() + spaces;
                self.bytes.extend_from_slice(&SPACES);
                self.bytes.truncate(length);
                self.column += mem::take(&mut self.across);
            }
            _ => self.catch_up(),
        }
    }

    /// Types the words in `window` whose characters are their own keys. It stops after a letter, or takes nothing.
    #[inline]
    fn press_words(&mut self, window: Window, translation: &Translation, padding: &mut Padding) -> usize {
        let (spaces, column) = (window.spaces(), self.table.metrics.char_width);
        let printable = window.printable([&self.keys.exceptions, translation.changed_ascii()]);
        let letters = !spaces & window::first(printable.trailing_ones() as usize);
        let length = Window::CELLS - letters.leading_zeros() as usize;
        let (mut keys, mut typed) = ([0; 2 * Window::CELLS], 0);
        window.copy_codes(&mut keys);
        let is_space_a_key = self.shortest_tab.is_none() && self.table.metrics.em == column;
        let mut gaps = if is_space_a_key && padding.is_none() {
            0
        } else {
            spaces & letters << 1 & window::first(length)
        };
        while gaps != 0 {
            let (start, extra) = (gaps.trailing_zeros() as usize, padding.for_next_gap());
            gaps &= gaps - 1;
            if is_space_a_key && extra == column {
                // Most padding is one column, so the first space of the gap is typed twice.
                self.press(&keys, typed, start + 1);
                typed = start;
            } else if !extra.is_zero() || !is_space_a_key {
                self.press(&keys, typed, start);
                typed = start + (letters >> start).trailing_zeros() as usize;
                self.put_gap(column * (typed - start) as i16 + extra);
                self.space_to_word();
            }
        }
        self.press(&keys, typed, length);
        length
    }

    #[inline]
    fn press(&mut self, keys: &[u8; 2 * Window::CELLS], start: usize, end: usize) {
        // It is quicker to copy a fixed number and drop the excess than to copy exactly as many as are needed.
        let length = self.bytes.len() + end - start;
        self.bytes.extend_from_slice(&keys[start % Window::CELLS..][..Window::CELLS]);
        self.bytes.truncate(length);
        self.column += self.table.metrics.char_width * (end - start) as i16;
    }

    /// Adds a gap to the pending motion. It goes through a cell, so that a wide gap wraps as any other motion does.
    #[inline]
    fn put_gap(&mut self, width: Length) {
        self.across += Cell::motion(Axis::Across, width).as_motion().map_or(width, |(_, distance)| distance);
    }
}
