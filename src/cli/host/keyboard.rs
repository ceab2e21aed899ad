//! The user at the terminal that nroff types on: insertions, fresh sheets, and the terminal's modes.

use std::io::{self, BufRead, IsTerminal, Read, Write};

use super::input_file;

/// Prompts, and reads up to the next empty line, or to just beyond `most_bytes`.
pub fn insertion(prompt: &str, is_hidden: bool, most_bytes: usize) -> Vec<u8> {
    let mut _echo = None;
    if io::stdin().is_terminal() {
        _echo = is_hidden.then(modes::without_echo);
        let prompt = if is_hidden || prompt.is_empty() { "\x07".to_owned() } else { format!("{prompt}:") };
        let _ = io::stderr().write_all(prompt.as_bytes());
    }
    let mut typed = Vec::new();
    let mut input = input_file::standard_input().lock().take((most_bytes as u64).saturating_add(1));
    while matches!(input.read_until(b'\n', &mut typed), Ok(1..)) {
        if typed.ends_with(b"\n\n") {
            typed.pop();
            break;
        }
    }
    typed
}

pub use modes::{apply_table, wait_for_key};

#[cfg(unix)]
mod modes {
    use std::io::{self, IsTerminal};
    use std::os::fd::AsFd;

    use platen::termtab::{Termtab, TtyModes};
    use rustix::termios::{self, InputModes, LocalModes, OptionalActions, OutputModes, Termios};

    use crate::cli::process::restore::{Restore, unless_stalled};

    /// Changes a terminal's modes until the result is dropped.
    fn change<T: AsFd + 'static>(terminal: fn() -> T, edit: impl FnOnce(&mut Termios)) -> Option<Restore> {
        let before = termios::tcgetattr(terminal()).ok()?;
        let mut after = before.clone();
        edit(&mut after);
        let restore = Restore::with(move || {
            let _ = unless_stalled(move || Ok(termios::tcdrain(terminal())?));
            let _ = termios::tcsetattr(terminal(), OptionalActions::Now, &before);
        });
        termios::tcsetattr(terminal(), OptionalActions::Drain, &after).ok().map(|()| restore)
    }

    pub fn without_echo() -> Option<Restore> {
        change(io::stdin, |modes| modes.local_modes.remove(LocalModes::ECHO))
    }

    /// The original read the key from its standard error, because the document might be on its input.
    pub fn wait_for_key() {
        if io::stderr().is_terminal() {
            // With CRMOD off, the Return key would not end a line.
            let _modes = change(io::stderr, |modes| modes.input_modes.insert(InputModes::ICRNL));
            let _ = rustix::io::read(io::stderr(), &mut [0; 256]);
        }
    }

    /// Sets and clears the table's modes on the standard output, if that is a terminal.
    pub fn apply_table(table: &Termtab) -> Option<Restore> {
        let (set, kept) = (table.modes_from(TtyModes::empty()), table.modes_from(TtyModes::all()));
        if set.is_empty() && kept.is_all() {
            return None;
        }
        let wanted =
            |mode| if set.contains(mode) { Some(true) } else { (!kept.contains(mode)).then_some(false) };
        change(io::stdout, |modes| {
            for (mode, ours) in OUTPUT_MODES {
                wanted(*mode).inspect(|&is_on| modes.output_modes.set(*ours, is_on));
            }
            wanted(TtyModes::RAW).inspect(|&is_on| modes.output_modes.set(OutputModes::OPOST, !is_on));
            wanted(TtyModes::ECHO).inspect(|&is_on| modes.local_modes.set(LocalModes::ECHO, is_on));
            wanted(TtyModes::CBREAK).inspect(|&is_on| modes.local_modes.set(LocalModes::ICANON, !is_on));
            wanted(TtyModes::TANDEM).inspect(|&is_on| modes.input_modes.set(InputModes::IXOFF, is_on));
        })
    }

    /// Today's drivers have no delays to set; `platen print` makes them itself.
    const OUTPUT_MODES: &[(TtyModes, OutputModes)] = &[
        (TtyModes::CRMOD, OutputModes::ONLCR),
        #[cfg(target_os = "linux")]
        (TtyModes::XTABS, OutputModes::TAB3),
        #[cfg(target_os = "linux")]
        (TtyModes::LCASE, OutputModes::OLCUC),
    ];
}

#[cfg(not(unix))]
mod modes {
    use crate::cli::process::restore::Restore;

    pub fn without_echo() -> Option<Restore> {
        None
    }

    pub fn wait_for_key() {
        let _ = std::io::BufRead::skip_until(&mut std::io::stdin().lock(), b'\n');
    }

    pub fn apply_table(_: &platen::termtab::Termtab) -> Option<Restore> {
        None
    }
}
