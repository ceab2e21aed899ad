//! Numbers written out in the formats of `.af`.

use super::Dialect;

/// `i`, `I`, `a` or `A`; any other value is the least number of digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Format(pub u8);

impl Format {
    /// The most negative number has no opposite, so its digits come out as the signs below `0` (V7 n4.c, fnumb).
    #[inline]
    pub fn write(self, value: i32, dialect: &Dialect, put: &mut impl FnMut(u8)) {
        if self.0 == 0 && (0..10).contains(&value) {
            return put(b'0' + value as u8);
        }
        self.write_any(value, dialect, put);
    }

    fn write_any(self, value: i32, dialect: &Dialect, put: &mut impl FnMut(u8)) {
        if value < 0 {
            put(b'-');
        }
        let has_opposite = dialect.has_wide_numbers || value != i32::from(i16::MIN);
        match (self.0, if has_opposite { i64::from(value).abs() } else { value.into() }) {
            (b'i' | b'I' | b'a' | b'A', 0) => put(b'0'),
            (b'i', size @ ..40_000) => roman(size, b"ivxlcdmwz  ", put),
            (b'I', size @ ..40_000) => roman(size, b"IVXLCDMWZ  ", put),
            (b'i' | b'I', size) => decimal(size, 1, put),
            (first @ (b'a' | b'A'), size) => alphabetic(size.abs() - 1, first, put),
            (digits, size) => decimal(size, digits, put),
        }
    }
}

fn decimal(mut value: i64, digits: u8, put: &mut impl FnMut(u8)) {
    let mut numerals = [0; 10];
    let mut start = numerals.len();
    while start == numerals.len() || value != 0 {
        start -= 1;
        numerals[start] = b'0'.wrapping_add_signed((value % 10) as i8);
        value /= 10;
    }
    (numerals.len() - start..digits.into()).for_each(|_| put(b'0'));
    numerals[start..].iter().copied().for_each(put);
}

fn roman(value: i64, letters: &[u8], put: &mut impl FnMut(u8)) {
    let &[one, five, ten, ..] = letters else { return };
    if value / 10 != 0 {
        roman(value / 10, &letters[2..], put);
    }
    match value % 10 {
        4 => [one, five].into_iter().for_each(put),
        9 => [one, ten].into_iter().for_each(put),
        digit => {
            if digit / 5 != 0 {
                put(five);
            }
            (0..digit % 5).for_each(|_| put(one));
        }
    }
}

fn alphabetic(index: i64, first: u8, put: &mut impl FnMut(u8)) {
    if index >= 26 {
        alphabetic(index / 26 - 1, first, put);
    }
    put(first + (index % 26) as u8);
}
