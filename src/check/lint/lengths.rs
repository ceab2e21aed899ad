//! Lengths without a unit, where the one that nroff supplies cannot be what the writer meant.

use std::collections::HashSet;

use crate::host::loss::shown;
use crate::host::message::Message;
use crate::job::format::dropped::{Vocabulary, register_in};
use crate::source::lines::Line;

/// In basic units.
const INCH: f32 = 240.0;
const COLUMN: f32 = 24.0;
const HALF_LINE: f32 = 20.0;

/// What a register of -ms or -man measures.
#[derive(Clone, Copy)]
enum Measure {
    Line,
    Offset,
    Indent,
    Margin,
    Gap,
}

impl Measure {
    fn of(register: &[u8]) -> Option<Self> {
        Some(match register {
            b"LL" | b"LT" | b"FL" => Self::Line,
            b"PO" => Self::Offset,
            b"PI" | b"QI" | b"IN" => Self::Indent,
            b"HM" | b"FM" => Self::Margin,
            b"PD" => Self::Gap,
            _ => return None,
        })
    }

    /// The unit that was meant, if so many basic units are too few to be.
    fn likely_unit(self, number: f32) -> Option<char> {
        let (least, most_inches, otherwise) = match self {
            Self::Line => (INCH, 14.0, 'n'),
            Self::Offset => (COLUMN, 2.0, 'n'),
            Self::Indent => (COLUMN / 2.0 + 1.0, 0.99, 'n'),
            Self::Margin => (HALF_LINE, 2.0, 'v'),
            Self::Gap => (HALF_LINE / 2.0, 0.0, 'v'),
        };
        (number > 0.0 && number < least).then_some(if number <= most_inches { 'i' } else { otherwise })
    }
}

pub struct Lengths<'a> {
    vocabulary: &'a Vocabulary,
    /// The registers that the document has set to a length, and which therefore hold basic units.
    measured: HashSet<Vec<u8>>,
}

impl<'a> Lengths<'a> {
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        Self { vocabulary, measured: HashSet::new() }
    }

    pub fn take(&mut self, line: &Line) -> Option<Message> {
        let mut operands = line.operands();
        match (line.name()?, operands.next()?) {
            (b"nr", register) => self.register(register, operands.next()?),
            (request @ (b"ll" | b"lt" | b"po" | b"in" | b"ti"), length) => {
                self.request(request, length, "ems")
            }
            (request @ (b"pl" | b"sp" | b"ne"), length) => self.request(request, length, "lines"),
            _ => None,
        }
    }

    fn register(&mut self, register: &[u8], value: &[u8]) -> Option<Message> {
        if let Some((unit, digits)) = value.split_last()
            && b"icPpmnv".contains(unit)
            && number(digits).is_some()
        {
            self.measured.insert(register.to_vec());
            return None;
        }
        self.measured.remove(register);
        let measure = Measure::of(register).filter(|_| self.vocabulary.has_package);
        let measure = measure.or(self.vocabulary.is_line_length(register).then_some(Measure::Line))?;
        // A change to the line length may rightly be as small as an offset.
        let measure = match measure {
            Measure::Line if is_change(value) => Measure::Offset,
            other => other,
        };
        let unit = measure.likely_unit(number(value)?)?;
        Some(finding(value, "basic units, of which 240 make an inch", unit))
    }

    /// `default` is the request's own unit.
    fn request(&self, request: &[u8], length: &[u8], default: &str) -> Option<Message> {
        if let Some(number) = number(length).filter(|_| !is_change(length)) {
            let is_inches = match request {
                b"ll" | b"lt" => (3.0..=8.5).contains(&number),
                b"pl" => [8.5, 11.0, 14.0].contains(&number),
                b"po" => number.fract() != 0.0 && number < 2.0,
                _ => false,
            };
            return is_inches.then(|| finding(length, default, 'i'));
        }
        if register_in(unsigned(length)).is_some_and(|register| self.holds_length(register)) {
            return Some(finding(length, &format!("{default}, though the register holds basic units"), 'u'));
        }
        // Even a divisor is scaled, so that 7i/2 is next to nothing.
        let at = length.iter().rposition(|byte| b"*/".contains(byte))?;
        let is_scaled = length[..at].last().is_some_and(|unit| b"icPpmnvu".contains(unit));
        let is_scaled = is_scaled && length[..at].iter().any(|byte| byte.is_ascii_digit() || *byte == b'\\');
        let factor = &length[at + 1..];
        (is_scaled && number(factor).is_some()).then(|| {
            let summary =
                format!("the {} in {} has no unit, so it counts {default}", shown(factor), shown(length));
            Message::new(summary).hinted(format!("write {}u", shown(length)))
        })
    }

    fn holds_length(&self, register: &[u8]) -> bool {
        matches!(register, b".l" | b".i" | b".o" | b".p" | b".v")
            || self.measured.contains(register)
            || self.vocabulary.has_package && Measure::of(register).is_some()
    }
}

fn finding(length: &[u8], counted: &str, unit: char) -> Message {
    let length = shown(length);
    Message::new(format!("the length {length} has no unit, so it counts {counted}"))
        .hinted(format!("write {length}{unit}"))
}

fn is_change(text: &[u8]) -> bool {
    unsigned(text).len() != text.len()
}

fn unsigned(text: &[u8]) -> &[u8] {
    text.strip_prefix(b"+").or(text.strip_prefix(b"-")).unwrap_or(text)
}

/// The size of a number that has no unit and no operator.
fn number(text: &[u8]) -> Option<f32> {
    let digits =
        Some(unsigned(text)).filter(|text| text.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.')))?;
    std::str::from_utf8(digits).ok()?.parse().ok()
}
