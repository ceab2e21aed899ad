//! The typesetter as the formatter's device.
//!
//! A lens is slow to change and the carriage is slow to return. So a line is set in one pass for each of its
//! sizes, beginning with the size that the machine has, and each pass starts from the end that is nearer.

use std::mem;

use super::carriage::Carriage;
use super::fast::Glyphs;
use super::options::MachineOptions;
use super::{FontChange, METRICS};
use crate::charset::fonts::{INCH, Strip};
use crate::nroff::device::{Device, End, Feed, Metrics, MountedFonts, Pause, Settings, Size, Spacing};
use crate::nroff::vocabulary::{Axis, Cell, Font, Gaps, Length, Translation, code};

/// The output is in blocks of so many codes, each followed by a zero.
const BLOCK: usize = 511;
/// What it takes to run the last page out of the machine.
const TRAILER: Length = Length(14 * INCH);

/// One way along a line.
#[derive(Clone, Copy)]
struct Pass {
    is_backward: bool,
    /// The size that is flashed, or `None` for all.
    points: Option<u8>,
}

pub struct Typesetter {
    options: MachineOptions,
    carriage: Carriage,
    line: Vec<Cell>,
    /// The sizes of the line, in the order that they come in. The buffer is reused for each line.
    sizes: Vec<u8>,
    glyphs: Glyphs,
    bytes_sent: usize,
    has_forced_size: bool,
    has_stopped: bool,
    font_changes: Vec<FontChange>,
}

impl Device for Typesetter {
    fn metrics(&self) -> Metrics {
        METRICS
    }

    fn note_mounted(&mut self, position: Font, name: &str) {
        let offset = self.bytes_sent + self.carriage.codes.len();
        let position = usize::from(position.0) + 1;
        self.font_changes.pop_if(|last| (last.offset, last.position) == (offset, position));
        self.font_changes.push(FontChange { offset, position, name: name.into() });
    }

    fn put(&mut self, cell: Cell) {
        self.line.push(cell);
    }

    fn put_words(&mut self, cells: &[Cell], translation: &Translation, gaps: &mut Gaps) -> usize {
        gaps.copy_words(cells, translation, &mut self.line)
    }

    fn put_all(&mut self, cells: &[Cell]) {
        self.line.extend_from_slice(cells);
    }

    /// An empty line does not use up the extra space, which is left for the next line (V7 t10.c, ptout).
    fn takes_extra_space(&self) -> bool {
        !self.line.is_empty()
    }

    fn end_line(&mut self, feed: Feed, settings: Settings, output: &mut Vec<u8>) {
        self.carriage.down += feed.before;
        if !self.line.is_empty() {
            self.set_line(settings);
            self.send_whole_blocks(output);
        }
        self.carriage.down += feed.after;
    }

    fn copy(&mut self, bytes: &[u8], output: &mut Vec<u8>) {
        self.carriage.codes.extend(bytes);
        self.send_whole_blocks(output);
    }

    fn flush(&mut self, output: &mut Vec<u8>) {
        self.send_whole_blocks(output);
        self.bytes_sent += self.carriage.codes.len() + 1;
        output.append(&mut self.carriage.codes);
        output.push(0);
    }

    /// GCOS is told which fonts the next pages need.
    fn pause(&mut self, fonts: &MountedFonts, output: &mut Vec<u8>) -> Pause {
        self.run_paper_out();
        self.flush(output);
        self.stop();
        if self.options.is_for_gcos {
            self.carriage.codes.push(b'f');
            let names = [0, 1, 2, 3].map(|position| fonts.name(Font(position)).letters().unwrap_or_default());
            self.carriage.codes.extend(names.as_flattened());
        }
        self.flush(output);
        self.carriage.leave_limit_switch();
        if self.options.announces_stops { Pause::Announce("Pages finished.\n") } else { Pause::GoOn }
    }

    fn finish(&mut self, end: End, output: &mut Vec<u8>) {
        match end {
            End::Complete => self.run_paper_out(),
            End::Aborted => self.carriage.lead(),
            End::Halted => return,
        }
        self.has_stopped = end == End::Aborted || !self.options.leaves_paper;
        if self.has_stopped {
            self.stop();
        }
        self.flush(output);
    }
}

