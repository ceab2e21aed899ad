//! Tests of the whole engine that need what is private to it: the switch for the fast paths.

mod fast_paths;
mod goldens;

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::input::testing::document;
use super::*;
use crate::host::message::Message;
use crate::host::{Asker, Policy};

/// A host with limits that any runaway meets within a moment, unless it has a folder.
#[derive(Default)]
struct Desk {
    folder: Option<PathBuf>,
    standard_input: Vec<u8>,
    messages: Vec<u8>,
}

impl Host for Desk {
    fn open(&mut self, path: &Path, asker: Asker) -> io::Result<Box<dyn Read>> {
        let folder =
            self.folder.as_ref().filter(|_| asker != Asker::System).ok_or(io::ErrorKind::NotFound)?;
        Ok(Box::new(std::fs::File::open(folder.join(path))?))
    }

    fn standard_input(&mut self) -> Box<dyn Read> {
        Box::new(io::Cursor::new(std::mem::take(&mut self.standard_input)))
    }

    fn report(&mut self, message: Message) {
        self.messages.extend(message.original.unwrap_or_default());
    }

    fn policy(&self) -> Policy {
        let mut policy = Policy::default();
        if self.folder.is_none() {
            let limits = &mut policy.limits;
            (limits.nesting, limits.stored_text, limits.pages, limits.work_per_byte) = (60, 1 << 20, 200, 3);
        }
        policy
    }

    fn insertion(&mut self, _: &str, _: bool) -> Vec<u8> {
        let lines = self.standard_input.split_inclusive(|&byte| byte == b'\n');
        let length = lines.take_while(|line| line != b"\n").map(<[u8]>::len).sum();
        let typed = self.standard_input[..length].to_vec();
        self.standard_input.drain(..self.standard_input.len().min(length + 1));
        typed
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Paths {
    Plain,
    Fast,
}

fn options(flags: &[&str], paths: Paths) -> Options {
    let mut options = Options::new(Date::new(1979, 1, 10).unwrap());
    for &flag in flags {
        match flag {
            "later" => options.edition = Edition::Later,
            "fitted" => {
                options.bounds =
                    Some(device::Bounds { right_margin: vocabulary::Length(1700), has_half_lines: true })
            }
            _ => options.apply_flag(flag).unwrap(),
        }
    }
    options.uses_fast_paths = paths == Paths::Fast;
    options
}

/// In these tests, `-Tcat` chooses troff.
const TYPESETTER: &str = "cat";

fn nroff(inputs: &[Input], options: &Options, desk: &mut Desk, output: &mut Vec<u8>) -> Status {
    if options.table_name() == TYPESETTER {
        return crate::troff::run(inputs, &options.clone().into(), desk, output).unwrap();
    }
    run(inputs, Termtab::builtin(options.table_name()).unwrap(), options, desk, output).unwrap()
}

/// The status, the output and the messages.
fn formatted(flags: &str, text: &str, paths: Paths) -> (Status, String, String) {
    let (flags, mut desk, mut output) =
        (Vec::from_iter(flags.split_whitespace()), Desk::default(), Vec::new());
    let status = nroff(&[document(text)], &options(&flags, paths), &mut desk, &mut output);
    (status, output.escape_ascii().to_string(), desk.messages.escape_ascii().to_string())
}

/// The original prints stale memory for these, so there is nothing to record.
#[test]
fn text_is_kept_where_the_original_loses_it_to_stale_memory() {
    let long_line = "word ".repeat(40);
    let cases = [
        ("one two\\\n".to_owned(), "one two\n".to_owned()),
        (".ll 9\none lengthy\\\n".into(), ".ll 9\none lengthy\n".into()),
        (".de E\nend\n..\n.em E\none two\\h'1".into(), "one two end\n".into()),
        ("one two\\\" comment".into(), "one two\n".into()),
        (format!(".di D\n{long_line}\n.br\n.D\n"), format!(".di D\n{long_line}\n.br\n.di\n.D\n")),
    ];
    for (damaged, meant) in cases {
        for paths in [Paths::Plain, Paths::Fast] {
            assert_eq!(formatted("", &damaged, paths), formatted("", &meant, paths), "{damaged}");
        }
    }
}
