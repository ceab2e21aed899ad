//! Makes one program of all the scripts.

use std::collections::BTreeMap;

use super::operands::{self, BLANKS};
use super::program::{
    Action, Address, Command, Extent, FileId, FileWritten, Lines, Program, RegexId, Substitution,
};
use super::script::{Cursor, Fault, ScriptLine};
use crate::editors::editing::{explanation, path_of};
use crate::editors::regex::{self, Dialect, NO_LAST_PATTERN, Regex, Source};
use crate::host::message::Message;
use crate::host::{Host, Policy};

#[derive(Default)]
pub struct Parser {
    policy: Policy,
    program: Program,
    files_written: Vec<FileWritten>,
    /// Where each label stands among the commands.
    labels: BTreeMap<Vec<u8>, usize>,
    /// The commands that go to a label, with its name.
    jumps: Vec<(usize, Vec<u8>)>,
    /// The commands that skip a group which has not ended yet.
    open_groups: Vec<usize>,
    /// What `//` stands for as an address. That may be a line's number.
    last_address: Option<Address>,
    is_all_global: bool,
}

impl Parser {
    pub fn new(policy: Policy) -> Self {
        Self { policy, ..Self::default() }
    }

    pub fn be_quiet(&mut self) {
        self.program.is_quiet = true;
    }

    pub fn make_substitutions_global(&mut self) {
        self.is_all_global = true;
    }

    pub fn files_written(&self) -> &[FileWritten] {
        &self.files_written
    }

