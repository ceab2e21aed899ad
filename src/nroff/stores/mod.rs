//! What a document has defined and set: macros and strings, registers, environments, and characters.

mod body;
mod characters;
mod effects;
mod environment;
mod fonts;
mod macros;
mod named;
pub mod registers;
mod spelling;
mod tabs;

use std::collections::HashMap;
use std::mem;

pub use self::body::{Body, Cached};
pub use self::characters::{Characters, Class, Ligatures, special_character};
pub use self::effects::Effects;
pub use self::environment::{Alignment, Environment, HyphenationMode, InputTrap, LineNumber, Measure, Role};
use self::fonts::SizeRules;
pub use self::fonts::{Fonts, SizeRule};
pub use self::macros::{BLOCK, Handle, Macros, Meaning};
use self::named::NamedCharacters;
pub use self::named::{Character, Glyph};
pub use self::registers::Registers;
pub use self::tabs::{TabAlignment, TabStops};
use super::device::{Device, Metrics, Settings};
use super::vocabulary::{Dialect, Font, Length, Name, Names};

/// The stores side by side. Each keeps its own fields private, and a change that concerns two is a method here.
pub struct Stores {
    pub names: Names,
    pub macros: Macros,
    pub registers: Registers,
    pub characters: Characters,
    named: NamedCharacters,
    /// The current environment.
    pub env: Environment,
    dialect: Dialect,
    metrics: Metrics,
    /// What the page offset leaves of the carriage.
    longest_line: Length,
    /// The other environments. The entry at the current one's number is only a spare to swap with.
    parked: Vec<Environment>,
    /// The names of the environments that the later edition has added to the first three.
    environment_names: Vec<Name>,
    current: usize,
    way_back: Vec<usize>,
    /// The font that `.ul` goes back to. All environments share it (V7 n5.c, caseul).
    font_before_underlining: Font,
    size_rules: SizeRules,
    /// The font that `.ftr` has put in the place of each name.
    font_translations: HashMap<Name, Name>,
}

impl Stores {
    const NUMBERED_ENVIRONMENTS: usize = 3;

    pub fn new(device: &dyn Device, dialect: Dialect, uses_fast_paths: bool) -> Self {
        let metrics = device.metrics();
        let env = Environment::new(&metrics);
        let mut stores = Self {
            names: Names::default(),
            macros: Macros::default(),
            registers: Registers::new(),
            characters: Characters::new(device, uses_fast_paths),
            named: NamedCharacters::new(metrics.is_terminal),
            parked: vec![env.clone(); Self::NUMBERED_ENVIRONMENTS],
            environment_names: Vec::new(),
            font_translations: HashMap::new(),
            env,
            dialect,
            metrics,
            longest_line: Length::MAX,
            size_rules: SizeRules::default(),
            current: 0,
            way_back: Vec::new(),
            font_before_underlining: Font::ROMAN,
        };
        stores.follow_page_offset(metrics.page_offset);
        if dialect.has_named_characters {
            stores.add_later_characters(device);
        }
        stores
    }

    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    pub fn metrics(&self) -> &Metrics {
        &self.metrics
    }

    pub fn follow_page_offset(&mut self, offset: Length) {
        if let Some(margin) = self.metrics.right_margin {
            self.longest_line = (margin - offset).max(margin / 4);
        }
    }

    /// Shortens a line's `length` to what the carriage has room for.
    #[inline]
    pub fn within_carriage(&self, length: Length) -> Length {
        length.min(self.longest_line)
    }

    #[inline]
    pub fn stored_cells(&self) -> usize {
        self.macros.stored_cells() + self.names.stored_cells() + self.named.stored_cells()
    }

