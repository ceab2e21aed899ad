//! What reading may change in the stores.

use std::ops::Deref;
use std::rc::Rc;

use super::registers::Register;
use super::{Body, Character, Fonts, Glyph, Stores};
use crate::nroff::vocabulary::{Length, Name};

/// The stores as the reader has them. It may look at all of them, but an escape can change only the font, the size
/// and the registers. The other methods note what has been read.
pub struct Effects<'a>(&'a mut Stores);

impl Stores {
    pub fn effects(&mut self) -> Effects<'_> {
        Effects(self)
    }
}

impl Deref for Effects<'_> {
    type Target = Stores;
    fn deref(&self) -> &Stores {
        self.0
    }
}

impl Effects<'_> {
    #[inline]
    pub fn select_font(&mut self, name: Option<Name>) {
        self.0.select_font(name);
    }

    pub fn select_size(&mut self, points: i16) {
        self.0.select_size(points);
    }

    pub fn restore_fonts(&mut self, saved: Fonts) {
        self.0.restore_fonts(saved);
    }

    #[inline]
    pub fn register(&mut self, name: Name) -> &mut Register {
        self.0.registers.entry(name)
    }

    #[inline]
    pub fn intern(&mut self, spelling: &[u8]) -> Name {
        self.0.names.intern(spelling)
    }

    /// Notes the width of the character that has just been read, which a backspace would take back.
    #[inline]
    pub fn note_width(&mut self, width: Length) {
        self.0.characters.set_backspace_width(width);
    }

    /// If the character is to be printed and cannot be, its name is kept for the report at the end.
    pub fn character_named(&mut self, name: Name, is_to_print: bool) -> Character {
        let character = self.0.character_named(name);
        if is_to_print && matches!(self.glyph(character), Glyph::Unknown) {
            self.0.named.note_unknown(name);
        }
        character
    }

    pub fn glyph(&mut self, character: Character) -> Glyph {
        self.0.glyph(character)
    }

    pub fn text_of(&mut self, character: Character) -> Option<Rc<Body>> {
        self.0.text_of(character)
    }
}
