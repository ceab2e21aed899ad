//! The files of `tmac/`, which stand in for those of an old system.

use std::path::Path;

const MS: &str = concat!(
    include_str!("../../../tmac/ms/settings.tmac"),
    include_str!("../../../tmac/ms/pages.tmac"),
    include_str!("../../../tmac/ms/footnotes.tmac"),
    include_str!("../../../tmac/ms/paragraphs.tmac"),
    include_str!("../../../tmac/ms/keeps.tmac"),
    include_str!("../../../tmac/ms/displays.tmac"),
    include_str!("../../../tmac/ms/words.tmac"),
    include_str!("../../../tmac/ms/front.tmac"),
    include_str!("../../../tmac/ms/memoranda.tmac"),
    include_str!("../../../tmac/ms/letterhead.tmac"),
    include_str!("../../../tmac/ms/references.tmac"),
);

const LATER_MAN: &str = concat!(
    include_str!("../../../tmac/later/pages.tmac"),
    include_str!("../../../tmac/later/paragraphs.tmac"),
    include_str!("../../../tmac/later/words.tmac"),
);

/// Where the Seventh Edition and Berkeley kept their macro packages.
pub const PACKAGE_FOLDERS: [&str; 2] = ["/usr/lib/tmac", "/usr/share/tmac"];
/// The place of our files in the later language. No old system has this folder, so none comes before them.
pub const LATER_FOLDER: &str = "/usr/lib/tmac/later";
pub const EQNCHAR: &str = "/usr/pub/eqnchar";

/// Our file in the later language that `.mso` reads by this name.
pub fn macro_file(name: &str) -> Option<&'static str> {
    text(&Path::new(LATER_FOLDER).join(name))
}

/// Our text for the file that was at `path`.
pub fn text(path: &Path) -> Option<&'static str> {
    let is_in = |folder: &str| path.parent() == Some(Path::new(folder));
    let is_old_package = PACKAGE_FOLDERS.into_iter().any(is_in);
    match path.file_name()?.to_str()? {
        "tmac.an" if is_old_package => Some(include_str!("../../../tmac/an.tmac")),
        "tmac.s" if is_old_package => Some(MS),
        "tmac.an" if is_in(LATER_FOLDER) => Some(LATER_MAN),
        "www.tmac" if is_in(LATER_FOLDER) => Some(include_str!("../../../tmac/later/www.tmac")),
        _ => (path == Path::new(EQNCHAR)).then_some(include_str!("../../../tmac/eqnchar")),
    }
}