    pub fn settings(&self, page_offset: Length) -> Settings<'_> {
        let (fonts, style) = (self.characters.fonts(), self.env.fonts.style());
        Settings {
            fonts,
            style,
            optional_hyphen: self.env.optional_hyphen,
            page_offset,
            has_fast_paths: self.characters.has_fast_paths(),
        }
    }

    /// The width of a character in the current font.
    #[inline]
    pub fn width_of(&self, code: u8) -> Length {
        self.characters.width_in(code, self.env.fonts.style())
    }

    /// Counts a line of text toward the end of `.ul` and the trap of `.it`. Gives the trap's macro if it is due.
    #[inline]
    pub fn count_text_line(&mut self, is_continued: impl Fn() -> bool) -> Option<Name> {
        if self.env.underlined_lines != 0 {
            self.underline(self.env.underlined_lines.wrapping_sub(1));
        }
        self.env.count_toward_input_trap(is_continued)
    }

    pub fn set_optional_hyphen(&mut self, code: u8) {
        self.env.optional_hyphen = code;
        self.characters.set_optional_hyphen(code);
    }

    pub fn environment_number(&self) -> usize {
        self.current
    }

    /// The number of the environment with this name, which is made if there is room.
    pub fn environment_named(&mut self, name: Name) -> Option<usize> {
        if let Some([digit @ b'0'..=b'2', 0]) = name.letters() {
            return Some((digit - b'0').into());
        }
        if !self.environment_names.contains(&name) && self.parked.len() < self.dialect.room.environments {
            self.environment_names.push(name);
            self.parked.push(Environment::new(&self.metrics));
        }
        Some(Self::NUMBERED_ENVIRONMENTS + self.environment_names.iter().position(|&known| known == name)?)
    }

    pub fn environment_name(&self) -> Name {
        let added = self.current.checked_sub(Self::NUMBERED_ENVIRONMENTS);
        added.map_or_else(|| Name::single(b'0' + self.current as u8), |added| self.environment_names[added])
    }

    /// Copies the settings of another environment into the current one.
    pub fn copy_environment(&mut self, number: usize) {
        if number != self.current {
            self.env = self.parked[number].clone();
            self.env.plant_input_trap(None);
            self.follow_environment();
        }
    }

    /// Switches to an environment. Returns false if there is no such environment, or no room to remember the way back.
    pub fn enter_environment(&mut self, number: usize) -> bool {
        let has_room =
            number < self.parked.len() && self.way_back.len() < self.dialect.room.environment_switches;
        if has_room {
            self.way_back.push(self.current);
            self.switch_environment(number);
        }
        has_room
    }

    pub fn leave_environment(&mut self) {
        if let Some(number) = self.way_back.pop() {
            self.switch_environment(number);
        }
    }

    fn switch_environment(&mut self, number: usize) {
        mem::swap(&mut self.env, &mut self.parked[self.current]);
        mem::swap(&mut self.env, &mut self.parked[number]);
        self.current = number;
        self.follow_environment();
    }

    fn follow_environment(&mut self) {
        self.characters.set_optional_hyphen(self.env.optional_hyphen);
        self.characters.set_space_size(self.env.space_size);
        self.characters.set_style(self.env.fonts.style());
    }

    /// Stores for the Model 37, with the fast paths off.
    #[cfg(test)]
    pub fn for_tests() -> Self {
        Self::new(
            &super::device::Terminal::model_37(),
            Dialect::of(crate::source::edition::Edition::V7),
            false,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_environment_keeps_its_own_settings() {
        let mut stores = Stores::for_tests();
        stores.set_optional_hyphen(b'^');
        assert!(stores.enter_environment(2) && !stores.enter_environment(3));
        assert_eq!(stores.width_of(b'^'), Length(24));
        stores.leave_environment();
        assert_eq!((stores.environment_number(), stores.width_of(b'^')), (0, Length::ZERO));
    }

    #[test]
    fn a_dialect_says_how_many_fonts_can_be_mounted() {
        let (four, device) = (Stores::for_tests(), crate::nroff::device::Proportional::default());
        assert_eq!([4, 5].map(|number| four.font_position(number)), [Some(Font(3)), None]);

        let mut dialect = four.dialect;
        dialect.room.fonts = 8;
        let (mut stores, name) = (Stores::new(&device, dialect, true), Name::pair(*b"CW"));
        let widths = crate::charset::fonts::Font::built_in("CW").unwrap().clone();
        stores.mount(stores.font_position(8).unwrap(), name, widths);
        assert!(stores.width_of(b'i') < stores.width_of(b'm'));
        stores.select_font(Some(Name::single(b'8')));
        assert_eq!(stores.env.register(b'f'), Some(8));
        assert!(stores.width_of(b'i') == stores.width_of(b'm') && stores.width_of(b'i').is_positive());
    }

    #[test]
    fn text_lines_end_underlining_and_spring_the_input_trap() {
        let (mut stores, name) = (Stores::for_tests(), Name::single(b'T'));
        stores.select_font(Some(Name::single(b'B')));
        stores.underline(2);
        stores.env.plant_input_trap(Some(InputTrap { lines: 3, name, skips_continued: false }));
        let after_each = [(); 4].map(|()| (stores.count_text_line(|| false), stores.env.fonts.current()));
        assert_eq!(
            after_each,
            [(None, Font::ITALIC), (None, Font::BOLD), (Some(name), Font::BOLD), (None, Font::BOLD)]
        );
    }
}
