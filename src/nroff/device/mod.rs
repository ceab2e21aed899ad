//! What the engine asks of the machine that it formats for.
//!
//! A device measures its characters, and turns placed lines into bytes. It knows nothing of the language.
//! The terminal is here, and the typesetter is in `troff`.

mod fitter;
mod mounted;
mod outlet;
mod size;
mod terminal;
#[cfg(test)]
mod tests;

pub use self::fitter::{Bounds, Fitter};
pub use self::mounted::{MountedFonts, Spacing};
pub use self::outlet::Outlet;
pub use self::size::Size;
pub use self::terminal::{Terminal, TerminalOptions};
#[cfg(test)]
pub use self::tests::Proportional;
use super::vocabulary::{Axis, Cell, Font, Gaps, Length, Style, Translation};

/// The measures that do not change with the type.
#[derive(Clone, Copy, Debug)]
pub struct Metrics {
    /// Whether this is nroff or troff.
    pub is_terminal: bool,
    /// Whether the output is ASCII, which `\n(.A` tells.
    pub is_ascii: bool,
    /// The resolution.
    pub inch: Length,
    pub horizontal_step: Length,
    pub vertical_step: Length,
    /// The step of `\v`, which is finer if the device finds places for motions that its machine cannot make.
    pub local_vertical_step: Length,
    /// Where the carriage ends, if the page is to be kept within that. The formatter of 1979 did not know.
    pub right_margin: Option<Length>,
    /// The step in which spaces are widened to adjust a line.
    pub adjust_step: Length,
    /// The size that a document begins with. The next two fields are such starting values too.
    pub size: Size,
    pub page_offset: Length,
    /// The number of tab stops, and the distance between them.
    pub tab_stops: (usize, Length),
    /// The width of a letter, on a device where font and size make no difference to any width.
    pub pitch: Option<Length>,
}

impl Metrics {
    /// The least that the device can move along `axis`.
    pub fn step(&self, axis: Axis) -> Length {
        match axis {
            Axis::Across => self.horizontal_step,
            Axis::Down => self.vertical_step,
        }
    }

    /// The same for a motion within a line.
    pub fn local_step(&self, axis: Axis) -> Length {
        if axis == Axis::Down { self.local_vertical_step } else { self.horizontal_step }
    }

    /// The nearest distance that the device can move.
    pub fn quantise(&self, distance: Length, axis: Axis) -> Length {
        distance.rounded_to(self.step(axis))
    }
}

/// How far the paper moves around a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Feed {
    /// The distance from the line before.
    pub before: Length,
    pub after: Length,
}

/// What is in force as a line ends. A typesetter measures the line again by it.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub fonts: &'a MountedFonts,
    pub style: Style,
    pub optional_hyphen: u8,
    /// A terminal ignores this, because its line begins with a motion to the offset.
    pub page_offset: Length,
    pub has_fast_paths: bool,
}

/// What comes of a stop between pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// The machine waits by itself, or there is none.
    GoOn,
    /// The machine waits by itself, and the operator is told so in these words.
    Announce(&'static str),
    WaitForPaper,
}

/// How a job has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// The job has ended with its last page.
    Complete,
    /// The job has ended in the middle of a page.
    Aborted,
    /// The paper is to stay where it is.
    Halted,
}

pub trait Device {
    fn metrics(&self) -> Metrics;

    /// The width of a character, on a device that has a pitch. Any other goes by the [`MountedFonts`].
    fn fixed_width(&self, _code: u8) -> Length {
        Length::ZERO
    }

    /// Whether its own form of a special character is better than to spell that in ASCII.
    fn has_glyph(&self, _code: u8) -> bool {
        true
    }

    /// Whether `.ul` underlines this character. If not, it is left in roman among the underlined ones.
    fn can_underline(&self, _code: u8) -> bool {
        true
    }

    /// Tells a device that has no italics which font it is to underline.
    fn set_underline_font(&mut self, _font: Font) {}

    /// `.fp` has put another font in a position.
    fn note_mounted(&mut self, _position: Font, _name: &str) {}

    /// The bytes that come before all others, unless the output is piped.
    fn start(&self) -> &[u8] {
        &[]
    }

    /// Adds a character or a motion to the line in hand.
    fn put(&mut self, cell: Cell);

    /// The fast path for [`Self::put`]: puts words from the start of `cells`, and tells how many cells it took.
    ///
    /// The cells are not yet translated, and the spaces between two words are yet to become one motion, wider
    /// by their padding. The last cells are there only to fill a [`Window`](super::vocabulary::window::Window).
    fn put_words(&mut self, _cells: &[Cell], _translation: &Translation, _gaps: &mut Gaps) -> usize {
        0
    }

    /// The fast path for putting each of `cells`, which are translated and spaced already.
    fn put_all(&mut self, cells: &[Cell]) {
        cells.iter().for_each(|&cell| self.put(cell));
    }

    /// Whether the line in hand uses up the space that `\x` has asked for. If not, the next line gets it.
    fn takes_extra_space(&self) -> bool {
        true
    }

    /// What the line in hand needs beyond its usual spacing. Only a device that has a right margin is asked.
    fn space_needed(&mut self, _settings: Settings) -> Feed {
        Feed::default()
    }

    /// Forgets the line in hand. A device that has a right margin is given those of unwanted pages too, so that every
    /// page has the same lines whichever are printed.
    fn discard_line(&mut self) {}

    /// Prints the line in hand, which may be blank.
    fn end_line(&mut self, feed: Feed, settings: Settings, output: &mut Vec<u8>);

    /// This is called after the last line of a page.
    fn end_page(&mut self, _length: Length, _output: &mut Vec<u8>) {}

    /// Passes on bytes that are already in the machine's code.
    fn copy(&mut self, bytes: &[u8], output: &mut Vec<u8>) {
        output.extend_from_slice(bytes);
    }

    /// Gives up any bytes that it is holding back.
    fn flush(&mut self, _output: &mut Vec<u8>) {}

    /// Stops between two pages, as `-s` asks.
    fn pause(&mut self, _fonts: &MountedFonts, _output: &mut Vec<u8>) -> Pause {
        Pause::GoOn
    }

    fn finish(&mut self, end: End, output: &mut Vec<u8>);

    /// Whether the character has been put, and could not be printed.
    fn has_left_out(&self, _code: u8) -> bool {
        false
    }
}
