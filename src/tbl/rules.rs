//! Where a table's rules run, and how they meet.
//!
//! Before each column, and after the last, is a *gap*. In each row a gap has some number of strokes: the bars of
//! the row's format, or else those of the box. Text that spans the gap hides them.
//!
//! A vertical rule is a stretch of data rows in which a gap has the same number of strokes. It starts at the first
//! rule across the table that lies between it and the data above, or at the very top if there is no data above.
//!
//! Where rules cross, each of the four arms is double or not, and the strokes are trimmed to suit.

use super::names::{self, Name};
use super::table::{Content, Face, Key, RowKind, Table, Weight, rule_in};

#[derive(Clone, Copy)]
pub struct VerticalRule {
    pub gap: usize,
    pub strokes: usize,
    pub first_row: usize,
    pub last_row: usize,
    pub joins: Joins,
}

/// The later edition draws a rule a row at a time, so that a page can end anywhere. These say where a piece meets
/// the next.
#[derive(Clone, Copy, Default)]
pub struct Joins {
    pub above: bool,
    pub below: bool,
}

/// A table's vertical rules, and the registers that mark how far down the page they start.
#[derive(Default)]
pub struct VerticalRules {
    /// The rules in order of the row that they end in, and then from left to right.
    by_last_row: Vec<Vec<VerticalRule>>,
    /// The mark of each row. Marks are numbered from 2 in the order that their rules end; the top of a box is 1.
    marks: Vec<Option<Name>>,
}

/// The data rows that a gap's rule has run through so far.
#[derive(Clone, Copy, Default)]
struct Stretch {
    strokes: usize,
    first_row: usize,
}

impl VerticalRules {
    pub fn of(table: &Table) -> Self {
        let rows = table.row_count.max(1);
        let mut rules = Self { by_last_row: vec![Vec::new(); rows], marks: vec![None; rows] };
        (0..table.column_count).for_each(|gap| rules.follow(table, gap));

        let mut numbers = (2..).map(names::rule_top);
        for rule in rules.by_last_row.iter().flatten() {
            let mark = &mut rules.marks[rule.first_row];
            *mark = mark.or_else(|| numbers.next());
        }
        if table.has_frame() {
            rules.marks[0] = Some(names::rule_top(1));
        }
        rules
    }

    /// Goes down one gap.
    ///
    /// Quirk (tbl/tu.c, `left`): a request or a rule across the table has a format too, and so can end a rule. That
    /// one takes up a mark, but is drawn only if it is in the last row.
    fn follow(&mut self, table: &Table, gap: usize) {
        let mut above = Stretch::default();
        for row in 0..table.row_count {
            let strokes = strokes_in(table, row, gap);
            let stretch = match strokes {
                0 => Stretch::default(),
                _ if strokes == above.strokes => above,
                _ => Stretch { strokes, first_row: start_of_rule(table, row) },
            };
            let goes_on =
                || row + 1 < table.row_count && strokes_in(table, table.data_below(row), gap) == strokes;
            if strokes != 0 && !goes_on() {
                self.by_last_row[row].push(VerticalRule {
                    gap,
                    strokes,
                    first_row: stretch.first_row,
                    last_row: row,
                    joins: Joins::default(),
                });
            }
            if table.is_data(row) {
                above = stretch;
            }
        }
    }

    pub fn ending_in(&self, row: usize) -> &[VerticalRule] {
        &self.by_last_row[row]
    }

    /// The register for the rules that start in `row`.
    pub fn mark(&self, row: usize) -> Option<Name> {
        self.marks[row]
    }

    /// The marks that are reset for each page and at the table's end, each with its row.
    ///
    /// Quirk (tbl/t7.c, `deftail`; tbl/tf.c, `endoff`): only the marks of the first rows are reset.
    pub fn marks_to_reset(&self) -> impl Iterator<Item = (usize, Name)> + Clone {
        const ROWS: usize = 30;
        self.marks.iter().take(ROWS).enumerate().filter_map(|(row, mark)| Some((row, (*mark)?)))
    }
}

/// The right side of the box, which is not given by any format.
pub fn right_side(table: &Table) -> Option<VerticalRule> {
    table.has_frame().then(|| VerticalRule {
        gap: table.column_count,
        strokes: table.frame_weight().strokes(),
        first_row: 0,
        last_row: table.last_row(),
        joins: Joins::default(),
    })
}

/// The pieces of vertical rule that stand beside one row of data, the right side of the box among them.
pub fn pieces_in_row(table: &Table, row: usize) -> Vec<VerticalRule> {
    let strokes_at = |row, gap| match gap {
        _ if gap < table.column_count => strokes_in(table, row, gap),
        _ => right_side(table).map_or(0, |side| side.strokes),
    };
    let below = Some(table.data_below(row)).filter(|&below| below != row && table.is_data(below));
    let (above, first_row) = (table.data_above(row), start_of_rule(table, row));
    let gaps = (0..=table.column_count).map(|gap| (gap, strokes_at(row, gap)));
    let pieces = gaps.filter(|&(_, strokes)| strokes != 0).map(|(gap, strokes)| {
        let goes_on = |other: Option<usize>| other.is_some_and(|other| strokes_at(other, gap) == strokes);
        let joins = Joins { above: goes_on(above), below: goes_on(below) };
        VerticalRule { gap, strokes, first_row, last_row: row, joins }
    });
    pieces.collect()
}

