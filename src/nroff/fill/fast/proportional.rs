//! The run of words, on a device where each character has a width of its own.

use super::words::Words;
use crate::nroff::fill::Filler;
use crate::nroff::fill::word::ends_sentence;
use crate::nroff::stores::{Characters, Class, Ligatures, Stores};
use crate::nroff::vocabulary::{Cell, Length, Style, code};

/// A word of this length, with the spaces before it, does not overflow in any edition.
const LONGEST_WORD: usize = 100;

/// The ligature that the `f` before `rest` begins, and how many more cells it takes.
#[inline(never)]
fn ligature(rest: &[Cell], characters: &Characters) -> Option<(u8, usize)> {
    let (mut so_far, mut taken) = (b'f', 0);
    while so_far == b'f' || so_far == code::FF && characters.ligatures() == Ligatures::All {
        let next = *rest.get(taken)?;
        let Some(longer) = code::ligature(so_far, next.bare_code()?) else { break };
        characters.class(next).intersects(Class::IN_WORD | Class::LIGATURE).then_some(())?;
        (so_far, taken) = (longer, taken + 1);
    }
    (taken == 0 || characters.class(Cell::bare(so_far)).contains(Class::IN_WORD)).then_some((so_far, taken))
}

/// Adds the plain word that `text` begins with to `cells`. Gives its length in `text`, and its width.
#[inline]
fn gather(
    text: &[Cell],
    style: Style,
    characters: &Characters,
    cells: &mut Vec<Cell>,
) -> Option<(usize, Length)> {
    let (text, mut at, mut width) = (&text[..text.len().min(LONGEST_WORD)], 0, Length::ZERO);
    loop {
        let mut code = text.get(at)?.bare_code()?;
        let class = characters.class(Cell::bare(code));
        if !class.contains(Class::IN_WORD) {
            if !class.contains(Class::LIGATURE) {
                return (at != 0 && matches!(code, b' ' | b'\n')).then_some((at, width));
            }
            let (joined, taken) = ligature(&text[at + 1..], characters)?;
            (code, at) = (joined, at + taken);
        }
        cells.push(Cell::new(code, style));
        (at, width) = (at + 1, width + characters.plain_width(Cell::bare(code)));
    }
}

impl Filler {
    /// [`Self::add_words`], for words with one space between each two.
    #[inline(never)]
    pub(super) fn add_proportional_words(
        &mut self,
        text: &[Cell],
        least: usize,
        stores: &Stores,
    ) -> Option<Words> {
        let (Self { line, word, .. }, characters, style) =
            (&mut *self, &stores.characters, stores.env.fonts().style());
        let is_usual = characters.has_usual_syntax() && characters.is_plain(Cell::SPACE, Class::PROSE);
        if !is_usual || line.words < 0 || line.room.is_negative() {
            return None;
        }
        let (space, space_width) = (Cell::SPACE.with(style), characters.plain_width(Cell::SPACE));
        let (first, mut spaces) = (line.cells.len(), 1 + usize::from(word.follows_sentence));
        let (mut start, mut count, mut added) = (0, 0, Length::ZERO);
        let mut words = Words::default();
        while line.spare_cells(stores) >= stores.dialect().room.word {
            let word_start = line.cells.len();
            line.cells.extend([space; 2]);
            line.cells.truncate(word_start + spaces);
            let gap = if line.words == 0 && count == 0 { 0 } else { spaces };
            let gathered = gather(&text[start..], style, characters, &mut line.cells);
            let room = line.room - added - space_width * gap as i16;
            let fits = |&(_, width): &(usize, Length)| (Length::ZERO..=room).contains(&width);
            let Some((length, width)) = gathered.filter(fits) else {
                line.cells.truncate(word_start);
                break;
            };
            word.stale.write(&line.cells[word_start..], true);
            if gap == 0 {
                line.cells.drain(word_start..word_start + spaces);
            }
            added += space_width * gap as i16 + width;
            words.width += if count == 0 { width } else { space_width + width };
            (words.cells, start, count, spaces) = (start + length, start + length + 1, count + 1, 1);
            if text[words.cells] == Cell::NEWLINE {
                break;
            }
        }
        if words.cells < least {
            line.cells.truncate(first);
            return None;
        }
        words.last_width = characters.plain_width(*line.cells.last()?);
        line.widen(added);
        line.count_words(count);
        word.follows_sentence =
            text[words.cells] == Cell::NEWLINE && ends_sentence(&line.cells[first..], stores);
        self.forget_overflow();
        Some(words)
    }
}
