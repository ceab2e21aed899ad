//! The names that boxes go by in nroff, and their shapes.

use std::fmt;
use std::ops::{Index, IndexMut};

use crate::charset::units::Length;
use crate::neqn::device::Font;
use crate::neqn::reader::Fatal;

/// Boxes are named 11 to 99, as in 1979. When those names run out, they get a digit and a small letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoxName(usize);

const NUMBERED: usize = 89;
const LETTERED: usize = 10 * 26;

impl fmt::Display for BoxName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.checked_sub(NUMBERED) {
            None => (self.0 + 11).fmt(f),
            Some(index) => write!(f, "{}{}", index / 26, char::from(b'a' + (index % 26) as u8)),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    pub height: Length,
    /// How far it reaches below its baseline.
    pub depth: Length,
    /// The fonts at its two ends, if it has type there. A narrow space goes between italic and roman.
    pub first: Option<Font>,
    pub last: Option<Font>,
}

impl Shape {
    pub fn roman(height: Length, depth: Length) -> Self {
        Self { height, depth, first: Some(Font::ROMAN), last: Some(Font::ROMAN) }
    }

    pub fn built_up(height: Length, depth: Length) -> Self {
        Self { height, depth, first: None, last: None }
    }

    pub fn above(self) -> Length {
        self.height - self.depth
    }
}

/// Quirk (neqn/mark.c, `lineup`): a name keeps the shape that it last had, which a `lineup` at the start of a row
/// inherits.
#[derive(Default)]
pub struct Boxes(Vec<(bool, Shape)>);

impl Boxes {
    pub fn take(&mut self) -> Result<BoxName, Fatal> {
        let index = self.0.iter().position(|(is_used, _)| !is_used).unwrap_or(self.0.len());
        if index == NUMBERED + LETTERED {
            return Err(Fatal::Error("no eqn strings left".into()));
        }
        self.0.resize_with(self.0.len().max(index + 1), Default::default);
        self.0[index].0 = true;
        Ok(BoxName(index))
    }

    pub fn release(&mut self, names: impl IntoIterator<Item = BoxName>) {
        names.into_iter().for_each(|name| self.0[name.0].0 = false);
    }

    pub fn release_all(&mut self) {
        self.release((0..self.0.len()).map(BoxName));
    }
}

impl Index<BoxName> for Boxes {
    type Output = Shape;
    fn index(&self, name: BoxName) -> &Shape {
        &self.0[name.0].1
    }
}

impl IndexMut<BoxName> for Boxes {
    fn index_mut(&mut self, name: BoxName) -> &mut Shape {
        &mut self.0[name.0].1
    }
}
