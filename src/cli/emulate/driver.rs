//! A pty that behaves as a terminal line did in 1979.
//!
//! `EXTPROC` leaves echo, editing and signals to us, and still lets the program set its modes, which we obey.

use std::collections::{BTreeMap, VecDeque};
use std::fs::File;
use std::io::{self, Read, Write};
use std::time::Duration;

use platen::line::{Profile, Typescript};
use platen::termtab::TtyModes;
use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::fs::{Mode, OFlags};
use rustix::process::Signal;
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{
    self, Action, InputModes, LocalModes, OptionalActions, OutputModes, QueueSelector, SpecialCodeIndex,
    Termios, Winsize,
};

const CONTROL_C: u8 = 0o3;
const BACKSPACE: u8 = 0o10;
const DELETE: u8 = 0o177;

pub struct Driver {
    near: File,
    /// Our own handle on the program's end. It never blocks, so the program is given a handle of its own.
    far: File,
    path: std::ffi::CString,
    /// On a machine that has only capitals, what is sent for each character that it lacks.
    spellings: BTreeMap<u8, Vec<u8>>,
    output: VecDeque<u8>,
    typing: Typing,
    /// What the program has still to be given, a read at a time.
    input: VecDeque<Vec<u8>>,
}

impl Driver {
    pub fn open(profile: &Profile, is_half_duplex: bool) -> io::Result<Self> {
        let near = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        rustix::io::fcntl_setfd(&near, rustix::io::FdFlags::CLOEXEC)?;
        rustix::io::ioctl_fionbio(&near, true)?;
        pty::grantpt(&near).and_then(|()| pty::unlockpt(&near))?;
        let path = pty::ptsname(&near, Vec::new())?;
        let far = open(&path, OFlags::NONBLOCK)?;
        termios::tcsetattr(
            &far,
            OptionalActions::Now,
            &modes_of_1979(termios::tcgetattr(&far)?, is_half_duplex),
        )?;
        let ws_col = (profile.model.carriage / profile.model.ruling.pitch) as u16;
        termios::tcsetwinsize(&far, Winsize { ws_row: 0, ws_col, ws_xpixel: 0, ws_ypixel: 0 })?;
        let spellings = spellings(profile);
        let stand_ins = spellings.iter().map(|(&lacking, spelling)| match spelling[..] {
            [_, stand_in] => (stand_in, lacking),
            _ => (lacking, lacking.to_ascii_uppercase()),
        });
        let typing = Typing::new(stand_ins.collect());
        Ok(Self {
            near: near.into(),
            far,
            path,
            spellings,
            output: VecDeque::new(),
            typing,
            input: VecDeque::new(),
        })
    }

    /// The program's end.
    pub fn terminal(&self) -> io::Result<File> {
        open(&self.path, OFlags::empty())
    }

    /// The next byte for the machine. The rest wait in the pty, from which an interrupt can clear them.
    pub fn next(&mut self, wait: Duration) -> io::Result<Option<u8>> {
        self.give_input()?;
        let (wait, mut byte) = (Timespec::try_from(wait).unwrap_or_default(), [0]);
        if self.output.is_empty()
            && rustix::event::poll(&mut [PollFd::new(&self.near, PollFlags::IN)], Some(&wait))? != 0
            && self.near.read(&mut byte)? != 0
        {
            self.output.extend(self.spellings.get(&byte[0]).map_or(&byte[..], Vec::as_slice));
        }
        Ok(self.output.pop_front())
    }

    /// Takes a key. Backspace and Ctrl-C stand for the erase and interrupt keys, as today's hands expect.
    pub fn press(&mut self, key: u8) -> io::Result<()> {
        let modes = self.modes()?;
        let (has, special) = (|mode| modes.local_modes.contains(mode), |index| modes.special_codes[index]);
        let (erase, kill) = (special(SpecialCodeIndex::VERASE), special(SpecialCodeIndex::VKILL));
        let code = match key & 0o177 {
            b'\r' if modes.input_modes.contains(InputModes::ICRNL) => b'\n',
            BACKSPACE if has(LocalModes::ICANON) => erase,
            CONTROL_C if has(LocalModes::ISIG) => special(SpecialCodeIndex::VINTR),
            code if self.spellings.is_empty() => code,
            code => code.to_ascii_lowercase(),
        };
        // A function that has been turned off has NUL for its key.
        let is = |index| code != 0 && code == special(index);
        if modes.input_modes.contains(InputModes::IXON) {
            termios::tcflow(&self.far, if is(SpecialCodeIndex::VSTOP) { Action::OOff } else { Action::OOn })?;
            if is(SpecialCodeIndex::VSTOP) || is(SpecialCodeIndex::VSTART) {
                return Ok(());
            }
        }
        if has(LocalModes::ISIG) && (is(SpecialCodeIndex::VINTR) || is(SpecialCodeIndex::VQUIT)) {
            return self.interrupt(if is(SpecialCodeIndex::VINTR) { Signal::INT } else { Signal::QUIT });
        }
        if !has(LocalModes::ICANON) {
            self.input.push_back(vec![code]);
        } else if is(SpecialCodeIndex::VEOF) {
            let line = self.typing.take();
            self.input.push_back(if line.is_empty() { vec![code] } else { line });
            return Ok(());
        } else {
            self.typing.add(code, erase, kill);
            self.input.extend((code == b'\n').then(|| self.typing.take()));
        }
        if has(LocalModes::ECHO) || code == b'\n' && has(LocalModes::ECHONL) {
            self.far.write_all(&[code])?;
        }
        if is(SpecialCodeIndex::VKILL) && has(LocalModes::ICANON | LocalModes::ECHOK) {
            self.far.write_all(b"\n")?;
        }
        Ok(())
    }

