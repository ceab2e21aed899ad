//! The whole pipeline in one process: tbl, neqn, nroff and col, as far as a document needs them.

mod survey;

use std::io::{self, Write};
use std::sync::Arc;

pub(crate) use survey::control_line;

use crate::col::{self, Col};
use crate::host::{Asker, Host};
use crate::input::{Input, Source, Text, built_in};
use crate::limits::Limit;
use crate::message::{Message, Status};
use crate::termtab::Termtab;
use crate::{neqn, nroff, tbl};

/// A document's files, read and decoded.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) files: Vec<Arc<Text>>,
}

/// The stages that a document goes through beside nroff.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Plan {
    /// tbl.
    pub tables: bool,
    /// neqn.
    pub equations: bool,
    /// The names of `/usr/pub/eqnchar` are defined for neqn.
    pub eqnchar: bool,
    /// What follows `-m`. A package in nroff's own options comes before it.
    pub package: Option<String>,
    /// col, with these flags.
    pub col: Option<col::Options>,
}

impl Document {
    /// Reads `inputs`, or the standard input. On failure the host has been told why.
    pub fn read(inputs: &[Input], host: &mut dyn Host) -> Result<Self, Status> {
        let mut room = host.policy().limits.stored_text;
        let inputs = if inputs.is_empty() { &[Input::Standard] } else { inputs };
        let files = inputs.iter().map(|input| read_file(input, host, &mut room).map(Arc::new));
        Ok(Self { files: files.collect::<Result<_, _>>()? })
    }

    /// What messages call its first file.
    pub fn name(&self) -> String {
        self.files.first().map(|file| file.place(1).file().to_owned()).unwrap_or_default()
    }

    /// What the document shows that it needs. The host supplies any files that it reads with `.so`.
    pub fn plan(&self, host: &mut dyn Host) -> Plan {
        survey::plan(self, host)
    }

    /// Formats the document. A stage that fails ends the pipeline, and gives the status.
    pub fn format(
        &self,
        plan: &Plan,
        table: &Termtab,
        options: &nroff::Options,
        host: &mut dyn Host,
        output: &mut dyn Write,
    ) -> io::Result<Status> {
        let mut inputs: Vec<Input> = self.files.iter().cloned().map(Input::Text).collect();
        let options = options.or_package(plan.package.as_deref());
        let eqnchar = plan.eqnchar.then(|| Input::File(built_in::EQNCHAR.into()));
        let preprocessed = (|| {
            if plan.tables {
                inputs = stage(host, |host, text| tbl::run(&inputs, &tbl::Options::default(), host, text))?;
            }
            if plan.equations {
                inputs.splice(..0, eqnchar);
                inputs = stage(host, |host, text| neqn::run(&inputs, &neqn::Options::default(), host, text))?;
            }
            Ok(())
        })();
        match (preprocessed, plan.col) {
            (Err(status), _) => Ok(status),
            (Ok(()), None) => nroff::run(&inputs, table, &options, host, output),
            (Ok(()), Some(flags)) => {
                let mut filtered = ThroughCol { col: Col::new(flags), output };
                let status = nroff::run(&inputs, table, &options, host, &mut filtered)?;
                filtered.col.finish(output).and_then(|()| output.flush()).map(|()| status)
            }
        }
    }
}

/// Runs a preprocessor into memory, which fails only by being full.
fn stage(
    host: &mut dyn Host,
    run: impl FnOnce(&mut dyn Host, &mut Text) -> io::Result<Status>,
) -> Result<Vec<Input>, Status> {
    let mut text = Text::within(host.policy().limits.stored_text);
    match run(host, &mut text) {
        Ok(Status::SUCCESS) => Ok(vec![Input::Text(Arc::new(text))]),
        Ok(status) => Err(status),
        Err(_) => Err(too_much(host)),
    }
}

fn too_much(host: &mut dyn Host) -> Status {
    host.report(host.policy().limits.exceeded(Limit::StoredText));
    Status::LIMIT
}

/// A last line gets its newline, without which the 1979 programs would lose some of it.
fn read_file(input: &Input, host: &mut dyn Host, room: &mut usize) -> Result<Text, Status> {
    let mut source = Source::open(input, host, Asker::User).map_err(|error| {
        host.report(Message::new(format!("cannot open {}: {error}", input.name())));
        Status::UNREADABLE
    })?;
    let mut bytes = Vec::new();
    while let piece @ [_, ..] = source.upcoming(host) {
        let length = piece.len();
        bytes.extend(piece);
        source.advance(length);
        *room = room.checked_sub(length).ok_or_else(|| too_much(host))?;
    }
    bytes.extend(bytes.last().filter(|&&last| last != b'\n').map(|_| b'\n'));
    if source.has_failed() { Err(Status::UNREADABLE) } else { Ok(Text::new(&input.name(), bytes)) }
}

struct ThroughCol<'a> {
    col: Col,
    output: &'a mut dyn Write,
}

impl Write for ThroughCol<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.col.feed(bytes, self.output).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
