//! What each character means at the moment: the escape and field characters, translations, and widths.

use std::num::NonZeroU8;

use super::cell::{Cell, Font, Style, code};
use super::name::Name;
use crate::charset::{self, UNPADDABLE_SPACE};
use crate::termtab::{Glyph, Termtab};
use crate::units::Length;

bitflags::bitflags! {
    /// The jobs for which a character needs no second look, so that a run of such can be taken at once.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Plain: u16 {
        /// The reader passes it on as it is.
        const TO_READ = 1;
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
        const ESCAPES = 128;
        /// It is the newline, and has been given no other meaning and no width.
        const ENDS_LINE = 256;
        /// It cannot begin an expression.
        const NO_NUMBER = 512;
        /// It is the space.
        const SPACE = 1024;
        /// It is plain in a word, or the space between two.
        const ORDINARY = 2048;
    }
}

pub struct Alphabet<'a> {
    table: &'a Termtab,
    escape: Option<u8>,
    field_delimiter: Option<u8>,
    /// The current environment's, because it has no width.
    optional_hyphen: u8,
    translations: [u8; 256],
    widths: [Length; 256],
    plain: [Plain; 256],
    keys: [Option<NonZeroU8>; 256],
    irregular: Vec<u8>,
    disguised: Vec<u8>,
    has_usual_syntax: bool,
    pub field_padding: u8,
    pub page_number: Option<u8>,
    pub mounted_fonts: [Name; 4],
    pub underline_font: Font,
}

impl<'a> Alphabet<'a> {
    pub fn new(table: &'a Termtab) -> Self {
        let mut alphabet = Self {
            table,
            escape: Some(b'\\'),
            field_delimiter: None,
            optional_hyphen: code::OPTIONAL_HYPHEN,
            translations: std::array::from_fn(|code| code as u8),
            widths: [Length::ZERO; 256],
            plain: [Plain::empty(); 256],
            keys: [None; 256],
            irregular: Vec::new(),
            disguised: Vec::new(),
            has_usual_syntax: true,
            field_padding: b' ',
            page_number: Some(b'%'),
            mounted_fonts: b"RIBS".map(Name::single),
            underline_font: Font::ITALIC,
        };
        alphabet.translations[usize::from(UNPADDABLE_SPACE)] = b' ';
        alphabet.review(0..=u8::MAX);
        alphabet
    }

    /// Brings the derived tables up to date for `codes`, and for `\e`, which follows another character.
    fn review(&mut self, codes: impl IntoIterator<Item = u8>) {
        for code in codes.into_iter().chain([code::PRINTED_ESCAPE]) {
            let printed = if code == code::PRINTED_ESCAPE { self.escape.unwrap_or(0) } else { code };
            let is_mute = printed == self.optional_hyphen || printed >= code::FIRST_CARRIER;
            let columns = if is_mute { 0 } else { self.table.glyphs.get(self.translated(printed)).columns };
            self.widths[usize::from(code)] = self.table.metrics.char_width * columns.into();
            self.plain[usize::from(code)] = self.classify(code);
            self.keys[usize::from(code)] = match self.table.glyphs.get(self.translated(code)) {
                _ if code == b' ' => NonZeroU8::new(code).filter(|_| columns == 1),
                _ if !(b' '..code::FIRST_CARRIER).contains(&code) || self.translated(code) <= b' ' => None,
                Glyph { columns: 1, codes: &[key], .. } if key.is_ascii_graphic() => NonZeroU8::new(key),
                _ => None,
            };
            if (b' '..=b'~').contains(&code) {
                let is_itself = self.key(code) == NonZeroU8::new(code);
                let is_regular = columns == 1 && self.is_plain(Cell::bare(code), Plain::ORDINARY);
                for (list, is_usual) in [(&mut self.disguised, is_itself), (&mut self.irregular, is_regular)]
                {
                    list.retain(|&listed| listed != code);
                    list.extend((!is_usual).then_some(code));
                }
            }
        }
        self.has_usual_syntax = self.escape == Some(b'\\')
            && self.field_delimiter.is_none_or(|delimiter| (1..=b'\t').contains(&delimiter))
            && self.is_plain(Cell::NEWLINE, Plain::ENDS_LINE);
    }

    /// Whether the backslash is the escape, the newline has no width, and only a control code begins a field.
    #[inline(always)]
    pub fn has_usual_syntax(&self) -> bool {
        self.has_usual_syntax
    }

    /// The printable ASCII characters that are not their own [key](Self::key).
    pub fn disguised(&self) -> &[u8] {
        &self.disguised
    }

    /// The printable ASCII characters that are not [ordinary](Plain::ORDINARY), or not one column wide.
    pub fn irregular(&self) -> &[u8] {
        &self.irregular
    }

