//! Each machine's codes. `docs/printers.md` says which of them are unconfirmed.

use super::action::Action::{self, *};
use super::action::Mode::*;
use super::action::Side;

/// Its bytes and its meaning.
pub type Code = (&'static [u8], Action);
/// Stands for any one byte.
pub const OPERAND: u8 = 0o377;

/// Sets of codes. Where two have the same bytes, the first counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect(&'static [&'static [Code]]);

impl Dialect {
    pub fn codes(self) -> impl Iterator<Item = &'static Code> {
        self.0.iter().copied().flatten()
    }

    /// The bytes that ask for `action`, without any operand.
    pub fn code_for(self, action: Action) -> Option<&'static [u8]> {
        let is_in_force = |code: &&Code| self.codes().find(|first| first.0 == code.0) == Some(code);
        let (bytes, _) = self.codes().filter(|code| code.1 == action).find(is_in_force)?;
        Some(bytes.strip_suffix(&[OPERAND]).unwrap_or(bytes))
    }
}

const BASIC: &[Code] = &[(b"\r", Return), (b"\n", LineFeed), (b"\x07", Bell)];
const BACKSPACE: &[Code] = &[(b"\x08", Backspace)];
const FORMS: &[Code] = &[(b"\t", Tab), (b"\x0c", FormFeed)];
const TAB_SETTING: &[Code] = &[(b"\x1b1", SetTab), (b"\x1b2", ClearTabs)];
const DASI_TAB_SETTING: &[Code] = &[(b"\x1b1", SetTab), (b"\x1b2", ClearTab)];
const NEWLINE: &[Code] = &[(b"\n", Newline)];
const TELETYPE_FEEDS: &[Code] = &[(b"\x1b7", LineUp), (b"\x1b8", HalfUp), (b"\x1b9", HalfDown)];
const TYPE_BOX: &[Code] = &[(b"\x0e", Switch(Greek, true)), (b"\x0f", Switch(Greek, false))];

/// The dialect of the typesetter, which has none of these codes.
pub const NONE: Dialect = Dialect(&[]);
pub const MODEL_33: Dialect = Dialect(&[BASIC]);
pub const MODEL_35: Dialect = Dialect(&[BASIC, FORMS]);
pub const MODEL_37: Dialect =
    Dialect(&[NEWLINE, BASIC, BACKSPACE, FORMS, TAB_SETTING, TELETYPE_FEEDS, TYPE_BOX]);
pub const MODEL_43: Dialect = Dialect(&[BASIC, BACKSPACE]);
pub const TERMINET: Dialect = Dialect(&[BASIC, BACKSPACE, FORMS, TAB_SETTING]);

/// It stands for a line printer and for the col in front of it, which takes the reverse line feeds.
pub const LINE_PRINTER: Dialect = Dialect(&[NEWLINE, BASIC, BACKSPACE, FORMS, &[(b"\x1b7", LineUp)]]);

pub const DASI_300: Dialect = Dialect(&[
    &[
        (b"\x06", Toggle(Plot)),
        (b"\x1b\x06", Toggle(Plot)),
        (b"\x07", Switch(Plot, false)),
        (b"\x0b", LineUp),
    ],
    BASIC,
    BACKSPACE,
    FORMS,
    DASI_TAB_SETTING,
]);

pub const DASI_300S: Dialect = Dialect(&[
    &[(b"\x06", Switch(Plot, true)), (b"\x1b\x06", Switch(Plot, false)), (b"\x1bE", Toggle(Bold))],
    &[(b"\x1a", LineUp), (b"\x1bH", HalfUp), (b"\x1bh", HalfDown), (b"\x1b\t", ClearTabs)],
    BASIC,
    BACKSPACE,
    FORMS,
    DASI_TAB_SETTING,
]);

pub const AJ_832: Dialect = Dialect(&[
    &[(b"\x1bP", Switch(Plot, true)), (b"\x1bN", Switch(Plot, false)), (b"\x0b", LineUp)],
    TELETYPE_FEEDS,
    BASIC,
    BACKSPACE,
    FORMS,
]);

