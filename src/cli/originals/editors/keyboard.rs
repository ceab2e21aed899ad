//! ed's standard input, and the signals that break in on it.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Seek, SeekFrom};
use std::rc::Rc;
use std::sync::atomic::Ordering;

use platen::host::Signals;

/// It gives out a line at a time, and so knows how far ed has read.
#[derive(Clone)]
pub struct Keyboard {
    input: Rc<RefCell<BufReader<File>>>,
    is_terminal: bool,
    is_file: bool,
    pub signals: Signals,
}

impl Keyboard {
    pub fn take_over(can_be_quit: bool) -> io::Result<Self> {
        let (input, signals) = (system::standard_input()?, Signals::default());
        system::catch(&signals, can_be_quit)?;
        Ok(Self {
            is_terminal: input.is_terminal(),
            is_file: input.metadata()?.is_file(),
            input: Rc::new(RefCell::new(BufReader::new(input))),
            signals,
        })
    }

    /// Gives a file back what has been read ahead, for another program to read.
    pub fn give_back(&self) {
        let mut input = self.input.borrow_mut();
        if self.is_file
            && let Ok(place) = input.stream_position()
        {
            let _ = input.seek(SeekFrom::Start(place));
        }
    }

    /// False unless it is a file.
    pub fn go_to_end(&self) -> bool {
        self.is_file && self.input.borrow_mut().seek(SeekFrom::End(0)).is_ok()
    }
}

impl Read for Keyboard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut input = self.input.borrow_mut();
        if input.buffer().is_empty() {
            system::wait_for(input.get_ref())?;
        }
        let waiting = input.fill_buf()?;
        // A terminal that has gone reads as an end, perhaps before the signal comes.
        if waiting.is_empty() && self.is_terminal && !io::stdin().is_terminal() {
            self.signals.hang_up.store(true, Ordering::Relaxed);
        }
        let length =
            waiting.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default().read(buffer)?;
        input.consume(length);
        Ok(length)
    }
}

#[cfg(unix)]
mod system {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsFd;
    use std::sync::Arc;

    use platen::host::Signals;
    use rustix::event::{PollFd, PollFlags, Timespec};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    use signal_hook::flag::register;

    pub fn standard_input() -> io::Result<File> {
        Ok(io::stdin().as_fd().try_clone_to_owned()?.into())
    }

    pub fn catch(signals: &Signals, can_be_quit: bool) -> io::Result<()> {
        let heeded = crate::cli::process::restore::heeded_signals();
        for (signal, flag) in
            [(SIGINT, &signals.interrupt), (SIGHUP, &signals.hang_up), (SIGTERM, &signals.hang_up)]
        {
            if heeded.contains(&signal) {
                register(signal, flag.clone())?;
            }
        }
        // With this caught, a write that is too large fails like any other.
        register(SIGXFSZ, Arc::default())?;
        if !can_be_quit {
            register(SIGQUIT, Arc::default())?;
        }
        Ok(())
    }

    /// A read would be begun again after a signal. The time limit is for one that comes just before the wait.
    pub fn wait_for(input: &File) -> io::Result<()> {
        let limit = Timespec { tv_sec: 0, tv_nsec: 500_000_000 };
        match rustix::event::poll(&mut [PollFd::new(input, PollFlags::IN)], Some(&limit))? {
            0 => Err(io::ErrorKind::Interrupted.into()),
            _ => Ok(()),
        }
    }
}

#[cfg(windows)]
mod system {
    use std::fs::File;
    use std::io;
    use std::os::windows::io::AsHandle;

    use platen::host::Signals;

    pub fn standard_input() -> io::Result<File> {
        Ok(io::stdin().as_handle().try_clone_to_owned()?.into())
    }

    pub fn catch(signals: &Signals, _: bool) -> io::Result<()> {
        signal_hook::flag::register(signal_hook::consts::SIGINT, signals.interrupt.clone()).map(drop)
    }

    pub fn wait_for(_: &File) -> io::Result<()> {
        Ok(())
    }
}