impl Typesetter {
    pub fn new(options: MachineOptions) -> Self {
        let mut carriage = Carriage::default();
        if !options.is_for_gcos {
            carriage.start();
        }
        Self {
            options,
            carriage,
            line: Vec::new(),
            sizes: Vec::new(),
            glyphs: Glyphs::default(),
            bytes_sent: 0,
            has_forced_size: false,
            has_stopped: false,
            font_changes: Vec::new(),
        }
    }

    /// Whether the job has ended by stopping the machine.
    pub fn has_stopped(&self) -> bool {
        self.has_stopped
    }

    pub fn into_font_changes(self) -> Vec<FontChange> {
        self.font_changes
    }

    fn run_paper_out(&mut self) {
        if !self.options.leaves_paper && !self.options.is_for_gcos {
            self.carriage.down += TRAILER;
        }
        self.carriage.lead();
    }

    fn stop(&mut self) {
        self.carriage.stop();
        if !self.options.is_for_gcos {
            self.carriage.pad();
        }
    }

    fn send_whole_blocks(&mut self, output: &mut Vec<u8>) {
        let (blocks, _) = self.carriage.codes.as_chunks::<BLOCK>();
        for block in blocks {
            output.extend_from_slice(block);
            output.push(0);
        }
        let count = blocks.len();
        self.bytes_sent += count * (BLOCK + 1);
        self.carriage.codes.drain(..count * BLOCK);
    }

    fn set_line(&mut self, settings: Settings) {
        let mut line = mem::take(&mut self.line);
        let (width, descent) = self.measure(&line, settings);
        if !descent.is_zero() {
            line.push(Cell::motion(Axis::Down, -descent));
        }
        let leading =
            line.iter().map_while(|cell| cell.as_motion().filter(|motion| motion.0 == Axis::Across));
        let (skipped, indent) =
            leading.fold((0, Length::ZERO), |(count, sum), motion| (count + 1, sum + motion.1));

        if let Some(present) = self.sizes.iter().position(|&points| points == self.carriage.points()) {
            let last = self.sizes.len() - 1;
            self.sizes.swap(present, last);
        }
        loop {
            let points = self.sizes.pop().filter(|_| !self.options.sets_in_one_pass);
            let place = self.carriage.place() - settings.page_offset;
            let (to_start, to_end) = (place - indent, width - place);
            if to_end >= to_start {
                self.carriage.across = -to_start;
                self.set_cells(&line[skipped..], Pass { is_backward: false, points }, settings);
            } else {
                self.carriage.across = to_end;
                self.set_cells(&line[skipped..], Pass { is_backward: true, points }, settings);
            }
            if points.is_none() || self.sizes.is_empty() {
                break;
            }
        }
        line.clear();
        self.line = line;
    }

    /// Lists the line's sizes, and tells how far across and down it goes. A cell that has no style is measured in
    /// that of the one before, though it will be set in whatever the machine then has (V7 t6.c, xbits).
    fn measure(&mut self, mut line: &[Cell], settings: Settings) -> (Length, Length) {
        let (mut across, mut down, mut last_width) = (Length::ZERO, Length::ZERO, Length::ZERO);
        let (mut font, mut points) = (settings.style.font(), Size::points_in(settings.style).unwrap_or(0));
        self.sizes.clear();
        while let Some(&cell) = line.split_off_first() {
            match (cell.as_motion(), cell.low_byte()) {
                (Some((Axis::Across, distance)), _) => across += distance,
                (Some((Axis::Down, distance)), _) => down += distance,
                (None, code) => {
                    if code == code::BACKSPACE {
                        across -= last_width;
                    } else if code != settings.optional_hyphen && code < code::FIRST_CARRIER {
                        if let Some(own) = Size::points_in(cell.style()) {
                            (font, points) = (cell.style().font(), own);
                        }
                        if code >= b' ' && cell.is_spacing_character() {
                            last_width = settings.fonts.spacing(code, font, points).width();
                            across += last_width;
                        }
                        if settings.has_fast_paths {
                            let (count, width, last) = self.glyphs.measure(
                                line,
                                cell.style(),
                                settings.optional_hyphen,
                                settings.fonts,
                            );
                            (line, across, last_width) =
                                (&line[count..], across + width, last.unwrap_or(last_width));
                        }
                    }
                    if self.sizes.last() != Some(&points) && !self.sizes.contains(&points) {
                        self.sizes.push(points);
                    }
                }
            }
        }
        (across, down)
    }

