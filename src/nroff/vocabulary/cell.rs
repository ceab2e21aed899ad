//! The unit of text inside nroff: a character with its font and size, or a motion.
//!
//! The low sixteen bits lie as they did in 1979, and one bit above them makes room for eight fonts. No other file
//! knows the layout. Documents can tell it in these ways, which hold in every edition (V7 n6.c, makem):
//!
//! - A motion has thirteen bits for its distance, so it wraps at 8192 units ([`Cell::motion`]).
//! - A motion to a tab stop that is longer than that turns backward ([`Cell::tab_motion`]).
//! - A hyphen after a motion takes the motion's high bits for its font and size ([`Cell::with_code`]).
//! - A motion that loses its font loses those bits too ([`Cell::stripped`]).
//! - A number among stored text is taken for a cell, if the code before it is lost ([`Cell::number`]).

use super::Length;

/// The codes that are signals to nroff itself, and the special characters that it treats specially.
pub mod code {
    pub const LEADER: u8 = 0o1;
    /// Holds a place in stored text or in a line, and is never read or typed.
    pub const GAP: u8 = 0o4;
    pub const BACKSPACE: u8 = 0o10;
    /// `\:`, which has no effect but in the later edition, where a word may break after it.
    pub const INERT: u8 = 0o13;
    /// This code is followed by a count, and by a cell that is to be repeated so many times.
    pub const REPEAT: u8 = 0o14;
    /// The end of the text of a `.while`.
    pub const LOOP: u8 = 0o20;
    /// `\%`.
    pub const OPTIONAL_HYPHEN: u8 = 0o24;
    /// `\c`.
    pub const CONTINUED: u8 = 0o25;
    /// `\e`.
    pub const PRINTED_ESCAPE: u8 = 0o26;
    /// `\ ` in troff. Unlike nroff's, it can be part of a name.
    pub const TYPESET_SPACE: u8 = 0o27;
    /// `\!`.
    pub const TRANSPARENT: u8 = 0o30;
    /// This code is followed by the spacing of a diverted line.
    pub const SPACING: u8 = 0o31;
    /// The escape character, whichever it is.
    pub const ESCAPE: u8 = 0o33;
    /// `\{`.
    pub const OPEN_BLOCK: u8 = 0o35;
    /// `\}`.
    pub const CLOSE_BLOCK: u8 = 0o36;
    /// `\&`.
    pub const FILLER: u8 = 0o37;

    pub const HYPHEN: u8 = special(b"hy");
    pub const FF: u8 = special(b"ff");
    pub const FI: u8 = special(b"fi");
    pub const FL: u8 = special(b"fl");
    pub const FFI: u8 = special(b"Fi");
    pub const FFL: u8 = special(b"Fl");
    pub const EM_DASH: u8 = special(b"em");
    pub const RULE: u8 = special(b"ru");
    pub const ACUTE: u8 = special(b"aa");
    pub const GRAVE: u8 = special(b"ga");
    pub const UNDERRULE: u8 = special(b"ul");
    pub const ROOT_RULE: u8 = special(b"rn");
    pub const BOX_RULE: u8 = special(b"br");
    /// The pointing hand that ends a word or line cut short.
    pub const OVERFLOW: u8 = special(b"lh");

    /// The later edition's `\(dq`, `\(aq` and `\(rs`, which are printed as ASCII and are never syntax.
    pub const QUOTE: u8 = 0o363;
    pub const APOSTROPHE: u8 = 0o364;
    pub const BACKSLASH: u8 = 0o365;
    /// The later edition's `\~`: a space that is padded, but at which no line breaks.
    pub const TIE: u8 = 0o366;
    /// A named character that has no code. Only a request that reads characters sees this.
    pub const NAMED: u8 = 0o367;

    /// What stands for an ASCII character that is to be printed, whatever it might mean.
    pub fn literal(ascii: u8) -> u8 {
        match ascii {
            b'"' => QUOTE,
            b'\'' => APOSTROPHE,
            b'\\' => BACKSLASH,
            _ => ascii,
        }
    }

    /// From here up, a cell's attribute bits carry data.
    pub const FIRST_CARRIER: u8 = 0o370;
    /// `\j`, with the register's name.
    pub const MARK_PLACE: u8 = 0o374;
    /// `\x`, with the low bits of the space.
    pub const EXTRA_SPACE_LOW: u8 = 0o375;
    /// `\x`, with the high bits and the sign.
    pub const EXTRA_SPACE_HIGH: u8 = 0o376;

