//! For the fast paths: sixty-four cells looked at in one step.
//!
//! An answer has a bit for each cell, the lowest for the first.

use wide::{i16x8, i32x8, u8x16};

use super::{Cell, Style};

#[derive(Clone, Copy)]
pub struct Window([u8x16; 4]);

impl Window {
    pub const CELLS: usize = u64::BITS as usize;

    /// Only a cell whose style is exactly `style` can count as a printable character.
    #[inline]
    pub fn new(cells: &[Cell; Self::CELLS], style: Style) -> Self {
        let (style, mut lanes) = (i32x8::splat(style.bits() as i32), [u8x16::ZERO; 4]);
        for (lanes, sixteen) in lanes.iter_mut().zip(cells.as_chunks::<16>().0) {
            *lanes = u8x16::narrow_i16x8(eight(&sixteen[..8], style), eight(&sixteen[8..], style));
        }
        Self(lanes)
    }

    #[inline]
    pub fn copy_codes(self, codes: &mut [u8]) {
        for (sixteen, lanes) in codes.as_chunks_mut().0.iter_mut().zip(self.0) {
            *sixteen = lanes.to_array();
        }
    }

    #[inline]
    pub fn spaces(self) -> u64 {
        bits(self.ask(|lanes| lanes.cmp_eq(u8x16::splat(b' '))))
    }

    /// The cells that are printable ASCII, and not among `exceptions`.
    #[inline(always)]
    pub fn printable<const LISTS: usize>(self, exceptions: [&[u8]; LISTS]) -> u64 {
        let (lowest, highest) = (u8x16::splat(b' '), u8x16::splat(b'~'));
        let mut answers = self.ask(|lanes| lanes.max(lowest).min(highest).cmp_eq(lanes));
        for list in exceptions {
            for &code in list {
                let are_exceptions = self.ask(|lanes| lanes.cmp_eq(u8x16::splat(code)));
                answers
                    .iter_mut()
                    .zip(are_exceptions)
                    .for_each(|(answer, is_exception)| *answer &= is_exception ^ u8x16::MAX);
            }
        }
        bits(answers)
    }

    #[inline]
    fn ask(self, question: impl Fn(u8x16) -> u8x16) -> [u8x16; 4] {
        let [a, b, c, d] = self.0;
        [question(a), question(b), question(c), question(d)]
    }
}

#[inline]
fn eight(cells: &[Cell], style: i32x8) -> i16x8 {
    let mut numbers = [0; 8];
    for (number, cell) in numbers.iter_mut().zip(cells) {
        *number = cell.bits() as i32;
    }
    i16x8::from_i32x8_saturate(i32x8::new(numbers) ^ style)
}

#[inline]
fn bits(answers: [u8x16; 4]) -> u64 {
    answers.iter().rev().fold(0, |bits, lanes| bits << 16 | u64::from(lanes.move_mask() as u16))
}

/// The bits for the first `count` cells.
#[inline]
pub fn first(count: usize) -> u64 {
    u64::MAX.unbounded_shr((Window::CELLS - count) as u32)
}