fn strokes_in(table: &Table, row: usize, gap: usize) -> usize {
    let is_hidden = table.is_spanned(row, gap) && table.face(row, gap) == Face::Text;
    let of_box = match gap {
        0 if table.has_frame() => table.frame_weight().strokes(),
        _ => usize::from(table.options.boxes_all),
    };
    match table.format(row, gap).bars_before {
        _ if is_hidden => 0,
        0 => of_box,
        bars => bars,
    }
}

/// The row from which a rule starts whose first data is in `row`. It never reaches into a heading that is repeated.
pub fn start_of_rule(table: &Table, row: usize) -> usize {
    let Some(above) = table.data_above(row) else { return 0 };
    let mut between = above + 1..row;
    let ends_heading = |row| matches!(table.kind(row), Some(RowKind::Request(line)) if line == b".TH");
    if between.clone().any(ends_heading) {
        row
    } else {
        between.find(|&row| table.is_rule(row)).unwrap_or(row)
    }
}

/// What an end of a vertical rule runs into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Neighbour {
    /// The top or the bottom of the table.
    Edge,
    /// A row that has only rules, and next to no height.
    RuleRow,
    /// A rule beside the gap, halfway up a row that also has text.
    RuleAmongText(Weight),
    Text,
    /// The next piece of the same rule.
    Piece,
}

impl VerticalRule {
    pub fn top(self, table: &Table) -> (Neighbour, Crossing<'_>) {
        let above = (0..self.first_row).rfind(|&row| !table.is_request(row));
        let neighbour = if self.joins.above { Neighbour::Piece } else { self.neighbour(table, above) };
        (neighbour, Crossing { table, row: self.first_row, gap: self.gap })
    }

    /// Quirk (tbl/tv.c, `drawvert`): below the last row lie those of an earlier, longer table, and shape the crossing.
    pub fn bottom(self, table: &Table) -> (Neighbour, Crossing<'_>) {
        let requests = (self.last_row + 1..).take_while(|&row| table.is_request(row)).count();
        let row = self.last_row + 1 + requests;
        let neighbour = match self.neighbour(table, (row < table.row_count).then_some(row)) {
            _ if self.joins.below => Neighbour::Piece,
            // A piece is drawn from its row, and not from the bottom of the box.
            Neighbour::Edge if table.is_later && table.has_frame() => Neighbour::RuleRow,
            neighbour => neighbour,
        };
        (neighbour, Crossing { table, row, gap: self.gap })
    }

    fn neighbour(self, table: &Table, row: Option<usize>) -> Neighbour {
        let Some(row) = row else { return Neighbour::Edge };
        if table.is_all_rules(row) {
            return Neighbour::RuleRow;
        }
        // The column on the right of the gap is looked at first.
        for column in [Some(self.gap), self.gap.checked_sub(1)].into_iter().flatten() {
            let column = table.span_origin(row, column);
            let entry = table.entry(row, column);
            match (table.format(row, column).key, rule_in(entry.text())) {
                (Key::Rule(weight), _) | (_, Some(weight)) => return Neighbour::RuleAmongText(weight),
                _ if entry.main == Content::Missing => break,
                _ => {}
            }
        }
        Neighbour::Text
    }
}

/// Where a gap meets a row's horizontal rule, or the one just above the row.
#[derive(Clone, Copy)]
pub struct Crossing<'t> {
    pub table: &'t Table,
    pub row: usize,
    pub gap: usize,
}

/// Which of two opposite arms of a crossing are double: up and down, or left and right.
#[derive(Clone, Copy)]
pub struct DoubleArms(pub bool, pub bool);

impl Crossing<'_> {
    /// Quirk (tbl/ti.c, `interv`): inside the table, no arm leads down from the last row.
    pub fn up_and_down(self) -> DoubleArms {
        let Self { table, row, gap } = self;
        if table.options.has_double_box && (gap == 0 || gap >= table.column_count) {
            return DoubleArms(row > 0, row <= table.last_row());
        }
        let is_double =
            |row: usize| gap < table.column_count && strokes_in(table, row.min(table.last_row()), gap) == 2;
        let next = if table.is_all_rules(row) { row + 1 } else { row };
        DoubleArms(row.checked_sub(1).is_some_and(is_double), row < table.last_row() && is_double(next))
    }

    pub fn left_and_right(self) -> DoubleArms {
        let left = self.gap.checked_sub(1).is_some_and(|column| self.is_double_over(column));
        DoubleArms(left, self.is_double_over(self.gap))
    }

    /// Quirk (tbl/ti.c, `interh`): all of a double box's last row counts as its bottom, and at the table's left edge
    /// the row of rules above does not count.
    fn is_double_over(self, column: usize) -> bool {
        const DOUBLE: Face = Face::Rule(Some(Weight::Double));
        let Self { table, row, gap } = self;
        let is_in_box = table.options.has_double_box && (row == 0 || row >= table.last_row());
        if is_in_box || table.is_rule(row) && table.face(row, 0) == DOUBLE {
            return column < table.column_count;
        }
        if row >= table.row_count {
            return false;
        }
        match table.face(row, column) {
            face @ Face::Rule(_) => face == DOUBLE,
            _ => {
                let above = (0..row).rfind(|&above| !table.is_request(above)).filter(|_| gap != 0);
                above.is_some_and(|above| table.is_all_rules(above) && table.face(above, column) == DOUBLE)
            }
        }
    }
}