    /// The ligature that an `f` or an `ff` makes with the letter after it.
    #[inline]
    pub fn ligature(so_far: u8, letter: u8) -> Option<u8> {
        Some(match (so_far, letter) {
            (b'f', b'f') => FF,
            (b'f', b'i') => FI,
            (b'f', b'l') => FL,
            (FF, b'i') => FFI,
            (FF, b'l') => FFL,
            _ => return None,
        })
    }

    const fn special(name: &[u8; 2]) -> u8 {
        crate::charset::slot_of(*name).unwrap()
    }
}

bitflags::bitflags! {
    /// How a character is set.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Style: u32 {
        const ZERO_WIDTH = 0o400;
        const FONT = 0o203000;
        /// These bits are never all zero once a character has been given a font.
        const SIZE = 0o74000;
    }
}

impl Style {
    /// The length of a table that has an entry for each [index](Self::index).
    pub const COUNT: usize = 1 << 9;

    /// The style of one of a device's sizes, which it numbers from 1 to 15.
    pub const fn size(number: u8) -> Self {
        Self::from_bits_truncate((number as u32) << 11)
    }

    /// The number of its size, or zero if it has none.
    pub const fn size_number(self) -> u8 {
        (self.bits() >> 11 & 15) as u8
    }

    pub const fn font(self) -> Font {
        Font((self.bits() >> 9 & 3 | self.bits() >> 14 & 4) as u8)
    }

    /// Its place in a table that has one entry for each style.
    pub const fn index(self) -> usize {
        (self.bits() >> 8) as usize
    }
}

/// One of the font positions, counted from zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Font(pub u8);

impl Font {
    pub const ROMAN: Self = Self(0);
    pub const ITALIC: Self = Self(1);
    pub const BOLD: Self = Self(2);
    /// How many positions a cell can tell apart. The dialect says how many of them a document may use.
    pub const MOST: usize = 8;

