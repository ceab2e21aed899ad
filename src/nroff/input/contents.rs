//! For the fast paths: the kinds of character in a piece of text, which tell what it may do when it is read again.

use crate::nroff::vocabulary::{Cell, code};

bitflags::bitflags! {
    /// Text with none of these is only so many characters, wherever it is interpolated.
    /// They suppose [the usual syntax](crate::nroff::stores::Characters::has_usual_syntax).
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Contents: u8 {
        const SPACE = 1;
        const QUOTE = 2;
        const APOSTROPHE = 4;
        /// An escape that copy mode leaves for later.
        const ESCAPE = 8;
        /// A tab, a backspace, or another code that may move the carriage.
        const MOTION = 16;
        /// Even copy mode may change it, or it may end a line or a block.
        const SPECIAL = 32;
    }
}

impl Contents {
    pub fn of(cells: &[Cell]) -> Self {
        let contents = cells.iter().fold(Self::empty(), |contents, &cell| contents | Self::of_cell(cell));
        let mut escapes = cells.split(|&cell| cell == Cell::bare(b'\\')).skip(1);
        let is_whole =
            |escape: &[Cell]| escape.first().is_some_and(|cell| is_kept_in_copy_mode(cell.low_byte()));
        if contents.contains(Self::ESCAPE) && !escapes.all(is_whole) {
            contents | Self::SPECIAL
        } else {
            contents
        }
    }

    #[inline]
    pub fn of_cell(cell: Cell) -> Self {
        static BY_CODE: [Contents; 256] = {
            let (mut table, mut code) = ([Contents::SPECIAL; 256], 0);
            while code < code::FIRST_CARRIER {
                table[code as usize] = Contents::of_code(code);
                code += 1;
            }
            table
        };
        cell.bare_code().map_or(Self::SPECIAL, |code| BY_CODE[usize::from(code)])
    }

    const fn of_code(code: u8) -> Self {
        use code::*;
        match code {
            b' ' => Self::SPACE,
            b'"' => Self::QUOTE,
            b'\'' => Self::APOSTROPHE,
            b'\\' => Self::ESCAPE,
            0 | GAP | b'\n' | REPEAT | LOOP | SPACING | ESCAPE | OPEN_BLOCK | CLOSE_BLOCK => Self::SPECIAL,
            ..=b'\t' => Self::MOTION,
            _ => Self::empty(),
        }
    }
}

/// Whether copy mode keeps an escape with this letter as it is.
pub fn is_kept_in_copy_mode(letter: u8) -> bool {
    matches!(letter, b'(' | b'[' | b'~' | b'/' | b',')
        || letter.is_ascii_alphanumeric() && !matches!(letter, b'a' | b'c' | b'e' | b'n' | b't')
}
