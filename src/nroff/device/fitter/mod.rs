//! Stands in front of another device, and keeps each page within what the machine can print.
//!
//! The formatter of 1979 takes no notice of the carriage, and sends half lines to machines that have none. The fitter
//! holds each page back, and works out where its characters would land. A page that is sound goes on just as it came.
//! Any other is rearranged, and sent row by row from the top.
//!
//! | Module | Job |
//! |---|---|
//! | `marks` | where each character of a line lands |
//! | `fonts` | how the fonts stood for each line |
//! | `half_lines` | moves what is on half lines to whole ones |
//! | `fold` | continues a line that is too long on the lines below |
//! | `collisions` | parts lines that would be struck over each other |
//! | `sheet` | keeps a page that has grown on its sheet |

mod collisions;
mod fold;
mod fonts;
mod half_lines;
mod marks;
mod sheet;

use std::mem;
use std::ops::Range;

use self::collisions::PlacedLine;
use self::fonts::{FontHistory, FontState};
use self::marks::{Mark, Ruler, Scale};
use super::{Device, End, Feed, Metrics, MountedFonts, Pause, Settings};
use crate::nroff::vocabulary::{Axis, Cell, Font, Gaps, Length, Style, Translation};

/// What a machine can print.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// The furthest that the right side of a character may be from the left stop.
    pub right_margin: Length,
    pub has_half_lines: bool,
}

impl Bounds {
    /// One motion can go no further.
    pub const WIDEST: Length = Length(8000);
}

/// A page with more cells or lines than this is sent on in parts.
const MOST_HELD: usize = 1 << 18;

/// A line as the formatter has given it, so that it can be passed on unchanged.
struct GivenLine {
    cells: Range<usize>,
    feed: Feed,
    style: Style,
    optional_hyphen: u8,
    page_offset: Length,
    fonts: FontState,
    space_size: u8,
}

/// The line in hand, once it has been measured.
#[derive(Clone, Copy, Default)]
struct Measured {
    is_rearranged: bool,
    leaves_baseline: bool,
    /// How far it now reaches above and below its baseline, if it has been rearranged.
    above: i32,
    below: i32,
}

pub struct Fitter<'a> {
    device: &'a mut dyn Device,
    bounds: Bounds,
    ruler: Ruler,
    fonts: FontHistory,
    has_fast_paths: bool,
    cells: Vec<Cell>,
    marks: Vec<Mark>,
    given: Vec<GivenLine>,
    placed: Vec<PlacedLine>,
    in_hand: Option<Measured>,
    /// From the top of the page: where the formatter is, and where it was when lines were last sent on.
    position: i32,
    sent_position: i32,
    /// How much further down than that the paper is.
    drop: i32,
    /// The device's bytes, until the formatter next gives a place for them.
    bytes: Vec<u8>,
    used: [bool; 256],
}

