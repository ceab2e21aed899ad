//! The later edition's characters: what each name is printed as, and the texts that `.char` has put in their place.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Body, Stores, special_character, spelling};
use crate::charset::{self, SPECIALS};
use crate::nroff::device::Device;
use crate::nroff::vocabulary::{Cell, Name, code};

/// One character, however it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Character {
    /// It fits in a cell.
    Code(u8),
    Unicode(char),
    /// A name that only the document knows, or one for a letter with marks that Unicode does not compose.
    Other(Name),
}

/// What is read for a character's name.
#[derive(Clone)]
pub enum Glyph {
    Code(u8),
    Text(Character, Rc<Body>),
    Unknown,
}

pub(super) struct NamedCharacters {
    is_for_terminal: bool,
    /// The special characters that the device is to spell.
    lacking: Vec<u8>,
    definitions: HashMap<Character, Rc<Body>>,
    /// The pairs that `.tr` has given. In this edition they act as text is read, and not as it is printed.
    translations: Vec<(u8, u8)>,
    /// The next two fields remember what has been looked up before.
    characters: HashMap<Name, Character>,
    spellings: HashMap<Character, Option<Rc<Body>>>,
    /// The names that could not be printed, in the order that they were met.
    unknown: Vec<Name>,
    stored_cells: usize,
}

impl NamedCharacters {
    const MOST_UNKNOWN_LISTED: usize = 20;

    pub(super) fn new(is_for_terminal: bool) -> Self {
        Self {
            is_for_terminal,
            lacking: Vec::new(),
            definitions: HashMap::new(),
            translations: Vec::new(),
            characters: HashMap::new(),
            spellings: HashMap::new(),
            unknown: Vec::new(),
            stored_cells: 0,
        }
    }

    fn translation(&self, code: u8) -> u8 {
        self.translations
            .iter()
            .find(|translation| translation.0 == code)
            .map_or(code, |translation| translation.1)
    }

    pub(super) fn note_unknown(&mut self, name: Name) {
        if self.unknown.len() < Self::MOST_UNKNOWN_LISTED && !self.unknown.contains(&name) {
            self.unknown.push(name);
        }
    }

    pub fn stored_cells(&self) -> usize {
        self.stored_cells
    }
}

impl Stores {
    pub(super) fn add_later_characters(&mut self, device: &dyn Device) {
        for ascii in *b"\"'\\" {
            self.characters.translate(code::literal(ascii), ascii);
        }
        // The typesetter's apostrophe is curled. Its foot mark is straight, and is read as the keyboard's.
        if let Some(foot_mark) =
            charset::slot_of(*b"fm").filter(|_| !self.metrics.is_terminal && !self.metrics.is_ascii)
        {
            self.characters.translate(code::literal(b'\''), foot_mark);
        }
        self.characters.translate(code::TIE, b' ');
        let lacking = SPECIALS
            .iter()
            .map(|special| special.1)
            .filter(|&slot| !slot.is_ascii() && !device.has_glyph(slot));
        self.named.lacking = lacking.collect();
        self.named.lacking.iter().for_each(|&slot| self.characters.set_defined(slot, true));
    }

    /// The character that `.tr` has put in the place of `code`.
    pub fn translated(&self, code: u8) -> u8 {
        self.named.translation(code)
    }

    /// The names of the characters that could not be printed.
    pub fn unknown_characters(&self) -> &[Name] {
        &self.named.unknown
    }

    pub(super) fn character_named(&mut self, name: Name) -> Character {
        if let Some(slot) = special_character(name) {
            return Character::Code(slot);
        }
        *self.named.characters.entry(name).or_insert_with(|| {
            match spelling::composed(&self.names.spelling(name)).as_deref() {
                Some(&[character]) => Character::from(character),
                _ => Character::Other(name),
            }
        })
    }

    /// What the document has defined a character as, or else how the device spells it.
    pub(super) fn text_of(&mut self, character: Character) -> Option<Rc<Body>> {
        let named = &mut self.named;
        if let Some(body) = named.definitions.get(&character) {
            return Some(Rc::clone(body));
        }
        let spell = || {
            let characters = match character {
                Character::Code(slot) => vec![SPECIALS.iter().find(|special| special.1 == slot)?.2],
                Character::Unicode(character) => vec![character],
                Character::Other(name) => spelling::composed(&self.names.spelling(name))?,
            };
            Some(Rc::new(Body::new(spelling::cells(&characters, named.is_for_terminal)?)))
        };
        named.spellings.entry(character).or_insert_with(spell).clone()
    }

    pub fn glyph(&mut self, character: Character) -> Glyph {
        match character {
            Character::Code(code) => Glyph::Code(code),
            _ => self.text_of(character).map_or(Glyph::Unknown, |text| Glyph::Text(character, text)),
        }
    }

    /// Has a character printed as `text`. Without a text, the character is printed as itself again.
    pub fn define_character(&mut self, character: Character, text: Option<&[Cell]>) {
        let named = &mut self.named;
        let old = match text {
            Some(text) => named.definitions.insert(character, Rc::new(Body::new(text.into()))),
            None => named.definitions.remove(&character),
        };
        named.stored_cells += text.map_or(0, <[Cell]>::len);
        named.stored_cells -= old.map_or(0, |body| body.cells().len());
        if let Character::Code(code) = character {
            self.follow_definition(code);
        }
    }

    /// Whether the document has defined it, or the device is to spell it.
    pub fn has_text(&self, code: u8) -> bool {
        self.named.lacking.contains(&code) || self.named.definitions.contains_key(&Character::Code(code))
    }

    fn follow_definition(&mut self, code: u8) {
        self.characters.set_defined(code, self.has_text(code) || self.named.translation(code) != code);
    }

    /// Obeys `.tr` for one pair of characters, either of which may have no code of its own.
    pub fn translate_character(&mut self, from: Character, to: Character) {
        let to = if to == Character::Code(b' ') {
            Character::Code(self.characters.unpaddable_space())
        } else {
            to
        };
        if let Character::Code(old) = from {
            self.named.translations.retain(|translation| translation.0 != old);
        }
        let text = match (from, to) {
            _ if from == to => None,
            (Character::Code(old), Character::Code(new)) => {
                self.named.translations.push((old, new));
                None
            }
            (_, Character::Code(new)) => Some(vec![Cell::bare(new)]),
            _ => Some(self.text_of(to).map_or(Vec::new(), |body| body.cells().into())),
        };
        self.define_character(from, text.as_deref());
    }
}

impl From<char> for Character {
    fn from(character: char) -> Self {
        let special = || SPECIALS.iter().find(|special| special.2 == character).map(|special| special.1);
        match character {
            '\u{a0}' => Self::Code(code::TIE),
            '\u{ad}' => Self::Code(code::OPTIONAL_HYPHEN),
            '\u{200b}' => Self::Code(code::INERT),
            '\u{2212}' => Self::Code(charset::MINUS),
            // At the start of a line, this would be the control character.
            '.' => Self::Unicode(character),
            '!'..='~' => Self::Code(code::literal(character as u8)),
            _ => special().map_or(Self::Unicode(character), Self::Code),
        }
    }
}
