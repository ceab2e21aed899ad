//! troff's flags.

use crate::charset::units::leading_number;
use crate::nroff::{self, Date, FlagError};

/// What the flags say about the machine.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct MachineOptions {
    /// `-f`: the paper is not run out at the end, nor the machine stopped.
    pub leaves_paper: bool,
    /// `-g`: the output is for the computer centre's GCOS system, which ran the machine itself.
    pub is_for_gcos: bool,
    /// `-x` or `-p`: a line is set in one pass, however often its size changes.
    pub sets_in_one_pass: bool,
    /// `-p`: all characters are flashed at this size, to save time.
    pub forced_points: Option<i16>,
    /// `-S`: the operator is told each time that the machine stops.
    pub announces_stops: bool,
}

/// How to format for the typesetter.
#[derive(Clone, Debug)]
pub struct Options {
    formatter: nroff::Options,
    pub(super) machine: MachineOptions,
    is_preview: bool,
    names_output: bool,
}

/// Keeps the date, the edition, and the flags that the two formatters share.
impl From<nroff::Options> for Options {
    fn from(options: nroff::Options) -> Self {
        let formatter = options.without_table();
        Self { formatter, machine: MachineOptions::default(), is_preview: false, names_output: false }
    }
}

impl Options {
    /// The options of `troff -t`.
    pub fn new(date: Date) -> Self {
        nroff::Options::new(date).into()
    }

    /// Takes one of the original's flags, such as `-ms`, `-o3-5`, `-a` or `-p10`.
    pub fn apply_flag(&mut self, flag: &str) -> Result<(), FlagError> {
        let machine = &mut self.machine;
        match flag.as_bytes() {
            [b'-', b't', ..] => self.names_output = true,
            [b'-', b'a', ..] => self.set_preview(),
            [b'-', b'z', ..] => {
                self.set_preview();
                self.formatter.set_silent(true);
            }
            [b'-', b'g', ..] => {
                (machine.is_for_gcos, self.names_output) = (true, true);
                self.formatter.stop_before_each_page();
            }
            [b'-', b'f', ..] => machine.leaves_paper = true,
            [b'-', b'x', ..] => machine.sets_in_one_pass = true,
            [b'-', b'p', points @ ..] => {
                machine.sets_in_one_pass = true;
                machine.forced_points = Some(leading_number(points)).filter(|&points| points != 0);
            }
            [b'-', b'S', ..] => machine.announces_stops = true,
            // `-w` made the original wait until the typesetter was free.
            [b'-', b'w', ..] => {}
            [b'-', b'T' | b'e' | b'h', ..] => return Err(FlagError::Unknown(flag.to_owned())),
            _ => self.formatter.apply_flag(flag)?,
        }
        Ok(())
    }

    /// Writes the text in ASCII in place of the typesetter's codes, as `-a` does.
    pub fn set_preview(&mut self) {
        (self.is_preview, self.names_output) = (true, true);
    }

    /// Whether `-t`, `-a`, `-z` or `-g` has been given. Without any, the original opened the typesetter itself.
    pub fn names_output(&self) -> bool {
        self.names_output
    }

    /// Whether the output is text, and not the typesetter's codes.
    pub fn is_preview(&self) -> bool {
        self.is_preview
    }

    pub(super) fn formatter(&self) -> &nroff::Options {
        &self.formatter
    }
}