impl Device for Fitter<'_> {
    fn metrics(&self) -> Metrics {
        let metrics = self.device.metrics();
        let half_line = metrics.size.half_height;
        Metrics {
            right_margin: Some(self.bounds.right_margin),
            local_vertical_step: if self.bounds.has_half_lines {
                metrics.local_vertical_step
            } else {
                half_line
            },
            ..metrics
        }
    }

    fn fixed_width(&self, code: u8) -> Length {
        self.device.fixed_width(code)
    }

    fn has_glyph(&self, code: u8) -> bool {
        self.device.has_glyph(code)
    }

    fn can_underline(&self, code: u8) -> bool {
        self.device.can_underline(code)
    }

    fn set_underline_font(&mut self, font: Font) {
        self.send_held_lines(None);
        self.device.set_underline_font(font);
    }

    fn note_mounted(&mut self, position: Font, name: &str) {
        self.fonts.note_mounted(position, name);
    }

    fn start(&self) -> &[u8] {
        self.device.start()
    }

    fn put(&mut self, cell: Cell) {
        self.cells.push(cell);
    }

    fn put_words(&mut self, cells: &[Cell], translation: &Translation, gaps: &mut Gaps) -> usize {
        gaps.copy_words(cells, translation, &mut self.cells)
    }

    fn takes_extra_space(&self) -> bool {
        if self.ruler.has_pitch() {
            self.device.takes_extra_space()
        } else {
            !self.cells_in_hand().is_empty()
        }
    }

    fn space_needed(&mut self, settings: Settings) -> Feed {
        let Measured { above, below, .. } = self.measure(settings);
        let length = |distance: i32| Length(distance.min(Bounds::WIDEST.0.into()) as i16);
        Feed { before: length(above), after: length(below) }
    }

    fn discard_line(&mut self) {
        self.cells.truncate(self.cells_in_hand().start);
        self.marks.truncate(self.marks_in_hand().start);
        self.in_hand = None;
    }

    fn end_line(&mut self, feed: Feed, settings: Settings, output: &mut Vec<u8>) {
        let Measured { is_rearranged, leaves_baseline, below, .. } =
            self.in_hand.unwrap_or_else(|| self.measure(settings));
        let (cells, marks) = (self.cells_in_hand(), self.marks_in_hand());
        self.in_hand = None;
        self.marks[marks.clone()].iter().for_each(|mark| self.used[usize::from(mark.code())] = true);
        self.position += i32::from(feed.before.0);
        if !marks.is_empty() {
            let space_owed = (below - i32::from(feed.after.0)).max(0);
            self.placed.push(PlacedLine {
                marks,
                baseline: self.position,
                is_rearranged,
                may_leave_baseline: leaves_baseline || is_rearranged,
                space_owed,
            });
        }
        self.position += i32::from(feed.after.0);
        let Settings { style, optional_hyphen, page_offset, fonts, .. } = settings;
        let (fonts, space_size) = (self.fonts.present(), fonts.space_size());
        self.given.push(GivenLine { cells, feed, style, optional_hyphen, page_offset, fonts, space_size });
        if self.cells.len() + self.given.len() > MOST_HELD {
            self.send_held_lines(None);
        }
        output.append(&mut self.bytes);
    }

    fn end_page(&mut self, length: Length, output: &mut Vec<u8>) {
        self.send_held_lines(Some(length));
        (self.position, self.sent_position, self.drop) = (0, 0, 0);
        output.append(&mut self.bytes);
    }

    fn copy(&mut self, bytes: &[u8], output: &mut Vec<u8>) {
        self.send_all(output);
        self.device.copy(bytes, output);
    }

    /// The page in hand stays, since later lines may yet change it.
    fn flush(&mut self, output: &mut Vec<u8>) {
        output.append(&mut self.bytes);
        self.device.flush(output);
    }

    fn pause(&mut self, fonts: &MountedFonts, output: &mut Vec<u8>) -> Pause {
        self.send_all(output);
        self.device.pause(fonts, output)
    }

    fn finish(&mut self, end: End, output: &mut Vec<u8>) {
        self.send_all(output);
        self.device.finish(end, output);
    }

    fn has_left_out(&self, code: u8) -> bool {
        self.device.has_left_out(code)
    }
}

impl<'a> Fitter<'a> {
    pub fn new(device: &'a mut dyn Device, bounds: Bounds) -> Self {
        Self {
            ruler: Ruler::new(device),
            device,
            bounds,
            fonts: FontHistory::new(),
            has_fast_paths: false,
            cells: Vec::new(),
            marks: Vec::new(),
            given: Vec::new(),
            placed: Vec::new(),
            in_hand: None,
            position: 0,
            sent_position: 0,
            drop: 0,
            bytes: Vec::new(),
            used: [false; 256],
        }
    }

    /// The codes of the characters that have been printed.
    pub fn used_codes(&self) -> Vec<u8> {
        (0..=u8::MAX).filter(|&code| self.used[usize::from(code)]).collect()
    }

    fn cells_in_hand(&self) -> Range<usize> {
        self.given.last().map_or(0, |line| line.cells.end)..self.cells.len()
    }

    fn marks_in_hand(&self) -> Range<usize> {
        self.placed.last().map_or(0, |line| line.marks.end)..self.marks.len()
    }

    /// Finds the marks of the line in hand, and rearranges them if the machine could not print them.
    fn measure(&mut self, settings: Settings) -> Measured {
        if self.fonts.is_full() {
            self.send_held_lines(None);
        }
        if !self.ruler.has_pitch() {
            self.fonts.follow(settings.fonts);
        }
        self.has_fast_paths = settings.has_fast_paths;
        let (cells, start) = (self.cells_in_hand(), self.marks.len());
        let extent = self.ruler.measure(&self.cells[cells], settings, self.fonts.present(), &mut self.marks);
        let margin = i32::from(self.bounds.right_margin.0);
        let needs_whole_lines = extent.leaves_baseline && !self.bounds.has_half_lines;
        let mut measured = Measured { leaves_baseline: extent.leaves_baseline, ..Measured::default() };
        if needs_whole_lines || extent.left < 0 || extent.right > margin {
            let mut marks = self.marks.split_off(start);
            let scale = self.ruler.scale(&marks);
            if needs_whole_lines {
                (measured.above, measured.below) = half_lines::make_whole(&mut marks, scale);
            }
            measured.below = measured.below.max(fold::fold(&mut marks, margin, scale));
            measured.is_rearranged = true;
            self.marks.append(&mut marks);
        }
        *self.in_hand.insert(measured)
    }

