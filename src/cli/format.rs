//! `platen format`.

use std::io;
use std::path::PathBuf;

use platen::input::Input;

use super::failure::Outcome;
use super::job::{self, Job, JobFlags};
use super::{keyboard, nroff_flags};

/// Format a whole document: tbl, neqn, nroff and its macro package, as far as it needs them
#[derive(clap::Args)]
#[command(disable_help_flag = true, after_help = nroff_flags::help("platen format -T450 paper.ms"))]
pub struct Arguments {
    /// The document; `-`, or no file, is the standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    job: JobFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    let inputs: Vec<Input> = arguments.files.into_iter().map(Input::from_operand).collect();
    let (options, mut host) = (arguments.job.nroff.options()?, arguments.job.host(&inputs));
    let job = Job::new(job::read(&inputs, &mut host)?, options, &arguments.job, &mut host)?;
    let _modes = keyboard::apply_table(&job.table);
    job.run(&mut host, &mut io::stdout())
}
