//! The main loop. It takes one input line after another, and acts on what the other layers hand back.
//!
//! A trap's macro is only pushed on the input. So whatever springs one returns here, and the loop comes back to
//! the rest of its work when the macro has been read.
//!
//! | Module | Job |
//! |---|---|
//! | `requests` | the table of requests, and each one's effect |
//! | `text` | carries a line of text from the reader to the filler |
//! | `vertical` | carries lines from the filler to the page, and acts on what is then due |
//! | `ending` | the end macro, the last line and the last page |
//! | `context` | what the reader may see |
//! | `compiled` | the fast path for the lines of macros that are called often |

mod compiled;
mod context;
mod ending;
mod requests;
mod text;
mod vertical;

use std::io::{self, Write};
use std::rc::Rc;

use self::compiled::Cache;
use self::ending::Ending;
pub use self::requests::{is_later_request, is_request};
use super::device::{Device, End, Outlet};
use super::fill::Filler;
use super::input::{Call, InputStack, Kind, System};
use super::options::Options;
use super::packages;
use super::page::Page;
use super::read::Reader;
use super::stores::{Body, Meaning, Role, Stores};
use super::vocabulary::{Budget, Cell, Flow, Name, Stop, code};
use crate::charset::SPECIALS;
use crate::host::Host;
use crate::host::message::{Message, Status};
use crate::source::input::Input;

/// Every layer but the reader, which is kept apart because it [looks at the others](context) as it reads.
struct Formatter<'a> {
    host: &'a mut dyn Host,
    options: &'a Options,
    budget: Budget,
    /// A bit for each kind of trouble that has been met.
    status: Status,
    outlet: Outlet<'a>,
    device: &'a mut dyn Device,
    stores: Stores,
    filler: Filler,
    page: Page,
    control: Control,
    ending: Ending,
    compiled: Cache,
}

/// What the main loop remembers from one line to the next.
#[derive(Default)]
struct Control {
    /// This line began with the no-break control character.
    suppresses_break: bool,
    /// The last advance sprang a trap, whose macro is now waiting to be read.
    trap_has_sprung: bool,
    /// The page is being ejected, from this depth in the input stack.
    ejection: Option<usize>,
    /// Spaces that began an input line, and wait for a trap to finish.
    leading_spaces: i16,
    /// For each `.ie`, whether its `.el` is to be obeyed.
    alternatives: Vec<bool>,
    /// The lines that `.li` has still to take as text, and how deep in macros it was.
    literal_lines: i16,
    literal_depth: usize,
    /// What `.blm` calls for an empty line.
    blank_line_macro: Option<Name>,
    /// The escape character that `.ecs` has saved.
    saved_escape: Option<Option<u8>>,
    /// These buffers are reused, so that a title allocates nothing.
    title: [Vec<Cell>; 3],
}

impl Control {
    /// Whether `.li` makes text of a line that is read at `depth`. It does not affect the lines of traps.
    #[inline]
    fn take_literal_line(&mut self, depth: usize) -> bool {
        let is_literal = self.literal_lines != 0 && depth <= self.literal_depth;
        self.literal_lines -= i16::from(is_literal);
        is_literal
    }
}

/// Formats `inputs` for any device.
pub fn run(
    inputs: &[Input],
    device: &mut dyn Device,
    options: &Options,
    host: &mut dyn Host,
    output: &mut dyn Write,
) -> io::Result<Status> {
    let last = (inputs.is_empty() || options.then_standard_input).then_some(Input::Standard);
    let reader = &mut Reader::new(InputStack::new(inputs.iter().cloned().chain(last), options.edition));
    let mut formatter = Formatter::new(device, options, host, output);
    let mut progress = options.package().map_or(Ok(()), |name| formatter.load_package(name, reader));
    loop {
        progress = match progress {
            Ok(()) => formatter.input_line(reader),
            Err(Stop::EndOfInput) => formatter.wind_up(reader),
            Err(stop) => break formatter.close(stop, reader),
        };
    }
}

impl<'a> Formatter<'a> {
    fn new(
        device: &'a mut dyn Device,
        options: &'a Options,
        host: &'a mut dyn Host,
        output: &'a mut dyn Write,
    ) -> Self {
        let mut stores = Stores::new(device, options.dialect(), options.uses_fast_paths);
        requests::define(&mut stores);
        for (name, value) in options.registers(device.metrics()) {
            stores.registers.entry(name).value = value;
        }
        if stores.dialect().has_more_registers {
            requests::later::predefine(&mut stores);
        }
        Self {
            budget: Budget::new(host.policy().limits),
            status: Status::SUCCESS,
            outlet: Outlet::new(output, device.start(), options.pages.is_silent),
            filler: Filler::default(),
            page: Page::new(options.pages.clone(), stores.metrics()),
            control: Control::default(),
            ending: Ending::default(),
            compiled: Cache::default(),
            host,
            options,
            device,
            stores,
        }
    }

