//! The C/A/T's byte code. Each byte is a whole command.

use std::fmt;

use crate::charset::fonts::Half;
use crate::paper::Units;

/// The sizes that the bytes from 0o120 on select. The six after 6 are made by the doubler.
const LENSES: [u8; 15] = [7, 8, 10, 11, 12, 14, 18, 9, 6, 16, 20, 22, 24, 28, 36];
const FIRST_DOUBLED: u8 = 0o131;
/// The paper moves in steps of so many units.
const LEAD_STEP: i32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Nothing,
    Flash(u8),
    /// Moves the carriage.
    Escape(Units),
    /// Moves the paper.
    Lead(Units),
    Size {
        points: u8,
        is_doubled: bool,
    },
    Initialize,
    Stop,
    UpperRail(bool),
    UpperMagazine(bool),
    Half(Half),
    EscapeLeft(bool),
    LeadUp(bool),
    /// Only typesetters with eight fonts have this code.
    Tilt,
    Undefined,
}

impl Code {
    pub fn of(byte: u8) -> Self {
        match byte {
            0 => Self::Nothing,
            0o001..=0o077 => Self::Flash(byte),
            0o100 => Self::Initialize,
            0o101 | 0o102 => Self::UpperRail(byte == 0o102),
            0o103 | 0o104 => Self::UpperMagazine(byte == 0o103),
            0o105 => Self::Half(Half::Lower),
            0o106 => Self::Half(Half::Upper),
            0o107 | 0o110 => Self::EscapeLeft(byte == 0o110),
            0o111 => Self::Stop,
            0o112 | 0o114 => Self::LeadUp(byte == 0o114),
            0o116 | 0o117 => Self::Tilt,
            0o120..=0o136 => {
                Self::Size { points: LENSES[usize::from(byte - 0o120)], is_doubled: byte >= FIRST_DOUBLED }
            }
            0o140..=0o177 => Self::Lead(Units(i32::from(0o177 - byte) * LEAD_STEP)),
            0o200..=0o376 => Self::Escape(Units(i32::from(0o377 - byte))),
            0o113 | 0o115 | 0o137 | 0o377 => Self::Undefined,
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = |is_upper| if is_upper { "upper" } else { "lower" };
        match *self {
            Self::Nothing => f.write_str("nothing"),
            Self::Flash(code) => write!(f, "flash position {code:02o}"),
            Self::Escape(Units(units)) => write!(f, "escape {units}"),
            Self::Lead(Units(units)) => write!(f, "lead {units}"),
            Self::Size { points, is_doubled: false } => write!(f, "{points} point"),
            Self::Size { points, is_doubled: true } => write!(f, "{points} point, through the doubler"),
            Self::Initialize => f.write_str("initialize"),
            Self::Stop => f.write_str("stop"),
            Self::UpperRail(is_upper) => write!(f, "{} rail", side(is_upper)),
            Self::UpperMagazine(is_upper) => write!(f, "{} magazine", side(is_upper)),
            Self::Half(half) => write!(f, "{} half of the strip", side(half == Half::Upper)),
            Self::EscapeLeft(is_left) => write!(f, "escapes go {}", if is_left { "left" } else { "right" }),
            Self::LeadUp(is_up) => write!(f, "leads go {}", if is_up { "up" } else { "down" }),
            Self::Tilt => f.write_str("tilt, which a machine with four fonts lacks"),
            Self::Undefined => f.write_str("nothing on this machine"),
        }
    }
}

/// Whether `bytes` begin as troff's do: with the code to initialize, and then the escape off the limit switch, or
/// under `-g` a stop.
pub fn is_stream(bytes: &[u8]) -> bool {
    matches!(bytes, [0o100, 0o357, 0o140, ..] | [0, 0o100, 0o111, b'f', ..])
}
