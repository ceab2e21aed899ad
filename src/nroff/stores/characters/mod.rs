//! What each character means at the moment: the escape and field characters, translations, and widths.

mod classes;
mod widths;

pub use self::classes::Class;
use self::classes::Classes;
use self::widths::WidthCache;
use crate::charset;
use crate::nroff::device::{Device, MountedFonts};
use crate::nroff::vocabulary::{Axis, Cell, Font, Length, Name, Style, Translation, code};

/// What `.lg` allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ligatures {
    None,
    OfTwo,
    All,
}

pub struct Characters {
    escape: Option<u8>,
    field_delimiter: Option<u8>,
    field_padding: u8,
    page_number: Option<u8>,
    /// The current environment's optional hyphen. It is kept here too, because it has no width.
    optional_hyphen: u8,
    translation: Translation,
    unpaddable_space: u8,
    fonts: MountedFonts,
    /// Marks the characters that the later edition replaces as they are read, by another character or by a piece of
    /// text.
    is_defined: [bool; 256],
    underline_font: Font,
    can_underline: [bool; 256],
    ligatures: Ligatures,
    widths: WidthCache,
    width_changes: u64,
    backspace_width: Length,
    classes: Classes,
}

impl Characters {
    pub fn new(device: &dyn Device, uses_fast_paths: bool) -> Self {
        let has_glyph = |code| code > b' ' && code < code::FIRST_CARRIER;
        let metrics = device.metrics();
        let mut characters = Self {
            escape: Some(b'\\'),
            field_delimiter: None,
            field_padding: b' ',
            page_number: Some(b'%'),
            optional_hyphen: code::OPTIONAL_HYPHEN,
            translation: Translation::default(),
            unpaddable_space: if metrics.is_terminal {
                charset::UNPADDABLE_SPACE
            } else {
                code::TYPESET_SPACE
            },
            fonts: MountedFonts::default(),
            is_defined: [false; 256],
            underline_font: Font::ITALIC,
            can_underline: std::array::from_fn(|code| {
                !has_glyph(code as u8) || device.can_underline(code as u8)
            }),
            ligatures: if metrics.is_terminal { Ligatures::None } else { Ligatures::All },
            widths: WidthCache::new(device),
            width_changes: 0,
            backspace_width: Length::ZERO,
            classes: Classes::new(uses_fast_paths, metrics.pitch),
        };
        characters.update(0..=u8::MAX);
        characters.set_style(metrics.size.style);
        characters
    }

    /// Brings the derived tables up to date for `codes`, and for `\e`, which follows another character.
    fn update(&mut self, codes: impl IntoIterator<Item = u8>) {
        for code in codes.into_iter().chain([code::PRINTED_ESCAPE]) {
            let printed = if code == code::PRINTED_ESCAPE { self.escape.unwrap_or(0) } else { code };
            let has_width = printed != self.optional_hyphen && printed < code::FIRST_CARRIER;
            self.widths.measure_as(code, has_width.then(|| self.translation.get(printed)), &self.fonts);
            self.classify(code);
        }
        self.classify_syntax();
        self.width_changes += 1;
    }

    /// A width that has been worked out holds for as long as this stays the same, unless it has a backspace.
    pub fn width_changes(&self) -> u64 {
        self.width_changes
    }

    /// Sets the style in which a cell that has none is measured.
    #[inline]
    pub(super) fn set_style(&mut self, style: Style) {
        self.widths.set_current(style, &self.fonts);
    }

    /// This must be called before measuring a cell in a style that has never been the current one.
    pub fn prepare_to_measure(&mut self, style: Style) {
        self.widths.prepare_size(style, &self.fonts);
    }

    /// The value that the cell adds to the register `ct`. A cell that has no font is taken to be in `font`.
    pub fn character_type(&self, cell: Cell, font: Font) -> u8 {
        let glyph = self.widths.glyph(cell.low_byte()).filter(|_| cell.is_spacing_character());
        glyph.map_or(0, |glyph| self.fonts.character_type(glyph, cell.font().unwrap_or(font)))
    }

    #[inline]
    pub fn width_in(&self, code: u8, style: Style) -> Length {
        self.widths.get(Cell::new(code, style))
    }

    /// How far the cell moves across.
    #[inline]
    pub fn width(&self, cell: Cell) -> Length {
        if cell.is_spacing_character() && cell.low_byte() != code::BACKSPACE {
            return self.widths.get(cell);
        }
        match cell.as_motion() {
            Some((Axis::Across, distance)) => distance,
            None if cell.is(code::BACKSPACE) => -self.backspace_width,
            _ => Length::ZERO,
        }
    }

