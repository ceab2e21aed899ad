//! The flags that say what a document may reach, and how far it may run.

use std::path::{Path, PathBuf};

use clap::builder::{OsStringValueParser, TypedValueParser};
use platen::host::{Encoding, Policy};
use platen::input::Input;
use platen::limits::Limits;

use super::help::LIMITS;
use crate::cli::host::System;

const ROOT_VARIABLE: &str = "PLATEN_ROOT";

#[derive(clap::Args, Clone, Debug, PartialEq)]
pub struct RootFlag {
    /// An old system's tree, whose macro packages, tables and absolute paths come before ours
    #[arg(long = "root", global = true, value_name = "DIR", env = ROOT_VARIABLE, hide_env_values = true)]
    #[arg(value_parser = OsStringValueParser::new().try_map(existing_folder))]
    folder: Option<PathBuf>,
}

fn existing_folder(path: std::ffi::OsString) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(path))
        .filter(|path| path.is_dir() || path == Path::new(""))
        .ok_or("there is no such folder")
}

impl RootFlag {
    /// An empty name, as in `PLATEN_ROOT=`, means that there is no root.
    pub fn get(&self) -> Option<&Path> {
        self.folder.as_deref().filter(|folder| *folder != Path::new(""))
    }
}

// The long flags of every command that reads documents. clap would take a doc comment for the command's own.
#[derive(clap::Args, Clone, Debug, PartialEq)]
pub struct SystemFlags {
    #[command(flatten)]
    root: RootFlag,

    /// Add file, line and a hint to the terse messages of 1979
    #[arg(long)]
    pub explain: bool,

    /// Take input byte by byte as in 1979: no UTF-8, no gzip, and the eighth bit stripped
    #[arg(long)]
    raw_input: bool,

    /// The encoding of input that is not Unicode, such as koi8-r or latin2 [default: a guess]
    #[arg(long, value_name = "NAME", conflicts_with = "raw_input")]
    encoding: Option<Encoding>,

    /// Keep .so, .nx and .cf inside the document's folder and the root, and ignore .rd and .pi
    #[arg(long)]
    pub safe: bool,

    /// Let .pi run any program
    #[arg(long = "unsafe", conflicts_with = "safe")]
    pub is_unsafe: bool,

    /// Print help
    #[arg(long, action = clap::ArgAction::HelpShort)]
    help: Option<bool>,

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

impl SystemFlags {
    /// The defaults, or `None` if a variable of the environment sets one of these flags.
    pub fn unless_in_environment() -> Option<Self> {
        std::env::var_os(ROOT_VARIABLE).is_none().then(Self::none)
    }

    fn none() -> Self {
        let limits = Limits::default();
        Self {
            root: RootFlag { folder: None },
            explain: false,
            raw_input: false,
            encoding: None,
            safe: false,
            is_unsafe: false,
            help: None,
            max_nesting: limits.nesting,
            max_stored_text: limits.stored_text,
            max_pages: limits.pages,
            max_work: limits.work_per_byte,
        }
    }

    pub fn root(&self) -> Option<&Path> {
        self.root.get()
    }

    /// The flags that can change a document's bytes, as they would be typed.
    pub fn words(&self) -> Vec<String> {
        let root = self.root().into_iter().flat_map(|root| ["--root".into(), root.to_string_lossy().into()]);
        let switches = [(self.raw_input, "--raw-input"), (self.safe, "--safe"), (self.is_unsafe, "--unsafe")];
        let encoding = self.encoding.iter().flat_map(|encoding| ["--encoding".into(), encoding.to_string()]);
        root.chain(encoding)
            .chain(switches.into_iter().filter(|&(is_on, _)| is_on).map(|(_, flag)| flag.into()))
            .collect()
    }

    pub fn host(&self, inputs: &[Input]) -> System {
        let mut host = System::new(self.policy(), self.root(), inputs);
        (host.explains, host.is_unsafe) = (self.explain, self.is_unsafe);
        host
    }

    pub fn policy(&self) -> Policy {
        let mut policy = Policy::default();
        (policy.is_raw, policy.is_safe, policy.encoding) = (self.raw_input, self.safe, self.encoding);
        policy.limits.nesting = self.max_nesting;
        policy.limits.stored_text = self.max_stored_text;
        policy.limits.pages = self.max_pages;
        policy.limits.work_per_byte = self.max_work;
        policy
    }
}
