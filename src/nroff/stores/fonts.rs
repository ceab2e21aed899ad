//! The current font and size, and all that changes them.

use std::mem;

use super::Stores;
use crate::nroff::device::Size;
use crate::nroff::vocabulary::{Font, Name, Revertible, Style};

/// The current font and size, and those that `\fP` and `\s0` return to.
#[derive(Clone, Copy, Debug)]
pub struct Fonts {
    choice: Revertible<Font>,
    /// The size as it was asked for, which may lie between two that the device has.
    points: Revertible<i16>,
    size: Size,
    style: Style,
    /// The style of the characters of S, if `.fz` gives them a size of their own.
    special_style: Option<Style>,
}

impl Fonts {
    pub(super) fn new(size: Size) -> Self {
        let (choice, points) = (Revertible::new(Font::ROMAN), Revertible::new(size.points.into()));
        Self { choice, points, size, style: size.style, special_style: None }
    }

    pub fn current(&self) -> Font {
        self.choice.get()
    }

    pub fn points(&self) -> Revertible<i16> {
        self.points
    }

    pub fn size(&self) -> &Size {
        &self.size
    }

    pub fn style(&self) -> Style {
        self.style
    }

    pub fn special_style(&self) -> Option<Style> {
        self.special_style
    }
}

/// What `.fz` does to the size of one font: with a `sign` it adds or takes away `points`, and else it forces them.
#[derive(Clone, Copy, Default)]
pub struct SizeRule {
    pub sign: i16,
    pub points: i8,
}

#[derive(Default)]
pub(super) struct SizeRules {
    /// Each font's rule, with what the rule last took off the size. That is given back when the font is left.
    by_position: [(SizeRule, i16); Font::MOST],
    /// The font in which the rule for S applies.
    special_in: Option<Font>,
    are_in_use: bool,
}

impl SizeRules {
    fn has_rule(&self, font: Font) -> bool {
        self.by_position[usize::from(font.0)].0.points != 0
    }

    fn taken_off(&self, font: Font) -> i16 {
        self.by_position[usize::from(font.0)].1
    }

    fn apply(&mut self, font: Font, asked: i16) -> i16 {
        let (rule, taken_off) = &mut self.by_position[usize::from(font.0)];
        let points = i16::from(rule.points);
        let given = if rule.sign == 0 { points } else { asked.wrapping_add(rule.sign * points) };
        *taken_off = asked.wrapping_sub(given);
        given
    }

    fn replace(&mut self, font: Font, rule: SizeRule) -> i16 {
        mem::replace(&mut self.by_position[usize::from(font.0)], (rule, 0)).1
    }
}

impl Stores {
    /// Selects a font. No name, or `P`, selects the previous one, and in 1979 an unknown name changes nothing.
    #[inline]
    pub fn select_font(&mut self, name: Option<Name>) {
        let font = match name.filter(|&name| name != Name::single(b'P')) {
            None => None,
            Some(name) if self.dialect().guesses_fonts => Some(self.guess_font(name)),
            Some(name) => match self.characters.font(name) {
                None => return,
                font => font,
            },
        };
        self.env.fonts.choice.set_or_revert(font);
        if self.size_rules.are_in_use { self.follow_size_rules() } else { self.update_style() }
    }

    /// Applies the rules of `.fz` after a change of font.
    #[cold]
    fn follow_size_rules(&mut self) {
        let (left, points) = (self.env.fonts.choice.previous(), self.env.fonts.points.get());
        if self.size_rules.has_rule(left) {
            self.select_size(points.wrapping_add(self.size_rules.taken_off(left)));
        } else if self.size_rules.has_rule(self.env.fonts.current()) {
            self.select_size(points);
        } else {
            self.update_style();
        }
    }

    /// A font that is not mounted is replaced by the one whose style its name ends in. If the name tells nothing, the
    /// present font is selected again, so that the `\fP` which follows comes back to it.
    #[inline(never)]
    fn guess_font(&self, name: Name) -> Font {
        let name = self.font_translations.get(&name).copied().unwrap_or(name);
        self.characters.font(name).unwrap_or_else(|| match self.names.spelling(name)[..] {
            [.., b'B'] | [.., b'B', b'I' | b'O'] | [b'4'] => Font::BOLD,
            [.., b'I' | b'O'] => Font::ITALIC,
            [.., b'R' | b'W'] | [b'C' | b'H' | b'L' | b'V' | b'5'] => Font::ROMAN,
            _ => self.env.fonts.current(),
        })
    }

