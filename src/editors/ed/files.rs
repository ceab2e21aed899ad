//! `e`, `f`, `r` and `w`, and `ed.hup`.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::Path;

use super::buffer::Span;
use super::editor::Editor;
use super::stop::{Flow, Stop, ensure};
use crate::editors::editing::{caution, endless, explanation, path_of};
use crate::editors::regex::Source;
use crate::host::Asker;
use crate::host::bounded::{self, Bound};
use crate::host::message::Message;

#[derive(Clone, Copy)]
pub enum Writing {
    Replace,
    Append,
}

impl Editor<'_> {
    /// Reads the file that was named on the command line.
    pub fn begin_with(&mut self, name: &[u8]) -> Flow {
        self.file_name = name.to_vec();
        self.read_file(name, Asker::User, None)
    }

    pub fn name_file(&mut self) -> Flow {
        if let Some(name) = self.given_name()? {
            self.file_name = name;
        }
        Ok(self.output.write_all(&[&self.file_name[..], b"\n"].concat())?)
    }

    pub fn edit(&mut self) -> Flow {
        self.warn_of_changes()?;
        self.file_name = self.name()?;
        self.buffer.clear();
        self.dot = 0;
        self.read_file(&self.file_name.clone(), Asker::Document, None)
    }

    pub fn read(&mut self, span: Option<Span>) -> Flow {
        let name = self.name()?;
        self.read_file(&name, Asker::Document, span)
    }

    pub fn write(&mut self, span: Option<Span>, writing: Writing) -> Flow {
        let span = self.lines_or_all(span)?;
        let name = self.name()?;
        let (path, contents) = (path_of(&name), self.contents(span));
        self.output.flush()?;
        let written = match writing {
            Writing::Replace => self.host.save(&path, &contents),
            Writing::Append => self.host.append(&path, &contents),
        };
        written.map_err(|error| match error.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => Stop::Refused {
                reply: b"WRITE ERROR\n?".into(),
                reason: Message::new(format!("cannot write {}, which is as it was: {error}", path.display()))
                    .into(),
            },
            _ => unusable(&name, "write", &error),
        })?;
        let total = self.bytes_written.entry(last_part(&name)).or_default();
        *total = contents.len().saturating_add(if matches!(writing, Writing::Append) { *total } else { 0 });
        self.buffer.is_changed &= span != self.buffer.whole();
        self.tell_count(contents.len())
    }

    /// Saves the text as `ed.hup`, when the user can no longer be asked what to do with it.
    pub fn rescue(&mut self) {
        if self.buffer.last() != 0
            && let Err(error) = self.host.save(Path::new("ed.hup"), &self.contents(self.buffer.whole()))
        {
            self.host.report(Message::new(format!("cannot write ed.hup: {error}")));
        }
    }

    fn contents(&self, span: Span) -> Vec<u8> {
        let mut contents = Vec::with_capacity(self.buffer.texts(span).map(|text| text.len() + 1).sum());
        for text in self.buffer.texts(span) {
            contents.extend_from_slice(text);
            contents.push(b'\n');
        }
        contents
    }

    /// The name that ends the command, if there is one.
    fn given_name(&mut self) -> Flow<Option<Vec<u8>>> {
        match self.input.take() {
            Some('\n') | None => return self.heed_signals().map(|()| None),
            Some(' ') => while self.input.take_if(' ') {},
            Some(_) => {
                return Err(Stop::hinted(
                    "a space must come between the command and a file's name",
                    "each command takes a line of its own",
                ));
            }
        }
        let name = self.input.take_line().ok_or_else(|| Stop::because("the command has no newline"))?;
        ensure(!name.is_empty(), "a file's name must follow the space")?;
        ensure(!name.contains(&b' '), "a file's name cannot have a space in it, except on the command line")?;
        Ok(Some(name))
    }

    /// The name that the command gives, or else the remembered one. The first name that is ever given is remembered.
    fn name(&mut self) -> Flow<Vec<u8>> {
        let name = self.given_name()?.unwrap_or_else(|| self.file_name.clone());
        ensure(!name.is_empty(), "no file has been named yet")?;
        if self.file_name.is_empty() {
            self.file_name.clone_from(&name);
        }
        Ok(name)
    }

    /// Reads a file into the text. That counts as a change unless the text was empty.
    fn read_file(&mut self, name: &[u8], asker: Asker, span: Option<Span>) -> Flow {
        let file = self.host.open(&path_of(name), asker).map_err(|error| unusable(name, "open", &error))?;
        self.dot = self.place(span.or(Some(self.buffer.whole())))?.last;
        let (had_text, place, was_changed) = (self.buffer.last() != 0, self.dot, self.buffer.is_changed);
        let outcome = self.read_lines(name, file);
        // ed keeps neither the part that it has read nor the file's name, since a `w` would then cut the file short.
        if let Err(Stop::Limit(_) | Stop::Endless(_)) = outcome {
            self.take_back_to(place);
            self.buffer.is_changed = was_changed;
            if self.file_name == name {
                self.file_name.clear();
            }
        }
        let count = outcome?;
        self.buffer.is_changed = had_text;
        self.tell_count(count)
    }

    fn read_lines(&mut self, name: &[u8], file: impl Read) -> Flow<usize> {
        let file = Bound::on_lines(self.policy.limits.largest_file()).around(file);
        let (mut file, mut line, mut count) = (BufReader::with_capacity(64 << 10, file), Vec::new(), 0);
        let own_bytes = self.bytes_written.get(&last_part(name)).copied().unwrap_or(0);
        let failure = |error| match bounded::is_passed(&error) {
            true => Stop::Endless(endless(&String::from_utf8_lossy(name), &error).into()),
            false => unusable(name, "read", &error),
        };
        while file.read_until(b'\n', &mut line).map_err(failure)? != 0 {
            self.heed_signals()?;
            if count == 0
                && let Some(message) = caution(&String::from_utf8_lossy(name), &line)
            {
                self.host.report(message);
            }
            // V7 refused the eighth bit, and lost NULs and a last line that had no newline.
            if self.policy.is_raw {
                ensure(line.is_ascii(), "the file is not ASCII, which --raw-input asks for")?;
                line.retain(|&byte| byte != 0);
            }
            count += line.len();
            if line.pop_if(|last| *last == b'\n').is_some() || !self.policy.is_raw {
                self.add_line(&line, count > own_bytes)?;
            }
            line.clear();
        }
        Ok(count)
    }

    fn tell_count(&mut self, bytes: usize) -> Flow {
        if self.is_verbose {
            writeln!(self.output, "{bytes}")?;
        }
        Ok(())
    }
}

fn last_part(name: &[u8]) -> OsString {
    path_of(name).file_name().unwrap_or_default().into()
}

fn unusable(name: &[u8], verb: &str, error: &io::Error) -> Stop {
    let reason = explanation(format!("cannot {verb} {}: {error}", String::from_utf8_lossy(name)));
    Stop::Refused { reply: [b"?", name].concat(), reason: reason.into() }
}