    #[inline]
    fn set_cells(&mut self, mut cells: &[Cell], pass: Pass, settings: Settings) {
        while let Some(&cell) =
            if pass.is_backward { cells.split_off_last() } else { cells.split_off_first() }
        {
            self.set_cell(cell, pass, settings.fonts);
            let size = Size::points_in(cell.style()).filter(|_| !cell.is_motion() && settings.has_fast_paths);
            if size == Some(self.carriage.points()) && pass.points.is_none_or(|wanted| size == Some(wanted)) {
                let (Self { glyphs, carriage, .. }, way) = (&mut *self, (cell.style(), pass.is_backward));
                cells = if pass.is_backward {
                    &cells[..cells.len()
                        - glyphs.set(cells.iter().rev().copied(), way, carriage, settings.fonts)]
                } else {
                    &cells[glyphs.set(cells.iter().copied(), way, carriage, settings.fonts)..]
                };
            }
        }
    }

    #[inline]
    fn set_cell(&mut self, cell: Cell, pass: Pass, fonts: &MountedFonts) {
        let onward = |distance: Length| if pass.is_backward { -distance } else { distance };
        match (cell.as_motion(), cell.low_byte()) {
            (Some((Axis::Across, distance)), _) => self.carriage.across += onward(distance),
            (Some((Axis::Down, distance)), _) => self.carriage.down += onward(distance),
            (None, ..b' ') => {}
            (None, code) => self.set_character(cell, code, pass, fonts),
        }
    }

    #[inline(never)]
    fn set_character(&mut self, cell: Cell, code: u8, pass: Pass, fonts: &MountedFonts) {
        let (font, points) = match Size::points_in(cell.style()) {
            Some(points) => (cell.style().font(), points),
            None => (self.carriage.font(), self.carriage.points()),
        };
        let spacing = fonts.spacing(code, font, points);
        let [before, between, after] = motions(spacing, cell.is_spacing_character(), pass.is_backward);
        self.carriage.across += before;
        let place = Strip::find(code).zip(fonts.source(code, font));
        if let Some(((_, position), source)) =
            place.filter(|_| pass.points.is_none_or(|wanted| wanted == points))
        {
            self.carriage.select(source, position.half());
            if points != self.carriage.points() {
                self.change_size(points);
            }
            self.carriage.flash(position);
            self.carriage.across += between;
            if spacing.second_flash.is_some() {
                self.carriage.flash(position);
            }
        } else {
            self.carriage.across += between;
        }
        self.carriage.across += after;
    }

    #[cold]
    fn change_size(&mut self, points: u8) {
        match self.options.forced_points {
            None => self.carriage.select_size(points),
            Some(_) if self.has_forced_size => {}
            Some(forced) => {
                self.has_forced_size = true;
                self.carriage.select_size(Size::at_least(forced).points);
            }
        }
    }
}

/// The motions before a character's first flash, between that and any second, and after both.
///
/// Going backward, the two flashes of a character that has no width still go from left to right.
#[inline]
fn motions(spacing: Spacing, has_width: bool, is_backward: bool) -> [Length; 3] {
    let between = spacing.second_flash.unwrap_or_default();
    let left = spacing.constant.map_or(Length::ZERO, |space| (space - spacing.own) / 2);
    match (has_width, is_backward) {
        (true, false) => [left, between, spacing.width() - left - between],
        (true, true) => [left + between - spacing.width(), -between, -left],
        (false, _) => [left, between, -left - between],
    }
}
