//! The groups of flags that commands share, and the reading of a command line in the style of 1979.

pub mod help;
pub mod hints;
pub mod job;
pub mod nroff;
pub mod printers;
pub mod sheets;
pub mod system;
pub mod typing;

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use platen::input::Input;

use self::nroff::NroffFlags;
use self::system::SystemFlags;

/// The commands that are also chosen by the name that the binary is called by.
pub const ORIGINALS: [&str; 7] = ["nroff", "troff", "neqn", "eqn", "tbl", "col", "checkeq"];

/// So are these, but `link` makes their names only when it is asked to.
pub const EDITORS: [&str; 2] = ["ed", "sed"];

/// The commands whose flags of one dash, like `-T450` and `-o3-`, are read by the library and not by clap.
const ORIGINALS_WITH_OLD_FLAGS: [&str; 6] = ["nroff", "troff", "neqn", "eqn", "checkeq", "tbl"];
pub const OURS_WITH_OLD_FLAGS: [&str; 7] = ["format", "view", "render", "print", "trace", "verify", "lint"];

pub const OLD_FLAG: &str = "--old-flag=";

/// Turns each old flag into a value of the hidden option `--old-flag`.
pub fn for_clap(mut words: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let program = words.next().unwrap_or_default();
    let called_as = Path::new(&program)
        .file_stem()
        .filter(|name| ORIGINALS.iter().chain(&EDITORS).any(|original| name == original));
    let command = called_as.map(OsString::from).or_else(|| words.next());
    let mut with_old_flags = ORIGINALS_WITH_OLD_FLAGS.iter().chain(&OURS_WITH_OLD_FLAGS);
    let has_old_flags = command.as_ref().is_some_and(|command| with_old_flags.any(|name| command == name));
    let is_editor = command.as_ref().is_some_and(|command| EDITORS.iter().any(|name| command == name));
    let mut shaped: Vec<OsString> = [program].into_iter().chain(command).collect();
    if is_editor {
        shaped.extend(for_editor(&mut words));
    }
    while has_old_flags && let Some(word) = words.next() {
        match word.as_encoded_bytes() {
            b"--" => {
                shaped.push(word);
                break;
            }
            [b'-', b'-', ..] | b"-" => shaped.push(word),
            [b'-', ..] | [b'+', b'0'..=b'9', ..] => {
                let mut flag = as_old_flag(&word);
                if word == "-T" || word == "-m" {
                    flag.push(words.next().unwrap_or_default());
                }
                shaped.push(flag);
            }
            _ => shaped.push(word),
        }
    }
    shaped.extend(words);
    shaped
}

/// An editor reads its own words, whose order matters. So all but our long flags become old flags.
fn for_editor(mut words: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut shaped = Vec::new();
    while let Some(word) = words.next() {
        match word.as_encoded_bytes() {
            b"--" => shaped.extend(words.by_ref().map(as_old_flag)),
            b"--max-work" | b"--max-stored-text" => shaped.extend([word].into_iter().chain(words.next())),
            [b'-', b'-', ..] => shaped.push(word),
            _ => shaped.push(as_old_flag(word)),
        }
    }
    shaped
}

fn as_old_flag(word: impl AsRef<OsStr>) -> OsString {
    let mut flag = OsString::from(OLD_FLAG);
    flag.push(word);
    flag
}

/// A command line that has none of our long flags. It is read without clap, which takes as long to set up as a page
/// takes to format.
pub struct OldCommandLine {
    pub files: Vec<PathBuf>,
    pub nroff: NroffFlags,
    pub system: SystemFlags,
}

impl OldCommandLine {
    /// `words` are those after the command's name, as [`for_clap`] has shaped them.
    pub fn read(words: &[OsString]) -> Option<Self> {
        let (mut files, mut nroff) = (Vec::new(), NroffFlags::default());
        for word in words {
            match word.as_encoded_bytes() {
                [] => return None,
                [b'-', b'-', ..] => nroff.words.push(word.to_str()?.strip_prefix(OLD_FLAG)?.into()),
                _ => files.push(word.into()),
            }
        }
        Some(Self { files, nroff, system: SystemFlags::unless_in_environment()? })
    }
}

/// The inputs that operands stand for: `-`, or no file, is the standard input.
pub fn inputs_of(operands: &[PathBuf]) -> Vec<Input> {
    if operands.is_empty() {
        vec![Input::Standard]
    } else {
        operands.iter().map(Input::from_operand).collect()
    }
}
