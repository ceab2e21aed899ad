//! A source and its archive, with the flags that are theirs alone.

use std::path::PathBuf;

use platen::input::Input;
use platen::nroff::Edition;
use platen::verify::Request;

use crate::cli::flags::job::{JobFlags, StageFlags};
use crate::cli::flags::nroff::{NroffFlags, TypesetterFlag};
use crate::cli::process::Failure;

pub struct Pair {
    /// The files of one document.
    pub sources: Vec<PathBuf>,
    pub archive: PathBuf,
    /// A manifest's own flags for this pair, or what is wrong with its line.
    pub own_flags: Result<Option<OwnFlags>, String>,
}

#[derive(Default)]
pub struct Pairs {
    pub pairs: Vec<Pair>,
    /// The files in a folder that have no partner.
    pub unpaired: Vec<PathBuf>,
}

#[derive(clap::Args, Clone, Copy)]
pub struct MachineFlags {
    /// The lines on a sheet, which say how far a form feed goes [default: eleven inches of them]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    page_lines: Option<u16>,

    #[command(flatten)]
    typesetter: TypesetterFlag,
}

#[derive(clap::Parser)]
#[command(disable_help_flag = true)]
pub struct OwnFlags {
    /// The manifest's, from which its paths are taken.
    #[arg(skip)]
    pub folder: PathBuf,

    #[command(flatten)]
    nroff: NroffFlags,

    #[command(flatten)]
    stages: StageFlags,

    #[command(flatten)]
    machine: MachineFlags,
}

impl Pair {
    pub fn new(sources: Vec<PathBuf>, archive: PathBuf) -> Self {
        Self { sources, archive, own_flags: Ok(None) }
    }

    /// The sources, as a report calls them.
    pub fn name(&self) -> String {
        self.sources.iter().map(|source| source.to_string_lossy()).collect::<Vec<_>>().join(" ")
    }

    /// The command's flags, and then the pair's own.
    pub fn request(&self, common: &JobFlags, machine: MachineFlags) -> Result<Request, Failure> {
        let (mut nroff, mut stages) = (common.nroff.clone(), common.stages.clone());
        let (mut page_lines, mut bibliographies) = (machine.page_lines, stages.overrides().bibliographies);
        let mut is_typeset = machine.typesetter.is_given();
        if let Some(own) = self.own_flags.as_ref().map_err(Failure::new)? {
            nroff.words.extend_from_slice(&own.nroff.words);
            nroff.date = own.nroff.date.or(nroff.date);
            nroff.edition = own.nroff.edition.or(nroff.edition);
            stages.add(&own.stages);
            is_typeset |= own.machine.typesetter.is_given();
            page_lines = own.machine.page_lines.or(page_lines);
            bibliographies
                .extend(own.stages.overrides().bibliographies.iter().map(|path| own.folder.join(path)));
        }
        let options = nroff.options()?;
        let mut request = Request::new(self.sources.iter().cloned().map(Input::File).collect(), options.date);
        request.date = nroff.date;
        request.edition = nroff.edition.map(|_| options.edition);
        if common.system.root().is_some_and(|root| root.join("usr/share/tmac").is_dir()) {
            request.likely_edition = Edition::Bsd;
        }
        request.flags = nroff.words;
        request.overrides = stages.overrides();
        request.overrides.bibliographies = bibliographies;
        (request.page_lines, request.is_typeset) = (page_lines, is_typeset);
        Ok(request)
    }
}
