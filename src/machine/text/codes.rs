//! The bytes that type one line on a machine.

use super::line::{Column, Style};
use crate::machine::line::Profile;
use crate::machine::printer::Action;
use crate::termtab::{Controls, PlotMove};

/// The plot steps by which a plotted letter may stick out of its column on either side.
const PLOTTED_REACH: usize = 2;

pub struct Codes {
    /// For each slot of the table, what strikes it and moves on a column.
    keys: Vec<Vec<u8>>,
    /// Takes the carriage as far from the margin as a plotted letter reaches to the left.
    off_margin: Vec<u8>,
    is_plotted: [bool; 256],
    can_backspace: bool,
    emboldens: bool,
}

impl Codes {
    pub fn new(profile: &Profile, emboldens: bool) -> Self {
        let mut keys = vec![Vec::new(); 256];
        for (slot, bytes) in (0..=u8::MAX).zip(&mut keys) {
            profile.table.controls.spell(profile.table.glyphs.get(slot).codes, bytes);
        }
        let is_move = |&code: &u8| PlotMove::from_code(code).is_some();
        let is_plotted =
            std::array::from_fn(|slot| profile.table.glyphs.get(slot as u8).codes.iter().any(is_move));
        let Controls { plot_on, plot_right, plot_off, .. } = &profile.table.controls;
        let off_margin = [&plot_on[..], &plot_right.repeat(PLOTTED_REACH), plot_off].concat();
        Self { keys, off_margin, is_plotted, can_backspace: profile.model.can(Action::Backspace), emboldens }
    }

    pub fn can_backspace(&self) -> bool {
        self.can_backspace
    }

    /// Whether `line` has a letter that needs room beyond its column.
    pub fn plots(&self, line: &[Column]) -> bool {
        line.iter().flat_map(Column::keys).any(|&key| self.is_plotted[usize::from(key)])
    }

    /// The keys that are struck in a column, in order. The underscore is first, so that a screen shows the letter.
    fn strikes(&self, column: &Column) -> impl Iterator<Item = u8> {
        let underscore = column.style.contains(Style::UNDERLINED).then_some(b'_');
        let times = if self.emboldens && column.style.contains(Style::BOLD) { 2 } else { 1 };
        let keys = std::iter::repeat_n(column.keys(), times).flatten().copied();
        // In passes the letters go first, so that they can be read while the rest is typed.
        let (before, after) = if self.can_backspace { (underscore, None) } else { (None, underscore) };
        before.into_iter().chain(keys).chain(after)
    }

    /// Appends `line`, `indent` columns from the margin, with no line end.
    pub fn write(&self, indent: usize, line: &[Column], output: &mut Vec<u8>) {
        if self.can_backspace {
            self.with_backspaces(indent, line, output)
        } else {
            self.in_passes(indent, line, output)
        }
    }

    fn with_backspaces(&self, indent: usize, line: &[Column], output: &mut Vec<u8>) {
        if indent == 0 && self.plots(&line[..line.len().min(1)]) {
            output.extend(&self.off_margin);
        }
        output.resize(output.len() + indent, b' ');
        for column in line {
            if !column.has_ink() {
                output.push(b' ');
            }
            for (index, key) in self.strikes(column).enumerate() {
                output.extend((index > 0).then_some(b'\x08'));
                output.extend(&self.keys[usize::from(key)]);
            }
        }
    }

    /// The carriage goes over the line again for each further strike.
    fn in_passes(&self, indent: usize, line: &[Column], output: &mut Vec<u8>) {
        let passes = line.iter().map(|column| self.strikes(column).count()).max().unwrap_or(0);
        for pass in 0..passes {
            output.extend((pass > 0).then_some(b'\r'));
            let mut blanks = indent;
            for column in line {
                let Some(key) = self.strikes(column).nth(pass) else {
                    blanks += 1;
                    continue;
                };
                output.resize(output.len() + std::mem::take(&mut blanks), b' ');
                output.extend(&self.keys[usize::from(key)]);
            }
        }
    }
}
