//! sed's command line. Each flag takes effect where it stands, and only its first letter counts.

use std::ffi::OsStr;
use std::path::PathBuf;

use super::output::Output;
use super::parse::Parser;
use super::script::{self, Fault};
use crate::editors::editing::explanation;
use crate::host::bounded;
use crate::host::message::Message;
use crate::host::{Asker, Host};

/// Gives the scripts to `parser`, and returns the files to be edited.
pub fn read(
    arguments: &[&OsStr],
    parser: &mut Parser,
    host: &mut dyn Host,
    output: &mut Output,
) -> Result<Vec<PathBuf>, Fault> {
    let (mut words, mut has_script) = (arguments.iter().copied().peekable(), false);
    while let Some(flag) = words.next_if(|word| word.as_encoded_bytes().starts_with(b"-")) {
        let letter = flag.as_encoded_bytes().get(1).copied().unwrap_or(0);
        let mut value =
            || words.next().ok_or_else(|| Message::new(format!("{} needs a script", flag.display())));
        match letter {
            b'n' => parser.be_quiet(),
            b'g' => parser.make_substitutions_global(),
            b'e' => parser.add(&script::of_argument(value()?, host), host)?,
            b'f' => parser.add(&read_script(value()?, host)?, host)?,
            _ => {
                output.keep(&[b"Unknown flag: ", &[letter][..], b"\n"].concat());
                let summary = format!("sed had no flag {}; it is ignored", flag.display());
                host.report(explanation(summary).hinted("its flags are -n, -e, -f and -g"));
            }
        }
        has_script |= matches!(letter, b'e' | b'f');
    }
    // For want of a script, the last flag is taken for one.
    if !has_script && let Some(word) = words.next().or(arguments.last().copied()) {
        parser.add(&script::of_argument(word, host), host)?;
    }
    Ok(words.map(PathBuf::from).collect())
}

fn read_script(name: &OsStr, host: &mut dyn Host) -> Result<Vec<script::ScriptLine>, Fault> {
    let policy = host.policy();
    let most = policy.limits.stored_text;
    match host.open(name.as_ref(), Asker::User).and_then(|file| bounded::read_at_most(file, most)) {
        Err(error) if bounded::is_passed(&error) => {
            let summary = format!("{} is over the limit of {most} bytes", name.display());
            Err(Message::new(summary).hinted("raise --max-stored-text").into())
        }
        Ok(bytes) if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") => {
            Err(Message::new(format!("{} is UTF-16", name.display()))
                .hinted("save the script as UTF-8")
                .into())
        }
        Ok(bytes) => Ok(script::of_file(&name.to_string_lossy(), &bytes, policy.is_raw)),
        Err(error) => Err(Message::new(format!("cannot open {}: {error}", name.display()))
            .worded([b"Cannot open pattern-file: ", name.as_encoded_bytes(), b"\n"].concat())
            .into()),
    }
}