    fn load_package(&mut self, name: &str, reader: &mut Reader) -> Flow {
        let package = packages::open(name, self.options.edition, self.host).map_err(|message| {
            self.host.report(message);
            self.status = Status::UNREADABLE;
            Stop::Halted
        })?;
        reader.input_mut().begin_with(package);
        Ok(())
    }

    fn begin_line(&mut self, reader: &mut Reader) {
        reader.begin_line();
        self.control.suppresses_break = false;
    }

    /// Takes one line, or what a trap has left of one.
    #[inline]
    fn input_line(&mut self, reader: &mut Reader) -> Flow {
        self.begin_line(reader);
        self.run_compiled_lines(reader)?;
        if self.is_ejection_due(reader) {
            return self.resume_ejection(reader);
        }
        let mut first = reader.peek(self)?;
        if self.stores.dialect().type_change_begins_text {
            let Some(text) = reader.first_after_type_change(first, self)? else { return Ok(()) };
            first = text;
        }
        if reader.input().is_mid_line() || self.control.take_literal_line(reader.input().depth()) {
            return self.text_line(first, reader);
        }
        let env = &self.stores.env;
        match first.code() {
            Some(code::TRANSPARENT) => reader.next(self).and_then(|_| self.transparent_line(reader)),
            Some(code::LOOP | code::CLOSE_BLOCK) if self.stores.dialect().has_more_requests => {
                requests::later::end_block(self, reader)
            }
            _ if env.begins_request(first) => {
                self.control.suppresses_break = first.is(env.character_for(Role::NoBreakControl));
                if let Some(name) = reader.request_name(self)? {
                    self.invoke(name, reader)?;
                }
                reader.discard_line(self)
            }
            _ => self.text_line(first, reader),
        }
    }

    /// Runs a request, or calls a macro with the rest of the line for its arguments.
    #[inline(always)]
    fn invoke(&mut self, name: Name, reader: &mut Reader) -> Flow {
        match self.stores.macros.meaning(name) {
            Some(&Meaning::Request(number)) => {
                requests::numbered(number).1(self, reader)?;
                self.cut_off_removed_macros(reader);
                Ok(())
            }
            Some(Meaning::Text(body)) => {
                let mut body = Rc::clone(body);
                // A document that calls an open diversion has most likely forgotten to end it.
                if self.page.is_in_long_diversion(name, &self.stores.macros) {
                    self.page.end_diversion(&mut self.stores);
                    body = self.stores.macros.text(name).cloned().unwrap_or(body);
                }
                let call = reader.arguments(self)?;
                self.enter_macro(name, body, call, reader)
            }
            None => Ok(()),
        }
    }

    /// Tells the input of any macro that has just been removed while it was being read. False if there was none.
    fn cut_off_removed_macros(&mut self, reader: &mut Reader) -> bool {
        let has_any = self.stores.macros.has_removed_in_use();
        if has_any {
            let removed = self.stores.macros.take_removed_in_use();
            removed
                .iter()
                .filter(|_| !self.stores.dialect().finishes_removed_macros)
                .for_each(|body| reader.input_mut().cut_off(body));
        }
        has_any
    }

    /// Makes a trap's macro the next thing to be read. False if `name` is no macro.
    fn spring(&mut self, name: Name, reader: &mut Reader) -> Flow<bool> {
        let Some(body) = self.stores.macros.text(name).cloned() else { return Ok(false) };
        reader.discard_line(self)?;
        self.enter_macro(name, body, reader.input().arguments().begin_call(), reader).map(|()| true)
    }

    #[inline(never)]
    fn enter_macro(&mut self, name: Name, body: Rc<Body>, call: Call, reader: &mut Reader) -> Flow {
        self.compiled.note_call(&body, &mut self.stores);
        reader.input_mut().enter(Kind::Macro(name), body, call, &mut self.budget)
    }

    fn close(mut self, stop: Stop, reader: &Reader) -> io::Result<Status> {
        if let Stop::Exceeded(limit) = stop {
            // The pages so far are worth having, and so is the message if they cannot be written.
            let _ = self.flush();
            self.host.report(self.budget.limits().exceeded(limit).at(reader.input().place()));
            self.status = Status::LIMIT;
        }
        let end = match stop {
            Stop::Finished => End::Complete,
            Stop::Aborted => End::Aborted,
            _ => End::Halted,
        };
        self.device.finish(end, self.outlet.buffer());
        if self.options.reports_missing {
            self.report_missing_characters();
        }
        self.outlet.close().map(|()| self.status)
    }

    fn report_missing_characters(&mut self) {
        let missing = SPECIALS.iter().filter(|&&(_, code, _)| self.device.has_left_out(code));
        let missing = missing.map(|(.., character)| character.to_string());
        let unknown = self.stores.unknown_characters().iter().map(|&name| self.stores.names.spelling(name));
        let unknown = unknown.map(|name| format!("\\[{}]", String::from_utf8_lossy(&name)));
        let names: Vec<String> = missing.chain(unknown).collect();
        if !names.is_empty() {
            self.host.report(Message::new(format!(
                "the machine lacks {}, which will be left out",
                names.join(" ")
            )));
        }
    }
}