    fn classify(&self, code: u8) -> Plain {
        use code::*;
        let is_active =
            matches!(code, 0 | LEADER | GAP | BACKSPACE | b'\t' | b'\n' | REPEAT | SPACING | ESCAPE);
        if code >= FIRST_CARRIER || [self.escape, self.field_delimiter].contains(&Some(code)) {
            return if self.escape == Some(code) && code.is_ascii_graphic() {
                Plain::ESCAPES
            } else {
                Plain::empty()
            };
        }
        if is_active {
            return if code == b'\n' && self.width_of_code(code).is_zero() {
                Plain::ENDS_LINE
            } else {
                Plain::empty()
            };
        }
        let is_kept = code != CONTINUED && code != self.optional_hyphen;
        let mut plain = Plain::TO_READ;
        plain.set(Plain::IN_LINE, is_kept);
        plain.set(Plain::IN_WORD, is_kept && !matches!(code, b' ' | b'-' | EM_DASH));
        plain.set(Plain::ORDINARY, is_kept && !matches!(code, b'-' | EM_DASH));
        plain.set(Plain::UNDERLINED, self.can_underline(code) && self.translated(code) != b' ');
        plain.set(Plain::IN_ARGUMENT, !matches!(code, b' ' | b'"'));
        plain.set(Plain::IN_BLOCK, !matches!(code, OPEN_BLOCK | CLOSE_BLOCK));
        plain.set(Plain::SPACE, code == b' ');
        plain.set(Plain::IN_NAME, code.is_ascii_graphic());
        plain.set(
            Plain::NO_NUMBER,
            !matches!(code, b'%'..=b'&' | b'('..=b'+' | b'-'..=b':' | b'<'..=b'>' | b'|'),
        );
        plain
    }

    #[inline(always)]
    pub fn is_plain(&self, cell: Cell, job: Plain) -> bool {
        cell.is_spacing_character() && self.plain[usize::from(cell.low_byte())].contains(job)
    }

    /// How many of `cells` come before one that is not plain for `job` or has any of `styles`, and their width.
    #[inline(always)]
    pub fn plain_start(&self, cells: &[Cell], job: Plain, styles: Style) -> (usize, Length) {
        let mut width = Length::ZERO;
        for (count, &cell) in cells.iter().enumerate() {
            if cell.is_motion_or_has(styles | Style::ZERO_WIDTH)
                || !self.plain[usize::from(cell.low_byte())].contains(job)
            {
                return (count, width);
            }
            width += self.width_of_code(cell.low_byte());
        }
        (cells.len(), width)
    }

    /// The byte that types `code`, where one byte does it and takes one column.
    #[inline(always)]
    pub fn key(&self, code: u8) -> Option<NonZeroU8> {
        self.keys[usize::from(code)]
    }

    #[inline]
    pub fn can_underline(&self, code: u8) -> bool {
        code <= b' ' || code >= code::FIRST_CARRIER || self.table.glyphs.get(code).underlined
    }

    pub fn width_of_code(&self, code: u8) -> Length {
        self.widths[usize::from(code)]
    }

    pub fn translated(&self, code: u8) -> u8 {
        self.translations[usize::from(code)]
    }

    pub fn translate(&mut self, from: u8, to: u8) {
        self.translations[usize::from(from)] = to;
        self.review([from]);
    }

    pub fn escape(&self) -> Option<u8> {
        self.escape
    }

    pub fn set_escape(&mut self, escape: Option<u8>) {
        let old = std::mem::replace(&mut self.escape, escape);
        self.review(old.into_iter().chain(escape));
    }

    pub fn field_delimiter(&self) -> Option<u8> {
        self.field_delimiter
    }

    pub fn set_field_delimiter(&mut self, delimiter: Option<u8>) {
        let old = std::mem::replace(&mut self.field_delimiter, delimiter);
        self.review(old.into_iter().chain(delimiter));
    }

    pub fn set_optional_hyphen(&mut self, code: u8) {
        if code != self.optional_hyphen {
            let old = std::mem::replace(&mut self.optional_hyphen, code);
            self.review([old, code]);
        }
    }

    /// The font at position 1, 2 or 3, or the one mounted under `name`.
    pub fn font(&self, name: Name) -> Option<Font> {
        match name.letters() {
            [b'S', 0] => None,
            [position @ b'1'..=b'3', 0] => Some(Font(position - b'1')),
            _ => self.mounted_fonts.iter().position(|&mounted| mounted == name).map(|at| Font(at as u8)),
        }
    }
}

/// The character that `\(` and `name` stand for.
pub fn special_character(name: Name) -> Option<u8> {
    static SLOTS: [u8; Name::COUNT] = {
        let (mut slots, mut index) = ([0; Name::COUNT], 0);
        while index < charset::SPECIALS.len() {
            let (name, slot, _) = charset::SPECIALS[index];
            slots[Name::pair(name).index()] = slot;
            index += 1;
        }
        slots
    };
    Some(SLOTS[name.index()]).filter(|&slot| slot != 0)
}