    pub fn translate_font(&mut self, from: Name, to: Option<Name>) {
        self.font_translations.insert(from, to.unwrap_or(from));
    }

    /// Only the low six bits choose the lens, so 70 points are 6 (V7 t6.c, casps1). A terminal has one size.
    pub fn select_size(&mut self, points: i16) {
        if points <= 0 || self.metrics.is_terminal {
            return;
        }
        let font = self.env.fonts.current();
        let points =
            if self.size_rules.has_rule(font) { self.size_rules.apply(font, points) } else { points };
        self.env.fonts.points.set_or_revert(Some(points));
        self.env.fonts.size =
            Size::at_least(if self.dialect().takes_any_size { points } else { points & 0o77 });
        self.update_style();
    }

    pub fn restore_fonts(&mut self, saved: Fonts) {
        self.env.fonts = saved;
        self.update_style();
    }

    /// Brings the style up to date. The space that indents are made of is measured only here, so a later `.tr` does not
    /// change it (V7 n6.c, mchbits).
    #[inline]
    fn update_style(&mut self) {
        let fonts = &mut self.env.fonts;
        (fonts.style, fonts.special_style) = (fonts.size.style | fonts.current().bits(), None);
        self.characters.set_style(fonts.style);
        self.env.space_width = self.width_of(b' ');
        if self.size_rules.special_in == Some(self.env.fonts.current()) {
            self.update_special_style();
        }
    }

    /// A size that needs the doubler comes out as the smallest (V7 t6.c, mchbits).
    #[cold]
    fn update_special_style(&mut self) {
        let (font, Some(special)) = (self.env.fonts.current(), self.characters.fonts().special()) else {
            return;
        };
        let asked = self.env.fonts.points.get().wrapping_add(self.size_rules.taken_off(font));
        let size = Size::at_least(self.size_rules.apply(special, asked));
        let size = if crate::charset::fonts::needs_doubler(size.points) { Size::at_least(0) } else { size };
        self.characters.prepare_to_measure(size.style);
        self.env.fonts.special_style = Some(size.style | font.bits());
    }

    /// Makes the rule for S apply in `font`, or in none.
    pub fn size_special_in(&mut self, font: Option<Font>) {
        self.size_rules.special_in = font;
        if font.is_some() {
            self.characters.turn_off_fast_paths();
        }
    }

    pub fn set_size_rule(&mut self, font: Font, rule: SizeRule) {
        self.size_rules.are_in_use = true;
        let taken_off = self.size_rules.replace(font, rule);
        if font == self.env.fonts.current() {
            self.select_size(self.env.fonts.points.get().wrapping_add(taken_off));
        } else if Some(font) == self.characters.fonts().special() {
            self.update_style();
        }
    }

    /// The position with this number, counted from 1, if the dialect has so many.
    pub fn font_position(&self, number: i16) -> Option<Font> {
        (1..=self.dialect.room.fonts.into()).contains(&number).then(|| Font(number as u8 - 1))
    }

    /// Puts a font in a position, and returns the steps of work that it took.
    pub fn mount(&mut self, position: Font, name: Name, widths: crate::charset::fonts::Font) -> usize {
        if self.characters.fonts().special() == Some(position) {
            self.size_rules.special_in = None;
        }
        self.size_rules.replace(position, SizeRule::default());
        self.characters.change_fonts(|fonts| fonts.mount(position, name, widths))
    }

    /// Sets the size of a space, in 36ths of an em.
    pub fn set_space_size(&mut self, size: u8) {
        self.env.space_size = size;
        self.characters.set_space_size(size);
        self.env.space_width = self.width_of(b' ');
    }

    /// Has the spaces underlined too, until the underlining ends. Only a terminal does that.
    pub fn underline_spaces(&mut self) {
        self.env.underlines_spaces = self.metrics.is_terminal;
    }

    /// Sets how many more input lines are underlined. If that begins or ends the underlining, the font changes, but the
    /// one that `\fP` returns to does not.
    pub fn underline(&mut self, lines: i16) {
        let font = match (mem::replace(&mut self.env.underlined_lines, lines), lines) {
            (0, 0) => return,
            (0, _) => {
                self.font_before_underlining = self.env.fonts.current();
                self.characters.underline_font()
            }
            (_, 0) => {
                self.env.underlines_spaces = false;
                self.font_before_underlining
            }
            _ => return,
        };
        self.env.fonts.choice.replace(font);
        self.update_style();
    }
}
