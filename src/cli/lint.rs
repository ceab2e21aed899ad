//! `platen lint`.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::PathBuf;

use platen::format::Document;
use platen::input::Input;
use platen::lint;
use platen::message::{Message, Status};
use platen::nroff::Edition;

use super::flags::inputs_of;
use super::flags::job::{ManualFlag, StageFlags};
use super::flags::nroff::EditionName;
use super::flags::system::SystemFlags;
use super::host::System;
use super::process::{DIFFERENT, Failure, Outcome, TROUBLE, escape_controls};

const HELP: &str = "\
Flags of nroff:
  -mNAME   the macro package, where the document does not show it

Each file is a document of its own, unless it needs the macros of one before it.
The status is 1 if anything is found.

Example:
  platen lint paper.ms
  platen lint macros chapter1 chapter2";

/// Say what in a document the 1979 programs will misread
#[derive(clap::Args)]
#[command(disable_help_flag = true, after_help = HELP)]
// These two change no finding. They are taken so that a command line of `format` will do.
#[command(mut_arg("col", |flag| flag.hide(true)), mut_arg("verbose", |flag| flag.hide(true)))]
pub struct Arguments {
    /// The documents; `-`, or no file, is the standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    manual: ManualFlag,

    /// The language to check against [default: v7]
    #[arg(long, value_enum)]
    edition: Option<EditionName>,

    /// Take all the files as one document, as format does
    #[arg(long, conflicts_with = "separately")]
    together: bool,

    /// Take each file as a document of its own
    #[arg(long)]
    separately: bool,

    #[arg(long = "old-flag", hide = true)]
    flags: Vec<String>,

    #[command(flatten)]
    system: SystemFlags,

    #[command(flatten)]
    stages: StageFlags,
}

/// A file that has been read, and what was said of its characters.
struct File {
    input: Input,
    document: Document,
    findings: Vec<Message>,
}

impl Arguments {
    fn package(&self) -> Result<Option<&str>, Failure> {
        let mut package = None;
        for flag in &self.flags {
            let unknown =
                || Failure::hinted(format_args!("lint has no flag {flag}"), "--help lists the flags");
            package = Some(flag.strip_prefix("-m").ok_or_else(unknown)?);
        }
        Ok(package)
    }

    fn host<'a>(&self, inputs: impl IntoIterator<Item = &'a Input>) -> System {
        let mut host = self.system.host(&Vec::from_iter(inputs.into_iter().cloned()));
        (host.places.looks_beside_document, host.gathered) = (true, Some(Vec::new()));
        host
    }

    /// `None` if it cannot be read, which the user has been told.
    fn read(&self, input: Input) -> Option<File> {
        let mut host = self.host([&input]);
        let edition = self.edition.map(Edition::from).unwrap_or_default();
        let document = Document::read_for(edition, std::slice::from_ref(&input), &mut host);
        let findings = host.gathered.take().unwrap_or_default();
        let Ok(document) = document else {
            findings.into_iter().for_each(|message| host.show(message));
            return None;
        };
        Some(File { input, document, findings })
    }

    /// The files of each document.
    fn group<'a>(&self, files: &'a [File]) -> Vec<Vec<&'a File>> {
        if self.together && !files.is_empty() {
            return vec![files.iter().collect()];
        }
        if self.separately {
            return files.iter().map(|file| vec![file]).collect();
        }
        let documents: Vec<Document> = files.iter().map(|file| file.document.clone()).collect();
        let groups = lint::group(&documents, &mut self.host(files.iter().map(|file| &file.input)));
        groups.iter().map(|group| group.iter().map(|&index| &files[index]).collect()).collect()
    }

    /// A document's findings. `status` is set if its macros cannot be had.
    fn check(&self, files: &[&File], status: &mut Status) -> Result<Vec<Message>, Failure> {
        let document = Document::joined(files.iter().map(|file| &file.document));
        let mut host = self.host(files.iter().map(|file| &file.input));
        let mut plan = document.plan_with(&self.stages.overrides(), &mut host);
        plan.package = self.package()?.map(String::from).or(plan.package);
        if let Err(message) = document.require_macros(&plan, &mut host) {
            *status = Failure::from(message).report();
        } else if self.edition.is_none()
            && let Some(need) = lint::needs_later(&document, &mut host)
        {
            host.show(need.suggestion());
        }
        let mut findings = host.run(|host| Ok(lint::check_with(&document, &plan, host)))?;
        findings.extend(files.iter().flat_map(|file| &file.findings).cloned());
        // The files that `.so` reads come last, and stay in their order.
        let names: Vec<String> = files.iter().map(|file| file.document.name()).collect();
        findings.sort_by_cached_key(|finding| {
            let place = finding.place.as_ref()?;
            let rank = names.iter().position(|name| name == place.file());
            Some(rank.map_or((names.len(), 0), |rank| (rank, place.line())))
        });
        Ok(findings)
    }
}

pub fn run(mut arguments: Arguments) -> Outcome {
    arguments.manual.add_to(&mut arguments.files, arguments.system.root())?;
    let inputs = inputs_of(&arguments.files);
    arguments.package()?;
    let files: Vec<File> = inputs.iter().filter_map(|input| arguments.read(input.clone())).collect();
    let mut status = if files.len() == inputs.len() { Status::SUCCESS } else { TROUBLE };
    // Several documents may share a file.
    let (mut printed, mut output) = (HashSet::new(), io::stdout().lock());
    for document in arguments.group(&files) {
        for Message { place, summary, hint, .. } in arguments.check(&document, &mut status)? {
            let place = place.map(|place| format!("{place}: ")).unwrap_or_default();
            let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
            let line = escape_controls(format_args!("{place}{}{hint}", summary.unwrap_or_default()));
            if printed.insert(line.clone()) {
                writeln!(output, "{line}")?;
            }
        }
    }
    Ok(if status == Status::SUCCESS && !printed.is_empty() { DIFFERENT } else { status })
}
