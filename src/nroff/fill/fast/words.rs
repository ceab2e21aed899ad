//! Most words are plain characters, and fit: a run of those goes straight onto the line.

use crate::nroff::fill::Filler;
use crate::nroff::fill::word::ends_sentence;
use crate::nroff::stores::{Characters, Class, Stores};
use crate::nroff::vocabulary::window::{self, Window};
use crate::nroff::vocabulary::{Cell, Length, Style};

/// Whole words, with the spaces before and between them.
#[derive(Clone, Copy, Default)]
pub struct Words {
    pub cells: usize,
    pub width: Length,
    pub last_width: Length,
    /// They have stopped at the end of the window, and not at a word that is unusual or does not fit.
    pub may_have_more: bool,
    count: i16,
}

impl Words {
    /// Finds the longest run of words at the start of `text` that has only plain characters and fits in `room`.
    #[inline(always)]
    fn within(
        text: &[Cell; Window::CELLS],
        room: Length,
        pitch: Length,
        characters: &Characters,
    ) -> Option<Self> {
        let window = Window::new(text, Style::empty());
        let (mut plain, mut without_width) = (window.printable([characters.not_prose()]), 0u64);
        let limit = usize::try_from(room / pitch).ok()?.min(Window::CELLS - 1);
        // Beyond printable ASCII, such as at `\&` and `\-`, each character has to be looked up.
        let most = loop {
            let stop = plain.trailing_ones() as usize;
            if stop >= limit {
                break limit;
            }
            let (cell, width) = (text[stop], characters.plain_width(text[stop]));
            if !(characters.is_plain(cell, Class::PROSE)
                && cell.bare_code().is_some()
                && (width == pitch || width.is_zero()))
            {
                break stop;
            }
            plain |= 1 << stop;
            without_width |= u64::from(width.is_zero()) << stop;
        };
        let spaces = window.spaces();
        let gaps = spaces | u64::from(text[most] == Cell::NEWLINE) << most;
        let ends = gaps & !spaces << 1 & window::first(most + 1);
        let cells = ends.checked_ilog2()? as usize;
        let columns = if without_width == 0 {
            cells
        } else {
            cells - (without_width & window::first(cells)).count_ones() as usize
        };
        let last_width = characters.plain_width(text[cells - 1]);
        Some(Self {
            cells,
            width: pitch * columns as i16,
            last_width,
            may_have_more: most == Window::CELLS - 1,
            count: ends.count_ones() as i16,
        })
    }
}

impl Filler {
    /// Does for the words that `text` begins with just what gathering and fitting each would do. It takes at
    /// `least` so many cells, or none. The space or newline after the last word is for the caller to pass over.
    #[inline(always)]
    pub fn add_words(&mut self, text: &[Cell], least: usize, stores: &Stores) -> Option<Words> {
        let (characters, line, &first) = (&stores.characters, &mut self.line, text.first()?);
        let Some(pitch) = characters.fast_pitch() else {
            return self.add_proportional_words(text, least, stores);
        };
        let gap = if line.words == 0 { 0 } else { 1 + i16::from(self.word.follows_sentence) };
        let gap_width = characters.plain_width(Cell::SPACE) * gap;
        let is_usual = characters.is_plain(first, Class::PROSE)
            && characters.has_usual_syntax()
            && !stores.env.underlines_spaces()
            && (line.words > 0 || line.words == 0 && first != Cell::SPACE)
            && line.spare_cells(stores) >= stores.dialect().room.word
            && (Length::ZERO..=line.room).contains(&gap_width);
        if !is_usual {
            return None;
        }
        let mut padded;
        let text = match text.first_chunk() {
            Some(text) => text,
            None => {
                padded = [Cell::NOTHING; Window::CELLS];
                padded[..text.len()].copy_from_slice(text);
                &padded
            }
        };
        let words = Words::within(text, line.room - gap_width, pitch, characters)?;
        if words.cells < least {
            return None;
        }

        // It is quicker to copy a fixed number and drop the excess than to copy exactly as many as are needed.
        let (style, start) = (stores.env.fonts().style(), line.cells.len() + gap as usize);
        line.cells.extend_from_slice(&[Cell::SPACE.with(style); 2]);
        line.cells.truncate(start);
        line.cells.extend(text.iter().map(|cell| cell.with(style)));
        line.cells.truncate(start + words.cells);
        let underline = characters.underline_font().bits();
        if style.intersects(underline) {
            for cell in
                line.cells[start..].iter_mut().filter(|cell| !characters.can_underline(cell.low_byte()))
            {
                *cell = cell.without(underline);
            }
        }
        line.widen(gap_width + words.width);
        line.count_words(words.count);
        self.word.follows_sentence =
            text[words.cells] == Cell::NEWLINE && ends_sentence(&text[..words.cells], stores);
        self.forget_overflow();
        Some(words)
    }
}
