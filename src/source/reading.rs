//! How each line will be taken, given the displays and the requests before it that change that.

use super::lines::{Line, When};
use super::scan::{self, Mark};
use crate::charset::units::leading_number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Text,
    Control,
    /// Between `.EQ` and `.EN`.
    Equation,
    /// nroff never acts on it, or it is for refer, or `.cc` has made it impossible to tell.
    Other,
}

#[derive(Clone, Copy)]
pub struct Reading {
    pub role: Role,
    /// False after `.ec` or `.eo`, when escapes cannot be told by their looks.
    pub has_usual_escape: bool,
    /// The text has begun, so this is not among the remarks at its head.
    pub follows_text: bool,
}

#[derive(Default)]
pub struct Reader {
    is_in_equation: bool,
    is_in_citation: bool,
    is_in_table: bool,
    /// The lines that `.li` has still to take as text.
    literal_lines: i16,
    has_own_control: bool,
    has_own_escape: bool,
    /// The line before ended in a backslash, so this one goes on with it.
    is_continued: bool,
    has_had_text: bool,
}

impl Reader {
    pub fn take(&mut self, line: &Line) -> Reading {
        let reading = Reading {
            role: self.role(line),
            has_usual_escape: !self.has_own_escape,
            follows_text: self.has_had_text,
        };
        self.is_continued = scan::is_continued(line.bytes)
            && !self.has_own_escape
            && reading.role == Role::Control
            && matches!(line.short_name(), Some(b"ds" | b"as"));
        match reading.role {
            Role::Control => self.obey(line),
            Role::Text => self.has_had_text = self.has_had_text || line.when == When::Now && line.prints(),
            _ => {}
        }
        reading
    }

    fn role(&mut self, line: &Line) -> Role {
        // The preprocessors read the line before nroff does, and heed none of its requests.
        match (line.mark(), line.bytes) {
            (Some(Mark::EquationEnd), _) => self.is_in_equation = false,
            (Some(Mark::EquationStart), _) => self.is_in_equation = true,
            _ if self.is_in_equation => return Role::Equation,
            (Some(mark @ (Mark::TableStart | Mark::TableEnd)), _) => self.is_in_table = mark.is_start(),
            (Some(mark), _) => self.is_in_citation = mark.is_start() && line.when == When::Now,
            (_, [b'.', b'0'..=b'9', ..]) if self.is_in_table => return Role::Text,
            (_, [first, ..]) if self.is_in_citation && *first != b'.' => return Role::Other,
            _ => {}
        }
        if line.when == When::Never || self.is_continued {
            Role::Other
        } else if self.literal_lines > 0 {
            self.literal_lines -= 1;
            Role::Text
        } else if self.has_own_control {
            self.has_own_control = !line.bytes.ends_with(b"cc") && !line.bytes.ends_with(b"cc .");
            Role::Other
        } else if line.control.is_some() {
            Role::Control
        } else {
            Role::Text
        }
    }

    fn obey(&mut self, line: &Line) {
        let operand = || line.operands().next().unwrap_or_default();
        match line.name() {
            Some(b"li") if line.when == When::Now => self.literal_lines = leading_number(operand()).max(1),
            Some(b"cc") => self.has_own_control = !matches!(operand(), b"" | b"."),
            Some(b"PP" | b"LP" | b"IP") => self.has_had_text |= line.when == When::Now,
            Some(b"eo") => self.has_own_escape = true,
            Some(b"ec") => self.has_own_escape = !matches!(operand(), b"" | b"\\"),
            _ => {}
        }
    }
}
