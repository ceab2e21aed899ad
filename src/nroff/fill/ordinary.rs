//! Most words are plain letters, and fit. A run of those goes from the input straight onto the line.

use super::line::Line;
use super::word::{Word, ends_sentence};
use crate::nroff::alphabet::is_ordinary;
use crate::nroff::cell::Cell;
use crate::nroff::formatter::{Flow, Formatter};

const SPACE: Cell = Cell::bare(b' ');

impl Formatter<'_> {
    /// Does for as many words as it can just what reading and fitting each would do.
    #[inline]
    pub(super) fn fill_ordinary_words(&mut self) -> Flow {
        let (env, column) = (&self.env, self.metrics.char_width);
        let is_between_words =
            !env.word.is_open && env.word.is_empty() && !env.line.is_empty() && env.line.words > 0;
        let is_underlined = env.fonts.style().intersects(self.alphabet.underline_font.bits());
        if !is_between_words || is_underlined || !self.alphabet.is_regular() || self.ahead().len() < 2 {
            return Ok(());
        }
        let gap = 1 + usize::from(env.word.follows_sentence);
        let columns = usize::try_from(env.line.room / column).unwrap_or(0);
        let most = columns.min(Word::CAPACITY).min(Line::CAPACITY.saturating_sub(env.line.cells.len()));
        let Some((run, &end)) = whole_words(self.input.upcoming(), most.saturating_sub(gap)) else {
            return Ok(());
        };

        let (style, line) = (env.fonts.style(), &mut self.env.line);
        line.cells.extend([SPACE.with(style); 2].into_iter().take(gap));
        line.cells.extend(run.iter().map(|cell| cell.with(style)));
        let breaks =
            run.iter().zip(&run[1..]).map(|(&cell, &next)| i16::from((cell != SPACE) & (next == SPACE)));
        line.words = breaks.fold(line.words, i16::wrapping_add).wrapping_add(1);
        line.widen(column * (gap + run.len()) as i16);
        self.env.word.follows_sentence = end == Cell::NEWLINE && ends_sentence(run[run.len() - 1]);
        self.filler.has_overflowed = false;
        self.pass_run(run.len(), column * run.len() as i16, column);
        self.next().map(drop)
    }
}

/// The longest start of `cells`, of no more than `most`, that is ordinary and ends with a word; and what ends that.
#[inline]
fn whole_words(cells: &[Cell], most: usize) -> Option<(&[Cell], &Cell)> {
    let window = &cells[..cells.len().min(most + 1)];
    // Without a way out of the loop, the compiler does many cells at a step.
    let mut marks = [0; Word::CAPACITY.next_multiple_of(16)];
    for (mark, &cell) in marks.iter_mut().zip(cells).take(window.len().next_multiple_of(16)) {
        *mark = u8::from(is_ordinary(cell));
    }
    let length = memchr::memchr(0, &marks[..window.len()]).unwrap_or(window.len());
    let candidates = &window[..window.len().min(length + 1)];
    let end = candidates
        .windows(2)
        .rposition(|pair| matches!(pair[1], SPACE | Cell::NEWLINE) && pair[0] != SPACE)?;
    Some((&window[..=end], &window[end + 1]))
}
