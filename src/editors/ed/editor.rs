//! The editor's loop, and what it does when a command stops short.

use std::collections::HashMap;
use std::ffi::OsString;
use std::io::{self, Write};
use std::sync::atomic::Ordering;

use super::buffer::{Buffer, Span};
use super::input::Input;
use super::output::Style;
use super::stop::{Flow, Stop};
use crate::editors::editing::{self, Room, explanation};
use crate::editors::regex::{Regex, Source};
use crate::host::message::{Message, Status};
use crate::host::{Host, Policy};

pub struct Editor<'a> {
    pub host: &'a mut dyn Host,
    pub policy: Policy,
    pub input: Input,
    pub output: &'a mut dyn Write,
    pub buffer: Buffer,
    /// The current line.
    pub dot: usize,
    /// The name that `e`, `r` and `w` take if they are given none.
    pub file_name: Vec<u8>,
    /// How much ed has written to each file. The key is the last part of its name, since many paths lead to one file.
    pub bytes_written: HashMap<OsString, usize>,
    /// What an empty pattern stands for.
    pub regex: Option<Regex>,
    /// How to print the current line afterwards, if the running command ended in `p` or `l`.
    pub print_after: Option<Style>,
    /// Whether ed prints counts, and warns before changes are thrown away.
    pub is_verbose: bool,
    status: Status,
}

impl<'a> Editor<'a> {
    pub fn new(host: &'a mut dyn Host, output: &'a mut dyn Write, is_verbose: bool) -> Self {
        let policy = host.policy();
        Self {
            input: Input::new(host),
            host,
            policy,
            output,
            buffer: Buffer::new(Room::new(&policy.limits)),
            dot: 0,
            file_name: Vec::new(),
            bytes_written: HashMap::new(),
            regex: None,
            print_after: None,
            is_verbose,
            status: Status::SUCCESS,
        }
    }

    pub fn run(mut self, file: Option<&[u8]>) -> io::Result<Status> {
        let mut outcome = file.map_or(Ok(()), |name| self.begin_with(name));
        loop {
            match self.settle(outcome) {
                Ok(true) => {}
                Ok(false) => return Ok(self.status),
                Err(error) => {
                    if self.buffer.is_changed {
                        self.rescue();
                    }
                    return Err(error);
                }
            }
            outcome = self.command().and_then(|is_command| if is_command { Ok(()) } else { self.quit() });
        }
    }

    /// Reads a command and obeys it. False at the end of the input, or of a list.
    pub fn command(&mut self) -> Flow<bool> {
        self.heed_signals()?;
        let span = self.addresses()?;
        let Some(letter) = self.input.take() else { return self.heed_signals().map(|()| false) };
        self.obey(letter, span)?;
        if let Some(style) = self.print_after.take() {
            self.print(Some(Span::of(self.dot)), style)?;
        }
        Ok(true)
    }

    pub fn heed_signals(&self) -> Flow {
        if self.input.is_signalled() { Err(Stop::Signal) } else { Ok(()) }
    }

    /// Tells the user how a command came out. False if ed is to end.
    fn settle(&mut self, outcome: Flow) -> io::Result<bool> {
        if self.input.signals.hang_up.load(Ordering::Relaxed) {
            if let Some(error) = self.input.overflow.take() {
                self.host.report(editing::endless("standard input", &error));
                self.status = Status::LIMIT;
            }
            self.rescue();
            // The terminal has most likely gone.
            let _ = self.output.flush();
            return Ok(false);
        }
        match outcome {
            Err(Stop::Quit) => return self.output.flush().map(|()| false),
            Err(Stop::OutputFailed(error)) => return Err(error),
            _ if self.input.signals.interrupt.swap(false, Ordering::Relaxed) => {
                self.input.drop_all();
                self.refuse(b"\n?", explanation("interrupted"))?;
            }
            Err(Stop::Refused { reply, reason }) => self.refuse(&reply, *reason)?,
            Err(Stop::Limit(limit)) => {
                self.status = Status::LIMIT;
                self.refuse(b"?", editing::exceeded(&self.policy.limits, limit))?;
            }
            Err(Stop::Endless(reason)) => {
                self.status = Status::LIMIT;
                self.refuse(b"?", *reason)?;
            }
            Ok(()) | Err(Stop::Signal) => self.output.flush()?,
        }
        Ok(true)
    }

    /// Tells the user that a command has failed. A script in a file is abandoned, so that it does not go on to write a
    /// text that is only half edited.
    fn refuse(&mut self, reply: &[u8], reason: Message) -> io::Result<()> {
        self.print_after = None;
        self.output.write_all(&[reply, b"\n"].concat()).and_then(|()| self.output.flush())?;
        if self.host.abandon_script() {
            self.host.report(reason.at(self.input.place()));
            self.input.drop_all();
        } else {
            self.host.report(reason);
            self.input.drop_command();
        }
        Ok(())
    }
}