pub const A1: Dialect = Dialect(&[
    &[(b"\x1b4", Switch(Plot, true)), (b"\x1bR", Switch(Plot, false))],
    &[(b"\x05", LineUp), (b"\x1b\n", LineUp), (b"\x1bS", HalfUp), (b"\x1bB", HalfDown)],
    BASIC,
    BACKSPACE,
    FORMS,
]);

const DIABLO: &[Code] = &[
    (b"\x03", EndOfBlock),
    (b"\x1b\x1f\xff", SetPitch),
    (b"\x1b\x1e\xff", SetLineHeight),
    (b"\x1b\t\xff", GoToColumn),
    (b"\x1b\x0b\xff", GoToLine),
    (b"\x1b\n", LineUp),
    (b"\x1bU", HalfDown),
    (b"\x1bD", HalfUp),
    (b"\x1b3", Switch(Plot, true)),
    (b"\x1b4", Switch(Plot, false)),
    (b"\x1b5", Switch(Backward, false)),
    (b"\x1b6", Switch(Backward, true)),
    (b"\x1b8", ClearTab),
    (b"\x1b9", SetMargin(Side::Left)),
    (b"\x1b0", SetMargin(Side::Right)),
    (b"\x1bA", Switch(Red, true)),
    (b"\x1bB", Switch(Red, false)),
];

const DIABLO_WORD_PROCESSING: &[Code] = &[
    (b"\x0b", VerticalTab),
    (b"\x1b7", Switch(Muted, true)),
    (b"\x1bS", SwitchPitch),
    (b"\x1b\x08", FineBackspace),
    (b"\x1b-", SetVerticalTab),
    (b"\x1bT", SetMargin(Side::Top)),
    (b"\x1bL", SetMargin(Side::Bottom)),
    (b"\x1bC", ClearVerticalMargins),
    (b"\x1b\x0c\xff", SetPageLines),
    (b"\x1b<", Switch(Inverted, true)),
    (b"\x1b>", Switch(Inverted, false)),
    (b"\x1b?", Switch(AutoReturn, true)),
    (b"\x1b!", Switch(AutoReturn, false)),
    (b"\x1bE", Switch(Underline, true)),
    (b"\x1bR", Switch(Underline, false)),
    (b"\x1bO", Switch(Bold, true)),
    (b"\x1bW", Switch(Shadow, true)),
    (b"\x1b&", EndEmphasis),
    (b"\x1bX", CancelWordProcessing),
    (b"\x1b\x11\xff", SetOffset),
    (b"\x1bY", Spoke('¢')),
    (b"\x1bZ", Spoke('¬')),
    (b"\x1b\rP", Reset),
    (b"\x1b\x1aI", Reset),
    (b"\x1b/", Passed("automatic bidirectional printing on")),
    (b"\x1b\\", Passed("automatic bidirectional printing off")),
    (b"\x1bP", Passed("proportional spacing on")),
    (b"\x1bQ", Passed("proportional spacing off")),
    (b"\x1bM", Passed("justify")),
    (b"\x1b=", Passed("centre")),
    (b"\x1b%", Passed("longer carriage settling")),
    (b"\x1bN", Passed("normal carriage settling")),
    (b"\x1b\x0eM", Passed("program mode")),
    (b"\x1b\x19\xff", Passed("sheet feeder")),
    (b"\x1bG", Passed("HyPlot, absolute")),
    (b"\x1bV", Passed("HyPlot, relative")),
    (b"\x1b.\xff", Passed("HyPlot character")),
    (b"\x1b,\xff\xff", Passed("HyPlot precision")),
];

pub const DIABLO_1620: Dialect = Dialect(&[DIABLO, BASIC, BACKSPACE, FORMS, TAB_SETTING]);
pub const DIABLO_630: Dialect =
    Dialect(&[DIABLO, DIABLO_WORD_PROCESSING, BASIC, BACKSPACE, FORMS, TAB_SETTING]);
