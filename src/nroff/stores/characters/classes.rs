//! Tells the fast paths which characters are plain for them. With the fast paths off, none is.

use super::{Characters, Ligatures};
use crate::nroff::vocabulary::{Cell, Length, Style, code};

bitflags::bitflags! {
    /// The jobs for which a character needs no second look, so that a run of such can be taken at once.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Class: u16 {
        /// The reader passes it on as it is.
        const TEXT = 1;
        /// It neither ends a word nor allows a break.
        const IN_WORD = 2;
        /// It is kept in an unfilled line.
        const IN_LINE = 4;
        /// It stays as it is in the underline font.
        const UNDERLINED = 8;
        /// It does not end a macro's argument.
        const IN_ARGUMENT = 16;
        /// It neither opens nor closes a block.
        const IN_BLOCK = 32;
        /// It can be part of a name.
        const IN_NAME = 64;
        /// It is the escape character, and cannot be taken for anything else.
        const ESCAPE = 128;
        /// It is the newline, and has been given no other meaning and no width.
        const NEWLINE = 256;
        /// It is plain in a word, or is the space between two.
        const PROSE = 512;
        /// Copy mode passes it on as it is.
        const COPIED = 1024;
        /// It would be plain in a word, but that it may begin a ligature.
        const LIGATURE = 2048;
    }
}

pub(super) struct Classes {
    are_on: bool,
    pitch: Option<Length>,
    table: [Class; 256],
    not_prose: Vec<u8>,
    has_usual_syntax: bool,
}

impl Classes {
    pub(super) fn new(are_on: bool, pitch: Option<Length>) -> Self {
        let pitch = pitch.filter(|_| are_on);
        Self { are_on, pitch, table: [Class::empty(); 256], not_prose: Vec::new(), has_usual_syntax: false }
    }
}

impl Characters {
    pub(super) fn classify(&mut self, code: u8) {
        if !self.classes.are_on {
            return;
        }
        let class = self.class_of(code);
        self.classes.table[usize::from(code)] = class;
        if let (Some(pitch), b' '..=b'~') = (self.classes.pitch, code) {
            self.classes.not_prose.retain(|&listed| listed != code);
            if !class.contains(Class::PROSE) || self.width_in(code, Style::empty()) != pitch {
                self.classes.not_prose.push(code);
            }
        }
    }

    /// Turns the fast paths off for the rest of the document.
    pub fn turn_off_fast_paths(&mut self) {
        self.classes = Classes::new(false, None);
    }

    pub(super) fn classify_syntax(&mut self) {
        self.classes.has_usual_syntax = self.escape == Some(b'\\')
            && self.field_delimiter.is_none_or(|delimiter| (1..=b'\t').contains(&delimiter))
            && self.is_plain(Cell::NEWLINE, Class::NEWLINE);
    }

    fn class_of(&self, code: u8) -> Class {
        use code::*;
        match code {
            _ if self.escape == Some(code) && code.is_ascii_graphic() => Class::ESCAPE,
            _ if [self.escape, self.field_delimiter].contains(&Some(code)) => Class::empty(),
            b'\n' if self.has_no_width(code) => Class::NEWLINE,
            0 | LEADER | GAP | BACKSPACE | b'\t' | b'\n' | REPEAT | LOOP | SPACING | ESCAPE => Class::empty(),
            FIRST_CARRIER.. => Class::empty(),
            _ if self.is_defined(code) => Class::empty(),
            b'f' if self.ligatures != Ligatures::None => {
                let in_word = if code == self.optional_hyphen { Class::empty() } else { Class::LIGATURE };
                in_word | Class::COPIED | Class::IN_ARGUMENT | Class::IN_BLOCK | Class::IN_NAME
            }
            _ => {
                let is_kept = code != CONTINUED && code != self.optional_hyphen;
                let is_prose = is_kept && !matches!(code, b'-' | EM_DASH | INERT);
                let mut class = Class::TEXT | Class::COPIED;
                class.set(Class::IN_LINE, is_kept);
                class.set(Class::PROSE, is_prose);
                class.set(Class::IN_WORD, is_prose && code != b' ');
                class.set(Class::UNDERLINED, self.can_underline(code) && self.translation.get(code) != b' ');
                class.set(Class::IN_ARGUMENT, !matches!(code, b' ' | b'"'));
                class.set(Class::IN_BLOCK, !matches!(code, OPEN_BLOCK | CLOSE_BLOCK));
                class.set(Class::IN_NAME, code.is_ascii_graphic());
                class
            }
        }
    }

    fn has_no_width(&self, code: u8) -> bool {
        self.widths.glyph(code).is_none()
    }

    pub fn has_fast_paths(&self) -> bool {
        self.classes.are_on
    }

    /// The width of a letter, if the fast paths are on and the device has a pitch.
    pub fn fast_pitch(&self) -> Option<Length> {
        self.classes.pitch
    }

    /// Whether the backslash is the escape, the newline has no width, and only a control code begins a field.
    pub fn has_usual_syntax(&self) -> bool {
        self.classes.has_usual_syntax
    }

    /// The printable ASCII characters that are not [`Class::PROSE`], or are not as wide as a letter.
    pub fn not_prose(&self) -> &[u8] {
        &self.classes.not_prose
    }

    #[inline]
    pub fn is_plain(&self, cell: Cell, class: Class) -> bool {
        cell.is_spacing_character() && self.class(cell).contains(class)
    }

    /// The class of a cell that is known to be a spacing character.
    #[inline]
    pub fn class(&self, cell: Cell) -> Class {
        self.classes.table[usize::from(cell.low_byte())]
    }

    /// The width of a cell that is plain for some job.
    #[inline]
    pub fn plain_width(&self, cell: Cell) -> Length {
        self.widths.get(cell)
    }
}
