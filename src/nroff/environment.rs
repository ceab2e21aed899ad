//! The settings and the partly filled line that `.ev` switches.

use super::cell::{Cell, Font, Style, code};
use super::fill::{Line, Word};
use super::name::Name;
use super::read::TabStops;
use crate::termtab::Metrics;
use crate::units::Length;

/// A setting that a request without an argument returns to its previous value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Revertible<T> {
    current: T,
    previous: T,
}

impl<T: Copy> Revertible<T> {
    pub fn new(value: T) -> Self {
        Self { current: value, previous: value }
    }

    pub fn get(&self) -> T {
        self.current
    }

    pub fn previous(&self) -> T {
        self.previous
    }

    pub fn set_or_revert(&mut self, value: Option<T>) {
        *self = Self { current: value.unwrap_or(self.previous), previous: self.current };
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Fonts {
    choice: Revertible<Font>,
    style: Style,
}

impl Fonts {
    pub fn current(&self) -> Font {
        self.choice.get()
    }

    pub fn style(&self) -> Style {
        self.style
    }

    pub fn set_or_revert(&mut self, font: Option<Font>) {
        self.choice.set_or_revert(font);
        self.style = Style::of(self.current());
    }

    /// Changes the font behind the back of `\fP`, as `.ul` does.
    pub fn substitute(&mut self, font: Font) {
        self.choice.current = font;
        self.style = Style::of(font);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alignment {
    Both,
    Centre,
    Right,
}

#[derive(Clone, Copy, Debug)]
pub struct Adjustment {
    pub is_on: bool,
    pub alignment: Alignment,
}

impl Adjustment {
    pub fn register_value(self) -> i16 {
        i16::from(self.is_on) + 2 * self.alignment as i16
    }

    pub fn from_register_value(value: u8) -> Option<Self> {
        let alignment =
            *[Alignment::Both, Alignment::Centre, Alignment::Right].get(usize::from(value / 2))?;
        Some(Self { is_on: value % 2 == 1, alignment })
    }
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

/// The settings of `.nm` and `.nn`. Distances are in digits.
#[derive(Clone, Copy, Debug)]
pub struct Numbering {
    pub is_on: bool,
    pub lines_to_skip: i16,
    pub every: i16,
    pub gap: i16,
    pub indent: i16,
    pub style: Style,
}

/// The character of `.mc`. One that is turned off before it has been printed still marks one line.
#[derive(Clone, Copy, Debug, Default)]
pub struct MarginCharacter {
    pub cell: Option<Cell>,
    pub is_on: bool,
    pub was_printed: bool,
    pub gap: Length,
}

#[derive(Clone, Debug)]
pub struct Environment {
    pub fonts: Fonts,
    /// The width of a space when the font last changed.
    pub space_width: Length,
    pub underlined_lines: i16,
    pub underlines_spaces: bool,

    pub vertical_spacing: Revertible<Length>,
    pub line_spacing: Revertible<i16>,
    pub line_length: Revertible<Length>,
    pub title_length: Revertible<Length>,
    pub indent: Revertible<Length>,
    pub temporary_indent: Option<Length>,

    /// Zero in no-fill mode. `\n(.u` shows that each `.fi` counts it up.
    pub fill_requests: i16,
    pub adjustment: Adjustment,
    pub centred_lines: i16,
    pub hyphenation: HyphenationMode,
    pub optional_hyphen: u8,

    pub control: u8,
    pub no_break_control: u8,
    pub tab_stops: TabStops,
    pub tab_fill: u8,
    pub leader_fill: u8,
    pub numbering: Numbering,
    pub margin: MarginCharacter,
    /// The lines of text still to be read before a macro is called.
    pub input_trap: Option<(i16, Name)>,

    pub line: Line,
    pub word: Word,
    pub last_line_width: Length,
}

impl Environment {
    pub const VERTICAL_SPACING: Length = Length(Length::INCH.0 / 6);

    pub fn new(metrics: &Metrics) -> Self {
        let six_and_a_half_inches = Revertible::new(Length::INCH * 13 / 2);
        Self {
            fonts: Fonts { choice: Revertible::new(Font::ROMAN), style: Style::of(Font::ROMAN) },
            space_width: metrics.em,
            underlined_lines: 0,
            underlines_spaces: false,
            vertical_spacing: Revertible::new(Self::VERTICAL_SPACING),
            line_spacing: Revertible::new(1),
            line_length: six_and_a_half_inches,
            title_length: six_and_a_half_inches,
            indent: Revertible::default(),
            temporary_indent: None,
            fill_requests: 1,
            adjustment: Adjustment { is_on: true, alignment: Alignment::Both },
            centred_lines: 0,
            hyphenation: HyphenationMode::ON,
            optional_hyphen: code::OPTIONAL_HYPHEN,
            control: b'.',
            no_break_control: b'\'',
            tab_stops: TabStops::every(metrics.em * 8),
            tab_fill: 0,
            leader_fill: b'.',
            numbering: Numbering {
                is_on: false,
                lines_to_skip: 0,
                every: 1,
                gap: 1,
                indent: 0,
                style: Style::empty(),
            },
            margin: MarginCharacter { gap: metrics.em * 2, ..MarginCharacter::default() },
            input_trap: None,
            line: Line::default(),
            word: Word::default(),
            last_line_width: Length::ZERO,
        }
    }

    pub fn is_filling(&self) -> bool {
        self.fill_requests != 0
    }

    /// Gives a line that has nothing in it yet its indent and its room.
    pub fn prepare_line(&mut self) {
        if self.line.is_empty() {
            let indent = self.temporary_indent.take().unwrap_or(self.line.indent);
            self.line.reset(indent, self.line_length.get());
        }
    }
}

/// The environments that are not in use, and the way back through them.
pub struct Environments {
    /// The current environment's place holds a spare.
    parked: [Environment; 3],
    current: usize,
    history: Vec<usize>,
}

impl Environments {
    const MAX_HISTORY: usize = 10;

    pub fn new(first: &Environment) -> Self {
        Self { parked: std::array::from_fn(|_| first.clone()), current: 0, history: Vec::new() }
    }

    /// False if there is no such environment, or no room to remember the way back.
    pub fn enter(&mut self, number: i16, active: &mut Environment) -> bool {
        let Ok(number) = usize::try_from(number) else { return false };
        let is_possible = number < self.parked.len() && self.history.len() < Self::MAX_HISTORY;
        if is_possible {
            self.history.push(self.current);
            self.switch(number, active);
        }
        is_possible
    }

    pub fn leave(&mut self, active: &mut Environment) {
        if let Some(number) = self.history.pop() {
            self.switch(number, active);
        }
    }

    fn switch(&mut self, number: usize, active: &mut Environment) {
        std::mem::swap(active, &mut self.parked[self.current]);
        std::mem::swap(active, &mut self.parked[number]);
        self.current = number;
    }
}
