//! A short cut for macros that are called again and again: each line is parsed once, and kept as a step.
//!
//! nroff has no grammar that holds for certain, for any argument may change how the rest of its line is read.
//! So a step is only the likely reading of its line. Before it changes anything, it checks that what it
//! interpolates is harmless. If not, it declines, and the reader takes the line as it takes any other.
//!
//! | Module | Job |
//! |---|---|
//! | `step` | the kinds of line that are known |
//! | `parse` | from a line to its step |
//! | `values` | works out a step's numbers, conditions and texts, or declines |
//! | `obey` | takes one step after another |

mod obey;
mod parse;
mod step;
mod values;

use std::cell::{self, OnceCell};

use self::step::Step;
use super::body::Body;
use super::requests::RequestSet;

/// To parse a line costs more than to read it, and most macros of a short document are hardly used.
const READINGS_UNPREPARED: u8 = 7;
/// In cells. To parse a block in a block in a block takes time out of proportion.
const LONGEST_PREPARED: usize = 4096;

/// The steps of one macro.
#[derive(Default)]
pub struct Steps {
    readings: cell::Cell<u8>,
    script: OnceCell<Box<Script>>,
}

struct Script {
    /// One for each line and each branch, in the order of the text.
    steps: Vec<Step>,
    /// For each cell, the number of the step that begins there, if any does.
    numbers: Vec<u16>,
    requests: RequestSet,
}

impl Script {
    const NO_STEP: u16 = u16::MAX;

    fn new(body: &Body) -> Self {
        let codes: Vec<u8> = body.cells().iter().map(|cell| cell.bare_code().unwrap_or(0)).collect();
        let mut script =
            Self { steps: Vec::new(), numbers: vec![Self::NO_STEP; codes.len()], requests: RequestSet::NONE };
        let mut at = 0;
        while at < codes.len() {
            let (step, request) = parse::step(&codes, at);
            script.numbers[at] = script.steps.len() as u16;
            script.requests.extend(request);
            at = step.next;
            script.steps.push(step);
        }
        script
    }

    /// The steps from that place on. There are none unless one begins just there.
    #[inline(always)]
    fn steps_from(&self, at: usize) -> &[Step] {
        self.numbers.get(at).and_then(|&number| self.steps.get(number.into()..)).unwrap_or_default()
    }
}

/// The cells that may still be prepared. Steps are larger than their text, and no limit counts them.
pub struct Allowance(usize);

impl Default for Allowance {
    fn default() -> Self {
        Self(1 << 18)
    }
}

impl Allowance {
    /// Counts a call of `body`, and prepares it once it has been called often enough.
    #[inline(always)]
    pub fn note_call(&mut self, body: &Body) {
        let readings = body.steps.readings.get();
        if readings <= READINGS_UNPREPARED {
            body.steps.readings.set(readings + 1);
            if readings == READINGS_UNPREPARED {
                self.prepare(body);
            }
        }
    }

    #[cold]
    fn prepare(&mut self, body: &Body) {
        if body.cells().len() <= LONGEST_PREPARED
            && let Some(rest) = self.0.checked_sub(body.cells().len())
        {
            self.0 = rest;
            body.steps.script.get_or_init(|| Box::new(Script::new(body)));
        }
    }
}
