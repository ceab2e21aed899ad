//! Puts a machine together with a table and a line.

use super::discipline;
use super::settings::{Flow, Settings};
use crate::machine::printer::handshake::{ETX, Handshakes};
use crate::machine::printer::{Action, Model};
use crate::paper::{Distance, Ruling};
use crate::termtab::{Termtab, TtyModes};

const COOKED: TtyModes = TtyModes::CRMOD.union(TtyModes::XTABS);

/// Each machine's name, its best table, and its line's modes and flow control.
const BEST: [(&str, &str, TtyModes, Flow); 13] = [
    ("33", "lp", COOKED, Flow::None),
    ("35", "lp", COOKED, Flow::None),
    ("37", "37", TtyModes::empty(), Flow::None),
    ("43", "lp", COOKED, Flow::None),
    ("tn300", "lp", TtyModes::CRMOD, Flow::None),
    ("300", "300", COOKED, Flow::None),
    ("300s", "300s", COOKED, Flow::None),
    ("450", "450", COOKED, Flow::Etx),
    ("630", "450", COOKED, Flow::Etx),
    ("832", "832", COOKED, Flow::None),
    ("a1", "a1", COOKED, Flow::None),
    ("lp", "lp", COOKED, Flow::Xon),
    // troff reads no table.
    ("cat", "37", TtyModes::RAW, Flow::None),
];

/// The machine that each family of tables was made for.
const MADE_FOR: [&str; 8] = ["37", "lp", "tn300", "300", "300s", "450", "832", "a1"];

/// A machine, the table that drives it, and its line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The machine.
    pub model: Model,
    /// The table.
    pub table: Termtab,
    /// The line.
    pub settings: Settings,
}

impl Profile {
    /// The name of the built-in table that gives a machine's best page.
    pub fn best_table(model: &Model) -> &'static str {
        Self::best_of(model).1
    }

    fn best_of(model: &Model) -> (&'static str, &'static str, TtyModes, Flow) {
        BEST.into_iter().find(|best| best.0 == model.name).unwrap_or(BEST[0])
    }

    /// `model`, with its switches set for `table`, on a line that loses nothing.
    pub fn best(model: &Model, table: &Termtab) -> Self {
        let (_, _, modes, flow) = Self::best_of(model);
        Self::new(model, table, Settings::new(modes, model.baud, flow, 100))
    }

    /// What `table` drove in 1979, on a line as V7's login left it. That had no flow control.
    pub fn of_1979(table: &Termtab) -> Self {
        let model = Self::machine_for(table);
        let (modes, baud) = match model.name {
            "37" => (TtyModes::NL1 | TtyModes::CR2 | TtyModes::TAB1 | TtyModes::FF1, 150),
            // The login's XTABS is left out, because col stood in front of the printer and counted the columns itself.
            "lp" => (TtyModes::CRMOD | TtyModes::FF1, 1200),
            _ => (TtyModes::CRMOD | TtyModes::CR1, 300),
        };
        Self::new(&model, table, Settings::new(modes, baud, Flow::None, 0))
    }

    fn new(model: &Model, table: &Termtab, settings: Settings) -> Self {
        let (mut model, distance) =
            (*model, |length: crate::charset::units::Length| Distance(length.0.into()));
        let (pitch, line) = (distance(table.metrics.char_width), distance(table.metrics.line_height));
        // Only the daisy wheels have switches.
        if model.can_plot() {
            model.ruling = Ruling { pitch, line, ..model.ruling };
        }
        Self { model, table: table.clone(), settings }
    }

    /// The machine whose own table has the most codes in common with `table`.
    fn machine_for(table: &Termtab) -> Model {
        let motions = |table: &Termtab| {
            let codes = &table.controls;
            [&codes.line_up, &codes.half_up, &codes.plot_on, &codes.plot_off, &codes.plot_up]
                .map(|code| code.to_vec())
        };
        let likeness = |name: &&str| {
            let pairs = Termtab::builtin(name).map(motions).into_iter().flatten().zip(motions(table));
            pairs
                .map(|(theirs, ours)| {
                    if theirs != ours {
                        0
                    } else if ours.is_empty() {
                        1
                    } else {
                        2
                    }
                })
                .sum::<u8>()
        };
        let name = MADE_FOR.into_iter().rev().max_by_key(likeness);
        // A 630 is a 1620 with more codes, and a table for it shows that by having bold.
        let is_630 = name == Some("450") && !table.controls.bold_on.is_empty();
        Model::all()
            .find(|model| Some(model.name) == if is_630 { Some("630") } else { name })
            .unwrap_or_default()
    }

    /// The name of the built-in table that made `formatted`, as far as its first bytes tell; else the Model 37's.
    pub fn likely_table(formatted: &[u8]) -> &'static str {
        let codes = formatted.iter().map(|byte| byte & 0o177).filter(|code| !matches!(*code, 0 | ETX));
        let first: Vec<u8> = codes.take(16).collect();
        let length = |table: &Termtab| {
            Some(table.controls.start.len()).filter(|_| first.starts_with(&table.controls.start))
        };
        // Of tables that begin alike, the one for ten characters to the inch has the shortest name.
        let likeliest =
            Termtab::builtins().max_by_key(|(name, table)| (length(table), std::cmp::Reverse(name.len())));
        likeliest.filter(|(_, table)| length(table) > Some(0)).map_or("37", |(name, _)| name)
    }

    /// Whether the paper goes only forward, so that the output needs col.
    pub fn needs_col(&self) -> bool {
        !self.model.can(Action::HalfUp) && !self.model.can_plot()
    }

    /// Whether the line has a flow control that the machine is known to use.
    pub(super) fn can_rely_on_flow(&self) -> bool {
        self.model.handshakes.contains(match self.settings.flow {
            Flow::None => return false,
            Flow::Xon => Handshakes::XON_XOFF,
            Flow::Etx => Handshakes::ETX_ACK,
            Flow::Hardware => Handshakes::READY_LINE,
        })
    }

    pub(crate) fn columns(&self) -> usize {
        (self.model.carriage / self.model.ruling.pitch).max(1) as usize
    }

    pub(crate) fn lines_per_sheet(&self) -> usize {
        (self.model.ruling.page / self.model.ruling.line).max(1) as usize
    }

    pub(crate) fn can_backspace(&self) -> bool {
        self.model.can(Action::Backspace)
    }

    pub(crate) fn has_half_lines(&self) -> bool {
        !self.needs_col() && !self.table.controls.half_down.is_empty()
    }

    /// The key that is struck for an ASCII code: on a machine that has only capitals, it may be another's.
    pub(crate) fn key_for(&self, code: u8) -> u8 {
        if self.model.has_small_letters || self.modes().contains(TtyModes::LCASE) {
            code
        } else {
            discipline::stand_in(code).unwrap_or(code.to_ascii_uppercase())
        }
    }

    /// The driver's modes while the document is typed.
    pub fn modes(&self) -> TtyModes {
        self.table.modes_from(self.settings.modes)
    }
}
