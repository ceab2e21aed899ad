//! The font positions: what is mounted in each, and how its characters are spaced.
//!
//! A terminal heeds only the names.

use crate::charset::fonts::{self, Strip};
use crate::nroff::vocabulary::{Font, Length, Name};

const SPECIAL: Name = Name::single(b'S');

#[derive(Clone)]
struct Mounted {
    name: Name,
    widths: fonts::Font,
    /// From `.bd`: one more than the distance between a character's two flashes, or zero for one flash.
    boldness: i16,
    /// From `.cs`: the space of every character in 36ths of an em, or zero; and the size of that em.
    constant_space: u8,
    constant_size: Option<u8>,
}

impl Mounted {
    fn new(name: Name, widths: fonts::Font) -> Self {
        Self { name, widths, boldness: 0, constant_space: 0, constant_size: None }
    }
}

/// The room that a character takes.
#[derive(Clone, Copy)]
pub struct Spacing {
    /// The character's own width, with that of the second flash if there is one.
    pub own: Length,
    /// How far beyond the first flash the second is.
    pub second_flash: Option<Length>,
    /// The space that it is centred in.
    pub constant: Option<Length>,
}

impl Spacing {
    #[inline]
    pub fn width(self) -> Length {
        self.constant.unwrap_or(self.own)
    }
}

#[derive(Clone)]
pub struct MountedFonts {
    /// Four are filled from the start. Any that is skipped in filling a later one gets a copy of the first.
    positions: Vec<Mounted>,
    /// Where S was mounted last, unless it has been replaced.
    special: Option<Font>,
    /// The font in which the characters of S have the boldness of S.
    special_is_bold_in: Option<Font>,
    /// The current environment's size of a space, in 36ths of an em.
    space_size: u8,
    changes: u64,
}

impl Default for MountedFonts {
    fn default() -> Self {
        let usual = |name: &str| {
            let widths = fonts::Font::built_in(name).expect("the usual fonts are built in");
            Mounted::new(Name::single(name.as_bytes()[0]), widths.clone())
        };
        Self {
            positions: fonts::USUAL.map(usual).into(),
            special: Some(Font(3)),
            special_is_bold_in: None,
            space_size: Self::USUAL_SPACE_SIZE,
            changes: 0,
        }
    }
}

impl MountedFonts {
    pub const USUAL_SPACE_SIZE: u8 = 12;
    /// A width has six bits.
    const WIDTH: u8 = 0o77;

    #[inline]
    fn at(&self, position: Font) -> &Mounted {
        &self.positions[usize::from(position.0)]
    }

    fn at_mut(&mut self, position: Font) -> &mut Mounted {
        self.changes += 1;
        while self.positions.len() <= position.0.into() {
            self.positions.push(self.positions[0].clone());
        }
        &mut self.positions[usize::from(position.0)]
    }

    pub fn positions(&self) -> impl Iterator<Item = Font> + use<> {
        (0..self.positions.len() as u8).map(Font)
    }

    /// The position with this number, unless it is that of S; or the first with a font of this name.
    #[inline]
    pub fn find(&self, name: Name) -> Option<Font> {
        let is_for_text =
            |font: Font| usize::from(font.0) < self.positions.len() && self.special != Some(font);
        match name.letters() {
            Some([digit @ b'1'..=b'9', 0]) if is_for_text(Font(digit - b'1')) => Some(Font(digit - b'1')),
            _ => self.positions.iter().position(|mounted| mounted.name == name).map(|at| Font(at as u8)),
        }
    }

    pub fn name(&self, position: Font) -> Name {
        self.at(position).name
    }

    /// The spacing of any character but the space holds for as long as this stays the same.
    pub fn changes(&self) -> u64 {
        self.changes
    }

    pub fn special(&self) -> Option<Font> {
        self.special
    }

    /// Only names a position, as nroff does.
    pub fn rename(&mut self, position: Font, name: Name) {
        self.at_mut(position).name = name;
    }

    pub fn mount(&mut self, position: Font, name: Name, widths: fonts::Font) {
        if self.special == Some(position) {
            (self.special, self.special_is_bold_in) = (None, None);
        }
        if name == SPECIAL {
            self.special = Some(position);
        }
        *self.at_mut(position) = Mounted::new(name, widths);
    }

    pub fn boldness(&self, position: Font) -> i16 {
        self.at(position).boldness
    }

    pub fn set_boldness(&mut self, position: Font, boldness: i16) {
        self.at_mut(position).boldness = boldness;
    }

    pub fn embolden_special_in(&mut self, font: Font) {
        (self.special_is_bold_in, self.changes) = (Some(font), self.changes + 1);
    }

    /// Without a size, the one that was given before still holds.
    pub fn set_constant_space(&mut self, position: Font, space: i16, points: Option<u8>) {
        let mounted = self.at_mut(position);
        (mounted.constant_space, mounted.constant_size) =
            (space as u8 & Self::WIDTH, points.or(mounted.constant_size));
    }

    pub fn space_size(&self) -> u8 {
        self.space_size
    }

    pub fn set_space_size(&mut self, size: u8) {
        self.space_size = size;
    }

    /// The position that a character of `font` is taken from. `None` for one of S, if that is not mounted.
    #[inline]
    pub fn source(&self, code: u8, font: Font) -> Option<Font> {
        if Strip::is_special(code) { self.special } else { Some(font) }
    }

    /// The value that a character adds to the register `ct`.
    pub fn character_type(&self, code: u8, font: Font) -> u8 {
        match code {
            b' ' => self.space_size >> 6,
            _ => self.source(code, font).map_or(0, |source| self.at(source).widths.character_type(code)),
        }
    }

    /// A character of S that cannot be had takes an em (V7 t6.c, getcw).
    #[inline]
    pub fn spacing(&self, code: u8, font: Font, points: u8) -> Spacing {
        let (mounted, source) = (self.at(font), self.source(code, font).map(|source| self.at(source)));
        let width = match source {
            _ if code == b' ' => self.space_size & Self::WIDTH,
            Some(source) => source.widths.width(code),
            None => 36,
        };
        let boldness = match source {
            Some(source) if source.boldness != 0 && self.special_is_bold_in == Some(font) => source.boldness,
            _ => mounted.boldness,
        };
        let second_flash = (boldness != 0).then(|| Length(boldness.wrapping_sub(1)));
        let constant = (mounted.constant_space != 0)
            .then(|| Length(fonts::scale(mounted.constant_space, mounted.constant_size.unwrap_or(points))));
        Spacing {
            own: Length(fonts::scale(width, points)) + second_flash.unwrap_or_default(),
            second_flash,
            constant: constant.filter(|space| !space.is_zero()),
        }
    }
}
