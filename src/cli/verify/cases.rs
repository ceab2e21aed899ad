//! The pairs that are to be judged, each with its flags, and the manifest that may list them.

use std::path::{Path, PathBuf};

use clap::Parser;
use platen::input::Input;
use platen::nroff::Edition;
use platen::verify::{Pair, Request};

use crate::cli::flags;
use crate::cli::flags::job::{JobFlags, StageFlags};
use crate::cli::flags::nroff::{NroffFlags, TypesetterFlag};
use crate::cli::host::{System, input_file};
use crate::cli::process::Failure;

pub struct Case {
    pub pair: Pair,
    /// A manifest's own flags for this pair, or what is wrong with its line.
    own_flags: Result<Option<OwnFlags>, String>,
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
struct OwnFlags {
    /// The manifest's folder, from which its paths are taken.
    #[arg(skip)]
    folder: PathBuf,

    #[command(flatten)]
    nroff: NroffFlags,

    #[command(flatten)]
    stages: StageFlags,

    #[command(flatten)]
    machine: MachineFlags,
}

impl Case {
    pub fn new(pair: Pair) -> Self {
        Self { pair, own_flags: Ok(None) }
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
        let mut request =
            Request::new(self.pair.sources.iter().cloned().map(Input::File).collect(), options.date);
        request.date = nroff.date;
        request.edition = nroff.edition.map(|_| options.edition);
        if let Some(root) = common.system.root() {
            request.likely_edition = Edition::of_tree(root, &System::plain());
        }
        request.flags = nroff.words;
        request.overrides = stages.overrides();
        request.overrides.bibliographies = bibliographies;
        (request.page_lines, request.is_typeset) = (page_lines, is_typeset);
        Ok(request)
    }
}

const SIGNATURE: &str = "# platen manifest ";
const FORMAT: &str = "1";
const LARGEST: usize = 16 << 20;

pub fn read_manifest(path: &Path) -> Result<Vec<Case>, Failure> {
    let text = input_file::read_text(path, LARGEST)?;
    let format = text.lines().next().and_then(|line| line.strip_prefix(SIGNATURE));
    if let Some(format) = format.filter(|format| format.trim() != FORMAT) {
        return Err(Failure::about(path, format_args!("format {format} needs a later platen")));
    }
    let entries =
        (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    Ok(entries.map(|(number, line)| case(line, path, number)).collect())
}

fn case(line: &str, manifest: &Path, number: usize) -> Case {
    let separator = if line.contains('\t') { '\t' } else { ' ' };
    let fields: Vec<&str> = line.split(separator).filter(|field| !field.trim().is_empty()).collect();
    // The first two are files, whatever they are called.
    let first_flag = (2..fields.len()).find(|&index| fields[index].trim_start().starts_with(['-', '+']));
    let (files, flags) = fields.split_at(first_flag.unwrap_or(fields.len()));
    let folder = manifest.with_file_name("");
    let (sources, archive, own_flags) = match files {
        [sources @ .., archive] if !sources.is_empty() => (sources, *archive, own_flags(flags, &folder)),
        _ => (files, "", Err("a line is SOURCE, a tab, ARCHIVED, and perhaps a tab and flags".into())),
    };
    Case {
        pair: Pair::new(sources.iter().map(|name| folder.join(name)).collect(), folder.join(archive)),
        own_flags: own_flags.map(Some).map_err(|reason| format!("{}:{number}: {reason}", manifest.display())),
    }
}

fn own_flags(fields: &[&str], folder: &Path) -> Result<OwnFlags, String> {
    let words =
        ["platen", "verify"].into_iter().chain(fields.iter().flat_map(|field| field.split_whitespace()));
    let mut flags = OwnFlags::try_parse_from(&flags::for_clap(words.map(Into::into))[1..])
        .map_err(|error| error.to_string().lines().next().unwrap_or_default().replace("error: ", ""))?;
    flags.folder = folder.into();
    Ok(flags)
}
