//! The typesetter's codes. Only what differs from the machine's present state is sent, and a motion only when
//! something is to be flashed after it.

use std::mem;

use crate::charset::fonts::{self, Half, Position};
use crate::nroff::vocabulary::{Font, Length};

/// From the left limit switch to where the carriage's place is counted from.
pub const MARGIN: Length = Length(16);
/// The furthest that the carriage may go from there.
pub const REACH: i32 = 3314;
/// How far to the left the doubler puts a character.
const DOUBLER_SHIFT: Length = Length(55);

const INITIALIZE: u8 = 0o100;
const STOP: u8 = 0o111;
/// Of each pair, the first is what the machine starts with.
const RAIL: [u8; 2] = [0o101, 0o102];
const MAGAZINE: [u8; 2] = [0o104, 0o103];
const HALF: [u8; 2] = [0o105, 0o106];
const RIGHT_OR_LEFT: [u8; 2] = [0o107, 0o110];
const DOWN_OR_UP: [u8; 2] = [0o112, 0o114];
/// The sizes in the order of their codes.
const LENSES: [u8; 15] = [7, 8, 10, 11, 12, 14, 18, 9, 6, 16, 20, 22, 24, 28, 36];
const FIRST_LENS: u8 = 0o120;
/// A motion is taken away from these.
const ESCAPE: u8 = 0o377;
const LEAD: u8 = 0o177;
pub const LONGEST_ESCAPE: i16 = 127;
/// In steps of three units.
const LONGEST_LEAD: i16 = 31;

pub fn escape_code(units: i16) -> u8 {
    ESCAPE - units as u8
}

/// What an initialize code resets.
#[derive(Default)]
struct Switches {
    half: Half,
    font: Font,
    /// Zero until a size has been chosen.
    points: u8,
    goes_left: bool,
    goes_up: bool,
}

#[derive(Default)]
pub struct Carriage {
    /// The codes that are yet to be taken.
    pub codes: Vec<u8>,
    /// Motion that has been asked for and not yet made.
    pub across: Length,
    pub down: Length,
    place: Length,
    switches: Switches,
}

impl Carriage {
    /// Where a character flashed now would stand.
    pub fn place(&self) -> Length {
        if fonts::needs_doubler(self.switches.points) { self.place - DOUBLER_SHIFT } else { self.place }
    }

    pub fn font(&self) -> Font {
        self.switches.font
    }

    pub fn half(&self) -> Half {
        self.switches.half
    }

    pub fn points(&self) -> u8 {
        self.switches.points
    }

    /// Begins a job, a little way down the paper.
    pub fn start(&mut self) {
        self.codes.push(INITIALIZE);
        self.leave_limit_switch();
        self.codes.push(LEAD - LONGEST_LEAD as u8);
    }

    pub fn stop(&mut self) {
        self.codes.extend([INITIALIZE, STOP]);
        self.switches = Switches::default();
    }

    /// Codes that change nothing, to push the others through the machine's buffer.
    pub fn pad(&mut self) {
        self.codes.extend([RAIL[0]; 8]);
    }

    pub fn leave_limit_switch(&mut self) {
        self.across = MARGIN;
        self.escape();
        self.place = Length::ZERO;
    }

    #[inline]
    pub fn select(&mut self, font: Font, half: Half) {
        if mem::replace(&mut self.switches.half, half) != half {
            self.codes.push(HALF[half as usize]);
        }
        if self.switches.font != font {
            let changed = mem::replace(&mut self.switches.font, font).0 ^ font.0;
            for (bit, codes) in [(1, RAIL), (2, MAGAZINE)] {
                if changed & bit != 0 {
                    self.codes.push(codes[usize::from(font.0 & bit != 0)]);
                }
            }
        }
    }

    pub fn select_size(&mut self, points: u8) {
        let lens = LENSES.iter().position(|&size| size == points).unwrap_or_default();
        self.codes.push(FIRST_LENS + lens as u8);
        let old = mem::replace(&mut self.switches.points, points);
        self.across +=
            DOUBLER_SHIFT * (i16::from(fonts::needs_doubler(points)) - i16::from(fonts::needs_doubler(old)));
    }

    /// Flashes a character, after making any pending motion.
    pub fn flash(&mut self, position: Position) {
        if !self.down.is_zero() {
            self.lead();
        }
        if !self.across.is_zero() {
            self.escape();
        }
        self.codes.push(position.flash_code());
    }

    /// For the fast path: how far it can go, if it is going that way already and the paper is not to move.
    pub fn room_to_go_on(&self, goes_left: bool) -> Option<Length> {
        let room = if goes_left { self.place } else { Length(REACH as i16) - self.place };
        (self.down.is_zero() && self.switches.goes_left == goes_left).then_some(room)
    }

    /// Takes the `codes` that have gone so far, and what is then `pending`, both counted that way.
    pub fn go_on(&mut self, codes: &[u8], distance: Length, pending: Length) {
        let sign = if self.switches.goes_left { -1 } else { 1 };
        (self.place, self.across) = (self.place + distance * sign, pending * sign);
        self.codes.extend_from_slice(codes);
    }

    /// Moves the paper by the nearest number of steps. The remainder is lost.
    pub fn lead(&mut self) {
        let distance = mem::take(&mut self.down);
        if mem::replace(&mut self.switches.goes_up, distance.is_negative()) != distance.is_negative() {
            self.codes.push(DOWN_OR_UP[usize::from(distance.is_negative())]);
        }
        let mut steps = distance.abs().0.wrapping_add(1) / 3;
        while steps > 0 {
            self.codes.push(LEAD - steps.min(LONGEST_LEAD) as u8);
            steps -= LONGEST_LEAD;
        }
    }

    /// Moves the carriage. It stops short before the first code that would take it out of bounds.
    fn escape(&mut self) {
        let distance = mem::take(&mut self.across);
        let goes_left = distance.is_negative();
        if mem::replace(&mut self.switches.goes_left, goes_left) != goes_left {
            self.codes.push(RIGHT_OR_LEFT[usize::from(goes_left)]);
        }
        let mut rest = distance.abs().0;
        while rest > 0 {
            let step = rest.min(LONGEST_ESCAPE);
            let place = i32::from(self.place.0) + i32::from(if goes_left { -step } else { step });
            if !(0..=REACH).contains(&place) {
                break;
            }
            self.codes.push(escape_code(step));
            (self.place, rest) = (Length(place as i16), rest - step);
        }
    }
}
