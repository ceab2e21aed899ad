//! The program at work on each line.

use std::path::Path;
use std::{io, mem};

use super::input::Input;
use super::output::Output;
use super::program::{Action, Address, Command, Extent, Lines, Program, Substitution};
use crate::editors::editing::{self, Room, explanation};
use crate::editors::regex::{Regex, Trouble};
use crate::host::bounded::Bound;
use crate::host::limits::{Limit, Work};
use crate::host::message::Status;
use crate::host::{Asker, Host};

/// Why the editing ends.
enum Stop {
    Done,
    Limit(Limit),
    Failed(io::Error),
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<Trouble> for Stop {
    fn from(trouble: Trouble) -> Self {
        match trouble {
            Trouble::Limit(limit) => Self::Limit(limit),
            Trouble::OpenGroup => unreachable!("sed refuses such a pattern when it reads it"),
        }
    }
}

/// What comes after a command.
enum Then {
    Next,
    Jump(usize),
    /// The line is not printed, and the next is read.
    Drop,
}

/// Text that `a` or `r` has queued, to be written after the current line.
enum Appendix<'a> {
    Text(&'a [u8]),
    File(&'a Path),
}

pub fn edit(program: Program, input: Input, output: &mut Output, host: &mut dyn Host) -> io::Result<Status> {
    let limits = host.policy().limits;
    let mut editor = Editor {
        commands: &program.commands,
        regexes: program.regexes,
        is_quiet: program.is_quiet,
        current: 0,
        is_in_range: vec![false; program.commands.len()],
        space: Vec::new(),
        held: Vec::new(),
        spare: Vec::new(),
        appendices: Vec::new(),
        has_substituted: false,
        line_at_last_loop: 0,
        work: Work::new(&limits),
        room: Room::new(&limits),
        input,
        output,
        host,
    };
    let stop = loop {
        if let Err(stop) = editor.cycle() {
            break stop;
        }
    };
    match stop {
        Stop::Done => Ok(Status::SUCCESS),
        Stop::Failed(error) => Err(error),
        Stop::Limit(limit) => {
            let place = editor.commands.get(editor.current).map(|command| command.place.clone());
            editor.output.flush()?;
            editor.host.report(editing::exceeded(&limits, limit).at(place));
            Ok(Status::LIMIT)
        }
    }
}

struct Editor<'a, 'o> {
    commands: &'a [Command],
    regexes: Vec<Regex>,
    is_quiet: bool,
    current: usize,
    /// For each command, whether its first address has been met and its second not yet.
    is_in_range: Vec<bool>,
    /// The pattern space and the hold space, each without its last newline.
    space: Vec<u8>,
    held: Vec<u8>,
    spare: Vec<u8>,
    appendices: Vec<Appendix<'a>>,
    /// The flag that `t` tests. Only `t` clears it; the manual says that reading a line does too, but V7's sed did not.
    has_substituted: bool,
    line_at_last_loop: u64,
    work: Work,
    room: Room,
    input: Input,
    output: &'a mut Output<'o>,
    host: &'a mut dyn Host,
}

impl<'a> Editor<'a, '_> {
    fn cycle(&mut self) -> Result<(), Stop> {
        self.space.clear();
        while !self.read_line()? {
            self.open_next()?;
        }
        self.current = 0;
        while let Some(command) = self.commands.get(self.current) {
            let is_chosen = self.selects(command.lines)? != command.is_negated;
            match if is_chosen { self.obey(&command.action)? } else { Then::Next } {
                Then::Next => self.current += 1,
                Then::Jump(target) => self.jump(target)?,
                Then::Drop => return self.write_appendices(),
            }
        }
        self.end_line()
    }

    fn read_line(&mut self) -> io::Result<bool> {
        let before = self.space.len();
        let is_read = self.input.read_line(&mut self.space, self.output)?;
        self.work.earn(self.space.len() - before + 1);
        self.room.earn(self.space.len() - before + 1);
        Ok(is_read)
    }

    fn open_next(&mut self) -> Result<(), Stop> {
        self.output.flush()?;
        if self.input.open_next(self.host) { Ok(()) } else { Err(Stop::Done) }
    }

    fn end_line(&mut self) -> Result<(), Stop> {
        if !self.is_quiet {
            self.output.line(&self.space)?;
        }
        self.write_appendices()
    }

    #[inline]
    fn write_appendices(&mut self) -> Result<(), Stop> {
        if self.appendices.is_empty() {
            return Ok(());
        }
        for appendix in self.appendices.drain(..) {
            match appendix {
                Appendix::Text(text) => self.output.line(text)?,
                Appendix::File(path) => {
                    self.output.flush_files()?;
                    match self.host.open(path, Asker::Document) {
                        Ok(file) => {
                            let bound = Bound::on_whole(self.host.policy().limits.largest_file());
                            self.output.copy(path, bound.around(file))?;
                        }
                        Err(error) => self
                            .host
                            .report(explanation(format!("r passes over {}: {error}", path.display()))),
                    }
                }
            }
        }
        Ok(())
    }

    /// Goes to the command `target`. Only a loop that reads no input can run for ever, so only that counts as work.
    fn jump(&mut self, target: usize) -> Result<(), Limit> {
        const BYTES_IN_A_STEP: usize = 16;
        if target <= self.current {
            let is_idle =
                mem::replace(&mut self.line_at_last_loop, self.input.line_number) == self.input.line_number;
            let steps = (self.current - target + 1) * (1 + self.space.len() / BYTES_IN_A_STEP);
            if is_idle && !self.work.spend(steps) {
                return Err(Limit::Work);
            }
            self.room.check(self.appendices.len() * size_of::<Appendix>())?;
        }
        self.current = target;
        Ok(())
    }

    fn selects(&mut self, lines: Lines) -> Result<bool, Stop> {
        let line = self.input.line_number;
        let (is_selected, is_in_range) = match lines {
            Lines::All => return Ok(true),
            Lines::One(address) => return self.is_at(address),
            Lines::Range(first, _) if !self.is_in_range[self.current] => {
                let is_selected = self.is_at(first)?;
                (is_selected, is_selected && !matches!(first, Address::Last))
            }
            Lines::Range(_, Address::Number(last)) => (line <= last, line < last),
            Lines::Range(_, Address::Last) => (true, true),
            Lines::Range(_, last) => (true, !self.is_at(last)?),
        };
        self.is_in_range[self.current] = is_in_range;
        Ok(is_selected)
    }

    fn is_at(&mut self, address: Address) -> Result<bool, Stop> {
        Ok(match address {
            Address::Number(number) => self.input.line_number == number,
            Address::Last => self.input.is_at_last_line(self.output)?,
            Address::Matching(regex) => self.regexes[regex.0].is_match(&self.space)?,
        })
    }

    fn obey(&mut self, action: &'a Action) -> Result<Then, Stop> {
        match action {
            Action::Append(text) => self.appendices.push(Appendix::Text(text)),
            Action::Read(path) => self.appendices.push(Appendix::File(path)),
            Action::Insert(text) => self.output.line(text)?,
            Action::Change(text) => {
                if !self.is_in_range[self.current] || self.is_at(Address::Last)? {
                    self.output.line(text)?;
                }
                return Ok(Then::Drop);
            }
            Action::Delete(Extent::Whole) => return Ok(Then::Drop),
            Action::Delete(Extent::FirstLine) => {
                let Some(newline) = memchr::memchr(b'\n', &self.space) else { return Ok(Then::Drop) };
                self.space.drain(..=newline);
                return Ok(Then::Jump(0));
            }
            Action::Print(extent) => self.print(*extent)?,
            Action::Write(file) => self.output.line_to(*file, &self.space)?,
            Action::List => self.output.list(&self.space)?,
            Action::Number => self.output.line(self.input.line_number.to_string().as_bytes())?,
            Action::Next => self.next()?,
            Action::AppendNext => self.append_next()?,
            Action::Get => self.space.clone_from(&self.held),
            Action::Hold => self.held.clone_from(&self.space),
            Action::AppendHeld => append(&mut self.space, &self.held, &self.room)?,
            Action::AppendToHeld => append(&mut self.held, &self.space, &self.room)?,
            Action::Exchange => mem::swap(&mut self.space, &mut self.held),
            Action::Substitute(substitution) => self.substitute(substitution)?,
            Action::Translate(translation) => translation.apply(&mut self.space),
            Action::Jump(target) => return Ok(Then::Jump(*target)),
            Action::JumpIfSubstituted(target) if mem::take(&mut self.has_substituted) => {
                return Ok(Then::Jump(*target));
            }
            Action::JumpIfSubstituted(_) => {}
            Action::Quit => return self.end_line().and(Err(Stop::Done)),
        }
        Ok(Then::Next)
    }

    fn print(&mut self, extent: Extent) -> io::Result<()> {
        let end = match extent {
            Extent::Whole => None,
            Extent::FirstLine => memchr::memchr(b'\n', &self.space),
        };
        self.output.line(&self.space[..end.unwrap_or(self.space.len())])
    }

    /// Carries out `n`. At the end of a file V7 ran the command again on the next file, and so printed the line twice.
    fn next(&mut self) -> Result<(), Stop> {
        loop {
            self.end_line()?;
            let old = self.space.len();
            if self.read_line()? {
                self.space.drain(..old);
                return Ok(());
            }
            self.open_next()?;
        }
    }

    /// Carries out `N`. At the end of a file V7 ran this command again too, and so added an empty line. After the last
    /// file, the pattern space is not printed.
    fn append_next(&mut self) -> Result<(), Stop> {
        self.write_appendices()?;
        loop {
            self.space.push(b'\n');
            if self.read_line()? {
                return Ok(self.room.check(self.space.len())?);
            }
            self.open_next()?;
        }
    }

    fn substitute(&mut self, substitution: &Substitution) -> Result<(), Stop> {
        let regex = &mut self.regexes[substitution.regex.0];
        if regex.substitute(&self.space, &substitution.replacement, self.room.bytes(), &mut self.spare)? {
            mem::swap(&mut self.space, &mut self.spare);
            self.has_substituted = true;
            if let Some(extent) = substitution.prints {
                self.print(extent)?;
            }
            if let Some(file) = substitution.writes {
                self.output.line_to(file, &self.space)?;
            }
        }
        Ok(())
    }
}

fn append(space: &mut Vec<u8>, more: &[u8], room: &Room) -> Result<(), Limit> {
    room.check(space.len() + 1 + more.len())?;
    space.push(b'\n');
    space.extend_from_slice(more);
    Ok(())
}
