//! The built-in macro packages, and how they stand in for an old system's files.

use std::io;
use std::path::Path;

use super::options::Edition;
use crate::host::{Asker, Host};
use crate::input::{Input, Source};
use crate::message::Message;

/// Each file's name without its folder, and its text.
const BUILT_IN: [(&str, &str); 3] = [
    ("tmac.an", include_str!("../../tmac/an.tmac")),
    ("tmac.s", MS),
    ("eqnchar", include_str!("../../tmac/eqnchar")),
];

const MS: &str = concat!(
    include_str!("../../tmac/ms/settings.tmac"),
    include_str!("../../tmac/ms/pages.tmac"),
    include_str!("../../tmac/ms/footnotes.tmac"),
    include_str!("../../tmac/ms/paragraphs.tmac"),
    include_str!("../../tmac/ms/keeps.tmac"),
    include_str!("../../tmac/ms/displays.tmac"),
    include_str!("../../tmac/ms/words.tmac"),
    include_str!("../../tmac/ms/front.tmac"),
    include_str!("../../tmac/ms/memoranda.tmac"),
    include_str!("../../tmac/ms/references.tmac"),
);

const V7_FOLDER: &str = "/usr/lib/tmac";
const BSD_FOLDER: &str = "/usr/share/tmac";
const LOCAL_FOLDER: &str = "/usr/local/lib/tmac";
const PUBLIC_FOLDER: &str = "/usr/pub";

fn built_in(file: &str) -> Option<Source> {
    BUILT_IN.iter().find(|(name, _)| *name == file).map(|(name, text)| Source::built_in(name, text))
}

/// The package of `-mNAME`: the old system's if the host has one, or else ours.
pub fn open(name: &str, edition: Edition, host: &mut dyn Host) -> Result<Source, Message> {
    let folders = match edition {
        Edition::V7 => [V7_FOLDER, BSD_FOLDER, LOCAL_FOLDER],
        Edition::Bsd => [BSD_FOLDER, LOCAL_FOLDER, V7_FOLDER],
    };
    let file = format!("tmac.{name}");
    let mut from_host =
        |folder| Source::open(&Input::File(Path::new(folder).join(&file)), host, Asker::System).ok();
    folders.into_iter().find_map(&mut from_host).or_else(|| built_in(&file)).ok_or_else(|| {
        Message::new(format!("there is no macro package -m{name}"))
            .hinted("-man and -ms are built in; for others, give an old system's tree with --root")
    })
}

/// A file that a document names. At the old places of the packages, ours come before this machine's files.
pub fn open_named(path: &Path, host: &mut dyn Host) -> io::Result<Source> {
    let is_in_old_place =
        [V7_FOLDER, BSD_FOLDER, PUBLIC_FOLDER].iter().any(|old| path.parent() == Some(Path::new(old)));
    let input = Input::File(path.to_owned());
    match path.file_name().and_then(|file| built_in(file.to_str()?)).filter(|_| is_in_old_place) {
        Some(ours) => Ok(Source::open(&input, host, Asker::System).unwrap_or(ours)),
        None => Source::open(&input, host, Asker::Document),
    }
}
