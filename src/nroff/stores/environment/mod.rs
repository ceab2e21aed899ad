//! The settings that `.ev` switches.

mod margins;

pub use self::margins::LineNumber;
use self::margins::{MarginCharacter, Numbering};
use super::{Fonts, TabAlignment, TabStops};
use crate::nroff::device::{Metrics, MountedFonts};
use crate::nroff::vocabulary::{Cell, Length, Name, Revertible, code};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alignment {
    Both,
    Centre,
    Right,
}

bitflags::bitflags! {
    /// The argument of `.hy`. Any bit turns hyphenation on.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct HyphenationMode: i16 {
        const ON = 1;
        const NOT_ON_LAST_LINE = 2;
        const NOT_LAST_TWO_LETTERS = 4;
        const NOT_FIRST_TWO_LETTERS = 8;
    }
}

/// The settings that go back to their previous value when their request has no operand.
#[derive(Clone, Copy)]
pub enum Measure {
    LineLength,
    TitleLength,
    Indent,
    VerticalSpacing,
    /// The value of `.ls`, which is counted in lines.
    LineSpacing,
}

/// The jobs that a request can give to a character of its choice.
#[derive(Clone, Copy)]
pub enum Role {
    Control,
    NoBreakControl,
    TabFill,
    LeaderFill,
}

/// The macro that `.it` calls after so many lines of text.
#[derive(Clone, Copy, Debug)]
pub struct InputTrap {
    pub lines: i16,
    pub name: Name,
    /// Whether a line that ends in `\c` is left out of the count.
    pub skips_continued: bool,
}

#[derive(Clone, Debug)]
pub struct Environment {
    pub(super) fonts: Fonts,
    /// The width that a space had when the font last changed.
    pub(super) space_width: Length,
    /// The size of a space, in 36ths of an em.
    pub(super) space_size: u8,
    pub(super) underlined_lines: i16,
    pub(super) underlines_spaces: bool,
    pub(super) optional_hyphen: u8,
    numbering: Numbering,
    margin: MarginCharacter,
    /// There is one for each [`Measure`].
    measures: [Revertible<Length>; 5],
    /// There is one for each [`Role`].
    roles: [u8; 4],
    /// This is zero in no-fill mode. `\n(.u` shows that each `.fi` counts it up (V7 n5.c, casefi).
    fill_requests: i16,
    is_adjusting: bool,
    alignment: Alignment,
    centred_lines: i16,
    /// Whether `.rj` has sent those lines to the right instead.
    sets_lines_right: bool,
    spaces_sentences: bool,
    hyphenation: HyphenationMode,
    tab_stops: TabStops,
    input_trap: Option<InputTrap>,
}

impl Environment {
    pub(super) fn new(metrics: &Metrics) -> Self {
        let (size, six_and_a_half_inches) = (metrics.size, metrics.inch * 13 / 2);
        let measures =
            [six_and_a_half_inches, six_and_a_half_inches, Length::ZERO, metrics.inch / 6, Length(1)];
        Self {
            fonts: Fonts::new(size),
            space_width: if metrics.is_terminal { size.em } else { size.em / 3 },
            space_size: MountedFonts::USUAL_SPACE_SIZE,
            underlined_lines: 0,
            underlines_spaces: false,
            optional_hyphen: code::OPTIONAL_HYPHEN,
            numbering: Numbering::default(),
            margin: MarginCharacter::new(size.en * 2),
            measures: measures.map(Revertible::new),
            roles: *b".'\0.",
            fill_requests: 1,
            is_adjusting: true,
            alignment: Alignment::Both,
            centred_lines: 0,
            sets_lines_right: false,
            spaces_sentences: true,
            hyphenation: HyphenationMode::ON,
            tab_stops: TabStops::evenly(metrics.tab_stops),
            input_trap: None,
        }
    }

    pub fn fonts(&self) -> &Fonts {
        &self.fonts
    }

    pub fn space_width(&self) -> Length {
        self.space_width
    }

    pub fn optional_hyphen(&self) -> u8 {
        self.optional_hyphen
    }

    pub fn underlines_spaces(&self) -> bool {
        self.underlines_spaces
    }

    #[inline]
    pub fn get(&self, measure: Measure) -> Length {
        self.measures[measure as usize].get()
    }

    pub fn previous(&self, measure: Measure) -> Length {
        self.measures[measure as usize].previous()
    }

    /// Without a value, the measure goes back to its previous one.
    #[inline]
    pub fn change(&mut self, measure: Measure, value: Option<Length>) {
        self.measures[measure as usize].set_or_revert(value);
    }

    /// Without a character, the control characters are the usual ones again, and a tab or a leader is left blank.
    pub fn assign(&mut self, role: Role, code: Option<u8>) {
        self.roles[role as usize] = code.unwrap_or(b".'\0\0"[role as usize]);
    }

    #[inline]
    pub fn character_for(&self, role: Role) -> u8 {
        self.roles[role as usize]
    }

    /// Whether a line that begins with `first` is a request or a call.
    #[inline]
    pub fn begins_request(&self, first: Cell) -> bool {
        first.is(self.character_for(Role::Control)) || first.is(self.character_for(Role::NoBreakControl))
    }

