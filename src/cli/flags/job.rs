//! The flags of the commands that format whole documents.

use std::env;
use std::path::{Path, PathBuf};

use platen::format::{Overrides, Plan};
use platen::input::Input;
use platen::manual::ManualSearch;
use platen::nroff::Options;

use super::help::STAGES;
use super::nroff::NroffFlags;
use super::system::SystemFlags;
use crate::cli::host::System;
use crate::cli::process::{Failure, complain};

/// Which stages run, where the user knows better than the document shows.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = STAGES)]
pub struct StageFlags {
    /// Run tbl, even if the document has no .TS
    #[arg(long, overrides_with = "no_tbl")]
    tbl: bool,

    /// Do not run tbl
    #[arg(long)]
    no_tbl: bool,

    /// Run neqn, even if the document has no .EQ
    #[arg(long, overrides_with = "no_neqn")]
    neqn: bool,

    /// Do not run neqn
    #[arg(long)]
    no_neqn: bool,

    /// Run neqn with the names of /usr/pub/eqnchar defined
    #[arg(long, conflicts_with = "no_neqn")]
    eqnchar: bool,

    /// Do not run refer, even if the document has citations
    #[arg(long)]
    no_refer: bool,

    /// Look up citations in this file, before the root's usr/dict/papers; may be repeated
    #[arg(long, value_name = "FILE", conflicts_with = "no_refer")]
    bibliography: Vec<PathBuf>,

    /// Keep the files that .so reads from refer, tbl and neqn, as in 1979
    #[arg(long)]
    no_soelim: bool,

    /// Load no macro package unless -m names one
    #[arg(long)]
    no_package: bool,

    /// Pass the output through col, for paper that cannot go back
    #[arg(long)]
    pub col: bool,

    /// Show the pipeline that was chosen
    #[arg(long)]
    verbose: bool,
}

impl StageFlags {
    /// Switches on all that `more` has on.
    pub fn add(&mut self, more: &Self) {
        (self.tbl, self.no_tbl) = (self.tbl || more.tbl, self.no_tbl && !more.tbl || more.no_tbl);
        (self.neqn, self.no_neqn) = (self.neqn || more.neqn, self.no_neqn && !more.neqn || more.no_neqn);
        self.eqnchar |= more.eqnchar;
        self.no_refer |= more.no_refer;
        self.bibliography.extend_from_slice(&more.bibliography);
        self.no_soelim |= more.no_soelim;
        self.no_package |= more.no_package;
        self.col |= more.col;
    }

    pub fn overrides(&self) -> Overrides {
        let settled = |yes: bool, no: bool| (yes || no).then_some(!no);
        let mut overrides = Overrides::default();
        overrides.soelim = settled(false, self.no_soelim);
        overrides.citations = settled(false, self.no_refer);
        overrides.bibliographies.clone_from(&self.bibliography);
        overrides.tables = settled(self.tbl, self.no_tbl);
        overrides.equations = settled(self.neqn, self.no_neqn);
        (overrides.eqnchar, overrides.no_package, overrides.col) = (self.eqnchar, self.no_package, self.col);
        overrides
    }
}

/// The flags of a command that formats whole documents.
#[derive(clap::Args, Clone, Debug)]
pub struct JobFlags {
    #[command(flatten)]
    pub nroff: NroffFlags,

    #[command(flatten)]
    pub system: SystemFlags,

    #[command(flatten)]
    pub stages: StageFlags,
}

impl JobFlags {
    /// A host for a whole document, whose messages name the user's file and line.
    pub fn host(&self, inputs: &[Input]) -> System {
        let mut host = self.system.host(inputs);
        (host.places.looks_beside_document, host.explains) = (true, true);
        host
    }

    /// For `--verbose`: the stages, and whose macro package they load.
    pub fn describe(&self, plan: &Plan, options: &Options, host: &mut System) {
        if !self.stages.verbose {
            return;
        }
        complain(plan.pipeline(options), None);
        let package = options.package().or(plan.package.as_deref());
        if let Some(origin) = package.and_then(|name| host.package_origin(name, options.edition)) {
            complain(origin, None);
        }
    }
}

#[derive(clap::Args, Clone, Debug, Default)]
pub struct ManualFlag {
    /// An installed manual page, as in ls, ls.1, 'ls(1)' or '1 ls'; may be repeated
    #[arg(long = "man", value_name = "NAME")]
    manual_pages: Vec<String>,
}

impl ManualFlag {
    /// Puts the files of the pages after `files`. In `--man 3 printf`, the page's name has come as a file.
    pub fn add_to(&self, files: &mut Vec<PathBuf>, root: Option<&Path>) -> Result<(), Failure> {
        let find = |page: &str| manual_search(root).find(page, &mut System::plain());
        for page in &self.manual_pages {
            let is_section = page.len() <= 8 && page.starts_with(|first: char| first.is_ascii_digit());
            let found = match (find(page), &files[..]) {
                (Err(_), [name]) if is_section && self.manual_pages.len() == 1 => {
                    let found = find(&format!("{page} {}", name.display()))?;
                    files.clear();
                    found
                }
                (found, _) => found?,
            };
            files.push(found);
        }
        Ok(())
    }
}

fn manual_search(root: Option<&Path>) -> ManualSearch {
    let folders = |name| env::split_paths(&env::var_os(name).unwrap_or_default()).collect();
    let mut search = ManualSearch::default();
    (search.root, search.home) = (root.map(Path::to_owned), env::home_dir());
    (search.folders, search.programs) = (folders("MANPATH"), folders("PATH"));
    search.sections = env::var("MANSECT").unwrap_or_default();
    search
}
