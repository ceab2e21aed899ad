//! Tells what a file is, from its name and its first lines.
//!
//! A signature comes first, then the name, and then a guess from the lines. Only a file that is plainly something
//! else throughout outweighs its name.

mod code;
mod foreign;
mod formatted;
mod markdown;
mod returns;
mod roff;

use std::path::Path;

pub(super) use self::foreign::Foreign;
pub use self::formatted::is_formatted;
pub(super) use self::formatted::{begins_for_dasi, is_for_screen};
pub(super) use self::returns::Returns;

/// How much of a file is looked at.
pub(super) const SAMPLE: usize = 64 << 10;

const COMPRESSED_ENDINGS: [&str; 6] = [".gz", ".Z", ".z", ".bz2", ".xz", ".zst"];
const ENDINGS: [(&str, Named); 5] = [
    ("md markdown mdown mkd mkdn", Named::Markdown),
    ("roff nroff troff ms me mm man mdoc tbl eqn tmac tr nr", Named::Roff),
    ("txt text log", Named::Text),
    ("html htm xhtml xml svg", Named::Markup),
    (
        "csv tsv json toml yaml yml ini conf css tex rst diff patch c h cc cpp hpp rs go java js ts py rb php pl sh \
         awk sed s asm f for bas pas lisp el sql y",
        Named::Code,
    ),
];

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A source for nroff.
    Roff,
    /// Markdown, which is set with -ms.
    Markdown,
    /// Plain text or a program, which is typed as it stands.
    Text,
    /// A formatter's output, for a printer or a screen.
    Formatted,
}

/// What a file's name says of it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Named {
    Markdown,
    Roff,
    /// People give these names to a formatter's source and to its output too.
    Text,
    Markup,
    /// A program or data, which may hold a whole document in a string.
    Code,
}

/// A file's name as if it were not compressed, in small letters.
fn base_name(name: &str) -> String {
    let expanded = COMPRESSED_ENDINGS.iter().find_map(|ending| name.strip_suffix(ending)).unwrap_or(name);
    Path::new(expanded).file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

fn ending(base_name: &str) -> &str {
    base_name.rsplit_once('.').filter(|(stem, _)| !stem.is_empty()).map_or("", |(_, ending)| ending)
}

fn named(name: &str) -> Option<Named> {
    let base_name = base_name(name);
    if base_name == "read.me" {
        return None;
    }
    let is_listed = |endings: &str| endings.split(' ').any(|known| known == ending(&base_name));
    ENDINGS.into_iter().find(|(endings, _)| is_listed(endings)).map(|(_, named)| named)
}

/// Most roff is known by its first line, and needs no decoding for that.
pub(super) fn begins_as_roff(name: &str, bytes: &[u8]) -> bool {
    let first = bytes.split(|&byte| byte == b'\n').find(|line| !line.trim_ascii().is_empty());
    first.is_some_and(roff::is_surely_control_line) && matches!(named(name), None | Some(Named::Roff))
}

/// What a file is; and if it is taken for roff, a line that will not be typed though
/// the user may have meant it to be.
///
/// `text` is the start of `bytes`, decoded.
pub(super) fn of<'a>(name: &str, text: &'a str, bytes: &[u8]) -> (Kind, Option<&'a str>) {
    let (named, signs) = (named(name), roff::Signs::of(text));
    let is_formatted = || is_formatted(text.as_bytes()) || Returns::of(bytes).make_picture();
    let kind = match named {
        _ if signs.begins_plainly() || begins_as_roff(name, text.as_bytes()) => Kind::Roff,
        Some(Named::Markdown) => Kind::Markdown,
        Some(Named::Code | Named::Markup) => Kind::Text,
        Some(Named::Roff) if signs.has_sure_line() && !text.contains("_\x08") => Kind::Roff,
        _ if is_formatted() => Kind::Formatted,
        Some(Named::Roff) if !signs.has_control_line() && code::is_program(text) => Kind::Text,
        Some(Named::Roff) => Kind::Roff,
        Some(Named::Text) if signs.is_plain_throughout() && !markdown::is_likely(text) => Kind::Roff,
        None if text.starts_with("#!") => Kind::Text,
        None if signs.begins_with_control_line() => Kind::Roff,
        None if markdown::is_likely(text) => Kind::Markdown,
        None if signs.is_beyond_doubt() || signs.is_likely() && !code::is_program(text) => Kind::Roff,
        // A capture of a line may be too full of codes to be decoded as text.
        _ if self::is_formatted(bytes) => Kind::Formatted,
        _ => Kind::Text,
    };
    let is_surely_roff = match named {
        Some(named) => named == Named::Roff,
        None => signs.is_plain_throughout() || signs.begins_plainly(),
    };
    (kind, signs.untyped_line().filter(|_| kind == Kind::Roff && !is_surely_roff))
}

/// HTML and the like, unless the name says that the file is something else.
pub(super) fn markup(name: &str, text: &str) -> Option<Foreign> {
    matches!(named(name), None | Some(Named::Markup))
        .then(|| Foreign::by_markup(ending(&base_name(name)), text))
        .flatten()
}

/// Whether plain text is only words, which nroff would fill and do no other harm to.
pub(super) fn is_prose(name: &str, text: &str) -> bool {
    let is_markup = |line: &str| line.starts_with(['.', '\'']) || line.contains('\\');
    named(name).is_none() && !text.lines().any(is_markup) && !code::is_likely(text.lines())
}
