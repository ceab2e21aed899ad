//! Lengths as the PDP-11 reckoned them: sixteen bits that wrap around.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Rem, Sub, SubAssign};

/// A distance across or down the page, in a device's units. A terminal has 240 to the inch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Length(pub i16);

impl Length {
    pub const ZERO: Self = Self(0);
    pub const MAX: Self = Self(i16::MAX);

    pub fn is_zero(self) -> bool {
        self.0 == 0
    }

    pub fn is_positive(self) -> bool {
        self.0 > 0
    }

    pub fn is_negative(self) -> bool {
        self.0 < 0
    }

    pub fn abs(self) -> Self {
        Self(self.0.wrapping_abs())
    }

    /// The nearest multiple of `step`. Halves go toward zero.
    pub fn rounded_to(self, step: Self) -> Self {
        if step == Self(1) {
            return self;
        }
        let size = self.abs();
        let rounded = size.truncated_to(step) + if size % step > step / 2 { step } else { Self::ZERO };
        if self.is_negative() { -rounded } else { rounded }
    }

    /// The next multiple of `step` toward zero.
    pub fn truncated_to(self, step: Self) -> Self {
        self - self % step
    }
}

/// The number that `text` begins with, after any blanks and a sign; zero if there is none.
pub fn leading_number(text: &[u8]) -> i16 {
    let text = text.trim_ascii_start();
    let digits = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text);
    let digits = digits.iter().take_while(|byte| byte.is_ascii_digit());
    let size = digits.fold(0i16, |size, digit| size.wrapping_mul(10).wrapping_add((digit - b'0').into()));
    if text.starts_with(b"-") { size.wrapping_neg() } else { size }
}

impl std::fmt::Display for Length {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

/// A division by zero leaves the PDP-11's registers as they were, with the sign where the quotient goes.
fn quotient(dividend: i16, divisor: i16) -> i16 {
    if divisor == 0 { dividend >> 15 } else { dividend.wrapping_div(divisor) }
}

impl Add for Length {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

impl Sub for Length {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.wrapping_sub(other.0))
    }
}

impl AddAssign for Length {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Length {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Neg for Length {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.wrapping_neg())
    }
}

impl Mul<i16> for Length {
    type Output = Self;
    fn mul(self, times: i16) -> Self {
        Self(self.0.wrapping_mul(times))
    }
}

impl Div<i16> for Length {
    type Output = Self;
    fn div(self, parts: i16) -> Self {
        Self(quotient(self.0, parts))
    }
}

impl Div for Length {
    type Output = i16;
    fn div(self, step: Self) -> i16 {
        quotient(self.0, step.0)
    }
}

impl Rem for Length {
    type Output = Self;
    fn rem(self, step: Self) -> Self {
        self - step * (self / step)
    }
}

impl Sum for Length {
    fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
        lengths.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_round_toward_zero() {
        let rounded = [12, 13, -12, -13, 36].map(|units| Length(units).rounded_to(Length(24)).0);
        assert_eq!(rounded, [0, 24, 0, -24, 24]);
    }
}