    pub fn bits(self) -> Style {
        Style::from_bits_retain(u32::from(self.0 & 3) << 9 | u32::from(self.0 & 4) << 14)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Across,
    Down,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell(u32);

impl Cell {
    /// No cell at all. It ends an argument or an interpolation.
    pub const NOTHING: Self = Self(0);
    pub const NEWLINE: Self = Self::bare(b'\n');
    pub const SPACE: Self = Self::bare(b' ');
    pub const GAP: Self = Self::bare(code::GAP);

    const MOTION: u32 = 0o100000;
    const VERTICAL: u32 = 0o40000;
    const BACKWARD: u32 = 0o20000;
    const DISTANCE: u32 = 0o17777;
    const CODE: u32 = 0o377;

    /// A character that has no font yet.
    pub const fn bare(code: u8) -> Self {
        Self(code as u32)
    }

    pub fn new(code: u8, style: Style) -> Self {
        Self(u32::from(code) | style.bits())
    }

    pub fn motion(axis: Axis, distance: Length) -> Self {
        let vertical = if axis == Axis::Down { Self::VERTICAL } else { 0 };
        let backward = if distance.is_negative() { Self::BACKWARD } else { 0 };
        Self(Self::MOTION | vertical | backward | (distance.abs().0 as u32 & Self::DISTANCE))
    }

    /// The motion to a tab stop. Unlike others, it turns backward when it is too long (V7 n9.c, setfield).
    pub fn tab_motion(distance: Length) -> Self {
        Self(Self::MOTION | Self::number(distance.0).0)
    }

    /// A number stored among text, after a code that announces it.
    pub fn number(value: i16) -> Self {
        Self((value as u16).into())
    }

    pub fn as_number(self) -> i16 {
        self.0 as i16
    }

    /// All of its bits, for those who look at many cells in one step.
    pub(super) fn bits(self) -> u32 {
        self.0
    }

    /// Where a character is in a table that has a row of codes for each [style](Style::index). Only the bits of
    /// `styles` choose the row.
    #[inline]
    pub fn index(self, styles: Style) -> usize {
        (self.0 & (styles.bits() | Self::CODE)) as usize % (Style::COUNT << 8)
    }

    /// The cell that `\j` leaves, to set a register of one letter.
    pub fn place_mark(register: u8) -> Self {
        Self(u32::from(register) << 8 | u32::from(code::MARK_PLACE))
    }

    pub fn marked_register(self) -> u8 {
        (self.0 >> 8) as u8
    }

    /// `\x`, whose distance takes two cells.
    pub fn extra_space(distance: Length) -> [Self; 2] {
        let size = Self::number(distance.abs().0).0;
        let before = if distance.is_negative() { Self::VERTICAL } else { 0 };
        let low = (size & 0o77) << 9 | u32::from(code::EXTRA_SPACE_LOW);
        [Self(low), Self((size & 0o3700) << 3 | before | u32::from(code::EXTRA_SPACE_HIGH))]
    }

    /// The distance that [`Self::extra_space`] packed; a negative one goes before the line.
    pub fn unpack_extra_space([low, high]: [Self; 2]) -> Length {
        let size = Length((low.0 >> 9 | (high.0 & 0o37000) >> 3) as i16);
        if high.0 & Self::VERTICAL != 0 { -size } else { size }
    }

    pub fn is_nothing(self) -> bool {
        self.0 == 0
    }

    pub fn is_motion(self) -> bool {
        self.0 & Self::MOTION != 0
    }

    /// Whether this is a character that moves the carriage by its own width.
    pub fn is_spacing_character(self) -> bool {
        !self.is_motion_or_has(Style::ZERO_WIDTH)
    }

    #[inline]
    pub fn is_motion_or_has(self, styles: Style) -> bool {
        self.0 & (Self::MOTION | styles.bits()) != 0
    }

    /// The character, unless this is a motion.
    pub fn code(self) -> Option<u8> {
        (!self.is_motion()).then_some(self.low_byte())
    }

    /// The character, if it has been given no style.
    #[inline]
    pub fn bare_code(self) -> Option<u8> {
        self.code_in(Style::empty())
    }

    /// The character, if its style is exactly this one.
    #[inline]
    pub fn code_in(self, style: Style) -> Option<u8> {
        (self.0 ^ style.bits()).try_into().ok()
    }

    pub fn low_byte(self) -> u8 {
        self.0 as u8
    }

    pub fn is(self, code: u8) -> bool {
        self.0 & (Self::MOTION | Self::CODE) == u32::from(code)
    }

    pub fn digit(self) -> Option<u8> {
        self.code().filter(u8::is_ascii_digit).map(|digit| digit - b'0')
    }

    pub fn as_motion(self) -> Option<(Axis, Length)> {
        let axis = if self.0 & Self::VERTICAL != 0 { Axis::Down } else { Axis::Across };
        let size = Length((self.0 & Self::DISTANCE) as i16);
        self.is_motion().then_some((axis, if self.0 & Self::BACKWARD != 0 { -size } else { size }))
    }

    /// This motion, reversed if it went forward, even over no distance.
    pub fn backward(self) -> Self {
        Self(self.0 | Self::BACKWARD)
    }

    /// This motion, longer in its own direction.
    pub fn lengthened(self, by: Length) -> Self {
        Self::number(self.as_number().wrapping_add(by.0))
    }

    pub fn style(self) -> Style {
        Style::from_bits_truncate(self.0)
    }

    pub fn font(self) -> Option<Font> {
        self.style().intersects(Style::SIZE).then_some(self.style().font())
    }

    pub fn with_code(self, code: u8) -> Self {
        Self::new(code, self.style())
    }

    pub fn with(self, style: Style) -> Self {
        Self(self.0 | style.bits())
    }

    /// A character without its font. A motion keeps only its low eight bits, and goes to the right.
    pub fn stripped(self) -> Self {
        self.without(Style::all())
    }

    pub fn without(self, style: Style) -> Self {
        Self(self.0 & !style.bits())
    }

    /// The cell in `style`, unless it is no character or has been given a style before.
    pub fn or_style(self, style: Style) -> Self {
        if self.0 < u32::from(code::FIRST_CARRIER) { self.with(style) } else { self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_keeps_any_of_eight_fonts_in_any_size() {
        for (font, size) in (0..8).flat_map(|font| (1..=15).map(move |size| (Font(font), size))) {
            let cell = Cell::new(0o377, Style::size(size) | font.bits() | Style::ZERO_WIDTH);
            assert_eq!(
                (cell.code(), cell.font(), cell.style().size_number()),
                (Some(0o377), Some(font), size)
            );
        }
    }

    #[test]
    fn a_motion_wraps_as_it_did_in_1979() {
        let distance = |cell: Cell| cell.as_motion().unwrap().1;
        assert_eq!(distance(Cell::motion(Axis::Across, Length(9000))), Length(808));
        assert_eq!(distance(Cell::tab_motion(Length(9000))), Length(-808));
    }
}
