//! Finds the macro package of `-mNAME`.

use std::io::ErrorKind;
use std::path::Path;

use crate::host::message::Message;
use crate::host::{Asker, Host};
use crate::source::edition::Edition;
use crate::source::input::{Input, Source, built_in};

/// The old system's package if the host has one, or else ours. Today's pages need today's -man, whatever it has.
///
/// A host that has a tree to search says in its error where it looked, and that becomes the hint.
pub fn open(name: &str, edition: Edition, host: &mut dyn Host) -> Result<Source, Message> {
    if edition == Edition::Later
        && let Some(ours) = open_later(&format!("tmac.{name}"), host)
    {
        return Ok(ours);
    }
    let ([v7, bsd], local) = (built_in::PACKAGE_FOLDERS, "/usr/local/lib/tmac");
    let folders = if edition == Edition::Bsd { [bsd, local, v7] } else { [v7, bsd, local] };
    let paths = folders.map(|folder| Path::new(folder).join(format!("tmac.{name}")));
    let theirs = paths.iter().find(|path| host.open(path, Asker::System).is_ok());
    Source::open(&Input::File(theirs.unwrap_or(&paths[0]).clone()), host, Asker::System).map_err(|error| {
        let hint = match error.get_ref() {
            Some(where_sought) => where_sought.to_string(),
            None if error.kind() == ErrorKind::NotFound => {
                "-man and -ms are built in; for others, give an old system's tree with --root".into()
            }
            None => format!("tmac.{name} cannot be opened: {error}"),
        };
        Message::new(format!("there is no macro package -m{name}")).hinted(hint)
    })
}

/// One of our files in the later language, by the name that `.mso` would give.
pub fn open_later(file: &str, host: &mut dyn Host) -> Option<Source> {
    let path = Path::new(built_in::LATER_FOLDER).join(file);
    built_in::text(&path)?;
    Source::open(&Input::File(path), host, Asker::System).ok()
}
