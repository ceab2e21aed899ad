//! Runs the stages of a plan, one after another.

use std::io::{self, Write};
use std::sync::Arc;

use super::{Document, Plan};
use crate::col::Col;
use crate::host::limits::Limit;
use crate::host::message::{Message, Status};
use crate::host::{self, Host};
use crate::neqn;
use crate::neqn::eqn;
use crate::nroff;
use crate::refer;
use crate::source::edition::Edition;
use crate::source::input::{Input, Text, built_in};
use crate::tbl;
use crate::termtab::Termtab;

/// What the formatter is to read. On failure the host has been told why.
pub fn preprocess(
    document: &Document,
    plan: &Plan,
    edition: Edition,
    host: &mut dyn Host,
) -> Result<Vec<Input>, Status> {
    let mut inputs = soelim_and_refer(document, plan, host)?;
    if plan.tables {
        let options = tbl::Options::default().for_edition(edition);
        let outcome = into_memory(host, |host, text| tbl::run(&inputs, &options, host, text));
        TBL.settle(outcome, plan.is_tbl_guessed, &mut inputs, host)?;
    }
    if plan.equations {
        let outcome = set_equations(&inputs, plan, edition, host);
        Stage { name: plan.equation_stage(), ..NEQN }.settle(
            outcome,
            plan.is_neqn_guessed,
            &mut inputs,
            host,
        )?;
    }
    Ok(inputs)
}

/// Runs the preprocessors only for what they tell the host. tbl goes on after a table that it rejects.
pub fn check_stages(document: &Document, plan: &Plan, host: &mut dyn Host) -> Result<(), Status> {
    let (mut inputs, edition) = (soelim_and_refer(document, plan, host)?, document.formatter.edition);
    if plan.tables {
        let checked = into_memory(host, |host, text| match edition {
            Edition::Later => tbl::run(&inputs, &tbl::Options::default().for_edition(edition), host, text),
            _ => tbl::check(&inputs, host, text),
        });
        inputs = vec![Input::Text(checked?)];
    }
    if plan.equations {
        set_equations(&inputs, plan, edition, host)?;
    }
    Ok(())
}

fn soelim_and_refer(document: &Document, plan: &Plan, host: &mut dyn Host) -> Result<Vec<Input>, Status> {
    let mut files = document.files.clone();
    if plan.soelim {
        files = document.includes(host).soelim(&files, host)?;
    }
    if plan.citations {
        files = vec![into_memory(host, |host, text| refer::run(&files, &plan.bibliographies, host, text))?];
    }
    Ok(files.into_iter().map(Input::Text).collect())
}

fn set_equations(
    inputs: &[Input],
    plan: &Plan,
    edition: Edition,
    host: &mut dyn Host,
) -> Result<Arc<Text>, Status> {
    let eqnchar = plan.eqnchar.then(|| Input::File(built_in::EQNCHAR.into()));
    let all: Vec<Input> = eqnchar.into_iter().chain(inputs.iter().cloned()).collect();
    into_memory(host, |host, text| match plan.is_for_troff {
        true => eqn::run(&all, &eqn::Options::default().for_edition(edition), host, text),
        false => {
            let options =
                if plan.has_only_whole_lines { neqn::Options::for_whole_lines() } else { Default::default() };
            neqn::run(&all, &options.for_edition(edition), host, text)
        }
    })
}

/// Runs a preprocessor into memory, which fails only by being full.
fn into_memory(
    host: &mut dyn Host,
    run: impl FnOnce(&mut dyn Host, &mut Text) -> io::Result<Status>,
) -> Result<Arc<Text>, Status> {
    let mut text = Text::within(host.policy().limits.stored_text);
    match run(host, &mut text) {
        Ok(Status::SUCCESS) => Ok(Arc::new(text)),
        Ok(status) => Err(status),
        Err(_) => Err(host::stop_at(Limit::StoredText, host)),
    }
}

/// A preprocessor that a document can do without.
struct Stage {
    name: &'static str,
    subject: &'static str,
    /// The flag that leaves it out.
    flag: &'static str,
}

const TBL: Stage = Stage { name: "tbl", subject: "tables", flag: "--no-tbl" };
const NEQN: Stage = Stage { name: "neqn", subject: "equations", flag: "--no-neqn" };

impl Stage {
    /// Puts the stage's output in place of `inputs`, or says what becomes of the document without it.
    fn settle(
        &self,
        outcome: Result<Arc<Text>, Status>,
        is_guessed: bool,
        inputs: &mut Vec<Input>,
        host: &mut dyn Host,
    ) -> Result<(), Status> {
        let Self { name, subject, flag } = self;
        match outcome {
            Ok(text) => *inputs = vec![Input::Text(text)],
            Err(Status::LIMIT) => return Err(Status::LIMIT),
            Err(_) if is_guessed => {
                host.report(Message::new(format!("going on without {name}: any {subject} are set as text")));
            }
            Err(status) => {
                let message = Message::new(format!("{name} gave up, so nothing is printed"));
                host.report(message.hinted(format!("{flag} sets the {subject} as text")));
                return Err(status);
            }
        }
        Ok(())
    }
}

pub fn nroff_and_col(
    inputs: &[Input],
    plan: &Plan,
    table: &Termtab,
    options: &nroff::Options,
    host: &mut dyn Host,
    output: &mut dyn Write,
) -> io::Result<(Status, Vec<u8>)> {
    let options = options.or_package(plan.package.as_deref());
    let Some(flags) = plan.col else { return nroff::run_noting_codes(inputs, table, &options, host, output) };
    let mut filtered = ThroughCol { col: Col::new(flags), output };
    let outcome = nroff::run_noting_codes(inputs, table, &options, host, &mut filtered)?;
    filtered.col.losses().into_iter().for_each(|loss| host.report(loss));
    filtered.col.finish(output).and_then(|()| output.flush()).map(|()| outcome)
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
