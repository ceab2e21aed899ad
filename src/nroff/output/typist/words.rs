//! A short cut for the typist: words whose characters are one key each are typed many at a time.

use std::num::NonZeroU8;

use super::Typist;
use crate::nroff::alphabet::Alphabet;
use crate::nroff::cell::{Axis, Cell, Style};
use crate::units::Length;

const MOST: usize = 96;
const STRIDE: usize = size_of::<u64>();

/// Copies the printable ASCII in `style` that `cells` begin with, and counts it.
#[inline(always)]
fn copy_ascii(cells: &[Cell], style: Style, keys: &mut [u8; MOST]) -> usize {
    // Without a way out of the loop, the compiler does many cells at a step.
    let lowest = Cell::new(b' ', style).as_number();
    for (key, cell) in keys.iter_mut().zip(cells) {
        *key = if cell.as_number().wrapping_sub(lowest) as u16 <= u16::from(b'~' - b' ') {
            cell.low_byte()
        } else {
            0
        };
    }
    memchr::memchr(0, keys).unwrap_or(MOST)
}

/// A bit for each space.
#[inline(always)]
fn spaces_in(keys: &[u8; MOST]) -> u128 {
    const EACH: u64 = u64::from_le_bytes([1; STRIDE]);
    const GATHER: u64 = 0x0102_0408_1020_4080;
    keys.as_chunks().0.iter().rev().fold(0, |spaces, &stride| {
        // Keys have seven bits, so adding 127 carries into the eighth of all that are not spaces.
        let others = (u64::from_le_bytes(stride) ^ (EACH * u64::from(b' '))) + EACH * 127;
        spaces << STRIDE | u128::from((!others >> 7 & EACH).wrapping_mul(GATHER) >> 56)
    })
}

#[inline(always)]
fn set_bits(mut bits: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = bits.trailing_zeros() as usize;
        bits &= bits.checked_sub(1)?;
        Some(lowest)
    })
}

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
        let is_plain = self.font != alphabet.underline_font && !(self.is_bold && self.strikes_bold_twice);
        let style = Style::of(self.font);
        let key = |cell: &Cell| cell.code_in(style).and_then(|code| alphabet.key(code)).map(NonZeroU8::get);
        if !is_plain
            || self.cells + MOST > Self::CAPACITY
            || cells.first().and_then(key).is_none_or(|key| key == b' ')
        {
            return 0;
        }
        let (mut keys, mut count) = ([0; MOST], 0);
        if alphabet.is_literal() {
            count = copy_ascii(cells, style, &mut keys);
        }
        let rest = keys[count..].iter_mut().zip(&cells[count..]);
        count += rest.map_while(|(place, cell)| key(cell).map(|key| *place = key)).count();
        let spaces = spaces_in(&keys);
        let keys = keys[..count].trim_ascii_end();
        let (width, mut typed) = (self.table.metrics.char_width, 0);
        let is_space_a_key = self.shortest_tab.is_none() && self.table.metrics.em == width;
        self.cells += keys.len();
        for start in set_bits(spaces & !(u128::MAX << keys.len())) {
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
