//! checkeq: reports displays and in-line delimiters that do not pair up.

use std::io::{self, Write};

use crate::host::message::Status;
use crate::host::{Asker, Host};
use crate::source::input::{Input, Source};
use crate::source::script::Script;

/// Checks each of `inputs`, or the standard input. `delimiter` is in force until a document sets its own.
///
/// The report is the output; the status tells only of files that could not be read.
pub fn check(
    inputs: &[Input],
    delimiter: Option<u8>,
    host: &mut dyn Host,
    output: &mut dyn Write,
) -> io::Result<Status> {
    let (mut delimiter, mut status) = (delimiter.unwrap_or(0), Status::SUCCESS);
    for input in if inputs.is_empty() { &[Input::Standard] } else { inputs } {
        let Ok(mut source) = Source::open(input, host, Asker::User) else {
            writeln!(output, "Can't open {}", input.name())?;
            status = Status(1);
            break;
        };
        if !inputs.is_empty() {
            writeln!(output, "{}:", input.name())?;
        }
        let (mut checker, mut line) = (Checker { delimiter, ..Checker::default() }, Vec::new());
        while source.read_line(host, &mut line) {
            checker.take(&line);
            line.clear();
            output.write_all(&std::mem::take(&mut checker.report.0))?;
        }
        checker.finish();
        output.write_all(&checker.report.0)?;
        delimiter = checker.delimiter;
        status = if source.has_failed() { Status::UNREADABLE } else { status };
    }
    output.flush().map(|()| status)
}

#[derive(Default)]
struct Checker {
    report: Script,
    /// The delimiter, or zero if there is none. Quirk (checkeq.c, `check`): both delimiters are taken to be this one.
    delimiter: u8,
    line: usize,
    is_in_display: bool,
    is_in_line_equation: bool,
    /// The line on which the open in-line equation was last seen to begin.
    begun_on: Option<usize>,
}

impl Checker {
    fn pair(&self) -> String {
        char::from(self.delimiter).to_string().repeat(2)
    }

    fn note(&mut self, is_so: bool, what: &str) {
        if is_so {
            writeln!(self.report, "   {what}, line {}", self.line);
        }
    }

    fn take(&mut self, line: &[u8]) {
        self.line += 1;
        let mut delimiters = line.iter().filter(|&&byte| byte == self.delimiter && byte != 0).count();
        if let Some(request @ (b".EQ" | b".EN")) = line.first_chunk() {
            let (opens, name) = (request == b".EQ", String::from_utf8_lossy(&request[1..]));
            self.note(self.is_in_display == opens, &format!("Spurious {name}"));
            self.note(self.is_in_line_equation, &format!("{name} in {}", self.pair()));
            (self.is_in_display, self.begun_on) = (opens, self.begun_on.filter(|_| opens));
        } else if let Some(rest) = line.strip_prefix(b"delim").filter(|_| self.is_in_display) {
            match rest[rest.iter().take_while(|&&byte| byte == b' ').count()..] {
                [] => {}
                [b'o', b'f', ..] => self.delimiter = 0,
                [first, ..] => (self.delimiter, delimiters, self.is_in_line_equation) = (first, 0, false),
            }
            self.note(
                true,
                &if self.delimiter == 0 { "Delim off".into() } else { format!("New delims {}", self.pair()) },
            );
        }
        if delimiters != 0 {
            self.note(self.is_in_display, &format!("{} in EQ", self.pair()));
            self.is_in_line_equation ^= delimiters % 2 == 1;
            if let Some(first) = self.begun_on {
                writeln!(
                    self.report,
                    "   {} line {}, lines {first}-{}",
                    self.line - first + 1,
                    self.pair(),
                    self.line
                );
            }
            self.begun_on = self.is_in_line_equation.then_some(self.line);
        }
    }

    fn finish(&mut self) {
        if self.is_in_line_equation {
            writeln!(self.report, "   Unfinished {}", self.pair());
        }
        if self.is_in_display {
            self.report.put("   Unfinished EQ\n");
        }
    }
}
