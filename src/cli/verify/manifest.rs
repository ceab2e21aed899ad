//! Reads a list of pairs.

use std::path::Path;

use clap::Parser;

use super::pair::{OwnFlags, Pair, Pairs};
use crate::cli::flags;
use crate::cli::host::input_file;
use crate::cli::process::Failure;

const SIGNATURE: &str = "# platen manifest ";
const FORMAT: &str = "1";
const LARGEST: usize = 16 << 20;

pub fn read(path: &Path) -> Result<Pairs, Failure> {
    let text = input_file::read_text(path, LARGEST)?;
    let format = text.lines().next().and_then(|line| line.strip_prefix(SIGNATURE));
    if let Some(format) = format.filter(|format| format.trim() != FORMAT) {
        return Err(Failure::about(path, format_args!("format {format} needs a later platen")));
    }
    let entries =
        (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    let pairs = entries.map(|(number, line)| pair(line, path, number)).collect();
    Ok(Pairs { pairs, unpaired: Vec::new() })
}

fn pair(line: &str, manifest: &Path, number: usize) -> Pair {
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
    Pair {
        sources: sources.iter().map(|name| folder.join(name)).collect(),
        archive: folder.join(archive),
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
