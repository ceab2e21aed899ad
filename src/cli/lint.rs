//! `platen lint`.

use std::io::{self, Write};
use std::path::PathBuf;

use platen::input::Input;
use platen::message::{Message, Status};

use super::failure::{DIFFERENT, Failure, Outcome, TROUBLE, harmless};
use super::job;
use super::system::System;
use super::system_flags::SystemFlags;

const HELP: &str = "\
Flags of nroff:
  -mNAME   the macro package, where the document does not show it

Each file is a document of its own. The status is 1 if anything is found.

Example:
  platen lint paper.ms";

/// Say what in a document the 1979 programs will misread
#[derive(clap::Args)]
#[command(disable_help_flag = true, after_help = HELP)]
pub struct Arguments {
    /// The documents; `-`, or no file, is the standard input
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    files: Vec<PathBuf>,

    #[arg(long = "old-flag", hide = true)]
    flags: Vec<String>,

    #[command(flatten)]
    system: SystemFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut package = None;
    for flag in &arguments.flags {
        let unknown = || Failure::hinted(format_args!("lint has no flag {flag}"), "--help lists the flags");
        package = Some(flag.strip_prefix("-m").ok_or_else(unknown)?);
    }
    let (mut status, mut output) = (Status::SUCCESS, io::stdout().lock());
    for input in arguments.files.iter().map(Input::from_operand) {
        let inputs = [input];
        let mut host = System::new(&arguments.system, &inputs);
        (host.looks_beside_document, host.gathered) = (true, Some(Vec::new()));
        let document = job::read(&inputs, &mut host);
        let mut findings = host.gathered.replace(Vec::new()).unwrap_or_default();
        let Ok(document) = document else {
            findings.into_iter().for_each(|message| host.show(message));
            status = TROUBLE;
            continue;
        };
        let planned = document.plan(&mut host).package;
        let package = package.or(planned.as_deref());
        job::require_package(&document, package, &mut host)
            .unwrap_or_else(|failure| status = failure.report());
        findings.extend(platen::lint::check(&document, package, &mut host));
        findings.sort_by_key(|finding| finding.place.as_ref().map(|place| place.line()));
        for Message { place, summary, hint, .. } in &findings {
            let place = place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
            let hint = hint.as_ref().map(|hint| format!("; {hint}")).unwrap_or_default();
            writeln!(
                output,
                "{}",
                harmless(format_args!("{place}{}{hint}", summary.as_deref().unwrap_or("")))
            )?;
        }
        if status == Status::SUCCESS && !findings.is_empty() {
            status = DIFFERENT;
        }
    }
    Ok(status)
}
