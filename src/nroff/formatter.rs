//! The formatter's parts, and the loop that takes one input line after another.

use std::io::{self, Write};
use std::rc::Rc;

use super::alphabet::{Alphabet, Plain};
use super::body::Body;
use super::budget::Budget;
use super::cell::{Cell, code};
use super::ending::Ending;
use super::environment::{Environment, Environments};
use super::fill::Filler;
use super::hyphenation::Hyphenator;
use super::input::{Call, Files, InputStack};
use super::macros::{Macros, Meaning};
use super::name::Name;
use super::options::Options;
use super::output::Typist;
use super::page::{Levels, Page};
use super::prepared::Allowance;
use super::read::Reader;
use super::registers::Registers;
use super::requests::Control;
use crate::host::{Host, Policy};
use crate::input::Input;
use crate::limits::{Limit, Work};
use crate::message::{Message, Status};
use crate::termtab::{Metrics, Termtab};

/// Why the work in hand was dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The input has ended, or is to be taken as ended. The last page is still to be finished.
    EndOfInput,
    /// The last page is out.
    Finished,
    /// Nothing more is to be typed.
    Halted,
}

pub type Flow<T = ()> = Result<T, Stop>;

pub struct Formatter<'a> {
    pub host: &'a mut dyn Host,
    pub options: &'a Options,
    pub policy: Policy,
    pub metrics: Metrics,
    pub budget: Budget,

    pub files: Files,
    pub input: InputStack,
    pub reader: Reader,
    pub alphabet: Alphabet<'a>,

    pub macros: Macros,
    pub preparation: Allowance,
    pub registers: Registers,
    pub control: Control,

    pub env: Environment,
    pub environments: Environments,
    pub filler: Filler,
    pub hyphenator: Hyphenator,

    pub page: Page,
    pub levels: Levels,
    pub typist: Typist<'a>,
    pub ending: Ending,
}

impl<'a> Formatter<'a> {
    pub fn new(
        inputs: &[Input],
        table: &'a Termtab,
        options: &'a Options,
        host: &'a mut dyn Host,
        output: &'a mut dyn Write,
    ) -> Self {
        let (policy, mut metrics) = (host.policy(), table.metrics);
        if options.spaces_evenly {
            metrics.adjust_step = metrics.horizontal_step;
        }
        let env = Environment::new(&metrics);
        let mut registers = Registers::new();
        for &(name, value) in &options.registers {
            registers.get(name).value = value;
        }
        registers.set_date(options.date);
        Self {
            host,
            options,
            policy,
            metrics,
            budget: Budget::new(Work::new(&policy.limits)),
            files: Files::new(inputs, options.then_standard_input),
            input: InputStack::new(),
            reader: Reader::default(),
            alphabet: Alphabet::new(table),
            macros: Macros::new(),
            preparation: Allowance::default(),
            registers,
            control: Control::default(),
            environments: Environments::new(&env),
            env,
            filler: Filler::default(),
            hyphenator: Hyphenator::default(),
            page: Page::new(options),
            levels: Levels::new(),
            typist: Typist::new(table, options, output),
            ending: Ending::default(),
        }
    }

    pub fn run(mut self) -> io::Result<Status> {
        let mut progress = self.options.package.as_ref().map_or(Ok(()), |name| self.load_package(name));
        loop {
            progress = match progress {
                Ok(()) => self.input_line(),
                Err(Stop::EndOfInput) => self.wind_up(),
                Err(stop) => break self.close(stop),
            };
        }
    }

    #[inline(always)]
    pub fn begin_line(&mut self) {
        (self.reader.at_line_end, self.reader.keeps_line, self.control.suppresses_break) =
            (false, false, false);
    }

