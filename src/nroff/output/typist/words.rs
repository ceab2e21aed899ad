//! A short cut for the typist: words whose characters are one key each are typed many at a time.

use std::num::NonZeroU8;

use super::Typist;
use crate::nroff::alphabet::Alphabet;
use crate::nroff::cell::{Axis, Cell, Style};
use crate::units::Length;

impl Typist<'_> {
    /// Puts words for as long as each character is one key in the font in hand, and counts the cells.
    /// The spaces between two words become one motion, wider by what `padding` gives.
    #[inline(always)]
    pub fn put_words(
        &mut self,
        cells: &[Cell],
        alphabet: &Alphabet,
        mut padding: impl FnMut() -> Length,
    ) -> usize {
        const MOST: usize = 96;
        let is_plain = self.font != alphabet.underline_font && !(self.is_bold && self.strikes_bold_twice);
        let style = Style::of(self.font);
        let key = |cell: &Cell| cell.code_in(style).and_then(|code| alphabet.key(code)).map(NonZeroU8::get);
        if !is_plain
            || self.cells + MOST > Self::CAPACITY
            || cells.first().and_then(key).is_none_or(|key| key == b' ')
        {
            return 0;
        }
        let mut keys = [0; MOST];
        let count =
            keys.iter_mut().zip(cells).map_while(|(place, cell)| key(cell).map(|key| *place = key)).count();
        let keys = keys[..count].trim_ascii_end();
        let (width, mut typed) = (self.table.metrics.char_width, 0);
        let is_space_a_key = self.shortest_tab.is_none() && self.table.metrics.em == width;
        self.cells += keys.len();
        for start in memchr::memchr_iter(b' ', keys) {
            if start < typed {
                self.cells -= 1;
                continue;
            }
            let extra = padding();
            if !extra.is_zero() || !is_space_a_key || keys[start + 1] == b' ' {
                self.press(&keys[typed..start]);
                typed = keys.len() - keys[start..].trim_ascii_start().len();
                let gap = width * (typed - start) as i16 + extra;
                self.cells -= usize::from(gap.is_zero());
                self.type_cell(Cell::motion(Axis::Across, gap), alphabet.underline_font);
            }
        }
        self.press(&keys[typed..]);
        keys.len()
    }

    #[inline(always)]
    fn press(&mut self, keys: &[u8]) {
        self.catch_up();
        self.bytes.extend_from_slice(keys);
        self.column += self.table.metrics.char_width * keys.len() as i16;
    }
}
