//! Gives a terminal back as it was found, on every way out: return, error, panic or signal.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, Once, PoisonError};

type Action = Box<dyn FnOnce() + Send>;

/// What is still to be undone, oldest first.
static PENDING: Mutex<Vec<Action>> = Mutex::new(Vec::new());

/// Runs its action when it is dropped, or sooner if a signal or a panic is ending the process.
#[must_use]
pub struct Restore {
    depth: usize,
}

/// While this lives, the first signal is only noted, for a command that has its own way of stopping.
pub struct Interrupt(());

static IS_CATCHING: AtomicBool = AtomicBool::new(false);
static HAS_COME: AtomicBool = AtomicBool::new(false);

pub fn catch_interrupt() -> Interrupt {
    IS_CATCHING.store(true, Ordering::SeqCst);
    watch();
    Interrupt(())
}

impl Interrupt {
    pub fn has_come(&self) -> bool {
        HAS_COME.load(Ordering::SeqCst)
    }

    /// For Ctrl-C that has come as a key.
    pub fn note(&self) {
        HAS_COME.store(true, Ordering::SeqCst);
    }
}

impl Drop for Interrupt {
    fn drop(&mut self) {
        IS_CATCHING.store(false, Ordering::SeqCst);
    }
}

fn watch() {
    static WATCH: Once = Once::new();
    WATCH.call_once(|| {
        watch_signals();
        // The panic's message must come after the screen that it is to be read on.
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            undo_down_to(0);
            report(panic);
        }));
    });
}

impl Restore {
    pub fn with(action: impl FnOnce() + Send + 'static) -> Self {
        watch();
        let mut pending = PENDING.lock().unwrap_or_else(PoisonError::into_inner);
        pending.push(Box::new(action));
        Self { depth: pending.len() - 1 }
    }
}

impl Drop for Restore {
    fn drop(&mut self) {
        undo_down_to(self.depth);
    }
}

fn undo_down_to(depth: usize) {
    let mut pending = PENDING.lock().unwrap_or_else(PoisonError::into_inner);
    let first = depth.min(pending.len());
    pending.drain(first..).rev().for_each(|action| action());
}

#[cfg(unix)]
fn watch_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM]) else {
        return;
    };
    std::thread::spawn(move || {
        for signal in &mut signals {
            if IS_CATCHING.load(Ordering::SeqCst) && !HAS_COME.swap(true, Ordering::SeqCst) {
                continue;
            }
            undo_down_to(0);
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
        assert!(std::thread::spawn(|| panic!("on purpose")).join().is_err());
        assert!(IS_BACK.load(Ordering::SeqCst));
    }
}