    /// Takes one line, or what a trap has left of one.
    #[inline]
    fn input_line(&mut self) -> Flow {
        self.begin_line();
        self.obey_prepared_lines()?;
        if self.is_ejection_due() {
            return self.resume_ejection();
        }
        if !self.input.is_mid_line() && !self.control.has_literal_lines() {
            if let Some((control, name)) = self.take_control_and_name() {
                return self.control_line(control, |_| Ok(Some(name)));
            }
            let is_text = |first: Cell| !first.is(self.env.control) && !first.is(self.env.no_break_control);
            if self.peek(Plain::IN_NAME).is_some_and(is_text) && self.is_ready_for_words() {
                return self.words_line();
            }
        }
        let first = self.next()?;
        if !self.input.is_mid_line() && !self.control.take_literal_line(self.input.depth()) {
            if first.is(code::TRANSPARENT) {
                return self.transparent_line();
            }
            if first.is(self.env.control) || first.is(self.env.no_break_control) {
                return self.control_line(first, Self::find_name);
            }
        }
        self.input.unread(first);
        self.text_line()
    }

    #[inline(always)]
    fn control_line(&mut self, control: Cell, name: impl FnOnce(&mut Self) -> Flow<Option<Name>>) -> Flow {
        self.control.suppresses_break = control.is(self.env.no_break_control);
        if let Some(name) = name(self)? {
            self.invoke(name)?;
        }
        self.discard_line()
    }

    fn find_name(&mut self) -> Flow<Option<Name>> {
        let mut cell = Cell::SPACE;
        while cell.is(b' ') || cell.is(b'\t') {
            cell = self.copying(Self::next)?;
        }
        self.input.unread(cell);
        self.read_name()
    }

    /// Runs a request, or calls a macro with the rest of the line for its arguments.
    #[inline(always)]
    pub fn invoke(&mut self, name: Name) -> Flow {
        match self.macros.meaning(name) {
            Some(&Meaning::Request(request)) => {
                request(self)?;
                self.cut_off_orphans();
                Ok(())
            }
            Some(Meaning::Text(body)) => {
                let body = Rc::clone(body);
                self.call_macro(body)
            }
            None => Ok(()),
        }
    }

    /// Tells whoever is reading a macro that has just been removed. False if there was none.
    #[inline(always)]
    pub fn cut_off_orphans(&mut self) -> bool {
        let has_orphans = self.macros.has_orphans();
        if has_orphans {
            self.macros.take_orphans().iter().for_each(|orphan| self.input.cut_off(orphan));
        }
        has_orphans
    }

    /// Makes a trap's macro the next thing to be read. False if `name` is no macro.
    pub fn spring(&mut self, name: Name) -> Flow<bool> {
        let Some(body) = self.macros.text(name).cloned() else { return Ok(false) };
        self.discard_line()?;
        self.enter_macro(body, self.input.arguments.begin_call()).map(|()| true)
    }

    #[inline(always)]
    pub fn enter_macro(&mut self, body: Rc<Body>, call: Call) -> Flow {
        self.preparation.note_call(&body);
        self.enter(body, call)
    }

    #[inline(never)]
    pub fn enter(&mut self, body: Rc<Body>, call: Call) -> Flow {
        const CALL: usize = 10;
        if self.input.depth() >= self.policy.limits.nesting {
            return Err(self.exceed(Limit::Nesting));
        }
        self.spend(CALL + body.cells().len())?;
        self.input.push(body, call);
        Ok(())
    }

    /// Tells the user about the line that has been reached.
    #[cold]
    pub fn report(&mut self, message: Message) -> Flow {
        let place = message.summary.as_ref().and_then(|_| self.place());
        let length = message.original.as_ref().map_or(0, Vec::len);
        self.host.report(message.at(place));
        self.spend(Work::SYSTEM_CALL + length)
    }

    /// Reports after sending what has been typed, so that a terminal shows the two in order.
    pub fn interrupt_with(&mut self, message: Message) -> Flow {
        self.typist.outlet.flush()?;
        self.report(message)
    }
}
