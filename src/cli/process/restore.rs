//! Gives a terminal, a port or a folder back as it was found, on every way out: return, error, panic or signal.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;
use std::{io, thread};

type Action = Box<dyn FnOnce() + Send>;

/// What is still to be undone, by the order of its making.
static PENDING: Mutex<BTreeMap<usize, Action>> = Mutex::new(BTreeMap::new());
static MADE: AtomicUsize = AtomicUsize::new(0);

/// Runs its action when it is dropped, or sooner if a signal or a panic is ending the process.
#[must_use]
pub struct Restore {
    number: usize,
}

/// While this lives, the first signal is only noted, for a command that has its own way of stopping.
pub struct Interrupt(());

static IS_CATCHING: AtomicBool = AtomicBool::new(false);
static IS_PENDING: AtomicBool = AtomicBool::new(false);
static HAS_SIGNAL_COME: AtomicBool = AtomicBool::new(false);

pub fn catch_interrupt() -> Interrupt {
    IS_CATCHING.store(true, Ordering::SeqCst);
    watch();
    Interrupt(())
}

impl Interrupt {
    pub fn is_pending(&self) -> bool {
        IS_PENDING.load(Ordering::SeqCst)
    }

    /// Notes a Ctrl-C that has come as a key, and not as a signal.
    pub fn note(&self) {
        IS_PENDING.store(true, Ordering::SeqCst);
    }
}

impl Drop for Interrupt {
    fn drop(&mut self) {
        IS_CATCHING.store(false, Ordering::SeqCst);
    }
}

/// Whether a signal has come, or might come, without ending the process there and then.
pub fn is_putting_off_signals() -> bool {
    IS_CATCHING.load(Ordering::SeqCst) || HAS_SIGNAL_COME.load(Ordering::SeqCst)
}

/// Runs `write`, which waits for ever if its terminal has stalled. Once a signal has come, we stop waiting for it.
pub fn unless_stalled(write: impl FnOnce() -> io::Result<()> + Send + 'static) -> io::Result<()> {
    wait_for_writer(Box::new(write))
}

/// This is not generic, so that the code for a thread is compiled only once.
fn wait_for_writer(write: Box<dyn FnOnce() -> io::Result<()> + Send>) -> io::Result<()> {
    const GLANCE: Duration = Duration::from_millis(100);
    /// After a signal each write gets one glance, and all of them together get this many more.
    static PATIENCE: AtomicUsize = AtomicUsize::new(10);
    let (sender, written) = mpsc::channel();
    thread::Builder::new().spawn(move || sender.send(write()))?;
    let has_patience =
        || PATIENCE.fetch_update(Ordering::SeqCst, Ordering::SeqCst, |left| left.checked_sub(1)).is_ok();
    loop {
        match written.recv_timeout(GLANCE) {
            Err(RecvTimeoutError::Timeout) if !HAS_SIGNAL_COME.load(Ordering::SeqCst) || has_patience() => {}
            outcome => return outcome.unwrap_or(Ok(())),
        }
    }
}

/// Runs `work` to its end before a signal can end the process.
pub fn without_signals<T>(work: impl FnOnce() -> T) -> T {
    watch();
    let _held = pending();
    work()
}

fn watch() {
    static WATCH: Once = Once::new();
    WATCH.call_once(|| {
        watch_signals();
        // The screen is restored first, or the panic's message would vanish with the alternate screen.
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            drop(undo_all());
            report(panic);
        }));
    });
}

impl Restore {
    pub fn with(action: impl FnOnce() + Send + 'static) -> Self {
        watch();
        let number = MADE.fetch_add(1, Ordering::SeqCst);
        pending().insert(number, Box::new(action));
        Self { number }
    }

    /// `make` gives a thing and the action that undoes it. No signal comes between the making and the guard.
    pub fn after<T, Undo: FnOnce() + Send + 'static>(
        make: impl FnOnce() -> io::Result<(T, Undo)>,
    ) -> io::Result<(T, Self)> {
        watch();
        let mut pending = pending();
        let ((made, action), number) = (make()?, MADE.fetch_add(1, Ordering::SeqCst));
        pending.insert(number, Box::new(action));
        Ok((made, Self { number }))
    }
}

impl Drop for Restore {
    fn drop(&mut self) {
        let mut pending = pending();
        if let Some(action) = pending.remove(&self.number) {
            action();
        }
    }
}

/// The lock is held while an action runs, so that no other thread ends the process meanwhile.
fn pending() -> MutexGuard<'static, BTreeMap<usize, Action>> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Nothing new can be made while the result is held.
fn undo_all() -> MutexGuard<'static, BTreeMap<usize, Action>> {
    let mut pending = pending();
    while let Some((_, action)) = pending.pop_last() {
        action();
    }
    pending
}

/// The signals that end a process, less those that it was started with orders to ignore, as by nohup.
///
/// Safe Rust cannot ask which those are, but Linux lists them. Elsewhere a shell inherits them, and POSIX forbids it to trap them.
#[cfg(unix)]
pub fn heeded_signals() -> Vec<i32> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    const SIGNALS: [(&str, i32); 4] =
        [("HUP", SIGHUP), ("INT", SIGINT), ("QUIT", SIGQUIT), ("TERM", SIGTERM)];
    const LIST_IGNORED: &str =
        r#"for name; do trap 'said=' $name; said=$name; kill -s $name $$; echo $said; done"#;
    if let Some(ignored) = ignored_by_kernels_list() {
        return SIGNALS
            .into_iter()
            .map(|(_, signal)| signal)
            .filter(|signal| ignored >> (signal - 1) & 1 == 0)
            .collect();
    }
    let mut shell = std::process::Command::new("/bin/sh");
    shell.env_clear().args(["-c", LIST_IGNORED, "sh"]).args(SIGNALS.map(|(name, _)| name));
    let ignored = shell.output().map(|output| output.stdout).unwrap_or_default();
    let ignored = String::from_utf8_lossy(&ignored);
    SIGNALS.into_iter().filter(|(name, _)| !ignored.contains(name)).map(|(_, signal)| signal).collect()
}

/// A bit for each signal, from the first.
#[cfg(unix)]
fn ignored_by_kernels_list() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    u128::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()
}

#[cfg(unix)]
fn watch_signals() {
    // With this caught, a write that is too large fails like any other.
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
    let Ok(mut signals) = signal_hook::iterator::Signals::new(heeded_signals()) else { return };
    thread::spawn(move || {
        for signal in &mut signals {
            HAS_SIGNAL_COME.store(true, Ordering::SeqCst);
            if IS_CATCHING.load(Ordering::SeqCst) && !IS_PENDING.swap(true, Ordering::SeqCst) {
                continue;
            }
            let _held = undo_all();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

#[cfg(not(unix))]
fn watch_signals() {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_on_any_thread_gives_the_terminal_back_at_once() {
        static IS_BACK: AtomicBool = AtomicBool::new(false);
        let _held = Restore::with(|| IS_BACK.store(true, Ordering::SeqCst));
        assert!(!IS_BACK.load(Ordering::SeqCst));
        assert!(thread::spawn(|| panic!("on purpose")).join().is_err());
        assert!(IS_BACK.load(Ordering::SeqCst));
    }
}
