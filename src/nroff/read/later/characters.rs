//! Characters that have names, or that are printed as a piece of text.

use std::rc::Rc;

use crate::nroff::input::Kind;
use crate::nroff::read::{Context, Reader};
use crate::nroff::stores::{Body, Character, Glyph};
use crate::nroff::vocabulary::{Cell, Flow, Length, Name, code};

impl Reader {
    /// `\(`, `\[` and `\C`.
    pub(super) fn named_character(
        &mut self,
        name: Option<Name>,
        cx: &mut impl Context,
    ) -> Flow<Option<Cell>> {
        let Some(name) = name else { return Ok(None) };
        let character = cx.effects().character_named(name, self.named_operand.is_none());
        self.character(character, cx)
    }

    pub(super) fn character(&mut self, character: Character, cx: &mut impl Context) -> Flow<Option<Cell>> {
        match cx.effects().glyph(character) {
            Glyph::Code(code) => Ok(Some(Cell::new(code, cx.stores().env.fonts().style()))),
            _ if self.named_operand.is_some() => {
                self.named_operand = Some(Some(character));
                Ok(Some(Cell::bare(code::NAMED)))
            }
            Glyph::Text(character, text) => self.enter_character(character, text, cx).map(|_| None),
            Glyph::Unknown => Ok(None),
        }
    }

    /// Begins to read the text that a character is printed as. Within that text the character stands for itself, so
    /// this then returns false.
    fn enter_character(&mut self, character: Character, text: Rc<Body>, cx: &mut impl Context) -> Flow<bool> {
        let kind = Kind::Character(character);
        cx.budget().spend(self.input.depth())?;
        if self.input.is_within(kind) {
            return Ok(false);
        }
        self.input.enter_text(kind, text, cx.budget()).map(|()| true)
    }

    /// What the cell that has just been read is printed as. `None` if that is a text, which is to be read next.
    #[inline]
    pub fn as_printed(&mut self, cell: Cell, cx: &mut impl Context) -> Flow<Option<Cell>> {
        if !cell.is_motion() && cx.stores().characters.is_defined(cell.low_byte()) {
            self.replace_character(cell, cx)
        } else {
            Ok(Some(cell))
        }
    }

    #[inline(never)]
    fn replace_character(&mut self, read: Cell, cx: &mut impl Context) -> Flow<Option<Cell>> {
        let cell = read.with_code(cx.stores().translated(read.low_byte()));
        let character = Character::Code(cell.low_byte());
        let has_text = cell.is_spacing_character() && cx.stores().has_text(cell.low_byte());
        let printed = match has_text.then(|| cx.effects().text_of(character)).flatten() {
            Some(text) => (!self.enter_character(character, text, cx)?).then_some(cell),
            None => Some(cell),
        };
        if !self.is_in_escape {
            let characters = &cx.stores().characters;
            self.last_width = printed.map_or(Length::ZERO, |cell| characters.width(cell));
            self.position += self.last_width - characters.width(read);
        }
        Ok(printed)
    }

    /// The next character as a request's operand, after any blanks. `None` at a motion or the end of the line.
    pub fn any_character_operand(&mut self, cx: &mut impl Context) -> Flow<Option<Character>> {
        self.named_operand = Some(None);
        self.has_operand(cx)?;
        self.next_character(cx)
    }

    pub fn next_character(&mut self, cx: &mut impl Context) -> Flow<Option<Character>> {
        self.named_operand.get_or_insert(None);
        let cell = self.in_name(|reader| reader.next(cx))?;
        let named = self.named_operand.take().flatten();
        Ok(match cell.code() {
            Some(code::NAMED) => named,
            code => code.filter(|&code| code != b'\n').map(Character::Code),
        })
    }
}
