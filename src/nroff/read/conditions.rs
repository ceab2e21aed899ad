//! Reads a condition, and enters or passes over its branch.

use super::{Context, Delimiter, Reader};
use crate::nroff::stores::Class;
use crate::nroff::stores::registers::PAGE_NUMBER;
use crate::nroff::vocabulary::{Flow, Length, code};

impl Reader {
    pub fn condition(&mut self, cx: &mut impl Context) -> Flow<bool> {
        self.has_operand(cx)?;
        let mut is_negated = self.take_if(b'!', cx)?;
        while cx.dialect().has_more_conditions && self.take_if(b'!', cx)? {
            is_negated = !is_negated;
        }
        let holds = match self.expression(cx)?.number(cx.stores()) {
            Some(number) => number > 0,
            None => match self.next(cx)?.code() {
                Some(b'e') => self.register(PAGE_NUMBER, cx) % 2 == 0,
                Some(b'o') => self.register(PAGE_NUMBER, cx) % 2 != 0,
                Some(b'n') => cx.stores().metrics().is_terminal,
                Some(b't') => !cx.stores().metrics().is_terminal,
                Some(b' ') | None => false,
                Some(letter @ (b'c' | b'd' | b'm' | b'r' | b'v' | b'F' | b'S'))
                    if cx.dialect().has_more_conditions =>
                {
                    self.later_condition(letter, cx)?
                }
                Some(code) => self.texts_are_equal(self.delimiter(code, cx.stores()), cx)?,
            },
        };
        Ok(holds != is_negated)
    }

    /// Fonts and motions count, so `'\fIa\fP'a'` is false (V7 n5.c, cmpstr).
    fn texts_are_equal(&mut self, delimiter: Delimiter, cx: &mut impl Context) -> Flow<bool> {
        self.text.clear();
        self.read_compared(delimiter, cx)?;
        let length = self.text.len();
        if !self.is_at_line_end {
            self.read_compared(delimiter, cx)?;
        }
        Ok(self.text[..length] == self.text[length..]
            && !(self.is_at_line_end && cx.dialect().needs_closed_comparison))
    }

    fn read_compared(&mut self, delimiter: Delimiter, cx: &mut impl Context) -> Flow {
        let fonts = *cx.stores().env.fonts();
        self.position = Length::ZERO;
        while let Some(cell) = self.next_before(delimiter, cx)? {
            self.text.push(cell);
        }
        cx.effects().restore_fonts(fonts);
        self.check_storage(self.text.len(), cx)
    }

    pub fn branch(&mut self, is_taken: bool, cx: &mut impl Context) -> Flow {
        match is_taken {
            true => self.enter_branch(cx),
            false if cx.dialect().skips_branches_unread => self.pass_over_branch(false, cx),
            false => self.copying(|reader| reader.skip_branch(cx)),
        }
    }

    /// The text after the condition is read as a line of its own. In the later edition, a `\{` may end its line.
    fn enter_branch(&mut self, cx: &mut impl Context) -> Flow {
        let mut is_block = false;
        self.has_changed_type = false;
        loop {
            self.position = Length::ZERO;
            match self.next_if(|code| matches!(code, b' ' | code::OPEN_BLOCK), cx)? {
                Some(opener) => is_block |= opener == code::OPEN_BLOCK,
                None => break,
            }
        }
        self.keeps_line = !(is_block && self.is_at_line_end && cx.dialect().block_may_end_line);
        self.is_at_branch = self.keeps_line;
        Ok(())
    }

    /// A `\{` anywhere on the line opens a block, which goes on to the matching `\}` (V7 n5.c, eatblk).
    fn skip_branch(&mut self, cx: &mut impl Context) -> Flow {
        let mut depth = 0usize;
        loop {
            self.skip_run(Class::IN_BLOCK, cx.stores());
            match (self.next(cx)?.code(), depth) {
                (Some(b'\n'), 0) | (Some(code::CLOSE_BLOCK), 1) => return Ok(()),
                (Some(b'\n'), _) => self.is_at_line_end = false,
                (Some(code::OPEN_BLOCK), _) => depth += 1,
                (Some(code::CLOSE_BLOCK), _) => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
    }
}