    /// Gives an end of file to a program that has read all else.
    pub fn end_input(&mut self) -> io::Result<()> {
        let modes = self.modes()?;
        if self.input.is_empty() && modes.local_modes.contains(LocalModes::ICANON) {
            self.press(modes.special_codes[SpecialCodeIndex::VEOF])?;
        }
        Ok(())
    }

    /// `stty sane` clears `EXTPROC`, and the system would then echo too.
    fn modes(&self) -> io::Result<Termios> {
        let mut modes = termios::tcgetattr(&self.far)?;
        if !modes.local_modes.contains(LocalModes::EXTPROC) {
            modes.local_modes.insert(LocalModes::EXTPROC);
            termios::tcsetattr(&self.far, OptionalActions::Now, &modes)?;
        }
        Ok(modes)
    }

    /// Hands over the next piece of input. Under `EXTPROC` the system does not keep lines apart, and it sees an end of
    /// file only if nothing else is waiting.
    fn give_input(&mut self) -> io::Result<()> {
        if !self.input.is_empty() && !self.has_unread_input()? {
            self.near.write_all(&self.input.pop_front().unwrap_or_default())?;
        }
        Ok(())
    }

    fn has_unread_input(&self) -> io::Result<bool> {
        Ok(rustix::event::poll(&mut [PollFd::new(&self.far, PollFlags::IN)], Some(&Timespec::default()))?
            != 0)
    }

    /// Clears the queues and sends `signal`. Output is held meanwhile, or the program would fill its queue again first.
    fn interrupt(&mut self, signal: Signal) -> io::Result<()> {
        self.typing.take();
        self.input.clear();
        self.output.clear();
        termios::tcflow(&self.far, Action::OOff)?;
        termios::tcflush(&self.far, QueueSelector::IOFlush)?;
        termios::tcflush(&self.near, QueueSelector::IFlush)?;
        let sent = termios::tcgetpgrp(&self.near)
            .and_then(|group| rustix::process::kill_process_group(group, signal));
        Ok(termios::tcflow(&self.far, Action::OOn).and(sent)?)
    }
}

fn open(path: &std::ffi::CStr, flags: OFlags) -> io::Result<File> {
    Ok(rustix::fs::open(path, flags | OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())?.into())
}

fn modes_of_1979(mut modes: Termios, is_half_duplex: bool) -> Termios {
    let echo = if is_half_duplex { LocalModes::ECHONL } else { LocalModes::ECHO };
    modes.local_modes =
        LocalModes::EXTPROC | LocalModes::ISIG | LocalModes::ICANON | LocalModes::ECHOK | echo;
    modes.input_modes = InputModes::ICRNL | InputModes::IXON;
    modes.output_modes = OutputModes::OPOST | OutputModes::ONLCR;
    // No machine has tab stops until it is given them.
    #[cfg(target_os = "linux")]
    modes.output_modes.insert(OutputModes::TAB3);
    modes.special_codes[SpecialCodeIndex::VERASE] = b'#';
    modes.special_codes[SpecialCodeIndex::VKILL] = b'@';
    modes.special_codes[SpecialCodeIndex::VINTR] = DELETE;
    modes
}

/// What V7's driver made of each character that it changed for a machine with only capitals. None for any other.
fn spellings(profile: &Profile) -> BTreeMap<u8, Vec<u8>> {
    if profile.model.print(b"a").strikes().any(|strike| strike.glyph == 'a') {
        return BTreeMap::new();
    }
    let mut profile = profile.clone();
    profile.settings.modes = TtyModes::LCASE;
    let spelled =
        (b'!'..=b'~').map(|code| (code, Typescript::new(vec![code], profile.clone()).driven_bytes()));
    spelled.filter(|(code, spelling)| *spelling != [*code]).collect()
}

/// The line that is being typed.
#[derive(Default)]
pub struct Typing {
    line: Vec<u8>,
    /// What a character stands for after a backslash, on a machine that lacks some.
    stand_ins: BTreeMap<u8, u8>,
}

impl Typing {
    pub fn new(stand_ins: BTreeMap<u8, u8>) -> Self {
        Self { line: Vec::new(), stand_ins }
    }

    /// A backslash before `erase` or `kill` makes it plain. Two backslashes before any escape make one, and no escape.
    pub fn add(&mut self, code: u8, erase: u8, kill: u8) {
        let escaped =
            if code == erase || code == kill { Some(code) } else { self.stand_ins.get(&code).copied() };
        match (escaped, &mut self.line[..]) {
            (Some(_), [.., b'\\', last @ b'\\']) => *last = code,
            (Some(meant), [.., last @ b'\\']) => *last = meant,
            _ if code == erase => _ = self.line.pop(),
            _ if code == kill => self.line.clear(),
            _ => self.line.push(code),
        }
    }

    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn typed(keys: &str) -> String {
        let mut typing = Typing::new([(b'f', b'F'), (b'(', b'{')].into());
        keys.bytes().for_each(|code| typing.add(code, b'#', b'@'));
        String::from_utf8(typing.take()).unwrap()
    }

    #[test]
    fn erase_kill_and_backslash_work_as_in_1979() {
        assert_eq!(typed("wrong@###rihg##ght"), "right");
        assert_eq!(typed(r"a\#\@\b"), r"a#@\b");
        assert_eq!(typed(r"\f\(f\\f\\#"), r"F{f\f\#");
    }
}
