//! `platen link`, `completions`, `manual` and `notices`: what goes with an installed binary.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use clap_complete::Shell;
use platen::message::Status;
use serde::Deserialize;

use super::flags::{EDITORS, ORIGINALS};
use super::process::{Failure, Outcome, complain};

/// Make the names nroff, troff, neqn, eqn, tbl, col and checkeq in a folder, for old scripts
///
/// Keep that folder off your everyday PATH: `man` needs the nroff and col that it came with.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  platen link v7bin && PATH=$PWD/v7bin:$PATH make paper")]
pub struct Link {
    /// The folder, which is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,

    /// Make ed and sed too, which scripts written since 1979 may not work with
    #[arg(long)]
    editors: bool,
}

/// Print a script that completes platen's commands and flags in a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  platen completions bash > ~/.local/share/bash-completion/completions/platen"
)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

/// Print the source of platen's manual page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  platen manual | platen view --instant")]
pub struct Manual {}

/// Nothing is made unless all that are needed can be, and no other program is ever replaced.
pub fn link(Link { folder, editors }: Link) -> Outcome {
    let binary = env::current_exe()?.canonicalize()?;
    let is_ours = |path: &Path| path.canonicalize().is_ok_and(|real| real == binary);
    let names = ORIGINALS.iter().chain(EDITORS.iter().filter(|_| editors));
    let paths = names.map(|name| folder.join(name).with_extension(env::consts::EXE_EXTENSION));
    let mut wanted: Vec<PathBuf> = paths.filter(|path| !is_ours(path)).collect();
    // A folder that was made for nroff may well have been given another troff.
    let is_optional = |path: &Path| path.file_stem().is_some_and(|name| name == "troff" || name == "eqn");
    for taken in wanted.extract_if(.., |path| is_optional(path) && path.symlink_metadata().is_ok()) {
        complain(format_args!("{} is there already, and is left as it is", taken.display()), None);
    }
    if let Some(taken) = wanted.iter().find(|name| name.symlink_metadata().is_ok()) {
        return Err(Failure::hinted(
            format_args!("{} is there already", taken.display()),
            "remove it, or choose another folder",
        ));
    }
    fs::create_dir_all(&folder).map_err(|error| Failure::about(&folder, error))?;
    for name in &wanted {
        #[cfg(unix)]
        let made = std::os::unix::fs::symlink(&binary, name);
        #[cfg(not(unix))]
        let made = fs::hard_link(&binary, name).or_else(|_| fs::copy(&binary, name).map(drop));
        made.map_err(|error| Failure::about(name, error))?;
    }
    Ok(Status::SUCCESS)
}

pub fn completions(Completions { shell }: Completions, mut commands: clap::Command) -> Outcome {
    // The generator would panic at a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut commands, "platen", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Status::SUCCESS)
}

pub fn manual(Manual {}: Manual) -> Outcome {
    io::stdout().write_all(include_bytes!("../../docs/platen.1"))?;
    Ok(Status::SUCCESS)
}

/// What cargo-bundle-licenses puts for a crate that names its licence and has no copy of it.
const NO_TEXT: &str = "NOT FOUND";

/// Print the licences of platen, and of the fonts and libraries in it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  platen notices > NOTICES.txt")]
pub struct Notices {}

#[derive(Deserialize)]
struct Bundle {
    third_party_libraries: Vec<Library>,
}

#[derive(Deserialize)]
struct Library {
    package_name: String,
    package_version: String,
    #[serde(default)]
    repository: String,
    licenses: Vec<Licence>,
}

#[derive(Deserialize)]
struct Licence {
    #[serde(rename = "license")]
    name: String,
    text: String,
}

pub fn notices(Notices {}: Notices) -> Outcome {
    let bundle: Bundle = toml::from_str(include_str!("../../notices/crates.toml")).map_err(Failure::new)?;
    let mut output = BufWriter::new(io::stdout());
    writeln!(output, "==== platen {}\n\n{}", env!("CARGO_PKG_VERSION"), include_str!("../../LICENSE"))?;
    write!(output, "{}", include_str!("../../notices/others.txt"))?;
    for (licence, libraries) in by_licence(&bundle.third_party_libraries) {
        writeln!(output, "\n==== Under the licence {}, each with the place of its source\n", licence.name)?;
        for Library { package_name, package_version, repository, .. } in libraries {
            writeln!(output, "{package_name} {package_version}  {repository}")?;
        }
        let text =
            if licence.text == NO_TEXT { "The licence's standard text applies." } else { &licence.text };
        writeln!(output, "\n{}", text.trim_end())?;
    }
    output.flush()?;
    Ok(Status::SUCCESS)
}

/// Each text once, with all the libraries that have it.
fn by_licence(libraries: &[Library]) -> Vec<(&Licence, Vec<&Library>)> {
    let mut groups: Vec<(&Licence, Vec<&Library>)> = Vec::new();
    for library in libraries {
        for licence in &library.licenses {
            match groups
                .iter_mut()
                .find(|(known, _)| known.name == licence.name && known.text == licence.text)
            {
                Some((_, group)) => group.push(library),
                None => groups.push((licence, vec![library])),
            }
        }
    }
    groups
}
