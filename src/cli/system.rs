//! The real files and the real standard error, as the library's host.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use platen::host::{Asker, Host};
use platen::limits::Limits;
use platen::message::Message;

use super::failure::complain;

/// The long flags of every command that reads documents.
#[derive(clap::Args, Clone, Debug)]
pub struct SystemFlags {
    /// An old system's tree, whose macro packages, tables and absolute paths come before ours
    #[arg(long, value_name = "DIR", env = "PLATEN_ROOT")]
    pub root: Option<PathBuf>,

    /// Add file, line and a hint to the terse messages of 1979
    #[arg(long)]
    pub explain: bool,

    /// Depth of macros, strings, escapes and equations
    #[arg(long, help_heading = LIMITS, value_name = "N", default_value_t = Limits::default().nesting)]
    max_nesting: usize,

    /// Text held in macros, strings, diversions and definitions
    #[arg(long, help_heading = LIMITS, value_name = "BYTES", default_value_t = Limits::default().stored_text)]
    max_stored_text: usize,

    /// Pages of output
    #[arg(long, help_heading = LIMITS, value_name = "N", default_value_t = Limits::default().pages)]
    max_pages: usize,

    /// Steps of work for each byte of input
    #[arg(long, help_heading = LIMITS, value_name = "N", default_value_t = Limits::default().work_per_byte)]
    max_work: u64,
}

const LIMITS: &str = "Limits on runaway documents";

impl SystemFlags {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.nesting = self.max_nesting;
        limits.stored_text = self.max_stored_text;
        limits.pages = self.max_pages;
        limits.work_per_byte = self.max_work;
        limits
    }
}

pub struct System {
    flags: SystemFlags,
}

impl System {
    pub fn new(flags: SystemFlags) -> Self {
        Self { flags }
    }
}

impl Host for System {
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        let rooted = match (&self.flags.root, path.strip_prefix("/")) {
            (Some(root), Ok(below)) if asker == Asker::Document => Some(root.join(below)),
            _ => None,
        };
        Ok(Box::new(File::open(rooted.as_deref().filter(|path| path.exists()).unwrap_or(path))?))
    }

    fn standard_input(&mut self) -> Box<dyn Read> {
        Box::new(io::stdin())
    }

    fn report(&mut self, message: Message) {
        match (message.original, message.summary) {
            (original, Some(summary)) if self.flags.explain || original.is_none() => {
                let place = message.place.map(|place| format!("{place}: ")).unwrap_or_default();
                complain(format_args!("{place}{summary}"), message.hint.as_deref());
            }
            (original, _) => drop(io::stderr().write_all(&original.unwrap_or_default())),
        }
    }
}
