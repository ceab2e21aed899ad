//! Tabs, leaders and fields. They are settled as the input is read, by the width of the input line.

use super::{Context, Reader};
use crate::host::message::Message;
use crate::nroff::stores::{Role, Stores, TabAlignment};
use crate::nroff::vocabulary::{Cell, Flow, Length, code};

const MOST_CELLS: usize = 254;
const MOST_PADDINGS: usize = 10;

impl Reader {
    #[inline]
    pub(super) fn begins_field(&self, code: u8, stores: &Stores) -> bool {
        let is_opener =
            code == b'\t' || code == code::LEADER || Some(code) == stores.characters.field_delimiter();
        is_opener && !self.is_in_field
    }

    /// Settles the tab, leader or field that `opener` begins, and gives its first cell if it has one ready.
    pub(super) fn field(&mut self, opener: u8, cx: &mut impl Context) -> Flow<Option<Cell>> {
        let Stores { characters, env, .. } = cx.stores();
        let is_delimited = Some(opener) == characters.field_delimiter();
        if !is_delimited {
            let fill = if opener == b'\t' { Role::TabFill } else { Role::LeaderFill };
            self.input.repeat(Cell::new(env.character_for(fill), env.fonts().style()), 0);
        }
        let Some((room, alignment)) = env.next_tab_stop(self.position) else {
            if is_delimited {
                let message = Message::new("a field has no tab stop to reach").worded("Zero field width.\n");
                self.input.report(message.hinted("set more stops with .ta"), cx)?;
            }
            // In 1979 a tab beyond the last stop was lost, and the words on either side ran together.
            let keeps_gap = opener == b'\t' && cx.stores().metrics().right_margin.is_some();
            return Ok(keeps_gap.then(|| Cell::tab_motion(cx.stores().width_of(b' '))));
        };
        self.is_in_field = true;
        let first = match alignment {
            _ if is_delimited => self.padded_field(opener, room, cx).map(|()| None),
            TabAlignment::Left => self.left_tab(room, cx).map(Some),
            _ => self.aligned_tab(room, alignment, cx).map(Some),
        };
        self.is_in_field = false;
        first
    }

    /// Queues as many fill characters as fit, and gives the distance that is left over. In the text of an
    /// aligned tab, a `\l` or the end of a string may have replaced the fill character (V7 n9.c, setfield).
    fn fill_up(&mut self, room: Length, cx: &mut impl Context) -> Flow<Length> {
        let fill = self.input.repeated();
        let width = cx.stores().characters.width(fill);
        self.note_character_type(fill, &mut cx.effects());
        let count = if room.is_positive() && !width.is_zero() { room / width } else { 0 };
        self.repeat(fill, count, cx)?;
        Ok(room - width * count)
    }

    fn left_tab(&mut self, room: Length, cx: &mut impl Context) -> Flow<Cell> {
        let rest = self.fill_up(room, cx)?;
        if rest.is_zero() { self.next_raw(cx) } else { Ok(Cell::tab_motion(rest)) }
    }

    /// The text up to the next tab is read to be measured, and then read again.
    fn aligned_tab(&mut self, room: Length, alignment: TabAlignment, cx: &mut impl Context) -> Flow<Cell> {
        let (mut cells, mut width) = (Vec::with_capacity(MOST_CELLS), Length::ZERO);
        loop {
            let cell = self.next(cx)?;
            cells.push(cell);
            if matches!(cell.code(), Some(b'\t' | b'\n' | code::LEADER)) {
                break;
            }
            width += cx.stores().characters.width(cell);
            if cells.len() >= MOST_CELLS {
                cells.push(cell);
                break;
            }
        }
        let mut gap = room - if alignment == TabAlignment::Right { width } else { width / 2 };
        // In 1979 a text too wide for its stop went back over the one before.
        if gap.is_negative() && cx.stores().metrics().right_margin.is_some() {
            gap = cx.stores().width_of(b' ');
        }
        let rest = self.fill_up(gap, cx)?;
        self.input.interpolate_field(&cells);
        self.is_at_line_end = false;
        Ok(self.motion(rest.truncated_to(cx.stores().metrics().horizontal_step)))
    }

    fn padded_field(&mut self, delimiter: u8, room: Length, cx: &mut impl Context) -> Flow {
        let (mut cells, mut paddings, mut width) = (Vec::with_capacity(MOST_CELLS), Vec::new(), Length::ZERO);
        let mut ended_line = false;
        while cells.len() < MOST_CELLS && paddings.len() < MOST_PADDINGS {
            let cell = self.next(cx)?;
            if cell.is(cx.stores().characters.field_padding()) {
                paddings.push(cells.len());
            } else if cell.is(delimiter) || cell.is(b'\n') {
                ended_line = std::mem::take(&mut self.is_at_line_end);
                break;
            } else {
                width += cx.stores().characters.width(cell);
            }
            cells.push(cell);
        }
        if paddings.is_empty() {
            paddings.push(cells.len());
            cells.push(Cell::GAP);
        }
        cells.extend(ended_line.then_some(Cell::NEWLINE));
        self.share_out(room - width, cx.stores().metrics().horizontal_step, &paddings, &mut cells);
        self.input.interpolate_field(&cells);
        Ok(())
    }

    /// Turns the paddings into equal motions. The last ones take the steps that are left over.
    fn share_out(&self, slack: Length, step: Length, paddings: &[usize], cells: &mut [Cell]) {
        let count = paddings.len() as i16;
        let share = (slack / count).truncated_to(step);
        let motion =
            if (slack / count).is_negative() { self.motion(share).backward() } else { self.motion(share) };
        let mut left_over = (slack - share * count).abs();
        for &at in paddings.iter().rev() {
            let extra = if left_over.is_zero() { Length::ZERO } else { step };
            cells[at] = motion.lengthened(extra);
            left_over -= extra;
        }
    }
}
