//! A short cut for the typist: characters that are one key each, typed many at a time.

use super::Typist;
use crate::nroff::alphabet::Alphabet;
use crate::nroff::cell::{Axis, Cell, Style};
use crate::nroff::fill::Padding;
use crate::nroff::window::{self, Window};
use crate::units::Length;

impl Typist<'_> {
    /// Whether a line of so many cells is far from the limit. The count has then only to tell that it is not blank.
    pub fn has_room_for(&self, cells: usize) -> bool {
        self.cells + cells + Window::CELLS <= Self::CAPACITY
    }

    /// Puts words in the font of the first, for as long as each character is one key, and counts the cells.
    /// The spaces between two words become one motion, wider by their `padding`.
    #[inline(always)]
    pub fn put_words(
        &mut self,
        cells: &[Cell; Window::CELLS],
        alphabet: &Alphabet,
        padding: &mut Padding,
    ) -> usize {
        let Some(font) = cells[0].font() else { return 0 };
        let style = Style::of(font);
        let key = |cell: &Cell| alphabet.key(cell.code_in(style)?).map(u8::from).filter(|&key| key != b' ');
        if key(&cells[0]).is_none() {
            return 0;
        }
        self.catch_up();
        self.take_font(Some(font));
        self.cells |= 1;
        let (is_underlined, is_struck_twice) =
            (font == alphabet.underline_font, self.is_bold && self.strikes_bold_twice);
        if !is_underlined
            && !is_struck_twice
            && let typed @ 1.. = self.press_words(Window::new(cells, style), alphabet, padding)
        {
            return typed;
        }
        let mut typed = 0;
        for key in cells.iter().map_while(key) {
            match (is_underlined, is_struck_twice) {
                (false, false) => self.bytes.push(key),
                (true, false) => self.bytes.extend_from_slice(&[b'_', b'\x08', key]),
                (false, true) => self.bytes.extend_from_slice(&[key, b'\x08', key]),
                (true, true) => self.bytes.extend_from_slice(&[b'_', b'\x08', key, b'\x08', key]),
            }
            typed += 1;
        }
        self.column += self.table.metrics.char_width * typed as i16;
        typed
    }

    /// For the characters that are their own keys. It stops after a letter, or takes nothing.
    #[inline(always)]
    fn press_words(&mut self, window: Window, alphabet: &Alphabet, padding: &mut Padding) -> usize {
        let (spaces, column) = (window.spaces(), self.table.metrics.char_width);
        let letters = !spaces & window::first(window.printable_start(alphabet.disguised()));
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
            if !extra.is_zero() || !is_space_a_key {
                self.press(&keys, typed, start);
                typed = start + (letters >> start).trailing_zeros() as usize;
                self.put_gap(column * (typed - start) as i16 + extra);
                self.catch_up();
            }
        }
        self.press(&keys, typed, length);
        length
    }

    #[inline(always)]
    fn press(&mut self, keys: &[u8; 2 * Window::CELLS], start: usize, end: usize) {
        // To copy a fixed number and drop the excess is quicker than to copy just so many.
        let length = self.bytes.len() + end - start;
        self.bytes.extend_from_slice(&keys[start % Window::CELLS..][..Window::CELLS]);
        self.bytes.truncate(length);
        self.column += self.table.metrics.char_width * (end - start) as i16;
    }

    /// By way of a cell, so that a wide gap wraps as any other motion does.
    #[inline(always)]
    fn put_gap(&mut self, width: Length) {
        self.across += Cell::motion(Axis::Across, width).as_motion().map_or(width, |(_, distance)| distance);
    }
}
