//! From the user's files to bytes for a machine: what `view`, `render`, `print` and `trace` share.

use std::path::PathBuf;

use platen::input::Input;
use platen::line::{Profile, Typescript, Warning};
use platen::message::Status;
use platen::nroff::Options;
use platen::termtab::TtyModes;

use super::failure::{Failure, complain};
use super::job::{self, Job, JobFlags};
use super::printers::{Choice, PrinterFlags};
use super::system::System;
use super::{formatted, tables};

#[derive(clap::Args, Clone, Debug)]
pub struct TypingFlags {
    /// The document, or formatted output; `-`, or no file, is the standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// The files are formatted output [default: where that is plain to see]
    #[arg(long, conflicts_with = "source")]
    formatted: bool,

    /// The files are to be formatted, however they look
    #[arg(long)]
    source: bool,

    /// Strike bold twice where the machine has no bold
    #[arg(long)]
    embolden: bool,

    #[command(flatten)]
    pub job: JobFlags,

    #[command(flatten)]
    pub printer: PrinterFlags,
}

/// The user's files as bytes for a machine, before anything has been made up for.
pub struct Typing {
    pub bytes: Vec<u8>,
    pub profile: Profile,
    pub options: Options,
    /// The formatter's.
    pub status: Status,
    pub was_formatted: bool,
    /// `--printer` asks for the best page, and `-T` alone for that of 1979.
    wants_best: bool,
}

impl TypingFlags {
    pub fn inputs(&self) -> Vec<Input> {
        if self.files.is_empty() {
            vec![Input::Standard]
        } else {
            self.files.iter().map(Input::from_operand).collect()
        }
    }

    /// For the commands that take all their files as one document, and show messages as they come.
    pub fn load(&self, choice: &Choice, adjust: impl FnOnce(&mut Options)) -> Result<Typing, Failure> {
        let inputs = self.inputs();
        self.load_with(&inputs, choice, &mut self.job.host(&inputs), adjust)
    }

    pub fn load_with(
        &self,
        inputs: &[Input],
        choice: &Choice,
        host: &mut System,
        adjust: impl FnOnce(&mut Options),
    ) -> Result<Typing, Failure> {
        let contents = inputs.iter().map(formatted::read).collect::<Result<Vec<_>, _>>()?;
        let (was_formatted, mut options) =
            (self.are_formatted(inputs, &contents)?, self.job.nroff.options()?);
        let likely = was_formatted.then(|| Profile::likely_table(&contents[0]));
        if !options.names_table()
            && let Some(name) = choice.table_name().or(likely)
        {
            options.apply_flag(&format!("-T{name}")).map_err(Failure::new)?;
        }
        options.emboldens = self.embolden || choice.saved.embolden == Some(true);
        adjust(&mut options);
        let profile = choice.profile(&*tables::find(options.table_name(), self.job.system.root())?);
        let (mut bytes, mut status) = (Vec::new(), Status::SUCCESS);
        if was_formatted {
            bytes = contents.concat();
        } else {
            host.already_read = contents.into();
            host.waits_for_paper = false;
            let job = Job::new(job::read(inputs, host)?, options.clone(), &self.job, host)?;
            status = job.run(host, &mut bytes)?;
        }
        if status == Status::LIMIT {
            return Err(Failure::Reported(status));
        }
        Ok(Typing { bytes, profile, options, status, was_formatted, wants_best: choice.model.is_some() })
    }

    fn are_formatted(&self, inputs: &[Input], contents: &[Vec<u8>]) -> Result<bool, Failure> {
        if self.formatted || self.source {
            return Ok(self.formatted);
        }
        let with_text = inputs.iter().zip(contents).filter(|(_, bytes)| !bytes.is_empty());
        let (done, raw): (Vec<_>, Vec<_>) = with_text.partition(|(_, bytes)| formatted::is_formatted(bytes));
        match (done.first(), raw.first()) {
            (Some((done, _)), Some((raw, _))) => Err(Failure::hinted(
                format_args!("{} seems to be formatted already, and {} does not", done.name(), raw.name()),
                "say --formatted or --source",
            )),
            (done, _) => Ok(done.is_some()),
        }
    }
}

impl Typing {
    fn untouched(&self) -> Typescript {
        Typescript::new(self.bytes.clone(), self.profile.clone())
    }

    /// For a real machine.
    pub fn typescript(&self) -> Typescript {
        let typescript = self.untouched();
        if self.wants_best { typescript.adapted() } else { typescript }
    }

    /// For an emulated one, which is shown formatted input as it is. If that has returns, it has been through a driver.
    pub fn emulated(&self) -> Typescript {
        if !self.was_formatted {
            return self.typescript();
        }
        let mut typescript = self.untouched();
        if self.bytes.iter().any(|byte| byte & 0o177 == b'\r') {
            typescript.profile.settings.modes = TtyModes::RAW;
        }
        typescript
    }

    pub fn warn_of_foreign_codes(&self) {
        self.was_formatted.then(|| self.untouched().foreign_codes()).flatten().inspect(warn);
    }
}

pub fn warn(warning: &Warning) {
    let hint = match warning {
        Warning::TooWide { .. } => {
            Some("shorten the lines with .ll, or give the carriage's true width with --columns")
        }
        Warning::MeantFor(_) => Some("give the source, and it will be formatted for this one"),
        Warning::Loses(_) => Some("--printer NAME sets the waits and flow control that a machine needs"),
        _ => None,
    };
    complain(format_args!("warning: {warning}"), hint);
}
