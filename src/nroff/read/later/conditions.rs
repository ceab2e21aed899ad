//! The later edition's conditions, and its way of passing over a branch: without obeying any escape in it.

use crate::nroff::read::{Context, Reader};
use crate::nroff::stores::{Class, Glyph};
use crate::nroff::vocabulary::{Cell, Flow, code};

impl Reader {
    /// Tests one of the later edition's conditions. Those about colours, styles and vroff are always false.
    pub(in crate::nroff::read) fn later_condition(
        &mut self,
        letter: u8,
        cx: &mut impl Context,
    ) -> Flow<bool> {
        if letter == b'v' {
            return Ok(false);
        }
        if letter == b'c' {
            let character = self.any_character_operand(cx)?;
            return Ok(
                character.is_some_and(|character| !matches!(cx.effects().glyph(character), Glyph::Unknown))
            );
        }
        Ok(self.name_operand(cx)?.is_some_and(|name| match letter {
            b'd' => cx.stores().macros.meaning(name).is_some(),
            b'r' => self.has_register(name, cx),
            b'F' => cx.stores().characters.font(name).is_some(),
            _ => false,
        }))
    }

    /// Copies the rest of the line, and of any block that it opens, just as it is written.
    pub fn copy_branch(&mut self, cx: &mut impl Context) -> Flow {
        self.text.clear();
        self.pass_over_branch(true, cx)
    }

    /// Goes to the end of the line on which no block is open.
    pub(in crate::nroff::read) fn pass_over_branch(&mut self, keeps: bool, cx: &mut impl Context) -> Flow {
        let (mut depth, mut is_closed) = (0usize, false);
        loop {
            if !keeps {
                self.skip_run(Class::IN_BLOCK, cx.stores());
            }
            let (cell, letter) = self.next_written(cx)?;
            if keeps {
                self.text.extend([cell].into_iter().chain(letter));
                self.check_storage(self.text.len(), cx)?;
            }
            match (cell.code(), letter.and_then(Cell::code)) {
                (Some(code::OPEN_BLOCK), _) | (_, Some(b'{')) => depth += 1,
                (Some(code::CLOSE_BLOCK), _) | (_, Some(b'}')) => {
                    is_closed |= depth == 1;
                    depth = depth.saturating_sub(1);
                }
                (Some(b'\n'), _) if depth == 0 || is_closed => return Ok(()),
                (Some(b'\n'), _) => self.is_at_line_end = false,
                _ => {}
            }
        }
    }

    /// Reads a character, or the escape character and the one after it. Of a comment, only the newline is returned.
    fn next_written(&mut self, cx: &mut impl Context) -> Flow<(Cell, Option<Cell>)> {
        if let Some(cell) = self.repeated_cell() {
            return Ok((if cell.is_motion() { cell } else { cell.stripped() }, None));
        }
        let written = self.copying(|reader| {
            let cell = reader.next_raw(cx)?;
            let Some(letter) = cell.is(code::ESCAPE).then(|| reader.next_raw(cx)).transpose()? else {
                return Ok((cell, None));
            };
            Ok(match letter.code() {
                Some(b'"') => (reader.skip_comment(cx)?, None),
                Some(b'#') => (cell, Some(reader.skip_comment(cx)?)),
                _ => (cell, Some(letter)),
            })
        })?;
        if written.0.is(b'\n') {
            self.note_newline();
        }
        Ok(written)
    }
}
