//! What nroff knows about a terminal.

use std::borrow::Cow;

use super::modes::TtyModes;
use crate::charset::units::Length;

/// Bytes for the terminal.
pub type Codes = Cow<'static, [u8]>;

/// A terminal's driving table: its resolution, its control codes, and how it types each character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Termtab {
    pub(crate) description: Cow<'static, str>,
    pub(crate) set_modes: TtyModes,
    pub(crate) clear_modes: TtyModes,
    pub(crate) metrics: Metrics,
    pub(crate) controls: Controls,
    pub(crate) glyphs: Glyphs,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Metrics {
    pub horizontal_step: Length,
    pub vertical_step: Length,
    pub line_height: Length,
    pub char_width: Length,
    pub em: Length,
    pub half_line: Length,
    /// The step in which spaces are widened to adjust a line.
    pub adjust_step: Length,
}

impl Metrics {
    /// Each measure with its name in a table's text, in the order of the 1979 structure.
    pub fn fields(&mut self) -> [(&'static str, &mut Length); 7] {
        [
            ("horizontal-step", &mut self.horizontal_step),
            ("vertical-step", &mut self.vertical_step),
            ("line-height", &mut self.line_height),
            ("char-width", &mut self.char_width),
            ("em", &mut self.em),
            ("half-line", &mut self.half_line),
            ("adjust-step", &mut self.adjust_step),
        ]
    }
}

/// A control that the terminal lacks is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Controls {
    pub start: Codes,
    pub finish: Codes,
    pub newline: Codes,
    pub half_up: Codes,
    pub half_down: Codes,
    pub line_up: Codes,
    pub bold_on: Codes,
    pub bold_off: Codes,
    pub plot_on: Codes,
    pub plot_off: Codes,
    pub plot_up: Codes,
    pub plot_down: Codes,
    pub plot_right: Codes,
    pub plot_left: Codes,
}

impl Controls {
    /// Each control with its name in a table's text, in the order of the 1979 structure.
    pub fn fields(&mut self) -> [(&'static str, &mut Codes); 14] {
        [
            ("start", &mut self.start),
            ("finish", &mut self.finish),
            ("newline", &mut self.newline),
            ("half-up", &mut self.half_up),
            ("half-down", &mut self.half_down),
            ("line-up", &mut self.line_up),
            ("bold-on", &mut self.bold_on),
            ("bold-off", &mut self.bold_off),
            ("plot-on", &mut self.plot_on),
            ("plot-off", &mut self.plot_off),
            ("plot-up", &mut self.plot_up),
            ("plot-down", &mut self.plot_down),
            ("plot-right", &mut self.plot_right),
            ("plot-left", &mut self.plot_left),
        ]
    }
}

/// How a terminal types one character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Glyph<'a> {
    pub columns: u8,
    /// Whether `.ul` and the italic font underline it.
    pub underlined: bool,
    /// Bytes to send, mixed with [`PlotMove`]s.
    pub codes: &'a [u8],
}

impl<'a> Glyph<'a> {
    const UNDERLINED: u8 = 0o200;
    pub const MAX_COLUMNS: u8 = 0o177;

    /// Reads the packed form, which is also that of 1979: a byte for width and underlining, then the codes.
    pub fn unpack(packed: &'a [u8]) -> Self {
        let (&first, codes) = packed.split_first().unwrap_or((&0, &[]));
        Self { columns: first & Self::MAX_COLUMNS, underlined: first & Self::UNDERLINED != 0, codes }
    }

    pub fn pack(self) -> Vec<u8> {
        [&[self.columns | if self.underlined { Self::UNDERLINED } else { 0 }], self.codes].concat()
    }
}

/// A glyph for each slot from the space up, packed end to end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Glyphs {
    pub packed: Codes,
    pub starts: Cow<'static, [u32]>,
}

impl Glyphs {
    pub const SLOTS: std::ops::RangeInclusive<u8> = b' '..=u8::MAX;

    pub fn new(mut packed_glyph: impl FnMut(u8) -> Vec<u8>) -> Self {
        let (mut packed, mut starts) = (Vec::new(), vec![0]);
        for slot in Self::SLOTS {
            packed.extend(Glyph::unpack(&packed_glyph(slot)).pack());
            starts.push(packed.len() as u32);
        }
        Self { packed: packed.into(), starts: starts.into() }
    }

    /// Each ASCII character typed as itself, with letters and digits underlined, and nothing else.
    pub fn ascii() -> Self {
        Self::new(|slot| match slot {
            b' '..=b'~' => {
                Glyph { columns: 1, underlined: slot.is_ascii_alphanumeric(), codes: &[slot] }.pack()
            }
            _ => Vec::new(),
        })
    }

    /// A control code's slot has a glyph that types nothing.
    #[inline]
    pub fn get(&self, slot: u8) -> Glyph<'_> {
        let Some(index) = slot.checked_sub(b' ').map(usize::from) else { return Glyph::default() };
        Glyph::unpack(&self.packed[self.starts[index] as usize..self.starts[index + 1] as usize])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Right = 0o200,
    Left = 0o240,
    Down = 0o300,
    Up = 0o340,
}

impl Direction {
    pub const NAMED: [(&str, Self); 4] =
        [("right", Self::Right), ("left", Self::Left), ("down", Self::Down), ("up", Self::Up)];
}

/// A move in plot mode, held among a glyph's codes as one byte with the eighth bit set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlotMove {
    pub direction: Direction,
    pub steps: u8,
}

impl PlotMove {
    pub const MAX_STEPS: u8 = 0o37;
    /// The move of no steps that enters plot mode, or leaves it.
    pub const SWITCH: Self = Self { direction: Direction::Right, steps: 0 };

    pub fn from_code(code: u8) -> Option<Self> {
        let (_, direction) = Direction::NAMED[usize::from(code.checked_sub(0o200)? >> 5)];
        Some(Self { direction, steps: code & Self::MAX_STEPS })
    }

    pub fn code(self) -> u8 {
        self.direction as u8 | self.steps
    }
}

/// Why a table was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {reason}")]
pub struct TableError {
    pub(crate) place: String,
    pub(crate) reason: String,
}

impl TableError {
    pub(crate) fn new(place: impl ToString, reason: impl ToString) -> Self {
        Self { place: place.to_string(), reason: reason.to_string() }
    }
}

/// Every measure is a divisor somewhere in nroff.
pub fn checked_measure(name: &str, units: i64) -> Result<Length, String> {
    match units {
        1..=2400 => Ok(Length(units as i16)),
        _ => Err(format!("{name} is {units}, but must be from 1 to 2400 (240 is an inch)")),
    }
}

impl Termtab {
    /// What a reader starts from. It has no measures yet, so nroff cannot use it.
    pub(crate) fn unfinished() -> Self {
        Self {
            description: Cow::default(),
            set_modes: TtyModes::empty(),
            clear_modes: TtyModes::empty(),
            metrics: Metrics::default(),
            controls: Controls::default(),
            glyphs: Glyphs::ascii(),
        }
    }
}
