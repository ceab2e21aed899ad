//! The device's bytes on their way out, through the pipe of `.pi` if there is one.

use std::io::{self, Write};

use crate::col::Col;
use crate::host::Filter;
use crate::nroff::vocabulary::{Flow, Stop};

enum Pipe {
    None,
    Col(Box<Col>),
    /// The program gets all of the output at the end.
    Program(Filter, Vec<u8>),
}

pub struct Outlet<'a> {
    bytes: Vec<u8>,
    output: &'a mut dyn Write,
    /// The device's start codes, until they have been sent.
    start: Option<Vec<u8>>,
    is_silent: bool,
    pipe: Pipe,
    failure: Option<io::Error>,
}

impl<'a> Outlet<'a> {
    const CAPACITY: usize = 32 << 10;
    /// The original had begun to send once it had this much, and then it was too late for a pipe (V7 n2.c, casepi).
    const CAPACITY_IN_1979: usize = 512;

    pub fn new(output: &'a mut dyn Write, start: &[u8], is_silent: bool) -> Self {
        Self {
            bytes: Vec::new(),
            output,
            start: Some(start.to_vec()),
            is_silent,
            pipe: Pipe::None,
            failure: None,
        }
    }

    /// Where bytes are added to be sent.
    pub fn buffer(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    pub fn can_pipe(&self) -> bool {
        self.start.is_some() && self.bytes.len() < Self::CAPACITY_IN_1979
    }

    /// Sends the output through col. Like any pipe, it never gets the start codes.
    pub fn pipe_to_col(&mut self) {
        (self.pipe, self.start) = (Pipe::Col(Box::default()), None);
    }

    pub fn pipe_to(&mut self, filter: Filter) {
        (self.pipe, self.start) = (Pipe::Program(filter, Vec::new()), None);
    }

    pub fn discard_unsent(&mut self) {
        self.bytes.clear();
    }

    #[inline]
    pub fn send_if_full(&mut self) -> Flow {
        if self.bytes.len() >= Self::CAPACITY { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Flow {
        if self.failure.is_none() && !self.is_silent {
            self.failure = self.write().err();
        }
        self.bytes.clear();
        if self.failure.is_some() { Err(Stop::Halted) } else { Ok(()) }
    }

    fn write(&mut self) -> io::Result<()> {
        self.output.write_all(&self.start.take().unwrap_or_default())?;
        match &mut self.pipe {
            Pipe::None => self.output.write_all(&self.bytes)?,
            Pipe::Col(col) => col.feed(&self.bytes, self.output)?,
            Pipe::Program(_, gathered) => gathered.extend(&self.bytes),
        }
        self.output.flush()
    }

    pub fn close(mut self) -> io::Result<()> {
        let _ = self.flush();
        match (self.failure, self.pipe) {
            (Some(error), _) => return Err(error),
            (None, Pipe::None) => {}
            (None, Pipe::Col(col)) => col.finish(self.output)?,
            (None, Pipe::Program(filter, gathered)) => self.output.write_all(&filter(gathered)?)?,
        }
        self.output.flush()
    }
}