    pub fn add(&mut self, script: &[ScriptLine], host: &mut dyn Host) -> Result<(), Fault> {
        self.program.is_quiet |= script.first().is_some_and(|line| line.text.starts_with(b"#n"));
        for line in script {
            let mut cursor = Cursor::new(line);
            loop {
                cursor.skip(&[' ', '\t', ';']);
                if matches!(cursor.peek(), None | Some('#')) {
                    break;
                }
                self.command(&mut cursor, host)?;
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Program, Fault> {
        let commands = &mut self.program.commands;
        if let Some(&group) = self.open_groups.last() {
            return Err(Message::new("this { has no }")
                .worded("Too many {'s")
                .at(commands[group].place.clone())
                .into());
        }
        self.labels.insert(Vec::new(), commands.len());
        for (index, label) in self.jumps {
            let command = &mut commands[index];
            let Some(&place) = self.labels.get(&label) else {
                let summary = format!("there is no label `{}`", String::from_utf8_lossy(&label));
                let original = [b"Undefined label: ", &label[..], b"\n"].concat();
                return Err(Message::new(summary).worded(original).at(command.place.clone()).into());
            };
            if let Action::Jump(target) | Action::JumpIfSubstituted(target) = &mut command.action {
                *target = place;
            }
        }
        Ok(self.program)
    }

    fn command(&mut self, cursor: &mut Cursor, host: &mut dyn Host) -> Result<(), Fault> {
        let lines = self.lines(cursor)?;
        cursor.skip(&BLANKS);
        let is_negated = cursor.take_if('!');
        cursor.skip(&['!']);
        let (letter, place, index) = (cursor.take(), cursor.place(), self.program.commands.len());
        match (letter, lines) {
            (Some(letter @ ('}' | ':')), Lines::One(_) | Lines::Range(..)) => {
                return Err(cursor.fault("No addresses allowed", format!("{letter} takes no address")));
            }
            (Some(letter @ ('=' | 'a' | 'i' | 'q' | 'r')), Lines::Range(..)) => {
                return Err(
                    cursor.fault("Only one address allowed", format!("{letter} takes only one address"))
                );
            }
            (Some('{'), _) => {
                self.open_groups.push(index);
                self.program.commands.push(Command {
                    lines,
                    is_negated: !is_negated,
                    action: Action::Jump(0),
                    place,
                });
            }
            (Some('}'), _) => self.end_group(cursor, host)?,
            (Some(':'), _) => {
                if self.labels.insert(operands::label(cursor)?, index).is_some() {
                    return Err(cursor.fault("Duplicate labels", "there is such a label already"));
                }
            }
            _ => {
                let action = self.action(letter, cursor)?;
                self.program.commands.push(Command { lines, is_negated, action, place });
                if let Some(extra) = cursor.peek().filter(|&next| next != ';') {
                    return Err(
                        cursor.garbled(format!("{extra:?} follows the command, where only a semicolon may"))
                    );
                }
            }
        }
        Ok(())
    }

    /// Reads a `}`. V7 ignored the rest of its line.
    fn end_group(&mut self, cursor: &mut Cursor, host: &mut dyn Host) -> Result<(), Fault> {
        let unopened = || Message::new("this } has no {").worded("Too many }'s\n").at(cursor.place());
        let group = self.open_groups.pop().ok_or_else(unopened)?;
        self.program.commands[group].action = Action::Jump(self.program.commands.len());
        cursor.skip(&[' ', '\t', ';']);
        if cursor.take_rest().first().is_some_and(|&next| next != b'#') {
            host.report(explanation("sed ignores what follows a } on its line").at(cursor.place()));
        }
        Ok(())
    }

    fn lines(&mut self, cursor: &mut Cursor) -> Result<Lines, Fault> {
        let Some(first) = self.address(cursor)? else { return Ok(Lines::All) };
        if !cursor.take_if(',') && !cursor.take_if(';') {
            return Ok(Lines::One(first));
        }
        let last = self.address(cursor)?.ok_or_else(|| cursor.garbled("the second address is missing"))?;
        Ok(Lines::Range(first, last))
    }

    fn address(&mut self, cursor: &mut Cursor) -> Result<Option<Address>, Fault> {
        if cursor.take_if('$') {
            self.last_address = Some(Address::Last);
        } else if cursor.take_if('/') {
            self.pattern(cursor, '/')?;
        } else if cursor.peek().is_some_and(|next| next.is_ascii_digit()) {
            let mut number = 0_u64;
            while let Some(digit) = cursor.peek().and_then(|next| next.to_digit(10)) {
                number = number.saturating_mul(10).saturating_add(digit.into());
                cursor.take();
            }
            self.last_address = Some(Address::Number(number));
        } else {
            return Ok(None);
        }
        self.last_address.map(Some).ok_or_else(|| no_earlier_pattern(cursor))
    }

    /// Reads a pattern. Unless it is empty, it becomes what an empty pattern or an empty address stands for.
    fn pattern(&mut self, cursor: &mut Cursor, delimiter: char) -> Result<(), Fault> {
        let parsed = regex::parse(cursor, delimiter, Dialect::Sed);
        if let Some(pattern) = parsed.map_err(|mistake| cursor.garbled(mistake.to_string()))? {
            self.last_address = Some(Address::Matching(RegexId(self.program.regexes.len())));
            self.program.regexes.push(Regex::new(pattern, self.policy.limits));
        }
        Ok(())
    }

    fn action(&mut self, letter: Option<char>, cursor: &mut Cursor) -> Result<Action, Fault> {
        let unknown = |summary| Err(cursor.fault("Unrecognized command", summary));
        Ok(match letter {
            Some('=') => Action::Number,
            Some('a') => Action::Append(operands::text(cursor)?),
            Some('b') => self.jump(Action::Jump(0), cursor)?,
            Some('c') => Action::Change(operands::text(cursor)?),
            Some('d') => Action::Delete(Extent::Whole),
            Some('D') => Action::Delete(Extent::FirstLine),
            Some('g') => Action::Get,
            Some('G') => Action::AppendHeld,
            Some('h') => Action::Hold,
            Some('H') => Action::AppendToHeld,
            Some('i') => Action::Insert(operands::text(cursor)?),
            Some('l') => Action::List,
            Some('n') => Action::Next,
            Some('N') => Action::AppendNext,
            Some('p') => Action::Print(Extent::Whole),
            Some('P') => Action::Print(Extent::FirstLine),
            Some('q') => Action::Quit,
            Some('r') => Action::Read(path_of(&operands::file_name(cursor)?)),
            Some('s') => Action::Substitute(self.substitution(cursor)?),
            Some('t') => self.jump(Action::JumpIfSubstituted(0), cursor)?,
            Some('w') => Action::Write(self.file(cursor, "Cannot create")?),
            Some('x') => Action::Exchange,
            Some('y') => Action::Translate(operands::translation(cursor)?),
            Some(other) => return unknown(format!("sed has no command {other:?}")),
            None => return unknown("a command must follow the address".into()),
        })
    }

    /// Reads the label of `b` or `t`. The jump's target is filled in once all the labels are known.
    fn jump(&mut self, action: Action, cursor: &mut Cursor) -> Result<Action, Fault> {
        self.jumps.push((self.program.commands.len(), operands::label(cursor)?));
        Ok(action)
    }

    /// The flags must come in the order `g`, `p`, `P`, `w`.
    fn substitution(&mut self, cursor: &mut Cursor) -> Result<Substitution, Fault> {
        let delimiter = operands::delimiter(cursor)?;
        self.pattern(cursor, delimiter)?;
        let regex =
            self.program.regexes.len().checked_sub(1).ok_or_else(|| cursor.garbled(NO_LAST_PATTERN))?;
        let mut replacement = operands::replacement(cursor, delimiter, self.program.regexes[regex].groups())?;
        if self.policy.is_raw {
            replacement.strip();
        }
        replacement.is_global = cursor.take_if('g') || self.is_all_global;
        let whole = cursor.take_if('p').then_some(Extent::Whole);
        let prints = cursor.take_if('P').then_some(Extent::FirstLine).or(whole);
        let writes = cursor.take_if('w').then(|| self.file(cursor, "cannot open")).transpose()?;
        Ok(Substitution { regex: RegexId(regex), replacement, prints, writes })
    }

    fn file(&mut self, cursor: &mut Cursor, complaint: &'static str) -> Result<FileId, Fault> {
        let name = operands::file_name(cursor)?;
        Ok(FileId(self.files_written.iter().position(|file| file.name == name).unwrap_or_else(|| {
            self.files_written.push(FileWritten { name, complaint, place: cursor.place() });
            self.files_written.len() - 1
        })))
    }
}

fn no_earlier_pattern(cursor: &Cursor) -> Fault {
    Message::new(NO_LAST_PATTERN).worded("First RE may not be null\n").at(cursor.place()).into()
}