    #[inline]
    pub fn has_usual_controls(&self) -> bool {
        self.roles.starts_with(b".'")
    }

    pub fn start_filling(&mut self) {
        self.fill_requests = self.fill_requests.wrapping_add(1);
    }

    pub fn stop_filling(&mut self) {
        self.fill_requests = 0;
    }

    pub fn is_filling(&self) -> bool {
        self.fill_requests != 0
    }

    /// Whether text is being filled, and not centred or taken as it is.
    #[inline]
    pub fn fills_text(&self) -> bool {
        self.is_filling() && self.centred_lines == 0
    }

    /// Obeys `.ad`, whose operand is a letter or a value of `\n(.j`. Any other resumes the last kind of adjusting.
    pub fn adjust(&mut self, operand: Option<u8>) {
        const ALL: [Alignment; 3] = [Alignment::Both, Alignment::Centre, Alignment::Right];
        (self.is_adjusting, self.alignment) = match operand {
            Some(b'l') => (false, Alignment::Both),
            Some(b'b' | b'n') => (true, Alignment::Both),
            Some(b'c') => (true, Alignment::Centre),
            Some(b'r') => (true, Alignment::Right),
            Some(digit @ b'0'..=b'5') => (digit % 2 == 1, ALL[usize::from(digit - b'0') / 2]),
            _ => (true, self.alignment),
        };
    }

    pub fn stop_adjusting(&mut self) {
        self.is_adjusting = false;
    }

    /// How filled lines are aligned, unless adjusting is off.
    #[inline]
    pub fn alignment(&self) -> Option<Alignment> {
        self.is_adjusting.then_some(self.alignment)
    }

    /// Centres so many input lines, or sets them at the right.
    pub fn centre(&mut self, lines: i16, to_right: bool) {
        (self.centred_lines, self.sets_lines_right) = (lines, to_right);
    }

    /// Counts one of those lines, if any is left, and returns how much of its `room` goes before it.
    #[inline]
    pub fn take_centred_line(&mut self, room: Length) -> Option<Length> {
        (self.centred_lines != 0).then(|| {
            self.centred_lines -= 1;
            if self.sets_lines_right { room } else { room / 2 }
        })
    }

    /// Whether a sentence that ends an input line has two spaces after it.
    pub fn spaces_sentences(&self) -> bool {
        self.spaces_sentences
    }

    pub fn space_sentences(&mut self, adds_space: bool) {
        self.spaces_sentences = adds_space;
    }

    pub fn hyphenation(&self) -> HyphenationMode {
        self.hyphenation
    }

    /// A `mode` of zero turns hyphenation off.
    pub fn hyphenate(&mut self, mode: i16) {
        self.hyphenation = HyphenationMode::from_bits_retain(mode);
    }

    /// The distance to the first tab stop beyond `position`, and how text is aligned at it.
    pub fn next_tab_stop(&self, position: Length) -> Option<(Length, TabAlignment)> {
        self.tab_stops.after(position)
    }

    pub fn tab_stops_mut(&mut self) -> &mut TabStops {
        &mut self.tab_stops
    }

    /// Replaces the input trap. One that is to spring after no lines is none.
    #[inline]
    pub fn plant_input_trap(&mut self, trap: Option<InputTrap>) {
        self.input_trap = trap.filter(|trap| trap.lines != 0);
    }

    /// Counts a line of text toward the input trap, and returns its macro if that is now due.
    #[inline]
    pub(super) fn count_toward_input_trap(&mut self, is_continued: impl Fn() -> bool) -> Option<Name> {
        let trap = self.input_trap.as_mut().filter(|trap| !(trap.skips_continued && is_continued()))?;
        trap.lines = trap.lines.wrapping_sub(1);
        self.input_trap.take_if(|trap| trap.lines == 0).map(|trap| trap.name)
    }

    /// The value of a read-only register that shows a setting, by the letter after its dot.
    #[inline]
    pub fn register(&self, letter: u8) -> Option<i16> {
        Some(match letter {
            b'L' => self.get(Measure::LineSpacing).0,
            b'f' => i16::from(self.fonts.current().0) + 1,
            b'i' => self.get(Measure::Indent).0,
            b'j' => i16::from(self.is_adjusting) + 2 * self.alignment as i16,
            b'l' => self.get(Measure::LineLength).0,
            b's' => self.fonts.size().points.into(),
            b'u' => self.fill_requests,
            b'v' => self.get(Measure::VerticalSpacing).0,
            _ => return None,
        })
    }

    /// The value of such a register of the later edition, by its whole name.
    pub fn later_register(&self, name: &[u8]) -> Option<i16> {
        Some(match name {
            b".ce" => self.centred_lines * i16::from(!self.sets_lines_right),
            b".rj" => self.centred_lines * i16::from(self.sets_lines_right),
            b".hy" => self.hyphenation.bits(),
            b".ll" => self.get(Measure::LineLength).0,
            b".lt" => self.get(Measure::TitleLength).0,
            b".ps" => self.fonts.size().points.into(),
            b".ss" => self.space_size.into(),
            b".sss" => i16::from(self.space_size) * i16::from(self.spaces_sentences),
            _ => return None,
        })
    }
}
