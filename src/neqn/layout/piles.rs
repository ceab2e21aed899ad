//! Piles, and matrices, which are piles side by side with their rows level.

use super::boxes::Shape;
use super::{BoxName, LINE, Layout, LayoutResult};
use crate::charset::units::Length;
use crate::neqn::tree::Alignment;

impl Layout {
    pub(super) fn pile(&mut self, alignment: Alignment, rows: &[BoxName]) -> LayoutResult {
        let u = self.vertical_unit();
        let gap = match alignment {
            Alignment::Tight => Length::ZERO,
            _ if self.has_only_whole_lines() => LINE,
            _ => self.distance(1, 4),
        };
        let (pile, shape) = (self.boxes.take()?, self.pile_shape(rows, gap));
        for (index, &row) in rows.iter().enumerate() {
            self.measure(row, self.size);
            if index == 0 { writeln!(self.script, ".nr {pile} \\n({row}") } else { self.widen(pile, row) }
        }
        // The rows are set from the bottom up, each returning to the edge that it is aligned on.
        let from_right = u8::from(alignment == Alignment::Right);
        writeln!(self.script, ".ds {pile} \\v'{}{u}'\\h'{from_right}u*\\n({pile}u'\\", shape.depth);
        for &row in rows.iter().rev() {
            write!(self.script, "\\v'{}{u}'", -self.boxes[row].depth);
            match alignment {
                Alignment::Left => write!(self.script, "\\*({row}\\h'-\\n({row}u'"),
                Alignment::Right => write!(self.script, "\\h'-\\n({row}u'\\*({row}"),
                _ => write!(
                    self.script,
                    "\\h'\\n({pile}u-\\n({row}u/2u'\\*({row}\\h'-\\n({pile}u-\\n({row}u/2u'"
                ),
            }
            writeln!(self.script, "\\v'0-{}{u}'\\", self.boxes[row].above() + gap);
        }
        writeln!(self.script, "\\v'{}{u}'\\h'{}u*\\n({pile}u'", shape.above() + gap, 1 - from_right);
        self.boxes[pile] = shape;
        self.boxes.release(rows.iter().copied());
        Ok(pile)
    }

    /// The baseline is that of the middle row, or lies between the middle two.
    fn pile_shape(&self, rows: &[BoxName], gap: Length) -> Shape {
        let extent = |rows: &[BoxName]| rows.iter().map(|&row| self.boxes[row].height + gap).sum::<Length>();
        let lower_half = extent(&rows[rows.len().div_ceil(2)..]);
        let depth = if rows.len() % 2 == 1 {
            self.boxes[rows[rows.len() / 2]].depth
        } else if self.has_only_whole_lines() {
            -gap
        } else {
            -self.distance(1, 5) - gap
        };
        Shape::built_up(extent(rows) - gap, lower_half + depth)
    }

    pub(super) fn matrix(&mut self, columns: &[(Alignment, Vec<BoxName>)]) -> LayoutResult {
        for row in 0..columns.iter().map(|(_, rows)| rows.len()).max().unwrap_or(0) {
            let cells = || columns.iter().filter_map(|(_, rows)| rows.get(row).copied());
            let most = |measure: fn(Shape) -> Length| {
                cells().map(|cell| measure(self.boxes[cell])).fold(Length::ZERO, Length::max)
            };
            let (above, depth) = (most(Shape::above), most(|shape| shape.depth));
            cells()
                .for_each(|cell| (self.boxes[cell].height, self.boxes[cell].depth) = (above + depth, depth));
        }
        let piles = columns
            .iter()
            .map(|(alignment, rows)| self.pile(*alignment, rows))
            .collect::<LayoutResult<Vec<_>>>()?;
        let matrix = self.boxes.take()?;
        self.boxes[matrix] = self.boxes[piles[0]];
        let strings: Vec<String> = piles.iter().map(|pile| format!("\\*({pile}")).collect();
        writeln!(self.script, ".ds {matrix} \"{}", strings.join("\\ \\ "));
        self.boxes.release(piles);
        Ok(matrix)
    }
}
