//! What V7's terminal driver did to each byte on its way out. Today's drivers ignore most of these modes.

use std::time::Duration;

use crate::termtab::TtyModes;

const END_OF_TRANSMISSION: u8 = 0o4;
const BACKSPACE: u8 = 0o10;
const FORM_FEED: u8 = 0o14;

const TICK: Duration = Duration::from_nanos(1_000_000_000 / 60);
/// What the DH and DZ multiplexers added to every delay.
const INTERFACE_TICKS: u32 = 6;

/// The characters that a Model 33 lacks, and those that stand for them.
pub const STAND_INS: [(u8, u8); 5] = [(b'{', b'('), (b'}', b')'), (b'|', b'!'), (b'~', b'^'), (b'`', b'\'')];

pub fn stand_in(code: u8) -> Option<u8> {
    STAND_INS.iter().find(|(lacking, _)| *lacking == code).map(|&(_, stand_in)| stand_in)
}

/// Gives `line` each byte that the driver sends for `bytes`, with the silence that follows it.
pub fn apply(modes: TtyModes, bytes: &[u8], mut line: impl FnMut(u8, Duration)) {
    Driver::new(modes).take(bytes, &mut line);
}

pub struct Driver {
    pub modes: TtyModes,
    /// V7 counts every printing code as a column, even the 9 of `ESC 9`, and lets the count wrap around.
    column: i8,
}

impl Driver {
    pub fn new(modes: TtyModes) -> Self {
        Self { modes, column: 0 }
    }

    pub fn take(&mut self, bytes: &[u8], line: &mut impl FnMut(u8, Duration)) {
        let modes = self.modes;
        let has = |mode| modes.contains(mode);
        for &byte in bytes {
            match byte & 0o177 {
                _ if has(TtyModes::RAW) => line(byte, Duration::ZERO),
                code @ b' '..=b'~' if !has(TtyModes::LCASE) => {
                    line(code, Duration::ZERO);
                    self.column = self.column.wrapping_add(1);
                }
                END_OF_TRANSMISSION => {}
                b'\t' if has(TtyModes::XTABS) => (self.column & 7..8).for_each(|_| self.send(b' ', line)),
                b'\n' if has(TtyModes::CRMOD) => b"\r\n".iter().for_each(|&code| self.send(code, line)),
                code if has(TtyModes::LCASE) => match stand_in(code) {
                    Some(stand_in) => [b'\\', stand_in].into_iter().for_each(|code| self.send(code, line)),
                    None => self.send(code.to_ascii_uppercase(), line),
                },
                code => self.send(code, line),
            }
        }
    }

    fn send(&mut self, code: u8, line: &mut impl FnMut(u8, Duration)) {
        let ticks = self.delay(code);
        line(code, if ticks == 0 { Duration::ZERO } else { TICK * (ticks + INTERFACE_TICKS) });
        self.column = match code {
            b' '..=b'~' => self.column.wrapping_add(1),
            BACKSPACE if self.column != 0 => self.column.wrapping_sub(1),
            b'\t' => (self.column | 7).wrapping_add(1),
            b'\r' | b'\n' => 0,
            _ => self.column,
        };
    }

    /// The ticks of silence that follow `code`. V7 gives no delay if both of the bits for it are set.
    fn delay(&self, code: u8) -> u32 {
        let only = |wanted: TtyModes, other: TtyModes| self.modes & (wanted | other) == wanted;
        let ticks = match code {
            b'\n' if only(TtyModes::NL1, TtyModes::NL2) && self.column != 0 => (self.column / 16 + 3).max(6),
            b'\n' if only(TtyModes::NL2, TtyModes::NL1) => 6,
            b'\t' if only(TtyModes::TAB1, TtyModes::TAB2) && self.column & 7 <= 4 => 9 - (self.column & 7),
            b'\r' if only(TtyModes::CR1, TtyModes::CR2) => 5,
            b'\r' if only(TtyModes::CR2, TtyModes::CR1) => 10,
            FORM_FEED if self.modes.contains(TtyModes::FF1) => 127,
            _ => 0,
        };
        ticks.unsigned_abs().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sent(modes: &str, bytes: &[u8]) -> Vec<u8> {
        let mut sent = Vec::new();
        apply(modes.parse().unwrap(), bytes, |byte, _| sent.push(byte));
        sent
    }

    fn ticks(modes: &str, bytes: &[u8]) -> u32 {
        let mut silence = Duration::ZERO;
        apply(modes.parse().unwrap(), bytes, |_, more| silence += more);
        (silence.as_secs_f32() * 60.0).round() as u32
    }

    #[test]
    fn modes_change_the_bytes() {
        assert_eq!(sent("none", b"a\x04\xe2\t\n"), b"ab\t\n");
        assert_eq!(sent("raw,crmod,lcase", b"a\x04\xe2\n"), b"a\x04\xe2\n");
        assert_eq!(sent("lcase,crmod", b"aB{}|~`\n"), b"AB\\(\\)\\!\\^\\'\r\n");
        assert_eq!(sent("xtabs", b"\x1b9\tab\x08\t|"), b"\x1b9       ab\x08       |");
    }

    #[test]
    fn delays_depend_on_the_column() {
        let long_line = [&[b'x'; 100][..], b"\n"].concat();
        assert_eq!([ticks("nl1", b"\n"), ticks("nl1", b"x\n"), ticks("nl1", &long_line)], [0, 12, 15]);
        assert_eq!([ticks("nl1,crmod", b"x\n"), ticks("nl2", b"\n"), ticks("nl1,nl2", b"x\n")], [0, 12, 0]);
        assert_eq!([ticks("tab1", b"\t"), ticks("tab1", b"1234\t"), ticks("tab1", b"12345\t")], [15, 11, 0]);
        assert_eq!([ticks("cr1,crmod", b"\n"), ticks("cr2", b"\r"), ticks("cr1,cr2", b"\r")], [11, 16, 0]);
        assert_eq!([ticks("ff1", b"\x0c"), ticks("ff1,bs1", b"\x0b\x08")], [133, 0]);
    }
}
