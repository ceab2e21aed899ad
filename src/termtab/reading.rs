//! A table that has just been read, and what of it will not be typed as its writer meant.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use super::model::{Direction, Glyphs, PlotMove, Termtab};
use super::text_writer::slot_name;

/// Something in a table that is not used, or not as it seems to be meant. The table works all the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableWarning {
    place: String,
    reason: String,
}

impl Display for TableWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.reason)
    }
}

pub const NO_HIGH_CODES: &str =
    "a glyph cannot send a code above 0177, since 1979 uses that bit for plotting";

pub struct Reading {
    pub table: Termtab,
    pub warnings: Vec<TableWarning>,
    /// The file and line of each glyph that is still to be checked.
    pub places: BTreeMap<u8, String>,
}

/// A run of ASCII glyphs that each type a neighbour's character.
pub struct Shift {
    pub first: u8,
    pub by: i16,
}

impl Reading {
    pub fn new(table: Termtab) -> Self {
        Self { table, warnings: Vec::new(), places: BTreeMap::new() }
    }

    pub fn warn(&mut self, place: impl ToString, reason: impl ToString) {
        self.warnings.push(TableWarning { place: place.to_string(), reason: reason.to_string() });
    }

    /// One warning for all the `characters`, each a place and a name. It is given at the first.
    pub fn warn_of_all(&mut self, characters: &[(String, String)], reason: impl Display) {
        const MOST_NAMED: usize = 6;
        let Some((place, _)) = characters.first() else { return };
        let names: Vec<&str> = characters.iter().take(MOST_NAMED).map(|(_, name)| name.as_str()).collect();
        let more = match characters.len() - names.len() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        self.warn(place, format_args!("{}{more}: {reason}", names.join(" ")));
    }

    /// nroff makes italics by underlining, whatever the terminal can do.
    pub fn pass_over_italics(&mut self, place: &str, italic_on: &[u8]) {
        if !italic_on.is_empty() {
            self.warn(place, "iton and itoff are not used: italics are underlined, as in 1979");
        }
    }

    /// Finds the glyphs whose high codes were meant for the terminal, in a table that cannot plot.
    pub fn check_moves(&mut self) {
        let controls = &self.table.controls;
        let plotting = [&controls.plot_up, &controls.plot_down, &controls.plot_right, &controls.plot_left];
        if !controls.plot_on.is_empty() && plotting.iter().any(|codes| !codes.is_empty()) {
            return;
        }
        let is_astray = |slot: u8| {
            let codes = self.table.glyphs.get(slot).codes;
            !codes.is_ascii() && !is_round_trip(codes)
        };
        let astray = self.places.iter().filter(|&(&slot, _)| is_astray(slot));
        let astray: Vec<_> = astray.map(|(&slot, place)| (place.clone(), slot_name(slot))).collect();
        self.warn_of_all(&astray, format_args!("{NO_HIGH_CODES}, and this table has no plot mode"));
    }

    pub fn shift(&self) -> Option<Shift> {
        const RUN: u8 = 8;
        const FARTHEST: i16 = 8;
        let distance = |slot: u8| match self.table.glyphs.get(slot).codes {
            &[code] => i16::from(code) - i16::from(slot),
            _ => 0,
        };
        let shifts = (*Glyphs::SLOTS.start()..=b'~' - RUN).map(|first| Shift { first, by: distance(first) });
        shifts
            .filter(|shift| shift.by != 0 && shift.by.abs() <= FARTHEST)
            .find(|shift| (shift.first..shift.first + RUN).all(|slot| distance(slot) == shift.by))
    }

    /// Looks for glyphs that have slipped out of order, in the forms where only its position names a glyph's character.
    pub fn check_order(&mut self) {
        let Some(Shift { first, by }) = self.shift() else { return };
        let place = self.places.get(&first).cloned().unwrap_or_default();
        let fault = if by > 0 { "missing" } else { "one too many" };
        let name = slot_name(first);
        self.warn(
            place,
            format_args!("from {name} on, glyphs type other characters; an entry may be {fault}"),
        );
    }
}

/// Moves that end where they began were really meant as moves. System V's tables for line printers have some.
fn is_round_trip(codes: &[u8]) -> bool {
    let steps = |direction| -> usize {
        let moves = codes.iter().filter_map(|&code| PlotMove::from_code(code));
        moves.filter(|motion| motion.direction == direction).map(|motion| usize::from(motion.steps)).sum()
    };
    let [right, left, down, up] = Direction::NAMED.map(|(_, direction)| steps(direction));
    right == left && down == up && right + down > 0
}