    fn send_all(&mut self, output: &mut Vec<u8>) {
        self.send_held_lines(None);
        output.append(&mut self.bytes);
    }

    /// `page_length` is given at the end of a page. The line in hand, which has not been measured, stays.
    fn send_held_lines(&mut self, page_length: Option<Length>) {
        let (scale, cells_sent) = (self.ruler.scale(&[]), self.cells_in_hand().start);
        let mut marks = mem::take(&mut self.marks);
        // Paper that has no half lines cannot go back either.
        let must_go_back = !self.bounds.has_half_lines && !self.placed.is_sorted_by_key(|line| line.baseline);
        let is_rearranged = must_go_back || self.placed.iter().any(|line| line.is_rearranged);
        let may_move = is_rearranged || self.drop != 0 || collisions::may_collide(&self.placed, &marks);
        let growth = if may_move { collisions::place(&self.placed, &mut marks, scale) } else { 0 };
        if is_rearranged || growth != 0 || page_length.is_some() && self.drop != 0 {
            marks.iter_mut().for_each(|mark| mark.y += self.drop);
            marks.sort_by_key(|mark| (mark.y, mark.fonts, mark.x));
            let growth = growth + self.drop;
            let end = match page_length {
                Some(length) => sheet::fit(&mut marks, self.position, growth, length.0.into(), scale),
                None => self.position + growth,
            };
            self.send_rows(&marks, end, scale);
            self.drop = end - self.position;
        } else {
            self.send_as_given();
        }
        marks.clear();
        (self.marks, self.sent_position) = (marks, self.position);
        self.cells.drain(..cells_sent);
        self.given.clear();
        self.fonts.forget_past();
        self.placed.clear();
    }

    fn send_as_given(&mut self) {
        for line in &self.given {
            let fonts = self.fonts.restore(line.fonts, self.device);
            match &self.cells[line.cells.clone()] {
                cells if self.has_fast_paths => self.device.put_all(cells),
                cells => cells.iter().for_each(|&cell| self.device.put(cell)),
            }
            fonts.set_space_size(line.space_size);
            let settings = Settings {
                fonts,
                style: line.style,
                optional_hyphen: line.optional_hyphen,
                page_offset: line.page_offset,
                has_fast_paths: self.has_fast_paths,
            };
            self.device.end_line(line.feed, settings, &mut self.bytes);
        }
    }

    /// Sends `marks`, which are in order, and then feeds the paper to `end`.
    fn send_rows(&mut self, marks: &[Mark], end: i32, scale: Scale) {
        let mut paper = self.sent_position + self.drop;
        for row in marks.chunk_by(|one, next| (one.y, one.fonts) == (next.y, next.fonts)) {
            // The last line of the distance is the row's own.
            self.feed(&mut paper, row[0].y - scale.line, row[0].fonts);
            let mut head = 0;
            for mark in collisions::without_bars_through_text(row, scale) {
                if mark.x != head {
                    self.device.put(Cell::motion(Axis::Across, Length((mark.x - head) as i16)));
                }
                self.device.put(mark.cell);
                head = mark.x + mark.advance();
            }
            self.end_row(scale.line, row[0].fonts);
            paper += scale.line;
        }
        self.feed(&mut paper, end, self.fonts.present());
    }

    fn feed(&mut self, paper: &mut i32, to: i32, fonts: FontState) {
        let longest = i32::from(Bounds::WIDEST.0);
        while *paper != to {
            let distance = (to - *paper).clamp(-longest, longest);
            self.end_row(distance, fonts);
            *paper += distance;
        }
    }

    fn end_row(&mut self, distance: i32, fonts: FontState) {
        let settings = Settings {
            fonts: self.fonts.restore(fonts, self.device),
            style: self.ruler.style(),
            optional_hyphen: 0,
            page_offset: Length::ZERO,
            has_fast_paths: self.has_fast_paths,
        };
        let feed = Feed { before: Length(distance as i16), after: Length::ZERO };
        self.device.end_line(feed, settings, &mut self.bytes);
    }
}
