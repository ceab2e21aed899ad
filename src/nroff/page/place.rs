//! Sends cells to the diversion or to the device, translated by `.tr` on the way.

use std::mem;

use super::Page;
use crate::nroff::device::Device;
use crate::nroff::fill::FinishedLine;
use crate::nroff::stores::{Characters, Stores};
use crate::nroff::vocabulary::window::Window;
use crate::nroff::vocabulary::{Axis, Cell, Format, Gaps, Length, Padding, code};

/// The output line, while cells are put on it. [`Page::advance`] ends it.
pub struct Sink<'a> {
    page: &'a mut Page,
    stores: &'a Stores,
    characters: &'a Characters,
    /// The device, or `None` if the cells are diverted or the page is not wanted.
    device: Option<&'a mut dyn Device>,
}

impl Page {
    /// Begins a line of text or a title, at the page offset.
    #[inline]
    pub fn begin_line<'a>(&'a mut self, stores: &'a Stores, device: &'a mut dyn Device) -> Sink<'a> {
        self.level.ignores_space = false;
        let offset = if self.puts_offset && !self.is_diverting() { self.offset() } else { Length::ZERO };
        let is_wanted = self.selection().is_printing() || stores.metrics().right_margin.is_some();
        let is_printed = !self.is_diverting() && is_wanted;
        let mut sink =
            Sink { page: self, stores, characters: &stores.characters, device: is_printed.then_some(device) };
        sink.put_motion(offset);
        if stores.dialect().diverts_lines_as_text {
            // The filler makes a diverted line text when it is read again, whatever it begins with.
            sink.send(Cell::bare(code::FILLER));
        }
        sink
    }

    /// Begins the line of a `\!`, which has no offset, and is printed even if the page is not wanted (V7 n2.c, pchar1).
    pub fn transparent_line<'a>(&'a mut self, stores: &'a Stores, device: &'a mut dyn Device) -> Sink<'a> {
        let device = (!self.is_diverting()).then_some(device);
        Sink { page: self, stores, characters: &stores.characters, device }
    }

    fn ask_for_extra_space(&mut self, second: Cell) {
        let distance = Cell::unpack_extra_space([mem::take(&mut self.extra_space_begun), second]);
        if distance.is_negative() {
            self.level.extra_before = self.level.extra_before.max(-distance);
        } else {
            self.level.extra_after = self.level.extra_after.max(distance);
            self.last_extra_space = self.level.extra_after;
        }
    }
}

impl Sink<'_> {
    #[inline]
    pub fn put_line(&mut self, line: FinishedLine) {
        self.page.level.widest = self.page.level.widest.max(line.indent + line.width);
        if let Some(number) = line.number {
            self.put_motion(number.indent);
            Format::default().write(number.value.into(), self.stores.dialect(), &mut |digit| {
                self.put(Cell::new(digit, number.style))
            });
        }
        self.put_motion(line.indent);
        self.put_all(line.cells, Some(line.padding));
        if let Some((distance, cell)) = line.margin {
            self.put_motion(distance);
            self.put(cell);
        }
    }

    /// Puts `cells`, and leaves none. With `padding`, each run of spaces becomes one motion with its share of that.
    #[inline(never)]
    pub fn put_all(&mut self, cells: &mut Vec<Cell>, padding: Option<Padding>) {
        let joins_spaces = padding.is_some();
        let (characters, translation) = (self.characters, self.characters.translation());
        let is_fast = characters.fast_pitch().map_or(characters.has_fast_paths(), |pitch| {
            pitch == characters.width(Cell::SPACE) && translation.get(b' ') == b' '
        });
        let space = (Cell::SPACE.with(self.stores.env.fonts().style()), self.stores.width_of(b' '));
        let space = Some(space).filter(|space| joins_spaces && space.1.is_positive());
        let mut gaps = Gaps { padding: padding.unwrap_or_default(), space };
        let (mut at, length) = (0, cells.len());
        cells.extend_from_slice(&[Cell::NOTHING; Window::CELLS - 1]);
        while let rest @ [first, ..] = &cells[at..]
            && at < length
        {
            if joins_spaces && first.is(b' ') {
                let spaces = rest.iter().take_while(|cell| cell.is(b' '));
                let (count, width) = spaces.fold((0, Length::ZERO), |(count, width), &space| {
                    (count + 1, width + characters.width(space))
                });
                self.put_motion(width + gaps.padding.for_next_gap());
                at += count;
            } else if joins_spaces && first.is(code::TIE) && self.stores.dialect().has_more_escapes {
                let width = characters.width(*first) + gaps.padding.for_next_gap();
                self.put_motion(width);
                at += 1;
            } else if let Some(device) =
                self.device.as_mut().filter(|_| is_fast && !first.is_motion() && first.low_byte() > b' ')
                && let taken @ 1.. = device.put_words(rest, translation, &mut gaps)
            {
                at += taken;
            } else {
                self.put(*first);
                at += 1;
            }
        }
        cells.clear();
    }

    #[inline(always)]
    pub fn put(&mut self, cell: Cell) {
        let translation = self.characters.translation();
        match cell.code() {
            None => self.send(cell),
            Some(0 | code::GAP | code::OPEN_BLOCK | code::CLOSE_BLOCK) => {}
            Some(code::EXTRA_SPACE_LOW) => self.page.extra_space_begun = cell,
            Some(code::EXTRA_SPACE_HIGH) => self.page.ask_for_extra_space(cell),
            Some(code::PRINTED_ESCAPE) if !self.page.is_diverting() => {
                self.send(cell.with_code(translation.get(self.characters.escape().unwrap_or(0))))
            }
            Some(code::QUOTE..=code::BACKSLASH) if self.page.is_diverting() => self.send(cell),
            Some(code) => self.send(cell.with_code(translation.get(code))),
        }
    }

    #[inline]
    pub fn put_motion(&mut self, across: Length) {
        if !across.is_zero() {
            self.send(Cell::motion(Axis::Across, across));
        }
    }

    #[inline]
    fn send(&mut self, cell: Cell) {
        match &mut self.device {
            Some(device) if !cell.is(code::FILLER) => device.put(cell),
            None if self.page.is_diverting() => self.page.level.text.push(cell),
            _ => {}
        }
    }
}
