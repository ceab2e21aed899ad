//! Measures on paper. Unlike nroff's own, they are long enough for a whole box of it, and never wrap around.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

/// A distance in 240ths of an inch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Distance(pub i32);

/// A place on the paper. Places are ordered as they are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// Down from the first line of the first page.
    pub y: Distance,
    /// Right from the carriage's first column.
    pub x: Distance,
}

impl Distance {
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const INCH: Self = Self(240);
    /// A plotting machine's steps: a 60th of an inch across, and a 48th down.
    pub(crate) const PLOT_ACROSS: Self = Self(4);
    pub(crate) const PLOT_DOWN: Self = Self(5);

    pub(crate) fn abs(self) -> Self {
        Self(self.0.saturating_abs())
    }

    /// The nearest whole number of `step`s.
    pub fn in_steps_of(self, step: Self) -> i32 {
        (self + step / 2) / step
    }

    #[cfg(feature = "pictures")]
    pub(crate) fn points(self) -> f32 {
        self.0 as f32 * 0.3
    }
}

impl Add for Distance {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Distance {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Neg for Distance {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.saturating_neg())
    }
}

impl Mul<i32> for Distance {
    type Output = Self;
    fn mul(self, times: i32) -> Self {
        Self(self.0.saturating_mul(times))
    }
}

impl Div<i32> for Distance {
    type Output = Self;
    fn div(self, parts: i32) -> Self {
        Self(self.0.checked_div(parts).unwrap_or(0))
    }
}

/// The number of whole steps, rounded down. A step of no length gives zero.
impl Div for Distance {
    type Output = i32;
    fn div(self, step: Self) -> i32 {
        self.0.checked_div_euclid(step.0).unwrap_or(0)
    }
}

impl Rem for Distance {
    type Output = Self;
    fn rem(self, step: Self) -> Self {
        self - step * (self / step)
    }
}
