//! Tells which preprocessors a document was written for.

use crate::source::lines::{Line, When};
use crate::source::scan::Mark;

#[derive(Clone, Copy, Debug, Default)]
pub struct Stages {
    /// Tables and equations that have been through tbl or neqn already, as in some manual pages, are not counted.
    tables: usize,
    equations: usize,
    pub has_citations: bool,
    /// Nothing but control lines has come since a `.TS`.
    follows_ts: bool,
    follows_eq: bool,
    /// The line before was `.li`, as in a page that shows what `.TS` and `.EQ` do.
    is_literal: bool,
    is_in_citation: bool,
}

impl Stages {
    pub fn has_tables(&self) -> bool {
        self.tables != 0
    }

    pub fn has_equations(&self) -> bool {
        self.equations != 0
    }

    /// The preprocessors know nothing of conditions and definitions, so a table counts wherever it stands.
    pub(super) fn take(&mut self, line: &Line) {
        let is_literal = std::mem::replace(&mut self.is_literal, line.bytes == b".li");
        let mark = line.mark();
        match (mark, line.bytes) {
            _ if is_literal => {}
            (Some(Mark::TableStart), _) => (self.tables, self.follows_ts) = (self.tables + 1, true),
            (Some(Mark::EquationStart), _) => self.equations += 1,
            // These are among the first lines that tbl and neqn write.
            (_, br".if \n+(b.=1 .nr d. \n(.c-\n(c.-1" | br".nr 35 \n(.u") if self.follows_ts => {
                (self.tables, self.follows_ts) = (self.tables - 1, false);
            }
            (_, br".nr 99 \n(.s") if self.follows_eq => self.equations = self.equations.saturating_sub(1),
            _ => {}
        }
        self.follows_ts &= line.bytes.starts_with(b".");
        self.follows_eq = mark == Some(Mark::EquationStart);
        self.has_citations |= self.is_in_citation && mark == Some(Mark::CitationEnd);
        self.is_in_citation |= mark == Some(Mark::CitationStart) && line.when == When::Now;
    }
}
