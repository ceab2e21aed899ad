//! Gives a terminal back as it was found, on every way out: return, error, panic or signal.

use std::sync::{Mutex, Once, PoisonError};

type Action = Box<dyn FnOnce() + Send>;

/// What is still to be undone, oldest first.
static PENDING: Mutex<Vec<Action>> = Mutex::new(Vec::new());

/// Runs its action when it is dropped, or sooner if a signal or a panic is ending the process.
#[must_use]
pub struct Restore {
    depth: usize,
}

impl Restore {
    pub fn with(action: impl FnOnce() + Send + 'static) -> Self {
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
            undo_down_to(0);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

#[cfg(not(unix))]
fn watch_signals() {}