    /// A backspace that stays in the text takes back the last character that was read (V7 n6.c, width).
    #[inline]
    pub(super) fn set_backspace_width(&mut self, width: Length) {
        self.backspace_width = width;
    }

    #[inline]
    pub fn can_underline(&self, code: u8) -> bool {
        self.can_underline[usize::from(code)]
    }

    pub fn ligatures(&self) -> Ligatures {
        self.ligatures
    }

    pub fn set_ligatures(&mut self, ligatures: Ligatures) {
        self.ligatures = ligatures;
        self.classify(b'f');
    }

    /// The code of `\ `.
    pub fn unpaddable_space(&self) -> u8 {
        self.unpaddable_space
    }

    #[inline]
    pub fn is_defined(&self, code: u8) -> bool {
        self.is_defined[usize::from(code)]
    }

    pub(super) fn set_defined(&mut self, code: u8, is_defined: bool) {
        self.is_defined[usize::from(code)] = is_defined;
        self.classify(code);
        self.classify_syntax();
    }

    pub fn translation(&self) -> &Translation {
        &self.translation
    }

    pub fn translate(&mut self, from: u8, to: u8) {
        self.translation.set(from, to);
        self.update([from]);
    }

    pub fn escape(&self) -> Option<u8> {
        self.escape
    }

    pub fn set_escape(&mut self, escape: Option<u8>) {
        let old = std::mem::replace(&mut self.escape, escape);
        self.update(old.into_iter().chain(escape));
    }

    pub fn field_delimiter(&self) -> Option<u8> {
        self.field_delimiter
    }

    pub fn field_padding(&self) -> u8 {
        self.field_padding
    }

    /// Setting the delimiter also makes the space the padding character again.
    pub fn set_field_delimiter(&mut self, delimiter: Option<u8>) {
        let old = std::mem::replace(&mut self.field_delimiter, delimiter);
        self.field_padding = b' ';
        self.update(old.into_iter().chain(delimiter));
    }

    pub fn set_field_padding(&mut self, padding: u8) {
        self.field_padding = padding;
    }

    /// What stands for the page number in a title.
    pub fn page_number(&self) -> Option<u8> {
        self.page_number
    }

    pub fn set_page_number(&mut self, code: Option<u8>) {
        self.page_number = code;
    }

    pub(super) fn set_optional_hyphen(&mut self, code: u8) {
        if code != self.optional_hyphen {
            let old = std::mem::replace(&mut self.optional_hyphen, code);
            self.update([old, code]);
        }
    }

    pub fn fonts(&self) -> &MountedFonts {
        &self.fonts
    }

    /// A font that text can be set in: any but S.
    #[inline]
    pub fn font(&self, name: Name) -> Option<Font> {
        self.fonts.find(name).filter(|_| name != Name::single(b'S'))
    }

    /// Changes the mounted fonts, and returns the steps of work that it took to measure them again.
    pub fn change_fonts(&mut self, change: impl FnOnce(&mut MountedFonts)) -> usize {
        change(&mut self.fonts);
        self.width_changes += 1;
        self.widths.measure_again(&self.fonts)
    }

    #[inline]
    pub(super) fn set_space_size(&mut self, size: u8) {
        if size != self.fonts.space_size() {
            self.fonts.set_space_size(size);
            let spaces = (0..=u8::MAX).filter(|&code| self.widths.glyph(code) == Some(b' '));
            self.update(Vec::from_iter(spaces));
        }
    }

    pub fn underline_font(&self) -> Font {
        self.underline_font
    }

    pub fn set_underline_font(&mut self, font: Font) {
        self.underline_font = font;
    }
}

/// The character that `\(` and `name` stand for.
pub fn special_character(name: Name) -> Option<u8> {
    static SLOTS: [u8; Name::SHORT] = {
        let (mut slots, mut index) = ([0; Name::SHORT], 0);
        while index < charset::SPECIALS.len() {
            let (name, slot, _) = charset::SPECIALS[index];
            slots[Name::pair(name).index()] = slot;
            index += 1;
        }
        slots
    };
    SLOTS.get(name.index()).copied().filter(|&slot| slot != 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nroff::device::Proportional;

    #[test]
    fn a_width_follows_the_font_and_the_translation() {
        let mut characters = Characters::new(&Proportional::default(), true);
        characters.translate(b'a', b'm');
        let width = |code, font: Font| characters.width(Cell::new(code, Style::size(5) | font.bits())).0;
        assert_eq!(
            [width(b'c', Font::ROMAN), width(b'c', Font::BOLD), width(b'a', Font::BOLD)],
            [27, 27, 53]
        );
    }
}
