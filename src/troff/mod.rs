//! troff: the formatter of [`nroff`], with the Graphic Systems C/A/T typesetter as its device.
//!
//! | Module | Job |
//! |---|---|
//! | `typesetter` | the device: sets each line, a size at a time, from its nearer end |
//! | `carriage` | the codes that select a character, move to it and flash it |
//! | `fast` | its fast path: runs of characters that need no more than an escape and a flash |
//! | `preview` | the device of `-a`: the text in ASCII |

mod carriage;
mod fast;
mod options;
mod preview;
mod typesetter;

use std::io::{self, Write};

pub use self::options::Options;
use self::preview::Preview;
use self::typesetter::Typesetter;
use crate::charset::fonts::INCH;
use crate::host::Host;
use crate::host::message::{Message, Status};
use crate::nroff;
use crate::nroff::device::{Bounds, Metrics, Size};
use crate::nroff::vocabulary::Length;
use crate::source::input::Input;

pub(crate) const METRICS: Metrics = Metrics {
    is_terminal: false,
    is_ascii: false,
    inch: Length(INCH),
    horizontal_step: Length(1),
    vertical_step: Length(3),
    local_vertical_step: Length(3),
    right_margin: None,
    adjust_step: Length(1),
    size: Size::at_least(10),
    // With the carriage's own margin, one inch.
    page_offset: Length(INCH - carriage::MARGIN.0),
    tab_stops: (15, Length(INCH / 2)),
    pitch: None,
};

pub(crate) const BOUNDS: Bounds =
    Bounds { right_margin: Length(carriage::REACH as i16), has_half_lines: true };

/// A font that `.fp` has mounted. The codes do not tell of it: the operator was asked to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FontChange {
    /// How many bytes of the output come before it.
    pub offset: usize,
    /// The font's position, counted from 1.
    pub position: usize,
    pub name: String,
}

/// Formats `inputs` one after another, or the standard input if there are none.
///
/// What is wrong with the document goes to the host and into the status. Only a failure to write is an error.
pub fn run(
    inputs: &[Input],
    options: &Options,
    host: &mut dyn Host,
    output: &mut dyn Write,
) -> io::Result<Status> {
    run_noting_fonts(inputs, options, host, output).map(|(status, _)| status)
}

pub(crate) fn run_noting_fonts(
    inputs: &[Input],
    options: &Options,
    host: &mut dyn Host,
    output: &mut dyn Write,
) -> io::Result<(Status, Vec<FontChange>)> {
    if options.is_preview() {
        let (status, _) = nroff::run_on(inputs, &mut Preview::default(), options.formatter(), host, output)?;
        return Ok((status, Vec::new()));
    }
    let mut typesetter = Typesetter::new(options.machine);
    let (status, _) = nroff::run_on(inputs, &mut typesetter, options.formatter(), host, output)?;
    if typesetter.has_stopped() && options.machine.announces_stops {
        host.report(Message::verbatim("Troff finished.\n"));
    }
    Ok((status, typesetter.into_font_changes()))
}
