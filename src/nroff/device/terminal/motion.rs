//! Moves the carriage and the paper with whatever codes the table has.

use std::mem;

use super::Terminal;
use crate::nroff::vocabulary::Length;
use crate::termtab::{Direction, Termtab};

impl Terminal<'_> {
    /// Makes any pending motion.
    #[inline]
    pub(super) fn catch_up(&mut self) {
        if !(self.across.is_zero() && self.down.is_zero()) {
            self.move_carriage();
        }
    }

    /// Makes the pending motion by the coarsest means first. What is finer than the terminal's step is lost.
    pub(super) fn move_carriage(&mut self) {
        let from = self.column;
        self.column += self.across;
        let vertical = if self.down.is_negative() { Direction::Up } else { Direction::Down };
        if !self.down.is_zero() {
            self.feed_paper(vertical);
        }
        let horizontal = if self.across.is_negative() { Direction::Left } else { Direction::Right };
        if !self.across.is_zero() {
            self.space_over(horizontal, from);
        }
        let (across, down, table) = (mem::take(&mut self.across), mem::take(&mut self.down), self.table);
        if !(table.controls.plot_on.is_empty() || across.is_zero() && down.is_zero()) {
            self.send(&table.controls.plot_on);
            self.repeat(table.controls.plot_step(horizontal), across / table.metrics.horizontal_step);
            self.repeat(table.controls.plot_step(vertical), down / table.metrics.vertical_step);
            self.send(&table.controls.plot_off);
        }
    }

    /// Goes by whole and half lines, and leaves the size of what remains.
    fn feed_paper(&mut self, direction: Direction) {
        let Termtab { controls, metrics, .. } = self.table;
        let (whole, half): (&[u8], &[u8]) = match direction {
            Direction::Up => (&controls.line_up, &controls.half_up),
            // A line feed may return the carriage, which is harmless only at the margin.
            _ if self.column.is_zero() => (b"\n", &controls.half_down),
            _ => (b"", &controls.half_down),
        };
        self.down = self.down.abs();
        if !whole.is_empty() {
            self.down = self.cover(self.down, metrics.line_height, whole);
        }
        if !half.is_empty() {
            self.down = self.cover(self.down, metrics.half_line, half);
        } else {
            // The last resort is line feeds, even to go up, and then spaces from the margin (V7 n10.c, move).
            if self.down >= metrics.line_height {
                self.across = self.column;
            }
            self.down = self.cover(self.down, metrics.line_height, b"\n");
        }
    }

    /// Goes by tabs and whole characters, and leaves the size of what remains.
    fn space_over(&mut self, direction: Direction, mut from: Length) {
        let em = self.table.metrics.em;
        self.across = self.across.abs();
        while let (Some(shortest), Direction::Right) = (self.shortest_tab, direction) {
            let to_stop = em * 8 - from % (em * 8);
            if to_stop > self.across || to_stop < shortest || !(to_stop % em).is_zero() {
                break;
            }
            self.send(b"\t");
            self.across -= to_stop;
            from += to_stop;
        }
        self.across = self.cover(self.across, em, if direction == Direction::Left { b"\x08" } else { b" " });
    }

    /// Sends `codes` once for each `step` in `distance`, and gives what remains.
    #[inline]
    fn cover(&mut self, distance: Length, step: Length, codes: &[u8]) -> Length {
        let steps = distance / step;
        self.repeat(codes, steps);
        distance - step * steps
    }
}
