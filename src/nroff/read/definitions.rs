//! Reads the text of a macro or a string, in copy mode.

use std::mem;

use super::{Context, Reader};
use crate::nroff::stores::Class;
use crate::nroff::vocabulary::{Cell, Flow, Name};

/// The name in `..`, which ends a definition unless the request gives another.
pub const USUAL_END: Name = Name::single(b'.');

impl Reader {
    /// The text that was copied last.
    pub fn copied(&self) -> &[Cell] {
        &self.text
    }

    /// Copies the rest of the line, without the spaces and the one quote that it may begin with.
    pub fn copy_string(&mut self, cx: &mut impl Context) -> Flow {
        self.text.clear();
        self.copying(|reader| {
            reader.has_operand(cx)?;
            reader.take_if(b'"', cx)?;
            let first = reader.next(cx)?;
            reader.keep_line_from(first, cx).map(drop)
        })
    }

    /// Copies the lines after this one, up to one that begins with a dot and `end`. It must be a dot, whatever `.cc`
    /// says.
    pub fn copy_lines(&mut self, end: Name, cx: &mut impl Context) -> Flow {
        self.discard_line(cx)?;
        self.text.clear();
        let mut mark = cx.stores().names.spelling(end);
        let last = (mark.len() == 2 && !cx.dialect().has_long_names).then(|| mark.pop()).flatten();
        mark.insert(0, b'.');
        self.copying(|reader| {
            loop {
                reader.is_at_line_end = false;
                let Some(cell) = reader.keep_start_unless_end(&mark, last, cx)? else { return Ok(()) };
                let newline = reader.keep_line_from(cell, cx)?;
                reader.text.push(newline);
                reader.check_storage(reader.text.len(), cx)?;
            }
        })
    }

    /// Looks for the end mark at the start of a line, and returns `None` if it is there. Otherwise it keeps the cells
    /// that matched, and returns the next. The end mark is `mark` followed by the `last` letter if there is one, and
    /// otherwise by anything that cannot be part of a name.
    fn keep_start_unless_end(
        &mut self,
        mark: &[u8],
        last: Option<u8>,
        cx: &mut impl Context,
    ) -> Flow<Option<Cell>> {
        let start = self.text.len();
        for (index, &expected) in mark.iter().enumerate() {
            let mut cell = self.next(cx)?;
            while index == 1 && cx.dialect().end_mark_may_be_indented && (cell.is(b' ') || cell.is(b'\t')) {
                self.text.push(cell);
                cell = self.next(cx)?;
            }
            if !cell.is(expected) {
                return Ok(Some(cell));
            }
            self.text.push(cell);
        }
        let cell = self.next(cx)?;
        if last.map_or_else(|| self.ends_name(cell, cx), |last| Ok(cell.is(last)))? {
            self.text.truncate(start);
            return Ok(None);
        }
        if cx.dialect().copies_near_marks_once {
            return self.next(cx).map(Some);
        }
        // The character looked at is kept, and often read again: `...` is stored as `....` (V7 n3.c, copyb).
        self.text.push(cell);
        self.next(cx).map(Some)
    }

    /// Whether `cell` cannot be part of a name. It is left to be read again.
    fn ends_name(&mut self, cell: Cell, cx: &mut impl Context) -> Flow<bool> {
        self.input.unread(cell);
        let letter = self.name_letter(cx)?;
        self.input.unread(cell);
        Ok(letter.is_none())
    }

    /// Keeps `cell` and those after it, and gives the newline.
    fn keep_line_from(&mut self, mut cell: Cell, cx: &mut impl Context) -> Flow<Cell> {
        while !cell.is(b'\n') {
            let mut text = mem::take(&mut self.text);
            text.push(cell);
            self.take_run(Class::COPIED, usize::MAX, &mut cx.effects(), |run| text.extend(run.cells()));
            self.text = text;
            self.check_storage(self.text.len(), cx)?;
            cell = self.next(cx)?;
        }
        Ok(cell)
    }
}
