//! Types plain or formatted text on a machine, with no formatter between.
//!
//! | Module | Job |
//! |---|---|
//! | `line` | columns of keys, and folding |
//! | `spelling` | the nearest that the machine can strike to each character |
//! | `reader`, `rows` | make lines of text, and of another machine's paper |
//! | `screen` | a screen's escape sequences |
//! | `narrow` | fits a formatter's lines to a shorter carriage |
//! | `plain` | plain text, a piece at a time |
//! | `pages`, `keys` | put the lines on sheets, and hand their keys to the coder |
//! | `troff` | for the typesetter, the lines as input for troff |

mod keys;
pub mod line;
mod narrow;
mod pages;
mod plain;
mod reader;
mod rows;
pub mod screen;
mod spelling;
pub mod troff;

use self::pages::{MARGIN, Pages};
pub use self::plain::PlainText;
pub use self::reader::{LoneReturn, Reader};
use self::rows::Rows;
pub use self::spelling::{Speller, lacks};
use crate::host::limits::Limit;
use crate::machine::line::Profile;
use crate::machine::printer::Action;
use crate::paper::Paper;

const FORM_FEED: char = '\x0c';
/// The length of the pages that nroff and pr make, unless they are told otherwise.
const USUAL_PAGE_LINES: usize = 66;

pub struct Typist<'a> {
    pub profile: &'a Profile,
    pub speller: Speller<'a>,
    pub emboldens: bool,
    pub most_pages: usize,
    /// For rows: the half line of each bell that is to be rung among them, in order.
    pub bells: Vec<usize>,
}

impl Typist<'_> {
    /// What a formatter has written for a screen.
    pub fn formatted(&mut self, text: &str) -> Result<Vec<u8>, Limit> {
        let (mut rows, mut reader, mut lines) = (Rows::new(), Reader::new(self.has_bell()), 0_usize);
        for page in text.split(FORM_FEED) {
            lines = lines.next_multiple_of(self.profile.lines_per_sheet());
            for line in page.split_terminator('\n') {
                let line = reader.line(line, &mut self.speller);
                self.bells
                    .extend(std::iter::repeat_n(2 * lines, reader.bells().before + reader.bells().after));
                rows.extend(line.iter().any(line::Column::has_ink).then_some((2 * lines, line)));
                lines += 1;
            }
        }
        let has_pages = text.contains(FORM_FEED) || self.has_pages(&rows, lines);
        self.rows(rows, has_pages)
    }

    /// What another machine has typed, whose paper was left `lines` from the top.
    pub fn paper(&mut self, paper: &Paper, lines: usize) -> Result<Vec<u8>, Limit> {
        let rows = rows::read(paper, &mut self.speller);
        let has_pages = paper.page_count() <= 1 || self.has_pages(&rows, lines);
        self.rows(rows, has_pages)
    }

    fn has_bell(&self) -> bool {
        self.profile.model.dialect.codes().any(|(_, action)| *action == Action::Bell)
    }

    /// Whether the rows seem to have pages of their own: `lines` is a whole number of pages, or there is a top margin.
    fn has_pages(&self, rows: &Rows, lines: usize) -> bool {
        [USUAL_PAGE_LINES, self.profile.lines_per_sheet()].iter().any(|&page| lines.is_multiple_of(page))
            || rows.keys().next().is_some_and(|&top| top >= 2 * MARGIN)
    }

    /// Rows that have no pages of their own are given margins.
    fn rows(&self, mut rows: Rows, has_pages: bool) -> Result<Vec<u8>, Limit> {
        let (has_half_lines, sheet) = (self.profile.has_half_lines(), 2 * self.profile.lines_per_sheet());
        if !has_half_lines {
            rows::close_up_half_lines(&mut rows);
        }
        narrow::fit(&mut rows, pages::columns(self.profile));
        let margin = if has_pages { 0 } else { MARGIN };
        let (mut pages, mut next) = (Pages::new(self.profile, self.emboldens, margin, self.most_pages), 0);
        let mut bells = self.bells.iter().filter(|_| self.has_bell()).peekable();
        for (y, line) in rows {
            pages.ring(std::iter::from_fn(|| bells.next_if(|&&bell| bell < y)).count());
            // Folded lines and half lines are not to push the later pages down their sheets.
            let top = y / sheet * sheet;
            if has_pages && top > next {
                pages.new_sheet();
                pages.skip((top - next.next_multiple_of(sheet)) as isize);
                next = top;
            }
            let gap = y as isize - next as isize;
            pages.skip(if has_half_lines { gap } else { gap.max(0) / 2 * 2 });
            pages.line(&line)?;
            next = y + 2;
        }
        pages.ring(bells.count());
        pages.finish()
    }
}
