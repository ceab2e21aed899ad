//! The fast path for macros that are called again and again: each line is parsed once, and cached as a step.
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
//! | `run` | takes one step after another |

mod parse;
mod run;
mod step;
mod values;

use std::cell::RefCell;
use std::rc::Rc;

use self::parse::Syntax;
use self::step::Step;
use crate::nroff::stores::{Body, Cached, Macros, Stores};
use crate::nroff::vocabulary::Cell;

/// Parsing a line costs more than reading it, and most macros of a short document are hardly used.
const CALLS_BEFORE_COMPILING: u32 = 7;
/// The longest macro that is compiled, in cells. The time to parse nested blocks grows faster than their length.
const LONGEST_COMPILED: usize = 4096;
/// The most cells that are compiled for one document. Steps are larger than their text, and no other limit counts them.
const MOST_COMPILED: usize = 1 << 18;

/// The steps of one macro.
struct Script {
    /// One for each line and each branch, in the order of the text.
    steps: Vec<Step>,
    /// For each cell, the number of the step that begins there, if any does.
    numbers: Vec<u16>,
    /// The steps hold until a request is next removed or renamed.
    request_changes: u64,
}

impl Script {
    const NO_STEP: u16 = u16::MAX;

    fn new(body: &Body, stores: &mut Stores) -> Self {
        let codes: Vec<u8> = body.cells().iter().map(|cell| cell.bare_code().unwrap_or(0)).collect();
        let (mut steps, mut numbers, mut at) = (Vec::new(), vec![Self::NO_STEP; codes.len()], 0);
        let (dialect, macros) = (*stores.dialect(), &stores.macros);
        let syntax = Syntax { body: &codes, dialect, macros, names: RefCell::new(&mut stores.names) };
        while at < codes.len() {
            let step = syntax.step(at);
            (numbers[at], at) = (steps.len() as u16, step.next);
            steps.push(step);
        }
        Self { steps, numbers, request_changes: macros.request_changes() }
    }

    /// The steps from that place on. There are none unless one begins just there.
    fn steps_from(&self, at: usize) -> &[Step] {
        self.numbers.get(at).and_then(|&number| self.steps.get(number.into()..)).unwrap_or_default()
    }
}

#[derive(Default)]
pub struct Cache {
    scripts: Vec<Rc<Script>>,
    cells_compiled: usize,
    /// This buffer is reused, so that a step allocates nothing.
    text: Vec<Cell>,
}

impl Cache {
    /// Counts a call of `body`, and compiles it once it has been called often enough.
    #[inline]
    pub fn note_call(&mut self, body: &Body, stores: &mut Stores) {
        match body.cached() {
            Cached::NotYet(CALLS_BEFORE_COMPILING) => self.compile(body, stores),
            Cached::NotYet(calls) => body.set_cached(Cached::NotYet(calls + 1)),
            Cached::At(_) | Cached::Never => {}
        }
    }

    #[cold]
    fn compile(&mut self, body: &Body, stores: &mut Stores) {
        let length = body.cells().len();
        let has_room = length <= LONGEST_COMPILED && self.cells_compiled + length < MOST_COMPILED;
        if !has_room || !stores.characters.has_fast_paths() {
            return body.set_cached(Cached::Never);
        }
        self.cells_compiled += length + 1;
        body.set_cached(Cached::At(self.scripts.len() as u32));
        self.scripts.push(Rc::new(Script::new(body, stores)));
    }

    fn script(&self, body: &Body, macros: &Macros) -> Option<Rc<Script>> {
        let Cached::At(place) = body.cached() else { return None };
        let script = &self.scripts[place as usize];
        if script.request_changes != macros.request_changes() {
            body.set_cached(Cached::default());
            return None;
        }
        Some(Rc::clone(script))
    }
}
