//! The command that formats a source in one way.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use super::settings::{Package, Settings};
use super::source::Source;
use crate::host::message::Message;
use crate::job::format::{Overrides, quoted};
use crate::nroff::Edition;
use crate::source::input::Input;

/// A call of `platen format`, with all that the user gave and all that was found.
#[derive(Clone, Debug)]
pub struct Command {
    date_and_edition: Vec<OsString>,
    flags_and_files: Vec<OsString>,
    /// The letters of col's flags, which `format` cannot take.
    col_letters: Option<&'static str>,
}

impl Command {
    pub(super) fn new(source: &mut Source, settings: Settings) -> Result<Self, Message> {
        let (request, stages) = (source.request, settings.stages);
        let mut date_and_edition: Vec<OsString> = vec!["--date".into(), settings.date.to_string().into()];
        if settings.edition != Edition::default() || request.edition.is_some() {
            let name = match settings.edition {
                Edition::V7 => "v7",
                Edition::Bsd => "bsd",
                Edition::Later => "later",
            };
            date_and_edition.extend(["--edition".into(), name.into()]);
        }

        let mut words = stage_flags(&request.overrides, settings);
        words.extend(["--printer", "cat"].map(OsString::from).into_iter().filter(|_| request.is_typeset));
        if source.options.package().is_none() {
            words.extend(source.plan(stages)?.package.map(|name| format!("-m{name}").into()));
        }
        // A bare -T means nothing to nroff, but would take the next word for its table.
        words.extend(request.flags.iter().filter(|flag| *flag != "-T").map(OsString::from));
        words.extend(settings.nroff_flags().map(OsString::from));
        words.extend((settings.col == Some("")).then(|| "--col".into()));
        words.extend(request.sources.iter().map(|input| match input {
            Input::File(path) => operand(path),
            Input::Standard => "-".into(),
            Input::Text(_) => operand(Path::new(&input.name())),
        }));
        let col_letters = settings.col.filter(|letters| !letters.is_empty());
        Ok(Self { date_and_edition, flags_and_files: words, col_letters })
    }

    /// As it is typed to a shell. `host_flags` stand for the host's own ways, such as `--root DIR` and `--safe`.
    pub fn for_shell(&self, host_flags: &[String]) -> String {
        let words = self.date_and_edition.iter().map(OsString::as_os_str);
        let words = words.chain(host_flags.iter().map(OsStr::new));
        let words = words.chain(self.flags_and_files.iter().map(OsString::as_os_str));
        let filter = self.col_letters.map(|letters| format!(" | platen col -{letters}")).unwrap_or_default();
        format!("platen format {}{filter}", words.map(quoted).collect::<Vec<_>>().join(" "))
    }
}

fn stage_flags(given: &Overrides, Settings { stages, .. }: Settings) -> Vec<OsString> {
    let no_refer = stages.no_refer || given.citations == Some(false);
    let no_neqn = stages.no_neqn || given.equations == Some(false);
    let switches = [
        ("--raw-input", stages.is_raw),
        ("--no-soelim", stages.no_soelim || given.soelim == Some(false)),
        ("--no-refer", no_refer),
        ("--tbl", given.tables == Some(true)),
        ("--no-tbl", stages.no_tbl || given.tables == Some(false)),
        ("--neqn", given.equations == Some(true)),
        ("--no-neqn", no_neqn),
        ("--eqnchar", given.eqnchar && !no_neqn),
        ("--no-package", stages.package == Package::None || given.no_package),
    ];
    let mut flags: Vec<OsString> =
        switches.into_iter().filter(|&(_, is_on)| is_on).map(|(flag, _)| flag.into()).collect();
    for path in given.bibliographies.iter().filter(|_| !no_refer) {
        flags.extend(["--bibliography".into(), operand(path)]);
    }
    flags
}

/// A file's name that cannot be taken for a flag.
fn operand(path: &Path) -> OsString {
    let is_like_flag = matches!(path.as_os_str().as_encoded_bytes(), [b'-' | b'+', ..]);
    if is_like_flag { Path::new(".").join(path).into() } else { path.into() }
}
